// Ruining: strings of customers are cut from the routes near one customer, as in the slack induction by string
// removals of Christiaens and Vanden Berghe, and the unvisited customers around them compete for the room.

package heur

var (
	longestString = tuneInt("string", 16)
	mostStrings   = tuneInt("strings", 2)
	newcomersMost = tuneInt("newcomers", 30)
	pCross        = tune("pcross", 0.08)
	pForce        = tune("pforce", 0.5)
	pFarString    = tune("pfarstring", 0.4)
	pLong         = tune("plong", 0.03)
	pBan          = tune("pban", 0.03)
)

// ruin takes customers off their routes, and lists them and others as candidates.
func (e *editor) ruin() {
	e.listed.reset()
	centre := e.pickCentre()
	for k := 1; k < tournament && !e.isVisited(centre) && !e.mandatory[centre]; k++ {
		if other := e.anyCustomer(); !e.isVisited(other) && e.worth[other] > e.worth[centre] {
			centre = other
		}
	}
	e.centre, e.ruined = centre, e.ruined[:0]
	if e.isVisited(centre) && e.chance(pCross) {
		e.crossNear(centre)
	}
	intruder := !e.isVisited(centre)
	e.cutAround(centre, 1+e.below(mostStrings))
	if other := e.anyCustomer(); e.isVisited(other) && e.chance(pFarString) {
		e.cutString(other)
	}
	if e.words > 0 && !intruder && e.chance(pMove) {
		intruder = true
	}
	removed := len(e.candidates)
	if intruder && !e.isVisited(centre) {
		e.listed.add(centre)
		if e.chance(pIntrude) {
			e.intrude(centre, e.routeNear(centre))
		} else {
			e.force(centre)
		}
	}
	if !e.thrifty {
		e.enlistNewcomers(centre, removed)
	}
	if removed > 0 && e.chance(pBan) {
		kept := e.candidates[:0]
		for k, entry := range e.candidates {
			if k >= removed || e.mandatory[entry.id] {
				kept = append(kept, entry)
			}
		}
		e.candidates = kept
	}
}

const cachedCustomers = 300

var pStay = tune("stay", 0.9)
var pMove = tune("pmove", 0.1)
var pIntrude = tune("pintrude", 0.45)

// pickCentre returns the customer to ruin around. If it is not visited, it will be forced in.
func (e *editor) pickCentre() int32 {
	if e.missing > 0 && e.chance(0.7) {
		offset := e.below(len(e.required))
		e.count(costScan * len(e.required))
		for k := range e.required {
			if c := e.required[(offset+k)%len(e.required)]; !e.isVisited(c) {
				return c
			}
		}
	}
	visited := !e.chance(pForce)
	c := e.anyCustomer()
	// Steps that stay in one area for a while find its legs in the processor's cache.
	if near := e.near[e.centre]; e.customers() > cachedCustomers && len(near) > 0 && e.chance(pStay) {
		for range 4 {
			if c = near[e.below(len(near))].id; e.isVisited(c) == visited {
				return c
			}
		}
	}
	for tries := 0; tries < 50 && e.isVisited(c) != visited; tries++ {
		c = e.anyCustomer()
		e.count(costPlace)
	}
	return c
}

// routeNear returns the route of one of c's neighbours, or at times any route.
func (e *editor) routeNear(c int32) int32 {
	if e.chance(0.7) {
		for _, near := range e.near[c] {
			if e.isVisited(near.id) && e.chance(0.3) {
				return e.stops[near.id].route
			}
		}
	}
	return int32(e.below(len(e.routes)))
}

// cutAround cuts up to the given number of strings near the centre.
func (e *editor) cutAround(centre int32, strings int) {
	if e.isVisited(centre) {
		e.cutString(centre)
		strings--
	} else if e.chance(0.3) {
		return
	}
	for _, near := range e.near[centre] {
		if strings == 0 {
			return
		}
		e.count(costScan)
		// The stops beside an earlier cut are queued, and a string through them would only lengthen that cut.
		if at := &e.stops[near.id]; at.route != none && (!e.routes[at.route].stale || e.chance(pSame)) {
			e.cutString(near.id)
			strings--
		}
	}
}

var (
	stringBase  = tuneInt("sbase", 3)
	stringShare = tune("sshare", 0.2)
	newShare    = tune("nshare", 0.6)
)
var pSame = tune("psame", 0.03)

// cutString removes a run of consecutive customers that includes c.
func (e *editor) cutString(c int32) {
	size := int(e.routes[e.stops[c].route].size)
	longest := min(stringBase+int(stringShare*float64(size)), longestString, size)
	if e.chance(pLong) {
		longest = min(4*longestString, size)
	}
	e.ruined = append(e.ruined, e.stops[c].route)
	length := 1 + e.below(longest)
	for back := e.below(length); back > 0 && e.isCustomer(e.stops[c].prev); back-- {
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
	wanted := 1 + e.below(min(newcomersMost, 3+int(newShare*float64(e.visited)/float64(len(e.routes)))))
	e.enlistNear(centre, (wanted+1)/2, neighbourCount)
	for range min(wanted/2, 2*removed) {
		c := e.candidates[e.below(removed)].id
		e.enlistNear(c, 1, neighbourCount/3)
		if rivals := e.net.Conflicts(int(c)); len(rivals) > 0 {
			if rival := rivals[e.below(len(rivals))]; !e.isVisited(rival) {
				e.enlist(rival)
			}
		}
	}
	if c := e.anyCustomer(); !e.isVisited(c) {
		e.enlist(c)
	}
}

// enlistNear enlists up to `wanted` unvisited customers among c's nearest `reach`.
func (e *editor) enlistNear(c int32, wanted, reach int) {
	for _, near := range e.near[c][:min(reach, len(e.near[c]))] {
		e.count(costScan)
		if !e.isVisited(near.id) && !e.listed.has(near.id) && e.chance(0.75) && e.welcome(near.id) {
			e.enlist(near.id)
			if wanted--; wanted == 0 {
				return
			}
		}
	}
}

// welcome reports whether one of the routes that were ruined is free of conflicts with c, and at times says so anyway.
func (e *editor) welcome(c int32) bool {
	if e.words == 0 || len(e.ruined) == 0 {
		return true
	}
	for _, r := range e.ruined {
		if e.count(costPlace + e.words/2); !e.clashes(c, r) {
			return true
		}
	}
	return e.chance(pWelcome)
}

var pWelcome = tune("welcome", 0.1)
var tournament = tuneInt("tour", 2)

// crossNear swaps the tail of c's route with that of a route nearby, however long that makes them.
func (e *editor) crossNear(c int32) {
	for _, near := range e.near[c] {
		e.count(costScan)
		if !e.isVisited(near.id) || e.chance(0.3) {
			continue
		}
		u, v := c, near.id
		if e.stops[u].route == e.stops[v].route {
			continue
		}
		switch {
		case e.symmetric && e.chance(0.5):
			e.cross(u, v, true)
		default:
			e.cross(u, e.stops[v].prev, false)
		}
		return
	}
}
