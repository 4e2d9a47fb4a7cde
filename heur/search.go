package heur

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// A Search looks for good plans on one network. It is not safe for concurrent use, but its other methods may be
// called from the spend function of [Search.Run], or while that function blocks.
//
// Where the instance has a Fleet, route r of every plan that goes in or comes out belongs to vehicle r.
type Search struct{ driver *driver }

// NewSearch returns a search that has done no work yet. Searches with different seeds take different ways.
func NewSearch(net *instance.Network, seed uint64) *Search {
	p := newProblem(net)
	s := &driver{starter: newStarter(p, seed), found: newFindings(p)}
	s.found.consider(nil)
	return &Search{s}
}

// Run improves the best plan until spend returns false, and can be called again to go on from there. It passes spend
// the work done since the last call, in units of about a nanosecond. A nil spend never says stop.
//
// Run returns by itself only when there is nothing to look for: the best plan collects every profit, or a mandatory
// customer is out of reach.
func (search *Search) Run(spend func(work int64) bool) {
	s := search.driver
	for !s.found.best.complete && len(s.Net.Unservable()) == 0 && s.Customers() > 0 {
		s.proceed()
		if work := s.work - s.reported; work >= spendEvery {
			s.reported = s.work
			if spend != nil && !spend(work) {
				return
			}
		}
	}
}

// Best returns a copy of the best plan so far, its profit without the network's BaseProfit, and whether there is one.
// The plan keeps every rule. It holds no empty route, unless there is a Fleet: then it has a route for each vehicle.
func (search *Search) Best() (instance.Plan, float64, bool) {
	best := search.driver.found.best
	return clonePlan(best.plan), best.profit, best.found
}

// Offer hands the search a plan from elsewhere. If that keeps every rule and beats the best plan, it becomes the best
// plan at once. In any case Run will repair it, keeping as much as it can, and use it as a start.
func (search *Search) Offer(plan instance.Plan) {
	s := search.driver
	plan = s.normal(clonePlan(plan))
	if !slices.ContainsFunc(plan, isDriven) || s.found.best.found && slices.EqualFunc(plan, s.found.best.plan, slices.Equal) {
		return
	}
	s.found.consider(plan)
	if len(s.offers) == offersKept {
		s.offers = slices.Delete(s.offers, 0, 1)
	}
	s.offers = append(s.offers, plan)
}

// Guide hands the search a fractional plan, such as the solution of a linear relaxation, to build a start from. It
// replaces any earlier one that Run has not come to yet.
func (search *Search) Guide(arcs []Arc) {
	search.driver.fractional = append(search.driver.fractional[:0], arcs...)
}

// TakeRoutes returns routes of the good plans that were found since the last call, at most a thousand. Each is
// feasible for some vehicle, and no two visit the same set of customers.
func (search *Search) TakeRoutes() [][]int { return search.driver.found.archive.take() }
