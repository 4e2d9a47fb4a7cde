// The file of a day that has begun: the done part as it was stored, and the rest as it was found.

package result

import (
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
	route.Breaks, route.Stops = old.Breaks, old.Stops[old.last:]
	if old.Travel > 0 {
		route.Travel = old.Travel - r.earlier.driven(old)
	} else if len(route.Stops) > 0 {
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
	}
	route.Travel += r.earlier.driven(old)
	return route
}
