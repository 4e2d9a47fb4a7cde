package simplex

import (
	"math"
	"slices"
)

// Solver holds a linear program and the basis of its last solve. The zero Solver holds the empty program. A method
// that returns an error has changed nothing. A Solver is not safe for concurrent use.
type Solver struct {
	model
	point
	basic
	search

	factor     factor
	factoriser factoriser
	proof      proof
	views      views
	saved      checkpoint
	clock      clock

	warm     bool // there has been a solve, or a basis was given
	newCosts bool // columns or costs have changed since the last solve
	seen     []bool
	number   []int32
	line     []entry
}

// model is the scaled problem. Variables 0 to n−1 are the columns, and n+i is the logical of row i.
type model struct {
	m, n               int
	a                  matrix
	cost, lower, upper []float64
	scale              []float64 // the user's value over the scaled one; a power of two, so scaling is exact
	scaled             bool
	wide               bool    // its first factors of scale lay more than wideSpread apart
	unit               float64 // a typical cost, or 0 if not known
	topCost            float64 // the largest magnitude of a cost, if unit is known
}

// point is the state of every variable.
type point struct {
	status    []BasisStatus
	x         []float64 // for basic variables, as of the last call of storeBasic
	weight    []float64 // the dual steepest-edge weights of basic variables, likewise
	y, d      []float64 // duals and reduced costs for c; d is current only where a variable can move
	move      []float64 // +1 for a variable that may rise from its bound, −1 for one that may fall, otherwise 0
	free      []int32   // includes every nonbasic variable that has no bound
	c, lo, up []float64 // costs and bounds as perturbed and shifted
}

// basic is the state of the basic variables, by position.
type basic struct {
	head         []int32
	xB, loB, upB []float64
	violation    []float64 // the square of the distance to the bounds, or 0 within the tolerance
	weightB      []float64
}

// Dims returns the number of rows and columns.
func (s *Solver) Dims() (rows, columns int) { return s.m, s.n }

// AddRows appends rows, which start out basic.
func (s *Solver) AddRows(rows ...Row) error {
	s.seen = zeroed(s.seen, s.n)
	for k, r := range rows {
		if err := checkBounds("row", s.m+k, r.Lower, r.Upper); err != nil {
			return err
		}
		if err := checkEntries("row", s.m+k, r.Index, r.Value, s.seen); err != nil {
			return err
		}
	}
	if len(rows) == 0 {
		return nil
	}
	s.insertVariables(s.n+s.m, len(rows), Basic)
	s.a.rows = resized(s.a.rows, s.m+len(rows))[:s.m]
	s.proof.y = widened(s.proof.y, s.m, len(rows), 0)
	for _, r := range rows {
		v, inverse := s.n+s.m, 1.0
		if s.scaled {
			s.scale[v] = s.rowScale(r)
			inverse = 1 / s.scale[v]
		}
		s.setBounds(v, -r.Upper, -r.Lower)
		s.line = s.line[:0]
		for k, j := range r.Index {
			if value := r.Value[k] * s.scale[j] * inverse; value != 0 {
				s.line = append(s.line, entry{index: j, value: value})
			}
		}
		s.x[v] = -dot(s.line, s.x)
		s.a.appendRow(s.line)
		s.clock.add(12 * len(r.Index))
		s.m++
	}
	s.factor.valid = false
	return nil
}

// AddColumns appends columns, which start out nonbasic.
func (s *Solver) AddColumns(columns ...Column) error {
	s.seen = zeroed(s.seen, s.m)
	for k, c := range columns {
		if err := checkBounds("column", s.n+k, c.Lower, c.Upper); err != nil {
			return err
		}
		if err := checkCost(s.n+k, c.Cost); err != nil {
			return err
		}
		if err := checkEntries("column", s.n+k, c.Index, c.Value, s.seen); err != nil {
			return err
		}
	}
	if len(columns) == 0 {
		return nil
	}
	first := s.n
	s.insertVariables(first, len(columns), AtLower)
	s.n += len(columns)
	s.a.columns = resized(s.a.columns, s.n)[:first]
	for p, v := range s.head {
		if int(v) >= first {
			s.head[p] += int32(len(columns))
		}
	}
	for k, c := range columns {
		j := first + k
		if s.scaled {
			s.scale[j] = s.columnScale(c)
		}
		s.cost[j] = c.Cost * s.scale[j]
		s.setBounds(j, c.Lower, c.Upper)
		s.line = s.line[:0]
		for t, i := range c.Index {
			if value := c.Value[t] * s.scale[j] / s.scale[s.n+int(i)]; value != 0 {
				s.line = append(s.line, entry{index: i, value: value})
			}
		}
		s.a.appendColumn(s.line)
		s.clock.add(12 * len(c.Index))
	}
	s.unit, s.newCosts = 0, true
	return nil
}

