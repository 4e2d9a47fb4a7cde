package arcs

import (
	"slices"

	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/simplex"
)

// A state describes a program in full, so that any worker can take it up. It never changes.
type state struct {
	problem    *problem
	table      *table
	eliminated bitset.Set
	visits     []interval
	columns    []column
	rows       []*row
	basis      simplex.Basis
	bytes      int64
}

// Bytes implements tree.State.
func (s *state) Bytes() int64 { return s.bytes }

const (
	columnBytes = 17
	rowBytes    = 9
	// cutBytes is a guess at the memory of a cut: a fixed part, and one for each node of the network.
	cutBytes, cutBytesPerNode = 250, 10
)

// newState records a program, to which its subproblem has added so many rows.
func newState(g *program, live *liveArcs, rowsAdded int) *state {
	s := &state{
		problem: g.problem, table: live.table, eliminated: live.eliminated,
		visits: slices.Clone(g.visits), columns: slices.Clone(g.columns), rows: slices.Clone(g.rows), basis: g.lp.Basis(),
	}
	s.bytes = int64(250 + 5*len(s.visits) + columnBytes*len(s.columns) + rowBytes*len(s.rows) + g.fixedRows())
	s.bytes += int64(min(rowsAdded, len(s.rows))) * int64(cutBytes+cutBytesPerNode*g.size)
	if live.owned {
		s.bytes += 8 * int64(len(s.eliminated))
	}
	live.owned = false
	g.meter.add(int(s.bytes / 4))
	return s
}

// restore loads the state into a program of the same problem.
func (s *state) restore(g *program, live *liveArcs) {
	all := func(int) bool { return true }
	g.dropRows(all)
	g.dropColumns(all)
	if live.table != s.table {
		live.table, g.loaded = s.table, s.table.newSet(s.problem)
	}
	live.eliminated, live.owned = s.eliminated, false
	g.visits = append(g.visits[:0], s.visits...)
	g.addColumns(s.columns)
	g.addRows(s.rows)
	g.pushBounds()
	g.check(g.lp.SetBasis(s.basis))
}
