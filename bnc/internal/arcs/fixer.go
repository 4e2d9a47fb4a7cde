package arcs

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// A fixer narrows the bounds of the program and eliminates arcs. Each step keeps every plan of the subproblem that
// reaches the target, up to the numbering of its vehicles.
type fixer struct {
	*problem
	program *program
	live    *liveArcs
	pricer  *pricer
	host    tree.Host
	meter   *meter
}

// setFirstBounds gives the visit columns their bounds at the root.
func (f *fixer) setFirstBounds() {
	f.program.visits = slices.Repeat([]interval{{0, 1}}, f.visitColumns())
	f.program.visits[0].upper = int16(f.routes)
	for i := range f.end {
		if f.net.Mandatory(int(i)) {
			f.program.visits[i].lower = 1
		}
	}
	f.orderVehicles()
	f.program.observeDomain("ordering the vehicles", f.live, nil)
}

// orderVehicles breaks the symmetry between vehicles: for any list of customers they can be numbered so that the k-th
// customer rides with one of the first k.
func (f *fixer) orderVehicles() {
	if f.blocks == 1 {
		return
	}
	for k, i := range f.order {
		for block := int32(k) + 2; block < f.blocks; block++ {
			f.program.visits[f.visit(block, i)].upper = 0
		}
	}
	f.meter.spend(3 * int(f.size*f.size))
}

// fixByReducedCost fixes the variables that cannot move by 1 without lifting the cost, the priced bound of the solver's
// dual values, past the cutoff. A certificate has no step that forces an arc, or fixes the number of routes.
func (f *fixer) fixByReducedCost(cost float64) {
	g, room, fixed := f.program, f.cutoff(f.host.Target())-cost, false
	duals, costs := g.lp.Duals(), g.lp.ReducedCosts()
	eliminate := func(id, _ int32, _ float64) { f.live.eliminate(id); fixed = true }
	for block := f.firstBlock(); block < f.blocks; block++ {
		f.pricer.duals.load(g, duals, block)
		for from := int32(0); from < f.end && f.meter.spend(0); from++ {
			if !g.excluded(block, from) {
				f.pricer.scan(duals, block, from, room, false, eliminate)
			}
		}
	}
	room += f.pricer.duals.margin + dualRounding
	for j := range g.visits {
		switch s := &g.visits[j]; {
		case s.lower == s.upper || f.certifying && j%int(f.end) == 0:
		case costs[j] > room:
			s.upper, fixed = s.lower, true
		case costs[j] < -room:
			s.lower, fixed = s.upper, true
		}
	}
	for k := range g.columns {
		switch c, reduced := &g.columns[k], costs[g.lpColumn(k)]; {
		case !c.isArc() || c.lower == c.upper || f.certifying && (c.lower > 0 || reduced < 0):
		case reduced > room:
			c.upper, fixed = c.lower, true
		case reduced < -room:
			c.lower, fixed = c.upper, true
		}
	}
	if fixed {
		g.observeDomain("reduced-cost fixing", f.live, func() *tree.Duals { return g.duals(f.profitBound(cost)) })
	}
}

// propagate draws the plain consequences of the bounds, and gives them to the solver. It reports false if no plan is
// left.
func (f *fixer) propagate() bool {
	for block := range f.blocks {
		for i := int32(1); i < f.end && f.vehicles(block) == 1 && f.families&cuts.Colour != 0; i++ {
			if f.program.visits[f.visit(block, i)].lower == 0 {
				continue
			}
			for j := int32(1); j < f.end; j++ {
				if f.graph.Apart(i, j) {
					f.program.visits[f.visit(block, j)].upper = 0
				}
			}
			f.meter.spend(2 * int(f.size))
		}
	}
	for i := int32(1); i < f.end && f.blocks > 1; i++ {
		taken := f.program.visits[i].upper == 0
		for block := int32(1); block < f.blocks; block++ {
			taken = taken || f.program.visits[f.visit(block, i)].lower > 0
		}
		for block := int32(1); block < f.blocks && taken; block++ {
			if s := &f.program.visits[f.visit(block, i)]; s.lower == 0 {
				s.upper = 0
			}
		}
	}
	// An arc comes before its time, so the time sees that the arc is eliminated.
	for k := range f.program.columns {
		c := &f.program.columns[k]
		if c.id < 0 {
			continue
		}
		block, from, to := int32(c.block), int32(c.from), int32(c.to)
		if !f.live.has(c.id) || f.program.excluded(block, from) || f.program.excluded(block, to) {
			c.upper = 0
		}
		if c.upper == 0 {
			f.live.eliminate(c.id)
		}
	}
	f.meter.add(8 * len(f.program.columns))
	f.program.observeDomain("propagation", f.live, nil)
	return f.program.pushBounds()
}