// DropRows removes each row i for which drop[i] holds; the others keep their order. drop may be shorter than the
// number of rows. Dropping only basic rows leaves an optimal basis optimal.
func (s *Solver) DropRows(drop []bool) error {
	if len(drop) > s.m {
		return checkIndex("row", len(drop)-1, s.m)
	}
	if !slices.Contains(drop, true) {
		return nil
	}
	drop = s.renumber(drop, s.m)
	s.releaseRows(drop)
	s.a.dropRows(drop, s.number)
	s.dropVariables(s.n, drop)
	s.proof.y = without(s.proof.y, 0, drop)
	s.m = len(s.a.rows)
	s.factor.valid = false
	s.clock.add(2 * s.a.entries)
	return nil
}

// DropColumns removes each column j for which drop[j] holds; the others keep their order. drop may be shorter than
// the number of columns. Dropping only nonbasic columns at zero leaves an optimal basis optimal.
func (s *Solver) DropColumns(drop []bool) error {
	if len(drop) > s.n {
		return checkIndex("column", len(drop)-1, s.n)
	}
	if !slices.Contains(drop, true) {
		return nil
	}
	drop = s.renumber(drop, s.n)
	s.a.dropColumns(drop, s.number)
	s.dropVariables(0, drop)
	n := len(s.a.columns)
	for p := 0; p < len(s.head) && s.factor.valid; p++ {
		if v := int(s.head[p]); v >= s.n {
			s.head[p] = int32(v - s.n + n)
		} else {
			s.head[p] = s.number[v]
			s.factor.valid = !drop[v]
		}
	}
	s.n, s.unit = n, 0
	s.clock.add(4 * s.a.entries)
	return nil
}

// renumber pads drop to the given size, and fills number with each line's new number, or −1.
func (s *Solver) renumber(drop []bool, size int) []bool {
	s.seen, s.number = zeroed(s.seen, size), resized(s.number, size)
	copy(s.seen, drop)
	var next int32
	for k, gone := range s.seen {
		s.number[k] = -1
		if !gone {
			s.number[k] = next
			next++
		}
	}
	return s.seen
}

func (s *Solver) insertVariables(at, n int, status BasisStatus) {
	for _, values := range []*[]float64{&s.cost, &s.lower, &s.upper, &s.x} {
		*values = widened(*values, at, n, 0)
	}
	s.scale, s.weight = widened(s.scale, at, n, 1), widened(s.weight, at, n, 1)
	s.status = widened(s.status, at, n, status)
	s.reshaped()
}

func (s *Solver) dropVariables(offset int, drop []bool) {
	for _, values := range []*[]float64{&s.cost, &s.lower, &s.upper, &s.x, &s.scale, &s.weight} {
		*values = without(*values, offset, drop)
	}
	s.status = without(s.status, offset, drop)
	s.reshaped()
}

// reshaped forgets what depends on the numbering of rows and columns.
func (s *Solver) reshaped() {
	s.saved.valid, s.proof.hasRay, s.optimal = false, false, false
	s.views.forget()
}

// SetBounds sets the bounds of column j.
func (s *Solver) SetBounds(j int, lower, upper float64) error {
	if err := checkIndex("column", j, s.n); err != nil {
		return err
	}
	if err := checkBounds("column", j, lower, upper); err != nil {
		return err
	}
	s.setBounds(j, lower, upper)
	return nil
}

// SetRowBounds sets the bounds of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) error {
	if err := checkIndex("row", i, s.m); err != nil {
		return err
	}
	if err := checkBounds("row", i, lower, upper); err != nil {
		return err
	}
	s.setBounds(s.n+i, -upper, -lower)
	return nil
}

func (s *Solver) setBounds(v int, lower, upper float64) {
	if lower <= -infinite {
		lower = math.Inf(-1)
	}
	if upper >= infinite {
		upper = math.Inf(1)
	}
	lower, upper = lower/s.scale[v], upper/s.scale[v]
	if lower != s.lower[v] || upper != s.upper[v] {
		s.lower[v], s.upper[v], s.optimal = lower, upper, false
	}
}

// Bounds returns the bounds of column j, or NaNs if there is no such column.
func (s *Solver) Bounds(j int) (lower, upper float64) {
	if j < 0 || j >= s.n {
		return math.NaN(), math.NaN()
	}
	return s.lower[j] * s.scale[j], s.upper[j] * s.scale[j]
}

// SetCost sets the cost of column j.
func (s *Solver) SetCost(j int, cost float64) error {
	if err := checkIndex("column", j, s.n); err != nil {
		return err
	}
	if err := checkCost(j, cost); err != nil {
		return err
	}
	if cost *= s.scale[j]; cost != s.cost[j] {
		s.cost[j] = cost
		s.unit, s.newCosts, s.optimal, s.views.hasReduced = 0, true, false, false
	}
	return nil
}
