package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// A route along a line uses all of a tiny limit. The last customer fits a route of its
// own, but no road joins it to the others.
func TestSetBoundIsSafeUnderATinyLimit(t *testing.T) {
	for seed := range seeds(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		customers := 3 + random.IntN(20)
		in := roads(customers+3, 2, math.Inf(1), 0)
		in.Nodes[0].Service = instance.Tolerance * (1 - math.Pow(10, -float64(seed%4)))
		limit := (instance.Tolerance - in.Nodes[0].Service) * (1 - 1e-12)
		loner, end := customers+1, customers+2
		place := make([]float64, end+1)
		for i := 1; i <= customers; i++ {
			place[i] = limit * random.Float64()
		}
		slices.Sort(place[:loner])
		place[end] = limit
		for i := range place {
			for j := range place {
				if i != loner && j != loner {
					in.TravelTimes[i][j] = math.Abs(place[i] - place[j])
				}
			}
		}
		in.TravelTimes[0][loner], in.TravelTimes[loner][end] = 0, 0
		net := network(t, in)
		require.Equal(t, end+1, net.Size())

		tooLong := func(members []int) bool {
			s := NewSeparator(NewGraph(net, Directed, nil), 2, nil)
			tour := []int32{0}
			for _, i := range members {
				tour = append(tour, int32(i+1))
			}
			tour = append(tour, int32(end))
			// The ascent starts from a tour in any order, whose length is far too high.
			return s.heldKarp(tour, s.length(tour)) > net.Limit()*(1+roundingMargin)
		}
		require.False(t, tooLong(random.Perm(customers)), "seed %d", seed)
		require.True(t, tooLong(random.Perm(customers+1)), "seed %d", seed)
	}
}
