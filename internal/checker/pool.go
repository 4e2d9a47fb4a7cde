package checker

import (
	"slices"
)

// pool holds the class and the set of customers of every route of every plan of a case, and perhaps of others.
// A nil pool stands for none, and its methods do nothing.
type pool struct {
	routes []pooled
	listed int64 // the bytes of the routes' customers, until a clone shares those
}

type pooled struct {
	class     int
	customers []node // sorted
}

func (r pooled) holds(i node) bool { return slices.Contains(r.customers, i) }

func (p *pool) clone() *pool {
	if p == nil {
		return nil
	}
	return &pool{routes: slices.Clone(p.routes)}
}

func (p *pool) size() int64 {
	if p == nil {
		return 0
	}
	return p.listed + 32*int64(cap(p.routes))
}

func (p *pool) drop(lost func(pooled) bool) {
	if p != nil {
		p.routes = slices.DeleteFunc(p.routes, lost)
	}
}

// tie drops the routes that hold one of two customers without the other.
func (p *pool) tie(a, b node) {
	p.drop(func(r pooled) bool { return r.holds(a) != r.holds(b) })
}

// listRoutes evaluates a list step.
func (c *checker) listRoutes(s *subproblem, p *prices, charges []int64) {
	labellings := c.price(s, p, charges, []bool{true})
	if s.closed {
		return
	}
	s.pool = &pool{}
	for _, l := range labellings {
		c.listGood(l, s.pool)
	}
	for _, pair := range s.tied {
		s.pool.tie(pair.tail, pair.head)
		c.work(len(s.pool.routes))
	}
}

// bundle holds the paths with one set of customers and one last node. Only those dominate each other.
type bundle struct {
	customers []node // sorted
	last      node
	paths     []label
}

// listGood adds the set of each good route with no repeat and no conflict. It grows paths one customer at a time.
func (c *checker) listGood(l *labelling, into *pool) {
	l.backward.finish()
	level := []bundle{{last: start, paths: l.forward.sites[start].byTime}}
	var held int64 // the bytes of the level
	for len(level) > 0 {
		before := c.scratch
		level = c.lengthen(l, level)
		grown := c.scratch - before
		c.borrow(-held)
		held = grown
		for _, b := range level {
			if b.last == c.last {
				into.routes = append(into.routes, pooled{l.class.number, b.customers})
				into.listed += 2 * int64(cap(b.customers))
				c.borrow(32 + 2*int64(cap(b.customers)))
			}
		}
	}
	c.borrow(-held)
}

// lengthen returns the paths that have one more arc than those of a level, and may begin a good route.
func (c *checker) lengthen(l *labelling, level []bundle) (longer []bundle) {
	places := map[string]int{}
	var customers []node
	var key []byte
	for _, b := range level {
		edges := l.forward.sites[b.last].edges
		for n := range edges {
			e := &edges[n]
			conflicts := c.conflicts[e.head]
			if slices.ContainsFunc(b.customers, func(i node) bool { return i == e.head || conflicts[i] }) {
				continue
			}
			for k := range b.paths {
				from := &b.paths[k]
				if from.time > e.last {
					continue
				}
				if _, found := l.forward.join(from, e, l.good); !found {
					continue
				}
				path, allowed := l.forward.follow(from, e)
				if !allowed {
					continue
				}
				customers = append(customers[:0], b.customers...)
				if e.head != c.last {
					place, _ := slices.BinarySearch(customers, e.head)
					customers = slices.Insert(customers, place, e.head)
				}
				key = append(key[:0], byte(e.head), byte(e.head>>8))
				for _, i := range customers {
					key = append(key, byte(i), byte(i>>8))
				}
				place, known := places[string(key)]
				if !known {
					place = len(longer)
					places[string(key)] = place
					longer = append(longer, bundle{customers: slices.Clone(customers), last: e.head})
					c.borrow(100 + 2*int64(len(key)))
				}
				before := cap(longer[place].paths)
				l.forward.sites[e.head].insert(&longer[place].paths, &path)
				c.borrow(labelSize * int64(cap(longer[place].paths)-before))
			}
		}
	}
	return longer
}

// boundByPool evaluates a pool step.
func (c *checker) boundByPool(s *subproblem, p *prices, numbers []int64) {
	if s.pool == nil {
		fail("the case has no pool")
	}
	charges, total := c.readCharges(s, p, numbers)
	gains := make([]*gains, len(c.routes))
	for _, k := range s.classes {
		gains[k.number] = c.chargedGains(k, p, charges)
	}
	s.pool.drop(func(r pooled) bool { return !gains[r.class].hasAll(r.customers) })

	ranks := c.newRanks(p)
	c.borrow(8 * int64(len(s.pool.routes)))
	values, best := make([]int64, len(s.pool.routes)), make([]int64, len(c.routes))
	for n, r := range s.pool.routes {
		ofNode := gains[r.class].ofNode
		value := ofNode[start] - ranks.charge(r.customers, c.meter)
		for _, i := range r.customers {
			value = bounded(value + ofNode[i])
		}
		values[n], best[r.class] = value, max(best[r.class], value)
	}
	for _, k := range s.classes {
		total = bounded(total + times(c.routes[k.number], best[k.number]))
	}

	gap := c.gap(s, p, total)
	if s.closed {
		return
	}
	good := s.pool.routes[:0]
	for n, r := range s.pool.routes {
		if values[n] >= best[r.class]-gap {
			good = append(good, r)
		}
	}
	s.pool.routes = good
}

// ranks are the rank rows of a bound, by customer.
type ranks struct {
	rows    []pricedRow
	weights [][]rankTerm
	sums    []int32 // w(route) of each row, and 0 between routes
}

type rankTerm struct{ row, weight int32 }

func (c *checker) newRanks(p *prices) *ranks {
	r := &ranks{rows: p.rows, weights: make([][]rankTerm, c.last), sums: make([]int32, len(p.rows))}
	for n, row := range p.rows {
		if row.word == "rank" {
			c.borrow(8 * int64(len(row.visits)))
			for _, term := range row.visits {
				r.weights[term.node] = append(r.weights[term.node], rankTerm{int32(n), int32(term.coefficient)})
			}
		}
	}
	return r
}

// charge returns Σ μ·⌊w(route)/D⌋.
func (r *ranks) charge(customers []node, m *meter) (charge int64) {
	for _, i := range customers {
		for _, term := range r.weights[i] {
			r.sums[term.row] += term.weight
		}
		m.work(1 + len(r.weights[i]))
	}
	for _, i := range customers {
		for _, term := range r.weights[i] {
			if row, sum := &r.rows[term.row], int64(r.sums[term.row]); sum >= row.parameter {
				charge = bounded(charge + times(row.multiplier, sum/row.parameter))
			}
			r.sums[term.row] = 0
		}
	}
	return charge
}
