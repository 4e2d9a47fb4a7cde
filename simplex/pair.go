// A pivot of the dual simplex needs B⁻¹ of two vectors, the entering column and ρ. When neither is sparse they go
// through the factors side by side, which reads each entry and takes each branch once for both.

package simplex

import "math"

// pairedAbove is the expected density of B⁻¹ρ from which the two solves go together.
const pairedAbove = 0.25

type pair [2]float64

// solvePair replaces column by B⁻¹column, as the entering column of the next update, and sets tau to B⁻¹rho. It
// returns the work done.
func (f *factor) solvePair(column, rho, tau *vector) int {
	m := len(f.uRank)
	f.pairs = resized(f.pairs, m+1)
	x := f.pairs
	first, second := column.value[:len(x)], rho.value[:len(x)]
	for i := range x {
		x[i] = pair{first[i], second[i]}
	}
	work := 4*m + len(f.r.entries) + 8*len(f.r.steps)
	if l := &f.lColumns; streams(len(l.entries), m-f.lFirst, tau.density) {
		work += streamPairsForward(x, l.entries)
	} else {
		work += l.sweepPairs(x, f.lFirst, m, 1)
	}
	for _, s := range f.r.steps {
		a, b := dotPairs(f.r.entries[s.start:s.end], x)
		x[s.index][0] -= a
		x[s.index][1] -= b
	}
	for i := range x {
		first[i] = x[i][0]
	}
	f.spike = packAll(f.spike, first)
	u := &f.uColumns
	work += u.sweepPairs(x, len(u.steps)-1, m-1, -1)
	if streams(f.streamed, m-f.logicals, tau.density) {
		work += streamPairsBackward(x, u.entries[:f.streamed])
	} else {
		work += u.sweepPairs(x, m-1, f.logicals-1, -1)
	}
	x, first, second = x[:m], first[:m], tau.value[:m]
	firsts, seconds := 0, 0
	for i, inverse := range f.inverse[:m] {
		a, b := x[i][0]*inverse, x[i][1]*inverse
		first[i], second[i] = a, b
		firsts += aboveNoise(a)
		seconds += aboveNoise(b)
	}
	column.observe(firsts)
	tau.observe(seconds)
	tau.listAll()
	if 3*firsts > m {
		column.listAll()
	} else {
		column.gatherAbove()
	}
	return work
}

func (t *triangle) sweepPairs(x []pair, from, to, by int) int {
	work := (to - from) * by
	for k := from; k != to; k += by {
		s := &t.steps[k]
		a, b := x[s.index][0], x[s.index][1]
		if math.Abs(a)+math.Abs(b) >= tiny {
			work += int(s.end-s.start) + 8
			subtractPairs(x, a, b, t.entries[s.start:s.end])
		}
	}
	return work
}

func subtractPairs(x []pair, a, b float64, entries []entry) {
	for _, e := range entries {
		to := &x[e.index]
		to[0] -= a * e.value
		to[1] -= b * e.value
	}
}

func dotPairs(entries []entry, x []pair) (a, b float64) {
	for _, e := range entries {
		from := &x[e.index]
		a += e.value * from[0]
		b += e.value * from[1]
	}
	return a, b
}

func streamPairsForward(x []pair, entries []entry) int {
	for _, e := range entries {
		to, from := &x[e.index], &x[e.link]
		to[0] -= e.value * from[0]
		to[1] -= e.value * from[1]
	}
	return 3 * len(entries) / 2
}

func streamPairsBackward(x []pair, entries []entry) int {
	for k := len(entries) - 1; k >= 0; k-- {
		e := entries[k]
		to, from := &x[e.index], &x[e.link]
		to[0] -= e.value * from[0]
		to[1] -= e.value * from[1]
	}
	return 3 * len(entries) / 2
}
