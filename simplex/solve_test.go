package simplex

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// eachSeed runs a case per seed, and names the seed of the one that fails.
func eachSeed(t *testing.T, n int, run func(seed uint64)) {
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("seed %d", seed)
		}
	}()
	for seed = range trials(n) {
		run(seed)
	}
}

// metered gives up on gonum's simplex, which may cycle, by panicking after a number of reads.
type metered struct {
	mat.Matrix
	left *int
}

func (m metered) At(i, j int) float64 {
	if *m.left--; *m.left < 0 {
		panic("cycling")
	}
	return m.Matrix.At(i, j)
}

// askGonum returns Numerical where lp.Simplex has no answer.
func askGonum(p *program) (status Status, objective float64) {
	defer func() {
		if recover() != nil {
			status = Numerical
		}
	}()
	c, a, b, constant := p.standardForm()
	for j := range c {
		// With an empty column gonum answers "unbounded" without asking whether there is a feasible point.
		if c[j] < 0 && mat.Norm(a.ColView(j), 1) == 0 {
			return Numerical, 0
		}
	}
	// Distinct tiny slacks keep gonum from cycling and from calling a single point infeasible.
	for i := range b {
		b[i] += 1e-8 * math.Sqrt(float64(i+2))
	}
	left := 200_000
	objective, _, err := lp.Simplex(c, metered{a, &left}, b, 1e-10, nil)
	switch {
	case err == nil:
		return Optimal, objective + constant
	case errors.Is(err, lp.ErrInfeasible):
		return Infeasible, 0
	case errors.Is(err, lp.ErrUnbounded):
		return Unbounded, 0
	}
	return Numerical, 0
}

func TestAgreesWithGonum(t *testing.T) {
	seen := map[Status]int{}
	eachSeed(t, 1500, func(seed uint64) {
		g := generator{newRandom(seed), seed%4 == 0}
		p := g.program(1+g.IntN(8), 1+g.IntN(8))
		s := p.solver(t)
		result := s.Solve(t.Context(), Settings{})
		p.check(t, s, result)
		status, objective := askGonum(p)
		if seen[status]++; status == Numerical {
			return
		}
		require.Equal(t, status, result.Status)
		if status == Optimal {
			require.InDelta(t, objective, result.Objective, 1e-4)
		}
	})
	for _, status := range []Status{Optimal, Infeasible, Unbounded} {
		assert.GreaterOrEqual(t, seen[status], int(trials(1500))/100, "%v", status)
	}
}

// change makes one random change to both the program and the solver.
func (g generator) change(t *testing.T, p *program, s *Solver) {
	m, n := len(p.a), len(p.cost)
	mask := func(size int) []bool {
		drop := make([]bool, size)
		for k := 1; k < size; k++ {
			drop[k] = g.IntN(size) < 2
		}
		return drop
	}
	switch i, j := g.IntN(m), g.IntN(n); g.IntN(10) {
	case 0:
		p.lower[j], p.upper[j] = g.around(g.whole(0, 2), g.boxed)
		require.NoError(t, s.SetBounds(j, p.lower[j], p.upper[j]))
	case 1:
		p.rowLower[i], p.rowUpper[i] = g.rowBounds(p, p.a[i])
		require.NoError(t, s.SetRowBounds(i, p.rowLower[i], p.rowUpper[i]))
	case 2:
		p.cost[j] = g.whole(-4, 4)
		require.NoError(t, s.SetCost(j, p.cost[j]))
	case 3, 4:
		row := g.line(n)
		lower, upper := g.rowBounds(p, row)
		require.NoError(t, s.AddRows(p.addRow(row, lower, upper)))
	case 5, 6:
		lower, upper := g.around(0, g.boxed)
		require.NoError(t, s.AddColumns(p.addColumn(g.line(m), g.whole(-4, 4), lower, upper)))
	case 7:
		drop := mask(m)
		require.NoError(t, s.DropRows(drop))
		p.a, p.rowLower, p.rowUpper = without(p.a, 0, drop), without(p.rowLower, 0, drop), without(p.rowUpper, 0, drop)
	case 8:
		drop := mask(n)
		require.NoError(t, s.DropColumns(drop))
		p.cost, p.lower, p.upper = without(p.cost, 0, drop), without(p.lower, 0, drop), without(p.upper, 0, drop)
		for i := range p.a {
			p.a[i] = without(p.a[i], 0, drop)
		}
	case 9:
		b := s.Basis()
		for range 1 + g.IntN(n) {
			b.Columns[g.IntN(n)], b.Rows[g.IntN(m)] = BasisStatus(g.IntN(3)), BasisStatus(g.IntN(3))
		}
		require.NoError(t, s.SetBasis(b))
	}
}

