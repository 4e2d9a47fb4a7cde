package routes

import (
	"math"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// debugNoise is how far, as a share of the largest dual value or profit, pricing and the master may differ on a route.
const debugNoise = 1e-9

// A debugger checks the steps of a relaxation against the host's debug solution. It counts no work and changes nothing,
// so the search is the same with it and without.
type debugger struct {
	host     Host
	master   *master
	labeller *pricing.Labeller
	solution *tree.DebugSolution // nil unless it obeys the current subproblem
}

// narrow adds a branch to the subproblem, until the function that it returns is called.
func (d *debugger) narrow(b tree.Branch) (undo func()) {
	solution := d.solution
	if solution != nil && !b.Admits(solution.Count(b.Variable)) {
		d.solution = nil
	}
	return func() { d.solution = solution }
}

// checkAllowed checks that the arcs, their windows and the ng-memory still allow the solution's routes.
func (d *debugger) checkAllowed(step string) {
	if !d.solution.Reaches(d.host.Target()) {
		return
	}
	for _, route := range d.solution.Plan {
		d.solution.Check(d.labeller.Allows(route) && d.labeller.InWindows(route), "%s, which bars the route %v,", step, route)
	}
}

// checkCuts checks the solution against the master's cuts, which hold in every subproblem.
func (d *debugger) checkCuts() {
	solution, m := d.host.Debug(), d.master
	if !solution.Reaches(d.host.Target()) {
		return
	}
	activity := make([]float64, m.rows())
	for _, route := range solution.Plan {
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
func (d *debugger) checkPricing(found pricing.Result, duals []float64) {
	solution := d.host.Debug()
	if solution == nil {
		return
	}
	noise := d.master.scale
	for _, dual := range duals {
		noise = max(noise, math.Abs(dual))
	}
	noise *= debugNoise
	for _, route := range found.Routes {
		want := d.master.gain(route.Customers, duals) + duals[fleetRow]
		solution.Check(math.Abs(route.Value-want) <= noise, "pricing, which values %v at %v and not %v,", route.Customers, route.Value, want)
	}
	if found.Ending != pricing.Complete || !d.solution.Reaches(d.host.Target()) {
		return
	}
	for _, route := range solution.Plan {
		value := d.master.gain(route, duals) + duals[fleetRow]
		solution.Check(value <= found.Best+noise, "exact pricing, which finds %v at best where %v is worth %v,", found.Best, route, value)
	}
}
