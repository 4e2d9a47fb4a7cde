package arcs

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/internal/bitset"
)

// A table numbers the arcs that a tree may use, so that sets of them are bit sets. It never changes.
type table struct {
	heads [][]int16 // by tail, in increasing order
	first []int32   // the number of each tail's first arc within a block; the last entry is the size of a block
}

// fullTable lists every pair of nodes, usable or not. Its lists share one array, so it takes no memory to speak of.
func fullTable(p *problem) *table {
	nodes := make([]int16, p.size)
	for i := range nodes {
		nodes[i] = int16(i)
	}
	if p.graph.Symmetry() == cuts.Reversible {
		nodes = nodes[:p.end]
	}
	t := &table{first: []int32{0}}
	for i := range p.end {
		if p.directed() {
			t.add(nodes[1:])
		} else {
			t.add(nodes[i+1:])
		}
	}
	return t
}

func (t *table) add(heads []int16) {
	t.heads = append(t.heads, heads)
	t.first = append(t.first, t.blockSize()+int32(len(heads)))
}

func (t *table) blockSize() int32 { return t.first[len(t.first)-1] }

// firstID returns the number of the first arc out of a node. Blocks that have arcs are numbered from 0 here.
func (t *table) firstID(block, from int32) int32 {
	return max(0, block-1)*t.blockSize() + t.first[from]
}

// id returns the number of an arc, or -1.
func (t *table) id(block, from, to int32) int32 {
	if int(from) >= len(t.heads) {
		return -1
	}
	k, ok := slices.BinarySearch(t.heads[from], int16(to))
	if !ok {
		return -1
	}
	return t.firstID(block, from) + int32(k)
}

func (t *table) newSet(p *problem) bitset.Set {
	return bitset.New(int(t.blockSize()) * int(p.blocks-p.firstBlock()))
}

// maxListedArcs is the size from which a table of the live arcs would take more memory than it saves time.
const maxListedArcs = 2_000_000

// shrinkTable renumbers the arcs without those that are dead in every block.
func (r *Relaxation) shrinkTable() {
	old, dead := r.table, r.dead
	t := &table{first: []int32{0}}
	for from := range r.end {
		var heads []int16
		legs := r.net.Legs(int(from))
		for k, to := range old.heads[from] {
			for block := r.firstBlock(); block < r.blocks && !math.IsInf(legs[to], 1); block++ {
				if !dead.Has(old.firstID(block, from) + int32(k)) {
					heads = append(heads, to)
					break
				}
			}
		}
		if t.add(heads); t.blockSize() > maxListedArcs || !r.spend(4*len(old.heads[from])) {
			return
		}
	}
	r.table, r.dead, r.ownsDead = t, t.newSet(r.problem), true
	for block := r.firstBlock(); block < r.blocks && r.blocks > 1; block++ {
		for from := range r.end {
			for k, to := range t.heads[from] {
				if dead.Has(old.id(block, from, int32(to))) {
					r.dead.Add(t.firstID(block, from) + int32(k))
				}
			}
		}
	}
	for k := range r.columns {
		if c := &r.columns[k]; c.id >= 0 {
			c.id = t.id(int32(c.block), int32(c.from), int32(c.to))
		}
	}
	r.loaded = t.newSet(r.problem)
	r.indexColumns()
}
