// Closing gaps. Removing a customer, or forcing one in, may leave an unusable arc. It is closed by a path through
// unvisited customers, or else by dropping one of its ends.

package heur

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
	if (!closes || e.Mandatory[victim] || e.Chance(0.5)) && e.bridge(u, v) {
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
		loss := min(e.worth[c], 10) + e.Unit()
		if !whole {
			loss += 2
		}
		if e.Mandatory[c] {
			loss += 100
		}
		if loss < least {
			victim, closes, least = c, whole, loss
		}
	}
	return victim, closes
}

// bridge joins stops u and v by a short path through unvisited customers, if it finds one.
func (e *editor) bridge(u, v int32) bool {
	r := e.stops[u].route
	path, work := e.paths.Find(&e.Table, e.stops[u].node, e.stops[v].node, &e.Random, func(c int32) bool {
		return !e.Visits(c) && !e.clashes(c, r)
	})
	e.count(work)
	for _, c := range path {
		e.put(c, u)
	}
	return len(path) > 0
}
