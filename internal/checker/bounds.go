package checker

// A plan obeys each row, so with any multipliers μ ≥ 0
//
//	profit ≤ profit + Σ μ·(right side − left side) = worth + Σ gain·y + Σ gain·x.
//
// This file finds the worth and the gains. Each kind of bound then limits the last two sums in its own way.

import (
	"math"
	"math/big"
	"slices"
)

// prices are the multipliers of a bound, in units of 2^unit.
type prices struct {
	unit    int
	mostGap int64 // that the step claims
	rows    []pricedRow
	worth   int64
	profits []int64 // rounded up
}

type pricedRow struct {
	*row
	multiplier int64 // negative for a negated row
}

// bound evaluates an arcs, routes, list or pool step, which closes the case or may narrow it.
func (c *checker) bound(s *subproblem, word string, groups [][]int64) {
	if s.closed {
		return
	}
	if c.byRoutes == (word == "arcs") {
		fail("%q does not belong in this kind of proof", word)
	}
	if word == "arcs" {
		c.propagate(s)
	}
	for _, k := range s.classes {
		k.keepArcs(func(int, arc) bool { return true })
		c.work(len(k.arcs) + int(c.last))
	}
	p := c.readPrices(s, word, groups[0], groups[1])
	switch word {
	case "arcs":
		c.boundByArcs(s, p, groups[2:])
	case "routes":
		c.boundByRoutes(s, p, groups[2], groups[3])
	case "list":
		c.listRoutes(s, p, groups[2])
	case "pool":
		c.boundByPool(s, p, groups[2])
	}
}

func (c *checker) readPrices(s *subproblem, word string, head, multipliers []int64) *prices {
	p := &prices{unit: int(within("U", head[0], -1100, 1100)), mostGap: head[1], profits: make([]int64, c.last+1)}
	for _, i := range c.served {
		if count, _ := s.holders(i); count > 0 && c.at(i).Profit > 0 {
			units := math.Ceil(math.Ldexp(c.at(i).Profit, -p.unit))
			p.profits[i] = bounded(int64(min(max(units, 1), 2*maxNumber)))
		}
	}
	places := map[*row]int{}
	for pair := range slices.Chunk(multipliers, 2) {
		r, multiplier := c.row(pair[0]), within("a multiplier", pair[1], 0, maxNumber)
		if !takes(word, r.word) {
			fail("%q takes no row of %q, such as row %d", word, r.word, pair[0])
		}
		if r.negated {
			multiplier = -multiplier
		}
		if k, listed := places[r]; listed {
			p.rows[k].multiplier = bounded(p.rows[k].multiplier + multiplier)
		} else {
			places[r] = len(p.rows)
			p.rows = append(p.rows, pricedRow{r, multiplier})
		}
	}
	for _, r := range p.rows {
		p.worth = bounded(p.worth + r.worth())
	}
	return p
}

// row returns the cut of a positive number, or the row of a split above for a negative one.
func (c *checker) row(number int64) *row {
	if number < 0 && -number <= int64(len(c.splits)) {
		return c.splits[-number-1]
	}
	if c.cuts[number] == nil {
		fail("there is no row %d", number)
	}
	return c.cuts[number]
}

// takes reports whether a kind of bound can price a kind of row.
func takes(bound, row string) bool {
	switch row {
	case "visits", "clique", "cycle":
		return true
	case "drives", "entries", "reach", "blossom", "tour", "path":
		return bound != "pool"
	case "time", "duration":
		return bound == "arcs"
	case "pairs":
		return bound == "routes" || bound == "list"
	case "rank":
		return bound == "pool"
	}
	return false
}

// worth returns μ times the right side, rounded up.
func (r pricedRow) worth() int64 {
	if r.word != "time" {
		return times(r.multiplier, r.right)
	}
	product := new(big.Int).Mul(big.NewInt(r.multiplier), r.spare)
	worth := ceiling(new(big.Rat).SetInt(product), 58)
	if !worth.IsInt64() {
		overflow()
	}
	return bounded(worth.Int64())
}

