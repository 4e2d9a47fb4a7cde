// What the relaxation tells the observer of a subproblem. The program sees a plan in one form only: its arcs made
// canonical, and its vehicles numbered as the ordering of vehicles allows.

package arcs

import (
	"fmt"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// A planPoint is a plan in the variables of a problem.
type planPoint struct {
	*problem
	visits []int32    // by visit column
	arcs   []blockArc // one that is driven twice is listed twice
}

type blockArc struct{ block, from, to int32 }

func (p *problem) pointOf(plan instance.Plan) *planPoint {
	point := &planPoint{problem: p, visits: make([]int32, p.visitColumns())}
	for k, route := range tree.Numbered(plan, p.order) {
		block, at := p.firstBlock()*int32(k+1), int32(0)
		for _, next := range append(slices.Clone(route), int(p.end)) {
			point.visits[p.visit(0, at)]++
			point.visits[p.visit(block, at)] += p.firstBlock()
			from, to := p.graph.Canonical(at, int32(next))
			point.arcs, at = append(point.arcs, blockArc{block, from, to}), int32(next)
		}
	}
	return point
}

func (p *planPoint) drives(arc blockArc) (times int32) {
	for _, a := range p.arcs {
		if a == arc {
			times++
		}
	}
	return times
}

// activity returns the left side of a cut's row.
func (p *planPoint) activity(r *row) (sum float64) {
	for _, v := range r.visits {
		sum += v.Value * float64(p.visits[p.visit(r.block, v.Customer)])
	}
	for _, a := range p.arcs {
		sum += p.coefficient(r, a)
	}
	return sum
}

// coefficient returns that of an arc in a cut's row.
func (p *problem) coefficient(r *row, a blockArc) (sum float64) {
	if !r.covers(a.block) {
		return 0
	}
	for _, term := range r.cut.Arcs {
		if term.From == a.from && term.To == a.to {
			sum += term.Value
		}
	}
	if r.side == nil {
		return sum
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
	return sum
}

// Count implements tree.Counter.
func (r *Relaxation) Count(v tree.Variable) *tree.Count {
	p := r.program.problem
	c := &tree.Count{Variable: v, Order: p.order}
	switch v.Kind {
	case drive:
		from, to := v.A%p.size, v.B
		c.Kind, c.Class, c.Nodes = tree.Drives, v.A/p.size, []int32{from, to}
		if from == 0 && p.graph.Symmetry() == cuts.Reversible {
			c.Nodes = append(c.Nodes, to, p.end)
		} else if from != 0 && to != p.end && !p.directed() {
			c.Nodes = append(c.Nodes, to, from)
		}
	case entries:
		c.Kind, c.Nodes = tree.Entries, r.program.rows[r.program.findEntries(v)].cut.Set
	default:
		c.Kind, c.Class, c.Nodes = tree.Visits, v.A/p.end, []int32{v.A % p.end}
	}
	return c
}

func (g *program) step(name string, duals func() *tree.Duals) tree.Step {
	return tree.Step{Name: "arcs: " + name, Target: g.meter.host.Target(), Duals: duals}
}

// observeCut tells of a new row.
func (g *program) observeCut(r *row) {
	if o := g.meter.host.Observer(); o != nil {
		o.Cut(g.step("a cut", nil), func(plan instance.Plan) error {
			if g.pointOf(plan).activity(r) > r.upper+1e-12 {
				return fmt.Errorf("it is the %v cut %+v of block %d", r.cut.Family, *r.cut, r.block)
			}
			return nil
		})
	}
}

// observeBound tells of the bound that the solver's dual values give, or of its ray.
func (g *program) observeBound(bound float64) {
	if o := g.meter.host.Observer(); o != nil {
		o.Bound(g.step("pricing", func() *tree.Duals { return g.duals(bound) }), bound)
	}
}

// observeDomain tells of a step that has changed bounds or eliminated arcs. Its dual values may be nil.
func (g *program) observeDomain(name string, live *liveArcs, duals func() *tree.Duals) {
	if o := g.meter.host.Observer(); o != nil {
		o.Narrow(g.step(name, duals), func(plan instance.Plan) error { return g.admits(g.pointOf(plan), live) })
	}
}

func (g *program) admits(point *planPoint, live *liveArcs) error {
	for j, s := range g.visits {
		if v := int16(point.visits[j]); v < s.lower || v > s.upper {
			return fmt.Errorf("it holds node %d of block %d to %v", j%int(g.end), j/int(g.end), s)
		}
	}
	for _, a := range point.arcs {
		if !live.has(live.table.id(a.block, a.from, a.to)) {
			return fmt.Errorf("it eliminates the arc %+v", a)
		}
	}
	for _, c := range g.columns {
		arc := blockArc{int32(c.block), int32(c.from), int32(c.to)}
		if v := int8(point.drives(arc)); c.isArc() && (v < c.lower || v > c.upper) {
			return fmt.Errorf("it bounds the arc %+v", arc)
		}
	}
	for _, r := range g.rows {
		if !r.isEntries() {
			continue
		}
		if v := point.activity(r); v < r.lower || v > r.upper {
			return fmt.Errorf("it bounds the entries of %v", r.cut.Set)
		}
	}
	return nil
}
