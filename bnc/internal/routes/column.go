package routes

import "slices"

// A route is a sequence of customers that pricing allows. It does not change, so states can share it.
type route struct {
	customers []int
	profit    float64 // a repeated customer counts each time
	hash      uint64
	proper    bool // it repeats no customer and holds no conflict
}

func hashOf(customers []int) uint64 {
	hash := uint64(0x243f6a8885a308d3)
	for _, i := range customers {
		hash = (hash ^ uint64(i)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	return hash
}

// newRoute returns the route through the customers.
func (m *master) newRoute(customers []int) *route {
	net, seen := m.net, m.seen
	r := &route{customers: customers, hash: hashOf(customers), proper: true}
	for _, i := range customers {
		r.profit += net.Profit(i)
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

func (r *route) bytes() int64 { return int64(64 + 8*len(r.customers)) }

// eachArc calls do for every arc of the route, those of the start and the end included.
func (r *route) eachArc(end int, do func(from, to int)) {
	last := 0
	for _, i := range r.customers {
		do(last, i)
		last = i
	}
	do(last, end)
}

// An edge joins two customers, the lower first.
type edge struct{ a, b int }

func edgeOf(i, j int) edge { return edge{min(i, j), max(i, j)} }
