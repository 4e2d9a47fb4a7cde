package checker

// The bound by arcs lets each choice be made alone: the number of routes of a class, the class that visits a customer,
// and the direction in which a class drives between two nodes. The best of each is its term, and the terms add up to the total.

import (
	"iter"
	"math"
	"slices"
)

// boundByArcs evaluates an arcs step. Potentials has a group of triples for each class.
func (c *checker) boundByArcs(s *subproblem, p *prices, potentials [][]int64) {
	total := p.worth
	all := make([]*gains, len(s.classes))
	for n, k := range s.classes {
		g := c.gains(k, p)
		c.shift(g, potentials[n])
		total = bounded(total + times(c.routes[k.number], max(0, g.ofNode[start])))
		total = bounded(total + c.sumOfPairs(g))
		all[n] = g
	}
	if c.lacksCustomer(s) {
		s.close()
		return
	}
	terms := make([]int64, c.last)
	for _, i := range c.customers {
		if s.required[i] {
			terms[i] = math.MinInt64 // Some class has it, and raises this.
		}
		for _, g := range all {
			if g.has[i] {
				terms[i] = max(terms[i], g.ofNode[i])
			}
		}
		total = bounded(total + terms[i])
	}

	gap := c.gap(s, p, total)
	if s.closed {
		return
	}
	for _, i := range c.customers {
		s.required[i] = s.required[i] || terms[i] > gap
	}
	for _, g := range all {
		lost := make([]bool, len(g.arcs))
		for index, reverse := range c.reverseGains(g) {
			lost[index] = g.ofArc[index] < max(0, g.ofArc[index], reverse)-gap
		}
		for _, i := range c.customers {
			g.has[i] = g.has[i] && g.ofNode[i] >= terms[i]-gap
		}
		g.keepArcs(func(index int, _ arc) bool { return !lost[index] })
	}
}

// shift moves amounts from the arcs to their nodes. That changes the sum of no plan, since a node has as many arcs
// out, and as many in, as visits. For node 0 those in are the arcs into the end.
func (c *checker) shift(g *gains, potentials []int64) {
	out, in := make([]int64, c.last+1), make([]int64, c.last+1)
	for k, i := range c.distinct(firsts(potentials, 3), c.node) {
		if i == c.last {
			fail("node -1 has no amounts of its own: node 0 has them")
		}
		out[i], in[i] = potentials[3*k+1], potentials[3*k+2]
		g.chargeNode(i, -out[i]-in[i])
	}
	in[c.last] = in[start]
	for index, a := range g.arcs {
		g.chargeArc(index, out[a.tail]+in[a.head])
	}
}

// sumOfPairs adds up, for each pair of nodes, the greatest of 0 and the gains of its two arcs.
func (c *checker) sumOfPairs(g *gains) (sum int64) {
	for index, reverse := range c.reverseGains(g) {
		a, gain := g.arcs[index], g.ofArc[index]
		if gain > 0 && (gain > reverse || gain == reverse && a.tail < a.head) {
			sum = bounded(sum + gain)
		}
	}
	return sum
}

// reverseGains yields the index of each arc with the gain of its reverse, or with 0 if the class does not have that.
func (c *checker) reverseGains(g *gains) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		next := slices.Clone(g.out) // The tails rise, so the reverses out of each node are sought in their order.
		for index, a := range g.arcs {
			k, gain := next[a.head], int64(0)
			for ; k < g.out[a.head+1] && g.arcs[k].head <= a.tail; k++ {
				if g.arcs[k].head == a.tail {
					gain = g.ofArc[k]
				}
			}
			next[a.head] = k
			c.work(1)
			if !yield(index, gain) {
				return
			}
		}
	}
}
