package simplex

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// BasisStatus says where a column's value or a row's activity stands in a basis.
type BasisStatus uint8

// A status that names a missing bound stands for the other bound, or for zero if both are missing.
const (
	AtLower BasisStatus = iota
	AtUpper
	Basic
)

// mirrored converts between the status of a row and that of its logical, which has the opposite sign.
func (b BasisStatus) mirrored() BasisStatus {
	if b == Basic {
		return b
	}
	return AtLower + AtUpper - b
}

// Basis is a starting point for a solve.
type Basis struct {
	Columns, Rows []BasisStatus
}

// Basis returns a copy of the current basis.
func (s *Solver) Basis() Basis {
	all := slices.Clone(s.status)
	b := Basis{Columns: all[:s.n:s.n], Rows: all[s.n:]}
	for i, status := range b.Rows {
		b.Rows[i] = status.mirrored()
	}
	return b
}

// SetBasis sets the basis from which the next solve starts. Columns beyond the end of b.Columns are at their lower
// bound, and rows beyond the end of b.Rows are basic. A singular basis, or one with too many or too few basic
// variables, is repaired.
func (s *Solver) SetBasis(b Basis) error {
	if len(b.Columns) > s.n || len(b.Rows) > s.m {
		return fmt.Errorf("simplex: the basis has %d rows and %d columns, but the problem only %d and %d", len(b.Rows), len(b.Columns), s.m, s.n)
	}
	unknown := func(status BasisStatus) bool { return status > Basic }
	if j := slices.IndexFunc(b.Columns, unknown); j >= 0 {
		return fmt.Errorf("simplex: column %d has the unknown basis status %d", j, b.Columns[j])
	}
	if i := slices.IndexFunc(b.Rows, unknown); i >= 0 {
		return fmt.Errorf("simplex: row %d has the unknown basis status %d", i, b.Rows[i])
	}
	for v, old := range s.status {
		status := AtLower
		switch i := v - s.n; {
		case v < len(b.Columns):
			status = b.Columns[v]
		case i >= len(b.Rows):
			status = Basic
		case i >= 0:
			status = b.Rows[i].mirrored()
		}
		if status == old {
			continue
		}
		if status == Basic || old == Basic {
			s.factor.valid, s.weight[v] = false, 1
		}
		s.status[v], s.optimal = status, false
	}
	s.warm = true
	s.clock.add(3 * len(s.status))
	return nil
}

// releaseRows pivots the nonbasic logicals of rows about to be dropped into the basis, so that what remains is a
// basis again. Each goes the way that leaves the other basic variables within their bounds, if they were. Without
// valid factors, the repair in the next factorisation does the job more crudely.
func (s *Solver) releaseRows(drop []bool) {
	tight := 0
	for i, gone := range drop {
		tight += count(gone && s.status[s.n+i] != Basic)
	}
	if 2*tight > s.m-s.factor.logicals {
		return // too little of the basis would be left to be worth it
	}
	for i, gone := range drop {
		q := int32(s.n + i)
		if !gone || s.status[q] == Basic {
			continue
		}
		if !s.factor.valid || s.factor.updates >= maxUpdates {
			return
		}
		s.solveColumn(q)
		leaving, side, best := int32(none), AtLower, math.Inf(1)
		for _, p := range s.column.index {
			v, size := int(s.head[p]), math.Abs(s.column.value[p])
			if size < 1e3*pivotTolerance || v >= s.n && drop[v-s.n] {
				continue
			}
			for status, bound := range [...]float64{AtLower: s.lower[v], AtUpper: s.upper[v]} {
				if step := (math.Abs(s.x[v]-bound) + primalTolerance) / size; step < best {
					leaving, side, best = p, BasisStatus(status), step
				}
			}
		}
		if leaving == none {
			continue
		}
		s.solveRow(leaving)
		s.clock.add(s.factor.update(leaving, s.column.value[leaving], s.column.density))
		s.status[s.head[leaving]], s.status[q], s.head[leaving] = side, Basic, q
	}
}

// checkpoint is what Save keeps.
type checkpoint struct {
	valid, warm, newCosts      bool
	lower, upper, x, weight, y []float64
	status                     []BasisStatus
	head                       []int32
	factor                     factor
	generation                 int64
}

// Save records the bounds, the basis with its factors, and the solution, replacing any earlier record. Adding or
// dropping a row or a column discards the record.
func (s *Solver) Save() {
	c := &s.saved
	c.valid, c.warm, c.newCosts, c.generation = true, s.warm, s.newCosts, s.generation
	c.lower, c.upper = append(c.lower[:0], s.lower...), append(c.upper[:0], s.upper...)
	c.x, c.weight, c.y = append(c.x[:0], s.x...), append(c.weight[:0], s.weight...), append(c.y[:0], s.proof.y...)
	c.status, c.head = append(c.status[:0], s.status...), append(c.head[:0], s.head...)
	c.factor.copyFrom(&s.factor)
	s.clock.add(len(s.x) + s.factor.size())
}

// Restore returns to the state of the last Save, and may be called again and again. Costs are not restored.
func (s *Solver) Restore() error {
	c := &s.saved
	if !c.valid {
		return errors.New("simplex: nothing was saved since rows or columns last changed")
	}
	copy(s.lower, c.lower)
	copy(s.upper, c.upper)
	copy(s.x, c.x)
	copy(s.weight, c.weight)
	copy(s.proof.y, c.y)
	copy(s.status, c.status)
	copy(s.head, c.head)
	if s.generation == c.generation {
		s.factor.copyUpdatesFrom(&c.factor)
	} else {
		s.factor.copyFrom(&c.factor)
	}
	s.warm, s.newCosts, s.generation = c.warm, c.newCosts, c.generation
	s.optimal, s.proof.hasRay = false, false
	s.views.forget()
	s.clock.add(len(s.x) + s.factor.size())
	return nil
}
