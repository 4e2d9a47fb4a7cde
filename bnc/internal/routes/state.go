package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/simplex"
)

// A state is what a subproblem hands to its children. It has graphs and an ng-memory, or else a pool.
type state struct {
	graphs            []*pricing.Graph
	memory            *pricing.Memory
	maxLegs, frozenAt int
	attempts          attempts
	flat              bool

	pool  *pool
	depth int // the branches that the pool already obeys

	cuts              []*cut
	routes            []*column
	penalty           float64
	centre, cutCentre []float64
	width             float64

	// The basis, in parts, for a child may have one more row of a branch.
	artificials, surpluses, routeStatus []simplex.BasisStatus
	rows, cutStatus                     []simplex.BasisStatus

	bytes int64
}

func (s *state) Bytes() int64 { return s.bytes }

// At the root an artificial variable costs firstPenalty times the largest profit, and ng-violations count up to
// firstMaxLegs legs.
const firstPenalty, firstMaxLegs = 4, 6

func (r *Relaxation) rootState() *state {
	s := &state{
		memory: pricing.NewMemory(r.net, r.settings.Nearest), penalty: firstPenalty * r.master.scale,
		maxLegs: firstMaxLegs, attempts: attempts{eliminatedAt: math.Inf(1), unlistedAt: math.Inf(1)},
	}
	r.host.Spend(80 * int64(r.net.Size()*r.net.Size()))
	shortest := pricing.ShortestTimes(r.model, r.host.Spend)
	for _, vehicle := range r.model.Types {
		s.graphs = append(s.graphs, pricing.NewGraph(r.net, vehicle, shortest))
		r.host.Spend(20 * int64(r.net.Size()*r.net.Size()))
		if !vehicle.Simple() {
			r.host.Spend(150 * int64(len(s.graphs[len(s.graphs)-1].Arcs())))
		}
	}
	return s
}

// snapshot records the subproblem as the last solve of the program left it.
func (r *Relaxation) snapshot() *state {
	m := r.master
	basis := m.lp.Basis()
	s := &state{
		cuts: slices.Clone(m.cuts), penalty: m.penalty, width: r.centre.usual, centre: r.centre.duals[:m.firstCutRow()], cutCentre: r.centre.duals[m.firstCutRow():],
		artificials: basis.Columns[:m.firstCutRow()-1], surpluses: basis.Columns[m.firstCutRow()-1 : m.artificials()],
		rows: basis.Rows[:m.firstCutRow()], cutStatus: basis.Rows[m.firstCutRow():],
		bytes: int64(300 + 18*m.rows() + 100*len(m.cuts)),
	}
	for k, useful := range m.usefulRoutes(basis, m.mostRoutes()/2) {
		if useful {
			s.routes = append(s.routes, m.routes[k])
			s.routeStatus = append(s.routeStatus, basis.Columns[m.artificials()+k])
			s.bytes += 16 + m.routes[k].bytes()/2
		}
	}
	s.pool = r.inspector.pool
	if s.pool != nil {
		s.depth = len(r.branches)
		s.bytes += s.pool.bytes(r.parent.pool)
		return s
	}
	s.graphs, s.memory, s.maxLegs, s.frozenAt = r.pricer.graphs, r.ng.memory, r.ng.maxLegs, r.ng.frozenAt
	s.attempts, s.flat = r.pricer.policy.attempts, r.flat
	s.bytes += s.memory.Bytes()
	for k, graph := range s.graphs {
		if graph != r.parent.graphs[k] {
			s.bytes += graph.Bytes()
		}
	}
	return s
}

// load sets up a subproblem from its parent's state. It returns false if its branches contradict each other.
func (r *Relaxation) load(s *state, branches []tree.Branch, bound float64) bool {
	rules := r.rulesOf(branches)
	if rules.impossible {
		return false
	}
	r.generator.reset(bound)
	r.inspector.pool = s.pool
	if s.pool != nil {
		r.inspector.restrict(branches[s.depth:], rules)
		r.loadMaster(s, rules, rules.unordered(), func(t tour) bool { return !excludesListed(t, branches[s.depth:], rules, r.net.Size()-1) })
		return true
	}

	p := r.pricer
	p.graphs, p.workLimit = slices.Clone(s.graphs), unlimited
	for vehicle, graph := range p.graphs {
		if r.master.vehicles(vehicle) > 0 {
			p.graphs[vehicle] = rules.restrict(graph, vehicle)
			r.host.Spend(int64(12 * len(graph.Arcs())))
		}
	}
	p.labeller.SetMemory(s.memory)
	r.report.allowed(p, "loading a subproblem")
	r.ng.memory, r.ng.maxLegs, r.ng.frozenAt = s.memory, s.maxLegs, s.frozenAt
	r.flat = s.flat
	p.policy.attempts = s.attempts
	r.loadMaster(s, rules, rules.rows, p.allows)
	return true
}

func (r *Relaxation) loadMaster(s *state, rules *rules, rows []*branchRow, allows func(tour) bool) {
	m := r.master
	m.reset(rules.required, rows, s.cuts, s.penalty)
	if s.centre != nil {
		r.centre.usual = s.width
		r.centre.begin(append(padded(s.centre, m.firstCutRow(), 0), s.cutCentre...), r.net.Size())
	} else {
		duals, charge := r.firstDuals()
		r.centre.usual = firstWidth * charge
		r.centre.begin(duals, r.net.Size())
		r.centre.usual = usualWidth * charge
	}
	for i := 1; i < r.net.Size()-1; i++ {
		if rules.excluded[i] {
			r.centre.duals[i] = 0
		}
	}
	basis := simplex.Basis{
		Columns: append(padded(s.artificials, m.firstCutRow()-1, simplex.AtLower), padded(s.surpluses, r.net.Size()-2, simplex.AtLower)...),
		Rows:    append(padded(s.rows, m.firstCutRow(), simplex.Basic), s.cutStatus...),
	}
	// A basic route stays even if it is forbidden now, so that the dual simplex can start from the parent's basis.
	var routes []*column
	for k, route := range s.routes {
		if s.routeStatus[k] == simplex.Basic || allows(route.tour) {
			routes, basis.Columns = append(routes, route), append(basis.Columns, s.routeStatus[k])
		}
	}
	m.add(routes)
	m.banAll(func(route *column) bool { return !allows(route.tour) })
	_ = m.lp.SetBasis(basis)
}

func padded[T any](list []T, length int, with T) []T {
	return append(slices.Clone(list), slices.Repeat([]T{with}, length-len(list))...)
}
