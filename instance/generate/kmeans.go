package generate

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/internal/geo"
)

// lloydRounds ends a k-means search that rounding keeps alive.
const lloydRounds = 200

type point [3]float64

func (p point) to(q point) float64 { return geo.Length(p[0]-q[0], p[1]-q[1], p[2]-q[2]) }

// clusters parts the customers in three by k-means, and returns the cluster of each node.
func (g *generator) clusters() []int {
	cluster := slices.Repeat([]int{classless}, len(g.in.Nodes))
	if len(g.customers) == 0 {
		return cluster
	}
	seeds := g.farApart()
	// A node that is not in the plane is placed by its distances to the seeds.
	points := make([]point, len(g.in.Nodes))
	for _, i := range g.customers {
		if g.in.Coordinates == instance.Planar {
			points[i] = point{g.in.Nodes[i].X, g.in.Nodes[i].Y}
			continue
		}
		for k, seed := range seeds {
			points[i][k] = g.distance(i, seed)
		}
	}
	var centres [classes]point
	for k, seed := range seeds {
		centres[k] = points[seed]
	}
	for round, moved := 0, true; moved && round < lloydRounds; round++ {
		moved = false
		var sums [classes]point
		var sizes [classes]float64
		for _, i := range g.customers {
			nearest := 0
			for k := range centres {
				if points[i].to(centres[k]) < points[i].to(centres[nearest]) {
					nearest = k
				}
			}
			moved = moved || cluster[i] != nearest
			cluster[i] = nearest
			sizes[nearest]++
			for axis, v := range points[i] {
				sums[nearest][axis] += v
			}
		}
		for k := range centres {
			for axis := 0; sizes[k] > 0 && axis < len(sums[k]); axis++ {
				centres[k][axis] = sums[k][axis] / sizes[k]
			}
		}
	}
	return cluster
}

// farApart draws a customer, and adds twice the one that is farthest from those it has.
func (g *generator) farApart() (seeds [classes]int) {
	seeds[0] = g.customers[g.random.below(len(g.customers))]
	for k := 1; k < classes; k++ {
		farthest := -1.0
		for _, i := range g.customers {
			nearest := math.Inf(1)
			for _, seed := range seeds[:k] {
				nearest = min(nearest, g.distance(i, seed))
			}
			if nearest > farthest {
				seeds[k], farthest = i, nearest
			}
		}
	}
	return seeds
}
