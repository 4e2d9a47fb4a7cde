package routes

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/route"
)

// The variables that only this relaxation branches on.
const (
	servedBy = tree.Private + iota // a vehicle of type B visits customer A
	together                       // one route visits both A and B, where A < B; only once routes are listed

	// The aggregates of aggregate.go.
	visitsByService
	visitsByProfit
	entriesInto // only until routes are listed

	visitedAfter // customer A is visited, after time B of the dial

	aggregateKinds = entriesInto - visitsByService + 1
)

// A branchRow is a row of the master that a branch demands. The visits to a set of customers and the arcs within it, each
// with its coefficient, add up to at least so much.
type branchRow struct {
	variable         tree.Variable
	set              []int32
	place            []uint8 // by node: 1 in the set
	perVisit, perArc float64
	least            float64
}

// ordered reports whether a route's entry depends on the order of its customers, which listed routes do not have.
func (row *branchRow) ordered() bool { return row.perArc != 0 }

// count returns how often a tour counts in a variable.
func (t tour) count(v tree.Variable, end int) (count int32) {
	a, b := int(v.A), int(v.B)
	switch {
	case v.Kind == tree.Arc || v.Kind == tree.Edge:
		t.eachArc(end, func(i, j int) {
			if i == a && j == b || v.Kind == tree.Edge && i == b && j == a {
				count++
			}
		})
	case !slices.Contains(t.customers, a):
	case v.Kind == tree.Visit, v.Kind == servedBy && t.vehicle == b, v.Kind == together && slices.Contains(t.customers, b):
		count = 1
	}
	return count
}

// customersOf returns the customers that a variable names, and 0 in place of anything else.
func customersOf(v tree.Variable, end int) (a, b int) {
	if isAggregate(v) {
		return 0, 0
	}
	if a, b = int(v.A), int(v.B); v.Kind == tree.Visit || v.Kind == servedBy || v.Kind == visitedAfter || b == end {
		b = 0
	}
	return a, b
}

// breaks reports whether no plan that obeys a branch can hold a tour.
func (t tour) breaks(branch tree.Branch, end int) bool {
	if isAggregate(branch.Variable) || branch.Kind == visitedAfter {
		return false
	}
	if counts := t.count(branch.Variable, end) > 0; counts || !branch.Up {
		return counts && !branch.Up
	}
	a, b := customersOf(branch.Variable, end)
	return slices.Contains(t.customers, a) || slices.Contains(t.customers, b)
}

// rules are what the branches of a subproblem mean for the visits and the arcs.
type rules struct {
	size               int
	required, excluded []bool
	successor          []int      // the only node that may follow a customer, or 0
	predecessor        []int      // one more than the only node that may precede a customer, or 0
	closed             bitset.Set // by pair of nodes
	vehicle            []int      // one more than the only type that may visit a customer, or 0
	unserved           []tree.Variable
	rows               []*branchRow
	impossible         bool

	linkRules
	dial  dial
	types []*route.Type // within the spans, once asked for
}

func (e *env) rulesOf(branches []tree.Branch) *rules {
	n := e.net.Size()
	u := &rules{
		size: n, required: make([]bool, n), excluded: make([]bool, n), successor: make([]int, n), predecessor: make([]int, n),
		closed: bitset.New(n * n), vehicle: make([]int, n), linkRules: newLinkRules(e.model), dial: e.dial,
	}
	for i := range n {
		u.required[i] = e.net.Mandatory(i)
	}
	taken := make([]bool, n)
	for _, t := range e.master.taken {
		for _, i := range t.customers {
			u.required[i], u.excluded[i], taken[i] = false, true, true
		}
	}
	u.keepTimes(e.master.taken)
	for _, b := range branches {
		if isAggregate(b.Variable) {
			u.rows = append(u.rows, e.groups().row(b))
		} else {
			u.apply(b)
		}
	}
	u.propagate(taken)
	for i := 1; i < n-1; i++ {
		u.impossible = u.impossible || u.required[i] && u.excluded[i]
	}
	e.host.Spend(int64(20*n + len(u.spans)*(50+3*len(e.model.Types))))
	return u
}

func (u *rules) apply(b tree.Branch) {
	i, j := int(b.A), int(b.B)
	if first, second := customersOf(b.Variable, u.size-1); b.Up {
		u.required[first], u.required[second] = true, true
	}
	switch {
	case b.Kind == tree.Visit && !b.Up:
		u.excluded[i] = true
	case b.Kind == visitedAfter && b.Up:
		u.narrow(i, u.dial.time(b.Variable), math.Inf(1))
	case b.Kind == visitedAfter:
		u.narrow(i, math.Inf(-1), u.dial.time(b.Variable))
	case b.Kind == servedBy && b.Up:
		u.impossible = u.impossible || u.vehicle[i] != 0 && u.vehicle[i] != j+1
		u.vehicle[i] = j + 1
	case b.Kind == servedBy:
		u.unserved = append(u.unserved, b.Variable)
	case b.Kind == tree.Edge && b.Up:
		row := &branchRow{variable: b.Variable, set: []int32{b.A, b.B}, place: make([]uint8, u.size), perArc: 1, least: 1}
		row.place[i], row.place[j] = 1, 1
		u.rows = append(u.rows, row)
	case b.Kind == tree.Edge:
		u.closed.Add(int32(i*u.size + j))
		u.closed.Add(int32(j*u.size + i))
	case b.Kind == tree.Arc && b.Up:
		if i > 0 {
			u.impossible = u.impossible || u.successor[i] != 0 && u.successor[i] != j
			u.successor[i] = j
		}
		if j < u.size-1 {
			u.impossible = u.impossible || u.predecessor[j] != 0 && u.predecessor[j] != i+1
			u.predecessor[j] = i + 1
		}
	case b.Kind == tree.Arc:
		u.closed.Add(int32(i*u.size + j))
	}
}

// unordered returns the rows that listed routes can keep.
func (u *rules) unordered() []*branchRow {
	return slices.DeleteFunc(slices.Clone(u.rows), (*branchRow).ordered)
}

// restrict returns a type's graph without the arcs that the rules forbid.
func (u *rules) restrict(graph *pricing.Graph, vehicle int) *pricing.Graph {
	forbidden := slices.Clone(u.excluded)
	for i, only := range u.vehicle {
		forbidden[i] = forbidden[i] || only != 0 && only != vehicle+1
	}
	for _, v := range u.unserved {
		forbidden[v.A] = forbidden[v.A] || int(v.B) == vehicle
	}
	if u.spans != nil {
		graph = graph.Within(u.spans).Needing(u.needs)
	}
	return graph.Without(func(arc pricing.Arc) bool {
		i, j := int(arc.From), int(arc.To)
		return forbidden[i] || forbidden[j] || u.successor[i] != 0 && u.successor[i] != j ||
			u.predecessor[j] != 0 && u.predecessor[j] != i+1 || u.closed.Has(int32(i*u.size+j))
	})
}

// forces reports whether the rules hold an arc, an edge, a late visit or the type that serves a customer at 1.
func (u *rules) forces(v tree.Variable) bool {
	if v.Kind == visitedAfter {
		return u.required[v.A] && u.spans[v.A].Earliest >= u.dial.time(v)-u.dial.step
	}
	if v.Kind == tree.Edge {
		return slices.ContainsFunc(u.rows, func(row *branchRow) bool { return row.variable == v })
	}
	if v.Kind == servedBy {
		return u.vehicle[v.A] == int(v.B)+1
	}
	return u.successor[v.A] == int(v.B) && v.A > 0 || u.predecessor[v.B] == int(v.A)+1 && v.A == 0
}
