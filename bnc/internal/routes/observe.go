package routes

// What the relaxation tells the observer of a subproblem.

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// valueNoise is how far, as a share of the largest dual value or profit, pricing and the master may differ on a route.
const valueNoise = 1e-9

// A reporter passes the steps of a relaxation to the host's observer, if there is one. It counts no work and changes
// nothing, so the search is the same with an observer and without.
type reporter struct {
	host   Host
	master *master

	// Each of these is restated once, so that the reasons for many steps can share it.
	witnesses map[*cut]*tree.Cut
	memory    pricing.Regions
}

// Count implements tree.Counter.
func (r *Relaxation) Count(v tree.Variable) *tree.Count {
	switch {
	case v.Kind == servedBy:
		return &tree.Count{Variable: v, Kind: tree.Visits, Nodes: []int32{v.A}, Class: v.B + 1}
	case v.Kind == together:
		return &tree.Count{Variable: v, Kind: tree.Together, Nodes: []int32{v.A, v.B}}
	case v.Kind == visitedAfter:
		return &tree.Count{Variable: v, Kind: tree.Other, Value: func(plan instance.Plan) int32 { return r.countAfter(plan, v) }}
	case v.Kind == entriesInto:
		return &tree.Count{Variable: v, Kind: tree.Entries, Nodes: r.groups().row(tree.Branch{Variable: v}).set}
	case isAggregate(v):
		return &tree.Count{Variable: v, Kind: tree.Visits, Nodes: r.groups().row(tree.Branch{Variable: v}).set}
	}
	return tree.CountOf(v)
}

func (r *reporter) step(name string, duals func() *tree.Duals) tree.Step {
	return tree.Step{Name: "routes: " + name, Target: r.host.Target(), Duals: duals}
}

// eachRoute returns the check that a test holds for every route of a plan.
func (r *reporter) eachRoute(fault string, keeps func(tour) bool) tree.PlanCheck {
	return func(plan instance.Plan) error {
		for _, t := range toursOf(r.master.net, plan) {
			if !keeps(t) {
				return fmt.Errorf("it %s the route %v", fault, t)
			}
		}
		return nil
	}
}

// allowed tells of a step that has changed the arcs, their windows or the ng-memory.
func (r *reporter) allowed(p *pricer, name string) {
	if o := r.host.Observer(); o != nil {
		o.Narrow(r.step(name, nil), r.inGraphs(p))
	}
}

// inGraphs returns the check that a pricer allows each route.
func (r *reporter) inGraphs(p *pricer) tree.PlanCheck {
	return r.eachRoute("forbids", func(t tour) bool { return p.allows(t) && p.graphs[t.vehicle].InWindows(t.customers) })
}

// elimination tells that the pricer's graphs are about to shrink to the given ones.
func (r *reporter) elimination(p *pricer, proof lagrangian, graphs []*pricing.Graph) {
	o := r.host.Observer()
	if o == nil || slices.Equal(graphs, p.graphs) {
		return
	}
	o.Narrow(r.step("arc elimination", func() *tree.Duals {
		duals := r.duals(tree.ByRoutes, proof, p.labeller)
		for vehicle, graph := range graphs {
			if graph != p.graphs[vehicle] {
				duals.Narrowed = append(duals.Narrowed, int32(vehicle+1))
			}
		}
		return duals
	}), r.eachRoute("removes an arc of", func(t tour) bool { return graphs[t.vehicle].Holds(t.customers) }))
}

// enumeration tells of a new pool.
func (r *reporter) enumeration(p *pricer, proof lagrangian, listed *pool) {
	if o := r.host.Observer(); o != nil {
		o.Narrow(r.step("enumeration", func() *tree.Duals { return r.duals(tree.ByListing, proof, p.labeller) }), r.inPool(listed))
	}
}

// fixing tells of a pool that has lost the routes that are worth too little.
func (r *reporter) fixing(proof lagrangian, before, after *pool) {
	if o := r.host.Observer(); o != nil && after.count < before.count {
		o.Narrow(r.step("fixing listed routes", func() *tree.Duals { return r.duals(tree.ByPool, proof, nil) }), r.inPool(after))
	}
}

// restriction tells of a pool that has lost the routes that break the branches.
func (r *reporter) restriction(left *pool) {
	if o := r.host.Observer(); o != nil {
		o.Narrow(r.step("branching on listed routes", nil), r.inPool(left))
	}
}

