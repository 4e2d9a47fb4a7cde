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
	x.pool, r.lister.made = r.lister.made, nil
	r.debug.checkListed(x.pool, "enumeration")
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
			lifted, duals = append(lifted, newRankOne(cut.Members, threeRows)), append(duals, dual)
		}
	}
	m.reset(rules.required, rules.unordered(), lifted, m.penalty)
	r.centre.duals = duals
	var routes []*route
	for _, f := range x.price(duals, m.mostRoutes(), math.Inf(-1)).finds {
		routes = append(routes, m.newRoute(f.tour))
	}
	m.add(routes)
	r.pricer.labeller.Release()
}

// tightenListed generates routes and cuts for as long as the value falls fast enough.
func (r *Relaxation) tightenListed() verdict {
	g := r.generator
	pace := pace{value: math.Inf(1)}
	for {
		if v := r.convergeListed(); v != converged {
			return v
		}
		r.host.Report(g.bound, g.value)
		target := r.host.Target()
		shares, _ := r.master.support()
		r.packer.hint(shares)
		r.packer.offerIfWhole(shares)
		r.packer.pack(g.value, g.duals)
		r.dive()
		switch {
		case g.bound < r.host.Target():
			return closed
		case target < r.host.Target():
		case r.settings.Families == cuts.None || !pace.holds(g.value, target) || r.cutter.separateRankOne(shares, g.duals) == 0:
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
		if g.bound = min(g.bound, found.bound); g.bound < r.host.Target() {
			return closed
		}
		r.host.Report(g.bound, math.NaN())
		var added []*route
		for _, f := range found.finds {
			if !m.has(f.tour) {
				added = append(added, m.newRoute(f.tour))
			}
		}
		if len(added) > 0 {
			g.add(added)
			continue
		}
		if _, artificial := m.support(); artificial > integrality && m.penalty < maxPenalty*m.scale {
			m.setPenalty(4 * m.penalty)
			continue
		}
		if x.fix(found.lagrangian); !g.solveMaster() {
			return failed
		}
		return converged
	}
}
