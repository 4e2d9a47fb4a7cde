package tree

import (
	"container/heap"
	"math"
)

// nodeWork is the work of handling a node, beside that of its relaxation.
const nodeWork = 2000

// A Worker solves nodes of one tree. During a round it reads the tree, and writes only to itself.
type Worker struct {
	tree       *Tree
	host       Host
	relaxation Relaxation

	current   *node
	observer  Observer // that of the current node, or of the side that is being probed
	local     queue    // the nodes that it was given or has made in this round
	lastTaken int      // how many nodes it took from its local queue in its last round
	bestBound float64  // the tree's bound at the start of the round

	report report
	costs  pseudocosts // the observations of this round

	branches []Branch
	ranked   []rankedCandidate
}

// A report is what a worker has to tell the tree after a round.
type report struct {
	solved    int64
	taken     int
	closed    float64
	abandoned float64
	root      *rootRecord
	losses    []observation
}

// NewWorker adds a worker to the tree.
func (t *Tree) NewWorker() *Worker {
	w := &Worker{tree: t}
	w.resetReport()
	t.workers = append(t.workers, w)
	return w
}

func (w *Worker) resetReport() {
	w.report = report{abandoned: math.Inf(-1), losses: w.report.losses[:0]}
	w.costs.reset()
}

// Busy reports whether the worker is in the middle of a node.
func (w *Worker) Busy() bool { return w.current != nil }

// Report is the worker's part of Host.Report.
func (w *Worker) Report(bound, value float64) {
	if w.current == nil {
		return
	}
	w.observeBound("the relaxation's bound", bound)
	w.current.lower(bound)
	if !math.IsNaN(value) {
		w.current.estimate = value
	}
}

// lower takes a new bound into account, unless it is NaN.
func (n *node) lower(bound float64) {
	if bound < n.bound {
		n.bound = bound
	}
}

// Run solves nodes until the host ends the search. With none left it calls wait, which returns at the start of the
// worker's next round, or false if there is none.
func (w *Worker) Run(host Host, relaxation Relaxation, wait func() bool) {
	w.host, w.relaxation = host, relaxation
	for {
		if w.current == nil {
			if w.local.Len() == 0 {
				if !wait() {
					return
				}
				continue
			}
			w.current = heap.Pop(&w.local).(*node)
			w.report.taken++
		}
		if !host.Spend(nodeWork) {
			return
		}
		next, ok := w.solve(w.current)
		if !ok {
			return
		}
		w.current = next
	}
}

// settled reports whether the node needs no more work, because it cannot reach the target or the tree has restarted.
func (w *Worker) settled(n *node) bool {
	if n.epoch != w.tree.epoch {
		return true
	}
	if n.bound < w.host.Target() {
		w.report.closed += share(n)
		return true
	}
	return false
}

// solve bounds and splits a node. It returns the child to dive into, if any, and false if the search is over.
func (w *Worker) solve(n *node) (next *node, ok bool) {
	if w.settled(n) {
		return nil, true
	}
	w.branches, w.observer = n.path.appendTo(w.branches[:0]), n.observer
	out := w.relaxation.Solve(Subproblem{Branches: w.branches, State: n.state, Bound: n.bound})
	if !w.host.Spend(0) {
		return nil, false
	}
	w.Report(out.Bound, out.Value)
	w.report.solved++
	if n.path == nil {
		w.report.root = &rootRecord{solved: true, bound: n.bound, target: w.host.Target(), state: out.State, observer: n.observer}
	} else if n.distance > 0 {
		value := out.Value
		if n.bound < w.host.Target() {
			value = min(w.host.Target(), n.parentValue)
		}
		w.recordLoss(n.path.branch, n.distance, n.parentValue-value)
	}
	if w.settled(n) {
		return nil, true
	}

	var children []*node
	if len(out.Candidates) > 0 {
		children = w.split(n, out)
	} else {
		children = w.splitOnVisit(n, out.State)
	}
	if !w.host.Spend(0) {
		return nil, false
	}
	w.observeChildren(n, children)
	return w.keep(children), true
}

func (w *Worker) recordLoss(branch Branch, distance, loss float64) {
	loss = max(loss, 0) / distance
	if loss < math.Inf(1) {
		o := observation{variable: branch.Variable, up: branch.Up, loss: loss}
		w.report.losses = append(w.report.losses, o)
		w.costs.add(o)
	}
}

// diveShare is the part of the gap between the target and the tree's bound that a child must keep for a dive to go
// on. A dive saves the cost of loading another node, and finds plans; leaving it early moves the bound.
const diveShare = 0.25

// keep queues the children, but for the first if it is worth diving into.
func (w *Worker) keep(children []*node) (next *node) {
	for i, child := range children {
		target := w.host.Target()
		if i == 0 && (len(children) == 1 || w.local.deep || w.local.Len() == 0 ||
			child.bound >= target+diveShare*(w.bestBound-target)) {
			next = child
			continue
		}
		heap.Push(&w.local, child)
	}
	return next
}
