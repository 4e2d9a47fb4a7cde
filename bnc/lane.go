package bnc

import (
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// A lane is one relaxation's tree, with its workers.
type lane struct {
	method Method
	relax  func(*host) tree.Relaxation
	tree   *tree.Tree
	hosts  []*host
	hungry *host         // the last to run out of memory, which gets most of what is spare
	fixed  []tree.Branch // told by other lanes

	weight     float64 // its share of the threads, relative to other lanes
	pass       float64 // the work granted to it, each grant divided by the weight at the time
	work       int64
	pastWork   int64 // that of workers which have ended
	overflowed bool  // it ran out of memory, and has ended
	crowded    bool  // it had to share the memory when it did

	firstBound float64 // the bound before any work
	marks      []mark  // those since it fell, back to a quarter of the work
}

func (l *lane) alive() bool {
	return !l.overflowed && l.tree.Waiting()+l.tree.Busy() > 0
}

func (l *lane) wantsRoutes() bool { return l.method == Routes && !l.overflowed && l.weight > 0 }

func (l *lane) bytes() int64 {
	bytes := l.tree.Bytes()
	for _, h := range l.hosts {
		bytes += h.held
	}
	return bytes
}

// allowance returns a host's part of the spare memory.
func (l *lane) allowance(h *host, spare int64) int64 {
	switch {
	case l.hungry == nil || len(l.hosts) == 1:
		return spare / int64(len(l.hosts))
	case l.hungry == h:
		return spare - spare/4
	}
	return spare / 4 / int64(len(l.hosts)-1)
}

// end stops the workers. The tree keeps its bound.
func (l *lane) end() {
	for _, h := range l.hosts {
		h.task.End()
	}
	l.hosts, l.hungry, l.pastWork = nil, nil, l.work
	l.tree.End()
}

// nextHost returns a worker that does not yet run in this round: the one that has waited longest in the middle of a
// node, or else an idle one if there is an open node for it. begun counts the idle ones chosen so far.
func (s *search) nextHost(l *lane, begun *int) *host {
	var busy, idle *host
	for _, h := range l.hosts {
		switch {
		case h.lastRun == s.schedule.round:
		case h.worker.Busy():
			if busy == nil || h.lastRun < busy.lastRun {
				busy = h
			}
		case idle == nil:
			idle = h
		}
	}
	if busy != nil || *begun >= l.tree.Waiting() {
		return busy
	}
	if idle == nil {
		if len(l.hosts) > 0 && !s.memory.roomFor(l.hosts[0].held) {
			return nil
		}
		idle = s.newHost(l)
	}
	*begun++
	return idle
}
