package prefer_test

import (
	"context"
	"flag"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/prefer"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var preferDays = flag.Int("days", 40, "the days of each kind on which each goal is compared with brute force")

var goals = map[string]prefer.Goal{
	"driving": prefer.Driving, "vehicles": prefer.Vehicles, "balance": prefer.Balance, "initial": prefer.Initial,
}

// smallDay returns a day of up to nine customers as a planner might have it: few distinct profits, and a fleet that may
// or may not have the time for all.
func smallDay(seed uint64) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 14))
	in := &instance.Instance{Vehicles: 1 + rng.IntN(3), MaxDuration: float64(60 + rng.IntN(140)), Nodes: []instance.Node{{}}}
	profits := 1 + rng.IntN(4)
	for range 5 + rng.IntN(5) {
		node := instance.Node{
			X: 60*rng.Float64() - 30, Y: 60*rng.Float64() - 30,
			Profit: float64(1 + rng.IntN(profits)), Service: float64(10 * rng.IntN(3)),
		}
		if seed%2 == 1 && rng.IntN(2) == 0 {
			node.Earliest = in.MaxDuration * rng.Float64() / 2
			node.Latest = new(node.Earliest + 40)
		}
		in.Nodes = append(in.Nodes, node)
	}
	return in
}

// A cost holds what a goal minimises, the weightiest first.
type cost [4]float64

func (a cost) below(b cost) bool {
	for k := range a {
		if math.Abs(a[k]-b[k]) > 1e-9*min(math.Abs(a[k]), math.Abs(b[k])) {
			return a[k] < b[k]
		}
	}
	return false
}

// improves is below, with ties decided exactly, so that a chain of them cannot drift past the tolerance.
func (a cost) improves(b cost) bool {
	return a.below(b) || !b.below(a) && slices.Compare(a[:], b[:]) < 0
}

// inOrder ranges over sets of customers in the same order in every run.
func inOrder(costs map[uint]cost) iter.Seq2[uint, cost] {
	sets := slices.Sorted(maps.Keys(costs))
	return func(yield func(uint, cost) bool) {
		for _, set := range sets {
			if !yield(set, costs[set]) {
				return
			}
		}
	}
}

// plus returns the cost of two sets of routes together.
func (a cost) plus(b cost, goal prefer.Goal) cost {
	sum := cost{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]}
	if goal == prefer.Balance {
		sum[0] = max(a[0], b[0])
	}
	return sum
}

// routeCost returns a route's share of a plan's cost. The stops that it keeps count against those that are dropped.
func routeCost(in *instance.Instance, goal prefer.Goal, earlier instance.Plan, v int, route []int) cost {
	if len(route) == 0 {
		return cost{}
	}
	s := in.ScheduleOf(v, route)
	switch goal {
	case prefer.Vehicles:
		return cost{1, s.Travel}
	case prefer.Balance:
		return cost{s.Duration, squaredWork(in, s), s.Travel}
	case prefer.Initial:
		c := cost{3: s.Travel}
		var order, longest []int // the earlier indices of its own stops, and the longest increasing run up to each
		for _, i := range route {
			was := slices.IndexFunc(earlier, func(route []int) bool { return slices.Contains(route, i) })
			if was >= 0 && (in.Nodes[i].Profit > 0 || in.Nodes[i].Mandatory) {
				c[1]--
			}
			if was == v {
				run, index := 1, slices.Index(earlier[v], i)
				for k := range order {
					if order[k] < index {
						run = max(run, longest[k]+1)
					}
				}
				order, longest = append(order, index), append(longest, run)
			} else if was >= 0 {
				c[0]++
			}
		}
		c[2] = float64(len(order) - slices.Max(append(longest, 0)))
		return c
	}
	return cost{s.Travel, 1}
}

// squaredWork returns the square of a route's travel and service.
func squaredWork(in *instance.Instance, s instance.Schedule) float64 {
	work := s.Travel
	for _, stop := range s.Stops {
		work += in.Nodes[stop.Node].Service
	}
	return work * work
}

