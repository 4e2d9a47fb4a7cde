// Path cuts. For a path p, let v(p) = x(its arcs) − y(its inner customers), which is 1 if p is driven and at most 0 if
// not. Then
//
//	route:    v(p) ≤ 0                        if no route in time holds p,
//	subpath:  v(p) ≤ x(last of p → R(p))      where R(p) holds the nodes, the end too, that can follow p,
//	logical:  r(p) ≥ y_first + y_last         if the two ends of p conflict,
//
// and the same for the nodes that can come before p. The paths of the support graph are exponentially many, but v only
// falls as a path grows, so the search turns back where it reaches 0. It is capped too.

package cuts

import (
	"slices"

	"github.com/topstmin/topstmin/internal/bitset"
)

// stepsPerSeed caps the search from one node.
const stepsPerSeed = 300

// A walk is the state of the search for paths.
type walk struct {
	families Family
	backward bool // against the direction of directed arcs
	links    [][]link
	path     []int32
	members  bitset.Set
	steps    int

	// The best cut from this seed.
	best      []int32
	family    Family
	length    float64
	violation float64
}

func (s *Separator) findPaths(families Family) {
	w := &s.walk
	if w.members == nil {
		w.members = bitset.New(s.size)
	}
	w.families = families
	if s.symmetry != Directed {
		s.walkFromAll(s.around, false)
		return
	}
	s.walkFromAll(s.out, false)
	if w.families &= Subpath; w.families != 0 {
		s.walkFromAll(s.in, true)
	}
}

func (s *Separator) walkFromAll(links [][]link, backward bool) {
	w := &s.walk
	w.links, w.backward = links, backward
	for seed := int32(0); seed <= s.end && !s.stopped; seed++ {
		if len(links[seed]) == 0 || !s.mayLieOnPath(seed) {
			continue
		}
		w.steps, w.violation, w.family = 0, minViolation, None
		w.path = append(w.path[:0], seed)
		w.members.Add(seed)
		s.extendWalk(0, 0)
		w.members.Remove(seed)
		s.charge(30 * w.steps)
		switch w.family {
		case Logical:
			s.offer(s.logicalCut(w.best))
		case Route:
			s.offer(s.pathCut(Route, w.best, backward))
		case Subpath:
			s.offer(s.subpathCut())
		}
	}
}

// mayLieOnPath rules out the depot of reversible routes, whose edges can be driven twice.
func (g *graph) mayLieOnPath(i int32) bool { return i != 0 || g.symmetry != Reversible }

func (s *Separator) extendWalk(value, length float64) {
	w := &s.walk
	first, last := w.path[0], w.path[len(w.path)-1]
	if len(w.path) > 1 {
		value -= s.visits[last]
	}
	for _, l := range w.links[last] {
		next, v := l.node, value+l.value
		if v <= w.violation || w.members.Has(next) || !s.mayLieOnPath(next) || w.steps >= stepsPerSeed {
			continue
		}
		w.steps++
		longer := length + s.walkLeg(last, next)
		w.path = append(w.path, next)
		switch {
		case !s.inTime(first, next, longer):
			w.propose(Route, v, longer)
		case s.anyApart && s.apart[next].Meets(w.members):
			if s.areApart(first, next) {
				w.propose(Logical, v, longer)
			}
		case s.isCustomer(next):
			w.members.Add(next)
			if w.families&Subpath != 0 {
				s.trySubpath(v, longer)
			}
			s.extendWalk(v, longer)
			w.members.Remove(next)
		}
		w.path = w.path[:len(w.path)-1]
	}
}

func (w *walk) propose(family Family, violation, length float64) {
	if w.families&family != 0 && violation > w.violation {
		w.best, w.family, w.violation, w.length = append(w.best[:0], w.path...), family, violation, length
	}
}

func (s *Separator) trySubpath(value, length float64) {
	w := &s.walk
	first, last := w.path[0], w.path[len(w.path)-1]
	for _, l := range w.links[last] {
		if s.canFollow(first, last, l.node, length) {
			value -= l.value
		}
	}
	w.propose(Subpath, value, length)
}

// canFollow reports whether a route may go on to next from the walk's members, which run from first to last.
func (s *Separator) canFollow(first, last, next int32, length float64) bool {
	return !s.walk.members.Has(next) && s.inTime(first, next, length+s.walkLeg(last, next)) &&
		(!s.anyApart || !s.apart[next].Meets(s.walk.members))
}

func (s *Separator) walkLeg(from, to int32) float64 {
	if s.walk.backward {
		return s.leg(to, from)
	}
	return s.leg(from, to)
}

// inTime reports whether least times allow a route through a path of the walk with these ends and this length.
func (s *Separator) inTime(first, last int32, length float64) bool {
	limit := s.net.Limit()
	return (!s.walk.backward && s.before[first]+length+s.after[last] <= limit) ||
		((s.walk.backward || s.symmetry != Directed) && s.before[last]+length+s.after[first] <= limit)
}

// pathCut returns v(path) ≤ 0.
func (s *Separator) pathCut(family Family, path []int32, backward bool) *Cut {
	cut := &Cut{Family: family}
	for k := 1; k < len(path); k++ {
		cut.Arcs = append(cut.Arcs, s.term(path[k-1], path[k], backward, 1))
		if k < len(path)-1 {
			cut.Visits = append(cut.Visits, Visit{path[k], -1})
		}
	}
	return cut
}

func (g *graph) term(from, to int32, backward bool, value float64) Arc {
	if backward {
		from, to = to, from
	}
	from, to = g.canonical(from, to)
	return Arc{from, to, value}
}

func (s *Separator) subpathCut() *Cut {
	w := &s.walk
	cut := s.pathCut(Subpath, w.best, w.backward)
	first, last := w.best[0], w.best[len(w.best)-1]
	for _, i := range w.best {
		w.members.Add(i)
	}
	for next := range s.end + 1 {
		if (next != s.end || s.symmetry != Reversible) && s.canFollow(first, last, next, w.length) {
			cut.Arcs = append(cut.Arcs, s.term(last, next, w.backward, -1))
		}
	}
	clear(w.members)
	s.charge(10 * s.size)
	return cut
}

func (s *Separator) logicalCut(path []int32) *Cut {
	return s.entryCut(Logical, slices.Sorted(slices.Values(path)), []int32{path[0], path[len(path)-1]}, 0)
}
