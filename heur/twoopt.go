// 2-opt and 2-opt*: two arcs (u, u') and (v, v') are exchanged for two others while that saves time.
//
//	one route:   (u, v) and (u', v'), with the part between them reversed;
//	two routes:  (u, v') and (v, u'), which swaps their tails;
//	             (u, v) and (u', v'), which joins head to head and tail to tail.
//
// Running sums in both directions evaluate each exchange in constant time, also where times are asymmetric.

package heur

import "slices"

const partnersNear = 7 // visited neighbours with which a stop may be joined

// twoOptWork keeps one call short even on a long route in random order. The stops left over stay in the queue.
const twoOptWork = 250_000

// twoOpt exchanges arcs around the stops that have moved, until none gains. No arc may be unusable.
func (e *editor) twoOpt() {
	e.refresh()
	for stop := e.work + twoOptWork; len(e.moved) > 0 && e.work < stop; {
		c := e.moved[len(e.moved)-1]
		e.moved = e.moved[:len(e.moved)-1]
		e.queued[c] = false
		e.count(costScan)
		at, was := &e.stops[c], &e.before.stops[c]
		if at.route != none && (at.next != was.next || at.prev != was.prev) && e.twoOptAt(c) {
			e.refresh()
		}
	}
}

// twoOptAt makes the first exchange that it finds to gain by replacing an arc at customer c.
func (e *editor) twoOptAt(c int32) bool {
	stops := e.stops
	at := &stops[c]
	prev := at.prev
	// An exchange that saves time has a new arc that is shorter than the old one beside it.
	ahead := float32(at.out - e.HalfService[c] - e.HalfService[stops[at.next].node])
	behind := float32(stops[prev].out - e.HalfService[c] - e.HalfService[stops[prev].node])
	found := 0
	for _, near := range e.Near[c] {
		if near.Time >= ahead && near.Time >= behind || found == partnersNear {
			break
		}
		e.count(costScan)
		v := near.ID
		if stops[v].route == none || v == at.next || v == prev {
			continue
		}
		found++
		if stops[v].route == at.route {
			if near.Time < ahead && e.tryReverse(c, v) || near.Time < behind && e.tryReverse(prev, stops[v].prev) {
				return true
			}
			continue
		}
		if near.Time < ahead && (e.tryCross(c, stops[v].prev) || e.tryJoin(c, v)) ||
			near.Time < behind && (e.tryCross(prev, v) || e.tryJoin(prev, stops[v].prev)) {
			return true
		}
	}
	// The start and the end are on no neighbour list.
	return e.tryReverse(e.first(at.route), c) || e.tryReverse(prev, stops[e.last(at.route)].prev)
}

// gains reports whether a change in cost is a saving, and more than rounding.
func (e *editor) gains(change float64) bool { return change < -rounding*e.limit }

// tryReverse reverses the part of a route between the arcs out of u and v, if that gains.
func (e *editor) tryReverse(u, v int32) bool {
	if e.stops[u].rank > e.stops[v].rank {
		u, v = v, u
	}
	a, b := &e.stops[u], &e.stops[v]
	e.count(costExchange)
	change := e.leg(u, v) + e.leg(a.next, b.next) - a.out - b.out
	if !e.symmetric {
		inner := &e.stops[a.next]
		change += (b.backward - inner.backward) - (b.forward - inner.forward)
	}
	if !e.gains(change) || !e.reversible(a.next, v) {
		return false
	}
	after := b.next
	e.touchArcs(u, v)
	e.one = e.collect(e.one[:0], a.next, after)
	for _, c := range slices.Backward(e.one) {
		e.link(u, c, 0)
		u = c
	}
	e.link(u, after, 0)
	e.count(2 * costMeasure * len(e.one))
	return true
}

// reversible reports whether the part of a route from customer u to customer v can be driven backwards.
func (e *editor) reversible(u, v int32) bool {
	return e.symmetric || e.stops[v].backward-e.stops[u].backward <= 2*e.limit
}

