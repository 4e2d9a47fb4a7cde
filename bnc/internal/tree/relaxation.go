package tree

import (
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// A Relaxation bounds subproblems. Each worker owns one, so it needs no locks, but it must be able to take over a
// subproblem whose parent another worker solved.
//
// Nodes are those of an instance.Network, and profits leave out its base profit. Only plans that reach the host's
// target are of interest: a bound, a cut or a fixing may ignore all others.
type Relaxation interface {
	// Solve bounds the subproblem, and offers the host every plan that it meets.
	Solve(Subproblem) Outcome
	// Probe estimates the value of the subproblem last solved with one more branch, and leaves the relaxation as it
	// was. If proven is true, the value is a bound too; -Inf then says that the branch holds no plan.
	Probe(Branch) (value float64, proven bool)
}

// Kind says what a Variable counts. Every relaxation can branch on Visit.
type Kind uint8

// The kinds that all relaxations agree on. A relaxation numbers its own from Private on.
const (
	Visit   Kind = iota // customer A is visited
	Arc                 // a route drives from A to B
	Edge                // a route drives from A to B or from B to A, where A < B
	Private             // the first kind that only its relaxation understands
)

// A Variable is a count that is whole in every plan. Pseudocosts are kept by variable.
type Variable struct {
	Kind Kind
	A, B int32
}

// A Branch holds its variable at Limit or above if Up is set, and at Limit or below if not.
type Branch struct {
	Variable
	Up    bool
	Limit int32
}

// A Candidate is a variable to branch on. With f = floor(Value), its branches are "at most f" and "at least f+1".
type Candidate struct {
	Variable
	Value float64
}

// State is what a subproblem passes to its children: cuts, a basis, fixings. It never changes once it is
// returned, because workers share it.
type State interface {
	// Bytes estimates the memory that the state holds beyond what it shares with its parent's.
	Bytes() int64
}

// A Subproblem is the set of plans that obey some branches.
type Subproblem struct {
	// Branches lists every branch from the root down. It is valid until the next call of Solve.
	Branches []Branch
	// State is that of the parent, or nil at the root. A subproblem may be solved again from its own state: with a
	// further branch when probing closed the other side, or, at the root, to restart the tree with a higher target.
	// A worker is diving when this is the state that it returned last.
	State State
	// Bound is the best bound known so far.
	Bound float64
}

// An Outcome is what Solve learnt.
type Outcome struct {
	// Bound is proven, rounding included, and -Inf if there is no plan. The subproblem is closed if it is below the
	// target. After a stop or numerical trouble it is whatever still holds, at worst +Inf.
	Bound float64
	// Value is the relaxation's objective, which Probe's estimates are compared with.
	Value float64
	// Candidates are the variables worth branching on, the most promising first; they are valid until the next call
	// of Solve. If there are none and the subproblem is not closed, the tree branches on a visit that is not yet
	// decided, and when none is left it gives the subproblem up, which rules out a proof.
	Candidates []Candidate
	// Probes is the most candidates that strong branching may try.
	Probes int
	// State goes to the children.
	State State
}

// A Flow is the value of an arc in a fractional solution.
type Flow struct {
	From, To int
	Value    float64
}

// A Host is a relaxation's link to the rest of the search.
type Host interface {
	// Spend counts work, in units of about a nanosecond, and may wait for other workers. Once it returns false the
	// search is over, and Solve and Probe must return soon. Only here and in Offer do the other answers change.
	Spend(work int64) bool
	// Target returns the least profit of a plan that would improve on the best one. It never falls.
	Target() float64
	// Offer hands over a plan, and reports whether it passed the exact check. The host copies it.
	Offer(instance.Plan) bool
	// Hint gives the heuristic a fractional solution to start from. The host copies it.
	Hint([]Flow)
	// Report tells of progress within Solve: a proven bound on the subproblem (or +Inf), and the relaxation's value if
	// that has settled (or NaN).
	Report(bound, value float64)
	// Hold states how many bytes the relaxation holds now, states apart, and returns how many more it may take.
	// When that is negative the relaxation should shed what it can.
	Hold(bytes int64) (spare int64)
	// CountPivots adds to the statistics.
	CountPivots(n int)
	// CountCuts adds to the statistics.
	CountCuts(family cuts.Family, n int)
	// Observer returns the observer of the subproblem that is being solved or probed, or nil.
	Observer() Observer
}
