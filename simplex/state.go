// The basic solution that both methods maintain:
//
//	B x_B = −N x_N,   B'y = c_B,   d = c − [A I]'y.

package simplex

import "math"

// unshift returns to the problem's own costs and bounds.
func (s *Solver) unshift() {
	if s.shiftedCost {
		s.c = append(s.c[:0], s.cost...)
	}
	if s.shiftedBox {
		s.lo, s.up = append(s.lo[:0], s.lower...), append(s.up[:0], s.upper...)
	}
	s.shiftedCost, s.shiftedBox = false, false
	s.clock.add(len(s.c) / 2)
}

// factorise makes new factors, and repairs the basis if need be. It returns false if it was stopped. The state by
// position is void afterwards.
func (s *Solver) factorise() bool {
	s.generation++
	if s.clock.stopped || !s.factoriser.run(&s.factor, &s.a, s.status, s.head, &s.clock) {
		s.factor.valid = false
		return false
	}
	s.factor.rebuild += int64(4*(s.n+s.m) + s.a.entries)
	for _, j := range s.factoriser.variables {
		s.status[j] = AtLower
		if s.upper[j]-s.x[j] < s.x[j]-s.lower[j] {
			s.status[j] = AtUpper
		}
	}
	for _, v := range s.head {
		if int(v) >= s.n && s.status[v] != Basic {
			s.weight[v] = 1
		}
		s.status[v] = Basic
	}
	return true
}

// refresh makes new factors in the middle of a phase, and recomputes the duals. The values are up to the caller.
func (s *Solver) refresh() bool {
	s.storeBasic()
	if !s.factorise() {
		return false
	}
	s.placeAll()
	s.loadBasic()
	s.computeDuals()
	return true
}

// placeAll puts every nonbasic variable on the bound that its status names.
func (s *Solver) placeAll() {
	s.free = s.free[:0]
	work := 3 * len(s.status)
	for v, status := range s.status {
		priced := false
		switch lo := s.lo[v]; {
		case status == Basic:
			s.move[v] = 0
		case lo == s.up[v]:
			s.x[v], s.move[v] = lo, 0
		default:
			s.place(int32(v), status)
			priced = true
		}
		if v < s.n && s.a.priced[v] != priced {
			work += s.a.setPriced(int32(v), priced)
		}
	}
	s.clock.add(work)
}

// place puts a nonbasic variable that is not fixed on the given bound, if it has that bound.
func (s *Solver) place(v int32, side BasisStatus) {
	lo, up := s.lo[v], s.up[v]
	switch hasLower, hasUpper := lo >= -math.MaxFloat64, up <= math.MaxFloat64; {
	case hasLower && (side == AtLower || !hasUpper):
		s.status[v], s.x[v], s.move[v] = AtLower, lo, 1
	case hasUpper:
		s.status[v], s.x[v], s.move[v] = AtUpper, up, -1
	default:
		s.status[v], s.x[v], s.move[v] = AtLower, 0, 0
		s.free = append(s.free, v)
	}
}

// flip moves a variable to its other bound, and returns the change in its value.
func (s *Solver) flip(v int32) float64 {
	old := s.x[v]
	s.place(v, s.status[v].mirrored())
	return s.x[v] - old
}

func (s *Solver) loadBasic() {
	for p, v := range s.head {
		s.xB[p], s.weightB[p] = s.x[v], s.weight[v]
	}
	s.loadBounds()
}

func (s *Solver) loadBounds() {
	for p, v := range s.head {
		s.loB[p], s.upB[p] = s.lo[v], s.up[v]
	}
	s.clock.add(4 * s.m)
}

func (s *Solver) storeBasic() {
	for p, v := range s.head {
		s.x[v], s.weight[v] = s.xB[p], s.weightB[p]
	}
	s.clock.add(2 * s.m)
}

// computeValues corrects x_B until the residual of Ax + s = 0 is small, and tells whether it got there. Values that
// are already right cost no solve.
func (s *Solver) computeValues() (accurate bool) {
	for pass := 0; ; pass++ {
		residual, size := s.residual()
		if residual <= residualShare*s.feasibility || pass == 2 {
			accurate = residual <= primalTolerance+1e-12*size
			break
		}
		s.dense.gather()
		s.clock.add(s.factor.solve(&s.dense, false))
		for _, p := range s.dense.index {
			if s.xB[p] += s.dense.value[p]; math.Abs(s.xB[p]) < 10*tiny {
				s.xB[p] = 0
			}
		}
	}
	for p, x := range s.xB {
		s.violation[p] = squaredViolation(x, s.loB[p], s.upB[p], s.feasibility)
	}
	return accurate
}

// residual leaves −(Ax + s) in the array of dense, and returns its largest magnitude and that of a variable. It
// also brings the objective up to date.
func (s *Solver) residual() (residual, size float64) {
	s.storeBasic()
	r, objective, work := s.dense.value, 0.0, s.n+5*s.m
	for i, x := range s.x[s.n:] {
		r[i] = -x
		objective += s.c[s.n+i] * x
		size = larger(size, math.Abs(x))
	}
	for j, x := range s.x[:s.n] {
		if x != 0 {
			subtract(r, x, s.a.columns[j])
			objective += s.c[j] * x
			size = larger(size, math.Abs(x))
			work += len(s.a.columns[j]) + 15
		}
	}
	s.objective = objective
	s.clock.add(work)
	return largest(r), size
}

func squaredViolation(x, lo, up, tolerance float64) float64 {
	distance := max(lo-x, x-up)
	return math.Float64frombits(math.Float64bits(distance*distance) & -uint64(count(distance > tolerance)))
}

