package simplex

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

func smallProblem() Problem {
	return Problem{
		A:    mat.NewDense(2, 2, []float64{1, 2, 0, 1}),
		Cost: []float64{-1, -3}, Lower: []float64{0, 0}, Upper: []float64{9, 9},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{4, 1},
	}
}

func TestTakesAnyMatrix(t *testing.T) {
	transposed, err := NewSparse(2, 2, []Element{{0, 0, 1}, {1, 0, 2}, {1, 1, 1}})
	require.NoError(t, err)
	for _, a := range []mat.Matrix{
		smallProblem().A,
		transposed.T(),
		mat.NewTriDense(2, mat.Upper, []float64{1, 2, 0, 1}),
		mat.NewBandDense(2, 2, 0, 1, []float64{1, 2, 1, 0}),
	} {
		p := smallProblem()
		p.A = a
		s, err := New(p)
		require.NoError(t, err)
		assert.InDelta(t, -5, s.Solve(t.Context(), Settings{}).Objective, 1e-12, "%T", a)
	}
}

func TestNewRefusesBadInput(t *testing.T) {
	for want, spoil := range map[string]func(*Problem){
		"2 costs, but 1 lower":           func(p *Problem) { p.Lower = p.Lower[:1] },
		"but 0 upper bounds":             func(p *Problem) { p.RowUpper = nil },
		"the matrix is 1×2":              func(p *Problem) { p.A = mat.NewDense(1, 2, nil) },
		"a nil *mat.Dense":               func(p *Problem) { p.A = (*mat.Dense)(nil) },
		"column 1 has the cost NaN":      func(p *Problem) { p.Cost[1] = math.NaN() },
		"column 0 has the bounds [+Inf":  func(p *Problem) { p.Lower[0] = inf },
		"row 1 has the bounds [-Inf, Na": func(p *Problem) { p.RowUpper[1] = math.NaN() },
		"value +Inf at index 1":          func(p *Problem) { p.A.(*mat.Dense).Set(1, 0, inf) },
	} {
		p := smallProblem()
		spoil(&p)
		_, err := New(p)
		assert.ErrorContains(t, err, want)
	}
}

func TestARefusedChangeChangesNothing(t *testing.T) {
	s, err := New(smallProblem())
	require.NoError(t, err)
	one, good := []float64{1}, Row{[]int32{0}, []float64{1}, 0, 0}
	for want, err := range map[string]error{
		"row 3 has the index 2;":       s.AddRows(good, Row{Index: []int32{2}, Value: one}),
		"row 2 has the index 0 twice":  s.AddRows(Row{Index: []int32{0, 0}, Value: []float64{1, 1}}),
		"0 indices but 1 values":       s.AddColumns(Column{Value: one}),
		"column 2 has the index -1":    s.AddColumns(Column{Index: []int32{-1}, Value: one}),
		"no row 2 among 2":             s.DropRows([]bool{true, true, true}),
		"no column 2 among 2":          s.DropColumns([]bool{true, true, true}),
		"no column -1":                 s.SetBounds(-1, 0, 1),
		"column 0 has the bounds [NaN": s.SetBounds(0, math.NaN(), 1),
		"no row 5":                     s.SetRowBounds(5, 0, 1),
		"row 0 has the bounds":         s.SetRowBounds(0, 0, -inf),
		"no column 7":                  s.SetCost(7, 0),
		"the cost 1e+30":               s.SetCost(0, 1e30),
		"the basis has 3 rows":         s.SetBasis(Basis{Rows: make([]BasisStatus, 3)}),
		"column 0 has the unknown":     s.SetBasis(Basis{Columns: []BasisStatus{9}}),
		"row 0 has the unknown":        s.SetBasis(Basis{Rows: []BasisStatus{9}}),
		"nothing was saved":            s.Restore(),
	} {
		assert.ErrorContains(t, err, want)
	}
	assert.InDelta(t, -5, s.Solve(t.Context(), Settings{}).Objective, 1e-12)
	lower, _ := s.Bounds(2)
	assert.True(t, math.IsNaN(lower))

	s.Save()
	require.NoError(t, s.AddRows(good))
	assert.Error(t, s.Restore())
}

func TestScalingIsInvisible(t *testing.T) {
	p := smallProblem()
	p.A, p.Upper[1] = mat.NewDense(2, 2, []float64{1e-3, 2e5, 3e-4, 1e3}), 0.1
	s, err := New(p)
	require.NoError(t, err)
	s.Save()
	s.Solve(t.Context(), Settings{})
	require.NotEqual(t, 1.0, s.scale[1])
	require.NoError(t, s.SetBounds(1, 0, 0))
	require.NoError(t, s.Restore())
	lower, upper := s.Bounds(1)
	assert.Equal(t, []float64{0, 0.1}, []float64{lower, upper})
}

func TestSparse(t *testing.T) {
	a, err := NewSparse(3, 2, []Element{{2, 1, 5}, {0, 1, 1}, {2, 0, 4}, {0, 1, 2}, {1, 0, 1}, {1, 0, -1}})
	require.NoError(t, err)
	want := mat.NewDense(3, 2, []float64{0, 3, 0, 0, 4, 5})
	assert.True(t, mat.Equal(want, a))
	assert.True(t, mat.Equal(want.T(), a.T()))

	var got []Element
	collect := func(i, j int, v float64) { got = append(got, Element{i, j, v}) }
	a.DoNonZero(collect)
	a.DoRowNonZero(1, collect)
	a.DoRowNonZero(2, collect)
	a.DoColNonZero(1, collect)
	assert.Equal(t, []Element{{2, 0, 4}, {0, 1, 3}, {2, 1, 5}, {2, 0, 4}, {2, 1, 5}, {0, 1, 3}, {2, 1, 5}}, got)
	assert.PanicsWithValue(t, mat.ErrRowAccess, func() { a.At(3, 0) })

	_, err = NewSparse(1, 1, []Element{{0, 1, 1}})
	assert.ErrorContains(t, err, "element 0 is at (0, 1)")
	_, err = NewSparse(-1, 1, nil)
	assert.ErrorContains(t, err, "-1 rows")
}
