package heur_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// requirePlans checks that the search finds a plan for instances that are built around one.
func requirePlans(t *testing.T, build func(seed uint64) *instance.Instance) {
	t.Helper()
	for seed := range uint64(scaled(10)) {
		in := build(seed)
		net := network(t, in)
		s := heur.NewSearch(net, seed)
		spend := budget(500 * millisecond)
		var used int64
		s.Run(func(work int64) bool {
			_, _, found := s.Best()
			used += work
			return spend(work) && !found
		})
		t.Logf("seed %d: work %.1f million", seed, float64(used)/millisecond)
		assert.Positive(t, checkedBest(t, in, net, s), "seed %d", seed)
	}
}

// plantConflicts makes every customer mandatory, with conflicts that a hidden colouring keeps apart.
func plantConflicts(in *instance.Instance, seed uint64, degree float64) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 3))
	share := degree / float64(len(in.Nodes)) * float64(in.Vehicles) / float64(in.Vehicles-1)
	for i := 1; i < len(in.Nodes); i++ {
		in.Nodes[i].Mandatory = true
		for j := 1; j < i; j++ {
			if (i-j)%in.Vehicles != 0 && rng.Float64() < share {
				in.Conflicts = append(in.Conflicts, [2]int{i, j})
			}
		}
	}
	return in
}

func TestColoursMandatoryCustomers(t *testing.T) {
	t.Run("two vehicles", func(t *testing.T) {
		requirePlans(t, func(seed uint64) *instance.Instance {
			return plantConflicts(day{customers: 200, vehicles: 2, duration: 1200}.instance(seed), seed, 3)
		})
	})
	t.Run("four vehicles", func(t *testing.T) {
		requirePlans(t, func(seed uint64) *instance.Instance {
			return plantConflicts(day{customers: 60, vehicles: 4, duration: 1000, forbidden: 0.2}.instance(seed), seed, 9)
		})
	})
	t.Run("groups", func(t *testing.T) {
		requirePlans(t, func(seed uint64) *instance.Instance {
			in := day{customers: 100, vehicles: 5, duration: 400, mandatory: 0.4}.instance(seed)
			for i := 1; i < len(in.Nodes); i++ {
				in.Nodes[i].Group = string(rune('a' + i%5))
			}
			return in
		})
	})
}

// Most customers of a good plan are made mandatory, which leaves little time to spare.
func TestPacksMandatoryCustomers(t *testing.T) {
	requirePlans(t, func(seed uint64) *instance.Instance {
		in := day{customers: 70, vehicles: 3, duration: 170, forbidden: 0.2, conflict: 0.03, skew: float64(seed % 2)}.instance(seed)
		net := network(t, in)
		s := heur.NewSearch(net, seed+100)
		s.Run(budget(5 * millisecond))
		plan, _, _ := s.Best()
		for k, i := range slices.Concat(net.Plan(plan)...) {
			in.Nodes[i].Mandatory = k%10 != 0
		}
		return in
	})
}

// streets returns a square grid in which only adjacent customers are joined, with the start and the end at opposite
// corners.
func streets(side int, seed uint64) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 4))
	in := &instance.Instance{Vehicles: 2, MaxDuration: float64(4 * side), End: side*side - 1}
	for i := range side * side {
		in.Nodes = append(in.Nodes, instance.Node{X: float64(i % side), Y: float64(i / side), Profit: float64(rng.IntN(10))})
	}
	for i := range in.Nodes {
		for j := range in.Nodes {
			if in.Travel(i, j) > 1 {
				in.ForbiddenArcs = append(in.ForbiddenArcs, [2]int{i, j})
			}
		}
	}
	return in
}

func TestReachesCustomersThroughOthers(t *testing.T) {
	const side = 14
	requirePlans(t, func(seed uint64) *instance.Instance {
		in := streets(side, seed)
		for _, at := range [][2]int{{side - 1, 0}, {0, side - 1}, {7, 4}, {4, 7}, {9, 8}, {2, 5}} {
			in.Nodes[at[0]+side*at[1]].Mandatory = true
		}
		return in
	})
}

