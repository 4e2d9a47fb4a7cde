// The factors of the basis:
//
//	R_k ⋯ R_1 L⁻¹ B = U.
//
// The basic variables are ordered so that the one in position p pivots on row p; L and U are then triangular under
// one symmetric permutation each, and solves work in place. A basis change replaces a column of U, moves it and its
// row to the end of the order, and clears that row with a row transformation R (Forrest and Tomlin, 1972).

package simplex

import "math"

const (
	// sparseBelow is the expected density of a result under which following non-zeros beats a sweep.
	sparseBelow = 0.12
	// maxUpdates bounds the error that updates can gather.
	maxUpdates = 200
)

type factor struct {
	lColumns, lRows triangle
	uColumns, uRows triangle
	r               triangle // one step per update: x_p ← x_p − Σ a_i·x_i
	lRank, uRank    []int32  // by row
	logicals        int      // leading steps that are unit columns
	lFirst          int      // leading steps that L leaves alone

	valid   bool
	updates int
	fill    int   // entries gained through updates
	excess  int64 // work that this fill has cost in solves
	price   int64 // work of a factorisation

	pending    []uint64
	spike, row []entry // the entering column before U, and the leaving row after U: what an update needs
}

func (f *factor) copyFrom(o *factor) {
	f.lColumns.copyFrom(&o.lColumns)
	f.lRows.copyFrom(&o.lRows)
	f.lRank = append(f.lRank[:0], o.lRank...)
	f.logicals, f.lFirst, f.price = o.logicals, o.lFirst, o.price
	f.copyUpdatesFrom(o)
}

// copyUpdatesFrom copies what an update changes.
func (f *factor) copyUpdatesFrom(o *factor) {
	f.uColumns.copyFrom(&o.uColumns)
	f.uRows.copyFrom(&o.uRows)
	f.r.copyFrom(&o.r)
	f.uRank = append(f.uRank[:0], o.uRank...)
	f.valid, f.updates, f.fill, f.excess = o.valid, o.updates, o.fill, o.excess
}

func (f *factor) size() int {
	return len(f.lColumns.entries) + len(f.uColumns.entries) + len(f.r.entries) + len(f.uRank)
}

// worn tells whether new factors would pay for themselves.
func (f *factor) worn() bool { return f.updates >= maxUpdates || f.excess > f.price }

func (f *factor) isSparse(v *vector) bool {
	return v.density < sparseBelow && float64(len(v.index)) < sparseBelow*float64(len(f.uRank))
}

func (f *factor) observe(v *vector) {
	v.density += 0.1 * (float64(len(v.index))/float64(len(v.value)) - v.density)
}

// solve replaces v by B⁻¹v and returns the work done. Set entering for the column of the next update.
func (f *factor) solve(v *vector, entering bool) int {
	x, sparse := v.value, f.isSparse(v)
	work := len(f.r.entries) + 4*len(f.r.steps)
	if sparse {
		work += f.lColumns.chase(v, f.lRank, f.pending, true)
	} else {
		work += f.lColumns.sweep(x, f.lFirst, len(f.lColumns.steps), 1)
	}
	for _, s := range f.r.steps {
		sum := dot(f.r.entries[s.start:s.end], x)
		if sum == 0 {
			continue
		}
		old := x[s.index]
		if sparse && old == 0 {
			v.index = append(v.index, s.index)
		}
		x[s.index] = old - sum
		if sparse && old == sum {
			x[s.index] = underflow // stays listed, once
		}
	}
	if entering {
		if !sparse {
			v.gather()
		}
		f.spike = pack(f.spike, v)
		work += 3 * len(v.index)
	}
	if sparse {
		work += f.uColumns.chase(v, f.uRank, f.pending, false)
	} else {
		work += f.uColumns.sweep(x, len(f.uColumns.steps)-1, f.logicals-1, -1) + 2*len(x)
		v.gatherAbove()
	}
	f.observe(v)
	return work
}

// solveTransposed replaces v by B⁻ᵀv and returns the work done. Set leaving for the unit vector of the next update.
func (f *factor) solveTransposed(v *vector, leaving bool) int {
	x, sparse := v.value, f.isSparse(v)
	work := 2 * len(f.r.steps)
	if sparse {
		work += f.uRows.chase(v, f.uRank, f.pending, true)
	} else {
		first := int32(len(f.uRows.steps))
		for _, i := range v.index {
			first = min(first, f.uRank[i])
		}
		work += f.uRows.sweep(x, int(first), len(f.uRows.steps), 1)
	}
	if leaving {
		if !sparse {
			v.gather()
		}
		f.row = pack(f.row, v)
		work += 3 * len(v.index)
	}
	for k := len(f.r.steps) - 1; k >= 0; k-- {
		s := &f.r.steps[k]
		value := x[s.index]
		if math.Abs(value) < tiny {
			continue
		}
		entries := f.r.entries[s.start:s.end]
		work += len(entries) + 8
		if sparse {
			for _, e := range entries {
				x[e.index] -= value * e.value
				rank := f.lRank[e.index]
				f.pending[rank>>6] |= 1 << (rank & 63)
			}
		} else {
			subtract(x, value, entries)
		}
	}
	if sparse {
		work += f.lRows.chase(v, f.lRank, f.pending, false)
	} else {
		work += f.lRows.sweep(x, len(f.lRows.steps)-1, f.lFirst-1, -1) + 2*len(x)
		v.gatherAbove()
	}
	f.observe(v)
	return work
}

// update puts the entering column in position p, where pivot is element p of its solve. It returns the work done.
func (f *factor) update(p int32, pivot, density float64) int {
	old, rank := f.uRank[p], int32(len(f.uColumns.steps))
	column, row := f.uColumns.steps[old], f.uRows.steps[old]
	for _, e := range f.uColumns.entries[column.start:column.end] {
		f.uRows.remove(e.link, p)
	}
	for _, e := range f.uRows.entries[row.start:row.end] {
		f.uColumns.remove(e.link, p)
	}
	removed := int(column.end - column.start + row.end - row.start)
	retired := step{index: int32(len(f.uRank))}
	f.uColumns.steps[old], f.uRows.steps[old] = retired, retired

	start := len(f.uColumns.entries)
	for _, e := range f.spike {
		if e.index != p {
			e.link = f.uRank[e.index]
			f.uColumns.entries = append(f.uColumns.entries, e)
			f.uRows.insert(e.link, entry{p, rank, e.value})
		}
	}
	f.uColumns.push(p, start, column.inverse/pivot)
	f.uRows.push(p, len(f.uRows.entries), column.inverse/pivot)
	f.uRank[p] = rank

	if len(f.row) > 1 {
		start, scale := len(f.r.entries), -1/column.inverse
		for _, e := range f.row {
			if e.index != p {
				f.r.entries = append(f.r.entries, entry{index: e.index, value: e.value * scale})
			}
		}
		f.r.push(p, start, 1)
	}
	f.updates++
	f.fill += len(f.spike) - removed
	f.excess += int64(2.5 * (float64(len(f.r.entries)+4*len(f.r.steps)) + smaller(1, 2*density)*float64(max(f.fill, 0))))
	return 20*removed + 8*len(f.spike) + 2*len(f.row)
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
