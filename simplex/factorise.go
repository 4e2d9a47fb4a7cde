// Factorisation, B = LU, in four stages: unit columns; column and row singletons, which need no arithmetic; a sparse
// kernel under Markowitz's rule; and a dense rest. Any set of columns is accepted. Those that find no pivot are left
// out and rows that find none get their logical, which is how a singular or miscounted basis is repaired.

package simplex

import (
	"math"
	"slices"
)

const unranked = -1

// factoriser is the workspace of a factorisation. Its columns are numbered by their place in variables.
type factoriser struct {
	f         *factor
	head      []int32 // the result: the variable that pivots on each row
	clock     *clock
	threshold float64

	variables          []int32
	top, rest          []entry // the columns' entries in rows with and without a basic logical
	topStart, start    []int32
	rowStart, rowItems []int32 // the pattern of rest by row
	rowCount           []int32
	columnCount        []int32 // negative once a column is done
	queue              []int32
	kernel             kernel
}

// run factorises the columns of the basic variables into f and orders them in head. It returns false if it was
// stopped.
func (w *factoriser) run(f *factor, a *matrix, status []BasisStatus, head []int32, c *clock) bool {
	m, n := len(a.rows), len(a.columns)
	w.f, w.head, w.clock = f, head, c
	f.valid, f.updates, f.fill, f.excess, f.rebuild = false, 0, 0, 0, 0
	for _, t := range []*triangle{&f.lColumns, &f.uColumns, &f.r} {
		t.steps, t.entries = t.steps[:0], t.entries[:0]
	}
	f.lColumns.steps, f.uColumns.steps = slices.Grow(f.lColumns.steps, m), slices.Grow(f.uColumns.steps, m)
	f.lRank, f.inverse = filled(f.lRank, m, unranked), resized(f.inverse, m)
	f.pending = zeroed(f.pending, (m+maxUpdates)/64+2)
	for i, s := range status[n:] {
		if s == Basic {
			w.unitPivot(int32(i), n)
		}
	}
	f.logicals = len(f.uColumns.steps)
	w.load(a, status[:n])
	w.columnSingletons()
	f.lFirst = len(f.uColumns.steps)
	w.rowSingletons()
	w.charge(n + 40*m + 4*len(w.top) + 12*len(w.rest))
	if !w.eliminate() {
		return false
	}
	for i, rank := range f.lRank {
		if rank == unranked {
			w.unitPivot(int32(i), n)
		}
	}
	f.lRows.transpose(&f.lColumns, f.lRank, 0)
	f.uRows.transpose(&f.uColumns, f.lRank, 4)
	f.streamed = len(f.uColumns.entries)
	f.uRank = append(f.uRank[:0], f.lRank...)
	w.charge(4 * f.size())
	f.valid = true
	return true
}

func (w *factoriser) charge(work int) {
	w.f.rebuild += int64(work)
	w.clock.add(work)
}

func (w *factoriser) unitPivot(row int32, columns int) {
	w.close(row, int32(columns)+row, 1, len(w.f.lColumns.entries), len(w.f.uColumns.entries))
}

// close records a pivot whose entries of L and U were appended from lStart and uStart on.
func (w *factoriser) close(row, variable int32, pivot float64, lStart, uStart int) {
	f := w.f
	f.lRank[row] = int32(len(f.uColumns.steps))
	w.head[row] = variable
	f.inverse[row] = 1 / pivot
	f.lColumns.push(row, lStart, 1)
	f.uColumns.push(row, uStart, f.inverse[row])
}

