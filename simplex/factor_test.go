package simplex

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// requireSolves multiplies the results of both solves, by both methods, with the dense basis matrix.
func requireSolves(t *testing.T, s *Solver, g generator) {
	t.Helper()
	basis := mat.NewDense(s.m, s.m, nil)
	var v vector
	for p, q := range s.head {
		v.resize(s.m)
		s.addColumn(&v, q, 1)
		basis.SetCol(p, v.value[:s.m])
	}
	for k := range 4 {
		v.resize(s.m)
		v.density = float64(k % 2)
		v.value[g.IntN(s.m)], v.value[g.IntN(s.m)] = 1, -2
		v.gather()
		want := mat.VecDenseCopyOf(mat.NewVecDense(s.m, v.value[:s.m]))
		var got mat.VecDense
		if k < 2 {
			s.factor.solve(&v, false)
			got.MulVec(basis, mat.NewVecDense(s.m, v.value[:s.m]))
		} else {
			s.factor.solveTransposed(&v, false)
			got.MulVec(basis.T(), mat.NewVecDense(s.m, v.value[:s.m]))
		}
		require.True(t, mat.EqualApprox(want, &got, 1e-8*largest(v.value)))
		require.Len(t, v.index, floats.Count(func(x float64) bool { return x != 0 }, v.value))
	}
}

func TestFactorsSolveThroughRepairsAndUpdates(t *testing.T) {
	eachSeed(t, 60, func(seed uint64) {
		g := generator{newRandom(seed), true}
		p := g.program(5+g.IntN(80), 5+g.IntN(80))
		if seed%2 == 0 {
			p = tour(g.Rand, 12+g.IntN(20), 5)
		}
		s := p.solver(t)
		for v := range s.status {
			s.status[v] = BasisStatus(g.IntN(2)) * Basic
		}
		s.clock.ctx = t.Context()
		s.prepare()
		require.True(t, s.factorise())
		for range 25 {
			requireSolves(t, s, g)
			q := int32(g.IntN(s.n + s.m))
			s.solveColumn(q)
			p := int32(floats.MaxIdx(s.column.value))
			if pivot := s.column.value[p]; s.status[q] != Basic && pivot > 0.1*math.Max(1, largest(s.column.value)) {
				s.solveRow(p)
				s.factor.update(p, pivot, 0)
				s.status[s.head[p]], s.status[q], s.head[p] = AtLower, Basic, q
			}
		}
	})
}
