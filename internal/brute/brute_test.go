package brute

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 10
	}
	return n
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for seed := range seeds(1000) {
		agreesWithEnumeration(t, Sized(seed, int(seed%7)))
	}
}

func agreesWithEnumeration(t *testing.T, in *instance.Instance) {
	t.Helper()
	best, seen := math.Inf(-1), map[string]bool{}
	for plan := range Plans(in) {
		require.Empty(t, in.Check(plan), in.Name)
		require.False(t, seen[fmt.Sprint(plan)], in.Name)
		seen[fmt.Sprint(plan)] = true
		best = max(best, in.Profit(plan))
	}
	profit, plan, feasible := Solve(in)
	require.Equal(t, len(seen) > 0, feasible, in.Name)
	if feasible {
		require.Empty(t, in.Check(plan), in.Name)
		require.InDelta(t, best, profit, 1e-9, in.Name)
	}
}

func TestEnumerationIsComplete(t *testing.T) {
	in := &instance.Instance{Vehicles: 6, Nodes: make([]instance.Node, 7)}
	assert.Len(t, Routes(in), 6+30+120+360+720+720)
	count := 0
	for range Plans(in) {
		count++
	}
	// Σ C(6, k)·a(k), where a = 1, 1, 3, 13, 73, 501, 4051 counts the partitions of k items into lists.
	assert.Equal(t, 8464, count)
}

func TestRandomIsValidAndAwkward(t *testing.T) {
	counts := map[string]int{}
	for seed := range uint64(400) {
		in := Random(seed)
		require.NoError(t, in.Validate(), in.Name)
		require.Equal(t, in, Random(seed))
		profit, plan, feasible := Solve(in)
		longest := 0.0
		for _, route := range plan {
			longest = max(longest, in.Schedule(route).Duration)
		}
		for trait, has := range map[string]bool{
			"infeasible":       !feasible,
			"no routes":        feasible && len(plan) == 0,
			"several routes":   len(plan) > 1,
			"idle vehicles":    len(plan) > 0 && len(plan) < in.Vehicles,
			"round trip":       in.Start == in.End,
			"open":             in.End == instance.OpenEnd,
			"huge profit":      profit >= 1e12,
			"at the limit":     longest > 0 && longest == in.MaxDuration,
			"within tolerance": longest > in.MaxDuration,
		} {
			count := counts[trait]
			if has {
				count++
			}
			counts[trait] = count
		}
	}
	t.Log(counts)
	for trait, count := range counts {
		assert.GreaterOrEqual(t, count, 8, trait)
	}
}

func BenchmarkSolve(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		Solve(Random(seed))
	}
}
