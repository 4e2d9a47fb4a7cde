package pricing

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func TestOneSlotKeepsTwoGroupsApartAlongAWholeRoute(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 100, Nodes: []instance.Node{{}}}
	for i, group := range []string{"a", "a", "", "", "b", "b", "b"} {
		in.Nodes = append(in.Nodes, instance.Node{X: float64(i), Profit: 1, Group: group})
	}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	l, memory := New(net, clock{threads: 1}), NewMemory(net, 0)
	assert.Same(t, memory, memory.Separated(net, 1, 5, 7))
	memory = memory.Separated(net, 1, 5, 6)
	assert.Same(t, memory, memory.Separated(net, 7, 2, 1))
	l.SetMemory(memory)
	assert.True(t, l.Forbids([]int{7, 3, 4, 2}))
	assert.True(t, l.Forbids([]int{1, 3, 4, 6}))
	assert.False(t, l.Forbids([]int{1, 3, 2, 4}))
	assert.False(t, l.Forbids([]int{5, 3, 6, 7}))
}

// On longer routes than brute force can list, pricing must find the same best value with and without forgetting.
func TestForgettingUnreachableCustomersSavesLabelsAndNoRoute(t *testing.T) {
	var labels [2]int
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 12))
		in := &instance.Instance{Vehicles: 1, MaxDuration: 40, Nodes: []instance.Node{{}, {X: 3}}, End: int(seed % 2)}
		visits := []float64{0}
		for i := range 22 {
			node := instance.Node{X: 16*random.Float64() - 8, Y: 16*random.Float64() - 8, Service: 1, Group: []string{"a", "b", "", ""}[i%4]}
			if seed%3 == 0 {
				node.Earliest = 25 * random.Float64()
				node.Latest = new(node.Earliest + 12)
			}
			in.Nodes = append(in.Nodes, node)
		}
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		for range net.Size() - 2 {
			visits = append(visits, 5*random.Float64())
		}
		memory := NewMemory(net, 10)
		for i := 1; i < net.Size()-1; i++ {
			for _, j := range net.Conflicts(i) {
				memory = memory.Separated(net, i, int(j), 1)
			}
		}
		var best [2]float64
		for k := range best {
			l, graph := New(net, clock{threads: 1}), graphOf(net, 0)
			l.SetMemory(memory)
			l.SetObjective(Objective{Visits: append(visits, 0)})
			if k == 1 {
				clear(graph.shortest)
				graph.least = [2][]int64{make([]int64, net.Size()), make([]int64, net.Size())}
			}
			found := l.Price(graph, new(History), 0, unlimited)
			require.Equal(t, Complete, found.Ending)
			best[k], labels[k] = found.Best, labels[k]+found.Labels
		}
		require.Equal(t, best[1], best[0], "seed %d", seed)
	}
	assert.Less(t, labels[0], labels[1])
}
