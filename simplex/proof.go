// Proofs. For any y whatever, every feasible point satisfies
//
//	c'x = Σ_v d_v·x_v ≥ Σ_v min(d_v·lower_v, d_v·upper_v),   d = c − [A I]'y,
//
// with v running over columns and logicals. The sum is evaluated with a bound on every rounding error, so it holds
// however y was found (Neumaier and Shcherbina, 2004). For c = 0, a positive sum shows that no point is feasible.

package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

type proof struct {
	y, d     []float64
	bound    float64
	residual float64 // the largest reduced cost of a basic column
	current  bool    // bound belongs to the final basis

	ray, zeros []float64
	hasRay     bool

	lower, upper []float64 // the columns' bounds, with missing ones replaced by those that the rows imply
	used         []bool    // by row: it has implied what it can
	hasImplied   bool
}

// lowerSum adds terms, each already rounded once, and returns a number that is at most their exact sum.
type lowerSum struct{ sum, carry, size float64 }

func (t *lowerSum) add(term float64) {
	sum := t.sum + term
	part := sum - t.sum
	t.carry += (t.sum - (sum - part)) + (term - part)
	t.sum = sum
	t.size += math.Abs(term)
}

func (t *lowerSum) value() float64 {
	value := t.sum + t.carry - (2*roundoff*t.size + underflow*float64(nonZero(t.size)))
	if !(value <= math.MaxFloat64) {
		return math.Inf(-1)
	}
	return value
}

// certify sets the duals that the caller sees, and their bound. If known, y and d are those of the true costs.
func (s *Solver) certify(known bool) {
	p := &s.proof
	if known {
		copy(p.y, s.y)
	} else if s.factor.valid {
		s.solveDuals(s.cost, p.y)
	}
	d := s.d
	if changed := s.dropWrongSigns(p.y); changed || !known {
		p.d = resized(p.d, s.n+s.m)
		d = p.d
		s.reduceCosts(s.cost, p.y, d)
		if known {
			// What was dropped is within the tolerance, but a long column adds up many such errors.
			defer func() { p.residual = s.basicResidual(s.y) }()
		}
	}
	p.bound, p.residual = s.lagrangian(s.cost, p.y, d, 0, math.Inf(1))
	p.current = true
}

func (s *Solver) basicResidual(y []float64) (residual float64) {
	for _, v := range s.head {
		if int(v) < s.n {
			residual = max(residual, math.Abs(s.cost[v]-dot(s.a.columns[v], y)))
		} else {
			residual = max(residual, math.Abs(y[int(v)-s.n]))
		}
	}
	return residual
}

// dropWrongSigns zeroes the duals that would need a bound that their row lacks, and those that are not finite.
func (s *Solver) dropWrongSigns(y []float64) (changed bool) {
	lower, upper := s.lower[s.n:], s.upper[s.n:]
	for i, dual := range y {
		if dual != 0 && (dual > 0 && upper[i] > math.MaxFloat64 || dual < 0 && lower[i] < -math.MaxFloat64 || !(math.Abs(dual) < 1e100)) {
			y[i], changed = 0, true
		}
	}
	return changed
}

// lagrangian returns the sum above, rounded down, and the largest reduced cost of a basic variable. d must hold the
// reduced costs of the priced columns. On a column without the bound it needs, a reduced cost up to noise is ignored,
// and an implied bound is used for one up to implied.
func (s *Solver) lagrangian(cost, y, d []float64, noise, implied float64) (bound, residual float64) {
	var total lowerSum
	for i, dual := range y {
		if dual == 0 {
			continue
		}
		v := s.n + i
		limit := s.lower[v]
		if dual > 0 {
			limit = s.upper[v]
		}
		total.add(float64(-dual * limit))
		if s.status[v] == Basic {
			residual = max(residual, math.Abs(dual))
		}
	}
	top, work := largest(y), 3*s.n+5*s.m
	crude := roundoff * float64(s.m+2)
	for j, priced := range s.a.priced {
		lower, upper := s.lower[j], s.upper[j]
		// Most columns rest at zero, fixed or with a reduced cost beyond all doubt, and add exactly nothing.
		if lower == 0 && (priced && d[j] > crude*(math.Abs(cost[j])+top*s.a.norm[j]) || upper == 0 && s.status[j] != Basic) {
			continue
		}
		reduced, doubt := reducedCost(cost[j], s.a.columns[j], y)
		work += 2*len(s.a.columns[j]) + 20
		if s.status[j] == Basic {
			residual = max(residual, math.Abs(reduced))
		}
		low, high := reduced-doubt, reduced+doubt
		if low < 0 && upper > math.MaxFloat64 || high > 0 && lower < -math.MaxFloat64 {
			if math.Abs(reduced) <= implied {
				lower, upper = s.impliedBounds(j)
			}
			if math.Abs(reduced) <= noise && (low < 0 && upper > math.MaxFloat64 || high > 0 && lower < -math.MaxFloat64) {
				continue
			}
		}
		total.add(min(leastProduct(low, lower, upper), leastProduct(high, lower, upper)))
	}
	s.clock.add(work)
	return total.value(), residual
}

