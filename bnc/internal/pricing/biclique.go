package pricing

// Conflicts between distant customers. No region short of the whole network keeps those apart, and a slot for each
// customer would multiply the labels. But such conflicts come in blocks: each customer of one corner or group is in conflict
// with each of another set. One slot stands for a whole block, and is remembered everywhere.

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// mostBicliques leaves most slots to the regions.
const mostBicliques = 16

// A biclique is two sets of customers, in increasing order, of which no route visits both.
type biclique [2][]int32

// Separated returns a memory that keeps two customers in conflict off one route, however far apart on it they are. It
// returns m itself if that does so already, or if their conflict is part of no block of at least the given number.
func (m *Memory) Separated(net *instance.Network, i, j, least int) *Memory {
	covers := func(b biclique) bool {
		return holds(b[0], int32(i)) && holds(b[1], int32(j)) || holds(b[1], int32(i)) && holds(b[0], int32(j))
	}
	if len(m.bicliques) == mostBicliques || len(net.Conflicts(i))*len(net.Conflicts(j)) < least || slices.ContainsFunc(m.bicliques, covers) {
		return m
	}
	h := owner(net, i, j)
	b := largestBiclique(net, h, i+j-h)
	if b.size() < least {
		return m
	}
	return &Memory{regions: m.regions, bicliques: append(slices.Clip(m.bicliques), b)}
}

func (b biclique) size() int { return len(b[0]) * len(b[1]) }

// largestBiclique starts with h and all its conflicts, of which j is one. It adds to h's side the customer that costs the
// other side least, for as long as there is one, and returns the largest block that it has met.
func largestBiclique(net *instance.Network, h, j int) (best biclique) {
	against := func(set []int32, i int32) []int32 {
		return slices.DeleteFunc(slices.Clone(set), func(c int32) bool { return !net.Conflict(int(i), int(c)) })
	}
	for others := net.Conflicts(h); others != nil; {
		var side, next []int32
		for _, i := range net.Conflicts(j) {
			switch rest := against(others, i); {
			case len(rest) == len(others):
				side = append(side, i)
			case len(rest) > len(next):
				next = rest
			}
		}
		if b := (biclique{side, others}); b.size() > best.size() {
			best = b
		}
		others = next
	}
	return best
}
