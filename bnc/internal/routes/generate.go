package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

const (
	// The weight of the centre in the dual values: as a rule, and for an exact pricing when the centre has a proven bound.
	// It falls by smoothingStep whenever pricing finds no route that the program can use.
	usualSmoothing, provenSmoothing, smoothingStep = 0.6, 0.4, 0.3
	// A stage ends when the value is this near to the estimate, as a share of its distance above or below the target.
	nearAbove, nearBelow = 0.1, 0.3
	// Above the target it also ends when stallRounds have raised the value by less than stallShare of the gap.
	stallRounds, stallShare = 3, 0.02
)

var routesPerRound, usesPerRound = int(tune("rpr", 30)), int(tune("upr", 100))

// A verdict is how column generation ended.
type verdict int

const (
	converged verdict = iota // pricing finds nothing that matters
	closed                   // the bound is below the target
	listed                   // the routes are listed, and labelling is over
	tooHard                  // exact pricing reached its limit of work or memory
	failed                   // the search is over, or the program or the pricing cannot be solved
)

// A centre is the stabilisation centre: the dual values of the lowest estimate of the bound so far, one for each row of
// the master, or nil before the first solve.
type centre struct {
	duals []float64
	bound float64 // the Lagrangian bound there, or +Inf if none is proven for the relaxation as it now is
}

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
	pricedFully  bool    // exact pricing has run since the last safe state
	trimmedAt    float64 // the value at which routes were last dropped
}

// reset begins a subproblem with a known bound.
func (g *generator) reset(bound float64) {
	*g = generator{
		env: g.env, pricer: g.pricer, ng: g.ng, eliminator: g.eliminator,
		bound: bound, value: bound, duals: g.duals[:0], trimmedAt: math.Inf(-1),
	}
}

// generate adds the routes of one stage until they no longer matter, or for at most that many rounds. It leaves the
// program solved.
//
// The program's dual values swing widely, so routes are priced at a point between them and the centre, the dual values of the
// lowest estimate so far (Wentges, 1997). The first round prices the centre itself.
func (g *generator) generate(stage, rounds int) verdict {
	estimate, smoothing := math.Inf(1), 1.0
	if stage == exactStage && g.centre.bound < math.Inf(1) {
		estimate, smoothing = g.centre.bound, provenSmoothing
	}
	var values []float64
	for ; ; rounds-- {
		if !g.solveMaster() {
			return failed
		}
		if g.centre.duals == nil {
			g.centre.duals, smoothing = slices.Clone(g.duals), 0
		}
		if values = append(values, g.value); rounds == 0 || stage != exactStage && g.closeEnough(estimate, values) {
			return converged
		}
		point := slices.Clone(g.duals)
		for row := range g.centre.duals {
			point[row] += smoothing * (g.centre.duals[row] - point[row])
		}
		smoothed := smoothing > 0
		found, v := g.price(point, stage)
		if v != converged {
			return v
		}
		if g.bound < g.host.Target() {
			return closed
		}
		if found.bound < estimate {
			g.centre.duals, estimate = point, found.bound
			if found.ending == pricing.Complete {
				g.centre.bound = found.bound
			} else if smoothing < 1 {
				g.centre.bound = math.Inf(1)
			}
		}
		if found.ending == pricing.Complete && !g.probing {
			g.eliminator.afterExactPricing(found.lagrangian, stage == exactStage)
			if g.eliminator.lister.made != nil {
				return listed
			}
		}

		added := g.improving(found.finds)
		if tracing > 1 && !g.probing {
			trace("  stage %d a %.2f value %.2f est %.2f now %.2f bound %.2f finds %d added %d cols %d lab %d", stage, smoothing, g.value, estimate, found.bound, g.bound, len(found.finds), len(added), len(g.master.routes), g.pricer.labeller.Work()/1e6)
		}
		switch {
		case len(added) > 0:
			g.add(added)
			g.exhausted, smoothing = false, usualSmoothing
		case smoothed:
			if smoothing = min(smoothing-smoothingStep, usualSmoothing); smoothing < 0.01 {
				smoothing = 0
			}
			values = values[:len(values)-1]
		default:
			g.exhausted, rounds = found.ending == pricing.Complete, 1
		}
	}
}

// add gives the master new routes, and makes room for them.
func (g *generator) add(routes []*route) {
	m := g.master
	if len(m.routes) > m.mostRoutes() && g.value > g.trimmedAt {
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
			if g.bound = min(g.bound, found.bound); !g.probing {
				g.host.Report(g.bound, math.NaN())
			}
			return found, converged
		case pricing.Truncated:
			return found, converged
		case pricing.Circling:
			if !g.ng.remember(g.ng.violations(found.circle, g.net.Size(), g.net.Size())) {
				return found, failed
			}
		case pricing.TooLong:
			return found, tooHard
		case pricing.TooLarge:
			if g.pricer.patience < endless || slices.ContainsFunc(g.master.cuts, (*cut).isSubsetRow) {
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
	gap := g.gap()
	if gap < 0 {
		return estimate-g.value <= -gap*nearBelow
	}
	if back := len(values) - 1 - stallRounds; back >= 0 && g.value-values[back] < stallShare*gap {
		return true
	}
	return estimate-g.value <= gap*nearAbove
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
func (g *generator) improving(finds []find) []*route {
	var routes []*route
	uses := make([]int, g.net.Size())
	for _, f := range finds {
		if len(routes) >= routesPerRound {
			break
		}
		if g.pricer.graphs[f.vehicle].Mirrored() && f.customers[0] > f.customers[len(f.customers)-1] {
			f.customers = reversed(f.customers)
		}
		if slices.ContainsFunc(f.customers, func(i int) bool { return uses[i] >= usesPerRound }) ||
			g.master.has(f.tour) || !g.pricer.allows(f.tour) || g.master.reducedProfit(f.tour, g.duals) <= leastGain*g.master.scale {
			continue
		}
		for _, i := range f.customers {
			uses[i]++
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

// generateExactly prices once, exactly. If that changes nothing and is not the first try, it prices again at the
// program's own dual values, where it either finds a route or shows that there is none.
func (g *generator) generateExactly(tries int) verdict {
	routes, value := len(g.master.routes), g.value
	if v := g.generate(exactStage, 1); v != converged {
		return v
	}
	g.pricedFully = true
	if len(g.master.routes) == routes && g.value == value && !g.exhausted && tries > 0 {
		g.centre.duals, g.centre.bound = nil, math.Inf(1)
		return g.generate(exactStage, 1)
	}
	return converged
}
