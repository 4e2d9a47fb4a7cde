package instance_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// carers lies on a line. Ann starts at 8:00 from node 0, and Bo at 9:00 from node 1.
func carers() *instance.Instance {
	id := instance.TextID
	return &instance.Instance{
		ShiftStart: new(480.0), MaxDuration: 120, Capacity: new(5.0), ClockTimes: true,
		Fleet: []instance.Vehicle{
			{ID: id("Ann"), Skills: []string{"lift"}},
			{ID: id("Bo"), Start: new(1), ShiftStart: new(540.0), Capacity: new(8.0), Skills: []string{"keys"}},
		},
		Nodes: []instance.Node{
			{ID: id("west"), Service: 2, Profit: 100},
			{ID: id("east"), X: 50, Profit: 200},
			{ID: id("A"), X: 10, Profit: 1, Service: 20, Earliest: 510, Latest: new(520.0), Demand: 4, Skills: []string{"lift"}},
			{ID: id("B"), X: 40, Profit: 2, Service: 30, Demand: 6, Vehicle: id("Bo")},
		},
	}
}

func TestScheduleWaitsAndCarries(t *testing.T) {
	in := carers()
	require.NoError(t, in.Validate())
	assert.Equal(t, instance.Shift{Start: 1, End: 1, From: 540, Until: 660, Capacity: 8}, in.Shift(1))
	assert.Equal(t, instance.Schedule{Duration: 62, Profit: 1, Travel: 20, Load: 4, Stops: []instance.Stop{
		{Node: 0, Arrival: 480, Departure: 482}, {Node: 2, Arrival: 492, Wait: 18, Departure: 530}, {Node: 0, Arrival: 540, Departure: 542},
	}}, in.ScheduleOf(0, []int{2}))
	assert.Empty(t, in.Check(instance.Plan{{2}, {3}}))
	assert.Equal(t, 302.0, in.Profit(instance.Plan{nil, {3}}), "each home counts once")
}

func TestCheckNamesEachNewRule(t *testing.T) {
	in := carers()
	in.Fleet[0].ShiftEnd = new(590.0)
	assert.Equal(t, []instance.Violation{
		{Rule: instance.TooManyRoutes, Route: -1, Amount: 1, Message: "the plan goes on past the fleet of 2, with 1 more driven"},
		{Rule: instance.TooLong, Route: 0, Amount: 4, Message: `vehicle "Ann" is done at 09:54, which is 4 after its shift ends at 09:50`},
		{Rule: instance.OverCapacity, Route: 0, Amount: 1, Message: `vehicle "Ann" carries 6, which is 1 over the capacity of 5`},
		{Rule: instance.WrongVehicle, Route: 0, Nodes: []int{3}, Message: `vehicle "Ann" visits "B", which only vehicle "Bo" may visit`},
		{Rule: instance.TooLate, Route: 1, Nodes: []int{2}, Amount: 60, Message: `vehicle "Bo" is at "A" at 09:40, which is 60 after its window closes at 08:40`},
		{Rule: instance.MissingSkill, Route: 1, Nodes: []int{2}, Message: `vehicle "Bo" visits "A" without the skill "lift"`},
		{Rule: instance.NotACustomer, Route: 2, Nodes: []int{1}, Message: `route 3 passes through "east", which is the start or the end`},
	}, in.Check(instance.Plan{{3}, {2}, {1}}))
}

