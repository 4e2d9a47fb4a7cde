// Recreating: each queued customer goes to its cheapest place. A route is passed over in constant time where the
// customer's service alone, in the route's roomiest place, costs too much. Of a long route only the ends and the places
// beside the customer's neighbours are evaluated.

package sisr

import (
	"cmp"
	"slices"
)

const (
	blinkRate  = 0.03 // the chance that a place is overlooked
	longAbove  = 60   // customers on a route
	placesNear = 12   // neighbours on long routes beside which a customer is evaluated
	// Where a detour can be faster than the direct road, a service time is no bound on it. This is the chance that routes
	// are not passed over.
	pThorough = 0.03
)

// A candidate is a customer that waits to be inserted. The highest key goes first.
type candidate struct {
	id  int32
	key float32
}

// Enlist puts c in the queue, unless it has been there in this step.
func (s *Solution) Enlist(c int32) {
	if !s.listed.Has(c) {
		s.listed.Add(c)
		s.queue = append(s.queue, candidate{id: c})
	}
}

// Listed reports whether c has been in the queue in this step.
func (s *Solution) Listed(c int32) bool { return s.listed.Has(c) }

// Queued returns the length of the queue.
func (s *Solution) Queued() int { return len(s.queue) }

// Candidate returns the customer at index k of the queue.
func (s *Solution) Candidate(k int) int32 { return s.queue[k].id }

// Withdraw takes the customer at index k out of the queue. The last one takes its place.
func (s *Solution) Withdraw(k int) {
	last := len(s.queue) - 1
	s.queue[k], s.queue = s.queue[last], s.queue[:last]
}

// EnlistNear queues one of c's nearest neighbours that is not visited, if there is one.
func (s *Solution) EnlistNear(c int32) {
	for _, near := range s.Near[c] {
		s.count(costScan)
		if !s.Visits(near.ID) && !s.listed.Has(near.ID) && s.Chance(0.6) {
			s.Enlist(near.ID)
			return
		}
	}
}

// Order sorts the queue by a key, the highest first.
func (s *Solution) Order(key func(c int32) float64) {
	queue := s.queue
	for k := range queue {
		queue[k].key = float32(min(key(queue[k].id), 1e30))
	}
	s.count(costSort * len(queue))
	if len(queue) > 64 {
		slices.SortFunc(queue, func(a, b candidate) int { return cmp.Compare(b.key, a.key) })
		s.count(2 * costSort * len(queue))
		return
	}
	for k := 1; k < len(queue); k++ {
		entry, at := queue[k], k
		for ; at > 0 && queue[at-1].key < entry.key; at-- {
			queue[at] = queue[at-1]
		}
		queue[at] = entry
	}
}

// Recreate empties the queue. It passes each of its customers that is not visited to insert.
func (s *Solution) Recreate(insert func(c int32)) {
	// Customers that eject each other could go on for ever.
	most := 2*len(s.queue) + 8
	for k := 0; k < len(s.queue) && k < most; k++ {
		if c := s.queue[k].id; !s.Visits(c) {
			insert(c)
		}
	}
	s.queue = s.queue[:0]
}

// A place is where a customer could go.
type place struct {
	route int32 // None if there is no place
	after int   // the index of a stop
	cost  float64
}

// A bid is the search for the best place of one customer.
type bid struct {
	place
	customer  int32
	allowance float64 // the most that a place may add to the penalties
	service   float64 // the least detour that is expected
	fined     bool    // the place adds to the penalties
}

// A longRoute is one whose places are left to scanNear.
type longRoute struct {
	wanted      bool
	fixed, fine float64
}

// Try inserts c at its cheapest place among those that add no more than the allowance to the penalties for time and
// load. It reports whether there is one.
func (s *Solution) Try(c int32, allowance float64) bool {
	return s.take(c, s.bestPlace(c, allowance, unusable, nil))
}

// TryTouched is like Try, on the routes that this step has changed.
func (s *Solution) TryTouched(c int32, allowance float64) bool {
	return len(s.touched) > 0 && s.take(c, s.bestPlace(c, allowance, unusable, s.touched))
}

// TryShortcut inserts c if that costs less than its value.
func (s *Solution) TryShortcut(c int32) bool {
	return s.take(c, s.bestPlace(c, unusable, s.Value[c]-rounding*s.Leg*s.meanTime, nil))
}

