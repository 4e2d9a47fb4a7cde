// The distances and the matrix layouts of TSPLIB (Reinelt, 1991).

package oplib

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/geo"
)

// metric prepares the distances between the points of a file.
type metric func(points [][]float64) func(i, j int) float64

var tsplibMetrics = map[string]metric{
	"EUC_2D": byOffset(euclidean), "EUC_3D": byOffset(euclidean),
	"MAN_2D": byOffset(manhattan), "MAN_3D": byOffset(manhattan),
	"MAX_2D": byOffset(maximum), "MAX_3D": byOffset(maximum),
	"CEIL_2D": byOffset(ceiling),
	"ATT":     byOffset(pseudoEuclidean),
	"GEO":     geographical,
}

func nearestWhole(v float64) float64 { return math.Floor(v + 0.5) }

func euclidean(x, y, z float64) float64 { return nearestWhole(geo.Length(x, y, z)) }
func manhattan(x, y, z float64) float64 { return nearestWhole(x + y + z) }
func maximum(x, y, z float64) float64   { return nearestWhole(max(x, y, z)) }
func ceiling(x, y, z float64) float64   { return math.Ceil(geo.Length(x, y, z)) }

func pseudoEuclidean(x, y, _ float64) float64 {
	return math.Ceil(math.Sqrt((float64(x*x) + float64(y*y)) / 10))
}

// byOffset makes a metric of a function of the absolute differences of the coordinates.
func byOffset(length func(x, y, z float64) float64) metric {
	return func(points [][]float64) func(i, j int) float64 {
		return func(i, j int) float64 {
			var offset [3]float64
			for k, v := range points[i] {
				offset[k] = math.Abs(v - points[j][k])
			}
			return length(offset[0], offset[1], offset[2])
		}
	}
}

// geographical keeps TSPLIB's own π and radius of the Earth, on which published optima depend.
func geographical(points [][]float64) func(i, j int) float64 {
	const pi, radius = 3.141592, 6378.388
	radians := func(v float64) float64 { return pi * math.Mod(degrees(v), 720) / 180 }
	sphere := make([]geo.Point, len(points))
	for i, p := range points {
		sphere[i] = geo.FromRadians(radians(p[0]), radians(p[1]))
	}
	return func(i, j int) float64 { return math.Floor(float64(radius*geo.Angle(sphere[i], sphere[j])) + 1) }
}

// degrees converts from degrees and minutes, written DDD.MM.
func degrees(v float64) float64 {
	whole := math.Trunc(v)
	return whole + 5*(v-whole)/3
}

// onEarth reports whether GEO points are in the range of latitudes and longitudes.
func onEarth(points [][]float64) bool {
	return !slices.ContainsFunc(points, func(p []float64) bool {
		return math.Abs(degrees(p[0])) > 90 || math.Abs(degrees(p[1])) > 180
	})
}

func tsplibMatrix(weightType string, points [][]float64) [][]float64 {
	distance := tsplibMetrics[weightType](points)
	times := make([][]float64, len(points))
	for i := range times {
		times[i] = make([]float64, len(points))
		for j := range times[i] {
			if j != i {
				times[i][j] = distance(i, j)
			}
		}
	}
	return times
}

// tsplibLayouts give the columns, from and up to, that a format lists for row i of n. A triangle by columns is the
// opposite triangle by rows.
var tsplibLayouts = map[string]func(i, n int) (from, to int){
	"FULL_MATRIX": func(_, n int) (int, int) { return 0, n },
	"UPPER_ROW":   aboveDiagonal, "LOWER_COL": aboveDiagonal,
	"LOWER_ROW": belowDiagonal, "UPPER_COL": belowDiagonal,
	"UPPER_DIAG_ROW": fromDiagonal, "LOWER_DIAG_COL": fromDiagonal,
	"LOWER_DIAG_ROW": toDiagonal, "UPPER_DIAG_COL": toDiagonal,
}

func aboveDiagonal(i, n int) (from, to int) { return i + 1, n }
func belowDiagonal(i, _ int) (from, to int) { return 0, i }
func fromDiagonal(i, n int) (from, to int)  { return i, n }
func toDiagonal(i, _ int) (from, to int)    { return 0, i + 1 }

func sortedKeys[V any](m map[string]V) string { return strings.Join(slices.Sorted(maps.Keys(m)), ", ") }
