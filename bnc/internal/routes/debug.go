package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// debugNoise is how far, as a share of the largest dual value or profit, pricing and the master may differ on a route.
const debugNoise = 1e-9

// A debugger checks the steps of a relaxation against the host's debug solution. It counts no work and changes nothing,
// so the search is the same with it and without.
type debugger struct {
	host     Host
	master   *master
	solution *tree.DebugSolution // nil unless it obeys the current subproblem
}

// DebugCount implements tree.DebugCounter.
func (r *Relaxation) DebugCount(solution *tree.DebugSolution, _ tree.State, v tree.Variable) int32 {
	return r.countIn(solution.Plan, v)
}

func (e *env) countIn(plan instance.Plan, v tree.Variable) (count int32) {
	for _, t := range toursOf(e.net, plan) {
		if isAggregate(v) {
			count += e.groups().count(t, v)
		} else {
			count += t.count(v, e.net.Size()-1)
		}
	}
	return count
}

// narrow adds a branch to the subproblem, until the function that it returns is called.
func (e *env) narrow(b tree.Branch) (undo func()) {
	d, solution := &e.debug, e.debug.solution
	if solution != nil && !b.Admits(e.countIn(solution.Plan, b.Variable)) {
		d.solution = nil
	}
	return func() { d.solution = solution }
}

// tours returns the routes that the current subproblem must keep.
func (d *debugger) tours() []tour {
	if !d.solution.Reaches(d.host.Target()) {
		return nil
	}
	return toursOf(d.master.net, d.solution.Plan)
}

// checkAllowed checks that the arcs, their windows and the ng-memory still allow the solution's routes.
func (d *debugger) checkAllowed(p *pricer, step string) {
	for _, t := range d.tours() {
		d.solution.Check(p.allows(t) && p.graphs[t.vehicle].InWindows(t.customers), "%s, which bars the route %v,", step, t)
	}
}

// checkListed checks that a pool has the customers of each of the solution's routes on the same type of vehicle.
func (d *debugger) checkListed(p *pool, step string) {
	for _, t := range d.tours() {
		kept := false
		for k := range p.all() {
			stops := p.stops(k)
			kept = kept || int(p.vehicles[k]) == t.vehicle && len(stops) == len(t.customers) &&
				!slices.ContainsFunc(stops, func(i uint16) bool { return !slices.Contains(t.customers, int(i)) })
		}
		d.solution.Check(kept, "%s, which leaves out the route %v,", step, t)
	}
}

// checkCuts checks the solution against the master's cuts, which hold in every subproblem.
func (d *debugger) checkCuts() {
	solution, m := d.host.Debug(), d.master
	if !solution.Reaches(d.host.Target()) {
		return
	}
	activity := make([]float64, m.rows())
	for _, route := range toursOf(m.net, solution.Plan) {
		index, value := m.entries(route)
		for k, row := range index {
			activity[row] += value[k]
		}
	}
	for c, cut := range m.cuts {
		solution.Check(activity[m.firstCutRow()+c] <= cut.limit+integrality, "the cut on %v %+v", cut.Members, cut.carried)
	}
}

// checkPricing checks that pricing gave its routes the value that the master does, and that a complete pricing did not
// overlook a route of the solution.
func (d *debugger) checkPricing(found priced) {
	solution, m := d.host.Debug(), d.master
	if solution == nil {
		return
	}
	noise := m.scale
	for _, dual := range found.duals {
		noise = max(noise, math.Abs(dual))
	}
	noise *= debugNoise
	for _, f := range found.finds {
		want := m.gain(f.tour, found.duals)
		solution.Check(math.Abs(f.gain-want) <= noise, "pricing, which values %v at %v and not %v,", f.tour, f.gain, want)
	}
	for _, t := range d.tours() {
		value, best := m.gain(t, found.duals)+found.duals[m.fleetRow(t.vehicle)], found.best[t.vehicle]
		solution.Check(found.ending != pricing.Complete || value <= best+noise,
			"exact pricing, which finds %v at best where %v is worth %v,", best, t, value)
	}
}
