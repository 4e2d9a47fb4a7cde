// Recreating. Putting customer c between stops u and v of a route of length L costs
//
//	Δ + w·(excess(L + Δ) − excess(L)),   Δ = leg(u, c) + leg(c, v) − leg(u, v),
//
// and only the places beside c's nearest visited neighbours and at the ends of routes are evaluated, unless
// those are all on full routes.

package heur

import (
	"cmp"
	"slices"
)

const (
	placesNear   = 8    // visited neighbours beside which a customer is evaluated
	sweepBelow   = 24   // with so few visited, evaluating every place is cheaper than choosing
	excessWeight = 2    // w above
	blinkRate    = 0.06 // the chance that a place is overlooked
	endsTried    = 1.5  // over the number of routes: the chance that ends are evaluated where neighbours are nearer
	topUpTries   = 4    // customers from anywhere that are tried in time left over
	topUpWindow  = 400  // customers that those are chosen from
	endsMost     = 12   // routes whose two ends are evaluated for each customer
	roomyMost    = 4    // routes with time to spare whose places are all evaluated
)

// A place is where a customer could go.
type place struct {
	after        int32 // none if there is no place
	detour, cost float64
}

// overrun returns the excess that a detour adds to route r.
func (e *editor) overrun(r int32, detour float64) float64 {
	if slack := e.limit - e.routes[r].length; slack > 0 {
		detour -= slack
	}
	if detour < 0 {
		return 0
	}
	return detour
}

// consider makes a cheaper place the best one for c, unless it is barred or overlooked.
func (e *editor) consider(best *place, c, r int32, cheaper place) {
	e.count(2*costPlace + e.Words)
	if !e.clashes(c, r) && !e.Chance(blinkRate) {
		*best = cheaper
	}
}

// detourAfter returns the time that putting c after stop u adds.
func (e *editor) detourAfter(c, u int32) float64 {
	at := &e.stops[u]
	return e.Legs[at.node][c] + e.Legs[c][e.stops[at.next].node] - at.out
}

// bestPlace looks for the cheapest place for c among the likely ones.
func (e *editor) bestPlace(c int32) place {
	if e.visited <= sweepBelow {
		return e.bestPlaceAnywhere(c)
	}
	// Whether a neighbour is visited cannot be predicted, so they are sifted without a branch.
	var visited [placesNear]int32
	stops, legs, from := e.stops, e.Legs, e.Legs[c]
	found, scanned := 0, 0
	for _, near := range e.Near[c] {
		visited[found%placesNear] = near.ID
		found += int(uint32(^stops[near.ID].route) >> 31)
		if scanned++; found == placesNear {
			break
		}
	}
	best := place{after: none, cost: unusable}
	for _, v := range visited[:found] {
		at := &stops[v]
		prev := &stops[at.prev]
		ahead := legs[v][c] + from[stops[at.next].node] - at.out
		detour := min(ahead, legs[prev.node][c]+from[v]-prev.out)
		if cost := detour + excessWeight*e.overrun(at.route, detour); cost < best.cost {
			if detour < ahead {
				v = at.prev
			}
			e.consider(&best, c, at.route, place{v, detour, cost})
		}
	}
	e.count(costScan*scanned + 2*costPlace*found)
	// The places at the ends of routes matter most where the start or the end is as near as a neighbour.
	if best.after == none || e.Unit()*float64(len(e.routes)) < endsTried ||
		min(e.Net.FromStart(int(c)), e.Net.ToEnd(int(c))) < float64(e.Near[c][scanned-1].Time)+e.HalfService[c] {
		e.considerEnds(&best, c)
	}
	if len(e.routes) > fewRoutes && best.cost > best.detour {
		e.considerRoomy(&best, c)
	}
	return best
}

// considerRoomy considers every place of some routes that have the time for c's service. Among many routes, those of
// its neighbours may all be full.
func (e *editor) considerRoomy(best *place, c int32) {
	longest, vehicles := e.limit-2*e.HalfService[c], e.vehicles()
	r := int32(e.Below(int(vehicles)))
	for seen, wanted := int32(0), roomyMost; seen < vehicles && wanted > 0; seen++ {
		if e.routes[r].length < longest {
			e.considerRoute(best, c, r)
			wanted--
		}
		if r++; r == vehicles {
			r = 0
		}
	}
	e.count(len(e.routes))
}

