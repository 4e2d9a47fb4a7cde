package heur

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
)

// neighbourCount is the length of a neighbour list.
const neighbourCount = 48

// unusable is the leg of an arc that no route may take.
var unusable = math.Inf(1)

// A neighbour is a customer, and the travel time to or from it, whichever is less.
type neighbour struct {
	id   int32
	time float32
}

// A problem is the network in the form that the moves read.
type problem struct {
	net       *instance.Network
	end       int32 // the customers are 1…end-1
	limit     float64
	idle      float64 // the length that an empty route is given, so that a first customer pays only for its detour
	symmetric bool

	legs        [][]float64
	halfService []float64
	worth       []float64 // profit in units of a typical customer's
	mandatory   []bool
	required    []int32 // the mandatory customers

	near      [][]neighbour // nearest first, for the start and each customer listed so far
	words     int           // the length of a set of customers; 0 if there is no conflict
	conflicts []uint64      // one set per customer
}

// newProblem does the part of the set-up that is about linear in the number of nodes. The rest is left to listNeighbours.
func newProblem(net *instance.Network) problem {
	size := net.Size()
	t := problem{
		net: net, end: int32(size - 1), limit: net.Limit(), idle: net.Limit(), symmetric: net.Symmetric(),
		legs: make([][]float64, size), halfService: make([]float64, size), worth: make([]float64, size),
		mandatory: make([]bool, size), near: make([][]neighbour, 0, size),
	}
	for i := range size {
		t.legs[i] = net.Legs(i)
	}
	var profits []float64
	for c := 1; c < size-1; c++ {
		t.halfService[c] = net.Service(c) / 2
		t.idle = min(t.idle, net.FromStart(c)+net.ToEnd(c))
		if t.mandatory[c] = net.Mandatory(c); t.mandatory[c] {
			t.required = append(t.required, int32(c))
		}
		if net.Profit(c) > 0 {
			profits = append(profits, net.Profit(c))
		}
		if len(net.Conflicts(c)) > 0 {
			t.words = bitset.Words(size)
		}
	}
	if len(profits) > 0 {
		// The median, because a few huge profits must not set the temperature for all the rest.
		slices.Sort(profits)
		typical := profits[len(profits)/2]
		for c := range t.worth {
			t.worth[c] = min(net.Profit(c)/typical, 1e100)
		}
	}
	return t
}

func (t *problem) customers() int { return int(t.end) - 1 }

func (t *problem) hasNeighbours() bool { return len(t.near) == int(t.end) }

// listNeighbours lists the neighbours and conflicts of the next node, and returns the work done.
func (t *problem) listNeighbours() int {
	i := len(t.near)
	if i == 0 {
		t.conflicts = make([]uint64, t.words*int(t.end))
	}
	near := make([]neighbour, 0, min(neighbourCount, t.customers()))
	work := 200 + 3*t.customers()
	radius := unusable
	// Files often list nearby customers together, so a sweep outwards from i soon has a tight radius.
	for k := range 2 * max(i, int(t.end)-i) {
		j := i + 1 + k/2
		if k%2 == 1 {
			j = i - 1 - k/2
		}
		if j < 1 || j >= int(t.end) {
			continue
		}
		time := t.legs[i][j]
		if !t.symmetric {
			time = min(time, t.legs[j][i])
		}
		if time -= t.halfService[i] + t.halfService[j]; time >= radius {
			continue
		}
		if len(near) < cap(near) {
			near = near[:len(near)+1]
		}
		at, entry := len(near)-1, neighbour{int32(j), float32(time)}
		for ; at > 0 && near[at-1].time > entry.time; at-- {
			near[at] = near[at-1]
		}
		near[at] = entry
		work += 12 + len(near) - at
		if len(near) == cap(near) {
			radius = float64(near[len(near)-1].time)
		}
	}
	t.near = append(t.near, near)

	for _, j := range t.net.Conflicts(i) {
		t.conflictsOf(int32(i)).Add(j)
	}
	return work + 2*len(t.net.Conflicts(i))
}

func (t *problem) conflictsOf(c int32) bitset.Set {
	return t.conflicts[int(c)*t.words : int(c+1)*t.words]
}