// inPool returns the check that a pool has the customers of each route on the same type of vehicle.
func (r *reporter) inPool(p *pool) tree.PlanCheck {
	return r.eachRoute("leaves out", func(t tour) bool {
		for k := range p.all() {
			stops := p.stops(k)
			if int(p.vehicles[k]) == t.vehicle && len(stops) == len(t.customers) &&
				!slices.ContainsFunc(stops, func(i uint16) bool { return !slices.Contains(t.customers, int(i)) }) {
				return true
			}
		}
		return false
	})
}

// cuts tells that the master's cuts have changed.
func (r *reporter) cuts() {
	o, m := r.host.Observer(), r.master
	if o == nil {
		return
	}
	o.Cut(r.step("a cut", nil), func(plan instance.Plan) error {
		activity := make([]float64, m.rows())
		for _, route := range toursOf(m.net, plan) {
			index, value := m.entries(route)
			for k, row := range index {
				activity[row] += value[k]
			}
		}
		for c, cut := range m.cuts {
			if activity[m.firstCutRow()+c] > cut.limit+integrality {
				return fmt.Errorf("it is on %v %+v", cut.Members, cut.carried)
			}
		}
		return nil
	})
}

// pricing tells of a pricing by a labeller or, if that is nil, by inspection. It must give its routes the value that the
// master does and, if it is complete, overlook none.
func (r *reporter) pricing(found priced, labeller *pricing.Labeller) {
	o, m := r.host.Observer(), r.master
	if o == nil {
		return
	}
	noise := valueNoise * max(m.scale, slices.Max(found.duals), -slices.Min(found.duals))
	o.Cut(r.step("pricing", nil), func(instance.Plan) error {
		for _, f := range found.finds {
			if want := m.gain(f.tour, found.duals); math.Abs(f.gain-want) > noise {
				return fmt.Errorf("it values %v at %v and not %v", f.tour, f.gain, want)
			}
		}
		return nil
	})
	if found.ending != pricing.Complete {
		return
	}
	o.Narrow(r.step("exact pricing", nil), r.eachRoute("overlooks", func(t tour) bool {
		return m.gain(t, found.duals)+found.duals[m.fleetRow(t.vehicle)] <= found.best[t.vehicle]+noise
	}))
	kind := tree.ByRoutes
	if labeller == nil {
		kind = tree.ByPool
	}
	o.Bound(r.step("exact pricing", func() *tree.Duals { return r.duals(kind, found.lagrangian, labeller) }), found.bound)
}

// duals restates a Lagrangian bound on the master's rows.
func (r *reporter) duals(kind tree.DualsKind, proof lagrangian, labeller *pricing.Labeller) *tree.Duals {
	m := r.master
	duals := &tree.Duals{Kind: kind, Bound: proof.bound, Charges: slices.Clone(proof.duals[:m.net.Size()-1])}
	duals.Charges[0] = 0 // the row of the first type
	for k, row := range m.demanded {
		if dual := proof.duals[m.firstBranchRow()+k]; dual != 0 {
			up := row.perVisit > 0 || row.variable.Kind == tree.Edge
			duals.Branches = append(duals.Branches, tree.BranchDual{Variable: row.variable, Up: up, Value: -dual})
		}
	}
	for c, dual := range proof.duals[m.firstCutRow():] {
		if dual != 0 {
			duals.Cuts = append(duals.Cuts, tree.CutDual{Cut: r.witness(m.cuts[c]), Value: dual})
		}
	}
	if labeller != nil {
		duals.Memory = r.memory.Of(labeller)
	}
	return duals
}

func (r *reporter) witness(c *cut) *tree.Cut {
	if w := r.witnesses[c]; w != nil {
		return w
	}
	var w *tree.Cut
	switch {
	case c.carried != nil:
		w = tree.SetCut(c.carried, r.master.net.Vehicles())
	case c.full:
		w = &tree.Cut{Kind: tree.Rank, Nodes: c.Members, More: []int32{1, 1, 1}, Parameter: 2}
	default:
		w = &tree.Cut{Kind: tree.Pairs, Nodes: c.Members, Parameter: int32(bits.TrailingZeros64(c.Slot))}
		for _, edge := range c.Edges {
			w.More = append(w.More, edge[:]...)
		}
	}
	if r.witnesses == nil {
		r.witnesses = map[*cut]*tree.Cut{}
	}
	r.witnesses[c] = w
	return w
}
