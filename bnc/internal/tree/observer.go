package tree

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// An Observer hears of every step on which the proof for one subproblem rests. There are two: a [DebugSolution] checks
// each step against a known plan, and package certify records it. An observer changes nothing in the search, and in an
// ordinary one it is nil, so callers test for that before they build a step.
//
// Observers of different subproblems may be called at the same time.
type Observer interface {
	// Bound says that no plan of the subproblem that reaches the target earns more.
	Bound(step Step, bound float64)
	// Narrow says that the step keeps every plan of the subproblem that reaches the target.
	Narrow(step Step, keeps PlanCheck)
	// Cut says that the step keeps every feasible plan.
	Cut(step Step, keeps PlanCheck)
	// Split returns the observers of the plans whose count is at most the limit, and of the others. A split under which
	// no bound was observed is forgotten at the next one.
	Split(count *Count, limit int32) [2]Observer
	// Again returns an observer for another attempt at the subproblem, which builds on the steps so far.
	Again() Observer
}

// A Step is one deduction.
type Step struct {
	Name   string
	Target float64
	// Duals returns the reason for the step, and may be called only while the step is observed. It is nil if the step
	// follows from the branches and the earlier steps alone.
	Duals func() *Duals
}

// A PlanCheck returns how a step has ruled out a plan, or nil if it has not.
type PlanCheck func(instance.Plan) error

// CountKind says what a Count counts.
type CountKind uint8

// The kinds of counts.
const (
	Visits   CountKind = iota // the visits to Nodes, in which each route visits the start once
	Drives                    // the arcs that Nodes lists in pairs
	Entries                   // the arcs into Nodes from outside
	Together                  // the routes that visit both Nodes
	Other                     // whatever Value says; no certificate can state it
)

// A Count says what a Variable means, whichever relaxation it belongs to.
type Count struct {
	Variable Variable
	Kind     CountKind
	Nodes    []int32
	// Class, unless it is 0, counts only some routes: with no Order those of type Class-1, and otherwise the one that has
	// this number, from 1, when routes are numbered by Order.
	Class int32
	Order []int32
	Value func(instance.Plan) int32
}

// A Counter is a Relaxation that has variables of its own.
type Counter interface {
	// Count returns the meaning of a candidate of the subproblem last solved.
	Count(Variable) *Count
}

// CountOf returns the meaning of a Visit, an Arc or an Edge.
func CountOf(v Variable) *Count {
	switch v.Kind {
	case Arc:
		return &Count{Variable: v, Kind: Drives, Nodes: []int32{v.A, v.B}}
	case Edge:
		return &Count{Variable: v, Kind: Drives, Nodes: []int32{v.A, v.B, v.B, v.A}}
	}
	return &Count{Variable: v, Kind: Visits, Nodes: []int32{v.A}}
}

// Numbered returns the driven routes of a plan, sorted by the first customer of the order that each holds.
func Numbered(plan instance.Plan, order []int32) instance.Plan {
	routes := slices.DeleteFunc(slices.Clone(plan), func(route []int) bool { return len(route) == 0 })
	first := func(route []int) uint {
		return uint(slices.IndexFunc(order, func(i int32) bool { return slices.Contains(route, int(i)) }))
	}
	slices.SortStableFunc(routes, func(a, b []int) int { return cmp.Compare(first(a), first(b)) })
	return routes
}

// In returns the value of the count in a plan.
func (c *Count) In(net *instance.Network, plan instance.Plan) (sum int32) {
	if c.Kind == Other {
		return c.Value(plan)
	}
	if c.Order != nil {
		plan = Numbered(plan, c.Order)
	}
	for r, route := range plan {
		class := r
		if c.Order == nil {
			class = net.TypeOf(r)
		}
		if len(route) > 0 && (c.Class == 0 || int(c.Class) == class+1) {
			sum += c.onRoute(slices.Concat([]int{0}, route, []int{net.Size() - 1}))
		}
	}
	return sum
}

func (c *Count) onRoute(stops []int) (sum int32) {
	named := func(k int) bool { return slices.Contains(c.Nodes, int32(stops[k])) }
	for k := range len(stops) - 1 {
		var counts bool
		switch c.Kind {
		case Visits:
			counts = named(k)
		case Drives:
			for arc := range slices.Chunk(c.Nodes, 2) {
				counts = counts || int(arc[0]) == stops[k] && int(arc[1]) == stops[k+1]
			}
		case Entries:
			counts = !named(k) && named(k+1)
		case Together:
			counts = stops[k] == int(c.Nodes[0]) && slices.Contains(stops, int(c.Nodes[1]))
		}
		if counts {
			sum++
		}
	}
	return sum
}

// Admits reports whether a variable's value obeys the branch.
func (b Branch) Admits(count int32) bool {
	return b.Up && count >= b.Limit || !b.Up && count <= b.Limit
}
