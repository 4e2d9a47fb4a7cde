// A chain minimises travel. The other goals reach it as constraints or as costs. Every other round for Vehicles or
// Balance forbids the best plan's number of routes or its longest duration, and so looks for any feasible plan with
// less; the rounds between allow just that much. For Balance, the squares of the routes' lengths take the place of travel.
// A stop that is moved, dropped, reordered or off its usual vehicle costs more than any travel, and every other round is
// hot enough to trade those.

package prefer

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
)

const (
	// The temperatures of a round, in the travel of an average arc, the most by which a penalty rises, and the steps in
	// which a route's weights settle. Measured on the roomy and vroom suites.
	firstTemperature, lastTemperature, penaltyMost, weightSteps = 1.2, 0.06, 5, 2000
	// The ratio between the costs of a move, a drop, a change of order and an unusual vehicle.
	changeRatio = 4
	// stepsBetweenChecks is how often the context is looked at.
	stepsBetweenChecks = 32
)

// A chain is one thread's annealing.
type chain struct {
	*sisr.Annealer
	problem *problem
	clocks  []clock

	// Set for each round.
	best    rated
	ownPlan bool // best.plan is the chain's own, and may change in place
	work    int64
	allowed float64
	stopped func() bool

	tighten bool    // the best plan itself is forbidden
	arc     float64 // the travel of an average arc
	steps   int
}

func newChain(p *problem, seed uint64) *chain {
	c := &chain{problem: p}
	c.Annealer = sisr.NewAnnealer(&p.Table, seed, c)
	c.Leg, c.Value, c.Wanted, c.KeepProfit = 1, make([]float64, p.End+1), p.needed, true
	if p.goal == Initial {
		c.Wish(p.earlier, p.usual)
	} else {
		c.Wish(nil, p.usual)
	}
	if p.goal == Balance {
		c.clocks = p.clocks()
	}
	return c
}

// goesOn counts the work of the last step, and reports whether there may be another.
func (c *chain) goesOn() bool {
	c.work += c.TakeWork()
	if c.steps++; c.steps%stepsBetweenChecks == 0 && c.stopped() {
		c.allowed = 0
	}
	return float64(c.work) < c.allowed
}

// rateBest rates the best plan.
func (c *chain) rateBest() {
	c.penalise(1)
	c.Load(c.best.plan)
	c.best.rating = c.rating()
	c.work += c.TakeWork()
}

// begin sets the costs for a round, and loads a plan.
func (c *chain) begin(plan instance.Plan, tighten bool) {
	p, best := c.problem, &c.best
	c.tighten = tighten
	c.arc = max(best.Travel/float64(best.Visited+best.Driven+1), 1e-6*c.MeanTime())
	c.Vehicle = 1e-4 * c.arc
	wish, dropped := min(best.Travel, 2*c.Net.Limit())+c.MeanTime(), 0.0
	if p.goal == Balance {
		// A unit more on an average route costs 1.
		c.Leg, c.Square, wish = 1e-3, float64(best.Driven)/(2*best.Length+c.MeanTime()), 1e-3*c.arc
	}
	if p.usual != nil {
		c.Unusual, wish = wish, changeRatio*wish
	}
	if p.goal == Initial {
		c.Reordered, dropped, c.Moved = wish, changeRatio*wish, changeRatio*changeRatio*wish
	}
	for i := int32(1); i < c.End; i++ {
		// The legs hold the service too, which is no travel.
		if c.Value[i] = 2 * c.Leg * c.HalfService[i]; p.usual != nil && p.usual[i] != sisr.None {
			c.Value[i] += c.Unusual
		}
	}
	for _, i := range slices.Concat(p.earlier...) {
		if p.needed[i] {
			c.Value[i] += dropped
		}
	}
	c.penalise(2*c.arc + c.Moved + c.Unusual)
	c.Load(plan)
	c.constrain()
	c.Heat(firstTemperature*c.arc, lastTemperature*c.arc)
	c.Count(10 * c.Customers())
}

// constrain applies the limits that the best plan sets.
func (c *chain) constrain() {
	switch c.problem.goal {
	case Vehicles:
		if c.MostRoutes = c.best.Driven; c.tighten && c.best.Driven > 1 {
			c.MostRoutes--
		}
		if c.Totals().Driven > c.MostRoutes {
			c.CutRoute(c.smallRoute())
			c.Reinsert()
		}
	case Balance:
		longest := c.best.longest + c.problem.timeRounding/2
		if c.tighten {
			longest = c.best.longest - 100*c.problem.timeRounding
		}
		for r := range c.Vehicles() {
			c.EndBy(r, c.clocks[r].deadline(longest))
		}
	}
	c.Commit()
}

// smallRoute returns a driven route, a small one more often than not.
func (c *chain) smallRoute() int32 {
	smallest, least := int32(0), math.Inf(1)
	for r := range c.Vehicles() {
		if size := float64(c.Size(r)) * c.Between(1, 3); size > 0 && size < least {
			smallest, least = r, size
		}
	}
	return smallest
}