// considerEnds considers the first and the last place of each route, or of some if there are many.
func (e *editor) considerEnds(best *place, c int32) {
	vehicles, r := e.vehicles(), int32(0)
	if vehicles > endsMost {
		r = int32(e.Below(int(vehicles)))
	}
	for range min(vehicles, endsMost) {
		for _, u := range [2]int32{e.first(r), e.stops[e.last(r)].prev} {
			detour := e.detourAfter(c, u)
			if detour >= best.cost {
				continue
			}
			if cost := detour + excessWeight*e.overrun(r, detour); cost < best.cost {
				e.consider(best, c, r, place{u, detour, cost})
			}
		}
		if r++; r == vehicles {
			r = 0
		}
		e.count(2 * costPlace)
	}
}

// bestPlaceAnywhere evaluates every place.
func (e *editor) bestPlaceAnywhere(c int32) place {
	best := place{after: none, cost: unusable}
	for r := range e.vehicles() {
		e.considerRoute(&best, c, r)
	}
	return best
}

// considerRoute evaluates every place of route r.
func (e *editor) considerRoute(best *place, c, r int32) {
	if e.count(2 + e.Words/2); e.clashes(c, r) {
		return
	}
	after, least := int32(none), best.cost
	for u, last := e.first(r), e.last(r); u != last; u = e.stops[u].next {
		if detour := e.detourAfter(c, u); detour < least && !e.Chance(blinkRate) {
			after, least = u, detour
		}
	}
	if cost := least + excessWeight*e.overrun(r, least); cost < best.cost {
		*best = place{after, least, cost}
	}
	e.count(costPlace * int(e.routes[r].size+3))
}

// try inserts the optional customer c if it is worth more than the excess that it causes, at the given penalty.
func (e *editor) try(c int32, penalty float64) {
	best := e.bestPlace(c)
	if best.after == none {
		return
	}
	e.detour[c] = best.detour
	if best.detour < 0 || e.value(c) > penalty*e.overrun(e.stops[best.after].route, best.detour) {
		e.put(c, best.after)
	}
}

// force inserts c whatever it costs. Customers in conflict with it are ejected, and become candidates.
func (e *editor) force(c int32) {
	best := e.bestPlace(c)
	if e.visited > sweepBelow && (best.after == none || best.cost > best.detour && e.Chance(0.1)) {
		best = e.bestPlaceAnywhere(c)
	}
	if best.after == none {
		r := e.routeNear(c)
		if e.clashes(c, r) {
			r = e.easiestRoute(c)
		}
		e.insertEjecting(c, r)
		return
	}
	e.put(c, best.after)
}

// easiestRoute returns a route on which c would eject little.
func (e *editor) easiestRoute(c int32) int32 {
	easiest, least := int32(0), unusable
	for r := range e.vehicles() {
		loss := 1.0
		if e.clashes(c, r) {
			for u := e.stops[e.first(r)].next; e.isCustomer(u); u = e.stops[u].next {
				if e.Net.Conflict(int(c), int(u)) {
					loss += 1 + 20*e.absent[u]
				}
			}
		}
		if loss *= e.Between(1, 2); loss < least {
			easiest, least = r, loss
		}
	}
	e.count(costPlace * (e.visited + len(e.routes)))
	return easiest
}

// insertEjecting puts c on route r, after ejecting the customers in conflict with it, and over unusable arcs if it must.
func (e *editor) insertEjecting(c, r int32) {
	if e.clashes(c, r) {
		for u := e.stops[e.first(r)].next; e.isCustomer(u); {
			next := e.stops[u].next
			if e.Net.Conflict(int(c), int(u)) {
				e.drop(u)
				e.listed.Add(u)
				e.candidates = append(e.candidates, candidate{id: u})
			}
			u = next
		}
	}
	after, least := e.first(r), unusable
	for u, last := e.first(r), e.last(r); u != last; u = e.stops[u].next {
		if detour := e.likelyLeg(u, c) + e.likelyLeg(c, e.stops[u].next) - e.stops[u].out; detour < least {
			after, least = u, detour
		}
	}
	e.put(c, after)
	e.count(3 * costPlace * int(e.routes[r].size+1))
}

