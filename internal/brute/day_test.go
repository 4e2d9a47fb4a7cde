package brute

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// The check of a plan and the enumeration share no code, so each tests the other.
func TestRoutesOfAreThoseThatPassTheCheck(t *testing.T) {
	for seed := range seeds(600) {
		in := SizedDay(seed, int(seed%5))
		for i := range in.Nodes {
			in.Nodes[i].Mandatory = false
		}
		for v := range max(1, len(in.Fleet)) {
			var passed [][]int
			var extend func(route []int)
			extend = func(route []int) {
				if len(route) > 0 && in.Check(append(make(instance.Plan, v), route)) == nil {
					passed = append(passed, slices.Clone(route))
				}
				for i := range in.Nodes {
					if in.IsCustomer(i) && !slices.Contains(route, i) {
						extend(append(route, i))
					}
				}
			}
			extend(nil)
			require.Equal(t, passed, RoutesOf(in, v), "%s, vehicle %d", in.Name, v)
		}
	}
}

func TestSolveAgreesWithEnumerationOnDays(t *testing.T) {
	for seed := range seeds(1000) {
		agreesWithEnumeration(t, SizedDay(seed, int(seed%6)))
	}
}

func TestDayIsValidAndAwkward(t *testing.T) {
	counts := map[string]int{}
	for seed := range uint64(500) {
		in := Day(seed)
		require.NoError(t, in.Validate(), in.Name)
		require.Equal(t, in, Day(seed))
		require.Equal(t, fmt.Sprintf("day-%d-%d", seed, len(customersOf(in))), in.Name)
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		_, plan, feasible := Solve(in)
		traits := map[string]bool{
			"infeasible": !feasible, "no rules": len(net.Rules()) == 0, "unreachable": len(net.Unreachable()) > 0,
			"a type of two among others": len(net.Types()) > 1 && len(net.Types()) < len(in.Fleet),
			"the start is a customer":    in.IsCustomer(in.Start),
		}
		for _, rule := range net.Rules() {
			traits[rule] = true
		}
		driven := 0
		for r, route := range plan {
			s := in.ScheduleOf(r, route)
			driven += min(len(route), 1)
			traits["several routes"] = driven > 1
			traits["a long route"] = traits["a long route"] || len(route) > 3
			traits["a hair too heavy"] = traits["a hair too heavy"] || s.Load > in.Shift(r).Capacity
			for _, stop := range s.Stops {
				traits["waiting"] = traits["waiting"] || stop.Wait > 0
				traits["a hair late"] = traits["a hair late"] || stop.Arrival > first(in.Nodes[stop.Node].Latest, new(math.Inf(1)))
			}
		}
		for trait, has := range traits {
			if has {
				counts[trait]++
			}
		}
	}
	t.Log(counts)
	assert.Len(t, counts, 15)
	for trait, count := range counts {
		assert.GreaterOrEqual(t, count, 5, trait)
	}
}
