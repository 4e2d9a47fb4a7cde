package instance_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// line has its nodes one apart: the start, four customers and the end.
func line() *instance.Instance {
	return &instance.Instance{
		Vehicles: 2, MaxDuration: 9, End: 5,
		Nodes: []instance.Node{
			{ID: instance.TextID("s"), Service: 1, Profit: 100},
			{ID: instance.TextID("a"), X: 1, Profit: 1, Service: 0.5, Group: "flu"},
			{ID: instance.TextID("b"), X: 2, Profit: 2, Mandatory: true},
			{ID: instance.TextID("c\x1b"), X: 3, Profit: 4, Group: "covid"},
			{X: 4, Profit: 8},
			{ID: instance.TextID("t"), X: 5, Service: 2, Profit: 200},
		},
		ForbiddenArcs: [][2]int{{2, 1}},
		Conflicts:     [][2]int{{4, 2}, {2, 4}},
	}
}

func TestCheckListsEveryBrokenRule(t *testing.T) {
	in := line()
	assert.Empty(t, in.Check(instance.Plan{{1, 2}, {}, {3, 4}, nil}))
	assert.Equal(t, []instance.Violation{
		{Rule: instance.TooManyRoutes, Route: -1, Amount: 1, Message: "the plan has 3 routes, 1 more than the fleet of 2"},
		{Rule: instance.MandatoryMissed, Route: -1, Nodes: []int{2}, Message: `mandatory customer "b" is not visited`},
		{Rule: instance.ConflictOnRoute, Route: 0, Nodes: []int{1, 3},
			Message: `route 1 visits "a" of group "flu" and "c\x1b" of group "covid", which are in conflict`},
		{Rule: instance.NotACustomer, Route: 1, Nodes: []int{0}, Message: `route 2 passes through "s", which is the start or the end`},
		{Rule: instance.NotACustomer, Route: 1, Nodes: []int{-3}, Message: "route 2 visits index -3, which is no node"},
		{Rule: instance.RepeatedVisit, Route: 2, Nodes: []int{1}, Message: `route 3 visits "a", which route 1 has already visited`},
	}, in.Check(instance.Plan{{1, 3}, {0, -3}, {1}}))
	assert.Equal(t, []instance.Violation{
		{Rule: instance.ForbiddenArc, Route: 0, Nodes: []int{2, 1}, Message: `route 1 drives from "b" to "a", which is forbidden`},
		{Rule: instance.TooLong, Route: 0, Amount: 1.5, Message: "route 1 takes 10.5, which is 1.5 over the limit of 9"},
		{Rule: instance.ConflictOnRoute, Route: 0, Nodes: []int{2, 4}, Message: `route 1 visits both "b" and 5, which are in conflict`},
	}, in.Check(instance.Plan{{2, 1, 4}}))
}

func TestCheckReportsAnArcWithNoTimeOnce(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, Nodes: make([]instance.Node, 2), TravelTimes: [][]float64{{0, 0}, {inf, 0}}}
	violations := in.Check(instance.Plan{{1}})
	require.Len(t, violations, 1)
	assert.Equal(t, "route 1 drives from 2 to 1, which is forbidden", violations[0].String())
}

func TestToleranceOfTheLimit(t *testing.T) {
	in := line()
	for limit, fits := range map[float64]bool{8: true, 8 - 0.99e-6: true, 8 - 1.01e-6: false} {
		in.MaxDuration = limit
		assert.Equal(t, fits, in.Check(instance.Plan{{2}}) == nil, limit)
	}
}

