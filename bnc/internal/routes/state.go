package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/simplex"
)

// A state is what a subproblem hands to its children.
type state struct {
	arcs              []pricing.Arc
	memory            *pricing.Memory
	maxLegs, frozenAt int
	cuts              []*cut
	routes            []*route
	penalty           float64
	eliminatedAt      float64
	centre, cutCentre []float64

	// The basis, in parts, for a child may have one more edge.
	artificials, routeStatus []simplex.BasisStatus
	rows, cutStatus          []simplex.BasisStatus

	bytes int64
}

func (s *state) Bytes() int64 { return s.bytes }

// At the root an artificial variable costs firstPenalty times the largest profit, and ng-violations count up to firstMaxLegs legs.
const firstPenalty, firstMaxLegs = 4, 6

func (r *Relaxation) rootState() *state {
	s := &state{
		arcs: pricing.AllArcs(r.net), memory: pricing.NewMemory(r.net, r.settings.Nearest),
		penalty: firstPenalty * r.master.scale, eliminatedAt: math.Inf(1), maxLegs: firstMaxLegs,
	}
	r.host.Spend(100 * int64(len(s.arcs)))
	return s
}

// snapshot records the subproblem as the last solve of the program left it.
func (r *Relaxation) snapshot() *state {
	m := r.master
	basis := m.lp.Basis()
	s := &state{
		arcs: r.pricer.arcs, memory: r.ng.memory, cuts: slices.Clone(m.cuts), penalty: m.penalty, eliminatedAt: r.eliminator.eliminatedAt,
		maxLegs: r.ng.maxLegs, frozenAt: r.ng.frozenAt,
		artificials: basis.Columns[:m.artificials()], rows: basis.Rows[:m.firstCutRow()], cutStatus: basis.Rows[m.firstCutRow():],
	}
	s.centre, s.cutCentre = r.centre.duals[:m.firstCutRow()], r.centre.duals[m.firstCutRow():]
	s.bytes = int64(300 + 8*len(r.pricer.arcs) + 18*m.rows())
	for k, useful := range m.usefulRoutes(basis, m.mostRoutes()/2) {
		if useful {
			s.routes = append(s.routes, m.routes[k])
			s.routeStatus = append(s.routeStatus, basis.Columns[m.artificials()+k])
			s.bytes += 16 + m.routes[k].bytes()/2
		}
	}
	s.bytes += r.ng.memory.Bytes() + 100*int64(len(m.cuts))
	return s
}

// load sets up a subproblem from its parent's state. It returns false if its branches contradict each other.
func (r *Relaxation) load(s *state, branches []tree.Branch, bound float64) bool {
	rules := r.rulesOf(branches)
	if rules.impossible {
		return false
	}
	arcs := s.arcs
	if slices.ContainsFunc(arcs, rules.bars) {
		arcs = slices.DeleteFunc(slices.Clone(arcs), rules.bars)
	}
	r.host.Spend(int64(20*len(s.arcs) + 40*len(rules.closed)))
	r.generator.reset(bound)
	r.centre, r.pricer.patience = centre{bound: math.Inf(1)}, endless
	r.eliminator.atRoot, r.eliminator.eliminatedAt, r.eliminator.triedAt = len(branches) == 0, s.eliminatedAt, math.Inf(1)
	r.ng.memory, r.ng.maxLegs, r.ng.frozenAt = s.memory, s.maxLegs, s.frozenAt
	r.pricer.labeller.SetMemory(s.memory)
	r.pricer.setArcs(arcs)

	m := r.master
	m.reset(rules.required, rules.edges, s.cuts, s.penalty)
	if s.centre != nil {
		r.centre.duals = append(padded(s.centre, m.firstCutRow(), 0), s.cutCentre...)
	}
	basis := simplex.Basis{
		Columns: padded(s.artificials, m.artificials(), simplex.AtLower),
		Rows:    append(padded(s.rows, m.firstCutRow(), simplex.Basic), s.cutStatus...),
	}
	// A basic route stays even if it is barred now, so that the dual simplex can start from the parent's basis.
	var routes []*route
	for k, route := range s.routes {
		if s.routeStatus[k] == simplex.Basic || r.pricer.labeller.Allows(route.customers) {
			routes, basis.Columns = append(routes, route), append(basis.Columns, s.routeStatus[k])
		}
	}
	m.add(routes)
	r.pricer.banDisallowed("loading a subproblem")
	_ = m.lp.SetBasis(basis)
	return true
}

func padded[T any](list []T, length int, with T) []T {
	return append(slices.Clone(list), slices.Repeat([]T{with}, length-len(list))...)
}
