package arcs

import (
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/formulation"
)

const (
	// maxFlowArcs limits the arcs and conflicts of a flow model, over all vehicles. Beyond it no program gets far.
	maxFlowArcs = 150_000
	// flowArcBytes is the most memory that one of them takes.
	flowArcBytes = 900
)

// A flowModel is the part of a compact or mixed model that goes beyond arcs, visits and their degree rows.
type flowModel struct {
	model   *formulation.Model
	size    int
	arcAt   []int32   // by tail and head, the index in model.Arcs
	entries [][]entry // by column

	// The rows by when they are in the program: always, when violated, and when violated at the root. The last are
	// those of the route ids. They bind only once the order of two ids is whole, and the check of whole points
	// against the conflicts themselves settles that sooner than branching on it would.
	always, lazy, rootOnly []int32
}

type entry struct {
	row   int32
	value float64
}

// newFlowModel returns nil if the model is too large.
func newFlowModel(net *instance.Network, mixed bool, spare int64, spend func(int64) bool) *flowModel {
	n, copies := net.Size(), 1
	if mixed {
		copies = max(1, net.Vehicles())
	}
	room, count := min(maxFlowArcs, spare/flowArcBytes)/int64(copies), int64(0)
	for i := range n {
		count += int64(len(net.Conflicts(i)) / 2)
		for _, leg := range net.Legs(i) {
			if !math.IsInf(leg, 1) {
				count++
			}
		}
		if count > room || !spend(int64(n)) {
			return nil
		}
	}
	model, err := formulation.Build(context.Background(), net, formulation.Settings{Mixed: mixed, Shifted: true})
	if err != nil {
		return nil
	}
	f := &flowModel{model: model, size: n, arcAt: make([]int32, n*n), entries: make([][]entry, len(model.Columns))}
	for a, arc := range model.Arcs {
		f.arcAt[int(arc.From)*n+int(arc.To)] = int32(a)
	}
	for i, r := range model.Rows {
		switch r.Kind {
		case formulation.Departures, formulation.Enter, formulation.Leave, formulation.Once, formulation.Unservable:
			continue
		case formulation.Flow:
			f.always = append(f.always, int32(i))
		case formulation.Conflict:
			f.lazy = append(f.lazy, int32(i))
		case formulation.TimeUpper:
			// These are found through the times that are positive.
		default:
			f.rootOnly = append(f.rootOnly, int32(i))
		}
		for k, j := range r.Index {
			f.entries[j] = append(f.entries[j], entry{int32(i), r.Value[k]})
		}
	}
	spend(600 * count * int64(copies))
	return f
}

func (f *flowModel) bytes() int64 { return int64(len(f.model.Arcs)*f.model.Copies) * flowArcBytes }

// columnsOf returns the model's columns of an arc and of its time, which may be absent.
func (f *flowModel) columnsOf(block, from, to int32) (arc, time int32) {
	a, vehicle := int(f.arcAt[int(from)*f.size+int(to)]), int(max(0, block-1))
	return int32(f.model.X(a, vehicle)), int32(f.model.Z(a, vehicle))
}

func (f *flowModel) columnOf(c column) int32 {
	if !c.isArc() {
		return c.extra
	}
	arc, _ := f.columnsOf(int32(c.block), int32(c.from), int32(c.to))
	return arc
}

func (f *flowModel) withTimes(arcs []column) []column {
	all := make([]column, 0, 2*len(arcs))
	for _, c := range arcs {
		all = append(all, c)
		if _, time := f.columnsOf(int32(c.block), int32(c.from), int32(c.to)); time != formulation.Absent {
			c.extra, c.lower, c.upper = time, 0, 1
			all = append(all, c)
		}
	}
	return all
}

// routeIDs returns the columns that belong to no arc.
func (f *flowModel) routeIDs() []column {
	var columns []column
	for j := range f.model.Columns {
		if f.isRouteID(int32(j)) {
			columns = append(columns, column{id: -1, extra: int32(j), upper: 1})
		}
	}
	return columns
}

