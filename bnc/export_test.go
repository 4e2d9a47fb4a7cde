package bnc

import (
	"context"
	"errors"
	"math"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// SolveBare is Solve without the heuristic, so that the trees must find every plan themselves. Under an odd seed it
// enumerates no routes either, and under one seed in three it has tiny limits on the work of pricing and on lists.
func SolveBare(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solve(ctx, in, settings, strip)
}

func strip(s *search) {
	seed := s.settings.Seed
	s.scheduler.bare, s.portfolio.unlisted = true, seed%2 == 1
	if seed%3 == 2 {
		s.portfolio.shrink = []int64{100, 3000, 20_000, 1_000_000}[seed/6%4]
	}
}

// SolveByArcsAlone is SolveBare with Auto, but without the tree of routes.
func SolveByArcsAlone(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solve(ctx, in, settings, func(s *search) { s.scheduler.bare, s.portfolio.trees = true, s.portfolio.trees[1:] })
}

// SolveCoreFirst is SolveBare that tries the core before anything else.
func SolveCoreFirst(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solve(ctx, in, settings, func(s *search) { s.scheduler.bare, s.core.dueAt = true, 0 })
}

// SolveTroubled is SolveBare with relaxations whose every so-manyth answer is that of a linear program gone wrong.
func SolveTroubled(ctx context.Context, in *instance.Instance, settings Settings, every int) (Result, error) {
	return solve(ctx, in, settings, func(s *search) {
		s.scheduler.bare = true
		for _, t := range s.portfolio.trees {
			relax := t.relax
			t.relax = func(h *host) tree.Relaxation { return &troubled{Relaxation: relax(h), every: every} }
		}
	})
}

// SolveCramped is SolveBare with Auto, in which the workers of one tree run out of memory after some nodes. Those of the
// other tree do so once that tree has ended, and only then does the first have room.
func SolveCramped(ctx context.Context, in *instance.Instance, settings Settings, first Method, nodes int) (Result, error) {
	return solve(ctx, in, settings, func(s *search) {
		s.scheduler.bare = true
		a, b := s.portfolio.trees[0], s.portfolio.trees[1]
		if a.method != first {
			a, b = b, a
		}
		cramp := func(t *treeSearch, full func(solved int) bool) {
			relax := t.relax
			t.relax = func(h *host) tree.Relaxation { return &cramped{Relaxation: relax(h), host: h, full: full} }
		}
		cramp(a, func(solved int) bool { return solved >= nodes && !b.overflowed })
		cramp(b, func(int) bool { return a.overflowed })
	})
}

type cramped struct {
	tree.Relaxation
	host   *host
	full   func(solved int) bool
	solved int
}

func (r *cramped) Count(v tree.Variable) *tree.Count { return r.Relaxation.(tree.Counter).Count(v) }

func (r *cramped) Solve(sub tree.Subproblem) tree.Outcome {
	if !r.full(r.solved) {
		r.solved++
		return r.Relaxation.Solve(sub)
	}
	for r.host.Overflow() {
		continue
	}
	return tree.Outcome{Bound: sub.Bound}
}

type troubled struct {
	tree.Relaxation
	every, calls int
}

func (r *troubled) fails() bool {
	r.calls++
	return (r.calls-1)%r.every == 0
}

func (r *troubled) Solve(sub tree.Subproblem) tree.Outcome {
	if r.fails() {
		bound := []float64{math.NaN(), math.Inf(1)}[r.calls%2]
		return tree.Outcome{Bound: bound, Value: math.NaN(), State: sub.State}
	}
	return r.Relaxation.Solve(sub)
}

func (r *troubled) Count(v tree.Variable) *tree.Count { return r.Relaxation.(tree.Counter).Count(v) }

func (r *troubled) Probe(branch tree.Branch) (value float64, proven bool) {
	if r.fails() {
		return math.NaN(), true
	}
	return r.Relaxation.Probe(branch)
}

// Steps says what a debugged search checked.
type Steps struct {
	Checks int64
	// Kinds has a bit for each kind of branch that a tree followed the plan through.
	Kinds uint32
}

// SolveDebugged is SolveBare with every step checked against a feasible plan. It returns what it checked, and an
// error that names the first step to lose the plan. With cutoff set, the search looks only for plans that are as good
// from the outset, so that it fixes and prunes as much as it ever may.
func SolveDebugged(ctx context.Context, in *instance.Instance, settings Settings, plan instance.Plan, cutoff bool) (Result, Steps, error) {
	var debug *tree.DebugSolution
	result, err := solve(ctx, in, settings, func(s *search) {
		plan := s.toNetwork(plan)
		value := profit.Of(s.net, plan)
		debug = tree.NewDebugSolution(s.net, plan, value)
		s.observe(debug)
		strip(s)
		if best := &s.standing.best; cutoff && value >= best.target {
			best.found, best.profit, best.target = true, math.Nextafter(value, -1), value
		}
	})
	return result, Steps{debug.Checks(), debug.Kinds()}, errors.Join(err, debug.Err())
}

// Reserve returns the context and the settings that the search for profit gets.
var Reserve = reserve
