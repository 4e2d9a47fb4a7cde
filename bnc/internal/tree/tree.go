package tree

import (
	"container/heap"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// A Tree is the search over one relaxation. Its methods are for use between rounds.
type Tree struct {
	net     *instance.Network
	workers []*Worker
	open    queue
	bytes   int64 // held by the open nodes
	costs   pseudocosts

	target    float64
	bound     float64
	abandoned float64 // the highest bound of a subproblem that could be neither closed nor split
	solved    int64
	closed    float64 // the share of the tree that is closed, where a node at depth d is 2^-d of it

	root      rootRecord
	rootBound float64 // that of the first root, before any restart
	epoch     int32
}

// rootRecord keeps what the root's solve gave, for a restart.
type rootRecord struct {
	solved        bool
	bound, target float64
	state         State
	observer      Observer
}

// New returns a tree whose root has the given bound.
func New(net *instance.Network, bound float64) *Tree {
	t := &Tree{net: net, bound: bound, rootBound: bound, target: math.Inf(-1), abandoned: math.Inf(-1)}
	t.push(&node{bound: bound, estimate: bound})
	return t
}

// Bound returns a bound on every plan that reaches the target.
func (t *Tree) Bound() float64 { return t.bound }

// RootBound returns the best bound that was known before any branching.
func (t *Tree) RootBound() float64 { return t.rootBound }

// Estimate returns what the bound would be if each open node's relaxation were solved exactly. It proves nothing. In a
// tree of many nodes it is the bound itself, as only relaxations that are slow to solve leave their bounds loose.
func (t *Tree) Estimate() float64 {
	const fewNodes = 200
	if t.open.Len() > fewNodes {
		return t.bound
	}
	estimate := math.Inf(-1)
	for _, w := range t.workers {
		if w.Busy() {
			estimate = max(estimate, min(w.current.estimate, w.current.bound))
		}
	}
	for _, n := range t.open.nodes {
		estimate = max(estimate, min(n.estimate, n.bound))
	}
	return min(estimate, t.bound)
}

// Solved returns the number of nodes solved.
func (t *Tree) Solved() int64 { return t.solved }

// Closed returns the share of the tree that is closed, from 0 to 1, as if the two sides of a branching were alike.
func (t *Tree) Closed() float64 { return t.closed }

// Waiting returns the number of open nodes that no worker has begun.
func (t *Tree) Waiting() int { return t.open.Len() }

// Busy returns the number of workers that are in the middle of a node.
func (t *Tree) Busy() int {
	busy := 0
	for _, w := range t.workers {
		if w.Busy() {
			busy++
		}
	}
	return busy
}

// Bytes returns the memory that open nodes hold.
func (t *Tree) Bytes() int64 { return t.bytes }

// SetDepthFirst makes the search take the deepest node first, which stops the open nodes from growing in number.
func (t *Tree) SetDepthFirst(deep bool) {
	if t.open.deep != deep {
		t.open.deep = deep
		heap.Init(&t.open)
	}
}

func (t *Tree) push(n *node) {
	heap.Push(&t.open, n)
	t.bytes += n.bytes()
}

func (t *Tree) pop() *node {
	n := heap.Pop(&t.open).(*node)
	t.bytes -= n.bytes()
	return n
}

// Deal gives the best open nodes to the workers that run in the next round: first to those that have nothing to do,
// then in turn, about twice as many as each used in its last round.
func (t *Tree) Deal(workers []*Worker) {
	for _, w := range workers {
		w.local.deep = t.open.deep
		w.bestBound = t.bound
		if !w.Busy() && t.open.Len() > 0 {
			heap.Push(&w.local, t.pop())
		}
	}
	for turn, dealt := 0, true; dealt; turn++ {
		dealt = false
		for _, w := range workers {
			if turn < 2*w.lastTaken+2 && t.open.Len() > 0 {
				heap.Push(&w.local, t.pop())
				dealt = true
			}
		}
	}
}

// Collect takes back what the workers made and learnt in a round, and drops the nodes that cannot reach the target.
func (t *Tree) Collect(target float64) {
	for _, w := range t.workers {
		t.collectFrom(w, target)
	}
	if target > t.target {
		t.target = target
		t.prune()
		t.considerRestart()
	}
	t.bound = min(t.bound, t.highestBound())
	if !t.root.solved && t.epoch == 0 {
		t.rootBound = t.bound
	}
}

func (t *Tree) collectFrom(w *Worker, target float64) {
	for _, n := range w.local.nodes {
		switch {
		case n.epoch != t.epoch:
		case n.bound < target:
			t.closed += share(n)
		default:
			t.push(n)
		}
	}
	clear(w.local.nodes)
	w.local.nodes = w.local.nodes[:0]

	r := &w.report
	t.solved += r.solved
	t.closed += r.closed
	t.abandoned = max(t.abandoned, r.abandoned)
	for _, o := range r.losses {
		t.costs.add(o)
	}
	if r.root != nil {
		t.root = *r.root
		if t.epoch == 0 {
			t.rootBound = t.root.bound
		}
	}
	if r.taken > 0 {
		w.lastTaken = r.taken
	}
	w.resetReport()
}

func share(n *node) float64 { return math.Ldexp(1, -int(n.depth)) }

func (t *Tree) prune() {
	t.open.nodes = slices.DeleteFunc(t.open.nodes, func(n *node) bool {
		if n.bound >= t.target {
			return false
		}
		t.bytes -= n.bytes()
		t.closed += share(n)
		return true
	})
	heap.Init(&t.open)
}

// A tree starts again when a better plan has cut the root's gap to restartGap of what it was, unless more than
// restartClosed of it is done. The root then fixes far more variables, and the first branches are chosen anew.
const (
	restartGap    = 0.5
	restartClosed = 0.2
)

func (t *Tree) considerRestart() {
	r := t.root
	bound := min(t.bound, t.highestBound())
	if !r.solved || r.state == nil || bound < t.target || t.closed > restartClosed ||
		r.bound-t.target >= restartGap*(r.bound-r.target) {
		return
	}
	t.Restart(bound)
}

// Restart drops all nodes for a new root with the given bound. It may follow End.
func (t *Tree) Restart(bound float64) {
	t.epoch++
	t.root.solved = false
	t.open.nodes, t.bytes, t.closed, t.abandoned = nil, 0, 0, math.Inf(-1)
	root := &node{bound: bound, estimate: bound, state: t.root.state, epoch: t.epoch}
	if t.root.observer != nil {
		root.observer = t.root.observer.Again()
	}
	t.push(root)
}

func (t *Tree) highestBound() float64 {
	bound := t.abandoned
	for _, w := range t.workers {
		if w.Busy() && w.current.epoch == t.epoch {
			bound = max(bound, w.current.bound)
		}
	}
	for _, n := range t.open.nodes {
		bound = max(bound, n.bound)
		if !t.open.deep {
			break
		}
	}
	return bound
}

// End frees the nodes and the workers. The bound and the counts stay as they are.
func (t *Tree) End() {
	t.abandoned = t.bound
	t.open.nodes, t.workers, t.bytes, t.root.state = nil, nil, 0, nil
}
