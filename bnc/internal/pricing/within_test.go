package pricing

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/internal/route"
)

// A route that pricing finds and the graph refuses would hold the bound above the program's value.
func TestANarrowedGraphHoldsWhatIsPricedAfterElimination(t *testing.T) {
	eachTrial(t, 900, func(c *trial) {
		vehicle, order := c.arcs.vehicle, c.arcs.order[forward]
		if !c.arcs.windowed || len(order) == 0 {
			return
		}
		spans, i := slices.Repeat([]route.Window{{Latest: math.Inf(1)}}, c.size), order[0]
		spans[i].Latest = vehicle.Leave + 0.13*vehicle.Earliest[i] + 0.87*vehicle.Latest[i]
		c.SetObjective(c.drawObjective())
		first := c.Price(c.arcs.Within(spans), &c.past, 0, unlimited)
		if first.Ending != Complete || c.BoundCompletions(first.Best/2, unlimited) != Complete {
			return
		}
		graph := c.UsefulArcs(first.Best / 2)
		for range 4 {
			c.SetObjective(c.drawObjective())
			for _, found := range c.Price(graph, &c.past, 0, unlimited).Routes {
				require.True(t, graph.Holds(found.Customers), "seed %d: %v", c.seed, found.Customers)
			}
		}
	})
}
