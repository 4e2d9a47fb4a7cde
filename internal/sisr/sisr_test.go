package sisr

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// eachDay runs a test on an empty solution of each of many awkward days.
func eachDay(t *testing.T, test func(s *Solution, seed uint64)) {
	days := uint64(300)
	if testing.Short() {
		days = 30
	}
	for seed := range days {
		net, err := instance.Preprocess(context.Background(), brute.SizedDay(seed, []int{6, 12, 25}[seed%3]))
		require.NoError(t, err)
		table, random := nearby.NewTable(net), splitmix.New(seed)
		if table.Customers() == 0 {
			continue
		}
		for !table.Complete() {
			table.Extend()
		}
		s := New(&table, &random)
		s.Costs = Costs{Value: make([]float64, s.End), Leg: 1, Vehicle: 2, Warp: 3, Overload: 5}
		test(s, seed)
	}
}

// shake makes a step of moves at random.
func shake(s *Solution) {
	for range 1 + s.Below(4) {
		c, r := s.AnyCustomer(), int32(s.Below(len(s.routes)))
		if !s.Visits(c) {
			s.ForceOnto(c, r)
			continue
		}
		switch other := s.AnyCustomer(); s.Below(7) {
		case 0:
			s.CutAround(c, 2, 3)
		case 1:
			s.CrossNear(c)
		case 2:
			s.ReverseNear(c)
		case 3:
			s.SwapVehicles(s.RouteOf(c), r)
		case 4:
			if s.Visits(other) {
				s.Exchange(c, other, s.Chance(0.5))
			}
		default:
			s.Trim(r)
		}
	}
	s.Recreate(func(c int32) { s.Try(c, 10*s.meanTime) })
	s.CloseGaps()
}

func TestKnowsWhichRoutesFit(t *testing.T) {
	eachDay(t, func(s *Solution, seed uint64) {
		for range 40 {
			plan, totals := s.Plan(), s.Totals()
			if shake(s); s.Chance(0.3) {
				s.Undo()
				require.Equal(t, plan, s.Plan(), "seed %d", seed)
				require.Equal(t, totals, s.Totals(), "seed %d", seed)
			}
			s.Commit()
			visited, feasible := 0, true
			for r, route := range s.Plan() {
				fits := s.routes[r].vehicle.Fits(route)
				require.Equal(t, fits, s.Keeps(int32(r)), "seed %d", seed)
				for k, c := range route {
					require.Equal(t, position{int32(r), int32(k + 1)}, s.at[c], "seed %d", seed)
				}
				visited, feasible = visited+len(route), feasible && fits
			}
			feasible = feasible && !slices.ContainsFunc(s.Required, func(c int32) bool { return !s.Visits(c) })
			require.Equal(t, visited, s.Totals().Visited, "seed %d", seed)
			require.Equal(t, feasible, s.Totals().Feasible(), "seed %d", seed)
		}
	})
}

// What a place is said to cost, in constant time, is what measuring the whole route then finds.
func TestEvaluatesInsertions(t *testing.T) {
	checked, late := 0, 0
	eachDay(t, func(s *Solution, seed uint64) {
		for range 40 {
			shake(s)
			s.Commit()
			c := s.Pick(false)
			if s.Visits(c) {
				continue
			}
			best := s.bestPlace(c, unusable, unusable, nil)
			if !s.take(c, best) {
				continue
			}
			// Within rounding of a limit, the two may differ on the charge for a breach.
			now, was := &s.routes[best.route], &s.saved[best.route]
			if difference := math.Abs(best.cost - s.Change()); !barelyBreaks(s, now) && !barelyBreaks(s, was) {
				require.LessOrEqual(t, difference, 1e-9*(s.Net.Limit()+math.Abs(best.cost)), "seed %d", seed)
				if checked++; now.warp > 0 {
					late++
				}
			}
			s.Commit()
		}
	})
	require.Positive(t, late)
	require.Greater(t, checked, late)
}

// A swap that is said to cost less than the threshold does so, and loses no customer that it must not.
func TestEvaluatesSwaps(t *testing.T) {
	swapped, traded := 0, 0
	eachDay(t, func(s *Solution, seed uint64) {
		s.Vehicle = 0
		for c := range s.Value {
			s.Value[c] = s.Unit() * s.meanTime
		}
		for range 40 {
			shake(s)
			s.Commit()
			tries, threshold, trade := 20, s.Between(-1, 1)*s.meanTime, s.Chance(0.5)
			if !s.Swap(&tries, threshold, trade) {
				require.Zero(t, tries)
				require.Empty(t, s.Touched(), "seed %d", seed)
				continue
			}
			require.LessOrEqual(t, s.Totals().Missing, s.Before().Missing, "seed %d", seed)
			if len(s.Touched()) == 2 {
				swapped++
				require.Equal(t, s.Before().Visited, s.Totals().Visited, "seed %d", seed)
			} else {
				traded++
				require.True(t, trade, "seed %d", seed)
			}
			// Within rounding of a limit, the two may differ on the charge for a breach.
			if !slices.ContainsFunc(s.Touched(), func(r int32) bool { return barelyBreaks(s, &s.routes[r]) }) {
				require.Less(t, s.Change(), threshold+1e-9*s.Net.Limit(), "seed %d", seed)
			}
			for _, r := range s.Touched() {
				require.Zero(t, s.routes[r].gaps, "seed %d", seed)
			}
			s.Commit()
		}
	})
	require.Positive(t, swapped)
	require.Positive(t, traded)
}

func barelyBreaks(s *Solution, r *route) bool {
	return r.warp > 0 && r.warp < (breachShare+1e-6)*s.meanTime || r.overload > 0 && r.overload < (breachShare+1e-6)*s.meanDemand
}

func TestCountsChangesAgainstAnEarlierPlan(t *testing.T) {
	in := &instance.Instance{Vehicles: 2, MaxDuration: 100, Nodes: make([]instance.Node, 9)}
	net, err := instance.Preprocess(context.Background(), in)
	require.NoError(t, err)
	table, random := nearby.NewTable(net), splitmix.New(1)
	for !table.Complete() {
		table.Extend()
	}
	s := New(&table, &random)
	s.Value = make([]float64, s.End)
	s.Remember(instance.Plan{{1, 2, 3, 4, 5}, {6, 7}})
	s.Load(instance.Plan{{5, 1, 6, 8, 2, 4}, {7, 3}})
	moved, reordered := s.Changes()
	require.Equal(t, [2]int{2, 1}, [2]int{moved, reordered})
}
