package routes

import (
	"math"
	"slices"
	"sync"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

const (
	// integrality is how far from a whole number a weight may be and still count as one.
	integrality = 1e-6
	// leastGain is the least reduced profit of a new route, as a share of the largest profit of a customer.
	leastGain = 1e-10
	// dualNoise is the share of that profit below which a dual value is taken for a rounding error of the simplex.
	dualNoise = 1e-12
	// roundoff is the relative error of one operation on floats, doubled.
	roundoff = 0x1p-52
	// maxPenalty is the multiple of the largest profit beyond which the program's dual values are too coarse to be of use.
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
	// Certifying keeps to the steps that a certificate can state.
	Certifying bool
	// Suggest, unless it is nil, is told of solved subproblems from which to dive.
	Suggest func(*DiveStart)
	// WithoutListing keeps to labelling, which tests could not otherwise reach on small instances.
	WithoutListing bool
	// Shrink, if above 1, divides the limits on pricing and listing, so that tests meet them on small instances.
	Shrink int64
}

// A Relaxation implements tree.Relaxation. It loads a subproblem into its parts, and runs the loop in tighten.go over
// them. Between steps the master holds at zero every route that the pricer does not allow.
type Relaxation struct {
	*env
	settings Settings

	pricer     *pricer
	ng         *ngMemory
	eliminator *eliminator
	inspector  *inspector
	generator  *generator
	cutter     *cutter
	packer     *packer
	brancher   brancher

	branches []tree.Branch // of the current subproblem
	parent   *state
	solved   *state // what Solve returned for it
	flat     bool   // cuts have closed little of the root's gap

	rollBacks int // how often cuts or memory were taken back
}

// env is what all parts of a relaxation work on.
type env struct {
	net        *instance.Network
	model      *route.Model
	dial       dial
	host       *meteredHost
	master     *master
	centre     centre
	limits     limits
	certifying bool
	report     reporter
	groups     func() *groups // made when the first node branches
	// hold tells the host what the relaxation holds, and returns how much more it may take.
	hold func() int64
}

// A meteredHost adds up the work that passes through it, of which optional steps take a share.
type meteredHost struct {
	Host
	spent int64
}

func (h *meteredHost) Spend(work int64) bool {
	h.spent += work
	return h.Host.Spend(work)
}

// New returns a relaxation for one worker.
func New(net *instance.Network, plain Host, settings Settings) *Relaxation {
	host := &meteredHost{Host: plain}
	groups := sync.OnceValue(func() *groups { return newGroups(net) })
	e := &env{net: net, host: host, master: newMaster(net, host), limits: newLimits(settings.Shrink), groups: groups}
	e.model, e.dial, e.certifying = route.Of(net), newDial(route.Of(net)), settings.Certifying
	if settings.WithoutListing {
		e.limits.listed = 0
	}
	return &Relaxation{env: e, settings: settings}
}

// assemble makes the parts.
func (r *Relaxation) assemble(labeller *pricing.Labeller) {
	r.pricer = newPricer(r.env, labeller)
	r.ng = &ngMemory{env: r.env, pricer: r.pricer, eagerLegs: shortLegs}
	r.inspector = &inspector{env: r.env}
	r.eliminator = &eliminator{env: r.env, pricer: r.pricer}
	r.generator = &generator{env: r.env, pricer: r.pricer, ng: r.ng, eliminator: r.eliminator}
	r.cutter = &cutter{env: r.env, families: r.settings.Families}
	r.packer = &packer{env: r.env}
	r.report = reporter{host: r.host, master: r.master}
	r.hold = func() int64 {
		return r.host.Hold(r.master.bytes() + r.packer.bytes() + r.pricer.bytes() + r.inspector.bytes())
	}
}

// Solve bounds a subproblem.
func (r *Relaxation) Solve(sub tree.Subproblem) tree.Outcome {
	for r.pricer == nil {
		if r.host.Hold(0) >= pricing.FixedBytes(r.net) {
			r.assemble(pricing.New(r.net, r.host))
		} else if !r.host.Overflow() {
			return tree.Outcome{Bound: sub.Bound}
		}
	}
	parent, _ := sub.State.(*state)
	if parent == nil {
		parent = r.rootState()
	}
	r.branches, r.parent = sub.Branches, parent
	if !r.load(parent, sub.Branches, sub.Bound) {
		return tree.Outcome{Bound: math.Inf(-1)}
	}
	var v verdict
	if parent.pool == nil {
		v = r.tighten()
	}
	if v == listed {
		r.adoptPool()
	}
	if r.inspector.pool != nil {
		v = r.tightenListed()
	}
	out := tree.Outcome{Bound: r.generator.bound, Value: r.generator.value, State: parent}
	if v == converged {
		r.solved = r.snapshot()
		if r.solved.pool == nil {
			r.master.setPenalty(r.master.penalty)
			r.master.solve(0)
		}
		r.brancher = brancher{env: r.env, rules: r.rulesOf(r.branches), value: out.Value, branches: r.branches, listed: r.solved.pool != nil}
		out.State, out.Probes = r.solved, r.brancher.probes()
		var possible bool
		out.Candidates, possible = r.brancher.candidates()
		if !possible {
			out.Bound = math.Inf(-1)
		}
	}
	if r.hold() < 0 {
		r.pricer.labeller.Release()
		r.hold()
	}
	return out
}

// Probe estimates a branch by a few rounds of the quickest pricing or, on listed routes, by a few pivots.
func (r *Relaxation) Probe(branch tree.Branch) (value float64, proven bool) {
	if r.solved.pool != nil {
		return r.brancher.estimate(branch), false
	}
	if !r.load(r.solved, append(slices.Clip(r.branches), branch), math.Inf(1)) {
		return math.Inf(-1), true
	}
	g := r.generator
	g.probing = true
	switch g.generate(quickStage, probeRounds) {
	case closed:
		return g.bound, true
	case failed:
		return math.NaN(), false
	}
	return g.value, false
}

// addBestPlan gives the program the routes of the best plan, as far as the subproblem allows them.
func (r *Relaxation) addBestPlan() {
	var routes []*column
	for _, t := range toursOf(r.net, r.host.Best()) {
		if r.pricer.allows(t) && !r.master.has(t) {
			routes = append(routes, r.master.newRoute(t))
		}
	}
	r.master.add(routes)
}
