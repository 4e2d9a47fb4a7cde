package instance

import (
	"maps"
	"math"
	"slices"
)

// A loadKind is something that adds up along a route and has a limit: the plain demand, a named kind, or the stops.
type loadKind struct {
	name         string
	named, stops bool
}

func (k loadKind) demand(node *Node) float64 {
	switch {
	case k.named:
		return node.Demands[k.name]
	case k.stops:
		return 1
	}
	return node.Demand
}

// kindNames returns the names of the kinds of load, in order.
func (in *Instance) kindNames() []string {
	names := map[string]float64{}
	maps.Copy(names, in.Capacities)
	for v := range in.Fleet {
		maps.Copy(names, in.Fleet[v].Capacities)
	}
	for i := range in.Nodes {
		if demands := in.Nodes[i].Demands; len(demands) > 0 { // Even an empty map takes time to walk.
			maps.Copy(names, demands)
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// loadKinds returns every kind that a vehicle could limit.
func (in *Instance) loadKinds() []loadKind {
	kinds := []loadKind{{}}
	for _, name := range in.kindNames() {
		kinds = append(kinds, loadKind{name: name, named: true})
	}
	return append(kinds, loadKind{stops: true})
}

// capacity returns a vehicle's limit on a kind, or +Inf.
func (in *Instance) capacity(vehicle int, k loadKind) float64 {
	v := in.vehicle(vehicle)
	switch {
	case k.named:
		limits := v.Capacities
		if limits == nil {
			limits = in.Capacities
		}
		if limit, limited := limits[k.name]; limited {
			return limit
		}
	case !k.stops:
		return valueOr(v.Capacity, valueOr(in.Capacity, math.Inf(1)))
	case v.MaxStops != nil:
		return float64(*v.MaxStops)
	case in.MaxStops != nil:
		return float64(*in.MaxStops)
	}
	return math.Inf(1)
}

// load sums a kind over a route, in driving order.
func (in *Instance) load(k loadKind, route []int) float64 {
	load := 0.0
	for _, i := range route {
		load += k.demand(&in.Nodes[i])
	}
	return load
}
