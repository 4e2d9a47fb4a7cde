// Subtour elimination: for a customer set S and k ∈ S,
//
//	r(S) ≥ y_k.
//
// The cycles of the support graph can be exponentially many and still miss a violated set, so only those of two
// customers are listed, and a minimum cut between k and the depots finds the rest. The customers are taken from the
// most visited down, and each then joins the depots: a later set that held it would be violated for it too.
//
// Undirected arcs also admit a path that returns to the start while another returns to the end. As every route leaves
// a set that holds the start and not the end,
//
//	x(E(S ∪ {start})) ≤ y(S).

package cuts

import (
	"math"
	"slices"
)

func (s *Separator) findSubtours() {
	for _, i := range s.visited {
		for _, l := range s.around[i] {
			if s.isCustomer(l.node) && l.value > s.visits[i]+minViolation {
				s.offer(s.entryCut(Subtour, []int32{min(i, l.node), max(i, l.node)}, []int32{l.node}, 0))
			}
		}
	}
	s.loadFlow()
	if s.symmetry == Undirected {
		s.findReturn()
	}
	for _, k := range s.visited {
		if s.flow.Push(k, 2*s.visits[k]) > 2*minViolation {
			if side := s.flow.Side(k); len(side) > 2 {
				s.offer(s.entryCut(Subtour, s.padded(side), []int32{k}, 0))
			}
		}
		s.flow.Undo()
		s.flow.SetSink(k, math.Inf(1))
		if !s.charge(30) {
			return
		}
	}
}

func (s *Separator) findReturn() {
	routes := 0.0
	for _, l := range s.around[0] {
		routes += l.value
	}
	for _, depot := range []int32{0, s.end} {
		s.flow.SetSink(depot, 0)
		if s.flow.Push(depot, routes) > 2*minViolation {
			s.offer(s.returnCut(s.padded(s.flow.Side(depot))))
		}
		s.flow.Undo()
		s.flow.SetSink(depot, math.Inf(1))
	}
}

// returnCut returns the cut of a sorted set that holds either the start or the end.
func (s *Separator) returnCut(set []int32) *Cut {
	cut := s.entryCut(Subtour, set, nil, 0)
	cut.Visits = slices.DeleteFunc(cut.Visits, func(v Visit) bool { return !s.isCustomer(v.Customer) })
	return cut
}
