// The dual simplex keeps the reduced costs' signs right and drives violated basic variables out. The leaving row
// maximises violation²/w, where w_p = ‖B⁻ᵀe_p‖² is kept by the recurrence of Forrest and Goldfarb (1992):
//
//	w_i ← w_i − 2(α_i/α_p)τ_i + (α_i/α_p)²w_p,   τ = B⁻¹B⁻ᵀe_p.

package simplex

import "math"

const (
	// stallPivots is how many pivots without progress call for a perturbation.
	stallPivots = 100
	// freeBox is the phase-one range of a free variable: wide, so that it enters the basis early.
	freeBox = 1000
)

// dualRun is the state of one run of the dual simplex.
type dualRun struct {
	phaseOne  bool
	stalled   int
	skipped   int     // rows set aside because they have neither a sound pivot nor a proof
	nextCheck int     // the pivot before which the cutoff is not tried again
	checkGap  int     // grows with each failed try
	cutoff    float64 // +Inf for none
}

// dual runs until the basis is primal feasible for costs that it may have shifted.
func (s *Solver) dual(phaseOne bool) Status {
	run := dualRun{phaseOne: phaseOne, cutoff: math.Inf(1)}
	if s.settings.UseCutoff && !phaseOne {
		run.cutoff = s.settings.Cutoff
	}
	if s.correctSigns() {
		s.computeValues()
	}
	if s.round < 2 {
		s.perturbCosts()
	}
	for {
		if s.objective >= run.cutoff && s.iterations >= run.nextCheck && s.reachesCutoff(&run) {
			return Cutoff
		}
		p := s.chooseLeaving()
		if p == none {
			if s.anyViolation() {
				return troubled
			}
			return proceed
		}
		if status := s.interruption(); status != proceed {
			return status
		}
		renew, status := s.dualPivot(p, &run)
		if status != proceed {
			return status
		}
		if renew || s.factor.worn() {
			if !s.refresh() {
				return Stopped
			}
			s.correctSigns()
			if s.computeValues(); math.IsNaN(s.objective + s.tolerance) {
				return troubled
			}
		}
	}
}

func (s *Solver) anyViolation() bool {
	for p, x := range s.xB {
		if squaredViolation(x, s.loB[p], s.upB[p], s.feasibility) != 0 {
			return true
		}
	}
	return false
}

func (s *Solver) reachesCutoff(run *dualRun) bool {
	if s.certify(false); s.proof.bound >= run.cutoff {
		return true
	}
	s.proof.current = false
	run.checkGap += 1 + run.checkGap/2
	run.nextCheck = s.iterations + run.checkGap
	return false
}

// chooseLeaving returns the position of the leaving variable, with its row of B⁻¹ in rho. That row gives the true
// weight, and a choice that rested on a far smaller one is made again. So weights that were guessed, for a new row
// or a new basis, are put right just where it matters.
func (s *Solver) chooseLeaving() int32 {
	for {
		p, best := int32(none), 0.0
		weight := s.weightB[:len(s.violation)]
		for i, violation := range s.violation {
			if violation > best*weight[i] {
				p, best = int32(i), violation/weight[i]
			}
		}
		s.clock.add(s.m)
		if p == none {
			return none
		}
		s.solveRow(p)
		assumed := weight[p]
		weight[p] = smaller(1e100, larger(minWeight, s.rho.squaredNorm()))
		if assumed >= 0.5*weight[p] || !s.clock.running() {
			return p
		}
	}
}

// dualPivot drives the variable in position p out of the basis. It asks for new factors if it distrusts these.
func (s *Solver) dualPivot(p int32, run *dualRun) (renew bool, status Status) {
	side, bound := AtLower, s.loB[p]
	if s.xB[p] > s.upB[p] {
		side, bound = AtUpper, s.upB[p]
	}
	violation := s.xB[p] - bound
	if squaredViolation(s.xB[p], s.loB[p], s.upB[p], s.feasibility) == 0 {
		return false, troubled
	}
	s.computePivotRow()
	q, alpha := s.chooseEntering(violation, pivotTolerance)
	if q == none {
		if !run.phaseOne && s.provesInfeasible(math.Copysign(1, violation)) {
			return false, Infeasible
		}
		if s.factor.updates > 0 {
			return true, proceed
		}
		if q, alpha = s.chooseEntering(violation, lastPivotTolerance); q == none {
			return false, s.skipRow(p, run)
		}
	}
	s.solveColumnAndTau(q)
	pivot := s.column.value[p]
	renew = drifted(alpha, pivot, driftTolerance)
	if renew && s.factor.updates > 0 {
		return true, proceed
	}
	if drifted(alpha, pivot, 1e-3) {
		return false, s.skipRow(p, run)
	}
	s.applyFlips()
	s.updateWeights(p, pivot)

	dualStep := s.d[q] / alpha
	if dualStep*violation <= 0 {
		// The tolerance let d_q cross zero. Shifting its cost avoids a step backwards.
		s.shiftCost(q, -s.d[q])
		dualStep = 0
	}
	step := (s.xB[p] - bound) / pivot
	s.objective += s.d[q] * step
	s.exchange(p, q, side, step, dualStep)
	if run.stalled++; math.Abs(dualStep) > 1e-3*s.tolerance {
		run.stalled = 0
	} else if run.stalled >= stallPivots {
		run.stalled = 0
		s.perturbCosts()
	}
	return renew, proceed
}

