package routes

// The policy of completion bounds: when to compute them after a complete pricing, how deep, and whether to eliminate arcs
// and list routes with them. Fewer arcs make exact pricing up to twenty times cheaper, but the work grows steeply with
// the depth. Nothing here can make a bound wrong.

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

const (
	// slackShare, of a customer's mean profit, is the most slack that a pruned search gets. Gaps are measured in it too.
	slackShare = 0.35
	// A pruned search should take prunedShare of an exact pricing's work plus fixedWork. With a fixed slack the sample
	// of docs/benchmarks.md takes 1.08 times the work.
	prunedShare, fixedWork = 0.12, 30e6
	// Arcs are eliminated at gaps of up to eliminationSlacks, and again when the gap plus eliminationShift slacks has
	// shrunk to eliminationShare. The shift is there because the last bit of a gap keeps few arcs alive.
	eliminationSlacks, eliminationShift, eliminationShare = 3, 0.3, 0.8
	// Completion bounds may take the work of so many exact pricings: to eliminate arcs, and for pruning alone.
	eliminationPricings, pruningPricings = 8, 0.5
	// Listing may take as much work as all else so far, and at least leastListingWork. After a failure it waits until the
	// gap has shrunk to retryShare, or the work allowed has grown fourfold.
	leastListingWork, retryShare = 3e6, 0.7
)

// A boundPolicy holds what those choices depend on. Its work is that of the labeller.
type boundPolicy struct {
	slack, mostSlack float64
	// The work from which an exact pricing is followed by new bounds, and at which one is run for that alone.
	staleAt, renewBy int64
	wasted           int64 // on listings that failed
	attempts
}

// attempts are what a subproblem and those above it have tried last.
type attempts struct {
	eliminatedAt float64 // the gap at which arcs were eliminated
	unlistedAt   float64 // the gap within which routes could not be listed
	unlistedWork int64   // the work allowed for that: unlimited if it was the routes or the memory that were too much
}

func newBoundPolicy(net *instance.Network, scale float64) boundPolicy {
	total := 0.0
	for i := range net.Size() {
		total += net.Profit(i)
	}
	slack := max(slackShare*total/float64(net.Size()), scale/1000)
	return boundPolicy{slack: 0.3 * slack, mostSlack: slack}
}

// adaptSlack takes the work of a pruned search, and that of an exact one.
func (b *boundPolicy) adaptSlack(work, exactWork int64) {
	if share := float64(work) / (float64(exactWork) + fixedWork); share > prunedShare {
		b.slack = max(min(max(math.Sqrt(prunedShare/share), 0.5), 0.85)*b.slack, b.mostSlack/50)
	} else {
		b.slack = min(1.1*b.slack, b.mostSlack)
	}
}

func (b *boundPolicy) worthEliminating(gap float64) bool {
	shift := eliminationShift * b.mostSlack
	return gap+shift <= eliminationShare*(b.eliminatedAt+shift) && gap <= eliminationSlacks*b.mostSlack
}

// A completePricing is what the policy needs to know of one.
type completePricing struct {
	gap     float64 // of its bound
	settled bool    // it was meant to be exact, and has met no ng-violation that is to be forbidden
	missed  bool    // it shows that heuristic pricing misses much
	work    int64   // that it took
	// The work so far, of the labeller and of the whole relaxation.
	labelled, spent int64
}

// A boundPlan says what to do with the labels of a complete pricing. The zero plan is to do nothing.
type boundPlan struct {
	work, listingWork int64   // for the completion bounds, and for listing the routes
	slack, mostSlack  float64 // the bounds reach the first below the value of a vehicle, and serve searches with the second
	eliminate         bool
}

// plan chooses what follows a complete pricing.
func (b *boundPolicy) plan(p completePricing, limits limits) boundPlan {
	plan := boundPlan{slack: 1.2 * b.slack, mostSlack: b.mostSlack}
	allowed := leastListingWork + p.spent - 2*b.wasted
	if p.settled && limits.listed > 0 && p.gap <= eliminationSlacks*b.mostSlack && allowed > 2*p.work &&
		(p.gap < retryShare*b.unlistedAt || allowed/4 > b.unlistedWork) {
		plan.listingWork = allowed
	}
	plan.eliminate = plan.listingWork > 0 || b.worthEliminating(p.gap)
	renew := p.missed && (p.labelled > b.renewBy || p.settled && p.labelled > b.staleAt)
	switch {
	case plan.eliminate && (p.settled || renew):
		plan.work = eliminationPricings*p.work + limits.cheap + 1
	case renew:
		plan.work = int64(pruningPricings*float64(p.work)) + limits.cheap + 1
	default:
		return boundPlan{}
	}
	return plan
}

// learn takes what came of a plan, and sets the work after which completion bounds are computed again: so that they and the
// exact pricing before them take about a third of all.
func (b *boundPolicy) learn(p completePricing, plan boundPlan, done boundReport, labelled int64) {
	if plan.work == 0 {
		if labelled > b.renewBy {
			b.renewBy = labelled + 4*p.work
		}
		return
	}
	b.staleAt, b.renewBy = labelled+done.work*3/2, labelled+2*(done.work+p.work)
	if plan.eliminate {
		b.eliminatedAt = p.gap
	}
	if plan.listingWork > 0 && done.pool == nil {
		b.unlistedAt, b.unlistedWork, b.wasted = p.gap, plan.listingWork, b.wasted+done.listingWork
		if done.tooMany {
			b.unlistedWork = unlimited
		}
	}
}
