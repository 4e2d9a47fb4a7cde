package bnc_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// crowdedDay makes every customer mandatory that is in reach, so that any infeasibility is a clash.
func crowdedDay(t *testing.T, seed uint64) (*instance.Instance, *instance.Network) {
	in := brute.SizedDay(seed, 3+int(seed%5))
	if seed%4 == 3 {
		in = brute.SizedRound(seed, 2+int(seed%3))
	}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	for i := range in.Nodes {
		in.Nodes[i].Mandatory = !slices.Contains(net.Unreachable(), i)
	}
	net, err = instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	return in, net
}

func TestColouringRefutesOnlyDaysWithNoPlan(t *testing.T) {
	t.Parallel()
	refuted := 0
	for seed := range runs(1500) {
		if in, net := crowdedDay(t, seed); bnc.ColouringRefutes(net) {
			require.False(t, bruteForce(in).feasible, in.Name)
			refuted++
		}
	}
	assert.Greater(t, refuted, int(runs(150)))
}

func TestAClashHasNoBystanderAndItsRulesLeaveNoPlan(t *testing.T) {
	t.Parallel()
	excuse := map[string]func(*instance.Node){
		"skills":         func(n *instance.Node) { n.Skills = nil },
		"named vehicles": func(n *instance.Node) { n.Vehicle, n.Vehicles = instance.ID{}, nil },
		"capacity":       func(n *instance.Node) { n.Demand, n.Demands = 0, nil },
		"time windows":   func(n *instance.Node) { n.Latest, n.Windows = nil, nil },
	}
	clashes := 0
	for seed := range runs(400) {
		in, net := crowdedDay(t, seed)
		want := bruteForce(in)
		if want.feasible {
			continue
		}
		got, err := bnc.Solve(t.Context(), in, bnc.Settings{Threads: 1, WorkLimit: 60_000_000})
		require.NoError(t, err)
		requireProof(t, in, want, got, in.Name)
		clashes++
		why := got.Infeasibility
		for k := 0; k < len(why.Customers) && !bnc.ColouringRefutes(net); k++ {
			require.True(t, bruteForce(withMandatory(in, slices.Delete(slices.Clone(why.Customers), k, k+1))).feasible, in.Name)
		}
		variant := withMandatory(in, why.Customers)
		for name, lift := range excuse {
			for i := 0; i < len(variant.Nodes) && !strings.Contains(why.Reason, name); i++ {
				lift(&variant.Nodes[i])
			}
		}
		require.False(t, bruteForce(variant).feasible, "%s: %s", in.Name, why.Reason)
	}
	assert.Greater(t, clashes, int(runs(400)/10))
}

func TestInfeasibilityNamesTheRule(t *testing.T) {
	lift, ann := []string{"lift"}, instance.TextID("Ann")
	for want, node := range map[string]instance.Node{
		"both of these mandatory customers with 2 vehicles, because of the skills and the time windows.": {
			Skills: lift, Service: 20, Latest: new(10.0),
		},
		"because of the named vehicles and the capacity.":                 {Vehicle: ann, Demand: 6},
		"because of the length of the shifts and the skills.":             {Skills: lift, Service: 60},
		"out of reach: no vehicle that may visit it has the skills":       {Skills: []string{"flying"}},
		"out of reach: no vehicle that may visit it has the capacity":     {Demand: 11},
		"out of reach: no route can serve it within the time windows and": {Earliest: 101},
	} {
		node.Mandatory = true
		in := &instance.Instance{
			MaxDuration: 100, Capacity: new(10.0), Fleet: []instance.Vehicle{{ID: ann, Skills: lift}, {}},
			Nodes: []instance.Node{{}, node, node, {X: 1, Mandatory: true, Demand: 1, Latest: new(90.0)}},
		}
		got, err := bnc.Solve(t.Context(), in, bnc.Settings{})
		require.NoError(t, err)
		require.Equal(t, bnc.Infeasible, got.Status, want)
		assert.Contains(t, got.Infeasibility.Reason, want)
		assert.Equal(t, []int{1, 2}, got.Infeasibility.Customers, want)
	}
}

func TestInfeasibilityNamesTheRulesOfARound(t *testing.T) {
	type day = instance.Instance
	for want, change := range map[string]func(*day){
		"with 2 vehicles, because of the length of the shifts and a crew that cannot meet.": func(in *day) {
			in.Nodes[1].Crew, in.Nodes[2].Crew, in.MaxDuration = 2, 2, 35
		},
		"because of the length of the shifts and a gap between visits that cannot be kept.": func(in *day) {
			in.Nodes[2].After = &instance.After{Node: 1, MinGap: 90}
		},
		"because of the conflicts and visits that must share a vehicle.": func(in *day) {
			in.Nodes[2].After, in.Conflicts = &instance.After{Node: 1, SameVehicle: true}, [][2]int{{1, 2}}
		},
		"because of the limit on stops.": func(in *day) { in.Fleet[0].MaxStops, in.Fleet[1].MaxStops = new(1), new(0) },
		"because of the length of the shifts and a break that fits nowhere.": func(in *day) {
			in.Fleet, in.Breaks = in.Fleet[:1], []instance.Break{{Duration: 70, Earliest: 20, Latest: 30}}
		},
		"because of the length of the shifts and the speeds of the slower vehicles.": func(in *day) { in.Fleet[1].SpeedFactor, in.MaxDuration = 0.1, 35 },
		"out of reach: fewer vehicles can serve it than its crew needs":              func(in *day) { in.Nodes[1].Crew = 3 },
		"out of reach: its crew cannot meet there":                                   func(in *day) { in.Nodes[1].Crew, in.Fleet[1].ShiftStart = 2, new(200.0) },
		"out of reach: a break fits nowhere": func(in *day) {
			in.Nodes[1].Latest, in.Breaks = new(5.0), []instance.Break{{Duration: 1, Earliest: 8, Latest: 9}}
		},
	} {
		in := &day{
			MaxDuration: 100, Fleet: make([]instance.Vehicle, 2),
			Nodes: []instance.Node{{}, {X: 5, Service: 10, Mandatory: true}, {X: -5, Service: 10, Mandatory: true}},
		}
		change(in)
		got, err := bnc.Solve(t.Context(), in, bnc.Settings{Threads: 1, WorkLimit: 60_000_000})
		require.NoError(t, err)
		if assert.Equal(t, bnc.Infeasible, got.Status, want) {
			assert.Contains(t, got.Infeasibility.Reason, want)
		}
	}
}

// A rule that an explanation cannot lift would be blamed on the roads.
func TestEveryRuleCanBeLifted(t *testing.T) {
	for seed := range runs(300) {
		net, err := instance.Preprocess(t.Context(), bnc.WithoutRules(brute.SizedRound(seed, 7)))
		require.NoError(t, err)
		require.Subset(t, []string{"a fleet of unlike vehicles"}, net.Rules(), "seed %d", seed)
	}
}

func TestAClashIsFoundInAFleetOfHundreds(t *testing.T) {
	in := &instance.Instance{MaxDuration: 100, Fleet: make([]instance.Vehicle, 300), Nodes: []instance.Node{{}}}
	in.Fleet[7].Skills, in.Fleet[200].Skills = []string{"lift"}, []string{"lift"}
	for k := range 400 {
		in.Nodes = append(in.Nodes, instance.Node{X: 1, Service: 20, Mandatory: true})
		if k%150 == 0 {
			in.Nodes[k+1].Skills, in.Nodes[k+1].Latest = []string{"lift"}, new(10.0)
		}
	}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	assert.True(t, bnc.ColouringRefutes(net))
}
