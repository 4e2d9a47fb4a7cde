package tree

// The reasons for steps, in the terms of docs/certificates.md, but in the network's numbering and in units of profit.

import (
	"slices"

	"github.com/topstmin/topstmin/cuts"
)

// DualsKind says how Duals give a bound.
type DualsKind uint8

// The kinds of bounds.
const (
	ByArcs    DualsKind = iota // every arc and visit is priced alone
	ByRoutes                   // by labelling
	ByListing                  // by labelling, after which the good routes make a pool
	ByPool                     // by inspection of the pool
)

// Duals are the multipliers of a Lagrangian bound. Nothing changes them.
type Duals struct {
	Kind  DualsKind
	Bound float64

	Cuts     []CutDual
	Branches []BranchDual

	// By arcs: for each class and node, the dual values of the arcs out of it and into it. Node 0 is the start in Out
	// and the end in In. Order numbers the routes, if there are several classes.
	Out, In [][]float64
	Order   []int32

	// By routes.
	Charges  []float64 // by node
	Memory   []Region  // by node
	Narrowed []int32   // the classes that lose arcs
}

// A CutDual is a cut with its multiplier. That of a timed cut is for each unit of time.
type CutDual struct {
	*Cut
	Value float64
}

// A BranchDual is the multiplier of the last branch on a variable in one direction.
type BranchDual struct {
	Variable
	Up    bool
	Value float64
}

// A Region is where routes remember a customer, and the customers there that its bit stands for. It is empty if the
// customer is not remembered.
type Region struct {
	Slot                int
	Customers, Partners []int32
}

// CutKind is the word that begins a cut's line in a certificate.
type CutKind string

// The kinds of cuts.
const (
	Reach    CutKind = "reach"
	Clique   CutKind = "clique"
	Cycle    CutKind = "cycle"
	Blossom  CutKind = "blossom"
	Tour     CutKind = "tour"
	Path     CutKind = "path"
	Duration CutKind = "duration"
	Time     CutKind = "time"
	Pairs    CutKind = "pairs"
	Rank     CutKind = "rank"
)

// A Cut is the witness of a valid inequality, from which a checker builds its row.
type Cut struct {
	Kind  CutKind
	Class int32
	// Nodes and More are the two groups of its line. For Rank, More holds the weights of the Nodes.
	Nodes, More []int32
	// Parameter is the way of a Path, the slot of Pairs, or the divisor of Rank.
	Parameter int32
	// PerRoute is what a Time cut allows each route.
	PerRoute float64
}

// SetCut returns the witness of a colouring cut for so many vehicles, or of a cut that counts the entries into a set of
// customers.
func SetCut(cut *cuts.Cut, vehicles int) *Cut {
	var visits []int32
	for _, v := range cut.Visits {
		visits = append(visits, v.Customer)
	}
	switch {
	case cut.Family != cuts.Colour:
		// Those that must be reached are the ones without a term.
		slices.Sort(visits)
		return &Cut{Kind: Reach, Nodes: cut.Set, More: slices.DeleteFunc(slices.Clone(cut.Set), func(i int32) bool {
			_, found := slices.BinarySearch(visits, i)
			return found
		})}
	case cut.Limit > float64(vehicles):
		return &Cut{Kind: Cycle, Nodes: visits}
	}
	return &Cut{Kind: Clique, Nodes: visits}
}
