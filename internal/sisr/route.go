// A route is an array of stops, and splice is the one way to change it. What is known of it has three levels, so that a
// run of changes pays for each only once:
//
//   - Its length and its loads are always up to date.
//   - settle renews its times, its warp and its overload, before a change is evaluated. That takes constant time where
//     only the length of a route matters.
//   - refresh renews its sums, before a step is judged.

package sisr

import (
	"slices"

	model "github.com/topstmin/topstmin/internal/route"
)

// A stop is a node on a route.
type stop struct {
	node  int32
	gap   bool    // the arc to the next stop is unusable
	out   float64 // the leg to the next stop; across a gap, a guess
	reach float64 // the legs from the start to here, as of the last refresh
}

// A route is one vehicle's stops, from its start to its end.
type route struct {
	stops  []stop
	length float64
	room   float64 // the longest detour that some place takes without further warp
	limit  float64 // the latest time at the end

	warpWeight, loadWeight float64 // at least 1: what its breaches count, against those of other routes

	vehicle *model.Type
	kind    int32 // the index of that type
	gaps    int32

	warp, overload float64 // each with the charge for a breach
	times          []timing
	heads, tails   []model.Warped // by stop and number of breaks taken; nil for a simple type
	load           model.Loads
	sums           Sums

	touched, unsettled, stale bool // it has changed in this step, since settle and since refresh
	verified                  bool
}

// Sums are those of one route, or of all.
type Sums struct {
	Value, Profit  float64
	Length, Travel float64 // with and without the service
	Finish         float64 // the time at the end, on the common clock
	Changes
}

func (a *Sums) add(b *Sums, sign int) {
	f := float64(sign)
	a.Value, a.Profit, a.Finish = a.Value+f*b.Value, a.Profit+f*b.Profit, a.Finish+f*b.Finish
	a.Length, a.Travel = a.Length+f*b.Length, a.Travel+f*b.Travel
	a.Changes.add(b.Changes, sign)
}

func (r *route) size() int { return len(r.stops) - 2 }

func (r *route) leg(i, j int32) float64 { return r.vehicle.Leg(int(i), int(j)) }

// splice replaces the stops from…until-1 of route r by some customers. Any of those that are on another route must be
// spliced out of it next.
func (s *Solution) splice(r int32, from, until int, nodes []int32) {
	route := s.open(r)
	stops, wasDriven := route.stops, route.size() > 0
	// An unusable arc is taken to be as long as the way that it replaces.
	way := 0.0
	for k := from - 1; k < until; k++ {
		if way += stops[k].out; stops[k].gap {
			route.gaps--
		}
	}
	route.length -= way
	for k := from; k < until; k++ {
		way -= 2 * s.HalfService[stops[k].node]
		s.leave(r, stops[k].node)
	}

	after, changed := from+len(nodes), from+len(nodes)
	if after != until {
		old := stops
		if changed = len(old) + after - until; changed > cap(old) {
			stops = slices.Grow(old, after-until)
		}
		stops = stops[:changed]
		copy(stops[after:], old[until:])
		route.stops = stops
	}
	for k, c := range nodes {
		stops[from+k].node = c
		s.enter(r, c)
	}
	at := s.at
	for k := from; k < changed; k++ {
		at[stops[k].node].index = int32(k)
	}

	for k := from - 1; k < after; k++ {
		u := &stops[k]
		u.out = route.leg(u.node, stops[k+1].node)
		if u.gap = u.out == unusable; u.gap {
			u.out = max(way, 0)
			route.gaps++
		}
		route.length += u.out
	}
	if len(stops) == 2 {
		stops[0], route.gaps, route.length, route.load = stop{}, 0, 0, model.Loads{}
	}
	if isDriven := len(stops) > 2; isDriven != wasDriven {
		s.countDriven(route, isDriven)
	}
	s.noteArcs(stops[from-1].node, stops[from].node, stops[after-1].node)
	s.count(costEdit + (costPlace+2*len(s.perLoad))*(until-from+2*len(nodes)) + (changed-from)/2)
}

