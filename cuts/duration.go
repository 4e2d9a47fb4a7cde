// Duration cuts: the routes that pass through a customer set S have the time for it. With T the limit, and b and a the
// least times before and after a node,
//
//	Σ_{E(S)} t_ij·x_ij + Σ_{into S} (b_i + t_ij)·x_ij + Σ_{out of S} (t_ij + a_j)·x_ij ≤ T·r(S).
//
// On directed arcs they say exactly that the flow of time in the compact model exists, without its variables (Gale's
// theorem). The violation is a sum over nodes less a cut's capacity, so one maximum flow finds the worst set.

package cuts

import (
	"math"
	"slices"
)

func (s *Separator) findDurations(timing Timing) {
	gain := s.growth.clearedPull(s.size)
	s.flow.Reset(s.size)
	for _, a := range s.arcs {
		inside, entering, leaving := s.timeShares(timing, a.From, a.To)
		gain[a.To] += a.Value * entering
		gain[a.From] += a.Value * (inside - entering)
		s.flow.AddEdge(a.From, a.To, a.Value*max(0, inside-entering-leaving), 0)
	}
	for i, g := range gain {
		s.flow.SetDrain(int32(i), max(0, -g))
	}
	s.flow.SetDrain(0, math.Inf(1))
	s.flow.SetDrain(s.end, math.Inf(1))
	s.charge(30 * len(s.arcs))

	var stuck []int32
	for _, i := range s.visited {
		if gain[i] > 0 && s.flow.Push(i, gain[i]) > 0 {
			stuck = append(stuck, i)
		}
		if !s.charge(10) {
			return
		}
	}
	// What each stuck customer reaches is violated by itself, and tells more than the union of them all.
	const most = 8
	for k := 0; k < len(stuck) && k < most; k++ {
		side := s.flow.Side(stuck[k*len(stuck)/min(most, len(stuck))])
		if !slices.Contains(side, 0) && !slices.Contains(side, s.end) && s.firstTime(^setKey(side)+uint64(timing)) {
			s.offer(&Cut{Family: Duration, Set: s.padded(side), Timing: timing, Limit: roundingMargin})
		}
	}
}
