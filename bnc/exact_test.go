package bnc_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var (
	soak      = flag.Int("soak", 0, "the number of instances that TestSoak solves")
	soakFirst = flag.Uint64("soak.first", 1_000_000, "the seed of TestSoak's first instance")
)

var exactMethods = []bnc.Method{bnc.Auto, bnc.Compact, bnc.Mixed, bnc.Arcs, bnc.Routes}

// runs scales a number of runs down for -short.
func runs(n int) uint64 {
	if testing.Short() {
		n = max(n/30, 1)
	}
	return uint64(n)
}

func tolerance(profit float64) float64 { return max(1e-6, 1e-14*profit) }

// An answer is what brute force says of an instance.
type answer struct {
	profit   float64
	feasible bool
}

func bruteForce(in *instance.Instance) answer {
	profit, _, feasible := brute.Solve(in)
	return answer{profit, feasible}
}

// requireHonest checks all that a result claims, however it stopped.
func requireHonest(t *testing.T, in *instance.Instance, want answer, got bnc.Result, label string) {
	t.Helper()
	if got.Status.HasPlan() {
		require.Empty(t, in.Check(got.Plan), label)
		require.Equal(t, in.Profit(got.Plan), got.Profit, label)
		require.LessOrEqual(t, got.Profit, got.Bound, label)
	}
	if want.feasible {
		require.NotEqual(t, bnc.Infeasible, got.Status, label)
		require.GreaterOrEqual(t, got.Bound, want.profit-tolerance(want.profit), label)
		require.GreaterOrEqual(t, got.Stats.RootBound, got.Bound, label)
	}
	if got.Status == bnc.Optimal {
		require.Equal(t, got.Profit, got.Bound, label)
	}
	if got.Status == bnc.Infeasible {
		require.True(t, math.IsInf(got.Bound, -1), label)
		require.NotEmpty(t, got.Infeasibility.Customers, label)
		require.False(t, bruteForce(withMandatory(in, got.Infeasibility.Customers)).feasible, label)
	}
}

func withMandatory(in *instance.Instance, customers []int) *instance.Instance {
	variant := *in
	variant.Nodes = append([]instance.Node(nil), in.Nodes...)
	for i := range variant.Nodes {
		variant.Nodes[i].Mandatory = false
	}
	for _, i := range customers {
		variant.Nodes[i].Mandatory = true
	}
	return &variant
}

// requireExact solves an instance and compares the proof with brute force. A bare search has no heuristic, which on
// instances this small would find the optimum and hide a bound that is too low.
func requireExact(t *testing.T, seed uint64, in *instance.Instance, want answer, settings bnc.Settings, bare bool) {
	t.Helper()
	label := fmt.Sprintf("seed %d, bare %v, %+v", seed, bare, settings)
	solve := bnc.Solve
	if bare {
		solve = bnc.SolveBare
	}
	settings.WorkLimit = 60_000_000
	got, err := solve(t.Context(), in, settings)
	require.NoError(t, err, label)
	requireProof(t, in, want, got, label)
}

func requireProof(t *testing.T, in *instance.Instance, want answer, got bnc.Result, label string) {
	t.Helper()
	requireHonest(t, in, want, got, label)
	require.Equal(t, bnc.Completed, got.StopReason, label)
	require.Equal(t, map[bool]bnc.Status{true: bnc.Optimal, false: bnc.Infeasible}[want.feasible], got.Status, label)
}

func TestEveryMethodAgreesWithBruteForce(t *testing.T) {
	for _, method := range exactMethods {
		t.Run(string(method), func(t *testing.T) {
			t.Parallel()
			for seed := range runs(1500) {
				in := brute.Random(seed)
				settings := bnc.Settings{Method: method, Threads: []int{1, 6}[seed/4%2], Seed: seed}
				requireExact(t, seed, in, bruteForce(in), settings, seed%4 > 0)
			}
		})
	}
}

func TestRoutesAndAutoAgreeWithBruteForceOnAwkwardDays(t *testing.T) {
	for k, method := range []bnc.Method{bnc.Routes, bnc.Auto} {
		t.Run(string(method), func(t *testing.T) {
			t.Parallel()
			for run := range runs(2500) {
				seed := 100_000*uint64(k) + run
				in := brute.Day(seed)
				settings := bnc.Settings{Method: method, Threads: []int{1, 3}[seed/8%2], Seed: seed}
				requireExact(t, seed, in, bruteForce(in), settings, seed/2%4 > 0)
			}
		})
	}
}

func TestAMethodThatCannotTakeARuleNamesIt(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 20, Capacity: new(1.0), Nodes: []instance.Node{
		{}, {X: 1, Profit: 1, Demand: 1, Earliest: 5}, {X: 2, Profit: 1, Demand: 1},
	}}
	for _, method := range []bnc.Method{bnc.Arcs, bnc.Compact, bnc.Mixed} {
		_, err := bnc.Solve(t.Context(), in, bnc.Settings{Method: method})
		require.ErrorIs(t, err, bnc.ErrSettings)
		require.ErrorContains(t, err, string(method)+" cannot take time windows, capacity")
	}
}

