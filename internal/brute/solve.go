package brute

import (
	"math"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Solve returns the best profit, that of the starts and the ends included, and a plan that earns it. With a fleet the
// plan has a route, perhaps empty, for each vehicle. It takes time 3ⁿ in the number of customers, for each vehicle of a
// fleet: well under a millisecond for 10, and too long beyond 16. With the rules of a [Round] it tries every
// order of every route, which is too long beyond 7 or 8.
func Solve(in *instance.Instance) (profit float64, plan instance.Plan, feasible bool) {
	if isRound(in) {
		return solveRound(in)
	}
	p := newProblem(in, 0)
	partition := shareAmongAlike
	if len(in.Fleet) > 0 {
		partition = shareAmongFleet
	}
	possible, planFor := partition(in)
	earned := make([]float64, 1<<p.n)
	best := -1
	for set := range earned {
		if set != 0 {
			earned[set] = earned[set&(set-1)] + in.Nodes[p.customers[bits.TrailingZeros(uint(set))]].Profit
		}
		if possible[set] && set&p.mandatory == p.mandatory && (best < 0 || earned[set] > earned[best]) {
			best = set
		}
	}
	if best < 0 {
		return 0, nil, false
	}
	plan = planFor(best)
	return in.Profit(plan), plan, true
}

// shareAmongAlike finds the sets of customers that identical vehicles can serve exactly, and how.
func shareAmongAlike(in *instance.Instance) (possible []bool, planFor func(set int) instance.Plan) {
	p := newProblem(in, 0)
	fits, routeFor := p.singleRoutes()
	// fewest[set] routes serve exactly that set, and first[set] is the one that holds its lowest customer.
	fewest, first := make([]int, len(fits)), make([]int, len(fits))
	possible = make([]bool, len(fits))
	for set := range fits {
		if set != 0 {
			fewest[set] = p.n + 1
		}
		for route, lowest := set, set&-set; route != 0; route = (route - 1) & set {
			if route&lowest != 0 && fits[route] && fewest[set^route]+1 < fewest[set] {
				fewest[set], first[set] = fewest[set^route]+1, route
			}
		}
		possible[set] = fewest[set] <= min(in.Vehicles, p.n)
	}
	return possible, func(set int) instance.Plan {
		plan := instance.Plan{}
		for ; set != 0; set ^= first[set] {
			plan = append(plan, routeFor(first[set]))
		}
		return plan
	}
}

// shareAmongFleet is shareAmongAlike for a fleet. It adds one vehicle at a time.
func shareAmongFleet(in *instance.Instance) (possible []bool, planFor func(set int) instance.Plan) {
	// share[v][set] is the part of the set that v serves, where the vehicles up to v serve it all.
	share := make([][]int, len(in.Fleet))
	routeFor := make([]func(int) []int, len(in.Fleet))
	possible = make([]bool, 1<<len(customersOf(in)))
	possible[0] = true
	for v := range in.Fleet {
		var fits []bool
		fits, routeFor[v] = newProblem(in, v).singleRoutes()
		share[v] = make([]int, len(fits))
		before := slices.Clone(possible)
		for set := range fits {
			for route := set; route != 0 && !possible[set]; route = (route - 1) & set {
				if fits[route] && before[set^route] {
					possible[set], share[v][set] = true, route
				}
			}
		}
	}
	return possible, func(set int) instance.Plan {
		plan := make(instance.Plan, len(in.Fleet))
		for v := range slices.Backward(plan) {
			if route := share[v][set]; route != 0 {
				plan[v], set = routeFor[v](route), set^route
			}
		}
		return plan
	}
}

// singleRoutes finds the sets of customers that one route can serve exactly, and how.
func (p *problem) singleRoutes() (fits []bool, routeFor func(set int) []int) {
	departure := p.earliestDepartures()
	fits = make([]bool, 1<<p.n)
	last, load := make([]int, len(fits)), make([]float64, len(fits))
	// Where the order of the demands decides whether their sum fits, every order is tried.
	narrow := map[int][]int{}
	for set := 1; set < len(fits); set++ {
		load[set] = load[set&(set-1)] + p.demand[bits.TrailingZeros(uint(set))]
		for k := range p.n {
			if p.finishes(k, departure[set*p.n+k]) {
				fits[set], last[set] = true, k
			}
		}
		if !fits[set] || math.Abs(load[set]-p.capacity) > 1e-14*load[set] {
			fits[set] = fits[set] && load[set] <= p.capacity
			continue
		}
		for visited, route := range p.routes(set) {
			if visited == set {
				narrow[set] = route
				break
			}
		}
		fits[set] = narrow[set] != nil
	}
	return fits, func(set int) []int {
		if route := narrow[set]; route != nil {
			return route
		}
		return p.trace(departure, set, last[set])
	}
}

// earliestDepartures returns, at set*n+k, the earliest departure from k of a path from the start through exactly
// that set. Rounded addition is monotone, so keeping the earliest alone loses no route, even at the very limit.
func (p *problem) earliestDepartures() []float64 {
	departure := slices.Repeat([]float64{math.Inf(1)}, p.n<<p.n)
	for k := range p.n {
		if p.admits(0, k) {
			departure[(1<<k)*p.n+k] = p.leave(p.n, k, p.setOut)
		}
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
