package routes

// Arc elimination. After a complete pricing, the labels that lie on a route within some depth of the best give
// completion bounds. Those renew the guide of heuristic pricing, and at the depth of the gap they show which arcs no
// better plan can use. Fewer arcs make exact pricing up to twenty times cheaper, but the work grows steeply with the depth.

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

const (
	// Arcs are eliminated at gaps of up to eliminationSlacks, and again when the gap plus eliminationShift slacks has
	// shrunk to eliminationShare. The shift is there because the last bit of a gap keeps few arcs alive.
	eliminationSlacks, eliminationShift, eliminationShare = 3, 0.3, 0.8
	// Completion bounds may take so many efforts, plus cheapEffort: to eliminate arcs, and as a guide alone.
	completionEfforts, guideEfforts = 8, 0.5
)

// An eliminator removes the arcs that no plan of the subproblem can use and still reach the target. Only at the root
// does that hold for all plans, and only there does it tell the host.
type eliminator struct {
	*env
	pricer       *pricer
	lister       *lister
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

// afterExactPricing computes completion bounds, if the guide is due or arcs may be eliminated. It lists the routes too,
// if that is worth a try.
func (e *eliminator) afterExactPricing(proof lagrangian, exact, missed bool) {
	p := e.pricer
	gap := proof.gap(e.host.Target())
	listing := exact && e.lister.worthTrying(gap, p)
	eliminating := listing || e.worthEliminating(gap, eliminationShare)
	before := p.labeller.Work()
	if due := missed && (before > p.guide.renewBy || exact && before > p.guide.staleAt) || exact && eliminating; !due {
		if before > p.guide.renewBy {
			p.guide.renewBy = before + 4*p.effort
		}
		return
	}
	if eliminating {
		e.eliminatedAt = gap
	}
	if listing {
		e.lister.begin(gap)
	}
	graphs, work, complete := slices.Clone(p.graphs), int64(0), true
	allowed := guideEfforts*float64(p.effort) + cheapEffort
	if eliminating {
		allowed = completionEfforts*float64(p.effort) + cheapEffort
	}
	for vehicle, best := range proof.best {
		// The labeller holds the labels of the last type that it priced.
		if len(graphs) > 1 && p.priceType(vehicle, proof.duals, exactStage).Ending != pricing.Complete {
			complete = false
			break
		}
		depth := 1.2*p.guide.slack + best - proof.duals[e.master.fleetRow(vehicle)]
		if eliminating {
			depth = max(depth, gap)
		}
		began := p.labeller.Work()
		share := (allowed - float64(work)) * min(1, 2/float64(len(graphs)-vehicle))
		limits := pricing.Limits{Slack: p.guide.mostSlack, Work: int64(share), Bytes: p.room()}
		complete = p.labeller.BoundCompletions(best-depth, limits) == pricing.Complete && complete
		work += p.labeller.Work() - began
		if eliminating && complete {
			graphs[vehicle] = cmp.Or(p.labeller.UsefulArcs(best-gap), graphs[vehicle])
		}
		listing = listing && complete && e.lister.list(p, graphs[vehicle], vehicle, best-gap)
		p.labeller.Rebalance()
	}
	p.guide.renewed(work, p.effort, p.labeller.Work())
	e.lister.end(listing && complete)
	if eliminating {
		e.eliminate(graphs)
	}
}

// eliminate restricts routes to smaller graphs. At the root other relaxations hear of the arcs that no type has left.
func (e *eliminator) eliminate(graphs []*pricing.Graph) {
	old := e.pricer.graphs
	e.pricer.graphs = graphs
	e.pricer.banDisallowed("arc elimination")
	if !e.atRoot {
		return
	}
	has := func(graphs []*pricing.Graph, i, j int) bool {
		return slices.ContainsFunc(graphs, func(g *pricing.Graph) bool { return g.Has(i, j) })
	}
	for vehicle, graph := range old {
		for _, arc := range graph.Arcs() {
			i, j := int(arc.From), int(arc.To)
			if graphs[vehicle].Has(i, j) || has(graphs, i, j) || has(old[:vehicle], i, j) {
				continue
			}
			gone := tree.Variable{Kind: tree.Arc, A: int32(i), B: int32(j)}
			if i > 0 && j < e.net.Size()-1 && !has(graphs, j, i) {
				gone = tree.Variable{Kind: tree.Edge, A: int32(min(i, j)), B: int32(max(i, j))}
			}
			e.host.Fix(tree.Branch{Variable: gone})
		}
		e.host.Spend(int64(10 * len(graph.Arcs())))
	}
}
