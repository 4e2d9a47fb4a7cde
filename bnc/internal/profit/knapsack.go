package profit

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// knapsackSlack is the relative allowance for rounding in Bound, far above what sums of 5,000 terms can lose.
const knapsackSlack = 1e-9

// Bound returns a bound on the profit of any plan, in time quadratic in the size of the network.
//
// A visit takes at least half the shortest leg into the customer and half the shortest leg out, and the fleet has
// Vehicles × Limit to spend: a knapsack, of which this is the fractional optimum. It is -Inf if the mandatory customers
// alone do not fit.
func Bound(net *instance.Network) float64 {
	weight := visitTimes(net)
	room := float64(net.Vehicles()) * net.Limit() * (1 + knapsackSlack)
	var sum Sum
	var optional []int
	for i := 1; i < net.Size()-1; i++ {
		switch {
		case net.Mandatory(i):
			if room -= weight[i]; room < 0 {
				return math.Inf(-1)
			}
			sum.Add(net.Profit(i))
		case net.Profit(i) > 0 && !math.IsInf(weight[i], 1):
			optional = append(optional, i)
		}
	}
	slices.SortStableFunc(optional, func(a, b int) int {
		return cmp.Compare(weight[a]/net.Profit(a), weight[b]/net.Profit(b))
	})
	for _, i := range optional {
		if weight[i] > room {
			sum.Add(net.Profit(i) * (room / weight[i]))
			return sum.Value() * (1 + knapsackSlack)
		}
		room -= weight[i]
		sum.Add(net.Profit(i))
	}
	return sum.Value()
}

func visitTimes(net *instance.Network) []float64 {
	into := slices.Repeat([]float64{math.Inf(1)}, net.Size())
	times := make([]float64, net.Size())
	for i := range times {
		out := math.Inf(1)
		for j, leg := range net.Legs(i) {
			if leg < out {
				out = leg
			}
			if leg < into[j] {
				into[j] = leg
			}
		}
		times[i] = out
	}
	for i := range times {
		times[i] = times[i]/2 + into[i]/2
	}
	return times
}
