package arcs

import (
	"math"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/simplex"
)

const (
	hintEvery               = 20 // subproblems between two solutions that the heuristic is shown
	mostProbes, probePivots = 10, 30
)

// Settings chooses a relaxation.
type Settings struct {
	Model    Model
	Families cuts.Family
	// Certifying keeps to the steps that a certificate can state.
	Certifying bool
}

// A Relaxation implements tree.Relaxation for one worker. Between calls its parts all describe the subproblem that it
// solved last.
type Relaxation struct {
	net      *instance.Network
	settings Settings
	host     tree.Host
	meter    *meter

	// These are nil until the first Solve, and are made anew for another problem.
	program   *program
	live      *liveArcs
	pricer    *pricer
	separator *separator
	fixer     *fixer
	brancher  *brancher

	last        *state // the one that the program is in, if any
	saved       bool   // the solver holds a checkpoint for probes
	solved      int
	madeProblem bool
}

// New returns a relaxation. It does no work until the first Solve.
func New(net *instance.Network, host tree.Host, settings Settings) *Relaxation {
	return &Relaxation{net: net, host: host, settings: settings, meter: &meter{host: host}}
}

// Solve implements tree.Relaxation.
func (r *Relaxation) Solve(sub tree.Subproblem) tree.Outcome {
	closed := tree.Outcome{Bound: math.Inf(-1), Value: math.Inf(-1)}
	if len(r.net.Unservable()) > 0 {
		return closed
	}
	defer r.meter.flush()
	if !r.load(sub) {
		return closed
	}
	root := len(sub.Branches) == 0

	loop := cutLoop{
		program: r.program, pricer: r.pricer, separator: r.separator, host: r.host, meter: r.meter,
		root: root, first: root && r.solved == 1 && r.madeProblem, bound: sub.Bound,
	}
	optimal := loop.run()
	out := tree.Outcome{Bound: loop.bound, Value: loop.value}
	if loop.over() {
		return out
	}
	if optimal {
		if root || r.solved%hintEvery == 0 {
			r.separator.hint()
		}
		r.fixer.fixByReducedCost(loop.cost)
		if !r.fixer.propagate() {
			out.Bound = math.Inf(-1)
			return out
		}
		sets := r.brancher.entriesRows(r.separator)
		r.program.dropUnused(root)
		r.program.addRows(sets)
		if root {
			r.live.shrink(r.program)
			r.program.observeDomain("renumbering the arcs", r.live, nil)
		}
		loop.resolve()
		out.Bound, out.Value = loop.bound, loop.value
		if loop.solved {
			out.Candidates, out.Probes = r.brancher.listCandidates(), mostProbes
		}
	}
	r.last = newState(r.program, r.live, loop.rowsAdded)
	out.State = r.last
	r.host.Hold(r.bytes())
	return out
}

// Probe implements tree.Relaxation.
func (r *Relaxation) Probe(b tree.Branch) (value float64, proven bool) {
	g := r.program
	if !r.saved {
		g.lp.Save()
		r.saved = true
	}
	defer func() { g.check(g.lp.Restore()) }()
	if !r.brancher.try(b) {
		return math.NaN(), false
	}
	result := g.solve(true, probePivots)
	switch result.Status {
	case simplex.Cutoff, simplex.Infeasible:
		if bound := r.pricer.prove(result); bound < r.host.Target() {
			return bound, true
		}
		return r.host.Target(), false
	case simplex.Optimal, simplex.IterationLimit:
		return -result.Objective / g.scale, false
	}
	return math.NaN(), false
}

// load makes the program that of a subproblem, and reports false if its bounds leave no plan.
func (r *Relaxation) load(sub tree.Subproblem) bool {
	if s, _ := sub.State.(*state); s == nil {
		r.begin()
	} else if s != r.last {
		if r.program == nil || r.program.problem != s.problem || r.program.failed {
			r.adopt(s.problem)
		}
		s.restore(r.program, r.live)
	}
	r.program.observeDomain("taking up the parent's state", r.live, nil)
	r.last, r.saved = nil, false
	r.solved++
	for _, b := range sub.Branches {
		if !r.brancher.obey(b) {
			return false
		}
	}
	r.program.observeDomain("obeying the branches", r.live, nil)
	return r.fixer.propagate()
}

// begin makes the problem, and the first program of the root.
func (r *Relaxation) begin() {
	p := newProblem(r.net, r.settings, r.host.Hold(0), r.host.Spend)
	r.adopt(p)
	r.madeProblem = true
	table := fullTable(p)
	*r.live = liveArcs{table: table, eliminated: table.newSet(p), meter: r.meter}
	r.program.loaded = table.newSet(p)
	r.fixer.setFirstBounds()
	r.program.addArcs(r.pricer.shortArcs())
	r.program.addFlowModel()
}

// adopt makes the parts for a problem.
func (r *Relaxation) adopt(p *problem) {
	r.program, r.live = newProgram(p, r.meter), &liveArcs{meter: r.meter}
	r.pricer = &pricer{problem: p, program: r.program, live: r.live, meter: r.meter}
	r.separator = newSeparator(r.program, r.host)
	r.fixer = &fixer{problem: p, program: r.program, live: r.live, pricer: r.pricer, host: r.host, meter: r.meter}
	r.brancher = &brancher{problem: p, program: r.program, live: r.live, meter: r.meter}
}

// bytes estimates the memory of the program, and of the problem for the worker that made it.
func (r *Relaxation) bytes() int64 {
	bytes := r.program.bytes() + 16*int64(len(r.live.eliminated))
	if r.madeProblem {
		bytes += r.program.problem.bytes()
	}
	return bytes
}
