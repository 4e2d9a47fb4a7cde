// Recreating: the queued customers go to their cheapest places, one after another, and a crew as one.

package sisr

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/internal/nearby"
)

// A queue holds the customers that wait to be inserted, and those whose arcs wait to be shortened.
type queue struct {
	candidates []candidate
	listed     nearby.Marks // the customers that are, or were in this step, among the candidates
	detour     []float64    // per customer, the time that a visit took when it was last looked at

	rejoined []int32    // customers whose arcs may have changed since the routes were last shortened
	between  [][2]int32 // per customer, its two neighbours when its arcs were last found to be short
}

// A candidate is a customer that waits to be inserted. The highest key goes first.
type candidate struct {
	id  int32
	key float32
}

func newQueue(t *nearby.Table) queue {
	q := queue{listed: nearby.NewMarks(int(t.End)), detour: make([]float64, t.End), between: make([][2]int32, t.End)}
	for c := range q.detour {
		q.detour[c] = 2 * t.HalfService[c]
	}
	return q
}

func (q *queue) clearQueue() {
	q.candidates, q.rejoined = q.candidates[:0], q.rejoined[:0]
	q.listed.Reset()
}

// Enlist puts c in the queue, unless it has been there in this step.
func (q *queue) Enlist(c int32) {
	if !q.listed.Has(c) {
		q.listed.Add(c)
		q.candidates = append(q.candidates, candidate{id: c})
	}
}

// requeue puts c in the queue, also if it has been there.
func (q *queue) requeue(c int32) {
	q.listed.Add(c)
	q.candidates = append(q.candidates, candidate{id: c})
}

// Listed reports whether c has been in the queue in this step.
func (q *queue) Listed(c int32) bool { return q.listed.Has(c) }

// Queued returns the length of the queue.
func (q *queue) Queued() int { return len(q.candidates) }

// Candidate returns the customer at index k of the queue.
func (q *queue) Candidate(k int) int32 { return q.candidates[k].id }

// Withdraw takes the customer at index k out of the queue. The last one takes its place.
func (q *queue) Withdraw(k int) {
	last := len(q.candidates) - 1
	q.candidates[k], q.candidates = q.candidates[last], q.candidates[:last]
}

// The chances of each order of the queue: at random, by value or size, and by remoteness. The rest go by density or
// nearness. Apart from that, mandatory customers may go first. Measured on the chao suite.
const pRandom, pValue, pFar, pMandatoryFirst = 0.35, 0.3, 0.2, 0.7

