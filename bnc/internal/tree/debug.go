package tree

// Tests can hand the search a plan that is known to be optimal, as SCIP's debug solution does. For as long as that plan
// reaches the target, no step may lose it: every bound, pruned node, fixing, elimination and cut is checked against it
// where it is made, so a wrong step is named even if the answer comes out right.

import (
	"fmt"
	"sync/atomic"

	"github.com/topstmin/topstmin/instance"
)

// A DebugSolution is a feasible plan in the network's numbering, with what went wrong in a search that was checked
// against it. It is safe for concurrent use. Outside tests it is nil.
type DebugSolution struct {
	// Plan holds route r of vehicle r if there is a fleet, and the driven routes if not.
	Plan instance.Plan
	// Profit is the plan's, without the network's base profit.
	Profit float64

	end     int32
	checks  atomic.Int64
	failure atomic.Pointer[string]
}

// NewDebugSolution returns the debug solution for a plan and its profit.
func NewDebugSolution(net *instance.Network, plan instance.Plan, profit float64) *DebugSolution {
	return &DebugSolution{Plan: plan, Profit: profit, end: int32(net.Size() - 1)}
}

// Reaches reports whether there is a debug solution that a step under this target must keep.
func (d *DebugSolution) Reaches(target float64) bool { return d != nil && d.Profit >= target }

// Check records the first step that did not keep the plan.
func (d *DebugSolution) Check(kept bool, step string, args ...any) {
	if d.checks.Add(1); !kept {
		d.failure.CompareAndSwap(nil, new(fmt.Sprintf(step, args...)))
	}
}

// Checks returns the number of steps that were checked.
func (d *DebugSolution) Checks() int64 { return d.checks.Load() }

// Err names the first step that lost the plan, or is nil.
func (d *DebugSolution) Err() error {
	if step := d.failure.Load(); step != nil {
		return fmt.Errorf("%s loses the plan %v of profit %v", *step, d.Plan, d.Profit)
	}
	return nil
}

// Count returns the value in the plan, as it is written, of a Visit, Arc or Edge.
func (d *DebugSolution) Count(v Variable) (count int32) {
	for _, route := range d.Plan {
		from := int32(0)
		for k := 0; k <= len(route) && len(route) > 0; k++ {
			to := d.end
			if k < len(route) {
				to = int32(route[k])
			}
			if v.Kind == Visit && to == v.A || v.Kind != Visit && from == v.A && to == v.B || v.Kind == Edge && from == v.B && to == v.A {
				count++
			}
			from = to
		}
	}
	return count
}

// A DebugCounter is a Relaxation that has variables of its own, or that sees a plan only in one of its symmetric forms.
type DebugCounter interface {
	// DebugCount returns the value of a variable in the form of the debug solution that the relaxation keeps. The
	// state is one below which the variable was branched on, or nil for a candidate of the subproblem last solved.
	DebugCount(*DebugSolution, State, Variable) int32
}

// Admits reports whether a variable's value obeys the branch.
func (b Branch) Admits(count int32) bool {
	return b.Up && count >= b.Limit || !b.Up && count <= b.Limit
}

// debugObeys reports whether the debug solution, in the relaxation's form, obeys a branch.
func (w *Worker) debugObeys(state State, b Branch) bool {
	if counter, ok := w.relaxation.(DebugCounter); ok {
		return b.Admits(counter.DebugCount(w.host.Debug(), state, b.Variable))
	}
	return b.Admits(w.host.Debug().Count(b.Variable))
}

// debugAt returns the debug solution if it reaches the target and lies below a node, and nil if not.
func (w *Worker) debugAt(n *node) *DebugSolution {
	d := w.host.Debug()
	if !d.Reaches(w.host.Target()) {
		return nil
	}
	for p := n.path; p != nil; p = p.parent {
		if !w.debugObeys(n.state, p.branch) {
			return nil
		}
	}
	return d
}

// checkBound checks a bound that a step gave for a node. NaN is no bound.
func (w *Worker) checkBound(n *node, bound float64, step string) {
	if d := w.debugAt(n); d != nil {
		d.Check(!(bound < d.Profit), "%s, %v at the node %v,", step, bound, n.path.appendTo(nil))
	}
}

// checkChildren checks that a node's children hold the debug solution if it does.
func (w *Worker) checkChildren(n *node, children []*node) {
	d := w.debugAt(n)
	if d == nil || n.epoch != w.tree.epoch {
		return
	}
	kept := w.report.abandoned >= d.Profit
	for _, child := range children {
		kept = kept || w.debugAt(child) != nil && child.bound >= d.Profit
	}
	d.Check(kept, "branching at the node %v", n.path.appendTo(nil))
}