// touchArcs touches both ends of the arcs out of u and v.
func (e *editor) touchArcs(u, v int32) {
	e.touch(u)
	e.touch(v)
	e.touch(e.stops[u].next)
	e.touch(e.stops[v].next)
}

// gainsBy reports whether routes r and s are better off with the lengths x and y.
func (e *editor) gainsBy(r, s int32, x, y float64) bool {
	p, q := e.routes[r].length, e.routes[s].length
	return e.gains(x + y - p - q + excessWeight*(e.excess(x)+e.excess(y)-e.excess(p)-e.excess(q)))
}

// tryCross swaps the tails that follow u and v on two routes, if that gains.
func (e *editor) tryCross(u, v int32) bool {
	a, b := &e.stops[u], &e.stops[v]
	e.count(costExchange)
	x := a.forward + e.leg(u, b.next) + e.routes[b.route].length - b.forward - b.out
	y := b.forward + e.leg(v, a.next) + e.routes[a.route].length - a.forward - a.out
	return e.gainsBy(a.route, b.route, x, y) && e.cross(u, v, false)
}

// tryJoin joins the heads that end at u and v into one route and the two tails into another, if that gains.
func (e *editor) tryJoin(u, v int32) bool {
	a, b := &e.stops[u], &e.stops[v]
	if !e.isCustomer(v) || !e.isCustomer(a.next) {
		return false
	}
	e.count(2 * costExchange)
	head, tail := e.stops[e.first(b.route)].next, e.stops[e.last(a.route)].prev
	x := a.forward + e.leg(u, v) + b.backward - e.stops[head].backward + e.Legs[head][e.End]
	y := e.Legs[0][tail] + e.stops[tail].backward - e.stops[a.next].backward + e.leg(a.next, b.next) +
		e.routes[b.route].length - b.forward - b.out
	return e.gainsBy(a.route, b.route, x, y) && e.reversible(head, v) && e.reversible(a.next, tail) &&
		e.cross(u, v, true)
}

// cross cuts two routes after u and v. It swaps their tails, or with `join` makes one route of the heads and one of
// the tails. It does nothing, and returns false, if that would bring a conflict together.
func (e *editor) cross(u, v int32, join bool) bool {
	r, s := e.stops[u].route, e.stops[v].route
	one := e.collect(e.one[:0], e.stops[e.first(r)].next, e.stops[u].next)
	other, cutOne := e.other[:0], len(one)
	var cutOther int
	if join {
		one = e.collect(one, e.stops[e.first(s)].next, e.stops[v].next)
		other = e.collect(other, e.stops[u].next, e.last(r))
		slices.Reverse(one[cutOne:])
		slices.Reverse(other)
		cutOther = len(other)
		other = e.collect(other, e.stops[v].next, e.last(s))
	} else {
		one = e.collect(one, e.stops[v].next, e.last(s))
		other = e.collect(other, e.stops[e.first(s)].next, e.stops[v].next)
		cutOther = len(other)
		other = e.collect(other, e.stops[u].next, e.last(r))
	}
	e.one, e.other = one, other
	e.count(costMeasure * (len(one) + len(other)))
	if e.inConflict(one[:cutOne], one[cutOne:]) || e.inConflict(other[:cutOther], other[cutOther:]) {
		return false
	}
	e.touchArcs(u, v)
	e.setRoute(r, one)
	e.setRoute(s, other)
	e.count(2 * costMeasure * (len(one) + len(other)))
	return true
}

// inConflict reports whether a customer of one list is in conflict with one of the other.
func (e *editor) inConflict(these, those []int32) bool {
	if e.Words == 0 {
		return false
	}
	clear(e.group)
	for _, c := range these {
		e.group.Add(c)
	}
	return slices.ContainsFunc(those, func(c int32) bool {
		e.count(2 + e.Words/2)
		return e.ConflictsOf(c).Meets(e.group)
	})
}
