package bnc

import (
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// A treeSearch is one relaxation's tree, with its workers and its account of work and memory.
type treeSearch struct {
	*common
	method       Method
	relax        func(*host) tree.Relaxation
	tree         *tree.Tree
	hosts        []*host
	lastOverflow *host // the last to run out of memory, which gets most of what is spare

	weight       float64 // its share of the threads, relative to other trees
	pass         float64 // the work granted to it, each grant divided by the weight at the time
	work         int64
	pastWork     int64 // that of workers which have ended
	overflowed   bool  // it ran out of memory, and has ended
	sharedMemory bool  // it had to share the memory when it did

	trend trend
}

func (t *treeSearch) alive() bool {
	return !t.overflowed && t.tree.Waiting()+t.tree.Busy() > 0
}

func (t *treeSearch) wantsRoutes() bool { return t.method == Routes && !t.overflowed && t.weight > 0 }

func (t *treeSearch) bytes() int64 {
	bytes := t.tree.Bytes()
	for _, h := range t.hosts {
		bytes += h.held
	}
	return bytes
}

// allowance returns a host's part of the spare memory.
func (t *treeSearch) allowance(h *host, spare int64) int64 {
	switch {
	case t.lastOverflow == nil || len(t.hosts) == 1:
		return spare / int64(len(t.hosts))
	case t.lastOverflow == h:
		return spare - spare/4
	}
	return spare / 4 / int64(len(t.hosts)-1)
}

// end stops the workers. The tree keeps its bound.
func (t *treeSearch) end() {
	for _, h := range t.hosts {
		h.task.End()
	}
	t.hosts, t.lastOverflow, t.pastWork = nil, nil, t.work
	t.tree.End()
}

// nextHost returns a worker that does not yet run in this round: the one that has waited longest in the middle of a
// node, or else an idle one if there is an open node for it. begun counts the idle ones chosen so far.
func (t *treeSearch) nextHost(round int64, begun *int, memory *memoryBudget) *host {
	var busy, idle *host
	for _, h := range t.hosts {
		switch {
		case h.lastRun == round:
		case h.worker.Busy():
			if busy == nil || h.lastRun < busy.lastRun {
				busy = h
			}
		case idle == nil:
			idle = h
		}
	}
	if busy != nil || *begun >= t.tree.Waiting() {
		return busy
	}
	if idle == nil {
		if len(t.hosts) > 0 && !memory.roomFor(t.hosts[0].held) {
			return nil
		}
		idle = t.newHost()
	}
	*begun++
	return idle
}

// countWork adds up the work of the workers, past and present.
func (t *treeSearch) countWork() int64 {
	t.work = t.pastWork
	for _, h := range t.hosts {
		t.work += h.task.Spent()
	}
	return t.work
}
