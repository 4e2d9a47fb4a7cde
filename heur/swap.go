// Swaps between two steps. Where routes are many and full, a step seldom finds the trades by which one route's excess
// reaches another's slack. A swap of two short runs costs a few thousandths of a step, and is accepted by the same rule.

package heur

import "github.com/topstmin/topstmin/internal/nearby"

// These were measured on the days, fleets and toptw suites.
const (
	swapsPerRoute, swapsMost = 15, 1000 // that are tried after each step
	swapHeat                 = 0.35     // their temperature, as a share of that of the steps
	// With linked lists, up to fewRoutes are served as well by the 2-opt* within each step.
	fewRoutes = 4
)

// swapsFor returns the number of swaps to try for so many routes.
func swapsFor(routes int) int { return min(swapsPerRoute*routes, swapsMost) }

// trySwaps makes those of some random swaps that annealing accepts, and reports whether there was one. The routes must
// be measured.
func (e *editor) trySwaps(tries int, temperature float64) (changed bool) {
	threshold := temperature * e.Exponential()
	for range tries {
		swap := e.swaps.Draw(&e.Table, e.Next())
		if !e.Visits(swap.Neighbour) {
			swap.Customer, swap.Neighbour = swap.Neighbour, swap.Customer
		}
		r := e.stops[swap.Customer].route
		if r == e.stops[swap.Neighbour].route {
			continue
		}
		if r == none && e.tryReplace(swap, threshold) || r != none && e.trySwap(swap, threshold) {
			e.refresh()
			threshold, changed = temperature*e.Exponential(), true
		}
	}
	e.count(costSwap * tries)
	return changed
}

// around returns the stops on either side of a run of at most so many customers, which follows or precedes stop u.
func (e *editor) around(u int32, customers int, after bool) (before, beyond int32) {
	stops := e.stops
	if after {
		for beyond = stops[u].next; customers > 0 && e.isCustomer(beyond); customers-- {
			beyond = stops[beyond].next
		}
		return u, beyond
	}
	for before = stops[u].prev; customers > 0 && e.isCustomer(before); customers-- {
		before = stops[before].prev
	}
	return before, u
}

// growth returns by how much the score falls if the way from stop u to stop v takes the given time.
func (e *editor) growth(u, v int32, time float64) float64 {
	from := &e.stops[u]
	old := e.routes[from.route].length
	length := old + time - (e.stops[v].forward - from.forward)
	change := lengthShare * e.rate * (length - old)
	if length > e.limit {
		change += e.penalty * (length - e.limit + e.lateness())
	}
	if old > e.limit {
		change -= e.penalty * (old - e.limit + e.lateness())
	}
	return change
}

// through returns the time from stop u to stop v by way of the customers between the stops p and q of another route.
func (e *editor) through(u, v, p, q int32) float64 {
	first, last := e.stops[p].next, e.stops[q].prev
	if first == q {
		return e.leg(u, v)
	}
	return e.Legs[e.stops[u].node][first] + e.stops[last].forward - e.stops[first].forward + e.Legs[last][e.stops[v].node]
}

// trySwap makes a swap between two routes if it costs less than the threshold.
func (e *editor) trySwap(swap nearby.Swap, threshold float64) bool {
	anchor := e.stops[swap.Customer].next
	if swap.After {
		anchor = e.stops[swap.Customer].prev
	}
	p, q := e.around(anchor, swap.Given, swap.After)
	u, v := e.around(swap.Neighbour, swap.Taken, swap.After)
	if !(e.growth(u, v, e.through(u, v, p, q))+e.growth(p, q, e.through(p, q, u, v)) < threshold) {
		return false
	}
	e.one, e.other = e.spliced(e.one[:0], p, q, u, v), e.spliced(e.other[:0], u, v, p, q)
	e.count(4*costEdit + 3*costMeasure*(len(e.one)+len(e.other)))
	if e.inConflict(e.one, e.one) || e.inConflict(e.other, e.other) {
		return false
	}
	r, s := e.stops[p].route, e.stops[u].route
	e.setRoute(r, e.one)
	e.setRoute(s, e.other)
	return true
}

// spliced appends the customers of u's route to a list, with those between u and v replaced by those between p and q.
func (e *editor) spliced(list []int32, u, v, p, q int32) []int32 {
	r := e.stops[u].route
	list = e.collect(list, e.stops[e.first(r)].next, e.stops[u].next)
	return e.collect(e.collect(list, e.stops[p].next, q), v, e.last(r))
}

// tryReplace puts an unvisited customer in the place of a run of optional ones, if that costs less than the threshold.
func (e *editor) tryReplace(swap nearby.Swap, threshold float64) bool {
	c := swap.Customer
	u, v := e.around(swap.Neighbour, swap.Replaced(), swap.After)
	change := -e.worth[c]
	for i := e.stops[u].next; i != v; i = e.stops[i].next {
		if change += e.worth[i]; e.Mandatory[i] {
			return false
		}
	}
	// The service alone rules most out, and saves looking up the legs.
	i, j := e.stops[u].node, e.stops[v].node
	if !(change+e.growth(u, v, e.HalfService[i]+2*e.HalfService[c]+e.HalfService[j]) < threshold) ||
		!(change+e.growth(u, v, e.Legs[i][c]+e.Legs[c][j]) < threshold) || e.clashes(c, e.stops[u].route) {
		return false
	}
	for e.stops[u].next != v {
		e.remove(e.stops[u].next)
	}
	e.insert(c, u)
	e.count(4 * costEdit)
	return true
}
