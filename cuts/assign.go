// Routes that each fit some vehicle may still want the same one. They are matched to the types by augmenting paths.
// Where that fails, some routes P fit fewer vehicles than they are (Hall's theorem), and with v as in the path cuts,
//
//	Σ_{p ∈ P} v(p) ≤ |P| − 1.

package cuts

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

type matching struct {
	types   []*instance.VehicleType
	fits    [][]int // by route, its types
	routes  [][]int // by type
	tried   []bool  // by type
	reached []int   // the routes that the last search met
}

// assign returns the plan in which route r is that of vehicle r. It leaves out a route that finds no vehicle, and then
// returns a cut too.
func (s *Separator) assign(routes instance.Plan) (instance.Plan, []*Cut) {
	types := s.net.Types()
	m := matching{types: types, fits: make([][]int, len(routes)), routes: make([][]int, len(types)), tried: make([]bool, len(types))}
	var found []*Cut
	for r, route := range routes {
		for t, kind := range types {
			if kind.Fits(route) {
				m.fits[r] = append(m.fits[r], t)
			}
		}
		clear(m.tried)
		if m.reached = m.reached[:0]; !m.place(r) {
			found = append(found, s.hallCut(routes, m.reached))
		}
		s.charge(len(types) * (10*len(route) + len(m.reached)))
	}
	plan := make(instance.Plan, s.net.Vehicles())
	for t, list := range m.routes {
		for k, r := range list {
			plan[types[t].Vehicles()[k]] = routes[r]
		}
	}
	return plan, found
}

// place gives a route a type, and moves others if need be.
func (m *matching) place(r int) bool {
	m.reached = append(m.reached, r)
	for _, t := range m.fits[r] {
		if !m.tried[t] && len(m.routes[t]) < len(m.types[t].Vehicles()) {
			m.routes[t] = append(m.routes[t], r)
			return true
		}
	}
	for _, t := range m.fits[r] {
		if m.tried[t] {
			continue
		}
		m.tried[t] = true
		if k := slices.IndexFunc(m.routes[t], m.place); k >= 0 {
			m.routes[t][k] = r
			return true
		}
	}
	return false
}

func (s *Separator) hallCut(routes instance.Plan, members []int) *Cut {
	cut := &Cut{Family: Route, Limit: float64(len(members) - 1)}
	for _, r := range members {
		path := []int32{0}
		for _, i := range routes[r] {
			path = append(path, int32(i))
		}
		one := s.pathCut(Route, append(path, s.end), false)
		cut.Arcs, cut.Visits = append(cut.Arcs, one.Arcs...), append(cut.Visits, one.Visits...)
	}
	return cut
}
