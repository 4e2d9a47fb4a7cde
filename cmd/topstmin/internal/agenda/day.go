package agenda

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

// A Day is a result joined to its instance.
type Day struct {
	In   *instance.Instance
	File *result.File
	// Verdict says in one line what the plan is.
	Verdict string

	Routes []*Route
	// Idle are the vehicles of a fleet that stay home.
	Idle []Vehicle
	// Left are the customers on no route.
	Left []*Visit
	// Calls holds the visits to each customer: one for each vehicle of its crew, or the one that is in Left.
	Calls [][]*Visit
	// Roles holds what each node is to the vehicles.
	Roles []Role
	// Kinds are the kinds of load, in order. Demands that are plain numbers are of the one kind "".
	Kinds []string
	// Changes holds, for each vehicle that a re-plan concerns, what it changes.
	Changes []VehicleChanges

	vehicles map[string]int // the index in the fleet, by id
}

// A Role is what a node is to the vehicles. A customer has none.
type Role uint8

// The roles, which a node may combine.
const (
	IsStart Role = 1 << iota
	IsEnd
)

// A Vehicle is one of the fleet, or one of several that are alike.
type Vehicle struct {
	ID instance.ID
	// Name is its id in a fleet, and else such as "Route 2".
	Name string
	// Number is its position in the fleet, from 1.
	Number int
	Colour Colour
}

// A Route is a driven route.
type Route struct {
	result.Route
	Driver Vehicle
	Shift  instance.Shift
	Visits []*Visit
	// Leave is the latest departure from the start that makes no service begin later.
	Leave float64
	// Loads holds the sum of its demands for each of the day's Kinds.
	Loads []float64
	// Changes are those of its vehicle.
	Changes []Change
}

// A Status is what became of a node on a route, or why it is on none.
type Status string

// The statuses of a node that is on a route. Any other is a [result.Reason].
const (
	Start   Status = "start"
	Visited Status = "visited"
	End     Status = "end"
)

// Gone is the Index of a visit that was done, and whose customer has since left the instance.
const Gone = -1

// A Visit is a stop of one route, or a customer that is on none.
type Visit struct {
	result.Stop
	Index  int // of the node, or Gone
	Node   *instance.Node
	Status Status
	Detail string // why it is unreachable
	// Change is what a re-plan did to it, in a few words.
	Change string

	Route  *Route  // nil for none
	Number int     // on the route, whose start is 0
	Travel float64 // from the stop before
	// Breaks are those taken since the stop before.
	Breaks []result.Break
	// With are the other vehicles of its crew.
	With []Vehicle
}

// Customer reports whether the visit is neither a start nor an end.
func (v *Visit) Customer() bool { return v.Status != Start && v.Status != End }

// Begin returns when service begins.
func (v *Visit) Begin() float64 { return min(v.Arrival+v.Wait, v.Departure) }

// Over returns when the route is over.
func (r *Route) Over() float64 { return r.Stops[len(r.Stops)-1].Departure }

// Customers returns the visits without the start and the end.
func (r *Route) Customers() []*Visit {
	if last := len(r.Visits) - 1; r.Visits[last].Status == End {
		return r.Visits[1:last]
	}
	return r.Visits[1:]
}

// New joins a result to its instance. Each route of the result must state its start and its times.
func New(in *instance.Instance, f *result.File) *Day {
	d := &Day{
		In: in, File: f, Verdict: verdict(f), Kinds: kinds(in), Roles: roles(in),
		Calls: make([][]*Visit, len(in.Nodes)), vehicles: make(map[string]int, len(in.Fleet)),
	}
	for v := range in.Fleet {
		d.vehicles[in.VehicleID(v).String()] = v
	}
	indices, driven := in.Indices(), map[int]bool{}
	for position, route := range f.Routes {
		r := d.newRoute(route, position, indices)
		d.Routes, driven[r.Driver.Number] = append(d.Routes, r), true
	}
	for v := range in.Fleet {
		if !driven[v+1] {
			d.Idle = append(d.Idle, d.vehicle(in.VehicleID(v), v))
		}
	}
	for _, left := range f.Unvisited {
		if i, known := indices[left.ID.String()]; known {
			v := &Visit{Stop: result.Stop{ID: left.ID}, Index: i, Node: &in.Nodes[i], Status: Status(left.Reason), Detail: left.Detail}
			d.Left, d.Calls[i] = append(d.Left, v), append(d.Calls[i], v)
		}
	}
	d.joinCrews()
	d.sortChanges()
	return d
}

