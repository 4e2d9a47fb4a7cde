// An exchange puts a run of one route in the place of a run of another, and the other way round. Either may be empty,
// reach the end of its route or be reversed, so this covers the moves that are evaluated before they are made:
//
//	2-opt            a run takes its own place, reversed;
//	2-opt*           two tails are exchanged, or a head and a tail, both reversed;
//	cross-exchange   two short runs (Taillard et al. 1997).
//
// Running sums give an estimate in constant time, which rules nearly all of them out. The rest are evaluated stop by stop.

package sisr

import "slices"

// A run is the stops from…until-1 of a route.
type run struct {
	route       int32
	from, until int
}

// tailOf returns the run of all customers after stop k of route r.
func (s *Solution) tailOf(r int32, k int) run { return run{r, k + 1, s.Size(r) + 1} }

// appendRun appends the customers of a run to a list.
func (s *Solution) appendRun(list []int32, r run, reversed bool) []int32 {
	stops, first := s.routes[r.route].stops[r.from:r.until], len(list)
	for k := range stops {
		list = append(list, stops[k].node)
	}
	if reversed {
		slices.Reverse(list[first:])
	}
	s.count(len(stops))
	return list
}

// estimate returns by how much the cost of a refreshed route rises at least, if another run takes the place of one of
// its own. It takes the inner legs of that run to stay as they are.
func (s *Solution) estimate(old, other run, reversed bool) float64 {
	route := &s.routes[old.route]
	u, v := &route.stops[old.from-1], &route.stops[old.until]
	length := route.length - (v.reach - u.reach)
	if other.from == other.until {
		if old.until-old.from == route.size() {
			return -s.lengthCost(route.length) - s.penalties(route)
		}
		length += s.Legs[u.node][v.node]
	} else {
		stops := s.routes[other.route].stops
		first, last := &stops[other.from], &stops[other.until-1]
		if length += last.reach - first.reach; reversed {
			first, last = last, first
		}
		length += s.Legs[u.node][first.node] + s.Legs[last.node][v.node]
	}
	return s.growth(route, length) + s.Warp*s.chargedWarp(route, length-route.limit) - s.penalties(route)
}

// growth returns by how much the cost of a route's length rises if it gets another.
func (s *Solution) growth(route *route, length float64) float64 {
	return (s.Leg + s.Square*(length+route.length)) * (length - route.length)
}

// evaluate returns by how much the cost of a refreshed route rises if some customers take the place of a run, their value
// aside. It may give up with +Inf once that reaches `most`.
func (s *Solution) evaluate(old run, nodes []int32, most float64) float64 {
	route := &s.routes[old.route]
	stops := route.stops
	change := -s.penalties(route)
	s.count(costRoute + costStop*(len(s.perLoad)+1)*(len(nodes)+old.until-old.from))
	if s.hasWishes() {
		for _, c := range nodes {
			change += s.fee(c, old.route)
		}
		for k := old.from; k < old.until; k++ {
			change -= s.fee(stops[k].node, old.route)
		}
	}
	if len(nodes) == 0 && old.until-old.from == route.size() {
		return change - s.lengthCost(route.length)
	}
	for kind, perLoad := range s.perLoad {
		demand, excess := s.Model.Demand[kind], route.load[kind]-route.vehicle.Capacity[kind]
		for _, c := range nodes {
			excess += demand[c]
		}
		for k := old.from; k < old.until; k++ {
			excess -= demand[stops[k].node]
		}
		if excess > 0 {
			change += s.Overload * route.loadWeight * (excess*perLoad + s.Breach)
		}
	}
	for _, c := range nodes {
		if !route.vehicle.Serves(int(c)) {
			return unusable
		}
	}

	replaced := stops[old.until].reach - stops[old.from-1].reach
	spare := most - change - s.growth(route, route.length-replaced)
	if !(spare > 0) {
		return unusable
	}
	var warp, legs float64
	if s.timed {
		warp, legs = s.warpWith(route, old.from, old.until, nodes, spare/s.Warp)
	} else {
		i := stops[old.from-1].node
		for _, c := range nodes {
			legs, i = legs+route.leg(i, c), c
		}
		legs += route.leg(i, stops[old.until].node)
		warp = route.length - replaced + legs - route.limit
	}
	if legs == unusable {
		return unusable
	}
	return change + s.growth(route, route.length-replaced+legs) + s.Warp*s.chargedWarp(route, warp)
}

