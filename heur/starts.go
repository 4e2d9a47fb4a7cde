package heur

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/sisr"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// A starter makes the plans from which cycles start. Route r of each is for vehicle r.
type starter struct {
	*problem
	splitmix.Random
	work   int64
	listed nearby.Marks
	group  bitset.Set
}

func newStarter(p *problem, seed uint64) starter {
	return starter{problem: p, Random: splitmix.New(seed), listed: nearby.NewMarks(int(p.End)), group: make(bitset.Set, p.Words)}
}

func (e *starter) count(work int) { e.work += int64(work) }

// randomStart returns a start that sends each vehicle to a random customer. Where conflicts bind the mandatory customers,
// it leaves the vehicles to them.
func (e *starter) randomStart() instance.Plan {
	if e.Words > 0 && len(e.Required) > 0 && e.Chance(0.7) {
		return nil
	}
	plan := make(instance.Plan, e.Net.Vehicles())
	for r := range plan {
		plan[r] = []int{1 + e.Below(e.Customers())}
	}
	return plan
}

// withinFleet returns a plan from outside without the routes for which there is no vehicle. Where vehicles have no
// names, those are the least valuable.
func (e *starter) withinFleet(plan instance.Plan) instance.Plan {
	if len(plan) > e.Net.Vehicles() && !e.fleet {
		routes := rank(plan, func(route []int) float64 {
			worth := 0.0
			for _, c := range route {
				if !e.Knows(c) {
					continue
				}
				if worth += e.worth[c]; e.Mandatory[c] {
					worth += 10
				}
			}
			return -worth
		})
		plan = make(instance.Plan, len(routes))
		for k, route := range routes {
			plan[k] = route.customers
		}
	}
	return plan[:min(len(plan), e.Net.Vehicles())]
}

// A rankedRoute is a driven route of some plan, with its index there.
type rankedRoute struct {
	customers []int
	vehicle   int
	key       float64
}

// rank returns the driven routes of a plan, by increasing key.
func rank(plan instance.Plan, key func([]int) float64) []rankedRoute {
	var routes []rankedRoute
	for r, route := range plan {
		if isDriven(route) {
			routes = append(routes, rankedRoute{route, r, key(route)})
		}
	}
	slices.SortStableFunc(routes, func(a, b rankedRoute) int { return cmp.Compare(a.key, b.key) })
	return routes
}

// crossover returns a start made of two plans: some routes of the donor, and those of the receiver that overlap them
// least. Each keeps its type of vehicle. Of a single route, the donor gives a part.
func (e *starter) crossover(receiver, donor instance.Plan) instance.Plan {
	customers := slices.Concat(donor...)
	if len(customers) == 0 || !slices.ContainsFunc(receiver, isDriven) {
		return receiver
	}
	vehicles := e.Net.Vehicles()
	e.count(20 * (e.Customers() + 2*vehicles))
	if vehicles == 1 {
		return instance.Plan{e.splice(receiver[0], donor[0])}
	}
	// The routes given are those nearest to one customer, so that they cover one region.
	centre := customers[e.Below(len(customers))]
	given := rank(donor, func(route []int) float64 {
		nearest := math.Inf(1)
		for _, c := range route {
			if nearest = min(nearest, e.Legs[centre][c]); c == centre {
				return 0
			}
		}
		return nearest
	})
	given = given[:min(len(given), 1+e.Below((vehicles+1)/2))]
	e.listed.Reset()
	for _, route := range given {
		for _, c := range route.customers {
			e.listed.Add(int32(c))
		}
	}
	rest := rank(receiver, func(route []int) float64 {
		worth := 0.0
		for _, c := range route {
			if !e.listed.Has(int32(c)) {
				worth += e.worth[c]
			}
		}
		return -worth
	})

	// The donor's routes have the first choice of vehicles, and either parent's that of customers.
	routes := slices.Concat(given, rest)
	used := make([]int, len(e.Net.Types()))
	for k := range routes {
		kind := e.Net.TypeOf(routes[k].vehicle)
		if routes[k].vehicle = sisr.None; used[kind] < len(e.Net.Types()[kind].Vehicles()) {
			routes[k].vehicle = e.Net.Types()[kind].Vehicles()[used[kind]]
			used[kind]++
		}
	}
	if e.Chance(0.5) {
		slices.Reverse(routes)
	}
	child := make(instance.Plan, vehicles)
	e.listed.Reset()
	for _, route := range routes {
		for _, c := range route.customers {
			if route.vehicle != sisr.None && !e.listed.Has(int32(c)) {
				e.listed.Add(int32(c))
				child[route.vehicle] = append(child[route.vehicle], c)
			}
		}
	}
	return child
}

// splice returns the receiver with its way between two customers replaced by the donor's.
func (e *starter) splice(receiver, donor []int) []int {
	position := make([]int, e.End)
	for k, c := range receiver {
		position[c] = k + 1
	}
	from := e.Below(len(donor))
	to := min(len(donor)-1, from+1+e.Below(len(donor)/2+1))
	for from >= 0 && position[donor[from]] == 0 {
		from--
	}
	for to < len(donor) && position[donor[to]] == 0 {
		to++
	}
	head, tail := 0, len(receiver)+1
	if from >= 0 {
		head = position[donor[from]]
	}
	if to < len(donor) {
		tail = position[donor[to]]
	}
	if to <= from {
		return receiver
	}
	part := slices.Clone(donor[from+1 : to])
	if head > tail {
		head, tail = tail, head
		slices.Reverse(part)
	}
	return slices.Concat(receiver[:head], part, receiver[tail-1:])
}
