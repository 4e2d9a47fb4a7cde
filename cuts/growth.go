// Clique and set cuts both bound r(S) from below, so both want sets that few routes enter. Such sets are grown from a
// seed, each time by the customer that leaves r(S) smallest, and every stage is shown to both families.

package cuts

import (
	"math"

	"github.com/topstmin/topstmin/internal/bitset"
)

// maxSeeds caps the sets grown at one point. The seeds change from one point to the next.
const maxSeeds = 24

type growth struct {
	order    []int32
	members  bitset.Set
	frontier []int32
	pull     []float64 // the arcs between a node and the set
	entries  []float64 // r of each prefix of order
}

func (g *growth) clearedPull(n int) []float64 {
	if g.pull == nil {
		g.pull, g.members = make([]float64, n), bitset.New(n)
	}
	clear(g.pull)
	return g.pull
}

func (s *Separator) growSets(families Family) {
	cliques, sets := families&Clique != 0 && s.anyApart, families&Set != 0 && s.closure != nil
	if !cliques && !sets {
		return
	}
	s.loadFlow()
	s.tours.budget = toursPerPoint
	stride := (len(s.visited) + maxSeeds - 1) / maxSeeds
	for k := s.calls % max(1, stride); k < len(s.visited) && !s.stopped; k += stride {
		s.grow(s.visited[k])
		if cliques {
			s.findCliqueInGrowth()
		}
		if sets {
			s.findSetInGrowth()
		}
	}
}

// grow orders the customers that are connected to the seed.
func (s *Separator) grow(seed int32) {
	g := &s.growth
	pull := g.clearedPull(s.size)
	clear(g.members)
	g.order, g.entries, g.frontier = g.order[:0], g.entries[:0], append(g.frontier[:0], seed)
	entries := 0.0
	for len(g.frontier) > 0 && s.charge(25+2*len(g.frontier)) {
		best, least := 0, math.Inf(1)
		for k, i := range g.frontier {
			if added := s.visits[i] - pull[i]; added < least {
				best, least = k, added
			}
		}
		i := g.frontier[best]
		g.frontier[best] = g.frontier[len(g.frontier)-1]
		g.frontier = g.frontier[:len(g.frontier)-1]
		entries += least
		g.order, g.entries = append(g.order, i), append(g.entries, entries)
		g.members.Add(i)
		for _, l := range s.around[i] {
			if !s.present.Has(l.node) || g.members.Has(l.node) {
				continue
			}
			if pull[l.node] == 0 {
				g.frontier = append(g.frontier, l.node)
			}
			pull[l.node] += l.value
		}
	}
}
