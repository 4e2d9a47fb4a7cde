package checker

import (
	"math/big"
	"slices"
)

// row is an inequality that the plans of a case obey. Most are linear in the x and y of one class, or of all:
//
//	Σ visits + Σ arcs + inside·x(set) ≤ right.
//
// The rows of time, duration, pairs and rank lines use the fields as their functions below say.
type row struct {
	word    string // of the line that made it
	class   int
	visits  []visitTerm
	arcs    []arcTerm
	set     []node
	inside  int64
	right   int64
	negated bool // the sum is at least right, and not at most

	parameter int64    // A of a time row, the slot of a pairs row, or D of a rank row
	spare     *big.Int // the right side of a time row
}

type visitTerm struct {
	node        node
	coefficient int16
}

type arcTerm struct {
	arc
	coefficient int16
}

func (r *row) addVisits(coefficient int16, nodes ...node) {
	for _, i := range nodes {
		r.visits = append(r.visits, visitTerm{i, coefficient})
	}
}

func (r *row) addArcs(coefficient int16, arcs ...arc) {
	for _, a := range arcs {
		r.arcs = append(r.arcs, arcTerm{a, coefficient})
	}
}

// addEntries adds a multiple of r(S) = y(S) − x(S).
func (r *row) addEntries(coefficient int16, set []node) {
	r.addVisits(coefficient, set...)
	r.set, r.inside = set, -int64(coefficient)
}

// size returns the bytes that a row takes.
func (r *row) size() int64 {
	if r == nil {
		return 0
	}
	return 200 + 4*int64(cap(r.visits)) + 6*int64(cap(r.arcs)) + 2*int64(cap(r.set))
}

// addCut builds the row of a cut, and fails unless every feasible plan obeys it.
func (c *checker) addCut(word string, groups [][]int64) {
	head := groups[0]
	if head[0] < 1 || head[0] > maxCut {
		refuse("the number of a cut is %d, and must be from 1 to the limit of %d", head[0], maxCut)
	}
	r := &row{word: word}
	if word != "pairs" && word != "rank" {
		r.class = c.class(head[1])
	}
	switch word {
	case "reach":
		c.reachCut(r, c.customerList(groups[1]), c.customerList(groups[2]))
	case "clique":
		c.cliqueCut(r, c.customerList(groups[1]))
	case "cycle":
		c.cycleCut(r, c.customerList(groups[1]))
	case "blossom":
		c.blossomCut(r, c.customerList(groups[1]), c.arcList(groups[2]))
	case "tour":
		c.tourCut(r, c.customerList(groups[1]))
	case "path":
		c.pathCut(r, within("W", head[2], -1, 1), c.distinct(groups[1], c.node))
	case "duration": // It holds for any set. Its coefficients are found by chargeDuration.
		r.set = c.customerList(groups[1])
	case "time":
		c.timeCut(r, within("A", head[2], 0, 1<<59))
	case "pairs":
		c.pairsCut(r, within("the slot", head[1], 0, 63), c.customerList(groups[1]), groups[2])
	case "rank":
		c.rankCut(r, within("D", head[1], 1, 1000), groups[1])
	}
	c.keep(r.size() - c.cuts[head[0]].size())
	c.cuts[head[0]] = r
}

func (c *checker) requireApart(i node, others ...node) {
	for _, j := range others {
		if !c.apart(i, j) {
			fail("customers %d and %d are not apart", j, i)
		}
	}
}

// reachCut is y(K) ≤ r(S): each visited customer of K has a route of its own, which enters S.
func (c *checker) reachCut(r *row, set, clique []node) {
	for k, i := range clique {
		if !slices.Contains(set, i) {
			fail("customer %d is not in the set", i)
		}
		c.requireApart(i, clique[:k]...)
	}
	r.addVisits(1, clique...)
	r.addEntries(-1, set)
}

// cliqueCut is y(K) ≤ m(c): a route holds at most one of K.
func (c *checker) cliqueCut(r *row, clique []node) {
	for k, i := range clique {
		c.requireApart(i, clique[:k]...)
	}
	r.addVisits(1, clique...)
	r.right = c.routes[r.class]
}

// cycleCut is y(K) ≤ m(c)·⌊|K|/2⌋: a route holds no two neighbours of the cycle K.
func (c *checker) cycleCut(r *row, cycle []node) {
	if len(cycle) < 3 {
		fail("a cycle needs three or more customers")
	}
	for k, i := range cycle {
		c.requireApart(cycle[(k+1)%len(cycle)], i)
	}
	r.addVisits(1, cycle...)
	r.right = c.routes[r.class] * int64(len(cycle)/2)
}

