package bnc

import (
	"math"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/instance"
)

// A standing is the best plan and the best bound. No plan that reaches best.target earns more than bound, so the search
// is over once the bound is below the target. The target only rises and the bound only falls.
type standing struct {
	judge     *judge
	best      incumbent
	bound     float64
	rootBound float64 // the best that was known before any branching
}

// newStanding starts from the bounds that need no search, and from the initial plan or the empty one.
func newStanding(j *judge, initial instance.Plan, certifying bool) *standing {
	s := &standing{judge: j, best: incumbent{target: -j.margin}}
	switch {
	case certifying:
		s.bound = evidentBound(j.net)
	case len(j.net.Unservable()) > 0 || uncolourable(j.net, mandatoryCustomers(j.net)):
		s.bound = math.Inf(-1)
	default:
		s.bound = profit.Bound(j.net)
	}
	s.rootBound = s.bound
	j.offer(&s.best, initial)
	j.offer(&s.best, nil)
	return s
}

func (s *standing) proven() bool { return s.bound < s.best.target }

func (s *standing) lower(bound, rootBound float64) {
	s.bound, s.rootBound = min(s.bound, bound), min(s.rootBound, rootBound)
}

// result returns the status, the plan, its profit and the bound, in the instance's terms.
func (s *standing) result() Result {
	net := s.judge.net
	r := Result{Status: Unknown, Bound: s.judge.lattice.Floor(s.bound+s.judge.margin) + net.BaseProfit()}
	if s.best.found {
		r.Status, r.Plan = Feasible, net.Plan(s.best.plan)
		r.Profit = s.judge.in.Profit(r.Plan)
		r.Bound = max(r.Bound, r.Profit)
	}
	switch {
	case s.proven() && s.best.found:
		r.Status, r.Bound = Optimal, r.Profit
	case s.proven():
		r.Status, r.Bound = Infeasible, math.Inf(-1)
	}
	return r
}
