// The solver's dual values as a certificate states them. There every row has its plainest form, so what the program's
// form of it adds in degree rows goes into the dual values of those. A branch that the program keeps as the bound of a
// column gets the column's reduced cost as its multiplier.

package arcs

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// A translation makes the Duals of one solve.
type translation struct {
	*program
	made *tree.Duals
	mu   []float64 // by row, what a unit of it is worth in profit
}

// duals returns the reason for a bound that was priced from the solver's last result.
func (g *program) duals(bound float64) *tree.Duals {
	t := translation{program: g, made: &tree.Duals{Kind: tree.ByArcs, Bound: bound, Order: g.order}}
	y, factor := g.lp.Duals(), -1/g.scale
	if math.IsInf(bound, -1) {
		// A ray that is priced proves a half. So many times that outweighs all profits.
		y, factor = g.lp.Ray(), -4
		for i := range g.net.Size() {
			factor -= 4 * g.net.Profit(i)
		}
		t.made.Bound = factor / 4
	}
	t.mu = make([]float64, len(y))
	for k := range y {
		t.mu[k] = factor * y[k]
	}
	for block := g.firstBlock(); block < g.blocks; block++ {
		t.addFixedRows(block)
	}
	for k, r := range g.rows {
		if mu := t.mu[g.fixedRows()+k]; mu != 0 {
			t.addRow(r, mu)
		}
	}
	t.addColumnBounds()
	t.made.Cuts = slices.Clone(t.made.Cuts)
	return t.made
}

func (t *translation) addFixedRows(block int32) {
	out, in := make([]float64, t.end), make([]float64, t.end)
	for i := range t.end {
		out[i] = t.mu[t.tailRow(block, i)]
		if k := t.headRow(block, i); k >= 0 {
			in[i] = t.mu[k]
		}
	}
	if t.graph.Symmetry() == cuts.Undirected {
		in[0] = t.mu[t.headRow(block, t.end)]
	}
	t.made.Out, t.made.In = append(t.made.Out, out), append(t.made.In, in)
	if mu := t.mu[t.timeRow(block)]; mu > 0 {
		t.made.Cuts = append(t.made.Cuts, tree.CutDual{Cut: t.timeCuts[block], Value: mu / t.timeUnit()})
	}
}

func (t *translation) addRow(r *row, mu float64) {
	set := r.cut.Set
	switch {
	case r.isEntries():
		t.made.Branches = append(t.made.Branches, tree.BranchDual{Variable: r.variable, Up: mu > 0, Value: math.Abs(mu)})
	case r.cut.Timing != cuts.Untimed:
		t.made.Cuts = append(t.made.Cuts, tree.CutDual{Cut: r.witness, Value: mu / t.timeUnit()})
		// On edges, a part of the time is moved from the arcs out of the set to those into it.
		first := int32(slices.IndexFunc(t.net.Legs(0), func(leg float64) bool { return !math.IsInf(leg, 1) }))
		inside, entering, _ := t.graph.Times(r.cut.Timing, 0, first)
		t.addDegrees(r, set, mu*(inside-entering), mu*(entering-inside))
		return
	case r.witness != nil:
		t.made.Cuts = append(t.made.Cuts, tree.CutDual{Cut: r.witness, Value: mu})
	case set[0] == 0: // Each arc of a return cut enters one of its customers,
		t.addDegrees(r, set[1:], 0, mu)
	default: // or leaves one.
		t.addDegrees(r, set[:len(set)-1], mu, 0)
	}
	if len(set) == 0 {
		return
	}
	if r.side.Has(set[0]) {
		t.addDegrees(r, set, -mu*r.tail, -mu*r.head)
		return
	}
	t.addDegrees(r, t.nodes, mu/2, mu/2)
	t.addDegrees(r, set, -mu, -mu)
}

// addDegrees adds to the dual values of some nodes' arcs, in the blocks of a row.
func (t *translation) addDegrees(r *row, nodes []int32, out, in float64) {
	for class := range t.made.Out {
		if out == 0 && in == 0 || !r.covers(t.firstBlock()+int32(class)) {
			continue
		}
		for _, i := range nodes {
			if i != t.end {
				t.made.Out[class][i] += out
			}
			if i != 0 {
				t.made.In[class][i%t.end] += in
			}
		}
	}
}

// addColumnBounds adds the branches on arcs and on numbers of routes.
func (t *translation) addColumnBounds() {
	add := func(v tree.Variable, j int, most float64, gain func() float64) {
		lower, upper := t.lp.Bounds(j)
		if lower == 0 && (upper == most || upper == 0 && v.Kind == drive) {
			return // The checker has no such arc either.
		}
		if gain := gain(); gain < 0 && lower > 0 || gain > 0 && upper < most {
			t.made.Branches = append(t.made.Branches, tree.BranchDual{Variable: v, Up: gain < 0, Value: math.Abs(gain)})
		}
	}
	for block := range t.blocks {
		j := t.visit(block, 0)
		add(tree.Variable{Kind: count, A: j}, int(j), float64(t.vehicles(block)), func() float64 { return t.routesGain(block) })
	}
	for k, c := range t.columns {
		arc := blockArc{int32(c.block), int32(c.from), int32(c.to)}
		v := tree.Variable{Kind: drive, A: arc.block*t.size + arc.from, B: arc.to}
		add(v, t.lpColumn(k), float64(t.most(arc.from)), func() float64 { return t.arcGain(arc) })
	}
}

// arcGain returns the reduced profit of an arc.
func (t *translation) arcGain(a blockArc) float64 {
	gain := -t.mu[t.tailRow(a.block, a.from)] - t.mu[t.timeRow(a.block)]*t.timeShare(a.from, a.to)
	if k := t.headRow(a.block, a.to); k >= 0 {
		gain -= t.mu[k]
	}
	for k, r := range t.rows {
		if mu := t.mu[t.fixedRows()+k]; mu != 0 {
			gain -= mu * t.coefficient(r, a)
		}
	}
	return gain
}

// routesGain returns the reduced profit of a block's number of routes.
func (t *translation) routesGain(block int32) (gain float64) {
	if t.blocks > 1 {
		gain = t.mu[t.tailRow(t.blocks, 0)]
		if block > 0 {
			gain = -gain
		}
	}
	if block >= t.firstBlock() {
		perRoute, _ := t.fleetTime(block)
		gain += t.degree(0)*t.mu[t.tailRow(block, 0)] + perRoute*t.mu[t.timeRow(block)]
		if !t.directed() {
			gain += t.degree(t.end) * t.mu[t.headRow(block, t.end)]
		}
	}
	for k, r := range t.rows {
		if r.block == block && len(r.visits) > 0 && r.visits[0].Customer == 0 {
			gain -= t.mu[t.fixedRows()+k] * r.visits[0].Value
		}
	}
	return gain
}
