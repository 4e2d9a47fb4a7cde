package brute

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Routes returns every feasible route that visits a customer. Seven customers give at most 13,699 of them, and ten
// up to ten million.
func Routes(in *instance.Instance) [][]int {
	var routes [][]int
	newProblem(in).eachRoute(func(_ int, route []int) { routes = append(routes, route) })
	return routes
}

// Plans yields every feasible plan once, whatever the order of its routes. Six customers give at most 8,464 of them.
// The plans share their routes, which must not be changed.
func Plans(in *instance.Instance) iter.Seq[instance.Plan] {
	return func(yield func(instance.Plan) bool) {
		type served struct {
			set   int
			route []int
		}
		p := newProblem(in)
		byLowest := make([][]served, p.n)
		p.eachRoute(func(set int, route []int) {
			k := bits.TrailingZeros(uint(set))
			byLowest[k] = append(byLowest[k], served{set, route})
		})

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

// eachRoute passes every feasible route, as a new slice of the instance's indices, with its set of customers.
func (p *problem) eachRoute(visit func(set int, route []int)) {
	var extend func(set, k int, t float64, route []int)
	extend = func(set, k int, t float64, route []int) {
		if set != 0 && p.finishes(k, t) {
			visit(set, slices.Clone(route))
		}
		for next := range p.n {
			if later := p.leave(k, next, t); later <= p.limit && p.admits(set, next) {
				extend(set|1<<next, next, later, append(route, p.customers[next]))
			}
		}
	}
	extend(0, p.n, p.startService, make([]int, 0, p.n))
}