func requireSameAsCold(t *testing.T, p *program, s *Solver) Result {
	t.Helper()
	warm, cold := s.Solve(t.Context(), Settings{}), p.solver(t).Solve(t.Context(), Settings{})
	require.Contains(t, []Status{Optimal, Infeasible, Unbounded}, warm.Status)
	require.Equal(t, cold.Status, warm.Status)
	if cold.Status == Optimal {
		require.InDelta(t, cold.Objective, warm.Objective, 1e-7*(1+math.Abs(cold.Objective)))
	}
	p.check(t, s, warm)
	return warm
}

func TestWarmEqualsCold(t *testing.T) {
	eachSeed(t, 200, func(seed uint64) {
		g := generator{newRandom(seed), seed%2 == 0}
		p := g.program(1+g.IntN(25), 1+g.IntN(35))
		s := p.solver(t)
		for range 25 {
			for range 1 + g.IntN(4) {
				g.change(t, p, s)
			}
			switch g.IntN(5) {
			case 0:
				p.check(t, s, s.Solve(t.Context(), Settings{MaxIterations: 1 + g.IntN(3)}))
			case 1:
				s.Save()
				for range 2 {
					require.NoError(t, s.SetBounds(g.IntN(len(p.cost)), 1, 1))
					s.Solve(t.Context(), Settings{MaxIterations: g.IntN(4)})
					require.NoError(t, s.Restore())
				}
			default:
				requireSameAsCold(t, p, s)
			}
		}
	})
}

func TestOptimumSurvivesHarmlessChanges(t *testing.T) {
	eachSeed(t, 20, func(seed uint64) {
		r := newRandom(seed)
		p := tour(r, 30, 8)
		if seed%2 == 0 {
			p = packing(r, 40, 200)
		}
		s := p.solver(t)
		first := s.Solve(t.Context(), Settings{})
		require.Positive(t, first.Iterations)
		unchanged := func(s *Solver, after string) {
			result := s.Solve(t.Context(), Settings{})
			require.Equal(t, Optimal, result.Status, after)
			require.Zero(t, result.Iterations, after)
			require.InDelta(t, first.Objective, result.Objective, 1e-8, after)
		}
		unchanged(s, "nothing")

		other := p.solver(t)
		require.NoError(t, other.SetBasis(s.Basis()))
		unchanged(other, "SetBasis")

		s.Save()
		for range 3 {
			require.NoError(t, s.SetBounds(floats.MaxIdx(s.Values()), 0, 0))
			s.Solve(t.Context(), Settings{})
			require.NoError(t, s.Restore())
			unchanged(s, "Restore")
		}

		require.NoError(t, s.AddRows(Row{[]int32{0, 1}, []float64{1, 1}, -inf, 5}))
		require.NoError(t, s.AddColumns(Column{[]int32{0}, []float64{1}, 1e4, 0, 1}))
		unchanged(s, "a slack row and a dear column")

		var rows, columns []bool
		for _, status := range s.Basis().Rows {
			rows = append(rows, status == Basic)
		}
		for j, status := range s.Basis().Columns {
			columns = append(columns, status != Basic && s.Values()[j] == 0)
		}
		require.NoError(t, s.DropColumns(columns))
		unchanged(s, "DropColumns")
		require.NoError(t, s.DropRows(rows))
		unchanged(s, "DropRows")
	})
}

