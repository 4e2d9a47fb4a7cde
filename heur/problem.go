package heur

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/nearby"
)

// unusable is the leg of an arc that no route may take.
var unusable = math.Inf(1)

// A problem is the network in the form that the moves read.
type problem struct {
	nearby.Table
	limit     float64
	idle      float64 // the length that an empty route is given, so that a first customer pays only for its detour
	symmetric bool
	worth     []float64 // profit in units of a typical customer's
}

func newProblem(net *instance.Network) *problem {
	p := &problem{
		Table: nearby.NewTable(net), limit: net.Limit(), idle: net.Limit(), symmetric: net.Symmetric(),
		worth: make([]float64, net.Size()),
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
