package heur_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
)

// withRules gives a day windows, loads, skills and a fleet, whose every other vehicle has a home of its own.
func withRules(in *instance.Instance, seed uint64) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 6))
	for i := 1; i < len(in.Nodes); i++ {
		node := &in.Nodes[i]
		node.Demand = float64(rng.IntN(6))
		if rng.IntN(2) == 0 {
			node.Earliest = in.MaxDuration * (0.1 + 0.4*rng.Float64())
			node.Latest = new(node.Earliest + in.MaxDuration/4)
		}
		if rng.IntN(8) == 0 {
			node.Skills = []string{"lift"}
		}
	}
	for v := range in.Vehicles {
		vehicle := instance.Vehicle{Capacity: new(float64(40 + 10*rng.IntN(3))), Skills: []string{"lift"}}
		if v%2 == 1 {
			vehicle.Start, vehicle.Skills = new(len(in.Nodes)), nil
			in.Nodes = append(in.Nodes, instance.Node{X: 100 * rng.Float64(), Y: 100 * rng.Float64()})
		}
		in.Fleet = append(in.Fleet, vehicle)
	}
	in.Vehicles = 0
	return in
}

// roundOfCalls has every customer within reach, so its network is numbered as its instance is.
func roundOfCalls(seed uint64) *instance.Instance {
	return withRules(day{customers: 90, vehicles: 4, duration: 260, conflict: 0.01}.instance(seed), seed)
}

func TestVehiclesKeepTheirRoutes(t *testing.T) {
	for name, fleet := range map[string][]instance.Vehicle{
		"alike":  {{}, {}, {}},
		"unlike": {{}, {MaxDuration: new(30.0)}, {}},
	} {
		t.Run(name, func(t *testing.T) {
			in := &instance.Instance{Fleet: fleet, MaxDuration: 20, Nodes: []instance.Node{{}, {X: 9, Profit: 1}, {Y: 9, Profit: 1}}}
			s := heur.NewSearch(network(t, in), 1)
			s.Offer(instance.Plan{nil, {2}})
			plan, _, _ := s.Best()
			assert.Equal(t, instance.Plan{nil, {2}, nil}, plan)

			s.Run(budget(millisecond))
			plan, profit, _ := s.Best()
			assert.Equal(t, 2.0, profit)
			assert.Len(t, plan, 3)
			assert.Equal(t, []int{2}, plan[1])
		})
	}
}

func TestRefusesAnOfferOnTheWrongVehicle(t *testing.T) {
	in := &instance.Instance{
		Fleet: []instance.Vehicle{{}, {Skills: []string{"lift"}}}, MaxDuration: 20,
		Nodes: []instance.Node{{}, {X: 9, Profit: 1, Skills: []string{"lift"}}},
	}
	s := heur.NewSearch(network(t, in), 1)
	s.Offer(instance.Plan{{1}})
	s.Offer(instance.Plan{nil, nil, {1}})
	_, profit, _ := s.Best()
	assert.Zero(t, profit)

	s.Run(budget(millisecond))
	plan, _, _ := s.Best()
	assert.Equal(t, instance.Plan{nil, {1}}, plan)
}

func TestRepairsAPlanUnderEveryRule(t *testing.T) {
	earlier, _ := goodPlan(t, roundOfCalls(1))
	unvisited := 1
	for slices.Contains(slices.Concat(earlier...), unvisited) {
		unvisited++
	}
	for name, change := range map[string]func(in *instance.Instance){
		"new mandatory stop": func(in *instance.Instance) { in.Nodes[unvisited].Mandatory = true },
		"later shift":        func(in *instance.Instance) { in.Fleet[0].ShiftStart = new(90.0) },
		"smaller van":        func(in *instance.Instance) { in.Fleet[1].Capacity = new(in.Schedule(earlier[1]).Load - 4) },
		"new skill":          func(in *instance.Instance) { in.Nodes[earlier[1][2]].Skills = []string{"lift"} },
		"named vehicle":      func(in *instance.Instance) { in.Nodes[earlier[2][2]].Vehicle = in.VehicleID(0) },
		"moved appointment": func(in *instance.Instance) {
			node := &in.Nodes[earlier[0][1]]
			node.Earliest, node.Latest, node.Mandatory = 150, new(160.0), true
		},
	} {
		t.Run(name, func(t *testing.T) {
			in := roundOfCalls(1)
			change(in)
			require.NotEmpty(t, in.Check(earlier))
			net := network(t, in)
			require.Empty(t, net.Unreachable())
			s := heur.NewSearch(net, 2)
			s.Offer(earlier)
			repaired, _ := firstPlan(s)
			assert.Positive(t, checkedBest(t, in, net, s))
			kept := 0
			for r, route := range earlier {
				kept += len(slices.DeleteFunc(slices.Clone(route), func(c int) bool { return !slices.Contains(repaired[r], c) }))
			}
			assert.GreaterOrEqual(t, float64(kept), 0.8*float64(len(slices.Concat(earlier...))))
		})
	}
}

func TestFollowsAGuideWithUnlikeVehicles(t *testing.T) {
	in := roundOfCalls(2)
	plan, profit := goodPlan(t, in)
	net := network(t, in)
	var arcs []heur.Arc
	for _, route := range plan {
		for k, c := range route {
			arcs = append(arcs, heur.Arc{From: slices.Concat([]int{0}, route)[k], To: c, Flow: 1})
		}
	}
	best := 0.0
	for seed := range uint64(5) {
		s := heur.NewSearch(net, seed)
		s.Guide(arcs)
		_, guided := firstPlan(s)
		best = max(best, guided)
	}
	assert.GreaterOrEqual(t, best, profit)
}

// Most customers of a good plan are made mandatory, which leaves little time and load to spare.
func TestPacksMandatoryCustomersUnderEveryRule(t *testing.T) {
	requirePlans(t, func(seed uint64) *instance.Instance {
		in := withRules(day{customers: 70, vehicles: 3, duration: 200, forbidden: 0.2, conflict: 0.03}.instance(seed), seed)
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

func TestReachesCustomersThroughOthersInTime(t *testing.T) {
	const side = 12
	requirePlans(t, func(seed uint64) *instance.Instance {
		in := streets(side, seed)
		for k, at := range [][2]int{{side - 1, 0}, {0, side - 1}, {7, 4}, {4, 7}} {
			node := &in.Nodes[at[0]+side*at[1]]
			node.Mandatory, node.Earliest, node.Latest = true, float64(10+k/2*10), new(float64(20+k/2*15))
		}
		return in
	})
}
