// Scaling brings the entries near 1, so that one tolerance suits every row and column. All factors are powers of
// two: the scaled problem is the user's problem exactly, and a proof about one is a proof about the other.

package simplex

import (
	"math"
	"slices"
)

const (
	// maxScale limits a factor and its inverse.
	maxScale = 0x1p40
	// fairSpread is how far from 1 an entry may be before scaling its column is worth disturbing the rest.
	fairSpread = 16
	// wideSpread is the ratio of two factors from which a program counts as badly scaled.
	wideSpread = 0x1p16
	// geometricPasses is enough for the factors to settle to within their rounding.
	geometricPasses = 4
)

// powerBelow returns the greatest power of two that is at most x, for a positive x.
func powerBelow(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(0.5, exponent)
}

// nearestScale rounds a size to a power of two. An empty line has the size 0 and needs no scaling.
func nearestScale(size float64) float64 {
	if !(size > 0) {
		return 1
	}
	return powerBelow(math.Sqrt2 * min(max(size, 1/maxScale), maxScale))
}

func (s *Solver) rowScale(r Row) float64 {
	top := 0.0
	for k, j := range r.Index {
		top = larger(top, math.Abs(r.Value[k])*s.scale[j])
	}
	return nearestScale(top)
}

func (s *Solver) columnScale(c Column) float64 {
	top := 0.0
	for k, i := range c.Index {
		top = larger(top, math.Abs(c.Value[k])/s.scale[s.n+int(i)])
	}
	if top >= 1.0/fairSpread && top <= fairSpread {
		return 1
	}
	return 1 / nearestScale(top)
}

// spread returns the least and the greatest magnitude in a line whose entries are divided by the crossing sizes.
func spread(line []entry, crossing []float64) (low, high float64) {
	if len(line) == 0 {
		return 1, 1
	}
	low = math.Inf(1)
	for _, e := range line {
		size := math.Abs(e.value) / crossing[e.index]
		low, high = smaller(low, size), larger(high, size)
	}
	return low, high
}

func geometricSizes(sizes []float64, lines [][]entry, crossing []float64) {
	for k, line := range lines {
		low, high := spread(line, crossing)
		sizes[k] = math.Sqrt(larger(low, 1e-8*high)) * math.Sqrt(high)
	}
}

func largestSizes(sizes []float64, lines [][]entry, crossing []float64) {
	for k, line := range lines {
		_, high := spread(line, crossing)
		sizes[k] = nearestScale(high)
	}
}

// scaleProblem scales the matrix as it stands at the first solve. Later rows and columns are fitted to it. If it is
// stopped it changes nothing.
func (s *Solver) scaleProblem() {
	a := &s.a
	rows, columns := make([]float64, s.m), filled(nil, s.n, 1.0)
	largestSizes(rows, a.rows, columns)
	if !s.rowsSuffice(rows) {
		for range geometricPasses {
			geometricSizes(rows, a.rows, columns)
			geometricSizes(columns, a.columns, rows)
			if s.clock.add(6 * a.entries); !s.clock.running() {
				return
			}
		}
		for j, size := range columns {
			columns[j] = nearestScale(size)
		}
		largestSizes(rows, a.rows, columns)
		largestSizes(columns, a.columns, rows)
	}
	for j, column := range a.columns {
		s.rescale(j, 1/columns[j])
		a.norm[j] = 0
		for k := range column {
			e := &column[k]
			e.value /= rows[e.index] * columns[j]
			a.rows[e.index][e.link].value = e.value
			a.norm[j] += math.Abs(e.value)
		}
	}
	for i, size := range rows {
		s.rescale(s.n+i, size)
		s.proof.y[i] *= size
	}
	s.wide = slices.Max(s.scale) > wideSpread*slices.Min(s.scale)
	s.scaled, s.unit, s.factor.valid = true, 0, false
	s.clock.add(12 * a.entries)
}

// rowsSuffice tells whether scaled rows leave every column with an entry near 1 and most entries at 1. Such is a
// combinatorial matrix with a few rows of lengths or weights, and column factors would only spoil its other rows.
func (s *Solver) rowsSuffice(rows []float64) bool {
	ones := 0
	for _, column := range s.a.columns {
		if _, high := spread(column, rows); high < 1.0/fairSpread {
			return false
		}
		for _, e := range column {
			ones += count(math.Abs(e.value) == 1)
		}
	}
	return 2*ones >= s.a.entries
}

func (s *Solver) rescale(v int, scale float64) {
	s.scale[v] = scale
	s.cost[v] *= scale
	s.lower[v] /= scale
	s.upper[v] /= scale
	s.x[v] /= scale
	if s.saved.valid {
		s.saved.lower[v] /= scale
		s.saved.upper[v] /= scale
		s.saved.x[v] /= scale
	}
}

// typicalCost returns a power of two near the geometric mean of the non-zero costs. Tolerances follow it, which
// does what scaling the objective would do.
func (s *Solver) typicalCost() float64 {
	var exponents, n int64
	for _, c := range s.cost[:s.n] {
		if c != 0 {
			exponents += int64(math.Float64bits(c)>>52&0x7ff) - 1023
			n++
		}
	}
	s.clock.add(s.n)
	return math.Ldexp(1, int(max(exponents/max(n, 1), -200)))
}
