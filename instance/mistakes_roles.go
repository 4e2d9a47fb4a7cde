// Mistakes about who is what: a customer as the depot, a home as a customer, and settings that nothing takes.

package instance

import (
	"maps"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/sheet"
)

// terminals finds a customer that became the start or the end only by coming first or last.
func (r *reviewer) terminals() {
	from, o := r.draft, r.options
	if o.Depot != "" || len(from.Nodes) == 1 {
		return
	}
	last := len(from.Nodes) - 1
	for last > 0 && from.Sites[last].Added {
		last--
	}
	starts := o.Start == "" && from.Start == "" && (!r.hasFleet() || slices.ContainsFunc(r.Fleet, func(v Vehicle) bool { return v.Start == nil }))
	ends := o.End == "" && from.End == "" && (!r.hasFleet() || slices.ContainsFunc(r.Fleet, func(v Vehicle) bool { return v.End == nil }))
	first := &from.Nodes[0]
	const remedy = "if there is no row for the depot, give its position or its label with --depot; if another is, use --start"
	switch {
	case !starts:
	case from.Typed && (first.IsVisit() || from.Unvalued && first.Service > 0 && !sheet.IsDepotName(first.ID.Text)):
		r.warnAt(0, "%s looks like a customer, but the first row is the start: "+remedy, r.ID(0).Quote())
	case from.Typed && from.Unvalued && !sheet.IsDepotName(first.ID.Text) && r.isLikeTheOthers(first):
		r.Notef(from.Sites[0].Position, "taking the first row, %s, as the start: "+remedy, r.ID(0).Quote())
	case !from.RoundTrip && first.IsVisit():
		r.warnAt(0, `%s looks like a customer, but the first node is the start: name the start with "start", or add one with --depot`, r.ID(0).Quote())
	}
	if ends && !from.RoundTrip && last > 0 && from.Nodes[last].IsVisit() {
		r.warnAt(last, `%s looks like a customer, but the last node is the end: name the end with "end" or --end`, r.ID(last).Quote())
	}
}

// isLikeTheOthers reports whether a row that asks for nothing cannot be told from most customers by that.
func (r *reviewer) isLikeTheOthers(row *draft.Node) bool {
	return !r.most(func(i int) bool {
		other := &r.draft.Nodes[i]
		return other.IsVisit() || other.Service > 0 || other.Latest != nil && row.Latest == nil
	})
}

// homes finds a row for a home or a depot that no vehicle uses, in a sheet where every customer is worth a visit.
func (r *reviewer) homes() {
	if !r.draft.Unvalued || !r.hasFleet() && r.options.Depot == "" && r.options.Start == "" && !slices.ContainsFunc(r.stops, r.repeatsStart) {
		return
	}
	busy := func(i int) bool { n := &r.draft.Nodes[i]; return n.IsVisit() || n.Service > 0 }
	idle := slices.DeleteFunc(slices.Clone(r.stops), busy)
	named := slices.DeleteFunc(slices.Clone(idle), func(i int) bool { return !sheet.IsDepotName(r.ID(i).text) && !r.repeatsStart(i) })
	if len(named) == 0 && 2*len(idle) < len(r.stops) {
		named = idle
	}
	if len(named) > 0 && len(named) < len(r.stops) {
		r.warnAt(named[0], "no vehicle starts or ends at %s, so it is a customer, and worth a visit: remove the rows of such places (%d of them), or add a profit column",
			r.ID(named[0]).Quote(), len(named))
	}
}

// closedStarts finds a vehicle that can never leave, as when a visit that is over has been made its start.
func (r *reviewer) closedStarts() {
	for v, shift := range r.shifts {
		if latest := r.latest(shift.Start); r.hasFleet() && !within(shift.From, latest) {
			r.warnAt(shift.Start, "vehicle %s can never leave: its start %s closes at %s, before its shift begins at %s; "+
				"to plan the rest of a day that has begun, keep the sheets of the morning and add --initial and --now",
				r.VehicleID(v).Quote(), r.ID(shift.Start).Quote(), r.timeText(latest), r.timeText(shift.From))
			return
		}
	}
}

// repeatsStart reports whether a row has the id of the start again.
func (r *reviewer) repeatsStart(i int) bool { return r.draft.Sites[i].Label == r.ID(r.Start).text }

// idleSettings finds what has no effect for want of its other half.
func (r *reviewer) idleSettings() {
	if r.Speed != 0 && (r.TravelTimes != nil || r.Coordinates != Geographic) {
		r.Warnf(r.draft.Given["speed"], "the speed has no effect: it applies only to lat and lon, with no matrix of travel times")
	}
	if r.hasFleet() {
		return
	}
	if skilled := r.having(func(n *Node) bool { return len(n.Skills) > 0 }); len(skilled) > 0 {
		r.warnAt(skilled[0], "skills have no effect without a fleet: list the vehicles and their skills in fleet, or with --fleet")
	}
	if usual := r.having(func(n *Node) bool { return n.UsualVehicle != ID{} }); len(usual) > 0 {
		r.warnAt(usual[0], "usual_vehicle has no effect without a fleet: list the vehicles in fleet, or with --fleet")
	}
	if named := r.having(func(n *Node) bool { return len(n.namedVehicles()) > 0 }); len(named) > 0 {
		r.warnAt(named[0], "vehicle has no effect without a fleet: list the vehicles in fleet, or with --fleet")
	}
}

