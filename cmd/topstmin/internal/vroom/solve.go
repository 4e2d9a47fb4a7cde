// The instance's profits weigh priority above the count of jobs exactly, but then one job is too small a part of the
// whole for a search to fight for. So the goals are sought in turn, each from the best plan so far: the priority, the
// count with the jobs of priority fixed, and the travel.

package vroom

import (
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// MostExplore is the highest level of effort.
const MostExplore = 5

// Work is in the unit of bnc.Settings.WorkLimit. The figures were chosen on days of 60 to 336 jobs.
const (
	// The highest effort is leastWork + jobWork × jobs^1.5, and limitedFactor times that where a deadline ends it anyway.
	leastWork, jobWork, limitedFactor = 20_000, 450, 20
	// Each goal may take a share of what the goals before it have left. Of that, a try for a proof takes proofShare.
	priorityShare, countShare, proofShare = 0.5, 0.7, 0.25
	// The travel of n jobs is worth at most travelWork × n³.
	travelWork = 8
	// hastyWork for each job gives a first plan.
	hastyWork = 50
	// slowRate is the work that a slow processor does in a second.
	slowRate = 150_000
)

// Effort is how hard Solve searches.
type Effort struct {
	Threads, Explore int
	// Deadline, unless it is zero, is when the search must be over.
	Deadline time.Time
}

func (e Effort) work(jobs int) int64 {
	work := leastWork + jobWork*int64(jobs)*int64(math.Round(math.Sqrt(float64(jobs))))
	if !e.Deadline.IsZero() {
		work *= limitedFactor
	}
	return work >> (MostExplore - min(e.Explore, MostExplore))
}

// A search holds what is left of an effort, and the best plan and bound so far, in the profits of the problem's instance.
type search struct {
	*Problem
	ctx      context.Context
	threads  int
	work     int64
	deadline time.Time
	setup    time.Duration // about what each run takes before it searches

	best bnc.Result
	err  error // the first, after which nothing more is done
}

// Solve seeks the most priority, then the most jobs, then the least travel. Of the result it fills in the status, the
// plan, the profit and the bound.
func (p *Problem) Solve(ctx context.Context, e Effort) (bnc.Result, error) {
	s := &search{
		Problem: p, ctx: ctx, threads: min(max(e.Threads, 1), runtime.GOMAXPROCS(0)), work: e.work(len(p.jobs)), deadline: e.Deadline,
		best: bnc.Result{Status: bnc.Feasible, Plan: p.initial, Profit: p.Instance.Profit(p.initial)},
	}
	// No deadline stops the first plan, as an answer with no routes is of no use.
	first := s.run(p.Instance, bnc.Settings{Method: bnc.Heuristic, Prefer: bnc.PreferNone, WorkLimit: hastyWork * int64(len(p.jobs)+10)})
	s.best.Bound, s.setup = first.Bound, first.Stats.Elapsed
	if slices.ContainsFunc(p.jobs, func(j job) bool { return j.priority != p.jobs[0].priority }) {
		s.seekPriorityAndCount(first.Unreachable)
	} else {
		s.lower(s.seek(p.withProfits(one), countShare), p.Instance.Nodes[0].Profit, 0)
	}
	s.seekTravel()
	if s.proven() {
		s.best.Status, s.best.Bound = bnc.Optimal, s.best.Profit
	}
	return s.best, s.err
}

func (s *search) proven() bool { return s.best.Bound <= s.best.Profit }

func one(*job) int64 { return 1 }

func (s *search) seekPriorityAndCount(unreachable []int) {
	jobs := float64(len(s.jobs))
	count, priority, servesAll := s.countProblem(unreachable)
	if !servesAll {
		s.lower(s.seek(s.withProfits(func(j *job) int64 { return j.priority }), priorityShare), jobs+1, jobs)
		count, priority, servesAll = s.countProblem(unreachable)
	}
	if servesAll {
		// Any plan with as much priority has these very jobs of priority, so the bound on the count holds for them all.
		s.lower(s.seek(count, countShare), 1, priority*(jobs+1))
		return
	}
	if slices.ContainsFunc(s.jobs, func(j job) bool { return j.priority == 0 }) {
		s.seek(count, countShare/2)
	}
	s.lower(s.seek(s.Instance, countShare), 1, 0)
}

// countProblem returns the instance that counts jobs and keeps the best plan's jobs of priority, and their priority.
// It reports whether those are all that can be reached.
func (s *search) countProblem(unreachable []int) (count *instance.Instance, priority float64, servesAll bool) {
	count, served, servesAll := s.withProfits(one), slices.Concat(s.best.Plan...), true
	for i, j := range s.jobs {
		switch {
		case j.priority == 0:
		case slices.Contains(served, i):
			count.Nodes[i].Mandatory, priority = true, priority+float64(j.priority)
		case !slices.Contains(unreachable, i):
			servesAll = false
		}
	}
	return count, priority, servesAll
}

// withProfits returns a copy of the instance in which the jobs earn something else.
func (p *Problem) withProfits(profit func(*job) int64) *instance.Instance {
	in := *p.Instance
	in.Nodes = slices.Clone(in.Nodes)
	for i := range p.jobs {
		in.Nodes[i].Profit = float64(profit(&p.jobs[i]))
	}
	return &in
}

// lower takes a bound on whole profits, each of which is worth so much here, on top of a base.
func (s *search) lower(found bnc.Result, worth, base float64) {
	if found.Status.HasPlan() {
		const slack = 0.01 // far above the rounding in a bound
		s.best.Bound = min(s.best.Bound, base+worth*math.Floor(found.Bound+slack))
	}
}

// seek spends a share of the effort on an instance's profit. A short try for a proof settles easy problems and gives a
// bound. The local search has the rest, since at these sizes it finds the better plans.
func (s *search) seek(in *instance.Instance, share float64) bnc.Result {
	found := s.runShare(in, bnc.Auto, share*proofShare)
	if found.Status == bnc.Optimal {
		return found
	}
	if more := s.runShare(in, bnc.Heuristic, share*(1-proofShare)/(1-share*proofShare)); more.Status.HasPlan() && (!found.Status.HasPlan() || more.Bound < found.Bound) {
		return more
	}
	return found
}

// runShare runs a method on a share of the work and the time that are left, if that is enough to be of use.
func (s *search) runShare(in *instance.Instance, method bnc.Method, share float64) bnc.Result {
	settings := bnc.Settings{Method: method, Prefer: bnc.PreferNone, WorkLimit: int64(share * float64(s.work))}
	if !s.deadline.IsZero() {
		forTravel := 3 * s.setup / 2
		if settings.TimeLimit = time.Duration(share * float64(time.Until(s.deadline)-forTravel)); settings.TimeLimit <= s.setup {
			return bnc.Result{}
		}
	}
	if s.proven() || settings.WorkLimit <= 0 {
		return bnc.Result{}
	}
	return s.run(in, settings)
}

// seekTravel spends the rest on the travel. Annealing must know its work beforehand, so before a deadline a first
// pass also measures how much of it fits.
func (s *search) seekTravel() {
	served := int64(len(slices.Concat(s.best.Plan...)))
	s.work = min(s.work, travelWork*served*served*served)
	rate := float64(slowRate * s.threads)
	for pass := 0; pass < 2 && s.work > 0; pass++ {
		// A gap of 1 ends the search for profit at once.
		settings := bnc.Settings{Method: bnc.Heuristic, Gap: 1, Prefer: bnc.PreferDriving, PreferWork: s.work}
		if s.deadline.IsZero() {
			s.run(s.Instance, settings)
			return
		}
		if settings.TimeLimit = time.Until(s.deadline); settings.TimeLimit <= s.setup {
			return
		}
		settings.PreferWork = max(min(s.work, int64(rate*(settings.TimeLimit-s.setup).Seconds())), 1)
		stats := s.run(s.Instance, settings).Stats
		rate = float64(stats.Work) / max(stats.Elapsed-s.setup, stats.Elapsed/4, time.Millisecond).Seconds()
	}
}

// run solves an instance from the best plan, and keeps what it finds unless that is worse.
func (s *search) run(in *instance.Instance, settings bnc.Settings) (found bnc.Result) {
	if s.err != nil {
		return found
	}
	settings.Threads, settings.Initial = s.threads, s.best.Plan
	found, s.err = bnc.Solve(s.ctx, in, settings)
	s.work -= found.Stats.Work
	if profit := s.Instance.Profit(found.Plan); found.Status.HasPlan() && profit >= s.best.Profit {
		s.best.Plan, s.best.Profit = found.Plan, profit
	}
	return found
}
