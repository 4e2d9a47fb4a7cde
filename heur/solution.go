package heur

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
)

// none stands for no stop, or no route.
const none = -1

// rounding is the relative distance from the limit within which a sum of legs cannot tell whether a route is in time.
const rounding = 1e-9

// A stop is a customer, or one route's own copy of the start or the end. A customer's stop has its node's number.
type stop struct {
	next, prev int32
	route      int32   // none for a customer that is not visited
	node       int32   // in the network
	out        float64 // the leg to next, or a finite guess where that arc is unusable

	// The legs from the start to here, and the same driven backwards. Valid while the route is not stale.
	forward, backward float64
	rank              int32
}

type route struct {
	length float64 // the sum of its stops' out
	size   int32   // customers
	stale  bool    // it has changed since it was measured
	broken bool    // it may hold an unusable arc
}

// A solution is a plan under construction: doubly linked routes, which never hold a conflict, but may be too long, leave
// out mandatory customers and, within a step, hold unusable arcs.
type solution struct {
	*problem
	stops   []stop
	routes  []route
	members []uint64 // one set of customers per route

	profit  float64 // the worth of the visited customers
	visited int
	missing int // mandatory customers that are not visited
}

func newSolution(t *problem) *solution {
	vehicles := t.Net.Vehicles()
	d := &solution{
		problem: t, stops: make([]stop, int(t.End)+2*vehicles), routes: make([]route, vehicles),
		members: make([]uint64, vehicles*t.Words),
	}
	d.clear()
	return d
}

// first and last return the stops at which route r starts and ends.
func (d *solution) first(r int32) int32 { return d.End + 2*r }
func (d *solution) last(r int32) int32  { return d.End + 2*r + 1 }

func (d *solution) isCustomer(u int32) bool { return u < d.End }

// Visits reports whether some route visits c.
func (d *solution) Visits(c int32) bool { return d.stops[c].route != none }

func (d *solution) vehicles() int32 { return int32(len(d.routes)) }

func (d *solution) leg(u, v int32) float64 { return d.Legs[d.stops[u].node][d.stops[v].node] }

func (d *solution) membersOf(r int32) bitset.Set { return d.members[int(r)*d.Words : int(r+1)*d.Words] }

// clashes reports whether route r holds a customer in conflict with c.
func (d *solution) clashes(c, r int32) bool {
	return d.Words > 0 && d.ConflictsOf(c).Meets(d.membersOf(r))
}

func (d *solution) clear() {
	for c := range d.End {
		d.stops[c] = stop{next: none, prev: none, route: none, node: c}
	}
	for r := range d.vehicles() {
		d.stops[d.first(r)] = stop{next: d.last(r), prev: none, route: r, out: d.idle}
		d.stops[d.last(r)] = stop{next: none, prev: d.first(r), route: r, node: d.End, forward: d.idle, rank: 1}
		d.routes[r] = route{length: d.idle}
	}
	clear(d.members)
	d.profit, d.visited, d.missing = 0, 0, len(d.Required)
}

// copyFrom returns the work done.
func (d *solution) copyFrom(from *solution) int {
	copy(d.stops, from.stops)
	copy(d.routes, from.routes)
	copy(d.members, from.members)
	d.profit, d.visited, d.missing = from.profit, from.visited, from.missing
	return 20 + len(d.stops) + len(d.members)/4
}

// link makes v follow u, on u's route. If the arc is unusable, it is taken to be as long as guess.
func (d *solution) link(u, v int32, guess float64) {
	from := &d.stops[u]
	route := &d.routes[from.route]
	leg := d.leg(u, v)
	if leg == unusable {
		if leg = guess; route.size == 0 {
			leg = d.idle
		} else {
			route.broken = true
		}
	}
	route.length += leg - from.out
	route.stale = true
	from.next, from.out = v, leg
	d.stops[v].prev = u
}

// insert puts customer c after stop u.
func (d *solution) insert(c, u int32) {
	r, v, guess := d.stops[u].route, d.stops[u].next, d.stops[u].out
	d.stops[c].route, d.stops[c].out = r, 0
	d.routes[r].size++
	d.link(u, c, guess)
	d.link(c, v, guess)
	if d.Words > 0 {
		d.membersOf(r).Add(c)
	}
	d.profit += d.worth[c]
	d.visited++
	if d.Mandatory[c] {
		d.missing--
	}
}

// remove takes customer c off its route, and returns the time that this saves.
func (d *solution) remove(c int32) float64 {
	at := &d.stops[c]
	route := &d.routes[at.route]
	before := route.length
	route.size--
	route.length -= at.out
	d.link(at.prev, at.next, d.stops[at.prev].out+at.out-2*d.HalfService[c])
	if d.Words > 0 {
		d.membersOf(at.route).Remove(c)
	}
	at.route, at.next, at.prev = none, none, none
	d.profit -= d.worth[c]
	d.visited--
	if d.Mandatory[c] {
		d.missing++
	}
	return before - route.length
}

// setRoute makes route r visit the given customers, which are already counted as visited.
func (d *solution) setRoute(r int32, customers []int32) {
	d.routes[r].size = int32(len(customers))
	members := d.membersOf(r)
	clear(members)
	u := d.first(r)
	for _, c := range customers {
		d.stops[c].route = r
		d.link(u, c, d.stops[u].out)
		if d.Words > 0 {
			members.Add(c)
		}
		u = c
	}
	d.link(u, d.last(r), d.stops[u].out)
}

// measure renews the ranks and running sums of route r, which also rids its length of rounding drift.
func (d *solution) measure(r int32) {
	stops := d.stops
	forward, backward, rank := 0.0, 0.0, int32(0)
	for u := d.first(r); u != none; rank++ {
		at := &stops[u]
		at.forward, at.backward, at.rank = forward, backward, rank
		forward += at.out
		if d.symmetric {
			backward = forward
		} else if d.isCustomer(u) && d.isCustomer(at.next) {
			// Capped, so that a difference of two sums is still defined beyond a one-way arc.
			backward += min(d.Legs[at.next][u], 4*d.limit)
		}
		u = at.next
	}
	d.routes[r].length, d.routes[r].stale = forward, false
}

// checkExactly applies the exact test to a measured route that is within rounding of the limit. One that fails is given a
// length just past the limit.
func (d *solution) checkExactly(r int32) {
	if route := &d.routes[r]; route.length <= d.limit && route.length > d.limit*(1-rounding) && !d.Net.Fits(d.route(r)) {
		route.length = math.Nextafter(d.limit, unusable)
	}
}

// totals returns the length of all routes, the time by which they exceed the limit, and how many of them do.
func (d *solution) totals() (length, excess float64, late int) {
	for _, route := range d.routes {
		length += route.length
		if route.length > d.limit {
			excess += route.length - d.limit
			late++
		}
	}
	return length, excess, late
}

// collect appends the customers from stop u on to list, until stop `until`, which is left out.
func (d *solution) collect(list []int32, u, until int32) []int32 {
	for ; u != until; u = d.stops[u].next {
		list = append(list, u)
	}
	return list
}

func (d *solution) route(r int32) []int {
	customers := make([]int, 0, d.routes[r].size)
	for u := d.stops[d.first(r)].next; d.isCustomer(u); u = d.stops[u].next {
		customers = append(customers, int(u))
	}
	return customers
}

// Plan returns all routes, the empty ones too.
func (d *solution) Plan() instance.Plan {
	plan := make(instance.Plan, len(d.routes))
	for r := range d.vehicles() {
		plan[r] = d.route(r)
	}
	return plan
}
