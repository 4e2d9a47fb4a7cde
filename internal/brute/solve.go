package brute

import (
	"math"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Solve returns the best profit, that of the start and the end included, and a plan that earns it. It takes time
// 3ⁿ in the number of customers: well under a millisecond for 10, and too long beyond 16.
func Solve(in *instance.Instance) (profit float64, plan instance.Plan, feasible bool) {
	p := newProblem(in)
	departure := p.earliestDepartures()
	sets := 1 << p.n

	// last[set] ends some feasible route through exactly that set, or is -1.
	last := slices.Repeat([]int{-1}, sets)
	for set := range sets {
		for k := range p.n {
			if p.finishes(k, departure[set*p.n+k]) {
				last[set] = k
			}
		}
	}

	// fewest[set] routes serve exactly that set, and first[set] is the one that holds its lowest customer.
	fewest, first := make([]int, sets), make([]int, sets)
	earned := make([]float64, sets)
	best := -1
	for set := range sets {
		if set != 0 {
			lowest := set & -set
			earned[set] = earned[set^lowest] + in.Nodes[p.customers[bits.TrailingZeros(uint(set))]].Profit
			fewest[set] = p.n + 1
			for route := set; route != 0; route = (route - 1) & set {
				if route&lowest != 0 && last[route] >= 0 && fewest[set^route]+1 < fewest[set] {
					fewest[set], first[set] = fewest[set^route]+1, route
				}
			}
		}
		if fewest[set] <= min(in.Vehicles, p.n) && set&p.mandatory == p.mandatory && (best < 0 || earned[set] > earned[best]) {
			best = set
		}
	}
	if best < 0 {
		return 0, nil, false
	}
	plan = instance.Plan{}
	for set := best; set != 0; set ^= first[set] {
		plan = append(plan, p.trace(departure, first[set], last[first[set]]))
	}
	return in.Profit(plan), plan, true
}

// earliestDepartures returns, at set*n+k, the earliest departure from k of a path from the start through exactly
// that set. Rounded addition is monotone, so keeping the earliest alone loses no route, even at the very limit.
func (p *problem) earliestDepartures() []float64 {
	departure := slices.Repeat([]float64{math.Inf(1)}, p.n<<p.n)
	for k := range p.n {
		departure[(1<<k)*p.n+k] = p.leave(p.n, k, p.startService)
	}
	for set := range 1 << p.n {
		for k := range p.n {
			t := departure[set*p.n+k]
			if t > p.limit {
				continue
			}
			for next := range p.n {
				if !p.admits(set, next) {
					continue
				}
				if at, later := (set|1<<next)*p.n+next, p.leave(k, next, t); later < departure[at] {
					departure[at] = later
				}
			}
		}
	}
	return departure
}

// trace rebuilds the path through a set that leaves its last customer k the earliest.
func (p *problem) trace(departure []float64, set, k int) []int {
	route := []int{p.customers[k]}
	for set != 1<<k {
		rest, previous := set^1<<k, 0
		for p.leave(previous, k, departure[rest*p.n+previous]) != departure[set*p.n+k] {
			previous++
		}
		set, k = rest, previous
		route = append(route, p.customers[k])
	}
	slices.Reverse(route)
	return route
}
