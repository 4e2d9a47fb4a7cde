package instance_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// careRound has the plan careVisits, in which Ann waits for Bo at the lift, takes her break, and waits for the gap.
func careRound() *instance.Instance {
	id := instance.TextID
	return &instance.Instance{
		ClockTimes: true, ShiftStart: new(480.0), ShiftEnd: new(720.0), Capacities: map[string]float64{"kg": 10},
		Fleet: []instance.Vehicle{{ID: id("Ann"), Breaks: []instance.Break{{Duration: 30, Earliest: 540, Latest: 570}}}, {ID: id("Bo"), SpeedFactor: 0.5}},
		Nodes: []instance.Node{
			{ID: id("base")},
			{ID: id("lift"), X: 10, Service: 20, Profit: 5, Crew: 2, Demands: map[string]float64{"kg": 4}},
			{ID: id("lunch"), X: 20, Service: 10, Profit: 2, After: &instance.After{Node: 1, MinGap: 70, MaxGap: new(90.0)}},
			{ID: id("pills"), X: 15, Profit: 1, Windows: []instance.Window{{Earliest: 600, Latest: 610}, {Earliest: 480, Latest: 500}}},
		},
	}
}

var careVisits = instance.Plan{{1, 2}, {1, 3}}

func TestTimetableOfARound(t *testing.T) {
	type stop = instance.Stop
	in, kg := careRound(), map[string]float64{"kg": 4}
	assert.Equal(t, instance.Timetable{{
		Stops: []stop{
			{Arrival: 480, Departure: 480}, {Node: 1, Arrival: 490, Wait: 10, WaitsFor: instance.ForCrew, Departure: 520},
			{Node: 2, Arrival: 570, Wait: 20, WaitsFor: instance.ForGap, Departure: 600}, {Arrival: 620, Departure: 620},
		},
		Breaks: []instance.TakenBreak{{Begin: 540, End: 570, Before: 2}}, Duration: 140, Profit: 7, Travel: 40, Loads: kg, LeaveBy: 490,
	}, {
		Stops: []stop{
			{Arrival: 480, Departure: 480}, {Node: 1, Arrival: 500, Departure: 520},
			{Node: 3, Arrival: 530, Wait: 70, WaitsFor: instance.ForWindow, Departure: 600}, {Arrival: 630, Departure: 630},
		},
		Duration: 150, Profit: 1, Travel: 60, Loads: kg, LeaveBy: 480,
	}}, in.Timetable(careVisits))
	assert.InDelta(t, 8, in.Profit(careVisits), 0)
	assert.Empty(t, in.ScheduleOf(0, []int{1}).Breaks, "the route is over before the break is owed")

	in.Nodes[2].Earliest = 650
	assert.Equal(t, stop{Node: 1, Arrival: 500, Wait: 40, WaitsFor: instance.ForNextCall, Departure: 560}, in.Timetable(careVisits)[1].Stops[1])
}

func TestLeavingByThatTimeDelaysNoService(t *testing.T) {
	later := 0
	for seed := range seeds(400) {
		in := brute.SizedRound(seed, 3)
		_, plan, _ := brute.Solve(in)
		for r := range plan {
			table := in.Timetable(plan)
			s := table[r]
			if len(s.Stops) == 0 || len(s.Breaks) > 0 && s.Breaks[0].Before == 1 {
				continue
			}
			if s.LeaveBy > s.Stops[0].Departure {
				later++
			}
			s.Stops[0].Departure, s.Stops[1].Arrival = s.LeaveBy, s.Stops[1].Arrival+s.Stops[1].Wait
			require.False(t, slices.ContainsFunc(in.CheckTimes(table), func(v instance.Violation) bool { return v.Nodes[0] == plan[r][0] }), in.Name)
			s.Stops[0].Departure += 1e-3
			require.True(t, slices.ContainsFunc(in.CheckTimes(table), func(v instance.Violation) bool { return v.Nodes[0] == plan[r][0] }), in.Name)
		}
	}
	assert.Positive(t, later)

	in := careRound()
	in.Nodes[3].Windows = []instance.Window{{Earliest: 580, Latest: 700}}
	assert.InDelta(t, 535, in.Timetable(instance.Plan{{3}})[0].LeaveBy, 0, "the leg and the break")
	in.Nodes[3].Windows[0].Earliest = 690
	assert.InDelta(t, 570, in.Timetable(instance.Plan{{3}})[0].LeaveBy, 0, "the break must begin on the way")
}

