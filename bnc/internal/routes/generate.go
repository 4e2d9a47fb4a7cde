package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

const (
	// A stage ends when the value is this near to the estimate, as a share of its distance above or below the target.
	nearAbove, nearBelow = 0.1, 0.3
	// Above the target it also ends when stallRounds have raised the value by less than stallShare of the gap.
	// Without this rule the sample of docs/benchmarks.md takes 1.2 times the work.
	stallRounds, stallShare = 3, 0.02
	// A round adds up to routesPerRound routes. More save no time, and nor does spreading them over the customers.
	routesPerRound = 150
	// Boxes that are being released move this often between two pricings.
	releaseMoves = 3
	// Heuristic pricing needs new completion bounds if exact pricing shows it to have missed more than missedShare of the gap.
	missedShare = 0.1
)

// A verdict is how column generation ended.
type verdict int

const (
	converged verdict = iota // pricing finds nothing that matters
	closed                   // the bound is below the target
	listed                   // the routes are listed, and labelling is over
	tooHard                  // exact pricing reached its limit of work or memory
	failed                   // the search is over, or the program or the pricing cannot be solved
)

// A generator is column generation on one subproblem. Its bound is the least Lagrangian bound of any complete pricing,
// and its value and dual values are those of the master's last solve.
type generator struct {
	*env
	pricer     *pricer
	ng         *ngMemory
	eliminator *eliminator

	bound, value float64
	duals        []float64
	probing      bool    // the bound is that of a probe, and none of the host's business
	margin       float64 // how far below the target the value must be for a proof to be tried
	exhausted    bool    // exact pricing has found no route at the master's own dual values
	converged    bool    // the last pricing found no route, at dual values that no box held back
	pricedFully  bool    // exact pricing has run since the last safe state
	pool         *pool   // set once the routes are listed
	trimmedAt    float64 // the value at which routes were last dropped
}

// reset begins a subproblem with a known bound.
func (g *generator) reset(bound float64) {
	*g = generator{
		env: g.env, pricer: g.pricer, ng: g.ng, eliminator: g.eliminator,
		bound: bound, value: bound, duals: g.duals[:0], trimmedAt: math.Inf(-1),
	}
}

// generate adds the routes of one stage until they no longer matter, or for at most that many rounds.
// It leaves the program solved.
func (g *generator) generate(stage, rounds int) verdict {
	estimate := math.Inf(1)
	var values []float64
	for ; ; rounds-- {
		if !g.solveBoxed() {
			return failed
		}
		values = append(values, g.value)
		if rounds == 0 || g.closeEnough(estimate, values) {
			return converged
		}
		bound, v := g.round(stage, false)
		if v != converged {
			return v
		}
		estimate = min(estimate, bound)
		if g.converged {
			rounds = 1
		}
	}
}

// release widens the boxes until the master's solution uses none, with quick pricing to answer the dual values' moves.
func (g *generator) release() verdict {
	for g.held() {
		if _, v := g.round(quickStage, true); v != converged {
			return v
		}
		for moves := releaseMoves; ; moves-- {
			if !g.solveBoxed() {
				return failed
			}
			if moves == 0 || !g.held() {
				break
			}
			g.centre.follow(g.master, g.duals, true)
		}
	}
	return converged
}

// held reports whether the boxes matter to the last solve. Well below the target they do not.
func (g *generator) held() bool {
	return g.centre.holdsBack(g.master) && g.gap() > -g.pricer.policy.mostSlack
}

func (g *generator) solveBoxed() bool {
	g.master.box(&g.centre)
	return g.solveMaster()
}

// round prices once, moves the centre and adds the routes found. It returns an estimate of the bound.
func (g *generator) round(stage int, releasing bool) (estimate float64, v verdict) {
	held := g.held()
	found, v := g.price(slices.Clone(g.duals), stage)
	if v != converged {
		return 0, v
	}
	if g.bound < g.host.Target() {
		return 0, closed
	}
	finds, violations := g.ng.filter(found.finds)
	added := g.improving(finds)
	g.centre.follow(g.master, g.duals, releasing || len(added) == 0)
	g.add(added)
	if found.ending == pricing.Complete && !g.probing {
		g.useLabels(found.lagrangian, stage == exactStage && len(violations) == 0)
		if g.pool != nil {
			return 0, listed
		}
	}
	g.converged = !g.ng.remember(violations) && len(added) == 0 && !held
	g.exhausted = g.converged && found.ending == pricing.Complete
	return found.bound, converged
}

