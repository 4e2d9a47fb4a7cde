package result

import (
	"fmt"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// earlier is a stored plan, matched to today's instance as far as ids allow.
type earlier struct {
	in      *instance.Instance
	file    *File
	indices map[string]int
	routes  []*oldRoute
	size    int // of a plan that has each route at its position
}

// An oldRoute is a route of the stored plan.
type oldRoute struct {
	*Route
	id       instance.ID // of its vehicle
	number   int         // its index in the file
	position int         // its index in a plan
	doubt    string      // why it cannot have the vehicle that it names
	// Stops[first:last] are its visits, and Stops[first:next] those that are done.
	first, next, last int
	// off says that its vehicle is to do no more, and gone that the instance has no such vehicle.
	off, gone bool
}

func (r *oldRoute) out() bool { return r.next > r.first }

// match reads the file's routes. If they are to be handed on, one whose vehicle has left the fleet goes to one that
// is idle.
func (f *File) match(in *instance.Instance, handOn bool) *earlier {
	firstFree := len(in.Fleet)
	if handOn {
		firstFree = 0
	}
	a := f.assign(in, firstFree)
	e := &earlier{in: in, file: f, indices: in.Indices(), size: a.size}
	for k := range f.Routes {
		r := &oldRoute{Route: &f.Routes[k], number: k, id: in.VehicleID(a.position[k]), position: a.position[k], doubt: a.doubt[k]}
		if r.doubt != "" && r.Vehicle.String() != "" {
			r.id = r.Vehicle
		}
		r.last = len(r.Stops)
		if r.last == 0 {
			continue
		}
		// The start and the end are today's, whatever they were. Only a route with times is sure to list them.
		start, end := r.Stops[0], r.Stops[r.last-1]
		roundTrip := r.last > 1 && start.ID.String() == end.ID.String()
		if !start.Done && (roundTrip || e.isTerminal(start) || r.timed() && r.last > 1) {
			r.first = 1
		}
		if r.last > r.first && !end.Done && (roundTrip || e.isTerminal(end) || r.timed() && e.wasEnd(r, end)) {
			r.last--
		}
		r.next = r.first
		e.routes = append(e.routes, r)
	}
	return e
}

func (r *oldRoute) timed() bool {
	return slices.ContainsFunc(r.Stops, func(s Stop) bool { return s.Departure > 0 })
}

func (e *earlier) node(s Stop) (i int, known bool) {
	i, known = e.indices[s.ID.String()]
	return i, known
}

func (e *earlier) isTerminal(s Stop) bool {
	i, known := e.node(s)
	return known && !e.in.IsCustomer(i)
}

// wasEnd guesses whether a route's last stop, which is no end today, was one. No route ends on a worthless visit.
func (e *earlier) wasEnd(r *oldRoute, last Stop) bool {
	if i, known := e.node(last); known {
		return last.Profit == 0 && e.in.Nodes[i].Profit == 0 && !e.in.Nodes[i].Mandatory && r.doubt != ""
	}
	return last.Profit == 0 && e.in.Shift(r.position).End != instance.OpenEnd
}

// plan returns the visits that are not done and can be carried over, each route at its position. It has a sentence for
// each route that has lost its vehicle, and for each stop that it leaves out.
func (e *earlier) plan() (plan instance.Plan, notes []string) {
	plan = make(instance.Plan, e.size)
	visits := map[int]int{}
	for _, r := range e.routes {
		if r.doubt != "" {
			notes = append(notes, "in the initial plan, "+r.doubt)
		}
		for _, stop := range r.Stops[r.next:r.last] {
			var why string
			switch i, known := e.node(stop); {
			case !known:
				why = "it is no longer in the instance"
			case !e.in.IsCustomer(i):
				why = "it is now the start or the end"
			case visits[i] >= max(e.in.Nodes[i].Crew, 1) || slices.Contains(plan[r.position], i):
				why = "it is listed twice"
			default:
				plan[r.position] = append(plan[r.position], i)
				visits[i]++
				continue
			}
			notes = append(notes, fmt.Sprintf("dropped %s from %s of the initial plan: %s", stop.ID.Quote(), e.name(r), why))
		}
	}
	return plan, notes
}

// name is what messages call a route.
func (e *earlier) name(r *oldRoute) string {
	if len(e.in.Fleet) > 0 {
		return "vehicle " + r.id.Quote()
	}
	return routeName(e.in, r.position)
}
