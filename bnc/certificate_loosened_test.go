package bnc_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/certificate"
	"github.com/topstmin/topstmin/instance"
)

// A loosening changes a copy of an instance a little, around one node, in favour of the plans.
type loosening func(in *instance.Instance, node *instance.Node, random *rand.Rand)

func raised(limit *float64, by float64) *float64 {
	if limit == nil {
		return nil
	}
	return new(*limit + by)
}

func withoutOne(pairs [][2]int, random *rand.Rand) [][2]int {
	if len(pairs) == 0 {
		return nil
	}
	k := random.IntN(len(pairs))
	return slices.Concat(pairs[:k], pairs[k+1:])
}

// aLittle is sometimes only a few times the tolerance, which is enough where a limit is met exactly.
func aLittle(random *rand.Rand) float64 { return []float64{1e-9, 2e-6, 0.1, 1, 3}[random.IntN(5)] }

var loosenings = map[string]loosening{
	"a longer shift": func(in *instance.Instance, _ *instance.Node, random *rand.Rand) {
		by := aLittle(random)
		if in.ShiftEnd = raised(in.ShiftEnd, by); in.MaxDuration > 0 {
			in.MaxDuration += by
		}
		for v := range in.Fleet {
			in.Fleet[v].ShiftEnd, in.Fleet[v].MaxDuration = raised(in.Fleet[v].ShiftEnd, by), raised(in.Fleet[v].MaxDuration, by)
		}
	},
	"a conflict less": func(in *instance.Instance, node *instance.Node, random *rand.Rand) {
		in.Conflicts, node.Group = withoutOne(in.Conflicts, random), ""
	},
	"an arc more": func(in *instance.Instance, _ *instance.Node, random *rand.Rand) {
		in.ForbiddenArcs = withoutOne(in.ForbiddenArcs, random)
	},
	"a higher profit": func(_ *instance.Instance, node *instance.Node, random *rand.Rand) { node.Profit += aLittle(random) },
	"a vehicle more": func(in *instance.Instance, _ *instance.Node, _ *rand.Rand) {
		if len(in.Fleet) == 0 && in.Vehicles < math.MaxInt32 {
			in.Vehicles++
		}
	},
	"a wider window": func(_ *instance.Instance, node *instance.Node, random *rand.Rand) {
		node.Earliest, node.Latest = max(node.Earliest-aLittle(random), 0), raised(node.Latest, aLittle(random))
	},
	"less load": func(_ *instance.Instance, node *instance.Node, random *rand.Rand) {
		node.Demand = max(node.Demand-aLittle(random), 0)
	},
	"a shorter service": func(_ *instance.Instance, node *instance.Node, random *rand.Rand) {
		node.Service = max(node.Service-aLittle(random), 0)
	},
	"any vehicle": func(_ *instance.Instance, node *instance.Node, _ *rand.Rand) {
		node.Skills, node.Vehicle = nil, instance.ID{}
	},
	"an optional one": func(_ *instance.Instance, node *instance.Node, _ *rand.Rand) { node.Mandatory = false },
}

var claimedGap = regexp.MustCompile(`(?m)^((?:arcs|routes|list|pool) -?\d+) -?\d+`)

// requireRefusedOnceLoosened loosens an instance step by step, in each of the ways, until best finds a plan that beats the
// result. It counts by way how often that happened, and a step after the header refused the certificate.
func requireRefusedOnceLoosened(
	t *testing.T, seed uint64, in *instance.Instance, got bnc.Result, best func(*instance.Instance) answer, refusals map[string]int,
) {
	t.Helper()
	text := requireCertified(t, in, got, fmt.Sprint("seed ", seed))
	// The gaps that steps claim would hide a fault in what they do. But a pool within a wide gap can be huge.
	if len(in.Nodes) < 12 || !strings.Contains(text, "\nlist ") {
		text = claimedGap.ReplaceAllString(text, fmt.Sprint("$1 ", int64(1)<<60))
	}
	header := int64(5 + strings.Count(text, "\ntype "))
	for name, loosen := range loosenings {
		loose, random := *in, rand.New(rand.NewPCG(seed, uint64(len(name))))
		loose.Nodes, loose.Fleet = slices.Clone(in.Nodes), slices.Clone(in.Fleet)
		for range 4 {
			for range 1 + len(in.Nodes)/4 {
				loosen(&loose, &loose.Nodes[random.IntN(len(in.Nodes))], random)
			}
			if loose.Validate() != nil {
				break
			}
			if better := best(&loose); !better.feasible || better.profit <= got.Bound+1.01*tolerance(max(got.Bound, 0)) {
				continue
			}
			_, err := certificate.Check(t.Context(), &loose, strings.NewReader(text), nil)
			fault, refused := errors.AsType[*certificate.Error](err)
			require.True(t, refused && !fault.Malformed, "seed %d, with %s: %v\n%.3000s", seed, name, err, text)
			if fault.Line > header {
				refusals[name]++
			}
			break
		}
	}
}

func TestACertificateIsRefusedOnceThereIsABetterPlan(t *testing.T) {
	t.Parallel()
	refusals := map[string]int{}
	for _, seed := range certifiedSeeds(240) {
		in, settings := awkward(seed)
		if len(in.Nodes) > 8 {
			continue
		}
		got, err := bnc.SolveBare(t.Context(), in, settings)
		require.NoError(t, err)
		requireRefusedOnceLoosened(t, seed, in, got, bruteForce, refusals)
	}
	t.Log(refusals)
	for name := range loosenings {
		assert.True(t, refusals[name] > 0 || testing.Short(), name)
	}
}

// These proofs have cuts, eliminations, pools and splits. A plan that passes the check refutes them as well as brute force.
func TestALongCertificateIsRefusedOnceThereIsABetterPlan(t *testing.T) {
	t.Parallel()
	refusals := map[string]int{}
	for _, seed := range certifiedSeeds(3) {
		in, method := branching(seed), []bnc.Method{bnc.Routes, bnc.Arcs, bnc.Routes}[seed%3]
		if seed%3 == 2 {
			in = branchingDay(seed)
		}
		got, err := bnc.SolveBare(t.Context(), in, bnc.Settings{Certify: true, Method: method, Threads: 1, Seed: seed / 3, WorkLimit: 200_000})
		require.NoError(t, err)
		requireRefusedOnceLoosened(t, seed, in, got, func(loose *instance.Instance) answer {
			found, err := bnc.Solve(t.Context(), loose, bnc.Settings{
				Method: bnc.Heuristic, Threads: 1, WorkLimit: 1500, Initial: got.Plan, Prefer: bnc.PreferNone,
			})
			require.NoError(t, err)
			return answer{found.Profit, found.Status.HasPlan() && len(loose.Check(found.Plan)) == 0}
		}, refusals)
	}
	t.Log(refusals)
	assert.NotEmpty(t, refusals)
}