func TestCheckNamesTheRulesOfARound(t *testing.T) {
	type day = instance.Instance
	for want, spoil := range map[string]func(*day, instance.Plan){
		`"lift" needs a crew of 2, but is visited only by vehicle "Ann"`:                func(_ *day, p instance.Plan) { p[1] = p[1][1:] },
		`vehicle "Bo" visits "lift" twice, but its crew needs 2 different vehicles`:     func(_ *day, p instance.Plan) { p[1] = []int{1, 1} },
		`vehicle "Ann" has no room for the break that begins between 09:00 and 09:30`:   func(in *day, _ instance.Plan) { in.Fleet[0].Breaks[0].Duration, in.Nodes[2].Service = 200, 50 },
		`vehicle "Bo" has 2 stops, which is 1 over its max_stops of 1`:                  func(in *day, _ instance.Plan) { in.Fleet[1].MaxStops = new(1) },
		`vehicle "Bo" carries 4 of "kg", which is 1 over the capacity of 3`:             func(in *day, _ instance.Plan) { in.Fleet[1].Capacities = map[string]float64{"kg": 3} },
		`vehicle "Bo" is at "pills" at 10:40, which is 30 after its last window closes`: func(in *day, _ instance.Plan) { in.Fleet[1].ShiftStart = new(590.0) },
		`vehicle "Bo" visits "pills", which only vehicle "Ann" or "Cy" may visit`: func(in *day, _ instance.Plan) {
			in.Fleet = append(in.Fleet, instance.Vehicle{ID: instance.TextID("Cy")})
			in.Nodes[3].Vehicles = []instance.ID{in.Fleet[0].ID, in.Fleet[2].ID}
		},
		`the crew of "lift" cannot meet: vehicle "Ann" and vehicle "Bo" cannot begin there together`: func(in *day, _ instance.Plan) {
			in.Nodes[2].Latest = new(525.0)
		},
		`the gap before "lunch" cannot be kept: vehicle "Ann" cannot begin there between 70 and 90 after "lift" ends`: func(in *day, _ instance.Plan) {
			in.Nodes[2].Latest = new(589.0)
		},
		`vehicle "Bo" visits "pills", which must have the same vehicle as "lunch" on vehicle "Ann"`: func(in *day, _ instance.Plan) {
			in.Nodes[3].After = &instance.After{Node: 2, SameVehicle: true}
		},
	} {
		in, plan := careRound(), slices.Clone(careVisits)
		spoil(in, plan)
		if faults := in.Check(plan); assert.Len(t, faults, 1, want) {
			assert.Contains(t, faults[0].Message, want)
		}
		assert.NotEmpty(t, in.CheckTimes(in.Timetable(plan)), want)
	}
}

func TestGapsAndBreaksAllowTheTolerance(t *testing.T) {
	for excess, feasible := range map[float64]bool{0.9e-6: true, 1.1e-6: false} {
		for _, in := range []*instance.Instance{
			{Nodes: []instance.Node{{}, {}, {Earliest: 10, After: &instance.After{Node: 1, MaxGap: new(0.0)}}, {X: excess}}},
			{Nodes: []instance.Node{{}, {Service: 5 + excess}, {}, {}}, Breaks: []instance.Break{{Duration: 99, Earliest: 5, Latest: 5}}},
		} {
			in.Vehicles, in.MaxDuration, in.Nodes[2].X = 1, 50, in.Nodes[3].X
			plan := instance.Plan{{1, 3, 2}}
			assert.Equal(t, feasible, in.Check(plan) == nil, excess)
			assert.Equal(t, feasible, in.CheckTimes(in.Timetable(plan)) == nil, excess)
		}
	}
}

