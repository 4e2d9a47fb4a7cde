package prefer_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/prefer"
	"github.com/topstmin/topstmin/instance"
)

// ring returns customers on a circle through the depot, and a plan that deals them to the vehicles at random. The
// shortest plan is one route round the circle.
func ring(customers, vehicles int) (in *instance.Instance, plan instance.Plan, shortest float64) {
	in = &instance.Instance{Vehicles: vehicles, MaxDuration: 1e6}
	for k := range customers + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(customers+1))
		in.Nodes = append(in.Nodes, instance.Node{X: 100 * cos, Y: 100 * sin, Profit: 1, Service: 5})
	}
	plan = make(instance.Plan, vehicles)
	for k, i := range rand.New(rand.NewPCG(1, 1)).Perm(customers) {
		plan[k%vehicles] = append(plan[k%vehicles], i+1)
	}
	return in, plan, float64(customers+1) * in.Travel(0, 1)
}

func travel(in *instance.Instance, plan instance.Plan) (sum float64) {
	for v, route := range plan {
		sum += in.ScheduleOf(v, route).Travel
	}
	return sum
}

func TestUntanglesLongRoutes(t *testing.T) {
	in, plan, shortest := ring(300, 3)
	task := newTask(t, in, prefer.Driving, plan)
	task.MostWork = 60e6
	choice := choose(t, task)
	assert.InDelta(t, shortest, travel(in, choice.Plan), 1e-6)
	assert.Less(t, choice.Work, int64(61e6))
}

func TestRepeatsOnSeveralThreads(t *testing.T) {
	in, plan, _ := ring(36, 6)
	task := newTask(t, in, prefer.Balance, plan)
	task.Threads = 3
	assert.Equal(t, choose(t, task), choose(t, task))
}

func TestEndsSoonAfterTheContext(t *testing.T) {
	in, plan, _ := ring(200, 4)
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	choice := prefer.Choose(ctx, newTask(t, in, prefer.Driving, plan))
	assert.Less(t, choice.Work, int64(25e6))
	assert.Empty(t, in.Check(choice.Plan))
	assert.Less(t, travel(in, choice.Plan), travel(in, plan)/4)
}

func TestVisitsAStopThatEarnsNothingOnlyIfThatHelps(t *testing.T) {
	no := math.Inf(1)
	// Customer 1 earns something, and 2 and 3 do not.
	for name, test := range map[string]struct {
		direct float64 // from the depot to customer 1, which takes 3 by way of the others
		want   []int
	}{
		"needless":   {2, []int{1}},
		"no shorter": {3, []int{1}},
		"shorter":    {4, []int{2, 3, 1}},
		"the way":    {no, []int{2, 3, 1}},
	} {
		in := &instance.Instance{
			Vehicles: 2, MaxDuration: 20, Nodes: []instance.Node{{}, {Profit: 1}, {}, {}, {}},
			TravelTimes: [][]float64{{0, test.direct, 1, no, 1}, {1, 0, no, no, no}, {no, no, 0, 1, no}, {no, 1, no, 0, no}, {1, no, no, no, 0}},
		}
		for _, goal := range []prefer.Goal{prefer.None, prefer.Driving, prefer.Vehicles, prefer.Initial} {
			task := newTask(t, in, goal, instance.Plan{{2, 3, 1}, {4}})
			task.Earlier = task.Plan
			assert.Equal(t, instance.Plan{test.want}, choose(t, task).Plan, "%s, goal %d", name, goal)
		}
	}
}

