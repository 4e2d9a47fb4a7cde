package picture

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const noRoute = -1

// A scene is what the map, the legend and the timeline all draw from.
type scene struct {
	in      *instance.Instance
	routes  []instance.Schedule
	routeOf []int // for each customer, an index into routes, or noRoute
	// conflicting marks the customers that may not ride with some other, and pairs lists the stated conflicts once each.
	conflicting []bool
	pairs       [][2]int
}

func newScene(in *instance.Instance, plan instance.Plan) *scene {
	s := &scene{in: in, routeOf: slices.Repeat([]int{noRoute}, len(in.Nodes)), conflicting: make([]bool, len(in.Nodes))}
	for r, route := range plan {
		s.routes = append(s.routes, in.Schedule(route))
		for _, i := range route {
			s.routeOf[i] = r
		}
	}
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
	return s
}

// customers lists those that pass a test.
func (s *scene) customers(test func(i int) bool) []int {
	var chosen []int
	for i := range s.in.Nodes {
		if s.in.IsCustomer(i) && test(i) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

func (s *scene) mandatory(i int) bool { return s.in.Nodes[i].Mandatory }

func (s *scene) visited(i int) bool { return s.routeOf[i] != noRoute }

func (s *scene) separateEnd() bool { return s.in.End != instance.OpenEnd && s.in.End != s.in.Start }

// position returns where node i is in the units of the axes. Longitudes are taken the short way round from the
// start, so a day on the 180th meridian stays in one piece.
func (s *scene) position(i int) (x, y float64) {
	node := s.in.Nodes[i]
	if s.in.Coordinates != instance.Geographic {
		return node.X, node.Y
	}
	origin := s.in.Nodes[s.in.Start].Lon
	return origin + math.Remainder(node.Lon-origin, 360), node.Lat
}

// A frame is the part of the plane that holds every node.
type frame struct {
	x, y          float64 // the centre
	width, height float64 // both in units of y, and positive
	squeeze       float64 // the length of a unit of x in units of y
}

func (s *scene) frame() frame {
	left, bottom := s.position(s.in.Start)
	right, top := left, bottom
	for i := range s.in.Nodes {
		x, y := s.position(i)
		left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
	}
	f := frame{x: (left + right) / 2, y: (bottom + top) / 2, squeeze: 1}
	if s.in.Coordinates == instance.Geographic {
		f.squeeze = max(math.Cos(f.y*math.Pi/180), 0.05)
	}
	// Axes need a range that rounding does not swallow, even if all nodes lie on one line or one point.
	least := 1e-6 * max(math.Abs(f.x), math.Abs(f.y), 1)
	f.width, f.height = max((right-left)*f.squeeze, least), max(top-bottom, least)
	return f
}
