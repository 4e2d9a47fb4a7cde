// The tolerances hold in the scaled problem, where 1e-7 of a row may be 100 of the user's units. So an optimum is checked
// in those units before it is given. If it fails, the solve goes on under tighter tolerances, and when those are down to
// the rounding error it reports numerical trouble. A check that passes takes one look at each row and column.

package simplex

import "math"

// In a program whose entries lie very far apart, a violation that passes the check can still be worth much. An optimum
// of such a program is polished: the solver tries for the tightest tolerances, and goes back if they cannot be met.
type polish struct {
	running, tried bool
	passed         float64 // the feasibility tolerance under which the optimum passed its check
	lastPivot      int     // polishing is given up here, for below the rounding error pivots may cycle
}

func (s *Solver) beginPolish() {
	s.polish = polish{running: true, tried: true, passed: s.feasibility, lastPivot: s.iterations + s.m + stallPivots}
	s.feasibility, s.optimality = min(s.feasibility, polishedPrimal), polishedDual
}

// endsPolish reports whether the status of a round is the failure of polishing, and if so returns to the tolerances
// that were met.
func (s *Solver) endsPolish(status Status) bool {
	failed := status == troubled || status == Infeasible || status == Numerical || status == proceed && s.round >= maxRounds/2
	if !s.polish.running || !failed {
		return false
	}
	s.polish.running, s.proof.hasRay = false, false
	s.feasibility, s.optimality = s.polish.passed, optimalTolerance
	return true
}

// confirmOptimum returns Optimal, or proceed after tightening a tolerance.
func (s *Solver) confirmOptimum() Status {
	if !s.feasibleUnscaled() {
		if s.feasibility <= tightestPrimal {
			return troubled
		}
		s.feasibility *= tightening
		return proceed
	}
	if s.wide && !s.polish.tried {
		s.beginPolish()
		return proceed
	}
	// No earlier step has checked the dual values against the basic columns.
	if s.certify(true); !(s.proof.residual <= 100*max(s.tolerance, optimalTolerance*s.unit)) {
		return troubled
	}
	return Optimal
}

// feasibleUnscaled reports whether the columns are near their bounds and, once moved within them, keep the rows. It needs
// the residual that computeValues leaves.
func (s *Solver) feasibleUnscaled() bool {
	residual := s.dense.value
	s.clock.add(3 * s.m)
	for p, v := range s.head {
		x := s.xB[p]
		if int(v) >= s.n || x >= s.loB[p] && x <= s.upB[p] {
			continue
		}
		move := min(max(x, s.loB[p]), s.upB[p]) - x
		if math.Abs(move) > unscaledTolerance/s.scale[v]+unscaledNoise*math.Abs(x) {
			return false
		}
		subtract(residual, move, s.a.columns[v])
		s.clock.add(len(s.a.columns[v]))
	}
	for i, row := range s.a.rows {
		v := s.n + i
		logical := s.x[v] + residual[i]
		excess := max(s.lower[v]-logical, logical-s.upper[v]) - unscaledTolerance/s.scale[v]
		for k := 0; excess > 0 && k < len(row); k++ {
			excess -= unscaledNoise * math.Abs(row[k].value*s.x[row[k].index])
		}
		if excess > 0 {
			return false
		}
	}
	return true
}
