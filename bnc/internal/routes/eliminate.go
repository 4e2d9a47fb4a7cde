package routes

// Arc elimination. After a complete pricing, the labels that lie on a route within some depth of the best give
// completion bounds. Those renew the guide of heuristic pricing, and at the depth of the gap they show which arcs no
// better plan can use. Fewer arcs make exact pricing up to twenty times cheaper, but the work grows steeply with the depth.

import (
	"math"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

const (
	// Arcs are eliminated at gaps of up to eliminationSlacks, and again when the gap plus eliminationShift slacks has
	// shrunk to eliminationShare. The shift is there because the last bit of a gap keeps few arcs alive.
	eliminationSlacks, eliminationShift, eliminationShare = 3, 0.3, 0.8
	// completionEfforts, plus cheapEffort, is the work at which completion bounds are given up.
	completionEfforts = 5
)

// An eliminator removes the arcs that no plan of the subproblem can use and still reach the target. Only at the root
// does that hold for all plans, and only there does it tell the host.
type eliminator struct {
	*env
	pricer       *pricer
	atRoot       bool
	eliminatedAt float64 // the gap at which arcs were last eliminated
	triedAt      float64 // the gap at which a tight bound was last sought
}

func (e *eliminator) worthEliminating(gap, share float64) bool {
	shift := eliminationShift * e.pricer.guide.mostSlack
	return gap+shift <= share*(e.eliminatedAt+shift) && gap <= eliminationSlacks*e.pricer.guide.mostSlack
}

// worthPricing reports whether the value's gap has shrunk enough to price exactly for the sake of elimination,
// given that the bound's gap will be larger.
func (e *eliminator) worthPricing(gap float64) bool {
	return e.worthEliminating(gap/0.6, 0.7) && gap < e.triedAt/2
}

// afterExactPricing computes completion bounds, if the guide is due or arcs may be eliminated.
func (e *eliminator) afterExactPricing(proof lagrangian, exact bool) {
	target := e.host.Target()
	// A route must be worth what the target leaves after the rows and the best routes for all other vehicles.
	gap := proof.bound - target + 4*roundoff*(math.Abs(proof.worth)+math.Abs(proof.bound)+math.Abs(target))
	eliminating := e.worthEliminating(gap, eliminationShare)
	before := e.pricer.labeller.Work()
	if due := before > e.pricer.guide.renewBy || exact && (eliminating || before > e.pricer.guide.staleAt); !due {
		return
	}
	depth := min(1.2*e.pricer.guide.slack+proof.best-proof.duals[fleetRow], e.pricer.guide.deepest)
	if eliminating {
		depth, e.eliminatedAt = max(depth, gap), gap
	}
	limits := pricing.Limits{Work: completionEfforts*e.pricer.effort + cheapEffort, Bytes: e.hold() + e.pricer.labeller.Bytes()}
	complete := e.pricer.labeller.BoundCompletions(proof.best-depth, limits) == pricing.Complete
	e.pricer.guide.renewed(depth, complete, e.pricer.labeller.Work()-before, e.pricer.effort, e.pricer.labeller.Work())
	if complete && eliminating {
		e.eliminate(proof.best - gap)
	}
	e.pricer.labeller.Rebalance()
}

// eliminate removes the arcs that lie on no route worth the floor. At the root other relaxations hear of them.
func (e *eliminator) eliminate(floor float64) {
	arcs, ok := e.pricer.labeller.UsefulArcs(floor)
	if !ok {
		return
	}
	old := e.pricer.arcs
	e.pricer.setArcs(arcs)
	e.pricer.banDisallowed("arc elimination")
	if !e.atRoot {
		return
	}
	for _, arc := range old {
		i, j := int(arc.From), int(arc.To)
		if e.pricer.labeller.Has(i, j) {
			continue
		}
		gone := tree.Variable{Kind: tree.Arc, A: int32(i), B: int32(j)}
		if i > 0 && j < e.net.Size()-1 && !e.pricer.labeller.Has(j, i) {
			gone = tree.Variable{Kind: tree.Edge, A: int32(min(i, j)), B: int32(max(i, j))}
		}
		e.host.Fix(tree.Branch{Variable: gone})
	}
}
