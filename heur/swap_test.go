package heur

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// With no temperature, each swap that is made raises the score, and brings in no conflict and no unusable arc.
func TestColdSwapsOnlyGain(t *testing.T) {
	made := 0
	for seed := range uint64(200) {
		net, err := instance.Preprocess(context.Background(), brute.Sized(seed, 25))
		require.NoError(t, err)
		p := newProblem(net)
		if p.Customers() == 0 {
			continue
		}
		for !p.Complete() {
			p.Extend()
		}
		e, plan := newEditor(p, seed), make(instance.Plan, net.Vehicles())
		for range p.Customers() {
			r := e.Below(len(plan))
			plan[r] = append(plan[r], int(e.anyCustomer()))
		}
		e.load(plan)
		e.closeGaps()
		e.refresh()
		e.weights = weights{rate: 5 / p.limit, penalty: 10 / p.limit}
		for range 300 {
			score, missing := e.score(e.solution), e.missing
			if !e.trySwaps(1, 0) {
				continue
			}
			made++
			require.LessOrEqual(t, e.missing, missing, "seed %d", seed)
			// Within rounding of the limit, a route may be charged for being late after all.
			if !slices.ContainsFunc(e.routes, func(r route) bool { return r.length > p.limit && r.length < p.limit*(1+rounding) }) {
				require.GreaterOrEqual(t, e.score(e.solution), score-1e-9*max(score, -score, 1), "seed %d", seed)
			}
			for c := int32(1); c < e.End; c++ {
				if at := e.stops[c]; e.Visits(c) {
					require.False(t, e.clashes(c, at.route), "seed %d", seed)
					require.Less(t, e.leg(at.prev, c)+e.leg(c, at.next), unusable, "seed %d", seed)
				}
			}
		}
	}
	require.Greater(t, made, 200)
}
