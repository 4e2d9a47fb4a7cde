package rest

import (
	"fmt"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// State is where a day stands. Its nodes are indices into the instance.
type State struct {
	// Now is 0 for a day that has not begun.
	Now float64
	// Vehicles has each vehicle of the fleet, in order, or those of the alike vehicles that may be needed.
	Vehicles []Vehicle
	// Done holds the service of each done visit that the instance has, and OtherProfit is the profit of the others.
	Done        map[int]Span
	OtherProfit float64
}

// Span is a stretch of time.
type Span struct{ Begin, End float64 }

// Vehicle is what one vehicle has behind it.
type Vehicle struct {
	Index int // as Instance.Shift takes it
	Off   bool
	// Visits counts its done visits. Done lists those that the instance has, and OtherLoad is the load of the others
	// by kind, or under "" if there are no kinds.
	Visits    int
	Done      []int
	OtherLoad map[string]float64
	// Free is when its last done visit ends, and Near says where that is.
	Free float64
	Near []Waypoint
	// Breaks are those that it has begun.
	Breaks []Span
	// Homeward says that it has set out for its end already, and needs no new way there.
	Homeward bool
}

func (v *Vehicle) out() bool { return v.Visits > 0 }

// Waypoint is a node, and the time that it takes a vehicle to get there. That is 0 for the stop where it is.
type Waypoint struct {
	Node int
	Time float64
}

// Day is the rest of a day. Its methods take and return the original instance's nodes, and plans with a route for each
// of the state's vehicles that hold no done visit.
type Day struct {
	in       *instance.Instance
	state    State
	customer []bool
	noLoads  map[string]float64 // a zero for each kind of load, or nil if there are no kinds
	rest     *instance.Instance

	members  []member        // for each of the state's vehicles
	memberOf []int           // for each derived vehicle
	place    []int           // for each derived node, the original that it is or is a copy of, or none
	index    map[int]int     // the derived node of each customer and terminal that has one
	omitted  map[int]string  // the customers that are not done and have no derived node, with the reason
	ids      map[string]bool // the texts that are taken

	// What done visits mean for each other customer.
	ties      map[int][]tie
	conflicts map[int][]int
}

// none is an index that is missing. It differs from instance.OpenEnd.
const none = -2

// New derives the rest of a day from a valid instance.
func New(in *instance.Instance, state State) (*Day, error) {
	derived := *in
	derived.Nodes, derived.Fleet, derived.Conflicts, derived.ForbiddenArcs = nil, nil, nil, nil
	derived.Vehicles, derived.MaxDuration, derived.ShiftStart, derived.ShiftEnd, derived.Breaks = 0, 0, nil, nil, nil
	d := &Day{
		in: in, state: state, customer: customers(in), rest: &derived,
		index: map[int]int{}, omitted: map[int]string{}, ids: map[string]bool{},
	}
	d.noLoads = in.ScheduleOf(0, []int{0}).Loads
	for kind := range d.noLoads {
		d.noLoads[kind] = 0
	}
	for i := range in.Nodes {
		_, done := state.Done[i]
		d.ids[in.ID(i).String()] = !done || !d.customer[i]
	}
	d.addVehicles()
	d.addCustomers()
	if len(derived.Nodes) > instance.MaxNodes {
		return nil, &instance.InputError{Key: "nodes", Message: fmt.Sprintf(
			"the rest of the day needs %d nodes, with those for where the vehicles are, expected at most %d", len(derived.Nodes), instance.MaxNodes)}
	}
	d.addRoads()
	d.sendHome()
	derived.Start, derived.End = *derived.Fleet[0].Start, *derived.Fleet[0].End
	derived.Nodes[derived.Start].Profit = d.Profit(nil)
	return d, nil
}

// customers is Instance.IsCustomer for every node.
func customers(in *instance.Instance) []bool {
	customer := slices.Repeat([]bool{true}, len(in.Nodes))
	for v := range max(1, len(in.Fleet)) {
		shift := in.Shift(v)
		customer[shift.Start] = false
		if shift.End != instance.OpenEnd {
			customer[shift.End] = false
		}
	}
	return customer
}

// Profit returns that of the whole day.
func (d *Day) Profit(plan instance.Plan) float64 {
	done := make([]int, 0, len(d.state.Done))
	for i := range d.state.Done {
		done = append(done, i)
	}
	return d.in.Profit(append(slices.Clip(plan), done)) + d.state.OtherProfit
}

// add appends a node to the derived instance.
func (d *Day) add(node instance.Node, place int) int {
	d.rest.Nodes, d.place = append(d.rest.Nodes, node), append(d.place, place)
	return len(d.place) - 1
}

// newID returns an id that no other derived node has. Messages show it, so it is the wanted one if that is free.
func (d *Day) newID(wanted string) instance.ID {
	id := wanted
	for n := 2; d.ids[id]; n++ {
		id = fmt.Sprintf("%s (%d)", wanted, n)
	}
	d.ids[id] = true
	return instance.TextID(id)
}

// addRoads writes the matrix. No road leads to an anchor but that from the origin, nor to a copy of a start.
func (d *Day) addRoads() {
	closed := map[int][]int{}
	for _, arc := range d.in.ForbiddenArcs {
		closed[arc[0]] = append(closed[arc[0]], arc[1])
	}
	n := len(d.place)
	var targets []int
	for k, i := range d.place {
		if at, ok := d.index[i]; ok && at == k {
			targets = append(targets, k)
		}
	}
	// open shortens each road of a row to that by way of node i, which takes the given time to reach.
	open := func(row []float64, i int, time float64, targets []int) {
		for _, k := range targets {
			if j := d.place[k]; j == i { // A matrix may have anything on its diagonal.
				row[k] = min(row[k], time)
			} else {
				row[k] = min(row[k], time+d.in.Travel(i, j))
			}
		}
		for _, j := range closed[i] {
			if k, ok := d.index[j]; ok && time == 0 {
				row[k] = math.Inf(1)
			}
		}
	}
	times := make([][]float64, n)
	for k, i := range d.place {
		if times[k] = slices.Repeat([]float64{math.Inf(1)}, n); i != none {
			open(times[k], i, 0, targets)
		}
	}
	for _, m := range d.members {
		if m.anchor == none {
			continue
		}
		v, targets := &d.rest.Fleet[m.vehicle], targets
		times[*v.Start][m.anchor] = 0
		if m.Off {
			targets = slices.DeleteFunc(slices.Clone(targets), func(k int) bool { return k != *v.End })
		}
		for _, w := range m.Near {
			open(times[m.anchor], w.Node, float64(w.Time*speed(v)), targets)
		}
	}
	d.rest.TravelTimes = times
}

// derive returns a plan in the derived instance's terms, without the visits that have no place there.
func (d *Day) derive(plan instance.Plan) instance.Plan {
	derived := make(instance.Plan, len(d.rest.Fleet))
	for r, m := range d.members {
		if m.vehicle == none {
			continue
		}
		var route []int
		if r < len(plan) {
			for _, i := range plan[r] {
				if k, ok := d.index[i]; ok && d.customer[i] && !m.Off {
					route = append(route, k)
				}
			}
		}
		if m.anchor != none && (len(route) > 0 || d.rest.Nodes[m.anchor].Mandatory) {
			route = slices.Insert(route, 0, m.anchor)
		}
		derived[m.vehicle] = route
	}
	return derived
}

// restore undoes derive.
func (d *Day) restore(derived instance.Plan) instance.Plan {
	plan := make(instance.Plan, len(d.members))
	for v, route := range derived[:min(len(derived), len(d.memberOf))] {
		plan[d.memberOf[v]] = d.originals(route)
	}
	return plan
}

// originals returns the original of each derived customer but the anchors.
func (d *Day) originals(derived []int) []int {
	var nodes []int
	for _, k := range derived {
		if d.place[k] != none {
			nodes = append(nodes, d.place[k])
		}
	}
	return nodes
}
