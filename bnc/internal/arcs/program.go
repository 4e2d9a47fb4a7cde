package arcs

import (
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/simplex"
)

// A column is a variable that may come and go: an arc, or a further variable of the flow model.
type column struct {
	id           int32 // in the table: that of the arc, also for its time; -1 if there is none
	extra        int32 // the column in the flow model, or -1 for an arc
	from, to     int16
	block        int16
	lower, upper int8 // of an arc; any other column is open if upper is 1, and held at 0 if not
}

func (c column) isArc() bool { return c.extra < 0 }

// An interval is the bounds of a visit column.
type interval struct{ lower, upper int16 }

// A program is the linear program in the solver, with the meaning of its columns and rows.
//
// The solver's columns are the visit columns and then columns, and its rows the fixed rows and then rows, in the same
// order. Every row has its coefficient on every column, whichever came first. Bounds are changed here, and reach the
// solver through pushBounds.
type program struct {
	*problem
	meter   *meter
	lp      *simplex.Solver
	visits  []interval
	columns []column // after the visit columns
	rows    []*row   // after the fixed rows
	ages    []uint8  // the solves for which each row has been slack

	loaded bitset.Set // the arcs in columns
	byTail [][]int32  // their indices in columns
	places flowPlaces
	terms  terms
	failed bool // the solver refused a change, so nothing that it says counts
}

func (g *program) check(err error) { g.failed = g.failed || err != nil }

// newProgram returns the program of the visit columns and the fixed rows.
func newProgram(p *problem, m *meter) *program {
	lp, err := simplex.New(simplex.Problem{})
	g := &program{problem: p, meter: m, lp: lp, byTail: make([][]int32, p.size), places: newFlowPlaces(p.flow), failed: err != nil}
	columns := make([]simplex.Column, p.visitColumns())
	for i := range p.end {
		columns[i].Cost = -p.scale * p.net.Profit(int(i))
	}
	g.check(lp.AddColumns(columns...))

	t := &g.terms
	for block := p.firstBlock(); block < p.blocks; block++ {
		for k := range p.rowsPerBlock() - 1 {
			switch {
			case !p.directed():
				t.add(p.visit(block, k%p.end), -p.degree(k))
			case k < p.end:
				t.add(p.visit(block, k), -1)
			default:
				t.add(p.visit(block, k-p.end+1), -1)
			}
			t.closeRow(0, 0)
		}
		perRoute, spare := p.fleetTime(block)
		if p.certifying && p.timeCuts == nil {
			spare = math.Inf(1)
		}
		t.add(p.visit(block, 0), -perRoute)
		t.closeRow(math.Inf(-1), spare+timeSlack*(1+spare))
	}
	for i := range p.firstBlock() * p.end {
		t.add(p.visit(0, i), -1)
		for block := int32(1); block < p.blocks; block++ {
			t.add(p.visit(block, i), 1)
		}
		t.closeRow(0, 0)
	}
	g.check(lp.AddRows(t.closedRows()...))
	m.add(200 * p.fixedRows())
	return g
}

// solve runs the simplex method, if need be for only so many iterations. With useCutoff it ends once the cost of the
// arcs in the program closes the subproblem.
func (g *program) solve(useCutoff bool, iterations int) simplex.Result {
	if g.failed {
		return simplex.Result{Status: simplex.Numerical, Bound: math.Inf(-1)}
	}
	if !g.meter.flush() {
		return simplex.Result{Status: simplex.Stopped, Bound: math.Inf(-1)}
	}
	host := g.meter.host
	cutoff := g.cutoff(host.Target())
	result := g.lp.Solve(context.Background(), simplex.Settings{
		Cutoff: cutoff, UseCutoff: useCutoff && math.Abs(cutoff) <= math.MaxFloat64, MaxIterations: iterations, Spend: host.Spend,
	})
	host.CountPivots(result.Iterations)
	g.meter.stopped = result.Status == simplex.Stopped
	return result
}

