package routes

// Rank-1 cuts with full memory, for listed routes. With a weight w(i) for each member of a set of customers and a divisor d,
//
//	Σ ⌊w(r)/d⌋·λ_r ≤ ⌊Σ w(i)/d⌋,
//
// where w(r) sums the weights of the members on route r. The weights that matter on up to five customers are those of
// Pecin, Pessoa, Poggi, Uchoa and Santos (2017). Sets of three are all tried, and larger ones are found by local search.

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

type multipliers struct {
	weights []int32
	divisor int32
}

func (m multipliers) limit() float64 {
	var sum int32
	for _, w := range m.weights {
		sum += w
	}
	return float64(sum / m.divisor)
}

var (
	threeRows = multipliers{[]int32{1, 1, 1}, 2}
	moreRows  = []multipliers{
		{[]int32{2, 1, 1, 1}, 3},
		{[]int32{1, 1, 1, 1, 1}, 3}, {[]int32{2, 2, 1, 1, 1}, 4}, {[]int32{3, 1, 1, 1, 1}, 4}, {[]int32{3, 2, 2, 1, 1}, 5},
		{[]int32{1, 1, 1, 1, 1}, 2}, {[]int32{2, 2, 2, 1, 1}, 3}, {[]int32{3, 3, 2, 2, 1}, 4},
	}
)

// A round adds up to rankOnePerRound cuts, and up to rankOnePerMember with any one customer.
const rankOnePerRound, rankOnePerMember = 60, 4

func newRankOne(members []int32, m multipliers) *cut {
	return &cut{Subset: pricing.Subset{Members: members}, weights: m.weights, divisor: m.divisor, limit: m.limit()}
}

type violatedCut struct {
	*cut
	violation float64
}

// A rankOneSearch improves a set of members by exchanging one at a time for the best other customer.
type rankOneSearch struct {
	shares   []share
	visitors [][]int32 // by customer: the fractional shares that visit it
	sums     []int32   // by share: the weight of the members that it visits
	gains    []float64 // by customer
	seen     []int32   // by share: the stamp of its last visit
	touched  []int
	stamp    int32
	work     int64
}

func newRankOneSearch(size int, shares []share) *rankOneSearch {
	s := &rankOneSearch{
		shares: shares, visitors: make([][]int32, size), sums: make([]int32, len(shares)), seen: make([]int32, len(shares)),
		gains: make([]float64, size),
	}
	for r, share := range shares {
		for _, i := range share.customers {
			if share.weight < 1-integrality {
				s.visitors[i] = append(s.visitors[i], int32(r))
			}
		}
	}
	return s
}

// shift adds a weight to the shares that visit a customer, and returns how much the left side changes.
func (s *rankOneSearch) shift(i, weight, divisor int32) (change float64) {
	for _, r := range s.visitors[i] {
		before := s.sums[r] / divisor
		s.sums[r] += weight
		change += s.shares[r].weight * float64(s.sums[r]/divisor-before)
	}
	s.work += int64(6 * len(s.visitors[i]))
	return change
}

// bestFor returns the customer, not yet a member, that does most for the left side at a weight, or 0 if none does
// anything. Weight that completes nothing yet counts for a little.
func (s *rankOneSearch) bestFor(members []int32, weight, divisor int32) (best int32) {
	const promise = 0.05
	s.stamp++
	s.touched = s.touched[:0]
	for _, member := range members {
		for _, r := range s.visitors[member] {
			if s.seen[r] == s.stamp {
				continue
			}
			s.seen[r] = s.stamp
			gain := s.shares[r].weight
			if s.sums[r]%divisor+weight < divisor {
				gain *= promise * float64(s.sums[r]%divisor)
			}
			for _, i := range s.shares[r].customers {
				if s.gains[i] == 0 {
					s.touched = append(s.touched, i)
				}
				s.gains[i] += gain
			}
			s.work += int64(10 + 3*len(s.shares[r].customers))
		}
	}
	most := 0.0
	for _, i := range s.touched {
		if s.gains[i] > most && !slices.Contains(members, int32(i)) {
			best, most = int32(i), s.gains[i]
		}
		s.gains[i] = 0
	}
	return best
}

// grow returns the best set that it finds from some first members, with its violation.
func (s *rankOneSearch) grow(first []int32, m multipliers) (members []int32, violation float64) {
	members = make([]int32, len(m.weights)) // 0 stands for none, which no share visits
	violation = -m.limit()
	for k := range members {
		if k < len(first) {
			members[k] = first[k]
		} else {
			members[k] = s.bestFor(members, m.weights[k], m.divisor)
		}
		violation += s.shift(members[k], m.weights[k], m.divisor)
	}
	for k, stale := 0, 0; stale < len(members); k, stale = (k+1)%len(members), stale+1 {
		old := members[k]
		loss := -s.shift(old, -m.weights[k], m.divisor)
		members[k] = 0
		next := s.bestFor(members, m.weights[k], m.divisor)
		if gain := s.shift(next, m.weights[k], m.divisor); gain > loss+integrality {
			members[k], violation, stale = next, violation+gain-loss, 0
			continue
		}
		s.shift(next, -m.weights[k], m.divisor)
		s.shift(old, m.weights[k], m.divisor)
		members[k] = old
	}
	for k, i := range members {
		s.shift(i, -m.weights[k], m.divisor)
	}
	return members, violation
}

// violatedRankOne returns violated cuts, the most violated first.
func (x *cutter) violatedRankOne(shares []share) []violatedCut {
	var found []violatedCut
	triples := newTripleSeparator(x.net.Size(), shares)
	for _, v := range triples.triples(x.host.Spend) {
		found = append(found, violatedCut{newRankOne(v.members, threeRows), v.violation})
	}
	s := newRankOneSearch(x.net.Size(), shares)
	for _, i := range triples.split {
		for _, m := range moreRows {
			if members, violation := s.grow([]int32{i}, m); violation >= leastViolation && !slices.Contains(members, 0) {
				// A larger cut is denser, and so has to be a little more violated.
				found = append(found, violatedCut{newRankOne(members, m), violation * 0.9 / m.limit()})
			}
		}
		x.host.Spend(s.work)
		s.work = 0
	}
	slices.SortStableFunc(found, func(a, b violatedCut) int { return cmp.Compare(b.violation, a.violation) })
	return found
}

// separateRankOne replaces the cuts that have no dual value by violated ones, and returns how many it added.
func (x *cutter) separateRankOne(shares []share, duals []float64) int {
	m := x.master
	var added []*cut
	uses, known := make([]int, x.net.Size()), map[uint64]bool{}
	for _, v := range x.violatedRankOne(shares) {
		key := uint64(v.divisor)
		for k, i := range v.Members {
			key += mix(mix(uint64(v.weights[k])<<32, int(i)), int(i))
		}
		if known[key] || slices.ContainsFunc(v.Members, func(i int32) bool { return uses[i] >= rankOnePerMember }) {
			continue
		}
		for _, i := range v.Members {
			uses[i]++
		}
		if known[key], added = true, append(added, v.cut); len(added) == rankOnePerRound {
			break
		}
	}
	if len(added) > 0 {
		drop := make([]bool, len(m.cuts))
		for c, cut := range m.cuts {
			row := m.firstCutRow() + c
			drop[c] = duals[row] == 0 && m.lp.Activities()[row] < cut.limit-leastSlack
		}
		x.changeCuts(drop, added)
	}
	return len(added)
}
