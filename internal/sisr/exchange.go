// Exchanges of arcs: two routes swap their tails or their vehicles, or part of one is reversed. Whether that pays is
// for the caller to find out, by Change.

package sisr

import "slices"

// CrossNear swaps what follows the visited customer c with the tail of a route nearby, whatever that costs.
func (s *Solution) CrossNear(c int32) {
	at := s.at[c]
	for _, near := range s.Near[c] {
		s.count(costScan)
		other := s.at[near.ID]
		if other.route != None && other.route != at.route && s.Legs[c][near.ID] != unusable && s.Chance(0.5) {
			s.cross(at.route, int(at.index), other.route, int(other.index)-1)
			return
		}
	}
}

// SwapVehicles gives each of two routes the other's vehicle, whatever that costs.
func (s *Solution) SwapVehicles(r, q int32) {
	if r != q {
		s.cross(r, 0, q, 0)
	}
}

// cross swaps the tails after stop i of route r and stop j of route q. It queues the customers that their new route
// does not admit.
func (s *Solution) cross(r int32, i int, q int32, j int) {
	a, b := &s.routes[r], &s.routes[q]
	one := b.appendNodes(a.appendNodes(s.sequences[0][:0], 1, i+1), j+1, b.size()+1)
	other := a.appendNodes(b.appendNodes(s.sequences[1][:0], 1, j+1), i+1, a.size()+1)
	s.sequences[0], s.sequences[1] = one, other
	s.fillTwo(r, one, q, other)
	for _, customers := range [2][]int32{one, other} {
		for _, c := range customers {
			if !s.Visits(c) {
				s.requeue(c)
			}
		}
	}
}

func (s *Solution) fillTwo(r int32, one []int32, q int32, other []int32) {
	s.fill(q, nil)
	s.fill(r, one)
	s.fill(q, other)
}

// ReverseNear reverses the part of a route between the visited customer c and a neighbour, or at times the whole
// route, whatever that costs.
func (s *Solution) ReverseNear(c int32) {
	at := s.at[c]
	from, to := 1, s.Size(at.route)
	for _, near := range s.Near[c][:min(placesNear, len(s.Near[c]))] {
		if other := s.at[near.ID]; other.route == at.route && s.Chance(0.3) {
			from, to = int(min(at.index, other.index))+1, int(max(at.index, other.index))
			break
		}
	}
	s.count(costScan * placesNear)
	s.reverse(at.route, from, to)
}

// reverse reverses the stops from…to of route r.
func (s *Solution) reverse(r int32, from, to int) {
	if from >= to {
		return
	}
	route := s.open(r)
	slices.Reverse(route.stops[from : to+1])
	for k := from - 1; k <= to; k++ {
		s.link(route, k)
	}
	s.count(costMeasure * (to - from))
	s.measure(r)
}

// Exchange joins the visited customers c and v by an arc, and reports whether it did. It reverses the part between
// them or swaps the tails of their routes (2-opt and 2-opt*), if the two new arcs are shorter than the two old ones.
// With `ahead` it replaces the arc out of c, and otherwise the one into c.
func (s *Solution) Exchange(c, v int32, ahead bool) bool {
	s.count(3 * costPlace)
	a, b := s.at[c], s.at[v]
	i, j := int(a.index), int(b.index)
	one, other := &s.routes[a.route], &s.routes[b.route]
	if !ahead {
		i--
	}
	if ahead != (a.route == b.route) {
		j--
	}
	if a.route == b.route {
		return s.twoOpt(a.route, min(i, j), max(i, j))
	}
	u, w := &one.stops[i], &other.stops[j]
	if s.leg(one, u.node, other.stops[j+1].node)+s.leg(other, w.node, one.stops[i+1].node) >= u.out+w.out {
		return false
	}
	s.cross(a.route, i, b.route, j)
	return true
}

// ExchangeEnd is like Exchange, and joins c to the start of its route or, without `ahead`, to its end.
func (s *Solution) ExchangeEnd(c int32, ahead bool) bool {
	s.count(3 * costPlace)
	at := s.at[c]
	if ahead {
		return s.twoOpt(at.route, 0, int(at.index))
	}
	return s.twoOpt(at.route, int(at.index)-1, s.Size(at.route))
}

// twoOpt reverses what lies between the arcs out of the stops i and j of route r, if the new arcs are shorter.
func (s *Solution) twoOpt(r int32, i, j int) bool {
	route := &s.routes[r]
	u, v := &route.stops[i], &route.stops[j]
	if j-i < 2 || s.leg(route, u.node, v.node)+s.leg(route, route.stops[i+1].node, route.stops[j+1].node) >= u.out+v.out {
		return false
	}
	s.reverse(r, i+1, j)
	return true
}