// admitsAll reports whether some customers may take the place of a run, time and load aside.
func (s *Solution) admitsAll(old run, nodes []int32) bool {
	if s.Words == 0 && !s.linked() {
		return true
	}
	members, leaving := s.membersOf(old.route), s.routes[old.route].stops[old.from:old.until]
	for k := 0; k < len(leaving) && s.Words > 0; k++ {
		members.Remove(leaving[k].node)
	}
	admitted := !slices.ContainsFunc(nodes, func(c int32) bool { return s.Clashes(c, old.route) || s.leavesCompanion(c, nodes) })
	for k := 0; k < len(leaving) && s.Words > 0; k++ {
		members.Add(leaving[k].node)
	}
	s.count(2*costStop*len(leaving) + (costPlace+s.Words)*len(nodes))
	return admitted
}

// leavesCompanion reports whether a visited customer that must share c's vehicle is not among those that move with it.
func (s *Solution) leavesCompanion(c int32, moving []int32) bool {
	return s.linked() && slices.ContainsFunc(s.Model.LinksAt[c], func(l int32) bool {
		other := s.partner(l, c)
		return s.Model.Links[l].SameVehicle && s.Visits(other) && !slices.Contains(moving, other)
	})
}

// exchange exchanges runs of two refreshed routes if that raises the cost by less than the threshold, and reports whether
// it did. Changes of order against an earlier plan are not foreseen.
func (s *Solution) exchange(a, b run, reversed bool, threshold float64) bool {
	s.count(costRoute)
	slack := 0.0
	if s.hasWishes() {
		slack = (s.Moved + s.Unusual) * float64(min(a.until-a.from+b.until-b.from, s.unmet(a.route)+s.unmet(b.route)))
	}
	least := s.estimate(a, b, reversed) - slack
	if !(least+s.estimate(b, a, reversed) < threshold) {
		return false
	}
	s.nodes[0] = s.appendRun(s.nodes[0][:0], a, reversed)
	change := s.evaluate(b, s.nodes[0], threshold-least)
	if !(change+least < threshold) {
		return false
	}
	s.nodes[1] = s.appendRun(s.nodes[1][:0], b, reversed)
	if !(change+s.evaluate(a, s.nodes[1], threshold-change) < threshold) || !s.admitsAll(b, s.nodes[0]) || !s.admitsAll(a, s.nodes[1]) {
		return false
	}
	s.splice(a.route, a.from, a.until, s.nodes[1])
	s.splice(b.route, b.from, b.until, s.nodes[0])
	return true
}

// unmet returns the number of wishes for a vehicle that a refreshed route does not meet.
func (s *Solution) unmet(r int32) int { return s.routes[r].sums.Moved + s.routes[r].sums.Unusual }

// reverse reverses a run, whatever that costs.
func (s *Solution) reverse(r run) {
	s.nodes[0] = s.appendRun(s.nodes[0][:0], r, true)
	s.splice(r.route, r.from, r.until, s.nodes[0])
}

// ReverseRoute reverses route r, whatever that costs.
func (s *Solution) ReverseRoute(r int32) { s.reverse(s.tailOf(r, 0)) }

// noteArcs notes that the arcs at some nodes have changed.
func (s *Solution) noteArcs(a, b, c int32) {
	if s.rejoined = append(s.rejoined, a, b); c != b && c != a {
		s.rejoined = append(s.rejoined, c)
	}
}

