package routes

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// A tour is a sequence of customers on a type of vehicle.
type tour struct {
	customers []int
	vehicle   int // an index into the network's types
}

// A column is a tour that pricing allows. It does not change, so states can share it.
type column struct {
	tour
	profit float64 // a repeated customer counts each time
	hash   uint64
	proper bool // it repeats no customer and holds no conflict
}

func mix(hash uint64, i int) uint64 {
	hash = (hash ^ uint64(i)) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

func (t tour) key() uint64 {
	hash := mix(0x243f6a8885a308d3, t.vehicle)
	for _, i := range t.customers {
		hash = mix(hash, i)
	}
	return hash
}

// setKey is the same for every order of the customers.
func (t tour) setKey() uint64 {
	hash := mix(0x243f6a8885a308d3, t.vehicle)
	for _, i := range t.customers {
		hash += mix(mix(0x13198a2e03707344, i), i)
	}
	return hash
}

func (m *master) newRoute(t tour) *column {
	net, seen, customers := m.net, m.seen, t.customers
	r := &column{tour: t, hash: t.key(), proper: true}
	for _, i := range customers {
		r.profit += m.profits[i]
		r.proper = r.proper && !seen[i]
		seen[i] = true
	}
	for k, i := range customers {
		if conflicts := net.Conflicts(i); r.proper && len(conflicts) < len(customers) {
			r.proper = !slices.ContainsFunc(conflicts, func(j int32) bool { return seen[j] })
		} else if r.proper {
			r.proper = !slices.ContainsFunc(customers[:k], func(j int) bool { return net.Conflict(i, j) })
		}
	}
	for _, i := range customers {
		seen[i] = false
	}
	return r
}

func (r *column) bytes() int64 { return int64(72 + 8*len(r.customers)) }

// eachArc calls do for every arc of the route, those of the start and the end included.
func (t tour) eachArc(end int, do func(from, to int)) {
	last := 0
	for _, i := range t.customers {
		do(last, i)
		last = i
	}
	do(last, end)
}

// toursOf returns the driven routes of a plan, each with its vehicle's type.
func toursOf(net *instance.Network, plan instance.Plan) []tour {
	var tours []tour
	for vehicle, customers := range plan {
		if len(customers) > 0 {
			tours = append(tours, tour{customers, net.TypeOf(vehicle)})
		}
	}
	return tours
}

// planOf gives each tour a vehicle of its type. It returns false if there are too few.
func planOf(net *instance.Network, tours []tour) (instance.Plan, bool) {
	plan, used := make(instance.Plan, net.Vehicles()), make([]int, len(net.Types()))
	for _, t := range tours {
		vehicles := net.Types()[t.vehicle].Vehicles()
		if used[t.vehicle] == len(vehicles) {
			return nil, false
		}
		plan[vehicles[used[t.vehicle]]] = t.customers
		used[t.vehicle]++
	}
	return plan, true
}

func reversed(customers []int) []int {
	customers = slices.Clone(customers)
	slices.Reverse(customers)
	return customers
}
