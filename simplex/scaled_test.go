package simplex

import (
	"flag"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

var widePrograms = flag.Int("wide", 600, "badly scaled programs to compare with exact arithmetic")

// wide returns a small program with x ≥ 0 and Ax ≤ b, whose entries span 14 powers of ten in no pattern that scaling
// could remove. A point of small whole numbers is feasible, but for the rounding of b.
func (g generator) wide() *program {
	pick := func(values ...float64) float64 { return values[g.IntN(len(values))] }
	p, point := new(program), make([]float64, 4+g.IntN(6))
	for j := range point {
		point[j] = pick(0, 0, 0, 1, 2, 3)
		p.addColumn(nil, pick(-1, -1, 0, 1, 1), 0, pick(1e3, 1e3, 1e9, inf))
	}
	for range 3 + g.IntN(5) {
		row := make([]float64, len(point))
		for j := range row {
			row[j] = pick(0, 0, 0, 0, 1, 1, 1, -1) * pick(1, 1, 1, 1, 1, 1, 4e-5, 1e6, 1e9)
		}
		p.addRow(row, -inf, math.Ceil(floats.Dot(row, point))+pick(0, 1, 4))
	}
	return p
}

// exactOptimum solves such a program in rational arithmetic, by Bland's rule. Every row may be exceeded by one shared
// amount, at a cost that outweighs all else, so that a first basis is at hand.
func (p *program) exactOptimum() (objective float64, status Status) {
	rows, sides := slices.Clone(p.a), slices.Clone(p.rowUpper)
	for j, upper := range p.upper {
		if upper < inf {
			rows, sides = append(rows, make([]float64, len(p.cost))), append(sides, upper)
			rows[len(rows)-1][j] = 1
		}
	}
	m, n := len(rows), len(p.cost)
	width := n + 1 + m
	tableau, basis := make([][]*big.Rat, m+1), make([]int, m)
	for i := range tableau {
		line := make([]float64, width+1)
		if i < m {
			copy(line, rows[i])
			line[n], line[n+1+i], line[width], basis[i] = -1, 1, sides[i], n+1+i
		} else {
			copy(line, p.cost)
			line[n] = 0x1p400
		}
		for _, v := range line {
			tableau[i] = append(tableau[i], exact(v))
		}
	}
	pivot := func(r, q int) {
		for i, line := range tableau {
			factor := new(big.Rat).Quo(line[q], tableau[r][q])
			for k := 0; k <= width && i != r && factor.Sign() != 0; k++ {
				if tableau[r][k].Sign() != 0 {
					line[k].Sub(line[k], new(big.Rat).Mul(factor, tableau[r][k]))
				}
			}
		}
		basis[r] = q
	}
	if worst := floats.MinIdx(sides); sides[worst] < 0 {
		pivot(worst, n)
	}
	for {
		q := slices.IndexFunc(tableau[m][:width], func(d *big.Rat) bool { return d.Sign() < 0 })
		if q < 0 {
			if objective, _ = tableau[m][width].Float64(); math.Abs(objective) > 0x1p200 {
				return 0, Infeasible
			}
			return -objective, Optimal
		}
		r, least := -1, new(big.Rat)
		for i, line := range tableau[:m] {
			if line[q].Sign()*line[basis[i]].Sign() <= 0 {
				continue
			}
			ratio := new(big.Rat).Quo(line[width], line[q])
			if order := ratio.Cmp(least); r < 0 || order < 0 || order == 0 && basis[i] < basis[r] {
				r, least = i, ratio
			}
		}
		if r < 0 {
			return 0, Unbounded
		}
		pivot(r, q)
	}
}

// requireKeepsRows checks what Optimal promises, with room for the rounding of this check itself.
func (p *program) requireKeepsRows(t *testing.T, values []float64, seed uint64) {
	x := slices.Clone(values)
	for j := range x {
		x[j] = min(max(x[j], 0), p.upper[j])
		require.InDelta(t, values[j], x[j], 2e-6+1e-12*x[j], "seed %d, column %d", seed, j)
	}
	for i, row := range p.a {
		size := 0.0
		for j, a := range row {
			size += math.Abs(a * x[j])
		}
		require.LessOrEqual(t, floats.Dot(row, x), p.rowUpper[i]+2e-6+1e-12*size, "seed %d, row %d", seed, i)
	}
}

// The point and the bound are promised. The objective is not, since one rounding error in such a program can be worth
// more than its optimum, but it must seldom be off.
func TestBadlyScaledProgramsAgreeWithExactArithmetic(t *testing.T) {
	total := trials(*widePrograms)
	var undecided, off uint64
	for seed := range total {
		p := generator{Rand: newRandom(seed)}.wide()
		want, status := p.exactOptimum()
		s := p.solver(t)
		got := s.Solve(t.Context(), Settings{})
		if status == Optimal {
			require.LessOrEqual(t, got.Bound, want+1e-15*math.Abs(want), "seed %d", seed)
		}
		switch got.Status {
		case Numerical:
			undecided++
		case Optimal:
			p.requireKeepsRows(t, s.Values(), seed)
			if status != Optimal || math.Abs(want-got.Objective) > 1e-5*max(1, math.Abs(want)) {
				off++
			}
		default:
			require.Equal(t, status, got.Status, "seed %d", seed)
		}
	}
	t.Logf("of %d programs, %d end undecided and %d at another objective", total, undecided, off)
	assert.LessOrEqual(t, undecided, 1+total/100)
	assert.LessOrEqual(t, off, 1+total/200)
}