const (
	partnersNear = 7       // visited neighbours with which a customer may be joined
	shortenWork  = 250_000 // keeps one call short, even on a long route in random order
)

// Shorten makes 2-opt and 2-opt* moves around the arcs that have changed, until none gains. No arc may be unusable.
func (s *Solution) Shorten() {
	for limit := s.work + shortenWork; len(s.rejoined) > 0 && s.work < limit; {
		c := s.rejoined[len(s.rejoined)-1]
		s.rejoined = s.rejoined[:len(s.rejoined)-1]
		s.count(costStop)
		if at := s.at[c]; at.route != None {
			stops := s.routes[at.route].stops
			if between := [2]int32{stops[at.index-1].node, stops[at.index+1].node}; between != s.between[c] {
				s.between[c] = between
				s.ShortenAt(c)
			}
		}
	}
}

// ShortenAt makes the first 2-opt or 2-opt* move that it finds to gain by replacing an arc at the visited customer c, and
// reports whether there is one.
func (s *Solution) ShortenAt(c int32) bool {
	s.refresh()
	r, i := s.at[c].route, int(s.at[c].index)
	stops, gain := s.routes[r].stops, -rounding*(s.Leg+s.Square*s.meanTime)*s.Net.Limit()
	prev, next := stops[i-1].node, stops[i+1].node
	// A move that saves time has a new arc that is shorter than the old one beside it.
	ahead := float32(stops[i].out - s.HalfService[c] - s.HalfService[next])
	behind := float32(stops[i-1].out - s.HalfService[c] - s.HalfService[prev])
	found := 0
	s.count(costRoute)
	for _, near := range s.Near[c] {
		if near.Time >= ahead && near.Time >= behind || found == partnersNear {
			break
		}
		s.count(costStop)
		q, j := s.at[near.ID].route, int(s.at[near.ID].index)
		if q == None || near.ID == next || near.ID == prev {
			continue
		}
		found++
		if near.Time < ahead && s.join(r, i, q, j, true, gain) || near.Time < behind && s.join(r, i-1, q, j-1, false, gain) {
			return true
		}
	}
	// The start and the end are on no neighbour list.
	return s.twoOpt(r, 0, i, gain) || s.twoOpt(r, i-1, s.Size(r), gain)
}

// join replaces the arcs out of stop i of route r and stop j of route q, so that either these stops are joined, or
// those after them. Between two routes it also tries the arc of q on the other side of the stop that is joined.
func (s *Solution) join(r int32, i int, q int32, j int, ahead bool, threshold float64) bool {
	if r == q {
		return s.twoOpt(r, min(i, j), max(i, j), threshold)
	}
	other := j + 1
	if ahead {
		other = j - 1
	}
	return s.exchange(s.tailOf(r, i), s.tailOf(q, other), false, threshold) ||
		!s.timed && s.exchange(s.tailOf(r, i), run{q, 1, j + 1}, true, threshold)
}

// twoOpt reverses what lies between the arcs out of the stops i and j of route r, if that raises the cost by less than
// the threshold. It keeps the order of an earlier plan.
func (s *Solution) twoOpt(r int32, i, j int, threshold float64) bool {
	stops := s.routes[r].stops
	s.count(2 * costPlace)
	if j-i < 2 || s.Legs[stops[i].node][stops[j].node]+s.Legs[stops[i+1].node][stops[j+1].node] >= stops[i].out+stops[j].out {
		return false
	}
	if s.earlier != nil && s.routes[r].sums.Reordered == 0 && s.routes[r].sums.Kept > s.routes[r].sums.Moved+1 {
		return false
	}
	between := run{r, i + 1, j + 1}
	s.nodes[0] = s.appendRun(s.nodes[0][:0], between, true)
	if !(s.evaluate(between, s.nodes[0], threshold) < threshold) {
		return false
	}
	s.splice(r, i+1, j+1, s.nodes[0])
	return true
}
