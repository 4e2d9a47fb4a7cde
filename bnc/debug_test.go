package bnc_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

var (
	steps      = flag.Int("steps", 0, "the number of instances on which TestEveryStepKeepsTheOptimum runs, with more work")
	stepsFirst = flag.Uint64("steps.first", 0, "the seed of its first instance")
)

// branching returns an instance of 12 to 30 customers whose relaxations are fractional: the fleet serves about two thirds
// of them, and profit follows service closely, so that many routes are nearly as good as the best.
func branching(seed uint64) *instance.Instance {
	random := rand.New(rand.NewPCG(seed, 4))
	customers := 12 + random.IntN(19)
	in := &instance.Instance{Vehicles: 2 + random.IntN(4), End: random.IntN(2)}
	side, service := []float64{6, 15, 40}[random.IntN(3)], 0.0
	conflicts, forbidden := 0.08*float64(random.IntN(3)), 0.1*float64(random.IntN(2))
	for i := range in.End + 1 + customers {
		node := instance.Node{X: side * random.Float64(), Y: side * random.Float64()}
		if i > in.End {
			node.Service, node.Mandatory = float64(3+random.IntN(12)), random.IntN(15) == 0
			node.Profit = 10*node.Service + float64(random.IntN(40))
			service += node.Service
		}
		in.Nodes = append(in.Nodes, node)
		for j := in.End + 1; j < i; j++ {
			if random.Float64() < conflicts {
				in.Conflicts = append(in.Conflicts, [2]int{i, j})
			}
			if random.Float64() < forbidden {
				in.ForbiddenArcs = append(in.ForbiddenArcs, [2]int{i, j}, [2]int{j, i})
			}
		}
	}
	in.MaxDuration = math.Ceil(side + 0.65*(service+float64(customers)*side/5)/float64(in.Vehicles))
	if random.IntN(3) == 0 {
		times := make([][]float64, len(in.Nodes))
		for i := range times {
			for j := range times {
				times[i] = append(times[i], math.Round(in.Travel(i, j)*(8+5*random.Float64()))/10)
			}
		}
		in.TravelTimes = times
	}
	return in
}

// A stepTally counts what the checked searches of one method did.
type stepTally struct {
	runs, checks, branched, proofs int64
	kinds                          uint32
}

// checkSteps solves an instance with the heuristic, and then without it under each of the settings, with every step
// checked against that plan.
func checkSteps(t *testing.T, seed uint64, in *instance.Instance, variants []bnc.Settings, tallies map[bnc.Method]*stepTally) {
	t.Helper()
	known, err := bnc.Solve(t.Context(), in, bnc.Settings{Threads: 1, WorkLimit: variants[0].WorkLimit})
	require.NoError(t, err)
	if !known.Status.HasPlan() {
		return
	}
	for k, settings := range variants {
		settings.Seed = seed/2 + uint64(k)
		cutoff := (seed+uint64(k))%3 > 0
		label := fmt.Sprintf("seed %d, cutoff %v, %+v", seed, cutoff, settings)
		got, steps, err := bnc.SolveDebugged(t.Context(), in, settings, known.Plan, cutoff)
		require.NoError(t, err, label)
		require.GreaterOrEqual(t, got.Bound, known.Profit, label)
		require.LessOrEqual(t, got.Profit, known.Bound, label)
		if tallies[settings.Method] == nil {
			tallies[settings.Method] = new(stepTally)
		}
		tally := tallies[settings.Method]
		tally.kinds |= steps.Kinds
		tally.runs, tally.checks = tally.runs+1, tally.checks+steps.Checks
		if got.Stats.Nodes > 2 {
			tally.branched++
		}
		if got.Status == bnc.Optimal {
			tally.proofs++
		}
	}
}

// stepSeeds returns the seeds to check, and the work that each search may take.
func stepSeeds(quick int) (first, count uint64, work int64) {
	if *steps > 0 {
		return *stepsFirst, uint64(*steps), 3_000_000
	}
	return 0, runs(quick), 100_000
}