func TestScheduleAndProfit(t *testing.T) {
	in := line()
	stops := []instance.Stop{{Departure: 1}, {Node: 1, Arrival: 2, Departure: 2.5}, {Node: 2, Arrival: 3.5, Departure: 3.5}}
	assert.Equal(t, instance.Schedule{Stops: append(stops, instance.Stop{Node: 5, Arrival: 6.5, Departure: 8.5}), Duration: 8.5, Profit: 3, Travel: 5}, in.Schedule([]int{1, 2}))
	assert.Zero(t, in.Schedule(nil))
	assert.Equal(t, 300.0, in.Profit(nil))
	assert.Equal(t, 311.0, in.Profit(instance.Plan{{1, 2}, {4, 1}}))

	in.End = instance.OpenEnd
	assert.Equal(t, instance.Schedule{Stops: stops, Duration: 3.5, Profit: 3, Travel: 2}, in.Schedule([]int{1, 2}))

	in.End = in.Start
	assert.Equal(t, 6.5, in.Schedule([]int{1, 2}).Duration, "the depot's service counts twice")
	assert.Equal(t, 100.0, in.Profit(nil), "the depot's profit counts once")
}

func TestGreatCircleMinutes(t *testing.T) {
	in := &instance.Instance{Coordinates: instance.Geographic, Speed: 30, Nodes: []instance.Node{{Lon: 179.5}, {Lon: -179.5}}}
	assert.InDelta(t, 6371.0088*math.Pi/180/30*60, in.Travel(0, 1), 1e-9)
}

func TestValidate(t *testing.T) {
	require.NoError(t, line().Validate())
	assertFault(t, (*instance.Instance)(nil).Validate(), "no instance")
	type instanceOf = *instance.Instance
	for want, spoil := range map[string]func(instanceOf){
		"nodes: found no nodes":              func(in instanceOf) { in.Nodes = nil },
		"limit of 5000 nodes":                func(in instanceOf) { in.Nodes = make([]instance.Node, 5001) },
		"vehicles: found 0":                  func(in instanceOf) { in.Vehicles = 0 },
		"max_duration: found +Inf":           func(in instanceOf) { in.MaxDuration = inf },
		"start: found the index -1":          func(in instanceOf) { in.Start = -1 },
		"end: found the index 6":             func(in instanceOf) { in.End = 6 },
		"coordinates: found 7":               func(in instanceOf) { in.Coordinates = 7 },
		"speed: found -1":                    func(in instanceOf) { in.Speed = -1 },
		"speed: missing":                     func(in instanceOf) { in.Coordinates = instance.Geographic },
		"found no positions":                 func(in instanceOf) { in.Coordinates = instance.NoCoordinates },
		`metadata: found "{"`:                func(in instanceOf) { in.Metadata = []byte("{") },
		`nodes[1].metadata: found "x"`:       func(in instanceOf) { in.Nodes[1].Metadata = []byte("x") },
		"nodes[1].x: found NaN":              func(in instanceOf) { in.Nodes[1].X = math.NaN() },
		"nodes[1].lat: found 91":             func(in instanceOf) { in.Nodes[1].Lat = 91 },
		"nodes[2].profit: found -1":          func(in instanceOf) { in.Nodes[2].Profit = -1 },
		"nodes[2].service: found NaN":        func(in instanceOf) { in.Nodes[2].Service = math.NaN() },
		"nodes[4].id: found 5 again":         func(in instanceOf) { in.Nodes[1].ID = instance.TextID("5") },
		"travel_times: found 1 rows":         func(in instanceOf) { in.TravelTimes = [][]float64{{0}} },
		"travel_times[0]: found 0 times":     func(in instanceOf) { in.TravelTimes = make([][]float64, 6) },
		"travel_times[0][1]: found NaN":      func(in instanceOf) { in.TravelTimes = [][]float64{{0, math.NaN(), 0, 0, 0, 0}, 5: nil} },
		"forbidden_arcs[0]: found the index": func(in instanceOf) { in.ForbiddenArcs[0][1] = 6 },
		`"b" in conflict with itself`:        func(in instanceOf) { in.Conflicts[0][0] = 2 },
		`conflicts[1]: found "t", which is`:  func(in instanceOf) { in.Conflicts[1][0] = 5 },
	} {
		in := line()
		spoil(in)
		assertFault(t, in.Validate(), want)
	}
}
