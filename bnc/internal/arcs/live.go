package arcs

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/bitset"
)

// liveArcs holds the arcs that a subproblem may still use: those of the table that are not eliminated. No plan of the
// subproblem that reaches the target drives any other.
//
// An elimination holds below the node that made it and nowhere else. States share the set, so it is copied before the
// first change after a state has taken it.
type liveArcs struct {
	table      *table
	eliminated bitset.Set
	owned      bool // no state has this set
	meter      *meter
}

// has reports whether the arc of that number, which may be -1, is live.
func (l *liveArcs) has(id int32) bool { return id >= 0 && !l.eliminated.Has(id) }

func (l *liveArcs) eliminate(id int32) {
	if !l.has(id) {
		return
	}
	if !l.owned {
		l.eliminated, l.owned = slices.Clone(l.eliminated), true
		l.meter.add(len(l.eliminated))
	}
	l.eliminated.Add(id)
}

// maxListedArcs is the size from which a table of the live arcs would take more memory than it saves time.
const maxListedArcs = 2_000_000

// shrink renumbers the arcs, in the program too, without those that are eliminated in every block.
func (l *liveArcs) shrink(g *program) {
	old, eliminated := l.table, l.eliminated
	t := &table{first: []int32{0}}
	for from := range g.end {
		var heads []int16
		legs := g.net.Legs(int(from))
		for k, to := range old.heads[from] {
			for block := g.firstBlock(); block < g.blocks && !math.IsInf(legs[to], 1); block++ {
				if !eliminated.Has(old.firstID(block, from) + int32(k)) {
					heads = append(heads, to)
					break
				}
			}
		}
		t.add(heads)
		if t.blockSize() > maxListedArcs || !l.meter.spend(4*len(old.heads[from])) {
			return
		}
	}
	l.table, l.eliminated, l.owned = t, t.newSet(g.problem), true
	for block := g.firstBlock(); block < g.blocks && g.blocks > 1; block++ {
		for from := range g.end {
			for k, to := range t.heads[from] {
				if eliminated.Has(old.id(block, from, int32(to))) {
					l.eliminated.Add(t.firstID(block, from) + int32(k))
				}
			}
		}
	}
	g.renumber(t)
}
