package pricing

// A customer that a label can no longer reach in time is as good as forbidden (Feillet, Dejax, Gendreau and Gueguen,
// 2004). So the slots that could only keep a label from such customers do not matter to it: another label may dominate it
// whatever it has there, and it forgets them itself. It must not set them, for then two paths that are both too late for a
// customer would not join.

import (
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

const (
	reachShift = 28
	reachSlots = horizon>>reachShift + 1
)

// unreachable holds the slots that do not matter, by direction, node and slot of time.
type unreachable struct {
	memory *Memory
	opens  *int64 // stands for the windows
	marks  [2][][reachSlots]marks
}

// ShortestTimes returns the least sum of legs between each two customers. If its work is refused it returns zeros, which
// leave every customer within reach.
func ShortestTimes(m *route.Model, spend func(int64) bool) []float64 {
	n, times := m.Size, slices.Clone(m.Legs)
	for via := 1; via < n-1; via++ {
		if !spend(int64(n) * int64(n) / 2) {
			clear(times)
			break
		}
		onward := times[via*n:][:n]
		for i := 1; i < n-1; i++ {
			row, first := times[i*n:][:n], times[i*n+via]
			for j, leg := range onward {
				if first+leg < row[j] {
					row[j] = first + leg
				}
			}
		}
	}
	return times
}

// findUnreachable brings the history's slots up to date with the memory and the graph.
func (l *Labeller) findUnreachable() {
	u, g := &l.history.unreachable, l.graph
	if u.memory == l.memory && u.opens == &g.opens[forward][0] {
		return
	}
	u.memory, u.opens = l.memory, &g.opens[forward][0]
	for d := range u.marks {
		u.marks[d] = resize(u.marks[d], l.size)
		for _, i := range g.order[d] {
			l.findUnreachableAt(d, i, &u.marks[d][i])
		}
		l.work += int64(len(g.order[d]) * (4*len(g.order[d]) + 300))
	}
}

func (l *Labeller) findUnreachableAt(d, i int, into *[reachSlots]marks) {
	g := l.graph
	// By slot: the most time with which a label can still reach a customer that its visited or its forbidden bit keeps off.
	var visited, forbidden [64]int64
	allowance := int64(4*l.size + spareTicks) // a label loses up to a tick on each leg
	for _, j := range g.order[d] {
		kept, pair := l.remembered[i*l.size+j], i*l.size+j
		if kept&(l.marks[j].visited|l.marks[j].forbidden) == 0 {
			continue
		}
		if d == backward {
			pair = j*l.size + i
		}
		latest := horizon - g.least[1-d][j] - g.clock.ticks(g.shortest[pair]) + allowance
		for slots := kept & l.marks[j].forbidden; slots != 0; slots &= slots - 1 {
			visited[bits.TrailingZeros64(slots)] = max(visited[bits.TrailingZeros64(slots)], latest)
		}
		for slots := kept & l.marks[j].visited; slots != 0; slots &= slots - 1 {
			forbidden[bits.TrailingZeros64(slots)] = max(forbidden[bits.TrailingZeros64(slots)], latest)
		}
	}
	clear(into[:])
	for slots := l.remembered[i*l.size+i]; slots != 0; slots &= slots - 1 {
		k := bits.TrailingZeros64(slots)
		if s := visited[k]>>reachShift + 1; s < reachSlots {
			into[s].visited |= 1 << k
		}
		if s := forbidden[k]>>reachShift + 1; s < reachSlots {
			into[s].forbidden |= 1 << k
		}
	}
	for s := 1; s < reachSlots; s++ {
		into[s].visited, into[s].forbidden = into[s].visited|into[s-1].visited, into[s].forbidden|into[s-1].forbidden
	}
}
