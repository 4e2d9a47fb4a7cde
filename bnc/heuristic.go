package bnc

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
)

// A heuristic is the primal heuristic's workers, at most one for each thread. Each hears of the best plan before it
// next runs.
type heuristic struct {
	*common
	seed    uint64
	initial instance.Plan // for the first worker to repair
	workers []*heuristicWorker
}

// A heuristicWorker runs one heur.Search as a task.
type heuristicWorker struct {
	task   *rounds.Task
	search *heur.Search
	done   bool // it has nothing left to try

	// What it is told when it next runs.
	plan instance.Plan
	hint []heur.Arc
}

func (h *heuristic) addWorker(best instance.Plan) {
	w := &heuristicWorker{plan: best}
	if len(h.initial) > 0 && len(h.workers) == 0 {
		w.plan = h.initial
	}
	// Seeds a constant apart would make thread 1 under one seed repeat thread 0 under the next.
	seed := h.seed + 0x9e3779b97f4a7c15*uint64(len(h.workers))
	w.task = rounds.NewTask(&h.halt, func() {
		w.search = heur.NewSearch(h.net, seed)
		w.deliver()
		w.search.Run(func(work int64) bool {
			more := w.task.Spend(work)
			if more {
				w.deliver()
			}
			return more
		})
		w.done = true
	})
	h.workers = append(h.workers, w)
}

func (w *heuristicWorker) deliver() {
	if w.plan != nil {
		w.search.Offer(w.plan)
		w.plan = nil
	}
	if w.hint != nil {
		w.search.Guide(w.hint)
		w.hint = nil
	}
}

// collect takes the workers' plans, and their routes if those are wanted. It returns the worker that improved the
// incumbent last, or nil.
func (h *heuristic) collect(best *incumbent, wantRoutes bool) (finder *heuristicWorker) {
	for _, w := range h.workers {
		if w.search == nil {
			continue
		}
		if wantRoutes {
			h.seen.add(w.search.TakeRoutes())
		}
		plan, value, found := w.search.Best()
		// The heuristic's own sum may be off in its last digits, which is no reason to check the plan in every round.
		if !found || best.found && value <= best.profit*(1+1e-15) {
			continue
		}
		offered := *best
		if h.offer(&offered, plan); best.adopt(offered) {
			finder = w
		}
	}
	return finder
}

// tell passes a better plan to all workers but the one that found it.
func (h *heuristic) tell(plan instance.Plan, finder *heuristicWorker) {
	for _, w := range h.workers {
		if w != finder {
			w.plan = plan
		}
	}
}

// passFractional passes a fractional solution to the worker whose turn it is, and reports whether there is one.
func (h *heuristic) passFractional(round int64, hint []heur.Arc) bool {
	if len(h.workers) > 0 {
		h.workers[round%int64(len(h.workers))].hint = hint
	}
	return len(h.workers) > 0
}

func (h *heuristic) work() (work int64) {
	for _, w := range h.workers {
		work += w.task.Spent()
	}
	return work
}

func (h *heuristic) exhausted() bool {
	return slices.ContainsFunc(h.workers, func(w *heuristicWorker) bool { return w.done })
}

func (h *heuristic) workerBytes() int64 { return 2048 * int64(h.net.Size()+h.net.Vehicles()) }
func (h *heuristic) bytes() int64       { return int64(len(h.workers)) * h.workerBytes() }

func (h *heuristic) end() {
	for _, w := range h.workers {
		w.task.End()
	}
}

// A routeLog holds the routes that the heuristic met last, for the route relaxation.
type routeLog struct {
	routes [][]int // the newest last
	total  int     // all that it has held
}

func (l *routeLog) add(routes [][]int) {
	const most = 4000
	l.routes = append(l.routes, routes...)
	l.routes = l.routes[max(0, len(l.routes)-most):]
	l.total += len(routes)
}
