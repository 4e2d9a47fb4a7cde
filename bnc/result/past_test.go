package result

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// outline writes each route as its vehicle and the beginnings of its stops. A star marks those that are done.
func outline(f *File) string {
	var routes []string
	for _, r := range f.Routes {
		text := r.Vehicle.String() + ":"
		for _, s := range r.Stops[1:] {
			text += fmt.Sprintf(" %s%s@%.4g", map[bool]string{true: "*"}[s.Done], s.ID, s.begin())
		}
		for _, b := range r.Breaks {
			text += fmt.Sprintf(" break@%.4g", b.Begin)
		}
		routes = append(routes, text)
	}
	return strings.Join(routes, "; ")
}

// Each case is a day on a line, with the base at 0. Its sheet may change between the plan and the re-plan.
func TestWhatTheDoneVisitsLeave(t *testing.T) {
	const (
		one = `"vehicles": 1, "max_duration": 100`
		two = `"fleet": [{"id": "Ann"}, {"id": "Bo"}], "max_duration": 100`
		a   = `{"id": "A", "x": 10, "y": 0, "profit": 1, "service": 10, "latest": 10`
	)
	for name, c := range map[string]struct {
		fleet, morning, later string
		laterFleet            string
		now                   float64
		off                   string
		want, warning         string
	}{
		"not yet set out": {fleet: one, now: 29, want: "1: B@40 base@50",
			morning: `{"id": "B", "x": 10, "y": 0, "profit": 1, "earliest": 40}`},
		"set out": {fleet: one, now: 30, want: "1: *B@40 base@50",
			morning: `{"id": "B", "x": 10, "y": 0, "profit": 1, "earliest": 40}`},
		"off on the way": {fleet: two, now: 25, off: "Ann", want: "Ann: *A@10 base@35; Bo: B@45 base@65",
			morning: a + `, "vehicle": "Ann"}, {"id": "B", "x": 20, "y": 0, "profit": 1, "earliest": 21}`},
		"home for good": {fleet: one, now: 95, want: "1: *A@10 base@30", morning: a + `}`},
		"called out again": {fleet: one, now: 50, want: "1: *A@10 B@55 base@70",
			morning: a + `}`, later: a + `}, {"id": "B", "x": 15, "y": 0, "profit": 1}`},
		"the shift is cut short": {fleet: one, laterFleet: `"vehicles": 1, "max_duration": 15`, now: 12,
			morning: a + `}`, want: "1: *A@10 base@30", warning: "cannot be at its end in time"},
		"the row is deleted": {fleet: one, now: 12, want: "1: *A@10 B@25 base@40", warning: `no longer has "A"`,
			morning: a + `}, {"id": "B", "x": 15, "y": 0, "profit": 1}`, later: `{"id": "B", "x": 15, "y": 0, "profit": 1}`},
		"the vehicle is deleted": {fleet: two, laterFleet: `"fleet": [{"id": "Bo"}], "max_duration": 100`, now: 12, want: "Bo: B@27 base@42; Ann: *A@10",
			morning: a + `, "vehicle": "Ann"}, {"id": "B", "x": 15, "y": 0, "profit": 1, "earliest": 16}`,
			later:   a + `}, {"id": "B", "x": 15, "y": 0, "profit": 1}`},
		"the load stays": {fleet: one + `, "capacity": 3`, now: 12, want: "1: *A@10 base@30",
			morning: a + `, "demand": 2}`, later: a + `, "demand": 2}, {"id": "B", "x": 15, "y": 0, "profit": 9, "demand": 2}`},
		"the load of a deleted row stays": {fleet: one + `, "capacity": 3`, now: 12, want: "1: *A@10 base@30", warning: "no longer has",
			morning: a + `, "demand": 2}`, later: `{"id": "B", "x": 15, "y": 0, "profit": 9, "demand": 2}`},
		"the group stays": {fleet: two, now: 12, want: "Ann: *A@10 base@30; Bo: B@27 base@42",
			morning: a + `, "group": "x", "vehicle": "Ann"}`, later: a + `, "group": "x"}, {"id": "B", "x": 15, "y": 0, "profit": 9, "group": "y"}`},
		"the stops stay counted": {fleet: one + `, "max_stops": 1`, now: 12, want: "1: *A@10 base@30",
			morning: a + `}`, later: a + `}, {"id": "B", "x": 15, "y": 0, "profit": 9}`},
		"a gap after a done visit": {fleet: one, now: 12, want: "1: *A@10 B@50 base@60",
			morning: a + `}`, later: a + `}, {"id": "B", "x": 10, "y": 0, "profit": 1, "after": {"id": "A", "min_gap": 30}}`},
		"a gap before a done visit": {fleet: two, now: 5, want: "Ann: *A@10 base@30",
			morning: a + `, "vehicle": "Ann"}`, later: a + `, "after": {"id": "B", "min_gap": 5}}, {"id": "B", "x": 1, "y": 0, "profit": 1}`},
		"the same vehicle is off": {fleet: two, now: 12, off: "Ann", want: "Ann: *A@10 base@30",
			morning: a + `, "vehicle": "Ann"}, {"id": "B", "x": 10, "y": 0, "profit": 1, "after": {"id": "A", "min_gap": 30, "same_vehicle": true}}`},
		"one of a crew has set out": {fleet: `"fleet": [{"id": "Ann", "speed_factor": 0.25}, {"id": "Bo"}], "max_duration": 100`, now: 1,
			want:    "Ann: *C@40 base@80; Bo: *B@20 *C@40 base@50",
			morning: `{"id": "B", "x": 5, "y": 0, "profit": 1, "earliest": 20, "latest": 20, "vehicle": "Bo"}, {"id": "C", "x": 10, "y": 0, "profit": 1, "crew": 2}`},
		"one of a crew is off": {fleet: two, now: 1, off: "Bo", want: "",
			morning: `{"id": "C", "x": 10, "y": 0, "profit": 1, "crew": 2}`},
		"a break on the road": {fleet: one + `, "breaks": [{"duration": 20, "earliest": 10, "latest": 10}]`, now: 5, want: "1: *B@50 base@80 break@10",
			morning: `{"id": "B", "x": 30, "y": 0, "profit": 1}`},
		"a break is taken once": {fleet: one + `, "breaks": [{"duration": 20, "earliest": 20, "latest": 25}]`, now: 30, want: "1: *A@10 *B@25 C@46 base@60 break@25",
			morning: a + `}, {"id": "B", "x": 15, "y": 0, "profit": 1}`,
			later:   a + `}, {"id": "B", "x": 15, "y": 0, "profit": 1}, {"id": "C", "x": 14, "y": 0, "profit": 1}`},
	} {
		t.Run(name, func(t *testing.T) {
			read := func(fleet, nodes string) *instance.Instance {
				text := `{"start": "base", "end": "base", ` + fleet + `, "nodes": [{"id": "base", "x": 0, "y": 0}, ` + nodes + `]}`
				in, err := instance.Read(strings.NewReader(text), instance.ReadOptions{})
				require.NoError(t, err)
				return in
			}
			d := trial{T: t, in: read(c.fleet, c.morning)}
			_, morning := d.replan(new(File), ReplanOptions{})
			d.in = read(cmp.Or(c.laterFleet, c.fleet), cmp.Or(c.later, c.morning))
			warnings := ""
			options := ReplanOptions{Now: &c.now, Warn: func(message string) { warnings += message }}
			if c.off != "" {
				options.Off = []instance.ID{instance.TextID(c.off)}
			}
			_, f := d.replan(morning, options)
			assert.Equal(t, c.want, outline(f), "after %s", outline(morning))
			assert.Contains(t, warnings, c.warning)
			assert.Equal(t, c.warning == "", warnings == "", warnings)
		})
	}
}

