// Branching on r(S), the number of times that routes enter a customer set S. It settles at once whether a region is
// one route's or shared, which takes many branches on visits or arcs. The sets worth trying are those whose time
// binds, so they are taken from the duration, set and clique cuts that have a dual value.
//
// Each candidate is a row without bounds, which is −r(S). A state carries these rows to the children.

package arcs

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/internal/bitset"
)

const (
	setFamilies = cuts.Duration | cuts.Set | cuts.Clique
	mostSets    = 6 // candidates at a node
)

func (r *row) isEntries() bool { return r.variable.Kind == entries }

func (r *row) isFree() bool { return math.IsInf(r.lower, -1) && math.IsInf(r.upper, 1) }

// entriesVariable names a set by its farthest customer and its size, so that like sets share their pseudocosts. Two
// sets with one name are never in a program together.
func (p *problem) entriesVariable(set []int32) tree.Variable {
	farthest := slices.MaxFunc(set, func(i, j int32) int { return cmp.Compare(p.shortestRoute(i), p.shortestRoute(j)) })
	return tree.Variable{Kind: entries, A: farthest, B: int32(len(set))}
}

// findEntries returns the index in rows of a variable's row, or -1.
func (g *program) findEntries(v tree.Variable) int {
	return slices.IndexFunc(g.rows, func(r *row) bool { return r.variable == v })
}

// narrowed returns the row's bounds under a branch on its set.
func (r *row) narrowed(b tree.Branch) (lower, upper float64) {
	if b.Up {
		return r.lower, min(r.upper, -float64(b.Limit))
	}
	return max(r.lower, -float64(b.Limit)), r.upper
}

func (g *program) obeyEntries(b tree.Branch) bool {
	k := g.findEntries(b.Variable)
	if k < 0 {
		return true
	}
	changed := *g.rows[k]
	changed.lower, changed.upper = changed.narrowed(b)
	if changed.lower > changed.upper {
		return false
	}
	if changed.lower != g.rows[k].lower || changed.upper != g.rows[k].upper {
		g.rows[k] = &changed
		g.check(g.lp.SetRowBounds(g.fixedRows()+k, changed.lower, changed.upper))
	}
	return true
}

// entriesRows returns rows for the sets most worth branching on.
func (br *brancher) entriesRows(separator *separator) []*row {
	type scoredSet struct {
		set   []int32
		score float64
	}
	var sets []scoredSet
	duals := br.program.lp.Duals()[br.fixedRows():]
	point, _ := separator.point(0)
	side := bitset.New(int(br.size))
	for k, row := range br.program.rows {
		if row.cut == nil || duals[k] == 0 || len(row.cut.Set) < 4 || row.cut.Family&setFamilies == 0 {
			continue
		}
		clear(side)
		for _, i := range row.cut.Set {
			side.Add(i)
		}
		crossing := 0.0
		for _, a := range point.Arcs {
			if side.Has(a.From) != side.Has(a.To) {
				crossing += a.Value
			}
		}
		br.meter.add(4 * len(point.Arcs))
		if f := fraction(crossing / 2); f > 0.15 && !side.Has(0) && !side.Has(br.end) {
			sets = append(sets, scoredSet{row.cut.Set, f * math.Sqrt(math.Abs(duals[k]))})
		}
	}
	slices.SortStableFunc(sets, func(a, b scoredSet) int { return cmp.Compare(b.score, a.score) })
	var rows []*row
	for _, s := range sets {
		variable := br.entriesVariable(s.set)
		if len(rows) == mostSets {
			break
		}
		if br.program.findEntries(variable) >= 0 || slices.ContainsFunc(rows, func(other *row) bool { return other.variable == variable }) {
			continue
		}
		cut := &cuts.Cut{Set: s.set, Visits: make([]cuts.Visit, len(s.set)), Limit: math.Inf(1)}
		for k, i := range s.set {
			cut.Visits[k] = cuts.Visit{Customer: i, Value: -1}
		}
		row := br.program.newRow(cut, 0)
		row.variable = variable
		rows = append(rows, row)
	}
	return rows
}
