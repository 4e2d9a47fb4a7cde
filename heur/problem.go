package heur

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// unusable is the leg of an arc that no route may take.
var unusable = math.Inf(1)

// A problem is the network in the form that the moves read.
type problem struct {
	nearby.Table
	limit     float64
	idle      float64 // the length that an empty route is given, so that a first customer pays only for its detour
	symmetric bool
	fleet     bool      // vehicles have names, so that a route's place in a plan matters
	worth     []float64 // profit in units of a typical customer's
}

func newProblem(net *instance.Network) *problem {
	p := &problem{
		Table: nearby.NewTable(net), limit: net.Limit(), idle: net.Limit(), symmetric: net.Symmetric(),
		fleet: len(net.Plan(nil)) > 0, worth: make([]float64, net.Size()),
	}
	var profits []float64
	for c := 1; c < net.Size()-1; c++ {
		p.idle = min(p.idle, net.FromStart(c)+net.ToEnd(c))
		if net.Profit(c) > 0 {
			profits = append(profits, net.Profit(c))
		}
	}
	if len(profits) > 0 {
		// The median, because a few huge profits must not set the temperature for all the rest.
		slices.Sort(profits)
		typical := profits[len(profits)/2]
		for c := range p.worth {
			p.worth[c] = min(net.Profit(c)/typical, 1e100)
		}
	}
	return p
}

func (p *problem) vehicle(r int) *instance.VehicleType { return p.Net.Types()[p.Net.TypeOf(r)] }

func isDriven(route []int) bool { return len(route) > 0 }

// normal returns a plan with no empty route or, for a fleet, with a route for each vehicle and no empty one beyond.
// It may change its argument.
func (p *problem) normal(plan instance.Plan) instance.Plan {
	kept := 0
	if p.fleet {
		kept = p.Net.Vehicles()
		plan = append(plan, make(instance.Plan, max(0, kept-len(plan)))...)
	}
	return plan[:kept+len(slices.DeleteFunc(plan[kept:], func(route []int) bool { return !isDriven(route) }))]
}

// buildOrder returns a noisy key by which building tries the customers, the highest first.
func (p *problem) buildOrder(c int32, noise float64, random *splitmix.Random) float32 {
	if p.Mandatory[c] {
		return float32(1e30 * random.Between(1, 2))
	}
	return float32(min((p.worth[c]+0.01)*random.Between(1, 1+noise), 1e29))
}

// unvisited appends a solution's unvisited customers to a list, in the order in which building tries them.
func (p *problem) unvisited(list []candidate, s visitor, random *splitmix.Random) []candidate {
	noise := random.Between(0.2, 3)
	for c := int32(1); c < p.End; c++ {
		if !s.Visits(c) {
			list = append(list, candidate{c, p.buildOrder(c, noise, random)})
		}
	}
	sortCandidates(list)
	return list
}
