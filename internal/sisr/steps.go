// The two steps. In one, unvisited customers compete with those that are cut for the room. The other puts back what it cuts.

package sisr

import "github.com/topstmin/topstmin/internal/nearby"

// The chances that a step does as follows, and the sizes below, were measured on the chao, dang, days and fleets suites.
const (
	pForce    = 0.4  // it centres on a customer that is not visited, and forces it in
	pNoCut    = 0.3  // it then cuts nothing
	pOnto     = 0.3  // it puts that customer on a route of its neighbours or on any, whatever it meets there
	pMove     = 0.1  // it forces in a customer that it has cut
	pStay     = 0.9  // it stays near the last centre, on a large network or while routes are weighted
	pBroken   = 0.5  // it centres on a route that breaks a limit, while routes are weighted
	pShortcut = 0.5  // it tries a customer that is not wanted, where all is put back
	pCutRoute = 0.02 // it cuts a whole route, where all is put back
)

const (
	fillLow, fillHigh = 0.4, 0.8 // the share of the penalties with which customers compete
	// Newcomers are at most newBase plus newShare of a route's customers, and never more than newMost.
	newBase, newShare, newMost = 3, 0.6, 30
	cachedCustomers            = 300 // the most whose legs stay in the processor's cache
)

// wander returns a customer at random. It is mostly one near the last centre on a large network, since their legs are
// still in the processor's cache, and while routes are weighted, since that is where a limit is broken.
func (s *Solution) wander() int32 {
	if near := s.Near[s.centre]; (s.Customers() > cachedCustomers || s.weighted) && len(near) > 0 && s.Chance(pStay) {
		return near[s.Below(len(near))].ID
	}
	return s.anyCustomer()
}

// pickCentre returns the customer to ruin around: often a mandatory one that is missing or one of a broken route, and
// else one that is or is not visited.
func (a *Annealer) pickCentre(visited bool) int32 {
	if a.sum.Missing > 0 && a.Chance(0.7) {
		return a.pickMissing()
	}
	if a.weighted && a.Chance(pBroken) {
		for r, left := a.AnyRoute(), a.Vehicles(); left > 0; r, left = (r+1)%a.Vehicles(), left-1 {
			if route := &a.routes[r]; route.size() > 0 && a.penalties(route) > 0 {
				a.centre = route.stops[1+a.Below(route.size())].node
				return a.centre
			}
		}
	}
	a.centre = a.wander()
	for tries := 0; tries < 30 && a.Visits(a.centre) != visited; tries++ {
		a.centre = a.wander()
		a.count(costPlace)
	}
	if other := a.wander(); !visited && !a.Visits(other) && a.Value[other] > a.Value[a.centre] {
		a.centre = other
	}
	return a.centre
}

// Compete ruins the solution, recreates it with a little more than fits, shortens its routes and trims them.
func (a *Annealer) Compete() {
	fill := a.Between(fillLow, fillHigh)
	a.Warp, a.Overload = fill*a.warp.weight, fill*a.overload.weight
	centre := a.pickCentre(!a.Chance(pForce))
	forced := !a.Visits(centre)
	if !forced || !a.Chance(pNoCut) {
		a.ruin(centre, 1+a.Below(2), 0)
	}
	cut := a.Queued()
	if !a.Visits(centre) && (forced || a.Chance(pMove)) {
		a.forceCentre(centre)
	}
	a.enlistNewcomers(centre, cut)
	a.order(true)
	a.Recreate(1)
	// With many routes the swaps do most of the shortening, and at less cost.
	if !a.timed && a.Below(len(a.routes)) < fewRoutes {
		a.Shorten()
	}
	a.Warp, a.Overload = a.warp.weight, a.overload.weight
	a.trimTouched()
	a.topUp()
	if !a.timed {
		a.Shorten()
	}
}

// forceCentre inserts the centre of a ruin before all others, and at times on a route where it ejects some.
func (a *Annealer) forceCentre(centre int32) {
	if a.listed.Add(centre); a.Chance(pOnto) {
		a.ForceOnto(centre, a.routeNear(centre))
	} else {
		a.Force(centre)
	}
}

