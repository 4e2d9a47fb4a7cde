// A whole-numbered point is checked against the problem itself, because no row of a model can be trusted with that:
// flow rows admit a cycle of zero time, and a linear program's tolerance admits a route that is slightly too long.

package cuts

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Check reads a point whose arcs and visits are all whole. If it is a feasible plan, mandatory customers aside, Check returns
// it and no cut. Otherwise it returns at least one cut that the point violates by 1 or more, and the routes that are
// feasible. It tests every rule. Where vehicles are unlike, route r of the plan is that of vehicle r, and may be empty.
func (s *Separator) Check(p Point) (instance.Plan, []*Cut) {
	s.begin(p)
	defer s.report()
	plan := instance.Plan{}
	var found []*Cut
	done := make([]bool, s.size)
	links := s.around
	if s.symmetry == Directed {
		links = s.out
	}
	for _, depot := range []int32{0, s.end} {
		for _, l := range links[depot] {
			if done[l.node] || l.value < 0.5 {
				continue
			}
			path, stop := s.follow(links, l.node, depot, done)
			if route, cuts := s.checkPath(depot, path, stop); len(cuts) > 0 {
				found = append(found, cuts...)
			} else {
				plan = append(plan, route)
			}
		}
	}
	for _, i := range s.visited {
		if !done[i] && s.visits[i] > 0.5 {
			cycle, _ := s.follow(links, i, i, done)
			found = append(found, s.entryCut(Subtour, slices.Sorted(slices.Values(cycle)), []int32{i}, 0))
		}
	}
	if len(s.net.Types()) > 1 {
		var unmatched []*Cut
		plan, unmatched = s.assign(plan)
		found = append(found, unmatched...)
	}
	return s.checkLinks(plan, found)
}

// follow lists the customers from first on, and returns the depot that they lead to, or -1 in a cycle.
func (s *Separator) follow(links [][]link, first, previous int32, done []bool) (path []int32, stop int32) {
	at := first
	for at >= 0 && s.isCustomer(at) {
		path, done[at] = append(path, at), true
		next := int32(-1)
		for _, l := range links[at] {
			unused := math.Round(l.value)
			if l.node == previous && s.symmetry != Directed {
				unused--
			}
			if unused > 0 && !done[l.node] {
				next = l.node
			}
		}
		previous, at = at, next
	}
	return path, at
}

func (s *Separator) checkPath(depot int32, path []int32, stop int32) ([]int, []*Cut) {
	if s.symmetry == Undirected && depot == stop {
		return nil, []*Cut{s.returnCut(slices.Sorted(slices.Values(append(path, depot))))}
	}
	// Each conflict is cut on the shortest piece of the path that holds it.
	var found []*Cut
	for from, b := 0, 1; b < len(path); b++ {
		for a := b - 1; a >= from && len(s.net.Conflicts(int(path[b]))) > 0; a-- {
			if s.net.Conflict(int(path[a]), int(path[b])) {
				found, from = append(found, s.logicalCut(path[a:b+1])), a+1
			}
		}
		s.charge(10 + 2*(b-from))
	}
	if len(found) > 0 {
		return nil, found
	}
	route := make([]int, len(path))
	for k, i := range path {
		route[k] = int(i)
	}
	if s.net.Fits(route) {
		return route, nil
	}
	if s.symmetry != Reversible {
		return nil, []*Cut{s.pathCut(Route, slices.Concat([]int32{0}, path, []int32{s.end}), false)}
	}
	if slices.Reverse(route); s.net.Fits(route) {
		return route, nil
	}
	return nil, []*Cut{s.roundTripCut(path)}
}

// roundTripCut forbids a reversible route. Its two depot edges can add up to 4 in other plans, so the path between
// them weighs three times as much.
func (s *Separator) roundTripCut(path []int32) *Cut {
	if len(path) == 1 {
		return &Cut{Family: Route, Arcs: []Arc{{0, path[0], 1}}, Visits: []Visit{{path[0], -1}}}
	}
	cut := &Cut{Family: Route, Arcs: []Arc{{0, path[0], 1}, {0, path[len(path)-1], 1}}, Limit: float64(3*len(path) - 2)}
	for k := 1; k < len(path); k++ {
		cut.Arcs = append(cut.Arcs, s.term(path[k-1], path[k], false, 3))
	}
	return cut
}
