package routes

// The policy of column generation: which step comes next, and why. Nothing here can make a bound wrong, only slow.
//
// A subproblem's bound falls by three means, each dearer for pricing than the one before: cuts carried over from arcs,
// more ng-memory, and subset-row cuts. Exact pricing can take a hundred times the work of a pruned search, so it runs only
// where it may close the subproblem, eliminate arcs, or renew the completion bounds.

// A step is one thing that converge can do.
type step int

const (
	priceHeuristically step = iota
	seekPlans
	releaseBoxes
	raisePenalty
	separate // blocks of conflicts, or else carried cuts, or else ng-violations
	priceCoarsely
	priceExactly
	stop
)

// A status is all that the choice of a step depends on.
type status struct {
	atRoot  bool
	final   bool       // no further cuts or memory will follow
	widened bool       // the ng-memory has just been widened, and only exact pricing shows what that costs
	taken   [stop]bool // the steps since the master last changed by other means than heuristic pricing
	exacts  int        // the exact pricings so far

	gap        float64 // how far the value is above the level at which a proof is tried
	looseness  float64 // how far the bound is above the value
	artificial float64 // the sum of the artificial variables
	mayRaise   bool    // their penalty is below its limit
	exhausted  bool    // exact pricing has found no route at the master's own dual values

	stale    bool // the completion bounds are too old to prune with
	trusted  bool // they are recent, so heuristic pricing misses little
	farBelow bool // exact pricing is dear, and the value is further below the target than pruning explains
}

// next chooses a step.
func (s status) next() step {
	switch done := s.done(); {
	case !s.exhausted && !s.taken[priceHeuristically]:
		return priceHeuristically
	case s.atRoot && s.exacts > 0 && !s.taken[seekPlans]:
		// The root of a large day may never end.
		return seekPlans
	case done && (s.final || s.artificial > 1) && !s.taken[releaseBoxes]:
		return releaseBoxes
	case done && s.final && s.artificial > integrality && s.mayRaise:
		return raisePenalty
	case s.stale && !s.exhausted:
		// Stale bounds leave a poor solution, and memory that is grown for that only makes pricing dearer.
		return priceExactly
	case (s.gap >= 0 || s.exhausted) && !s.taken[separate]:
		return separate
	case done:
		return stop
	case s.farBelow && !s.taken[priceCoarsely]:
		// The routes that are missing are likely to be those that pruning drops.
		return priceCoarsely
	}
	return priceExactly
}

// Where a tight bound is wanted, up to mostExacts pricings try to bring it within nearShare of the gap of the value. At
// the root it is always wanted, for it is the bound that the user sees; without that the sample of docs/benchmarks.md takes 1.15
// times the work.
const mostExacts, mostRootExacts, nearShare = 3, 20, 0.5

// done reports whether more routes would neither close the subproblem nor tighten its bound enough to matter.
func (s status) done() bool {
	tight, trusted := s.looseness <= nearShare*s.gap, s.trusted && !s.widened
	switch {
	case s.exhausted:
		return true
	case s.gap < 0:
		return false
	case s.taken[releaseBoxes]:
		return true
	case s.atRoot && s.exacts > 0 && !tight:
		return s.exacts >= mostRootExacts
	case s.final:
		// Where the value has hardly moved, the parent's bound is as good as a new one.
		return s.exacts >= mostExacts || tight && (s.exacts > 0 || trusted)
	}
	return s.exacts > 0 || trusted
}

// limits are levels of the work of one exact pricing, in units of about a nanosecond, and the size of a pool.
type limits struct {
	cheap  int64 // below it the length of ng-violations grows faster
	dear   int64 // above it more heuristic rounds and cuts are worth their while to save an exact pricing
	widen  int64 // above it that length does not grow, for one step can multiply the work by twenty
	cut    int64 // above it branching is cheaper than more cuts
	giveUp int64 // above it the last step is taken back
	listed int   // so many routes are priced by inspection in about the time of a dear labelling
}

func newLimits(shrink int64) limits {
	shrink = max(shrink, 1)
	return limits{10e6 / shrink, 25e6 / shrink, 150e6 / shrink, 2e9 / shrink, 8e9 / shrink, int(500_000 / shrink)}
}

// marginShare, of the most slack, is how far below the target cuts should push the value before a dear proof is tried.
// Heuristic pricing leaves the value about that much too low, and a proof with no margin takes many rounds.
const marginShare = 0.06

const (
	// A round of cuts is slow if it gains less than slowShare of the gap plus slowFirstShare of the first gap.
	slowShare, slowFirstShare = 0.05, 0.015
	slowRounds                = 4
	// The root is flat if its cuts close less than flatShare of the gap.
	flatShare = 0.2
)

// A tailingOff follows the value through the rounds of cuts.
type tailingOff struct {
	rounds, slow                int
	value, firstValue, firstGap float64
}

// record takes the value after a round.
func (t *tailingOff) record(value, target float64) {
	// A round that gains nothing is slow even where no gap is left, or cuts could replace each other for ever.
	gap := max(value-target, 0)
	t.firstValue, t.firstGap = max(t.firstValue, value), max(t.firstGap, gap)
	if t.rounds > 0 && t.value-value <= slowShare*gap+slowFirstShare*t.firstGap {
		t.slow++
	}
	t.rounds, t.value = t.rounds+1, value
}

// reached reports whether another round is not worth trying. Where cuts gain little, one slow round says so.
func (t *tailingOff) reached(gainLittle bool) bool {
	return t.slow >= slowRounds || gainLittle && t.slow > 0
}

// flat reports whether rounds have been slow, and all of them together have closed little of the gap.
func (t *tailingOff) flat(target float64) bool {
	return t.slow > 0 && t.firstValue-t.value < flatShare*(t.firstValue-target)
}
