package routes

// The loops over a subproblem whose routes are priced by labelling. They carry out what policy.go chooses.

import (
	"math"

	"github.com/topstmin/topstmin/cuts"
)

// unlimited is more work than any search does.
const unlimited = math.MaxInt64 / 2

// A tightening is where tighten stands.
type tightening struct {
	safe    *state // the last in which exact pricing was affordable
	cutting bool   // subset-row cuts may still be added
	widened bool   // the last change was to the ng-memory
	final   bool   // there is no change left to make
	tailing tailingOff
}

// tighten generates routes, memory and cuts for as long as the value falls fast enough.
func (r *Relaxation) tighten() verdict {
	g := r.generator
	t := tightening{cutting: r.settings.Families != cuts.None}
	for {
		v := r.converge(status{atRoot: len(r.branches) == 0, final: t.final, widened: t.widened})
		if v == tooHard {
			r.rollBack(&t)
			continue
		}
		if v != converged {
			return v
		}
		target := r.host.Target()
		shares := r.seekPlans()
		switch {
		case g.bound < r.host.Target():
			return closed
		case g.value < r.host.Target() && target < r.host.Target():
			// The better plan has brought a proof within reach.
		case t.final:
			return converged
		default:
			r.strengthen(&t, shares, target)
		}
	}
}

// seekPlans reports the master's value, and looks for plans near its solution, which it returns.
func (r *Relaxation) seekPlans() []share {
	g := r.generator
	r.host.Report(g.bound, g.value)
	shares := r.master.support()
	r.packer.hint(shares)
	r.packer.offerIfWhole(shares)
	r.packer.pack(g.value, g.duals)
	r.suggestDives()
	return shares
}

// strengthen widens the ng-memory or else adds subset-row cuts. Either can make exact pricing too dear, which therefore
// gets a limit.
func (r *Relaxation) strengthen(t *tightening, shares []share, target float64) {
	g, p := r.generator, r.pricer
	if t.safe == nil || g.pricedFully {
		t.safe, g.pricedFully = r.snapshot(), false
	}
	t.widened = r.ng.widen(shares)
	if !t.widened {
		t.tailing.record(g.value, target)
		if len(r.branches) == 0 {
			r.flat = t.tailing.flat(target)
		}
		t.cutting = t.cutting && !t.tailing.reached(r.cutsGainLittle()) && p.exactWork <= r.limits.cut
		t.final = !t.cutting || r.cutter.separateSubsetRows(shares, g.duals) == 0
	}
	if !t.final {
		p.workLimit = r.limits.giveUp
	}
}

// cutsGainLittle reports whether the gap is likely to lie elsewhere: in the plan, below a flat root, or in the links.
func (r *Relaxation) cutsGainLittle() bool {
	return r.flat && len(r.branches) > 0 || len(r.model.Links) > 0
}

// rollBack undoes what has made exact pricing too dear, and rules out more of it.
func (r *Relaxation) rollBack(t *tightening) {
	r.rollBacks++
	widened := t.widened
	t.widened = false
	if r.pricer.workLimit == unlimited {
		// Even the state that was handed down has more labels than there is memory for.
		r.cutter.shedCuts()
		t.cutting = false
		return
	}
	r.load(t.safe, r.branches, r.generator.bound) // the same branches were loaded before
	if widened {
		r.ng.frozenAt = r.pricer.arcs()
	} else {
		t.cutting = false
	}
}

// converge generates routes until no artificial variable is left, the solution has no route that more memory could
// forbid, and further routes would not matter.
func (r *Relaxation) converge(s status) verdict {
	g, bounds := r.generator, &r.pricer.policy
	g.exhausted, g.margin = false, 0
	if !s.final && r.pricer.exactWork > r.limits.dear {
		g.margin = marginShare * bounds.mostSlack
	}
	for {
		r.survey(&s)
		next := s.next()
		if next == stop {
			return converged
		}
		if v := r.take(next, &s); v != converged {
			return v
		}
	}
}

// survey brings a status up to date.
func (r *Relaxation) survey(s *status) {
	g, p, m := r.generator, r.pricer, r.master
	s.gap, s.looseness, s.exhausted = g.gap(), g.bound-g.value, g.exhausted
	s.artificial, s.mayRaise = m.artificial(), m.penalty < maxPenalty*m.scale
	s.trusted = p.labeller.Work() < p.policy.renewBy
	s.stale = p.hasBounds() && p.labeller.Work() > p.policy.renewBy
	s.farBelow = p.hasBounds() && s.gap < -p.policy.slack && p.exactWork > r.limits.dear
}

// take takes a step, and notes it in the status.
func (r *Relaxation) take(next step, s *status) (v verdict) {
	g := r.generator
	changed := true
	switch next {
	case priceHeuristically:
		v, changed = r.priceHeuristically(), false
	case seekPlans:
		r.seekPlans()
		changed = false
	case releaseBoxes:
		v, changed = g.release(), false
	case raisePenalty:
		r.master.setPenalty(4 * r.master.penalty)
		g.exhausted = false
	case separate:
		shares := r.master.support()
		changed = r.ng.separate(shares) || r.cutter.carry(shares) || (r.pricer.hasBounds() || s.exacts > 0) && r.ng.forbid(shares)
		g.exhausted = g.exhausted && !changed
	case priceCoarsely:
		v, s.taken = g.generate(coarseStage, -1), [stop]bool{}
		changed = false
	case priceExactly:
		v = g.generate(exactStage, 1)
		g.pricedFully = g.pricedFully || v == converged
		s.exacts++
	}
	s.taken[next] = true
	if changed {
		s.taken = [stop]bool{}
	}
	return v
}

func (r *Relaxation) priceHeuristically() verdict {
	r.addBestPlan()
	if v := r.generator.generate(quickStage, -1); v != converged || r.generator.exhausted {
		return v
	}
	return r.generator.generate(wideStage, -1)
}
