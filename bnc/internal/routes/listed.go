package routes

// The loop over a subproblem whose routes are listed.

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/cuts"
)

// inspectedPerRound is how many routes of the pool enter the master at a time.
const inspectedPerRound = 100

// adoptPool turns the current subproblem into one over the routes just listed. Its subset-row cuts get full memory. The
// carried cuts go, for routes that repeat nobody and hold no conflict obey them anyway.
func (r *Relaxation) adoptPool() {
	m, x := r.master, r.inspector
	x.pool, r.generator.pool = r.generator.pool, nil
	rules := r.rulesOf(r.branches)
	x.restrict(r.branches, rules)

	var lifted []*cut
	duals := slices.Clone(r.generator.duals[:m.firstBranchRow()])
	for k, row := range m.demanded {
		if !row.ordered() {
			duals = append(duals, r.generator.duals[m.firstBranchRow()+k])
		}
	}
	for c, cut := range m.cuts {
		if dual := r.generator.duals[m.firstCutRow()+c]; cut.isSubsetRow() && dual > 0 {
			lifted, duals = append(lifted, newFullCut(cut.Members)), append(duals, dual)
		}
	}
	m.reset(rules.required, rules.unordered(), lifted, m.penalty)
	r.centre.duals = duals
	var routes []*column
	for _, f := range x.price(duals, m.mostRoutes(), math.Inf(-1)).finds {
		routes = append(routes, m.newRoute(f.tour))
	}
	m.add(routes)
	r.pricer.labeller.Release()
}

// tightenListed generates routes and cuts for as long as the value falls fast enough.
func (r *Relaxation) tightenListed() verdict {
	g := r.generator
	var tailing tailingOff
	for {
		if v := r.convergeListed(); v != converged {
			return v
		}
		target := r.host.Target()
		shares := r.seekPlans()
		if g.bound < r.host.Target() {
			return closed
		}
		if target < r.host.Target() {
			continue
		}
		tailing.record(g.value, target)
		if r.settings.Families == cuts.None || tailing.reached(len(r.model.Links) > 0) || r.cutter.separateListed(shares, g.duals) == 0 {
			return converged
		}
	}
}

// convergeListed adds routes of the pool until none would raise the value, and no artificial variable is left.
func (r *Relaxation) convergeListed() verdict {
	g, m, x := r.generator, r.master, r.inspector
	for {
		if !g.solveMaster() {
			return failed
		}
		found := x.price(slices.Clone(g.duals), inspectedPerRound, leastGain*m.scale)
		g.bound = min(g.bound, found.bound)
		if g.bound < r.host.Target() {
			return closed
		}
		r.host.Report(g.bound, math.NaN())
		var added []*column
		for _, f := range found.finds {
			if !m.has(f.tour) {
				added = append(added, m.newRoute(f.tour))
			}
		}
		if len(added) > 0 {
			g.add(added)
			continue
		}
		if m.artificial() > integrality && m.penalty < maxPenalty*m.scale {
			m.setPenalty(4 * m.penalty)
			continue
		}
		x.fix(found.lagrangian)
		if !g.solveMaster() {
			return failed
		}
		return converged
	}
}