func requireRealTrees(t *testing.T, tallies map[bnc.Method]*stepTally) {
	for method, tally := range tallies {
		t.Logf("%s: %+v", method, *tally)
		assert.Positive(t, tally.checks, method)
		// Only a search that ends has checked the steps that close its last nodes. Models of arcs seldom end on these days.
		if method == bnc.Routes || method == bnc.Auto {
			assert.Greater(t, 2*tally.proofs, tally.runs, "%s proves too few", method)
		}
		if !testing.Short() {
			assert.Positive(t, tally.branched, method)
		}
	}
	// The kinds that only routes have are the type that serves a customer, riding together, and then those on groups.
	const firstOnGroups = tree.Private + 2
	if !testing.Short() {
		assert.NotZero(t, tallies[bnc.Routes].kinds>>firstOnGroups, "no plan was followed through a branch on a group")
	}
}

func TestEveryStepKeepsTheOptimum(t *testing.T) {
	t.Parallel()
	tallies := map[bnc.Method]*stepTally{}
	first, count, work := stepSeeds(40)
	for seed := first; seed < first+count; seed++ {
		threads := func(k uint64) int { return []int{1, 2, 3, 5}[(seed+k)%4] }
		checkSteps(t, seed, branching(seed), []bnc.Settings{
			{Method: bnc.Routes, Threads: threads(0), WorkLimit: work},
			{Method: bnc.Routes, Threads: threads(1), WorkLimit: work, WithoutCuts: cuts.All},
			{Method: bnc.Auto, Threads: threads(2), WorkLimit: work},
			{Method: []bnc.Method{bnc.Arcs, bnc.Compact, bnc.Arcs, bnc.Mixed}[seed/4%4], Threads: threads(3), WorkLimit: work},
		}, tallies)
	}
	requireRealTrees(t, tallies)
}

// branchingDay adds windows, loads, skills and unlike vehicles to a branching instance.
func branchingDay(seed uint64) *instance.Instance {
	in, random := branching(seed), rand.New(rand.NewPCG(seed, 5))
	windows, skills := 0.3*float64(random.IntN(3)), 0.2*float64(random.IntN(2))
	for i := range in.Nodes {
		node := &in.Nodes[i]
		if !in.IsCustomer(i) {
			continue
		}
		if node.Demand = float64(1 + random.IntN(9)); random.Float64() < windows {
			node.Earliest = math.Floor(0.6 * in.MaxDuration * random.Float64())
			node.Latest = new(node.Earliest + math.Ceil(in.MaxDuration*(0.1+0.3*random.Float64())))
		}
		if random.Float64() < skills {
			node.Skills = []string{"senior"}
		}
	}
	if random.IntN(2) == 0 {
		in.Capacity = new(math.Ceil(3.5 * float64(len(in.Nodes)) / float64(in.Vehicles)))
	}
	if random.IntN(4) == 0 {
		return in
	}
	for range in.Vehicles {
		vehicle := instance.Vehicle{ShiftStart: new(float64(5 * random.IntN(2)))}
		if random.IntN(2) == 0 {
			vehicle.Skills = []string{"senior"}
		}
		if random.IntN(3) == 0 {
			vehicle.Start = new(in.End)
		}
		in.Fleet = append(in.Fleet, vehicle)
	}
	in.Vehicles = 0
	return in
}

func TestEveryStepKeepsTheOptimumOfADay(t *testing.T) {
	t.Parallel()
	tallies := map[bnc.Method]*stepTally{}
	first, count, work := stepSeeds(40)
	for seed := first; seed < first+count; seed++ {
		checkSteps(t, seed, branchingDay(seed), []bnc.Settings{
			{Method: bnc.Routes, Threads: 1 + int(seed%3), WorkLimit: work},
			{Method: bnc.Routes, Threads: 1 + int(seed/3%3), WorkLimit: work, WithoutCuts: cuts.All},
			{Method: bnc.Auto, Threads: 1 + int(seed/2%4), WorkLimit: work},
		}, tallies)
	}
	requireRealTrees(t, tallies)
}