// efficientRoutes returns a vehicle's feasible routes, but for those that another beats in time and in travel up to
// some stop, with the same customers before it, and the same increasing runs of those that were its own.
func efficientRoutes(in *instance.Instance, v int, own []int) (routes [][]int) {
	type state struct {
		set, tails uint // the least last index of an increasing run of each length
		last       int
	}
	type label struct {
		route        []int
		time, travel float64
	}
	optional := *in
	optional.Nodes = slices.Clone(in.Nodes)
	var customers []int
	for i := range in.Nodes {
		if optional.Nodes[i].Mandatory = false; in.IsCustomer(i) {
			customers = append(customers, i)
		}
	}
	shift, plan := in.Shift(v), make(instance.Plan, min(v, len(in.Fleet))+1)
	start := in.Nodes[shift.Start]
	layer := map[state][]label{{last: shift.Start}: {{time: max(shift.From, start.Earliest) + start.Service}}}
	for len(layer) > 0 {
		next := map[state][]label{}
		for from, labels := range layer {
			for _, l := range labels {
				if plan[len(plan)-1] = l.route; len(l.route) > 0 && len(optional.Check(plan)) == 0 {
					routes = append(routes, l.route)
				}
			}
			for _, i := range customers {
				if from.set>>i&1 == 1 || slices.Contains(in.ForbiddenArcs, [2]int{from.last, i}) {
					continue
				}
				to, node, travel := state{from.set | 1<<i, from.tails, i}, in.Nodes[i], in.Travel(from.last, i)
				if index := slices.Index(own, i); index >= 0 {
					above := from.tails >> index << index
					to.tails = from.tails&^(above&-above) | 1<<index
				}
				for _, l := range labels {
					arrival := l.time + travel
					if node.Latest != nil && arrival > *node.Latest+instance.Tolerance {
						continue
					}
					m := label{time: max(arrival, node.Earliest) + node.Service, travel: l.travel + travel}
					beats := func(a, b label) bool { return a.time <= b.time && a.travel <= b.travel }
					if m.time <= shift.Until+instance.Tolerance && !slices.ContainsFunc(next[to], func(o label) bool { return beats(o, m) }) {
						m.route = append(slices.Clip(l.route), i)
						next[to] = append(slices.DeleteFunc(next[to], func(o label) bool { return beats(m, o) }), m)
					}
				}
			}
		}
		layer = next
	}
	return routes
}

// leastCost returns the least cost of a plan with at least the given profit, by dynamic programming over the sets of
// customers. Routes longer than `longest` are left out.
func leastCost(in *instance.Instance, goal prefer.Goal, earlier instance.Plan, profit, longest float64) cost {
	plans := map[uint]cost{0: {}}
	var routes [][]int
	for v := range min(in.FleetSize(), len(in.Nodes)) {
		if v == 0 || len(in.Fleet) > 0 || v <= len(earlier) {
			routes = efficientRoutes(in, v, slices.Concat(earlier, make(instance.Plan, v+1))[v])
		}
		best := map[uint]cost{0: {}}
		for _, route := range routes {
			var set uint
			for _, i := range route {
				set |= 1 << i
			}
			c := routeCost(in, goal, earlier, v, route)
			if goal == prefer.Balance && !math.IsInf(longest, 1) {
				if c[0] > longest {
					continue
				}
				c[0] = 0
			}
			if old, ok := best[set]; !ok || c.improves(old) {
				best[set] = c
			}
		}
		next := map[uint]cost{}
		additions := inOrder(best)
		for set, a := range inOrder(plans) {
			for more, b := range additions {
				if set&more != 0 {
					continue
				}
				if old, ok := next[set|more]; !ok || a.plus(b, goal).improves(old) {
					next[set|more] = a.plus(b, goal)
				}
			}
		}
		plans = next
	}
	least := cost{math.MaxFloat64}
	for set, c := range inOrder(plans) {
		var visited []int
		complete := true
		for i, node := range in.Nodes {
			if set>>i&1 == 1 {
				visited = append(visited, i)
			} else if node.Mandatory && in.IsCustomer(i) {
				complete = false
			}
		}
		if complete && in.Profit(instance.Plan{visited}) >= profit && c.improves(least) {
			least = c
		}
	}
	if goal == prefer.Balance && math.IsInf(longest, 1) {
		// The most even parts need not give the most even whole, so that is sought again under this limit.
		rest := leastCost(in, goal, earlier, profit, least[0]*(1+1e-9))
		return cost{least[0], rest[1], rest[2]}
	}
	return least
}

