package instance

import "slices"

// Timetable holds a schedule for each route of a plan. A vehicle that stays home has one with no stops.
type Timetable []Schedule

// Timetable times all routes of a plan together, so that crews meet and gaps are kept. If the plan is feasible, these
// times keep every rule. The plan must hold indices of nodes.
func (in *Instance) Timetable(plan Plan) Timetable {
	t := make(Timetable, len(plan))
	for r, route := range plan {
		if t[r] = in.ScheduleOf(r, route); len(route) > 0 {
			t[r].LeaveBy = t[r].Stops[0].Departure + t[r].Stops[1].Wait
		}
	}
	return t
}

// CheckTimes is [Instance.Check] for a plan whose times are given, and not sought. It reads each stop's Node, Arrival
// and Departure, and each break's Begin and End. Service begins at the departure less the service time.
func (in *Instance) CheckTimes(t Timetable) []Violation {
	plan := make(Plan, len(t))
	for r, s := range t {
		for _, stop := range s.Stops {
			if in.IsCustomer(stop.Node) {
				plan[r] = append(plan[r], stop.Node)
			}
		}
	}
	return in.Check(plan)
}

// RoutesAt returns the routes that call at a node. At a customer with a crew, they are the vehicles that meet there.
func (t Timetable) RoutesAt(node int) []int {
	var routes []int
	for r, s := range t {
		if slices.ContainsFunc(s.Stops, func(stop Stop) bool { return stop.Node == node }) {
			routes = append(routes, r)
		}
	}
	return routes
}
