package bnc

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// Rounds start short, so that easy instances end at once, and grow with the work done, so that waiting at their ends
// costs little.
const (
	minQuantum     = 100_000
	maxQuantum     = 10_000_000
	roundsToDouble = 24
)

// A scheduler shares the threads between the heuristic and the trees. It plans each round from counted work alone, so
// the same settings give the same rounds on any machine.
type scheduler struct {
	net       *instance.Network
	settings  Settings
	bare      bool // the heuristic is off, as in tests that it would make too easy
	standing  *standing
	heuristic *heuristic
	portfolio *portfolio
	memory    *memoryBudget

	round      int64
	work       int64
	otherWork  int64 // done outside the rounds
	improvedAt int64 // the work when the plan last improved
	grants     []rounds.Grant
	lent       int // the threads that help a worker, and have no grant of their own
}

func (s *scheduler) quantum() int64 {
	threads := int64(s.settings.Threads)
	quantum := min(max(s.work/threads/roundsToDouble, minQuantum), maxQuantum)
	if limit := s.settings.WorkLimit; limit > 0 && limit < math.MaxInt64/workUnit {
		quantum = min(quantum, (limit*workUnit-s.work)/threads+1)
	}
	return quantum
}

// planRound gives each thread a worker of the tree whose turn it is, or the heuristic if no worker has a node. What
// the heuristic is owed beyond that comes last, for the thread that is done first.
func (s *scheduler) planRound() (grants []rounds.Grant, threads int) {
	s.round++
	s.grants, s.lent = s.grants[:0], 0
	quantum := s.quantum()
	owed := s.heuristicDue() - s.heuristic.work()

	if s.bare {
		s.grantWorkers(s.settings.Threads, quantum)
		return s.grants, s.settings.Threads - s.lent
	}
	// Where the heuristic has most of the work it takes whole rounds, as a long grant at the end would leave threads idle.
	wholeRounds := s.earlyShare() > 0.5 && !s.heuristicIsDone()
	if s.work >= s.warmUp() || s.heuristicIsDone() {
		most := int64(s.settings.Threads - 1)
		if wholeRounds {
			most++
		}
		s.grantWorkers(s.settings.Threads-int(min(max(owed/quantum, 0), most)), quantum)
	}
	for i := range s.settings.Threads {
		work := quantum
		if len(s.grants)+s.lent >= s.settings.Threads {
			if work = min(owed, quantum); wholeRounds || work < quantum/8 {
				break
			}
		}
		if i == len(s.heuristic.workers) {
			if i > 0 && !s.memory.roomFor(s.heuristic.workerBytes()) {
				break
			}
			s.heuristic.addWorker(s.standing.best.plan)
		}
		if h := s.heuristic.workers[i]; !h.done {
			s.grants = append(s.grants, rounds.Grant{Task: h.task, Work: work})
			owed -= work
		}
	}
	return s.grants, s.settings.Threads - s.lent
}

// grantWorkers shares threads between the trees by stride scheduling.
func (s *scheduler) grantWorkers(threads int, quantum int64) {
	open := make([]bool, len(s.portfolio.trees))
	begun := make([]int, len(s.portfolio.trees))
	chosen := make([][]*tree.Worker, len(s.portfolio.trees))
	for i, t := range s.portfolio.trees {
		open[i] = t.alive() && t.weight > 0
	}
	for threads > 0 {
		next := -1
		for i, t := range s.portfolio.trees {
			if open[i] && (next < 0 || t.pass < s.portfolio.trees[next].pass) {
				next = i
			}
		}
		if next < 0 {
			break
		}
		t := s.portfolio.trees[next]
		if h := t.nextHost(s.round, &begun[next], s.memory); h != nil {
			s.grant(h, quantum)
			chosen[next] = append(chosen[next], h.worker)
		} else if !s.lend(t, quantum) {
			open[next] = false
			continue
		}
		t.pass += float64(quantum) / t.weight
		threads--
	}
	// A tree gets no credit for turns that it could not use.
	latest := 0.0
	for i, t := range s.portfolio.trees {
		t.tree.Deal(chosen[i])
		if len(chosen[i]) > 0 {
			latest = max(latest, t.pass-float64(quantum)/t.weight)
		}
	}
	for _, t := range s.portfolio.trees {
		t.pass = max(t.pass, latest-float64(4*quantum))
	}
}

