package brute

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Routes is RoutesOf the first vehicle, which stands for all of them where there is no fleet.
func Routes(in *instance.Instance) [][]int { return RoutesOf(in, 0) }

// RoutesOf returns every feasible route of a vehicle that visits a customer. Seven customers give at most 13,699 of
// them, and ten up to ten million. It takes no notice of crews and gaps.
func RoutesOf(in *instance.Instance, vehicle int) [][]int {
	var routes [][]int
	if isRound(in) {
		for _, o := range newCarer(in, vehicle).orders() {
			routes = append(routes, o.courses[0].route())
		}
		return routes
	}
	for _, route := range newProblem(in, vehicle).routes(everyone) {
		routes = append(routes, route)
	}
	return routes
}

// served is a route with its set of customers.
type served struct {
	set   int
	route []int
}

// Plans yields every feasible plan once. With no fleet the order of the routes does not count, and six customers give
// at most 8,464 plans. With a fleet each plan has a route, perhaps empty, for each vehicle. The plans share their
// routes, which must not be changed.
func Plans(in *instance.Instance) iter.Seq[instance.Plan] {
	if isRound(in) {
		return func(yield func(instance.Plan) bool) { roundPlans(in, yield) }
	}
	if len(in.Fleet) > 0 {
		return fleetPlans(in)
	}
	return func(yield func(instance.Plan) bool) {
		p := newProblem(in, 0)
		byLowest := make([][]served, p.n)
		for set, route := range p.routes(everyone) {
			k := bits.TrailingZeros(uint(set))
			byLowest[k] = append(byLowest[k], served{set, route})
		}

		// decide settles customers k and up: each is served already, left out, or the lowest of a new route.
		var decide func(k, used int, plan instance.Plan) bool
		decide = func(k, used int, plan instance.Plan) bool {
			if k == p.n {
				return yield(slices.Clone(plan))
			}
			if (p.mandatory&^used)&(1<<k) == 0 && !decide(k+1, used, plan) {
				return false
			}
			if len(plan) == in.Vehicles || used&(1<<k) != 0 {
				return true
			}
			for _, s := range byLowest[k] {
				if s.set&used == 0 && !decide(k+1, used|s.set, append(plan, s.route)) {
					return false
				}
			}
			return true
		}
		decide(0, 0, instance.Plan{})
	}
}

func fleetPlans(in *instance.Instance) iter.Seq[instance.Plan] {
	return func(yield func(instance.Plan) bool) {
		choices := make([][]served, len(in.Fleet))
		for v := range choices {
			choices[v] = []served{{}}
			for set, route := range newProblem(in, v).routes(everyone) {
				choices[v] = append(choices[v], served{set, route})
			}
		}
		mandatory := newProblem(in, 0).mandatory
		var decide func(used int, plan instance.Plan) bool
		decide = func(used int, plan instance.Plan) bool {
			if len(plan) == len(choices) {
				return mandatory&^used != 0 || yield(slices.Clone(plan))
			}
			for _, s := range choices[len(plan)] {
				if s.set&used == 0 && !decide(used|s.set, append(plan, s.route)) {
					return false
				}
			}
			return true
		}
		decide(0, nil)
	}
}

// everyone is the set of all customers.
const everyone = -1

// routes yields every feasible route among some customers, as its set and a new slice of the instance's indices.
func (p *problem) routes(among int) iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		var extend func(set, k int, t, load float64, route []int) bool
		extend = func(set, k int, t, load float64, route []int) bool {
			if set != 0 && p.finishes(k, t) && !yield(set, slices.Clone(route)) {
				return false
			}
			for next := range p.n {
				later, heavier := p.leave(k, next, t), load+p.demand[next]
				if later <= p.limit && heavier <= p.capacity && among&(1<<next) != 0 && p.admits(set, next) &&
					!extend(set|1<<next, next, later, heavier, append(route, p.customers[next])) {
					return false
				}
			}
			return true
		}
		extend(0, p.n, p.setOut, 0, make([]int, 0, p.n))
	}
}
