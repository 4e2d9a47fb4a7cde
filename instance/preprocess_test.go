package instance_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func preprocess(t *testing.T, in *instance.Instance) *instance.Network {
	t.Helper()
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	return net
}

// eachRoute visits every order of every set of the network's customers.
func eachRoute(net *instance.Network, route []int, visit func([]int)) {
	for i := 1; i < net.Size()-1; i++ {
		if !slices.Contains(route, i) {
			visit(append(route, i))
			eachRoute(net, append(route, i), visit)
		}
	}
}

func TestNetworkHasExactlyTheFeasibleRoutes(t *testing.T) {
	for seed := range seeds(4000) {
		in := brute.Sized(seed, int(seed%7))
		if seed%5 == 0 {
			magnify(in, 1e11+1.0/3)
		}
		net := preprocess(t, in)
		var fitting instance.Plan
		eachRoute(net, nil, func(route []int) {
			if net.Fits(route) {
				fitting = append(fitting, slices.Clone(route))
				require.True(t, withinBounds(net, route), "%s: %v", in.Name, route)
			}
		})
		require.True(t, slices.EqualFunc(brute.Routes(in), net.Plan(fitting), slices.Equal), in.Name)
	}
}

// magnify scales the times until rounding outweighs the tolerance.
func magnify(in *instance.Instance, factor float64) {
	in.MaxDuration *= factor
	in.Speed /= factor
	for i := range in.Nodes {
		node := &in.Nodes[i]
		node.X, node.Y, node.Service = node.X*factor, node.Y*factor, node.Service*factor
	}
	for _, row := range in.TravelTimes {
		for j := range row {
			row[j] *= factor
		}
	}
}

// withinBounds reports whether a route respects the limit and the shortest times, summed from either end.
func withinBounds(net *instance.Network, route []int) bool {
	stops := slices.Concat([]int{0}, route, []int{net.Size() - 1})
	forward, backward := 0.0, 0.0
	for k, last := 1, len(stops)-1; k <= last; k++ {
		forward += net.Leg(stops[k-1], stops[k])
		backward += net.Leg(stops[last-k], stops[last-k+1])
		if net.FromStart(stops[k]) > forward || net.ToEnd(stops[last-k]) > backward {
			return false
		}
	}
	return max(forward, backward) <= net.Limit()
}

func TestNetworkDescribesItsInstance(t *testing.T) {
	symmetric, reversible := 0, 0
	for seed := range seeds(1000) {
		in := brute.Random(seed)
		net := preprocess(t, in)
		end := net.Size() - 1
		require.Equal(t, []int{in.Start, in.End}, []int{net.Original(0), net.Original(end)})
		require.Equal(t, min(in.Vehicles, end-1), net.Vehicles())
		require.Equal(t, in.Profit(nil), net.BaseProfit())
		require.Zero(t, net.Profit(0)+net.Profit(end)+net.Service(0)+net.Service(end))
		require.Equal(t, []float64{inf, inf, inf}, []float64{net.Leg(0, 0), net.Leg(0, end), slices.Min(net.Legs(end))})
		sameBothWays, sameEnds := true, true
		for i := 1; i < end; i++ {
			node := in.Nodes[net.Original(i)]
			require.Equal(t, []any{node.Profit, node.Service, node.Mandatory}, []any{net.Profit(i), net.Service(i), net.Mandatory(i)})
			require.Equal(t, []float64{inf, inf}, []float64{net.Leg(i, i), net.Leg(i, 0)})
			var conflicts []int32
			for j := 1; j < end; j++ {
				conflict := inConflict(in, net.Original(i), net.Original(j))
				require.Equal(t, conflict, net.Conflict(i, j))
				if conflict {
					conflicts = append(conflicts, int32(j))
				}
				sameBothWays = sameBothWays && net.Leg(i, j) == net.Leg(j, i)
			}
			require.True(t, slices.Equal(conflicts, net.Conflicts(i)), in.Name)
			sameEnds = sameEnds && net.Leg(0, i) == net.Leg(i, end)
		}
		require.Equal(t, sameBothWays, net.Symmetric(), in.Name)
		require.Equal(t, sameBothWays && sameEnds, net.Reversible(), in.Name)
		if in.TravelTimes == nil && in.ForbiddenArcs == nil {
			symmetric++
			require.True(t, net.Symmetric(), in.Name)
			if in.Start == in.End {
				reversible++
				require.True(t, net.Reversible(), in.Name)
			}
		}
	}
	assert.Greater(t, symmetric, reversible)
	assert.Positive(t, reversible)
}

