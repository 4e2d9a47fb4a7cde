package simplex

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var inf = math.Inf(1)

// trials returns how many random cases to run.
func trials(n int) uint64 {
	if testing.Short() {
		n = (n + 9) / 10
	}
	return uint64(n)
}

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// program is a dense copy of a problem, which tests change in step with a solver.
type program struct {
	a                                      [][]float64
	cost, lower, upper, rowLower, rowUpper []float64
}

func (p *program) problem() Problem {
	var elements []Element
	for i, row := range p.a {
		for j, v := range row {
			if v != 0 {
				elements = append(elements, Element{i, j, v})
			}
		}
	}
	a, _ := NewSparse(len(p.a), len(p.cost), elements)
	return Problem{a, p.cost, p.lower, p.upper, p.rowLower, p.rowUpper}
}

func (p *program) solver(t testing.TB) *Solver {
	s, err := New(p.problem())
	require.NoError(t, err)
	return s
}

func sparsely(dense []float64) (index []int32, value []float64) {
	for k, v := range dense {
		if v != 0 {
			index, value = append(index, int32(k)), append(value, v)
		}
	}
	return index, value
}

func (p *program) addRow(row []float64, lower, upper float64) Row {
	p.a, p.rowLower, p.rowUpper = append(p.a, row), append(p.rowLower, lower), append(p.rowUpper, upper)
	index, value := sparsely(row)
	return Row{index, value, lower, upper}
}

func (p *program) addColumn(column []float64, cost, lower, upper float64) Column {
	for i, v := range column {
		p.a[i] = append(p.a[i], v)
	}
	p.cost, p.lower, p.upper = append(p.cost, cost), append(p.lower, lower), append(p.upper, upper)
	index, value := sparsely(column)
	return Column{index, value, cost, lower, upper}
}

// generator draws small whole numbers, so that ties and degeneracy are the rule.
type generator struct {
	*rand.Rand
	boxed bool
}

func (g generator) whole(from, to int) float64 { return float64(from + g.IntN(to-from+1)) }

func (g generator) line(n int) []float64 {
	line := make([]float64, n)
	for k := range line {
		if g.IntN(n) < 2+n/6 {
			line[k] = g.whole(-3, 3)
		}
	}
	return line
}

// around returns bounds of every kind that admit x.
func (g generator) around(x float64, boxed bool) (lower, upper float64) {
	lower, upper = x-g.whole(0, 2), x+g.whole(0, 2)
	if !boxed && g.IntN(4) == 0 {
		lower = -inf
	}
	if !boxed && g.IntN(3) == 0 {
		upper = inf
	}
	return lower, upper
}

// rowBounds mostly admits a point within the columns' bounds.
func (g generator) rowBounds(p *program, row []float64) (lower, upper float64) {
	activity := 0.0
	for j, v := range row {
		activity += v * min(max(1, p.lower[j]), p.upper[j])
	}
	if g.IntN(len(p.a)+4) == 0 {
		activity += g.whole(-6, 6)
	}
	return g.around(activity, false)
}

func (g generator) program(rows, columns int) *program {
	p := new(program)
	for range columns {
		lower, upper := g.around(g.whole(-1, 2), g.boxed)
		p.addColumn(nil, g.whole(-4, 4), lower, upper)
	}
	for i := range rows {
		row := g.line(columns)
		if i > 1 && g.IntN(8) == 0 {
			floats.AddTo(row, p.a[g.IntN(i)], p.a[g.IntN(i)])
		}
		lower, upper := g.rowBounds(p, row)
		p.addRow(row, lower, upper)
	}
	return p
}

// packing is a fractional set packing, the master problem of column generation.
func packing(r *rand.Rand, rows, columns int) *program {
	p := new(program)
	for range rows {
		p.addRow(nil, -inf, 1)
	}
	for range columns {
		column, cost := packingColumn(r, rows)
		p.addColumn(column, cost, 0, inf)
	}
	return p
}

func packingColumn(r *rand.Rand, rows int) (column []float64, cost float64) {
	column = make([]float64, rows)
	for i, k := r.IntN(rows), 4+r.IntN(12); k > 0; k-- {
		column[i] = 1
		cost -= float64(1 + i%7)
		i = (i + 1 + r.IntN(5)) % rows
	}
	return column, cost
}

// tour is the degree relaxation of a tour through random points, with rows that keep each neighbourhood connected.
func tour(r *rand.Rand, nodes, neighbours int) *program {
	points := make([]complex128, nodes)
	for i := range points {
		points[i] = complex(100*r.Float64(), 100*r.Float64())
	}
	distance := func(i, j int) float64 { return math.Hypot(real(points[i]-points[j]), imag(points[i]-points[j])) }
	p, near := new(program), make([][]int, nodes)
	var arcs [][2]int
	for i := range nodes {
		near[i] = r.Perm(nodes)
		slices.SortFunc(near[i], func(a, b int) int { return int(1e6 * (distance(i, a) - distance(i, b))) })
		for k, j := range near[i][1:] {
			if k < neighbours || j == (i+1)%nodes {
				arcs = append(arcs, [2]int{i, j})
				p.addColumn(nil, distance(i, j), 0, 1)
			}
		}
	}
	crossing := func(set []int, from int) []float64 {
		row := make([]float64, len(arcs))
		for k, arc := range arcs {
			row[k] = float64(count(slices.Contains(set, arc[from]) && !slices.Contains(set, arc[1-from])))
		}
		return row
	}
	for i := range nodes {
		p.addRow(crossing(near[i][:1], 0), 1, 1)
		p.addRow(crossing(near[i][:1], 1), 1, 1)
		p.addRow(crossing(near[i][:2+r.IntN(4)], 0), 1, inf)
	}
	return p
}

