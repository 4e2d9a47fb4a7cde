// Blossoms: routes cross the border of a customer set H an even number of times. For an odd set F of edges across it,
// each driven at most once,
//
//	x(E(H)) + x(F) ≤ y(H) + (|F| − 1)/2.
//
// It is violated if x(border \ F) + Σ_F (1 − x) < 1, so the handles H worth trying are the minimum cuts under the
// weights min(x, 1 − x) (Letchford, Reinelt and Theis, 2008). Gusfield's method lists them without shrinking.

package cuts

import (
	"math"
	"slices"
)

func (s *Separator) findBlossoms() {
	// The two depots act as one node, whose degree is even.
	merged := func(i int32) int32 { return i % s.end }
	s.flow.Reset(s.size)
	var nodes []int32
	for i := range s.end + 1 {
		for _, l := range s.around[i] {
			weight := s.toothWeight(i, l)
			if weight <= zero {
				continue
			}
			if i < l.node {
				s.flow.AddEdge(merged(i), merged(l.node), weight, weight)
			}
			if !s.mark.Has(merged(i)) {
				s.mark.Add(merged(i))
				nodes = append(nodes, merged(i))
			}
		}
	}
	clear(s.mark)

	// With no sink, a side is a whole component. Its first node is the root of its tree of cuts.
	parent := slices.Repeat([]int32{-1}, s.size)
	for _, i := range nodes {
		if parent[i] < 0 {
			component := s.flow.Side(i)
			for _, j := range component {
				parent[j] = i
			}
			s.tryHandle(component)
		}
	}
	for _, i := range nodes {
		root := parent[i]
		if root == i || !s.charge(30) {
			continue
		}
		s.flow.SetSink(root, math.Inf(1))
		if s.flow.Push(i, 1) > 2*minViolation {
			side := s.flow.Side(i)
			for _, j := range side {
				if j != i && parent[j] == root {
					parent[j] = i
				}
			}
			s.tryHandle(side)
		}
		s.flow.Undo()
		s.flow.SetSink(root, 0)
	}
}

func (s *Separator) mayBeTooth(i int32, l link) bool {
	return s.mayLieOnPath(i) && s.mayLieOnPath(l.node)
}

func (s *Separator) toothWeight(i int32, l link) float64 {
	if s.mayBeTooth(i, l) {
		return min(l.value, 1-l.value)
	}
	return l.value
}

// tryHandle chooses the best teeth for one side of a cut.
func (s *Separator) tryHandle(side []int32) {
	s.markAll(side)
	if s.mark.Has(0) {
		side = slices.DeleteFunc(slices.Clone(s.visited), s.mark.Has)
		clear(s.mark)
		s.markAll(side)
	}
	var teeth [][2]int32
	var swing [2]int32 // the edge that is cheapest to move into or out of the teeth
	slack, swingCost := 0.0, math.Inf(1)
	for _, i := range side {
		for _, l := range s.around[i] {
			if s.mark.Has(l.node) {
				continue
			}
			slack += s.toothWeight(i, l)
			if !s.mayBeTooth(i, l) {
				continue
			}
			if l.value > 0.5 {
				teeth = append(teeth, [2]int32{i, l.node})
			}
			if cost := math.Abs(1 - 2*l.value); cost < swingCost {
				swing, swingCost = [2]int32{i, l.node}, cost
			}
		}
	}
	clear(s.mark)
	s.charge(50 + 20*len(side))
	if len(teeth)%2 == 0 {
		slack += swingCost
		if k := slices.Index(teeth, swing); k >= 0 {
			teeth = slices.Delete(teeth, k, k+1)
		} else {
			teeth = append(teeth, swing)
		}
	}
	if len(teeth) < 3 || slack > 1-2*minViolation {
		return
	}
	handle := slices.DeleteFunc(s.padded(side), func(i int32) bool {
		return slices.ContainsFunc(teeth, func(tooth [2]int32) bool { return tooth[1] == i })
	})
	cut := s.entryCut(Blossom, handle, nil, float64(len(teeth)/2))
	for _, tooth := range teeth {
		for _, backward := range []bool{false, true} {
			if !backward || s.symmetry == Directed {
				cut.Arcs = append(cut.Arcs, s.term(tooth[0], tooth[1], backward, 1))
			}
		}
	}
	s.offer(cut)
}
