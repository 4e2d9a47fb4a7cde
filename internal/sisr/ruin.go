// Ruining: strings of customers are cut from the routes near one customer. Two routes may swap their tails first.

package sisr

import "slices"

const (
	pSplit = 0.3  // the chance that the middle of a string stays
	pSame  = 0.05 // the chance that a route is cut twice
)

// CutAround cuts up to the given number of strings near a customer, each from another route.
func (s *Solution) CutAround(centre int32, strings, longest int) {
	cut := s.sequences[0][:0]
	if r := s.at[centre].route; r != None && strings > 0 {
		s.CutString(centre, longest)
		cut = append(cut, r)
	}
	for _, near := range s.Near[centre] {
		if len(cut) >= strings {
			break
		}
		s.count(costScan)
		if r := s.at[near.ID].route; r != None && (!slices.Contains(cut, r) || s.Chance(pSame)) {
			s.CutString(near.ID, longest)
			cut = append(cut, r)
		}
	}
	s.sequences[0] = cut
}

// CutString queues a run of at most `longest` consecutive customers that includes the visited customer c, or at times
// two runs around c.
func (s *Solution) CutString(c int32, longest int) {
	r, index := s.at[c].route, int(s.at[c].index)
	size := s.Size(r)
	length, kept := 1+s.Below(min(longest, size)), 0
	if length > 1 && length < size && s.Chance(pSplit) {
		kept = 1 + s.Below(size-length)
	}
	low := max(1, index-length-kept+1)
	from := low + s.Below(min(index, size-length-kept+1)-low+1)
	if kept > 0 {
		head := 1 + s.Below(length-1)
		s.cut(r, from+head+kept, from+length+kept)
		length = head
	}
	s.cut(r, from, from+length)
}

// CutRoute queues all customers of route r.
func (s *Solution) CutRoute(r int32) { s.cut(r, 1, s.Size(r)+1) }

// Drop takes the visited customer c off its route, and keeps it out of the queue.
func (s *Solution) Drop(c int32) {
	s.listed.Add(c)
	s.remove(s.at[c].route, int(s.at[c].index), int(s.at[c].index)+1)
}

func (s *Solution) cut(r int32, from, until int) {
	for k := from; k < until; k++ {
		s.requeue(s.routes[r].stops[k].node)
	}
	s.remove(r, from, until)
}

// requeue puts c in the queue, also if it has been there.
func (s *Solution) requeue(c int32) {
	s.listed.Add(c)
	s.queue = append(s.queue, candidate{id: c})
}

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
