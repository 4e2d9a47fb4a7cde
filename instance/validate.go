package instance

import (
	"encoding/json"
	"fmt"
	"math"
)

const (
	// maxMagnitude bounds profits, demands, times of day and coordinates, so that sums and squares stay finite.
	maxMagnitude = 1e100
	// maxVehicles fits an int on every machine.
	maxVehicles = math.MaxInt32
	// maxFleet is the most vehicles that a Fleet may list.
	maxFleet = 5000
	// maxSpeedFactor bounds a speed factor and its inverse. The allowance for rounding grows with the ratio of two speeds.
	maxSpeedFactor = 1000.0
)

// Validate returns an [*InputError] for the first fault of the instance, or nil if it has none. An instance that is
// valid may still be infeasible.
func (in *Instance) Validate() error {
	if fault := in.firstFault(); fault != nil {
		return fault
	}
	return nil
}

func (in *Instance) firstFault() *InputError {
	if in == nil {
		return faultf("", "found no instance")
	}
	for _, check := range []func() *InputError{
		in.checkSettings, in.checkNodes, in.checkFleet, in.checkShifts, in.checkTravelTimes, in.checkPairs,
		in.checkKinds, in.checkLinks,
	} {
		if fault := check(); fault != nil {
			return fault
		}
	}
	return nil
}

func (in *Instance) checkSettings() *InputError {
	n := len(in.Nodes)
	switch {
	case n == 0:
		return faultf("nodes", "found no nodes, expected at least the start")
	case n > MaxNodes:
		return tooManyNodes("nodes")
	case !in.hasFleet() && (in.Vehicles < 1 || in.Vehicles > maxVehicles):
		return faultf("vehicles", "found %d, expected a whole number from 1 to %d", in.Vehicles, maxVehicles)
	case !isTime(in.MaxDuration):
		return notATime("max_duration", in.MaxDuration)
	case in.Start < 0 || in.Start >= n:
		return faultf("start", "found the index %d, expected one from 0 to %d", in.Start, n-1)
	case in.End < OpenEnd || in.End >= n:
		return faultf("end", "found the index %d, expected one from 0 to %d, or OpenEnd", in.End, n-1)
	case in.Coordinates < Planar || in.Coordinates > NoCoordinates:
		return faultf("coordinates", "found %d, expected Planar, Geographic or NoCoordinates", in.Coordinates)
	case !isTime(in.Speed):
		return faultf("speed", "found %v, expected a finite number of km/h above 0", in.Speed)
	case in.TravelTimes == nil && in.Coordinates == NoCoordinates:
		return faultf("nodes", "found no positions, expected x and y, lat and lon, or a matrix of travel times")
	case in.TravelTimes == nil && in.Coordinates == Geographic && in.Speed == 0:
		return faultf("speed", "missing: lat and lon need a speed in km/h (--speed), or a matrix of travel times")
	case len(in.Metadata) > 0 && !json.Valid(in.Metadata):
		return faultf("metadata", "found %s, expected JSON", quote(string(in.Metadata)))
	}
	return nil
}

func (in *Instance) checkNodes() *InputError {
	seen := make(map[string]int, len(in.Nodes))
	for i := range in.Nodes {
		fault := in.Nodes[i].firstFault()
		if fault == nil {
			fault = in.checkVisit(&in.Nodes[i])
		}
		id := in.ID(i)
		if earlier, ok := seen[id.text]; ok {
			fault = faultf("id", "found %s again, expected a unique id: node number %d has it too", id.Quote(), earlier+1)
		}
		if fault != nil {
			fault.Key = nodeKey(i) + "." + fault.Key
			return fault
		}
		seen[id.text] = i
	}
	return nil
}

func (node *Node) firstFault() *InputError {
	for _, field := range [...]struct {
		key              string
		value, low, high float64
	}{
		{"x", node.X, -maxMagnitude, maxMagnitude},
		{"y", node.Y, -maxMagnitude, maxMagnitude},
		{"lat", node.Lat, -90, 90},
		{"lon", node.Lon, -180, 180},
		{"profit", node.Profit, 0, maxMagnitude},
		{"earliest", node.Earliest, 0, maxMagnitude},
		{"demand", node.Demand, 0, maxMagnitude},
	} {
		if field.low == 0 && field.value < 0 {
			return faultf(field.key, "found %v, expected a number that is not negative", field.value)
		}
		if !(field.value >= field.low && field.value <= field.high) {
			return faultf(field.key, "found %v, expected a number from %v to %v", field.value, field.low, field.high)
		}
	}
	if !isTime(node.Service) {
		return notATime("service", node.Service)
	}
	if len(node.Metadata) > 0 && !json.Valid(node.Metadata) {
		return faultf("metadata", "found %s, expected JSON", quote(string(node.Metadata)))
	}
	return nil
}

func (in *Instance) checkTravelTimes() *InputError {
	if in.TravelTimes == nil {
		return nil
	}
	n := len(in.Nodes)
	if len(in.TravelTimes) != n {
		return faultf("travel_times", "found %d rows, expected %d, one for each node", len(in.TravelTimes), n)
	}
	for i, row := range in.TravelTimes {
		if len(row) != n {
			return faultf(indexKey("travel_times", i), "found %d times, expected %d, one for each node", len(row), n)
		}
		for j, t := range row {
			if !(t >= 0) {
				return notATime(indexKey(indexKey("travel_times", i), j), t)
			}
		}
	}
	return nil
}

func (in *Instance) checkPairs() *InputError {
	for k, arc := range in.ForbiddenArcs {
		if fault := in.checkIndices(arc); fault != nil {
			fault.Key = indexKey("forbidden_arcs", k)
			return fault
		}
	}
	customers := in.customers()
	for k, pair := range in.Conflicts {
		// This spares each sound pair a walk through the fleet.
		if in.checkIndices(pair) == nil && pair[0] != pair[1] && customers[pair[0]] && customers[pair[1]] {
			continue
		}
		if fault := in.checkConflict(pair); fault != nil {
			fault.Key = indexKey("conflicts", k)
			return fault
		}
	}
	return nil
}

func (in *Instance) checkIndices(pair [2]int) *InputError {
	for _, i := range pair {
		if i < 0 || i >= len(in.Nodes) {
			return faultf("", "found the index %d, expected one from 0 to %d", i, len(in.Nodes)-1)
		}
	}
	return nil
}

func (in *Instance) checkConflict(pair [2]int) *InputError {
	if fault := in.checkIndices(pair); fault != nil {
		return fault
	}
	if pair[0] == pair[1] {
		return faultf("", "found %s in conflict with itself, expected two different customers", in.ID(pair[0]).Quote())
	}
	for _, i := range pair {
		if !in.IsCustomer(i) {
			return faultf("", "found %s, which is the start or the end of a route, expected a customer", in.ID(i).Quote())
		}
	}
	return nil
}

func isTime(t float64) bool { return t >= 0 && t <= math.MaxFloat64 }

func notATime(key string, t float64) *InputError {
	return faultf(key, "found %v, expected a time that is finite and not negative", t)
}

func tooManyNodes(key string) *InputError {
	return faultf(key, "found more than the limit of %d nodes", MaxNodes)
}

func nodeKey(i int) string { return indexKey("nodes", i) }

func indexKey(key string, i int) string { return fmt.Sprintf("%s[%d]", key, i) }
