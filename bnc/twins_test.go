package bnc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// withTwin gives a customer a twin, and at times then spoils the likeness in one respect.
func withTwin(in *instance.Instance, i int, random *rand.Rand) {
	in.Nodes[i].Service, in.Nodes[i].Demand, in.Nodes[i].Demands = 0, 0, nil
	j, twin := len(in.Nodes), in.Nodes[i]
	twin.ID, twin.Profit, twin.Mandatory = instance.ID{}, float64(random.IntN(4)), random.IntN(6) == 0
	in.Nodes = append(in.Nodes, twin)
	if in.TravelTimes != nil {
		in.TravelTimes[i][i] = 0
		for k, row := range in.TravelTimes {
			in.TravelTimes[k] = append(slices.Clone(row), row[i])
		}
		in.TravelTimes = append(in.TravelTimes, slices.Clone(in.TravelTimes[i]))
	}
	for _, pairs := range []*[][2]int{&in.ForbiddenArcs, &in.Conflicts} {
		for _, pair := range *pairs {
			if k := slices.Index(pair[:], i); k >= 0 && pair[0] != pair[1] {
				pair[k] = j
				*pairs = append(*pairs, pair)
			}
		}
	}
	switch other := random.IntN(j); random.IntN(16) {
	case 0:
		in.Conflicts = append(in.Conflicts, [2]int{i, j})
	case 1:
		in.ForbiddenArcs = append(in.ForbiddenArcs, [2]int{other, j})
	case 2:
		in.ForbiddenArcs = append(in.ForbiddenArcs, [2]int{j, other})
	case 3:
		in.Nodes[j].Latest = new(twin.Earliest)
	case 4:
		in.Nodes[j].Skills = []string{"rare"}
	case 5:
		in.Nodes[j].Demand = 3
	case 6:
		in.Nodes[j].Group = "other"
	case 8:
		in.Nodes[j].Vehicle, in.Nodes[j].Vehicles = instance.ID{}, []instance.ID{in.VehicleID(0)}
	case 9:
		in.Nodes[j].Earliest, in.Nodes[j].Latest, in.Nodes[j].Windows = 0, nil, []instance.Window{{Latest: 1}, {Earliest: 9, Latest: 9}}
	case 10:
		in.Nodes[j].Demands = map[string]float64{"kg": 4}
	case 7:
		if in.TravelTimes != nil {
			in.TravelTimes[j][other] = math.Inf(1)
		}
	}
}

func TestTwinsLeaveTheOptimumAsItIs(t *testing.T) {
	merged, seeds := 0, uint64(1500)
	if testing.Short() {
		seeds /= 10
	}
	for seed := range seeds {
		in, random := brute.SizedDay(seed, 3+int(seed%2)), rand.New(rand.NewPCG(seed, 0))
		for range 3 {
			if i := random.IntN(len(in.Nodes)); in.IsCustomer(i) {
				withTwin(in, i, random)
			}
		}
		net, err := instance.Preprocess(t.Context(), in)
		if err != nil || len(findTwins(t.Context(), in, net).sets) == 0 {
			continue
		}
		merged++
		want, best, feasible := brute.Solve(in)
		settings := Settings{Threads: 1, Prefer: PreferNone, Progress: func(p Progress) {
			assert.True(t, !p.Status.HasPlan() || len(in.Check(p.Plan)) == 0 && p.Profit == in.Profit(p.Plan), "seed %d", seed)
		}}
		if seed%4 == 0 && feasible {
			settings.Initial, settings.WorkLimit = best, 1
		}
		got, err := Solve(t.Context(), in, settings)
		require.NoError(t, err)
		require.Equal(t, feasible, got.Status.HasPlan(), "seed %d", seed)
		if feasible {
			require.Empty(t, in.Check(got.Plan), "seed %d", seed)
			require.InDelta(t, want, got.Profit, max(1e-6, 1e-14*want), "seed %d", seed)
			require.GreaterOrEqual(t, got.Bound, got.Profit, "seed %d", seed)
		}
	}
	assert.Greater(t, merged, int(seeds/4))
}

func TestTwinsOfARoundLeaveTheOptimumAsItIs(t *testing.T) {
	merged, seeds := 0, uint64(500)
	if testing.Short() {
		seeds /= 5
	}
	for seed := range seeds {
		in, random := brute.SizedRound(seed, 2+int(seed%2)), rand.New(rand.NewPCG(seed, 0))
		for range 2 {
			if i := random.IntN(len(in.Nodes)); in.IsCustomer(i) {
				withTwin(in, i, random)
			}
		}
		net, err := instance.Preprocess(t.Context(), in)
		if err != nil {
			continue
		}
		twins := findTwins(t.Context(), in, net)
		if len(twins.sets) == 0 {
			continue
		}
		merged++
		searched, _, _ := twins.merge(t.Context(), net, Settings{})
		want, _, feasible := brute.Solve(in)
		_, plan, found := brute.Solve(searched)
		require.Equal(t, feasible, found, "seed %d", seed)
		if got := twins.expand(Result{Status: Optimal, Plan: plan}); feasible {
			require.Empty(t, in.Check(got.Plan), "seed %d", seed)
			require.InDelta(t, want, got.Profit, max(1e-6, 1e-14*want), "seed %d", seed)
		}
	}
	assert.Greater(t, merged, int(seeds/10))
}

func TestManyCustomersAtOneAddressAreProvenAtOnce(t *testing.T) {
	in := &instance.Instance{Vehicles: 2, MaxDuration: 22, Nodes: []instance.Node{{}, {X: -9, Profit: 7}, {Y: 10, Profit: 8}, {Y: -10, Profit: 9}}}
	for k := range 60 {
		in.Nodes = append(in.Nodes, instance.Node{X: 5, Y: float64(k % 2), Profit: float64(1 + k%5)})
	}
	got, err := Solve(t.Context(), in, Settings{Method: Routes, Threads: 1, WorkLimit: 200_000})
	require.NoError(t, err)
	assert.Equal(t, Optimal, got.Status)
	assert.InDelta(t, 189, got.Profit, 0)
}

func TestTwoAddressesOnAMapAreTwoSetsOfTwins(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 99, Coordinates: instance.Geographic, Speed: 30, Nodes: []instance.Node{{Lat: 45, Lon: 7}}}
	for k := range 6 {
		in.Nodes = append(in.Nodes, instance.Node{Lat: 45.1 - 0.2*float64(k/2%2), Lon: 7 + 0.1*float64(k/4), Profit: float64(k)})
	}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	assert.Equal(t, [][]int{{2, 1}, {4, 3}, {6, 5}}, findTwins(t.Context(), in, net).sets)
}
