package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

const (
	// integrality is how far from a whole number a weight may be and still count as one.
	integrality = 1e-6
	// leastGain is the least reduced profit of a new route, as a share of the largest profit of a customer.
	leastGain = 1e-10
	// priceNoise is the share of that profit below which a price is taken for a rounding error of the simplex.
	priceNoise = 1e-12
	// roundoff is the relative error of one operation on floats, doubled.
	roundoff = 0x1p-52
	// maxPenalty is the multiple of the largest profit beyond which the program's prices are too coarse to be of use.
	maxPenalty = 1e9
)

// A Host is a tree.Host that also shares its routes, and decides what happens when memory runs out.
type Host interface {
	tree.Host
	pricing.Clock
	// Best returns the best plan known.
	Best() instance.Plan
	// Seen returns feasible routes that the heuristic met lately, the newest last, and how many it has met in all.
	Seen() (routes [][]int, total int)
	// Overflow says that the relaxation cannot go on in the memory that it has. It returns true once there is more,
	// and false if the relaxation is to end.
	Overflow() bool
}

// Settings steer a Relaxation.
type Settings struct {
	// Nearest is the number of customers that each one remembers from the outset.
	Nearest int
	// Families are the cuts on arcs that may be carried over. With none, there are no subset-row cuts either.
	Families cuts.Family
}

// A Relaxation implements tree.Relaxation.
type Relaxation struct {
	net       *instance.Network
	host      Host
	settings  Settings
	master    *master
	labeller  *pricing.Labeller
	packer    packer
	graph     *cuts.Graph
	separator *cuts.Separator

	// The subproblem in hand.
	branches []tree.Branch
	solved   *state // what Solve returned for it
	arcs     []pricing.Arc
	memory   *pricing.Memory
	span     int
	frozenAt int
	progress

	seen           []bool
	witnesses      [][]int
	margin         float64
	guideDue       int64
	surveyDue      int64
	probing        bool
	slack, deepest float64
}

// progress is how far column generation has come.
type progress struct {
	bound, value float64
	prices       []float64
	centre       []float64
	centreBound  float64
	pricedFully  bool
	exhausted    bool  // exact pricing has found no route at the program's own prices
	effort       int64 // the work of the last complete pricing
	patience     int64 // the most work that one pricing may take
	triedAt      float64
	trimmedAt    float64 // the value at which routes were last dropped
	thinnedAt    float64 // the gap at which arcs were last eliminated
}

// New returns a relaxation for one worker.
func New(net *instance.Network, host Host, settings Settings) *Relaxation {
	return &Relaxation{net: net, host: host, settings: settings, master: newMaster(net, host), seen: make([]bool, net.Size())}
}

// hold tells the host what the relaxation holds, and returns how much more it may take.
func (r *Relaxation) hold() int64 {
	bytes := pricing.FixedBytes(r.net) + r.master.bytes() + r.packer.bytes()
	if r.labeller != nil {
		bytes += r.labeller.Bytes()
	}
	return r.host.Hold(bytes)
}

// Solve bounds a subproblem.
func (r *Relaxation) Solve(sub tree.Subproblem) tree.Outcome {
	if r.labeller == nil {
		for r.host.Hold(0) < pricing.FixedBytes(r.net) {
			if !r.host.Overflow() {
				return tree.Outcome{Bound: sub.Bound}
			}
		}
		r.labeller = pricing.New(r.net, r.host)
		r.slack, r.deepest = r.mostSlack(), math.Inf(1)
	}
	parent, _ := sub.State.(*state)
	if parent == nil {
		parent = r.rootState()
	}
	r.branches = sub.Branches
	if !r.load(parent, sub.Branches, sub.Bound) {
		return tree.Outcome{Bound: math.Inf(-1)}
	}
	r.addBestPlan()

	v := r.tighten()
	traceNode(r, v)
	out := tree.Outcome{Bound: r.bound, Value: r.value, State: parent}
	if v == converged {
		r.solved = r.snapshot()
		out.State, out.Probes = r.solved, r.probes()
		var possible bool
		if out.Candidates, possible = r.candidates(); !possible {
			out.Bound = math.Inf(-1)
		}
	}
	if r.hold() < 0 {
		r.labeller.Release()
		r.hold()
	}
	return out
}

