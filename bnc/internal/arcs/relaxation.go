package arcs

import (
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/simplex"
)

const (
	// integerTolerance is how far from whole a value may be. It decides nothing, as whole points are checked exactly.
	integerTolerance = 1e-6
	// zeroTolerance is the value below which an arc is not shown to the separators.
	zeroTolerance = 1e-7
	// flowTolerance is the violation of a flow row, as a share of its largest coefficient, that is let pass.
	flowTolerance = 1e-4
	// priceTolerance is the reduced cost that an arc must be below to enter. Dearer ones still count in the bound.
	priceTolerance = 1e-9
	// dualRounding, times the sum of the duals' sizes, covers the rounding in a reduced cost.
	dualRounding = 1e-14
	// sumRounding covers the relative error of a sum over all nodes.
	sumRounding = 1e-11
	// timeSlack covers the rounding of legs to shares of the time limit.
	timeSlack = 1e-11
)

const (
	hintEvery = 20 // subproblems between two solutions that the heuristic is shown
	// A cut is dropped when it has had no dual for so many solves: within the root's loop, and at the end of a node.
	rootAge, nodeAge = 4, 2
)

// Settings chooses a relaxation.
type Settings struct {
	Model    Model
	Families cuts.Family
}

// A Relaxation implements tree.Relaxation for one worker.
type Relaxation struct {
	program
	network  *instance.Network
	settings Settings
	host     tree.Host
	stopped  bool

	table    *table
	dead     bitset.Set // the arcs that are in no plan of interest
	ownsDead bool
	learnt   int    // how many of the host's fixings are taken in
	last     *state // the one that the program is in, if any
	saved    bool   // the solver holds a checkpoint for probes

	pricer     pricer
	separators [2]*cuts.Separator // for all routes together, and for one
	current    cuts.Point
	scored     []scoredCandidate
	candidates []tree.Candidate

	solved      int
	rowsAdded   int // in this subproblem
	madeProblem bool
}

// New returns a relaxation. It does no work until the first Solve.
func New(net *instance.Network, host tree.Host, settings Settings) *Relaxation {
	return &Relaxation{network: net, host: host, settings: settings}
}

// spend counts work, reports it once enough has gathered, and returns whether to go on.
func (r *Relaxation) spend(work int) bool {
	const batch = 30_000
	if r.work += int64(work); r.work >= batch {
		r.flush()
	}
	return !r.stopped
}

func (r *Relaxation) flush() bool {
	r.stopped, r.work = !r.host.Spend(r.work), 0
	return !r.stopped
}

// Solve implements tree.Relaxation.
func (r *Relaxation) Solve(sub tree.Subproblem) tree.Outcome {
	closed := tree.Outcome{Bound: math.Inf(-1), Value: math.Inf(-1)}
	if len(r.network.Unservable()) > 0 {
		return closed
	}
	defer r.flush()
	if s, _ := sub.State.(*state); s == nil {
		r.begin()
	} else if s != r.last {
		r.restore(s)
	}
	r.last, r.saved, r.rowsAdded = nil, false, 0
	r.solved++
	root := len(sub.Branches) == 0
	r.learn()
	for _, b := range sub.Branches {
		if !r.obey(b) {
			return closed
		}
	}
	if !r.propagate() {
		return closed
	}
	var visits []span
	if root {
		visits = slices.Clone(r.visits)
	}

	loop := cutLoop{Relaxation: r, root: root, bound: sub.Bound}
	optimal := loop.run()
	out := tree.Outcome{Bound: loop.bound, Value: loop.value}
	if r.stopped || out.Bound < r.host.Target() {
		return out
	}
	if optimal {
		if root || r.solved%hintEvery == 0 {
			r.hint()
		}
		r.fixByReducedCost(r.cutoff() - loop.cost)
		if !r.propagate() {
			out.Bound = math.Inf(-1)
			return out
		}
		sets := r.entriesRows()
		r.tidy(root)
		r.addRows(sets)
		if before := r.table; root {
			r.shrinkTable()
			r.tell(before, visits)
		}
		loop.settle()
		if out.Bound, out.Value = loop.bound, loop.value; loop.solved {
			out.Candidates, out.Probes = r.listCandidates(), mostProbes
		}
	}
	out.State = r.snapshot()
	r.host.Hold(r.bytes())
	return out
}

// cutoff returns the cost from which a subproblem is surely closed.
func (r *Relaxation) cutoff() float64 {
	cost := -r.host.Target() * r.scale
	return cost + 1e-9 + 1e-14*math.Abs(cost)
}

func (r *Relaxation) solveLP(useCutoff bool, iterations int) simplex.Result {
	if r.failed {
		return simplex.Result{Status: simplex.Numerical, Bound: math.Inf(-1)}
	}
	if !r.flush() {
		return simplex.Result{Status: simplex.Stopped, Bound: math.Inf(-1)}
	}
	cutoff := r.cutoff()
	result := r.lp.Solve(context.Background(), simplex.Settings{
		Cutoff: cutoff, UseCutoff: useCutoff && math.Abs(cutoff) <= math.MaxFloat64, MaxIterations: iterations, Spend: r.host.Spend,
	})
	r.host.CountPivots(result.Iterations)
	r.stopped = result.Status == simplex.Stopped
	return result
}

// prove prices the left-out arcs, and returns the bound on the profit that the solver's result then gives.
func (r *Relaxation) prove(result simplex.Result) float64 {
	if result.Status != simplex.Infeasible {
		return r.profitBound(result.Bound + r.price(r.lp.Duals()))
	}
	if r.price(r.lp.Ray()) > -0.5 {
		return math.Inf(-1)
	}
	return math.Inf(1)
}

func (r *Relaxation) profitBound(cost float64) float64 {
	if math.IsNaN(cost) {
		return math.Inf(1)
	}
	return math.Nextafter(-cost/r.scale, math.Inf(1))
}

// tidy drops the rows that are slack and the columns that are dead.
func (r *Relaxation) tidy(root bool) {
	basis := r.lp.Basis()
	r.dropRows(func(k int) bool {
		if r.flow != nil && r.rows[k].cut == nil && (r.flow.isPermanent(r.rows[k]) || r.flow.isRootOnly(r.rows[k])) {
			return !r.flow.isPermanent(r.rows[k])
		}
		if r.rows[k].isEntries() {
			return r.rows[k].isFree()
		}
		return basis.Rows[r.fixedRows()+k] == simplex.Basic && (root || r.ages[k] >= nodeAge)
	})
	r.dropColumns(func(k int) bool {
		c := r.columns[k]
		return c.upper == 0 && basis.Columns[r.lpColumn(k)] != simplex.Basic || !c.isArc() && r.flow.isRouteID(c.extra)
	})
}

// bytes estimates the memory of the program, and of the problem for the worker that made it.
func (r *Relaxation) bytes() int64 {
	rows, columns := r.lp.Dims()
	n := int64(r.size)
	bytes := 600*int64(rows) + 300*int64(columns) + 60*int64(cap(r.terms.index)) + 16*int64(len(r.dead)) + 4000*n
	if r.madeProblem {
		bytes += n*n/8 + 8*min(n*n, 400_000)
		if r.flow != nil {
			bytes += r.flow.bytes()
		}
	}
	return bytes
}
