package bnc

import (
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
	// While trees race, a tree also goes depth first once its open nodes hold racingShare, to leave room for labels.
	racingShare = 0.25
	// A tree with less than minorWeight of the threads gives way to one that is stuck.
	minorWeight = 0.25
	// overdraft is the part of its budget by which a search may exceed it while relaxations shed what they can.
	overdraft = 0.15
)

// A memoryBudget is the search's account of the bytes that it holds: spare is the budget less all that was held after
// the last round. It adds up estimates and never asks the runtime, whose answers would differ from run to run.
type memoryBudget struct {
	network       int64
	budget, spare int64
	limited, deep bool
}

func newMemoryBudget(settings Settings, net *instance.Network) *memoryBudget {
	m := &memoryBudget{network: 9 * int64(net.Size()) * int64(net.Size()), limited: settings.MemoryLimit > 0}
	m.budget = baseBudget + threadBudget*int64(settings.Threads) + 4*m.network
	if m.limited {
		m.budget = int64(liveShare * float64(settings.MemoryLimit))
	}
	m.spare = m.budget - m.network
	return m
}

// roomFor reports whether another task of that size may start.
func (m *memoryBudget) roomFor(bytes int64) bool { return !m.limited || m.spare > 2*bytes }

// take is roomFor, and sets the bytes aside until the next balance.
func (m *memoryBudget) take(bytes int64) bool {
	room := m.spare > 2*bytes
	if room {
		m.spare -= bytes
	}
	return room
}

// balance adds up what is held. When that is too much it ends a tree or, if the user set no limit and no tree can
// be spared, raises the budget.
func (m *memoryBudget) balance(p *portfolio, heuristicBytes int64, standing *standing) {
	held := m.network + heuristicBytes
	var largest, stuck *treeSearch
	alive := 0
	for _, t := range p.trees {
		if !t.alive() {
			continue
		}
		alive++
		held += t.bytes()
		if largest == nil || t.bytes() > largest.bytes() {
			largest = t
		}
		for _, h := range t.hosts {
			if !h.out.overflow {
				continue
			}
			if h.overflowedBefore {
				stuck = t
			}
			t.lastOverflow, h.overflowedBefore, h.out.overflow = h, true, false
		}
	}
	if stuck == nil && float64(held) > (1+overdraft)*float64(m.budget) {
		stuck = largest
	}
	if stuck != nil {
		if spared := m.treeToEnd(p, stuck); spared != nil {
			held -= spared.bytes()
			spared.overflowed, spared.sharedMemory = true, alive > 1
			spared.end()
		} else {
			m.budget += m.budget / 8
		}
	}
	if !standing.proven() {
		p.revive(standing.bound)
	}
	m.spare = m.budget - held
	share := float64(m.spare) / float64(max(m.budget, 1))
	m.deep = share < deepShare || m.deep && share < 2*deepShare
	for _, t := range p.trees {
		crowding := alive > 1 && t.weight < 1-minorWeight && float64(t.tree.Bytes()) > racingShare*float64(m.budget)
		t.tree.SetDepthFirst(m.deep || crowding)
	}
}

// treeToEnd returns the tree that must end because one is stuck for memory, or nil if the budget may grow.
func (m *memoryBudget) treeToEnd(p *portfolio, stuck *treeSearch) *treeSearch {
	for _, t := range p.trees {
		if t.alive() && t.weight < minorWeight && (t == stuck || t.bytes() > m.budget/8) {
			return t
		}
	}
	if m.limited || stuck.weight < 0.5 {
		return stuck
	}
	return nil
}
