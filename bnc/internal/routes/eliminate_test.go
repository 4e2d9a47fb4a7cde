package routes

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/instance"
)

func TestTruncatedCompletionBoundsNeitherEliminateNorList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 9))
	in := &instance.Instance{Vehicles: 1, MaxDuration: 50, Nodes: []instance.Node{{}}}
	for range 24 {
		in.Nodes = append(in.Nodes, instance.Node{X: 10 * random.Float64(), Y: 10 * random.Float64(), Service: 5, Profit: 10 + 5*random.Float64()})
	}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	for work, truncated := range map[int64]bool{1: true, 1e9: false} {
		host := &fixedHost{spare: 1 << 30}
		r := New(net, host, Settings{Nearest: net.Size()})
		r.assemble(pricing.New(net, r.host))
		require.True(t, r.load(r.rootState(), nil, math.Inf(1)))
		found := r.pricer.price(make([]float64, r.master.rows()), exactStage)
		require.Equal(t, pricing.Complete, found.ending)
		arcs := r.pricer.arcs()
		host.target = found.bound - 3
		done := r.eliminator.carryOut(boundPlan{work: work, listingWork: 1e10, mostSlack: 1, eliminate: true}, found.lagrangian)
		assert.True(t, r.pricer.hasBounds())
		assert.Equal(t, truncated, r.pricer.arcs() == arcs)
		assert.Equal(t, truncated, done.pool == nil)
	}
}