// idleFlags finds an option that no vehicle takes, since each has a value of its own.
func (r *reviewer) idleFlags() {
	o := r.options
	limited := func(v *draft.Vehicle) bool { return hasLimit(v.Shift) }
	starts := func(v *draft.Vehicle) bool { return v.Start != "" }
	for _, flag := range []struct {
		name, own string
		given     bool
		has       func(*draft.Vehicle) bool
	}{
		{"--max-duration", "shift_end or max_duration", o.MaxDuration != nil, limited},
		{"--shift-end", "shift_end or max_duration", o.ShiftEnd != nil, limited},
		{"--shift-start", "shift_start", o.ShiftStart != nil, func(v *draft.Vehicle) bool { return v.ShiftStart != nil }},
		{"--capacity", "capacity", o.Capacity != nil || o.Capacities != nil, func(v *draft.Vehicle) bool {
			return v.Capacity != nil || v.Capacities != nil && (!r.draft.Fleet.Typed || len(v.Capacities) >= len(o.Capacities))
		}},
		{"--max-stops", "max_stops", o.MaxStops != nil, func(v *draft.Vehicle) bool { return v.MaxStops != nil }},
		{"--break", "breaks", o.Breaks != nil, func(v *draft.Vehicle) bool { return v.Breaks != nil }},
		{"--start", "start", o.Start != "", starts},
		{"--depot", "start", o.Depot != "" && r.IsCustomer(r.Start), starts},
		{"--end", "end", o.End != "", func(v *draft.Vehicle) bool { return v.End != "" }},
	} {
		members := r.draft.Fleet.Members
		if flag.given && len(members) > 0 && !slices.ContainsFunc(members, func(v draft.Vehicle) bool { return !flag.has(&v) }) {
			r.draft.Fleet.Warnf(members[0].Position, "%s has no effect: no vehicle takes it, since each has its own %s; change those, or leave them empty",
				flag.name, flag.own)
		}
	}
}

// idleBreaks finds a break of the options that no vehicle can owe.
func (r *reviewer) idleBreaks() {
	for k := range r.options.Breaks {
		if b := r.Breaks[k]; !slices.ContainsFunc(r.shifts, func(s Shift) bool { return s.From < b.Latest && b.Latest < s.Until }) {
			r.warn("--break has no effect: a break is owed only by a vehicle that is still at work at its latest beginning, %s, and no shift is", r.timeText(b.Latest))
		}
	}
}

// loads finds demands that nothing limits, and the reverse.
func (r *reviewer) loads() {
	if r.Capacities != nil || len(r.having(func(n *Node) bool { return len(n.Demands) > 0 })) > 0 {
		r.kinds()
		return
	}
	loads := r.having(func(n *Node) bool { return n.Demand > 0 })
	unlimited := slices.IndexFunc(r.shifts, func(s Shift) bool { return math.IsInf(s.Capacity, 1) })
	least, total := math.Inf(1), 0.0
	for _, shift := range r.shifts {
		least = min(least, shift.Capacity)
	}
	for _, i := range loads {
		total += r.Nodes[i].Demand
	}
	switch limited := !math.IsInf(least, 1); {
	case len(loads) > 0 && !limited:
		r.warnAt(loads[0], "demand has no effect without a capacity: give one with --capacity")
	case total > least && unlimited >= 0 && r.draft.Fleet.Typed:
		r.draft.Fleet.Warnf(r.draft.Fleet.Members[unlimited].Position,
			"%s has no capacity, so it may carry any load: fill in its cell, or give such vehicles one with --capacity", r.VehicleID(unlimited).Quote())
	case len(loads) == 0 && limited && (r.draft.Typed || r.options.Capacity != nil) && len(r.stops) > 0:
		r.warn("the capacity has no effect, since no stop has a demand: in a sheet, name its column with --column demand=HEADING")
	}
}

// kinds finds each kind of load of which some vehicle may carry any amount, and each in the options that no stop has.
func (r *reviewer) kinds() {
	seen := map[string]bool{}
	for _, i := range r.stops {
		for _, kind := range slices.Sorted(maps.Keys(r.Nodes[i].Demands)) {
			for v := 0; v < len(r.shifts) && !seen[kind]; v++ {
				limits, whose := r.Capacities, "the capacity"
				if r.hasFleet() {
					whose += " of vehicle " + r.VehicleID(v).Quote()
				}
				if own := r.vehicle(v).Capacities; own != nil {
					limits = own
				}
				if _, limited := limits[kind]; !limited {
					r.warnAt(i, "%s does not name the load %s, so that has no limit: give it one%s",
						whose, quote(kind), draft.SuggestID(kind, slices.Sorted(maps.Keys(limits))))
					break
				}
			}
			seen[kind] = true
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(r.options.Capacities)) {
		if !seen[kind] {
			r.warn("--capacity has no effect on %s: no stop has a demand of that kind", quote(kind))
		}
	}
}
