package routes

// Arc elimination and enumeration. After a complete pricing, the labels that lie on a route within some depth of the best
// give completion bounds. Those prune heuristic pricing. At the depth of the gap they also show which arcs no better plan
// can use, and which routes it can.

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

// An eliminator removes the arcs that no plan of the subproblem can use and still reach the target.
type eliminator struct {
	*env
	pricer *pricer
}

// A boundReport is what came of a boundPlan.
type boundReport struct {
	work, listingWork int64
	pool              *pool // if the routes of all types were listed
	tooMany           bool  // they were not, for their number or their memory
}

// carryOut computes the completion bounds of a complete pricing. It eliminates and lists only with those that are
// complete to the depth of the gap.
func (e *eliminator) carryOut(plan boundPlan, proof lagrangian) (done boundReport) {
	p := e.pricer
	gap := proof.gap(e.host.Target())
	graphs, complete := slices.Clone(p.graphs), true
	var listing *lister
	if plan.listingWork > 0 {
		listing = &lister{env: e.env, pool: newPool(), allowed: plan.listingWork}
	}
	for vehicle, best := range proof.best {
		// The labeller holds the labels of the last type that it priced.
		if len(graphs) > 1 && p.priceType(vehicle, proof.duals, exactStage).Ending != pricing.Complete {
			complete = false
			break
		}
		depth := plan.slack + best - proof.duals[e.master.fleetRow(vehicle)]
		if plan.eliminate {
			depth = max(depth, gap)
		}
		began := p.labeller.Work()
		share := float64(plan.work-done.work) * min(1, 2/float64(len(graphs)-vehicle))
		limits := pricing.Limits{Slack: plan.mostSlack, Work: int64(share), Bytes: p.room()}
		complete = p.labeller.BoundCompletions(best-depth, limits) == pricing.Complete && complete
		done.work += p.labeller.Work() - began
		if complete && plan.eliminate {
			graphs[vehicle] = cmp.Or(p.labeller.UsefulArcs(best-gap), graphs[vehicle])
		}
		if complete && listing != nil && listing.ending == pricing.Complete {
			listing.list(p.labeller, graphs[vehicle], vehicle, best-gap)
		}
	}
	if plan.eliminate {
		e.report.elimination(p, proof, graphs)
		p.graphs = graphs
		p.banDisallowed("arc elimination")
	}
	if listing != nil {
		done.listingWork, done.tooMany = listing.spent, listing.ending == pricing.TooLarge
		if complete && listing.ending == pricing.Complete {
			done.pool = listing.pool.seal()
			e.report.enumeration(p, proof, done.pool)
		}
	}
	return done
}
