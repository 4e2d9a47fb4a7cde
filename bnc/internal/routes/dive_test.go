package routes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// A divingHost keeps the least bound that it is told and, once it is open, the best plan that it is offered.
type divingHost struct {
	fixedHost
	in    *instance.Instance
	net   *instance.Network
	bound float64
	open  bool
	best  instance.Plan
}

func (h *divingHost) Report(bound, _ float64) { h.bound = min(h.bound, bound) }
func (h *divingHost) Best() instance.Plan     { return h.best }

func (h *divingHost) Offer(plan instance.Plan) bool {
	feasible := len(h.in.Check(h.net.Plan(plan))) == 0
	if value := profit.Of(h.net, plan); h.open && feasible && value >= h.target {
		h.best, h.target = plan, value+1
	}
	return feasible
}

func TestDivesImproveAPlanTellNoBoundAndLeaveTheirStartAsItWas(t *testing.T) {
	t.Parallel()
	optimal := map[bool]uint64{}
	count := runs(40)
	for seed := range count {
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
		host := &divingHost{fixedHost: fixedHost{target: best - 1, spare: 1 << 30}, in: in, net: net, bound: math.Inf(1)}
		var start *DiveStart
		r := New(net, host, Settings{WithoutListing: seed%2 == 0, Suggest: func(s *DiveStart) { start = s }})
		out := r.Solve(tree.Subproblem{Bound: math.Inf(1)})
		require.GreaterOrEqual(t, min(out.Bound, host.bound), best, "seed %d", seed)

		before, bound := fmt.Sprint(*start.state), host.bound
		host.open, host.best = true, instance.Plan{{1}, {2}, {3}, {4}}
		diver := NewDiver(net, host, seed)
		for number := 1; number <= 4; number++ {
			diver.Dive(start, number)
		}
		require.Equal(t, before, fmt.Sprint(*start.state), "seed %d", seed)
		require.Equal(t, bound, host.bound, "seed %d", seed)
		if profit.Of(net, host.best) == best {
			optimal[start.state.pool != nil]++
		}
	}
	assert.Greater(t, optimal[false], count/4)
	assert.Greater(t, optimal[true], count/4)
}
