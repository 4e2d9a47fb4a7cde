package instance

// Plan holds, for each route, its customers in order, without the start and the end. They are indices into
// [Instance.Nodes], or nodes of a [Network] where one is meant. An empty route is a vehicle that stays home. Where the
// instance has a Fleet, route r belongs to vehicle r. A customer with a crew is on the route of each of its vehicles.
type Plan [][]int

// Stop is one call of a route. Its times are on the clock of the windows. After a leg with a break, the arrival is when
// the vehicle is there and the break is over.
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
// It knows no other route, and so waits for no crew and no gap: [Instance.Timetable] does.
func (in *Instance) ScheduleOf(vehicle int, route []int) Schedule {
	if len(route) == 0 {
		return Schedule{}
	}
	d := in.driver(vehicle)
	s := d.timeAlone(route)
	d.addUp(&s, route, in.kindNames())
	return s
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
