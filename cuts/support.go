package cuts

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/internal/bitset"
)

// A link is an arc of the support graph, seen from one of its ends.
type link struct {
	node  int32
	value float64
}

// support is the graph of a point's positive arcs.
type support struct {
	*graph
	arcs    []Arc
	visits  []float64
	visited []int32    // the customers with a positive visit, the most visited first
	present bitset.Set // the same as a set
	out, in [][]link   // by canonical arc
	around  [][]link   // both directions added up
	shadows [][]int32  // the unvisited customers that are closest to each visited one
	mark    bitset.Set // scratch, empty between uses
}

func newSupport(g *Graph) support {
	n := g.size
	return support{
		graph: &g.graph, visits: make([]float64, n), present: bitset.New(n), mark: bitset.New(n),
		out: make([][]link, n), in: make([][]link, n), around: make([][]link, n), shadows: make([][]int32, n),
	}
}

func (s *support) load(p Point) {
	s.arcs, s.visited = p.Arcs, s.visited[:0]
	clear(s.present)
	for i := range s.end + 1 {
		s.out[i], s.in[i], s.around[i], s.shadows[i] = s.out[i][:0], s.in[i][:0], s.around[i][:0], s.shadows[i][:0]
		s.visits[i] = 0
		if s.isCustomer(i) && p.Visits[i] > zero {
			s.visits[i] = p.Visits[i]
			s.visited = append(s.visited, i)
			s.present.Add(i)
		}
	}
	slices.SortFunc(s.visited, func(i, j int32) int { return cmp.Or(cmp.Compare(s.visits[j], s.visits[i]), cmp.Compare(i, j)) })
	for _, a := range p.Arcs {
		s.out[a.From] = append(s.out[a.From], link{a.To, a.Value})
		s.in[a.To] = append(s.in[a.To], link{a.From, a.Value})
		s.around[a.From] = addLink(s.around[a.From], a.To, a.Value)
		s.around[a.To] = addLink(s.around[a.To], a.From, a.Value)
	}
	for i := int32(1); i < s.end; i++ {
		if s.present.Has(i) {
			continue
		}
		for _, j := range s.nearest[i] {
			if j == s.end || s.present.Has(j) {
				s.shadows[j] = append(s.shadows[j], i)
				break
			}
		}
	}
}

func addLink(links []link, node int32, value float64) []link {
	for k := range links {
		if links[k].node == node {
			links[k].value += value
			return links
		}
	}
	return append(links, link{node, value})
}

// padded returns a sorted copy of a set, with the unvisited customers that lie among its members. They do not change
// a cut's violation, and the next point cannot escape the cut by a detour through them.
func (s *support) padded(set []int32) []int32 {
	size := len(set)
	for _, i := range set {
		size += len(s.shadows[i])
	}
	padded := append(make([]int32, 0, size), set...)
	for _, i := range set {
		padded = append(padded, s.shadows[i]...)
	}
	slices.Sort(padded)
	return slices.Compact(padded)
}

func (s *support) markAll(set []int32) {
	for _, i := range set {
		s.mark.Add(i)
	}
}

// entryCut returns r(set) ≥ y(counted) − slack, for a sorted set of customers that holds the counted ones.
func (s *support) entryCut(family Family, set, counted []int32, slack float64) *Cut {
	cut := &Cut{Family: family, Set: set, Limit: slack, Visits: make([]Visit, 0, len(set)-len(counted))}
	s.markAll(counted)
	for _, i := range set {
		if !s.mark.Has(i) {
			cut.Visits = append(cut.Visits, Visit{i, -1})
		}
	}
	clear(s.mark)
	return cut
}

// violation returns by how much the point exceeds the cut's limit.
func (s *support) violation(c *Cut) float64 {
	sum := -c.Limit
	for _, v := range c.Visits {
		sum += v.Value * s.visits[v.Customer]
	}
	for _, a := range c.Arcs {
		for _, l := range s.out[a.From] {
			if l.node == a.To {
				sum += a.Value * l.value
			}
		}
	}
	s.markAll(c.Set)
	if c.Timing != Untimed {
		sum += s.markedTime(c.Timing)
	} else {
		for _, i := range c.Set {
			for _, l := range s.out[i] {
				if s.mark.Has(l.node) {
					sum += l.value
				}
			}
		}
	}
	clear(s.mark)
	return sum
}

func (s *support) markedTime(timing Timing) float64 {
	sum := 0.0
	for _, a := range s.arcs {
		tail, head := s.mark.Has(a.From), s.mark.Has(a.To)
		if !tail && !head {
			continue
		}
		inside, entering, leaving := s.timeShares(timing, a.From, a.To)
		switch {
		case tail && head:
			sum += a.Value * inside
		case head:
			sum += a.Value * entering
		default:
			sum += a.Value * leaving
		}
	}
	return sum
}
