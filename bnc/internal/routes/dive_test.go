package routes

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// A reportedHost keeps the least bound that it is told.
type reportedHost struct {
	fixedHost
	bound float64
}

func (h *reportedHost) Report(bound, _ float64) { h.bound = min(h.bound, bound) }

func TestADiveTellsNoBoundAndLeavesTheSubproblemAsItWas(t *testing.T) {
	t.Parallel()
	dived := map[bool]int{}
	for seed := range runs(60) {
		random := rand.New(rand.NewPCG(seed, 11))
		in := &instance.Instance{Vehicles: 4, MaxDuration: 30, Nodes: []instance.Node{{}}}
		for range 10 {
			in.Nodes = append(in.Nodes, instance.Node{
				X: 6 * random.Float64(), Y: 6 * random.Float64(), Service: 4 + 8*random.Float64(), Profit: float64(5 + random.IntN(10)),
			})
		}
		best, _, _ := brute.Solve(in)
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		host := &reportedHost{fixedHost{target: best - 1, spare: 1 << 30}, math.Inf(1)}
		r := New(net, host, Settings{WithoutListing: seed%2 == 0})
		out := r.Solve(tree.Subproblem{Bound: math.Inf(1)})
		require.GreaterOrEqual(t, min(out.Bound, host.bound), best, "seed %d", seed)

		require.True(t, r.load(r.solved, nil, out.Bound) && r.generator.solveMaster())
		before, told, dives := r.snapshot(), len(host.told), r.diver.dives
		r.diver.spent = -1
		r.dive()
		require.Equal(t, before, r.snapshot(), "seed %d", seed)
		require.Len(t, host.told, told, "seed %d", seed)
		require.GreaterOrEqual(t, min(r.generator.bound, host.bound), best, "seed %d", seed)
		dived[before.pool != nil] += r.diver.dives - dives
	}
	assert.Positive(t, dived[false])
	assert.Positive(t, dived[true])
}
