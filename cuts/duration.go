// Duration cuts: the routes that pass through a customer set S have the time for it. With T the limit, and b and a the
// least times before and after a node,
//
//	Σ_{E(S)} t_ij·x_ij + Σ_{into S} (b_i + t_ij)·x_ij + Σ_{out of S} (t_ij + a_j)·x_ij ≤ T·r(S).
//
// On directed arcs they say exactly that the flow of time in the compact model exists, without its variables (Gale's
// theorem). The violation is a sum over nodes less a cut's capacity, so one maximum flow finds the worst set. A point
// can escape that cut by crossing the set's border once more, so the border is then opened, and the flow goes on to find a
// larger set around it (nested cuts, as for Steiner trees).

package cuts

import (
	"math"
	"slices"
)

// Each point gives the worst set, up to nestedSets around it, and up to partSets within it. On dang the worst set makes
// the root converge five times as fast as parts alone; more of either kind only make the program dense.
const nestedSets, partSets = 2, 2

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
		s.flow.SetSink(int32(i), max(0, -g))
	}
	s.flow.SetSink(0, math.Inf(1))
	s.flow.SetSink(s.end, math.Inf(1))
	s.charge(30 * len(s.arcs))

	stuck := slices.Clone(s.visited)
	for depth := 0; depth <= nestedSets; depth++ {
		stuck = slices.DeleteFunc(stuck, func(i int32) bool {
			if gain[i] > 0 && s.charge(10) {
				gain[i] = s.flow.Push(i, gain[i])
			}
			return gain[i] <= 0
		})
		if len(stuck) == 0 || s.stopped {
			return
		}
		// The set that the leftover flow of one customer can reach is violated by itself.
		for k := 0; k < min(partSets, len(stuck)) && depth == 0; k++ {
			s.offerDuration(s.flow.Side(stuck[k*len(stuck)/min(partSets, len(stuck))]), timing)
		}
		worst := s.flow.Side(stuck...)
		s.offerDuration(worst, timing)
		s.openBorder(worst)
	}
}

func (s *Separator) offerDuration(set []int32, timing Timing) {
	if !slices.Contains(set, 0) && !slices.Contains(set, s.end) && s.firstTime(^setKey(set)+uint64(timing)) {
		s.offer(&Cut{Family: Duration, Set: s.padded(set), Timing: timing, Limit: roundingMargin})
	}
}

// openBorder lets a whole route's time leave a set by each arc on its border.
func (s *Separator) openBorder(set []int32) {
	s.markAll(set)
	for _, i := range set {
		for _, l := range s.around[i] {
			if !s.mark.Has(l.node) {
				s.flow.AddEdge(i, l.node, 1, 0)
			}
		}
	}
	clear(s.mark)
	s.charge(20 * len(set))
}
