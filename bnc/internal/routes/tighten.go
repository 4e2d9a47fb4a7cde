package routes

// A subproblem's bound falls by three means, each dearer for pricing than the one before: cuts carried over from arcs,
// more memory, and subset-row cuts. Exact pricing can take a hundred times the work of a guided search, so it runs only
// where it may close the subproblem, eliminate arcs, or renew the guide.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/cuts"
)

// Limits on the effort, the work of one exact pricing. Work is counted in units of about a nanosecond.
const (
	cheapEffort  = 10e6              // below it the span of faults grows faster
	dearEffort   = 25e6              // above it more heuristic rounds and cuts are worth their while to save an exact pricing
	widenEffort  = 150e6             // above it the span does not grow, for one step can multiply the effort by twenty
	cutEffort    = 2e9               // above it branching is cheaper than more cuts
	giveUpEffort = 6e9               // above it the last step is taken back
	endless      = math.MaxInt64 / 2 // the patience while there is no step to take back
)

const (
	// A round of cuts is slow if it gains less than slowShare of the gap plus slowFirstShare of the first gap.
	slowShare, slowFirstShare = 0.05, 0.015
	slowRounds                = 2
	// marginShare, of the most slack, is how far below the target cuts should push the value before a dear proof is
	// tried. Heuristic pricing leaves the value about that much too low, and a proof with no margin takes many rounds.
	marginShare = 0.06
	// Where a tight bound is wanted, up to mostExacts pricings try to bring it within nearShare of the gap of the value.
	mostExacts, nearShare = 3, 0.5
)

// tighten generates routes, memory and cuts for as long as the value falls fast enough.
func (r *Relaxation) tighten() verdict {
	var safe *state // the last state in which exact pricing was affordable
	pace := pace{value: math.Inf(1)}
	cutting, widened := r.settings.Families != cuts.None, false
	for final := false; ; {
		v := r.converge(final, widened)
		if v == tooHard && r.patience == endless {
			r.shedCuts()
			cutting = false
			continue
		}
		if v == tooHard {
			// What other relaxations have fixed in the meantime may contradict the branches.
			if !r.load(safe, r.branches, r.bound) {
				r.bound = math.Inf(-1)
				return closed
			}
			if widened {
				r.frozenAt = len(r.arcs)
			} else {
				cutting = false
			}
			widened = false
			continue
		}
		if v != converged {
			return v
		}
		r.host.Report(r.bound, r.value)
		target := r.host.Target()
		shares, _ := r.master.support()
		r.hint(shares)
		r.offerIfWhole(shares)
		switch r.pack(); {
		case r.bound < r.host.Target():
			return closed
		case r.value < r.host.Target() && target < r.host.Target():
			continue
		case final:
			return converged
		}
		if safe == nil || r.pricedFully {
			safe, r.pricedFully = r.snapshot(), false
		}
		r.patience = max(giveUpEffort, 4*r.effort)
		if widened = r.widen(shares); !widened {
			cutting = cutting && pace.holds(r.value, target) && r.effort <= cutEffort
			final = !cutting || r.separate(shares) == 0
		}
	}
}

// shedCuts drops the half of the subset-row cuts with the lower prices, when even a state that was handed down has more
// labels than there is memory for.
func (r *Relaxation) shedCuts() {
	m := r.master
	var rows []int
	for c, cut := range m.cuts {
		if cut.isSubsetRow() {
			rows = append(rows, c)
		}
	}
	prices := r.centre[m.firstCutRow():]
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(prices[a], prices[b]) })
	drop := make([]bool, len(m.cuts))
	for _, c := range rows[:(len(rows)+1)/2] {
		drop[c] = true
	}
	r.changeCuts(drop, nil)
}

// A pace follows the value through the rounds of cuts.
type pace struct {
	value, firstGap float64
	slow            int
}

// holds takes the value after a round, and reports whether another is worth trying.
func (p *pace) holds(value, target float64) bool {
	// A round that gains nothing is slow even where no gap is left, or cuts could replace each other for ever.
	gap := max(value-target, 0)
	p.firstGap = max(p.firstGap, gap)
	if p.value-value <= slowShare*gap+slowFirstShare*p.firstGap {
		p.slow++
	}
	p.value = value
	return p.slow < slowRounds
}

// widen lengthens the span of the faults that count, if the solution has longer ones and pricing has room for them.
func (r *Relaxation) widen(shares []share) bool {
	longest := 0
	for _, s := range shares {
		if !s.proper {
			longest = max(longest, len(s.customers))
		}
	}
	if r.span >= longest || r.effort > widenEffort || r.frozenAt > 0 && 2*len(r.arcs) > r.frozenAt {
		return false
	}
	r.span, r.frozenAt = r.span*3/2, 0
	if r.effort < cheapEffort {
		r.span *= 2
	}
	return true
}

// gap returns how far the value is above the level at which a proof is worth trying.
func (r *Relaxation) gap() float64 { return r.value - r.host.Target() + r.margin }

// converge generates routes until no purchase is left, the solution has no route that more memory could bar, and
// further routes would not matter. The final time, and if check is set, it prices exactly at least once.
func (r *Relaxation) converge(final, check bool) verdict {
	r.exhausted, r.margin = false, 0
	if !final && r.effort > dearEffort {
		r.margin = marginShare * r.guide.mostSlack
	}
	for quick, blind, exacts := true, false, 0; ; {
		if quick {
			if v := r.generate(quickStage, -1); v != converged {
				return v
			}
		}
		if !r.exhausted {
			if v := r.generate(wideStage, -1); v != converged {
				return v
			}
		}
		shares, purchased := r.master.support()
		gap := r.gap()
		open := gap >= 0 || r.exhausted
		tight := final || r.worthPricingToThin(gap)
		enough := exacts > 0 || !check && r.labeller.Work() < r.guide.renewBy
		if tight {
			enough = exacts >= mostExacts || exacts > 0 && r.bound-r.value <= nearShare*gap
		}
		v := converged
		switch quick = true; {
		case open && purchased > integrality && r.master.penalty < maxPenalty*r.master.scale:
			r.master.setPenalty(4 * r.master.penalty)
			r.exhausted = false
		case open && (r.carry(shares) || (r.labeller.Guided() || exacts > 0) && r.forbidFaults(shares)):
			r.exhausted, blind = false, false
		case r.exhausted || gap >= 0 && enough:
			if tight {
				r.triedAt = gap
			}
			return converged
		case !blind && r.labeller.Guided() && gap < -r.guide.slack && r.effort > dearEffort:
			// So far below the target, the routes that are missing are likely to be those that the guide does not know.
			v, quick, blind = r.generate(blindStage, -1), false, true
		default:
			v, quick, blind = r.generateExactly(exacts), false, false
			exacts++
		}
		if v != converged {
			return v
		}
	}
}

// generateExactly prices once, exactly. If that changes nothing and is not the first try, it prices again at the
// program's own prices, where it either finds a route or shows that there is none.
func (r *Relaxation) generateExactly(tries int) verdict {
	routes, value := len(r.master.routes), r.value
	if v := r.generate(exactStage, 1); v != converged {
		return v
	}
	r.pricedFully = true
	if len(r.master.routes) == routes && r.value == value && !r.exhausted && tries > 0 {
		r.centre, r.centreBound = nil, math.Inf(1)
		return r.generate(exactStage, 1)
	}
	return converged
}
