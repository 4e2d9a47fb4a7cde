// Ruining: strings of customers are cut from the routes near one customer, as in the slack induction by string
// removals of Christiaens and Vanden Berghe, and the unvisited customers around them compete for the room.

package heur

import "github.com/topstmin/topstmin/internal/nearby"

const (
	mostStrings = 2
	// A string has at most stringBase customers plus stringShare of its route's, and never more than longestString.
	stringBase, stringShare, longestString = 3, 0.2, 16
	// Newcomers are at most about newShare of a route's customers, and never more than newcomersMost.
	newShare, newcomersMost = 0.6, 30
	cachedCustomers         = 300 // the most whose legs stay in the processor's cache
)

// The chances that a step
const (
	pForce        = 0.5  // centres on a customer that is not visited
	pEject        = 0.45 // puts that customer on a chosen route, whatever conflicts it meets there
	pMove         = 0.1  // does so with a visited one, where there are conflicts
	pStay         = 0.9  // stays near the last centre, on a large network
	pCross        = 0.08 // swaps the tails of two routes
	pFarString    = 0.4  // also cuts a string anywhere
	pLong         = 0.03 // cuts a string of up to four times the longest
	pSame         = 0.03 // cuts a route twice
	pBan          = 0.03 // keeps the removed customers out
	pInadmissible = 0.1  // tries a newcomer that is in conflict with every ruined route
)

// ruin takes customers off their routes, and lists them and others as candidates.
func (e *editor) ruin() {
	e.listed.Reset()
	centre := e.pickCentre()
	if !e.Visits(centre) && !e.Mandatory[centre] {
		if other := e.anyCustomer(); !e.Visits(other) && e.worth[other] > e.worth[centre] {
			centre = other
		}
	}
	e.centre, e.ruined = centre, e.ruined[:0]
	if e.Visits(centre) && e.Chance(pCross) {
		e.crossNear(centre)
	}
	forced := !e.Visits(centre)
	e.cutAround(centre, 1+e.Below(mostStrings))
	if other := e.anyCustomer(); e.Visits(other) && e.Chance(pFarString) {
		e.cutString(other)
	}
	if e.Words > 0 && !forced && e.Chance(pMove) {
		forced = true
	}
	removed := len(e.candidates)
	if forced && !e.Visits(centre) {
		e.listed.Add(centre)
		if e.Chance(pEject) {
			e.insertEjecting(centre, e.routeNear(centre))
		} else {
			e.force(centre)
		}
	}
	if !e.seekFeasible {
		e.enlistNewcomers(centre, removed)
	}
	if removed > 0 && e.Chance(pBan) {
		kept := e.candidates[:0]
		for k, entry := range e.candidates {
			if k >= removed || e.Mandatory[entry.id] {
				kept = append(kept, entry)
			}
		}
		e.candidates = kept
	}
}

// pickCentre returns the customer to ruin around. If it is not visited, it will be forced in.
func (e *editor) pickCentre() int32 {
	if e.missing > 0 && e.Chance(0.7) {
		offset := e.Below(len(e.Required))
		e.count(costScan * len(e.Required))
		for k := range e.Required {
			if c := e.Required[(offset+k)%len(e.Required)]; !e.Visits(c) {
				return c
			}
		}
	}
	visited := !e.Chance(pForce)
	c := e.anyCustomer()
	// Steps that stay in one area for a while find its legs in the processor's cache.
	if near := e.Near[e.centre]; e.Customers() > cachedCustomers && len(near) > 0 && e.Chance(pStay) {
		for range 4 {
			if c = near[e.Below(len(near))].ID; e.Visits(c) == visited {
				return c
			}
		}
	}
	for tries := 0; tries < 50 && e.Visits(c) != visited; tries++ {
		c = e.anyCustomer()
		e.count(costPlace)
	}
	return c
}

