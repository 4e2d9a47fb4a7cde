package simplex

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// tally reports the counts that a noisy machine cannot change.
type tally struct {
	pivots, work int64
	settings     Settings
}

func newTally() *tally {
	t := new(tally)
	t.settings.Spend = func(work int64) bool {
		t.work += work
		return true
	}
	return t
}

func (t *tally) solve(b *testing.B, s *Solver) Result {
	result := s.Solve(b.Context(), t.settings)
	t.pivots += int64(result.Iterations)
	return result
}

func (t *tally) report(b *testing.B) {
	b.ReportMetric(float64(t.pivots)/float64(b.N), "pivots/op")
	b.ReportMetric(float64(t.work)/float64(b.N), "work/op")
}

func eachProgram(b *testing.B, run func(*testing.B, *program)) {
	b.Run("tour", func(b *testing.B) {
		b.ReportAllocs()
		run(b, tour(newRandom(1), 100, 25))
	})
	b.Run("packing", func(b *testing.B) {
		b.ReportAllocs()
		run(b, packing(newRandom(1), 200, 2000))
	})
}

func BenchmarkFactorise(b *testing.B) {
	eachProgram(b, func(b *testing.B, p *program) {
		s := p.solver(b)
		s.Solve(b.Context(), Settings{})
		t := newTally()
		s.clock.ctx, s.clock.spend = b.Context(), t.settings.Spend
		for b.Loop() {
			s.factorise()
		}
		b.ReportMetric(float64(t.work)/float64(b.N), "work/op")
		b.ReportMetric(float64(s.factor.size()), "entries")
	})
}

func BenchmarkCold(b *testing.B) {
	eachProgram(b, func(b *testing.B, p *program) {
		problem, t := p.problem(), newTally()
		for b.Loop() {
			s, err := New(problem)
			require.NoError(b, err)
			require.Equal(b, Optimal, t.solve(b, s).Status)
		}
		t.report(b)
	})
}

// BenchmarkWarm fixes each of twenty positive columns at zero in turn, as strong branching does.
func BenchmarkWarm(b *testing.B) {
	eachProgram(b, func(b *testing.B, p *program) {
		s, t := p.solver(b), newTally()
		s.Solve(b.Context(), Settings{})
		var positive []int
		for j, x := range s.Values() {
			if x > 1e-6 && len(positive) < 20 {
				positive = append(positive, j)
			}
		}
		s.Save()
		t.settings.MaxIterations = 25
		for b.Loop() {
			for _, j := range positive {
				_ = s.SetBounds(j, 0, 0)
				t.solve(b, s)
				_ = s.Restore()
			}
		}
		t.report(b)
	})
}

// BenchmarkColumnGeneration grows a set packing by fifty columns at a time.
func BenchmarkColumnGeneration(b *testing.B) {
	const rows = 150
	r, t := newRandom(1), newTally()
	empty := packing(r, rows, 0).problem()
	columns := make([]Column, 2000)
	for j := range columns {
		column, cost := packingColumn(r, rows)
		index, value := sparsely(column)
		columns[j] = Column{index, value, cost * (1 + float64(j)/20000), 0, inf}
	}
	b.ReportAllocs()
	for b.Loop() {
		s, err := New(empty)
		require.NoError(b, err)
		for batch := range slices.Chunk(columns, 50) {
			require.NoError(b, s.AddColumns(batch...))
			require.Equal(b, Optimal, t.solve(b, s).Status)
		}
	}
	t.report(b)
}

// BenchmarkBesideGonum solves one program of 200 rows with both solvers. lp.Simplex is handed its standard form and
// its first basis ready made, and has no warm start after a changed bound.
func BenchmarkBesideGonum(b *testing.B) {
	r := newRandom(1)
	p := packing(r, 200, 300)
	for i := range p.rowUpper {
		p.rowUpper[i] += r.Float64() // lp.Simplex may cycle on ties
	}
	want := p.solver(b).Solve(b.Context(), Settings{}).Objective
	b.Run("simplex", func(b *testing.B) {
		b.ReportAllocs()
		problem, t := p.problem(), newTally()
		for b.Loop() {
			s, err := New(problem)
			require.NoError(b, err)
			require.InDelta(b, want, t.solve(b, s).Objective, 1e-6)
		}
		t.report(b)
	})
	b.Run("gonum", func(b *testing.B) {
		b.ReportAllocs()
		c, a, sides, _ := p.standardForm()
		slacks := make([]int, len(sides))
		for i := range slacks {
			slacks[i] = len(p.cost) + i
		}
		for b.Loop() {
			got, _, err := lp.Simplex(c, a, sides, 1e-9, slices.Clone(slacks))
			require.NoError(b, err)
			require.InDelta(b, want, got, 1e-6)
		}
	})
}