func (f *flowModel) isRouteID(j int32) bool {
	kind := f.model.Columns[j].Kind
	return kind == formulation.RouteID || kind == formulation.Above
}

func (f *flowModel) isRootOnly(r *row) bool {
	_, found := slices.BinarySearch(f.rootOnly, r.extra)
	return r.cut == nil && found
}

func (f *flowModel) isPermanent(r *row) bool {
	return r.cut == nil && f.model.Rows[r.extra].Kind == formulation.Flow
}

// flowPlaces says where the rows and columns of the flow model are in the program: -1 if they are not.
type flowPlaces struct{ row, column []int32 }

func newFlowPlaces(f *flowModel) flowPlaces {
	if f == nil {
		return flowPlaces{}
	}
	p := flowPlaces{slices.Repeat([]int32{-1}, len(f.model.Rows)), slices.Repeat([]int32{-1}, len(f.model.Columns))}
	for j, c := range f.model.Columns {
		if c.Kind != formulation.Visit {
			break
		}
		block := int32(0)
		if f.model.Copies > 1 {
			block = c.Vehicle + 1
		}
		p.column[j] = block*int32(f.size-1) + c.I
	}
	return p
}

// addFlowModel adds to the first program what the flow model always has, and its route ids.
func (g *program) addFlowModel() {
	if g.flow == nil {
		return
	}
	g.addColumns(g.flow.routeIDs())
	rows := make([]*row, len(g.flow.always))
	for k, i := range g.flow.always {
		rows[k] = &row{extra: i}
	}
	g.addRows(rows)
}

// flowTerms adds a row of the flow model to the terms.
func (g *program) flowTerms(i int32) {
	r := &g.flow.model.Rows[i]
	for k, j := range r.Index {
		g.terms.add(g.places.column[j], r.Value[k])
	}
	g.terms.closeRow(r.Lower, r.Upper)
	g.meter.add(2 * len(r.Index))
}

// flowCost returns what the flow model's rows add to the reduced cost of a left-out arc. Its time is at most the
// arc's value times a constant, so the time's own reduced cost counts with it where that is negative.
func (g *program) flowCost(duals []float64, block, from, to int32) float64 {
	cost := func(j int32) float64 {
		sum := 0.0
		for _, e := range g.flow.entries[j] {
			if i := g.places.row[e.row]; i >= 0 {
				sum -= duals[i] * e.value
			}
		}
		return sum
	}
	arc, time := g.flow.columnsOf(block, from, to)
	if time == formulation.Absent {
		return cost(arc)
	}
	return cost(arc) + min(0, cost(time))*g.flow.model.Columns[time].Upper
}

// violatedFlowRows returns the rows of the flow model that are left out and violated.
func (g *program) violatedFlowRows(values []float64, root bool) []*row {
	var rows []*row
	try := func(i int32) {
		if g.places.row[i] >= 0 {
			return
		}
		r := &g.flow.model.Rows[i]
		sum, size := 0.0, 1.0
		for k, j := range r.Index {
			if j := g.places.column[j]; j >= 0 {
				sum += r.Value[k] * values[j]
			}
			size = max(size, math.Abs(r.Value[k]))
		}
		if max(r.Lower-sum, sum-r.Upper) > flowTolerance*size {
			rows = append(rows, &row{extra: i})
		}
		g.meter.add(20 + 4*len(r.Index))
	}
	for k, c := range g.columns {
		if c.isArc() || values[g.lpColumn(k)] <= 0 {
			continue
		}
		for _, e := range g.flow.entries[c.extra] {
			if g.flow.model.Rows[e.row].Kind == formulation.TimeUpper {
				try(e.row)
			}
		}
	}
	for _, i := range g.flow.lazy {
		try(i)
	}
	if root && len(rows) == 0 {
		for _, i := range g.flow.rootOnly {
			try(i)
		}
	}
	return rows
}