func (s *Solution) take(c int32, best place) bool {
	if best.route != None {
		s.insert(c, best.route, best.after)
	}
	return best.route != None
}

// bestPlace returns the cheapest place for c that costs less than the ceiling, on the given routes or on all.
func (s *Solution) bestPlace(c int32, allowance, ceiling float64, among []int32) place {
	b := bid{place: place{route: None, cost: ceiling}, customer: c, allowance: allowance, service: 2 * s.HalfService[c]}
	if ceiling < unusable || s.Chance(pThorough) {
		b.service = -s.Net.Limit()
	}
	s.emptyTypes.Reset()
	anyLong := false
	if among != nil {
		for _, r := range among {
			anyLong = s.consider(&b, r) || anyLong
		}
		s.count(costEdit + costScan*len(among))
	} else {
		// Starting near the customer soon gives a cost that rules most routes out.
		first, vehicles := s.routeBeside(c), s.Vehicles()
		for r, left := first, vehicles; left > 0; r, left = r+1, left-1 {
			if r == vehicles {
				r = 0
			}
			// The cheapest of the tests in consider, made here to save the call.
			if s.Warp*(b.service-s.routes[r].room) <= allowance {
				anyLong = s.consider(&b, r) || anyLong
			}
		}
		s.count(costEdit + costScan*len(s.routes))
	}
	if anyLong {
		s.scanNear(&b)
	}
	return b.place
}

// routeBeside returns the route of one of c's nearest neighbours, or else any route.
func (s *Solution) routeBeside(c int32) int32 {
	for _, near := range s.Near[c][:min(4, len(s.Near[c]))] {
		if r := s.at[near.ID].route; r != None {
			return r
		}
	}
	return int32(s.Below(len(s.routes)))
}

// consider evaluates the places of route r, unless it is ruled out. It reports whether some are left to scanNear.
func (s *Solution) consider(b *bid, r int32) bool {
	route, c := &s.routes[r], b.customer
	// Every place adds the fine for the load and the fixed cost.
	fine, fixed := s.Overload*(s.chargedOverload(route, route.load+s.demand[c])-route.overload), 0.0
	least := fine
	if late := b.service - route.room; late > 0 {
		least += s.Warp * late
	}
	if s.earlier != nil && s.earlier[c].route != None && s.earlier[c].route != r {
		fixed = s.Moved
	}
	size := route.size()
	if size == 0 {
		fixed += s.Vehicle
	}
	s.count(costScan)
	if least > b.allowance || least+fixed+s.Leg*b.service >= b.cost || !s.admits(r, c) {
		return false
	}
	if size == 0 {
		// Idle vehicles of one type are alike, unless one of them had the customer before.
		if s.sum.Driven >= s.MostRoutes || s.emptyTypes.Has(route.kind) && (s.earlier == nil || s.earlier[c].route != r) {
			return false
		}
		s.emptyTypes.Add(route.kind)
	}
	if size <= longAbove {
		s.scan(b, r, 0, size, fixed, fine)
		return false
	}
	s.scan(b, r, 0, 0, fixed, fine)
	s.scan(b, r, size, size, fixed, fine)
	if s.long == nil {
		s.long = make([]longRoute, len(s.routes))
	}
	s.long[r] = longRoute{true, fixed, fine}
	return true
}

// scanNear evaluates the places of long routes that are beside the customer's nearest neighbours there.
func (s *Solution) scanNear(b *bid) {
	left := placesNear
	for _, near := range s.Near[b.customer] {
		s.count(costScan)
		if at := s.at[near.ID]; at.route != None && s.long[at.route].wanted {
			s.scan(b, at.route, int(at.index)-1, int(at.index), s.long[at.route].fixed, s.long[at.route].fine)
			if left--; left == 0 {
				break
			}
		}
	}
	for r := range s.Vehicles() {
		// Under windows the neighbours may all be visited at the wrong time of day.
		if long := s.long[r]; long.wanted && (b.route == None || b.fined) && s.Net.Timed() {
			s.scan(b, r, 0, s.Size(r), long.fixed, long.fine)
		}
	}
	clear(s.long)
}

