package checker

import (
	"math/big"
	"slices"
)

// subproblem is a case: the better plans that obey the splits above it.
type subproblem struct {
	closed     bool
	required   []bool
	propagated []bool   // the required customers to which the rule of propagation has been applied
	classes    []*class // from class 1
	forced     []arc
	tied       []arc // pairs of customers on one route
	pool       *pool // nil until a list step
}

// class is what the routes of one class may still use in a case.
type class struct {
	number  int
	has     []bool   // its customers, the start and the end
	arcs    []arc    // sorted by tail and head; those of a lost customer go at the next keepArcs
	windows []window // one for each arc, in a proof by routes
}

// window bounds the time at the tail of an arc.
type window struct{ from, until int64 }

// allPlans returns the first case. Order holds the customers by which the routes are sorted into classes.
func (c *checker) allPlans(order []node) *subproblem {
	s := &subproblem{required: make([]bool, c.last+1), propagated: make([]bool, c.last+1)}
	for _, i := range c.customers {
		s.required[i] = c.at(i).Mandatory
	}
	for number := 1; number < len(c.routes); number++ {
		k := &class{number: number, has: make([]bool, c.last+1)}
		k.has[start], k.has[c.last] = true, true
		for _, i := range c.served {
			k.has[i] = !c.byRoutes || c.types[number-1].has[i]
		}
		for _, i := range order[:min(number-1, len(order))] {
			k.has[i] = false
		}
		for i := range c.last {
			before := k.size()
			for j := range c.last + 1 {
				if !c.byRoutes && c.legs[i][j] < never {
					k.arcs = append(k.arcs, arc{i, j})
				} else if c.byRoutes && c.types[number-1].leg(i, j) < never {
					k.arcs = append(k.arcs, arc{i, j})
					k.windows = append(k.windows, window{c.types[number-1].open[i], c.types[number-1].close[i]})
				}
			}
			c.borrow(k.size() - before)
			c.work(int(c.last))
		}
		s.classes = append(s.classes, k)
	}
	return s
}

func (s *subproblem) clone() *subproblem {
	twin := &subproblem{
		closed: s.closed, required: slices.Clone(s.required), propagated: slices.Clone(s.propagated),
		forced: slices.Clone(s.forced), tied: slices.Clone(s.tied), pool: s.pool.clone(),
	}
	for _, k := range s.classes {
		twin.classes = append(twin.classes, &class{k.number, slices.Clone(k.has), slices.Clone(k.arcs), slices.Clone(k.windows)})
	}
	return twin
}

// size returns the bytes that a case takes.
func (s *subproblem) size() int64 {
	size := int64(2*len(s.required)+4*len(s.forced)+4*len(s.tied)) + s.pool.size()
	for _, k := range s.classes {
		size += k.size()
	}
	return size
}

func (k *class) size() int64 {
	return 100 + int64(len(k.has)) + 4*int64(cap(k.arcs)) + 16*int64(cap(k.windows))
}

// close marks a case as one with no better plan, and frees what it knew.
func (s *subproblem) close() { *s = subproblem{closed: true} }

// is reports whether the class counts where a step names a number.
func (k *class) is(number int) bool { return number == 0 || number == k.number }

// keepArcs drops the arcs of lost customers, and those that fail a test, which is given their present index.
func (k *class) keepArcs(keep func(index int, a arc) bool) {
	kept := 0
	for index, a := range k.arcs {
		if k.has[a.tail] && k.has[a.head] && keep(index, a) {
			k.arcs[kept] = a
			if len(k.windows) > 0 {
				k.windows[kept] = k.windows[index]
			}
			kept++
		}
	}
	k.arcs, k.windows = k.arcs[:kept], k.windows[:min(kept, len(k.windows))]
}

