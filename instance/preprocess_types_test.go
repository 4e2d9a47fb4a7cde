package instance_test

import (
	"context"
	"flag"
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

var days = flag.Uint64("days", 3000, "the number of awkward days on which to test the preprocessor")

func TestTypesHaveExactlyTheFeasibleRoutes(t *testing.T) {
	for seed := range seeds(*days) {
		in := brute.SizedDay(seed, int(seed%7))
		if seed%5 == 0 {
			magnifyDay(in, 1e11+1.0/3)
		}
		net := preprocess(t, in)
		for v := range max(1, len(in.Fleet)) {
			kind := net.Types()[net.TypeOf(v)]
			require.True(t, slices.Contains(kind.Vehicles(), v) || net.Vehicles() == 0, in.Name)
			var fitting [][]int
			eachRoute(net, nil, func(route []int) {
				if !kind.Fits(route) {
					return
				}
				fitting = append(fitting, net.Plan(instance.Plan{route})[0])
				if !net.Fits(route) || !withinBounds(net, route) || !withinType(net, kind, route) || holdsApart(net, route) {
					require.Fail(t, "a feasible route breaks a bound", "%s, vehicle %d: %v", in.Name, v, route)
				}
			})
			require.True(t, slices.EqualFunc(brute.RoutesOf(in, v), fitting, slices.Equal), "%s, vehicle %d", in.Name, v)
		}
	}
}

// magnifyDay scales times and loads until rounding outweighs the tolerance.
func magnifyDay(in *instance.Instance, factor float64) {
	magnify(in, factor)
	scale := func(values ...**float64) {
		for _, p := range values {
			if *p != nil {
				*p = new(**p * factor)
			}
		}
	}
	scale(&in.ShiftStart, &in.ShiftEnd, &in.Capacity)
	for k := range in.Fleet {
		v := &in.Fleet[k]
		scale(&v.ShiftStart, &v.ShiftEnd, &v.MaxDuration, &v.Capacity)
	}
	for i := range in.Nodes {
		node := &in.Nodes[i]
		node.Earliest, node.Demand = node.Earliest*factor, node.Demand*factor
		scale(&node.Latest)
	}
}

// withinType reports whether a route keeps a type's bounds as labels would test them: from either end, and joined
// at any stop.
func withinType(net *instance.Network, kind *instance.VehicleType, route []int) bool {
	stops := slices.Concat([]int{0}, route, []int{net.Size() - 1})
	forward := make([]float64, len(stops))
	for k := 1; k < len(stops); k++ {
		forward[k] = max(forward[k-1]+kind.Leg(stops[k-1], stops[k]), kind.Earliest(stops[k]))
	}
	deadline, load := kind.Limit(), 0.0
	for k, i := range slices.Backward(stops) {
		if k+1 < len(stops) {
			deadline = min(deadline-kind.Leg(i, stops[k+1]), kind.Latest(i))
		}
		if load += net.Demand(i); forward[k] > deadline || !kind.Serves(i) {
			return false
		}
	}
	return load <= kind.Capacity() && kind.Limit() <= net.Limit()
}

func holdsApart(net *instance.Network, route []int) bool {
	return slices.ContainsFunc(route, func(i int) bool {
		return slices.ContainsFunc(route, func(j int) bool { return i != j && net.Apart(i, j) })
	})
}

// A solver trusts the types but for a hair, and the network alone where no rule is named.
func TestBoundsAdmitLittleMoreThanTheFeasibleRoutes(t *testing.T) {
	for seed := range seeds(*days) {
		in := brute.SizedDay(seed, int(seed%6))
		net := preprocess(t, in)
		for _, kind := range net.Types() {
			eachRoute(net, nil, func(route []int) {
				admitted := withinType(net, kind, route)
				if !net.Timed() {
					admitted = admitted || withinLegs(net, kind, route)
				}
				if len(net.Rules()) == 0 {
					admitted = admitted || withinBounds(net, route)
				}
				if !admitted || kind.Fits(route) {
					return
				}
				v := kind.Vehicles()[0]
				for _, broken := range in.Check(append(make(instance.Plan, v), net.Plan(instance.Plan{route})[0])) {
					if broken.Rule != instance.MandatoryMissed && broken.Rule != instance.ConflictOnRoute {
						require.InDelta(t, instance.Tolerance, broken.Amount, 1e-9, "%s: %v", in.Name, broken)
					}
				}
			})
		}
	}
}

// withinLegs is withinType without the windows.
func withinLegs(net *instance.Network, kind *instance.VehicleType, route []int) bool {
	sum, load, last := 0.0, 0.0, 0
	for _, i := range route {
		if sum, load, last = sum+kind.Leg(last, i), load+net.Demand(i), i; !kind.Serves(i) {
			return false
		}
	}
	return sum+kind.Leg(last, net.Size()-1) <= kind.Limit() && load <= kind.Capacity()
}

func TestPlainInstanceIsItsOneType(t *testing.T) {
	for seed := range seeds(500) {
		net := preprocess(t, brute.Random(seed))
		require.Len(t, net.Types(), 1)
		kind := net.Types()[0]
		require.Equal(t, []any{net.Limit(), inf, net.Vehicles(), false, 0}, []any{kind.Limit(), kind.Capacity(), len(kind.Vehicles()), net.Timed(), len(net.Rules())})
		for i := range net.Size() {
			for j := range net.Size() {
				if net.Leg(i, j) != kind.Leg(i, j) || net.Conflict(i, j) != net.Apart(i, j) {
					require.Fail(t, "the type differs", "seed %d, from %d to %d", seed, i, j)
				}
			}
		}
	}
}

func TestWindowsAreTightenedByDetoursAndWaiting(t *testing.T) {
	in := &instance.Instance{
		Vehicles: 1, ShiftStart: new(100.0), ShiftEnd: new(150.0),
		Nodes: []instance.Node{{Service: 1}, {Earliest: 107, Service: 2}, {Latest: new(115.0)}, {Latest: new(112.0)}},
		TravelTimes: [][]float64{
			{0, 4, 20, 20},
			{4, 0, 4, 4},
			{60, 4, 0, 9},
			{4, 9, 9, 0},
		},
	}
	net := preprocess(t, in)
	kind := net.Types()[0]
	assert.Equal(t, []int{3}, net.Unreachable(), "the detour would be in time but for the wait")
	assert.Equal(t, []float64{7, 12}, []float64{kind.Earliest(1), kind.Earliest(2)})
	assert.InDeltaSlice(t, []float64{43, 14, 48}, []float64{kind.Latest(1), kind.Latest(2), kind.Limit()}, 2e-6)
	assert.Equal(t, []float64{inf, inf}, []float64{kind.Leg(0, 2), kind.Leg(2, 3)})
	assert.Equal(t, []string{"time windows"}, net.Rules())
}

func TestEndlessShiftKeepsWindowsSharp(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: math.MaxFloat64, Nodes: []instance.Node{{}, {X: 1, Latest: new(5.0)}, {X: 2, Earliest: 900}}}
	kind := preprocess(t, in).Types()[0]
	assert.InDelta(t, 5, kind.Latest(1), 2e-6)
	assert.Less(t, kind.Limit(), 1e4)
}