func TestVehiclesKeepTheirNumbers(t *testing.T) {
	// No two customers fit one route, and the last is out of reach.
	nodes := []instance.Node{{}, {X: 9, Profit: 1}, {Y: 9, Profit: 1}, {X: 99, Profit: 1}}
	for name, test := range map[string]struct {
		in       instance.Instance
		earlier  instance.Plan
		plan     instance.Plan
		vehicles []int
	}{
		"no earlier plan":   {instance.Instance{Vehicles: 9}, nil, instance.Plan{{1}, {2}}, []int{0, 1}},
		"others fall idle":  {instance.Instance{Vehicles: 9}, instance.Plan{{3}, {}, {2}, 7: {1}}, instance.Plan{{2}, {1}}, []int{2, 7}},
		"one is new":        {instance.Instance{Vehicles: 9}, instance.Plan{{2}}, instance.Plan{{2}, {1}}, []int{0, 1}},
		"a number too high": {instance.Instance{Vehicles: 2}, instance.Plan{{2}, {}, {1}}, instance.Plan{{2}, {1}}, []int{0, 1}},
		"a fleet": {
			instance.Instance{Fleet: make([]instance.Vehicle, 3)}, instance.Plan{{2}, {}, {1}},
			instance.Plan{{2}, {}, {1}}, []int{0, 1, 2},
		},
	} {
		in := &test.in
		in.Nodes, in.MaxDuration = nodes, 20
		for _, goal := range []prefer.Goal{prefer.None, prefer.Driving, prefer.Initial} {
			task := newTask(t, in, goal, instance.Plan{{1}, {2}})
			task.Earlier = test.earlier
			choice := choose(t, task)
			assert.Equal(t, test.plan, choice.Plan, "%s, goal %d", name, goal)
			assert.Equal(t, test.vehicles, choice.Vehicles, "%s, goal %d", name, goal)
		}
	}
}

// town returns a day of scattered stops that all fit, and a plan for it with a vehicle for each sector.
func town(customers, vehicles int, seed uint64) (*instance.Instance, instance.Plan) {
	rng := rand.New(rand.NewPCG(seed, 16))
	in, plan := &instance.Instance{Vehicles: vehicles, Nodes: []instance.Node{{}}}, make(instance.Plan, vehicles)
	for k := range customers {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(customers))
		radius := 30 * math.Sqrt(rng.Float64())
		in.Nodes = append(in.Nodes, instance.Node{X: radius * cos, Y: radius * sin, Profit: 1, Service: 20})
		plan[k*vehicles/customers] = append(plan[k*vehicles/customers], k+1)
	}
	for _, route := range plan {
		in.MaxDuration = max(in.MaxDuration, in.Schedule(route).Duration)
	}
	return in, plan
}

// The search for profit may end with a plan that has nothing in common with the earlier one.
func TestReturnsToTheEarlierPlan(t *testing.T) {
	for seed := range uint64(3) {
		in, full := town(32, 4, seed)
		shuffled := choose(t, newTask(t, in, prefer.Vehicles, full)).Plan
		earlier := slices.Clone(full)
		earlier[1] = slices.Delete(slices.Clone(full[1]), 2, 4)

		task := newTask(t, in, prefer.Initial, shuffled)
		task.Earlier = earlier
		plan := choose(t, task).Plan
		require.Len(t, plan, len(earlier))
		for v, route := range plan {
			assert.Equal(t, earlier[v], slices.DeleteFunc(route, func(i int) bool { return slices.Contains(full[1][2:4], i) }))
		}
	}
}

// Whichever plan the search for profit ends with, the travel comes to about the same.
func TestTravelDoesNotScatter(t *testing.T) {
	in, plan := town(50, 5, 1)
	var travels []float64
	for seed := range uint64(4) {
		task := newTask(t, in, prefer.Driving, plan)
		task.Seed, task.MostWork = seed, 30e6
		travels = append(travels, travel(in, choose(t, task).Plan))
		task.Goal, task.MostWork = prefer.Balance, 3e6
		plan = choose(t, task).Plan
	}
	assert.Less(t, slices.Max(travels), 1.02*slices.Min(travels))
}

// BenchmarkChoose measures the method by its travel, and the code by the time per unit of work.
func BenchmarkChoose(b *testing.B) {
	for _, name := range []string{"driving", "vehicles", "balance", "many-homes"} {
		b.Run(name, func(b *testing.B) {
			in, plan := town(100, 8, 1)
			if name == "many-homes" {
				in, plan, _ = homes(800)
			}
			task := newTask(b, in, cmp.Or(goals[name], prefer.Driving), plan)
			task.MostWork = 100e6
			var choice prefer.Choice
			for b.Loop() {
				choice = prefer.Choose(context.Background(), task)
			}
			b.ReportMetric(travel(in, choice.Plan), "travel")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(choice.Work), "ns/work")
		})
	}
}
