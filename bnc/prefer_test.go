package bnc_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func planCase(t *testing.T, name string, duration float64) *instance.Instance {
	t.Helper()
	in, err := instance.ReadFile("../testdata/cases/plans/"+name, instance.ReadOptions{Vehicles: 3, MaxDuration: &duration})
	require.NoError(t, err)
	return in
}

func preferred(t *testing.T, in *instance.Instance, settings bnc.Settings) (result bnc.Result, travel float64) {
	t.Helper()
	result, err := bnc.Solve(context.Background(), in, settings)
	require.NoError(t, err)
	require.Len(t, result.Vehicles, len(result.Plan))
	if result.Status.HasPlan() {
		require.Empty(t, in.Check(result.Plan))
		require.Equal(t, in.Profit(result.Plan), result.Profit)
	}
	for v, route := range result.Plan {
		travel += in.ScheduleOf(v, route).Travel
	}
	return result, travel
}

func TestPrefersLittleDrivingByDefault(t *testing.T) {
	for name, want := range map[string]float64{"three-neighbours.csv": 24.0, "spare-carers.csv": 95.0} {
		result, travel := preferred(t, planCase(t, name, 480), bnc.Settings{})
		assert.Equal(t, bnc.Optimal, result.Status, name)
		assert.Equal(t, []int{0}, result.Vehicles, name)
		assert.InDelta(t, want, travel, 0.05, name)
	}
	result, _ := preferred(t, planCase(t, "zero-priority.csv", 480), bnc.Settings{})
	require.Len(t, result.Plan, 1)
	assert.Len(t, result.Plan[0], 2)
}

func TestEachPreferenceHasItsWay(t *testing.T) {
	// Two pairs of neighbours, on either side of a depot that one vehicle would have to drive round.
	in := &instance.Instance{
		Vehicles: 4, MaxDuration: 100, Nodes: []instance.Node{{}, {Profit: 1}, {Profit: 1}, {Profit: 1}, {Profit: 1}},
		TravelTimes: [][]float64{{0, 5, 5, 5, 5}, {5, 0, 1, 30, 30}, {5, 1, 0, 30, 30}, {5, 30, 30, 0, 1}, {5, 30, 30, 1, 0}},
	}
	for preference, routes := range map[bnc.Preference]int{
		bnc.PreferDriving: 2, bnc.PreferVehicles: 1, bnc.PreferBalance: 4, bnc.PreferInitial: 3, "": 3, "Balance": 4,
	} {
		result, _ := preferred(t, in, bnc.Settings{Prefer: preference, Initial: instance.Plan{{1}, {}, {2}, {4, 3}}})
		assert.Len(t, result.Plan, routes, preference)
	}
	_, err := bnc.Solve(context.Background(), in, bnc.Settings{Prefer: "speed"})
	assert.ErrorIs(t, err, bnc.ErrSettings)
	assert.ErrorContains(t, err, `"speed"`)
}

func TestReplanLeavesDriversAlone(t *testing.T) {
	in := planCase(t, "replan-add.csv", 200)
	whole, _ := preferred(t, in, bnc.Settings{})
	for _, added := range slices.Concat(whole.Plan...)[:6] {
		// The earlier plan is a poor one that lacks a stop, and leaves the first vehicle at home.
		earlier := instance.Plan{nil}
		for _, route := range slices.Backward(whole.Plan) {
			earlier = append(earlier, slices.DeleteFunc(slices.Clone(route), func(i int) bool { return i == added }))
			slices.Reverse(earlier[len(earlier)-1])
		}
		in.Vehicles = len(earlier)
		result, _ := preferred(t, in, bnc.Settings{Initial: earlier})
		require.Equal(t, whole.Profit, result.Profit)
		for k, route := range result.Plan {
			if kept := slices.DeleteFunc(route, func(i int) bool { return i == added }); len(kept) > 0 {
				assert.Equal(t, earlier[result.Vehicles[k]], kept)
			}
		}
	}
}

func TestPreferenceChangesNoProof(t *testing.T) {
	preferences := []bnc.Preference{bnc.PreferDriving, bnc.PreferVehicles, bnc.PreferBalance, bnc.PreferInitial}
	for seed := range uint64(60) {
		in := brute.Day(seed)
		first, least := preferred(t, in, bnc.Settings{Prefer: bnc.PreferNone, Threads: 1})
		result, travel := preferred(t, in, bnc.Settings{Prefer: preferences[seed%4], Threads: 1})
		assert.Equal(t, first.Status, result.Status, "seed %d", seed)
		assert.GreaterOrEqual(t, result.Profit, first.Profit, "seed %d", seed)
		assert.Equal(t, first.Stats.Nodes, result.Stats.Nodes, "seed %d", seed)
		if seed%4 == 0 && result.Profit == first.Profit {
			assert.LessOrEqual(t, travel, least*(1+1e-9), "seed %d", seed)
		}
	}
}

func TestPreferenceHasAShareOfEachLimit(t *testing.T) {
	// Long visits that do not all fit keep the heuristic going.
	in := planCase(t, "replan-add.csv", 200)
	in.Nodes = append(in.Nodes, slices.Repeat([]instance.Node{{X: 1, Profit: 1, Service: 150}}, 9)...)
	for i := range in.Nodes {
		in.Nodes[i].ID = instance.ID{}
	}
	const limit = 20_000
	result, _ := preferred(t, in, bnc.Settings{Method: bnc.Heuristic, WorkLimit: limit, Threads: 1})
	assert.Equal(t, bnc.WorkLimit, result.StopReason)
	assert.LessOrEqual(t, result.Stats.Work, int64(limit+limit/100))

	ctx, cancel := context.WithTimeout(context.Background(), time.Hour)
	defer cancel()
	searchCtx, stop, settings := bnc.Reserve(ctx, bnc.Settings{WorkLimit: limit})
	defer stop()
	whole, _ := ctx.Deadline()
	share, _ := searchCtx.Deadline()
	assert.Equal(t, 4*time.Second, whole.Sub(share))
	assert.Equal(t, int64(limit*24/25), settings.WorkLimit)
}
