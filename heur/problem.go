package heur

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/route"
)

// A problem is the network with what the objective adds to it.
type problem struct {
	nearby.Table
	shortestRoute float64   // to any one customer
	fleet         bool      // vehicles have names, so that a route's place in a plan matters
	worth         []float64 // profit in units of a typical customer's
	byWorth       []int32   // the customers that earn something, the least first
	earns         []bool    // the profit is not 0
}

func newProblem(net *instance.Network) *problem {
	p := &problem{
		Table: nearby.NewTable(net), shortestRoute: net.Limit(), fleet: len(net.Plan(nil)) > 0,
		worth: make([]float64, net.Size()), earns: make([]bool, net.Size()),
	}
	for c := 1; c < net.Size()-1; c++ {
		p.shortestRoute = min(p.shortestRoute, net.FromStart(c)+net.ToEnd(c))
		if p.earns[c] = p.Profit[c] > 0; p.earns[c] {
			p.byWorth = append(p.byWorth, int32(c))
		}
	}
	if len(p.byWorth) > 0 {
		// The median, because a few huge profits must not set the temperature for all the rest.
		slices.SortFunc(p.byWorth, func(a, b int32) int { return cmp.Compare(p.Profit[a], p.Profit[b]) })
		typical := p.Profit[p.byWorth[len(p.byWorth)/2]]
		for c := range p.worth {
			p.worth[c] = min(p.Profit[c]/typical, 1e100)
		}
	}
	return p
}

func (p *problem) vehicle(r int) *route.Type { return p.Model.Types[p.Net.TypeOf(r)] }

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
