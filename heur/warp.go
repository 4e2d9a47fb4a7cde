// Annealing under windows, loads and unlike vehicles. It works as the other annealer does, on the routes with time warp
// of package sisr. Time and load each have a penalty of their own.

package heur

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// These and the constants of its ruin were measured on the toptw and fleets suites.
const (
	warpLengthShare  = 0.1  // of the rate: the weight of time within the limits
	warpPenaltyLeast = 0.1  // of the rate
	warpFill         = 0.55 // the least share of the penalties that a step recreates with
)

// A warpAnnealer anneals under every rule.
type warpAnnealer struct {
	*sisr.Solution
	problem *problem
	found   *findings
	random  splitmix.Random
	work    int64 // beyond that of the solution

	rate, loadRate float64 // what the solution earns per unit of time and of load, on average
	warp, overload sisr.Penalty
	seekFeasible   bool      // profit is ignored until the mandatory customers fit
	nothing        []float64 // the values until then
	absent         []float64 // per mandatory customer, a weight that grows while it is left out

	waiting []candidate // the customers that building has yet to try
	schedule

	best                 instance.Plan // the cycle's best feasible plan, or nil
	bestWorth, bestScore float64
}

func newWarpAnnealer(found *findings, seed uint64) *warpAnnealer {
	p := found.problem
	a := &warpAnnealer{
		problem: p, found: found, random: splitmix.New(seed),
		nothing: make([]float64, p.End), absent: make([]float64, p.End),
	}
	a.Solution = sisr.New(&p.Table, &a.random)
	for _, c := range p.Required {
		a.absent[c] = 1
	}
	return a
}

func (a *warpAnnealer) count(work int) { a.work += int64(work) }

func (a *warpAnnealer) takeWork() int64 {
	work := a.work + a.TakeWork()
	a.work = 0
	return work
}

func (a *warpAnnealer) start(plan instance.Plan, cooling schedule) int64 {
	a.schedule, a.best = cooling, nil
	a.begin(plan)
	return a.takeWork()
}

// begin loads a plan, makes it feasible if dropping customers can, and lists the others for building.
func (a *warpAnnealer) begin(plan instance.Plan) {
	a.rewind()
	a.seekFeasible, a.Value = false, a.problem.worth
	a.Load(plan)
	a.reseatRequired()
	a.settle()
	a.waiting = a.problem.unvisited(a.waiting[:0], a, a.Random)
	a.count(3 * costSort * len(a.waiting))
}

// reseatRequired moves some mandatory customers of infeasible routes to their best places there. Trimming would
// otherwise drop all the customers around one whose window has moved.
func (a *warpAnnealer) reseatRequired() {
	a.reweigh()
	a.penalise(penaltyStart)
	left := 4 * batchSize
	for _, c := range a.Required {
		if r := a.RouteOf(c); r != sisr.None && !a.Keeps(r) && left > 0 {
			left--
			a.Cut(c)
			a.ForceOnto(c, r)
			if a.CloseGaps(); a.Change() < 0 && a.Totals().Missing <= a.Before().Missing {
				a.Commit()
			} else {
				a.Undo()
			}
		}
	}
	a.count(costScan * len(a.Required))
}

// reweigh sets the rates from the solution.
func (a *warpAnnealer) reweigh() {
	sums := a.Sums()
	time, demand := a.Typical()
	// The count of customers stands in for worth where profits are mostly zero, and caps it where a few are huge.
	count := float64(a.Totals().Visited + 1)
	worth := min(max(sums.Value, count/4), 4*count)
	a.rate, a.loadRate = worth/(sums.Length+time), 0
	if demand > 0 {
		a.loadRate = worth / (sums.Load + demand)
	}
	a.Leg = warpLengthShare * a.rate
	// An idle vehicle's first customer pays only for its detour.
	a.Vehicle = -a.Leg * a.problem.idle
	a.warp = sisr.Penalty{Weight: penaltyStart * a.rate, Least: warpPenaltyLeast * a.rate, Most: prohibitive * a.rate}
	a.overload = sisr.Penalty{Weight: penaltyStart * a.loadRate, Least: warpPenaltyLeast * a.loadRate, Most: prohibitive * a.loadRate}
}

// penalise sets the penalties to multiples of the rates.
func (a *warpAnnealer) penalise(factor float64) {
	a.Warp, a.Overload = factor*a.rate, factor*a.loadRate
}

// settle makes the routes feasible if dropping customers can, and keeps the result.
func (a *warpAnnealer) settle() {
	a.CloseGaps()
	a.reweigh()
	a.trimAll()
	a.note()
	a.Commit()
}

func (a *warpAnnealer) trimAll() {
	a.penalise(prohibitive)
	for r := range a.Vehicles() {
		a.Trim(r)
	}
	a.count(int(a.Vehicles()))
}

