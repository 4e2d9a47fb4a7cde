// A chain minimises travel. The other goals reach it as constraints or as costs. Every other round for Vehicles or
// Balance forbids the best plan's number of routes or its longest duration, and so looks for any feasible plan with
// less; the rounds between allow just that much. For Initial, a stop that is moved, dropped or reordered costs more
// than any travel, and every other round is hot enough to trade those.

package prefer

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
	"github.com/topstmin/topstmin/internal/splitmix"
)

const (
	// The temperatures of a round, in the travel of an average arc. Measured on the roomy suite.
	firstTemperature, lastTemperature = 0.7, 0.03
	// The swaps that follow a step, and their share of its temperature.
	swapsPerRoute, swapsMost, swapHeat = 20, 1000, 0.5
	// The share of steps after which the solution should keep the rule of a penalty.
	feasibleShare = 0.5
	// The ratio between the costs of a move, a drop and a change of order.
	changeRatio = 4
	// prohibitive is a penalty, as a multiple of the first one, that nothing outweighs.
	prohibitive = 1e7
	// neighboursTried is the number of neighbours to which the descent tries to join a customer.
	neighboursTried = 10
	// stepsBetweenChecks is how often the context is looked at.
	stepsBetweenChecks = 32
)

// A chain is one thread's annealing.
type chain struct {
	*sisr.Solution
	problem *problem
	random  splitmix.Random
	clocks  []clock

	// Set for each round.
	best    rated
	work    int64
	allowed float64
	stopped func() bool

	tighten        bool    // the best plan itself is forbidden
	surplus        float64 // the solution's profit less the best plan's
	arc            float64 // the travel of an average arc
	warp, overload sisr.Penalty
	steps          int
}

