package simplex

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Element is one entry of a [Sparse] matrix.
type Element struct {
	Row, Column int
	Value       float64
}

// Sparse is an immutable sparse matrix. As with gonum's own types, an index out of range in a method panics.
type Sparse struct {
	rows, columns   int
	byColumn, byRow []Element
}

var (
	_ mat.Matrix         = (*Sparse)(nil)
	_ mat.NonZeroDoer    = (*Sparse)(nil)
	_ mat.RowNonZeroDoer = (*Sparse)(nil)
	_ mat.ColNonZeroDoer = (*Sparse)(nil)
)

// NewSparse returns the matrix with the given elements, in any order. Elements in the same place are summed.
func NewSparse(rows, columns int, elements []Element) (*Sparse, error) {
	if rows < 0 || columns < 0 || int64(rows)+int64(columns) > math.MaxInt32 {
		return nil, fmt.Errorf("simplex: a matrix cannot have %d rows and %d columns", rows, columns)
	}
	for k, e := range elements {
		if e.Row < 0 || e.Row >= rows || e.Column < 0 || e.Column >= columns {
			return nil, fmt.Errorf("simplex: element %d is at (%d, %d), outside the %d×%d matrix", k, e.Row, e.Column, rows, columns)
		}
	}
	sorted := slices.Clone(elements)
	slices.SortStableFunc(sorted, columnOrder)
	merged := sorted[:0]
	for _, e := range sorted {
		if last := len(merged) - 1; last >= 0 && columnOrder(merged[last], e) == 0 {
			merged[last].Value += e.Value
		} else {
			merged = append(merged, e)
		}
	}
	merged = slices.DeleteFunc(merged, func(e Element) bool { return e.Value == 0 })
	byRow := slices.Clone(merged)
	slices.SortFunc(byRow, rowOrder)
	return &Sparse{rows, columns, merged, byRow}, nil
}

func columnOrder(a, b Element) int { return cmp.Or(a.Column-b.Column, a.Row-b.Row) }
func rowOrder(a, b Element) int    { return cmp.Or(a.Row-b.Row, a.Column-b.Column) }

// Dims returns the number of rows and columns.
func (s *Sparse) Dims() (rows, columns int) { return s.rows, s.columns }

// At returns the element in row i and column j.
func (s *Sparse) At(i, j int) float64 {
	checkAccess(i, s.rows, mat.ErrRowAccess)
	checkAccess(j, s.columns, mat.ErrColAccess)
	if k, found := slices.BinarySearchFunc(s.byColumn, Element{Row: i, Column: j}, columnOrder); found {
		return s.byColumn[k].Value
	}
	return 0
}

// T returns the transpose, without copying.
func (s *Sparse) T() mat.Matrix { return mat.Transpose{Matrix: s} }

// DoNonZero calls fn for each non-zero element, column by column.
func (s *Sparse) DoNonZero(fn func(i, j int, v float64)) {
	for _, e := range s.byColumn {
		fn(e.Row, e.Column, e.Value)
	}
}

// DoRowNonZero calls fn for each non-zero element of row i.
func (s *Sparse) DoRowNonZero(i int, fn func(i, j int, v float64)) {
	checkAccess(i, s.rows, mat.ErrRowAccess)
	k, _ := slices.BinarySearchFunc(s.byRow, Element{Row: i}, rowOrder)
	for ; k < len(s.byRow) && s.byRow[k].Row == i; k++ {
		fn(i, s.byRow[k].Column, s.byRow[k].Value)
	}
}

// DoColNonZero calls fn for each non-zero element of column j.
func (s *Sparse) DoColNonZero(j int, fn func(i, j int, v float64)) {
	checkAccess(j, s.columns, mat.ErrColAccess)
	k, _ := slices.BinarySearchFunc(s.byColumn, Element{Column: j}, columnOrder)
	for ; k < len(s.byColumn) && s.byColumn[k].Column == j; k++ {
		fn(s.byColumn[k].Row, j, s.byColumn[k].Value)
	}
}

func checkAccess(index, size int, err mat.Error) {
	if index < 0 || index >= size {
		panic(err)
	}
}
