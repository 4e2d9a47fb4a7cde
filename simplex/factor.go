// The factors of the basis:
//
//	R_k ⋯ R_1 L⁻¹ B = U D,   with L and U of unit diagonal.
//
// The basic variables are ordered so that the one in position p pivots on row p; L and U are then triangular under
// one symmetric permutation each, and solves work in place. A basis change replaces a column of U, moves it and its
// row to the end of the order, and clears that row with a row transformation R (Forrest and Tomlin, 1972).

package simplex

import "math"

const (
	// sparseBelow is the expected density of a result under which following non-zeros beats a sweep.
	sparseBelow = 0.08

	// maxUpdates bounds the error that updates can gather.
	maxUpdates = 200
)

type factor struct {
	lColumns, lRows triangle
	uColumns, uRows triangle
	r               triangle  // one step per update: x_p ← x_p − Σ a_i·x_i
	lRank, uRank    []int32   // by row
	inverse         []float64 // of D
	streamed        int       // entries of U that the factorisation made
	logicals        int       // leading steps that are unit columns
	lFirst          int       // leading steps that L leaves alone

	valid   bool
	updates int
	fill    int   // entries gained through updates
	excess  int64 // work that this fill has cost in solves
	rebuild int64 // work of a factorisation

	pending    []uint64
	pairs      []pair
	spike, row []entry // the entering column before U, and the leaving row after U: what an update needs
}

func (f *factor) copyFrom(o *factor) {
	f.lColumns.copyFrom(&o.lColumns)
	f.lRows.copyFrom(&o.lRows)
	f.lRank = append(f.lRank[:0], o.lRank...)
	f.streamed, f.logicals, f.lFirst, f.rebuild = o.streamed, o.logicals, o.lFirst, o.rebuild
	f.copyUpdatesFrom(o)
}

// copyUpdatesFrom copies what an update changes.
func (f *factor) copyUpdatesFrom(o *factor) {
	f.uColumns.copyFrom(&o.uColumns)
	f.uRows.copyFrom(&o.uRows)
	f.r.copyFrom(&o.r)
	f.uRank = append(f.uRank[:0], o.uRank...)
	f.inverse = append(f.inverse[:0], o.inverse...)
	f.valid, f.updates, f.fill, f.excess = o.valid, o.updates, o.fill, o.excess
}

func (f *factor) size() int {
	return len(f.lColumns.entries) + len(f.uColumns.entries) + len(f.r.entries) + len(f.uRank)
}

// worn tells whether new factors would pay for themselves.
func (f *factor) worn() bool { return f.updates >= maxUpdates || f.excess > f.rebuild }

func (f *factor) isSparse(v *vector) bool {
	return v.density < sparseBelow && float64(len(v.index)) < sparseBelow*float64(len(f.uRank))
}

// solve replaces v by B⁻¹v and returns the work done. Set entering for the column of the next update.
func (f *factor) solve(v *vector, entering bool) int {
	defer func() { v.observe(len(v.index)) }()
	if f.isSparse(v) {
		return f.solveSparse(v, entering)
	}
	x, m := v.value, len(f.uRank)
	work := 3*m/2 + len(f.r.entries)/2 + 8*len(f.r.steps)
	if l := &f.lColumns; streams(len(l.entries), m-f.lFirst, v.density/2) {
		work += streamForward(x, l.entries)
	} else {
		work += l.sweep(x, f.lFirst, m, 1)
	}
	for _, s := range f.r.steps {
		x[s.index] -= dot(f.r.entries[s.start:s.end], x)
	}
	if entering {
		f.spike = packAll(f.spike, x)
		work += m
	}
	u := &f.uColumns
	work += u.sweep(x, len(u.steps)-1, m-1, -1)
	if streams(f.streamed, m-f.logicals, v.density) {
		work += streamBackward(x, u.entries[:f.streamed])
	} else {
		work += u.sweep(x, m-1, f.logicals-1, -1)
	}
	for i, inverse := range f.inverse {
		x[i] *= inverse
	}
	v.gatherAbove()
	return work
}

func (f *factor) solveSparse(v *vector, entering bool) int {
	x := v.value
	work := len(f.r.entries)/2 + 8*len(f.r.steps) + f.lColumns.chase(v, f.lRank, f.pending, true)
	for _, s := range f.r.steps {
		sum := dot(f.r.entries[s.start:s.end], x)
		if sum == 0 {
			continue
		}
		old := x[s.index]
		if old == 0 {
			v.index = append(v.index, s.index)
		}
		if x[s.index] = old - sum; old == sum {
			x[s.index] = underflow // stays listed, once
		}
	}
	if entering {
		f.spike = pack(f.spike, v)
		work += 3 * len(v.index)
	}
	work += f.uColumns.chase(v, f.uRank, f.pending, false)
	for _, i := range v.index {
		x[i] *= f.inverse[i]
	}
	return work
}

