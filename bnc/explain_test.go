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
		if in, net := crowdedDay(t, seed); bnc.Uncolourable(net) {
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
		"named vehicles": func(n *instance.Node) { n.Vehicle = instance.ID{} },
		"capacity":       func(n *instance.Node) { n.Demand = 0 },
		"time windows":   func(n *instance.Node) { n.Latest = nil },
	}
	for seed := range runs(400) {
		in, net := crowdedDay(t, seed)
		want := bruteForce(in)
		if want.feasible {
			continue
		}
		got, err := bnc.Solve(t.Context(), in, bnc.Settings{Threads: 1, WorkLimit: 60_000_000})
		require.NoError(t, err)
		requireProof(t, in, want, got, in.Name)
		why := got.Infeasibility
		for k := 0; k < len(why.Customers) && !bnc.Uncolourable(net); k++ {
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
	assert.True(t, bnc.Uncolourable(net))
}
