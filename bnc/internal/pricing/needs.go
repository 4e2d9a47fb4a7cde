package pricing

// Once a visit is certain, one that must follow it on the same vehicle needs it earlier on its route. That is a slot of
// the memory: the second visit is forbidden from the start, and an arc into the first forgets that.

import (
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// mostNeeds leaves the ng-memory two thirds of the slots. Further needs are left out of pricing.
const mostNeeds = 16

// needSlots returns the slots that are kept for needs.
func needSlots(m *route.Model) (slots uint64) {
	for _, link := range m.Links {
		if count := bits.OnesCount64(slots); link.SameVehicle && count < mostNeeds {
			slots |= 1 << (breakShift - 1 - count)
		}
	}
	return slots
}

// needs are those of one graph.
type needs struct {
	pairs     [][2]int
	slots     uint64
	of, metBy []uint64 // by node
}

// Needing returns the graph in which a route visits the second of each pair only after the first. The pairs are links that
// ask for the same vehicle.
func (g *Graph) Needing(pairs [][2]int) *Graph {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair [2]int) bool { return !g.vehicle.Serves(pair[1]) })
	if pairs = pairs[:min(len(pairs), mostNeeds)]; slices.Equal(pairs, g.needs.pairs) {
		return g
	}
	needing := *g
	needing.needs = needs{pairs: pairs, of: make([]uint64, g.size), metBy: make([]uint64, g.size)}
	for k, pair := range pairs {
		n, slot := &needing.needs, uint64(1)<<(breakShift-1-k)
		n.slots, n.metBy[pair[0]], n.of[pair[1]] = n.slots|slot, n.metBy[pair[0]]|slot, n.of[pair[1]]|slot
	}
	return &needing
}

// survive returns the slots that a label of direction d keeps over an arc.
func (n *needs) survive(d int, arc Arc) uint64 {
	switch {
	case n.slots == 0:
		return 0
	case d == forward:
		return n.slots &^ n.metBy[arc.To] &^ n.of[arc.From]
	}
	return n.slots &^ n.metBy[arc.To]
}

func (n *needs) met(customers []int) bool {
	open := n.slots
	for _, i := range customers {
		if open == 0 {
			break
		}
		if open &^= n.metBy[i]; open&n.of[i] != 0 {
			return false
		}
	}
	return true
}