// order sorts the queue by one of several noisy rules. Customers that are not wanted come last.
func (s *Solution) order(compete bool) {
	rule, mandatoryFirst := s.Unit(), compete && s.Chance(pMandatoryFirst)
	for k := range s.candidates {
		entry := &s.candidates[k]
		c, key := entry.id, 1+s.Unit()
		switch {
		case rule < pRandom:
		case rule < pRandom+pValue && compete:
			key *= s.Value[c]
		case rule < pRandom+pValue:
			key *= 2*s.HalfService[c]/s.meanTime + s.bulk(c) + 0.1
		case rule < pRandom+pValue+pFar:
			key = s.remoteness(c)
		case compete:
			key *= s.density(c)
		default:
			key /= 1 + s.remoteness(c)
		}
		if !s.Wanted[c] && !s.Mandatory[c] {
			key = -1 / (1 + key)
		}
		if mandatoryFirst && s.Mandatory[c] {
			key = 1e20 * (1 + s.Unit())
		}
		entry.key = float32(min(key, 1e30))
	}
	sortCandidates(s.candidates)
	s.count(costSort * len(s.candidates))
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

func (s *Solution) remoteness(c int32) float64 {
	return (s.Net.FromStart(int(c)) + s.Net.ToEnd(int(c))) / s.meanTime
}

// bulk returns the demand of c, in average demands.
func (s *Solution) bulk(c int32) (bulk float64) {
	for kind, perLoad := range s.perLoad {
		bulk += s.Model.Demand[kind][c] * perLoad
	}
	return bulk
}

// density returns the value of c for the time and the capacity that it takes.
func (s *Solution) density(c int32) float64 {
	return s.Value[c] / (s.Warp*(max(s.detour[c], 0)+0.05*s.meanTime) + s.Overload*s.bulk(c))
}

// Reinsert empties the queue, and inserts its wanted customers whatever that costs.
func (s *Solution) Reinsert() {
	s.order(false)
	s.Recreate(unusable)
}

// Recreate empties the queue, in its order. It inserts mandatory customers whatever that costs, wanted ones where the
// penalties grow by at most a share of their value, and others where they save time.
func (s *Solution) Recreate(share float64) {
	// Customers that eject each other could go on for ever.
	most := 2*len(s.candidates) + 8
	for k := 0; k < len(s.candidates) && k < most; k++ {
		switch c := s.candidates[k].id; {
		case s.Visits(c):
		case s.Mandatory[c], s.Wanted[c] && share == unusable:
			s.Force(c)
		case s.Wanted[c]:
			s.try(c, share*s.Value[c], false)
		case s.Crew(c) == nil:
			b := s.newBid(c, unusable)
			b.cost, b.leastDetour = s.Value[c]-rounding*s.Leg*s.meanTime, -s.Net.Limit()
			s.search(&b)
			s.take(&b)
		}
	}
	s.candidates = s.candidates[:0]
	s.Mend()
}

// try inserts c and the rest of its crew, if each adds no more than the allowance to the penalties. If only some of
// them can be, it takes the whole crew out.
func (s *Solution) try(c int32, allowance float64, touchedOnly bool) {
	b := s.newBid(c, allowance)
	b.touchedOnly = touchedOnly
	s.search(&b)
	whole := s.take(&b)
	for _, member := range s.Crew(c) {
		if whole && !s.Visits(int32(member)) {
			b = s.newBid(int32(member), allowance)
			s.search(&b)
			whole = s.take(&b)
		}
	}
	if !whole && s.linked() {
		s.dropCrew(c)
	}
}

// Force inserts c and the rest of its crew whatever that costs, if some vehicle may serve them. A customer that has no
// place goes over unusable arcs, and ejects into the queue those that keep it off its route.
func (s *Solution) Force(c int32) {
	s.forceOne(c)
	s.forceCrew(c)
}

func (s *Solution) forceCrew(c int32) {
	for _, member := range s.Crew(c) {
		if s.Visits(c) && !s.Visits(int32(member)) {
			s.forceOne(int32(member))
		}
	}
}

func (s *Solution) forceOne(c int32) {
	b := s.newBid(c, unusable)
	if s.search(&b); b.route == None || b.penalised && s.Chance(0.1) {
		s.sweep(&b, s.AnyRoute(), len(s.routes), len(s.routes))
	}
	if s.take(&b) {
		return
	}
	easiest, least := int32(None), unusable
	for r := range s.Vehicles() {
		if s.mayOpen(r, c) {
			if loss := s.ejections(c, r) * s.Between(1, 2); loss < least {
				easiest, least = r, loss
			}
		}
	}
	s.count(costStop*s.sum.Visited + costPlace*len(s.routes))
	if easiest != None {
		s.forceOneOnto(c, easiest)
	}
}

// ejections returns a measure of what is lost by putting c on route r.
func (s *Solution) ejections(c, r int32) float64 {
	loss := 1.0
	if s.Clashes(c, r) {
		for k := 1; k <= s.Size(r); k++ {
			if u := s.routes[r].stops[k].node; s.ConflictsOf(c).Has(u) {
				loss += 1 + 20*(s.absent[u]+float64(len(s.Crew(u))))
			}
		}
	}
	return loss
}

// mayOpen reports whether the vehicle of route r may serve c, and is driving or may begin to.
func (s *Solution) mayOpen(r, c int32) bool {
	return s.routes[r].vehicle.Serves(int(c)) && (s.Size(r) > 0 || s.sum.Driven < s.MostRoutes)
}

// ForceOnto is like Force, with the route of c given. It does nothing if that vehicle may not serve c.
func (s *Solution) ForceOnto(c, r int32) {
	if s.mayOpen(r, c) {
		s.forceOneOnto(c, r)
		s.forceCrew(c)
	}
}

func (s *Solution) forceOneOnto(c, r int32) {
	route := &s.routes[r]
	for k := route.size(); s.Clashes(c, r); k-- {
		if s.ConflictsOf(c).Has(route.stops[k].node) {
			s.cut(r, k, k+1)
		}
	}
	for s.linked() && s.companionOff(c, r) != None {
		s.Cut(s.companionOff(c, r))
	}
	b := s.newBid(c, unusable)
	s.begin()
	if s.scan(&b, r, 0, route.size()); s.take(&b) {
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
	if leg := route.leg(i, j); leg != unusable {
		return leg
	}
	net := s.Net
	least := max(0, net.FromStart(int(j))-net.FromStart(int(i)), net.ToEnd(int(i))-net.ToEnd(int(j)))
	return least + net.Limit()*s.Between(0.1, 0.3)
}

// topUp tries so many customers, the best of a window. Measured on the chao and fleets suites.
const topUpTries, topUpWindow = 3, 400

// topUp spends the time that is left on the changed routes on the most promising customers from anywhere.
func (s *Solution) topUp() {
	s.settle()
	room := 0.0
	for _, r := range s.touched {
		room = max(room, s.routes[r].room)
	}
	if room == 0 {
		return
	}
	top, window := s.candidates[:0], min(s.Customers(), topUpWindow)
	for c, left := s.anyCustomer(), window; left > 0; c, left = c+1, left-1 {
		if c == s.End {
			c = 1
		}
		if s.Visits(c) || s.Value[c] <= s.Warp*(s.detour[c]-room) || !s.Wanted[c] || s.Mandatory[c] {
			continue
		}
		entry := candidate{id: c, key: float32(min(s.density(c)*s.Warp*s.meanTime*s.Between(1, 2), 1e30))}
		s.count(costSort / 2)
		if len(top) < topUpTries {
			top = append(top, entry)
		} else if entry.key <= top[len(top)-1].key {
			continue
		}
		top[len(top)-1] = entry
		sortCandidates(top)
	}
	s.count(costStop * window)
	for _, entry := range top {
		if !s.Visits(entry.id) {
			s.try(entry.id, s.Value[entry.id], s.timed)
		}
	}
	s.candidates = top[:0]
	s.Mend()
}
