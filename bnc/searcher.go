package bnc

import (
	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
)

// A searcher runs one thread's heuristic as a task.
type searcher struct {
	task   *rounds.Task
	search *heur.Search
	done   bool // the heuristic has nothing left to try

	// What the heuristic is told when it next runs.
	plan instance.Plan
	hint []heur.Arc
}

func (s *search) newSearcher() *searcher {
	h := &searcher{plan: s.best.plan}
	if len(s.initial) > 0 && len(s.searchers) == 0 {
		h.plan = s.initial
	}
	// Seeds a constant apart would make thread 1 under one seed repeat thread 0 under the next.
	seed := s.settings.Seed + 0x9e3779b97f4a7c15*uint64(len(s.searchers))
	h.task = rounds.NewTask(&s.halt, func() {
		h.search = heur.NewSearch(s.net, seed)
		h.deliver()
		h.search.Run(func(work int64) bool {
			more := h.task.Spend(work)
			if more {
				h.deliver()
			}
			return more
		})
		h.done = true
	})
	return h
}

func (h *searcher) deliver() {
	if h.plan != nil {
		h.search.Offer(h.plan)
		h.plan = nil
	}
	if h.hint != nil {
		h.search.Guide(h.hint)
		h.hint = nil
	}
}
