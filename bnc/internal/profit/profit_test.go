package profit_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func network(t *testing.T, in *instance.Instance) *instance.Network {
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	return net
}

func TestSumLosesNoDigits(t *testing.T) {
	var sum profit.Sum
	for _, x := range []float64{1, 1e100, 1, -1e100} {
		sum.Add(x)
	}
	assert.Equal(t, 2.0, sum.Value())
}

func TestLatticeStepsByTheCommonDivisor(t *testing.T) {
	for _, c := range []struct {
		profits      []float64
		above, floor float64 // of the first profit, and of 1.99 times it
	}{
		{[]float64{10, 15, 0}, 15, 15},
		{[]float64{0.3, 0.9}, 0.6, 0.3},
		{[]float64{1, math.Pi}, 1 + 0.9e-6, 1.99},
	} {
		in := &instance.Instance{Vehicles: 1, Nodes: []instance.Node{{}}}
		for _, p := range c.profits {
			in.Nodes = append(in.Nodes, instance.Node{Profit: p})
		}
		lattice := profit.NewLattice(network(t, in))
		assert.InDelta(t, c.above, lattice.Above(c.profits[0]), 1e-9, c.profits)
		assert.InDelta(t, c.floor, lattice.Floor(1.99*c.profits[0]), 1e-9, c.profits)
	}
}

func TestLatticeSkipsNoSumOfProfits(t *testing.T) {
	for seed := range uint64(500) {
		net := network(t, brute.Sized(seed, 5))
		lattice := profit.NewLattice(net)
		var sums []float64
		for set := range 1 << (net.Size() - 2) {
			var customers []int
			for i := 1; i < net.Size()-1; i++ {
				if set>>(i-1)&1 != 0 {
					customers = append(customers, i)
				}
			}
			sums = append(sums, profit.Of(net, instance.Plan{customers}))
		}
		for _, a := range sums {
			require.GreaterOrEqual(t, lattice.Floor(a), a-1e-8-1e-15*a, "seed %d", seed)
			for _, b := range sums {
				if b > a+max(1e-6, 1e-14*a) && b < lattice.Above(a) {
					require.Failf(t, "a better profit is skipped", "seed %d: %v after %v", seed, b, a)
				}
			}
		}
	}
}

func TestKnapsackBoundsEveryPlan(t *testing.T) {
	binding := 0
	for seed := range uint64(3000) {
		in := brute.Sized(seed/2, 2+int(seed/2%6))
		if seed%2 == 1 {
			in = brute.SizedDay(seed, 2+int(seed/2%6))
		}
		net := network(t, in)
		bound := profit.Bound(net)
		if best, _, feasible := brute.Solve(in); feasible {
			require.GreaterOrEqual(t, bound+net.BaseProfit(), best-1e-9-1e-14*best, "seed %d", seed)
		}
		total := 0.0
		for i := range net.Size() {
			total += net.Profit(i)
		}
		if bound < 0.99*total {
			binding++
		}
	}
	assert.Greater(t, binding, 20)
}

func TestTheBoundCountsTheVisitsThatFitAShift(t *testing.T) {
	// The time would do for 11.9 visits, but a shift holds five.
	in := &instance.Instance{Vehicles: 2, MaxDuration: 360, Nodes: []instance.Node{{}}}
	for i := range 40 {
		in.Nodes = append(in.Nodes, instance.Node{X: 1 + float64(i)/10, Profit: float64(4 + i%2), Service: 60})
	}
	assert.InDelta(t, 50, profit.Bound(network(t, in)), 1e-6)

	in.Capacity = new(10.0)
	for i := range in.Nodes[1:] {
		in.Nodes[i+1].Demand = 3
	}
	assert.InDelta(t, 30, profit.Bound(network(t, in)), 1e-6)
}
