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
	guide     guide
	packer    packer
	graph     *cuts.Graph
	separator *cuts.Separator
	witnesses [][]int // the best routes of the last few exact pricings
	seen      []bool  // scratch space

	// The subproblem in hand.
	branches []tree.Branch
	probing  bool
	solved   *state // what Solve returned for it
	arcs     []pricing.Arc
	memory   *pricing.Memory
	span     int // the most legs of a fault that counts
	frozenAt int // the number of arcs with which a wider span proved too hard, or 0
	progress
}

// progress is how far column generation has come.
type progress struct {
	bound, value float64
	margin       float64 // how far below the target the value must be for a proof to be tried
	prices       []float64
	centre       []float64 // the prices of the lowest estimate of the bound
	centreBound  float64   // the bound at the centre, or +Inf if none is proven
	pricedFully  bool      // exact pricing has run since the last safe state
	exhausted    bool      // exact pricing has found no route at the program's own prices
	effort       int64     // the work of the last complete pricing
	patience     int64     // the most work that one pricing may take
	trimmedAt    float64   // the value at which routes were last dropped
	thinnedAt    float64   // the gap at which arcs were last eliminated
	triedAt      float64   // the gap at which a tight bound was last sought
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
		r.labeller, r.guide = pricing.New(r.net, r.host), newGuide(r.net, r.master.scale)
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

// Probe estimates a branch by a few rounds of the quickest pricing.
func (r *Relaxation) Probe(branch tree.Branch) (value float64, proven bool) {
	if !r.load(r.solved, append(slices.Clip(r.branches), branch), math.Inf(1)) {
		return math.Inf(-1), true
	}
	quiet := r.host
	r.host, r.probing = muted{quiet}, true
	defer func() { r.host, r.probing = quiet, false }()
	switch r.generate(quickStage, probeRounds) {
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
