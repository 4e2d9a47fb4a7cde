// Building: a start is loaded as far as it keeps the rules, and then completed, mandatory customers first.

package heur

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// batchSize is the number of customers that one piece of building tries.
const batchSize = 24

// load makes the solution follow a plan. It skips what is not a customer, repeats, and customers in conflict with a
// mandatory or earlier one of their route.
func (e *editor) load(plan instance.Plan) {
	e.clear()
	e.count(4 * len(e.stops))
	for k, customers := range plan {
		r := int32(k)
		clear(e.group)
		for _, c := range customers {
			if e.Words > 0 && e.Knows(c) && e.Mandatory[c] {
				e.group.Add(int32(c))
			}
		}
		for _, node := range customers {
			c := int32(node)
			if !e.Knows(node) || e.Visits(c) || e.clashes(c, r) || !e.Mandatory[c] && e.ConflictsOf(c).Meets(e.group) {
				continue
			}
			e.put(c, e.stops[e.last(r)].prev)
		}
	}
}

// reweigh sets the rate from the solution, and a penalty that keeps routes in time.
func (e *editor) reweigh() {
	length := e.limit / 100
	for _, route := range e.routes {
		if route.size > 0 {
			length += route.length
		}
	}
	// The count of customers stands in for worth where profits are mostly zero, and caps it where a few are huge.
	count := float64(e.visited + 1)
	e.rate = min(max(e.profit, count/4), 4*count) / length
	if e.visited == 0 {
		e.rate = 1 / e.limit
	}
	e.penalty = prohibitive * e.rate
}

// listWaiting lists the unvisited customers for building.
func (s *lengthAnnealer) listWaiting(c *cycle) {
	c.waiting = s.unvisited(c.waiting[:0], s.solution, &s.Random)
	s.count(3 * costSort * len(c.waiting))
}

// build tries a batch of the cycle's waiting customers, and leaves the routes in time if it can.
func (s *lengthAnnealer) build(c *cycle) {
	s.listed.Reset()
	batch := c.waiting[:min(batchSize, len(c.waiting))]
	required := len(batch) > 0 && s.Mandatory[batch[0].id]
	if k := slices.IndexFunc(batch, func(next candidate) bool { return !s.Mandatory[next.id] }); required && k >= 0 {
		batch = batch[:k]
	}
	for k := range batch {
		s.mostConstrainedFirst(c.waiting[k:])
		s.candidates = append(s.candidates, batch[k])
		if c.overfill {
			s.recreate(s.rate)
		} else {
			s.recreate(s.penalty)
		}
		if k%4 == 3 {
			s.reweigh()
		}
	}
	c.waiting = c.waiting[len(batch):]
	s.closeGaps()
	s.settle(c)
	switch {
	case len(c.waiting) > 0 && s.Mandatory[c.waiting[0].id]:
	case !c.found:
		// Optional customers would only be in the way, unless the start came with many that are worth keeping.
		c.waiting, c.penalty = c.waiting[:0], 10*c.rate
		c.seekFeasible = s.visited-(len(s.Required)-s.missing) <= len(s.routes)
	case len(c.waiting) == 0:
		c.penalty = penaltyStart * c.rate
	}
}

// penaltyStart is the penalty, as a multiple of the rate, with which annealing begins.
const penaltyStart = 2

// settle shortens the routes, brings them in time if it can, and keeps the result.
func (s *lengthAnnealer) settle(c *cycle) {
	s.reweigh()
	s.twoOpt()
	s.trim()
	s.twoOpt()
	c.weights = s.weights
	s.keep(c)
}

// mostConstrainedFirst brings to the front the waiting mandatory customer that conflicts bar from the most routes.
// This is Brélaz's rule for colouring a graph, which with two colours never fails.
func (e *editor) mostConstrainedFirst(waiting []candidate) {
	if e.Words == 0 {
		return
	}
	most := 0
	for k := 0; k < len(waiting) && e.Mandatory[waiting[k].id]; k++ {
		barred := 0
		for r := range min(e.vehicles(), endsMost) {
			if e.clashes(waiting[k].id, r) {
				barred++
			}
			e.count(2 + e.Words/2)
		}
		if barred > most {
			most = barred
			waiting[0], waiting[k] = waiting[k], waiting[0]
		}
		if most >= int(min(e.vehicles(), endsMost))-1 && most > 0 {
			return
		}
	}
}
