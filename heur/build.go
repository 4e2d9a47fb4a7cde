// Building: a start is loaded as far as it keeps the rules, and then completed, mandatory customers first.

package heur

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
)

const (
	batchSize      = 24 // the customers that one piece of building tries
	coloursCounted = 12 // the routes that mostConstrainedFirst looks at
)

// begin loads a plan, makes it feasible if dropping customers can, and lists the others for building.
func (c *cycle) begin(plan instance.Plan) {
	c.overfill, c.done, c.mandatoryOnly, c.tight = c.mandatoryOnly, 0, false, false
	c.Value, c.Wanted, c.Breach = c.problem.worth, c.problem.earns, sisr.UsualBreach
	c.weigh()
	c.Load(plan)
	c.overfill = c.overfill || c.Totals().Visited <= int(c.Vehicles())
	c.weigh()
	c.replaceMandatory()
	c.settle()
	c.listWaiting()
}

// replaceMandatory moves some mandatory customers of infeasible routes to their best places there. Trimming would
// otherwise drop all the customers around one whose window has moved.
func (c *cycle) replaceMandatory() {
	left := 4 * batchSize
	for _, i := range c.Required {
		if r := c.RouteOf(i); r != sisr.None && !c.Keeps(r) && left > 0 {
			left--
			c.Cut(i)
			c.ForceOnto(i, r)
			c.Mend()
			c.Decide(0)
		}
	}
	c.Count(2 * len(c.Required))
}

// listWaiting lists the customers that are wanted and not visited: the mandatory ones first, and then by worth and chance.
func (c *cycle) listWaiting() {
	noise, keys := c.Between(0.2, 3), make([]float64, c.End)
	c.waiting = c.waiting[:0]
	for i := int32(1); i < c.End; i++ {
		if keys[i] = c.Value[i] * c.Between(1, 1+noise); c.Mandatory[i] {
			keys[i] = 1e200 * c.Between(1, 2)
		}
		if !c.Visits(i) && keys[i] > 0 {
			c.waiting = append(c.waiting, i)
		}
	}
	slices.SortFunc(c.waiting, func(a, b int32) int { return cmp.Compare(keys[b], keys[a]) })
	c.Count(5*c.Customers() + 70*len(c.waiting))
	c.endBatch()
}

// build tries a batch of the waiting customers.
func (c *cycle) build() {
	mandatory := c.Mandatory[c.waiting[0]]
	for k := 0; k < batchSize && len(c.waiting) > 0 && c.Mandatory[c.waiting[0]] == mandatory; k++ {
		if mandatory {
			c.mostConstrainedFirst()
		}
		switch i := c.waiting[0]; {
		case c.Visits(i):
		case mandatory:
			c.Force(i)
		default:
			c.Enlist(i)
		}
		c.waiting = c.waiting[1:]
	}
	if c.overfill {
		c.Recreate(penaltyStart)
	} else {
		c.Recreate(0)
	}
	c.settle()
	c.endBatch()
}

// endBatch ends the building if the mandatory customers do not fit. Optional ones would only be in the way, unless the
// start came with many that are worth keeping.
func (c *cycle) endBatch() {
	if c.hasBest || len(c.waiting) > 0 && c.Mandatory[c.waiting[0]] {
		return
	}
	c.waiting = nil
	if totals := c.Totals(); totals.Visited-(len(c.Required)-totals.Missing) <= int(c.Vehicles()) {
		c.ignoreWorth()
	} else {
		c.Penalise(5*c.Warp, 5*c.Overload, penaltyLeast/5, penaltyMost)
	}
}

// settle shortens the routes, makes them feasible if dropping customers can, and keeps the result.
func (c *cycle) settle() {
	c.weigh()
	c.Shorten()
	c.TrimToFit()
	if c.Totals().Feasible() && !c.Verify() {
		c.TrimToFit()
	}
	c.Judge()
	c.Commit()
}

// mostConstrainedFirst brings to the front the waiting mandatory customer that conflicts keep off the most routes. This
// is Brélaz's rule for colouring a graph, which with two colours never fails.
func (c *cycle) mostConstrainedFirst() {
	waiting, routes := c.waiting, min(c.Vehicles(), coloursCounted)
	most := int32(0)
	for k := 0; c.Words > 0 && k < len(waiting) && c.Mandatory[waiting[k]] && most < max(routes-1, 1); k++ {
		closed := int32(0)
		for r := range routes {
			if c.Clashes(waiting[k], r) {
				closed++
			}
		}
		if c.Count(int(routes) * (2 + c.Words/2)); closed > most {
			most = closed
			waiting[0], waiting[k] = waiting[k], waiting[0]
		}
	}
}
