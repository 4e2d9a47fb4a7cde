package bnc

import (
	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/bnc/internal/routes"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
)

// A host runs one worker of a tree as a task, and is its relaxation's link to the search. During a round it only reads
// what is common and its owner; what it has to tell waits in its outbox.
type host struct {
	owner  *treeSearch
	worker *tree.Worker
	task   *rounds.Task

	best             incumbent
	held             int64 // bytes
	allowed          int64 // bytes
	overflowedBefore bool  // it has run out of memory before
	lastRun          int64 // the round
	threads          int   // that it had then
	wantsThreads     bool  // it asked for threads in its round before
	askedAt          int64 // the last round in which it could have used more
	out              outbox
}

type outbox struct {
	hint     []heur.Arc
	start    *routes.DiveStart
	pivots   int64
	cuts     map[cuts.Family]int64
	overflow bool
}

func (t *treeSearch) newHost() *host {
	h := &host{owner: t, worker: t.tree.NewWorker(), out: outbox{cuts: map[cuts.Family]int64{}}}
	h.task = rounds.NewTask(&t.halt, func() { h.worker.Run(h, t.relax(h), h.task.Pause) })
	t.hosts = append(t.hosts, h)
	return h
}

func (h *host) Spend(work int64) bool          { return h.task.Spend(work) }
func (h *host) Overlap(work int64)             { h.task.Overlap(work) }
func (h *host) Target() float64                { return h.best.target }
func (h *host) Offer(plan instance.Plan) bool  { return h.owner.offer(&h.best, plan) }
func (h *host) Report(bound, value float64)    { h.worker.Report(bound, value) }
func (h *host) CountPivots(n int)              { h.out.pivots += int64(n) }
func (h *host) CountCuts(f cuts.Family, n int) { h.out.cuts[f] += int64(n) }

func (h *host) Observer() tree.Observer { return h.worker.Observer() }

func (h *host) Hint(flows []tree.Flow) {
	h.out.hint = h.out.hint[:0]
	for _, f := range flows {
		h.out.hint = append(h.out.hint, heur.Arc{From: f.From, To: f.To, Flow: f.Value})
	}
}

func (h *host) Hold(bytes int64) int64 {
	h.held = bytes
	return h.allowed - bytes
}

// Overflow says that the relaxation cannot go on in the memory that it has. It returns true once there is more, and
// false if the relaxation is to end.
func (h *host) Overflow() bool {
	h.out.overflow = true
	return h.task.Pause()
}

// Threads returns how many threads the worker may use in this round, and notes that it has a use for several.
func (h *host) Threads() int {
	h.askedAt = h.lastRun
	return h.threads
}

// Best returns the best plan known.
func (h *host) Best() instance.Plan { return h.best.plan }

// Seen returns the routes that the heuristic has met most recently, and how many it has met in all.
func (h *host) Seen() (routes [][]int, total int) { return h.owner.seen.routes, h.owner.seen.total }