// The one way to the end leads through every customer in a hidden order, and only the last has a profit.
func TestFollowsALongChain(t *testing.T) {
	requirePlans(t, func(seed uint64) *instance.Instance {
		const size = 150
		in := &instance.Instance{Vehicles: 2, MaxDuration: size, Nodes: make([]instance.Node, size)}
		for range size {
			in.TravelTimes = append(in.TravelTimes, slices.Repeat([]float64{math.Inf(1)}, size))
		}
		at := 0
		for _, next := range rand.New(rand.NewPCG(seed, 5)).Perm(size - 1) {
			in.TravelTimes[at][next+1], at = float64(next%2), next+1
		}
		in.TravelTimes[at][0] = 1
		in.Nodes[at] = instance.Node{Profit: 1, Mandatory: true}
		return in
	})
}

// The routes in a crowded town are all full, and the vehicles that have time are elsewhere.
func TestUsesSpareVehicles(t *testing.T) {
	in := day{customers: 600, vehicles: 86, duration: 480}.instance(1)
	for i := 1; i < len(in.Nodes); i++ {
		node := &in.Nodes[i]
		if node.Service = 40; i%4 > 0 {
			node.X, node.Y = 20+node.X/50, 20+node.Y/50
		}
	}
	s := heur.NewSearch(network(t, in), 1)
	s.Run(budget(40 * millisecond))
	plan, _, _ := s.Best()
	assert.Greater(t, len(slices.Concat(plan...)), 590)
}

// tightDay returns a day of mandatory customers with windows, and a vehicle for every ten. Each has 2% more time and
// capacity than it takes to serve one sector, going always to the nearest customer.
func tightDay(customers int, seed uint64) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 7))
	in := &instance.Instance{Nodes: []instance.Node{{}}}
	for range customers {
		in.Nodes = append(in.Nodes, instance.Node{
			X: 60*rng.Float64() - 30, Y: 60*rng.Float64() - 30, Profit: 1, Mandatory: true,
			Service: float64(10 + 10*rng.IntN(3)), Demand: float64(1 + rng.IntN(20)),
		})
	}
	slices.SortFunc(in.Nodes[1:], func(a, b instance.Node) int { return cmp.Compare(math.Atan2(a.Y, a.X), math.Atan2(b.Y, b.X)) })
	for first := 1; first <= customers; first += 10 {
		at, time, load := 0, 0.0, 0.0
		for next := first; next < first+10; next++ {
			for other := next + 1; other < first+10; other++ {
				if in.Travel(at, other) < in.Travel(at, next) {
					in.Nodes[next], in.Nodes[other] = in.Nodes[other], in.Nodes[next]
				}
			}
			node := &in.Nodes[next]
			time += in.Travel(at, next)
			opens := time - 120*rng.Float64()
			node.Earliest, node.Latest = max(opens, 0), new(opens+120)
			at, time, load = next, time+node.Service, load+node.Demand
		}
		in.Fleet = append(in.Fleet, instance.Vehicle{MaxDuration: new(1.02 * (time + in.Travel(at, 0))), Capacity: new(1.02 * load)})
	}
	return in
}

func TestPacksATightDay(t *testing.T) {
	requirePlans(t, func(seed uint64) *instance.Instance { return tightDay(50, seed) })
}

// tangle returns a day that is dense in crews, gaps, breaks and second windows.
func tangle(seed uint64, calls, carers int) *instance.Instance {
	in, _ := brute.Tangle(seed, calls, carers, 0)
	return in
}

func TestPacksMandatoryCrewsAndGaps(t *testing.T) {
	requirePlans(t, func(seed uint64) *instance.Instance {
		in, plan := brute.Tangle(seed, 20, 4, 0)
		for _, i := range slices.Concat(plan...) {
			in.Nodes[i].Mandatory, in.Nodes[i].Profit = true, 1
		}
		return in
	})
}

// The customers of the lower tier are worth too little to pay for their travel at the rate of the others.
func TestFillsTheTimeLeftByAHigherTier(t *testing.T) {
	visited := func(higher instance.Node) int {
		in := day{customers: 100, vehicles: 3, duration: 250}.instance(4)
		for i := 1; i < len(in.Nodes); i++ {
			if in.Nodes[i].Profit = 1; i%5 < 3 {
				in.Nodes[i].Profit, in.Nodes[i].Mandatory = higher.Profit, higher.Mandatory
			}
		}
		s := heur.NewSearch(network(t, in), 1)
		s.Run(budget(30 * millisecond))
		plan, _, _ := s.Best()
		return len(slices.Concat(plan...))
	}
	most := visited(instance.Node{Mandatory: true})
	assert.Greater(t, most, 60)
	assert.GreaterOrEqual(t, visited(instance.Node{Profit: 1e4}), most-1)
}