func newChain(p *problem, seed uint64) *chain {
	c := &chain{problem: p, random: splitmix.New(seed)}
	c.Solution = sisr.New(&p.Table, &c.random)
	c.Leg, c.Value = 1, make([]float64, p.End)
	switch p.goal {
	case Balance:
		c.clocks = p.clocks()
	case Initial:
		c.Remember(p.earlier)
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

// begin sets the costs for a round, and loads a plan.
func (c *chain) begin(plan instance.Plan, tighten bool) {
	time, _ := c.Typical()
	c.tighten = tighten
	c.arc = max(c.best.travel/float64(c.best.stops+c.best.driven+1), 1e-6*time)
	c.Vehicle = 1e-4 * c.arc
	dropped := 0.0
	if c.problem.goal == Initial {
		c.Reordered = min(c.best.travel, 2*c.Net.Limit()) + time
		dropped = changeRatio * c.Reordered
		c.Moved = changeRatio * dropped
	}
	// The legs hold the service too, which is no travel.
	for i := range c.Value {
		c.Value[i] = 2*c.HalfService[i] + dropped*c.problem.promised[i]
	}
	c.penalise(2*c.arc + c.Moved)
	c.Load(plan)
	c.surplus = c.problem.task.In.Profit(c.Net.Plan(c.Plan())) - c.best.profit
	c.constrain()
	c.work += int64(30 * c.Customers())
}

// constrain applies the limits that the best plan sets.
func (c *chain) constrain() {
	switch c.problem.goal {
	case Vehicles:
		if c.MostRoutes = c.best.driven; c.tighten && c.best.driven > 1 {
			c.MostRoutes--
		}
		if c.Totals().Driven > c.MostRoutes {
			c.CutRoute(c.smallRoute())
			c.reinsert()
			c.surplus += c.Gain(c.problem.profit)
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
	time, load := c.Typical()
	most := prohibitive * (c.arc + c.Moved)
	c.warp = sisr.Penalty{Weight: cost / time, Least: c.arc / time / 10, Most: most / time}
	if load > 0 {
		c.overload = sisr.Penalty{Weight: cost / load, Least: c.arc / load / 10, Most: most / load}
	}
	c.Warp, c.Overload = c.warp.Weight, c.overload.Weight
}

// countChanges completes the rating of the best plan.
func (c *chain) countChanges() {
	c.begin(c.best.plan, false)
	c.best.rating = c.rating()
}

// descend moves single customers, reverses parts of routes and swaps their tails, until none of that gains.
func (c *chain) descend() {
	c.begin(c.best.plan, false)
	c.penalise(prohibitive * (c.arc + c.Moved))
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
	gains := func() bool {
		c.reinsert()
		return c.decide(-c.problem.timeRounding - 1e-9*(c.arc+c.Moved))
	}
	for _, ahead := range [2]bool{true, false} {
		if c.ExchangeEnd(i, ahead) && gains() {
			return true
		}
		for _, near := range c.Near[i][:min(neighboursTried, len(c.Near[i]))] {
			if c.Visits(near.ID) && c.Exchange(i, near.ID, ahead) && gains() {
				return true
			}
		}
	}
	c.Cut(i)
	return gains()
}

// anneal runs the round of the given number, and ends it with a descent if it found a better plan.
func (c *chain) anneal(number int) {
	before, special := c.best.rating, number%2 == 0
	hot := special && c.problem.goal == Initial && before.moved+before.dropped+before.reordered > 0
	if hot && (number == 0 || c.Chance(0.5)) {
		c.beginFromEarlier()
	} else {
		c.begin(c.best.plan, special && (c.problem.goal == Vehicles || c.problem.goal == Balance))
	}
	first, last := firstTemperature*c.arc, lastTemperature*c.arc
	if hot {
		first, last = c.Moved/2, c.Reordered/20
	}
	for temperature := first; c.goesOn(); {
		if c.steps%8 == 0 {
			temperature = first * math.Pow(last/first, float64(c.work)/c.allowed)
		}
		c.step()
		c.decide(temperature * c.Exponential())
		c.trySwaps(swapHeat * temperature)
		totals := c.Totals()
		c.warp.Adapt(float64(min(totals.Late, 1)) - (1 - feasibleShare))
		c.overload.Adapt(float64(min(totals.Heavy, 1)) - (1 - feasibleShare))
		c.Warp, c.Overload = c.warp.Weight, c.overload.Weight
	}
	if c.best.rating != before && !c.stopped() {
		c.allowed += float64(c.work) / 4
		c.descend()
	}
}

// trySwaps makes those of some random swaps between routes that annealing accepts.
func (c *chain) trySwaps(temperature float64) {
	for tries := min(swapsPerRoute*(c.Totals().Driven-1), swapsMost); tries > 0; {
		if threshold := temperature * c.Exponential(); c.Swap(&tries, threshold, false) {
			c.decide(threshold)
		}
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
	c.reinsert()
	c.surplus += c.Gain(c.problem.profit)
	if !c.note() {
		c.Commit()
	}
}

// decide ends a step. It keeps the step, and says so, if that leads to a better plan than the best, regains profit, or
// loses no profit and raises the cost by at most the threshold.
func (c *chain) decide(threshold float64) bool {
	rounding := c.problem.profitRounding
	before, missing := c.surplus, c.Before().Missing
	c.surplus += c.Gain(c.problem.profit)
	if c.note() {
		return true
	}
	var keep bool
	switch now := c.Totals().Missing; {
	case now != missing:
		keep = now < missing
	case c.surplus < min(before, 0)-rounding:
	default:
		keep = before < -rounding && c.surplus > before+rounding || c.Change() <= threshold
	}
	if keep {
		c.Commit()
	} else {
		c.Undo()
		c.surplus = before
	}
	return keep
}

// note makes the solution the best plan if it is feasible and better. It then commits the step, and reports true.
func (c *chain) note() bool {
	if !c.Totals().Feasible() || c.surplus < -c.problem.profitRounding {
		return false
	}
	now := c.rating()
	if !c.problem.better(&now, &c.best.rating) {
		return false
	}
	// The instance's own sums and tests have the last word.
	plan, in := c.Plan(), c.problem.task.In
	c.work += int64(40 * (c.Customers() + len(plan)))
	if now.profit = in.Profit(c.Net.Plan(plan)); now.profit < c.problem.floor || !c.problem.better(&now, &c.best.rating) {
		return false
	}
	for r, route := range plan {
		if !slices.Equal(route, c.best.plan[r]) && !c.problem.vehicle(r).Fits(route) {
			return false
		}
	}
	c.best, c.surplus = rated{now, plan}, 0
	c.Commit()
	c.constrain()
	return true
}

// rating rates the solution, which is feasible.
func (c *chain) rating() rating {
	totals, sums := c.Totals(), c.Sums()
	r := rating{profit: c.best.profit + c.surplus, travel: sums.Length - sums.Service, stops: totals.Visited, driven: totals.Driven}
	switch c.problem.goal {
	case Balance:
		for v := range c.Vehicles() {
			if c.Size(v) > 0 {
				r.longest = max(r.longest, c.clocks[v].duration(c.Finish(v)))
			}
		}
	case Initial:
		// The value beyond the service is that of the promised customers.
		r.moved, r.reordered = c.Changes()
		r.dropped = c.problem.promises - int(math.Round((sums.Value-sums.Service)/(changeRatio*c.Reordered)))
	}
	return r
}