func TestCheckTimesJudgesTheTimesAsStated(t *testing.T) {
	type table = instance.Timetable
	for k, c := range []struct {
		change func(table)
		want   string
	}{
		{func(t table) { t[0].Stops[2].Departure, t[0].Stops[3].Arrival, t[0].Stops[3].Departure = 615, 640, 640 }, "[]"},
		{func(t table) { t[0].Stops[2].Arrival = 530 }, "[]"},
		{func(t table) { t[0].Stops[2].Arrival = 529 }, `arrives at "lunch" at 08:49 and leaves at 10:00, which is too soon`},
		{func(t table) { t[0].Stops[1].Departure = 519 }, `the crew of "lift" does not meet: one begins at 08:19, and another at 08:20`},
		{func(t table) { t[0].Stops[2].Departure = 599 }, `begins at "lunch" at 09:49, but must begin between 70 and 90 after "lift" ends at 08:40`},
		{func(t table) { t[1].Stops[2].Departure = 599 }, `begins at "pills" at 09:59, before its window opens at 10:00`},
		{func(t table) { t[1].Stops[2].Departure = math.NaN() }, "too soon"},
		{func(t table) { t[1].Stops[3].Departure = 721 }, "after its shift ends"},
		{func(t table) { t[1].Stops = t[1].Stops[1:] }, "has no times for its start and its end"},
		{func(t table) { t[1].Stops[2].Node = 77 }, "which is no node"},
		{func(t table) { t[0].Breaks = nil }, "does not take the break that begins between 09:00 and 09:30"},
		{func(t table) { t[0].Breaks[0].End = 569 }, "but owes the break that begins between 09:00 and 09:30 and lasts 30"},
		{func(t table) { t[0].Breaks[0] = instance.TakenBreak{Begin: 570, End: 600} }, "but is busy until 10:00"},
		{func(t table) { t[0].Breaks[0] = instance.TakenBreak{Begin: 570, End: 650} }, "is not between two of its stops"},
		{func(t table) { t[1].Breaks = t[0].Breaks }, "one more than it has"},
	} {
		in := careRound()
		stated := in.Timetable(careVisits)
		c.change(stated)
		assert.Contains(t, fmt.Sprint(in.CheckTimes(stated)), c.want, k)
	}
}

func TestValidateNamesTheFaultOfARound(t *testing.T) {
	type day = instance.Instance
	require.NoError(t, careRound().Validate())
	for want, spoil := range map[string]func(*day){
		`nodes[1].after: found a cycle, "lift" after "lunch" after "lift"`:                       func(in *day) { in.Nodes[1].After = &instance.After{Node: 2} },
		`nodes[2].after: found a cycle, "lunch" after "lunch"`:                                   func(in *day) { in.Nodes[2].After.Node = 2 },
		"nodes[2].after: found the index 4":                                                      func(in *day) { in.Nodes[2].After.Node = 4 },
		`nodes[2].after: found "base", which is the start`:                                       func(in *day) { in.Nodes[2].After.Node = 0 },
		"nodes[2].after.max_gap: found 69, which is below the min_gap":                           func(in *day) { in.Nodes[2].After.MaxGap = new(69.0) },
		"nodes[2].after.min_gap: found NaN":                                                      func(in *day) { in.Nodes[2].After.MinGap = math.NaN() },
		`nodes[2].after.same_vehicle: found same_vehicle with "lift"`:                            func(in *day) { in.Nodes[2].After.SameVehicle = true },
		"nodes[1].crew: found 5":                                                                 func(in *day) { in.Nodes[1].Crew = 5 },
		`nodes[0].crew: found "base", which is the start`:                                        func(in *day) { in.Nodes[0].Crew = 2 },
		"nodes[1].crew: found more than the limit of 5000":                                       func(in *day) { in.Nodes = append(in.Nodes, make([]instance.Node, 4996)...) },
		`nodes[0].windows: found windows at "base"`:                                              func(in *day) { in.Nodes[0].Windows = in.Nodes[3].Windows },
		"nodes[3].windows: found 17 windows":                                                     func(in *day) { in.Nodes[3].Windows = make([]instance.Window, 17) },
		"nodes[3].windows: found windows beside earliest":                                        func(in *day) { in.Nodes[3].Earliest = 1 },
		"nodes[3].windows[1]: the window ends before it begins":                                  func(in *day) { in.Nodes[3].Windows[1].Latest = 1 },
		`nodes[3].vehicle[1]: found "Cy"`:                                                        func(in *day) { in.Nodes[3].Vehicles = []instance.ID{in.Fleet[0].ID, instance.TextID("Cy")} },
		"nodes[1].demand.kg: found -1":                                                           func(in *day) { in.Nodes[1].Demands["kg"] = -1 },
		"nodes[2].demand: found a plain number in nodes[2].demand and kinds of load in capacity": func(in *day) { in.Nodes[2].Demand = 1 },
		`nodes[1].demand: found the kind of load "7" after 8 others`: func(in *day) {
			for k := range 8 {
				in.Nodes[1].Demands[fmt.Sprint(k)] = 1
			}
		},
		"fleet[0].breaks[1]: the breaks are out of order":     func(in *day) { in.Fleet[0].Breaks = append(in.Fleet[0].Breaks, instance.Break{}) },
		"breaks[0].latest: the window of the break ends befo": func(in *day) { in.Breaks = []instance.Break{{Earliest: 1}} },
		"breaks[0].duration: found -1":                        func(in *day) { in.Breaks = []instance.Break{{Duration: -1}} },
		"breaks: found 5 breaks":                              func(in *day) { in.Breaks = make([]instance.Break, 5) },
		"max_stops: found -1":                                 func(in *day) { in.MaxStops = new(-1) },
		"fleet[1].speed_factor: found -2":                     func(in *day) { in.Fleet[1].SpeedFactor = -2 },
	} {
		in := careRound()
		spoil(in)
		assert.ErrorContains(t, in.Validate(), want)
	}
}

