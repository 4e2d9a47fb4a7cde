package bnc

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// Rounds start short, so that easy instances end at once, and grow with the work done, so that waiting at their ends
// costs little.
const (
	minQuantum     = 100_000
	maxQuantum     = 10_000_000
	roundsToDouble = 24
)

// A schedule is the record of work from which the next round is planned.
type schedule struct {
	round         int64
	work          int64
	heuristicWork int64
	coreWork      int64
	coreAt        int64 // the work from which a search with no plan tries its core
	improvedAt    int64 // the work when the plan last improved
	grants        []rounds.Grant
	lent          int // the threads that help a worker, and have no grant of their own
}

func (s *search) quantum() int64 {
	threads := int64(s.settings.Threads)
	quantum := min(max(s.schedule.work/threads/roundsToDouble, minQuantum), maxQuantum)
	if limit := s.settings.WorkLimit; limit > 0 && limit < math.MaxInt64/workUnit {
		quantum = min(quantum, (limit*workUnit-s.schedule.work)/threads+1)
	}
	return quantum
}

// planRound gives each thread a worker of the lane whose turn it is, or the heuristic if no worker has a node. What
// the heuristic is owed beyond that comes last, for the thread that is done first.
func (s *search) planRound() {
	sc := &s.schedule
	sc.round++
	sc.grants, sc.lent = sc.grants[:0], 0
	quantum := s.quantum()
	owed := s.heuristicDue() - sc.heuristicWork

	s.weighLanes()
	if s.bare {
		s.grantWorkers(s.settings.Threads, quantum)
		return
	}
	// Where the heuristic has most of the work it takes whole rounds, as a long grant at the end would leave threads idle.
	wholeRounds := s.earlyShare() > 0.5 && !s.heuristicIsDone()
	if sc.work >= s.warmUp() || s.heuristicIsDone() {
		most := int64(s.settings.Threads - 1)
		if wholeRounds {
			most++
		}
		s.grantWorkers(s.settings.Threads-int(min(max(owed/quantum, 0), most)), quantum)
	}
	for i := range s.settings.Threads {
		work := quantum
		if len(sc.grants)+sc.lent >= s.settings.Threads {
			if work = min(owed, quantum); wholeRounds || work < quantum/8 {
				break
			}
		}
		if i == len(s.searchers) {
			if i > 0 && !s.memory.roomFor(searcherBytes(s.net)) {
				break
			}
			s.searchers = append(s.searchers, s.newSearcher())
		}
		if h := s.searchers[i]; !h.done {
			sc.grants = append(sc.grants, rounds.Grant{Task: h.task, Work: work})
			owed -= work
		}
	}
}

// grantWorkers shares threads between the lanes by stride scheduling.
func (s *search) grantWorkers(threads int, quantum int64) {
	open := make([]bool, len(s.lanes))
	begun := make([]int, len(s.lanes))
	chosen := make([][]*tree.Worker, len(s.lanes))
	for i, l := range s.lanes {
		open[i] = l.alive() && l.weight > 0
	}
	for threads > 0 {
		next := -1
		for i, l := range s.lanes {
			if open[i] && (next < 0 || l.pass < s.lanes[next].pass) {
				next = i
			}
		}
		if next < 0 {
			break
		}
		l := s.lanes[next]
		if h := s.nextHost(l, &begun[next]); h != nil {
			s.grant(h, quantum)
			chosen[next] = append(chosen[next], h.worker)
		} else if !s.lend(l, quantum) {
			open[next] = false
			continue
		}
		l.pass += float64(quantum) / l.weight
		threads--
	}
	// A lane gets no credit for turns that it could not use.
	latest := 0.0
	for i, l := range s.lanes {
		l.tree.Deal(chosen[i])
		if len(chosen[i]) > 0 {
			latest = max(latest, l.pass-float64(quantum)/l.weight)
		}
	}
	for _, l := range s.lanes {
		l.pass = max(l.pass, latest-float64(4*quantum))
	}
}

func (s *search) grant(h *host, quantum int64) {
	h.eager, h.lastRun, h.threads = h.askedAt == h.lastRun && h.askedAt > 0, s.schedule.round, 1
	h.best, h.allowed = s.best, h.held+h.lane.allowance(h, s.memory.spare)
	h.grant = len(s.schedule.grants)
	s.schedule.grants = append(s.schedule.grants, rounds.Grant{Task: h.task, Work: quantum})
}

// lend gives a thread that has no node to solve to a worker of the lane that can share out its own work, if there is one.
func (s *search) lend(l *lane, quantum int64) bool {
	var borrower *host
	for _, h := range l.hosts {
		if h.lastRun == s.schedule.round && h.eager && (borrower == nil || h.threads < borrower.threads) {
			borrower = h
		}
	}
	if borrower == nil {
		return false
	}
	borrower.threads++
	s.schedule.lent++
	s.schedule.grants[borrower.grant].Work += quantum
	return true
}

// account adds up the work after a round.
func (s *search) account(improved bool) {
	sc := &s.schedule
	sc.heuristicWork = 0
	for _, h := range s.searchers {
		sc.heuristicWork += h.task.Spent()
	}
	sc.work = sc.heuristicWork + sc.coreWork
	for _, l := range s.lanes {
		l.work = l.pastWork
		for _, h := range l.hosts {
			l.work += h.task.Spent()
		}
		sc.work += l.work
	}
	if improved {
		sc.improvedAt = sc.work
	}
}

func (s *search) squareSize() int64 { return int64(s.net.Size()) * int64(s.net.Size()) }

// warmUp returns the work that the heuristic does before any tree starts.
func (s *search) warmUp() int64 { return min(1000*s.squareSize(), 1e9) }

// heuristicDue returns the work that the heuristic should have had by now: a large share while it may still find
// better plans cheaply, and a small one from then on.
func (s *search) heuristicDue() int64 {
	const lateShare = 0.04
	sc := &s.schedule
	early := min(sc.work, max(300_000*s.squareSize(), 2*sc.improvedAt))
	if !s.best.found {
		early = sc.work
	}
	return s.warmUp() + int64(s.earlyShare()*float64(early)+lateShare*float64(sc.work-early))
}

// earlyShare returns the heuristic's large share. The larger the network, the less likely a proof, and the longer the
// heuristic takes to find its best. A wide gap after the root makes a proof less likely still.
func (s *search) earlyShare() float64 {
	const nodesForAll, least, most, mostIfWide, wideGap = 450, 0.2, 0.7, 0.9, 0.03
	share := max(float64(s.net.Size())/nodesForAll, least)
	rootSolved := slices.ContainsFunc(s.lanes, func(l *lane) bool { return l.tree.Solved() > 0 })
	if rootSolved && s.best.found && s.best.profit < (1-wideGap)*s.bound {
		return min(share, mostIfWide)
	}
	return min(share, most)
}

// heuristicIsDone reports whether the heuristic has nothing left to try or, alone and with no limit, has done its
// fixed amount of work.
func (s *search) heuristicIsDone() bool {
	if slices.ContainsFunc(s.searchers, func(h *searcher) bool { return h.done }) {
		return true
	}
	unlimited := s.settings.TimeLimit == 0 && s.settings.WorkLimit == 0
	perThread := min(200_000*s.squareSize(), 10e9)
	return len(s.lanes) == 0 && unlimited && s.schedule.work >= perThread*int64(s.settings.Threads)
}