func (s *scheduler) grant(h *host, quantum int64) {
	h.wantsThreads, h.lastRun, h.threads = h.askedAt == h.lastRun && h.askedAt > 0, s.round, 1
	h.best, h.allowed = s.standing.best, h.held+h.owner.allowance(h, s.memory.spare)
	h.grant = len(s.grants)
	s.grants = append(s.grants, rounds.Grant{Task: h.task, Work: quantum})
}

// lend gives a thread that has no node to solve to a worker of the tree that can share out its own work, if there is one.
func (s *scheduler) lend(t *treeSearch, quantum int64) bool {
	var borrower *host
	for _, h := range t.hosts {
		if h.lastRun == s.round && h.wantsThreads && (borrower == nil || h.threads < borrower.threads) {
			borrower = h
		}
	}
	if borrower == nil {
		return false
	}
	borrower.threads++
	s.lent++
	s.grants[borrower.grant].Work += quantum
	return true
}

// account adds up the work after a round.
func (s *scheduler) account(improved bool) {
	s.work = s.heuristic.work() + s.otherWork
	for _, t := range s.portfolio.trees {
		s.work += t.countWork()
	}
	if improved {
		s.improvedAt = s.work
	}
}

func (s *scheduler) squareSize() int64 { return int64(s.net.Size()) * int64(s.net.Size()) }

// warmUp returns the work that the heuristic does before any tree starts.
func (s *scheduler) warmUp() int64 { return min(1000*s.squareSize(), 1e9) }

// heuristicDue returns the work that the heuristic should have had by now: a large share while it may still find
// better plans cheaply, and a small one from then on. In a large fleet, dives soon find the better plans.
func (s *scheduler) heuristicDue() int64 {
	const earlyWork, lateShare, smallFleet = 300_000, 0.04, 4
	early := min(s.work, max(earlyWork*s.squareSize(), 2*s.improvedAt))
	if !s.standing.best.found {
		early = s.work
	}
	first := early
	if s.standing.best.found && s.net.Vehicles() > smallFleet && s.portfolio.runs(Routes) {
		first = min(early, earlyWork*s.squareSize()*smallFleet/int64(s.net.Vehicles()))
	}
	return s.warmUp() + int64(s.earlyShare()*float64(first)+leastEarlyShare*float64(early-first)+lateShare*float64(s.work-early))
}

const leastEarlyShare = 0.2

// earlyShare returns the heuristic's large share. The larger the network, the less likely a proof, and the longer the
// heuristic takes to find its best. A wide gap after the root makes a proof less likely still.
func (s *scheduler) earlyShare() float64 {
	const nodesForAll, most, mostIfWide, wideGap = 450, 0.7, 0.9, 0.03
	share := max(float64(s.net.Size())/nodesForAll, leastEarlyShare)
	rootSolved := slices.ContainsFunc(s.portfolio.trees, func(t *treeSearch) bool { return t.tree.Solved() > 0 })
	if rootSolved && s.standing.best.found && s.standing.best.profit < (1-wideGap)*s.standing.bound {
		return min(share, mostIfWide)
	}
	return min(share, most)
}

// heuristicIsDone reports whether the heuristic has nothing left to try or, alone and with no limit, has done its
// fixed amount of work.
func (s *scheduler) heuristicIsDone() bool {
	if s.heuristic.exhausted() {
		return true
	}
	unlimited := s.settings.TimeLimit == 0 && s.settings.WorkLimit == 0
	perThread := min(200_000*s.squareSize(), 10e9)
	return len(s.portfolio.trees) == 0 && unlimited && s.work >= perThread*int64(s.settings.Threads)
}
