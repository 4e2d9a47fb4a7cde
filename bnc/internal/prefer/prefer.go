// Package prefer chooses among the plans of equal profit. It proves nothing, and counts its work, so it repeats.
//
// A descent first mends what a planner would mend by eye. Rounds of string removals under annealing follow, each from
// the best plan so far and on every thread. Routes may be late or overloaded for a while, but profit is never given up:
// a step puts back the customers that it took out, or others of the same worth.
package prefer

import (
	"context"
	"slices"
	"sync"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// A Goal says which plan is better, of two with the same profit.
type Goal int

// The goals are those of bnc.Preference.
const (
	None Goal = iota
	Driving
	Vehicles
	Balance
	Initial
)

// Work is in units of about a nanosecond, and that of one thread unless it is said to be a sum.
const (
	// Work within which the end of the context is ignored, so that an interrupted search too returns a tidy plan.
	graceWork = 20e6
	// Every plan gets a descent of at most descentWork for each stop, and rounds of leastWork plus a share of what the
	// search for profit took.
	descentWork, leastWork, searchShare = 100e3, 500e3, 0.02
	// Where there is much to gain, rounds get cubeWork times the cube of the number of stops, up to mostWork. That is so
	// once muchGain of the travel has been saved. A plan that fills its shifts has little to gain, and soon shows it.
	cubeWork, mostWork, muchGain = 500, 2e9, 0.1
	// With crews or gaps a step takes longer, and more steps are needed. Measured on the bredstrom suite.
	linkedFactor = 20
	// A round is at most so many times as long as all before it, so that a search that is cut short has finished some.
	growth = 3
	// Rounds shorter than this are not worth a second thread, nor is any worth more than mostChains.
	sharedFrom, mostChains = 2e6, 8
)

// A Task is a plan to be bettered.
type Task struct {
	In   *instance.Instance
	Net  *instance.Network
	Goal Goal
	// Plan is feasible. Earlier, which may be nil, is any plan whose route r is that of vehicle r. Both hold indices of
	// the instance's nodes.
	Plan, Earlier instance.Plan

	Seed    uint64
	Threads int
	// SearchWork is the sum of the work that found the plan. MostWork limits the sum of the work done here.
	SearchWork, MostWork int64
	// Work, if not 0, is the sum of the work for all rounds, in place of an estimate of what they can gain.
	Work int64
	// SoonWork, if not 0, is the work that one thread can expect to do before the context ends.
	SoonWork int64
	// Report, if not nil, is called after each round that is long or finds a better plan, with the best one so far.
	Report func(best Choice, improved bool)
}

// A Choice is a feasible plan with at least the profit of the task's, in the form of bnc.Result.
type Choice struct {
	Plan     instance.Plan
	Vehicles []int
	// Work is the sum over all threads, and Span that on the longest chain of them.
	Work, Span int64
}

// Choose returns the best plan for the task's goal that it finds before its work is done or the context ends.
func Choose(ctx context.Context, task Task) Choice {
	p := newProblem(task)
	s := search{problem: p, ctx: ctx, random: splitmix.New(task.Seed)}
	s.best.plan = p.tidy(p.start)
	if task.Goal != None && slices.ContainsFunc(s.best.plan, isDriven) && s.prepare() {
		s.run()
	}
	return s.choice()
}

func (p *problem) tidy(plan instance.Plan) instance.Plan { return p.match(p.withoutIdleStops(plan)) }

func (s *search) choice() Choice {
	plan, vehicles := s.result(s.tidy(s.best.plan))
	return Choice{plan, vehicles, s.work, s.work - s.aside}
}

// A search is one call of Choose.
type search struct {
	*problem
	ctx    context.Context
	random splitmix.Random
	chains []*chain
	best   rated
	work   int64 // the sum over all threads
	aside  int64 // the part of that done beside the longest chain of each round
}

func (s *search) stopped() bool {
	return s.work >= s.task.MostWork || s.work > graceWork && s.ctx.Err() != nil
}

// prepare lists the neighbours, and reports whether there was time for that.
func (s *search) prepare() bool {
	for !s.Complete() && !s.stopped() {
		s.work += int64(s.Extend())
	}
	return s.Complete()
}

func (s *search) run() {
	s.round(1, 0, (*chain).rateBest)
	first := s.best
	s.round(1, descentWork*float64(s.best.Visited), (*chain).descend)
	threads := min(s.task.Threads, mostChains)
	for spent, number := 0.0, 0; !s.stopped(); number++ {
		budget := min(s.budget(first), float64(s.task.MostWork)/float64(threads))
		if s.task.SoonWork > 0 {
			budget = min(budget, max(float64(s.task.SoonWork), leastWork))
		}
		work := min(budget-spent, max(growth*spent, leastWork/8, budget/64), budget/2)
		if spent >= 0.97*budget {
			return
		}
		chains := 1
		if work >= sharedFrom {
			chains = threads
		}
		work = min(work, float64(s.task.MostWork-s.work)/float64(chains))
		s.round(chains, work, func(c *chain) { c.anneal(number) })
		spent += work
	}
}

// budget returns the work for all rounds, given the plan that the search began with.
func (s *search) budget(first rated) float64 {
	stops := float64(s.best.Visited)
	full := cubeWork * stops * stops * stops
	if len(s.Model.Links) > 0 {
		full *= linkedFactor
	}
	full = min(full, mostWork)
	least := leastWork + min(searchShare*float64(s.task.SearchWork)/float64(s.task.Threads), full)
	switch {
	case s.task.Work > 0:
		return float64(s.task.Work) / float64(min(s.task.Threads, mostChains))
	case s.goal == Vehicles, s.goal == Balance, s.best.Unusual > 0, s.goal == Initial && s.best.changed(s.promised):
		return 4*least + full
	case s.goal == Initial:
		return least
	case s.best.Visited >= s.wanted:
		return least + full
	case s.best.Travel < first.Travel:
		gain := (first.Travel - s.best.Travel) / first.Travel / muchGain
		return least + full*min(gain*gain, 1)
	}
	return least
}

// round lets some chains do the given work each from the best plan, and takes the best of what they find.
func (s *search) round(chains int, work float64, do func(*chain)) {
	for len(s.chains) < chains {
		s.chains = append(s.chains, newChain(s.problem, s.random.Next()))
	}
	run := func(c *chain) {
		c.best, c.ownPlan, c.work, c.allowed = s.best, false, 0, min(work, float64(s.task.MostWork-s.work))
		c.stopped = func() bool { return s.work+c.work > graceWork && s.ctx.Err() != nil }
		do(c)
	}
	var others sync.WaitGroup
	for _, c := range s.chains[1:chains] {
		others.Go(func() { run(c) })
	}
	run(s.chains[0])
	others.Wait()
	improved, longest := false, int64(0)
	for _, c := range s.chains[:chains] {
		s.aside, longest = s.aside+min(c.work, longest), max(c.work, longest)
		if s.work += c.work; c == s.chains[0] || s.better(&c.best.rating, &s.best.rating) {
			s.best, improved = c.best, improved || c.ownPlan
		}
	}
	if s.task.Report != nil && (improved || work >= sharedFrom) {
		s.task.Report(s.choice(), improved)
	}
}
