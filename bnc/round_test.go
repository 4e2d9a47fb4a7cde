package bnc_test

import (
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var roundCount = flag.Int("rounds", 1000, "the number of tiny rounds of care that each method solves")

func TestEachCaseOfTheRulesGivesItsAnswer(t *testing.T) {
	paths, err := filepath.Glob("../testdata/cases/rules/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		file, err := os.Open(path)
		require.NoError(t, err)
		in, err := instance.Read(file, instance.ReadOptions{})
		require.NoError(t, err, path)
		require.NoError(t, file.Close())
		var want struct {
			Status bnc.Status
			Profit float64
		}
		require.NoError(t, json.Unmarshal(in.Metadata, &want))
		for _, method := range []bnc.Method{bnc.Auto, bnc.Routes} {
			got, err := bnc.Solve(t.Context(), in, bnc.Settings{Method: method})
			require.NoError(t, err, path)
			assert.Equal(t, want.Status, got.Status, path)
			assert.Equal(t, want.Profit, got.Profit, path)
		}
	}
}

func TestRoutesAndAutoAgreeWithBruteForceOnRoundsOfCare(t *testing.T) {
	for k, method := range []bnc.Method{bnc.Routes, bnc.Auto} {
		t.Run(string(method), func(t *testing.T) {
			t.Parallel()
			for run := range runs(*roundCount) {
				seed := 1_000_000*uint64(k) + run
				in := brute.Round(seed)
				settings := bnc.Settings{Method: method, Threads: []int{1, 3}[seed/8%2], Seed: seed}
				requireExact(t, seed, in, bruteForce(in), settings, seed/2%4 > 0)
			}
		})
	}
}

// branchingRound adds breaks, second windows, kinds of load, speeds, crews and gaps to a branching day.
func branchingRound(seed uint64) *instance.Instance {
	in, random := branchingDay(seed), rand.New(rand.NewPCG(seed, 6))
	shift, linked := in.MaxDuration, seed%3 > 0
	if random.IntN(3) > 0 {
		in.Breaks = []instance.Break{{Duration: 4, Earliest: math.Floor(0.4 * shift), Latest: math.Ceil(0.6 * shift)}}
	}
	if random.IntN(3) == 0 {
		in.MaxStops = new(3 + random.IntN(3))
	}
	if len(in.Fleet) > 0 && random.IntN(2) == 0 {
		in.Fleet[0].SpeedFactor = 0.7
	}
	for i := in.End + 2; i < len(in.Nodes); i++ {
		node := &in.Nodes[i]
		if node.Mandatory = false; node.Latest == nil && random.IntN(4) == 0 {
			opens := math.Floor(0.3 * shift * random.Float64())
			node.Windows = []instance.Window{{Earliest: opens, Latest: opens + 6}, {Earliest: opens + 20, Latest: opens + 30}}
		}
		switch draw := random.IntN(10); {
		case linked && draw == 0:
			node.Crew, node.Profit = 2, 2*node.Profit
		case linked && draw <= 2:
			node.After = &instance.After{Node: i - 1, MinGap: float64(random.IntN(15)), SameVehicle: in.Nodes[i-1].Crew == 0 && random.IntN(5) == 0}
			if draw == 2 {
				node.After.MaxGap = new(node.After.MinGap + float64(random.IntN(15)))
			}
		}
	}
	return in
}

func TestEveryStepKeepsTheOptimumOfARound(t *testing.T) {
	t.Parallel()
	tallies := map[bnc.Method]*stepTally{}
	first, count, work := stepSeeds(18)
	for seed := first; seed < first+max(count, 4); seed++ {
		checkSteps(t, seed, branchingRound(seed), []bnc.Settings{
			{Method: bnc.Routes, Threads: 1 + int(seed%3), WorkLimit: work},
			{Method: bnc.Routes, Threads: 1 + int(seed/3%3), WorkLimit: work, WithoutCuts: cuts.All},
			{Method: bnc.Auto, Threads: 1 + int(seed/2%4), WorkLimit: work},
		}, tallies)
	}
	requireRealTrees(t, tallies)
}
