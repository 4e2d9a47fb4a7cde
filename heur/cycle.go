// The objective of the primal heuristic. A solution costs
//
//	lengthShare·rate·length + penalties − worth,
//
// where the rate is the worth that it earns in a unit of time. Until the mandatory customers fit, worth is left out.

package heur

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
)

// Measured on the chao, dang, days and fleets suites.
const (
	lengthShare = 0.15
	// The penalties begin at penaltyStart times the rate, and adapt between two multiples of that.
	penaltyStart, penaltyLeast, penaltyMost = 2, 0.1, 1e110
	// An infeasible solution is repaired every so many steps, if that is hoped to lose at most repairLoss for each route.
	repairEvery, repairLoss = 6, 0.1
)

// Until the mandatory customers fit, temperatures are in the travel of an average arc, and penalties in that of a unit of
// travel. They do not adapt, since they would only rise. Most days soon yield to a high penalty. Those on which nearly
// every route is full need long, warm cycles with low ones, which each route then weighs for itself. Measured on plans of
// the paper's kind that were made mandatory, and on days of 100 mandatory customers with 2% of time and load to spare.
const (
	fitPenalty, fitFirst, fitLast       = 6, 4, 0.15
	tightPenalty, tightFirst, tightLast = 0.5, 2, 0.6
	// From tightFrom steps for each customer on, a cycle is of the second kind with the chance pTight, and tightLonger
	// times as long.
	tightFrom, pTight, tightLonger = 5, 0.5, 3
)

// A schedule is the course of one cycle.
type schedule struct {
	steps       int
	first, last float64 // temperatures, in a typical customer's worth
	unit        float64 // the share of that worth by which time and load are weighed
}

// A cycle builds a solution from one start, and then anneals it.
type cycle struct {
	*sisr.Annealer
	problem *problem
	found   *findings

	schedule
	done int // steps

	rate          float64
	mandatoryOnly bool    // worth is left out
	tight         bool    // and routes are weighted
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

func (c *cycle) running() bool { return c != nil && c.done < c.length() }

// length returns the steps of the cycle.
func (c *cycle) length() int {
	if c.tight {
		return min(c.steps, math.MaxInt32/tightLonger) * tightLonger
	}
	return c.steps
}

// start begins a cycle from a plan, which has no more routes than there are vehicles, but may be partial and may break
// any other rule.
func (c *cycle) start(plan instance.Plan, course schedule) {
	c.schedule, c.hasBest = course, false
	c.begin(plan)
}

// advance does one small piece of work.
func (c *cycle) advance() {
	if len(c.waiting) > 0 {
		c.build()
		return
	}
	c.Advance(float64(c.done) / float64(c.length()))
	c.done++
	switch {
	case c.hasBest && c.mandatoryOnly:
		c.begin(c.best)
	case c.tight:
		c.Reweigh(c.length())
	case c.hasBest && c.done%repairEvery == 0:
		c.sampleRoute()
		c.repair()
	case !c.hasBest && !c.mandatoryOnly && 4*c.done >= c.steps:
		c.ignoreWorth()
	}
	if !c.running() && c.hasBest {
		c.Count(c.found.endCycle(clonePlan(c.best), c.bestWorth))
	}
}

// Step implements sisr.Objective.
func (c *cycle) Step() {
	if c.mandatoryOnly {
		c.Rearrange(c.Ruin())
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
	worth *= c.unit
	c.rate = worth / (totals.Length + c.MeanTime())
	c.Leg = lengthShare * c.rate
	// An idle vehicle's first customer pays only for its detour.
	c.Vehicle = -c.Leg * c.problem.shortestRoute
	c.Penalise(penaltyStart*c.rate, penaltyStart*worth/count, penaltyLeast, penaltyMost)
	c.Heat(c.first, c.last)
}

// ignoreWorth makes the cycle seek any plan with the mandatory customers, by way of little travel.
func (c *cycle) ignoreWorth() {
	c.mandatoryOnly = true
	c.Value, c.Wanted = make([]float64, c.End+1), c.Mandatory
	totals := c.Totals()
	// With no charge for a breach, lateness spreads over the routes, and then shrinks little by little.
	if c.tight = totals.Missing == 0 && c.steps >= tightFrom*totals.Visited && c.Chance(pTight); !c.tight {
		c.Breach = 0
	}
	c.Load(c.Plan(nil))
	arc := max(totals.Travel/float64(totals.Visited+totals.Driven+1), 1e-3*c.MeanTime())
	c.Leg, c.Vehicle = 1/arc, -c.problem.shortestRoute/arc
	if c.tight {
		c.Penalise(tightPenalty/arc, tightPenalty*c.MeanTime()/arc, 1, 1)
		c.Heat(tightFirst, tightLast)
	} else {
		c.Penalise(fitPenalty/arc, fitPenalty*c.MeanTime()/arc, 1, 1)
		c.Heat(fitFirst, fitLast)
	}
}

// repair trims an infeasible solution that promises to beat the cycle's best, and records the plan that this leaves.
func (c *cycle) repair() {
	totals := c.Totals()
	if broken := max(totals.Late, totals.Heavy); broken > 0 && totals.Value-repairLoss*c.unit*float64(broken) > c.bestWorth {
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