// computeDuals sets y, d and the tolerance that their size allows.
func (s *Solver) computeDuals() {
	s.solveDuals(s.c, s.y)
	s.reduceCosts(s.c, s.y, s.d)
	// Rounds that undo each other are chasing noise, so later ones ask for less.
	relaxed := s.optimality * float64(int64(1)<<min(max(s.round-3, 0), 8))
	s.tolerance = relaxed*s.unit + dualNoise*min(largest(s.y), maxDual*s.topCost)
}

func (s *Solver) solveDuals(cost, y []float64) {
	v, inverse := &s.dense, 1/s.unit
	for p, j := range s.head {
		v.value[p] = cost[j] * inverse
	}
	v.gather()
	s.clock.add(s.factor.solveTransposed(v, false) + 4*s.m)
	clear(y)
	for _, i := range v.index {
		if x := v.value[i]; !(math.Abs(x) < 100*tiny) {
			y[i] = x * s.unit
		}
	}
}

// reduceCosts sets d for the logicals and the priced columns.
func (s *Solver) reduceCosts(cost, y, d []float64) {
	copy(d, cost)
	work := s.n/4 + 2*s.m
	for i, dual := range y {
		if dual != 0 {
			d[s.n+i] -= dual
			subtract(d, dual, s.a.rows[i][:s.a.leading[i]])
			work += int(s.a.leading[i]) + 8
		}
	}
	s.clock.add(work)
}

// countWrongSigns counts the variables whose move would lower the objective.
func (s *Solver) countWrongSigns(tolerance float64) int {
	wrong, d := 0, s.d[:len(s.move)]
	for v, move := range s.move {
		wrong += count(move*d[v] < -tolerance)
	}
	for _, v := range s.free {
		wrong += count(s.canMove(v) && math.Abs(d[v]) > tolerance)
	}
	s.clock.add(len(d))
	return wrong
}

// flipBoxed moves each variable with two bounds to the one that its reduced cost favours. The basic values are
// left to the caller.
func (s *Solver) flipBoxed(tolerance float64) {
	d := s.d[:len(s.move)]
	for v, move := range s.move {
		if move*d[v] < -tolerance {
			s.flip(int32(v))
		}
	}
	s.clock.add(len(d))
}

// addColumn adds a multiple of a variable's column to the array of v, without listing it.
func (s *Solver) addColumn(v *vector, q int32, multiple float64) {
	if int(q) >= s.n {
		v.value[int(q)-s.n] += multiple
		return
	}
	subtract(v.value, -multiple, s.a.columns[q])
	s.clock.add(len(s.a.columns[q]) + 10)
}

// solveColumn sets column to B⁻¹a_q.
func (s *Solver) solveColumn(q int32) {
	s.loadColumn(q)
	s.clock.add(s.factor.solve(&s.column, true))
}

func (s *Solver) loadColumn(q int32) {
	v := &s.column
	v.clear()
	if int(q) >= s.n {
		v.set(q-int32(s.n), 1)
	} else {
		for _, e := range s.a.columns[q] {
			v.set(e.index, e.value)
		}
	}
}

// solveRow sets rho to B⁻ᵀe_p.
func (s *Solver) solveRow(p int32) {
	s.rho.clear()
	s.rho.set(p, 1)
	s.clock.add(s.factor.solveTransposed(&s.rho, true))
}

// moveBasic subtracts a multiple of v from the basic values.
func (s *Solver) moveBasic(v *vector, step float64) {
	xB, tolerance := s.xB, s.feasibility
	value, lo, up, violation := v.value[:len(xB)], s.loB[:len(xB)], s.upB[:len(xB)], s.violation[:len(xB)]
	for _, p := range v.index {
		x := xB[p] - step*value[p]
		xB[p], violation[p] = x, squaredViolation(x, lo[p], up[p], tolerance)
	}
	s.clock.add(2 * len(v.index))
}

// exchange completes a pivot: q enters in position p after moving by step, and the variable there leaves to the
// given side. The duals move by dualStep along the pivot row.
func (s *Solver) exchange(p, q int32, side BasisStatus, step, dualStep float64) {
	leaving := s.head[p]
	if dualStep != 0 {
		subtract(s.d, dualStep, s.pivotRow.entries)
	}
	s.d[q], s.d[leaving] = 0, -dualStep
	s.moveBasic(&s.column, step)
	s.head[p], s.status[q], s.move[q] = q, Basic, 0
	s.xB[p], s.loB[p], s.upB[p] = s.x[q]+step, s.lo[q], s.up[q]
	s.violation[p] = squaredViolation(s.xB[p], s.loB[p], s.upB[p], s.feasibility)

	work := 300 + len(s.pivotRow.entries) + s.factor.update(p, s.column.value[p], s.column.density)
	if int(q) < s.n {
		work += s.a.setPriced(q, false)
	}
	if s.lo[leaving] == s.up[leaving] {
		s.status[leaving], s.x[leaving] = side, s.lo[leaving]
	} else {
		s.place(leaving, side)
		if int(leaving) < s.n {
			work += s.a.setPriced(leaving, true)
		}
	}
	s.clock.add(work)
	s.iterations++
}

// drifted tells whether the pivot computed from the row disagrees with the one computed from the column.
func drifted(byRow, byColumn, tolerance float64) bool {
	return !(math.Abs(byRow-byColumn) <= tolerance*math.Abs(byColumn))
}

// uniform returns the next number in [0, 1) of a fixed sequence.
func (s *Solver) uniform() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return float64(int64(s.random>>11)) * 0x1p-53
}