func inConflict(in *instance.Instance, i, j int) bool {
	g, h := in.Nodes[i].Group, in.Nodes[j].Group
	return g != h && g != "" && h != "" || slices.Contains(in.Conflicts, [2]int{i, j}) || slices.Contains(in.Conflicts, [2]int{j, i})
}

func TestReductionsUseShortestTimes(t *testing.T) {
	in := &instance.Instance{
		Vehicles: 9, MaxDuration: 5, End: 5,
		Nodes: []instance.Node{{}, {Service: 1}, {}, {Mandatory: true}, {}, {}},
		TravelTimes: [][]float64{
			{0, 1, 50, 3, 9, 0},
			{0, 0, 1, 3, 9, 1},
			{0, 1, 0, 3, 9, 1},
			{0, 9, 9, 0, 9, 3},
			{0, 9, 9, 9, 0, 0},
			{0, 0, 0, 0, 0, 0},
		},
	}
	net := preprocess(t, in)
	assert.Equal(t, []int{3, 4}, net.Unreachable())
	assert.Equal(t, []int{3}, net.Unservable())
	assert.Equal(t, 3.0, net.FromStart(2), "the detour, with its service, beats the direct road")
	assert.Equal(t, []float64{inf, 1.5, inf, inf}, net.Legs(0))
	assert.InDelta(t, 5+instance.Tolerance, net.Limit(), 1e-12)
	assert.True(t, net.Fits(nil))
}

func TestEndlessLimitIsCapped(t *testing.T) {
	in := line()
	in.MaxDuration = math.MaxFloat64
	net := preprocess(t, in)
	assert.Less(t, net.Limit(), 100.0)
	assert.True(t, net.Fits([]int{4, 1}))
	assert.False(t, net.Fits([]int{2, 1}))
}

// countdown is a context that ends at its nth inspection.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestPreprocessStopsAtAnyPoint(t *testing.T) {
	in := scattered(20)
	inspections := 0
	for ; ; inspections++ {
		_, err := instance.Preprocess(&countdown{t.Context(), inspections}, in)
		if err == nil {
			break
		}
		require.ErrorIs(t, err, context.Canceled)
	}
	assert.Greater(t, inspections, 4*len(in.Nodes), "each quadratic step looks at the context once a row")
}

func TestPreprocessValidates(t *testing.T) {
	_, err := instance.Preprocess(t.Context(), &instance.Instance{})
	assertFault(t, err, "no nodes")
}

// scattered has groups, 20 conflicts and forbidden arcs for each node, and some customers out of reach.
func scattered(n int) *instance.Instance {
	r := rand.New(rand.NewPCG(1, 2))
	in := &instance.Instance{Vehicles: 10, MaxDuration: 220, Coordinates: instance.Geographic, Speed: 60}
	for range n {
		in.Nodes = append(in.Nodes, instance.Node{Lat: r.Float64(), Lon: r.Float64(), Profit: 1, Group: []string{"", "a", "b", "c"}[r.IntN(4)]})
	}
	in.Nodes[0].Lat, in.Nodes[0].Lon = 0.2, 0.2
	for range 20 * n * min(1, n/100) {
		if i, j := 1+r.IntN(n-1), 1+r.IntN(n-1); i != j {
			in.Conflicts = append(in.Conflicts, [2]int{i, j})
			in.ForbiddenArcs = append(in.ForbiddenArcs, [2]int{i - 1, j}, [2]int{j, i - 1})
		}
	}
	return in
}

func BenchmarkPreprocess(b *testing.B) {
	for _, n := range []int{100, 1000, 5000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			in := scattered(n)
			b.ReportAllocs()
			for b.Loop() {
				_, err := instance.Preprocess(b.Context(), in)
				require.NoError(b, err)
			}
		})
	}
}
