package routes

// A subproblem's bound falls by three means, each dearer for pricing than the one before: cuts carried over from arcs,
// more ng-memory, and subset-row cuts. Exact pricing can take a hundred times the work of a guided search, so it runs only
// where it may close the subproblem, eliminate arcs, or renew the guide.

import (
	"math"

	"github.com/topstmin/topstmin/cuts"
)

// Limits on the effort, the work of one exact pricing. Work is counted in units of about a nanosecond.
const (
	cheapEffort  = 10e6              // below it the length of ng-violations grows faster
	dearEffort   = 25e6              // above it more heuristic rounds and cuts are worth their while to save an exact pricing
	widenEffort  = 150e6             // above it that length does not grow, for one step can multiply the effort by twenty
	cutEffort    = 2e9               // above it branching is cheaper than more cuts
	giveUpEffort = 6e9               // above it the last step is taken back
	endless      = math.MaxInt64 / 2 // the patience while there is no step to take back
)

const (
	// A round of cuts is slow if it gains less than slowShare of the gap plus slowFirstShare of the first gap.
	slowShare, slowFirstShare = 0.05, 0.015
	slowRounds                = 4
	// The root is flat if its cuts close less than flatShare of the gap.
	flatShare = 0.2
	// marginShare, of the most slack, is how far below the target cuts should push the value before a dear proof is
	// tried. Heuristic pricing leaves the value about that much too low, and a proof with no margin takes many rounds.
	marginShare = 0.06
	// Where a tight bound is wanted, up to mostExacts pricings try to bring it within nearShare of the gap of the value.
	// At the root it is always wanted, for it is the bound that the user sees.
	mostExacts, mostRootExacts, nearShare = 3, 20, 0.5
)

// tighten generates routes, memory and cuts for as long as the value falls fast enough.
func (r *Relaxation) tighten() verdict {
	g, p := r.generator, r.pricer
	var safe *state // the last state in which exact pricing was affordable
	pace := pace{value: math.Inf(1)}
	cutting, widened := r.settings.Families != cuts.None, false
	for final := false; ; {
		v := r.converge(final, widened)
		if v == tooHard && p.patience == endless {
			r.cutter.shedCuts()
			cutting = false
			continue
		}
		if v == tooHard {
			// What other relaxations have fixed in the meantime may contradict the branches.
			if !r.load(safe, r.branches, g.bound) {
				g.bound = math.Inf(-1)
				return closed
			}
			if widened {
				r.ng.frozenAt = p.arcs()
			} else {
				cutting = false
			}
			widened = false
			continue
		}
		if v != converged {
			return v
		}
		r.host.Report(g.bound, g.value)
		target := r.host.Target()
		shares, _ := r.master.support()
		r.packer.hint(shares)
		r.packer.offerIfWhole(shares)
		r.packer.pack(g.value, g.duals)
		switch r.dive(); {
		case g.bound < r.host.Target():
			return closed
		case g.value < r.host.Target() && target < r.host.Target():
			continue
		case final:
			return converged
		}
		if safe == nil || g.pricedFully {
			safe, g.pricedFully = r.snapshot(), false
		}
		p.patience = max(giveUpEffort, 4*p.effort)
		if widened = r.ng.widen(shares); !widened {
			cutting = cutting && pace.holds(g.value, target) && p.effort <= cutEffort
			if r.eliminator.atRoot {
				r.flat = pace.flat(target)
			}
			final = !cutting || r.cutter.separateSubsetRows(shares, g.duals) == 0
		}
	}
}

// A pace follows the value through the rounds of cuts.
type pace struct {
	value, firstValue, firstGap float64
	slow                        int
}

// holds takes the value after a round, and reports whether another is worth trying.
func (p *pace) holds(value, target float64) bool {
	// A round that gains nothing is slow even where no gap is left, or cuts could replace each other for ever.
	gap := max(value-target, 0)
	p.firstValue, p.firstGap = max(p.firstValue, value), max(p.firstGap, gap)
	if p.value-value <= slowShare*gap+slowFirstShare*p.firstGap {
		p.slow++
	}
	p.value = value
	return p.slow < slowRounds
}

// flat reports whether rounds have been slow, and all of them together have closed little of the gap.
func (p *pace) flat(target float64) bool {
	return p.slow > 0 && p.firstValue-p.value < flatShare*(p.firstValue-target)
}

// converge generates routes until no artificial variable is left, the solution has no route that more memory could bar, and
// further routes would not matter. The final time, and if check is set, it prices exactly at least once.
func (r *Relaxation) converge(final, check bool) verdict {
	g, p := r.generator, r.pricer
	g.exhausted, g.margin = false, 0
	if !final && p.effort > dearEffort {
		g.margin = marginShare * p.guide.mostSlack
	}
	for blind, exacts := false, 0; ; {
		if !g.exhausted {
			r.addBestPlan()
			if v := r.generateHeuristically(); v != converged {
				return v
			}
		}
		if r.eliminator.atRoot && exacts > 0 {
			r.dive()
		}
		gap := g.gap()
		eliminating, trusted := r.eliminator.worthPricing(gap), !check && p.labeller.Work() < p.guide.renewBy
		tight, enough := final || eliminating, exacts > 0 || trusted
		if tight {
			// Where the value has hardly moved, the parent's bound is as good as a new one.
			enough = exacts >= mostExacts || g.bound-g.value <= nearShare*gap && (exacts > 0 || trusted && !eliminating)
		}
		if r.eliminator.atRoot && exacts > 0 && g.bound-g.value > nearShare*gap && exacts < mostRootExacts {
			enough = false
		}
		done := g.exhausted || gap >= 0 && enough
		if _, artificial := r.master.support(); done && (final || artificial > 1) {
			if v := g.release(); v != converged {
				return v
			}
			done = g.exhausted || g.gap() >= 0
		}
		shares, artificial := r.master.support()
		open := g.gap() >= 0 || g.exhausted
		// A stale guide leaves a poor solution, and memory that is grown for that only makes pricing dearer.
		stale := !g.exhausted && p.guided() && p.labeller.Work() > p.guide.renewBy
		v := converged
		switch {
		case done && final && artificial > integrality && r.master.penalty < maxPenalty*r.master.scale:
			r.master.setPenalty(4 * r.master.penalty)
			g.exhausted = false
		case !stale && open && (r.cutter.carry(shares) || (p.guided() || exacts > 0) && r.ng.forbid(shares)):
			g.exhausted, blind = false, false
		case !stale && done:
			if tight {
				r.eliminator.triedAt = gap
			}
			return converged
		case !stale && !blind && p.guided() && gap < -p.guide.slack && p.effort > dearEffort:
			// So far below the target, the routes that are missing are likely to be those that the guide does not know.
			v, blind = g.generate(blindStage, -1), true
		default:
			v, blind = g.generate(exactStage, 1), false
			g.pricedFully = g.pricedFully || v == converged
			exacts++
		}
		if v != converged {
			return v
		}
	}
}

func (r *Relaxation) generateHeuristically() verdict {
	if v := r.generator.generate(quickStage, -1); v != converged || r.generator.exhausted {
		return v
	}
	return r.generator.generate(wideStage, -1)
}
