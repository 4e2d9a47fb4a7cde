package simplex

// views holds the solution in the user's units. Each part is made when it is first asked for.
type views struct {
	values, activities, duals, reduced, ray        []float64
	hasValues, hasActivities, hasDuals, hasReduced bool
}

func (v *views) forget() {
	v.hasValues, v.hasActivities, v.hasDuals, v.hasReduced = false, false, false, false
}

// Values returns x as the last solve left it; it need be feasible only at [Optimal].
//
// Like the slices of Activities, Duals, ReducedCosts and Ray, the result belongs to the solver and is read-only. It
// stays intact while bounds are set, but not across Solve, Restore or a change of rows, columns or costs.
func (s *Solver) Values() []float64 {
	v := &s.views
	if !v.hasValues {
		v.values, v.hasValues = resized(v.values, s.n), true
		for j := range v.values {
			v.values[j] = s.x[j] * s.scale[j]
		}
	}
	return v.values
}

// Activities returns Ax.
func (s *Solver) Activities() []float64 {
	v := &s.views
	if !v.hasActivities {
		v.activities, v.hasActivities = resized(v.activities, s.m), true
		for i := range v.activities {
			v.activities[i] = 0 - s.x[s.n+i]*s.scale[s.n+i]
		}
	}
	return v.activities
}

// Duals returns the y from which [Result].Bound was computed. An element is positive only if its row has a lower
// bound, and negative only if its row has an upper bound.
func (s *Solver) Duals() []float64 {
	v := &s.views
	if !v.hasDuals {
		v.duals, v.hasDuals = s.unscaleDuals(v.duals, s.proof.y), true
	}
	return v.duals
}

// ReducedCosts returns c − A'y for the y of Duals.
func (s *Solver) ReducedCosts() []float64 {
	v := &s.views
	if !v.hasReduced {
		v.reduced, v.hasReduced = append(v.reduced[:0], s.cost[:s.n]...), true
		for i, y := range s.proof.y {
			if y != 0 {
				subtract(v.reduced, y, s.a.rows[i])
				s.clock.add(len(s.a.rows[i]))
			}
		}
		for j := range v.reduced {
			v.reduced[j] /= s.scale[j]
		}
		s.clock.add(2 * s.n)
	}
	return v.reduced
}

// Ray returns the proof of the status [Infeasible], and nil after any other. It reads like duals for zero costs:
// with d = −A'y,
//
//	Σ_i y_i·(RowLower_i if y_i > 0, else RowUpper_i) + Σ_j d_j·(Lower_j if d_j > 0, else Upper_j) ≥ 1,
//
// whereas a feasible point would make the sum at most 0. So further columns a in [0, u] can restore feasibility only
// if Σ u·max(y'a, 0) ≥ 1. When a lower bound exceeds its upper bound no ray is needed, and y is zero.
// Where a column lacks the bound that the sum needs, its d is at most 1e-7 of the ray's size; see [Infeasible].
func (s *Solver) Ray() []float64 {
	if !s.proof.hasRay {
		return nil
	}
	v := &s.views
	v.ray = s.unscaleDuals(v.ray, s.proof.ray)
	return v.ray
}

func (s *Solver) unscaleDuals(to, y []float64) []float64 {
	to = resized(to, s.m)
	for i := range to {
		to[i] = y[i] / s.scale[s.n+i]
	}
	return to
}
