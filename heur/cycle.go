// Annealing. A step's draft replaces the current one with probability exp(−loss / temperature), where drafts score
//
//	worth − lengthShare·rate·length − penalty·excess.
//
// The penalty rises while the current draft is late and falls while it is not, so the search moves along the limit
// from both sides. A draft that leaves out fewer mandatory customers always wins.

package heur

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

const (
	finalHeat           = 0.06       // in a typical customer's worth
	priceLow, priceHigh = 0.55, 0.85 // of the rate: the price of time while a step recreates
	// The share of late routes that the penalty aims at is lateStart until the last 1/lateRamp of a cycle, and then falls
	// to where the draft is in time after inTimeShare of the steps.
	lateStart, lateRamp, inTimeShare = 0.3, 3, 0.55
	penaltyStep                      = 0.04 // the penalty's relative change in a step, which doubles after streakLength steps on one side
	streakLength                     = 30
	penaltyLeast                     = 0.3 // of the rate
	harvestEvery                     = 6   // steps
	harvestRate                      = 0.5 // of the rate: the worth that trimming is hoped to cost for each unit of excess
)

// A cycle builds a draft from one start, and then anneals it.
type cycle struct {
	prices
	current  *draft
	overfill bool        // building may push customers out for better ones
	waiting  []candidate // the customers that building has yet to try

	steps, left              int // in all, and to go
	heat, firstHeat, cooling float64
	late                     bool    // the current draft is late
	streak                   float64 // and has been, or has not been, for so many steps

	best      *draft // the best feasible draft, if found
	found     bool
	bestScore float64
}

func (c *cycle) running() bool { return c.left > 0 }

// advance does one piece of a cycle's work.
func (s *Search) advance(c *cycle) {
	if s.before != c.current {
		s.before = c.current
		s.count(s.copyFrom(c.current))
	}
	s.prices = c.prices
	if len(c.waiting) > 0 {
		s.build(c)
		return
	}
	s.step(c)
	switch {
	case c.found && c.thrifty:
		c.thrifty, c.overfill = false, true
		c.waiting = s.unvisited(c.waiting)
		c.left, c.heat = c.steps+1, c.firstHeat
	case c.found:
		c.adaptPenalty()
		if c.left%harvestEvery == 0 {
			s.sampleRoutes()
			s.harvest(c)
		}
	case c.left <= c.steps*3/4:
		c.thrifty = true
	}
	c.heat *= c.cooling
	if c.left--; c.left == 0 && c.found {
		plan := c.best.plan()
		s.archive.addPlan(plan)
		s.count(s.elite.admit(plan, c.best.profit))
	}
}

// step ruins and recreates the draft, and keeps or undoes the result.
func (s *Search) step(c *cycle) {
	s.count(costStep)
	s.ruin()
	s.order()
	s.recreate(s.rate * s.between(priceLow, priceHigh))
	s.mend()
	s.shorten()
	s.trim()
	s.topUp()
	s.shorten()

	if s.accepts(c) {
		s.keep(c)
	} else {
		s.count(s.copyFrom(c.current))
	}
}

// adaptPenalty moves the penalty towards the one at which a given share of the routes is late. That share falls
// during the cycle, until the whole draft is in time about as often as not. The penalty moves ever faster while the
// draft stays on one side, because profits may span many orders of magnitude.
func (c *cycle) adaptPenalty() {
	_, _, late := c.current.totals()
	routes := float64(len(c.current.routes))
	last := (1 - inTimeShare) / routes
	surplus := float64(late)/routes - (last + max(0, lateStart-last)*min(1, lateRamp*float64(c.left)/float64(c.steps)))
	if (surplus > 0) != c.late {
		c.late, c.streak = surplus > 0, 0
	}
	c.streak++
	factor := 1 + math.Abs(surplus)*penaltyStep*(1+c.streak/streakLength)
	if c.late {
		c.penalty = min(c.penalty*factor, prohibitive*c.rate)
	} else {
		c.penalty = max(c.penalty/factor, penaltyLeast*c.rate)
	}
}

// harvest trims a late draft that promises to beat the cycle's best, and records the plan that this leaves.
func (s *Search) harvest(c *cycle) {
	_, excess, late := s.totals()
	if late == 0 || s.profit-harvestRate*c.rate*excess <= c.bestScore {
		return
	}
	s.penalty = prohibitive * s.rate
	s.trim()
	s.topUp()
	s.shorten()
	s.note(c)
	s.count(s.copyFrom(c.current))
}

// prohibitive is a penalty, as a multiple of the rate, that no worth outweighs.
const prohibitive = 1e120

func (s *Search) accepts(c *cycle) bool {
	if s.missing > 0 || c.current.missing > 0 {
		change := 0.0
		for _, i := range s.required {
			if !s.isVisited(i) {
				change += s.absent[i]
			}
			if !c.current.isVisited(i) {
				change -= s.absent[i]
				s.absent[i] += 0.1
			}
		}
		s.count(2 * costScan * len(s.required))
		if math.Abs(change) > 0.01 {
			return change < 0
		}
	}
	return s.score(s.draft) >= s.score(c.current)-c.heat*s.exponential()
}

func (e *editor) score(d *draft) float64 {
	length, excess, late := d.totals()
	if e.thrifty {
		return -e.rate * (lengthShare*length + excess)
	}
	return d.profit - lengthShare*e.rate*length - e.penalty*(excess+float64(late)*e.lateness())
}

// keep makes the editor's draft the cycle's current one.
func (s *Search) keep(c *cycle) {
	s.count(c.current.copyFrom(s.draft))
	s.note(c)
}

// note records the editor's draft if it is feasible, and the best of the cycle or of the search.
func (s *Search) note(c *cycle) {
	length, _, late := s.totals()
	if late > 0 || s.missing > 0 {
		return
	}
	if score := s.profit - 1e-6*c.rate*length; !c.found || score > c.bestScore {
		c.found, c.bestScore = true, score
		s.count(c.best.copyFrom(s.draft))
	}
	if !s.best.found || s.profit > s.best.worth*(1-1e-13) {
		s.recordDraft()
	}
}

// start begins a cycle of the given number of steps from a plan, which may be partial and may break any rule.
func (s *Search) start(c *cycle, plan instance.Plan, steps int, heat float64) {
	if c.current == nil {
		c.current, c.best = newDraft(s.terrain), newDraft(s.terrain)
	}
	c.steps, c.left, c.found, c.streak = steps, steps, false, 0
	c.heat, c.firstHeat, c.cooling = heat, heat, math.Pow(finalHeat/heat, 1/float64(steps))
	c.current.clear()
	s.before = c.current
	s.prices = prices{rate: 1 / s.limit}
	s.load(plan)
	s.mend()
	c.overfill = s.visited <= len(s.routes)
	s.settle(c)
	c.waiting = s.unvisited(c.waiting[:0])
	s.build(c)
}
