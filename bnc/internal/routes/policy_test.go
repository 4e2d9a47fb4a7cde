package routes

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

func TestTheNextStep(t *testing.T) {
	after := func(steps ...step) (taken [stop]bool) {
		for _, s := range append(steps, priceHeuristically) {
			taken[s] = true
		}
		return taken
	}
	for name, c := range map[string]struct {
		status
		want step
	}{
		"heuristics come first":              {status{gap: 1}, priceHeuristically},
		"then what they leave is separated":  {status{gap: 1, taken: after()}, separate},
		"but not under stale bounds":         {status{gap: 1, stale: true, taken: after()}, priceExactly},
		"recent bounds save exact pricing":   {status{gap: 1, trusted: true, taken: after(separate)}, stop},
		"unless the memory was widened":      {status{gap: 1, trusted: true, widened: true, taken: after(separate)}, priceExactly},
		"below the target a proof is tried":  {status{gap: -1, trusted: true, exacts: 9, taken: after()}, priceExactly},
		"far below it, coarse pricing first": {status{gap: -1, farBelow: true, taken: after()}, priceCoarsely},
		"a loose bound will do in the tree":  {status{gap: 1, looseness: 5, exacts: 1, taken: after(separate)}, stop},
		"but not at the root":                {status{gap: 1, looseness: 5, exacts: 1, atRoot: true, taken: after(seekPlans, separate)}, priceExactly},
		"the end needs a true solution":      {status{exhausted: true, final: true}, releaseBoxes},
		"without artificial variables": {
			status{exhausted: true, final: true, artificial: 0.1, mayRaise: true, taken: after(releaseBoxes)}, raisePenalty,
		},
	} {
		assert.Equal(t, c.want, c.next(), name)
	}
}

func TestRollingBackKeepsEveryPlanThatReachesTheTarget(t *testing.T) {
	t.Parallel()
	rollBacks, shed := 0, 0
	for seed := range runs(100) {
		in := crowded(seed)
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		plans, profits := plansOf(in, net)
		best := 0
		for k := range profits {
			if profits[k] > profits[best] {
				best = k
			}
		}
		if len(plans) == 0 {
			continue
		}
		host := &fixedHost{target: profits[best] - 2, spare: 1 << 30}
		r := New(net, host, Settings{Nearest: int(seed % 3), Families: cuts.All, WithoutListing: true})
		if seed%2 == 0 {
			r.limits.giveUp = 1
		}
		out := r.Solve(tree.Subproblem{Bound: math.Inf(1)})
		require.GreaterOrEqual(t, out.Bound, profits[best], "seed %d", seed)
		for k := range plans {
			if profits[k] >= host.target {
				requireKept(t, r, plans[k], seed)
			}
		}
		rollBacks += r.rollBacks

		before := len(r.master.cuts)
		r.pricer.workLimit = unlimited
		r.rollBack(new(tightening))
		require.Len(t, r.centre.duals, r.master.rows(), "seed %d", seed)
		requireRowsHold(t, r.master, plans[best], seed)
		shed += before - len(r.master.cuts)
	}
	assert.Positive(t, rollBacks)
	assert.Positive(t, shed)
}
