package arcs

import (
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