// Ruin cuts strings near one customer, and returns that. The step goes on with [Annealer.Rearrange] or [Annealer.Refill].
func (a *Annealer) Ruin() int32 {
	centre := a.pickCentre(true)
	missing := a.Mandatory[centre] && !a.Visits(centre)
	if r := a.RouteOf(centre); r != None && a.Chance(pCutRoute) && a.Size(r) <= shortRoute {
		a.CutRoute(r)
	}
	// Mandatory customers that are hard to place are best disturbed little.
	if a.before.Missing > 0 {
		a.ruin(centre, 1+a.Below(2), 0)
	} else {
		a.ruin(centre, 1+a.Below(3), 2)
	}
	if missing {
		a.forceCentre(centre)
	}
	return centre
}

// Rearrange puts the wanted customers of the queue back, whatever that costs, and shortens the routes.
func (a *Annealer) Rearrange(centre int32) {
	// A customer that is not wanted may be a shortcut, by itself or for those that follow.
	if near := a.Near[centre]; len(near) > 0 && a.Chance(pShortcut) {
		if c := near[a.Below(len(near))].ID; !a.Visits(c) && !a.Wanted[c] && a.Crew(c) == nil {
			if a.Enlist(c); a.Chance(0.5) {
				a.Force(c)
			}
		}
	}
	// A first customer on an idle vehicle seldom pays by itself.
	if a.Queued() > 0 && a.Chance(pMove/2) {
		if c := a.Candidate(a.Below(a.Queued())); !a.Visits(c) {
			a.ForceOnto(c, a.otherVehicle(c))
		}
	}
	a.Reinsert()
	if !a.timed && a.earlier == nil {
		a.Shorten()
	}
}

// Refill lets unvisited customers near the centre compete with the queue, for the places that add to no penalty.
func (a *Annealer) Refill(centre int32) {
	cut := a.Queued()
	a.enlistNewcomers(centre, cut)
	a.enlistNewcomers(a.anyCustomer(), cut)
	a.order(false)
	a.Recreate(0)
}

// routeNear returns the route of one of c's neighbours, or at times any route.
func (s *Solution) routeNear(c int32) int32 {
	if s.Chance(0.7) {
		for _, near := range s.Near[c] {
			if s.Visits(near.ID) && s.Chance(0.3) {
				return s.at[near.ID].route
			}
		}
	}
	return s.AnyRoute()
}

// enlistNewcomers queues unvisited customers: those near the centre, those near or in conflict with the first `cut`
// candidates, and one from anywhere.
func (s *Solution) enlistNewcomers(centre int32, cut int) {
	size := float64(s.sum.Visited) / float64(max(s.sum.Driven, 1))
	wanted := 1 + s.Below(min(newMost, int(newBase+newShare*size)))
	s.enlistNear(centre, (wanted+1)/2, nearby.Count)
	for range min(wanted/2, 2*cut) {
		c := s.Candidate(s.Below(cut))
		s.enlistNear(c, 1, nearby.Count/3)
		if conflicts := s.Net.Conflicts(int(c)); len(conflicts) > 0 {
			if other := conflicts[s.Below(len(conflicts))]; !s.Visits(other) {
				s.Enlist(other)
			}
		}
	}
	if c := s.anyCustomer(); !s.Visits(c) {
		s.Enlist(c)
	}
}

// enlistNear queues up to `wanted` unvisited customers among c's nearest `reach`. Most are admitted by a changed route.
func (s *Solution) enlistNear(c int32, wanted, reach int) {
	for _, near := range s.Near[c][:min(reach, len(s.Near[c]))] {
		s.count(costStop)
		if !s.Visits(near.ID) && !s.listed.Has(near.ID) && s.Chance(0.75) && (s.admissible(near.ID) || s.Chance(0.1)) {
			s.Enlist(near.ID)
			if wanted--; wanted == 0 {
				return
			}
		}
	}
}

func (s *Solution) admissible(c int32) bool {
	for _, r := range s.touched {
		if s.count(costPlace + s.Words/2); s.admits(r, c) {
			return true
		}
	}
	return len(s.touched) == 0
}
