package prefer

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/sisr"
)

// A problem is a task in the network's numbering, in which a plan has a route for each of the network's vehicles. It is
// read-only once its table is complete.
type problem struct {
	nearby.Table
	task Task
	goal Goal

	start, earlier instance.Plan
	numbers        []int     // per route, the vehicle that it is reported under
	home           []int32   // per customer, its route in the earlier plan, or None
	promised       []float64 // per customer, 1 if the earlier plan visits it for profit, on whichever vehicle
	promises       int       // their number

	floor    float64 // the profit of the task's plan
	profit   []float64
	byProfit []int32 // the optional customers that earn something, the least profitable first
	wanted   int     // the customers that earn something or are mandatory
	// Sums of profits, and of times, that differ by no more are taken to be equal.
	profitRounding, timeRounding float64
}

func newProblem(task Task) *problem {
	net := task.Net
	p := &problem{Table: nearby.NewTable(net), task: task, goal: task.Goal, profit: make([]float64, net.Size())}
	for c := int32(1); c < p.End; c++ {
		p.profit[c] = net.Profit(int(c))
		if !p.isIdle(c) {
			p.wanted++
		}
		if p.profit[c] > 0 && !p.Mandatory[c] {
			p.byProfit = append(p.byProfit, c)
		}
	}
	slices.SortStableFunc(p.byProfit, func(a, b int32) int { return cmp.Compare(p.profit[a], p.profit[b]) })

	p.floor, p.start = task.In.Profit(task.Plan), p.toNetwork(task.Plan)
	p.start = append(p.start, make(instance.Plan, net.Vehicles()-len(p.start))...)
	p.profitRounding = 1e-13 * p.floor
	for r, route := range p.start {
		p.timeRounding += 1e-11 * task.In.ScheduleOf(r, p.originals(route)).Duration
	}
	p.seat(p.toNetwork(task.Earlier))
	if p.goal == Initial && !slices.ContainsFunc(task.Earlier, isDriven) {
		p.goal = Driving
	}
	return p
}

func isDriven(route []int) bool { return len(route) > 0 }

// isIdle reports whether c is optional and earns nothing.
func (p *problem) isIdle(c int32) bool { return p.profit[c] == 0 && !p.Mandatory[c] }

func (p *problem) hasFleet() bool { return len(p.task.In.Fleet) > 0 }

func (p *problem) vehicle(r int) *instance.VehicleType { return p.Net.Types()[p.Net.TypeOf(r)] }

// toNetwork renumbers a plan's nodes, and drops repeated visits and nodes that are no customers of the network.
func (p *problem) toNetwork(plan instance.Plan) instance.Plan {
	number := make([]int, len(p.task.In.Nodes))
	for c := 1; c < int(p.End); c++ {
		number[p.Net.Original(c)] = c
	}
	renumbered := make(instance.Plan, len(plan))
	for r, route := range plan {
		for _, i := range route {
			if number[i] != 0 {
				renumbered[r], number[i] = append(renumbered[r], number[i]), 0
			}
		}
	}
	return renumbered
}

func (p *problem) originals(route []int) []int {
	nodes := make([]int, len(route))
	for k, c := range route {
		nodes[k] = p.Net.Original(c)
	}
	return nodes
}

// seat gives each route of the earlier plan a route of the network. With a fleet that is its vehicle's. With none, the
// network may have fewer vehicles than the instance, so the numbers in use are seated first. A route whose number is
// past the last vehicle takes one that is left.
func (p *problem) seat(earlier instance.Plan) {
	vehicles := p.Net.Vehicles()
	inUse := func(v int) bool { return v < len(earlier) && isDriven(earlier[v]) }
	for v := range min(len(earlier), p.task.In.FleetSize()) {
		if inUse(v) {
			p.numbers = append(p.numbers, v)
		}
	}
	for v := 0; len(p.numbers) < vehicles; v++ {
		if !inUse(v) {
			p.numbers = append(p.numbers, v)
		}
	}
	slices.Sort(p.numbers)

	p.earlier = make(instance.Plan, vehicles)
	spare := p.task.In.FleetSize()
	for r, v := range p.numbers {
		if inUse(v) {
			p.earlier[r] = earlier[v]
			continue
		}
		for spare < len(earlier) && !inUse(spare) {
			spare++
		}
		if !p.hasFleet() && spare < len(earlier) {
			p.earlier[r] = earlier[spare]
			spare++
		}
	}

	p.home, p.promised = slices.Repeat([]int32{sisr.None}, int(p.End)), make([]float64, p.End)
	for r, route := range p.earlier {
		for _, c := range route {
			p.home[c] = int32(r)
		}
	}
	for _, c := range slices.Concat(earlier...) {
		if !p.isIdle(int32(c)) {
			p.promised[c] = 1
			p.promises++
		}
	}
}

