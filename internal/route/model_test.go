package route_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/route"
)

var rounds = flag.Uint64("rounds", 500, "the number of awkward rounds on which to test the model")

func eachRound(t *testing.T, change func(*instance.Instance), test func(*instance.Instance, *instance.Network)) {
	t.Helper()
	count := *rounds
	if testing.Short() {
		count /= 5
	}
	for seed := range count {
		in := brute.SizedRound(seed, 1+int(seed%4))
		if change(in); seed%5 == 0 {
			magnify(in, 1e11+1.0/3)
		}
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		test(in, net)
	}
}

// magnify scales all times until rounding outweighs the tolerance.
func magnify(in *instance.Instance, factor float64) {
	scale := func(values ...*float64) {
		for _, v := range values {
			*v *= factor
		}
	}
	replace := func(values ...**float64) {
		for _, p := range values {
			if *p != nil {
				*p = new(**p * factor)
			}
		}
	}
	breaks := func(list *[]instance.Break) {
		*list = slices.Clone(*list)
		for k := range *list {
			scale(&(*list)[k].Duration, &(*list)[k].Earliest, &(*list)[k].Latest)
		}
	}
	scale(&in.MaxDuration)
	replace(&in.ShiftStart, &in.ShiftEnd)
	breaks(&in.Breaks)
	in.Speed /= factor
	for k := range in.Fleet {
		replace(&in.Fleet[k].ShiftStart, &in.Fleet[k].ShiftEnd, &in.Fleet[k].MaxDuration)
		breaks(&in.Fleet[k].Breaks)
	}
	for i := range in.Nodes {
		node := &in.Nodes[i]
		scale(&node.X, &node.Y, &node.Service, &node.Earliest)
		replace(&node.Latest)
		for k := range node.Windows {
			scale(&node.Windows[k].Earliest, &node.Windows[k].Latest)
		}
		if node.After != nil {
			scale(&node.After.MinGap)
			replace(&node.After.MaxGap)
		}
		for j := 0; in.TravelTimes != nil && j < len(in.Nodes); j++ {
			scale(&in.TravelTimes[i][j])
		}
	}
}

// admitted returns how many of the ways to make a route from a head and a tail find it within the limits.
func admitted(t *route.Type, customers []int) (ways int) {
	for cut := range len(customers) + 1 {
		head, tail, ok := t.Head(), t.Tail(), true
		for _, i := range customers[:cut] {
			ok = ok && t.Extend(&head, i)
		}
		for _, i := range slices.Backward(customers[cut:]) {
			ok = ok && t.Prepend(i, &tail)
		}
		if ok && t.Join(&head, &tail) {
			ways++
		}
	}
	return ways
}

func eachRoute(m *route.Model, customers []int, visit func([]int)) {
	for i := 1; i < m.End; i++ {
		if !slices.Contains(customers, i) {
			visit(append(customers, i))
			eachRoute(m, append(customers, i), visit)
		}
	}
}

// Without links, the model has exactly the feasible routes, but for those that are within rounding of a limit.
func TestHeadsAndTailsMakeTheFeasibleRoutes(t *testing.T) {
	unlink := func(in *instance.Instance) {
		for i := range in.Nodes {
			in.Nodes[i].Crew, in.Nodes[i].After, in.Nodes[i].Mandatory = 0, nil, false
		}
	}
	routes, nearMisses := 0, 0
	eachRound(t, unlink, func(in *instance.Instance, net *instance.Network) {
		m := route.Of(net)
		for v := range max(1, len(in.Fleet)) {
			kind := m.Types[net.TypeOf(v)]
			var fitting [][]int
			eachRoute(m, nil, func(customers []int) {
				if ways := admitted(kind, customers); kind.Fits(customers) {
					require.Equal(t, len(customers)+1, ways, "%s, vehicle %d: %v", in.Name, v, customers)
					fitting = append(fitting, net.Plan(instance.Plan{customers})[0])
				} else if ways > 0 && !m.Judge.HoldsConflict(customers) {
					nearMisses++
				}
			})
			require.Equal(t, brute.RoutesOf(in, v), fitting, "%s, vehicle %d", in.Name, v)
			routes += len(fitting)
		}
	})
	assert.Greater(t, routes, 200)
	assert.LessOrEqual(t, nearMisses, routes/200)
}

// The windows, the arcs and the pairs that preprocessing has narrowed or removed, and the links, all leave every plan.
func TestFeasiblePlansKeepTheModel(t *testing.T) {
	linked := 0
	eachRound(t, func(*instance.Instance) {}, func(in *instance.Instance, net *instance.Network) {
		m, count := route.Of(net), 0
		table := m.NewTimetable()
		for original := range brute.Plans(in) {
			if count++; count > 40 && count%10 != 0 {
				continue
			}
			plan := m.Nodes(original)
			require.Len(t, slices.Concat(plan...), len(slices.Concat(original...)), in.Name)
			require.True(t, m.Judge.Accepts(plan), in.Name)
			for r := range net.Vehicles() {
				if table.Set(r, nil, nil); r < len(plan) {
					table.Set(r, m.Types[net.TypeOf(r)], plan[r])
				}
			}
			verdict, _ := table.Solve(0)
			require.Equal(t, route.Yes, verdict, in.Name)
			times, profit := map[int]float64{}, net.BaseProfit()
			for r, customers := range plan {
				kind := m.Types[net.TypeOf(r)]
				if len(customers) > 0 {
					require.True(t, kind.Fits(customers) && admitted(kind, customers) == len(customers)+1, "%s: %v", in.Name, original)
					require.True(t, keepsRelaxation(net, net.Types()[net.TypeOf(r)], customers), "%s: %v", in.Name, original)
					require.LessOrEqual(t, table.Time(r, len(customers))-kind.Leave, kind.Limit(), in.Name)
				}
				for k, i := range customers {
					times[i], profit = table.Time(r, k), profit+net.Profit(i)
					require.InDelta(t, times[i]-kind.Leave, kind.Open(i, times[i]-kind.Leave), 1e-12*(times[i]+kind.Limit()), "%s: %v", in.Name, original)
				}
			}
			require.InDelta(t, in.Profit(original), profit, 1e-12*profit, in.Name)
			require.Nil(t, m.BrokenCrew(func(i int) bool { _, visited := times[i]; return visited }), in.Name)
			for _, link := range m.Links {
				from, first := times[link.From]
				if to, second := times[link.To]; first && second {
					require.True(t, link.Min <= to-from && to-from <= link.Max, "%s: %v", in.Name, original)
					linked++
				}
			}
		}
	})
	assert.Greater(t, linked, 200)
}

