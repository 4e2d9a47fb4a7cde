// Closing gaps. Removing a customer, or forcing one in, may leave an unusable arc. It is closed by a path through
// unvisited customers, or else by dropping one of its ends.

package heur

import "slices"

// closeGaps leaves no unusable arc on any route. It may drop mandatory customers.
func (e *editor) closeGaps() {
	for r := range e.vehicles() {
		if !e.routes[r].broken {
			continue
		}
		for u := e.first(r); u != e.last(r) && e.routes[r].size > 0; {
			if v := e.stops[u].next; e.leg(u, v) != unusable {
				u = v
			} else {
				u = e.close(u, v)
			}
			e.count(costMeasure)
		}
		e.routes[r].broken = false
	}
}

// close works on the unusable arc from u to v, and returns a stop up to which the route is whole.
func (e *editor) close(u, v int32) int32 {
	victim, closes := e.weakerEnd(u, v)
	if (!closes || e.mandatory[victim] || e.chance(0.5)) && e.bridge(u, v) {
		return v
	}
	if victim == u {
		u = e.stops[u].prev
	}
	e.drop(victim)
	return u
}

// weakerEnd returns the end of the unusable arc from u to v that is better dropped, and whether that leaves a usable
// arc.
func (e *editor) weakerEnd(u, v int32) (victim int32, closes bool) {
	least := unusable
	for _, c := range [2]int32{u, v} {
		if !e.isCustomer(c) {
			continue
		}
		whole := e.leg(e.stops[c].prev, e.stops[c].next) != unusable
		loss := min(e.worth[c], 10) + e.unit()
		if !whole {
			loss += 2
		}
		if e.mandatory[c] {
			loss += 100
		}
		if loss < least {
			victim, closes, least = c, whole, loss
		}
	}
	return victim, closes
}

// paths is the scratch space of bridge.
type paths struct {
	reached marks
	time    []float64
	parent  []int32
	open    []int32
}

// bridge joins stops u and v by a short path through unvisited customers, if it finds one. This is Dijkstra's
// algorithm on the neighbour lists, which gives up early on most calls.
func (e *editor) bridge(u, v int32) bool {
	p := &e.paths
	if p.time == nil {
		*p = paths{reached: newMarks(int(e.end)), time: make([]float64, e.end), parent: make([]int32, e.end)}
	}
	r, source, target := e.stops[u].route, e.stops[u].node, e.stops[v].node
	patience := 6
	if e.mandatory[source] || e.mandatory[target] || e.chance(0.1) {
		patience = 1 << e.below(11)
	}
	p.reached.reset()
	p.open = p.open[:0]
	p.time[source] = 0
	via, shortest := int32(none), 2*e.limit
	for i := source; i != none && patience > 0 && p.time[i] < shortest; i, patience = e.nearestOpen(), patience-1 {
		if via != none {
			patience = min(patience, 2)
		}
		for _, near := range e.near[i] {
			j := near.id
			time := p.time[i] + e.legs[i][j]
			if e.isVisited(j) || time >= shortest || p.reached.has(j) && time >= p.time[j] ||
				e.clashes(j, r) || e.clashesOnPath(j, i, source) {
				continue
			}
			if !p.reached.has(j) {
				p.reached.add(j)
				p.open = append(p.open, j)
			}
			p.time[j], p.parent[j] = time, i
			if time += e.legs[j][target]; time < shortest && !e.chance(0.1) {
				via, shortest = j, time
			}
		}
		e.count(costPlace*len(e.near[i]) + len(p.open))
	}
	for c := via; c != none && c != source; c = p.parent[c] {
		// A customer's path may have changed since it was found to be free of conflicts.
		if e.clashesOnPath(c, p.parent[c], source) {
			return false
		}
	}
	for c := via; c != none && c != source; c = p.parent[c] {
		e.put(c, u)
	}
	return via != none
}

// nearestOpen takes the customer with the least time off the open list.
func (e *editor) nearestOpen() int32 {
	p := &e.paths
	if len(p.open) == 0 {
		return none
	}
	nearest := 0
	for k, c := range p.open {
		if p.time[c] < p.time[p.open[nearest]] {
			nearest = k
		}
	}
	c := p.open[nearest]
	p.open = slices.Delete(p.open, nearest, nearest+1)
	return c
}

// clashesOnPath reports whether c is in conflict with a customer on the path from the source to i.
func (e *editor) clashesOnPath(c, i, source int32) bool {
	for ; e.words > 0 && i != source; i = e.paths.parent[i] {
		if e.net.Conflict(int(c), int(i)) {
			return true
		}
	}
	return false
}
