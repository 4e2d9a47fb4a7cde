package routes

// After a complete search, a survey lists every label that lies on a route within some depth of the best. That renews
// the guide of heuristic pricing, and at the depth of the gap it shows which arcs no better plan can use. Fewer arcs make
// exact pricing up to twenty times cheaper, but a survey's work grows steeply with its depth.

import (
	"math"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

const (
	// slackShare, of a customer's mean profit, is the most slack that a guided search gets. Gaps are measured in it too.
	slackShare = 0.35
	// guidedShare is the part of an exact pricing's work that a guided search should take.
	guidedShare = 0.12
	// Arcs are eliminated at gaps of up to thinSlacks, and again when the gap plus thinShift slacks has shrunk to
	// thinShare. The shift is there because the last bit of a gap keeps few arcs alive.
	thinSlacks, thinShift, thinShare = 3, 0.3, 0.8
	// surveyEfforts, plus cheapEffort, is the work at which a survey is given up.
	surveyEfforts = 5
)

// A guide steers guided pricing and the surveys that feed it.
type guide struct {
	slack, mostSlack float64
	deepest          float64 // the depth that a survey can afford
	// The labeller's work from which an exact pricing is followed by a survey, and at which one is run for that alone.
	staleAt, renewBy int64
}

func newGuide(net *instance.Network, scale float64) guide {
	total := 0.0
	for i := range net.Size() {
		total += net.Profit(i)
	}
	slack := max(slackShare*total/float64(net.Size()), scale/1000)
	return guide{slack: slack, mostSlack: slack, deepest: math.Inf(1)}
}

// searched adapts the slack to the work that a guided search took.
func (g *guide) searched(work, effort int64) {
	if float64(work) > guidedShare*float64(effort) {
		g.slack = max(0.93*g.slack, g.mostSlack/10)
	} else {
		g.slack = min(1.07*g.slack, g.mostSlack)
	}
}

// surveyed adapts the depth to the work that a survey took, and sets the dates of the next so that surveys and the exact
// pricing before them take about a third of all work.
func (g *guide) surveyed(depth float64, complete bool, work, effort, now int64) {
	g.staleAt, g.renewBy = now+work*3/2, now+2*(work+effort)
	switch {
	case !complete:
		g.slack, g.deepest = g.slack/2, 0.6*depth
	case work > 2*effort+cheapEffort:
		g.deepest = 0.85 * depth
	case work < effort+cheapEffort:
		g.deepest = max(g.deepest, 1.3*depth)
	}
}

func (r *Relaxation) worthThinning(gap, share float64) bool {
	shift := thinShift * r.guide.mostSlack
	return gap+shift <= share*(r.thinnedAt+shift) && gap <= thinSlacks*r.guide.mostSlack
}

// worthPricingToThin reports whether the value's gap has shrunk enough to price exactly for the sake of elimination,
// given that the bound's gap will be larger.
func (r *Relaxation) worthPricingToThin(gap float64) bool {
	return r.worthThinning(gap/0.6, 0.7) && gap < r.triedAt/2
}

// survey follows a complete search, if the guide is due or arcs may be eliminated.
func (r *Relaxation) survey(proof certificate, exact bool) {
	target := r.host.Target()
	// A route must be worth what the target leaves after the rows and the best routes for all other vehicles.
	gap := proof.bound - target + 4*roundoff*(math.Abs(proof.worth)+math.Abs(proof.bound)+math.Abs(target))
	thinning := r.worthThinning(gap, thinShare)
	before := r.labeller.Work()
	if due := before > r.guide.renewBy || exact && (thinning || before > r.guide.staleAt); !due {
		return
	}
	depth := min(1.2*r.guide.slack+proof.best-proof.prices[fleetRow], r.guide.deepest)
	if thinning {
		depth, r.thinnedAt = max(depth, gap), gap
	}
	limits := pricing.Limits{Work: surveyEfforts*r.effort + cheapEffort, Bytes: r.hold() + r.labeller.Bytes()}
	complete := r.labeller.Survey(proof.best-depth, limits) == pricing.Complete
	r.guide.surveyed(depth, complete, r.labeller.Work()-before, r.effort, r.labeller.Work())
	if complete && thinning {
		r.thin(proof.best - gap)
	}
	r.labeller.Rebalance()
}

// thin removes the arcs that lie on no surveyed route worth the floor. At the root other relaxations hear of them.
func (r *Relaxation) thin(floor float64) {
	arcs, ok := r.labeller.UsefulArcs(floor)
	if !ok {
		return
	}
	old := r.arcs
	r.arcs = arcs
	r.labeller.SetArcs(arcs)
	r.banDisallowed()
	if len(r.branches) > 0 {
		return
	}
	for _, arc := range old {
		i, j := int(arc.From), int(arc.To)
		if r.labeller.Has(i, j) {
			continue
		}
		gone := tree.Variable{Kind: tree.Arc, A: int32(i), B: int32(j)}
		if i > 0 && j < r.net.Size()-1 && !r.labeller.Has(j, i) {
			gone = tree.Variable{Kind: tree.Edge, A: int32(min(i, j)), B: int32(max(i, j))}
		}
		r.host.Fix(tree.Branch{Variable: gone})
	}
}
