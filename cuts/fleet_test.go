package cuts

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// twoVehicles returns four customers of an hour each, for two vehicles that have all day.
func twoVehicles() *instance.Instance {
	in := roads(6, 0, 1, 480)
	in.Fleet = make([]instance.Vehicle, 2)
	for i := 1; i <= 4; i++ {
		in.Nodes[i].Service = 60
	}
	return in
}

func TestFleetCutsFindWhatIsOverfull(t *testing.T) {
	for name, c := range map[string]struct {
		change    func(*instance.Instance)
		customers []int32
	}{
		"the only fitter has a short shift": {func(in *instance.Instance) {
			in.Fleet[0].Skills, in.Fleet[0].MaxDuration = []string{"gas"}, new(130.0)
			for i := 1; i <= 3; i++ {
				in.Nodes[i].Skills = []string{"gas"}
			}
		}, []int32{1, 2, 3}},
		"three appointments at noon": {func(in *instance.Instance) {
			for i := 2; i <= 4; i++ {
				in.Nodes[i].Earliest, in.Nodes[i].Latest = 245, new(250.0)
			}
		}, []int32{2, 3, 4}},
		"only the lorry takes the heavy loads": {func(in *instance.Instance) {
			in.Fleet[0].Capacity, in.Fleet[1].Capacity = new(2.0), new(10.0)
			in.Nodes[1].Demand, in.Nodes[2].Demand, in.Nodes[3].Demand, in.Nodes[4].Demand = 4, 1, 4, 3
		}, []int32{1, 3, 4}},
	} {
		in := twoVehicles()
		c.change(in)
		g := NewGraph(network(t, in), Directed, nil)
		found := NewSeparator(g, 2, nil).Separate(Point{Visits: []float64{0, 1, 1, 1, 1, 0}}, Fleet, 1)
		require.Len(t, found, 1, name)
		var whole []int32
		for _, v := range found[0].Visits {
			whole = append(whole, v.Customer)
		}
		assert.Equal(t, c.customers, whole, name)
	}
}

func TestCheckGivesEachRouteItsOwnVehicle(t *testing.T) {
	in := twoVehicles()
	in.Fleet[0].Skills, in.Nodes[3].Skills, in.Nodes[4].Skills = []string{"gas"}, []string{"gas"}, []string{"gas"}
	g := NewGraph(network(t, in), Directed, nil)
	s := NewSeparator(g, 2, nil)

	plan, found := s.Check(planPoint(g, instance.Plan{{1, 2}, {3, 4}}))
	assert.Empty(t, found)
	assert.Equal(t, instance.Plan{{3, 4}, {1, 2}}, plan)

	point := planPoint(g, instance.Plan{{1, 3}, {2, 4}})
	_, found = s.Check(point)
	require.Len(t, found, 1)
	assert.InDelta(t, 1, excess(g, found[0], point), 0)
}

func TestCheckKeepsCrewsAndGaps(t *testing.T) {
	in := twoVehicles()
	in.Nodes[1].Crew, in.Nodes[2].Crew = 2, 2 // The nodes 1 to 4 of the network.
	in.Nodes[4].After = &instance.After{Node: 3, MinGap: 400}
	in.Fleet[0].ShiftStart = new(100.0)
	g := NewGraph(network(t, in), Directed, nil)
	s := NewSeparator(g, 2, nil)

	plan, found := s.Check(planPoint(g, instance.Plan{{5}, {6}}))
	assert.Empty(t, found)
	assert.Equal(t, instance.Plan{{6}, {5}}, plan, "only the later shift can keep the gap")
	_, found = s.Check(planPoint(g, instance.Plan{{1, 3}, {2, 4}}))
	assert.Empty(t, found)

	for _, broken := range []instance.Plan{{{1, 3}, {4, 2}}, {{1, 3}, {2}}} {
		point := planPoint(g, broken)
		_, found = s.Check(point)
		require.Len(t, found, 1)
		assert.InDelta(t, 1, excess(g, found[0], point), 0)
	}
}