// gap returns how far a total lies above the least that a better plan earns. If it is below, the case is closed.
func (c *checker) gap(s *subproblem, p *prices, total int64) int64 {
	gap := new(big.Int).Sub(big.NewInt(total), ceiling(c.goal, p.unit))
	if gap.Sign() < 0 {
		s.close()
		return 0
	}
	if gap.Cmp(big.NewInt(p.mostGap)) > 0 {
		goal, _ := c.goal.Float64()
		if p.mostGap < 0 {
			fail("the bound of %.10g does not close the case: a better plan needs to earn only %.10g", math.Ldexp(float64(total), p.unit), goal)
		}
		fail("the bound of %.10g is more than the claimed %.6g above the goal of %.10g",
			math.Ldexp(float64(total), p.unit), math.Ldexp(float64(p.mostGap), p.unit), goal)
	}
	return gap.Int64()
}

// ceiling returns ⌈x / 2^exponent⌉.
func ceiling(x *big.Rat, exponent int) *big.Int {
	above := new(big.Int).Lsh(x.Num(), uint(max(0, -exponent)))
	below := new(big.Int).Lsh(x.Denom(), uint(max(0, exponent)))
	return above.Neg(above.Div(above.Neg(above), below))
}

// gains are the amounts that the linear rows leave to the nodes and the arcs of one class.
type gains struct {
	*class
	ofNode []int64
	ofArc  []int64
	out    []int // the arcs out of i have the indices from out[i] to before out[i+1]
}

func (c *checker) gains(k *class, p *prices) *gains {
	c.borrow(8*int64(len(k.arcs)) + 16*int64(c.last))
	g := &gains{class: k, ofNode: slices.Clone(p.profits), ofArc: make([]int64, len(k.arcs)), out: make([]int, c.last+2)}
	for _, a := range k.arcs {
		g.out[a.tail+1]++
	}
	for i := range c.last + 1 {
		g.out[i+1] += g.out[i]
	}
	for _, r := range p.rows {
		if !k.is(r.class) {
			continue
		}
		switch r.word {
		case "pairs", "rank": // These are not linear. The bounds that take them charge for them route by route.
		case "time":
			c.chargeTime(g, r)
		case "duration":
			c.chargeDuration(g, r)
		default:
			c.chargeLinear(g, r)
		}
	}
	return g
}

func (g *gains) chargeNode(i node, amount int64) { g.ofNode[i] = bounded(g.ofNode[i] - amount) }

func (g *gains) chargeArc(index int, amount int64) { g.ofArc[index] = bounded(g.ofArc[index] - amount) }

func (c *checker) chargeLinear(g *gains, r pricedRow) {
	c.work(len(r.visits) + 10*len(r.arcs))
	for _, term := range r.visits {
		g.chargeNode(term.node, times(r.multiplier, int64(term.coefficient)))
	}
	for _, term := range r.arcs {
		if index, found := g.find(term.arc); found {
			g.chargeArc(index, times(r.multiplier, int64(term.coefficient)))
		}
	}
	if len(r.set) == 0 {
		return
	}
	in, amount := c.marks(r.set), times(r.multiplier, r.inside)
	for _, i := range r.set {
		for index := g.out[i]; index < g.out[i+1]; index++ {
			if in[g.arcs[index].head] {
				g.chargeArc(index, amount)
			}
		}
		c.work(g.out[i+1] - g.out[i])
	}
}

// chargeTime and chargeDuration round each charge down, which can only raise a gain.
func (c *checker) chargeTime(g *gains, r pricedRow) {
	g.chargeNode(start, scaled(r.multiplier, -r.parameter, 58))
	for index, a := range g.arcs {
		g.chargeArc(index, scaled(r.multiplier, c.legs[a.tail][a.head], 58))
	}
	c.work(len(g.arcs))
}

// chargeDuration prices the row that each passage through a set, with the least times before and after it, fits into
// the longest limit. A passage has one arc into the set, and one out of it.
func (c *checker) chargeDuration(g *gains, r pricedRow) {
	in, before, after := c.marks(r.set), c.distances(start), c.distancesToEnd()
	for index, a := range g.arcs {
		if !in[a.tail] && !in[a.head] {
			continue
		}
		ticks := c.legs[a.tail][a.head]
		if !in[a.tail] {
			ticks += before[a.tail]
		}
		if !in[a.head] {
			ticks += after[a.head] - c.longest
		}
		g.chargeArc(index, scaled(r.multiplier, ticks, 58))
	}
	c.work(len(g.arcs))
}
