// The restart policy: which cycle runs next, from which start, for how long and how hot.

package heur

import "github.com/topstmin/topstmin/instance"

const (
	spendEvery    = 30_000 // work between two calls of spend
	externalShare = 5      // starts from outside get at most one part in so many of the work
	offersKept    = 4      // offers that wait to be used as starts; the oldest give way
)

// Measured on the chao, dang, days and fleets suites.
const (
	// A cycle has a share, growth, of the steps made so far, up to cycleSteps for each customer. From then on it grows
	// so that there are about cyclesMost.
	growth, cycleSteps, cyclesMost = 0.35, 100, 60
	// The first temperature of a cycle from a new start or a good plan, from a cross of two, and from outside.
	freshTemperature, childTemperature, externalTemperature = 1.0, 0.5, 0.1
	finalTemperature                                        = 0.03
	// Where service takes most of a shift, the problem is mainly one of packing, and less of a customer's worth turns on
	// its place. All temperatures then fall with travel's share of the time, down to leastScale.
	leastScale = 0.1
	// The chance that a cycle is scaled to the customers that are left out, and not to typical ones. Measured on the vroom suite.
	pFine     = 0.6
	fewRoutes = 4
	// The chances of a start from the best plan while cycles are short, of a new start, and of a cross.
	pFocus, pFresh, pCrossover = 0.5, 0.12, 0.7
)

// A driver decides which cycle runs next, and from which start.
type driver struct {
	starter
	found    findings
	reported int64 // the work that has been passed to spend

	own, external *cycle // for starts of the search's choosing, and for offers and fractional plans
	steps         int64  // of all its own cycles
	externalWork  int64

	offers     []instance.Plan
	fractional []Arc
}

// proceed does one small piece of work.
func (s *driver) proceed() {
	switch {
	case !s.Complete():
		s.count(s.Extend())
	case s.externalIsDue():
		before := s.work
		if s.external.running() {
			s.advance(s.external)
		} else {
			s.startExternal()
		}
		s.externalWork += s.work - before
	case s.own.running():
		s.advance(s.own)
	default:
		s.startOwn()
	}
}

func (s *driver) advance(c *cycle) {
	c.advance()
	s.work += c.TakeWork()
}

// start begins a cycle, and makes its annealer if this is the first.
func (s *driver) start(c **cycle, plan instance.Plan, steps int, temperature float64) {
	if *c == nil {
		*c = newCycle(&s.found, s.Next())
	}
	scale := 1.0
	if travel, service := s.TypicalVisit(); service > 0 {
		scale = min(max(2*travel/(travel+service), leastScale), 1)
	}
	s.count(8 * s.Customers())
	unit := 1.0
	if s.Chance(pFine) {
		unit = s.found.grain()
	}
	(*c).start(plan, schedule{steps, scale * temperature * unit, scale * finalTemperature * unit, unit})
	s.work += (*c).TakeWork()
}

func (s *driver) externalIsDue() bool {
	if !s.external.running() && len(s.offers) == 0 && len(s.fractional) == 0 {
		// A share that is not used is not saved up for long.
		s.externalWork = max(s.externalWork, s.work/externalShare-100*spendEvery)
		return false
	}
	// An offer that came before the first cycle is repaired in full first, so that a plan as good does not replace it.
	return s.externalWork*externalShare <= s.work || s.steps == 0 && s.external.running()
}

func (s *driver) startExternal() {
	var plan instance.Plan
	if last := len(s.offers) - 1; last >= 0 {
		plan, s.offers = s.withinFleet(s.offers[last]), s.offers[:last]
	} else {
		plan, s.fractional = s.follow(s.fractional), s.fractional[:0]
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
