package heur

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/nearby"
)

// findings are what the annealers of a search have found.
type findings struct {
	*problem
	best    record
	elite   elite
	archive archive
	listed  nearby.Marks
}

// A record is the best plan so far.
type record struct {
	plan          instance.Plan
	found         bool
	profit, worth float64
	complete      bool // it leaves out no profit
}

func newFindings(p *problem) findings {
	return findings{problem: p, elite: elite{end: p.End}, listed: nearby.NewMarks(int(p.End))}
}

// mayImprove reports whether a feasible solution of the given worth may have more profit than the best plan.
func (f *findings) mayImprove(worth float64) bool {
	return !f.best.found || worth > f.best.worth*(1-1e-13)
}

// A visitor is a solution of either annealer.
type visitor interface {
	Visits(c int32) bool
	Plan() instance.Plan
}

// recordSolution records a feasible solution if it has more profit than the best plan, and returns the work done.
func (f *findings) recordSolution(s visitor) int {
	profit := 0.0
	for c := int32(1); c < f.End; c++ {
		if s.Visits(c) {
			profit += f.Net.Profit(int(c))
		}
	}
	if f.best.found && profit <= f.best.profit {
		return 2 * f.Customers()
	}
	f.record(s.Plan())
	return 500 + 22*f.Customers()
}

// endCycle takes in the best plan of a cycle, and returns the work done.
func (f *findings) endCycle(plan instance.Plan, worth float64) int {
	f.archive.addPlan(plan)
	return f.elite.admit(plan, worth)
}

// record makes a plan the best one if it keeps every rule and has more profit. Profits are summed in the order of the
// nodes, so that two plans with the same customers tie exactly.
func (f *findings) record(plan instance.Plan) {
	if plan = f.normal(plan); len(plan) > f.Net.Vehicles() || len(f.Net.Unservable()) > 0 {
		return
	}
	f.listed.Reset()
	for _, route := range plan {
		for _, c := range route {
			if !f.Knows(c) || f.listed.Has(int32(c)) {
				return
			}
			f.listed.Add(int32(c))
		}
	}
	next := record{plan: plan, found: true, complete: true}
	for c := 1; c < int(f.End); c++ {
		switch {
		case f.listed.Has(int32(c)):
			next.profit += f.Net.Profit(c)
			next.worth += f.worth[c]
		case f.Mandatory[c]:
			return
		case f.Net.Profit(c) > 0:
			next.complete = false
		}
	}
	if f.best.found && next.profit <= f.best.profit {
		return
	}
	for r, route := range plan {
		if !f.vehicle(r).Fits(route) {
			return
		}
	}
	f.best = next
	f.archive.addPlan(plan)
}

func clonePlan(plan instance.Plan) instance.Plan {
	clone := make(instance.Plan, len(plan))
	for r, route := range plan {
		clone[r] = slices.Clone(route)
	}
	return clone
}
