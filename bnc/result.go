package bnc

import (
	"io"
	"time"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// Status says what is known of an instance.
type Status string

// Optimal and Infeasible are proofs. Optimal means that no plan is better by more than 1e-6, or by a relative 1e-14
// if that is more.
const (
	Optimal    Status = "optimal"    // the plan is proven best
	Feasible   Status = "feasible"   // there is a plan, not proven best
	Infeasible Status = "infeasible" // it is proven that there is no plan
	Unknown    Status = "unknown"    // there is neither a plan nor a proof
)

// HasPlan reports whether a result with this status holds a plan.
func (s Status) HasPlan() bool { return s == Optimal || s == Feasible }

// StopReason says why a search ended.
type StopReason string

// The reasons for which a search ends.
const (
	Completed   StopReason = "completed"    // there was nothing left to do
	GapReached  StopReason = "gap"          // Settings.Gap
	TimeLimit   StopReason = "time_limit"   // Settings.TimeLimit, or the context's deadline
	WorkLimit   StopReason = "work_limit"   // Settings.WorkLimit
	MemoryLimit StopReason = "memory_limit" // Settings.MemoryLimit
	Interrupted StopReason = "interrupted"  // the context was cancelled
	Numerical   StopReason = "numerical"    // rounding errors left part of the search undecided
)

// Result is what a search found. Package result writes it as the documented JSON, with ids and times.
type Result struct {
	Status     Status
	StopReason StopReason
	// Plan holds the driven routes of the best plan or, with a Fleet, a route for each vehicle. Profit is its profit.
	// Both are zero unless Status.HasPlan().
	Plan   instance.Plan
	Profit float64
	// Vehicles holds the vehicle of each route of Plan, from 0 and in increasing order. With no Fleet, a vehicle keeps
	// its number from Settings.Initial, also where others fall idle.
	Vehicles []int
	// Bound is a proven upper bound on the profit of any plan. It is -Inf if the instance is infeasible.
	Bound float64
	// Unreachable lists the customers that shortest times show to fit no route, as indices of the instance's nodes.
	Unreachable []int
	// Infeasibility is set if the instance is infeasible.
	Infeasibility *Infeasibility
	Stats         Stats
	// Certificate is set if Settings.Certify is. It writes a proof of Bound, which package certificate checks. It refers to
	// the instance, which must not change before that.
	Certificate io.WriterTo `json:"-"`
}

// Gap returns (Bound - Profit) / Bound, which is 0 when both are 0. It has a meaning only if there is a plan.
func (r Result) Gap() float64 {
	if r.Bound <= r.Profit {
		return 0
	}
	return (r.Bound - r.Profit) / r.Bound
}

// Infeasibility explains why an instance has no plan.
type Infeasibility struct {
	// Reason is a sentence. It holds none of the instance's own text.
	Reason string
	// Customers are mandatory customers that cannot all be served, as indices of the instance's nodes.
	Customers []int
}

// Stats counts what a search did.
type Stats struct {
	Elapsed           time.Duration
	Nodes             int64 // nodes of the search trees that were solved
	SimplexIterations int64
	Work              int64 // in the units of Settings.WorkLimit
	// Span is the part of Work on the longest chain of the search: what the run takes with a core for each thread.
	Span int64
	// RootBound is the best bound that was known before any branching.
	RootBound float64
	// Cuts counts the cuts that were added, by single family. A family that gave none may be missing.
	Cuts map[cuts.Family]int64
}

// Progress is the state of a running search. The callback may keep it.
type Progress struct {
	// Result is the best plan and bound so far, as if Solve were interrupted now. Vehicles may be nil until the search
	// for profit is over.
	Result
	// Improved reports whether the plan is better than that of the call before: it earns more or, once the search for
	// profit is over, Settings.Prefer likes it better.
	Improved bool
	// OpenNodes counts the nodes that wait to be solved.
	OpenNodes int64
}
