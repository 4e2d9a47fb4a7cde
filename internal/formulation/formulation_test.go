package formulation

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var forms = []Settings{
	{Ordering: true}, {Ordering: true, Shifted: true}, {Ordering: true, Mixed: true}, {Ordering: true, Mixed: true, Shifted: true},
}

func build(t *testing.T, in *instance.Instance, settings Settings) *Model {
	t.Helper()
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	m, err := Build(t.Context(), net, settings)
	require.NoError(t, err)
	return m
}

// pointOf gives each variable the value that it has under a plan, whose nodes are the network's.
func pointOf(m *Model, plan instance.Plan) []float64 {
	values := make([]float64, len(m.Columns))
	first, rank := make([]int, m.net.Size()), make([]int, m.net.Size())
	for k := range first {
		first[k] = k
	}
	for r, route := range plan {
		vehicle, from, used := r%m.Copies, 0, 0.0
		for position, to := range append(slices.Clone(route), m.net.Size()-1) {
			a := slices.Index(m.Arcs, Arc{int32(from), int32(to)})
			used += m.net.Leg(from, to)
			values[m.X(a, vehicle)] = 1
			if z := m.Z(a, vehicle); z != Absent {
				if values[z] = used; m.settings.Shifted {
					values[z] -= m.net.FromStart(from) + m.net.Leg(from, to)
				}
			}
			if position < len(route) {
				values[m.Y(to, vehicle)], first[to], rank[to] = 1, route[0], position
			}
			from = to
		}
	}
	for j, c := range m.Columns {
		switch {
		case c.Kind == RouteID:
			values[j] = float64(first[c.I])
		case c.Kind == Rank:
			values[j] = float64(rank[c.I])
		case c.Kind == Above && first[c.I] > first[c.J]:
			values[j] = 1
		}
	}
	return values
}

// broken names the bounds and rows that a point breaks.
func broken(m *Model, values []float64) (names []string) {
	const slack = 1e-9
	for j, c := range m.Columns {
		if values[j] < c.Lower-slack || values[j] > c.Upper+slack {
			names = append(names, m.ColumnName(j))
		}
	}
	for i, row := range m.Rows {
		sum := 0.0
		for k, j := range row.Index {
			sum += row.Value[k] * values[j]
		}
		if sum < row.Lower-slack || sum > row.Upper+slack {
			names = append(names, m.rowName(i))
		}
	}
	return names
}

func inNetwork(net *instance.Network, plan instance.Plan) instance.Plan {
	node := map[int]int{}
	for k := 1; k < net.Size()-1; k++ {
		node[net.Original(k)] = k
	}
	translated := instance.Plan{}
	for _, route := range plan {
		nodes := make([]int, len(route))
		for k, i := range route {
			nodes[k] = node[i]
		}
		translated = append(translated, nodes)
	}
	return translated
}

func TestEveryPlanIsAPointOfTheSameProfit(t *testing.T) {
	seeds, plans := uint64(300), 0
	if testing.Short() {
		seeds /= 10
	}
	for seed := range seeds {
		in := brute.Sized(seed, 1+int(seed%5))
		for _, form := range forms {
			m := build(t, in, form)
			for plan := range brute.Plans(in) {
				plans++
				routes := inNetwork(m.net, plan)
				values := pointOf(m, routes)
				require.Empty(t, broken(m, values), "seed %d, %+v, plan %v", seed, form, plan)
				profit := m.net.BaseProfit()
				for j, c := range m.Columns {
					profit += c.Profit * values[j]
				}
				require.InDelta(t, in.Profit(plan), profit, 1e-12*max(1, profit))
				back, ok := m.Plan(values)
				require.True(t, ok)
				require.ElementsMatch(t, routes, back)
			}
		}
	}
	assert.Greater(t, plans, int(10*seeds))
}

// line has a start, an end and customers of profit 1, all joined by arcs of time 1.
func line(customers, vehicles int, limit float64) *instance.Instance {
	n := customers + 2
	in := &instance.Instance{Vehicles: vehicles, MaxDuration: limit, Nodes: make([]instance.Node, n), End: n - 1, Coordinates: instance.NoCoordinates}
	for i := range n {
		in.TravelTimes = append(in.TravelTimes, slices.Repeat([]float64{1}, n))
		if in.IsCustomer(i) {
			in.Nodes[i].Profit = 1
		}
	}
	return in
}

