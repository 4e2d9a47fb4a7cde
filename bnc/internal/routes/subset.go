package routes

// Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger, 2008). Of an odd set C of customers, a plan's routes hold
// at most ⌊|C|/2⌋ pairs:
//
//	Σ ⌊visits(r, C)/2⌋·λ_r ≤ ⌊|C|/2⌋.
//
// A pair counts only if the route stays on the cut's edges between the two visits. That lowers coefficients, so the cut
// stays valid, and it lets labels forget the cut away from those edges.

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

const (
	maxCutNodes                 = 64     // that a cut's edges may touch
	maxViolated                 = 50_000 // sets that one separation looks at
	leastViolation              = 0.05   // of a new cut
	cutsPerRound, cutsPerMember = 40, 3
	// A set's merit is its violation over legsOffset plus the legs that labels must remember for it.
	legsOffset = 6
	// A cut without a dual value is dropped if it is slack by leastSlack, or has less than leastDual of the largest profit
	// at the centre.
	leastSlack, leastDual = 0.01, 1e-3
)

// newCut returns nil if the edges touch too many nodes.
func newCut(size int, members []int32, edges [][2]int32) *cut {
	c := &cut{Subset: pricing.Subset{Members: members}, limit: 1, place: make([]uint8, size)}
	for k, i := range members {
		for _, j := range members[:k] {
			edges = append(edges, [2]int32{i, j})
		}
	}
	for _, e := range edges {
		for _, i := range e {
			if c.place[i] == 0 {
				if len(c.Nodes) == maxCutNodes {
					return nil
				}
				c.Nodes, c.joined = append(c.Nodes, i), append(c.joined, 0)
				c.place[i] = uint8(len(c.Nodes))
			}
		}
		if a, b := c.place[e[0]]-1, c.place[e[1]]-1; c.joined[a]>>b&1 == 0 {
			c.joined[a] |= 1 << b
			c.joined[b] |= 1 << a
			c.Edges = append(c.Edges, e)
		}
	}
	return c
}

// remembers reports whether a stretch that begins at a member stays on the cut's edges.
func (c *cut) remembers(stretch []int) bool {
	a := c.place[stretch[0]]
	for _, i := range stretch[1:] {
		b := c.place[i]
		if b == 0 || c.joined[a-1]>>(b-1)&1 == 0 {
			return false
		}
		a = b
	}
	return true
}

// A tripleSeparator finds subset-row cuts that a solution violates.
type tripleSeparator struct {
	size    int
	shares  []share
	words   int
	onRoute []uint64  // by customer: the shares that visit it
	paired  []float64 // by pair of customers: the weight of the shares that visit both
	legs    []float64 // by pair of customers: the legs between the two, summed over those shares
	split   []int32   // the customers that more than one share visits
	work    int64
}

type violated struct {
	members          []int32
	violation, merit float64
}

func newTripleSeparator(size int, shares []share) *tripleSeparator {
	s := &tripleSeparator{size: size, shares: shares, words: (len(shares) + 63) / 64}
	s.onRoute = make([]uint64, size*s.words)
	s.paired, s.legs = make([]float64, size*size), make([]float64, size*size)
	for r, share := range shares {
		for at, i := range share.customers {
			if s.visitors(int32(i))[r/64]>>(r%64)&1 != 0 {
				continue
			}
			s.visitors(int32(i))[r/64] |= 1 << (r % 64)
			for before, j := range share.customers[:at] {
				if share.proper || slices.Index(share.customers, j) == before {
					for _, pair := range [2]int{i*size + j, j*size + i} {
						s.paired[pair] += share.weight
						s.legs[pair] += float64(at - before)
					}
				}
			}
		}
		s.work += int64(4 * len(share.customers) * len(share.customers))
	}
	for i := int32(1); int(i) < size-1; i++ {
		count := 0
		for _, word := range s.visitors(i) {
			count += bits.OnesCount64(word)
		}
		if count > 1 {
			s.split = append(s.split, i)
		}
	}
	return s
}

func (s *tripleSeparator) visitors(i int32) []uint64 { return s.onRoute[int(i)*s.words:][:s.words] }

func (s *tripleSeparator) weigh(w int, shares uint64) (weight float64) {
	for ; shares != 0; shares &= shares - 1 {
		weight += s.shares[64*w+bits.TrailingZeros64(shares)].weight
	}
	return weight
}

