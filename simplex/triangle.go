// Solves with a unit triangle, which is a sequence of steps
//
//	x_i ← x_i − a_i·x_p for the step's entries i,
//
// run forward or backward. There are three ways to run them. A very sparse right-hand side is chased: a bit set
// yields the pending steps in order, without the depth-first search of Gilbert and Peierls. Otherwise long steps are
// swept, skipping those whose x_p is zero. Short steps are streamed, all entries in one loop whether needed or not,
// because a mispredicted branch per step would cost more than its few entries.

package simplex

import (
	"math"
	"math/bits"
)

// stepWork is how many streamed entries take as long as the branches of one swept step.
const stepWork = 30

type step struct {
	index             int32 // p
	start, end, limit int32 // entries[start:end], with room up to limit
}

// triangle holds steps by rank. An entry's link is the p of its step.
type triangle struct {
	steps   []step
	entries []entry
}

func (t *triangle) copyFrom(o *triangle) {
	t.steps = append(t.steps[:0], o.steps...)
	t.entries = append(t.entries[:0], o.entries...)
}

// sweep runs the steps from, from+by, … short of to, and returns the work done.
func (t *triangle) sweep(x []float64, from, to, by int) int {
	steps, entries := t.steps, t.entries
	work := 2 * (to - from) * by
	for k := from; k != to; k += by {
		s := &steps[k]
		v := x[s.index]
		if math.Abs(v) < tiny {
			continue
		}
		work += int(s.end-s.start) + 16
		subtract(x, v, entries[s.start:s.end])
	}
	return work / 2
}

// streams tells whether streaming so many entries beats sweeping so many steps, at a density of the result.
func streams(entries, steps int, density float64) bool {
	return float64(entries) < float64(steps)+density*(stepWork*float64(steps)+0.8*float64(entries))
}

func streamForward(x []float64, entries []entry) int {
	for _, e := range entries {
		x[e.index] -= e.value * x[e.link]
	}
	return len(entries)
}

func streamBackward(x []float64, entries []entry) int {
	for k := len(entries) - 1; k >= 0; k-- {
		e := &entries[k]
		x[e.index] -= e.value * x[e.link]
	}
	return len(entries)
}

// chase runs the steps that the non-zeros of v reach, and returns the work done. The list of v may hold an index
// twice on entry. pending is all zero before and after.
func (t *triangle) chase(v *vector, rank []int32, pending []uint64, forward bool) int {
	for _, i := range v.index {
		pending[rank[i]>>6] |= 1 << (rank[i] & 63)
	}
	x, index := v.value, v.index[:0]
	words := (len(t.steps) + 63) >> 6
	work := words
	w, by := 0, 1
	if !forward {
		w, by = words-1, -1
	}
	for ; uint(w) < uint(words); w += by {
		for pending[w] != 0 {
			bit := bits.Len64(pending[w]) - 1
			if forward {
				bit = bits.TrailingZeros64(pending[w])
			}
			pending[w] &^= 1 << (bit & 63)
			s := &t.steps[w<<6|bit]
			value := x[s.index]
			if math.Abs(value) < tiny {
				x[s.index] = 0
				continue
			}
			index = append(index, s.index)
			work += 2*int(s.end-s.start) + 12
			for _, e := range t.entries[s.start:s.end] {
				x[e.index] -= value * e.value
				r := rank[e.index]
				pending[r>>6] |= 1 << (r & 63)
			}
		}
	}
	v.index = index
	return work
}

// transpose makes t the transpose of o, with room for spare more entries in each step.
func (t *triangle) transpose(o *triangle, rank []int32, spare int32) {
	steps := zeroed(t.steps, len(o.steps))
	for _, e := range o.entries {
		steps[rank[e.index]].limit++
	}
	var at int32
	for k := range steps {
		limit := at + steps[k].limit + spare
		steps[k] = step{o.steps[k].index, at, at, limit}
		at = limit
	}
	entries := resized(t.entries, int(at))
	for _, e := range o.entries {
		to := &steps[rank[e.index]]
		entries[to.end] = entry{e.link, e.index, e.value}
		to.end++
	}
	t.steps, t.entries = steps, entries
}

// remove deletes the entry of an index from a step. A zero takes its room, which a stream passes harmlessly.
func (t *triangle) remove(rank, index int32) {
	s := &t.steps[rank]
	entries := t.entries[s.start:s.end]
	for k := len(entries) - 1; k >= 0; k-- {
		if entries[k].index == index {
			entries[k] = entries[len(entries)-1]
			entries[len(entries)-1].value = 0
			s.end--
			return
		}
	}
}

// insert adds an entry to a step, which moves to the end of the storage if it is full.
func (t *triangle) insert(rank int32, e entry) {
	s := &t.steps[rank]
	if s.end == s.limit {
		start, n := int32(len(t.entries)), s.end-s.start
		t.entries = resized(t.entries, int(start+n+n/2+6))
		copy(t.entries[start:], t.entries[s.start:s.end])
		s.start, s.end, s.limit = start, start+n, int32(len(t.entries))
	}
	t.entries[s.end] = e
	s.end++
}

// push ends a new last step, whose entries were appended from start on and are yet to be scaled.
func (t *triangle) push(index int32, start int, scale float64) {
	entries := t.entries[start:]
	for k := range entries {
		entries[k].link = index
		entries[k].value *= scale
	}
	end := int32(len(t.entries))
	t.steps = append(t.steps, step{index, int32(start), end, end})
}
