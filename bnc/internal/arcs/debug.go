// The checks against the debug solution (see package tree). The program sees that plan in one form only: its arcs made
// canonical, and its vehicles numbered as the ordering of vehicles allows.

package arcs

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// A debugPoint is the debug solution in the variables of a problem.
type debugPoint struct {
	*problem
	visits []int32    // by visit column
	arcs   []debugArc // one that is driven twice is listed twice
}

type debugArc struct{ block, from, to int32 }

func newDebugPoint(p *problem, d *tree.DebugSolution) *debugPoint {
	point := &debugPoint{problem: p, visits: make([]int32, p.visitColumns())}
	routes := slices.DeleteFunc(slices.Clone(d.Plan), func(route []int) bool { return len(route) == 0 })
	first := func(route []int) int {
		return slices.IndexFunc(p.order, func(i int32) bool { return slices.Contains(route, int(i)) })
	}
	slices.SortStableFunc(routes, func(a, b []int) int { return first(a) - first(b) })
	for k, route := range routes {
		block, at := p.firstBlock()*int32(k+1), int32(0)
		for _, next := range append(slices.Clone(route), int(p.end)) {
			point.visits[p.visit(0, at)]++
			point.visits[p.visit(block, at)] += p.firstBlock()
			from, to := p.graph.Canonical(at, int32(next))
			point.arcs, at = append(point.arcs, debugArc{block, from, to}), int32(next)
		}
	}
	return point
}

func (p *debugPoint) drives(arc debugArc) (times int32) {
	for _, a := range p.arcs {
		if a == arc {
			times++
		}
	}
	return times
}

// activity returns the left side of a cut's row.
func (p *debugPoint) activity(r *row) (sum float64) {
	for _, v := range r.visits {
		sum += v.Value * float64(p.visits[p.visit(r.block, v.Customer)])
	}
	for _, a := range p.arcs {
		if !r.covers(a.block) {
			continue
		}
		for _, term := range r.cut.Arcs {
			if term.From == a.from && term.To == a.to {
				sum += term.Value
			}
		}
		if r.side == nil {
			continue
		}
		inside, entering, leaving := 1-r.tail-r.head, -r.head, -r.tail
		if r.cut.Timing != cuts.Untimed {
			inside, entering, leaving = p.graph.Times(r.cut.Timing, a.from, a.to)
		}
		switch tail, head := r.side.Has(a.from), r.side.Has(a.to); {
		case tail && head:
			sum += inside
		case head:
			sum += entering
		case tail:
			sum += leaving
		}
	}
	return sum
}

// DebugCount implements tree.DebugCounter.
func (r *Relaxation) DebugCount(d *tree.DebugSolution, at tree.State, v tree.Variable) int32 {
	s, _ := at.(*state)
	if s == nil {
		s = r.last
	}
	point := r.checker.pointOf(s.problem, d)
	switch v.Kind {
	case drive:
		return point.drives(debugArc{v.A / point.size, v.A % point.size, v.B})
	case entries:
		k := slices.IndexFunc(s.rows, func(r *row) bool { return r.variable == v })
		if d.Check(k >= 0, "arcs: forgetting the set of the branching variable %v", v); k < 0 {
			return 0
		}
		return int32(math.Round(-point.activity(s.rows[k])))
	}
	return point.visits[v.A]
}

// A checker checks a worker's steps. With no debug solution its methods return at once.
type checker struct {
	host   tree.Host
	inside *tree.DebugSolution // the debug solution, if it obeys the branches of the subproblem
	point  *debugPoint
}

func (c *checker) pointOf(p *problem, d *tree.DebugSolution) *debugPoint {
	if c.point == nil || c.point.problem != p {
		c.point = newDebugPoint(p, d)
	}
	return c.point
}

func (c *checker) applies() bool { return c.inside != nil && c.inside.Reaches(c.host.Target()) }

// cut checks a new row. Cuts hold for every plan, so neither the subproblem nor the target matters.
func (c *checker) cut(p *problem, r *row) {
	if d := c.host.Debug(); d != nil {
		d.Check(c.pointOf(p, d).activity(r) <= r.upper+1e-12, "arcs: the %v cut %+v of block %d", r.cut.Family, *r.cut, r.block)
	}
}

// bound checks a bound on the subproblem's profit.
func (c *checker) bound(step string, bound float64) {
	if c.applies() {
		c.inside.Check(bound >= c.inside.Profit, "arcs: %s, with the bound %v,", step, bound)
	}
}

// domain checks all bounds and eliminations after a step.
func (c *checker) domain(step string, g *program, live *liveArcs) {
	if !c.applies() {
		return
	}
	d, point := c.inside, c.pointOf(g.problem, c.inside)
	for j, s := range g.visits {
		v := int16(point.visits[j])
		d.Check(s.lower <= v && v <= s.upper, "arcs: %s, which holds node %d of block %d to %v,", step, j%int(g.end), j/int(g.end), s)
	}
	for _, a := range point.arcs {
		d.Check(live.has(live.table.id(a.block, a.from, a.to)), "arcs: %s, which eliminates the arc %+v,", step, a)
	}
	for _, column := range g.columns {
		arc := debugArc{int32(column.block), int32(column.from), int32(column.to)}
		v := int8(point.drives(arc))
		d.Check(!column.isArc() || column.lower <= v && v <= column.upper, "arcs: %s, which bounds the arc %+v,", step, arc)
	}
	for _, r := range g.rows {
		if r.isEntries() {
			v := point.activity(r)
			d.Check(r.lower <= v && v <= r.upper, "arcs: %s, which bounds the entries of %v,", step, r.cut.Set)
		}
	}
}
