package heur

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// An Arc carries part of a fractional plan. In a symmetric network it may stand for both its directions.
type Arc struct {
	From, To int
	Flow     float64
}

// faintFlow is the flow below which an arc is taken for rounding noise.
const faintFlow = 1e-4

// follow turns a fractional plan into a start. Each route leaves the start along the strongest flow, give or take
// some noise, for as long as that leads to a new customer who may ride with the others and can be reached in time.
func (e *starter) follow(arcs []Arc) instance.Plan {
	out := make([][]Arc, e.End)
	for _, arc := range arcs {
		if !(arc.Flow > faintFlow) {
			continue
		}
		if (arc.From == 0 || e.Knows(arc.From)) && e.Knows(arc.To) {
			out[arc.From] = append(out[arc.From], arc)
		}
		if e.Net.Symmetric() && e.Knows(arc.To) && e.Knows(arc.From) {
			out[arc.To] = append(out[arc.To], Arc{arc.To, arc.From, arc.Flow / 2})
		}
	}
	e.count(10*len(out) + 100*len(arcs))

	var plan instance.Plan
	e.listed.Reset()
	for range e.Net.Vehicles() {
		var route []int
		clear(e.group)
		for at, length := 0, 0.0; ; {
			next, strongest := 0, 0.0
			for _, arc := range out[at] {
				c := int32(arc.To)
				flow := arc.Flow * e.Between(0.3, 1)
				// A route may run a little late, because trimming it drops better-chosen customers than its last.
				if flow > strongest && !e.listed.Has(c) && !e.ConflictsOf(c).Meets(e.group) &&
					length+e.Legs[at][c]+e.Net.ToEnd(arc.To) <= 1.1*e.Net.Limit() {
					next, strongest = arc.To, flow
				}
			}
			if next == 0 {
				break
			}
			e.listed.Add(int32(next))
			if e.Words > 0 {
				e.group.Add(int32(next))
			}
			route = append(route, next)
			at, length = next, length+e.Legs[at][next]
		}
		if len(route) == 0 {
			break
		}
		plan = append(plan, route)
	}
	return e.assign(plan)
}

// vehiclesTried is the most idle vehicles among which a route of a fractional plan chooses.
const vehiclesTried = 32

// assign gives each route the idle vehicle that could serve most of it, and be done soonest.
func (e *starter) assign(routes instance.Plan) instance.Plan {
	if len(e.Net.Types()) == 1 {
		return routes
	}
	plan := make(instance.Plan, e.Net.Vehicles())
	idle := make([]int, len(plan))
	for r := range idle {
		k := e.Below(r + 1)
		idle[r], idle[k] = idle[k], r
	}
	for _, route := range routes {
		best, most := 0, math.Inf(-1)
		for k, r := range idle[:min(len(idle), vehiclesTried)] {
			if fit := e.fitness(e.vehicle(r), route); fit > most {
				best, most = k, fit
			}
			e.count(20 * len(route))
		}
		plan[idle[best]], idle[best] = route, idle[len(idle)-1]
		idle = idle[:len(idle)-1]
	}
	return plan
}

// fitness returns the number of a route's customers that a vehicle serves if it skips those for which it is late or
// full, less the share of its shift that this takes.
func (e *starter) fitness(vehicle *route.Type, customers []int) float64 {
	served, head := 0.0, vehicle.Head()
	for _, c := range customers {
		if next := head; vehicle.Extend(&next, c) {
			served, head = served+1, next
		}
	}
	return served - slices.Min(head.Times[:len(vehicle.Breaks)+1])/e.Net.Limit()
}
