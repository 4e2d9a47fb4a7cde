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
// against it. It is the Observer of the subproblems that hold the plan, and is safe for concurrent use.
type DebugSolution struct {
	net    *instance.Network
	plan   instance.Plan
	profit float64

	checks  atomic.Int64
	kinds   atomic.Uint32
	failure atomic.Pointer[error]
}

// NewDebugSolution returns the debug solution for a plan and its profit, without the network's base profit. The plan
// holds route r of vehicle r if there is a fleet, and the driven routes if not.
func NewDebugSolution(net *instance.Network, plan instance.Plan, profit float64) *DebugSolution {
	return &DebugSolution{net: net, plan: plan, profit: profit}
}

// Checks returns the number of steps that were checked.
func (d *DebugSolution) Checks() int64 { return d.checks.Load() }

// Kinds has a bit for each kind of variable through whose branches the plan was followed.
func (d *DebugSolution) Kinds() uint32 { return d.kinds.Load() }

// Err names the first step that lost the plan, or is nil.
func (d *DebugSolution) Err() error {
	if err := d.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// Bound implements Observer. NaN is no bound.
func (d *DebugSolution) Bound(step Step, bound float64) {
	d.Narrow(step, func(instance.Plan) error {
		if bound < d.profit {
			return fmt.Errorf("it is %v", bound)
		}
		return nil
	})
}

// Narrow implements Observer.
func (d *DebugSolution) Narrow(step Step, keeps PlanCheck) {
	if d.profit >= step.Target {
		d.Cut(step, keeps)
	}
}

// Cut implements Observer.
func (d *DebugSolution) Cut(step Step, keeps PlanCheck) {
	d.checks.Add(1)
	if err := keeps(d.plan); err != nil {
		d.failure.CompareAndSwap(nil, new(fmt.Errorf("%s loses the plan %v of profit %v: %w", step.Name, d.plan, d.profit, err)))
	}
}

// Split implements Observer.
func (d *DebugSolution) Split(count *Count, limit int32) [2]Observer {
	d.kinds.Or(1 << count.Variable.Kind)
	if count.In(d.net, d.plan) <= limit {
		return [2]Observer{d, elsewhere{d}}
	}
	return [2]Observer{elsewhere{d}, d}
}

// Again implements Observer.
func (d *DebugSolution) Again() Observer { return d }

// elsewhere observes the subproblems that do not hold the debug solution. Only their cuts concern it.
type elsewhere struct{ *DebugSolution }

func (elsewhere) Bound(Step, float64)               {}
func (elsewhere) Narrow(Step, PlanCheck)            {}
func (e elsewhere) Split(*Count, int32) [2]Observer { return [2]Observer{e, e} }
func (e elsewhere) Again() Observer                 { return e }