// likelyLeg returns the leg from stop u to stop v, or a random guess at the way round if that arc is unusable.
func (e *editor) likelyLeg(u, v int32) float64 {
	if leg := e.leg(u, v); leg != unusable {
		return leg
	}
	i, j := int(e.stops[u].node), int(e.stops[v].node)
	atLeast := max(0, e.Net.FromStart(j)-e.Net.FromStart(i), e.Net.ToEnd(i)-e.Net.ToEnd(j))
	return atLeast + e.limit*e.Between(0.1, 0.3)
}

// recreate inserts the candidates in order: the mandatory ones at any cost, the others at the given penalty for excess.
func (e *editor) recreate(penalty float64) {
	// Mandatory customers that eject each other could go on for ever.
	most := 2*len(e.candidates) + 8
	for k := 0; k < len(e.candidates) && k < most; k++ {
		switch c := e.candidates[k].id; {
		case e.Visits(c):
		case e.Mandatory[c]:
			e.force(c)
		default:
			e.try(c, penalty)
		}
	}
	e.candidates = e.candidates[:0]
}

// density returns the worth per unit of time that a visit to c seemed to have when it was last looked at.
func (e *editor) density(c int32) float64 {
	return e.worth[c] / (max(e.detour[c], 0)*e.rate + 0.05)
}

// The chances that newcomers go first, and of an order at random, by worth and by remoteness. The rest go by density.
const pNewFirst, pRandom, pProfit, pFar = 0.2, 0.35, 0.3, 0.2

// order sorts the candidates by one of several noisy rules.
func (e *editor) order() {
	rule := e.Unit()
	newFirst, requiredFirst := e.Chance(pNewFirst), e.Chance(0.7)
	for k := range e.candidates {
		c := e.candidates[k].id
		key := e.Unit()
		switch {
		case rule < pRandom:
		case rule < pRandom+pProfit:
			key = e.worth[c] * (1 + key)
		case rule < pRandom+pProfit+pFar:
			key = (e.Net.FromStart(int(c)) + e.Net.ToEnd(int(c))) / e.limit
		default:
			key = e.density(c) * (1 + key)
		}
		if newFirst && e.before.Visits(c) {
			key = -1 / (1 + key)
		}
		if requiredFirst && e.Mandatory[c] {
			key = 1e20 * (1 + e.Unit())
		}
		e.candidates[k].key = float32(key)
	}
	sortCandidates(e.candidates)
	e.count(costSort * len(e.candidates))
}

func sortCandidates(list []candidate) {
	if len(list) > 64 {
		slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(b.key, a.key) })
		return
	}
	for k := 1; k < len(list); k++ {
		entry, at := list[k], k
		for ; at > 0 && list[at-1].key < entry.key; at-- {
			list[at] = list[at-1]
		}
		list[at] = entry
	}
}

// topUp spends time left over on the most promising customers from anywhere.
func (e *editor) topUp() {
	slack := 0.0
	for _, route := range e.routes {
		slack = max(slack, e.limit-route.length)
	}
	if slack == 0 || e.seekFeasible {
		return
	}
	top := e.candidates[:0]
	window := min(e.Customers(), topUpWindow)
	for c, left := e.anyCustomer(), window; left > 0; c, left = c+1, left-1 {
		if c == e.End {
			c = 1
		}
		if e.Visits(c) || e.Mandatory[c] || e.worth[c] <= e.penalty*(e.detour[c]-slack) {
			continue
		}
		entry := candidate{c, float32(e.density(c) * e.Between(1, 2))}
		e.count(costSort / 2)
		if len(top) < topUpTries {
			top = append(top, entry)
		} else if entry.key <= top[len(top)-1].key {
			continue
		}
		top[len(top)-1] = entry
		sortCandidates(top)
	}
	e.count(costScan * window)
	for _, entry := range top {
		e.try(entry.id, e.penalty)
	}
	e.candidates = top[:0]
}