func (s *Solution) countDriven(route *route, driven bool) {
	change := -1
	if driven {
		change = 1
	}
	s.sum.Driven += change
	s.idle[route.kind] -= int32(change)
}

// enter counts c as a customer of route r.
func (s *Solution) enter(r, c int32) {
	if !s.Visits(c) {
		if s.sum.Visited++; s.Mandatory[c] {
			s.sum.Missing--
		}
		s.noteCrew(c)
	}
	s.at[c].route = r
	if s.Words > 0 {
		s.membersOf(r).Add(c)
	}
	for kind, demand := range s.Model.Demand {
		s.routes[r].load[kind] += demand[c]
	}
}

// leave counts c as no customer of route r.
func (s *Solution) leave(r, c int32) {
	if s.at[c].route == r {
		s.at[c].route = None
		if s.sum.Visited--; s.Mandatory[c] {
			s.sum.Missing++
		}
		if s.linked() {
			s.noteCrew(c)
			s.publish(c, always)
		}
	}
	if s.Words > 0 {
		s.membersOf(r).Remove(c)
	}
	for kind, demand := range s.Model.Demand {
		s.routes[r].load[kind] -= demand[c]
	}
}

// insert puts customer c after stop k of route r.
func (s *Solution) insert(c, r int32, k int) { s.splice(r, k+1, k+1, []int32{c}) }

// drop takes the visited customer c off its route.
func (s *Solution) drop(c int32) {
	at := s.at[c]
	before := s.routes[at.route].length
	s.splice(at.route, int(at.index), int(at.index)+1, nil)
	s.detour[c] = before - s.routes[at.route].length
}

// refresh renews the sums of the routes that have changed, which also rids their lengths and loads of rounding drift.
func (s *Solution) refresh() {
	if s.anyStale {
		s.refreshTouched()
	}
}

func (s *Solution) refreshTouched() {
	s.settle()
	for _, r := range s.touched {
		if route := &s.routes[r]; route.stale {
			s.sum.add(&route.sums, -1)
			s.addUp(r)
			s.sum.add(&route.sums, 1)
		}
	}
	s.anyStale = false
}

func (s *Solution) addUp(r int32) {
	route := &s.routes[r]
	stops, values, profits, halves := route.stops, s.Value, s.Profit, s.HalfService
	var length, value, profit, half float64
	for k := range stops {
		at := &stops[k]
		at.reach = length
		length, value, profit, half = length+at.out, value+values[at.node], profit+profits[at.node], half+halves[at.node]
	}
	for kind, demand := range s.Model.Demand {
		load := 0.0
		for k := range stops {
			load += demand[stops[k].node]
		}
		route.load[kind] = load
	}
	route.length, route.stale, route.sums = length, false, Sums{}
	if route.size() > 0 {
		finish := length
		if s.timed {
			finish = route.times[len(stops)-1].head.Time
		}
		route.sums = Sums{value, profit, length, length - 2*half, finish + route.vehicle.Leave, s.changesOf(r)}
	}
	s.count(costRoute + (costStop+len(s.perLoad))*len(stops))
}

// lengthCost returns what a route of the given length costs, if it is driven.
func (s *Solution) lengthCost(length float64) float64 {
	return (s.Leg+s.Square*length)*length + s.Vehicle
}

// penalties returns what a route is charged for time warp and overload.
func (s *Solution) penalties(route *route) float64 {
	return s.Warp*route.warp + s.Overload*route.overload
}

// cost returns what a refreshed route costs, less the value of its customers.
func (s *Solution) cost(route *route) float64 {
	if route.size() == 0 {
		return s.penalties(route)
	}
	sums := &route.sums
	return s.lengthCost(sums.Length) + s.penalties(route) - sums.Value +
		s.Moved*float64(sums.Moved) + s.Reordered*float64(sums.Reordered) + s.Unusual*float64(sums.Unusual)
}

// EndBy makes route r late if it is not at its end by the given time on the common clock, or by its limit if that is
// sooner. The step must then be committed.
func (s *Solution) EndBy(r int32, time float64) {
	route := s.open(r)
	route.limit = min(time-route.vehicle.Leave, route.vehicle.Limit())
}
