package arcs

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// kill marks an arc as being in no plan of interest. States share the set, so it is copied on the first change.
func (r *Relaxation) kill(id int32) {
	if id < 0 || r.dead.Has(id) {
		return
	}
	if !r.ownsDead {
		r.dead, r.ownsDead = slices.Clone(r.dead), true
		r.work += int64(len(r.dead))
	}
	r.dead.Add(id)
}

// fixByReducedCost fixes the variables that cannot move by 1 without costing more than room, which is how far the
// priced bound of the solver's duals is from the cutoff.
func (r *Relaxation) fixByReducedCost(room float64) {
	duals, costs := r.lp.Duals(), r.lp.ReducedCosts()
	for block := r.firstBlock(); block < r.blocks; block++ {
		r.loadDuals(duals, block)
		for from := int32(0); from < r.end && r.spend(0); from++ {
			if !r.excluded(block, from) {
				r.scan(duals, block, from, room, false, func(id, _ int32, _ float64) { r.kill(id) })
			}
		}
	}
	room += r.pricer.margin + dualRounding
	for j := range r.visits {
		if s := &r.visits[j]; costs[j] > room {
			s.upper = s.lower
		} else if costs[j] < -room {
			s.lower = s.upper
		}
	}
	for k := range r.columns {
		if c, cost := &r.columns[k], costs[r.lpColumn(k)]; c.isArc() && cost > room {
			c.upper = c.lower
		} else if c.isArc() && cost < -room {
			c.lower = c.upper
		}
	}
}

// propagate draws the plain consequences of the bounds, and gives them to the solver. It reports false if no plan is
// left.
func (r *Relaxation) propagate() bool {
	for block := range r.blocks {
		for i := int32(1); i < r.end && r.vehicles(block) == 1 && r.families&cuts.Colour != 0; i++ {
			if r.visits[r.visit(block, i)].lower == 0 {
				continue
			}
			for j := int32(1); j < r.end; j++ {
				if r.graph.Apart(i, j) {
					r.visits[r.visit(block, j)].upper = 0
				}
			}
			r.spend(2 * int(r.size))
		}
	}
	for i := int32(1); i < r.end && r.blocks > 1; i++ {
		taken := r.visits[i].upper == 0
		for block := int32(1); block < r.blocks; block++ {
			taken = taken || r.visits[r.visit(block, i)].lower > 0
		}
		for block := int32(1); block < r.blocks && taken; block++ {
			if s := &r.visits[r.visit(block, i)]; s.lower == 0 {
				s.upper = 0
			}
		}
	}
	// An arc comes before its time, so the time sees that the arc has died.
	for k := range r.columns {
		c := &r.columns[k]
		if c.id < 0 {
			continue
		}
		if block := int32(c.block); r.dead.Has(c.id) || r.excluded(block, int32(c.from)) || r.excluded(block, int32(c.to)) {
			c.upper = 0
		}
		if c.upper == 0 {
			r.kill(c.id)
		}
	}
	r.work += int64(8 * len(r.columns))
	return r.pushBounds()
}

// learn takes in what other relaxations have fixed since the subproblem's ancestors last looked.
func (r *Relaxation) learn() {
	fixed := r.host.Fixed()
	for _, b := range fixed[min(r.learnt, len(fixed)):] {
		switch {
		case b.Kind == tree.Visit:
			r.visits[b.A].narrow(b)
		case b.Up || b.Limit > 0:
		case b.Kind == tree.Edge && b.A != 0 && b.B != r.end:
			r.killEverywhere(b.A, b.B)
			r.killEverywhere(b.B, b.A)
		case r.directed() || r.graph.Symmetry() == cuts.Undirected && (b.A == 0 || b.B == r.end):
			r.killEverywhere(b.A, b.B)
		}
		r.work += 30
	}
	r.learnt = len(fixed)
}

func (r *Relaxation) killEverywhere(from, to int32) {
	for block := r.firstBlock(); block < r.blocks; block++ {
		r.kill(r.table.id(block, from, to))
	}
}

// maxToldNodes is the size up to which dead edges are few enough to tell others of.
const maxToldNodes = 300

// tell hands the root's fixings to other relaxations. The table and the visits from before the root are given.
func (r *Relaxation) tell(before *table, visits []span) {
	for i := int32(1); i < r.end; i++ {
		if s := r.visits[i]; s != visits[i] {
			r.host.Fix(tree.Branch{Variable: tree.Variable{Kind: tree.Visit, A: i}, Up: s.lower > 0, Limit: int32(s.lower)})
		}
	}
	if r.size > maxToldNodes {
		return
	}
	listed := func(t *table, i, j int32) bool {
		return t.id(0, i, j) >= 0 && !math.IsInf(r.net.Leg(int(i), int(j)), 1)
	}
	for i := int32(1); i < r.end; i++ {
		for j := i + 1; j < r.end; j++ {
			if (listed(before, i, j) || listed(before, j, i)) && !listed(r.table, i, j) && !listed(r.table, j, i) {
				r.host.Fix(tree.Branch{Variable: tree.Variable{Kind: tree.Edge, A: i, B: j}})
			}
		}
		r.spend(40 * int(r.size))
	}
}