func TestVerifyHonoursNow(t *testing.T) {
	in := &instance.Instance{Vehicles: 2, MaxDuration: 100, Nodes: []instance.Node{
		{}, {X: 10, Profit: 1, Service: 10, Latest: new(10.0)}, {X: 15, Profit: 1, Earliest: 50, Latest: new(60.0)},
	}}
	d := trial{T: t, in: in}
	_, morning := d.replan(new(File), ReplanOptions{})
	for fault, edit := range map[string]func(*File){
		"":                                      func(*File) { in.Nodes[1].Latest = new(1.0) },
		"has 3 as done, which by its times it":  func(f *File) { f.Routes[0].Stops[2].Done = true },
		"begins 2 before the plan was made":     func(f *File) { f.Routes[0].Stops[1].Done = false },
		"after its window closes at 60":         func(f *File) { f.Now, f.Routes[0].Stops[2] = new(58.0), Stop{ID: in.ID(2)} },
		"vehicle 1 visits 3, but is off":        func(f *File) { f.Off = []instance.ID{in.VehicleID(0)} },
		"visits 2, which is done":               func(f *File) { f.Routes[0].Stops[2] = Stop{ID: in.ID(1)} },
		`visits "X", which is not in the inst`:  func(f *File) { f.Routes[0].Stops[2].ID = instance.TextID("X") },
		"claims a profit of 3, but the plan ea": func(f *File) { *f.Profit = 3 },
	} {
		in.Nodes[1].Latest = new(10.0)
		_, f := d.replan(morning, ReplanOptions{Now: new(15.0)})
		edit(f)
		faults := strings.Join(f.Verify(in), "\n")
		assert.Contains(t, faults, fault)
		assert.Equal(t, fault == "", faults == "", faults)
	}
}
