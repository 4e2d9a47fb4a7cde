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

// newSolution returns an empty solution for an instance, or nil if that has no customer in reach.
func newSolution(t *testing.T, in *instance.Instance, seed uint64) *Solution {
	t.Helper()
	net, err := instance.Preprocess(context.Background(), in)
	require.NoError(t, err)
	table := nearby.NewTable(net)
	if table.Customers() == 0 || len(net.Unservable()) > 0 {
		return nil
	}
	for !table.Complete() {
		table.Extend()
	}
	s := New(&table, new(splitmix.New(seed)))
	s.Value, s.Wanted = make([]float64, s.End+1), slices.Repeat([]bool{true}, int(s.End)+1)
	s.Leg, s.Square, s.Vehicle, s.Warp, s.Overload = 1, float64(seed%2)/s.meanTime, 2*s.meanTime, 3, 5*s.meanTime
	for c := int32(1); c < s.End; c++ {
		s.Value[c] = 3 * s.Unit() * s.meanTime
	}
	return s
}

// eachDay runs a test on an empty solution of each of many awkward days, with every kind of rule among them.
func eachDay(t *testing.T, test func(s *Solution, in *instance.Instance, seed uint64)) {
	days := uint64(540)
	if testing.Short() {
		days /= 3
	}
	kinds := []func(uint64, int) *instance.Instance{brute.Sized, brute.SizedDay, brute.SizedRound}
	for seed := range days {
		in := kinds[seed%3](seed, []int{4, 12, 40}[seed/3%3])
		if s := newSolution(t, in, seed); s != nil {
			test(s, in, seed)
		}
	}
}

// shake makes a step of moves at random.
func shake(s *Solution) {
	for range 1 + s.Below(4) {
		c, r := s.anyCustomer(), s.AnyRoute()
		switch move := s.Below(4); {
		case !s.Visits(c):
			s.ForceOnto(c, r)
		case move == 0:
			s.ruin(c, 2, 0)
		case move == 1 && r != s.RouteOf(c):
			s.forceExchange(s.tailOf(r, s.Below(s.Size(r)+1)), s.tailOf(s.RouteOf(c), int(s.at[c].index)-1), s.Chance(0.5))
		case move == 2:
			s.ReverseRoute(r)
		}
	}
	if s.Recreate(1); s.Chance(0.5) {
		s.Shorten()
		s.Warp, s.Overload = 1e6*s.Warp, 1e6*s.Overload
		s.trimAll()
		s.Warp, s.Overload = s.Warp/1e6, s.Overload/1e6
	}
}

// After any steps, made or taken back, a solution is feasible exactly if the check of a plan says so.
func TestKnowsWhichPlansAreFeasible(t *testing.T) {
	var feasible, linked, refuted int
	eachDay(t, func(s *Solution, in *instance.Instance, seed uint64) {
		for range 30 {
			plan, totals, spans := s.Plan(nil), *s.Totals(), slices.Clone(s.spans)
			if shake(s); s.Chance(0.3) {
				s.Undo()
				require.Equal(t, plan, s.Plan(nil), "seed %d", seed)
				require.Equal(t, totals, *s.Totals(), "seed %d", seed)
				require.Equal(t, spans, s.spans, "seed %d", seed)
			}
			s.Commit()
			requireConsistent(t, s, seed)
			seems, is := s.Totals().Feasible(), len(in.Check(s.Net.Plan(s.Plan(nil)))) == 0
			require.Equal(t, is, s.Verify(), "seed %d", seed)
			s.Undo()
			switch {
			case seems && !is:
				refuted++
			case is && s.linked():
				linked++
			case is:
				feasible++
			}
		}
	})
	require.Greater(t, min(feasible, linked), 100)
	require.Less(t, refuted, (feasible+linked)/50)
}

func requireConsistent(t *testing.T, s *Solution, seed uint64) {
	t.Helper()
	var visited, driven int
	idle := make([]int32, len(s.idle))
	for r, route := range s.Plan(nil) {
		for k, c := range route {
			if s.at[c] != (position{int32(r), int32(k + 1)}) || !s.admits(int32(r), int32(c)) {
				require.Fail(t, "misplaced", "seed %d, customer %d", seed, c)
			}
		}
		if visited += len(route); len(route) > 0 {
			driven++
		} else {
			idle[s.routes[r].kind]++
		}
		require.Zero(t, s.routes[r].gaps, "seed %d", seed)
	}
	require.Equal(t, [2]int{visited, driven}, [2]int{s.sum.Visited, s.sum.Driven}, "seed %d", seed)
	require.Equal(t, idle, s.idle, "seed %d", seed)
	require.Nil(t, s.Model.BrokenCrew(func(c int) bool { return s.Visits(int32(c)) }), "seed %d", seed)
}

