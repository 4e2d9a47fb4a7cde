package bnc

import (
	"context"
	"math"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// SolveBare is Solve without the heuristic, so that the trees must find every plan themselves.
func SolveBare(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solve(ctx, in, settings, func(s *search) { s.bare = true })
}

// SolveCoreFirst is SolveBare that tries the core before anything else.
func SolveCoreFirst(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solve(ctx, in, settings, func(s *search) { s.bare, s.schedule.coreAt = true, 0 })
}

// Core returns a network's core, and the node of the network for each of its own.
func Core(ctx context.Context, net *instance.Network) (*instance.Instance, []int) {
	c := newCore(ctx, net)
	return c.in, c.nodes
}

// SolveTroubled is SolveBare with relaxations whose every so-manyth answer is that of a linear program gone wrong.
func SolveTroubled(ctx context.Context, in *instance.Instance, settings Settings, every int) (Result, error) {
	return solve(ctx, in, settings, func(s *search) {
		s.bare = true
		for _, l := range s.lanes {
			relax := l.relax
			l.relax = func(h *host) tree.Relaxation { return &troubled{Relaxation: relax(h), every: every} }
		}
	})
}

// SolveCramped is SolveBare with Auto, in which the workers of one lane run out of memory after some nodes. Those of the
// other lane do so once that lane has ended, and only then does the first have room.
func SolveCramped(ctx context.Context, in *instance.Instance, settings Settings, first Method, nodes int) (Result, error) {
	return solve(ctx, in, settings, func(s *search) {
		s.bare = true
		a, b := s.lanes[0], s.lanes[1]
		if a.method != first {
			a, b = b, a
		}
		cramp := func(l *lane, full func(solved int) bool) {
			relax := l.relax
			l.relax = func(h *host) tree.Relaxation { return &cramped{Relaxation: relax(h), host: h, full: full} }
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

func (r *troubled) Probe(branch tree.Branch) (value float64, proven bool) {
	if r.fails() {
		return math.NaN(), true
	}
	return r.Relaxation.Probe(branch)
}
