// A certificate states each cut by a witness: a set, a path or a clique, from which the checker builds a row on directed
// arcs. That row is at least as strong on every arc as the program's, up to multiples of the degree rows.

package arcs

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// uncertified are the families whose cuts rest on a computation that a checker would have to repeat.
const uncertified = cuts.Set | cuts.Fleet

// witness returns a cut's witness, and whether a certificate can state the cut. A return cut needs none.
func (p *problem) witness(cut *cuts.Cut, block int32) (witness *tree.Cut, ok bool) {
	switch cut.Family {
	case cuts.Subtour, cuts.Clique, cuts.Logical, cuts.Colour:
		if p.holdsDepot(cut.Set) {
			return nil, true
		}
		vehicles := p.net.Vehicles()
		if block > 0 {
			vehicles = 1
		}
		witness = tree.SetCut(cut, vehicles)
	case cuts.Duration:
		witness = &tree.Cut{Kind: tree.Duration, Nodes: cut.Set}
	case cuts.Blossom:
		witness = p.blossomWitness(cut)
	case cuts.Route, cuts.Subpath:
		witness = p.pathWitness(cut)
	}
	if witness == nil {
		return nil, false
	}
	witness.Class = block
	return witness, true
}

func (p *problem) holdsDepot(set []int32) bool {
	return len(set) > 0 && (set[0] == 0 || set[len(set)-1] == p.end)
}

func (p *problem) blossomWitness(cut *cuts.Cut) *tree.Cut {
	w := &tree.Cut{Kind: tree.Blossom, Nodes: cut.Set}
	for _, a := range cut.Arcs {
		if slices.Contains(cut.Set, a.From) {
			w.More = append(w.More, a.From, a.To)
		} else if !p.directed() {
			w.More = append(w.More, a.To, a.From)
		}
	}
	return w
}

// pathWitness reads a path back from its terms: its arcs in order, then any onward arcs, and its inner customers. It
// returns nil for a cut on several routes.
func (p *problem) pathWitness(cut *cuts.Cut) *tree.Cut {
	if cut.Arcs[len(cut.Arcs)-1].Value > 1 || len(cut.Arcs) == 1 && len(cut.Visits) == 1 {
		tour := []int32{cut.Arcs[0].To}
		for _, a := range cut.Arcs[min(2, len(cut.Arcs)):] {
			tour = append(tour, otherEnd(a, tour[len(tour)-1]))
		}
		return &tree.Cut{Kind: tree.Tour, Nodes: tour}
	}
	if cut.Limit != 0 {
		return nil
	}
	first := cut.Arcs[0]
	second := first.To
	switch {
	case len(cut.Visits) > 0:
		second = cut.Visits[0].Customer
	case len(cut.Arcs) > 1:
		if onward := cut.Arcs[1]; onward.From == first.From || onward.To == first.From {
			second = first.From
		}
	case cut.Family == cuts.Subpath:
		return nil // Nothing tells from which end it cannot go on.
	}
	w := &tree.Cut{Kind: tree.Path, Nodes: []int32{otherEnd(first, second), second}}
	for _, a := range cut.Arcs[1 : 1+len(cut.Visits)] {
		w.Nodes = append(w.Nodes, otherEnd(a, w.Nodes[len(w.Nodes)-1]))
	}
	if p.directed() && second == first.To {
		w.Parameter = 1
	} else if p.directed() {
		w.Parameter = -1
	}
	return w
}

func otherEnd(a cuts.Arc, node int32) int32 { return a.From + a.To - node }
