package instance

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
)

// checkFleet checks each vehicle's own values. Until it has passed, no method may ask where vehicles start and end.
func (in *Instance) checkFleet() *InputError {
	switch {
	case len(in.Fleet) > maxFleet:
		return faultf("fleet", "found more than the limit of %d vehicles", maxFleet)
	case in.hasFleet() && in.Vehicles != 0 && in.Vehicles != len(in.Fleet):
		return faultf("vehicles", "found %d beside a fleet of %d, expected only the fleet", in.Vehicles, len(in.Fleet))
	}
	shared := Vehicle{
		ShiftStart: in.ShiftStart, ShiftEnd: in.ShiftEnd, Capacity: in.Capacity, Capacities: in.Capacities, MaxStops: in.MaxStops, Breaks: in.Breaks,
	}
	if in.MaxDuration != 0 {
		shared.MaxDuration = &in.MaxDuration
	}
	if fault := in.checkVehicle(&shared); fault != nil {
		return fault
	}
	seen := make(map[string]int, len(in.Fleet))
	for v := range in.Fleet {
		fault := in.checkVehicle(&in.Fleet[v])
		id := in.VehicleID(v)
		if earlier, ok := seen[id.text]; ok {
			fault = faultf("id", "found %s again, expected a unique id: vehicle number %d has it too", id.Quote(), earlier+1)
		}
		if fault != nil {
			fault.Key = indexKey("fleet", v) + "." + fault.Key
			return fault
		}
		seen[id.text] = v
	}
	for i := range in.Nodes {
		for k, named := range in.Nodes[i].namedVehicles() {
			if _, known := seen[named.text]; in.hasFleet() && !known {
				key := nodeKey(i) + ".vehicle"
				if len(in.Nodes[i].Vehicles) > 0 {
					key = indexKey(key, k)
				}
				return faultf(key, "found %s, expected the id of a vehicle of the fleet, such as %s",
					named.Quote(), in.VehicleID(0).Quote())
			}
		}
	}
	return nil
}

func (in *Instance) checkVehicle(v *Vehicle) *InputError {
	n := len(in.Nodes)
	start, end := valueOr(v.Start, 0), valueOr(v.End, 0)
	from, until := valueOr(v.ShiftStart, 0), valueOr(v.ShiftEnd, math.MaxFloat64)
	switch {
	case start < 0 || start >= n:
		return faultf("start", "found the index %d, expected one from 0 to %d", start, n-1)
	case end < OpenEnd || end >= n:
		return faultf("end", "found the index %d, expected one from 0 to %d, or OpenEnd", end, n-1)
	case !isTime(from):
		return notATime("shift_start", from)
	case from > maxMagnitude:
		return faultf("shift_start", "found %v, expected a time from 0 to %v", from, maxMagnitude)
	case !isTime(until):
		return notATime("shift_end", until)
	case !isTime(valueOr(v.MaxDuration, 0)):
		return notATime("max_duration", *v.MaxDuration)
	case v.ShiftEnd != nil && v.MaxDuration != nil:
		return faultf("shift_end", "found both shift_end and max_duration, expected one of them")
	case until < from:
		return in.endsBeforeItBegins("shift_end", "shift", from, until)
	case !isTime(valueOr(v.Capacity, 0)):
		return faultf("capacity", "found %v, expected a number that is finite and not negative", *v.Capacity)
	case slices.Contains(v.Skills, ""):
		return emptySkill()
	case len(v.Metadata) > 0 && !json.Valid(v.Metadata):
		return faultf("metadata", "found %s, expected JSON", quote(string(v.Metadata)))
	case valueOr(v.MaxStops, 0) < 0:
		return faultf("max_stops", "found %d, expected a whole number that is not negative", *v.MaxStops)
	case v.SpeedFactor != 0 && !(v.SpeedFactor >= 1/maxSpeedFactor && v.SpeedFactor <= maxSpeedFactor):
		return faultf("speed_factor", "found %v, expected a number from %v to %v", v.SpeedFactor, 1/maxSpeedFactor, maxSpeedFactor)
	}
	return cmp.Or(checkAmounts("capacity", v.Capacities), in.checkBreaks(v.Breaks))
}

// checkShifts finds a shift that ends before it begins, where its two times come from different places.
func (in *Instance) checkShifts() *InputError {
	for v := range max(1, len(in.Fleet)) {
		shift := in.Shift(v)
		if shift.Until >= shift.From {
			continue
		}
		key, what := "shift_end", "shift"
		if in.hasFleet() {
			what = "shift of vehicle " + in.VehicleID(v).Quote()
		}
		if own := in.vehicle(v); own.ShiftEnd != nil {
			key = indexKey("fleet", v) + ".shift_end"
		} else if own.ShiftStart != nil {
			key = indexKey("fleet", v) + ".shift_start"
		}
		return in.endsBeforeItBegins(key, what, shift.From, shift.Until)
	}
	return nil
}

// checkVisit checks what a node says of itself alone, beyond its plain numbers.
func (in *Instance) checkVisit(node *Node) *InputError {
	switch latest := valueOr(node.Latest, math.MaxFloat64); {
	case !isTime(latest):
		return notATime("latest", latest)
	case latest < node.Earliest:
		return in.endsBeforeItBegins("latest", "window", node.Earliest, latest)
	case slices.Contains(node.Skills, ""):
		return emptySkill()
	case node.Vehicle != (ID{}) && len(node.Vehicles) > 0:
		return faultf("vehicle", "found both Vehicle and Vehicles, expected one of them")
	case node.Crew < 0 || node.Crew > maxCrew:
		return faultf("crew", "found %d, expected a whole number from 1 to %d", node.Crew, maxCrew)
	}
	return cmp.Or(in.checkWindows(node), checkAmounts("demand", node.Demands))
}

func (in *Instance) endsBeforeItBegins(key, what string, from, until float64) *InputError {
	fault := faultf(key, "the %s ends before it begins: found the end %s, expected %s or later", what, in.timeText(until), in.timeText(from))
	if nextDay := until + 24*60; in.ClockTimes && nextDay >= from {
		fault.Message += "; past midnight, write " + in.timeText(nextDay)
	}
	return fault
}

func emptySkill() *InputError { return faultf("skills", "found an empty skill, expected a word") }
