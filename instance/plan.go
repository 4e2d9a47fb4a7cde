package instance

// Plan holds, for each driven route, its customers in order, without the start and the end. They are indices into
// [Instance.Nodes], or nodes of a [Network] where one is meant. An empty route is a vehicle that stays home.
type Plan [][]int

// Stop is one call of a route. Times count from the moment that service at the start begins.
type Stop struct {
	// Node is an index into Instance.Nodes.
	Node               int
	Arrival, Departure float64
}

// Schedule is the timetable of one route.
type Schedule struct {
	// Stops are the start, the customers and, unless it is open, the end.
	Stops []Stop
	// Duration is the departure time of the last stop.
	Duration float64
	// Profit is that of the route's customers.
	Profit float64
}

// Schedule times a route, which must hold indices of nodes. An empty route has no stops and takes no time.
func (in *Instance) Schedule(route []int) Schedule {
	if len(route) == 0 {
		return Schedule{}
	}
	s := Schedule{Stops: make([]Stop, 0, len(route)+2)}
	s.Duration = in.drive(route, func(stop Stop) { s.Stops = append(s.Stops, stop) })
	for _, i := range route {
		s.Profit += in.Nodes[i].Profit
	}
	return s
}

// drive passes each stop of a route to visit, and returns the duration. The order of its additions is part of the
// problem's definition, since it decides whether a route at the very limit is accepted.
func (in *Instance) drive(route []int, visit func(Stop)) float64 {
	last := Stop{Node: in.Start, Departure: in.service(in.Start)}
	visit(last)
	call := func(next int) {
		arrival := last.Departure + in.Travel(last.Node, next)
		last = Stop{Node: next, Arrival: arrival, Departure: arrival + in.service(next)}
		visit(last)
	}
	for _, i := range route {
		call(i)
	}
	if in.End != OpenEnd {
		call(in.End)
	}
	return last.Departure
}

// inTime is the one test of a route's duration.
func (in *Instance) inTime(duration float64) bool {
	return duration <= in.MaxDuration+Tolerance
}

// Profit returns the profit of a plan: that of the start and the end, and of each customer visited, once. It does
// not depend on the order of the visits.
func (in *Instance) Profit(plan Plan) float64 {
	visited := make([]bool, len(in.Nodes))
	for _, route := range plan {
		for _, i := range route {
			if in.IsCustomer(i) {
				visited[i] = true
			}
		}
	}
	profit := 0.0
	for i := range in.Nodes {
		if visited[i] || !in.IsCustomer(i) {
			profit += in.Nodes[i].Profit
		}
	}
	return profit
}
