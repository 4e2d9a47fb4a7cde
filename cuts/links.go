// Crews and gaps at a whole-numbered point. A crew that is not whole breaks y_i ≤ y_j for two of its nodes. Routes P that
// cannot be timed together, whichever vehicles drive them, break
//
//	Σ_{p ∈ P} v(p) ≤ |P| − 1.

package cuts

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// checkLinks follows the checks of each route, which have found some cuts. It may give routes other vehicles. If there is
// any cut, it keeps only the routes that depend on no other.
func (s *Separator) checkLinks(plan instance.Plan, found []*Cut) (instance.Plan, []*Cut) {
	m := route.Of(s.net)
	if m.Links == nil {
		return plan, found
	}
	visited := func(i int) bool { return s.visits[i] > 0.5 }
	if crew := m.BrokenCrew(visited); crew != nil {
		in, out := slices.IndexFunc(crew, visited), slices.IndexFunc(crew, func(i int) bool { return !visited(i) })
		found = append(found, &Cut{Family: Route, Visits: []Visit{{int32(crew[in]), 1}, {int32(crew[out]), -1}}})
	}
	if len(found) == 0 {
		var driven []int
		for r := range plan {
			if len(plan[r]) > 0 {
				driven = append(driven, r)
			}
		}
		timed := make(instance.Plan, max(len(plan), s.net.Vehicles()))
		if s.timeTogether(m.NewTimetable(), plan, driven, timed) {
			return timed, nil
		}
		found = append(found, s.hallCut(plan, driven))
	}
	for r := range plan {
		if slices.ContainsFunc(plan[r], func(i int) bool { return m.LinksAt[i] != nil }) {
			plan[r] = nil
		}
	}
	return plan, found
}

// timeTogether gives each of some routes of a plan a vehicle that is free in timed, so that all can be timed together. It
// tries every type for each, its own first.
func (s *Separator) timeTogether(table route.Timetable, plan instance.Plan, routes []int, timed instance.Plan) bool {
	if len(routes) == 0 {
		return true
	}
	r, types := routes[0], route.Of(s.net).Types
	for k := range types {
		t := types[(s.net.TypeOf(r)+k)%len(types)]
		free := slices.IndexFunc(t.Vehicles, func(v int) bool { return timed[v] == nil })
		if free < 0 || !t.Fits(plan[r]) {
			continue
		}
		v := t.Vehicles[free]
		timed[v] = plan[r]
		table.Set(v, t, plan[r])
		verdict, work := table.Solve(0)
		s.work += work
		if verdict == route.Yes && s.timeTogether(table, plan, routes[1:], timed) {
			return true
		}
		timed[v] = nil
		table.Set(v, t, nil)
	}
	return false
}