// find returns the index of an arc, if the class has it.
func (k *class) find(a arc) (index int, found bool) {
	key := func(a arc) int { return int(a.tail)<<16 + int(a.head) }
	index, found = slices.BinarySearchFunc(k.arcs, key(a), func(b arc, want int) int { return key(b) - want })
	return index, found && k.has[a.tail] && k.has[a.head]
}

// holders returns how many classes have a customer, and one of those.
func (s *subproblem) holders(i node) (count int, holder *class) {
	for _, k := range s.classes {
		if k.has[i] {
			count, holder = count+1, k
		}
	}
	return count, holder
}

// split divides a case by a count that is whole in every plan, and proves both parts.
func (c *checker) split(s *subproblem, word string, groups [][]int64) {
	if len(c.splits) == maxDepth {
		refuse("a case has more than the limit of %d splits above it", maxDepth)
	}
	atMost := c.readCount(word, groups)
	waiting := s.size() + atMost.size()
	c.keep(waiting)
	c.work(int(waiting / 16))
	first := s.clone()
	if atMost.right == 0 && !s.closed {
		c.countIsZero(first, atMost)
		c.countIsPositive(s, atMost)
	}
	depth := len(c.splits)
	c.splits = append(c.splits, atMost)
	c.prove(first)
	first.close()
	c.keep(atMost.size() - waiting)
	c.splits[depth] = atMost.otherwise()
	c.prove(s)
	c.keep(-atMost.size())
	c.splits = c.splits[:depth]
}

// readCount returns the row of the first case of a split.
func (c *checker) readCount(word string, groups [][]int64) *row {
	if word == "together" {
		return &row{word: word, set: c.customerList(groups[0])}
	}
	r := &row{word: word, class: c.class(groups[0][0]), right: within("K", groups[0][1], 0, 10_000)}
	switch {
	case word == "drives":
		r.addArcs(1, c.arcList(groups[1])...)
	case word == "entries":
		r.addEntries(1, c.customerList(groups[1]))
	case slices.Equal(groups[1], []int64{0}):
		r.addVisits(1, start)
	default:
		r.addVisits(1, c.customerList(groups[1])...)
	}
	return r
}

// otherwise returns the row of the second case of a split, given that of the first.
func (r row) otherwise() *row {
	r.right++
	r.negated = true
	return &r
}

// countIsZero narrows a case to the plans in which the count of a split is 0.
func (c *checker) countIsZero(s *subproblem, count *row) {
	if count.word == "together" {
		a, b := count.set[0], count.set[1]
		s.pool.drop(func(r pooled) bool { return r.holds(a) && r.holds(b) })
		return
	}
	for _, k := range s.classes {
		if !k.is(count.class) {
			continue
		}
		switch count.word {
		case "visits":
			for _, term := range count.visits {
				if term.node == start {
					clear(k.has[1:c.last])
				} else {
					k.has[term.node] = false
				}
			}
		case "drives":
			lost := make([]bool, len(k.arcs))
			for _, term := range count.arcs {
				if index, found := k.find(term.arc); found {
					lost[index] = true
				}
			}
			k.keepArcs(func(index int, _ arc) bool { return !lost[index] })
		}
	}
}

// countIsPositive narrows a case to the plans in which the count of a split is 1 or more.
func (c *checker) countIsPositive(s *subproblem, count *row) {
	var visited []node // by one route
	switch {
	case count.word == "together":
		visited = count.set
	case count.word == "visits" && len(count.visits) == 1 && count.visits[0].node != start:
		visited = []node{count.visits[0].node}
		for _, k := range s.classes {
			k.has[visited[0]] = k.has[visited[0]] && k.is(count.class)
		}
	case count.word == "drives" && len(count.arcs) > 0:
		a := count.arcs[0].arc
		for _, i := range []node{a.tail, a.head} {
			avoids := func(term arcTerm) bool { return term.tail != i && term.head != i }
			if c.isCustomer[i] && !slices.ContainsFunc(count.arcs, avoids) {
				visited = append(visited, i)
			}
		}
		if len(count.arcs) == 1 {
			c.force(s, a)
		}
	}
	for _, i := range visited {
		s.required[i] = true
	}
	if len(visited) == 2 {
		s.tied = append(s.tied, arc{visited[0], visited[1]})
		s.pool.tie(visited[0], visited[1])
	}
}

