// The objective of the primal heuristic. A solution costs
//
//	lengthShare·rate·length + penalties − worth,
//
// where the rate is the worth that it earns in a unit of time. Until the mandatory customers fit, worth is left out.

package heur

import (
	"fmt"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
)

var (
	penaltyMost       = 1e110
	fitLoad           = sisr.T("fitload", 0.4)
	fitMost           = sisr.T("fitmost", 1)
	fitSteps          = sisr.T("fitsteps", 0)
	debug             = sisr.T("debug", 0)
	lengthShare       = sisr.T("length", 0.15)
	penaltyStart      = 2.0                      // of the rate
	penaltyLeast      = sisr.T("pleast", 0.1)    // of that
	repairEvery       = int(sisr.T("repair", 6)) // steps
	repairLoss        = sisr.T("repairloss", 0.1)
	fitFirst, fitLast = sisr.T("fitfirst", 2), sisr.T("fitlast", 0.5)
	fitPenalty        = sisr.T("fitpen", 0.5)
)

// A cycle builds a solution from one start, and then anneals it.
type cycle struct {
	*sisr.Annealer
	problem *problem
	found   *findings

	steps, done int
	first, last float64 // temperatures, in a typical customer's worth

	rate          float64
	mandatoryOnly bool    // worth is left out
	overfill      bool    // building may push customers out for better ones
	waiting       []int32 // the customers that building has yet to try

	best                 instance.Plan // the cycle's best feasible plan, if it has one
	hasBest              bool
	bestWorth, bestScore float64
}

func newCycle(found *findings, seed uint64) *cycle {
	c := &cycle{problem: found.problem, found: found}
	c.Annealer = sisr.NewAnnealer(&found.Table, seed, c)
	return c
}

func (c *cycle) running() bool { return c != nil && c.done < c.steps }

// start begins a cycle from a plan, which has no more routes than there are vehicles, but may be partial and may break
// any other rule.
func (c *cycle) start(plan instance.Plan, steps int, first, last float64) {
	c.steps, c.first, c.last, c.hasBest = steps, first, last, false
	c.begin(plan)
}

// advance does one small piece of work.
func (c *cycle) advance() {
	if len(c.waiting) > 0 {
		c.build()
		return
	}
	c.Advance(float64(c.done) / float64(c.steps))
	c.done++
	switch {
	case c.hasBest && c.mandatoryOnly:
		c.begin(c.best)
	case c.mandatoryOnly:
		c.Reweigh(c.steps)
	case c.hasBest && c.done%repairEvery == 0:
		c.sampleRoute()
		c.repair()
	case !c.hasBest && !c.mandatoryOnly && 4*c.done >= c.steps:
		c.ignoreWorth()
	}
	if debug > 0 && c.steps > 2000 && c.done%(c.steps/int(debug)) == 0 {
		fmt.Println(c.done, c.steps, c.Debug())
	}
	if !c.running() && c.hasBest {
		c.Count(c.found.endCycle(clonePlan(c.best), c.bestWorth))
	}
}

// Step implements sisr.Objective.
func (c *cycle) Step() {
	if c.mandatoryOnly {
		c.Ruin()
		c.Rearrange()
	} else {
		c.Compete()
	}
}

// Judge records the solution if it is feasible, and the best of the cycle or of the search.
func (c *cycle) Judge() sisr.Verdict {
	totals := c.Totals()
	worth := totals.Value
	if score := worth - 1e-6*c.rate*totals.Length; totals.Feasible() && (!c.hasBest || score > c.bestScore) && c.Verify() {
		c.best, c.hasBest, c.bestWorth, c.bestScore = c.Plan(c.best), true, worth, score
	}
	if totals.Feasible() && c.found.mayImprove(totals.Profit) && c.found.improvedBy(c.Solution) && c.Verify() {
		c.found.keep(c.Plan(nil))
		c.Count(500 + 10*c.Customers())
	}
	return sisr.ByCost
}

// weigh sets the rate from the solution, and the costs from the rate.
func (c *cycle) weigh() {
	totals := c.Totals()
	// The count of customers stands in for worth where profits are mostly zero, and caps it where a few are huge.
	count := float64(totals.Visited + 1)
	worth := min(max(totals.Value, count/4), 4*count)
	c.rate = worth / (totals.Length + c.MeanTime())
	c.Leg = lengthShare * c.rate
	// An idle vehicle's first customer pays only for its detour.
	c.Vehicle = -c.Leg * c.problem.shortestRoute
	c.Penalise(penaltyStart*c.rate, penaltyStart*worth/count, penaltyLeast, penaltyMost)
	c.Heat(c.first, c.last)
}

// ignoreWorth makes the cycle seek any plan with the mandatory customers, by way of little travel.
func (c *cycle) ignoreWorth() {
	c.mandatoryOnly, c.Trade = true, false
	c.Value, c.Wanted = make([]float64, c.End+1), c.Mandatory
	c.Load(c.Plan(nil))
	totals := c.Totals()
	arc := max(totals.Travel/float64(totals.Visited+totals.Driven+1), 1e-3*c.MeanTime())
	c.Leg, c.Vehicle = 1/arc, -c.problem.shortestRoute/arc
	c.Penalise(fitPenalty/arc, fitLoad*c.MeanTime()/arc, 1, fitMost)
	if fitSteps > 0 {
		c.steps = int(fitSteps) * c.Customers()
	}
	c.Heat(fitFirst, fitLast)
}

// repair trims an infeasible solution that promises to beat the cycle's best, and records the plan that this leaves.
func (c *cycle) repair() {
	totals := c.Totals()
	if broken := max(totals.Late, totals.Heavy); broken > 0 && totals.Value-repairLoss*float64(broken) > c.bestWorth {
		c.TrimToFit()
		c.Judge()
		c.Undo()
	}
}

// sampleRoute archives one feasible route, if the solution is nearly the best.
func (c *cycle) sampleRoute() {
	r := c.AnyRoute()
	if c.found.wantsSample(c.Totals().Profit) && c.Keeps(r) {
		c.Count(c.found.archive.add(c.problem.vehicle(int(r)), c.Route(r)))
	}
}
