package routes

// A fault is a stretch of a route that begins and ends at the same customer, or at two in conflict. Memory bars it, but
// labels that remember different things never dominate each other, and over a long stretch they multiply. So faults
// count only up to a span, which widens for as long as pricing stays affordable.

import (
	"math"
	"slices"
)

// faultsPerRoute is how many faults of one route are barred at a time. The others often go with them.
const faultsPerRoute = 2

// faults returns up to that many of a route's faults within a span of legs, the shortest first.
func (r *Relaxation) faults(route []int, span, most int) (found [][]int) {
	for legs := 1; legs <= min(span, len(route)-1); legs++ {
		for first := range len(route) - legs {
			if i, j := route[first], route[first+legs]; i == j || r.net.Conflict(i, j) {
				if found = append(found, route[first:first+legs+1]); len(found) == most {
					return found
				}
			}
		}
	}
	return found
}

// forbidFaults bars the faults of a solution that lie within the span, and reports whether it could for any.
func (r *Relaxation) forbidFaults(shares []share) bool {
	var faults [][]int
	for _, s := range shares {
		if !s.proper {
			faults = append(faults, r.faults(s.customers, r.span, faultsPerRoute)...)
			r.host.Spend(int64(3 * len(s.customers) * len(s.customers)))
		}
	}
	return r.remember(faults)
}

// remember grows the memory over the faults, and reports whether it now bars any.
func (r *Relaxation) remember(faults [][]int) bool {
	grown := r.memory.Grown(r.net, faults)
	if grown == r.memory {
		return false
	}
	r.memory, r.centreBound = grown, math.Inf(1)
	r.labeller.SetMemory(grown)
	r.banDisallowed()
	return slices.ContainsFunc(faults, r.labeller.Bars)
}

func (r *Relaxation) banDisallowed() {
	var work int64
	for k, route := range r.master.routes {
		if !r.labeller.Allows(route.customers) {
			r.master.ban(k)
		}
		work += int64(5 * len(route.customers))
	}
	r.host.Spend(work)
}
