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
	span, frozenAt    int
	cuts              []*cut
	routes            []*route
	penalty           float64
	thinnedAt         float64
	centre, cutCentre []float64

	// The basis, in parts, for a child may have one more edge.
	purchases, routeStatus []simplex.BasisStatus
	rows, cutStatus        []simplex.BasisStatus

	bytes int64
}

func (s *state) Bytes() int64 { return s.bytes }

// At the root a purchase costs firstPenalty times the largest profit, and faults count up to firstSpan legs.
const firstPenalty, firstSpan = 4, 6

func (r *Relaxation) rootState() *state {
	s := &state{
		arcs: pricing.AllArcs(r.net), memory: pricing.NewMemory(r.net, r.settings.Nearest),
		penalty: firstPenalty * r.master.scale, thinnedAt: math.Inf(1), span: firstSpan,
	}
	r.host.Spend(100 * int64(len(s.arcs)))
	return s
}

// snapshot records the subproblem as the last solve of the program left it.
func (r *Relaxation) snapshot() *state {
	m := r.master
	basis := m.lp.Basis()
	s := &state{
		arcs: r.arcs, memory: r.memory, cuts: slices.Clone(m.cuts), penalty: m.penalty, thinnedAt: r.thinnedAt,
		span: r.span, frozenAt: r.frozenAt,
		purchases: basis.Columns[:m.purchases()], rows: basis.Rows[:m.firstCutRow()], cutStatus: basis.Rows[m.firstCutRow():],
	}
	s.centre, s.cutCentre = r.centre[:m.firstCutRow()], r.centre[m.firstCutRow():]
	s.bytes = int64(300 + 8*len(r.arcs) + 18*m.rows())
	for k, useful := range m.usefulRoutes(basis, r.mostRoutes()/2) {
		if useful {
			s.routes = append(s.routes, m.routes[k])
			s.routeStatus = append(s.routeStatus, basis.Columns[m.purchases()+k])
			s.bytes += 16 + m.routes[k].bytes()/2
		}
	}
	s.bytes += r.memory.Bytes() + 100*int64(len(m.cuts))
	return s
}

// rules are what a list of branches means for the visits and the arcs.
type rules struct {
	required, excluded []bool
	successor          []int // the only node that may follow a customer, or 0
	predecessor        []int // one more than the only node that may precede a customer, or 0
	closed             map[[2]int]bool
	edges              []edge
	impossible         bool
}

func (r *Relaxation) rulesOf(branches []tree.Branch) *rules {
	n := r.net.Size()
	u := &rules{
		required: make([]bool, n), excluded: make([]bool, n), successor: make([]int, n), predecessor: make([]int, n),
		closed: map[[2]int]bool{},
	}
	for i := range n {
		u.required[i] = r.net.Mandatory(i)
	}
	for _, b := range branches {
		u.apply(b, n-1)
	}
	for _, b := range r.host.Fixed() {
		if b.Kind == tree.Visit || !b.Up && b.Limit == 0 {
			u.apply(b, n-1)
		}
	}
	for i := 1; i < n-1; i++ {
		u.impossible = u.impossible || u.required[i] && u.excluded[i]
	}
	return u
}

func (u *rules) apply(b tree.Branch, end int) {
	i, j := int(b.A), int(b.B)
	switch {
	case b.Kind == tree.Visit && b.Up:
		u.required[i] = true
	case b.Kind == tree.Visit:
		u.excluded[i] = true
	case b.Kind == tree.Edge && b.Up:
		u.required[i], u.required[j] = true, true
		u.edges = append(u.edges, edge{i, j})
	case b.Kind == tree.Edge:
		u.closed[[2]int{i, j}], u.closed[[2]int{j, i}] = true, true
	case b.Kind == tree.Arc && b.Up:
		if i > 0 {
			u.impossible = u.impossible || u.successor[i] != 0 && u.successor[i] != j
			u.required[i], u.successor[i] = true, j
		}
		if j < end {
			u.impossible = u.impossible || u.predecessor[j] != 0 && u.predecessor[j] != i+1
			u.required[j], u.predecessor[j] = true, i+1
		}
	case b.Kind == tree.Arc:
		u.closed[[2]int{i, j}] = true
	}
}

func (u *rules) bars(arc pricing.Arc) bool {
	i, j := int(arc.From), int(arc.To)
	return u.excluded[i] || u.excluded[j] || u.successor[i] != 0 && u.successor[i] != j ||
		u.predecessor[j] != 0 && u.predecessor[j] != i+1 || u.closed[[2]int{i, j}]
}

// load sets up a subproblem from its parent's state. It returns false if its branches contradict each other.
func (r *Relaxation) load(s *state, branches []tree.Branch, bound float64) bool {
	rules := r.rulesOf(branches)
	if rules.impossible {
		return false
	}
	r.arcs, r.memory, r.span, r.frozenAt = s.arcs, s.memory, s.span, s.frozenAt
	if slices.ContainsFunc(s.arcs, rules.bars) {
		r.arcs = slices.DeleteFunc(slices.Clone(s.arcs), rules.bars)
	}
	r.host.Spend(int64(20*len(s.arcs) + 40*len(rules.closed)))
	r.progress = progress{
		bound: bound, value: bound, prices: r.prices[:0], effort: r.effort,
		patience: endless, thinnedAt: s.thinnedAt, triedAt: math.Inf(1), trimmedAt: math.Inf(-1), centreBound: math.Inf(1),
	}
	r.labeller.SetMemory(r.memory)
	r.labeller.SetArcs(r.arcs)

	m := r.master
	m.reset(rules.required, rules.edges, s.cuts, s.penalty)
	if s.centre != nil {
		r.centre = append(padded(s.centre, m.firstCutRow(), 0), s.cutCentre...)
	}
	basis := simplex.Basis{
		Columns: padded(s.purchases, m.purchases(), simplex.AtLower),
		Rows:    append(padded(s.rows, m.firstCutRow(), simplex.Basic), s.cutStatus...),
	}
	// A basic route stays even if it is barred now, so that the dual simplex can start from the parent's basis.
	var routes []*route
	for k, route := range s.routes {
		if s.routeStatus[k] == simplex.Basic || r.labeller.Allows(route.customers) {
			routes, basis.Columns = append(routes, route), append(basis.Columns, s.routeStatus[k])
		}
	}
	m.add(routes)
	r.banDisallowed()
	_ = m.lp.SetBasis(basis)
	return true
}

func padded[T any](list []T, length int, with T) []T {
	return append(slices.Clone(list), slices.Repeat([]T{with}, length-len(list))...)
}