func TestTypesAndPairs(t *testing.T) {
	nine := instance.Node{X: 1, Service: 30, Earliest: 60, Latest: new(75.0)}
	in := &instance.Instance{
		MaxDuration: 500, Capacity: new(10.0),
		Fleet: []instance.Vehicle{{}, {Skills: []string{"lift"}}, {Skills: []string{"unasked"}}, {ID: instance.TextID("Ann")}},
		Nodes: []instance.Node{{}, nine, nine, {Demand: 6}, {Demand: 5}, {Skills: []string{"lift"}}, {Vehicle: instance.TextID("Ann")}},
	}
	net := preprocess(t, in)
	assert.Equal(t, []int{0, 1, 0, 2}, []int{net.TypeOf(0), net.TypeOf(1), net.TypeOf(2), net.TypeOf(3)})
	assert.Equal(t, []string{"time windows", "capacity", "skills", "named vehicles", "a fleet of unlike vehicles"}, net.Rules())
	var apart [][2]int
	for i := 1; i < 7; i++ {
		for j := i + 1; j < 7; j++ {
			if assert.False(t, net.Conflict(i, j)); net.Apart(i, j) {
				apart = append(apart, [2]int{i, j})
				assert.Equal(t, inf, net.Leg(j, i))
			}
		}
	}
	assert.Equal(t, [][2]int{{1, 2}, {3, 4}, {5, 6}}, apart)
	assert.Equal(t, instance.Plan{{}, {5}, nil, nil}, net.Plan(instance.Plan{nil, {5}}))
	assert.Len(t, net.Plan(make(instance.Plan, 6)), 4)
}

