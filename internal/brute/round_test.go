package brute

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

var rounds = flag.Uint64("rounds", 300, "the number of awkward rounds on which to compare the check with exhaustive search")

// The check of a plan and the exhaustive search share no code, so each tests the other.
func TestPlansOfRoundsAreThoseThatPassTheCheck(t *testing.T) {
	refused := map[instance.Rule]int{}
	for seed := range seeds(*rounds) {
		in, r := SizedRound(seed, 2+int(seed%3)), rand.New(rand.NewPCG(seed, 0))
		key := func(plan instance.Plan) string {
			if len(in.Fleet) == 0 {
				plan = slices.DeleteFunc(slices.SortedFunc(slices.Values(plan), slices.Compare), func(route []int) bool { return route == nil })
			}
			return fmt.Sprint(plan)
		}
		best, feasible := math.Inf(-1), map[string]bool{}
		for plan := range Plans(in) {
			require.False(t, feasible[key(plan)], in.Name)
			if feasible[key(plan)], best = true, max(best, in.Profit(plan)); r.IntN(len(feasible)) < 20 {
				require.Empty(t, in.Check(plan), "%s: %v", in.Name, plan)
				require.Empty(t, in.CheckTimes(in.Timetable(plan)), "%s: %v", in.Name, plan)
			}
		}
		profit, plan, solved := Solve(in)
		require.Equal(t, len(feasible) > 0, solved, in.Name)
		require.True(t, !solved || feasible[key(plan)] && math.Abs(profit-best) <= 1e-9, in.Name)
		for range 60 {
			plan := somePlan(r, in)
			faults := in.Check(plan)
			require.Equal(t, feasible[key(plan)], faults == nil, "%s: %v %v", in.Name, plan, faults)
			require.Equal(t, faults == nil, in.CheckTimes(in.Timetable(plan)) == nil, "%s: %v %v", in.Name, plan, faults)
			if len(faults) == 1 {
				refused[faults[0].Rule]++
			}
		}
	}
	t.Log(refused)
	for _, rule := range []instance.Rule{instance.BreakMissed, instance.CrewApart, instance.GapMissed, instance.NotSameVehicle, instance.TooManyStops} {
		assert.Positive(t, refused[rule], rule)
	}
}

// somePlan gives most customers their crews, at any place in any routes.
func somePlan(r *rand.Rand, in *instance.Instance) instance.Plan {
	plan := make(instance.Plan, in.FleetSize())
	for _, i := range customersOf(in) {
		for _, v := range r.Perm(len(plan))[:min(len(plan), max(1, in.Nodes[i].Crew))*min(r.IntN(5), 1)] {
			plan[v] = slices.Insert(plan[v], r.IntN(len(plan[v])+1), i)
		}
	}
	return plan
}

func TestRoundIsValidAndAwkward(t *testing.T) {
	counts := map[string]int{}
	for seed := range uint64(400) {
		in := Round(seed)
		require.NoError(t, in.Validate(), in.Name)
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		_, plan, feasible := Solve(in)
		traits := map[string]bool{"infeasible": !feasible}
		for _, rule := range net.Rules() {
			traits[rule] = true
		}
		for _, s := range in.Timetable(plan) {
			traits[fmt.Sprint(min(len(s.Breaks), 2), " breaks taken")] = true
			for _, stop := range s.Stops {
				traits[fmt.Sprint("cause of waiting ", stop.WaitsFor)] = true
			}
		}
		for trait, has := range traits {
			if has {
				counts[trait]++
			}
		}
	}
	t.Log(counts)
	assert.Len(t, counts, 20)
	for trait, count := range counts {
		assert.GreaterOrEqual(t, count, 5, trait)
	}
	assert.Equal(t, Round(7), Round(7))
}
