// A stop is idle if it is optional and earns nothing. Under every goal it stays only where it shortens or enables a route.

package prefer

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// withoutIdleStops drops the idle stops that a feasible plan can do without.
func (p *problem) withoutIdleStops(plan instance.Plan) instance.Plan {
	if p.wanted == p.Customers() {
		return plan
	}
	shorter := slices.Clone(plan)
	for _, crew := range p.Model.Crews {
		if !p.needed[crew[0]] {
			shorter = p.withoutCrew(shorter, crew)
		}
	}
	for r := range shorter {
		for rest := shorter[r]; rest != nil; rest = p.withoutIdleRuns(r, shorter[r]) {
			shorter[r] = rest
		}
	}
	if len(p.Model.Links) > 0 && !p.Model.Judge.Accepts(shorter) {
		return plan
	}
	return shorter
}

// withoutCrew returns a plan less the members of a crew, if its routes then fit and travel no more, and else the plan.
func (p *problem) withoutCrew(plan instance.Plan, crew []int) instance.Plan {
	shorter, saving := slices.Clone(plan), p.timeRounding
	for r, route := range plan {
		if k := slices.IndexFunc(route, func(c int) bool { return slices.Contains(crew, c) }); k >= 0 {
			if shorter[r] = slices.Concat(route[:k], route[k+1:]); !p.vehicle(r).Fits(shorter[r]) {
				return plan
			}
			saving += p.length(r, route) - p.Net.Service(route[k]) - p.length(r, shorter[r])
		}
	}
	if saving < 0 {
		return plan
	}
	return shorter
}

// withoutIdleRuns returns a route less some runs of idle stops that it can do without, or nil if there is none.
func (p *problem) withoutIdleRuns(r int, route []int) (shorter []int) {
	vehicle := p.vehicle(r)
	node := func(k int) int {
		switch {
		case k < 0:
			return 0
		case k == len(route):
			return int(p.End)
		}
		return route[k]
	}
	for from := 0; from < len(route); from++ {
		until, legs := from, vehicle.Leg(node(from-1), node(from))
		for ; until < len(route) && !p.needed[route[until]] && p.Crew(int32(route[until])) == nil; until++ {
			legs += vehicle.Leg(node(until), node(until+1)) - p.Net.Service(node(until))
		}
		for ; until > from; until-- {
			if until-from == len(route) {
				return []int{}
			}
			if vehicle.Leg(node(from-1), node(until)) <= legs+p.timeRounding {
				if rest := slices.Concat(route[:from], route[until:]); vehicle.Fits(rest) {
					route, shorter = rest, rest
					break
				}
			}
			legs -= vehicle.Leg(node(until-1), node(until)) - p.Net.Service(node(until-1))
		}
	}
	return shorter
}
