package bnc_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/certificate"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var (
	certified      = flag.Uint64("certify", 1, "how many times as many instances the tests of certificates take")
	certifiedFirst = flag.Uint64("certify.first", 0, "the seed of their first instance")
)

func certifiedSeeds(count int) (seeds []uint64) {
	for k := range runs(count) * *certified {
		seeds = append(seeds, *certifiedFirst+k)
	}
	return seeds
}

func textOf(t *testing.T, got bnc.Result) string {
	t.Helper()
	var text bytes.Buffer
	n, err := got.Certificate.WriteTo(&text)
	require.NoError(t, err)
	require.EqualValues(t, text.Len(), n)
	return text.String()
}

// requireCertified checks that a result's certificate proves its bound, and returns the text.
func requireCertified(t *testing.T, in *instance.Instance, got bnc.Result, label string) string {
	t.Helper()
	text := textOf(t, got)
	bound, err := certificate.Check(t.Context(), in, strings.NewReader(text), nil)
	require.NoError(t, err, "%s\n%.3000s", label, text)
	require.Equal(t, got.Bound, bound, label)
	return text
}

// awkward returns an awkward instance or day, and settings that take turns among the methods that solve it.
func awkward(seed uint64) (*instance.Instance, bnc.Settings) {
	settings := bnc.Settings{Certify: true, Threads: 1 + int(seed/8%2), Seed: seed / 2, WorkLimit: 60_000_000}
	in := brute.Day(seed / 2)
	settings.Method = []bnc.Method{bnc.Routes, bnc.Auto}[seed/2%2]
	if seed%2 == 0 {
		in, settings.Method = brute.Random(seed/2), []bnc.Method{bnc.Routes, bnc.Arcs, bnc.Auto, bnc.Compact}[seed/2%4]
	}
	if seed/16%3 == 0 && len(in.Nodes) < 10 {
		settings.WithoutCuts = cuts.All
	}
	return in, settings
}

func TestAwkwardInstancesGetCertificatesThatCheck(t *testing.T) {
	t.Parallel()
	statuses := map[bnc.Status]int{}
	for _, seed := range certifiedSeeds(600) {
		in, settings := awkward(seed)
		label, solve := fmt.Sprintf("seed %d, %+v", seed, settings), bnc.SolveBare
		if seed%7 == 0 {
			solve = bnc.Solve
		}
		got, err := solve(t.Context(), in, settings)
		require.NoError(t, err, label)
		requireProof(t, in, bruteForce(in), got, label)
		requireCertified(t, in, got, label)
		statuses[got.Status]++
	}
	t.Log(statuses)
	assert.Positive(t, statuses[bnc.Infeasible])
	assert.Positive(t, statuses[bnc.Optimal])
}

// The tree of arcs leaves out most rules of a day, and seldom wins the race there. It gives the bound on large days.
func TestTheTreeOfArcsCertifiesDays(t *testing.T) {
	t.Parallel()
	for _, seed := range certifiedSeeds(200) {
		in, label := brute.SizedDay(seed, int(2+seed%6)), fmt.Sprint("seed ", seed)
		got, err := bnc.SolveByArcsAlone(t.Context(), in, bnc.Settings{Certify: true, Threads: 1, WorkLimit: 20_000})
		require.NoError(t, err, label)
		requireHonest(t, in, bruteForce(in), got, label)
		requireCertified(t, in, got, label)
	}
}

func TestSearchesThatBranchOrStopCertifyTheirBounds(t *testing.T) {
	t.Parallel()
	words, stopped := map[string]int{}, 0
	for _, seed := range certifiedSeeds(36) {
		in, method := branching(seed), []bnc.Method{bnc.Routes, bnc.Arcs, bnc.Routes, bnc.Auto, bnc.Routes, bnc.Mixed}[seed%6]
		if seed%6 == 2 || seed%6 == 3 {
			in = branchingDay(seed)
		}
		settings := bnc.Settings{
			Certify: true, Method: method, Threads: 1 + int(seed%5%3), Seed: seed / 6, WorkLimit: []int64{60_000, 60_000, 4000, 25_000, 60_000}[seed%5],
		}
		label := fmt.Sprintf("seed %d, %+v", seed, settings)
		got, err := bnc.SolveBare(t.Context(), in, settings)
		require.NoError(t, err, label)
		for line := range strings.Lines(requireCertified(t, in, got, label)) {
			words[strings.Fields(line)[0]]++
		}
		if got.StopReason == bnc.WorkLimit {
			stopped++
		}
	}
	t.Log(words, stopped)
	if !testing.Short() {
		assert.Positive(t, stopped)
		for word := range strings.FieldsSeq("arcs routes list pool visits drives entries reach clique path duration time pairs rank region") {
			assert.Positive(t, words[word], word)
		}
	}
}

