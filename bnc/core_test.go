package bnc_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/route"
)

func TestACoreHasAPlanForEverySetOfCustomersThatHasOne(t *testing.T) {
	t.Parallel()
	testCores(t, brute.Sized, 6000)
	testCores(t, brute.SizedDay, 2000)
	testCores(t, func(seed uint64, customers int) *instance.Instance { return brute.SizedRound(seed, min(customers, 4)) }, 400)
}

func testCores(t *testing.T, sized func(seed uint64, customers int) *instance.Instance, count int) {
	refuted := 0
	for seed := range runs(count) {
		in := sized(seed, 2+int(seed%6))
		for i := range in.Nodes {
			in.Nodes[i].Mandatory = in.IsCustomer(i) && seed/6>>i&1 == 0
		}
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		if net.Size() == 2 {
			continue
		}
		core, nodes := bnc.CoreOf(t.Context(), net)
		require.NoError(t, core.Validate(), seed)
		for skipped := range 2 {
			if skipped > 0 && slices.Contains(net.Rules(), route.Gaps) {
				break // The windows of the others rely on the skipped customer being mandatory.
			}
			var inCore, inInstance []int
			for k := 1 + skipped; k < len(nodes)-1; k++ {
				inCore, inInstance = append(inCore, k), append(inInstance, net.Original(nodes[k]))
			}
			if !bruteForce(withMandatory(core, inCore)).feasible {
				require.False(t, bruteForce(withMandatory(in, inInstance)).feasible, "seed %d", seed)
				refuted++
			}
		}
	}
	assert.Positive(t, refuted)
}

func TestASearchThatTriesItsCoreFirstAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	for seed := range runs(1500) {
		in := brute.Sized(seed, 8)
		if seed%5 == 0 {
			in = brute.SizedDay(seed, 8)
		}
		for i := range in.Nodes {
			in.Nodes[i].Mandatory = in.IsCustomer(i) && i%3 == int(seed%3)
		}
		got, err := bnc.SolveCoreFirst(t.Context(), in, bnc.Settings{Threads: 1 + int(seed%2), WorkLimit: 60_000_000})
		require.NoError(t, err)
		requireProof(t, in, bruteForce(in), got, fmt.Sprint("seed ", seed))
	}
}

func TestALargeInstanceIsProvenInfeasibleByItsCore(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a second")
	}
	t.Parallel()
	// The one route has the time for any two of the three corners.
	in, err := generate.Random(700, 1, 1)
	require.NoError(t, err)
	in.MaxDuration = 300
	for k, corner := range [][2]float64{{0, 0}, {0, 100}, {100, 100}, {50, 50}} {
		in.Nodes[1+k] = instance.Node{X: corner[0], Y: corner[1], Mandatory: true}
	}
	got, err := bnc.Solve(t.Context(), in, bnc.Settings{Threads: 2, WorkLimit: 2_000_000})
	require.NoError(t, err)
	require.Equal(t, bnc.Infeasible, got.Status)
	assert.Equal(t, []int{1, 2, 3}, got.Infeasibility.Customers)
	assert.Contains(t, got.Infeasibility.Reason, "not enough time")
	assert.Zero(t, got.Stats.Nodes)
}