// scan evaluates the places after the stops first…last of route r.
func (s *Solution) scan(b *bid, r int32, first, last int, fixed, fine float64) {
	route, c := &s.routes[r], b.customer
	stops, legs, from := route.stops, s.Legs, s.Legs[c]
	earliest, latest := route.vehicle.Earliest(int(c)), route.vehicle.Latest(int(c))
	fine -= s.Warp * route.warp
	k := first
	for ; k <= last; k++ {
		u, v := &stops[k], &stops[k+1]
		if u.time > latest && fine+s.Warp*(u.time-latest) > b.allowance {
			break
		}
		if v.deadline < earliest && fine+s.Warp*(earliest-v.deadline) > b.allowance {
			continue
		}
		in, out := legs[u.node][c], from[v.node]
		if k == 0 {
			in = route.vehicle.Leg(0, int(c))
		}
		if k == len(stops)-2 {
			out = route.vehicle.Leg(int(c), int(s.End))
		}
		cost := fixed + s.Leg*(in+out-u.out)
		if u.gap {
			cost -= s.Leg * 4 * s.meanTime
		}
		if !(cost+fine < b.cost) {
			continue
		}
		time, warp := u.time+in, u.warpBefore+v.warpAfter
		if time < earliest {
			time = earliest
		} else if time > latest {
			time, warp = latest, warp+time-latest
		}
		if late := time + out - v.deadline; late > 0 {
			warp += late
		}
		penalty := fine + s.Warp*s.chargedWarp(warp)
		if cost += penalty; cost >= b.cost || penalty > b.allowance {
			continue
		}
		if s.earlier != nil && s.earlier[c].route == r && s.outOfOrder(c, r, k) {
			cost += s.Reordered
		}
		if cost < b.cost && !s.Chance(blinkRate) {
			b.place, b.fined = place{r, k, cost}, penalty > 0
		}
	}
	s.count(costRoute + s.Words + costPlace*(k-first))
}

// Force inserts c whatever it costs, if some vehicle may serve it. If it has no place, it goes over unusable arcs, and
// ejects the customers in conflict with it into the queue.
func (s *Solution) Force(c int32) {
	if s.Try(c, unusable) {
		return
	}
	easiest, least := int32(None), unusable
	for r := range s.Vehicles() {
		if !s.mayOpen(r, c) {
			continue
		}
		loss := 1.0
		if s.clashes(c, r) {
			for k := 1; k <= s.Size(r); k++ {
				if u := s.routes[r].stops[k].node; s.ConflictsOf(c).Has(u) {
					if loss++; s.Mandatory[u] {
						loss += 20
					}
				}
			}
		}
		if loss *= s.Between(1, 2); loss < least {
			easiest, least = r, loss
		}
	}
	s.count(costScan*s.sum.Visited + costPlace*len(s.routes))
	if easiest != None {
		s.ForceOnto(c, easiest)
	}
}

// mayOpen reports whether the vehicle of route r may serve c, and is driving or may begin to.
func (s *Solution) mayOpen(r, c int32) bool {
	return s.routes[r].vehicle.Serves(int(c)) && (s.Size(r) > 0 || s.sum.Driven < s.MostRoutes)
}

// ForceOnto is like Force, with the route given. It does nothing if that vehicle may not serve c.
func (s *Solution) ForceOnto(c, r int32) {
	if !s.mayOpen(r, c) {
		return
	}
	route := &s.routes[r]
	for k := route.size(); s.clashes(c, r); k-- {
		if u := route.stops[k].node; s.ConflictsOf(c).Has(u) {
			s.remove(r, k, k+1)
			s.listed.Add(u)
			s.queue = append(s.queue, candidate{id: u})
		}
	}
	if s.take(c, s.bestPlace(c, unusable, unusable, []int32{r})) {
		return
	}
	after, least := 0, unusable
	for k := 0; k <= route.size(); k++ {
		u, v := &route.stops[k], &route.stops[k+1]
		if detour := s.likelyLeg(route, u.node, c) + s.likelyLeg(route, c, v.node) - u.out; detour < least {
			after, least = k, detour
		}
	}
	s.count(3 * costPlace * len(route.stops))
	s.insert(c, r, after)
}

// likelyLeg returns the leg from node i to node j, or a random guess at the way round if that arc is unusable.
func (s *Solution) likelyLeg(route *route, i, j int32) float64 {
	if leg := s.leg(route, i, j); leg != unusable {
		return leg
	}
	return s.Net.Limit() * s.Between(0.1, 0.5)
}
