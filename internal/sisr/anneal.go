// Annealing. A step is kept with probability exp(−rise in cost / temperature), unless its objective decides. The penalties
// for time warp and overload rise while too many routes break the limit and fall while too few do, so the search moves
// along each limit from both sides. A solution that leaves out fewer mandatory customers always wins.

package sisr

import (
	"math"

	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// An Objective is what an annealer searches for, beyond its Costs.
type Objective interface {
	// Step changes the solution, with the annealer's moves.
	Step()
	// Judge looks at the solution after a change, and records it if it is a good plan.
	Judge() Verdict
}

// A Verdict says what becomes of a change.
type Verdict int

// The verdicts.
const (
	ByCost Verdict = iota
	Keep
	Reject
)

// An Annealer is the local search.
type Annealer struct {
	*Solution

	objective      Objective
	first, last    float64 // temperatures
	warp, overload penalty
}

// NewAnnealer returns an annealer with an empty solution. The table must be complete.
func NewAnnealer(table *nearby.Table, seed uint64, objective Objective) *Annealer {
	return &Annealer{Solution: New(table, new(splitmix.New(seed))), objective: objective}
}

// Heat sets the first and the last temperature of a run.
func (a *Annealer) Heat(first, last float64) { a.first, a.last = first, last }

// prohibitive is a penalty, as a multiple of the usual one, that nothing else outweighs.
const prohibitive = 1e120

// Penalise sets the penalties for a unit of time warp and an average demand, and the multiples of those between which
// they may adapt.
func (a *Annealer) Penalise(warp, overload, least, most float64) {
	a.warp = penalty{weight: warp, least: least * warp, most: most * warp}
	a.overload = penalty{weight: overload, least: least * overload, most: most * overload}
	a.Warp, a.Overload = warp, overload
}

// TrimToFit makes the routes feasible if dropping customers can, and fills the time that this leaves.
func (a *Annealer) TrimToFit() {
	a.Warp, a.Overload = prohibitive*a.warp.least, prohibitive*a.overload.least
	a.trimAll()
	a.topUp()
	if !a.timed {
		a.Shorten()
	}
	a.Warp, a.Overload = a.warp.weight, a.overload.weight
}

// The swaps that are tried after each step, and their temperature as a share of that of the steps. Measured on the days,
// fleets and toptw suites.
const swapsPerRoute, swapsMost, swapHeat = 15, 1000, 0.35

// Advance makes one step and the swaps that follow it. The progress of a run goes from 0 to 1.
func (a *Annealer) Advance(progress float64) {
	temperature := a.first * math.Exp(progress*math.Log(a.last/a.first))
	a.objective.Step()
	a.Decide(temperature * a.Exponential())

	routes := a.sum.Driven - 1
	// A few routes that only have to be short are served as well by the 2-opt* within each step.
	if !a.timed && len(a.perLoad) == 0 && a.Square == 0 {
		routes = a.sum.Driven - fewRoutes
	}
	for tries := min(swapsPerRoute*routes, swapsMost); tries > 0; {
		if threshold := swapHeat * temperature * a.Exponential(); a.swap(&tries, threshold) {
			a.Decide(threshold)
		}
	}

	a.warp.adapt(a.surplus(a.sum.Late, progress))
	a.overload.adapt(a.surplus(a.sum.Heavy, progress))
	a.Warp, a.Overload = a.warp.weight, a.overload.weight
	a.count(costStep)
}

// Decide ends a step. It keeps the step, and says so, if the objective does or else the cost rises by at most the threshold.
func (a *Annealer) Decide(threshold float64) bool {
	verdict := a.objective.Judge()
	if verdict != Keep && (a.before.Missing > 0 || a.sum.Missing > 0) {
		if gain := a.mandatoryGain(); gain > 0.01 {
			verdict = Keep
		} else if gain < -0.01 {
			verdict = Reject
		}
	}
	if verdict == Keep || verdict == ByCost && a.Change() <= threshold {
		a.Commit()
		return true
	}
	a.Undo()
	return false
}

// mandatoryGain returns the weight of the mandatory customers that this step has brought in, less that of those that it
// has dropped. Those that stay out gain weight, so that in the end others give way to them.
func (a *Annealer) mandatoryGain() (gain float64) {
	for _, r := range a.touched {
		for _, at := range a.routes[r].stops[1 : a.routes[r].size()+1] {
			gain += a.absent[at.node]
		}
		for _, at := range a.saved[r].stops[1 : a.saved[r].size()+1] {
			gain -= a.absent[at.node]
		}
		a.count(2 * costStop * a.Size(r))
	}
	if a.before.Missing > 0 {
		for _, c := range a.Required {
			if !a.Visits(c) {
				a.absent[c] += 0.1
			}
		}
		a.count(costStop * len(a.Required))
	}
	return gain
}

// The number of routes that a penalty aims to have past its limit is a share brokenStart of them, and at most brokenMost,
// until the last 1/brokenRamp of a run. It then falls to brokenEnd.
const brokenStart, brokenMost, brokenRamp, brokenEnd = 0.3, 1.2, 3, 0.45

// surplus returns by how much the share of routes that break a limit exceeds the aim.
func (a *Annealer) surplus(broken int, progress float64) float64 {
	routes := float64(max(a.sum.Driven, 1))
	aim := brokenEnd + max(0, min(brokenStart*routes, brokenMost)-brokenEnd)*min(1, brokenRamp*(1-progress))
	return (float64(broken) - aim) / routes
}

const (
	penaltyStep  = 0.04 // a penalty's relative change in a step, when all routes or none break the rule
	streakLength = 30   // the steps on one side of the aim after which that has doubled
)

type penalty struct {
	weight, least, most float64
	rising              bool
	streak              float64
}

// adapt raises the weight if the surplus is positive, and otherwise lowers it. It moves ever faster while the search stays
// on one side, because profits may span many orders of magnitude.
func (p *penalty) adapt(surplus float64) {
	if (surplus > 0) != p.rising {
		p.rising, p.streak = surplus > 0, 0
	}
	p.streak++
	factor := 1 + math.Abs(surplus)*penaltyStep*(1+p.streak/streakLength)
	if p.rising {
		p.weight = min(p.weight*factor, p.most)
	} else {
		p.weight = max(p.weight/factor, p.least)
	}
}

// A route's weights rise by weightRise in a run of steps that all break its limit, and settle at no more than weightMost.
// Measured on days of 100 mandatory customers with 2% of time and load to spare.
const weightRise, weightMost = 100.0, 11.0

// Reweigh makes the breaches of each route count for more while it has them, and for less again while it has none, so that
// they move on to routes that can be rid of them (Morris 1993). It is called between two steps of a run of so many.
func (a *Annealer) Reweigh(steps int) {
	rise := min(weightRise/float64(steps), weightMost-1)
	a.weighted = true
	adapt := func(weight, breach *float64) {
		next := 1 + (*weight-1)*(1-rise/(weightMost-1))
		if *breach > 0 {
			next += rise
		}
		*weight, *breach = next, *breach*next / *weight
	}
	for r := range a.routes {
		route := &a.routes[r]
		adapt(&route.warpWeight, &route.warp)
		adapt(&route.loadWeight, &route.overload)
	}
	a.count(costPlace * len(a.routes))
}
