package agenda

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda/agendatest"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func TestABreakInterruptsALeg(t *testing.T) {
	d := New(agendatest.Round(t))
	var spans []string
	for _, s := range d.Spans(d.Routes[1]) {
		spans = append(spans, fmt.Sprint(s.Activity, " ", d.Time(s.From)))
	}
	assert.Equal(t, []string{"serve 08:50", "drive 08:50", "serve 09:30", "drive 10:10", "break 10:20", "drive 10:50", "serve 11:00", "drive 11:15", "serve 11:35"}, spans)
}

// A driver who does as the spans say drives the whole route, takes every break, and is never in two places.
func TestSpansAddUpToTheRoute(t *testing.T) {
	const slack = 1e-4
	breaks, waits := 0, map[string]int{}
	for seed := range uint64(200) {
		in := brute.Round(seed)
		_, plan, feasible := brute.Solve(in)
		if !feasible {
			continue
		}
		d := New(in, agendatest.Solved(in, plan))
		for _, r := range d.Routes {
			driven, rests, free := 0.0, 0, r.Shift.From
			for _, s := range d.Spans(r) {
				require.GreaterOrEqual(t, s.From, free-slack, "seed %d, %s", seed, s.Activity)
				free = s.Until
				switch s.Activity {
				case Driving:
					driven += s.Until - s.From
				case Resting:
					rests++
				}
			}
			require.InDelta(t, r.Travel, driven, slack, "seed %d", seed)
			require.Len(t, r.Breaks, rests, "seed %d", seed)
			breaks += rests
			for _, v := range r.Customers() {
				require.NotContains(t, []string{"the planned time", "the gap before the next call"}, d.WaitsFor(v), "seed %d", seed)
				waits[v.WaitsFor]++
			}
		}
	}
	assert.Positive(t, breaks)
	assert.Positive(t, waits["crew"])
	assert.Positive(t, waits["gap"])
}

func TestTheTimeToLeaveIsNeverRoundedUp(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 900, ClockTimes: true, Nodes: []instance.Node{{}, {X: 10.2, Earliest: 600}}}
	d := New(in, agendatest.Solved(in, instance.Plan{{1}}))
	assert.Equal(t, "Leave 1 by 09:49", d.Instruction(d.Routes[0]))
	assert.Zero(t, d.Waits(d.Routes[0]))
}

func TestPlaces(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, Nodes: []instance.Node{{ID: instance.TextID("home")}}}
	for x, ids := range [][]string{{"next door"}, {"P1", "P1 (2)"}, {"Mrs Ash, lunch", "Mrs Ash, tea"}, {"c1-bed", "c12-bed"}} {
		for _, id := range ids {
			in.Nodes = append(in.Nodes, instance.Node{ID: instance.TextID(id), X: float64(x)})
		}
	}
	want := []Place{{"home", []int{0}}, {"next door", []int{1}}, {"P1", []int{2, 3}}, {"Mrs Ash", []int{4, 5}}, {"c1-bed and others", []int{6, 7}}}
	places, _ := New(in, agendatest.Solved(in, nil)).Places()
	assert.Equal(t, want, places)

	for i := range in.Nodes {
		in.TravelTimes = append(in.TravelTimes, make([]float64, len(in.Nodes)))
		for j := range in.Nodes {
			in.TravelTimes[i][j] = math.Abs(in.Nodes[i].X - in.Nodes[j].X)
		}
	}
	in.Coordinates = instance.NoCoordinates
	places, _ = New(in, agendatest.Solved(in, nil)).Places()
	assert.Equal(t, want, places)
}

func TestRoutesSideBySideAreNoTangle(t *testing.T) {
	in, file := agendatest.Town(12, 3)
	assert.True(t, New(in, file).Tangled())
	for i := 1; i < len(in.Nodes); i++ {
		in.Nodes[i].Y, in.Nodes[i].X = math.Sincos(float64(i) / 6)
	}
	assert.False(t, New(in, file).Tangled())
}