func TestObstaclesOfARound(t *testing.T) {
	type day = instance.Instance
	for want, spoil := range map[string]func(*day){
		"It needs a crew of 3, which is more than the fleet of 2.":                             func(in *day) { in.Nodes[1].Crew = 3 },
		`It needs a crew of 2, but only vehicle "Ann" can serve it, even with no other visit.`: func(in *day) { in.Nodes[1].Latest = new(495.0) },
		"Its crew cannot meet: 2 vehicles can serve it, but no 2 of them can begin at the same time.": func(in *day) {
			in.Fleet[0].ShiftEnd, in.Fleet[1].ShiftStart = new(600.0), new(600.0)
		},
		`Its demand of 4 of "kg" is more than the capacity of 3 that vehicle "Ann" has`: func(in *day) { in.Capacities["kg"] = 3 },
		`It cannot be a stop of vehicle "Ann", whose max_stops is 0`:                    func(in *day) { in.MaxStops = new(0) },
		`Even on a route of its own vehicle "Ann" has no room for the break that begins between 09:00 and 09:30`: func(in *day) {
			in.Nodes[1].Service, in.Nodes[1].Latest = 100, new(495.0)
		},
	} {
		in := careRound()
		spoil(in)
		assert.Equal(t, []int{1}, preprocess(t, in).Unreachable()[:1], want)
		assert.Contains(t, in.Obstacles([]int{1})[0].Message, want)
	}
}

func TestACustomerOfARoundHasAnObstacleIfItCannotBeServedAlone(t *testing.T) {
	rules := map[instance.Rule]bool{}
	for seed := range seeds(1000) {
		in := brute.SizedRound(seed, 1)
		i := slices.IndexFunc([]int{0, 1, 2, 3, 4}, in.IsCustomer)
		in.Nodes[i].Mandatory = true
		_, _, feasible := brute.Solve(in)
		obstacle := in.Obstacles([]int{i})[0]
		require.Equal(t, feasible, obstacle.Rule == "", "%s: %s", in.Name, obstacle)
		require.True(t, !feasible || preprocess(t, in).Unreachable() == nil, in.Name)
		rules[obstacle.Rule] = true
	}
	assert.True(t, rules[instance.BreakMissed] && rules[instance.CrewIncomplete], rules)
}
