package route

// A Judge answers in the user's own numbers, with the arithmetic of the check of a plan. Routes are customers of the
// network, and vehicles are numbered as in [Type.Vehicles].
type Judge interface {
	// HoldsConflict reports whether two customers of a route are in conflict.
	HoldsConflict(customers []int) bool
	// KeepsLimits reports whether a route, taken alone, keeps its windows, breaks, shift and capacities.
	KeepsLimits(vehicle int, customers []int) bool
	// Accepts reports whether a whole plan, in which route r belongs to vehicle r, is feasible.
	Accepts(plan [][]int) bool
	// NewTimetable returns a timetable with no routes.
	NewTimetable() Timetable
}

// A Verdict says whether some routes can be timed.
type Verdict int

// The verdicts. Yes and No are certain.
const (
	No Verdict = iota
	Yes
	Undecided // the work ran out
)

// A Timetable times routes together. It raises times until nothing moves, and searches over the legs on which breaks
// lie. It keeps its routes and its memory between calls, and is not safe for concurrent use.
//
// A plan is feasible if every route [Type.Fits], its crews are whole ([Model.BrokenCrew]), it holds every mandatory
// customer, and its timetable says Yes. A No also holds for every plan that has these routes and more.
type Timetable interface {
	// Set makes route r visit the given customers with a vehicle of the given type. Routes have any small numbers, and
	// one with no customers is no route. No node may be on two routes when Solve is called.
	Set(r int, vehicle *Type, customers []int)
	// Solve seeks times that keep all windows, breaks, shifts and links, SameVehicle included. Those members of a crew
	// that are on a route must meet. It returns the work done, in units of about a nanosecond, and is Undecided once
	// that passes a limit above 0.
	Solve(limit int64) (verdict Verdict, work int64)
	// Time returns, after a Yes, the time on the common clock of stop k of route r. Stop 0 is the first customer, and
	// the stop after the last customer is the end.
	Time(r, k int) float64
}

// NewTimetable returns a timetable with no routes.
func (m *Model) NewTimetable() Timetable { return m.Judge.NewTimetable() }

// BrokenCrew returns a crew of which some nodes are visited and others are not, or nil if there is none.
func (m *Model) BrokenCrew(visited func(node int) bool) []int {
	for _, crew := range m.Crews {
		for _, i := range crew[1:] {
			if visited(i) != visited(crew[0]) {
				return crew
			}
		}
	}
	return nil
}
