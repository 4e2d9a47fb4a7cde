package bnc

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/topstmin/topstmin/bnc/internal/certify"
	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

const (
	// workUnit is the work, as tasks count it, in one unit of Settings.WorkLimit.
	workUnit = 1000
	// progressInterval is the time between two calls of Settings.Progress that bring no better plan.
	progressInterval = 250 * time.Millisecond
)

// A search is one call of Solve: the loop that runs a round and passes on what was found in it. It and its parts change
// only between rounds, on the caller's goroutine.
type search struct {
	*common
	settings Settings

	standing  *standing
	heuristic *heuristic
	dives     *dives
	portfolio *portfolio
	memory    *memoryBudget
	scheduler *scheduler
	core      coreTrial
	recorded  *certify.Case // for a certificate

	stats           Stats
	began, reported time.Time
}

// common is what every task of a search may read during a round.
type common struct {
	judge
	halt atomic.Bool
	seen routeLog
}

func newSearch(in *instance.Instance, net *instance.Network, settings Settings, began time.Time) *search {
	s := &search{
		common: &common{judge: newJudge(in, net)}, settings: settings,
		stats: Stats{Cuts: map[cuts.Family]int64{}}, began: began, reported: began,
	}
	if settings.Certify {
		s.margin = certify.Margin(s.lattice)
	}
	initial := s.toNetwork(settings.Initial)
	s.standing = newStanding(&s.judge, initial, settings.Certify)
	s.heuristic = &heuristic{common: s.common, seed: settings.Seed, initial: initial}
	s.dives = &dives{common: s.common, seed: settings.Seed}
	s.portfolio = newPortfolio(s.common, settings, s.standing.bound)
	s.memory = newMemoryBudget(settings, net)
	s.scheduler = &scheduler{
		net: net, settings: settings, standing: s.standing, heuristic: s.heuristic, dives: s.dives, portfolio: s.portfolio, memory: s.memory,
	}
	s.core.dueAt = max(s.scheduler.warmUp(), coreAfter)
	if settings.Certify {
		s.core.dueAt = math.MaxInt64
		s.record()
	}
	return s
}

func (s *search) run(ctx context.Context) Result {
	defer s.portfolio.end()
	defer s.heuristic.end()
	defer s.dives.end()
	defer context.AfterFunc(ctx, func() { s.halt.Store(true) })()
	s.report(len(s.standing.best.plan) > 0)
	for {
		if reason, stop := s.stopReason(ctx); stop {
			return s.result(reason)
		}
		if s.coreIsDue() {
			s.tryCore(ctx)
			continue
		}
		s.portfolio.weigh(s.standing.best)
		span := rounds.Run(s.scheduler.planRound())
		improved := s.exchange()
		s.scheduler.endRound(span, improved)
		s.memory.balance(s.portfolio, s.heuristic.bytes()+s.dives.bytes()+s.recordedBytes(), s.standing)
		s.report(improved)
	}
}

func (s *search) stopReason(ctx context.Context) (reason StopReason, stop bool) {
	trees := s.portfolio.trees
	switch {
	case s.standing.proven():
		return Completed, true
	case s.settings.Gap > 0 && s.standing.best.found && s.standing.result().Gap() <= s.settings.Gap:
		return GapReached, true
	case ctx.Err() != nil:
		return reasonFor(ctx), true
	case s.settings.WorkLimit > 0 && s.scheduler.work/workUnit >= s.settings.WorkLimit:
		return WorkLimit, true
	case len(trees) == 0:
		return Completed, s.scheduler.heuristicIsDone()
	case s.portfolio.alive() > 0:
		return "", false
	case slices.ContainsFunc(trees, func(t *treeSearch) bool { return t.overflowed }):
		return MemoryLimit, true
	}
	return Numerical, true
}

// exchange passes on what the tasks found in a round, in a fixed order. It reports whether there is a better plan.
func (s *search) exchange() (improved bool) {
	best := &s.standing.best
	finder := s.heuristic.collect(best, slices.ContainsFunc(s.portfolio.trees, (*treeSearch).wantsRoutes))
	improved = finder != nil
	if s.dives.collect(best, &s.stats) {
		improved, finder = true, nil
	}
	for _, t := range s.portfolio.trees {
		for _, h := range t.hosts {
			if best.adopt(h.best) {
				improved, finder = true, nil
			}
			s.emptyOutbox(h)
		}
	}
	if improved {
		s.heuristic.tell(best.plan, finder)
	}
	for _, t := range s.portfolio.trees {
		t.tree.Collect(best.target)
		s.standing.lower(t.tree.Bound(), t.tree.RootBound())
	}
	return improved
}

func (s *search) emptyOutbox(h *host) {
	s.stats.SimplexIterations += h.out.pivots
	for family, n := range h.out.cuts {
		s.stats.Cuts[family] += n
	}
	clear(h.out.cuts)
	s.dives.start, h.out.start = cmp.Or(h.out.start, s.dives.start), nil
	h.out.pivots = 0
	if len(h.out.hint) > 0 && s.heuristic.passFractional(s.scheduler.round, h.out.hint) {
		h.out.hint = nil
	}
}

func (s *search) result(reason StopReason) Result {
	r := s.standing.result()
	r.StopReason = reason
	r.Unreachable = slices.Clone(s.net.Unreachable())
	r.Stats = s.stats
	r.Stats.Cuts = maps.Clone(s.stats.Cuts)
	r.Stats.RootBound = max(s.standing.rootBound+s.net.BaseProfit(), r.Bound)
	r.Stats.Work, r.Stats.Span = s.scheduler.work/workUnit, (s.scheduler.span+s.scheduler.otherWork)/workUnit
	r.Stats.Elapsed = time.Since(s.began)
	for _, t := range s.portfolio.trees {
		r.Stats.Nodes += t.tree.Solved()
	}
	return r
}

func (s *search) report(improved bool) {
	if s.settings.Progress == nil || !improved && time.Since(s.reported) < progressInterval {
		return
	}
	p := Progress{Result: s.result(Interrupted), Improved: improved}
	if s.standing.proven() {
		p.StopReason = Completed
	}
	for _, t := range s.portfolio.trees {
		if t.alive() && !s.standing.proven() {
			p.OpenNodes += int64(t.tree.Waiting() + t.tree.Busy())
		}
	}
	s.settings.Progress(p)
	s.reported = time.Now()
}
