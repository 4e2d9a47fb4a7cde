package prefer

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/route"
	"github.com/topstmin/topstmin/internal/sisr"
)

// A problem is a task in the network's numbering, in which a plan has a route for each of the network's vehicles. It is
// read-only once its table is complete.
type problem struct {
	nearby.Table
	task Task
	goal Goal

	start, earlier instance.Plan
	numbers        []int   // per route, the vehicle that it is reported under
	home           []int32 // per customer, its route in the earlier plan, or None
	usual          []int32 // likewise the route of its usual vehicle; nil if no customer has one
	promised       int     // the needed customers of the earlier plan

	floor    float64 // the profit of the task's plan
	needed   []bool  // per customer, whether it earns something or is mandatory
	byProfit []int32 // the optional customers that earn something, the least profitable first
	wanted   int     // the number of those needed
	// Sums of profits, and of times, that differ by no more are taken to be equal.
	profitRounding, timeRounding float64
}

func newProblem(task Task) *problem {
	net := task.Net
	p := &problem{Table: nearby.NewTable(net), task: task, goal: task.Goal, needed: make([]bool, net.Size())}
	for c := int32(1); c < p.End; c++ {
		if p.needed[c] = p.Profit[c] > 0 || p.Mandatory[c]; p.needed[c] {
			p.wanted++
		}
		if p.tradable(c) {
			p.byProfit = append(p.byProfit, c)
		}
	}
	slices.SortStableFunc(p.byProfit, func(a, b int32) int { return cmp.Compare(p.Profit[a], p.Profit[b]) })

	p.floor, p.start = task.In.Profit(task.Plan), p.Model.Nodes(task.Plan)
	p.start = append(p.start, make(instance.Plan, net.Vehicles()-len(p.start))...)
	p.profitRounding = 1e-13 * p.floor
	for r, route := range p.start {
		p.timeRounding += 1e-11 * (p.length(r, route) + p.vehicle(r).OffClock*float64(min(len(route), 1)))
	}
	p.number(p.Model.Nodes(task.Earlier))
	p.findUsual()
	if p.goal == Initial && !slices.ContainsFunc(task.Earlier, isDriven) {
		p.goal = Driving
	}
	return p
}

func isDriven(route []int) bool { return len(route) > 0 }

// tradable reports whether c is optional, earns something and needs one vehicle.
func (p *problem) tradable(c int32) bool {
	return p.Profit[c] > 0 && !p.Mandatory[c] && p.Crew(c) == nil
}

func (p *problem) hasFleet() bool { return len(p.task.In.Fleet) > 0 }

func (p *problem) vehicle(r int) *route.Type { return p.Model.Types[p.Net.TypeOf(r)] }

// length returns the travel and service time of route r.
func (p *problem) length(r int, customers []int) (length float64) {
	at := 0
	for _, c := range customers {
		length, at = length+p.vehicle(r).Leg(at, c), c
	}
	if at > 0 {
		length += p.vehicle(r).Leg(at, int(p.End))
	}
	return length
}

// findUsual lists the usual vehicles. A wish for one is no reason to visit a customer that is not needed.
func (p *problem) findUsual() {
	in, routes := p.task.In, map[string]int32{}
	for v := range in.Fleet {
		routes[in.VehicleID(v).String()] = int32(v)
	}
	for c := 1; c < int(p.End); c++ {
		id := in.Nodes[p.Net.Original(c)].UsualVehicle
		if r, ok := routes[id.String()]; ok && id != (instance.ID{}) && p.needed[c] {
			if p.usual == nil {
				p.usual = slices.Repeat([]int32{sisr.None}, int(p.End))
			}
			p.usual[c] = r
		}
	}
}

// number gives each route of the earlier plan a route of the network. With a fleet that is its vehicle's. With none, the
// network may have fewer vehicles than the instance, so the numbers in use come first. A route whose number is past the
// last vehicle takes one that is left, or else stays beyond the network's routes.
func (p *problem) number(earlier instance.Plan) {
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

	p.home = slices.Repeat([]int32{sisr.None}, int(p.End))
	for r, route := range p.earlier {
		for _, c := range route {
			p.home[c] = int32(r)
		}
	}
	p.earlier = append(p.earlier, earlier[min(spare, len(earlier)):]...)
	for _, c := range slices.Concat(earlier...) {
		if p.needed[c] {
			p.promised++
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
// earlier vehicle. The routes that have none of those go to the first vehicles that are left. Where customers
// have usual vehicles, the search has weighed all that.
func (p *problem) match(plan instance.Plan) instance.Plan {
	if p.usual != nil {
		return plan
	}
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
			vehicles := p.vehicle(r).Vehicles
			for isDriven(matched[vehicles[next[kind]]]) {
				next[kind]++
			}
			matched[vehicles[next[kind]]] = route
		}
	}
	return matched
}