// keepsRelaxation reports whether a route keeps what the exported network and type say of every feasible one.
func keepsRelaxation(net *instance.Network, kind *instance.VehicleType, customers []int) bool {
	time, sum, load, last := 0.0, 0.0, 0.0, 0
	for k, i := range append(slices.Clip(customers), net.Size()-1) {
		time, sum, load = max(time+kind.Leg(last, i), kind.Earliest(i)), sum+net.Leg(last, i), load+net.Demand(i)
		if last = i; time > kind.Latest(i) || k < len(customers) && slices.ContainsFunc(customers[:k], func(j int) bool { return net.Apart(i, j) }) {
			return false
		}
	}
	return sum <= net.Limit() && load <= kind.Capacity()
}

func TestDueIsTheInverseOfReady(t *testing.T) {
	r, inTime := rand.New(rand.NewPCG(1, 2)), 0
	some := func(most int) float64 { return float64(r.IntN(most + 1)) }
	for range 5000 {
		kind := route.Type{Model: &route.Model{Half: []float64{some(2), some(2)}}}
		for range r.IntN(4) {
			opens := some(9)
			kind.Breaks = append(kind.Breaks, route.Break{Duration: some(4), Earliest: opens, Latest: opens + some(9)})
		}
		time, leg, deadline := some(9), 4+some(4), some(30)
		ready := kind.Ready(0, 1, time, leg, 0, len(kind.Breaks)) <= deadline
		require.Equal(t, ready, time <= kind.Due(0, 1, deadline, leg, 0, len(kind.Breaks)), kind.Breaks)
		if ready {
			inTime++
		}
	}
	assert.InDelta(t, 2500, inTime, 1500)
}

func modelOf(t *testing.T, in *instance.Instance) *route.Model {
	t.Helper()
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	return route.Of(net)
}

func TestLinksNarrowWindows(t *testing.T) {
	in := &instance.Instance{
		Fleet: []instance.Vehicle{{ShiftEnd: new(100.0)}, {ShiftStart: new(30.0), ShiftEnd: new(80.0)}},
		Nodes: []instance.Node{
			{}, {X: 5, Crew: 2}, {X: 5, Earliest: 20, Latest: new(25.0), Mandatory: true},
			{X: 5, After: &instance.After{Node: 2, MinGap: 10, MaxGap: new(15.0)}}, {X: 5, After: &instance.After{Node: 1, MinGap: 10}},
		},
	}
	m := modelOf(t, in)
	assert.Equal(t, [][]int{{1, 2}}, m.Crews)
	assert.InDeltaSlice(t, []float64{35, 35, 20, 30, 5}, m.Types[0].Earliest[1:m.End], 1e-5)
	assert.InDeltaSlice(t, []float64{75, 75, 25, 40, 95}, m.Types[0].Latest[1:m.End], 1e-5)
	assert.True(t, math.IsInf(m.Types[0].Leg(5, 2), 1), "a visit cannot lead to the one that it comes after")
	assert.Equal(t, []int{1, 2}, m.BrokenCrew(func(i int) bool { return i == 2 }))
}

func TestLoadsAreTheKindsThatBindScarcestFirst(t *testing.T) {
	node := instance.Node{Demands: map[string]float64{"kg": 2, "m3": 3, "seats": 4}}
	m := modelOf(t, &instance.Instance{
		Vehicles: 1, MaxStops: new(2), Capacities: map[string]float64{"kg": 6, "m3": 8, "seats": 4}, Nodes: []instance.Node{{}, node, node, node},
	})
	assert.Equal(t, [][]float64{{0, 4, 4, 4, 0}, {0, 1, 1, 1, 0}, {0, 3, 3, 3, 0}}, m.Demand)
}

func TestTimetableKeepsVisitsOnOneVehicleAndGivesUp(t *testing.T) {
	m := modelOf(t, &instance.Instance{Vehicles: 2, MaxDuration: 9, Nodes: []instance.Node{{}, {}, {After: &instance.After{Node: 1, SameVehicle: true}}}})
	table := m.NewTimetable()
	verdict := func(limit int64, first, second []int) route.Verdict {
		table.Set(0, m.Types[0], first)
		table.Set(1, m.Types[0], second)
		v, _ := table.Solve(limit)
		return v
	}
	assert.Equal(t, route.No, verdict(0, []int{1}, []int{2}))
	assert.Equal(t, route.Undecided, verdict(1, []int{1, 2}, nil))
	assert.Equal(t, route.Yes, verdict(0, []int{1, 2}, nil))
	assert.Equal(t, route.Yes, verdict(0, nil, []int{2}))
}
