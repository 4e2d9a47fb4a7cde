// The pivot row α = ρ'[A I], over the variables that can move. It is summed row by row, so its cost follows the
// non-zeros of ρ.

package simplex

import "math"

type pivotRow struct {
	entries []entry
	sum     []float64 // by column; zero between calls
	touched []int32
}

func (r *pivotRow) resize(n, m int) {
	if len(r.sum) != n {
		r.sum, r.touched = zeroed(r.sum, n), resized(r.touched, n+1)
	}
	r.entries = resized(r.entries, n+m+1)
}

func (s *Solver) computePivotRow() {
	r, a, rho := &s.pivotRow, &s.a, &s.rho
	entries, n, work := r.entries[:cap(r.entries)], 0, 0
	for _, i := range rho.index {
		work += int(a.leading[i])
		v := s.n + int(i)
		entries[n] = entry{index: int32(v), value: rho.value[i]}
		n += count(s.status[v] != Basic) & count(s.lo[v] != s.up[v])
	}
	sum := r.sum
	if 2*work > s.n {
		for _, i := range rho.index {
			subtract(sum, -rho.value[i], a.rows[i][:a.leading[i]])
		}
		for j, x := range sum {
			entries[n] = entry{index: int32(j), value: x}
			n += count(math.Abs(x) > tiny)
		}
		clear(sum)
		work += s.n
	} else {
		// A sum that cancels to zero is listed twice; the second visit finds it cleared.
		touched, listed := r.touched, 0
		for _, i := range rho.index {
			multiple := rho.value[i]
			for _, e := range a.rows[i][:a.leading[i]] {
				old := sum[e.index]
				touched[listed] = e.index
				listed += 1 - nonZero(old)
				sum[e.index] = old + multiple*e.value
			}
		}
		for _, j := range touched[:listed] {
			x := sum[j]
			sum[j] = 0
			entries[n] = entry{index: j, value: x}
			n += count(math.Abs(x) > tiny)
		}
		work += work/2 + 2*listed
	}
	r.entries = entries[:n]
	s.clock.add(work + 10*len(rho.index))
}
