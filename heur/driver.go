package heur

import (
	"github.com/topstmin/topstmin/instance"
)

const (
	spendEvery    = 30_000 // work between two calls of spend
	externalShare = 5      // starts from outside get at most one part in so many of the work
	offersKept    = 4      // offers that wait to be used as starts; the oldest give way
)

const (
	// A cycle has a share, growth, of the steps made so far, up to cycleSteps for each customer. From then on it grows
	// so that there are about cyclesMost.
	growth, cycleSteps, cyclesMost = 0.35, 100, 60
	// The first temperature of a cycle from a new start or a good plan, from a cross of two, and from outside.
	freshTemperature, childTemperature, externalTemperature = 1.0, 0.5, 0.1
	// Where service outweighs travel, less of a customer's worth turns on its place, and routes are nearly bins. All
	// temperatures then fall with travel's share of the time, down to leastScale.
	leastScale = 0.1
	// The chances of a start from the best plan while cycles are short, of a new start, and of a cross.
	pFocus, pFresh, pCrossover = 0.5, 0.12, 0.7
)

// A driver decides which cycle runs next, and from which start.
type driver struct {
	starter
	found    findings
	reported int64 // the work that has been passed to spend

	own, external annealer // for starts of the search's choosing, and for offers and guides
	steps         int64    // of all its own cycles
	externalWork  int64

	offers []instance.Plan
	guide  []Arc
}

// An annealer runs one cycle after another, in small pieces, and notes what it finds. Both of its methods that do work
// return that work.
type annealer interface {
	// start begins a cycle from a plan, which has no more routes than there are vehicles, but
	// may be partial and may break any other rule.
	start(plan instance.Plan, cooling schedule) int64
	advance() int64
	running() bool
}

// proceed does one small piece of work.
func (s *driver) proceed() {
	switch {
	case !s.Complete():
		s.count(s.Extend())
	case s.externalIsDue():
		before := s.work
		if isRunning(s.external) {
			s.work += s.external.advance()
		} else {
			s.startExternal()
		}
		s.externalWork += s.work - before
	case isRunning(s.own):
		s.work += s.own.advance()
	default:
		s.startOwn()
	}
}

func isRunning(a annealer) bool { return a != nil && a.running() }

// start begins a cycle, and makes its annealer if this is the first.
func (s *driver) start(a *annealer, plan instance.Plan, steps int, temperature float64) {
	switch {
	case *a != nil:
	case len(s.Net.Rules()) > 0:
		*a = newWarpAnnealer(&s.found, s.Next())
	default:
		*a = newLengthAnnealer(&s.found, s.Next())
	}
	scale := 1.0
	if travel, service := s.TypicalVisit(); service > 0 {
		scale = min(max(2*travel/(travel+service), leastScale), 1)
	}
	s.count(costScan * s.Customers())
	s.work += (*a).start(plan, newSchedule(steps, scale*temperature, scale*finalTemperature))
}

func (s *driver) externalIsDue() bool {
	if !isRunning(s.external) && len(s.offers) == 0 && len(s.guide) == 0 {
		// A share that is not used is not saved up for long.
		s.externalWork = max(s.externalWork, s.work/externalShare-100*spendEvery)
		return false
	}
	// An offer that came before the first cycle is repaired in full first, so that a plan as good does not replace it.
	return s.externalWork*externalShare <= s.work || s.steps == 0 && isRunning(s.external)
}

func (s *driver) startExternal() {
	var plan instance.Plan
	if last := len(s.offers) - 1; last >= 0 {
		plan, s.offers = s.withinFleet(s.offers[last]), s.offers[:last]
	} else {
		plan, s.guide = s.follow(s.guide), s.guide[:0]
	}
	s.start(&s.external, plan, 20+s.Customers(), externalTemperature)
}

// startOwn begins the next cycle. Cycles grow with the steps made so far, because the budget is not known.
func (s *driver) startOwn() {
	grown, focusTemperature := growth*float64(s.steps), freshTemperature
	// Many routes take long to settle, so their cycles grow faster, and short ones stay cool. Measured on 400-stop days.
	if s.Net.Vehicles() > fewRoutes {
		grown, focusTemperature = 2*grown, childTemperature
	}
	full := cycleSteps * float64(s.Customers())
	steps := int(min(max(30, min(grown, full), float64(s.steps)/cyclesMost), 1e9))
	s.steps += int64(steps)
	members := s.found.elite.members
	switch {
	case len(members) > 0 && grown < full && s.Chance(pFocus):
		s.start(&s.own, members[0].plan, steps, focusTemperature)
	case len(members) < 2 || s.Chance(pFresh) || len(members) < eliteSize && s.Chance(0.5):
		s.start(&s.own, s.randomStart(), steps, freshTemperature)
	case s.Chance(pCrossover):
		receiver := s.found.elite.pick(&s.Random)
		donor := (receiver + 1 + s.Below(len(members)-1)) % len(members)
		s.start(&s.own, s.crossover(members[receiver].plan, members[donor].plan), steps, childTemperature)
	default:
		s.start(&s.own, members[s.found.elite.pick(&s.Random)].plan, steps, freshTemperature)
	}
}
