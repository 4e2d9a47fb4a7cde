package cuts

import "math"

// An Arc is a canonical arc (see [Graph.Canonical]) with its value in a point, or its coefficient in a cut.
type Arc struct {
	From, To int32
	Value    float64
}

// A Visit is a customer with its coefficient in a cut.
type Visit struct {
	Customer int32
	Value    float64
}

// A Point is a solution of a relaxation. The arcs at each customer add up to twice its visit, and as much leaves the
// start as reaches the end.
type Point struct {
	// Arcs lists the arcs with a positive value, each once.
	Arcs []Arc
	// Visits has a value for each node of the network. Those of the start and the end are ignored.
	Visits []float64
}

// Timing says how a cut counts the time that a route spends before and after its set. An undirected edge does not tell
// which of the two lies beyond it, so there are several safe guesses.
type Timing uint8

// The timings.
const (
	Untimed Timing = iota // the cut counts arcs, not time
	Even                  // exact for directed and for reversible arcs
	Early                 // exact for a set that routes enter from the start
	Late                  // exact for a set that routes leave for the end
)

// A Cut is the inequality
//
//	(the arcs of Set) + Arcs·x + Visits·y ≤ Limit.
//
// It names a set, and not the arcs in it, so that it stays small and gives the coefficient of an arc that a relaxation
// has left out. A cut must not be changed.
type Cut struct {
	Family Family
	// Set lists nodes in increasing order. An arc with both ends in it has coefficient 1, if the cut is untimed.
	Set []int32
	// Timing, unless it is Untimed, gives the arcs with an end in Set the coefficients of [Graph.Times].
	Timing Timing
	// Arcs are further terms. They add to those of Set, and name no arc twice.
	Arcs   []Arc
	Visits []Visit
	Limit  float64
}

// key identifies a cut whatever the order of its terms. If two cuts had one key, one would be missed, which is safe.
func (c *Cut) key() uint64 {
	key := mix(math.Float64bits(c.Limit)) + setKey(c.Set)
	key = mix(key + uint64(c.Timing))
	for _, a := range c.Arcs {
		key += mix(mix(uint64(a.From)<<32|uint64(a.To)) ^ math.Float64bits(a.Value))
	}
	for _, v := range c.Visits {
		key += mix(mix(^uint64(v.Customer)) ^ math.Float64bits(v.Value))
	}
	return key
}

func setKey(set []int32) uint64 {
	var key uint64
	for _, i := range set {
		key += mix(uint64(i))
	}
	return key
}

// mix is the output function of SplitMix64.
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
