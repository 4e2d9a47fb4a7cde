package render

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

// A day is a result joined to its instance: what every format draws from.
type day struct {
	in     *instance.Instance
	routes []route
	idle   []instance.ID // of a fleet
	left   []visit

	// What the instance has, and so which columns are worth showing.
	windows, demands bool
	notes            []column
}

// A route is a driven route with its vehicle.
type route struct {
	result.Route
	number int // of the vehicle, from 1
	shift  instance.Shift
	load   float64
	visits []visit
}

// A visit is what became of a node on one route, or that it is on none.
type visit struct {
	result.Stop
	node   int
	status string  // start, visited, end, or why it is left out
	detail string  // why it is unreachable
	route  *route  // nil for none
	stop   int     // the start is stop 0
	travel float64 // from the stop before
}

func (v visit) customer() bool { return v.status != "start" && v.status != "end" }

func newDay(in *instance.Instance, f *result.File) *day {
	d := &day{
		in: in, routes: make([]route, 0, len(f.Routes)),
		windows: slices.ContainsFunc(in.Nodes, hasWindow),
		demands: slices.ContainsFunc(in.Nodes, func(node instance.Node) bool { return node.Demand > 0 }),
	}
	d.notes = d.noteColumns()
	plan, _ := f.Plan(in)
	indices := in.Indices()
	for vehicle, customers := range plan {
		if len(customers) == 0 {
			if len(in.Fleet) > 0 {
				d.idle = append(d.idle, in.VehicleID(vehicle))
			}
			continue
		}
		d.routes = append(d.routes, route{Route: f.Routes[len(d.routes)], number: vehicle + 1, shift: in.Shift(vehicle)})
		r := &d.routes[len(d.routes)-1]
		for s, stop := range r.Stops {
			v := visit{Stop: stop, node: indices[stop.ID.String()], status: "start", route: r, stop: s}
			if s > 0 {
				v.status, v.travel = "end", in.Travel(r.visits[s-1].node, v.node)
			}
			if s > 0 && s <= len(customers) {
				v.status, r.load = "visited", r.load+in.Nodes[v.node].Demand
			}
			r.visits = append(r.visits, v)
		}
	}
	for _, left := range f.Unvisited {
		d.left = append(d.left, visit{Stop: result.Stop{ID: left.ID}, node: indices[left.ID.String()], status: string(left.Reason), detail: left.Detail})
	}
	return d
}

func hasWindow(node instance.Node) bool { return node.Earliest > 0 || node.Latest != nil }

// over returns when the route is over.
func (r *route) over() float64 { return r.Stops[len(r.Stops)-1].Departure }

// visits lists the stops of each route in order, and then the customers left out.
func (d *day) visits() []visit {
	var all []visit
	for _, r := range d.routes {
		all = append(all, r.visits...)
	}
	return append(all, d.left...)
}
