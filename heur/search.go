package heur

import (
	"slices"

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
	// The chances of a start from the best plan while cycles are short, of a new start, and of a cross.
	pFocus, pFresh, pCrossover = 0.5, 0.12, 0.7
)

// A Search looks for good plans on one network. It is not safe for concurrent use, but its other methods may be
// called from the spend function of [Search.Run], or while that function blocks.
type Search struct {
	editor
	reported int64 // the work that has been passed to spend

	own, external cycle // a cycle from a start of the search's choosing, and one from an offer or a guide
	steps         int64 // of all its own cycles
	externalWork  int64

	offers []instance.Plan
	guide  []Arc

	best    record
	elite   elite
	archive archive
}

// A record is the best plan so far.
type record struct {
	plan          instance.Plan
	found         bool
	profit, worth float64
	complete      bool // it leaves out no profit
}

// NewSearch returns a search that has done no work yet. Searches with different seeds take different ways.
func NewSearch(net *instance.Network, seed uint64) *Search {
	t := newProblem(net)
	s := &Search{editor: newEditor(t, seed), elite: elite{end: t.End}}
	s.record(nil)
	return s
}

// Run improves the best plan until spend returns false, and can be called again to go on from there. It passes spend
// the work done since the last call, in units of about a nanosecond. A nil spend never says stop.
//
// Run returns by itself only when there is nothing to look for: the best plan collects every profit, or a mandatory
// customer is out of reach.
func (s *Search) Run(spend func(work int64) bool) {
	for !s.best.complete && len(s.Net.Unservable()) == 0 && len(s.routes) > 0 {
		s.proceed()
		if work := s.work - s.reported; work >= spendEvery {
			s.reported = s.work
			// Each operation takes longer as the legs outgrow the processor's caches.
			work += work * int64(400+min(s.Customers(), 3000)) / 1600
			if spend != nil && !spend(work) {
				return
			}
		}
	}
}

// Best returns a copy of the best plan so far, its profit without the network's BaseProfit, and whether there is one.
// The plan keeps every rule, and holds no empty route.
func (s *Search) Best() (instance.Plan, float64, bool) {
	return clonePlan(s.best.plan), s.best.profit, s.best.found
}

// Offer hands the search a plan from elsewhere. If that keeps every rule and beats the best plan, it becomes the best
// plan at once. In any case Run will repair it, keeping as much as it can, and use it as a start.
func (s *Search) Offer(plan instance.Plan) {
	plan = slices.DeleteFunc(clonePlan(plan), func(route []int) bool { return len(route) == 0 })
	if len(plan) == 0 || s.best.found && slices.EqualFunc(plan, s.best.plan, slices.Equal) {
		return
	}
	s.record(plan)
	if len(s.offers) == offersKept {
		s.offers = slices.Delete(s.offers, 0, 1)
	}
	s.offers = append(s.offers, plan)
}

// Guide hands the search a fractional plan, such as the solution of a linear relaxation, to build a start from. It
// replaces any earlier guide that Run has not come to yet.
func (s *Search) Guide(arcs []Arc) { s.guide = append(s.guide[:0], arcs...) }

// TakeRoutes returns feasible routes of the good plans that were found since the last call, at most a thousand. No
// two visit the same set of customers.
func (s *Search) TakeRoutes() [][]int { return s.archive.take() }

// proceed does one small piece of work.
func (s *Search) proceed() {
	switch {
	case !s.Complete():
		s.count(s.Extend())
	case s.externalIsDue():
		before := s.work
		if s.external.running() {
			s.advance(&s.external)
		} else {
			s.startExternal()
		}
		s.externalWork += s.work - before
	case s.own.running():
		s.advance(&s.own)
	default:
		s.startOwn()
	}
}

