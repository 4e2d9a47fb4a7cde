package tree

import "slices"

// A path is the list of branches from a node up to the root, shared with the node's relatives. The root's is nil.
type path struct {
	parent *path
	branch Branch
}

// appendTo appends the branches from the root down.
func (p *path) appendTo(branches []Branch) []Branch {
	first := len(branches)
	for ; p != nil; p = p.parent {
		branches = append(branches, p.branch)
	}
	slices.Reverse(branches[first:])
	return branches
}

// A node is a subproblem that waits to be solved.
type node struct {
	path     *path
	state    State
	observer Observer
	bound    float64
	// estimate is the relaxation's value here or at the parent. It proves nothing, and may be far below the bound.
	estimate float64
	depth    int32 // the number of branchings above it that had two children
	epoch    int32 // the number of restarts before it was made

	// The parent's value, and how far the last branch moved its variable; 0 if the node teaches no pseudocost.
	parentValue, distance float64
}

// nodeBytes is the memory of a node and of its last branch.
const nodeBytes = 120

func (n *node) bytes() int64 {
	if n.state == nil {
		return nodeBytes
	}
	return nodeBytes + n.state.Bytes()
}

// A queue is a heap of nodes. It gives the best bound first, or, if deep is set, the deepest node.
type queue struct {
	nodes []*node
	deep  bool
}

func (q *queue) Len() int      { return len(q.nodes) }
func (q *queue) Swap(i, j int) { q.nodes[i], q.nodes[j] = q.nodes[j], q.nodes[i] }
func (q *queue) Push(x any)    { q.nodes = append(q.nodes, x.(*node)) }

func (q *queue) Pop() any {
	last := len(q.nodes) - 1
	n := q.nodes[last]
	q.nodes[last] = nil
	q.nodes = q.nodes[:last]
	return n
}

func (q *queue) Less(i, j int) bool {
	a, b := q.nodes[i], q.nodes[j]
	if a.depth != b.depth && (q.deep || a.bound == b.bound) {
		return a.depth > b.depth
	}
	return a.bound > b.bound
}