func (g *program) bytes() int64 {
	rows, columns := g.lp.Dims()
	return 600*int64(rows) + 300*int64(columns) + 60*int64(cap(g.terms.index)) + 4000*int64(g.size)
}

// excluded reports whether a block cannot visit a node.
func (g *program) excluded(block, node int32) bool {
	return node != g.end && g.visits[g.visit(block, node)].upper == 0
}

// lpColumn returns the solver's index of columns[k].
func (g *program) lpColumn(k int) int { return g.visitColumns() + k }

func (g *program) newArc(id, block, from, to int32) column {
	return column{id: id, extra: -1, from: int16(from), to: int16(to), block: int16(block), upper: g.most(from)}
}

// find returns the index in columns of an arc, or -1.
func (g *program) find(block, from, to int32) int {
	for _, k := range g.byTail[from] {
		if c := &g.columns[k]; int32(c.to) == to && int32(c.block) == block {
			return int(k)
		}
	}
	return -1
}

func (g *program) bounds(c column) (lower, upper float64) {
	if c.isArc() {
		return float64(c.lower), float64(c.upper)
	}
	return 0, float64(c.upper) * g.flow.model.Columns[c.extra].Upper
}

// addArcs adds arcs that are not in the program, each with its time if the model has that.
func (g *program) addArcs(arcs []column) {
	if g.flow != nil {
		arcs = g.flow.withTimes(arcs)
	}
	g.addColumns(arcs)
}

func (g *program) addColumns(columns []column) {
	first := len(g.columns)
	g.columns = append(g.columns, columns...)
	for k := first; k < len(g.columns); k++ {
		g.indexColumn(k)
	}

	// The entries in the cuts are made row by row, and sorted into their columns by counting.
	t := &g.terms
	t.reset()
	for _, r := range g.rows {
		if r.cut != nil {
			g.arcTerms(r, first)
		}
		t.closeRow(0, 0)
	}
	counts := make([]int, len(columns))
	for _, j := range t.index {
		counts[int(j)-g.lpColumn(first)]++
	}
	const fixedEntries = 3
	room := len(t.index) + fixedEntries*len(columns)
	index, value := make([]int32, room), make([]float64, room)
	for k, c := range columns {
		n := counts[k] + fixedEntries
		added := simplex.Column{Index: index[:0:n], Value: value[:0:n]}
		index, value = index[n:], value[n:]
		added.Lower, added.Upper = g.bounds(c)
		g.fixedEntries(c, &added)
		t.columns = append(t.columns, added)
	}
	for i, r := range t.closedRows() {
		for k, j := range r.Index {
			addEntry(&t.columns[int(j)-g.lpColumn(first)], int32(g.fixedRows()+i), r.Value[k])
		}
	}
	g.check(g.lp.AddColumns(t.columns...))
	g.meter.add(100*len(columns) + 25*room)
}

func addEntry(c *simplex.Column, row int32, value float64) {
	if row >= 0 && value != 0 {
		c.Index, c.Value = append(c.Index, row), append(c.Value, value)
	}
}

// fixedEntries gives a column its entries in all rows but the cuts.
func (g *program) fixedEntries(c column, added *simplex.Column) {
	if block, from, to := int32(c.block), int32(c.from), int32(c.to); c.isArc() {
		addEntry(added, g.tailRow(block, from), 1)
		addEntry(added, g.headRow(block, to), 1)
		addEntry(added, g.timeRow(block), g.timeShare(from, to))
	}
	if g.flow != nil {
		for _, e := range g.flow.entries[g.flow.columnOf(c)] {
			addEntry(added, g.places.row[e.row], e.value)
		}
	}
}

