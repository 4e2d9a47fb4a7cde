package bnc_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
	"github.com/topstmin/topstmin/internal/brute"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var (
	agree     = flag.Int("agree", 9, "the number of instances, too large for brute force, on which the methods must agree")
	agreeWork = flag.Int64("agree.work", 200_000, "the work limit of each method on those instances")
)

var allMethods = append([]bnc.Method{bnc.Heuristic}, exactMethods...)

// generated returns random points with the features of one of the paper's schemes.
func generated(t *testing.T, nodes, vehicles int, seed uint64) *instance.Instance {
	t.Helper()
	base, err := generate.Random(nodes, vehicles, seed)
	require.NoError(t, err)
	schemes := generate.Schemes()
	in, err := generate.From(t.Context(), base, schemes[seed%uint64(len(schemes))], generate.Settings{Seed: seed})
	require.NoError(t, err)
	return in
}

func TestMethodsAgreeBeyondTheReachOfBruteForce(t *testing.T) {
	t.Parallel()
	proofs := map[bnc.Method]uint64{}
	count := max(runs(*agree), 2)
	for seed := range count {
		in := generated(t, 17+int(seed*5%16), 2+int(seed%3), seed)
		want, err := bnc.Solve(t.Context(), in, bnc.Settings{Threads: 2})
		require.NoError(t, err)
		require.Equal(t, bnc.Completed, want.StopReason)
		for _, method := range exactMethods {
			// Without the heuristic a bound that is too low shows as a lower optimum. The flow models may not finish.
			got, err := bnc.SolveBare(t.Context(), in, bnc.Settings{Method: method, Threads: 1 + int(seed%2), WorkLimit: *agreeWork})
			require.NoError(t, err)
			label := fmt.Sprint(method, ", seed ", seed)
			require.LessOrEqual(t, got.Profit, want.Profit, label)
			if want.Status == bnc.Optimal {
				require.GreaterOrEqual(t, got.Bound, want.Profit, label)
			}
			if got.StopReason == bnc.Completed {
				require.Equal(t, want.Status, got.Status, label)
				proofs[method]++
			}
		}
	}
	t.Log("proofs among", count, "instances:", proofs)
	for _, method := range exactMethods {
		assert.GreaterOrEqual(t, proofs[method], max(count/6, 1), method)
	}
}

func TestASearchRepeatsWhateverRunsBesideIt(t *testing.T) {
	t.Parallel()
	in := generated(t, 60, 3, 1)
	for _, method := range allMethods {
		settings := bnc.Settings{Method: method, Threads: 3, Seed: 7, WorkLimit: int64(runs(100_000))}
		results := make([]bnc.Result, 3)
		var solves sync.WaitGroup
		for i := range results {
			solves.Go(func() {
				var err error
				results[i], err = bnc.Solve(t.Context(), in, settings)
				assert.NoError(t, err)
				results[i].Stats.Elapsed = 0
			})
		}
		solves.Wait()
		assert.Positive(t, results[0].Stats.Work, method)
		assert.Equal(t, results[0], results[1], method)
		assert.Equal(t, results[0], results[2], method)
	}
}

func TestCancellingKeepsThePlanAndTheBound(t *testing.T) {
	t.Parallel()
	in := generated(t, 100, 3, 0)
	for _, method := range allMethods {
		ctx, cancel := context.WithCancel(t.Context())
		var last bnc.Progress
		got, err := bnc.Solve(ctx, in, bnc.Settings{Method: method, Threads: 2, Progress: func(p bnc.Progress) {
			if last = p; p.Status.HasPlan() {
				cancel()
			}
		}})
		cancel()
		require.NoError(t, err)
		assert.Equal(t, bnc.Interrupted, got.StopReason, method)
		assert.Equal(t, bnc.Feasible, got.Status, method)
		assert.Empty(t, in.Check(got.Plan), method)
		assert.Equal(t, last.Profit, got.Profit, method)
		assert.Greater(t, got.Bound, got.Profit, method)
	}
}

func TestATimeLimitThatEndsBeforeTheSearchStillGivesABound(t *testing.T) {
	in := brute.Sized(3, 8)
	got, err := bnc.Solve(t.Context(), in, bnc.Settings{TimeLimit: time.Nanosecond})
	require.NoError(t, err)
	assert.Equal(t, bnc.TimeLimit, got.StopReason)
	requireHonest(t, in, bruteForce(in), got, "")
}