// solveTransposed replaces v by B⁻ᵀv and returns the work done. Set leaving for the unit vector of the next update.
func (f *factor) solveTransposed(v *vector, leaving bool) int {
	defer func() { v.observe(len(v.index)) }()
	x, m := v.value, len(f.uRank)
	first := len(f.uRows.steps)
	for _, i := range v.index {
		x[i] *= f.inverse[i]
		first = min(first, int(f.uRank[i]))
	}
	if f.isSparse(v) {
		return f.solveTransposedSparse(v, leaving)
	}
	work := m + 2*len(v.index) + f.uRows.sweep(x, first, len(f.uRows.steps), 1)
	if leaving {
		f.row = packAll(f.row, x)
		work += m
	}
	work += f.r.sweep(x, len(f.r.steps)-1, -1, -1)
	if l := &f.lRows; streams(len(l.entries), m-f.lFirst, v.density) {
		work += streamBackward(x, l.entries)
	} else {
		work += l.sweep(x, m-1, f.lFirst-1, -1)
	}
	v.gatherAbove()
	return work
}

func (f *factor) solveTransposedSparse(v *vector, leaving bool) int {
	x := v.value
	work := 2*len(f.r.steps) + f.uRows.chase(v, f.uRank, f.pending, true)
	if leaving {
		f.row = pack(f.row, v)
		work += 3 * len(v.index)
	}
	for k := len(f.r.steps) - 1; k >= 0; k-- {
		s := &f.r.steps[k]
		value := x[s.index]
		if math.Abs(value) < tiny {
			continue
		}
		work += int(s.end-s.start) + 8
		for _, e := range f.r.entries[s.start:s.end] {
			x[e.index] -= value * e.value
			rank := f.lRank[e.index]
			f.pending[rank>>6] |= 1 << (rank & 63)
		}
	}
	return work + f.lRows.chase(v, f.lRank, f.pending, false)
}

// update puts the entering column in position p, where pivot is element p of its solve. It returns the work done.
func (f *factor) update(p int32, pivot, density float64) int {
	u, old := &f.uColumns, f.uRank[p]
	column, row := u.steps[old], f.uRows.steps[old]
	for k := column.start; k < column.end; k++ {
		f.uRows.remove(f.uRank[u.entries[k].index], p)
		u.entries[k].value = 0
	}
	for _, e := range f.uRows.entries[row.start:row.end] {
		u.remove(f.uRank[e.index], p)
	}
	removed := int(column.end - column.start + row.end - row.start)
	retired := step{int32(len(f.uRank)), column.start, column.start, column.start}
	u.steps[old], f.uRows.steps[old] = retired, step{index: retired.index}

	if len(f.row) > 1 {
		start := len(f.r.entries)
		f.r.entries = appendOthers(f.r.entries, f.row, p)
		f.r.push(p, start, -1/f.inverse[p])
	}
	f.inverse[p] /= pivot
	f.uRank[p] = int32(len(u.steps))
	start := len(u.entries)
	u.entries = appendOthers(u.entries, f.spike, p)
	u.push(p, start, f.inverse[p])
	for _, e := range u.entries[start:] {
		f.uRows.insert(f.uRank[e.index], entry{p, e.index, e.value})
	}
	f.uRows.push(p, len(f.uRows.entries), 1)

	f.updates++
	f.fill += len(f.spike) - removed
	f.excess += int64(2 * (float64(len(f.r.entries)+8*f.updates) + smaller(1, 2*density)*float64(max(f.fill, 0))))
	return 15*removed + 6*len(f.spike) + 2*len(f.row)
}

// appendOthers appends the entries whose index is not p.
func appendOthers(to, entries []entry, p int32) []entry {
	n := len(to)
	to = resized(to, n+len(entries))
	for _, e := range entries {
		to[n] = e
		n += count(e.index != p)
	}
	return to[:n]
}

// packAll copies the elements of x that are more than noise.
func packAll(to []entry, x []float64) []entry {
	to = resized(to, len(x))
	n := 0
	for i, value := range x {
		to[n] = entry{index: int32(i), value: value}
		n += aboveNoise(value)
	}
	return to[:n]
}

// pack copies the entries of v that are more than noise.
func pack(to []entry, v *vector) []entry {
	to = to[:0]
	for _, i := range v.index {
		if x := v.value[i]; math.Abs(x) >= tiny {
			to = append(to, entry{index: i, value: x})
		}
	}
	return to
}

func dot(entries []entry, x []float64) float64 {
	var even, odd float64
	for ; len(entries) >= 2; entries = entries[2:] {
		even += entries[0].value * x[entries[0].index]
		odd += entries[1].value * x[entries[1].index]
	}
	if len(entries) > 0 {
		even += entries[0].value * x[entries[0].index]
	}
	return even + odd
}

// subtract takes a multiple of a sparse vector from x.
func subtract(x []float64, multiple float64, entries []entry) {
	for _, e := range entries {
		x[e.index] -= multiple * e.value
	}
}