func TestValidateNamesThePlaceOfABadRule(t *testing.T) {
	type day = instance.Instance
	for want, spoil := range map[string]func(*day){
		"nodes[2].latest: the window ends before it begins: found the end 06:00, expected 08:30 or later; past midnight, write 30:00": func(in *day) {
			in.Nodes[2].Latest = new(360.0)
		},
		"nodes[2].latest: found NaN":                          func(in *day) { in.Nodes[2].Latest = new(math.NaN()) },
		"nodes[2].earliest: found -1":                         func(in *day) { in.Nodes[2].Earliest = -1 },
		"nodes[3].demand: found -2":                           func(in *day) { in.Nodes[3].Demand = -2 },
		"nodes[3].skills: found an empty skill":               func(in *day) { in.Nodes[3].Skills = []string{""} },
		`nodes[3].vehicle: found "Cy", expected the id`:       func(in *day) { in.Nodes[3].Vehicle = instance.TextID("Cy") },
		"vehicles: found 3 beside a fleet of 2":               func(in *day) { in.Vehicles = 3 },
		"fleet: found more than the limit of 5000":            func(in *day) { in.Fleet = make([]instance.Vehicle, 5001) },
		"shift_end: found both shift_end and max_duration":    func(in *day) { in.ShiftEnd = new(900.0) },
		"capacity: found +Inf":                                func(in *day) { in.Capacity = new(inf) },
		`fleet[1].id: found "Ann" again`:                      func(in *day) { in.Fleet[1].ID = in.Fleet[0].ID },
		"fleet[1].start: found the index 4":                   func(in *day) { in.Fleet[1].Start = new(4) },
		"fleet[0].end: found the index -2":                    func(in *day) { in.Fleet[0].End = new(-2) },
		"fleet[1].shift_end: the shift ends before it begins": func(in *day) { in.Fleet[1].ShiftEnd = new(500.0) },
		`fleet[0].shift_end: the shift of vehicle "Ann" ends`: func(in *day) { in.Fleet[0].ShiftEnd = new(400.0) },
		`fleet[1].shift_start: the shift of vehicle "Bo" end`: func(in *day) { in.MaxDuration, in.ShiftEnd = 0, new(500.0) },
		`conflicts[0]: found "east", which is the start`:      func(in *day) { in.Conflicts = [][2]int{{1, 2}} },
	} {
		in := carers()
		spoil(in)
		assert.ErrorContains(t, in.Validate(), want)
	}
}

func TestObstaclesGiveTheCause(t *testing.T) {
	const best, only = ", and no other vehicle does better.", ", and no other vehicle may visit it."
	ann := instance.TextID("Ann")
	for want, node := range map[string]instance.Node{
		"": {X: 5},
		`It needs the skill "flying", which no vehicle has.`:                                                                      {Skills: []string{"lift", "flying"}},
		`It needs the skills "lift", "keys", and no one vehicle has them all.`:                                                    {Skills: []string{"lift", "keys"}},
		`It needs the skill "keys", which its vehicle "Ann" lacks.`:                                                               {Skills: []string{"keys"}, Vehicle: ann},
		`Its demand of 9 is more than the capacity of 8 that vehicle "Bo" has` + best:                                             {Demand: 9},
		`Its demand of 6 is more than the capacity of 5 that vehicle "Ann" has` + only:                                            {Demand: 6, Vehicle: ann},
		`Its window closes at 08:10, but going straight there vehicle "Ann" arrives at 08:22` + best:                              {X: 20.3, Latest: new(490.0)},
		`Its window opens at 11:00, so on a route of its own vehicle "Bo" is done at 11:30, after its shift ends at 11:00` + best: {X: 20, Earliest: 660},
	} {
		in := carers()
		in.Nodes[3] = node
		assert.Equal(t, want, in.Obstacles([]int{3})[0].Message)
	}
}

func TestEveryUnreachableCustomerHasAnObstacle(t *testing.T) {
	rules := map[instance.Rule]bool{}
	for seed := range seeds(2000) {
		in := brute.SizedDay(seed, 3)
		unreachable := preprocess(t, in).Unreachable()
		for k, obstacle := range in.Obstacles(unreachable) {
			rules[obstacle.Rule] = true
			var broken []instance.Rule
			for _, v := range in.Check(append(make(instance.Plan, obstacle.Route), unreachable[k:k+1])) {
				broken = append(broken, v.Rule)
			}
			require.Contains(t, broken, obstacle.Rule, "%s: %s", in.Name, obstacle)
		}
	}
	assert.Len(t, rules, 5)
}

func TestAwkwardDaysKeepTheirMeaningInJSON(t *testing.T) {
	for seed := range seeds(500) {
		in := brute.SizedDay(seed, 3)
		again := mustRead(t, written(t, in), instance.ReadOptions{})
		for v := range max(1, len(in.Fleet)) {
			require.Equal(t, in.Shift(v), again.Shift(v), in.Name)
			require.Equal(t, brute.RoutesOf(in, v), brute.RoutesOf(again, v), in.Name)
		}
	}
}
