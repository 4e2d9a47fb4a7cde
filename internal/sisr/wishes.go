// What a planner wishes of vehicles: that customers stay where an earlier plan had them, and get their usual one. The
// members of a crew stand in for each other.

package sisr

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

type wishes struct {
	earlier []position // per customer; nil if there is no earlier plan
	usual   []int32    // per customer, a route or None; nil if there are no such wishes
	runs    []int32
}

// Changes count customers by how they meet the wishes.
type Changes struct {
	Kept      int // those of the earlier plan, on whichever vehicle, that are wanted or mandatory
	Moved     int // on another vehicle than in the earlier plan
	Reordered int // on their vehicle of the earlier plan, but out of their order
	Usual     int // on their usual vehicle
	Unusual   int // on another than their usual vehicle
}

func (a *Changes) add(b Changes, sign int) {
	a.Kept, a.Moved, a.Reordered = a.Kept+sign*b.Kept, a.Moved+sign*b.Moved, a.Reordered+sign*b.Reordered
	a.Usual, a.Unusual = a.Usual+sign*b.Usual, a.Unusual+sign*b.Unusual
}

// Wish sets the earlier plan and each customer's usual route, from the next Load on. Either may be nil. Route r of the
// plan is that of vehicle r. No customer counts as moved from a route beyond the last vehicle.
func (s *Solution) Wish(earlier instance.Plan, usual []int32) {
	if s.usual = usual; earlier == nil {
		return
	}
	s.earlier = slices.Repeat([]position{{route: None}}, int(s.End))
	for r, route := range earlier {
		for k, c := range route {
			s.earlier[c] = position{int32(r), int32(k)}
		}
	}
}

// was returns where c was in the earlier plan or, if a member of its crew was on route r, where that was.
func (s *Solution) was(c, r int32) position {
	for _, member := range s.Crew(c) {
		if s.earlier[member].route == r {
			return s.earlier[member]
		}
	}
	return s.earlier[c]
}

func (s *Solution) isMoved(was position, r int32) bool {
	return was.route != r && was.route != None && was.route < s.Vehicles()
}

// fee returns what the wishes charge for having c on route r, its order aside.
func (s *Solution) fee(c, r int32) (fee float64) {
	if s.earlier != nil && s.isMoved(s.was(c, r), r) {
		fee = s.Moved
	}
	if s.usual != nil && s.usual[c] != None && s.usual[c] != r {
		fee += s.Unusual
	}
	return fee
}

func (s *Solution) hasWishes() bool { return s.earlier != nil || s.usual != nil }

// changesOf counts the changes of route r. The customers in order are a longest increasing subsequence of their earlier
// indices.
func (s *Solution) changesOf(r int32) (changes Changes) {
	stops := s.routes[r].stops
	for k := 1; s.usual != nil && k < len(stops)-1; k++ {
		if usual := s.usual[stops[k].node]; usual == r {
			changes.Usual++
		} else if usual != None {
			changes.Unusual++
		}
		s.count(costStop)
	}
	runs := s.runs[:0] // the least last index of an increasing run of each length
	for k := 1; s.earlier != nil && k < len(stops)-1; k++ {
		c := stops[k].node
		was := s.was(c, r)
		if was.route != None && (s.Wanted[c] || s.Mandatory[c]) {
			changes.Kept++
		}
		switch {
		case s.isMoved(was, r):
			changes.Moved++
		case was.route != r:
		case len(runs) == 0 || was.index > runs[len(runs)-1]:
			runs = append(runs, was.index)
		default:
			at, _ := slices.BinarySearch(runs, was.index)
			runs[at] = was.index
			changes.Reordered++
		}
		s.count(costPlace)
	}
	s.runs = runs
	return changes
}

// outOfOrder reports whether c, put after stop k of its earlier route r, is out of order with the nearest customers on
// either side that were there too.
func (s *Solution) outOfOrder(c, r int32, k int) bool {
	stops, own := s.routes[r].stops, s.was(c, r)
	if own.route != r {
		return false
	}
	for i := k; i > 0; i-- {
		if was := s.was(stops[i].node, r); was.route == r {
			if was.index > own.index {
				return true
			}
			break
		}
	}
	for i := k + 1; i < len(stops)-1; i++ {
		if was := s.was(stops[i].node, r); was.route == r {
			return was.index < own.index
		}
	}
	return false
}
