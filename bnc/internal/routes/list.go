package routes

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/internal/route"
)

// reorderingSteps caps the search for another order of a route that is late by a rounding error.
const reorderingSteps = 100_000

// A lister is one attempt to make the pool of a subproblem, a vehicle type at a time.
type lister struct {
	*env
	pool           *pool
	allowed, spent int64
	ending         pricing.Ending // Complete for as long as the pool misses no route of the types so far
}

// list adds the routes of a type that are worth at least the floor. The labeller must hold the type's completion bounds.
func (l *lister) list(labeller *pricing.Labeller, graph *pricing.Graph, vehicle int, floor float64) {
	fits, before := l.model.Types[vehicle], labeller.Work()
	room := l.hold()
	l.ending = labeller.Enumerate(graph, floor, pricing.Limits{Work: l.allowed - l.spent, Bytes: room * 2 / 3}, func(route []int) bool {
		l.host.Spend(int64(40 + 10*len(route)))
		if !fits.Fits(route) {
			if len(l.model.Links) > 0 {
				return true // its other orders come in their turn
			}
			var settled bool
			if route, settled = l.reorder(fits, route); route == nil {
				return settled && !l.certifying // The checker's pool would have the route.
			}
		}
		l.pool.add(tour{route, vehicle})
		return l.pool.count <= l.limits.listed && l.pool.bytes(nil) < room/3
	})
	l.spent += labeller.Work() - before
}

// reorder handles a route that labelling admits and the exact test does not. Unless it is overloaded, another order of its
// customers may fit, and is returned. It is settled unless the search had to be given up.
func (l *lister) reorder(vehicle *route.Type, customers []int) (fitting []int, settled bool) {
	var loads route.Loads
	if slices.ContainsFunc(customers, func(i int) bool { return !vehicle.Carry(&loads, i) }) {
		return nil, true
	}
	order, steps := slices.Clone(customers), 0
	var extend func(placed int, head route.Head) bool
	extend = func(placed int, head route.Head) bool {
		if placed == len(order) {
			return vehicle.Fits(order)
		}
		for k := placed; k < len(order) && steps < reorderingSteps; k++ {
			steps++
			order[placed], order[k] = order[k], order[placed]
			if next := head; vehicle.Extend(&next, order[placed]) && extend(placed+1, next) {
				return true
			}
			order[placed], order[k] = order[k], order[placed]
		}
		return false
	}
	found := extend(0, vehicle.Head())
	l.spent += int64(10 * steps)
	l.host.Spend(int64(10 * steps))
	if found {
		return order, true
	}
	return nil, steps < reorderingSteps && l.spent < l.allowed
}
