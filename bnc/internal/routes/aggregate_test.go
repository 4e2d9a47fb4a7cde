package routes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func TestATallyCountsWhatItsRowDoes(t *testing.T) {
	var met [aggregateKinds]int
	for seed := range uint64(60) {
		net, err := instance.Preprocess(t.Context(), brute.SizedDay(seed, 11+int(seed%30)))
		require.NoError(t, err)
		if net.Size() == 2 {
			continue
		}
		random, groups, m := rand.New(rand.NewPCG(seed, 6)), newGroups(net), newMaster(net, &fixedHost{})
		for _, aggregate := range groups.aggregates {
			met[aggregate.Kind-visitsByService]++
			branch := tree.Branch{Variable: aggregate.Variable, Up: random.IntN(2) == 0, Limit: random.Int32N(4)}
			row := groups.row(branch)
			require.Len(t, row.set, int(aggregate.B-aggregate.A), "seed %d, %+v", seed, branch)
			m.reset(make([]bool, net.Size()), []*branchRow{row}, nil, 1)
			lower, upper := m.limits(m.firstBranchRow())

			// Like an ng-route, the tour may come back to a customer.
			var route tour
			for range 8 {
				route.customers = append(route.customers, 1+random.IntN(net.Size()-2))
			}
			route.customers = slices.Compact(route.customers)
			var want int32
			route.eachArc(net.Size()-1, func(i, j int) {
				if slices.Contains(row.set, int32(j)) && (aggregate.Kind != entriesInto || !slices.Contains(row.set, int32(i))) {
					want++
				}
			})
			require.Equal(t, want, groups.count(route, aggregate.Variable), "seed %d, %+v", seed, branch)

			entry := 0.0
			index, value := m.entries(route)
			if k := slices.Index(index, int32(m.firstBranchRow())); k >= 0 {
				entry = value[k]
			}
			require.InDelta(t, want, map[bool]float64{true: entry, false: -entry}[branch.Up], 0, "seed %d, %+v", seed, branch)
			require.Equal(t, branch.Admits(want), lower <= entry && entry <= upper, "seed %d, %+v", seed, branch)
		}
	}
	assert.NotContains(t, met, 0)
}