// blossomCut is x(F) − r(S) ≤ ⌊|F|/2⌋, from x(F) ≤ |F| and x(F) ≤ 2·r(S).
func (c *checker) blossomCut(r *row, set []node, teeth []arc) {
	in := c.marks(set)
	for _, a := range teeth {
		if !in[a.tail] || in[a.head] {
			fail("each pair must lead from the set to a node outside it")
		}
		r.addArcs(1, a, a.reversed())
	}
	r.addEntries(-1, set)
	r.right = int64(len(teeth) / 2)
}

// tourCut forbids a sequence of customers, and its reverse, as a whole route.
func (c *checker) tourCut(r *row, customers []node) {
	if len(customers) == 0 {
		fail("a tour needs a customer")
	}
	for _, way := range [][]node{customers, reversed(customers)} {
		if c.drivable(slices.Concat([]node{start}, way, []node{c.last})) {
			fail("the route can be driven")
		}
		r.addArcs(1, arc{start, way[0]}, arc{way[len(way)-1], c.last})
		if len(customers) == 1 {
			r.addVisits(-1, customers[0])
			return
		}
		r.addArcs(3, arcsOf(way)...)
	}
	r.right = int64(3*len(customers) - 2)
}

// pathCut says that a route that drives a path, in one of the given ways, goes on beyond its last node z as it can.
func (c *checker) pathCut(r *row, ways int64, path []node) {
	if len(path) < 2 {
		fail("a path needs two or more nodes")
	}
	inner, z := path[1:len(path)-1], path[len(path)-1]
	if slices.Contains(inner, start) || slices.Contains(inner, c.last) {
		fail("the start or the end lies inside the path")
	}
	r.addVisits(-1, inner...)
	back := reversed(path)
	if !c.isCustomer[z] && (ways >= 0 && c.drivable(path) || ways <= 0 && c.drivable(back)) {
		fail("the path can be driven")
	}
	if ways >= 0 {
		r.addArcs(1, arcsOf(path)...)
		longer := append(slices.Clone(path), start)
		for j := range c.last + 1 {
			longer[len(path)] = j
			if c.isCustomer[z] && c.legs[z][j] < never && c.drivable(longer) {
				r.addArcs(-1, arc{z, j})
			}
		}
	}
	if ways <= 0 {
		r.addArcs(1, arcsOf(back)...)
		longer := append([]node{start}, back...)
		for j := range c.last + 1 {
			longer[0] = j
			if c.isCustomer[z] && c.legs[j][z] < never && c.drivable(longer) {
				r.addArcs(-1, arc{j, z})
			}
		}
	}
}

// timeCut is Σ leg·x − A·y(0) ≤ spare: the legs of a route add up to at most the limit of its type.
func (c *checker) timeCut(r *row, allowance int64) {
	r.parameter, r.spare = allowance, new(big.Int)
	for _, t := range c.types {
		if !t.serves {
			continue
		}
		spare := big.NewInt(max(0, t.limit-allowance))
		if c.routes[r.class] != 1 {
			r.spare.Add(r.spare, spare.Mul(spare, big.NewInt(min(t.count, c.mostRoutes))))
		} else if spare.Cmp(r.spare) > 0 {
			r.spare = spare
		}
	}
	c.work(20 * len(c.types))
}

// pairsCut counts every second visit to a set, along stretches of the listed pairs, which are its arcs.
func (c *checker) pairsCut(r *row, slot int64, set []node, ends []int64) {
	for pair := range slices.Chunk(ends, 2) {
		a := arc{c.customer(pair[0]), c.customer(pair[1])}
		r.addArcs(0, a, a.reversed())
	}
	r.parameter, r.set, r.right = slot, set, int64(len(set)/2)
}

// rankCut is Σ ⌊w(route)/D⌋ ≤ ⌊Σ w/D⌋. Its visits hold the weights.
func (c *checker) rankCut(r *row, divisor int64, weights []int64) {
	var sum int64
	for k, i := range c.customerList(firsts(weights, 2)) {
		weight := within("a weight", weights[2*k+1], 1, 1000)
		r.addVisits(int16(weight), i)
		sum += weight
	}
	r.parameter, r.right = divisor, sum/divisor
}

// marks returns, for each node, whether a list holds it.
func (p *problem) marks(nodes []node) []bool {
	marked := make([]bool, p.last+1)
	for _, i := range nodes {
		marked[i] = true
	}
	return marked
}

func (a arc) reversed() arc { return arc{a.head, a.tail} }

func reversed(nodes []node) []node {
	back := slices.Clone(nodes)
	slices.Reverse(back)
	return back
}

func arcsOf(path []node) []arc {
	arcs := make([]arc, len(path)-1)
	for k := range arcs {
		arcs[k] = arc{path[k], path[k+1]}
	}
	return arcs
}