// force notes that an arc is driven. A customer is left only once, and entered only once.
func (c *checker) force(s *subproblem, forced arc) {
	s.forced = append(s.forced, forced)
	for _, k := range s.classes {
		k.keepArcs(func(_ int, a arc) bool {
			rival := a.tail == forced.tail && c.isCustomer[a.tail] || a.head == forced.head && c.isCustomer[a.head]
			return a == forced || !rival
		})
	}
}

// propagate takes from a class of one route the customers that are apart from one which that route must visit.
func (c *checker) propagate(s *subproblem) {
	for again := true; again; {
		again = false
		for _, i := range c.customers {
			if !s.required[i] || s.propagated[i] {
				continue
			}
			c.work(len(s.classes))
			if count, k := s.holders(i); count == 1 && c.routes[k.number] == 1 {
				s.propagated[i], again = true, true
				for _, j := range c.customers {
					k.has[j] = k.has[j] && (j == i || !c.apart(i, j))
				}
			}
		}
	}
}

// end fails unless the case holds no better plan.
func (c *checker) end(s *subproblem) {
	if s.closed {
		return
	}
	c.propagate(s)
	if !c.lacksCustomer(s) && !c.lacksArc(s) && !c.forcesBadRoute(s) && !c.earnsTooLittle(s) {
		fail("the case is not closed: nothing shows that it holds no better plan")
	}
}

// lacksCustomer reports whether no class has some required customer.
func (c *checker) lacksCustomer(s *subproblem) bool {
	return slices.ContainsFunc(c.customers, func(i node) bool {
		count, _ := s.holders(i)
		return s.required[i] && count == 0
	})
}

// lacksArc reports whether a split above asks for one of some arcs, and all of those are lost.
func (c *checker) lacksArc(s *subproblem) bool {
	return slices.ContainsFunc(c.splits, func(r *row) bool {
		if r.word != "drives" || !r.negated {
			return false
		}
		for _, k := range s.classes {
			c.work(10 * len(r.arcs))
			for _, term := range r.arcs {
				if _, found := k.find(term.arc); found && k.is(r.class) {
					return false
				}
			}
		}
		return true
	})
}

// forcesBadRoute reports whether forced arcs make a whole route that no type can drive.
func (c *checker) forcesBadRoute(s *subproblem) bool {
	next := make([]node, c.last+1) // start, where no arc is forced
	for _, a := range s.forced {
		next[a.tail] = a.head
	}
	return c.byRoutes && slices.ContainsFunc(s.forced, func(a arc) bool {
		route := []node{a.tail, a.head}
		for i := a.head; c.isCustomer[i] && len(route) <= len(s.forced); i = next[i] {
			route = append(route, next[i])
		}
		c.work(len(route))
		if a.tail != start || route[len(route)-1] != c.last {
			return false
		}
		return !slices.ContainsFunc(s.classes, func(k *class) bool {
			return k.hasAll(route) && c.types[k.number-1].canDrive(route)
		})
	})
}

func (k *class) hasAll(nodes []node) bool {
	return !slices.ContainsFunc(nodes, func(i node) bool { return !k.has[i] })
}

// earnsTooLittle reports whether all the customers that are left earn less than the goal.
func (c *checker) earnsTooLittle(s *subproblem) bool {
	sum := new(big.Rat)
	for _, i := range c.served {
		if count, _ := s.holders(i); count > 0 {
			sum.Add(sum, exact(c.at(i).Profit))
		}
		c.work(100 + len(s.classes))
	}
	return sum.Cmp(c.goal) < 0
}
