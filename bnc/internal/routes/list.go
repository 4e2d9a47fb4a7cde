package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/instance"
)

const (
	// mostListed routes are priced by inspection in about the time of a dear labelling.
	mostListed = 500_000
	// An attempt may take listingShare of the work done so far, and at least leastListingWork.
	listingShare, leastListingWork = 1.0, 3e6
	// After a failure the next attempt waits until the gap has shrunk to retryShare, or the work allowed has grown fourfold.
	retryShare = 0.7
	// reorderingSteps caps the search for another order of a route that is late by a rounding error.
	reorderingSteps = 100_000
)

// A lister makes the pool of a subproblem, one vehicle type at a time, and keeps its failed attempts to a share of the work.
type lister struct {
	*env
	off    bool
	making *pool
	made   *pool // set once an attempt has succeeded

	current attempt
	failed  attempt // the last in this subproblem or above it
	spent   int64   // on the current attempt
	wasted  int64   // on all that failed
}

// An attempt is the gap within which routes were to be listed, and the work allowed for that: endless if it was the routes
// or the memory that were too much.
type attempt struct {
	gap     float64
	allowed int64
}

func (l *lister) allowance() int64 {
	return leastListingWork + int64(listingShare*float64(l.host.spent-l.wasted)) - l.wasted
}

// worthTrying reports whether there is a chance of listing the routes within a gap.
func (l *lister) worthTrying(gap float64, p *pricer) bool {
	allowed := l.allowance()
	return !l.off && gap < math.Inf(1) && gap <= eliminationSlacks*p.guide.mostSlack && allowed > 2*p.effort &&
		(gap < retryShare*l.failed.gap || allowed/4 > l.failed.allowed)
}

func (l *lister) begin(gap float64) {
	l.making, l.current, l.spent = newPool(), attempt{gap, l.allowance()}, 0
}

// list adds the routes of a type that are worth at least the floor, and reports whether that is all of them. The labeller
// must hold the type's completion bounds.
func (l *lister) list(p *pricer, graph *pricing.Graph, vehicle int, floor float64) bool {
	fits, before := l.net.Types()[vehicle], p.labeller.Work()
	room := l.hold()
	ending := p.labeller.Enumerate(graph, floor, pricing.Limits{Work: l.current.allowed - l.spent, Bytes: room * 2 / 3}, func(route []int) bool {
		l.host.Spend(int64(40 + 10*len(route)))
		if !fits.Fits(route) {
			var settled bool
			if route, settled = l.reorder(fits, route); route == nil {
				return settled
			}
		}
		l.making.add(tour{route, vehicle})
		return l.making.count <= mostListed && l.making.bytes(nil) < room/3
	})
	if l.spent += p.labeller.Work() - before; ending == pricing.TooLarge {
		l.current.allowed = endless
	}
	return ending == pricing.Complete
}

// end closes an attempt, if one was begun.
func (l *lister) end(complete bool) {
	switch {
	case l.making == nil:
	case complete:
		l.made = l.making.seal()
	default:
		l.failed, l.wasted = l.current, l.wasted+l.spent
	}
	l.making = nil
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
	if l.host.Spend(int64(10 * steps)); found {
		return order, true
	}
	return nil, steps < reorderingSteps && l.spent < l.current.allowed
}
