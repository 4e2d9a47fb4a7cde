package picture

import (
	"slices"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
)

// A scene is what the map, the legend and the timeline all draw from.
type scene struct {
	*agenda.Day
	// routeOf is the first route that visits a customer, or the only one of several that drives from or to a home.
	routeOf []*agenda.Route
	// tangled asks for a small map of each route, in place of one map of all.
	tangled bool
	windows bool // whether some visited customer has one
	// conflicting marks the customers that may not ride with some other, and pairs lists the stated conflicts once each.
	conflicting []bool
	pairs       [][2]int
}

func newScene(d *agenda.Day) *scene {
	n := len(d.In.Nodes)
	s := &scene{Day: d, routeOf: make([]*agenda.Route, n), tangled: d.Tangled(), conflicting: make([]bool, n)}
	called := make([]bool, n)
	for _, r := range d.Routes {
		for _, i := range r.Path() {
			switch home := d.Roles[i] != 0; {
			case !called[i] && (!home || len(d.In.Fleet) > 1):
				s.routeOf[i], called[i] = r, true
			case home && s.routeOf[i] != r:
				s.routeOf[i] = nil
			}
		}
	}
	s.windows = s.anyVisit(func(v *agenda.Visit) bool { return agenda.Windows(v.Node) != nil })
	s.findConflicts()
	return s
}

// anyVisit reports whether some visit to a customer passes a test.
func (s *scene) anyVisit(test func(*agenda.Visit) bool) bool {
	return slices.ContainsFunc(s.Routes, func(r *agenda.Route) bool { return slices.ContainsFunc(r.Customers(), test) })
}

func nameOf(r *agenda.Route) string { return shorten(r.Driver.Name, 16) }

func (s *scene) findConflicts() {
	in := s.In
	for _, pair := range in.Conflicts {
		s.conflicting[pair[0]], s.conflicting[pair[1]] = true, true
		if pair = [2]int{min(pair[0], pair[1]), max(pair[0], pair[1])}; len(s.pairs) <= mostConflictLines && !slices.Contains(s.pairs, pair) {
			s.pairs = append(s.pairs, pair)
		}
	}
	if len(s.pairs) > mostConflictLines {
		s.pairs = nil
	}
	groups := make(map[string]bool)
	for _, i := range s.customers(func(i int) bool { return in.Nodes[i].Group != "" }) {
		groups[in.Nodes[i].Group] = true
	}
	for _, i := range s.customers(func(i int) bool { return in.Nodes[i].Group != "" && len(groups) > 1 }) {
		s.conflicting[i] = true
	}
}

// customers lists those that pass a test.
func (s *scene) customers(test func(i int) bool) []int {
	var chosen []int
	for i := range s.In.Nodes {
		if s.Roles[i] == 0 && test(i) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

func (s *scene) mandatory(i int) bool { return s.In.Nodes[i].Mandatory }

func (s *scene) visited(i int) bool { return s.routeOf[i] != nil }
