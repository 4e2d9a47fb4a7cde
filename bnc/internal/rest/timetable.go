package rest

import (
	"fmt"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Timetable times a plan from now on. The schedule of a vehicle that is out begins after its last done stop, and has
// no stops if it is homeward and gets nothing more. Loads and durations are those of the whole day.
func (d *Day) Timetable(plan instance.Plan) instance.Timetable {
	in, routes := d.rest, d.derive(plan)
	if full := d.withFullGaps(); len(d.ties) > 0 && len(full.Check(routes)) == 0 {
		in = full
	}
	derived := in.Timetable(routes)
	t := make(instance.Timetable, len(d.members))
	for r, m := range d.members {
		if m.vehicle == none {
			continue
		}
		s := derived[m.vehicle]
		switch {
		case m.Homeward && len(plan[r]) == 0, !m.out() && len(s.Stops) == 0:
			s, m.rested = instance.Schedule{}, nil
		case len(s.Stops) == 0:
			s = d.straightHome(m)
		case m.out():
			s.Stops = s.Stops[2:]
		case *d.rest.Fleet[m.vehicle].ShiftStart != m.shift.From:
			start := &s.Stops[0]
			start.Arrival, start.Wait = m.shift.From, start.Departure-d.in.Nodes[m.shift.Start].Service-m.shift.From
		}
		for k := range s.Stops {
			s.Stops[k].Node = d.place[s.Stops[k].Node]
			s.Duration = s.Stops[k].Departure - m.shift.From
		}
		for _, rest := range slices.Backward(m.rested) {
			s.Breaks = slices.Insert(s.Breaks, 0, instance.TakenBreak{Begin: rest.Begin, End: rest.End})
		}
		s.Load, s.Loads = d.load(m.Vehicle, plan[r])
		t[r] = s
	}
	return t
}

// straightHome is the schedule of a vehicle that is late whatever it does.
func (d *Day) straightHome(m member) instance.Schedule {
	v := &d.rest.Fleet[m.vehicle]
	if *v.End == instance.OpenEnd {
		return instance.Schedule{}
	}
	end, travel := &d.rest.Nodes[*v.End], d.rest.TravelTimes[m.anchor][*v.End]/speed(v)
	arrival := m.ready + travel
	begin := max(arrival, end.Earliest)
	return instance.Schedule{Travel: travel, Stops: []instance.Stop{{Node: *v.End, Arrival: arrival, Wait: begin - arrival, Departure: begin + end.Service}}}
}

// Check returns a sentence for every rule that a plan breaks in the rest of the day.
func (d *Day) Check(plan instance.Plan) []string {
	var faults []string
	for r, route := range plan {
		m := &d.members[r]
		who := "vehicle " + d.in.VehicleID(m.Index).Quote()
		for _, i := range route {
			_, done := d.state.Done[i]
			switch refusal, id := d.refusal(m, i), d.in.ID(i).Quote(); {
			case !d.customer[i]:
				faults = append(faults, fmt.Sprintf("%s passes through %s, which is the start or the end", who, id))
			case done:
				faults = append(faults, fmt.Sprintf("%s visits %s, which is done", who, id))
			case refusal != "":
				faults = append(faults, fmt.Sprintf("%s visits %s, but %s", who, id, refusal))
			case d.omitted[i] != "":
				faults = append(faults, fmt.Sprintf("%s visits %s, which is out of reach. %s", who, id, d.omitted[i]))
			}
		}
	}
	visited := slices.Concat(plan...)
	for _, i := range d.unservable() {
		if !slices.Contains(visited, i) {
			faults = append(faults, fmt.Sprintf("mandatory customer %s is not visited", d.in.ID(i).Quote()))
		}
	}
	for _, v := range d.rest.Check(d.derive(plan)) {
		if v.Rule != instance.WrongVehicle && v.Rule != instance.MissingSkill { // Those are refusals.
			faults = append(faults, v.Message)
		}
	}
	return faults
}