func (s *Search) externalIsDue() bool {
	if !s.external.running() && len(s.offers) == 0 && len(s.guide) == 0 {
		// A share that is not used is not saved up for long.
		s.externalWork = max(s.externalWork, s.work/externalShare-100*spendEvery)
		return false
	}
	// An offer that came before the first cycle is repaired in full first, so that a plan as good does not replace it.
	return s.externalWork*externalShare <= s.work || s.steps == 0 && s.external.running()
}

func (s *Search) startExternal() {
	var plan instance.Plan
	if last := len(s.offers) - 1; last >= 0 {
		plan, s.offers = s.offers[last], s.offers[:last]
	} else {
		plan, s.guide = s.follow(s.guide), s.guide[:0]
	}
	s.start(&s.external, plan, 20+s.Customers(), externalTemperature)
}

// startOwn begins the next cycle. Cycles grow with the steps made so far, because the budget is not known.
func (s *Search) startOwn() {
	done := float64(s.steps)
	full := cycleSteps * float64(s.Customers())
	steps := int(min(max(30, min(growth*done, full), done/cyclesMost), 1e9))
	s.steps += int64(steps)
	members := s.elite.members
	switch {
	case len(members) > 0 && growth*done < full && s.Chance(pFocus):
		s.start(&s.own, members[0].plan, steps, freshTemperature)
	case len(members) < 2 || s.Chance(pFresh) || len(members) < eliteSize && s.Chance(0.5):
		s.start(&s.own, s.randomStart(), steps, freshTemperature)
	case s.Chance(pCrossover):
		receiver := s.elite.pick(&s.Random)
		donor := (receiver + 1 + s.Below(len(members)-1)) % len(members)
		s.start(&s.own, s.crossover(members[receiver].plan, members[donor].plan), steps, childTemperature)
	default:
		s.start(&s.own, members[s.elite.pick(&s.Random)].plan, steps, freshTemperature)
	}
}

// randomStart returns a start that sends each vehicle to a random customer. Where conflicts bind the mandatory customers,
// it leaves the vehicles to them.
func (e *editor) randomStart() instance.Plan {
	if e.Words > 0 && len(e.Required) > 0 && e.Chance(0.7) {
		return nil
	}
	plan := make(instance.Plan, len(e.routes))
	for r := range plan {
		plan[r] = []int{int(e.anyCustomer())}
	}
	return plan
}

// recordSolution records the editor's solution if it has more profit than the best plan.
func (s *Search) recordSolution() {
	profit := 0.0
	for c := int32(1); c < s.End; c++ {
		if s.isVisited(c) {
			profit += s.Net.Profit(int(c))
		}
	}
	s.count(s.Customers())
	if !s.best.found || profit > s.best.profit {
		s.record(s.plan())
		s.count(500 + 20*s.Customers())
	}
}

// record makes a plan the best one if it keeps every rule and has more profit. Profits are summed in the order of the
// nodes, so that two plans with the same customers tie exactly.
func (s *Search) record(plan instance.Plan) {
	if len(plan) > len(s.routes) || len(s.Net.Unservable()) > 0 {
		return
	}
	s.listed.Reset()
	for _, route := range plan {
		for _, c := range route {
			if !s.Knows(c) || s.listed.Has(int32(c)) {
				return
			}
			s.listed.Add(int32(c))
		}
	}
	next := record{plan: plan, found: true, complete: true}
	for c := 1; c < int(s.End); c++ {
		switch {
		case s.listed.Has(int32(c)):
			next.profit += s.Net.Profit(c)
			next.worth += s.worth[c]
		case s.Mandatory[c]:
			return
		case s.Net.Profit(c) > 0:
			next.complete = false
		}
	}
	if s.best.found && next.profit <= s.best.profit ||
		slices.ContainsFunc(plan, func(route []int) bool { return !s.Net.Fits(route) }) {
		return
	}
	s.best = next
	s.archive.addPlan(plan)
}

func clonePlan(plan instance.Plan) instance.Plan {
	clone := make(instance.Plan, len(plan))
	for r, route := range plan {
		clone[r] = slices.Clone(route)
	}
	return clone
}
