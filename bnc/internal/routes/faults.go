package routes

// A fault is a stretch of a route that begins and ends at the same customer, or at two in conflict. Pricing can be made
// to avoid it in two ways. Memory bars it outright, but labels that remember different things never dominate each other,
// and over a long stretch they multiply. A cut that allows no pair of visits to its ends only puts a price on it, and
// that price is mostly small, or zero. So memory takes the short faults and cuts the long ones.

import (
	"math"
	"slices"
)

// faults returns up to that many of a route's faults, the shortest first.
func (r *Relaxation) faults(route []int, most int) (found [][]int) {
	for span := 1; span < len(route); span++ {
		for first := range len(route) - span {
			if i, j := route[first], route[first+span]; i == j || r.net.Conflict(i, j) {
				if found = append(found, route[first:first+span+1]); len(found) == most {
					return found
				}
			}
		}
	}
	return found
}

// forbidFaults rules out the improper routes of a solution, and reports whether it could for any.
func (r *Relaxation) forbidFaults(shares []share) bool {
	m := r.master
	var short [][]int
	var added []*cut
	drop := make([]bool, len(m.cuts))
	for _, s := range shares {
		if s.proper {
			continue
		}
		r.host.Spend(int64(3 * len(s.customers) * len(s.customers)))
		for _, fault := range r.faults(s.customers, int(tune("faults", 2))) {
			if r.suitsMemory(fault) || !r.cutFault(fault, drop, &added) {
				short = append(short, fault)
			}
		}
	}
	if len(added) > 0 {
		r.changeCuts(drop, added)
	}
	return r.remember(short) || len(added) > 0
}

// suitsMemory reports whether a fault is short, or a conflict of a customer that has many: one bit of memory stands for
// all of those.
func (r *Relaxation) suitsMemory(fault []int) bool {
	i, j := fault[0], fault[len(fault)-1]
	return len(fault) <= int(tune("core", 3))+1 ||
		i != j && max(len(r.net.Conflicts(i)), len(r.net.Conflicts(j))) > int(tune("hub", 12))
}

// cutFault makes a cut against a fault, or a wider version of one that exists, and reports whether it could.
func (r *Relaxation) cutFault(fault []int, drop []bool, added *[]*cut) bool {
	i, j := int32(fault[0]), int32(fault[len(fault)-1])
	members := slices.Compact([]int32{min(i, j), max(i, j)})
	same := func(c *cut) bool { return slices.Equal(c.Members, members) }
	var edges [][2]int32
	old, fresh := slices.IndexFunc(r.master.cuts, same), slices.IndexFunc(*added, same)
	switch {
	case fresh >= 0:
		edges = slices.Clone((*added)[fresh].Edges)
	case old >= 0 && r.master.cuts[old].remembers(fault):
		return false
	case old >= 0:
		edges = slices.Clone(r.master.cuts[old].Edges)
	}
	for k := 1; k < len(fault); k++ {
		edges = append(edges, [2]int32{int32(fault[k-1]), int32(fault[k])})
	}
	c := newCut(r.net.Size(), members, 0, edges)
	switch {
	case c == nil:
		return false
	case fresh >= 0:
		(*added)[fresh] = c
		return true
	case old >= 0:
		drop[old] = true
	}
	*added = append(*added, c)
	return true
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

// changeCuts drops the marked cuts and adds others. A cut that replaces one on the same members takes over its price at
// the centre.
func (r *Relaxation) changeCuts(drop []bool, added []*cut) {
	m := r.master
	centre := slices.Clone(r.centre[:m.firstCutRow()])
	inherited := map[[3]int32]float64{}
	for c, price := range r.centre[m.firstCutRow():] {
		if drop[c] {
			inherited[keyOf(m.cuts[c].Members)] = price
		} else {
			centre = append(centre, price)
		}
	}
	for _, c := range added {
		centre = append(centre, inherited[keyOf(c.Members)])
	}
	m.changeCuts(drop, added)
	r.centre, r.centreBound = centre, math.Inf(1)
}
