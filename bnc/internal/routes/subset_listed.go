package routes

// Subset-row cuts for listed routes. These are valued one by one, so a cut can have full memory: each route that visits
// two of its three customers counts. Rank-1 cuts on four and five customers cost 3% more work than they saved.

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

// A round adds up to listedPerRound cuts, and up to listedPerMember with any one customer.
const listedPerRound, listedPerMember = 60, 4

func newFullCut(members []int32) *cut {
	return &cut{Subset: pricing.Subset{Members: members}, full: true, limit: 1}
}

// separateListed replaces the cuts that have no dual value by the most violated ones, and returns how many it added.
func (x *cutter) separateListed(shares []share, duals []float64) int {
	m := x.master
	found := newTripleSeparator(x.net.Size(), shares).triples(x.host.Spend)
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.violation, a.violation) })
	var added []*cut
	uses := make([]int, x.net.Size())
	for _, v := range found {
		if len(added) == listedPerRound || slices.ContainsFunc(v.members, func(i int32) bool { return uses[i] >= listedPerMember }) {
			continue
		}
		for _, i := range v.members {
			uses[i]++
		}
		added = append(added, newFullCut(v.members))
	}
	if len(added) > 0 {
		drop := make([]bool, len(m.cuts))
		for c, cut := range m.cuts {
			row := m.firstCutRow() + c
			drop[c] = duals[row] == 0 && m.lp.Activities()[row] < cut.limit-leastSlack
		}
		x.changeCuts(drop, added)
	}
	return len(added)
}
