// The cheapest place for one customer. Where routes are few, and either short or timed, every place is evaluated.
// Otherwise only the likely ones are: those beside the customer's nearest neighbours, the ends of the routes that start
// near it and, if all those add to the penalties, the places of a few routes with time to spare.

package sisr

import "github.com/topstmin/topstmin/internal/nearby"

// Measured on the chao, dang and days suites, and those for timed routes on fleets and toptw.
const (
	blinkRate   = 0.04 // the chance that a place is overlooked
	placesNear  = 8    // visited neighbours beside which a customer is evaluated; twice as many on timed routes
	roomyRoutes = 4    // routes with time to spare that are evaluated; four times as many of timed ones
	fewVisits   = 24   // up to which evaluating every place is cheaper than choosing
	shortRoute  = 60   // customers, up to which a timed route is evaluated whole
	manyRoutes  = 40   // above which not all are evaluated
	fewRoutes   = 4    // up to which a customer's neighbours are on all of them
	// Where a detour can be faster than the direct road, a service time is no bound on it. This is the chance that no
	// route is passed over for lack of time.
	pThorough = 0.03
)

// A bid is the search for the best place of one customer.
type bid struct {
	customer    int32
	allowance   float64 // the most that a place may add to the penalties
	leastDetour float64 // that is expected
	touchedOnly bool

	route     int32 // of the best place so far, or None
	after     int   // the index of a stop there
	cost      float64
	penalised bool // it adds to the penalties
}

func (s *Solution) newBid(c int32, allowance float64) bid {
	b := bid{customer: c, allowance: allowance, leastDetour: 2 * s.HalfService[c], route: None, cost: unusable}
	if s.Chance(pThorough) {
		b.leastDetour = -s.Net.Limit()
	}
	return b
}

// begin starts the evaluation of places for a customer.
func (s *Solution) begin() {
	s.settle()
	s.types.Reset()
	s.scanned.Reset()
	s.count(costEdit)
}

// take inserts a bid's customer at its best place, and reports whether there is one.
func (s *Solution) take(b *bid) bool {
	if b.route != None {
		s.insert(b.customer, b.route, b.after)
	}
	return b.route != None
}

// search looks for a bid's best place.
func (s *Solution) search(b *bid) {
	s.begin()
	c := b.customer
	if s.hasWishes() {
		s.searchWished(b)
	}
	if len(s.routes) <= manyRoutes && (s.sum.Visited <= fewVisits || s.timed && s.sum.Visited <= shortRoute*s.sum.Driven) {
		// Starting near the customer soon gives a cost that rules most routes out.
		s.sweep(b, s.routeBeside(c), len(s.routes), len(s.routes))
		return
	}
	radius := s.searchNear(b)
	// The ends of routes matter most where the start or the end is as near as a neighbour.
	if b.route == None || len(s.Model.Types) > 1 || s.Below(2*len(s.routes)) < 3 ||
		min(s.Net.FromStart(int(c)), s.Net.ToEnd(int(c))) < radius+s.HalfService[c] {
		s.searchEnds(b)
	}
	if (b.route == None || b.penalised) && (s.timed || len(s.routes) > fewRoutes) {
		wanted := roomyRoutes
		if s.timed {
			wanted *= 4
		}
		s.sweep(b, s.AnyRoute(), min(len(s.routes), 2*manyRoutes), wanted)
	}
}

// searchWished evaluates the routes that the planner wishes for a customer, even if an idle vehicle is like another.
func (s *Solution) searchWished(b *bid) {
	wished := [2]int32{None, None}
	if s.earlier != nil {
		wished[0] = s.earlier[b.customer].route
	}
	if s.usual != nil {
		wished[1] = s.usual[b.customer]
	}
	for _, r := range wished {
		if r != None && r < s.Vehicles() {
			s.scanRoute(b, r)
			s.types.Reset()
		}
	}
}

// routeBeside returns the route of one of c's nearest neighbours, or else any route.
func (s *Solution) routeBeside(c int32) int32 {
	for _, near := range s.Near[c][:min(4, len(s.Near[c]))] {
		if r := s.at[near.ID].route; r != None {
			return r
		}
	}
	return s.AnyRoute()
}

// sweep looks at so many routes, from the given one on, and evaluates up to `wanted` that may have the time.
func (s *Solution) sweep(b *bid, r int32, routes, wanted int) {
	s.count(costStop * routes)
	for ; routes > 0 && wanted > 0; routes-- {
		room := s.routes[r].room
		if (b.leastDetour <= room || wanted >= routes && s.Warp*(b.leastDetour-room) <= b.allowance) && s.scanRoute(b, r) {
			wanted--
		}
		if r++; r == s.Vehicles() {
			r = 0
		}
	}
}

// searchNear evaluates the places beside a customer's nearest visited neighbours, and returns how far those are.
func (s *Solution) searchNear(b *bid) (radius float64) {
	c, at := b.customer, s.at
	// Whether a neighbour is visited cannot be predicted, so they are sifted without a branch.
	var visited [2 * placesNear]int32
	found, seen, wanted := 0, 0, placesNear
	if s.timed {
		wanted = len(visited)
	}
	for _, near := range s.Near[c] {
		visited[uint(found)%uint(len(visited))] = near.ID
		found += int(uint32(^at[near.ID].route) >> 31)
		if seen++; found == wanted {
			break
		}
	}
	if seen > 0 {
		radius = float64(s.Near[c][seen-1].Time)
	}
	s.count(costStop*seen + 2*costPlace*found)

	// The network's legs are no longer than any vehicle's, so they rule most places out.
	legs, from, least := s.Legs, s.Legs[c], unusable
	for _, v := range visited[:found] {
		r, k := at[v].route, int(at[v].index)
		route := &s.routes[r]
		if s.timed {
			// Under windows the neighbour may be visited at the wrong time of day.
			if route.size() <= shortRoute {
				s.scanRoute(b, r)
			} else {
				s.scan(b, r, k-1, k)
			}
			continue
		}
		around := route.stops[k-1 : k+2]
		detour := legs[v][c] + from[around[2].node] - around[1].out
		if before := legs[around[0].node][c] + from[v] - around[0].out; before < detour {
			detour, k = before, k-1
		}
		if detour < least {
			least = detour
		}
		penalty := 0.0
		if detour > route.room {
			penalty = s.Warp * (detour - route.room)
		}
		if penalty <= b.allowance && s.Leg*detour+penalty < b.cost {
			s.scan(b, r, k, k)
		}
	}
	if least < unusable {
		s.detour[c] = least
	}
	return radius
}