func TestNumericalTroubleNeverBecomesAProof(t *testing.T) {
	t.Parallel()
	stops := map[bnc.StopReason]int{}
	for seed := range runs(1000) {
		in := brute.Sized(seed, 3+int(seed%6))
		settings := bnc.Settings{Method: exactMethods[seed%5], Threads: 1 + int(seed%2), WorkLimit: 60_000_000}
		got, err := bnc.SolveTroubled(t.Context(), in, settings, 1+int(seed/5%4))
		require.NoError(t, err)
		label := fmt.Sprintf("seed %d", seed)
		requireHonest(t, in, bruteForce(in), got, label)
		if got.StopReason != bnc.Completed {
			require.Equal(t, bnc.Numerical, got.StopReason, label)
			require.Contains(t, []bnc.Status{bnc.Feasible, bnc.Unknown}, got.Status, label)
		}
		stops[got.StopReason]++
	}
	assert.Positive(t, stops[bnc.Completed])
	assert.Positive(t, stops[bnc.Numerical])
}

func TestAMillionVehiclesAndHugeProfits(t *testing.T) {
	// The shift allows one customer a route, and no two vehicles can earn the last unit.
	in := &instance.Instance{MaxDuration: 2, Nodes: []instance.Node{
		{}, {X: 1, Profit: 1e12}, {X: -1, Profit: 1e12 + 2}, {Y: 1, Profit: 1e12 + 1}, {Y: -1, Profit: 1},
	}}
	for vehicles, want := range map[int]float64{2: 2e12 + 3, 1_000_000: 3e12 + 4} {
		in.Vehicles = vehicles
		for _, method := range exactMethods {
			got, err := bnc.SolveBare(t.Context(), in, bnc.Settings{Method: method})
			require.NoError(t, err)
			assert.Equal(t, bnc.Optimal, got.Status, method)
			assert.Equal(t, want, got.Profit, method)
		}
	}
}

func TestInfeasibilityNamesTheCauseAndNoBystander(t *testing.T) {
	for cause, change := range map[string]func(in *instance.Instance){
		"out of reach":       func(in *instance.Instance) { in.Nodes[1].X, in.Nodes[2].X = 60, -60 },
		"too many conflicts": func(in *instance.Instance) { in.Conflicts = [][2]int{{1, 2}} },
		"not enough time":    func(in *instance.Instance) { in.MaxDuration = 30 },
		"however long": func(in *instance.Instance) {
			in.ForbiddenArcs = [][2]int{{2, 1}, {3, 1}, {4, 1}, {1, 2}, {3, 2}, {4, 2}}
		},
	} {
		in := &instance.Instance{Vehicles: 1, MaxDuration: 100, Nodes: []instance.Node{
			{}, {X: 10, Mandatory: true}, {X: -10, Mandatory: true}, {Y: 1, Mandatory: true}, {Y: -1, Profit: 5},
		}}
		change(in)
		got, err := bnc.Solve(t.Context(), in, bnc.Settings{})
		require.NoError(t, err)
		require.Equal(t, bnc.Infeasible, got.Status, cause)
		assert.Contains(t, got.Infeasibility.Reason, cause)
		assert.Equal(t, []int{1, 2}, got.Infeasibility.Customers, cause)
	}
}

func TestSenselessSettingsAreRefused(t *testing.T) {
	in := brute.Sized(1, 3)
	for want, settings := range map[string]bnc.Settings{
		`unknown method "fast"`: {Method: "fast"},
		"threads is -1":         {Threads: -1},
		"threads is 100000":     {Threads: 100_000},
		"time limit":            {TimeLimit: -1},
		"work limit":            {WorkLimit: -1},
		"memory limit":          {MemoryLimit: -1},
		"gap is NaN":            {Gap: math.NaN()},
		"holds node 99":         {Initial: instance.Plan{{99}}},
	} {
		_, err := bnc.Solve(t.Context(), in, settings)
		require.ErrorIs(t, err, bnc.ErrSettings, want)
		assert.ErrorContains(t, err, want)
	}
	var bad *instance.InputError
	_, err := bnc.Solve(t.Context(), nil, bnc.Settings{})
	assert.ErrorAs(t, err, &bad)
}

func TestOnlyTheChosenCutsAreCounted(t *testing.T) {
	t.Parallel()
	in := generated(t, 25, 2, 1)
	got, err := bnc.Solve(t.Context(), in, bnc.Settings{Method: bnc.Compact, Threads: 1, WithoutCuts: cuts.All &^ cuts.Paper})
	require.NoError(t, err)
	assert.Positive(t, got.Stats.Cuts[cuts.Subtour])
	for _, family := range (cuts.All &^ cuts.Paper).Split() {
		assert.Zero(t, got.Stats.Cuts[family], family)
	}
}
