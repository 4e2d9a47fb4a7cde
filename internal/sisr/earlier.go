package sisr

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Remember sets the earlier plan, against which customers count as moved or out of order from the next Load on. Its
// route r is that of vehicle r, and may be one that no longer exists.
func (s *Solution) Remember(plan instance.Plan) {
	s.earlier = slices.Repeat([]position{{route: None}}, int(s.End))
	for r, route := range plan {
		for k, c := range route {
			if s.Knows(c) && s.earlier[c].route == None {
				s.earlier[c] = position{int32(r), int32(k)}
			}
		}
	}
}

// Changes returns the number of customers that are on another vehicle than in the earlier plan, and of those that are
// on their own but out of their order.
func (s *Solution) Changes() (moved, reordered int) {
	for r := range s.routes {
		moved, reordered = moved+s.routes[r].moved, reordered+s.routes[r].reordered
	}
	return moved, reordered
}

// compare counts the changes of route r. The customers in order are a longest increasing subsequence of their earlier
// indices.
func (s *Solution) compare(r int32) {
	route := &s.routes[r]
	route.moved, route.reordered = 0, 0
	tails := s.tails[:0]
	for k := 1; k <= route.size(); k++ {
		switch was := s.earlier[route.stops[k].node]; {
		case was.route == None:
		case was.route != r:
			route.moved++
		case len(tails) == 0 || was.index > tails[len(tails)-1]:
			tails = append(tails, was.index)
		default:
			at, _ := slices.BinarySearch(tails, was.index)
			tails[at] = was.index
			route.reordered++
		}
	}
	s.tails = tails
	s.count(costScan * route.size())
}

// outOfOrder reports whether c, put after stop k of its earlier route r, is out of order with the nearest customers on
// either side that were there too.
func (s *Solution) outOfOrder(c, r int32, k int) bool {
	stops, index := s.routes[r].stops, s.earlier[c].index
	for i := k; i > 0; i-- {
		if was := s.earlier[stops[i].node]; was.route == r {
			if was.index > index {
				return true
			}
			break
		}
	}
	for i := k + 1; i < len(stops)-1; i++ {
		if was := s.earlier[stops[i].node]; was.route == r {
			return was.index < index
		}
	}
	return false
}
