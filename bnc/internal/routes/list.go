package routes

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/instance"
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
	fits, before := l.net.Types()[vehicle], labeller.Work()
	room := l.hold()
	l.ending = labeller.Enumerate(graph, floor, pricing.Limits{Work: l.allowed - l.spent, Bytes: room * 2 / 3}, func(route []int) bool {
		l.host.Spend(int64(40 + 10*len(route)))
		if !fits.Fits(route) {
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

// reorder handles a route that labelling admits and the exact test does not. Another order of its customers may round
// the other way, so it returns one that fits, or nil. It is settled unless the search had to be given up.
func (l *lister) reorder(vehicle *instance.VehicleType, route []int) (fitting []int, settled bool) {
	order, steps, end := slices.Clone(route), 0, l.net.Size()-1
	var extend func(placed, last int, time float64) bool
	extend = func(placed, last int, time float64) bool {
		if placed == len(order) {
			return time+vehicle.Leg(last, end) <= vehicle.Limit() && vehicle.Fits(order)
		}
		for k := placed; k < len(order) && steps < reorderingSteps; k++ {
			steps++
			order[placed], order[k] = order[k], order[placed]
			next := order[placed]
			if at := max(time+vehicle.Leg(last, next), vehicle.Earliest(next)); at <= vehicle.Latest(next) && extend(placed+1, next, at) {
				return true
			}
			order[placed], order[k] = order[k], order[placed]
		}
		return false
	}
	found := extend(0, 0, 0)
	l.spent += int64(10 * steps)
	l.host.Spend(int64(10 * steps))
	if found {
		return order, true
	}
	return nil, steps < reorderingSteps && l.spent < l.allowed
}
