// The primal simplex keeps the basic variables within their bounds and brings in those whose reduced cost has the
// wrong sign. It starts only from a feasible basis. The ratio test is Harris's (1973), and bounds are
// widened at random against degeneracy.

package simplex

import "math"

// primal runs until the basis is dual feasible for bounds that it may have shifted.
func (s *Solver) primal() Status {
	s.widened = zeroed(s.widened, s.n+s.m)
	s.resetEdges()
	widen, stalled, skipped := s.round == 0, 0, 0
	if widen {
		s.widenBasic()
	}
	for {
		q := s.chooseColumn()
		if q == none {
			if skipped > 0 {
				s.storeBasic()
				s.factor.valid, s.factoriser.threshold = false, strictThreshold
			}
			return proceed
		}
		if status := s.interruption(); status != proceed {
			return status
		}
		before := s.objective
		renew, status := s.primalPivot(q, widen)
		if status == troubled && skipped < 100 {
			// The column is set aside until the duals are next recomputed.
			s.d[q] = 0
			skipped++
		} else if status != proceed {
			return status
		}
		if stalled++; s.objective < before {
			stalled = 0
		} else if stalled >= stallPivots {
			widen, stalled = true, 0
			clear(s.widened)
			s.widenBasic()
		}
		if renew || s.factor.worn() {
			if !s.refresh() {
				return Stopped
			}
			if s.computeValues(); math.IsNaN(s.objective + s.tolerance) {
				return troubled
			}
			if largest(s.violation) > 1e6*s.feasibility*s.feasibility {
				return proceed
			}
			s.drawList()
		}
	}
}

func (s *Solver) widenBasic() {
	for p := range s.head {
		s.widen(int32(p))
	}
	s.clock.add(8 * s.m)
}

// widen moves the bounds of the variable in position p apart, once. A fixed variable stays fixed, so that it leaves
// the basis for good.
func (s *Solver) widen(p int32) {
	v := s.head[p]
	if s.widened[v] || s.lo[v] == s.up[v] {
		return
	}
	s.widened[v], s.shiftedBox = true, true
	by := boundPerturbation * (1 + s.uniform())
	if s.xB[p]-s.lo[v] < s.up[v]-s.xB[p] {
		s.lo[v] -= by
	} else {
		s.up[v] += by
	}
	s.loB[p], s.upB[p] = s.lo[v], s.up[v]
}

// chooseBlocking returns the position of the variable that stops the entering one, and how far that can go.
func (s *Solver) chooseBlocking(direction, least float64) (p int32, reach float64) {
	column := &s.column
	points := s.ratio.points[:0]
	reach = math.Inf(1)
	for _, i := range column.index {
		rate := column.value[i] * direction
		size, slack := math.Abs(rate), s.xB[i]-s.loB[i]
		if rate < 0 {
			slack = s.upB[i] - s.xB[i]
		}
		if slack < reach*size && size > least {
			points = append(points, breakpoint{variable: i, size: size, slack: slack})
			reach = smaller(reach, larger(slack+s.feasibility/2, 1e-5*s.feasibility)/size)
		}
	}
	s.ratio.points = points
	s.clock.add(5 * len(column.index))
	p = none
	best := 0.0
	for _, b := range points {
		if b.slack <= reach*b.size && b.size > best {
			p, best = b.variable, b.size
		}
	}
	return p, reach
}

// primalPivot moves q off its bound. It asks for new factors if it distrusts these.
func (s *Solver) primalPivot(q int32, widen bool) (renew bool, status Status) {
	direction := -math.Copysign(1, s.d[q])
	p, reach := s.chooseBlocking(direction, pivotTolerance/100)
	if width := s.up[q] - s.lo[q]; width <= reach && width <= math.MaxFloat64 {
		change := s.flip(q)
		s.objective += s.d[q] * change
		s.moveBasic(&s.column, change)
		s.iterations++
		return false, proceed
	}
	if p == none {
		if s.factor.updates > 0 {
			return true, proceed
		}
		if s.provesUnbounded(q, direction) {
			return false, Unbounded
		}
		if p, _ = s.chooseBlocking(direction, lastPivotTolerance); p == none {
			return false, troubled
		}
	}
	pivot := s.column.value[p]
	s.solveRow(p)
	alpha := s.times(q, &s.rho)
	renew = drifted(alpha, pivot, driftTolerance)
	if renew && s.factor.updates > 0 {
		return true, proceed
	}
	if drifted(alpha, pivot, 1e-3) {
		return false, troubled
	}

	leaving, side, bound := s.head[p], AtLower, s.loB[p]
	if pivot*direction < 0 {
		side, bound = AtUpper, s.upB[p]
	}
	step := (s.xB[p] - bound) / pivot
	if step*direction < 0 {
		// The tolerance let the leaving variable cross its bound. Shifting the bound avoids a step backwards.
		s.shiftBound(leaving, side, s.xB[p])
		step = 0
	}
	s.updateEdges(p, q, pivot)
	s.weightB[p] = larger(minWeight, s.rho.squaredNorm()/(pivot*pivot))
	s.objective += s.d[q] * step
	s.exchange(p, q, side, step, s.d[q]/pivot)
	if widen {
		s.widen(p)
	}
	return renew, proceed
}

func (s *Solver) shiftBound(v int32, side BasisStatus, to float64) {
	fixed := s.lo[v] == s.up[v]
	if fixed || side == AtLower {
		s.lo[v] = to
	}
	if fixed || side == AtUpper {
		s.up[v] = to
	}
	s.shiftedBox = true
}

// provesUnbounded checks on the problem's own numbers that the edge along which q moves keeps every row, meets no
// bound and lowers the cost.
func (s *Solver) provesUnbounded(q int32, direction float64) bool {
	// Each row is held to the size of its own terms, which no scaling changes.
	change, size := make([]float64, s.m), make([]float64, s.m)
	var slope, costs float64
	meetsBound := func(v int32, rate float64) bool {
		return rate > 0 && !math.IsInf(s.upper[v], 1) || rate < 0 && !math.IsInf(s.lower[v], -1)
	}
	add := func(v int32, rate float64) {
		if int(v) >= s.n || meetsBound(v, rate) {
			return
		}
		for _, e := range s.a.columns[v] {
			change[e.index] -= e.value * rate
			size[e.index] += math.Abs(e.value * rate)
		}
		slope, costs = slope+s.cost[v]*rate, costs+math.Abs(s.cost[v]*rate)
	}
	add(q, direction)
	for _, p := range s.column.index {
		add(s.head[p], -direction*s.column.value[p])
	}
	for i, rate := range change {
		if math.Abs(rate) > rayNoise*size[i] && meetsBound(int32(s.n+i), rate) {
			return false
		}
	}
	return slope < -rayNoise*costs
}