// useLabels does with the labels of a complete pricing what the policy of completion bounds chooses.
func (g *generator) useLabels(proof lagrangian, settled bool) {
	p := g.pricer
	facts := completePricing{
		gap: proof.gap(g.host.Target()), settled: settled, missed: proof.bound-g.value > missedShare*math.Abs(g.gap()),
		work: p.exactWork, labelled: p.labeller.Work(), spent: g.host.spent,
	}
	plan := p.policy.plan(facts, g.limits)
	var done boundReport
	if plan.work > 0 {
		done = g.eliminator.carryOut(plan, proof)
	}
	p.policy.learn(facts, plan, done, p.labeller.Work())
	g.pool = done.pool
}

// add gives the master new routes, and makes room for them.
func (g *generator) add(routes []*column) {
	m := g.master
	if len(m.routes) > m.mostRoutes() && g.value != g.trimmedAt {
		m.trim(m.mostRoutes() / 2)
		g.trimmedAt = g.value
	}
	m.add(routes)
}

// price prices at a point, which it moves to where the bound is valid, and lowers the bound if the search was complete.
func (g *generator) price(point []float64, stage int) (priced, verdict) {
	for {
		found := g.pricer.price(point, stage)
		switch found.ending {
		case pricing.Complete:
			g.bound = min(g.bound, found.bound)
			if !g.probing {
				g.host.Report(g.bound, math.NaN())
			}
			return found, converged
		case pricing.Truncated:
			return found, converged
		case pricing.Cycling:
			if !g.ng.remember(g.ng.violations(found.cycle, g.net.Size(), g.net.Size())) {
				return found, failed
			}
		case pricing.TooLong:
			return found, tooHard
		case pricing.TooLarge:
			if g.pricer.workLimit < unlimited || slices.ContainsFunc(g.master.cuts, (*cut).isSubsetRow) {
				return found, tooHard
			}
			if !g.host.Overflow() {
				return found, failed
			}
		default:
			return found, failed
		}
	}
}

// gap returns how far the value is above the level at which a proof is worth trying.
func (g *generator) gap() float64 { return g.value - g.host.Target() + g.margin }

// closeEnough reports whether the routes that are missing can no longer matter: the program's value is near the
// estimate of the relaxation's, or it is above the target and has stopped rising.
func (g *generator) closeEnough(estimate float64, values []float64) bool {
	gap, back := g.gap(), len(values)-1-stallRounds
	near := max(gap*nearAbove, -gap*nearBelow)
	moved := math.Inf(1)
	if back >= 0 {
		moved = slices.Max(values[back:]) - slices.Min(values[back:])
	}
	if g.held() {
		// The value may still fall as the boxes move.
		return estimate-g.value <= near && len(values) > 1 && math.Abs(values[len(values)-2]-g.value) <= near/2
	}
	return estimate-g.value <= near || moved < stallShare*gap
}

func (g *generator) solveMaster() bool {
	value, optimal := g.master.solve(0)
	if !optimal {
		return false
	}
	g.value, g.duals = value, g.master.duals(g.duals)
	return true
}

// improving returns the best of the found routes that would raise the program's value.
func (g *generator) improving(finds []find) []*column {
	var routes []*column
	for _, f := range finds {
		if len(routes) >= routesPerRound {
			break
		}
		if g.pricer.graphs[f.vehicle].Mirrored() && f.customers[0] > f.customers[len(f.customers)-1] {
			f.customers = reversed(f.customers)
		}
		if g.master.has(f.tour) || !g.pricer.allows(f.tour) || g.master.reducedProfit(f.tour, g.duals) <= leastGain*g.master.scale {
			continue
		}
		route := g.master.newRoute(f.tour)
		g.master.known[route.hash] = struct{}{}
		routes = append(routes, route)
	}
	for _, route := range routes {
		delete(g.master.known, route.hash)
	}
	return routes
}