func TestEveryKindOfStopHasACertificate(t *testing.T) {
	t.Parallel()
	in := branchingDay(3)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for reason, solve := range map[bnc.StopReason]func(bnc.Settings) (bnc.Result, error){
		bnc.Interrupted: func(s bnc.Settings) (bnc.Result, error) { return bnc.Solve(ended, in, s) },
		bnc.GapReached:  func(s bnc.Settings) (bnc.Result, error) { s.Gap = 0.2; return bnc.Solve(t.Context(), in, s) },
		bnc.WorkLimit:   func(s bnc.Settings) (bnc.Result, error) { s.WorkLimit = 1; return bnc.Solve(t.Context(), in, s) },
		bnc.MemoryLimit: func(s bnc.Settings) (bnc.Result, error) { s.MemoryLimit = 1; return bnc.Solve(t.Context(), in, s) },
	} {
		got, err := solve(bnc.Settings{Certify: true, Threads: 1, Prefer: bnc.PreferNone})
		require.NoError(t, err)
		assert.Equal(t, reason, got.StopReason)
		requireCertified(t, in, got, string(reason))
	}
}

func TestTroubleAndRestartsLeaveCertificatesThatCheck(t *testing.T) {
	t.Parallel()
	for _, seed := range certifiedSeeds(60) {
		in, settings := brute.Sized(seed, 7), bnc.Settings{Certify: true, Threads: 1 + int(seed%2), WorkLimit: 20_000}
		got, err := bnc.SolveTroubled(t.Context(), in, settings, 2+int(seed%3))
		require.NoError(t, err)
		requireCertified(t, in, got, fmt.Sprint("troubled, seed ", seed))
		got, err = bnc.SolveCramped(t.Context(), in, settings, []bnc.Method{bnc.Arcs, bnc.Routes}[seed%2], int(seed/2%3))
		require.NoError(t, err)
		requireCertified(t, in, got, fmt.Sprint("cramped, seed ", seed))
	}
}

func TestTheHeuristicCertifiesItsBound(t *testing.T) {
	t.Parallel()
	byTime := 0
	for _, seed := range certifiedSeeds(120) {
		in, _ := awkward(seed)
		got, err := bnc.Solve(t.Context(), in, bnc.Settings{Certify: true, Method: bnc.Heuristic, Threads: 1, WorkLimit: 200})
		require.NoError(t, err)
		byTime += strings.Count(requireCertified(t, in, got, fmt.Sprint("seed ", seed)), "\ntime ")
	}
	assert.True(t, byTime > 0 || testing.Short(), "the knapsack never gave the bound")
}

func TestACertificateRepeatsAndIsWrittenOnlyOnRequest(t *testing.T) {
	t.Parallel()
	solve := func(certify bool) bnc.Result {
		got, err := bnc.Solve(t.Context(), branching(1), bnc.Settings{Certify: certify, Method: bnc.Arcs, Threads: 3, WorkLimit: 40_000})
		require.NoError(t, err)
		return got
	}
	first := solve(true)
	assert.Equal(t, textOf(t, first), textOf(t, solve(true)))
	assert.Equal(t, textOf(t, first), textOf(t, first))
	assert.Nil(t, solve(false).Certificate)
}

func TestRulesThatACertificateCannotCoverAreRefusedByName(t *testing.T) {
	for rule, add := range map[string]func(*instance.Instance){
		"several windows": func(in *instance.Instance) {
			in.Nodes[1].Windows = []instance.Window{{Latest: 1}, {Earliest: 5, Latest: math.Inf(1)}}
		},
		"crews":                 func(in *instance.Instance) { in.Nodes[1].Crew = 2 },
		"visits after others":   func(in *instance.Instance) { in.Nodes[1].After = &instance.After{Node: 2} },
		"max_stops":             func(in *instance.Instance) { in.MaxStops = new(1) },
		"breaks":                func(in *instance.Instance) { in.Fleet[1].Breaks = []instance.Break{{Duration: 1, Latest: 2}} },
		"speeds":                func(in *instance.Instance) { in.Fleet[0].SpeedFactor = 2 },
		"several kinds of load": func(in *instance.Instance) { in.Capacities = map[string]float64{"kg": 1} },
	} {
		in := &instance.Instance{MaxDuration: 20, Fleet: make([]instance.Vehicle, 2), Nodes: []instance.Node{{}, {X: 1, Profit: 1}, {Y: 1, Profit: 1}}}
		add(in)
		_, err := bnc.Solve(t.Context(), in, bnc.Settings{Certify: true})
		require.ErrorIs(t, err, bnc.ErrSettings, rule)
		assert.ErrorContains(t, err, rule)
	}
}

func TestAListOfVehiclesIsCovered(t *testing.T) {
	in := &instance.Instance{MaxDuration: 2, Fleet: make([]instance.Vehicle, 3), Nodes: []instance.Node{{}}}
	for _, at := range [][2]float64{{1, 0}, {0, 1}, {-1, 0}} {
		in.Nodes = append(in.Nodes, instance.Node{X: at[0], Y: at[1], Profit: 1, Vehicles: []instance.ID{instance.NumberID(1), instance.NumberID(3)}})
	}
	got, err := bnc.Solve(t.Context(), in, bnc.Settings{Certify: true, Threads: 1})
	require.NoError(t, err)
	assert.InDelta(t, 2, got.Bound, 0)
	requireCertified(t, in, got, "")
}
