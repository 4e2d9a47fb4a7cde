package instance

import (
	"cmp"
	"encoding/json"
	"slices"
)

// Vehicle is one member of a fleet. What it leaves nil comes from the instance.
type Vehicle struct {
	// ID names the vehicle in files and messages. The zero ID stands for its position, from 1.
	ID ID
	// Start and End are indices of nodes, and End may be OpenEnd. Where the instance makes round trips, a vehicle
	// with a Start and no End returns to its own start.
	Start, End *int
	// ShiftStart is when the vehicle is at its start.
	ShiftStart *float64
	// ShiftEnd or MaxDuration, but not both, says when its route must be over. Either replaces both of the instance's.
	ShiftEnd, MaxDuration *float64
	// Capacity is the most that the demands of its customers may sum to.
	Capacity *float64
	// Capacities, in place of Capacity, holds the limit for each kind of load. It replaces the instance's as a whole.
	Capacities map[string]float64
	// MaxStops is the most customers on its route.
	MaxStops *int
	// Breaks replace the instance's. An empty list that is not nil means that it takes none.
	Breaks []Break
	// SpeedFactor divides its travel times: 0.5 is half as fast. Zero means 1.
	SpeedFactor float64
	// Skills are what it can do. They compare as exact text.
	Skills []string
	// Metadata is any JSON value. It is kept, and never interpreted.
	Metadata json.RawMessage
}

// Break is a rest that begins between Earliest and Latest. A vehicle owes it if its shift starts before Latest and its
// route is not over by then. It lies between two stops, and may interrupt driving or waiting, but never a service.
type Break struct {
	Duration, Earliest, Latest float64
}

// Shift is the places, the hours and the capacity of one vehicle, with all that it inherits filled in.
type Shift struct {
	// Start and End are indices of nodes. End may be OpenEnd.
	Start, End int
	// From is when the vehicle is at its start, and Until when its route must be over.
	From, Until float64
	// Capacity is the limit on the plain Demand, or +Inf.
	Capacity float64
}

// FleetSize returns the number of vehicles: the length of Fleet if there is one, and else Vehicles.
func (in *Instance) FleetSize() int {
	if in.hasFleet() {
		return len(in.Fleet)
	}
	return in.Vehicles
}

func (in *Instance) hasFleet() bool { return len(in.Fleet) > 0 }

// VehicleID returns the id of a vehicle: the one that it was given, or else its position, from 1.
func (in *Instance) VehicleID(vehicle int) ID {
	if id := in.vehicle(vehicle).ID; id != (ID{}) {
		return id
	}
	return NumberID(int64(vehicle) + 1)
}

// vehicle returns a member of the fleet, or one that inherits everything if there is no such member.
func (in *Instance) vehicle(v int) *Vehicle {
	if v >= 0 && v < len(in.Fleet) {
		return &in.Fleet[v]
	}
	return &inheritsAll
}

var inheritsAll Vehicle

// Shift returns the shift of a vehicle. With no Fleet, every vehicle has the same one.
func (in *Instance) Shift(vehicle int) Shift {
	v := in.vehicle(vehicle)
	var s Shift
	s.Start, s.End = in.terminalsOf(v)
	s.From = valueOr(v.ShiftStart, valueOr(in.ShiftStart, in.Nodes[s.Start].Earliest))
	s.Capacity = in.capacity(vehicle, loadKind{})
	if v.MaxDuration != nil {
		s.Until = s.From + *v.MaxDuration
	} else {
		s.Until = valueOr(v.ShiftEnd, valueOr(in.ShiftEnd, s.From+in.MaxDuration))
	}
	return s
}

func (in *Instance) speedFactor(vehicle int) float64 {
	return cmp.Or(in.vehicle(vehicle).SpeedFactor, 1)
}

func (in *Instance) breaks(vehicle int) []Break {
	if own := in.vehicle(vehicle).Breaks; own != nil {
		return own
	}
	return in.Breaks
}

func (in *Instance) terminalsOf(v *Vehicle) (start, end int) {
	start, end = valueOr(v.Start, in.Start), in.End
	if in.End == in.Start {
		end = start
	}
	return start, valueOr(v.End, end)
}

// customers returns IsCustomer for every node, at the cost of one call.
func (in *Instance) customers() []bool {
	customers := slices.Repeat([]bool{true}, len(in.Nodes))
	for v := range max(1, len(in.Fleet)) {
		start, end := in.terminalsOf(in.vehicle(v))
		customers[start] = false
		if end != OpenEnd {
			customers[end] = false
		}
	}
	return customers
}

// missingSkill returns a skill that customer i needs and the vehicle lacks, if there is one.
func (in *Instance) missingSkill(vehicle, i int) (skill string, missing bool) {
	if in.hasFleet() {
		for _, skill := range in.Nodes[i].Skills {
			if !slices.Contains(in.vehicle(vehicle).Skills, skill) {
				return skill, true
			}
		}
	}
	return "", false
}

// namedVehicles returns the ids of the only vehicles that may visit, or none if any may.
func (node *Node) namedVehicles() []ID {
	if node.Vehicle != (ID{}) {
		return []ID{node.Vehicle}
	}
	return node.Vehicles
}

// namesAnother reports whether customer i insists on other vehicles.
func (in *Instance) namesAnother(vehicle, i int) bool {
	named := in.Nodes[i].namedVehicles()
	if !in.hasFleet() || len(named) == 0 {
		return false
	}
	own := in.VehicleID(vehicle).text
	return !slices.ContainsFunc(named, func(id ID) bool { return id.text == own })
}

// mayVisit reports whether skills and a named vehicle allow the visit.
func (in *Instance) mayVisit(vehicle, i int) bool {
	_, missing := in.missingSkill(vehicle, i)
	return !missing && !in.namesAnother(vehicle, i)
}

func valueOr[T any](p *T, otherwise T) T {
	if p != nil {
		return *p
	}
	return otherwise
}