// earlierPlan returns the plan of a day on which some profits were different, and some stops in another order.
func earlierPlan(in *instance.Instance, seed uint64) instance.Plan {
	rng := rand.New(rand.NewPCG(seed, 15))
	before := *in
	before.Nodes = slices.Clone(in.Nodes)
	for i := range before.Nodes {
		if rng.IntN(4) == 0 {
			before.Nodes[i].Profit, before.Nodes[i].Mandatory = 0, false
		}
	}
	_, plan, _ := brute.Solve(&before)
	for _, route := range plan {
		if len(route) > 1 && rng.IntN(3) == 0 {
			route[0], route[1] = route[1], route[0]
		}
	}
	return plan
}

func TestGoalsMatchBruteForce(t *testing.T) {
	kinds := []func(uint64) *instance.Instance{smallDay, brute.Random, brute.Day}
	days := uint64(*preferDays)
	if testing.Short() {
		days /= 10
	}
	for name, goal := range goals {
		t.Run(name, func(t *testing.T) {
			missed := 0
			for seed := range 3 * days {
				in := kinds[seed%3](seed / 3)
				if !matchesBruteForce(t, in, goal, seed) {
					missed++
				}
			}
			t.Logf("missed %d of %d", missed, 3*days)
			assert.LessOrEqual(t, missed, 1+int(3*days/100))
		})
	}
}

func matchesBruteForce(t *testing.T, in *instance.Instance, goal prefer.Goal, seed uint64) bool {
	_, plan, feasible := brute.Solve(in)
	if !feasible {
		return true
	}
	task := newTask(t, in, goal, plan)
	if task.Seed = seed; goal == prefer.Initial {
		if task.Earlier = earlierPlan(in, seed); len(slices.Concat(task.Earlier...)) == 0 {
			return true
		}
	}
	choice := choose(t, task)
	var got cost
	for k, route := range choice.Plan {
		got = got.plus(routeCost(in, goal, task.Earlier, choice.Vehicles[k], route), goal)
	}
	least := leastCost(in, goal, task.Earlier, in.Profit(choice.Plan), math.Inf(1))
	require.False(t, got.below(least), "seed %d: %v beats the brute force's %v", seed, got, least)
	if least.below(got) {
		t.Logf("seed %d: %v, where %v is possible", seed, got, least)
	}
	return !least.below(got)
}

func newTask(tb testing.TB, in *instance.Instance, goal prefer.Goal, plan instance.Plan) prefer.Task {
	tb.Helper()
	net, err := instance.Preprocess(context.Background(), in)
	require.NoError(tb, err)
	return prefer.Task{In: in, Net: net, Goal: goal, Plan: plan, Threads: 1, MostWork: math.MaxInt64}
}

// choose returns a choice that keeps every rule and loses no profit.
func choose(tb testing.TB, task prefer.Task) prefer.Choice {
	tb.Helper()
	choice, in := prefer.Choose(context.Background(), task), task.In
	require.Empty(tb, in.Check(choice.Plan), "seed %d", task.Seed)
	require.GreaterOrEqual(tb, in.Profit(choice.Plan), in.Profit(task.Plan), "seed %d", task.Seed)
	require.Len(tb, choice.Vehicles, len(choice.Plan), "seed %d", task.Seed)
	require.IsIncreasing(tb, slices.Concat([]int{-1}, choice.Vehicles, []int{in.FleetSize()}), "seed %d", task.Seed)
	return choice
}
