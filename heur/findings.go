package heur

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/sisr"
)

// findings are what the cycles of a search have found.
type findings struct {
	*problem
	best    record
	elite   elite
	archive archive
	listed  nearby.Marks
}

// A record is the best plan so far.
type record struct {
	plan     instance.Plan
	found    bool
	profit   float64
	complete bool // it leaves out no profit
}

func newFindings(p *problem) findings {
	return findings{problem: p, elite: elite{end: p.End}, listed: nearby.NewMarks(int(p.End))}
}

// mayImprove reports whether a profit, summed in any order, may be more than the best plan's.
func (f *findings) mayImprove(profit float64) bool {
	return !f.best.found || profit > f.best.profit*(1-1e-13)
}

// profitOf sums profits in the order of the nodes, so that two plans with the same customers tie exactly. It also
// reports whether no profit is left out.
func (f *findings) profitOf(visits func(int32) bool) (profit float64, complete bool) {
	complete = true
	for c := int32(1); c < f.End; c++ {
		if visits(c) {
			profit += f.Net.Profit(int(c))
		} else if f.earns[c] {
			complete = false
		}
	}
	return profit, complete
}

// improvedBy reports whether a solution has more profit than the best plan.
func (f *findings) improvedBy(s *sisr.Solution) bool {
	s.Count(3 * f.Customers())
	profit, _ := f.profitOf(s.Visits)
	return !f.best.found || profit > f.best.profit
}

// endCycle takes in the best plan of a cycle, and returns the work done.
func (f *findings) endCycle(plan instance.Plan, worth float64) int {
	return f.archivePlan(plan) + f.elite.admit(plan, worth)
}

// list marks the customers of a plan, and reports whether it holds nothing else, and none twice.
func (f *findings) list(plan instance.Plan) bool {
	f.listed.Reset()
	for _, route := range plan {
		for _, c := range route {
			if !f.Knows(c) || f.listed.Has(int32(c)) {
				return false
			}
			f.listed.Add(int32(c))
		}
	}
	return true
}

// keep makes a feasible plan the best one.
func (f *findings) keep(plan instance.Plan) {
	f.list(plan)
	f.best = record{plan: f.normal(plan), found: true}
	f.best.profit, f.best.complete = f.profitOf(f.listed.Has)
	f.archivePlan(f.best.plan)
}

// grain returns 1 or, if the customers that the best plan leaves out are worth far less than a typical one, as under
// priorities in tiers, a few times their median worth.
func (f *findings) grain() float64 {
	f.list(f.best.plan)
	left := slices.DeleteFunc(slices.Clone(f.byWorth), f.listed.Has)
	if len(left) == 0 {
		return 1
	}
	return min(max(4*f.worth[left[len(left)/2]], 1e-9), 1)
}

// consider makes a plan from outside the best one if it keeps every rule and has more profit.
func (f *findings) consider(plan instance.Plan) {
	plan = f.normal(plan)
	if len(plan) > f.Net.Vehicles() || len(f.Net.Unservable()) > 0 || !f.list(plan) ||
		slices.ContainsFunc(f.Required, func(c int32) bool { return !f.listed.Has(c) }) {
		return
	}
	if profit, _ := f.profitOf(f.listed.Has); f.best.found && profit <= f.best.profit {
		return
	}
	for r, route := range plan {
		if !f.vehicle(r).Fits(route) {
			return
		}
	}
	if len(f.Model.Links) == 0 || f.Model.BrokenCrew(func(c int) bool { return f.listed.Has(int32(c)) }) == nil && f.Model.Judge.Accepts(plan) {
		f.keep(plan)
	}
}

func clonePlan(plan instance.Plan) instance.Plan {
	clone := make(instance.Plan, len(plan))
	for r, route := range plan {
		clone[r] = slices.Clone(route)
	}
	return clone
}