func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// exactBound evaluates the bound of the duals y in rational arithmetic. Nil stands for −∞. A reduced cost up to
// noise counts as zero where the bound it needs is missing.
func (p *program) exactBound(cost, y []float64, noise float64) *big.Rat {
	total := new(big.Rat)
	add := func(d *big.Rat, lower, upper, noise float64) bool {
		limit := lower
		if d.Sign() < 0 {
			limit = upper
		}
		if math.IsInf(limit, 0) {
			return new(big.Rat).Abs(d).Cmp(exact(noise)) <= 0
		}
		total.Add(total, d.Mul(d, exact(limit)))
		return true
	}
	for i, dual := range y {
		if !add(exact(dual), p.rowLower[i], p.rowUpper[i], 0) {
			return nil
		}
	}
	for j, c := range cost {
		d := exact(c)
		for i, dual := range y {
			if dual != 0 && p.a[i][j] != 0 {
				term := exact(dual)
				d.Sub(d, term.Mul(term, exact(p.a[i][j])))
			}
		}
		if !add(d, p.lower[j], p.upper[j], noise) {
			return nil
		}
	}
	return total
}

func (p *program) isBoxed() bool { return largest(p.lower) < inf && largest(p.upper) < inf }

// check verifies the dual values of an optimum, the Farkas ray of an infeasible program, and the bound of any result.
func (p *program) check(t *testing.T, s *Solver, result Result) {
	t.Helper()
	require.False(t, math.IsNaN(result.Bound))
	if result.Status == Infeasible {
		noise := 0.0
		if !p.isBoxed() {
			noise = 1e-9 * largest(s.Ray())
		}
		margin := p.exactBound(make([]float64, len(p.cost)), s.Ray(), noise)
		require.NotNil(t, margin)
		require.GreaterOrEqual(t, margin.Cmp(exact(0.999)), 0)
		return
	}
	require.Nil(t, s.Ray())
	if p.isBoxed() && result.Bound > -inf {
		require.LessOrEqual(t, exact(result.Bound).Cmp(p.exactBound(p.cost, s.Duals(), 0)), 0)
	}
	if result.Status != Optimal {
		return
	}
	x, size := s.Values(), largest(p.cost)+underflow
	for j, v := range x {
		require.True(t, p.lower[j]-1e-6 <= v && v <= p.upper[j]+1e-6, "column %d is %g", j, v)
	}
	reduced := slices.Clone(p.cost)
	for i, row := range p.a {
		v := floats.Dot(row, x)
		require.True(t, p.rowLower[i]-1e-6 <= v && v <= p.rowUpper[i]+1e-6, "row %d is %g", i, v)
		require.InDelta(t, v, s.Activities()[i], 1e-6)
		floats.AddScaled(reduced, -s.Duals()[i], row)
	}
	require.True(t, floats.EqualApprox(reduced, s.ReducedCosts(), 1e-9*size))
	require.InDelta(t, floats.Dot(p.cost, x), result.Objective, 1e-9*size)
	dual := p.exactBound(p.cost, s.Duals(), 1e-8*size)
	require.NotNil(t, dual)
	value, _ := dual.Float64()
	require.InDelta(t, value, result.Objective, 1e-6*size)
	require.LessOrEqual(t, result.Bound, result.Objective+1e-6*size)
	if p.isBoxed() {
		require.InDelta(t, result.Objective, result.Bound, 1e-9*(size+math.Abs(result.Objective)))
	}
}

// standardForm rewrites the program as min c'z + constant with Az = b, z ≥ 0 and full row rank: each variable is
// a bound plus or minus non-negative ones, and each limit has its own slack.
func (p *program) standardForm() (c []float64, a *mat.Dense, b []float64, constant float64) {
	type part struct {
		column int
		sign   float64
	}
	var parts []part
	var rows [][]float64
	origin := make([]float64, len(p.cost))
	limit := func(row []float64, sign, bound float64) {
		if !math.IsInf(bound, 0) {
			rows = append(rows, floats.ScaleTo(make([]float64, len(row)), sign, row))
			b = append(b, sign*(bound-floats.Dot(row, origin)))
		}
	}
	for j := range p.cost {
		switch {
		case p.lower[j] > -inf:
			origin[j], parts = p.lower[j], append(parts, part{j, 1})
			unit := make([]float64, len(p.cost))
			unit[j] = 1
			limit(unit, 1, p.upper[j])
		case p.upper[j] < inf:
			origin[j], parts = p.upper[j], append(parts, part{j, -1})
		default:
			parts = append(parts, part{j, 1}, part{j, -1})
		}
	}
	for i, row := range p.a {
		limit(row, 1, p.rowUpper[i])
		limit(row, -1, p.rowLower[i])
	}
	limit(make([]float64, len(p.cost)), 1, 1) // gonum wants at least one row
	a, c = mat.NewDense(len(rows), len(parts)+len(rows), nil), make([]float64, len(parts)+len(rows))
	for k, part := range parts {
		c[k] = part.sign * p.cost[part.column]
		for i, row := range rows {
			a.Set(i, k, part.sign*row[part.column])
		}
	}
	for i := range rows {
		a.Set(i, len(parts)+i, 1)
	}
	return c, a, b, floats.Dot(p.cost, origin)
}
