package bnc

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const (
	// liveShare is the part of a memory limit that live data may take. The rest is left for garbage, and for what the
	// estimates miss.
	liveShare = 0.6
	// Without a limit the search still keeps to a budget while it can, and raises it when it must.
	baseBudget, threadBudget = 240 << 20, 32 << 20
	// Once less than deepShare of the budget is spare, the trees go depth first, until twice as much is.
	deepShare = 0.15
	// While lanes race, a tree also goes depth first once its open nodes hold racingShare, to leave room for labels.
	racingShare = 0.25
	// A lane with less than minorWeight of the threads gives way to one that is stuck.
	minorWeight = 0.25
	// overdraft is the part of its budget by which a search may exceed it while relaxations shed what they can.
	overdraft = 0.15
)

// memory is the search's account of the bytes that it holds. It adds up estimates and never asks the runtime, whose
// answers would differ from run to run.
type memory struct {
	budget, spare int64
	limited, deep bool
}

func newMemory(settings Settings, net *instance.Network) memory {
	m := memory{budget: baseBudget + threadBudget*int64(settings.Threads) + 4*networkBytes(net)}
	if settings.MemoryLimit > 0 {
		m = memory{budget: int64(liveShare * float64(settings.MemoryLimit)), limited: true}
	}
	m.spare = m.budget - networkBytes(net)
	return m
}

func networkBytes(net *instance.Network) int64  { return 9 * int64(net.Size()) * int64(net.Size()) }
func searcherBytes(net *instance.Network) int64 { return 2048 * int64(net.Size()) }

// roomFor reports whether another task of that size may start.
func (m *memory) roomFor(bytes int64) bool { return !m.limited || m.spare > 2*bytes }

// balanceMemory adds up what is held. When that is too much it ends a lane or, if the user set no limit and no lane can
// be spared, raises the budget.
func (s *search) balanceMemory() {
	m := &s.memory
	held := networkBytes(s.net) + int64(len(s.searchers))*searcherBytes(s.net)
	var largest, stuck *lane
	alive := 0
	for _, l := range s.lanes {
		if !l.alive() {
			continue
		}
		alive++
		held += l.bytes()
		if largest == nil || l.bytes() > largest.bytes() {
			largest = l
		}
		for _, h := range l.hosts {
			if !h.out.overflow {
				continue
			}
			if h.starved {
				stuck = l
			}
			l.hungry, h.starved, h.out.overflow = h, true, false
		}
	}
	if stuck == nil && float64(held) > (1+overdraft)*float64(m.budget) {
		stuck = largest
	}
	if stuck != nil {
		if spared := s.laneToEnd(stuck); spared != nil {
			held -= spared.bytes()
			spared.overflowed, spared.crowded = true, alive > 1
			spared.end()
		} else {
			m.budget += m.budget / 8
		}
	}
	s.reviveLane()
	m.spare = m.budget - held
	share := float64(m.spare) / float64(max(m.budget, 1))
	m.deep = share < deepShare || m.deep && share < 2*deepShare
	for _, l := range s.lanes {
		crowding := alive > 1 && l.weight < 1-minorWeight && float64(l.tree.Bytes()) > racingShare*float64(m.budget)
		l.tree.SetDepthFirst(m.deep || crowding)
	}
}

// laneToEnd returns the lane that must end because one is stuck for memory, or nil if the budget may grow.
func (s *search) laneToEnd(stuck *lane) *lane {
	for _, l := range s.lanes {
		if l.alive() && l.weight < minorWeight && (l == stuck || l.bytes() > s.memory.budget/8) {
			return l
		}
	}
	if s.memory.limited || stuck.weight < 0.5 {
		return stuck
	}
	return nil
}

// reviveLane starts a lane again that ran out of memory beside another, once it can have all the memory to itself.
func (s *search) reviveLane() {
	if s.proven() || slices.ContainsFunc(s.lanes, (*lane).alive) {
		return
	}
	for _, l := range s.lanes {
		if l.crowded {
			l.overflowed, l.crowded = false, false
			l.tree.Restart(s.bound)
			return
		}
	}
}
