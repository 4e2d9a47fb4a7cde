package picture

import (
	"fmt"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const noRoute = -1

// A role is what a node is to the vehicles.
type role uint8

const (
	noHome  role = 0
	isStart role = 1
	isEnd   role = 2
)

// A route is a driven route with its vehicle.
type route struct {
	instance.Schedule
	vehicle int
	name    string
	shift   instance.Shift
}

// over returns when the route is over.
func (r route) over() float64 { return r.Stops[len(r.Stops)-1].Departure }

// A scene is what the map, the legend and the timeline all draw from.
type scene struct {
	in     *instance.Instance
	routes []route
	// routeOf is the vehicle that visits a customer, or the only one of several that drives from or to a home. Else it is noRoute.
	routeOf []int
	home    []role
	windows bool // whether some visited customer has one
	// conflicting marks the customers that may not ride with some other, and pairs lists the stated conflicts once each.
	conflicting []bool
	pairs       [][2]int
}

func newScene(in *instance.Instance, plan instance.Plan) *scene {
	n := len(in.Nodes)
	s := &scene{in: in, routeOf: slices.Repeat([]int{noRoute}, n), home: make([]role, n), conflicting: make([]bool, n)}
	for vehicle := range max(1, len(in.Fleet)) {
		shift := in.Shift(vehicle)
		if s.home[shift.Start] |= isStart; shift.End != instance.OpenEnd {
			s.home[shift.End] |= isEnd
		}
	}
	s.addRoutes(plan)
	s.findConflicts()
	return s
}

func (s *scene) addRoutes(plan instance.Plan) {
	in := s.in
	called := make([]bool, len(in.Nodes))
	for vehicle, customers := range plan {
		if len(customers) == 0 {
			continue
		}
		r := route{in.ScheduleOf(vehicle, customers), vehicle, fmt.Sprint("Route ", vehicle+1), in.Shift(vehicle)}
		if vehicle < len(in.Fleet) && in.Fleet[vehicle].ID.String() != "" {
			r.name = shorten(in.VehicleID(vehicle).String(), 16)
		}
		s.routes = append(s.routes, r)
		for _, stop := range r.Stops {
			switch i := stop.Node; {
			case s.home[i] == noHome:
				s.routeOf[i], s.windows = vehicle, s.windows || hasWindow(in.Nodes[i])
			case len(in.Fleet) > 1 && !called[i]:
				s.routeOf[i], called[i] = vehicle, true
			case s.routeOf[i] != vehicle:
				s.routeOf[i] = noRoute
			}
		}
	}
}

func hasWindow(node instance.Node) bool { return node.Earliest > 0 || node.Latest != nil }

func (s *scene) findConflicts() {
	in := s.in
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
	for i := range s.in.Nodes {
		if s.home[i] == noHome && test(i) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

func (s *scene) mandatory(i int) bool { return s.in.Nodes[i].Mandatory }

func (s *scene) visited(i int) bool { return s.routeOf[i] != noRoute }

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