func TestRulesThatCannotBindAreNotNamed(t *testing.T) {
	in := &instance.Instance{
		ShiftStart: new(480.0), MaxDuration: 100,
		Fleet: []instance.Vehicle{{Capacity: new(3.0), Skills: []string{"lift"}}, {Capacity: new(4.0), Skills: []string{"lift"}}},
		Nodes: []instance.Node{{}, {X: 5, Demand: 1, Earliest: 485, Latest: new(576.0)}, {Y: 5, Demand: 2, Skills: []string{"lift"}}},
	}
	assert.Empty(t, preprocess(t, in).Rules())
}

func TestManyTypesDropOnlyWhomNobodyServes(t *testing.T) {
	in := manyHomes(20, 200)
	in.Nodes[205].Skills = []string{"flying"}
	for v := range in.Fleet {
		in.Fleet[v].MaxDuration = new(5000.0)
	}
	net := preprocess(t, in)
	assert.Len(t, net.Types(), 200)
	assert.Equal(t, []int{205}, net.Unreachable())
}

func TestPreprocessOfAFleetStopsAtAnyPoint(t *testing.T) {
	in := withDetours(manyHomes(8, 3))
	for inspections := 0; ; inspections++ {
		_, err := instance.Preprocess(&countdown{t.Context(), inspections}, in)
		if err == nil {
			break
		}
		require.ErrorIs(t, err, context.Canceled)
	}
}

// manyHomes has appointments, loads, and a home for each vehicle.
func manyHomes(customers, vehicles int) *instance.Instance {
	r := rand.New(rand.NewPCG(3, 4))
	in := &instance.Instance{MaxDuration: 480, Capacity: new(30.0)}
	for i := range vehicles + customers {
		node := instance.Node{X: 60 * r.Float64(), Y: 60 * r.Float64()}
		if i < vehicles {
			in.Fleet = append(in.Fleet, instance.Vehicle{Start: &i, ShiftStart: new(float64(i % 60))})
		} else {
			node.Profit, node.Demand, node.Service, node.Earliest = 1, float64(r.IntN(5)), float64(r.IntN(20)), float64(60+r.IntN(300))
			node.Latest = new(node.Earliest + 90)
		}
		in.Nodes = append(in.Nodes, node)
	}
	return in
}

// withDetours replaces distances by times with many detours.
func withDetours(in *instance.Instance) *instance.Instance {
	r := rand.New(rand.NewPCG(5, 6))
	times := make([][]float64, len(in.Nodes))
	for i := range times {
		for j := range times {
			times[i] = append(times[i], in.Travel(i, j)*(1+r.Float64()))
		}
	}
	in.TravelTimes = times
	return in
}

func BenchmarkPreprocessFleet(b *testing.B) {
	for _, in := range []*instance.Instance{manyHomes(1000, 50), withDetours(manyHomes(1000, 50)), manyHomes(2500, 2500)} {
		b.Run(fmt.Sprintf("nodes=%d/matrix=%t", len(in.Nodes), in.TravelTimes != nil), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := instance.Preprocess(b.Context(), in)
				require.NoError(b, err)
			}
		})
	}
}