// reducedCost returns c − a'y and a bound on its error, which also covers rounding their sum or difference.
func reducedCost(cost float64, column []entry, y []float64) (reduced, doubt float64) {
	reduced = cost
	for _, e := range column {
		term := float64(e.value * y[e.index])
		reduced -= term
		// A subtraction errs by at most one rounding of its result, and not at all if the term is zero.
		doubt += math.Abs(term) + math.Float64frombits(math.Float64bits(reduced)&^(1<<63)&-uint64(nonZero(term)))
	}
	if doubt > 0 {
		doubt = roundoff*(doubt+math.Abs(reduced)) + underflow
	}
	return reduced, doubt
}

// leastProduct returns the minimum of d·x over the bounds of x.
func leastProduct(d, lower, upper float64) float64 {
	switch {
	case d == 0:
		return 0
	case d > 0:
		return float64(d * lower)
	default:
		return float64(d * upper)
	}
}

// provesInfeasible checks whether sign·rho is a Farkas ray.
func (s *Solver) provesInfeasible(sign float64) bool {
	p := &s.proof
	p.ray, p.zeros, p.d = zeroed(p.ray, s.m), zeroed(p.zeros, s.n+s.m), resized(p.d, s.n+s.m)
	for _, i := range s.rho.index {
		p.ray[i] = sign * s.rho.value[i]
	}
	s.dropWrongSigns(p.ray)
	s.reduceCosts(p.zeros, p.ray, p.d)
	top := largest(p.ray)
	margin, _ := s.lagrangian(p.zeros, p.ray, p.d, 0, pivotTolerance*top)
	if math.IsInf(margin, -1) {
		// What is ignored as noise must not be able to explain the margin at any point of the size seen so far.
		margin, _ = s.lagrangian(p.zeros, p.ray, p.d, rayNoise*top, pivotTolerance*top)
		margin -= rayNoise * top * (1 + 1e-3*largest(s.xB))
	}
	if p.hasRay = margin > 1e-100; p.hasRay {
		floats.Scale(1/powerBelow(margin), p.ray)
	}
	return p.hasRay
}

// impliedBounds returns bounds that column j keeps at every feasible point.
func (s *Solver) impliedBounds(j int) (lower, upper float64) {
	p := &s.proof
	if !p.hasImplied {
		p.lower, p.upper, p.hasImplied = append(p.lower[:0], s.lower[:s.n]...), append(p.upper[:0], s.upper[:s.n]...), true
		p.used = zeroed(p.used, s.m)
		s.clock.add(s.n)
	}
	// One row often bounds all its columns, as in set packing, so the rows of j are tried one by one.
	for _, e := range s.a.columns[j] {
		if p.upper[j]-p.lower[j] <= math.MaxFloat64 {
			break
		}
		if i := int(e.index); !p.used[i] {
			p.used[i] = true
			s.implyFromRow(i, 1, -s.lower[s.n+i])
			s.implyFromRow(i, -1, s.upper[s.n+i])
		}
	}
	return p.lower[j], p.upper[j]
}

// implyFromRow fills in missing bounds from sign·(Ax)_i ≤ limit.
func (s *Solver) implyFromRow(i int, sign, limit float64) {
	if limit > math.MaxFloat64 {
		return
	}
	p, row := &s.proof, s.a.rows[i]
	room, size, open := limit, math.Abs(limit), none
	for k, e := range row {
		least := leastProduct(sign*e.value, p.lower[e.index], p.upper[e.index])
		if least >= -math.MaxFloat64 {
			room -= least
			size += math.Abs(least)
			continue
		}
		if open != none {
			return
		}
		open = k
	}
	s.clock.add(5 * len(row))
	room += 1e-6 * size // far above any rounding error of the sum or of what follows
	if open != none {
		row = row[open : open+1]
	}
	for _, e := range row {
		a, j := sign*e.value, e.index
		own := 0.0
		if open == none {
			own = leastProduct(a, p.lower[j], p.upper[j])
		}
		if a > 0 && p.upper[j] > math.MaxFloat64 {
			p.upper[j] = (room + own) / a
		} else if a < 0 && p.lower[j] < -math.MaxFloat64 {
			p.lower[j] = (room + own) / a
		}
	}
}