// searchEnds evaluates, for each type of vehicle that starts near a customer, an idle one and the ends of some routes.
func (s *Solution) searchEnds(b *bid) {
	c, homes := b.customer, s.Homes[b.customer]
	for _, home := range homes {
		vehicles := s.Model.Types[home.ID].Vehicles
		k, idle := s.Below(len(vehicles)), s.idle[home.ID] > 0
		for left := min(len(vehicles), nearby.HomeCount/len(homes)); left > 0 || idle; left-- {
			r := int32(vehicles[k])
			if k++; k == len(vehicles) {
				k = 0
			}
			route := &s.routes[r]
			switch size := route.size(); {
			case size == 0:
				s.scanRoute(b, r)
				idle = false
			case left > 0:
				for _, k := range [2]int{0, size} {
					u := &route.stops[k]
					detour := s.Legs[u.node][c] + s.Legs[c][route.stops[k+1].node] - u.out
					if s.Leg*detour < b.cost && s.Warp*(detour-route.room) <= b.allowance {
						s.scan(b, r, k, k)
					}
				}
				s.count(2 * costPlace)
			}
			s.count(costStop)
		}
	}
}

// scanRoute evaluates every place of route r, and reports whether it had to. Idle vehicles of one type are alike.
func (s *Solution) scanRoute(b *bid, r int32) bool {
	route := &s.routes[r]
	if s.scanned.Has(r) {
		return false
	}
	s.scanned.Add(r)
	if route.size() == 0 {
		if s.sum.Driven >= s.MostRoutes || s.types.Has(route.kind) {
			return false
		}
		s.types.Add(route.kind)
	}
	return s.scan(b, r, 0, route.size())
}

// scan evaluates the places after the stops first…last of route r, unless the route is ruled out as a whole. It reports
// whether it did.
func (s *Solution) scan(b *bid, r int32, first, last int) bool {
	route, c := &s.routes[r], b.customer
	stops, vehicle, size := route.stops, route.vehicle, route.size()
	// Every place adds the penalty for the load, and a fixed cost.
	loadPenalty, fixed, weight := 0.0, 0.0, s.Leg+2*s.Square*route.length
	if len(s.perLoad) > 0 {
		loadPenalty = s.Overload * (s.overloadWith(route, c, 1) - route.overload)
	}
	if s.hasWishes() {
		fixed = s.fee(c, r)
	}
	if size == 0 {
		fixed += s.Vehicle
	}
	least := loadPenalty
	if late := b.leastDetour - route.room; late > 0 && route.gaps == 0 {
		least += s.Warp * late
	}
	s.count(costPlace)
	if least > b.allowance || least+fixed+weight*b.leastDetour >= b.cost && route.gaps == 0 ||
		b.touchedOnly && !route.touched || !s.admits(r, c) {
		return false
	}

	window := s.window(vehicle, c)
	if s.linked() {
		first, last = s.placesInOrder(c, r, first, last)
	}
	legs, from, base := s.Legs, s.Legs[c], loadPenalty-s.Warp*route.warp
	k := first
	for ; k <= last; k++ {
		if s.timed {
			if late := route.times[k].head.Time - window.Latest; late > 0 && base+s.Warp*late > b.allowance {
				break
			}
			if early := window.Earliest - route.times[k+1].tail.Time; early > 0 && base+s.Warp*early > b.allowance {
				continue
			}
		}
		u, v := &stops[k], stops[k+1].node
		in, out := legs[u.node][c], from[v]
		if k == 0 || k == size || vehicle.Slower > 0 {
			in, out = route.leg(u.node, c), route.leg(c, v)
		}
		detour := in + out - u.out
		cost := fixed + (weight+s.Square*detour)*detour
		if !(cost+loadPenalty < b.cost) && !(detour < 0) {
			continue
		}
		warp := route.length + detour - route.limit
		if s.timed {
			warp = route.times[k].head.Forward(in, window).Join(out, route.times[k+1].tail)
		}
		penalty := base + s.Warp*s.chargedWarp(route, warp)
		if !vehicle.Simple() && penalty <= b.allowance && cost+penalty < b.cost {
			warp, _ = s.warpWith(route, k+1, k+1, []int32{c}, unusable)
			penalty = base + s.Warp*s.chargedWarp(route, warp)
		}
		if cost += penalty; !(cost < b.cost) || penalty > b.allowance {
			continue
		}
		if s.earlier != nil && s.outOfOrder(c, r, k) {
			cost += s.Reordered
		}
		if cost < b.cost && !s.Chance(blinkRate) {
			b.route, b.after, b.cost, b.penalised = r, k, cost, penalty > 0
			if s.timed {
				s.detour[c] = detour
			}
		}
	}
	s.count(costRoute + s.Words + costPlace*(k-first))
	return true
}
