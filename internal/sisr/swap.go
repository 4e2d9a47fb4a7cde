// Swaps of short runs between two routes. Each is evaluated in time proportional to its runs, and before it is made.

package sisr

import "github.com/topstmin/topstmin/internal/nearby"

// A run is the stops from…until-1 of a route.
type run struct {
	route       *route
	from, until int
}

func (r run) stops() []stop { return r.route.stops[r.from:r.until] }

// runFrom returns the run of at most so many customers that follows, or else precedes, stop k of route r.
func (s *Solution) runFrom(r, k int32, customers int, after bool) run {
	route := &s.routes[r]
	if after {
		return run{route, int(k) + 1, min(int(k)+customers, route.size()) + 1}
	}
	return run{route, max(1, int(k)-customers), int(k)}
}

// Swap draws random swaps and counts them off the tries, until it has made one that raises the cost by less than the
// threshold. It reports whether it has. With `trade`, an unvisited customer may take the place of optional ones. The
// costs of vehicles and of changes to an earlier plan are not foreseen.
func (s *Solution) Swap(tries *int, threshold float64, trade bool) bool {
	for *tries > 0 {
		*tries--
		s.count(costDraw)
		swap := s.swaps.Draw(s.Table, s.Next())
		if !s.Visits(swap.Neighbour) {
			swap.Customer, swap.Neighbour = swap.Neighbour, swap.Customer
		}
		switch from, to := s.RouteOf(swap.Customer), s.RouteOf(swap.Neighbour); {
		case from == to || !s.routes[to].vehicle.Serves(int(swap.Customer)):
		case from != None && s.trySwap(swap, threshold), from == None && trade && s.tryReplace(swap, threshold):
			return true
		}
	}
	return false
}

func (s *Solution) trySwap(swap nearby.Swap, threshold float64) bool {
	s.count(costJoin)
	from, to := s.at[swap.Customer], s.at[swap.Neighbour]
	anchor := from.index + 1
	if swap.After {
		anchor = from.index - 1
	}
	one, other := s.runFrom(from.route, anchor, swap.Given, swap.After), s.runFrom(to.route, to.index, swap.Taken, swap.After)
	given, taken := one.stops(), other.stops()
	// What the two routes may be fined after the swap.
	most := threshold + s.fines(one.route) + s.fines(other.route) - s.Leg*(s.joints(one, taken)+s.joints(other, given))
	if !(most > 0) {
		return false
	}
	if most -= s.finesWith(other, given, most); !(most > 0) || !(s.finesWith(one, taken, most) < most) ||
		!s.admitsAll(to.route, given) || !s.admitsAll(from.route, taken) {
		return false
	}
	s.sequences[0], s.sequences[1] = one.with(s.sequences[0][:0], taken), other.with(s.sequences[1][:0], given)
	s.fillTwo(from.route, s.sequences[0], to.route, s.sequences[1])
	return true
}

func (s *Solution) tryReplace(swap nearby.Swap, threshold float64) bool {
	s.count(costJoin)
	to, newcomer := s.at[swap.Neighbour], []stop{{node: swap.Customer}}
	old := s.runFrom(to.route, to.index, swap.Replaced(), swap.After)
	most := threshold + s.fines(old.route) + s.Value[swap.Customer] - s.Leg*s.joints(old, newcomer)
	for k := old.from; k < old.until; k++ {
		at := &old.route.stops[k]
		if s.Mandatory[at.node] {
			return false
		}
		if most -= s.Value[at.node]; k+1 < old.until {
			most += s.Leg * at.out
		}
	}
	if !(most > 0) || !(s.finesWith(old, newcomer, most) < most) || !s.admits(to.route, swap.Customer) {
		return false
	}
	s.sequences[0] = old.with(s.sequences[0][:0], newcomer)
	s.fill(to.route, s.sequences[0])
	return true
}

// with appends the customers of the route to a list, with other stops in the place of the run.
func (r run) with(list []int32, stops []stop) []int32 {
	list = r.route.appendNodes(list, 1, r.from)
	for k := range stops {
		list = append(list, stops[k].node)
	}
	return r.route.appendNodes(list, r.until, r.route.size()+1)
}

func (s *Solution) admitsAll(r int32, stops []stop) bool {
	for k := range stops {
		if !s.admits(r, stops[k].node) {
			return false
		}
	}
	return true
}

// fines returns what a route is charged for time warp and overload.
func (s *Solution) fines(route *route) float64 { return s.Warp*route.warp + s.Overload*route.overload }

// joints returns by how much the arcs at the two ends of a run grow if other stops take its place.
func (s *Solution) joints(old run, stops []stop) float64 {
	route := old.route
	u, v := &route.stops[old.from-1], route.stops[old.until].node
	change := -u.out
	if old.until > old.from {
		change -= route.stops[old.until-1].out
	}
	if len(stops) == 0 {
		return change + s.leg(route, u.node, v)
	}
	return change + s.leg(route, u.node, stops[0].node) + s.leg(route, stops[len(stops)-1].node, v)
}

// finesWith returns the fines of a route if other stops take the place of a run, or +Inf once they reach `most`.
func (s *Solution) finesWith(old run, stops []stop, most float64) float64 {
	route := old.route
	u, v := &route.stops[old.from-1], &route.stops[old.until]
	node, time, warp, load := u.node, u.time, u.warpBefore+v.warpAfter, route.load
	s.count(costJoin)
	for k := range stops {
		c := stops[k].node
		s.count(costMeasure)
		time += s.leg(route, node, c)
		if latest := route.vehicle.Latest(int(c)); time > latest {
			if time, warp = latest, warp+time-latest; !(s.Warp*warp < most) {
				return unusable
			}
		} else {
			time = max(time, route.vehicle.Earliest(int(c)))
		}
		node, load = c, load+s.demand[c]
	}
	warp += max(0, time+s.leg(route, node, v.node)-v.deadline)
	if route.capacity < unusable {
		for k := old.from; k < old.until; k++ {
			load -= s.demand[route.stops[k].node]
		}
	}
	return s.Warp*s.chargedWarp(warp) + s.Overload*s.chargedOverload(route, load)
}
