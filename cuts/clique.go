// Clique cuts: customers K of which no two share a route need a route each, so for a customer set S ⊇ K,
//
//	r(S) ≥ y(K).
//
// They hold the logical cuts as the case of two customers on a path. A growing set suggests K, and a minimum cut then
// finds the best S for it.

package cuts

import "github.com/topstmin/topstmin/internal/bitset"

// nearMiss is how far from violated a grown set may be for its clique to deserve a minimum cut.
const nearMiss = 0.25

func (s *Separator) findCliqueInGrowth() {
	g := &s.growth
	clear(g.members)
	var heaviest, best []int32
	weight, violation := 0.0, -nearMiss
	for k, i := range g.order {
		g.members.Add(i)
		// One more customer adds at most its own visit to the heaviest clique.
		if max(weight, 1)+s.visits[i]-g.entries[k] > violation && s.common.Intersect(s.apart[i], g.members) {
			s.cliqueOf = s.extendClique(append(s.cliqueOf[:0], i), s.common)
			if w := s.weigh(s.cliqueOf); w > weight {
				heaviest, weight = append(heaviest[:0], s.cliqueOf...), w
			}
		}
		if weight > 0 && weight-g.entries[k] > violation {
			best, violation = append(best[:0], heaviest...), weight-g.entries[k]
		}
	}
	s.charge(8 * len(g.order))
	if len(best) > 0 && s.firstTime(mix(setKey(best))) {
		s.cutAroundClique(best)
	}
}

func (s *Separator) cutAroundClique(clique []int32) {
	var stuck []int32
	excess := 0.0
	for _, k := range clique {
		if left := s.flow.Push(k, 2*s.visits[k]); left > 0 {
			stuck, excess = append(stuck, k), excess+left
		}
	}
	var side []int32
	if excess > 2*minViolation {
		for _, k := range stuck {
			side = append(side, s.flow.Side(k)...)
		}
	}
	s.flow.Undo()
	if len(side) == 0 {
		return
	}
	set := s.padded(side)
	clear(s.common)
	for _, i := range set {
		s.common.Add(i)
	}
	if s.common.Has(0) || s.common.Has(s.end) {
		return
	}
	inside := s.cliqueOf[:0]
	for _, k := range clique {
		if s.common.Has(k) {
			inside = append(inside, k)
			s.common.Intersect(s.common, s.apart[k])
		}
	}
	s.cliqueOf = s.extendClique(inside, s.common)
	s.offer(s.entryCut(Clique, set, s.cliqueOf, 0))
}

// extendClique adds candidates, the most visited first, until the clique is maximal. Every candidate must be apart
// from all of the clique. It uses the candidates up.
func (s *Separator) extendClique(clique []int32, candidates bitset.Set) []int32 {
	for {
		best, looked := int32(-1), 0
		for i := range candidates.All() {
			if best < 0 || s.visits[i] > s.visits[best] {
				best = i
			}
			looked++
		}
		s.charge(10 + 2*len(candidates) + 3*looked)
		if best < 0 {
			return clique
		}
		clique = append(clique, best)
		candidates.Intersect(candidates, s.apart[best])
	}
}

func (s *Separator) weigh(customers []int32) float64 {
	sum := 0.0
	for _, i := range customers {
		sum += s.visits[i]
	}
	return sum
}
