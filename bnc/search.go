package bnc

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

const (
	// workUnit is the work, as tasks count it, in one unit of Settings.WorkLimit.
	workUnit = 1000
	// progressInterval is the time between two calls of Settings.Progress that bring no better plan.
	progressInterval = 250 * time.Millisecond
	// maxSeen is how many of the heuristic's routes are kept for the route relaxation.
	maxSeen = 4000
)

// A search is one call of Solve. It changes only between rounds, on the caller's goroutine.
type search struct {
	judge
	settings Settings
	initial  instance.Plan
	halt     atomic.Bool
	bare     bool // the heuristic is off, as in tests that it would make too easy
	debug    *tree.DebugSolution

	searchers []*searcher
	lanes     []*lane
	schedule  schedule
	memory    memory

	best      incumbent
	bound     float64 // on plans that reach the target
	refuted   *core   // set if it is the core that was proven to have no plan
	seen      [][]int
	seenTotal int
	stats     Stats

	began, reported time.Time
}

func newSearch(in *instance.Instance, net *instance.Network, settings Settings, began time.Time) *search {
	s := &search{
		judge:    judge{in: in, net: net, lattice: profit.NewLattice(net)},
		settings: settings,
		memory:   newMemory(settings, net),
		bound:    profit.Bound(net),
		stats:    Stats{Cuts: map[cuts.Family]int64{}},
		began:    began,
		reported: began,
	}
	if len(net.Unservable()) > 0 || uncolourable(net, mandatoryCustomers(net)) {
		s.bound = math.Inf(-1)
	}
	s.stats.RootBound = s.bound
	s.schedule.coreAt = max(s.warmUp(), coreAfter)
	s.initial = s.toNetwork(settings.Initial)
	s.offer(&s.best, s.initial)
	s.offer(&s.best, nil)
	s.lanes = s.newLanes()
	return s
}

func (s *search) run(ctx context.Context) Result {
	defer s.end()
	defer context.AfterFunc(ctx, func() { s.halt.Store(true) })()
	s.report(len(s.best.plan) > 0)
	for {
		if reason, stop := s.stopReason(ctx); stop {
			return s.result(reason)
		}
		if s.coreIsDue() {
			s.tryCore(ctx)
			continue
		}
		s.planRound()
		rounds.Run(s.schedule.grants, s.settings.Threads-s.schedule.lent)
		s.report(s.exchange())
	}
}

func (s *search) end() {
	for _, h := range s.searchers {
		h.task.End()
	}
	for _, l := range s.lanes {
		l.end()
	}
}

func (s *search) proven() bool { return s.bound < s.best.target }

func (s *search) stopReason(ctx context.Context) (reason StopReason, stop bool) {
	switch {
	case s.proven():
		return Completed, true
	case s.settings.Gap > 0 && s.best.found && s.standing().Gap() <= s.settings.Gap:
		return GapReached, true
	case ctx.Err() != nil:
		return reasonFor(ctx), true
	case s.settings.WorkLimit > 0 && s.schedule.work/workUnit >= s.settings.WorkLimit:
		return WorkLimit, true
	case len(s.lanes) == 0:
		return Completed, s.heuristicIsDone()
	case slices.ContainsFunc(s.lanes, (*lane).alive):
		return "", false
	case slices.ContainsFunc(s.lanes, func(l *lane) bool { return l.overflowed }):
		return MemoryLimit, true
	}
	return Numerical, true
}

// exchange passes on what the tasks found in a round, in a fixed order. It reports whether there is a better plan.
func (s *search) exchange() (improved bool) {
	var finder *searcher
	for _, h := range s.searchers {
		if s.hearSearcher(h) {
			improved, finder = true, h
		}
	}
	for _, l := range s.lanes {
		for _, h := range l.hosts {
			if s.best.adopt(h.best) {
				improved, finder = true, nil
			}
			s.hearHost(h)
		}
	}
	if improved {
		for _, h := range s.searchers {
			if h != finder {
				h.plan = s.best.plan
			}
		}
	}
	for _, l := range s.lanes {
		l.tree.Collect(s.best.target)
		s.bound = min(s.bound, l.tree.Bound())
		s.stats.RootBound = min(s.stats.RootBound, l.tree.RootBound())
	}
	s.account(improved)
	s.balanceMemory()
	return improved
}

func (s *search) hearSearcher(h *searcher) (improved bool) {
	if h.search == nil {
		return false
	}
	if slices.ContainsFunc(s.lanes, (*lane).wantsRoutes) {
		routes := h.search.TakeRoutes()
		s.seen = append(s.seen, routes...)
		s.seen = s.seen[max(0, len(s.seen)-maxSeen):]
		s.seenTotal += len(routes)
	}
	plan, value, found := h.search.Best()
	// The heuristic's own sum may be off in its last digits, which is no reason to check the plan in every round.
	if !found || s.best.found && value <= s.best.profit*(1+1e-15) {
		return false
	}
	best := s.best
	s.offer(&best, plan)
	return s.best.adopt(best)
}

func (s *search) hearHost(h *host) {
	s.stats.SimplexIterations += h.out.pivots
	for family, n := range h.out.cuts {
		s.stats.Cuts[family] += n
	}
	clear(h.out.cuts)
	for _, other := range s.lanes {
		if other != h.lane {
			other.fixed = append(other.fixed, h.out.fixed...)
		}
	}
	h.out.pivots, h.out.fixed = 0, h.out.fixed[:0]
	if len(h.out.hint) > 0 && len(s.searchers) > 0 {
		s.searchers[s.schedule.round%int64(len(s.searchers))].hint = h.out.hint
		h.out.hint = nil
	}
}

// standing returns the status, the profit and the bound.
func (s *search) standing() Result {
	r := Result{Status: Unknown, Bound: s.lattice.Floor(s.bound) + s.net.BaseProfit()}
	if s.best.found {
		r.Status, r.Plan = Feasible, s.net.Plan(s.best.plan)
		r.Profit = s.in.Profit(r.Plan)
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

func (s *search) result(reason StopReason) Result {
	r := s.standing()
	r.StopReason = reason
	r.Unreachable = slices.Clone(s.net.Unreachable())
	r.Stats = s.stats
	r.Stats.Cuts = maps.Clone(s.stats.Cuts)
	r.Stats.RootBound = max(s.stats.RootBound+s.net.BaseProfit(), r.Bound)
	r.Stats.Work = s.schedule.work / workUnit
	r.Stats.Elapsed = time.Since(s.began)
	for _, l := range s.lanes {
		r.Stats.Nodes += l.tree.Solved()
	}
	return r
}

func (s *search) report(improved bool) {
	if s.settings.Progress == nil || !improved && time.Since(s.reported) < progressInterval {
		return
	}
	p := Progress{Result: s.result(Interrupted), Improved: improved}
	for _, l := range s.lanes {
		if l.alive() && !s.proven() {
			p.OpenNodes += int64(l.tree.Waiting() + l.tree.Busy())
		}
	}
	s.settings.Progress(p)
	s.reported = time.Now()
}
