package result

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

func TestVerifyFindsAResultAtOddsWithItself(t *testing.T) {
	for want, edit := range map[string]func(*File){
		"the result's bound of 1 is below its profit of 3":                       func(f *File) { f.Bound = new(1.0) },
		"the result's bound of 2 is below its profit of 3":                       func(f *File) { f.Bound, f.Profit = new(2.0), nil },
		"the result claims a gap of 0.1, but its profit and its bound give 0.25": func(f *File) { f.Gap = new(0.1) },
		"the status is optimal, but the bound of 4 is above the profit of 3":     func(f *File) { f.Status = bnc.Optimal },
		"the status is optimal, but the gap is 0.25":                             func(f *File) { f.Status, f.Bound = bnc.Optimal, f.Profit },
		"the result holds a plan, but its status is infeasible":                  func(f *File) { f.Status = bnc.Infeasible },
		"the result holds a plan, but also a reason why there is none":           func(f *File) { f.Infeasibility = new(Infeasibility) },
		"the result claims a profit of 3, but those of its routes add up to 5":   func(f *File) { f.Routes[0].Profit = 5 },
		"the result claims a travel of 1, but that of its routes adds up to 4":   func(f *File) { f.Travel = new(1.0) },
		"the result lists 7 as unvisited, but a route visits it":                 func(f *File) { f.Unvisited[0].ID = instance.NumberID(7) },
	} {
		f := New(roundTrip(), &feasible, bnc.Settings{})
		edit(f)
		assert.Equal(t, []string{want}, f.Verify(roundTrip()))
	}
}

// caring has a crew with a gap before it, a break and two kinds of load.
func caring() *instance.Instance {
	return &instance.Instance{
		Vehicles: 2, MaxDuration: 60, Capacities: map[string]float64{"kg": 9, "m3": 9},
		Breaks: []instance.Break{{Duration: 5, Earliest: 3, Latest: 4}},
		Nodes: []instance.Node{
			{}, {X: 1, Profit: 1, Service: 1, Demands: map[string]float64{"kg": 2}},
			{X: 2, Profit: 5, Service: 2, Crew: 2, After: &instance.After{Node: 1, MinGap: 10}, Demands: map[string]float64{"m3": 1}},
		},
	}
}

func TestStatedTimesCountWhereTheyHold(t *testing.T) {
	in := caring()
	fresh := func() *File {
		var out strings.Builder
		require.NoError(t, New(in, &bnc.Result{Status: bnc.Optimal, Plan: instance.Plan{{1, 2}, {2}}, Profit: 6, Bound: 6}, bnc.Settings{}).Write(&out))
		f, err := Read(strings.NewReader(out.String()))
		require.NoError(t, err)
		return f
	}
	f := fresh()
	assert.Equal(t, &Load{Kinds: map[string]float64{"kg": 2, "m3": 1}}, f.Routes[0].Load)
	assert.Equal(t, []Break{{3, 8}}, f.Routes[0].Breaks)
	assert.Equal(t, []string{"gap", "gap"}, []string{f.Routes[0].Stops[2].WaitsFor, f.Routes[1].Stops[1].WaitsFor})
	assert.Empty(t, f.Verify(in))
	assert.Empty(t, f.Stale(in))

	linger := func(r *Route) {
		meeting, end := &r.Stops[len(r.Stops)-2], &r.Stops[len(r.Stops)-1]
		meeting.Departure, end.Arrival, end.Departure, r.Duration = meeting.Departure+7, end.Arrival+7, end.Departure+7, r.Duration+7
	}
	linger(&f.Routes[0])
	assert.Empty(t, f.Verify(in), "other times keep the rules")
	assert.Len(t, f.Stale(in), 1, "half a crew is late")
	linger(&f.Routes[1])
	assert.Empty(t, f.Stale(in), "later times that keep the rules")

	f = fresh()
	f.Routes[1].Breaks, f.Routes[0].Load.Kinds["kg"] = nil, 3
	assert.Len(t, f.Stale(in), 2)

	in.MaxDuration = 15
	assert.NotEmpty(t, f.Verify(in))
}

func TestAnInfeasibleResultIsMarshalled(t *testing.T) {
	infeasible := bnc.Result{Status: bnc.Infeasible, Bound: math.Inf(-1), Stats: bnc.Stats{RootBound: math.Inf(-1), Nodes: 3}}
	data, err := json.Marshal(New(roundTrip(), &infeasible, bnc.Settings{}))
	require.NoError(t, err)
	for _, want := range []string{`"bound":null`, `"root_bound":null`, `"nodes":3`} {
		assert.Contains(t, string(data), want)
	}
}
