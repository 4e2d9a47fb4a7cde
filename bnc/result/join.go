// The file of a day that has begun: the done part as it was stored, and the rest as it was found.

package result

import (
	"fmt"
	"slices"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

func (r *Replan) join(found *bnc.Result, settings bnc.Settings) *File {
	// New would time the plan from the start of the day, and seek its obstacles there.
	figures := *found
	figures.Plan, figures.Vehicles, figures.Unreachable = nil, nil, nil
	f := New(r.in, &figures, settings)

	plan, settled := byVehicle(found), map[int]bool{}
	for _, i := range slices.Concat(plan...) {
		settled[i] = true
	}
	details := map[int]string{}
	for k, detail := range r.day.Obstacles(found.Unreachable) {
		details[found.Unreachable[k]] = detail
	}
	left := f.Unvisited[:0]
	for _, u := range f.Unvisited {
		i := r.earlier.indices[u.ID.String()]
		if u.Detail = details[i]; u.Detail != "" {
			u.Reason = Unreachable
		}
		if _, done := r.done[i]; !done && !settled[i] {
			left = append(left, u)
		}
	}
	if f.Unvisited = left; found.Status.HasPlan() {
		f.Routes, f.Travel = r.joinRoutes(r.ahead(plan))
	}
	return f
}

// joinRoutes returns the driven routes of the whole day, and their travel.
func (r *Replan) joinRoutes(ahead instance.Plan) ([]Route, *float64) {
	routes, earned := []Route{}, map[string]bool{}
	for k, schedule := range r.day.Timetable(ahead) {
		route, old := newRoute(r.in, r.vehicles[k].Index, schedule), r.routes[k]
		switch {
		case r.vehicles[k].Homeward && len(ahead[k]) == 0:
			route = r.afterDone(old, r.wayHome(old, route), earned)
		case old != nil && old.out():
			route = r.afterDone(old, route, earned)
		}
		if len(route.Stops) > 0 {
			routes = append(routes, route)
		}
	}
	// A vehicle that the instance has lost has no end to be sent to.
	for _, old := range r.earlier.routes {
		if !old.gone || !old.out() {
			continue
		}
		route := Route{Vehicle: old.id, Colour: old.Colour, Metadata: old.Metadata}
		if old.next == old.last {
			route = r.wayHome(old, route)
		} else {
			route.Breaks = slices.DeleteFunc(slices.Clone(old.Breaks), func(b Break) bool { return b.Begin >= old.Stops[old.next-1].Departure })
		}
		routes = append(routes, r.afterDone(old, route, earned))
	}
	travel := 0.0
	for _, route := range routes {
		travel += route.Travel
	}
	return routes, finite(travel)
}

// wayHome gives a route the stored way from its last visit to its end, and all its stored breaks.
func (r *Replan) wayHome(old *oldRoute, route Route) Route {
	if route.Breaks, route.Stops = old.Breaks, old.Stops[old.last:]; len(route.Stops) > 0 {
		route.Travel = r.earlier.leg(old, old.last)
	}
	return route
}

// afterDone puts the start and the done visits before a route. The profit of a crew's visit goes to its first route.
func (r *Replan) afterDone(old *oldRoute, route Route, earned map[string]bool) Route {
	route.Stops, route.LeaveBy = slices.Concat(old.Stops[:old.next], route.Stops), old.LeaveBy
	route.Duration = route.Stops[len(route.Stops)-1].Departure - route.Stops[0].Arrival
	for k := old.first; k < old.next; k++ {
		stop := &route.Stops[k]
		if i, known := r.earlier.node(*stop); known && r.in.IsCustomer(i) {
			stop.Profit = r.in.Nodes[i].Profit
		} else if known {
			stop.Profit = 0 // It counts as that of a start or an end.
		}
		if stop.Done = true; !earned[stop.ID.String()] {
			route.Profit, earned[stop.ID.String()] = route.Profit+stop.Profit, true
		}
		if k > 0 {
			route.Travel += r.earlier.leg(old, k)
		}
	}
	return route
}

// replanned reports whether the file is of a day that had begun, or that had vehicles off.
func (f *File) replanned() bool { return f.Now != nil || len(f.Off) > 0 }

// review judges a replanned file. It returns the routes and the figures that the plan has under the instance, and a
// sentence for each rule that it breaks. Done visits are judged only on whether they can be done by the file's now.
func (f *File) review(in *instance.Instance) (actual *File, faults []string) {
	faultf := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	r := f.newReplan(in, ReplanOptions{Now: f.Now, Off: f.Off})
	e := r.earlier
	if f.Now != nil {
		if err := e.checkTimes(); err != nil {
			return f, []string{err.Error()}
		}
		for _, old := range e.routes {
			old.off = has(f.Off, old.id)
		}
		e.findDone(*f.Now)
	}
	for _, old := range e.routes {
		for k := old.first; k < old.last; k++ {
			if stop := old.Stops[k]; stop.Done && k >= old.next {
				faultf("%s has %s as done, which by its times it is not", e.name(old), stop.ID.Quote())
			} else if stop.Done && k > old.first && !old.Stops[k-1].Done {
				faultf("%s has %s as done, but not the visit before it", e.name(old), stop.ID.Quote())
			}
		}
	}
	e.takeMarks()
	if _, err := r.derive(); err != nil {
		return f, append(faults, err.Error())
	}
	for _, old := range e.routes {
		if old.gone && old.next < old.last {
			faultf("%s has visits to make, but is not in the fleet", e.name(old))
		}
	}
	ahead := make(instance.Plan, len(r.vehicles))
	for k, old := range r.routes {
		if old == nil {
			continue
		}
		for _, stop := range old.Stops[old.next:old.last] {
			if i, known := e.node(stop); known {
				ahead[k] = append(ahead[k], i)
			} else {
				faultf("%s visits %s, which is not in the instance", e.name(old), stop.ID.Quote())
			}
		}
		shift := in.Shift(old.position)
		if first := old.Stops[0].ID; !old.out() && first.String() != in.ID(shift.Start).String() {
			faultf("%s begins at %s, not at the start %s", e.name(old), first.Quote(), in.ID(shift.Start).Quote())
		}
		last := old.Stops[len(old.Stops)-1].ID
		if !r.vehicles[k].Homeward && shift.End != instance.OpenEnd && last.String() != in.ID(shift.End).String() {
			faultf("%s ends at %s, not at the end %s", e.name(old), last.Quote(), in.ID(shift.End).Quote())
		}
	}
	actual = &File{Profit: new(r.day.Profit(ahead))}
	if faults = append(faults, r.day.Check(ahead)...); len(faults) == 0 {
		actual.Routes, actual.Travel = r.joinRoutes(ahead)
	}
	return actual, faults
}