// skipRow sets a row aside until its value next changes.
func (s *Solver) skipRow(p int32, run *dualRun) Status {
	s.violation[p] = 0
	if run.skipped++; run.skipped > 100+s.m {
		return troubled
	}
	return proceed
}

func (s *Solver) applyFlips() {
	if len(s.ratio.flips) == 0 {
		return
	}
	s.flips.clear()
	for _, b := range s.ratio.flips {
		change := s.flip(b.variable)
		s.objective += s.d[b.variable] * change
		s.addColumn(&s.flips, b.variable, change)
	}
	s.flips.gather()
	s.clock.add(s.m + s.factor.solve(&s.flips, false))
	s.moveBasic(&s.flips, 1)
}

func (s *Solver) solveColumnAndTau(q int32) {
	s.loadColumn(q)
	if s.tau.density > pairedAbove && s.column.density > pairedAbove/4 {
		s.clock.add(s.factor.solvePair(&s.column, &s.rho, &s.tau))
		return
	}
	s.tau.clear()
	for _, i := range s.rho.index {
		s.tau.set(i, s.rho.value[i])
	}
	s.clock.add(s.factor.solve(&s.column, true) + s.factor.solve(&s.tau, false) + 2*len(s.rho.index))
}

func (s *Solver) updateWeights(p int32, pivot float64) {
	s.clock.add(len(s.column.index))
	weight := s.weightB
	column, tau := s.column.value[:len(weight)], s.tau.value[:len(weight)]
	entering, cross := weight[p]/(pivot*pivot), -2/pivot
	for _, i := range s.column.index {
		weight[i] = larger(minWeight, weight[i]+column[i]*(column[i]*entering+cross*tau[i]))
	}
	weight[p] = larger(minWeight, entering)
}

func (s *Solver) shiftCost(v int32, by float64) {
	s.c[v] += by
	s.d[v] += by
	s.objective += by * s.x[v]
	s.shiftedCost = true
}

// perturbCosts pushes the reduced costs near zero away from it by small random amounts. Basic costs stay, and so
// do the duals.
func (s *Solver) perturbCosts() {
	size := larger(costPerturbation*s.unit, 10*s.tolerance)
	for v, move := range s.move {
		if move != 0 {
			s.shiftCost(int32(v), move*(size+costPerturbation*math.Abs(s.cost[v]))*(1+s.uniform()))
		}
	}
	s.clock.add(3 * len(s.move))
}

// correctSigns makes the basis dual feasible, by a flip where a variable has two bounds and otherwise by shifting
// its cost. It tells whether any variable moved.
func (s *Solver) correctSigns() (moved bool) {
	tolerance, d := s.harris(), s.d[:len(s.move)]
	for v, move := range s.move {
		if !(move*d[v] < -tolerance) {
			continue
		}
		if s.up[v]-s.lo[v] <= math.MaxFloat64 {
			s.flip(int32(v))
			moved = true
		} else {
			s.shiftCost(int32(v), move*tolerance*(1+s.uniform())-d[v])
		}
	}
	for _, v := range s.free {
		if s.canMove(v) {
			s.shiftCost(v, -d[v])
		}
	}
	s.clock.add(len(d))
	return moved
}

// dualPhaseOne seeks a dual feasible basis by solving the problem with every bound replaced by 0 and every missing
// bound by ±1, whose optimum minimises the sum of wrong signs. If some remain, phase two shifts them away and the
// primal simplex has the last word.
func (s *Solver) dualPhaseOne() Status {
	s.shiftedBox = true
	for v := range s.lo {
		lo, up := -float64(count(math.IsInf(s.lo[v], -1))), float64(count(math.IsInf(s.up[v], 1)))
		if up-lo == 2 {
			lo, up = -freeBox, freeBox
		}
		s.lo[v], s.up[v] = lo, up
	}
	s.restart()
	if status := s.dual(true); status != proceed {
		return status
	}
	s.unshift()
	s.restart()
	return proceed
}

// restart recomputes the basic solution after all bounds have changed.
func (s *Solver) restart() {
	s.placeAll()
	s.loadBounds()
	s.computeDuals()
	s.flipBoxed(s.tolerance)
	clear(s.xB)
	s.computeValues()
}