func TestColumnGenerationHasATightBound(t *testing.T) {
	eachSeed(t, 5, func(seed uint64) {
		r := newRandom(seed)
		p := packing(r, 60, 0)
		s := p.solver(t)
		for range 12 {
			for range 30 {
				column, cost := packingColumn(r, 60)
				require.NoError(t, s.AddColumns(p.addColumn(column, cost, 0, inf)))
			}
			result := requireSameAsCold(t, p, s)
			require.InEpsilon(t, result.Objective, result.Bound, 1e-9)
		}
	})
}

func TestBadlyScaledProblems(t *testing.T) {
	eachSeed(t, 300, func(seed uint64) {
		g := generator{newRandom(seed), true}
		p := g.program(2+g.IntN(15), 2+g.IntN(20))
		want := p.solver(t).Solve(t.Context(), Settings{})
		factor := func() float64 { return math.Pow(10, 8*g.Float64()-4) }
		unit := math.Pow(10, g.whole(-6, 12))
		for j := range p.cost {
			f := factor()
			p.cost[j], p.lower[j], p.upper[j] = p.cost[j]*f*unit, p.lower[j]/f, p.upper[j]/f
			for i := range p.a {
				p.a[i][j] *= f
			}
		}
		for i := range p.a {
			f := factor()
			floats.Scale(f, p.a[i])
			p.rowLower[i], p.rowUpper[i] = (p.rowLower[i]-1e-12)*f, (p.rowUpper[i]+1e-12)*f
		}
		s := p.solver(t)
		got := s.Solve(t.Context(), Settings{})
		require.Equal(t, want.Status, got.Status)
		if got.Status == Optimal {
			require.InDelta(t, want.Objective, got.Objective/unit, 1e-5)
			require.InDelta(t, want.Objective, got.Bound/unit, 1e-5)
			require.LessOrEqual(t, exact(got.Bound).Cmp(p.exactBound(p.cost, s.Duals(), 0)), 0)
		}
	})
}

func TestCostsOfMixedMagnitudes(t *testing.T) {
	eachSeed(t, 300, func(seed uint64) {
		g := generator{newRandom(seed), true}
		p := g.program(2+g.IntN(25), 2+g.IntN(40))
		for j := range p.cost {
			p.cost[j] *= math.Pow(10, 18*g.Float64()-6)
		}
		s := p.solver(t)
		result := s.Solve(t.Context(), Settings{})
		require.Contains(t, []Status{Optimal, Infeasible}, result.Status)
		p.check(t, s, result)
	})
}

func TestBoundHoldsAtEveryPivot(t *testing.T) {
	eachSeed(t, 60, func(seed uint64) {
		g := generator{newRandom(seed), seed%2 == 0}
		p := g.program(15, 25)
		want := p.solver(t).Solve(t.Context(), Settings{})
		s := p.solver(t)
		for calls := 0; ; calls++ {
			require.Less(t, calls, 1000)
			result := s.Solve(t.Context(), Settings{MaxIterations: 1})
			require.LessOrEqual(t, result.Iterations, 1)
			p.check(t, s, result)
			if want.Status == Optimal {
				require.LessOrEqual(t, result.Bound, want.Objective+1e-9)
			}
			if result.Status != IterationLimit {
				require.Equal(t, want.Status, result.Status)
				break
			}
		}
	})
}

func TestCutoff(t *testing.T) {
	p := tour(newRandom(1), 40, 8)
	full := p.solver(t).Solve(t.Context(), Settings{})

	s := p.solver(t)
	early := s.Solve(t.Context(), Settings{Cutoff: 0.8 * full.Objective, UseCutoff: true})
	require.Equal(t, Cutoff, early.Status)
	assert.GreaterOrEqual(t, early.Bound, 0.8*full.Objective)
	assert.Less(t, early.Iterations, full.Iterations)
	p.check(t, s, early)

	// The perturbed objective passes this cutoff, but the true one does not.
	assert.Equal(t, Optimal, s.Solve(t.Context(), Settings{Cutoff: full.Objective + 1e-8, UseCutoff: true}).Status)
}

