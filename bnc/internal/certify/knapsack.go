package certify

// The bound that needs no search. A visit takes its service, and half the shortest drive to it and from it. At a price
// for time, that is a bound by arcs in which no arc gains anything. The best price is that of the fractional knapsack.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// knapsackSlack is the relative allowance for rounding, far above what sums of 5,000 terms can lose.
const knapsackSlack = 1e-9

// Knapsack returns the bound that the fleet's time gives, or nil if there is time for all customers.
func Knapsack(net *instance.Network) *tree.Duals {
	out, in := halfLegs(net)
	weight := func(i int) float64 { return out[i] + in[i] }
	room, profits := 0.0, 1.0
	for _, t := range net.Types() {
		room += float64(len(t.Vehicles())) * max(t.Limit()*(1+knapsackSlack)-weight(0), 0)
	}
	left := room
	var optional []int
	for i := 1; i < len(out); i++ {
		profits += net.Profit(i)
		if net.Mandatory(i) {
			left -= weight(i)
		} else if weight(i) > 0 {
			optional = append(optional, i)
		}
	}
	price := 0.0
	if left < 0 {
		price = -2 * profits / left // The mandatory customers do not fit, and this outweighs all profits.
	}
	slices.SortStableFunc(optional, func(i, j int) int { return cmp.Compare(net.Profit(j)/weight(j), net.Profit(i)/weight(i)) })
	for k := 0; k < len(optional) && left >= 0; k++ {
		left -= weight(optional[k])
		if left < 0 {
			price = net.Profit(optional[k]) / weight(optional[k])
		}
	}
	if !(price > 0 && price*room < math.MaxFloat32*profits) {
		return nil
	}
	duals := &tree.Duals{
		Kind: tree.ByArcs, Bound: price*room + knapsackSlack*(profits+price*room), Out: [][]float64{out}, In: [][]float64{in},
		Cuts: []tree.CutDual{{Cut: &tree.Cut{Kind: tree.Time, PerRoute: weight(0)}, Value: price}},
	}
	for i := range out {
		if gain := net.Profit(i) - price*weight(i); gain > 0 || net.Mandatory(i) {
			duals.Bound += gain + knapsackSlack*math.Abs(gain)
		}
		out[i], in[i] = -price*out[i], -price*in[i]
	}
	return duals
}

// halfLegs returns the part of any leg out of each node, and into it, that the node accounts for. In the second list
// node 0 is the end.
func halfLegs(net *instance.Network) (out, in []float64) {
	end := net.Size() - 1
	out, in = slices.Repeat([]float64{math.Inf(1)}, end), slices.Repeat([]float64{math.Inf(1)}, end)
	half := make([]float64, net.Size())
	for i := range half {
		half[i] = net.Service(i) / 2
	}
	for i := range end {
		for j, leg := range net.Legs(i) {
			drive := leg - (half[i] + half[j])
			out[i], in[j%end] = min(out[i], drive), min(in[j%end], drive)
		}
	}
	for _, drives := range [][]float64{out, in} {
		for i, drive := range drives {
			drives[i] = half[i]
			if drive > 0 && !math.IsInf(drive, 1) {
				drives[i] += drive / 2
			}
		}
	}
	return out, in
}
