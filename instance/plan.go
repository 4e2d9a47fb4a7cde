package instance

import "math"

// Plan holds, for each route, its customers in order, without the start and the end. They are indices into
// [Instance.Nodes], or nodes of a [Network] where one is meant. An empty route is a vehicle that stays home. Where the
// instance has a Fleet, route r belongs to vehicle r.
type Plan [][]int

// Stop is one call of a route. Its times are on the clock of the windows.
type Stop struct {
	// Node is an index into Instance.Nodes.
	Node               int
	Arrival, Departure float64
	// Wait is the time between the arrival and the beginning of service.
	Wait float64
	// WaitsFor is what ends the wait, if there is one.
	WaitsFor WaitCause
}

// WaitCause is what a vehicle waits for at a stop.
type WaitCause int

// The causes of a wait.
const (
	// ForWindow waits until a window opens.
	ForWindow WaitCause = iota
	// ForCrew waits for the other vehicles of the stop's crew.
	ForCrew
	// ForGap waits until the least gap after the visit that the stop's After names has passed.
	ForGap
	// ForNextCall waits so that a visit whose After names this stop can follow within its greatest gap.
	ForNextCall
)

// TakenBreak is a break in a schedule. It lies between the departure from one stop and the arrival at the next.
type TakenBreak struct {
	Begin, End float64
	// Before is the index in the schedule's Stops of the stop that follows.
	Before int
}

// Schedule is the timetable of one route.
type Schedule struct {
	// Stops are the start, the customers and, unless it is open, the end.
	Stops []Stop
	// Duration is the time from the start of the shift to the departure from the last stop.
	Duration float64
	// Profit is that of the route's customers. In a Timetable, that of a crew's customer is on the first of its routes.
	Profit float64
	// Travel is the time spent driving, at the vehicle's own speed.
	Travel float64
	// Load is the sum of the customers' demands.
	Load float64
	// Loads is that sum for each kind of load that the instance names, and nil if it names none.
	Loads map[string]float64
	// Breaks are those that the vehicle takes, in order.
	Breaks []TakenBreak
	// LeaveBy is the latest departure from the start that makes no service begin later. Only a Timetable has it.
	LeaveBy float64
}

// Schedule is [Instance.ScheduleOf] the first vehicle, which stands for all of them where there is no Fleet.
func (in *Instance) Schedule(route []int) Schedule { return in.ScheduleOf(0, route) }

// ScheduleOf times a vehicle's route, which must hold indices of nodes. An empty route has no stops and takes no time.
func (in *Instance) ScheduleOf(vehicle int, route []int) Schedule {
	if len(route) == 0 {
		return Schedule{}
	}
	shift := in.Shift(vehicle)
	s := Schedule{Stops: make([]Stop, 0, len(route)+2), Load: in.load(route)}
	s.Duration = in.drive(shift, route, func(stop Stop) { s.Stops = append(s.Stops, stop) }) - shift.From
	for _, i := range route {
		s.Profit += in.Nodes[i].Profit
	}
	for k := 1; k < len(s.Stops); k++ {
		s.Travel += in.Travel(s.Stops[k-1].Node, s.Stops[k].Node)
	}
	return s
}

// drive passes each stop of a route to visit, and returns the time at which the route is over. The order of its
// additions is part of the problem's definition, since it decides whether a route at the very limit is accepted.
func (in *Instance) drive(shift Shift, route []int, visit func(Stop)) float64 {
	last := in.stop(shift.Start, shift.From)
	visit(last)
	call := func(next int) {
		last = in.stop(next, last.Departure+in.Travel(last.Node, next))
		visit(last)
	}
	for _, i := range route {
		call(i)
	}
	if shift.End != OpenEnd {
		call(shift.End)
	}
	return last.Departure
}

// stop returns the call at node i of a vehicle that arrives at the given time.
func (in *Instance) stop(i int, arrival float64) Stop {
	node := &in.Nodes[i]
	if arrival < node.Earliest {
		return Stop{Node: i, Arrival: arrival, Departure: node.Earliest + node.Service, Wait: node.Earliest - arrival}
	}
	return Stop{Node: i, Arrival: arrival, Departure: arrival + node.Service}
}

func (in *Instance) load(route []int) float64 {
	load := 0.0
	for _, i := range route {
		load += in.Nodes[i].Demand
	}
	return load
}

// within is the one test of a time or a load against its limit.
func within(amount, limit float64) bool { return amount <= limit+Tolerance }

// latest returns when the window of node i closes, or +Inf. The node may be OpenEnd.
func (in *Instance) latest(i int) float64 {
	if i == OpenEnd {
		return math.Inf(1)
	}
	return valueOr(in.Nodes[i].Latest, math.Inf(1))
}

// late reports whether service at a stop begins after its window. Waiting never makes it so.
func (in *Instance) late(stop Stop) bool { return !within(stop.Arrival, in.latest(stop.Node)) }

// keepsLimits reports whether a route keeps its windows, its shift and its capacity.
func (in *Instance) keepsLimits(shift Shift, route []int) bool {
	late := false
	over := in.drive(shift, route, func(stop Stop) { late = late || in.late(stop) })
	return !late && within(over, shift.Until) && within(in.load(route), shift.Capacity)
}

// Profit returns the profit of a plan: that of the starts and the ends, and of each customer visited, once. It does
// not depend on the order of the visits.
func (in *Instance) Profit(plan Plan) float64 {
	unvisited := in.customers()
	for _, route := range plan {
		for _, i := range route {
			if i >= 0 && i < len(unvisited) {
				unvisited[i] = false
			}
		}
	}
	profit := 0.0
	for i := range in.Nodes {
		if !unvisited[i] {
			profit += in.Nodes[i].Profit
		}
	}
	return profit
}
