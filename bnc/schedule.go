package bnc

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// Rounds start short, so that easy instances end at once, and grow with the work done, so that waiting at their ends
// costs little.
const (
	minQuantum     = 100_000
	maxQuantum     = 10_000_000
	roundsToDouble = 24
)

// A scheduler shares the threads between the trees, the heuristic and the dives. It plans each round from counted work alone, so
// the same settings give the same rounds on any machine.
type scheduler struct {
	net       *instance.Network
	settings  Settings
	bare      bool // the heuristic is off, as in tests that it would make too easy
	standing  *standing
	heuristic *heuristic
	dives     *dives
	portfolio *portfolio
	memory    *memoryBudget

	round      int64
	work       int64
	span       int64 // the part of it, but for otherWork, that lies on the longest chain
	between    int64 // the part of it that was done between the rounds
	otherWork  int64 // done outside the rounds, as if by one thread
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

// planRound gives the heuristic and the dives the whole threads that they are owed, and the trees the others. Threads that
// no tree can use go to whichever of the two is owed more. What is then still owed comes last, for the thread that is done first.
func (s *scheduler) planRound() (grants []rounds.Grant, threads int) {
	s.round++
	s.grants, s.lent, threads = s.grants[:0], 0, s.settings.Threads
	quantum := s.quantum()
	sides := s.sideTasks()
	var owed int64
	for _, side := range sides {
		owed += max(side.owed, 0) / quantum
	}
	// Where they have much of the work they take whole rounds, as a long grant at the end would leave threads idle.
	wholeRounds := s.earlyShare() > 0.5 && !s.heuristicIsDone() || owed >= int64(threads)
	if s.bare || s.work >= s.warmUp() || s.heuristicIsDone() {
		s.grantWorkers(threads-int(min(owed, int64(threads))), quantum)
	}
	for len(sides) > 0 {
		side := slices.MaxFunc(sides, func(a, b *sideTask) int { return cmp.Compare(a.owed, b.owed) })
		work := quantum
		if len(s.grants)+s.lent >= threads {
			if work = min(side.owed, quantum); wholeRounds || work < quantum/8 {
				break
			}
		}
		var task *rounds.Task
		if side.granted < threads {
			task = side.task(side.granted)
		}
		if task == nil {
			sides = slices.DeleteFunc(sides, func(other *sideTask) bool { return other == side })
			continue
		}
		s.grants = append(s.grants, rounds.Grant{Task: task, Work: work})
		side.granted, side.owed = side.granted+1, side.owed-work
	}
	if len(s.grants) == 0 {
		s.grantWorkers(threads, quantum)
	}
	return s.grants, threads - s.lent
}

// A sideTask is a search for plans that runs beside the trees, in the planning of one round.
type sideTask struct {
	owed    int64
	granted int                      // threads
	task    func(i int) *rounds.Task // for its ith thread, or nil if it can use no more
}

func (s *scheduler) sideTasks() (sides []*sideTask) {
	if !s.bare {
		sides = append(sides, &sideTask{owed: s.heuristicDue() - s.heuristic.work(), task: s.heuristicTask})
	}
	if best := s.standing.best; s.dives.ready(best.target) && s.dives.fit(s.memory) && s.portfolio.runs(Routes) {
		sides = append(sides, &sideTask{
			owed: s.dives.due(s.portfolio.workOf(Routes)) - s.dives.work(),
			task: func(i int) *rounds.Task { return s.dives.taskFor(i, best, s.memory) },
		})
	}
	return sides
}

func (s *scheduler) heuristicTask(i int) *rounds.Task {
	if i == len(s.heuristic.workers) {
		if i > 0 && !s.memory.roomFor(s.heuristic.workerBytes()) {
			return nil
		}
		s.heuristic.addWorker(s.standing.best.plan)
	}
	if w := s.heuristic.workers[i]; !w.done {
		return w.task
	}
	return nil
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
		} else if !s.lend(t) {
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
	s.grants = append(s.grants, rounds.Grant{Task: h.task, Work: quantum})
}

// lend gives a thread that has no node to solve to a worker of the tree that can share out its own work, if there is one.
func (s *scheduler) lend(t *treeSearch) bool {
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
	return true
}

// endRound counts a round of the given span, and what one thread does around it: it wakes the others, passes on their
// findings and checks a better plan.
func (s *scheduler) endRound(span int64, improved bool) {
	const exchange, waking, checking = 2000, 20_000, 150
	between := exchange * int64(len(s.grants))
	if s.settings.Threads > 1 {
		between += waking
	}
	if improved {
		between += checking * int64(s.net.Size())
	}
	s.between, s.span = s.between+between, s.span+span+between
	s.account(improved)
}

// account adds up the work.
func (s *scheduler) account(improved bool) {
	s.work = s.heuristic.work() + s.dives.work() + s.between + s.otherWork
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
	if !s.standing.best.found || len(route.Of(s.net).Links) > 0 {
		// Trees seldom find a first plan, or one whose crews meet.
		share = max(share, 0.5)
	}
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