func TestEveryChoiceOfCutsAgreesWithBruteForce(t *testing.T) {
	for k, family := range append(cuts.All.Split(), cuts.None, cuts.Paper) {
		t.Run(family.String(), func(t *testing.T) {
			t.Parallel()
			// Without its cuts a flow model may list nearly every path, so a few runs are let stop with an honest bound.
			count, stopped := runs(200), uint64(0)
			for run := range count {
				seed := 10_000*uint64(k+1) + run
				in := brute.Random(seed)
				settings := bnc.Settings{
					Method: exactMethods[run%5], Threads: []int{1, 6}[run%2], WithoutCuts: cuts.All &^ family, WorkLimit: 100_000,
				}
				got, err := bnc.SolveBare(t.Context(), in, settings)
				require.NoError(t, err)
				label := fmt.Sprintf("seed %d, %+v", seed, settings)
				if got.StopReason == bnc.WorkLimit {
					stopped++
					requireHonest(t, in, bruteForce(in), got, label)
				} else {
					requireProof(t, in, bruteForce(in), got, label)
				}
			}
			require.LessOrEqual(t, stopped, 1+count/50)
		})
	}
}

func TestCuttingEndsAtAValueThatEqualsTheTarget(t *testing.T) {
	const seed = 1_064_339
	in := brute.Random(seed)
	got, err := bnc.SolveBare(t.Context(), in, bnc.Settings{Method: bnc.Routes, Threads: 1, Seed: seed, WorkLimit: 100_000})
	require.NoError(t, err)
	requireProof(t, in, bruteForce(in), got, "")
}

func TestATreeThatRanOutOfMemoryBesideAnotherStartsAgain(t *testing.T) {
	t.Parallel()
	for seed := range runs(600) {
		in := brute.Random(seed)
		settings := bnc.Settings{Threads: 1 + int(seed%3), MemoryLimit: 1 << 30, WorkLimit: 60_000_000}
		once, turn := []bnc.Method{bnc.Arcs, bnc.Routes}[seed%2], int(seed/2%2)
		got, err := bnc.SolveCramped(t.Context(), in, settings, once, turn)
		require.NoError(t, err)
		requireProof(t, in, bruteForce(in), got, fmt.Sprintf("seed %d", seed))
	}
}

func TestEveryStopIsHonest(t *testing.T) {
	t.Parallel()
	stops := map[bnc.StopReason]int{}
	for seed := range runs(500) {
		in := brute.Sized(seed, 10)
		settings := bnc.Settings{Method: append(exactMethods, bnc.Heuristic)[seed%6], Threads: 1 + int(seed%4)}
		switch seed % 5 {
		case 0:
			settings.Gap = 0.2
		case 1:
			settings.MemoryLimit = int64(1+seed%40) << 12
		default:
			settings.WorkLimit = int64(1 + seed*37%1000)
		}
		solve := bnc.SolveBare
		if settings.Method == bnc.Heuristic || seed%7 == 0 {
			solve = bnc.Solve
		}
		got, err := solve(t.Context(), in, settings)
		require.NoError(t, err)
		label := fmt.Sprintf("seed %d, %+v", seed, settings)
		requireHonest(t, in, bruteForce(in), got, label)
		if got.StopReason != bnc.Completed {
			require.Contains(t, []bnc.Status{bnc.Feasible, bnc.Unknown}, got.Status, label)
		}
		if got.StopReason == bnc.GapReached {
			require.LessOrEqual(t, got.Gap(), settings.Gap, label)
		}
		stops[got.StopReason]++
	}
	if !testing.Short() {
		for _, reason := range []bnc.StopReason{bnc.Completed, bnc.GapReached, bnc.MemoryLimit, bnc.WorkLimit} {
			require.Positive(t, stops[reason], reason)
		}
	}
}

// TestSoak solves each instance by every exact method, with thread counts and cuts that vary from seed to seed.
func TestSoak(t *testing.T) {
	if *soak == 0 {
		t.Skip("give -soak the number of instances")
	}
	families := append(cuts.All.Split(), cuts.All, cuts.All, cuts.All, cuts.None, cuts.Paper)
	for seed := *soakFirst; seed < *soakFirst+uint64(*soak); seed++ {
		in, chosen := brute.Random(seed), families[seed/24%uint64(len(families))]
		if len(in.Nodes) > 9 {
			chosen = cuts.All // With fewer cuts, a flow model can take minutes at this size.
		}
		want := bruteForce(in)
		for k, method := range exactMethods {
			settings := bnc.Settings{
				Method: method, Seed: seed, Threads: 1 + int((seed/4+uint64(k))%6),
				WithoutCuts: cuts.All &^ chosen,
			}
			requireExact(t, seed, in, want, settings, seed/2%4 > 0)
		}
		day := brute.Day(seed)
		want = bruteForce(day)
		for k, method := range []bnc.Method{bnc.Routes, bnc.Auto} {
			requireExact(t, seed, day, want, bnc.Settings{Method: method, Seed: seed, Threads: 1 + int((seed/4+uint64(k))%6)}, seed/2%4 > 0)
		}
	}
}
