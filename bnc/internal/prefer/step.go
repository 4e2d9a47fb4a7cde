package prefer

import (
	"sort"

	"github.com/topstmin/topstmin/internal/sisr"
)

const (
	mostStrings   = 3 // that are cut near the centre
	longestString = 7 // customers
)

// The chances that a step
const (
	pSwapTails    = 0.06 // first swaps the tails of two routes
	pReverse      = 0.04 // first reverses part of a route
	pSwapVehicles = 0.04 // first swaps the vehicles of two routes, where that matters
	pCutRoute     = 0.02 // cuts a whole route
	pOntoAny      = 0.06 // forces its centre onto any route, so that an idle vehicle may begin one
	pTrade        = 0.25 // trades customers for unvisited ones of the same profit
	pRefill       = 0.2  // lets unvisited customers compete for the room, which seldom gives the same profit
	pRefillRoute  = 0.5  // then cuts a whole route too
	pIdle         = 0.1  // forces in a customer that earns nothing, which may be a shortcut for those that follow
)

// step ruins and recreates the solution.
func (c *chain) step() {
	centre := c.Pick(true)
	if c.Visits(centre) {
		switch move := c.Unit(); {
		case move < pSwapTails:
			c.CrossNear(centre)
		case move < pSwapTails+pReverse:
			c.ReverseNear(centre)
		case move < pSwapTails+pReverse+pCutRoute:
			c.cutRouteOf(centre)
		case move < pSwapTails+pReverse+pCutRoute+pSwapVehicles && (len(c.Net.Types()) > 1 || c.Moved > 0):
			c.SwapVehicles(c.RouteOf(centre), c.anyRoute())
		}
	}
	c.CutAround(centre, 1+c.Below(mostStrings), longestString)
	if i := c.PickMissing(); i != sisr.None {
		c.Enlist(i)
	}
	if c.Totals().Visited+c.Queued() < c.Customers() {
		switch move := c.Unit(); {
		case c.surplus < -c.problem.profitRounding && move < 0.5:
			c.Enlist(c.Pick(false))
		case move < pTrade:
			c.trade()
		case move < pTrade+pRefill:
			c.refill(centre)
			return
		case move < pTrade+pRefill+pIdle && c.problem.wanted < c.Customers():
			if i := c.Pick(false); !c.Visits(i) && c.problem.isIdle(i) {
				c.Force(i)
			}
		}
	}
	if c.Queued() > 0 && c.Chance(pOntoAny) {
		if i := c.Candidate(c.Below(c.Queued())); !c.Visits(i) {
			c.ForceOnto(i, c.anyRoute())
		}
	}
	c.reinsert()
}

// cutRouteOf cuts the whole route of a customer, unless that is long.
func (c *chain) cutRouteOf(i int32) {
	if r := c.RouteOf(i); r != sisr.None && c.Size(r) <= 6*longestString {
		c.CutRoute(r)
	}
}

func (c *chain) anyRoute() int32 { return int32(c.Below(int(c.Vehicles()))) }

// reinsert puts the queued customers in at any cost, and the idle ones where they save some.
func (c *chain) reinsert() {
	c.order()
	c.Recreate(func(i int32) {
		if c.problem.isIdle(i) {
			c.TryShortcut(i)
		} else {
			c.Force(i)
		}
	})
	c.CloseGaps()
}

// order sorts the queue at random, by size or by remoteness. Idle customers come last.
func (c *chain) order() {
	rule := c.Unit()
	time, load := c.Typical()
	c.Order(func(i int32) float64 {
		switch {
		case c.problem.isIdle(i):
			return -c.Unit()
		case rule < 0.5:
			return c.Unit()
		case rule < 0.7:
			size := 2*c.HalfService[i]/time + 0.1
			if load > 0 {
				size += c.Net.Demand(int(i)) / load
			}
			return size * c.Between(1, 1.5)
		case rule < 0.9:
			return (c.Net.FromStart(int(i)) + c.Net.ToEnd(int(i))) / time
		}
		return time / (time + c.Net.FromStart(int(i)) + c.Net.ToEnd(int(i)))
	})
}

// trade replaces one or two customers of the queue by one or two unvisited ones of the same profit, if it finds such.
func (c *chain) trade() {
	p := c.problem
	for range 3 {
		if c.Queued() == 0 {
			return
		}
		one, other := c.Below(c.Queued()), c.Below(c.Queued())
		if c.Chance(0.6) {
			other = one
		}
		a, b := c.Candidate(one), c.Candidate(other)
		if c.Mandatory[a] || c.Mandatory[b] || a == b && one != other {
			continue
		}
		owed, extra := p.profit[a]-c.surplus, int32(sisr.None)
		if one != other {
			owed += p.profit[b]
		}
		if i := c.Pick(false); c.Chance(0.3) && !c.Visits(i) && !c.Listed(i) && p.profit[i] < owed {
			owed, extra = owed-p.profit[i], i
		}
		if match := c.worth(owed); match != sisr.None && match != extra {
			c.Withdraw(max(one, other))
			if one != other {
				c.Withdraw(min(one, other))
			}
			if c.Enlist(match); extra != sisr.None {
				c.Enlist(extra)
			}
			return
		}
	}
}

// worth returns an optional customer with the given profit that is neither visited nor queued, if it soon finds one.
func (c *chain) worth(profit float64) int32 {
	p := c.problem
	from := func(profit float64) int {
		return sort.Search(len(p.byProfit), func(k int) bool { return p.profit[p.byProfit[k]] > profit })
	}
	equal := p.byProfit[from(profit-p.profitRounding):from(profit+p.profitRounding)]
	c.work += 100
	for range min(2*len(equal), 16) {
		if i := equal[c.Below(len(equal))]; !c.Visits(i) && !c.Listed(i) {
			return i
		}
	}
	return sisr.None
}

// refill queues some unvisited customers too, and inserts only those that fit, or are mandatory.
func (c *chain) refill(centre int32) {
	if c.Chance(pRefillRoute) {
		c.cutRouteOf(c.Pick(true))
	}
	for range 1 + c.Below(4+2*c.Queued()) {
		if c.Chance(0.5) {
			c.EnlistNear(centre)
		} else {
			c.Enlist(c.Pick(false))
		}
	}
	c.order()
	c.Recreate(func(i int32) {
		switch {
		case c.Mandatory[i]:
			c.Force(i)
		case c.problem.isIdle(i):
			c.TryShortcut(i)
		default:
			c.Try(i, 0)
		}
	})
	c.CloseGaps()
}