// triples returns the violated sets of three, the best first: much violated, with short stretches to remember.
func (s *tripleSeparator) triples(spend func(int64) bool) []violated {
	var found []violated
	for x, i := range s.split {
		for y, j := range s.split[:x] {
			ij := int(i)*s.size + int(j)
			if s.paired[ij] == 0 {
				continue
			}
			s.work += int64(2 * y)
			for _, k := range s.split[:y] {
				ik, jk := int(i)*s.size+int(k), int(j)*s.size+int(k)
				violation := s.paired[ij] + s.paired[ik] + s.paired[jk] - 1
				if violation < leastViolation {
					continue
				}
				s.work += 25
				for w := range s.words {
					violation -= 2 * s.weigh(w, s.visitors(i)[w]&s.visitors(j)[w]&s.visitors(k)[w])
				}
				if violation >= leastViolation {
					legs := s.meanLegs(ij) + s.meanLegs(ik) + s.meanLegs(jk)
					found = append(found, violated{[]int32{k, j, i}, violation, violation / (legsOffset + legs)})
					s.work += 200
				}
			}
		}
		more := spend(s.work)
		if s.work = 0; !more || len(found) > maxViolated {
			break
		}
	}
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.merit, a.merit) })
	return found
}

func (s *tripleSeparator) meanLegs(pair int) float64 {
	count := 0
	for w := range s.words {
		count += bits.OnesCount64(s.visitors(int32(pair / s.size))[w] & s.visitors(int32(pair % s.size))[w])
	}
	return s.legs[pair] / float64(max(count, 1))
}

// edgesFor returns the edges that a cut must remember for every share to count all its pairs of members. Where a share
// has an odd number of visits, the one is left out that leaves the fewest edges.
func (s *tripleSeparator) edgesFor(members []int32) [][2]int32 {
	var edges [][2]int32
	var visits []int
	for r, share := range s.shares {
		count := 0
		for _, i := range members {
			count += int(s.visitors(i)[r/64] >> (r % 64) & 1)
		}
		if count < 2 {
			continue
		}
		visits = visits[:0]
		for at, i := range share.customers {
			if slices.Contains(members, int32(i)) {
				visits = append(visits, at)
			}
		}
		if len(visits)%2 == 1 {
			visits = withoutDearest(visits)
		}
		for k := 0; k < len(visits); k += 2 {
			for at := visits[k]; at < visits[k+1]; at++ {
				edges = append(edges, [2]int32{int32(share.customers[at]), int32(share.customers[at+1])})
			}
		}
		s.work += int64(8 * len(share.customers))
	}
	return edges
}

// withoutDearest drops one of an odd number of positions, so that the pairs of neighbours that remain are shortest.
func withoutDearest(visits []int) []int {
	best, least, change := 0, 0, 0
	for k := 2; k < len(visits); k += 2 {
		if change += (visits[k-1] - visits[k-2]) - (visits[k] - visits[k-1]); change < least {
			best, least = k, change
		}
	}
	return slices.Delete(visits, best, best+1)
}

// separateSubsetRows replaces the slack cuts by violated ones, and returns how many it added.
func (x *cutter) separateSubsetRows(shares []share, duals []float64) int {
	m := x.master
	s := newTripleSeparator(x.net.Size(), shares)
	drop := make([]bool, len(m.cuts))
	taken := make([]uint64, x.net.Size()) // the slots of the cuts that touch each node
	present := make(map[[3]int32]int, len(m.cuts))
	for c, cut := range m.cuts {
		row := m.firstCutRow() + c
		drop[c] = duals[row] == 0 && (m.lp.Activities()[row] < cut.limit-leastSlack || x.centre.duals[row] < leastDual*m.scale)
		present[keyOf(cut.Members)] = c
		for _, i := range cut.Nodes {
			if !drop[c] {
				taken[i] |= cut.Slot
			}
		}
	}

	var added []*cut
	uses := make([]int, x.net.Size())
	for _, v := range s.triples(x.host.Spend) {
		if len(added) >= cutsPerRound {
			break
		}
		if slices.ContainsFunc(v.members, func(i int32) bool { return uses[i] >= cutsPerMember }) {
			continue
		}
		edges := s.edgesFor(v.members)
		old, widens := present[keyOf(v.members)]
		if widens {
			edges = append(edges, m.cuts[old].Edges...)
		}
		c := newCut(x.net.Size(), v.members, edges)
		s.work += int64(500 + 10*len(edges))
		if c == nil {
			continue
		}
		if c.Slot = pricing.TakeSlot(taken, c.Nodes); c.Slot == 0 {
			continue
		}
		if widens && !drop[old] {
			drop[old] = true
			for _, i := range m.cuts[old].Nodes {
				taken[i] &^= m.cuts[old].Slot
			}
		}
		for _, i := range c.Members {
			uses[i]++
		}
		added = append(added, c)
	}
	x.host.Spend(s.work)
	if len(added) > 0 {
		x.changeCuts(drop, added)
	}
	return len(added)
}

func keyOf(members []int32) (key [3]int32) {
	copy(key[:], members)
	return key
}