// Each case is a plan that the paper's rows, taken to the letter, would judge wrongly.
func TestCorrections(t *testing.T) {
	edit := func(in *instance.Instance, change func(*instance.Instance)) *instance.Instance { change(in); return in }
	conflict := func(in *instance.Instance) { in.Conflicts = [][2]int{{1, 3}} }
	loading := func(in *instance.Instance) { in.Nodes[0].Service, in.Nodes[in.End].Service = 0.5, 0.5 }
	for _, c := range []struct {
		name     string
		in       *instance.Instance
		plan     instance.Plan
		feasible bool
	}{
		{"within the tolerance of the limit", line(2, 1, 3-9e-7), instance.Plan{{1, 2}}, true},
		{"past the tolerance", line(3, 1, 4-1e-5), instance.Plan{{1, 2, 3}}, false},
		{"service at the depots just fits", edit(line(3, 1, 5), loading), instance.Plan{{1, 2, 3}}, true},
		{"service at the depots counts", edit(line(3, 1, 4.9), loading), instance.Plan{{1, 2, 3}}, false},
		{"routes start at the first and the last customer", edit(line(3, 2, 9), conflict), instance.Plan{{1}, {3, 2}}, true},
		{"a conflict at a distance", edit(line(3, 2, 9), conflict), instance.Plan{{1, 2, 3}}, false},
		{"vehicles stay home though the end is out of reach",
			edit(line(3, 3, 2), func(in *instance.Instance) { in.TravelTimes[0][4] = 50 }), instance.Plan{{2}}, true},
		{"no vehicle departs twice", line(3, 2, 9), instance.Plan{{1}, {2}, {3}}, false},
		{"a detour is faster than the direct arc",
			edit(line(3, 1, 4), func(in *instance.Instance) { in.TravelTimes[0][2], in.TravelTimes[2][4] = 50, math.Inf(1) }),
			instance.Plan{{1, 2, 3}}, true},
		{"the first arc takes its direct time",
			edit(line(3, 1, 4.5), func(in *instance.Instance) { in.TravelTimes[0][2] = 2.2 }), instance.Plan{{2, 1, 3}}, false},
		{"a mandatory customer is left out",
			edit(line(2, 1, 9), func(in *instance.Instance) { in.Nodes[2].Mandatory = true }), instance.Plan{{1}}, false},
	} {
		require.Equal(t, c.feasible, c.in.Check(c.plan) == nil, c.name)
		for _, form := range forms {
			m := build(t, c.in, form)
			names := broken(m, pointOf(m, c.plan))
			assert.Equal(t, c.feasible, names == nil, "%s: %+v breaks %v", c.name, form, names)
		}
	}
}

func TestConflictRowsHaveTheBigMOfTheCorrection(t *testing.T) {
	in := line(3, 2, 99)
	in.Conflicts = [][2]int{{1, 2}}
	m := build(t, in, Settings{})
	apart := slices.IndexFunc(m.Rows, func(r Row) bool { return r.Kind == ApartBelow })
	require.GreaterOrEqual(t, apart, 0)
	const nodes = 3 + 2
	assert.InDelta(t, 1-nodes, slices.Min(m.Rows[apart].Value), 0)
}

func TestOneVehicleOfTheMixedModelDrivesOneRoute(t *testing.T) {
	m := build(t, line(3, 2, 9), Settings{Mixed: true})
	values := pointOf(m, instance.Plan{{1}, {2}, {3}})
	// Without the second vehicle's route, two routes are left for two vehicles, but the first has both.
	for j, c := range m.Columns {
		if c.Vehicle == 1 {
			values[j] = 0
		}
	}
	assert.Equal(t, []string{"depart_r1"}, broken(m, values))
}

func TestOnlyOrderingRowsExcludeACycleOfZeroTime(t *testing.T) {
	in := line(2, 1, 9)
	in.TravelTimes[1][2], in.TravelTimes[2][1] = 0, 0
	for _, ordering := range []bool{false, true} {
		m := build(t, in, Settings{Shifted: true, Ordering: ordering})
		values := make([]float64, len(m.Columns))
		for _, arc := range []Arc{{1, 2}, {2, 1}} {
			values[m.X(slices.Index(m.Arcs, arc), 0)], values[m.Y(int(arc.To), 0)] = 1, 1
		}
		assert.Equal(t, ordering, broken(m, values) != nil)
		_, ok := m.Plan(values)
		assert.False(t, ok)
	}
}

func TestBuildRefusesAHugeModelAndStops(t *testing.T) {
	net, err := instance.Preprocess(t.Context(), line(200, 200, 9))
	require.NoError(t, err)
	_, err = Build(t.Context(), net, Settings{Mixed: true})
	require.ErrorIs(t, err, ErrTooLarge)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Build(ctx, net, Settings{})
	require.ErrorIs(t, err, context.Canceled)
}
