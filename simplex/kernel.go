// Gaussian elimination on what the singletons leave. Each pivot has a low Markowitz count (r−1)(c−1) among the
// entries that pass a threshold within their column; the search looks at a few shortest lines only (Suhl and Suhl,
// 1990). Once the active part has filled in, it is finished as a dense matrix.

package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// searchLines is how many rows and columns are searched once a pivot is found.
	searchLines = 2

	// denseAbove is the density from which index lists cost more than the zeros they skip.
	denseAbove = 0.6

	none = -1
)

// buckets keeps lines in doubly linked lists by their number of entries.
type buckets struct{ first, next, previous []int32 }

func (b *buckets) reset(lines, longest int) {
	b.first = filled(b.first, longest+1, none)
	b.next, b.previous = resized(b.next, lines), resized(b.previous, lines)
}

func (b *buckets) add(line int32, size int) {
	next := b.first[size]
	b.first[size], b.next[line], b.previous[line] = line, next, none
	if next != none {
		b.previous[next] = line
	}
}

func (b *buckets) remove(line int32, size int) {
	next, previous := b.next[line], b.previous[line]
	if previous == none {
		b.first[size] = next
	} else {
		b.next[previous] = next
	}
	if next != none {
		b.previous[next] = previous
	}
}

type kernel struct {
	active, upper   [][]entry // by column: the entries in open rows, and those already in U
	rows            [][]int32 // the pattern of active
	top             []float64 // the largest magnitude in each column, or negative if not known
	byRow, byColumn buckets
	height, width   int
	entries         int

	place      []int32 // by row: one more than its place in the pivot column or in the dense matrix
	hit        []bool
	dense      []float64
	denseRows  []int32
	denseOrder []int32
}

// eliminate returns false if it was stopped.
func (w *factoriser) eliminate() bool {
	k := &w.kernel
	w.loadKernel()
	for k.height > 0 && k.width > 0 {
		if !w.clock.running() {
			return false
		}
		if k.height > 4 && float64(k.entries) > denseAbove*float64(k.height)*float64(k.width) {
			return w.eliminateDense()
		}
		row, column := w.choosePivot()
		if row == none {
			break
		}
		w.pivot(row, column)
	}
	return true
}

func (w *factoriser) loadKernel() {
	k, rank := &w.kernel, w.f.lRank
	m, n := len(rank), len(w.variables)
	k.active, k.upper, k.rows = resized(k.active, n), resized(k.upper, n), resized(k.rows, m)
	k.top, k.place, k.hit = filled(k.top, n, -1), zeroed(k.place, m), zeroed(k.hit, m+1)
	k.byRow.reset(m, max(m, n))
	k.byColumn.reset(n, max(m, n))
	k.height, k.width, k.entries = 0, 0, 0
	for i := range k.rows {
		k.rows[i] = k.rows[i][:0]
	}
	for c := range int32(n) {
		if w.columnCount[c] <= 0 {
			w.columnCount[c] = -1
			continue
		}
		active, upper := k.active[c][:0], k.upper[c][:0]
		for _, e := range w.column(c) {
			if rank[e.index] == unranked {
				active = append(active, e)
				k.rows[e.index] = append(k.rows[e.index], c)
			} else {
				upper = append(upper, e)
			}
		}
		k.active[c], k.upper[c] = active, upper
		k.byColumn.add(c, len(active))
		k.width++
		k.entries += len(active)
	}
	for i, row := range k.rows {
		if rank[i] == unranked {
			k.byRow.add(int32(i), len(row))
			k.height++
		}
	}
	w.charge(8 * k.entries)
}

// least returns the smallest acceptable pivot of a column.
func (w *factoriser) least(c int32) float64 {
	k := &w.kernel
	if k.top[c] < 0 {
		top := 0.0
		for _, e := range k.active[c] {
			top = larger(top, math.Abs(e.value))
		}
		k.top[c] = top
	}
	return larger(singularTolerance, w.threshold*k.top[c])
}

func (w *factoriser) choosePivot() (row, column int32) {
	k := &w.kernel
	row, column = none, none
	best, lines, work := int64(math.MaxInt64), 0, 0
	defer func() { w.charge(3 * work) }()
	for size := 1; size <= max(k.height, k.width); size++ {
		floor := int64(size-1) * int64(size-1)
		for c := k.byColumn.first[size]; c != none; c = k.byColumn.next[c] {
			least := w.least(c)
			for _, e := range k.active[c] {
				if merit := int64(size-1) * int64(len(k.rows[e.index])-1); merit < best && math.Abs(e.value) >= least {
					best, row, column = merit, e.index, c
				}
			}
			work += size + 4
			if lines++; row != none && (lines >= searchLines || best <= floor) {
				return row, column
			}
		}
		for i := k.byRow.first[size]; i != none; i = k.byRow.next[i] {
			for _, c := range k.rows[i] {
				merit := int64(size-1) * int64(len(k.active[c])-1)
				if merit >= best {
					continue
				}
				work += len(k.active[c])
				if math.Abs(k.active[c][find(k.active[c], i)].value) >= w.least(c) {
					best, row, column = merit, i, c
				}
			}
			if lines++; row != none && (lines >= searchLines || best <= floor) {
				return row, column
			}
		}
	}
	return row, column
}