func TestStopsAndResumes(t *testing.T) {
	p := packing(newRandom(1), 150, 500)
	var total, longest int64
	reports := 0
	want := p.solver(t).Solve(t.Context(), Settings{Spend: func(work int64) bool {
		if reports++; reports > 1 { // the first report includes loading the problem
			longest = max(longest, work)
		}
		total += work
		return true
	}})
	require.Greater(t, reports, 20)
	assert.Less(t, longest, int64(10*reportEvery))

	for _, share := range []int64{1, 3, 7} {
		s, left := p.solver(t), total*share/10
		ctx, cancel := context.WithCancel(t.Context())
		result := s.Solve(ctx, Settings{Spend: func(work int64) bool {
			if left -= work; left < 0 && share == 3 {
				cancel()
			}
			return left >= 0 || share == 3
		}})
		cancel()
		require.Equal(t, Stopped, result.Status)
		assert.Greater(t, left, int64(-20*reportEvery))
		assert.LessOrEqual(t, result.Bound, want.Objective)
		assert.Equal(t, Stopped, s.Solve(ctx, Settings{}).Status)
		requireSameAsCold(t, p, s)
	}
}

func TestStopsInsideAFactorisation(t *testing.T) {
	p := packing(newRandom(2), 150, 500)
	solved := p.solver(t)
	solved.Solve(t.Context(), Settings{})
	s := p.solver(t)
	require.NoError(t, s.SetBasis(solved.Basis()))
	require.Equal(t, Stopped, s.Solve(t.Context(), Settings{Spend: func(int64) bool { return false }}).Status)
	assert.False(t, s.factor.valid)
	assert.Zero(t, requireSameAsCold(t, p, s).Iterations)
}

func TestRepeatable(t *testing.T) {
	run := func() (Result, []float64, []int64) {
		var reports []int64
		s := packing(newRandom(3), 60, 300).solver(t)
		result := s.Solve(t.Context(), Settings{Spend: func(work int64) bool {
			reports = append(reports, work)
			return true
		}})
		return result, s.Values(), reports
	}
	result, values, reports := run()
	again, sameValues, sameReports := run()
	assert.Equal(t, result, again)
	assert.Equal(t, values, sameValues)
	assert.Equal(t, reports, sameReports)
}

func TestProbingAllocatesNothing(t *testing.T) {
	s := tour(newRandom(4), 40, 8).solver(t)
	s.Solve(t.Context(), Settings{})
	j, ctx, pivots := floats.MaxIdx(s.Values()), t.Context(), 0
	s.Save()
	probe := func() {
		_ = s.SetBounds(j, 0, 0)
		pivots += s.Solve(ctx, Settings{}).Iterations
		_ = s.Restore()
	}
	for range 20 {
		probe()
	}
	assert.Zero(t, testing.AllocsPerRun(20, probe))
	assert.Positive(t, pivots)
}

// damage spoils one number that the pivots rely on.
func (g generator) damage(s *Solver) {
	wrong := []float64{0, 1e-3, -1, 7, 1e9, inf, math.NaN()}[g.IntN(7)]
	arrays := [][]float64{s.xB, s.d, s.weightB, s.violation, s.y}
	triangles := []*triangle{&s.factor.lColumns, &s.factor.lRows, &s.factor.uColumns, &s.factor.uRows, &s.factor.r}
	if array := arrays[g.IntN(len(arrays))]; g.IntN(2) == 0 {
		array[g.IntN(len(array))] = wrong
	} else if t := triangles[g.IntN(len(triangles))]; len(t.entries) > 0 {
		t.entries[g.IntN(len(t.entries))].value = wrong
	}
}

