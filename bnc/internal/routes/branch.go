package routes

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// Candidates are first ranked by a few pivots on the routes at hand, and the best then probed by rounds of pricing.
const (
	visitsRanked, linksRanked = 8, 16
	rankPivots                = 50
	rootProbes, probeRounds   = 5, 8
)

// flows sums the weights of the shares by variable, in the order in which the variables are first met.
type flows struct {
	list  []tree.Candidate
	place map[tree.Variable]int
}

func (f *flows) add(kind tree.Kind, a, b int, weight float64) {
	v := tree.Variable{Kind: kind, A: int32(a), B: int32(b)}
	k, known := f.place[v]
	if !known {
		if f.place == nil {
			f.place = map[tree.Variable]int{}
		}
		k, f.place[v] = len(f.list), len(f.list)
		f.list = append(f.list, tree.Candidate{Variable: v})
	}
	f.list[k].Value += weight
}

// fractional returns at most that many variables that are not whole, those nearest to a half first.
func (f *flows) fractional(most int, weight func(tree.Candidate) float64) []tree.Candidate {
	list := slices.DeleteFunc(f.list, func(c tree.Candidate) bool { return c.Value < integrality || c.Value > 1-integrality })
	merit := func(c tree.Candidate) float64 { return c.Value * (1 - c.Value) * weight(c) }
	slices.SortStableFunc(list, func(a, b tree.Candidate) int { return cmp.Compare(merit(b), merit(a)) })
	return list[:min(most, len(list))]
}

func (e *env) arcFlows(shares []share) *flows {
	var arcs flows
	for _, s := range shares {
		s.eachArc(e.net.Size()-1, func(i, j int) { arcs.add(tree.Arc, i, j, s.weight) })
		e.host.Spend(int64(40 * len(s.customers)))
	}
	return &arcs
}

// A brancher chooses among the variables of a subproblem whose master is solved. It leaves the master as it found it.
type brancher struct {
	*env
	rules *rules
	value float64
	depth int
}

// candidates returns the variables to branch on, the best first, or false if the branches already force a route that
// is not feasible.
func (r *brancher) candidates() (list []tree.Candidate, possible bool) {
	shares, _ := r.master.support()
	var visits, edges flows
	for _, s := range shares {
		for k, i := range s.customers {
			if !r.master.required[i] {
				visits.add(tree.Visit, i, 0, s.weight)
			}
			if k > 0 && r.net.Symmetric() {
				if e := edgeOf(s.customers[k-1], i); !slices.Contains(r.master.edges, e) {
					edges.add(tree.Edge, e.a, e.b, s.weight)
				}
			}
		}
		r.host.Spend(int64(80 * len(s.customers)))
	}
	profit := func(c tree.Candidate) float64 { return r.net.Profit(int(c.A)) + leastGain*r.master.scale }
	length := func(c tree.Candidate) float64 { return r.net.Leg(int(c.A), int(c.B)) + leastGain }
	forced := func(c tree.Candidate) bool {
		return r.rules.successor[c.A] == int(c.B) && c.A > 0 || r.rules.predecessor[c.B] == int(c.A)+1 && c.A == 0
	}
	links := edges.fractional(linksRanked, length)
	if len(links) == 0 {
		arcs := r.arcFlows(shares)
		arcs.list = slices.DeleteFunc(arcs.list, forced)
		links = arcs.fractional(linksRanked, length)
	}
	if list = append(visits.fractional(visitsRanked, profit), links...); len(list) > 0 {
		return r.rank(list), true
	}

	// A whole solution that was not accepted has a route that is too long by a hair, or that the memory has no room to
	// bar. Branching on its arcs either avoids it or forces it.
	for _, s := range shares {
		if s.weight < 1-integrality || s.proper && r.net.Fits(s.customers) {
			continue
		}
		s.eachArc(r.net.Size()-1, func(i, j int) {
			if c := (tree.Candidate{Variable: tree.Variable{Kind: tree.Arc, A: int32(i), B: int32(j)}, Value: 0.5}); !forced(c) {
				list = append(list, c)
			}
		})
		return list[:min(len(list), 1)], len(list) > 0
	}
	return nil, true
}

// rank orders candidates by what their branches cost the program with the routes that it has, and keeps the best few.
func (r *brancher) rank(list []tree.Candidate) []tree.Candidate {
	m := r.master
	m.lp.Save()
	gap := max(r.value-r.host.Target(), leastGain*m.scale)
	score := make(map[tree.Variable]float64, len(list))
	for _, c := range list {
		score[c.Variable] = 1
		for _, up := range [2]bool{false, true} {
			r.restrict(c.Variable, up)
			value, _ := m.solve(rankPivots)
			if math.IsNaN(value) {
				value = r.value
			}
			score[c.Variable] *= min(max(r.value-value, 1e-4*gap), 3*gap)
			_ = m.lp.Restore()
		}
	}
	slices.SortStableFunc(list, func(a, b tree.Candidate) int { return cmp.Compare(score[b.Variable], score[a.Variable]) })
	return list[:min(len(list), max(r.probes(), 1))]
}

// restrict holds at zero the routes that a branch rules out, and requires the visits that it implies.
func (r *brancher) restrict(v tree.Variable, up bool) {
	m := r.master
	a, b := int(v.A), int(v.B)
	end := r.net.Size() - 1
	for _, i := range [2]int{a, b} {
		if up && i > 0 && i < end {
			_ = m.lp.SetRowBounds(i, 1, 1)
		}
	}
	if v.Kind == tree.Visit && up {
		return
	}
	for k, route := range m.routes {
		touches, uses := false, false
		route.eachArc(end, func(i, j int) {
			touches = touches || j < end && (j == a || j == b)
			uses = uses || i == a && j == b || v.Kind == tree.Edge && i == b && j == a
		})
		if v.Kind == tree.Visit && touches || v.Kind != tree.Visit && (up && touches && !uses || !up && uses) {
			_ = m.lp.SetBounds(m.artificials()+k, 0, 0)
		}
	}
	r.host.Spend(int64(len(m.routes) * 60))
}

// probes returns how many candidates are worth probing by pricing: more near the root, where a choice matters most.
func (r *brancher) probes() int {
	return max(rootProbes-r.depth/3, 1)
}