// build tries a batch of the waiting customers.
func (a *warpAnnealer) build() {
	required := a.Mandatory[a.waiting[0].id]
	a.penalise(penaltyStart)
	for range batchSize {
		if len(a.waiting) == 0 || a.Mandatory[a.waiting[0].id] != required {
			break
		}
		a.Enlist(a.waiting[0].id)
		a.waiting = a.waiting[1:]
	}
	a.Recreate(func(c int32) {
		switch {
		case a.Mandatory[c]:
			a.Force(c)
		case a.Value[c] > 0:
			a.Try(c, 0)
		}
	})
	a.settle()
	if a.best == nil && (len(a.waiting) == 0 || !a.Mandatory[a.waiting[0].id]) {
		// Optional customers would only be in the way, unless the start came with many that are worth keeping.
		a.waiting, a.warp.Weight, a.overload.Weight = nil, 10*a.rate, 10*a.loadRate
		if totals := a.Totals(); totals.Visited-(len(a.Required)-totals.Missing) <= int(a.Vehicles()) {
			a.ignoreProfit()
		}
	}
}

func (a *warpAnnealer) ignoreProfit() {
	a.seekFeasible, a.Value = true, a.nothing
	a.warp.Weight, a.overload.Weight = penaltyStart*a.rate, penaltyStart*a.loadRate
	a.Load(a.Plan())
}

func (a *warpAnnealer) advance() int64 {
	if len(a.waiting) > 0 {
		a.build()
		return a.takeWork()
	}
	a.step()
	a.tick()
	switch {
	case a.best != nil && a.seekFeasible:
		a.begin(a.best)
	case a.best != nil:
		a.trySwaps()
		a.adaptPenalties()
		if a.left%repairEvery == 0 {
			a.sampleRoutes()
			a.repair()
		}
	case a.left <= a.steps*3/4 && !a.seekFeasible:
		a.ignoreProfit()
	}
	if a.left == 0 && a.best != nil {
		a.count(a.found.endCycle(a.best, a.bestWorth))
	}
	return a.takeWork()
}

// step ruins and recreates the solution, and keeps or undoes the result.
func (a *warpAnnealer) step() {
	fill := a.Between(warpFill, 1)
	a.Warp, a.Overload = fill*a.warp.Weight, fill*a.overload.Weight
	a.ruin()
	a.order()
	a.Recreate(a.insert)
	a.CloseGaps()
	a.Warp, a.Overload = a.warp.Weight, a.overload.Weight
	for _, r := range a.Touched() {
		a.Trim(r)
	}
	a.topUp()
	a.note()
	if a.accepts() {
		a.Commit()
	} else {
		a.Undo()
	}
}

// trySwaps makes those of some random swaps that annealing accepts.
func (a *warpAnnealer) trySwaps() {
	tries := swapsFor(a.Totals().Driven - 1)
	for tries > 0 && a.Swap(&tries, swapHeat*a.temperature*a.Exponential(), true) {
		a.note()
		a.Commit()
	}
}

// insert puts a mandatory customer in at any cost, and another one if it is worth its penalties or is a shortcut.
func (a *warpAnnealer) insert(c int32) {
	switch {
	case a.Mandatory[c]:
		a.Force(c)
	case a.Value[c] > 0:
		a.Try(c, a.Value[c])
	default:
		a.TryShortcut(c)
	}
}

func (a *warpAnnealer) accepts() bool {
	if missing := a.Before().Missing; missing > 0 || a.Totals().Missing > 0 {
		gain := a.Gain(a.absent)
		for _, c := range a.Required {
			if !a.Visits(c) && missing > 0 {
				a.absent[c] += 0.1
			}
		}
		a.count(costScan * len(a.Required))
		if math.Abs(gain) > 0.01 {
			return gain > 0
		}
	}
	return a.Change() <= a.temperature*a.Exponential()
}

func (a *warpAnnealer) adaptPenalties() {
	totals := a.Totals()
	a.warp.Adapt(a.surplus(totals.Late, max(totals.Driven, 1)))
	a.overload.Adapt(a.surplus(totals.Heavy, max(totals.Driven, 1)))
}

// repair trims an infeasible solution that promises to beat the cycle's best, and records the plan that this leaves.
func (a *warpAnnealer) repair() {
	totals := a.Totals()
	if totals.Feasible() || a.Sums().Value-lateShare*float64(max(totals.Late, totals.Heavy)) <= a.bestWorth {
		return
	}
	a.trimAll()
	a.topUp()
	a.note()
	a.Undo()
}

// note records the solution if it is feasible, and the best of the cycle or of the search.
func (a *warpAnnealer) note() {
	if !a.Totals().Feasible() {
		return
	}
	sums := a.Sums()
	worth := sums.Value
	if score := worth - 1e-6*a.rate*sums.Length; a.best == nil || score > a.bestScore {
		a.best, a.bestWorth, a.bestScore = a.Plan(), worth, score
	}
	if a.found.mayImprove(worth) {
		a.count(a.found.recordSolution(a))
	}
}

// sampleRoutes archives one feasible route, if the solution is nearly the best.
func (a *warpAnnealer) sampleRoutes() {
	r := int32(a.Below(int(a.Vehicles())))
	if a.found.wantsSample(a.Sums().Value) && a.Keeps(r) {
		a.found.archive.addPlan(instance.Plan{a.Route(r)})
		a.count(100 + 2*costMeasure*a.Size(r))
	}
}
