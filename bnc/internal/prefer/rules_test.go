package prefer_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/prefer"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// planCost returns what a goal other than Initial minimises, from the plan's joint timetable.
func planCost(in *instance.Instance, goal prefer.Goal, plan instance.Plan) cost {
	var unusual, travel, driven, longest, squares float64
	for v, s := range in.Timetable(plan) {
		if len(plan[v]) == 0 {
			continue
		}
		travel, driven, longest, squares = travel+s.Travel, driven+1, max(longest, s.Duration), squares+squaredWork(in, s)
		for _, i := range plan[v] {
			if len(in.Fleet) > 0 && in.Nodes[i].UsualVehicle == in.VehicleID(v) {
				unusual--
			}
		}
	}
	switch goal {
	case prefer.Vehicles:
		return cost{driven, unusual, travel}
	case prefer.Balance:
		return cost{longest, squares, unusual, travel}
	}
	return cost{unusual, travel, driven}
}

func TestGoalsMatchEnumerationUnderEveryRule(t *testing.T) {
	missed, compared := 0, 0
	for seed := range uint64(2 * *preferDays) {
		in, rng := brute.SizedRound(seed, 4), rand.New(rand.NewPCG(seed, 17))
		for i := range in.Nodes {
			if len(in.Fleet) > 0 && in.IsCustomer(i) && in.Nodes[i].Profit > 0 && rng.IntN(2) == 0 {
				in.Nodes[i].UsualVehicle = in.VehicleID(rng.IntN(len(in.Fleet)))
			}
		}
		profit, first, feasible := brute.Solve(in)
		if !feasible {
			continue
		}
		goal := []prefer.Goal{prefer.Driving, prefer.Vehicles, prefer.Balance}[seed%3]
		got := planCost(in, goal, choose(t, newTask(t, in, goal, first)).Plan)
		compared++
		for plan := range brute.Plans(in) {
			if in.Profit(plan) >= profit && planCost(in, goal, plan).below(got) {
				t.Logf("seed %d, goal %d: %v, where %v is possible", seed, goal, got, planCost(in, goal, plan))
				missed++
				break
			}
		}
	}
	require.Greater(t, compared, *preferDays)
	assert.LessOrEqual(t, missed, 1+compared/50)
}

// On a day dense in crews and gaps, a feasible earlier plan is found again from another.
func TestReturnsToAnEarlierPlanWithCrews(t *testing.T) {
	for seed := range uint64(3) {
		in, earlier := brute.Tangle(seed, 9, 3, 0)
		for _, i := range slices.Concat(earlier...) {
			in.Nodes[i].Mandatory = true
		}
		shorter := choose(t, newTask(t, in, prefer.Driving, earlier)).Plan
		require.NotEqual(t, earlier, shorter, "seed %d", seed)

		task := newTask(t, in, prefer.Initial, shorter)
		task.Earlier = earlier
		assert.True(t, slices.EqualFunc(earlier, choose(t, task).Plan, slices.Equal), "seed %d", seed)
	}
}

func TestUsualVehicleComesBeforeTravel(t *testing.T) {
	// Each customer lives beside one home, and is used to the vehicle of the other.
	in := &instance.Instance{
		MaxDuration: 100, Nodes: []instance.Node{{}, {X: 10}, {Y: 1, Profit: 1}, {X: 10, Y: 1, Profit: 1}},
		Fleet: []instance.Vehicle{{Start: new(0), End: new(0)}, {Start: new(1), End: new(1)}},
	}
	in.Nodes[2].UsualVehicle, in.Nodes[3].UsualVehicle = in.VehicleID(1), in.VehicleID(0)
	near := instance.Plan{{2}, {3}}
	assert.Equal(t, instance.Plan{{3}, {2}}, choose(t, newTask(t, in, prefer.Driving, near)).Plan)
	assert.Equal(t, near, choose(t, newTask(t, in, prefer.None, near)).Plan)

	task := newTask(t, in, prefer.Initial, near)
	task.Earlier = instance.Plan{{2}, {}}
	assert.Equal(t, []int{2, 3}, slices.Sorted(slices.Values(choose(t, task).Plan[0])))
}

func TestEndsEarlyWhereTravelIsTheSame(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 600, Nodes: []instance.Node{
		{}, {X: 10, Profit: 1, Service: 30, Earliest: 300}, {Y: 10, Profit: 1, Service: 120},
	}}
	for _, goal := range []prefer.Goal{prefer.Driving, prefer.Vehicles, prefer.Balance} {
		assert.Equal(t, instance.Plan{{2, 1}}, choose(t, newTask(t, in, goal, instance.Plan{{1, 2}})).Plan, "goal %d", goal)
	}
}

// A late appointment sets the longest route, whichever vehicle makes the other visits.
func TestBalanceEvensTheWorkBelowTheLongestRoute(t *testing.T) {
	in := &instance.Instance{Vehicles: 3, MaxDuration: 540, Nodes: []instance.Node{{}, {X: 3, Profit: 1, Service: 15, Earliest: 480}}}
	for k := range 6 {
		in.Nodes = append(in.Nodes, instance.Node{X: 4, Y: float64(k), Profit: 1, Service: 60})
	}
	plan := choose(t, newTask(t, in, prefer.Balance, instance.Plan{{2, 3, 4, 5, 6, 7, 1}})).Plan
	require.Len(t, plan, 3)
	assert.ElementsMatch(t, []int{2, 2, 3}, []int{len(plan[0]), len(plan[1]), len(plan[2])})
}

// homes returns a day on which most customers have a vehicle of their own next door, and a plan that sends a far one.
// It also returns the travel if each is visited from the nearest home.
func homes(customers int) (in *instance.Instance, plan instance.Plan, nearest float64) {
	rng := rand.New(rand.NewPCG(1, 18))
	in = &instance.Instance{MaxDuration: 400}
	for v := range 2 * customers {
		in.Nodes = append(in.Nodes, instance.Node{X: 60 * rng.Float64(), Y: 60 * rng.Float64()})
		in.Fleet = append(in.Fleet, instance.Vehicle{Start: new(v), End: new(v)})
	}
	plan = make(instance.Plan, len(in.Fleet))
	for v := range customers {
		c := len(in.Nodes)
		in.Nodes, plan[v] = append(in.Nodes, instance.Node{X: 60 * rng.Float64(), Y: 60 * rng.Float64(), Profit: 1, Service: 20}), []int{c}
		least := in.Travel(0, c)
		for home := range in.Fleet {
			least = min(least, in.Travel(home, c))
		}
		nearest += 2 * least
	}
	return in, plan, nearest
}

func TestSendsNearVehiclesAndReportsItsWay(t *testing.T) {
	in, plan, nearest := homes(200)
	task := newTask(t, in, prefer.Driving, plan)
	task.MostWork = 60e6
	reported, improvements := travel(in, plan), 0
	task.Report = func(best prefer.Choice, improved bool) {
		require.Empty(t, in.Check(best.Plan))
		require.Equal(t, improved, travel(in, best.Plan) < reported)
		if reported = travel(in, best.Plan); improved {
			improvements++
		}
	}
	last := travel(in, choose(t, task).Plan)
	assert.Less(t, last, nearest)
	assert.Equal(t, last, reported)
	assert.Positive(t, improvements)
}
