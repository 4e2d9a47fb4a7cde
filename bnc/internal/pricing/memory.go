package pricing

// Routes with limited memory, after the ng-routes of Baldacci, Mingozzi and Roberti (2011), extended to conflicts.
//
// Each customer h has a region: the customers at which a route remembers it. A route may not hold a stretch that
// lies wholly in the region of h and has h at one end and, at the other, h again or a customer whose conflict with h
// belongs to h. A conflict belongs to the customer that has more conflicts, so that one bit, "h is forbidden", stands for
// a visit to any of its many partners.
//
// Memory along arcs in place of regions of customers was no faster.
//
// Customers whose regions do not meet share a bit, called a slot, so a label's memory is two words at any size.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// A Memory holds the region of each customer. It does not change: Grown returns a new one.
type Memory struct {
	regions   [][]int32 // in increasing order, each with its own customer
	bicliques []biclique
}

// NewMemory returns a memory in which each customer remembers its nearest few.
func NewMemory(net *instance.Network, nearest int) *Memory {
	m := &Memory{regions: make([][]int32, net.Size())}
	var near []int
	for j := 1; j < net.Size()-1; j++ {
		apart := func(i int) float64 { return min(net.Leg(i, j), net.Leg(j, i)) }
		near = near[:0]
		for i := 1; i < net.Size()-1; i++ {
			if !math.IsInf(apart(i), 1) {
				near = append(near, i)
			}
		}
		slices.SortStableFunc(near, func(a, b int) int { return cmp.Compare(apart(a), apart(b)) })
		for k, i := range near {
			// Customers at one address could otherwise earn a profit for ever, in no time.
			if k < nearest || apart(i) == 0 && net.Profit(i) > 0 {
				m.regions[i] = append(m.regions[i], int32(j))
			}
		}
		m.regions[j] = append(m.regions[j], int32(j))
	}
	// No arc joins two customers in conflict, so neither is among the other's nearest, however close they are.
	base := slices.Clone(m.regions)
	for h := range base {
		for _, c := range net.Conflicts(h) {
			if owner(net, h, int(c)) == h && slices.ContainsFunc(base[c], func(j int32) bool { return holds(base[h], j) }) {
				m.regions[h] = with(m.regions[h], c)
			}
		}
	}
	return m
}

// owner returns the customer to which the conflict of i and j belongs.
func owner(net *instance.Network, i, j int) int {
	if cmp.Or(cmp.Compare(len(net.Conflicts(i)), len(net.Conflicts(j))), cmp.Compare(j, i)) > 0 {
		return i
	}
	return j
}

func holds(region []int32, i int32) bool {
	_, found := slices.BinarySearch(region, i)
	return found
}

// with returns the region with i in it, in a new slice if it was not.
func with(region []int32, i int32) []int32 {
	if at, found := slices.BinarySearch(region, i); !found {
		return slices.Insert(slices.Clip(region), at, i)
	}
	return region
}

// Bytes estimates the memory that m takes.
func (m *Memory) Bytes() int64 { return 40 * int64(len(m.regions)) }

// Grown returns a memory that forbids each ng-violation: a stretch of customers whose ends are the same, or in conflict. It returns
// m itself if it has nothing to add.
func (m *Memory) Grown(net *instance.Network, violations [][]int) *Memory {
	grown := m
	for _, violation := range violations {
		h := owner(net, violation[0], violation[len(violation)-1])
		for _, i := range violation {
			if holds(grown.regions[h], int32(i)) {
				continue
			}
			if grown == m {
				grown = &Memory{regions: slices.Clone(m.regions), bicliques: m.bicliques}
			}
			grown.regions[h] = with(grown.regions[h], int32(i))
		}
	}
	return grown
}

// marks are the slots that a visit to one customer sets.
type marks struct {
	visited   uint64 // its own
	forbidden uint64 // its own, and those of the owners of its conflicts
}

// SetMemory sets what routes remember. A customer for which no slot is left is not remembered at all.
func (l *Labeller) SetMemory(m *Memory) {
	if l.memory == m {
		return
	}
	l.memory = m
	clear(l.marks)
	order := make([]int, l.size)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(m.regions[b]), len(m.regions[a])) })
	reserved := needSlots(route.Of(l.net))
	for _, t := range route.Of(l.net).Types {
		reserved |= (1<<len(t.Breaks) - 1) << breakShift
	}
	var everywhere uint64
	for _, b := range m.bicliques {
		slot := uint64(1) << (63 - bits.LeadingZeros64(^(reserved | everywhere)))
		for _, i := range b[0] {
			l.marks[i].visited |= slot
		}
		for _, i := range b[1] {
			l.marks[i].forbidden |= slot
		}
		everywhere |= slot
	}
	for pair := range l.remembered {
		l.remembered[pair] = everywhere
	}
	taken := slices.Repeat([]uint64{reserved | everywhere}, l.size)
	for _, h := range order {
		region := m.regions[h]
		slot := TakeSlot(taken, region)
		l.marks[h].visited |= slot
		for _, i := range region {
			if int(i) == h || l.net.Conflict(h, int(i)) && owner(l.net, h, int(i)) == h {
				l.marks[i].forbidden |= slot
			}
			for _, j := range region {
				l.remembered[int(i)*l.size+int(j)] |= slot
			}
		}
		l.work += int64(2 * len(region) * len(region))
	}
}

// TakeSlot returns a bit that is free at all of the nodes, and takes it there. It returns 0 if there is none.
func TakeSlot(taken []uint64, nodes []int32) uint64 {
	var used uint64
	for _, i := range nodes {
		used |= taken[i]
	}
	if used == math.MaxUint64 || len(nodes) == 0 {
		return 0
	}
	slot := uint64(1) << bits.TrailingZeros64(^used)
	for _, i := range nodes {
		taken[i] |= slot
	}
	return slot
}

// Forbids reports whether the memory rules out a stretch of customers.
func (l *Labeller) Forbids(stretch []int) bool {
	var visited, forbidden uint64
	last := 0
	for _, i := range stretch {
		kept, mark := l.remembered[last*l.size+i], l.marks[i]
		if (forbidden&mark.visited|visited&mark.forbidden)&kept != 0 {
			return true
		}
		visited, forbidden, last = visited&kept|mark.visited, forbidden&kept|mark.forbidden, i
	}
	return false
}
