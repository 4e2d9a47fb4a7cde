package routes

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/cuts"
)

// A cut is a subset-row inequality, or one that is carried over from arcs. It does not change.
type cut struct {
	pricing.Subset
	carried *cuts.Cut
	limit   float64
	place   []uint8  // by node: one more than its index in Nodes, or 0
	joined  []uint64 // by index in Nodes: the nodes to which an edge leads
	full    bool     // it is on listed routes, and remembers everything
}

func (c *cut) isSubsetRow() bool { return c.carried == nil }

// A cutter adds and drops the master's cuts. Every plan obeys each of them, the centre has a dual value for each, and
// subset-row cuts that touch the same node have different slots.
type cutter struct {
	*env
	families  cuts.Family
	graph     *cuts.Graph
	separator *cuts.Separator
}

// changeCuts drops the marked cuts and adds others.
func (x *cutter) changeCuts(drop []bool, added []*cut) {
	m := x.master
	centre := slices.Clone(x.centre.duals[:m.firstCutRow()])
	for c, dual := range x.centre.duals[m.firstCutRow():] {
		if !drop[c] {
			centre = append(centre, dual)
		}
	}
	centre = append(centre, make([]float64, len(added))...)
	m.changeCuts(drop, added)
	x.centre.duals = centre
	x.centre.loosen()
	x.report.cuts()
}

// shedCuts drops the half of the subset-row cuts with the lower dual values, when even a state that was handed down has more
// labels than there is memory for.
func (x *cutter) shedCuts() {
	m := x.master
	var rows []int
	for c, cut := range m.cuts {
		if cut.isSubsetRow() {
			rows = append(rows, c)
		}
	}
	duals := x.centre.duals[m.firstCutRow():]
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(duals[a], duals[b]) })
	drop := make([]bool, len(m.cuts))
	for _, c := range rows[:(len(rows)+1)/2] {
		drop[c] = true
	}
	x.changeCuts(drop, nil)
}