// penalise sets the penalties so that an average visit's time or load, past the limit, costs the given amount.
func (c *chain) penalise(cost float64) {
	c.Penalise(cost/c.MeanTime(), cost, c.arc/cost/10, penaltyMost)
}

// descend moves single customers, reverses routes or parts of them and swaps their tails, until none of that gains.
func (c *chain) descend() {
	c.begin(c.best.plan, false)
	c.penalise(1e7 * (c.arc + c.Moved + c.Unusual))
	for gained := true; gained; {
		gained = false
		for i := int32(1); i < c.End; i++ {
			if !c.goesOn() {
				return
			}
			gained = c.Visits(i) && c.descendAt(i) || gained
		}
	}
}

func (c *chain) descendAt(i int32) bool {
	gain := -c.Leg*c.problem.timeRounding - 1e-9*(c.arc+c.Moved+c.Unusual)
	if c.ShortenAt(i) && c.Decide(gain) {
		return true
	}
	// Of two directions that drive the same, one may wait less.
	if r := c.RouteOf(i); c.Net.Timed() && c.IsFirst(i) {
		c.ReverseRoute(r)
		if c.Mend(); c.Decide(gain) {
			return true
		}
	}
	c.Cut(i)
	c.Reinsert()
	return c.Decide(gain)
}

// anneal runs the round of the given number, and ends it with a descent if it found a better plan.
func (c *chain) anneal(number int) {
	p, before, special := c.problem, c.best.rating, number%2 == 0
	changed := p.goal == Initial && before.changed(p.promised)
	switch {
	case special && changed:
		if number == 0 || c.Chance(0.5) {
			c.beginFromEarlier()
		} else {
			c.begin(c.best.plan, false)
		}
		c.Heat(c.Moved/2, c.Reordered/20)
	case special && (p.goal == Vehicles || p.goal == Balance):
		c.begin(c.best.plan, true)
	default:
		if c.begin(c.best.plan, false); special && before.Unusual > 0 {
			c.Heat(c.Unusual/2, lastTemperature*c.arc)
		}
	}
	for c.goesOn() {
		c.Advance(float64(c.work) / c.allowed)
		c.Reweigh(weightSteps)
	}
	if c.best.rating != before && !c.stopped() {
		c.allowed += float64(c.work) / 4
		c.descend()
	}
}

// beginFromEarlier starts from the earlier plan, with the customers that the best plan has and no others.
func (c *chain) beginFromEarlier() {
	chosen := make([]bool, c.End)
	for _, i := range slices.Concat(c.best.plan...) {
		chosen[i] = true
	}
	plan := make(instance.Plan, len(c.problem.earlier))
	for r, route := range c.problem.earlier {
		plan[r] = slices.DeleteFunc(slices.Clone(route), func(i int) bool { return !chosen[i] })
	}
	c.begin(plan, false)
	for i := int32(1); i < c.End; i++ {
		if chosen[i] && !c.Visits(i) {
			c.Enlist(i)
		}
	}
	c.Reinsert()
	c.Judge()
	c.Commit()
}

// Judge keeps a change that leads to a better plan than the best or regains profit, and rejects one that loses profit.
func (c *chain) Judge() sisr.Verdict {
	rounding := c.problem.profitRounding
	before, now := c.Before().Profit-c.best.Profit, c.Totals().Profit-c.best.Profit
	switch {
	case now < min(before, 0)-rounding:
		return sisr.Reject
	case now >= -rounding && c.record(), before < -rounding && now > before+rounding:
		return sisr.Keep
	}
	return sisr.ByCost
}

// record makes the solution the best plan if it is feasible and better. It then commits the step, and reports true.
func (c *chain) record() bool {
	if !c.Totals().Feasible() {
		return false
	}
	now, old := c.rating(), c.best.rating
	if !c.problem.better(&now, &old) || !c.keepsProfit() || !c.Verify() {
		return false
	}
	if !c.ownPlan {
		c.best.plan, c.ownPlan = nil, true
	}
	c.best = rated{now, c.Plan(c.best.plan)}
	if c.Commit(); c.tighten || now.Driven != old.Driven || now.longest != old.longest {
		c.constrain()
	}
	return true
}

// keepsProfit reports whether the solution has the task's profit by the instance's own sum, which has the last word.
func (c *chain) keepsProfit() bool {
	c.Count(2 * c.Customers())
	for _, route := range c.best.plan {
		if slices.ContainsFunc(route, func(i int) bool { return !c.Visits(int32(i)) && c.Profit[i] > 0 }) {
			c.Count(20 * c.Customers())
			return c.problem.task.In.Profit(c.Net.Plan(c.Plan(nil))) >= c.problem.floor
		}
	}
	return true
}

// rating rates the solution.
func (c *chain) rating() rating {
	r := rating{Totals: *c.Totals()}
	for v, clock := range c.clocks {
		if c.Size(int32(v)) > 0 {
			sums := c.RouteSums(int32(v))
			work := sums.Length + clock.service
			r.longest, r.spread = max(r.longest, clock.duration(sums.Finish)), r.spread+work*work
		}
	}
	c.Count(20 + 5*len(c.clocks))
	r.spread = math.Sqrt(r.spread)
	return r
}
