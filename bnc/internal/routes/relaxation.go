package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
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
	// WithoutCuts turns off the subset-row cuts.
	WithoutCuts bool
}

// A Relaxation implements tree.Relaxation.
type Relaxation struct {
	net      *instance.Network
	host     Host
	settings Settings
	master   *master
	labeller *pricing.Labeller
	packer   packer

	// The subproblem in hand.
	branches []tree.Branch
	solved   *state // what Solve returned for it
	arcs     []pricing.Arc
	memory   *pricing.Memory
	fresh    int64 // bytes that its state will not share with its parent's
	progress

	seen     []bool
	grewLast bool
	centre   []float64
}

// progress is how far column generation has come.
type progress struct {
	bound, value float64
	prices       []float64
	latest       *certificate // of the labels that the labeller holds, if they are complete
	effort       int64        // the work of the last complete pricing
	patience     int64        // the most work that one pricing may take
	trimmedAt    float64      // the value at which routes were last dropped
	thinnedAt    float64      // the gap at which arcs were last eliminated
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
		r.labeller = pricing.New(r.net, r.host.Spend)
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

// tighten generates routes, memory and cuts for as long as the bound falls fast enough.
func (r *Relaxation) tighten() verdict {
	var safe *state // the last state in which exact pricing was affordable
	previous, slow := math.Inf(1), 0
	cutting := !r.settings.WithoutCuts
	for {
		v := r.converge()
		if v == tooHard {
			r.load(safe, r.branches, r.bound)
			cutting = false
			continue
		}
		if v != converged {
			return v
		}
		target, value := r.host.Target(), r.value
		shares, _ := r.master.support()
		r.hint(shares)
		r.offerIfWhole(shares)
		r.pack()
		if r.thin(); r.bound < r.host.Target() {
			return closed
		}
		traceRound(r)
		if !r.solveMaster() {
			return failed
		}
		if r.value < value-integrality*r.master.scale || r.value < r.host.Target() && target < r.host.Target() {
			continue
		}

		if previous-value < tune("tail", 0.05)*(value-target) {
			slow++
		}
		previous = value
		if !cutting || slow >= int(tune("slow", 2)) || float64(r.effort) > tune("effort", 100e6) {
			return converged
		}
		shares, _ = r.master.support()
		safe = r.snapshot()
		r.patience = max(int64(tune("patience", 500e6)), 4*r.effort)
		if r.separate(shares) == 0 {
			return converged
		}
	}
}

// converge generates routes until exact pricing finds none that matter, no purchase is left, and the solution has no
// route that more memory could bar.
func (r *Relaxation) converge() verdict {
	for stage := 0; ; {
		if v := r.generate(min(stage, exactStage), max(stage, exactStage-1), -1); v != converged {
			return v
		}
		shares, purchased := r.master.support()
		open := r.value >= r.host.Target() || stage == exactStage
		switch {
		case open && purchased > integrality && r.master.penalty < maxPenalty*r.master.scale:
			r.master.setPenalty(4 * r.master.penalty)
			stage = 0
		case open && r.rememberFaults(shares):
			stage = 0
		case stage == exactStage:
			return converged
		default:
			stage = exactStage
		}
	}
}

// rememberFaults grows the memory to bar the improper routes of a solution, and reports whether any is barred now.
func (r *Relaxation) rememberFaults(shares []share) bool {
	var improper [][]int
	for _, s := range shares {
		if !s.proper {
			improper = append(improper, s.customers)
		}
	}
	r.remember(improper, int(tune("faults", 2)))
	return r.grewLast && slices.ContainsFunc(improper, func(route []int) bool { return !r.labeller.Allows(route) })
}

func (r *Relaxation) remember(routes [][]int, faults int) {
	grown := r.memory.Grown(r.net, routes, faults)
	if r.grewLast = grown != r.memory; r.grewLast {
		r.memory, r.latest = grown, nil
		r.fresh += grown.Bytes()
		r.labeller.SetMemory(grown)
		r.banDisallowed()
	}
}

func (r *Relaxation) banDisallowed() {
	var work int64
	for k, route := range r.master.routes {
		if !r.labeller.Allows(route.customers) {
			r.master.ban(k)
		}
		work += int64(5 * len(route.customers))
	}
	r.trimmedAt = math.Inf(-1)
	r.host.Spend(work)
}

// thin removes the arcs that lie on no route good enough for a plan that reaches the target, if the gap has shrunk
// enough since the last time.
func (r *Relaxation) thin() {
	proof, target := r.latest, r.host.Target()
	if proof == nil || proof.bound < target || proof.bound-target > tune("thin", 0.8)*r.thinnedAt {
		return
	}
	r.latest, r.thinnedAt = nil, proof.bound-target
	// The route is worth at least what the target leaves after the rows and the best routes for all other vehicles.
	floor := proof.best - (proof.bound - target) - 4*roundoff*(math.Abs(proof.worth)+math.Abs(proof.bound)+math.Abs(target))
	limits := pricing.Limits{Work: int64(tune("thinwork", 10))*r.effort + 10e6, Bytes: r.hold() + r.labeller.Bytes()}
	before := r.labeller.Work()
	arcs, ending := r.labeller.Eliminate(floor, limits)
	traceThin(r, arcs, ending, r.labeller.Work()-before)
	if ending != pricing.Complete {
		return
	}
	old := r.arcs
	r.arcs = arcs
	r.fresh += int64(8 * len(arcs))
	r.labeller.SetArcs(arcs)
	r.banDisallowed()
	if len(r.branches) == 0 {
		for _, arc := range old {
			if !r.labeller.Has(int(arc.From), int(arc.To)) {
				r.host.Fix(tree.Branch{Variable: tree.Variable{Kind: tree.Arc, A: int32(arc.From), B: int32(arc.To)}})
			}
		}
	}
}

// Probe estimates a branch by a few rounds of the quickest pricing.
func (r *Relaxation) Probe(branch tree.Branch) (value float64, proven bool) {
	if !r.load(r.solved, append(slices.Clip(r.branches), branch), math.Inf(1)) {
		return math.Inf(-1), true
	}
	quiet := r.host
	r.host = muted{quiet}
	defer func() { r.host = quiet }()
	switch r.generate(0, int(tune("pstage", 0)), int(tune("prounds", 8))) {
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
