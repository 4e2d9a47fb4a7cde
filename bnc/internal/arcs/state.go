package arcs

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/simplex"
)

// A state describes a program in full, so that any worker can take it up.
type state struct {
	problem *problem
	table   *table
	dead    bitset.Set
	visits  []span
	columns []column
	rows    []*row
	basis   simplex.Basis
	learnt  int
	bytes   int64
}

// Bytes implements tree.State.
func (s *state) Bytes() int64 { return s.bytes }

const (
	columnBytes = 17
	rowBytes    = 9
	// cutBytes is a guess at the memory of a cut: a fixed part, and one for each node of the network.
	cutBytes, cutBytesPerNode = 250, 10
)

func (r *Relaxation) snapshot() *state {
	s := &state{
		problem: r.problem, table: r.table, dead: r.dead, learnt: r.learnt,
		visits: slices.Clone(r.visits), columns: slices.Clone(r.columns), rows: slices.Clone(r.rows), basis: r.lp.Basis(),
	}
	s.bytes = int64(250 + 5*len(s.visits) + columnBytes*len(s.columns) + rowBytes*len(s.rows) + r.fixedRows())
	s.bytes += int64(min(r.rowsAdded, len(s.rows))) * int64(cutBytes+cutBytesPerNode*r.size)
	if r.ownsDead {
		s.bytes += 8 * int64(len(s.dead))
	}
	r.ownsDead, r.last = false, s
	r.work += s.bytes / 4
	return s
}

// adopt prepares the worker for a problem.
func (r *Relaxation) adopt(p *problem) {
	r.open(p)
	r.pricer, r.table = pricer{}, nil
	r.separators = [2]*cuts.Separator{cuts.NewSeparator(p.graph, p.net.Vehicles(), r.host.Spend)}
	if p.blocks > 1 {
		r.separators[1] = cuts.NewSeparator(p.graph, 1, r.host.Spend)
	}
}

// restore loads a state's program into the solver.
func (r *Relaxation) restore(s *state) {
	if r.problem != s.problem || r.failed {
		r.adopt(s.problem)
	}
	all := func(int) bool { return true }
	r.dropRows(all)
	r.dropColumns(all)
	if r.table != s.table {
		r.table, r.loaded = s.table, s.table.newSet(r.problem)
	}
	r.dead, r.ownsDead, r.learnt = s.dead, false, s.learnt
	r.visits = append(r.visits[:0], s.visits...)
	r.addColumns(s.columns)
	r.addRows(s.rows)
	r.pushBounds()
	r.check(r.lp.SetBasis(s.basis))
}

// begin makes the first program of the root.
func (r *Relaxation) begin() {
	r.adopt(newProblem(r.network, r.settings.Model, r.settings.Families, r.host.Hold(0), r.host.Spend))
	r.madeProblem = true
	r.table = fullTable(r.problem)
	r.dead, r.loaded, r.learnt = r.table.newSet(r.problem), r.table.newSet(r.problem), 0
	r.visits = slices.Repeat([]span{{0, 1}}, r.visitColumns())
	r.visits[0].upper = int16(r.net.Vehicles())
	for i := range r.end {
		if r.net.Mandatory(int(i)) {
			r.visits[i].lower = 1
		}
	}
	r.orderVehicles()
	r.addArcs(r.shortArcs())
	if r.flow != nil {
		r.addColumns(r.flow.routeIDs())
		rows := make([]*row, len(r.flow.always))
		for k, i := range r.flow.always {
			rows[k] = &row{extra: i}
		}
		r.addRows(rows)
	}
}

// orderVehicles breaks the symmetry between vehicles: for any list of customers they can be numbered so that the k-th
// customer rides with one of the first k. That says most about customers that must be visited, that are apart from
// many, and that lie far out.
func (r *Relaxation) orderVehicles() {
	if r.blocks == 1 {
		return
	}
	var customers []int32
	weight := make([]float64, r.size)
	for i := int32(1); i < r.end; i++ {
		customers = append(customers, i)
		weight[i] = r.shortestRoute(i) / r.timeUnit()
		for j := int32(1); j < r.end; j++ {
			if r.graph.Apart(i, j) {
				weight[i] += float64(1 + r.visits[j].lower)
			}
		}
	}
	slices.SortStableFunc(customers, func(i, j int32) int {
		return cmp.Or(cmp.Compare(r.visits[j].lower, r.visits[i].lower), cmp.Compare(weight[j], weight[i]))
	})
	for k, i := range customers {
		for block := int32(k) + 2; block < r.blocks; block++ {
			r.visits[r.visit(block, i)].upper = 0
		}
	}
	r.spend(3 * int(r.size*r.size))
}
