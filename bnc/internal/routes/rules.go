package routes

import (
	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// rules are what a list of branches means for the visits and the arcs.
type rules struct {
	required, excluded []bool
	successor          []int // the only node that may follow a customer, or 0
	predecessor        []int // one more than the only node that may precede a customer, or 0
	closed             map[[2]int]bool
	edges              []edge
	impossible         bool
}

func (e *env) rulesOf(branches []tree.Branch) *rules {
	n := e.net.Size()
	u := &rules{
		required: make([]bool, n), excluded: make([]bool, n), successor: make([]int, n), predecessor: make([]int, n),
		closed: map[[2]int]bool{},
	}
	for i := range n {
		u.required[i] = e.net.Mandatory(i)
	}
	for _, b := range branches {
		u.apply(b, n-1)
	}
	for _, b := range e.host.Fixed() {
		if b.Kind == tree.Visit || !b.Up && b.Limit == 0 {
			u.apply(b, n-1)
		}
	}
	for i := 1; i < n-1; i++ {
		u.impossible = u.impossible || u.required[i] && u.excluded[i]
	}
	return u
}

func (u *rules) apply(b tree.Branch, end int) {
	i, j := int(b.A), int(b.B)
	switch {
	case b.Kind == tree.Visit && b.Up:
		u.required[i] = true
	case b.Kind == tree.Visit:
		u.excluded[i] = true
	case b.Kind == tree.Edge && b.Up:
		u.required[i], u.required[j] = true, true
		u.edges = append(u.edges, edge{i, j})
	case b.Kind == tree.Edge:
		u.closed[[2]int{i, j}], u.closed[[2]int{j, i}] = true, true
	case b.Kind == tree.Arc && b.Up:
		if i > 0 {
			u.impossible = u.impossible || u.successor[i] != 0 && u.successor[i] != j
			u.required[i], u.successor[i] = true, j
		}
		if j < end {
			u.impossible = u.impossible || u.predecessor[j] != 0 && u.predecessor[j] != i+1
			u.required[j], u.predecessor[j] = true, i+1
		}
	case b.Kind == tree.Arc:
		u.closed[[2]int{i, j}] = true
	}
}

func (u *rules) bars(arc pricing.Arc) bool {
	i, j := int(arc.From), int(arc.To)
	return u.excluded[i] || u.excluded[j] || u.successor[i] != 0 && u.successor[i] != j ||
		u.predecessor[j] != 0 && u.predecessor[j] != i+1 || u.closed[[2]int{i, j}]
}