// tighten generates routes, memory and cuts for as long as the value falls fast enough.
func (r *Relaxation) tighten() verdict {
	var safe *state // the last state in which exact pricing was affordable
	previous, firstGap, slow := math.Inf(1), 0.0, 0
	cutting, widened := r.settings.Families != cuts.None, false
	for final := false; ; {
		v := r.converge(final, widened)
		if v == tooHard {
			r.load(safe, r.branches, r.bound)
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
		if r.pack(); r.bound < r.host.Target() {
			return closed
		}
		traceRound(r)
		if r.value < r.host.Target() && target < r.host.Target() {
			continue
		}
		if final {
			return converged
		}
		if safe == nil || r.pricedFully {
			safe, r.pricedFully = r.snapshot(), false
		}
		r.patience = max(int64(tune("patience", 6e9)), 4*r.effort)
		if widened = r.widen(shares); widened {
			continue
		}

		firstGap = max(firstGap, r.value-target)
		if previous-r.value < tune("tail", 0.05)*(r.value-target)+tune("tail0", 0.015)*firstGap {
			slow++
		}
		previous = r.value
		cutting = cutting && slow < int(tune("slow", 2)) && float64(r.effort) <= tune("effort", 2e9)
		final = !cutting || r.separate(shares) == 0
	}
}

// widen doubles the span of the faults that count, if the solution has longer ones and pricing has room for them.
func (r *Relaxation) widen(shares []share) bool {
	longest, improper := 0, 0.0
	for _, s := range shares {
		if !s.proper {
			longest, improper = max(longest, len(s.customers)), improper+s.weight
		}
	}
	if r.span >= longest || float64(r.effort) > tune("weffort", 150e6) || r.frozenAt > 0 && 2*len(r.arcs) > r.frozenAt {
		return false
	}
	r.span, r.frozenAt = int(float64(r.span)*tune("wfac", 1.5)), 0
	if float64(r.effort) < tune("wcheap", 10e6) {
		r.span *= 2
	}
	return true
}

// converge generates routes until no purchase is left, the solution has no route that more memory could bar, and
// further routes would not matter. Exact pricing runs where it may close the subproblem, to renew the guide, and if
// this is the final time.
func (r *Relaxation) converge(final, check bool) verdict {
	r.exhausted, r.margin = false, 0
	if !final && float64(r.effort) > tune("meffort", 30e6) {
		r.margin = tune("margin", 0.06) * r.mostSlack()
	}
	for quick, blind, exacts := true, false, 0; ; {
		if quick && (!r.labeller.Guided() || tune("quick", 1) > 0) {
			if v := r.generate(quickStage, -1); v != converged {
				return v
			}
		}
		if !r.exhausted && (r.labeller.Guided() || tune("unguided", 1) > 0) {
			if v := r.generate(wideStage, -1); v != converged {
				return v
			}
		}
		shares, purchased := r.master.support()
		gap := r.value - r.host.Target() + r.margin
		open := gap >= 0 || r.exhausted
		quick = true
		precise := final || r.worthThinning(gap/0.6, tune("thinfirst", 0.7)) && gap < 0.5*r.triedAt
		switch {
		case open && purchased > integrality && r.master.penalty < maxPenalty*r.master.scale:
			r.master.setPenalty(4 * r.master.penalty)
			r.exhausted = false
		case open && (r.carry(shares) || (r.labeller.Guided() || exacts > 0) && r.forbidFaults(shares)):
			r.exhausted, blind = false, false
		case r.exhausted,
			gap >= 0 && (exacts > 0 || !precise && !check && r.labeller.Work() < r.surveyDue) &&
				(!precise || exacts >= int(tune("exacts", 3)) || r.bound-r.value <= tune("finalnear", 0.5)*gap):
			if precise {
				r.triedAt = gap
			}
			return converged
		case !blind && r.labeller.Guided() && gap < -r.slack && float64(r.effort) > tune("blind", 20e6):
			if v := r.generate(blindStage, -1); v != converged {
				return v
			}
			quick, blind = false, true
		default:
			blind = false
			if v := r.generateExactly(exacts); v != converged {
				return v
			}
			quick, exacts = false, exacts+1
		}
	}
}

// generateExactly prices once, exactly. Each failure to settle the subproblem moves the centre towards the program's
// own prices, at which pricing either finds a route or shows that there is none.
func (r *Relaxation) generateExactly(failures int) verdict {
	routes := len(r.master.routes)
	value := r.value
	if v := r.generate(exactStage, 1); v != converged {
		return v
	}
	r.pricedFully = true
	if len(r.master.routes) == routes && r.value == value && !r.exhausted && failures > 0 {
		r.centre, r.centreBound = nil, math.Inf(1)
		return r.generate(exactStage, 1)
	}
	return converged
}

// Probe estimates a branch by a few rounds of the quickest pricing.
func (r *Relaxation) Probe(branch tree.Branch) (value float64, proven bool) {
	if !r.load(r.solved, append(slices.Clip(r.branches), branch), math.Inf(1)) {
		return math.Inf(-1), true
	}
	quiet := r.host
	r.host, r.probing = muted{quiet}, true
	defer func() { r.host, r.probing = quiet, false }()
	switch r.generate(int(tune("pstage", 0)), int(tune("prounds", 8))) {
	case closed:
		return r.bound, true
	case failed:
		return math.NaN(), false
	}
	return r.value, false
}

// muted is a host that hears of no bounds, for those of a probe are not the subproblem's.
type muted struct{ Host }

func (muted) Report(_, _ float64) {}
