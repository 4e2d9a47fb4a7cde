// Package nearby holds what a local search looks up about the surroundings of a customer: its nearest neighbours, its
// conflicts, short paths through other customers, and swaps with its neighbours.
package nearby

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
)

// Count is the length of a neighbour list.
const Count = 48

// A Neighbour is a customer, and the travel time to or from it, whichever is less.
type Neighbour struct {
	ID   int32
	Time float32
}

// A Table is a network in the form that moves read. Its lists take quadratic time to make, so they are made piece by
// piece. Once it is Complete it is read-only.
type Table struct {
	Net         *instance.Network
	End         int32 // the customers are 1…End-1
	Legs        [][]float64
	HalfService []float64
	Mandatory   []bool
	Required    []int32 // the mandatory customers

	Near      [][]Neighbour // nearest first, for the start and each customer listed so far
	Words     int           // the length of a set of customers; 0 if there is no conflict
	conflicts []uint64      // one set per customer
}

// NewTable does the part of the set-up that is linear in the number of nodes. The rest is left to Extend.
func NewTable(net *instance.Network) Table {
	size := net.Size()
	t := Table{
		Net: net, End: int32(size - 1), Legs: make([][]float64, size), HalfService: make([]float64, size),
		Mandatory: make([]bool, size), Near: make([][]Neighbour, 0, size),
	}
	for i := range size {
		t.Legs[i] = net.Legs(i)
	}
	for c := 1; c < size-1; c++ {
		t.HalfService[c] = net.Service(c) / 2
		if t.Mandatory[c] = net.Mandatory(c); t.Mandatory[c] {
			t.Required = append(t.Required, int32(c))
		}
		if len(net.Conflicts(c)) > 0 {
			t.Words = bitset.Words(size)
		}
	}
	return t
}

// Customers returns the number of customers.
func (t *Table) Customers() int { return int(t.End) - 1 }

// Knows reports whether a number that came from outside is a customer.
func (t *Table) Knows(c int) bool { return c > 0 && c < int(t.End) }

// Complete reports whether every node has its lists.
func (t *Table) Complete() bool { return len(t.Near) == int(t.End) }

// Extend lists the neighbours and conflicts of the next node, and returns the work done.
func (t *Table) Extend() int {
	i := len(t.Near)
	if i == 0 {
		t.conflicts = make([]uint64, t.Words*int(t.End))
	}
	near := make([]Neighbour, 0, min(Count, t.Customers()))
	work := 200 + 3*t.Customers()
	radius, symmetric := math.Inf(1), t.Net.Symmetric()
	// Files often list nearby customers together, so a sweep outwards from i soon has a tight radius.
	for k := range 2 * max(i, int(t.End)-i) {
		j := i + 1 + k/2
		if k%2 == 1 {
			j = i - 1 - k/2
		}
		if j < 1 || j >= int(t.End) {
			continue
		}
		time := t.Legs[i][j]
		if !symmetric {
			time = min(time, t.Legs[j][i])
		}
		if time -= t.HalfService[i] + t.HalfService[j]; time >= radius {
			continue
		}
		if len(near) < cap(near) {
			near = near[:len(near)+1]
		}
		at, entry := len(near)-1, Neighbour{int32(j), float32(time)}
		for ; at > 0 && near[at-1].Time > entry.Time; at-- {
			near[at] = near[at-1]
		}
		near[at] = entry
		work += 12 + len(near) - at
		if len(near) == cap(near) {
			radius = float64(near[len(near)-1].Time)
		}
	}
	t.Near = append(t.Near, near)

	for _, j := range t.Net.Conflicts(i) {
		t.ConflictsOf(int32(i)).Add(j)
	}
	return work + 2*len(t.Net.Conflicts(i))
}

// TypicalVisit returns a guess at the travel that an average visit takes, which is that to a near neighbour, and its
// service. The table must be complete.
func (t *Table) TypicalVisit() (travel, service float64) {
	for c := 1; c < int(t.End); c++ {
		way := t.Net.FromStart(c) - t.HalfService[c]
		if near := t.Near[c]; len(near) > 0 {
			way = float64(near[min(2, len(near)-1)].Time)
		}
		travel, service = travel+max(way, 0), service+2*t.HalfService[c]
	}
	return travel / float64(t.Customers()), service / float64(t.Customers())
}

// ConflictsOf returns the customers in conflict with c.
func (t *Table) ConflictsOf(c int32) bitset.Set {
	return t.conflicts[int(c)*t.Words : int(c+1)*t.Words]
}
