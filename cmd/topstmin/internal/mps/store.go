package mps

import (
	"hash/maphash"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// names numbers strings in the order of their arrival. Unlike a map, it holds no pointer for each.
type names struct {
	text  []byte
	ends  []int32
	slots []int32 // a hash table with linear probing, of numbers plus one
}

var seed = maphash.MakeSeed()

func (n *names) name(k int32) []byte {
	if k == 0 {
		return n.text[:n.ends[0]]
	}
	return n.text[n.ends[k-1]:n.ends[k]]
}

func (n *names) find(name string) (number int, known bool) {
	mask := uint64(len(n.slots) - 1)
	for at := maphash.String(seed, name); len(n.slots) > 0 && n.slots[at&mask] != 0; at++ {
		if k := n.slots[at&mask] - 1; string(n.name(k)) == name {
			return int(k), true
		}
	}
	return 0, false
}

func (n *names) has(name string) bool {
	_, known := n.find(name)
	return known
}

// add numbers a name that is not yet known.
func (n *names) add(name string) {
	n.text = append(n.text, name...)
	n.ends = append(n.ends, int32(len(n.text)))
	first := len(n.ends) - 1
	if 2*len(n.ends) > len(n.slots) {
		n.slots, first = make([]int32, max(16, 2*len(n.slots))), 0
	}
	mask := uint64(len(n.slots) - 1)
	for k := int32(first); int(k) < len(n.ends); k++ {
		at := maphash.Bytes(seed, n.name(k))
		for n.slots[at&mask] != 0 {
			at++
		}
		n.slots[at&mask] = k + 1
	}
}

// matrix holds the entries column by column, as the file gives them.
type matrix struct {
	rows   int
	starts []int32
	index  []int32
	value  []float64
}

func (a *matrix) Dims() (rows, columns int) { return a.rows, len(a.starts) }
func (a *matrix) T() mat.Matrix             { return mat.Transpose{Matrix: a} }

func (a *matrix) column(j int) (index []int32, value []float64) {
	from, to := int(a.starts[j]), len(a.index)
	if j+1 < len(a.starts) {
		to = int(a.starts[j+1])
	}
	return a.index[from:to], a.value[from:to]
}

func (a *matrix) At(i, j int) float64 {
	index, value := a.column(j)
	if k := slices.Index(index, int32(i)); k >= 0 {
		return value[k]
	}
	return 0
}

func (a *matrix) DoNonZero(fn func(i, j int, v float64)) {
	for j := range a.starts {
		index, value := a.column(j)
		for k, i := range index {
			fn(int(i), j, value[k])
		}
	}
}
