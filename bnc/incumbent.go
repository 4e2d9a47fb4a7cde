package bnc

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// A judge checks and values plans. It is read-only.
type judge struct {
	in      *instance.Instance
	net     *instance.Network
	lattice profit.Lattice
	margin  float64 // by which a certifying search lowers its targets
}

func newJudge(in *instance.Instance, net *instance.Network) judge {
	return judge{in: in, net: net, lattice: profit.NewLattice(net)}
}

// An incumbent is the best plan known, in the network's numbering. Its plan never changes in place.
type incumbent struct {
	found  bool
	plan   instance.Plan
	profit float64
	target float64 // the least profit that would be an improvement
}

// offer checks a plan against the instance itself, and makes it the incumbent if it passes and is better.
func (j *judge) offer(best *incumbent, plan instance.Plan) (feasible bool) {
	for _, route := range plan {
		for _, node := range route {
			if node < 1 || node >= j.net.Size()-1 {
				return false
			}
		}
	}
	if len(j.in.Check(j.net.Plan(plan))) > 0 {
		return false
	}
	if value := profit.Of(j.net, plan); !best.found || value > best.profit {
		*best = incumbent{found: true, plan: copyPlan(j.in, plan), profit: value, target: j.lattice.Above(value) - j.margin}
	}
	return true
}

// adopt takes over another incumbent if it is better, and reports whether it was.
func (best *incumbent) adopt(other incumbent) bool {
	if !other.found || best.found && other.profit <= best.profit {
		return false
	}
	*best = other
	return true
}

// copyPlan returns a copy of a plan. With a fleet a route's place says whose it is, and otherwise only driven ones are kept.
func copyPlan(in *instance.Instance, plan instance.Plan) instance.Plan {
	var kept instance.Plan
	for _, route := range plan {
		if len(route) > 0 || len(in.Fleet) > 0 {
			kept = append(kept, slices.Clone(route))
		}
	}
	return kept
}

// toNetwork renumbers a plan for the network. It drops repeated visits and nodes that are no customers there.
func (j *judge) toNetwork(plan instance.Plan) instance.Plan {
	return copyPlan(j.in, route.Of(j.net).Nodes(plan))
}