// find returns the place of an index that is known to be there.
func find(entries []entry, index int32) int {
	k := 0
	for entries[k].index != index {
		k++
	}
	return k
}

func (w *factoriser) pivot(row, column int32) {
	k, l, u := &w.kernel, &w.f.lColumns, &w.f.uColumns
	lStart, uStart := len(l.entries), w.openColumn(column)
	u.entries = append(u.entries, k.upper[column]...)
	entries := k.active[column]
	pivot := entries[find(entries, row)].value
	k.byColumn.remove(column, len(entries))
	work := 50
	for _, e := range entries {
		pattern := k.rows[e.index]
		k.byRow.remove(e.index, len(pattern))
		at := 0
		for pattern[at] != column {
			at++
		}
		pattern[at] = pattern[len(pattern)-1]
		k.rows[e.index] = pattern[:len(pattern)-1]
		work += at + 20
		if e.index != row {
			l.entries = append(l.entries, entry{index: e.index, value: e.value / pivot})
			k.place[e.index] = int32(len(l.entries) - lStart)
		}
	}
	w.close(row, w.variables[column], pivot, lStart, uStart)
	multipliers := l.entries[lStart:]
	for _, c := range k.rows[row] {
		work += 2*len(k.active[c]) + 3*len(multipliers) + 30
		k.reduce(c, row, multipliers)
	}
	for _, e := range multipliers {
		k.place[e.index] = 0
		k.byRow.add(e.index, len(k.rows[e.index]))
	}
	k.entries -= len(entries)
	k.height--
	k.width--
	w.charge(work)
}

// reduce moves the pivot row's entry of column c to U, and subtracts that multiple of the multipliers.
func (k *kernel) reduce(c, row int32, multipliers []entry) {
	entries := k.active[c]
	before := len(entries)
	k.byColumn.remove(c, before)
	at := find(entries, row)
	value := entries[at].value
	entries[at] = entries[before-1]
	entries = entries[:before-1]
	if math.Abs(value) >= tiny {
		k.upper[c] = append(k.upper[c], entry{index: row, value: value})
		if len(multipliers) > 0 {
			for t := range entries {
				if place := k.place[entries[t].index]; place > 0 {
					entries[t].value -= value * multipliers[place-1].value
					k.hit[place-1] = true
				}
			}
			for t, e := range multipliers {
				if !k.hit[t] {
					entries = append(entries, entry{index: e.index, value: -value * e.value})
					k.rows[e.index] = append(k.rows[e.index], c)
				}
				k.hit[t] = false
			}
		}
	}
	k.active[c], k.top[c] = entries, -1
	k.entries += len(entries) - before
	k.byColumn.add(c, len(entries))
}

// loadDense copies the active part by columns, shortest first.
func (k *kernel) loadDense(rank []int32) {
	k.denseRows, k.denseOrder = k.denseRows[:0], k.denseOrder[:0]
	for i, r := range rank {
		if r == unranked {
			k.denseRows = append(k.denseRows, int32(i))
			k.place[i] = int32(len(k.denseRows))
		}
	}
	for _, c := range k.byColumn.first[1 : k.height+1] {
		for ; c != none; c = k.byColumn.next[c] {
			k.denseOrder = append(k.denseOrder, c)
		}
	}
	k.dense = zeroed(k.dense, k.height*len(k.denseOrder))
	for t, c := range k.denseOrder {
		for _, e := range k.active[c] {
			k.dense[t*k.height+int(k.place[e.index])-1] = e.value
		}
	}
}

// eliminateDense finishes with partial pivoting. It returns false if it was stopped.
func (w *factoriser) eliminateDense() bool {
	k, l, u := &w.kernel, &w.f.lColumns, &w.f.uColumns
	k.loadDense(w.f.lRank)
	height, rows, done := k.height, k.denseRows, 0
	for t, c := range k.denseOrder {
		column := k.dense[t*height:][:height]
		at, top := none, singularTolerance
		for i := done; i < height; i++ {
			if size := math.Abs(column[i]); size > top {
				at, top = i, size
			}
		}
		if at == none {
			continue
		}
		rows[done], rows[at] = rows[at], rows[done]
		column[done], column[at] = column[at], column[done]
		pivot := column[done]
		lStart, uStart := len(l.entries), w.openColumn(c)
		u.entries = append(u.entries, k.upper[c]...)
		for i, x := range column {
			switch {
			case math.Abs(x) < tiny:
				column[i] = 0
			case i < done:
				u.entries = append(u.entries, entry{index: rows[i], value: x})
			case i > done:
				column[i] = x / pivot
				l.entries = append(l.entries, entry{index: rows[i], value: column[i]})
			}
		}
		w.close(rows[done], w.variables[c], pivot, lStart, uStart)
		work := 8 * height
		for later := k.dense[(t+1)*height:]; len(later) > 0; later = later[height:] {
			later[done], later[at] = later[at], later[done]
			if x := later[done]; math.Abs(x) >= tiny {
				floats.AddScaled(later[done+1:height], -x, column[done+1:])
				work += (height-done)/3 + 8
			}
		}
		done++
		if w.charge(work); !w.clock.running() {
			return false
		}
	}
	return true
}
