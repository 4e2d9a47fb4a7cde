package checker

// The bound by routes charges π(i) for each visit, and hands the charges back in one sum. No customer is visited twice,
// so a plan earns at most
//
//	worth + Σ π(i) + Σ over its routes of their values,
//
// and no route is worth more than the best relaxed route of its class.

import (
	"math/bits"
	"slices"
)

// region is the ng-memory of one customer. Within it a relaxed route neither repeats that customer nor meets a partner.
type region struct {
	slot                int64
	customers, partners []node
}

func (c *checker) setRegion(groups [][]int64) {
	h := c.customer(groups[0][0])
	r := region{groups[0][1], c.customerList(groups[1]), c.customerList(groups[2])}
	if len(r.customers) == 0 {
		r = region{}
	} else if !slices.Contains(r.customers, h) {
		fail("the region of customer %d does not hold it", h)
	}
	within("the slot", r.slot, 0, 63)
	in := c.marks(r.customers)
	for _, i := range r.partners {
		if !in[i] || !c.conflicts[h][i] {
			fail("partner %d must be in the region, and in conflict with customer %d", i, h)
		}
	}
	old := c.regions[h]
	c.keep(2 * int64(cap(r.customers)+cap(r.partners)-cap(old.customers)-cap(old.partners)))
	c.regions[h] = r
}

// slots says what each bit of a label's words means at one node.
type slots struct {
	inRegions uint64    // the regions that hold the node
	own       uint64    // its own region
	bars      uint64    // its own region, and those of which it is a partner
	member    uint64    // the pairs rows that count its visits
	regionOf  [64]node  // the customer to which each of its regions belongs
	penalty   [64]int64 // the multiplier of each pairs row that has it as a member or in a pair
}

// assignSlots fails if a slot would mean two things at one node.
func (c *checker) assignSlots(p *prices) []slots {
	c.borrow(1200 * int64(c.last))
	all := make([]slots, c.last+1)
	for _, h := range c.customers {
		r := c.regions[h]
		for _, i := range r.customers {
			if other := all[i].regionOf[r.slot]; other != 0 {
				fail("the regions of customers %d and %d share slot %d and customer %d", other, h, r.slot, i)
			}
			all[i].regionOf[r.slot] = h
			all[i].inRegions |= 1 << r.slot
		}
		for _, i := range r.partners {
			all[i].bars |= 1 << r.slot
		}
		if len(r.customers) > 0 {
			all[h].own = 1 << r.slot
			all[h].bars |= 1 << r.slot
		}
	}
	rowOf := make([][64]int32, c.last+1) // a place in p.rows, from 1
	var sum int64
	for place, r := range p.rows {
		if r.word != "pairs" {
			continue
		}
		sum = bounded(sum + r.multiplier) // So no payment for odd slots passes maxNumber.
		claim := func(i node) {
			if other := rowOf[i][r.parameter]; other != 0 && other != int32(place+1) {
				fail("two pairs rows share slot %d and customer %d", r.parameter, i)
			}
			rowOf[i][r.parameter], all[i].penalty[r.parameter] = int32(place+1), r.multiplier
		}
		for _, i := range r.set {
			claim(i)
			all[i].member |= 1 << r.parameter
		}
		for _, term := range r.arcs { // They are there in both directions.
			claim(term.tail)
		}
	}
	return all
}

// pay returns the sum of the multipliers of some pairs rows.
func (s *slots) pay(rows uint64) (sum int64) {
	for ; rows != 0; rows &= rows - 1 {
		sum += s.penalty[bits.TrailingZeros64(rows)]
	}
	return sum
}

// sharedRegions returns the slots of the regions that hold two nodes.
func sharedRegions(a, b *slots) (shared uint64) {
	for both := a.inRegions & b.inRegions; both != 0; both &= both - 1 {
		if slot := bits.TrailingZeros64(both); a.regionOf[slot] == b.regionOf[slot] {
			shared |= 1 << slot
		}
	}
	return shared
}

// listedPairs returns, for each arc, the slots of the pairs rows that list it.
func (c *checker) listedPairs(g *gains, p *prices) []uint64 {
	listed := make([]uint64, len(g.arcs))
	for _, r := range p.rows {
		if r.word != "pairs" {
			continue
		}
		for _, term := range r.arcs {
			if index, found := g.find(term.arc); found {
				listed[index] |= 1 << r.parameter
			}
		}
		c.work(10 * len(r.arcs))
	}
	return listed
}

// readCharges returns π for each node, and the worth plus the most that the visits of a plan can be charged.
func (c *checker) readCharges(s *subproblem, p *prices, numbers []int64) (charges []int64, total int64) {
	charges, total = make([]int64, c.last+1), p.worth
	for k, i := range c.customerList(firsts(numbers, 2)) {
		charges[i] = numbers[2*k+1]
		if count, _ := s.holders(i); count > 0 && (charges[i] > 0 || s.required[i]) {
			total = bounded(total + charges[i])
		}
	}
	return charges, total
}

// chargedGains returns the gains of a class, less the charges.
func (c *checker) chargedGains(k *class, p *prices, charges []int64) *gains {
	g := c.gains(k, p)
	for _, i := range c.customers {
		g.chargeNode(i, charges[i])
	}
	return g
}

// price finds the best relaxed route of each class, and may close the case. If it does not, it returns the labellings
// of the wanted classes, each of which knows what a good route is worth.
func (c *checker) price(s *subproblem, p *prices, numbers []int64, wanted []bool) []*labelling {
	charges, total := c.readCharges(s, p, numbers)
	slots := c.assignSlots(p)
	var labellings []*labelling
	for _, k := range s.classes {
		borrowed := c.scratch
		l := c.newLabelling(c.chargedGains(k, p, charges), p, slots)
		l.findBest()
		total = bounded(total + times(c.routes[k.number], l.best))
		if wanted[0] || wanted[k.number] {
			labellings = append(labellings, l)
		} else {
			c.scratch = borrowed
		}
	}
	gap := c.gap(s, p, total)
	if s.closed {
		return nil
	}
	for _, l := range labellings {
		l.good = l.best - gap
	}
	return labellings
}

// boundByRoutes evaluates a routes step.
func (c *checker) boundByRoutes(s *subproblem, p *prices, charges, narrowed []int64) {
	wanted := make([]bool, len(c.routes))
	for _, number := range narrowed {
		wanted[c.class(number)] = true
	}
	for _, l := range c.price(s, p, charges, wanted) {
		l.narrow()
	}
}

// narrow shrinks the window of each arc to the times of the good routes over it, and drops the arcs that have none.
func (l *labelling) narrow() {
	l.forward.finish()
	l.backward.finish()
	windows, used := l.class.windows, make([]bool, len(l.class.arcs))
	for _, at := range l.forward.sites {
		for _, e := range at.edges {
			if first := l.forward.firstGood(&at, &e); first != nil {
				used[e.arc], windows[e.arc].from = true, max(windows[e.arc].from, first.time)
			}
		}
	}
	for _, at := range l.backward.sites {
		for _, e := range at.edges {
			if used[e.arc] { // The good route that the forward side found is found from here too.
				windows[e.arc].until = l.limit - e.arrival(l.backward.firstGood(&at, &e))
			}
		}
	}
	l.class.keepArcs(func(index int, _ arc) bool { return used[index] })
}