func roles(in *instance.Instance) []Role {
	roles := make([]Role, len(in.Nodes))
	for vehicle := 0; vehicle < max(1, len(in.Fleet)) && len(roles) > 0; vehicle++ {
		shift := in.Shift(vehicle)
		roles[shift.Start] |= IsStart
		if shift.End != instance.OpenEnd {
			roles[shift.End] |= IsEnd
		}
	}
	return roles
}

// vehicle returns the one with an id. If the id does not tell its position, that is the given one.
func (d *Day) vehicle(id instance.ID, position int) Vehicle {
	if id.String() == "" {
		id = d.In.VehicleID(position)
	}
	if v, known := d.vehicles[id.String()]; known {
		position = v
	} else if len(d.In.Fleet) > 0 {
		position += len(d.In.Fleet) // It has left the fleet.
	} else if number, err := strconv.Atoi(id.String()); err == nil && number > 0 {
		position = number - 1
	}
	v := Vehicle{ID: id, Name: id.String(), Number: position + 1, Colour: Colour(position)}
	if position >= len(d.In.Fleet) && len(d.In.Fleet) == 0 || position < len(d.In.Fleet) && d.In.Fleet[position].ID.String() == "" {
		v.Name = fmt.Sprint("Route ", v.Number)
	}
	return v
}

func (d *Day) newRoute(route result.Route, position int, indices map[string]int) *Route {
	r := &Route{Route: route, Driver: d.vehicle(route.Vehicle, position), Leave: route.Stops[0].Departure, Loads: make([]float64, len(d.Kinds))}
	r.Shift = d.In.Shift(r.Driver.Number - 1)
	if route.LeaveBy != nil {
		r.Leave = max(r.Leave, *route.LeaveBy)
	}
	if route.Colour > 0 {
		r.Driver.Colour = Colour(route.Colour - 1)
	}
	breaks := route.Breaks
	for s, stop := range route.Stops {
		v := &Visit{Stop: stop, Index: Gone, Node: &instance.Node{Profit: stop.Profit}, Status: Visited, Route: r, Number: s}
		if i, known := indices[stop.ID.String()]; known {
			v.Index, v.Node = i, &d.In.Nodes[i]
		}
		last := s == len(route.Stops)-1
		switch {
		case s == 0:
			v.Status = Start
		case last && v.Index != Gone && d.Roles[v.Index] != 0:
			v.Status = End
		case v.Index != Gone:
			d.Calls[v.Index] = append(d.Calls[v.Index], v)
			for k, kind := range d.Kinds {
				r.Loads[k] += Demand(v.Node, kind)
			}
		}
		if s > 0 {
			taken := slices.IndexFunc(breaks, func(b result.Break) bool { return b.End > v.Begin()+instance.Tolerance })
			if taken < 0 || last {
				taken = len(breaks)
			}
			v.Breaks, breaks = breaks[:taken], breaks[taken:]
			v.Travel = d.travel(r.Visits[s-1], v)
		}
		r.Visits = append(r.Visits, v)
	}
	return r
}

// travel returns the time of a leg at the vehicle's own speed. The leg to a visit that is done may have been driven
// under another table, so it takes no longer than the stated times allow.
func (d *Day) travel(from, to *Visit) float64 {
	leg := math.Inf(1)
	if from.Index != Gone && to.Index != Gone {
		leg = d.In.Travel(from.Index, to.Index)
	}
	if v := to.Route.Driver.Number - 1; v < len(d.In.Fleet) {
		leg /= cmp.Or(d.In.Fleet[v].SpeedFactor, 1)
	}
	if to.Done || math.IsInf(leg, 1) {
		return min(leg, to.Arrival-from.Departure)
	}
	return leg
}

func (d *Day) joinCrews() {
	for _, calls := range d.Calls {
		for _, v := range calls {
			for _, other := range calls {
				if v.Route != nil && other.Route != nil && other.Route != v.Route {
					v.With = append(v.With, other.Route.Driver)
				}
			}
		}
	}
}

// Visits lists the stops of each route in order, and then the customers left out.
func (d *Day) Visits() []*Visit {
	var all []*Visit
	for _, r := range d.Routes {
		all = append(all, r.Visits...)
	}
	return append(all, d.Left...)
}

// Leads reports whether the visit stands for its customer, as the first of a crew does. Its profit counts there.
func (d *Day) Leads(v *Visit) bool {
	return v.Customer() && (v.Index == Gone || d.Calls[v.Index][0] == v)
}

// Served counts the customers that are visited.
func (d *Day) Served() int {
	count := 0
	for _, v := range d.Visits() {
		if v.Route != nil && d.Leads(v) {
			count++
		}
	}
	return count
}