// result translates a plan for the caller, and returns the vehicle of each of its routes.
func (p *problem) result(plan instance.Plan) (instance.Plan, []int) {
	var vehicles []int
	for r, route := range plan {
		if p.hasFleet() || isDriven(route) {
			vehicles = append(vehicles, p.numbers[r])
		}
	}
	return p.Net.Plan(plan), vehicles
}

// match hands the routes of a plan to other vehicles of the same type, greedily, if more customers then stay with their
// earlier vehicle. The routes that have none of those go to the first vehicles that are left.
func (p *problem) match(plan instance.Plan) instance.Plan {
	type pair struct{ route, vehicle, shared int }
	var pairs []pair
	shared, staying := make([]int, len(plan)), 0
	for r, route := range plan {
		for _, c := range route {
			if v := int(p.home[c]); v != sisr.None && p.Net.TypeOf(v) == p.Net.TypeOf(r) {
				shared[v]++
			}
		}
		staying += shared[r]
		for _, c := range route {
			if v := int(p.home[c]); v != sisr.None && shared[v] > 0 {
				pairs, shared[v] = append(pairs, pair{r, v, shared[v]}), 0
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.shared, a.shared) })
	matched, placed, total := make(instance.Plan, len(plan)), make([]bool, len(plan)), 0
	for _, pair := range pairs {
		if !placed[pair.route] && !isDriven(matched[pair.vehicle]) {
			matched[pair.vehicle], placed[pair.route], total = plan[pair.route], true, total+pair.shared
		}
	}
	if staying > 0 && total <= staying {
		return plan
	}
	next := make([]int, len(p.Net.Types()))
	for r, route := range plan {
		if kind := p.Net.TypeOf(r); isDriven(route) && !placed[r] {
			vehicles := p.vehicle(r).Vehicles()
			for isDriven(matched[vehicles[next[kind]]]) {
				next[kind]++
			}
			matched[vehicles[next[kind]]] = route
		}
	}
	return matched
}

// withoutIdleStops drops the optional customers that earn nothing, where the route is then feasible and no longer.
func (p *problem) withoutIdleStops(plan instance.Plan) instance.Plan {
	plan = slices.Clone(plan)
	for r := range plan {
		for shorter := plan[r]; shorter != nil; shorter = p.withoutIdleRun(r, plan[r]) {
			plan[r] = shorter
		}
	}
	return plan
}

// withoutIdleRun returns a route less some runs of idle customers that it can do without, or nil if there is none.
func (p *problem) withoutIdleRun(r int, route []int) (shorter []int) {
	vehicle := p.vehicle(r)
	node := func(k int) int {
		switch {
		case k < 0:
			return 0
		case k == len(route):
			return int(p.End)
		}
		return route[k]
	}
	for from := 0; from < len(route); from++ {
		until, legs := from, vehicle.Leg(node(from-1), node(from))
		for ; until < len(route) && p.isIdle(int32(route[until])); until++ {
			legs += vehicle.Leg(node(until), node(until+1)) - p.Net.Service(node(until))
		}
		for ; until > from; until-- {
			if until-from == len(route) {
				return []int{}
			}
			if vehicle.Leg(node(from-1), node(until)) <= legs+p.timeRounding {
				if rest := slices.Concat(route[:from], route[until:]); vehicle.Fits(rest) {
					route, shorter = rest, rest
					break
				}
			}
			legs -= vehicle.Leg(node(until-1), node(until)) - p.Net.Service(node(until-1))
		}
	}
	return shorter
}
