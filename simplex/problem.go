package simplex

import (
	"fmt"
	"math"
	"reflect"

	"gonum.org/v1/gonum/mat"
)

// Problem is the linear program: minimise Cost'x subject to RowLower ≤ Ax ≤ RowUpper and Lower ≤ x ≤ Upper.
//
// A missing bound is an infinity, or any number of magnitude 1e30 or more. A lower bound above its upper bound is
// allowed, and makes the problem infeasible. The zero Problem is the empty one.
type Problem struct {
	// A is read once, through DoNonZero if it has that method. Nil stands for zeros.
	A mat.Matrix
	// Cost, Lower and Upper have one element per column.
	Cost, Lower, Upper []float64
	// RowLower and RowUpper have one element per row.
	RowLower, RowUpper []float64
}

// Row is the constraint Lower ≤ Σ Value[k]·x[Index[k]] ≤ Upper. No index may appear twice.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// Column is a variable with the coefficient Value[k] in row Index[k]. No index may appear twice.
type Column struct {
	Index              []int32
	Value              []float64
	Cost, Lower, Upper float64
}

// New returns a solver for a copy of the problem.
func New(p Problem) (*Solver, error) {
	m, n := len(p.RowLower), len(p.Cost)
	if len(p.Lower) != n || len(p.Upper) != n {
		return nil, fmt.Errorf("simplex: %d costs, but %d lower and %d upper bounds", n, len(p.Lower), len(p.Upper))
	}
	if len(p.RowUpper) != m {
		return nil, fmt.Errorf("simplex: %d lower bounds on rows, but %d upper bounds", m, len(p.RowUpper))
	}
	rows, columns := make([]Row, m), make([]Column, n)
	for i := range rows {
		rows[i] = Row{Lower: p.RowLower[i], Upper: p.RowUpper[i]}
	}
	for j := range columns {
		columns[j] = Column{Cost: p.Cost[j], Lower: p.Lower[j], Upper: p.Upper[j]}
	}
	if p.A != nil {
		if v := reflect.ValueOf(p.A); v.Kind() == reflect.Pointer && v.IsNil() {
			return nil, fmt.Errorf("simplex: the matrix is a nil %T", p.A)
		}
		if r, c := p.A.Dims(); r != m || c != n {
			return nil, fmt.Errorf("simplex: the matrix is %d×%d, but there are bounds for %d rows and %d columns", r, c, m, n)
		}
		readColumns(p.A, columns)
	}
	s := new(Solver)
	if err := s.AddRows(rows...); err != nil {
		return nil, err
	}
	if err := s.AddColumns(columns...); err != nil {
		return nil, err
	}
	return s, nil
}

func readColumns(a mat.Matrix, columns []Column) {
	sizes, total := make([]int, len(columns)), 0
	eachNonZero(a, func(_, j int, _ float64) {
		sizes[j]++
		total++
	})
	index, value := make([]int32, total), make([]float64, total)
	for j, size := range sizes {
		columns[j].Index, columns[j].Value = index[:0:size], value[:0:size]
		index, value = index[size:], value[size:]
	}
	eachNonZero(a, func(i, j int, v float64) {
		columns[j].Index = append(columns[j].Index, int32(i))
		columns[j].Value = append(columns[j].Value, v)
	})
}

func eachNonZero(a mat.Matrix, fn func(i, j int, v float64)) {
	switch a := a.(type) {
	case mat.NonZeroDoer:
		a.DoNonZero(fn)
	case mat.Transpose:
		eachNonZero(a.Matrix, func(i, j int, v float64) { fn(j, i, v) })
	default:
		rows, columns := a.Dims()
		for i := range rows {
			for j := range columns {
				if v := a.At(i, j); v != 0 {
					fn(i, j, v)
				}
			}
		}
	}
}

func checkIndex(kind string, index, size int) error {
	if index < 0 || index >= size {
		return fmt.Errorf("simplex: there is no %s %d among %d", kind, index, size)
	}
	return nil
}

func checkBounds(kind string, index int, lower, upper float64) error {
	if lower < infinite && upper > -infinite {
		return nil
	}
	return fmt.Errorf("simplex: %s %d has the bounds [%g, %g]; want a lower bound below 1e30 and an upper bound above -1e30", kind, index, lower, upper)
}

func checkCost(j int, cost float64) error {
	if math.Abs(cost) < infinite {
		return nil
	}
	return fmt.Errorf("simplex: column %d has the cost %g; want a magnitude below 1e30", j, cost)
}

// checkEntries checks a row or a column. seen has one element per possible index, and is all false before and after.
func checkEntries(kind string, number int, index []int32, value []float64, seen []bool) (err error) {
	if len(index) != len(value) {
		return fmt.Errorf("simplex: %s %d has %d indices but %d values", kind, number, len(index), len(value))
	}
	marked := 0
	for k, i := range index {
		switch {
		case i < 0 || int(i) >= len(seen):
			err = fmt.Errorf("simplex: %s %d has the index %d; want one from 0 to below %d", kind, number, i, len(seen))
		case seen[i]:
			err = fmt.Errorf("simplex: %s %d has the index %d twice", kind, number, i)
		case !(math.Abs(value[k]) < infinite):
			err = fmt.Errorf("simplex: %s %d has the value %g at index %d; want a magnitude below 1e30", kind, number, value[k], i)
		}
		if err != nil {
			break
		}
		seen[i] = true
		marked++
	}
	for _, i := range index[:marked] {
		seen[i] = false
	}
	return err
}