// routeNear returns the route of one of c's neighbours, or at times any route.
func (e *editor) routeNear(c int32) int32 {
	if e.Chance(0.7) {
		for _, near := range e.Near[c] {
			if e.Visits(near.ID) && e.Chance(0.3) {
				return e.stops[near.ID].route
			}
		}
	}
	return int32(e.Below(len(e.routes)))
}

// cutAround cuts up to the given number of strings near the centre.
func (e *editor) cutAround(centre int32, strings int) {
	if e.Visits(centre) {
		e.cutString(centre)
		strings--
	} else if e.Chance(0.3) {
		return
	}
	for _, near := range e.Near[centre] {
		if strings == 0 {
			return
		}
		e.count(costScan)
		// The stops beside an earlier cut are queued, and a string through them would only lengthen that cut.
		if at := &e.stops[near.ID]; at.route != none && (!e.routes[at.route].stale || e.Chance(pSame)) {
			e.cutString(near.ID)
			strings--
		}
	}
}

// cutString removes a run of consecutive customers that includes c.
func (e *editor) cutString(c int32) {
	size := int(e.routes[e.stops[c].route].size)
	longest := min(stringBase+int(stringShare*float64(size)), longestString, size)
	if e.Chance(pLong) {
		longest = min(4*longestString, size)
	}
	e.ruined = append(e.ruined, e.stops[c].route)
	length := 1 + e.Below(longest)
	for back := e.Below(length); back > 0 && e.isCustomer(e.stops[c].prev); back-- {
		c = e.stops[c].prev
	}
	for ; length > 0 && e.isCustomer(c); length-- {
		next := e.stops[c].next
		e.drop(c)
		e.enlist(c)
		c = next
	}
}

// enlistNewcomers adds unvisited customers to the candidates: those near the centre, and those near or in conflict
// with the first `removed` candidates.
func (e *editor) enlistNewcomers(centre int32, removed int) {
	wanted := 1 + e.Below(min(newcomersMost, 3+int(newShare*float64(e.visited)/float64(len(e.routes)))))
	e.enlistNear(centre, (wanted+1)/2, nearby.Count)
	for range min(wanted/2, 2*removed) {
		c := e.candidates[e.Below(removed)].id
		e.enlistNear(c, 1, nearby.Count/3)
		if conflicts := e.Net.Conflicts(int(c)); len(conflicts) > 0 {
			if other := conflicts[e.Below(len(conflicts))]; !e.Visits(other) {
				e.enlist(other)
			}
		}
	}
	if c := e.anyCustomer(); !e.Visits(c) {
		e.enlist(c)
	}
}

// enlistNear enlists up to `wanted` unvisited customers among c's nearest `reach`.
func (e *editor) enlistNear(c int32, wanted, reach int) {
	for _, near := range e.Near[c][:min(reach, len(e.Near[c]))] {
		e.count(costScan)
		if !e.Visits(near.ID) && !e.listed.Has(near.ID) && e.Chance(0.75) && e.admissible(near.ID) {
			e.enlist(near.ID)
			if wanted--; wanted == 0 {
				return
			}
		}
	}
}

// admissible reports whether one of the routes that were ruined is free of conflicts with c, and at times says so anyway.
func (e *editor) admissible(c int32) bool {
	if e.Words == 0 || len(e.ruined) == 0 {
		return true
	}
	for _, r := range e.ruined {
		if e.count(costPlace + e.Words/2); !e.clashes(c, r) {
			return true
		}
	}
	return e.Chance(pInadmissible)
}

// crossNear swaps the tail of c's route with that of a route nearby, however long that makes them.
func (e *editor) crossNear(c int32) {
	for _, near := range e.Near[c] {
		e.count(costScan)
		if !e.Visits(near.ID) || e.Chance(0.3) {
			continue
		}
		u, v := c, near.ID
		if e.stops[u].route == e.stops[v].route {
			continue
		}
		switch {
		case e.symmetric && e.Chance(0.5):
			e.cross(u, v, true)
		default:
			e.cross(u, e.stops[v].prev, false)
		}
		return
	}
}