func (g *program) addRows(rows []*row) {
	t := &g.terms
	t.reset()
	for _, r := range rows {
		if r.cut == nil {
			g.places.row[r.extra] = int32(g.fixedRows() + len(g.rows))
			g.flowTerms(r.extra)
		} else {
			for _, v := range r.visits {
				t.add(g.visit(r.block, v.Customer), v.Value)
			}
			g.arcTerms(r, 0)
			t.closeRow(r.lower, r.upper)
		}
		g.rows, g.ages = append(g.rows, r), append(g.ages, 0)
	}
	g.check(g.lp.AddRows(t.closedRows()...))
	g.meter.add(100*len(rows) + 15*len(t.index))
}

// dropRows removes the rows, from those that may go, for which drop is true.
func (g *program) dropRows(drop func(k int) bool) {
	flags := make([]bool, g.fixedRows()+len(g.rows))
	kept := 0
	for k, r := range g.rows {
		place := int32(-1)
		flags[g.fixedRows()+k] = drop(k)
		if !flags[g.fixedRows()+k] {
			place = int32(g.fixedRows() + kept)
			g.rows[kept], g.ages[kept] = r, g.ages[k]
			kept++
		}
		if r.cut == nil {
			g.places.row[r.extra] = place
		}
	}
	if kept < len(g.rows) {
		clear(g.rows[kept:])
		g.rows, g.ages = g.rows[:kept], g.ages[:kept]
		g.check(g.lp.DropRows(flags))
		g.meter.add(50*len(flags) + 30*len(g.columns))
	}
}

// dropColumns removes the columns, from those that may go, for which drop is true.
func (g *program) dropColumns(drop func(k int) bool) {
	flags := make([]bool, g.lpColumn(len(g.columns)))
	for k := range g.columns {
		flags[g.lpColumn(k)] = drop(k)
	}
	if !slices.Contains(flags, true) {
		return
	}
	kept := g.columns[:0]
	for k, c := range g.columns {
		if !flags[g.lpColumn(k)] {
			kept = append(kept, c)
			continue
		}
		if c.isArc() && c.id >= 0 {
			g.loaded.Remove(c.id)
		}
		if g.flow != nil {
			g.places.column[g.flow.columnOf(c)] = -1
		}
	}
	g.columns = kept
	g.indexColumns()
	g.check(g.lp.DropColumns(flags))
	g.meter.add(40*len(flags) + 50*len(g.rows))
}

// renumber gives the columns their numbers in another table.
func (g *program) renumber(t *table) {
	for k := range g.columns {
		if c := &g.columns[k]; c.id >= 0 {
			c.id = t.id(int32(c.block), int32(c.from), int32(c.to))
		}
	}
	g.loaded = t.newSet(g.problem)
	g.indexColumns()
}

func (g *program) indexColumns() {
	for i := range g.byTail {
		g.byTail[i] = g.byTail[i][:0]
	}
	for k := range g.columns {
		g.indexColumn(k)
	}
}

func (g *program) indexColumn(k int) {
	c := g.columns[k]
	if c.isArc() {
		g.byTail[c.from] = append(g.byTail[c.from], int32(k))
		if c.id >= 0 {
			g.loaded.Add(c.id)
		}
	}
	if g.flow != nil {
		g.places.column[g.flow.columnOf(c)] = int32(g.lpColumn(k))
	}
}

// pushBounds gives the solver the bounds that have changed. It reports false if some cross.
func (g *program) pushBounds() bool {
	set := func(j int, lower, upper float64) bool {
		if l, u := g.lp.Bounds(j); lower <= upper && (l != lower || u != upper) {
			g.check(g.lp.SetBounds(j, lower, upper))
		}
		return lower <= upper
	}
	ok := true
	for j, s := range g.visits {
		ok = set(j, float64(s.lower), float64(s.upper)) && ok
	}
	for k, c := range g.columns {
		lower, upper := g.bounds(c)
		ok = set(g.lpColumn(k), lower, upper) && ok
	}
	g.meter.add(8 * g.lpColumn(len(g.columns)))
	return ok
}
