// Triangular solves. A triangle is a sequence of steps
//
//	x_p ← x_p / pivot,   x_i ← x_i − a_i·x_p for the step's entries i,
//
// run forward or backward. A dense right-hand side visits every step. A sparse one keeps the pending steps in a bit
// set, which yields them in order without the depth-first search of Gilbert and Peierls.

package simplex

import (
	"math"
	"math/bits"
)

type step struct {
	index             int32 // p
	start, end, limit int32 // entries[start:end], with room up to limit
	inverse           float64
}

// triangle holds steps by rank. An entry's link is the rank of the step that pivots on its index.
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
	work := (to - from) * by
	for k := from; k != to; k += by {
		s := &steps[k]
		v := x[s.index]
		if math.Abs(v) < tiny {
			x[s.index] = 0
			continue
		}
		v *= s.inverse
		x[s.index] = v
		work += int(s.end-s.start) + 8
		for _, e := range entries[s.start:s.end] {
			x[e.index] -= v * e.value
		}
	}
	return work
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
			value *= s.inverse
			x[s.index] = value
			index = append(index, s.index)
			work += 2*int(s.end-s.start) + 12
			for _, e := range t.entries[s.start:s.end] {
				x[e.index] -= value * e.value
				pending[e.link>>6] |= 1 << (e.link & 63)
			}
		}
	}
	v.index = index
	return work
}

// transpose makes t the transpose of o, with room for spare more entries in each step.
func (t *triangle) transpose(o *triangle, spare int32) {
	steps := zeroed(t.steps, len(o.steps))
	for _, e := range o.entries {
		steps[e.link].limit++
	}
	var at int32
	for k := range steps {
		limit := at + steps[k].limit + spare
		steps[k] = step{o.steps[k].index, at, at, limit, o.steps[k].inverse}
		at = limit
	}
	entries := resized(t.entries, int(at))
	for k, s := range o.steps {
		for _, e := range o.entries[s.start:s.end] {
			to := &steps[e.link]
			entries[to.end] = entry{s.index, int32(k), e.value}
			to.end++
		}
	}
	t.steps, t.entries = steps, entries
}

// remove deletes the entry of an index from a step.
func (t *triangle) remove(rank, index int32) {
	s := &t.steps[rank]
	entries := t.entries[s.start:s.end]
	for k := len(entries) - 1; k >= 0; k-- {
		if entries[k].index == index {
			entries[k] = entries[len(entries)-1]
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

// push ends a new last step, whose entries were appended from start on.
func (t *triangle) push(index int32, start int, inverse float64) {
	end := int32(len(t.entries))
	t.steps = append(t.steps, step{index, int32(start), end, end, inverse})
}
