package prefer

import (
	"sort"

	"github.com/topstmin/topstmin/internal/sisr"
)

// Where some customers are not visited, the chances that a step
const (
	pTrade  = 0.25 // trades customers for unvisited ones of the same profit
	pRefill = 0.2  // lets unvisited customers compete for the room, which seldom gives the same profit
)

// Step ruins and recreates the solution.
func (c *chain) Step() {
	unvisited, surplus := c.Before().Visited < c.Customers(), c.Before().Profit-c.best.Profit
	centre := c.Ruin()
	if unvisited {
		switch move := c.Unit(); {
		case surplus < -c.problem.profitRounding && move < 0.5:
			c.Enlist(c.Pick(false))
		case move < pTrade:
			c.trade(surplus)
		case move < pTrade+pRefill:
			c.Refill(centre)
			return
		}
	}
	c.Rearrange(centre)
}

// trade replaces one or two customers of the queue by one or two unvisited ones, if it finds such that the solution's
// surplus of profit over the best plan's becomes 0.
func (c *chain) trade(surplus float64) {
	for tries := 0; tries < 3 && c.Queued() > 0; tries++ {
		one, other := c.Below(c.Queued()), c.Below(c.Queued())
		if c.Chance(0.6) {
			other = one
		}
		a, b := c.Candidate(one), c.Candidate(other)
		if c.Mandatory[a] || c.Mandatory[b] || c.Crew(a) != nil || c.Crew(b) != nil || a == b && one != other {
			continue
		}
		owed, extra := c.Profit[a]-surplus, int32(sisr.None)
		if one != other {
			owed += c.Profit[b]
		}
		if i := c.Pick(false); c.Chance(0.3) && !c.Visits(i) && !c.Listed(i) && c.problem.tradable(i) && c.Profit[i] < owed {
			owed, extra = owed-c.Profit[i], i
		}
		if match := c.unvisitedWith(owed); match != sisr.None && match != extra {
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

// unvisitedWith returns an optional customer with the given profit that is neither visited nor queued, if it soon finds one.
func (c *chain) unvisitedWith(profit float64) int32 {
	p := c.problem
	from := func(profit float64) int {
		return sort.Search(len(p.byProfit), func(k int) bool { return p.Profit[p.byProfit[k]] > profit })
	}
	equal := p.byProfit[from(profit-p.profitRounding):from(profit+p.profitRounding)]
	c.Count(100)
	for range min(2*len(equal), 16) {
		if i := equal[c.Below(len(equal))]; !c.Visits(i) && !c.Listed(i) {
			return i
		}
	}
	return sisr.None
}