// load splits the basic columns into top and rest, and indexes rest by row.
func (w *factoriser) load(a *matrix, status []BasisStatus) {
	w.variables = w.variables[:0]
	total := 1
	for j, s := range status {
		if s == Basic {
			w.variables = append(w.variables, int32(j))
			total += len(a.columns[j])
		}
	}
	rank, k := w.f.lRank, len(w.variables)
	top, rest := resized(w.top, total), resized(w.rest, total)
	w.topStart, w.start, w.columnCount = zeroed(w.topStart, k+1), zeroed(w.start, k+1), resized(w.columnCount, k)
	tops, rests := 0, 0
	for c, j := range w.variables {
		for _, e := range a.columns[j] {
			top[tops], rest[rests] = e, e
			open := count(rank[e.index] == unranked)
			rests += open
			tops += 1 - open
		}
		w.topStart[c+1], w.start[c+1] = int32(tops), int32(rests)
		w.columnCount[c] = w.start[c+1] - w.start[c]
	}
	w.top, w.rest = top[:tops], rest[:rests]

	w.rowCount, w.rowStart = zeroed(w.rowCount, len(rank)), resized(w.rowStart, len(rank)+1)
	for _, e := range w.rest {
		w.rowCount[e.index]++
	}
	var end int32
	for i, n := range w.rowCount {
		end += n
		w.rowStart[i] = end
	}
	w.rowStart[len(rank)] = end
	w.rowItems = resized(w.rowItems, rests)
	for c := range int32(k) {
		for _, e := range w.column(c) {
			w.rowStart[e.index]--
			w.rowItems[w.rowStart[e.index]] = c
		}
	}
}

func (w *factoriser) column(c int32) []entry { return w.rest[w.start[c]:w.start[c+1]] }
func (w *factoriser) row(i int32) []int32    { return w.rowItems[w.rowStart[i]:w.rowStart[i+1]] }

// openColumn begins column c of U with its entries in the rows of logicals, and returns where it starts.
func (w *factoriser) openColumn(c int32) int {
	u := &w.f.uColumns
	start := len(u.entries)
	u.entries = append(u.entries, w.top[w.topStart[c]:w.topStart[c+1]]...)
	w.columnCount[c] = -1
	return start
}

func (w *factoriser) columnSingletons() {
	w.queue = w.queue[:0]
	for c, n := range w.columnCount {
		if n == 1 {
			w.queue = append(w.queue, int32(c))
		}
	}
	for k := 0; k < len(w.queue); k++ {
		c := w.queue[k]
		for _, e := range w.column(c) {
			if w.f.lRank[e.index] != unranked || math.Abs(e.value) < singularTolerance {
				continue
			}
			w.singletonPivot(c, e)
			for _, other := range w.row(e.index) {
				if w.columnCount[other]--; w.columnCount[other] == 1 {
					w.queue = append(w.queue, other)
				}
			}
			break
		}
	}
}

func (w *factoriser) rowSingletons() {
	w.queue = w.queue[:0]
	for i, n := range w.rowCount {
		if n == 1 && w.f.lRank[i] == unranked {
			w.queue = append(w.queue, int32(i))
		}
	}
	for k := 0; k < len(w.queue); k++ {
		i := w.queue[k]
		for _, c := range w.row(i) {
			if w.columnCount[c] < 0 {
				continue
			}
			pivot, top := entry{}, 0.0
			for _, e := range w.column(c) {
				if e.index == i {
					pivot = e
				} else if w.f.lRank[e.index] == unranked {
					top = larger(top, math.Abs(e.value))
				}
			}
			// Nothing is eliminated, so nothing grows: the threshold only keeps L of moderate size.
			if math.Abs(pivot.value) >= larger(singularTolerance, 0.01*w.threshold*top) {
				w.singletonPivot(c, pivot)
			}
			break
		}
	}
}

// singletonPivot takes a pivot that is alone in its column or in its row, and queues the rows left with one entry.
func (w *factoriser) singletonPivot(c int32, pivot entry) {
	l, u := &w.f.lColumns, &w.f.uColumns
	lStart, uStart := len(l.entries), w.openColumn(c)
	for _, e := range w.column(c) {
		if w.f.lRank[e.index] != unranked {
			u.entries = append(u.entries, e)
		} else if e.index != pivot.index {
			l.entries = append(l.entries, entry{index: e.index, value: e.value / pivot.value})
			if w.rowCount[e.index]--; w.rowCount[e.index] == 1 {
				w.queue = append(w.queue, e.index)
			}
		}
	}
	w.close(pivot.index, w.variables[c], pivot.value, lStart, uStart)
}
