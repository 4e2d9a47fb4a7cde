// A cut counts the arcs inside a set S. By the degree rows it may as well count those on the border of S or those
// outside, with d(S) the sum of the degrees in S and C the other nodes:
//
//	x(E(S)) = d(S)/2 − x(border)/2 = x(E(C)) + d(S)/2 − d(C)/2,
//
// or y(S) − x(into S) on directed arcs. Each cut is written in the form with the fewest terms.

package arcs

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/internal/bitset"
)

// A row is a cut as the program has it, or a row of the flow model. It never changes, and states share it.
type row struct {
	cut     *cuts.Cut
	extra   int32 // the row in the flow model, if cut is nil
	block   int32
	witness *tree.Cut // for a certificate

	lower, upper float64
	variable     tree.Variable // of a row that counts the entries of a set

	// Unless the cut is timed, an arc has the coefficient 1 if both ends are in side, less tail if its tail is and
	// head if its head is. The cut's own arcs are added to that.
	side       bitset.Set
	tail, head float64
	visits     []cuts.Visit // node 0 stands for the number of routes
}

func (r *row) covers(block int32) bool { return r.block == 0 || r.block == block }

func (g *program) newRow(cut *cuts.Cut, block int32) *row {
	r := &row{cut: cut, block: block, visits: cut.Visits, lower: math.Inf(-1), upper: cut.Limit}
	if len(cut.Set) == 0 {
		return r
	}
	r.side = bitset.New(int(g.size))
	for _, i := range cut.Set {
		r.side.Add(i)
	}
	if cut.Timing != cuts.Untimed || len(cut.Set) <= 3 {
		return r
	}
	var inside, outside, border int
	for _, c := range g.columns {
		if !c.isArc() || !r.covers(int32(c.block)) {
			continue
		}
		switch tail, head := r.side.Has(int32(c.from)), r.side.Has(int32(c.to)); {
		case tail && head:
			inside++
		case !tail && !head:
			outside++
		case head || !g.directed():
			border++
		}
	}
	g.meter.add(4*len(g.columns) + 10*int(g.size))
	// Most cuts have -1 on nearly all visits of their set, which the other two forms cancel.
	inside += len(cut.Visits)
	border += len(cut.Set) - len(cut.Visits)
	outside += int(g.size) - len(cut.Visits)
	if inside <= min(border, outside) {
		return r
	}

	weights := make([]float64, g.end)
	for _, v := range cut.Visits {
		weights[v.Customer] = v.Value
	}
	for _, i := range cut.Set {
		weights[i%g.end] += g.degree(i) / 2
	}
	switch {
	case outside < border:
		for i := range g.size {
			if r.side.Has(i) {
				r.side.Remove(i)
			} else {
				r.side.Add(i)
				weights[i%g.end] -= g.degree(i) / 2
			}
		}
	case g.directed():
		r.head = 1
	default:
		r.tail, r.head = 0.5, 0.5
	}
	r.visits = nil
	for i, w := range weights {
		if w != 0 {
			r.visits = append(r.visits, cuts.Visit{Customer: int32(i), Value: w})
		}
	}
	return r
}

// arcTerms adds a cut's terms on the arcs from columns[first] on to the open row.
func (g *program) arcTerms(r *row, first int) {
	t := &g.terms
	start := len(t.index)
	if r.side != nil {
		g.sideTerms(r, first)
	}
	if len(r.cut.Arcs) == 0 {
		return
	}
	if missing := g.lpColumn(len(g.columns)) - len(t.place); missing > 0 {
		t.place = append(t.place, make([]int32, missing)...)
	}
	sideEnd := len(t.index)
	for k := start; k < sideEnd; k++ {
		t.place[t.index[k]] = int32(k + 1)
	}
	for _, a := range r.cut.Arcs {
		for _, k := range slices.Backward(g.byTail[a.From]) {
			if int(k) < first {
				break
			}
			if c := &g.columns[k]; int32(c.to) != a.To || !r.covers(int32(c.block)) {
				continue
			}
			if j := int32(g.lpColumn(int(k))); t.place[j] > 0 {
				t.value[t.place[j]-1] += a.Value
			} else {
				t.add(j, a.Value)
			}
		}
	}
	for _, j := range t.index[start:sideEnd] {
		t.place[j] = 0
	}
	g.meter.add(20 * len(r.cut.Arcs))
}

func (g *program) sideTerms(r *row, first int) {
	t, side, timing := &g.terms, r.side, r.cut.Timing
	byEnds := [4]float64{0, -r.tail, -r.head, 1 - r.tail - r.head}
	offset := g.lpColumn(first)
	for k, c := range g.columns[first:] {
		ends := side[c.from>>6]>>(c.from&63)&1 | side[c.to>>6]>>(c.to&63)&1<<1
		if ends == 0 || !c.isArc() || !r.covers(int32(c.block)) {
			continue
		}
		if timing != cuts.Untimed {
			byEnds[3], byEnds[2], byEnds[1] = g.graph.Times(timing, int32(c.from), int32(c.to))
		}
		t.add(int32(offset+k), byEnds[ends])
	}
	g.meter.add(4 * (len(g.columns) - first))
}
