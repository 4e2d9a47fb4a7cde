package tree

// Reliability branching (Achterberg, Koch and Martin, 2005): a candidate is probed until its pseudocosts rest on enough
// observations, and the one with the highest product of losses on its two sides is chosen.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/profit"
)

const (
	reliable  = 4 // observations on each side after which a pseudocost is trusted
	lookahead = 8 // probes in a row that find nothing better, after which probing ends
	// leastLoss, as a share of the node's gap, stands in for a smaller loss, so that a side which loses nothing does
	// not hide what the other loses.
	leastLoss = 1e-4
	// rankWeight is how much a candidate's place in the relaxation's list counts in the order of probing.
	rankWeight = 0.1
)

type rankedCandidate struct {
	Candidate
	loss    [2]float64 // expected, down and up
	bound   [2]float64 // proven
	rank    float64
	trusted bool
	sides   [2]Observer // set if a probe has proven a bound
}

// Branch returns the down branch for side 0, and the up branch for side 1.
func (c Candidate) Branch(s int) Branch {
	return Branch{Variable: c.Variable, Up: s == 1, Limit: int32(math.Floor(c.Value)) + int32(s)}
}

func (c Candidate) distance(s int) float64 {
	return math.Abs(float64(c.Branch(s).Limit) - c.Value)
}

func (c *rankedCandidate) score(gap float64) float64 {
	least := leastLoss * gap
	return max(c.loss[0], least) * max(c.loss[1], least)
}

// split returns the node's children, the one to try first in front. Where probing closes one side of some candidates,
// there is a single child that takes all their other sides.
func (w *Worker) split(n *node, out Outcome) []*node {
	gap := max(out.Value-w.host.Target(), math.SmallestNonzeroFloat32)
	w.rank(n, out.Candidates, gap)

	best := &w.ranked[0]
	bestScore := math.Inf(-1)
	for i := range w.ranked {
		if c := &w.ranked[i]; c.trusted && c.score(gap) > bestScore {
			best, bestScore = c, c.score(gap)
		}
	}
	forced, observer := n.path, n.observer
	probes, sinceBest := out.Probes, 0
	for i := 0; i < len(w.ranked) && len(w.ranked) > 1 && probes > 0 && sinceBest < lookahead; i++ {
		c := &w.ranked[i]
		if c.trusted {
			continue
		}
		probes--
		sinceBest++
		w.probe(c, observer, out.Value, gap)
		n.lower(max(c.bound[0], c.bound[1]))
		if !w.host.Spend(0) || w.settled(n) {
			return nil
		}
		if closed := slices.IndexFunc(c.bound[:], func(b float64) bool { return b < w.host.Target() }); closed >= 0 {
			forced, observer = &path{parent: forced, branch: c.Branch(1 - closed)}, c.sides[1-closed]
		} else if score := c.score(gap); score > bestScore {
			best, bestScore, sinceBest = c, score, 0
		}
	}
	if forced != n.path {
		return []*node{{path: forced, state: out.State, observer: observer, bound: n.bound, estimate: n.estimate, depth: n.depth, epoch: n.epoch}}
	}

	if best.sides[0] == nil {
		best.sides = w.observeSplit(n.observer, best.Candidate)
	}
	children := make([]*node, 2)
	for s := range children {
		children[s] = n.child(best.Branch(s), out.State, best.sides[s])
		children[s].lower(best.bound[s])
		children[s].parentValue, children[s].distance = out.Value, best.distance(s)
	}
	if best.loss[1] <= best.loss[0] {
		slices.Reverse(children)
	}
	return children
}

func (n *node) child(branch Branch, state State, observer Observer) *node {
	return &node{
		path: &path{parent: n.path, branch: branch}, state: state, observer: observer,
		bound: n.bound, estimate: n.estimate, depth: n.depth + 1, epoch: n.epoch,
	}
}

// rank fills w.ranked from the pseudocosts, in the order in which to probe.
func (w *Worker) rank(n *node, candidates []Candidate, gap float64) {
	overall := w.tree.costs.overall.plus(w.costs.overall)
	w.ranked = w.ranked[:0]
	for i, candidate := range candidates {
		h := w.tree.costs.byVariable[candidate.Variable].plus(w.costs.byVariable[candidate.Variable])
		c := rankedCandidate{Candidate: candidate, bound: [2]float64{n.bound, n.bound}}
		c.trusted = min(h.count[0], h.count[1]) >= reliable
		for s := range c.loss {
			c.loss[s] = h.expect(s, overall) * c.distance(s)
		}
		c.rank = c.score(gap) / (1 + rankWeight*float64(i))
		w.ranked = append(w.ranked, c)
	}
	slices.SortStableFunc(w.ranked, func(a, b rankedCandidate) int { return cmp.Compare(b.rank, a.rank) })
}

// probe replaces the candidate's expected losses by probed ones. A loss beyond the gap is worth no more than the gap.
func (w *Worker) probe(c *rankedCandidate, observer Observer, value, gap float64) {
	sides := w.observeSplit(observer, c.Candidate)
	defer func() { w.observer = w.current.observer }()
	for s := range c.loss {
		w.observer = sides[s]
		probed, proven := w.relaxation.Probe(c.Branch(s))
		if math.IsNaN(probed) {
			continue
		}
		if proven {
			c.bound[s], c.sides = min(c.bound[s], probed), sides
			w.observeBound("the bound of a probe", probed)
		}
		c.loss[s] = min(max(value-probed, 0), gap)
		if distance := c.distance(s); distance > 0 {
			w.recordLoss(c.Branch(s), distance, c.loss[s])
		}
	}
}

// splitOnVisit handles a node that the relaxation could neither close nor split: its bound is too coarse to tell huge
// profits apart, or its LP failed. Deciding the visits one by one ends at nodes whose profit is known exactly.
func (w *Worker) splitOnVisit(n *node, state State) []*node {
	net := w.tree.net
	decided, excluded := decidedVisits(w.branches, net.Size())
	var possible profit.Sum
	richest := 0
	for i := 1; i < net.Size()-1; i++ {
		if !excluded[i] {
			possible.Add(net.Profit(i))
		}
		if !decided[i] && !net.Mandatory(i) && (richest == 0 || net.Profit(i) > net.Profit(richest)) {
			richest = i
		}
	}
	if n.observer != nil {
		n.observer.Bound(w.step("the sum of the profits"), possible.Value())
	}
	n.lower(possible.Value())
	if w.settled(n) {
		return nil
	}
	if richest == 0 {
		w.report.abandoned = max(w.report.abandoned, n.bound)
		return nil
	}
	visit := Candidate{Variable: Variable{Kind: Visit, A: int32(richest)}, Value: 0.5}
	sides := w.observeSplit(n.observer, visit)
	return []*node{n.child(visit.Branch(1), state, sides[1]), n.child(visit.Branch(0), state, sides[0])}
}

// decidedVisits returns the customers whose visit the branches settle, and those of them that are left out. A branch
// that every plan obeys, such as "at most one visit", settles nothing.
func decidedVisits(branches []Branch, size int) (decided, excluded []bool) {
	decided, excluded = make([]bool, size), make([]bool, size)
	for _, b := range branches {
		if b.Kind == Visit {
			excluded[b.A] = excluded[b.A] || !b.Admits(1)
			decided[b.A] = decided[b.A] || !b.Admits(0) || !b.Admits(1)
		}
	}
	return decided, excluded
}
