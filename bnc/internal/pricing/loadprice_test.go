package pricing

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

var coarse = Limits{Coarse: true, Work: unlimited.Work, Bytes: unlimited.Bytes}

func TestALoadPriceChangesNoValueAndNoCompleteSearch(t *testing.T) {
	priced := 0
	eachTrial(t, 1500, func(c *trial) {
		p := c.drawObjective()
		floor := c.priceFully().Best / 2
		want := c.Price(c.arcs, new(History), floor, unlimited)
		for turn := 1; turn < len(loadPriceShares); turn++ {
			require.Equal(t, want, c.Price(c.arcs, &History{loadPrice: turn}, floor, unlimited), "seed %d", c.seed)
			found := c.Price(c.arcs, &History{loadPrice: turn}, floor, coarse)
			require.NotEqual(t, Complete, found.Ending, "seed %d", c.seed)
			for _, route := range found.Routes {
				require.InDelta(t, valueByDefinition(p, route.Customers), route.Value, 1e-9, "seed %d", c.seed)
				if c.arcs.demand[route.Customers[0]] > 0 {
					priced++
				}
			}
		}
	})
	require.Positive(t, priced)
}

func TestALoadPriceFindsBetterRoutesWhereLoadsBind(t *testing.T) {
	var plain, priced float64
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 10))
		in := &instance.Instance{Vehicles: 1, MaxDuration: 100, Capacity: new(30.0), Nodes: []instance.Node{{}}}
		visits := []float64{0}
		for range 40 {
			// Heavy customers are worth most, but less for their weight.
			demand := float64(1 + random.IntN(15))
			in.Nodes = append(in.Nodes, instance.Node{X: 10 * random.Float64(), Y: 10 * random.Float64(), Service: 5, Demand: demand})
			visits = append(visits, 4+demand/2+random.Float64())
		}
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		l, graph, history := New(net, clock{threads: 1}), graphOf(net, 0), new(History)
		l.SetMemory(NewMemory(net, net.Size()))
		l.SetObjective(Objective{Visits: append(visits, 0)})
		const floor = 25
		plain += l.Price(graph, history, floor, coarse).Best
		require.Positive(t, history.loadPrice, "seed %d", seed)
		priced += l.Price(graph, history, floor, coarse).Best
	}
	assert.Greater(t, priced, 1.05*plain)
}
