package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

const (
	// The weight of the centre in the prices: as a rule, and for an exact pricing when the centre has a proven bound.
	// It falls by smoothingStep whenever pricing finds no route that the program can use.
	usualSmoothing, provenSmoothing, smoothingStep = 0.6, 0.4, 0.3
	routesPerRound                                 = 30
	// A stage ends when the value is this near to the estimate, as a share of its distance above or below the target.
	nearAbove, nearBelow = 0.1, 0.3
	// Above the target it also ends when stallRounds have raised the value by less than stallShare of the gap.
	stallRounds, stallShare = 3, 0.02
)

// A verdict is how column generation ended.
type verdict int

const (
	converged verdict = iota // pricing finds nothing that matters
	closed                   // the bound is below the target
	tooHard                  // exact pricing reached its limit of work or memory
	failed                   // the search is over, or the program or the pricing cannot be solved
)

// generate adds the routes of one stage until they no longer matter, or for at most that many rounds. It leaves the
// program solved.
//
// The program's prices swing widely, so routes are priced at a point between them and the centre, the prices of the
// lowest estimate so far (Wentges, 1997). The first round prices the centre itself.
func (r *Relaxation) generate(stage, rounds int) verdict {
	m := r.master
	estimate, smoothing := math.Inf(1), 1.0
	if stage == exactStage && r.centreBound < math.Inf(1) {
		estimate, smoothing = r.centreBound, provenSmoothing
	}
	var values []float64
	for ; ; rounds-- {
		if !r.solveMaster() {
			return failed
		}
		if r.centre == nil {
			r.centre, smoothing = slices.Clone(r.prices), 0
		}
		if values = append(values, r.value); rounds == 0 || stage != exactStage && r.closeEnough(estimate, values) {
			return converged
		}
		point := slices.Clone(r.prices)
		for row := range r.centre {
			point[row] += smoothing * (r.centre[row] - point[row])
		}
		smoothed := smoothing > 0
		found, proof, v := r.price(point, stage)
		if v != converged {
			return v
		}
		if r.bound < r.host.Target() {
			return closed
		}
		if proof.bound < estimate {
			r.centre, estimate = point, proof.bound
			if found.Ending == pricing.Complete {
				r.centreBound = proof.bound
			} else if smoothing < 1 {
				r.centreBound = math.Inf(1)
			}
		}
		if found.Ending == pricing.Complete && !r.probing {
			r.survey(proof, stage == exactStage)
		}

		added := r.improving(found.Routes)
		switch {
		case len(added) > 0:
			if len(m.routes) > r.mostRoutes() && r.value > r.trimmedAt {
				m.trim(r.mostRoutes() / 2)
				r.trimmedAt = r.value
			}
			m.add(added)
			r.exhausted, smoothing = false, usualSmoothing
		case smoothed:
			if smoothing = min(smoothing-smoothingStep, usualSmoothing); smoothing < 0.01 {
				smoothing = 0
			}
			values = values[:len(values)-1]
		default:
			r.exhausted, rounds = found.Ending == pricing.Complete, 1
		}
	}
}

// mostRoutes returns the number of routes from which the program drops half.
func (r *Relaxation) mostRoutes() int { return 4 * (r.master.rows() + 20) }

// closeEnough reports whether the routes that are missing can no longer matter: the program's value is near the
// estimate of the relaxation's, or it is above the target and has stopped rising.
func (r *Relaxation) closeEnough(estimate float64, values []float64) bool {
	gap := r.gap()
	if gap < 0 {
		return estimate-r.value <= -gap*nearBelow
	}
	if back := len(values) - 1 - stallRounds; back >= 0 && r.value-values[back] < stallShare*gap {
		return true
	}
	return estimate-r.value <= gap*nearAbove
}

func (r *Relaxation) solveMaster() bool {
	value, optimal := r.master.solve(0)
	if !optimal {
		return false
	}
	r.value, r.prices = value, r.master.prices(r.prices)
	return true
}

// improving returns the best of the found routes that would raise the program's value.
func (r *Relaxation) improving(found []pricing.Route) []*route {
	var routes []*route
	for _, f := range found {
		if len(routes) >= routesPerRound {
			break
		}
		if r.labeller.Mirrored() && f.Customers[0] > f.Customers[len(f.Customers)-1] {
			slices.Reverse(f.Customers)
		}
		if r.master.has(f.Customers) || !r.labeller.Allows(f.Customers) || r.master.reducedProfit(f.Customers, r.prices) <= leastGain*r.master.scale {
			continue
		}
		route := newRoute(r.net, f.Customers, r.seen)
		r.master.known[route.hash] = struct{}{}
		routes = append(routes, route)
	}
	for _, route := range routes {
		delete(r.master.known, route.hash)
	}
	return routes
}
