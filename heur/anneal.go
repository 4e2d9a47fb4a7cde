// Annealing. A step's solution replaces the current one with probability exp(−loss / temperature), where solutions score
//
//	worth − lengthShare·rate·length − penalty·excess.
//
// The penalty rises while the current solution is late and falls while it is not, so the search moves along the limit
// from both sides. A solution that leaves out fewer mandatory customers always wins.

package heur

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
	"github.com/topstmin/topstmin/internal/splitmix"
)

const (
	finalTemperature  = 0.03       // in a typical customer's worth
	fillLow, fillHigh = 0.55, 0.85 // of the rate: the weight of time while a step recreates
	penaltyLeast      = 0.3        // of the rate
	repairEvery       = 6          // steps
	repairRate        = 0.5        // of the rate: the worth that trimming is hoped to cost for each unit of excess
)

// A cycle builds a solution from one start, and then anneals it.
type cycle struct {
	weights
	current  *solution
	overfill bool        // building may push customers out for better ones
	waiting  []candidate // the customers that building has yet to try

	schedule
	adaptive sisr.Penalty

	best      *solution // the best feasible solution, if found
	found     bool
	bestScore float64
}

// A lengthAnnealer anneals where vehicles are alike and a route's length is its only limit. That makes a route's order
// matter to nothing but that length, so linked lists serve, and an insertion takes constant time.
type lengthAnnealer struct {
	editor
	cycle cycle
	found *findings
}

func newLengthAnnealer(found *findings, seed uint64) *lengthAnnealer {
	s := &lengthAnnealer{editor: newEditor(found.problem, seed), found: found}
	s.cycle.current, s.cycle.best = newSolution(s.problem), newSolution(s.problem)
	s.before = s.cycle.current
	return s
}

func (s *lengthAnnealer) running() bool { return s.cycle.running() }

func (s *lengthAnnealer) advance() int64 {
	c, before := &s.cycle, s.work
	s.weights = c.weights
	if len(c.waiting) > 0 {
		s.build(c)
		return s.work - before
	}
	s.step(c)
	switch {
	case c.found && c.seekFeasible:
		c.seekFeasible, c.overfill = false, true
		s.listWaiting(c)
		c.rewind()
	case c.found:
		if len(s.routes) > fewRoutes && s.trySwaps(swapsFor(len(s.routes)-fewRoutes), swapHeat*c.temperature) {
			s.keep(c)
		}
		c.adaptPenalty()
		if c.left%repairEvery == 0 {
			s.sampleRoutes()
			s.repair(c)
		}
	case c.left <= c.steps*3/4:
		c.seekFeasible = true
	}
	if c.tick(); c.left == 0 && c.found {
		s.count(s.found.endCycle(c.best.Plan(), c.best.profit))
	}
	return s.work - before
}

// step ruins and recreates the solution, and keeps or undoes the result.
func (s *lengthAnnealer) step(c *cycle) {
	s.count(costStep)
	s.ruin()
	s.order()
	s.recreate(s.rate * s.Between(fillLow, fillHigh))
	s.closeGaps()
	// With many routes the swaps do most of this, and at less cost.
	if len(s.routes) <= fewRoutes || s.Below(len(s.routes)) < fewRoutes {
		s.twoOpt()
	}
	s.trim()
	s.topUp()
	s.twoOpt()

	if s.accepts(c) {
		s.keep(c)
	} else {
		s.count(s.copyFrom(c.current))
	}
}

func (c *cycle) adaptPenalty() {
	_, _, late := c.current.totals()
	p := &c.adaptive
	p.Weight, p.Least, p.Most = c.penalty, penaltyLeast*c.rate, prohibitive*c.rate
	p.Adapt(c.surplus(late, len(c.current.routes)))
	c.penalty = p.Weight
}

// repair trims a late solution that promises to beat the cycle's best, and records the plan that this leaves.
func (s *lengthAnnealer) repair(c *cycle) {
	_, excess, late := s.totals()
	if late == 0 || s.profit-repairRate*c.rate*excess <= c.bestScore {
		return
	}
	s.penalty = prohibitive * s.rate
	s.trim()
	s.topUp()
	s.twoOpt()
	s.note(c)
	s.count(s.copyFrom(c.current))
}

// prohibitive is a penalty, as a multiple of the rate, that no worth outweighs.
const prohibitive = 1e120

func (s *lengthAnnealer) accepts(c *cycle) bool {
	if s.missing > 0 || c.current.missing > 0 {
		change := 0.0
		for _, i := range s.Required {
			if !s.Visits(i) {
				change += s.absent[i]
			}
			if !c.current.Visits(i) {
				change -= s.absent[i]
				s.absent[i] += 0.1
			}
		}
		s.count(2 * costScan * len(s.Required))
		if math.Abs(change) > 0.01 {
			return change < 0
		}
	}
	return s.score(s.solution) >= s.score(c.current)-c.temperature*s.Exponential()
}

func (e *editor) score(d *solution) float64 {
	length, excess, late := d.totals()
	if e.seekFeasible {
		return -e.rate * (lengthShare*length + excess)
	}
	return d.profit - lengthShare*e.rate*length - e.penalty*(excess+float64(late)*e.lateness())
}

// keep makes the editor's solution the cycle's current one.
func (s *lengthAnnealer) keep(c *cycle) {
	s.count(c.current.copyFrom(s.solution))
	s.note(c)
}

// note records the editor's solution if it is feasible, and the best of the cycle or of the search.
func (s *lengthAnnealer) note(c *cycle) {
	length, _, late := s.totals()
	if late > 0 || s.missing > 0 {
		return
	}
	if score := s.profit - 1e-6*c.rate*length; !c.found || score > c.bestScore {
		c.found, c.bestScore = true, score
		s.count(c.best.copyFrom(s.solution))
	}
	if s.found.mayImprove(s.profit) {
		s.count(s.found.recordSolution(s.solution))
	}
}

func (s *lengthAnnealer) start(plan instance.Plan, cooling schedule) int64 {
	c, before := &s.cycle, s.work
	c.schedule, c.found, c.adaptive = cooling, false, sisr.Penalty{}
	c.current.clear()
	s.weights = weights{rate: 1 / s.limit}
	s.load(plan)
	s.closeGaps()
	c.overfill = s.visited <= len(s.routes)
	s.settle(c)
	s.listWaiting(c)
	s.build(c)
	return s.work - before
}

// sampleRoutes archives the routes that are in time, if the solution is nearly the best.
func (s *lengthAnnealer) sampleRoutes() {
	archive := &s.found.archive
	for r := int32(0); r < s.vehicles() && s.found.wantsSample(s.profit); r++ {
		if s.routes[r].size == 0 || s.routes[r].length > s.limit {
			continue
		}
		var key uint64
		for u := s.stops[s.first(r)].next; s.isCustomer(u); u = s.stops[u].next {
			key += splitmix.Scramble(uint64(u))
		}
		s.count(costEdit + costMeasure*int(s.routes[r].size))
		if archive.isNew(key) {
			archive.routes = append(archive.routes, s.route(r))
		}
	}
}
