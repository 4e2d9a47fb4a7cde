// Colouring cuts: the m vehicles colour the visited customers, and two that are apart differ in colour. For a clique K
// and an odd cycle C of customers that are apart,
//
//	y(K) ≤ m,    y(C) ≤ m·(|C| − 1)/2.
//
// The second can only be violated with one or two vehicles. An edge (i, j) of the cycle has length m − y_i − y_j, and
// a violated cycle is shorter than m, so a shortest path between the two copies of a customer in the bipartite double
// of the graph finds it.

package cuts

import "slices"

// maxColourSeeds caps the searches for odd cycles at one point.
const maxColourSeeds = 12

type colours struct {
	distance []float64 // of node 2i + parity
	previous []int32
	open     []int32
}

func (s *Separator) findColourings() {
	if !s.anyApart {
		return
	}
	m := float64(s.vehicles)
	for _, i := range s.visited {
		if !s.common.Intersect(s.apart[i], s.present) || !s.charge(10) {
			continue
		}
		copy(s.common, s.apart[i])
		s.cliqueOf = s.extendClique(append(s.cliqueOf[:0], i), s.common)
		if s.weigh(s.cliqueOf) > m+minViolation {
			s.offer(countCut(s.cliqueOf, m))
		}
	}
	if s.vehicles > 2 {
		return
	}
	stride := max(1, (len(s.visited)+maxColourSeeds-1)/maxColourSeeds)
	for k := s.calls % stride; k < len(s.visited) && !s.stopped; k += stride {
		if cycle := s.oddCycle(s.visited[k]); len(cycle) > 0 {
			s.offer(countCut(cycle, m*float64(len(cycle)/2)))
		}
	}
}

func countCut(customers []int32, limit float64) *Cut {
	cut := &Cut{Family: Colour, Limit: limit, Visits: make([]Visit, len(customers))}
	for k, i := range customers {
		cut.Visits[k] = Visit{i, 1}
	}
	return cut
}

// oddCycle returns a violated odd cycle on the shortest odd walk from the seed back to it, if there is one.
func (s *Separator) oddCycle(seed int32) []int32 {
	c := &s.colours
	if c.distance == nil {
		c.distance, c.previous = make([]float64, 2*s.size), make([]int32, 2*s.size)
	}
	m := float64(s.vehicles)
	for v := range c.distance {
		c.distance[v] = m - 2*minViolation
	}
	const hop = 1e-3 // prefers the cycle with fewer customers, and marks a node as reached
	c.distance[2*seed], c.open = 0, append(c.open[:0], 2*seed)
	for len(c.open) > 0 {
		nearest := 0
		for k, v := range c.open {
			if c.distance[v] < c.distance[c.open[nearest]] {
				nearest = k
			}
		}
		v := c.open[nearest]
		if v == 2*seed+1 {
			return c.cycleTo(v)
		}
		c.open = slices.Delete(c.open, nearest, nearest+1)
		s.common.Intersect(s.apart[v/2], s.present)
		for j := range s.common.All() {
			w := 2*j + (v&1 ^ 1)
			if d := c.distance[v] + hop + max(0, m-s.visits[v/2]-s.visits[j]); d < c.distance[w] {
				if c.distance[w] == m-2*minViolation {
					c.open = append(c.open, w)
				}
				c.distance[w], c.previous[w] = d, v
			}
		}
		if !s.charge(20 + 2*len(c.open) + 5*s.common.Count()) {
			break
		}
	}
	return nil
}

// cycleTo follows the walk back until a customer repeats. Its two copies differ in parity, so the loop is odd.
func (c *colours) cycleTo(v int32) []int32 {
	var walk []int32
	for ; ; v = c.previous[v] {
		if k := slices.Index(walk, v/2); k >= 0 {
			return walk[k:]
		}
		walk = append(walk, v/2)
	}
}
