// Pricing for the primal simplex. The entering variable maximises d²/γ, where γ is the squared length of its edge
// within a reference set of variables: projected steepest edge (Forrest and Goldfarb, 1992). With r = α_j/α_q,
//
//	γ_j ← γ_j − 2r·a_j'τ + r²γ_q,   τ = B⁻ᵀ(B⁻¹a_q restricted to the reference set).
//
// Where columns far outnumber rows, only a short list of those with the least reduced costs is followed. The list
// is drawn up anew with each factorisation and whenever it has nothing more to offer.

package simplex

import (
	"math"
	"slices"
)

// thresholdSample is how many reduced costs are sorted to estimate which make the short list.
const thresholdSample = 64

type primalEdges struct {
	weight            []float64
	reference, listed []bool
	list              []int32 // may hold variables that have since become basic
	partial           bool    // the list leaves out variables that can move
	entries           int     // of the listed columns
	pairs             []pair
}

// resetEdges makes the nonbasic variables the reference set.
func (s *Solver) resetEdges() {
	e, total := &s.edges, s.n+s.m
	e.weight, e.reference, e.listed = filled(e.weight, total, 1), resized(e.reference, total), filled(e.listed, total, true)
	for v, status := range s.status {
		e.reference[v] = status != Basic
	}
	e.list, e.pairs = e.list[:0], resized(e.pairs, s.m)
	s.clock.add(2 * total)
	s.drawList()
}

// canMove tells whether a variable is nonbasic and not fixed.
func (s *Solver) canMove(v int32) bool { return s.status[v] != Basic && s.lo[v] != s.up[v] }

// gain returns the rate at which moving a nonbasic variable off its bound lowers the objective.
func (s *Solver) gain(v int32) float64 {
	if move := s.move[v]; move != 0 {
		return -move * s.d[v]
	}
	return math.Abs(s.d[v]) * float64(count(s.canMove(v)))
}

// drawList needs current reduced costs. A variable new to the list is given the mean weight of the old list.
func (s *Solver) drawList() {
	e := &s.edges
	mean := 1.0
	for _, v := range e.list {
		mean += e.weight[v] / float64(len(e.list))
	}
	e.list = e.list[:0]
	for j, priced := range s.a.priced {
		if priced {
			e.list = append(e.list, int32(j))
		}
	}
	least := math.Inf(-1)
	if wanted := s.m/2 + 50; len(e.list) > 2*wanted {
		var sample [thresholdSample]float64
		for k := range sample {
			sample[k] = -s.gain(e.list[int(s.uniform()*float64(len(e.list)))])
		}
		slices.Sort(sample[:])
		least = smaller(0, -sample[1+int64(wanted)*thresholdSample/int64(len(e.list))])
	}
	kept := e.list[:0]
	e.entries, e.partial = 0, false
	for _, j := range e.list {
		if s.gain(j) < least {
			e.partial = true
			continue
		}
		if !e.listed[j] {
			e.weight[j] = mean
		}
		kept = append(kept, j)
		e.entries += len(s.a.columns[j])
	}
	for v := int32(s.n); int(v) < s.n+s.m; v++ {
		if s.canMove(v) {
			kept = append(kept, v)
		}
	}
	clear(e.listed)
	for _, v := range kept {
		e.listed[v] = true
	}
	e.list = kept
	s.clock.add(8*s.n + 4*s.m + 2000)
}

// chooseColumn returns the entering variable, with its solve in column and its true weight.
func (s *Solver) chooseColumn() int32 {
	e := &s.edges
	for redrawn := false; ; {
		q, best := int32(none), 0.0
		for _, v := range e.list {
			if gain := s.gain(v); gain*math.Abs(gain) > best*e.weight[v] && gain > s.tolerance {
				q, best = v, gain*gain/e.weight[v]
			}
		}
		s.clock.add(2 * len(e.list))
		if q == none {
			if redrawn || !e.partial {
				return none
			}
			s.computeDuals()
			s.drawList()
			redrawn = true
			continue
		}
		s.solveColumn(q)
		assumed, exact := e.weight[q], float64(count(e.reference[q]))
		s.tau.clear()
		for _, p := range s.column.index {
			if x := s.column.value[p]; e.reference[s.head[p]] {
				s.tau.set(p, x)
				exact += x * x
			}
		}
		s.clock.add(5 * len(s.column.index))
		e.weight[q] = smaller(1e100, larger(minWeight, exact))
		if assumed >= 0.25*e.weight[q] || !s.clock.running() {
			return q
		}
	}
}

// updateEdges computes the pivot row over the list, if not over more, and updates the weights along it.
func (s *Solver) updateEdges(p, q int32, pivot float64) {
	e, tau := &s.edges, &s.tau
	s.clock.add(s.factor.solveTransposed(tau, false))
	inverse, entering := 1/pivot, e.weight[q]
	update := func(v int32, alpha, product float64) {
		r := alpha * inverse
		e.weight[v] = larger(minWeight+float64(count(e.reference[v])), e.weight[v]+r*(r*entering-2*product))
	}
	byRows := 0
	for _, i := range s.rho.index {
		byRows += int(s.a.leading[i])
	}
	if 3*byRows < e.entries {
		s.computePivotRow()
		for _, a := range s.pivotRow.entries {
			if e.listed[a.index] {
				update(a.index, a.value, s.times(a.index, tau))
			}
		}
	} else {
		for i := range e.pairs {
			e.pairs[i] = pair{s.rho.value[i], tau.value[i]}
		}
		row := s.pivotRow.entries[:0]
		for _, v := range e.list {
			if s.status[v] == Basic {
				continue
			}
			if alpha, product := s.timesPairs(v); math.Abs(alpha) > tiny {
				row = append(row, entry{index: v, value: alpha})
				update(v, alpha, product)
			}
		}
		s.pivotRow.entries = row
		s.clock.add(e.entries + 12*len(e.list) + s.m)
	}
	leaving := s.head[p]
	e.weight[leaving] = larger(minWeight, entering*inverse*inverse)
	if !e.listed[leaving] && s.lo[leaving] != s.up[leaving] {
		e.list, e.listed[leaving] = append(e.list, leaving), true
	}
}

// times returns the product of a variable's column with v.
func (s *Solver) times(q int32, v *vector) float64 {
	if int(q) >= s.n {
		return v.value[int(q)-s.n]
	}
	s.clock.add(len(s.a.columns[q]) + 10)
	return dot(s.a.columns[q], v.value)
}

// timesPairs returns the products of a variable's column with ρ and with τ, in one pass.
func (s *Solver) timesPairs(q int32) (alpha, product float64) {
	pairs := s.edges.pairs
	if int(q) >= s.n {
		return pairs[int(q)-s.n][0], pairs[int(q)-s.n][1]
	}
	return dotPairs(s.a.columns[q], pairs)
}