func TestFaultsNeverBecomeProofs(t *testing.T) {
	recovered, gaveUp := 0, 0
	eachSeed(t, 1500, func(seed uint64) {
		g := generator{newRandom(seed), seed%2 == 0}
		p := g.program(5+g.IntN(15), 5+g.IntN(25))
		want := p.solver(t).Solve(t.Context(), Settings{})
		s, errs := p.solver(t), 0
		budget := []int{1, 5, math.MaxInt}[seed%3]
		s.damage = func() {
			for ; errs < budget && g.IntN(3) > 0; errs++ {
				g.damage(s)
			}
		}
		got := s.Solve(t.Context(), Settings{Cutoff: want.Objective + 1e-6, UseCutoff: want.Status == Optimal})
		p.check(t, s, got)
		if want.Status == Optimal {
			require.LessOrEqual(t, got.Bound, want.Objective+1e-9)
		}
		if got.Status == Numerical {
			require.Greater(t, errs, 1, "a single error must be recovered from")
			gaveUp++
		} else {
			require.Equal(t, want.Status, got.Status)
			recovered += min(errs, 1)
		}
		s.damage = nil
		requireSameAsCold(t, p, s)
	})
	assert.Positive(t, gaveUp)
	assert.Greater(t, recovered, gaveUp)
}

func TestSmallCases(t *testing.T) {
	type v = []float64
	for name, c := range map[string]struct {
		p         program
		status    Status
		objective float64
	}{
		"empty":               {program{}, Optimal, 0},
		"no rows":             {program{cost: v{1, -2}, lower: v{1, 0}, upper: v{2, 3}}, Optimal, -5},
		"no rows, unbounded":  {program{cost: v{-1}, lower: v{0}, upper: v{1e30}}, Unbounded, 0},
		"no columns":          {program{a: []v{{}}, rowLower: v{0}, rowUpper: v{1}}, Optimal, 0},
		"no columns, too few": {program{a: []v{{}}, rowLower: v{1}, rowUpper: v{2}}, Infeasible, 0},
		"crossed bounds":      {program{[]v{{1}}, v{1}, v{2}, v{1}, v{0}, v{5}}, Infeasible, 0},
		"crossed row":         {program{[]v{{1}}, v{1}, v{0}, v{9}, v{5}, v{4}}, Infeasible, 0},
		"no dual either":      {program{[]v{{1, -1}, {-1, 1}}, v{-1, -1}, v{0, 0}, v{inf, inf}, v{1, 1}, v{inf, inf}}, Infeasible, 0},
		"barely infeasible":   {program{[]v{{1, 1}}, v{1, 1}, v{0, 0}, v{1, 1}, v{2 + 1e-6}, v{inf}}, Infeasible, 0},
		"tiny coefficient":    {program{[]v{{1, 1e-9}, {0, 1}}, v{0, 1e-9}, v{0, 0}, v{1, inf}, v{2, 0}, v{inf, inf}}, Optimal, 1},
		"Beale's cycle": {program{
			[]v{{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}}, v{-0.75, 150, -0.02, 6},
			v{0, 0, 0, 0}, v{inf, inf, inf, inf}, v{-inf, -inf, -inf}, v{0, 0, 1},
		}, Optimal, -0.05},
	} {
		t.Run(name, func(t *testing.T) {
			s := c.p.solver(t)
			result := s.Solve(t.Context(), Settings{})
			require.Equal(t, c.status, result.Status)
			if c.status == Optimal {
				assert.InDelta(t, c.objective, result.Objective, 1e-7)
			}
			assert.Len(t, s.Values(), len(c.p.cost))
			assert.Equal(t, c.status == Infeasible, s.Ray() != nil)
		})
	}
}

func TestStatusNames(t *testing.T) {
	names := fmt.Sprint([]Status{0, Optimal, Infeasible, Unbounded, Cutoff, IterationLimit, Stopped, Numerical, 8})
	assert.Equal(t, "[status 0 optimal infeasible unbounded cutoff iteration_limit stopped numerical status 8]", names)
}
