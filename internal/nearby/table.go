// Package nearby holds what a local search looks up about the surroundings of a customer: its nearest neighbours, the
// vehicles that start near it, its conflicts, and short paths through other customers.
package nearby

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/route"
)

// The most entries of a list of neighbours, and of one of vehicle types.
const (
	Count     = 48
	HomeCount = 12
)

// A Neighbour is a customer, and the travel time to or from it, whichever is less. In Homes it is a type of vehicle.
type Neighbour struct {
	ID   int32
	Time float32
}

// A Table is a network in the form that moves read. Its lists take quadratic time to make, so they are made piece by
// piece. Once it is Complete it is read-only.
type Table struct {
	Net         *instance.Network
	Model       *route.Model
	End         int32 // the customers are 1…End-1
	Legs        [][]float64
	HalfService []float64
	Profit      []float64 // of which each member of a crew has an equal share
	Mandatory   []bool
	Required    []int32 // the mandatory customers

	Near      [][]Neighbour // nearest first, for the start and each customer listed so far
	Homes     [][]Neighbour // likewise the types of vehicle that serve it, by the time of a route to it alone
	Words     int           // the length of a set of customers; 0 if there is no conflict
	conflicts []uint64      // one set per customer
}

// NewTable does the part of the set-up that is linear in the number of nodes. The rest is left to Extend.
func NewTable(net *instance.Network) Table {
	size := net.Size()
	t := Table{
		Net: net, Model: route.Of(net), End: int32(size - 1), Legs: make([][]float64, size), Profit: make([]float64, size),
		Mandatory: make([]bool, size), Near: make([][]Neighbour, 0, size), Homes: make([][]Neighbour, 0, size),
	}
	t.HalfService = t.Model.Half
	for i := range size {
		t.Legs[i] = net.Legs(i)
	}
	for c := 1; c < size-1; c++ {
		if t.Profit[c] = net.Profit(c); t.Crew(int32(c)) != nil {
			crew := t.Crew(int32(c))
			t.Profit[c] = net.Profit(crew[0]) / float64(len(crew))
		}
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

// Crew returns the nodes that are visited together with c, itself included, or nil if one vehicle serves it.
func (t *Table) Crew(c int32) []int {
	if t.Model.CrewOf == nil {
		return nil
	}
	return t.Model.CrewOf[c]
}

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
		near, work = insertSorted(near, Neighbour{int32(j), float32(time)}, work)
		if len(near) == cap(near) {
			radius = float64(near[len(near)-1].Time)
		}
	}
	if t.Near = append(t.Near, near); i == len(t.Homes) {
		work += t.extendHomes()
	}

	for _, j := range t.Net.Conflicts(i) {
		t.ConflictsOf(int32(i)).Add(j)
	}
	return work + 2*len(t.Net.Conflicts(i))
}

// extendHomes lists the types for the next few nodes, which share a line of the processor's cache, and returns the work done.
func (t *Table) extendHomes() (work int) {
	from, until := len(t.Homes), min(len(t.Homes)+8, int(t.End))
	for range until - from {
		t.Homes = append(t.Homes, make([]Neighbour, 0, min(HomeCount, len(t.Model.Types))))
	}
	for kind, vehicle := range t.Model.Types {
		for i := max(from, 1); i < until; i++ {
			homes, time := t.Homes[i], float32(vehicle.First[i]+vehicle.Last[i])
			if (len(homes) < cap(homes) || time < homes[len(homes)-1].Time) && vehicle.Serves(i) {
				t.Homes[i], work = insertSorted(homes, Neighbour{int32(kind), time}, work)
			}
		}
	}
	return work + 80*len(t.Model.Types)
}

// insertSorted adds an entry to a list, whose last one gives way if it is full, and adds to a count of work.
func insertSorted(list []Neighbour, entry Neighbour, work int) ([]Neighbour, int) {
	if len(list) < cap(list) {
		list = list[:len(list)+1]
	}
	at := len(list) - 1
	for ; at > 0 && list[at-1].Time > entry.Time; at-- {
		list[at] = list[at-1]
	}
	list[at] = entry
	return list, work + 12 + len(list) - at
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