// foreseeable reports whether the changed routes are such that their cost can be told exactly beforehand. With links,
// breaks or several windows it can only where they keep their limits. Within rounding of a limit, the charge for a
// breach is in doubt.
func foreseeable(s *Solution) bool {
	s.refresh()
	for _, r := range s.touched {
		for _, route := range []*route{&s.routes[r], &s.saved[r]} {
			barely := route.warp > 0 && route.warp < (s.Breach+1e-6)*s.meanTime || route.overload > 0 && route.overload < s.Breach+1e-6
			if barely || route.warp > 0 && (s.linked() || !route.vehicle.Simple()) {
				return false
			}
		}
	}
	return true
}

// What a place is said to cost, in constant time, is what timing the whole route then finds.
func TestEvaluatesInsertions(t *testing.T) {
	var checked, late, withChoices int
	eachDay(t, func(s *Solution, _ *instance.Instance, seed uint64) {
		for range 30 {
			shake(s)
			s.Commit()
			b := s.newBid(s.Pick(false), unusable)
			if s.Visits(b.customer) {
				continue
			}
			if s.search(&b); s.take(&b) && foreseeable(s) && (!s.linked() || !b.penalised) {
				require.InDelta(t, b.cost-s.Value[b.customer], s.Change(), 1e-8*(s.Net.Limit()+math.Abs(b.cost)), "seed %d", seed)
				checked, late = checked+1, late+positive(s.routes[b.route].warp)
				withChoices += positive(float64(s.breakWork(&s.routes[b.route])))
			}
			s.Undo()
		}
	})
	require.Greater(t, min(late, withChoices, checked-late), 50)
}

// A swap or a 2-opt move that is said to cost less than the threshold does so, and loses no customer that it must not.
func TestEvaluatesExchanges(t *testing.T) {
	var swapped, traded, shortened int
	eachDay(t, func(s *Solution, _ *instance.Instance, seed uint64) {
		for range 30 {
			shake(s)
			s.Commit()
			tries, threshold := 20, s.Between(-1, 1)*s.meanTime
			s.KeepProfit = s.Chance(0.5)
			switch c := s.anyCustomer(); {
			case s.Visits(c) && s.ShortenAt(c):
				shortened, threshold = shortened+1, 0
			case !s.swap(&tries, threshold):
				require.Zero(t, tries)
				require.Empty(t, s.touched, "seed %d", seed)
				continue
			case s.Totals().Visited == s.before.Visited && len(s.touched) > 1:
				swapped++
			default:
				traded++
			}
			require.LessOrEqual(t, s.Totals().Missing, s.before.Missing, "seed %d", seed)
			require.True(t, !s.KeepProfit || s.sum.Profit >= s.before.Profit*(1-1e-8), "seed %d", seed)
			if foreseeable(s) {
				require.Less(t, s.Change(), threshold+1e-8*s.Net.Limit(), "seed %d", seed)
			}
			s.Commit()
			requireConsistent(t, s, seed)
		}
	})
	require.Greater(t, min(swapped, traded, shortened), 20)
}

func TestCountsChangesAgainstTheWishes(t *testing.T) {
	s := newSolution(t, &instance.Instance{Vehicles: 2, MaxDuration: 100, Nodes: make([]instance.Node, 10)}, 1)
	s.Wish(instance.Plan{{1, 2, 3, 4, 5}, {6, 7}, {9}}, []int32{None, 0, 1, None, None, None, None, 1, None, None})
	s.Load(instance.Plan{{5, 1, 6, 8, 2, 4}, {7, 3, 9}})
	require.Equal(t, Changes{Kept: 8, Moved: 2, Reordered: 1, Usual: 2, Unusual: 1}, s.Totals().Changes)
}

// Whichever member of a crew a vehicle holds, the customer has stayed with it.
func TestMembersOfACrewStandInForEachOther(t *testing.T) {
	s := newSolution(t, &instance.Instance{Vehicles: 3, MaxDuration: 100, Nodes: []instance.Node{{}, {Crew: 2}}}, 1)
	s.Wish(instance.Plan{{1}, {2}}, nil)
	s.Load(instance.Plan{{2}, {1}})
	require.Equal(t, Changes{Kept: 2}, s.Totals().Changes)
}

// Two crews that two vehicles meet in opposite orders can never be timed, however wide their windows.
func TestSeesCrewsThatCross(t *testing.T) {
	crew := instance.Node{Crew: 2, Service: 1e-3}
	s := newSolution(t, &instance.Instance{Vehicles: 2, MaxDuration: 1000, Nodes: []instance.Node{{}, crew, crew, {Service: 500}}}, 1)
	s.Load(instance.Plan{{1, 3}, {4, 2}})
	require.Positive(t, s.Totals().Late)
	s.Load(instance.Plan{{1, 3}, {2, 4}})
	require.True(t, s.Verify())
}
