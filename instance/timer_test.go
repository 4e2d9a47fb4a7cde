package instance_test

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var tangles = flag.Uint64("tangles", 1500, "the number of tangled plans whose timing is compared with exhaustive search")

func TestTimingAgreesWithExhaustiveSearch(t *testing.T) {
	found := map[bool]int{}
	for seed := range seeds(*tangles) {
		in, plan := brute.Tangle(seed, 5+int(seed%4), 2+int(seed%3), 2)
		require.NoError(t, in.Validate())
		feasible := brute.InTime(in, plan)
		require.Equal(t, feasible, in.Check(plan) == nil, "seed %d: %v", seed, in.Check(plan))
		require.Equal(t, feasible, in.CheckTimes(in.Timetable(plan)) == nil, "seed %d: %v", seed, in.CheckTimes(in.Timetable(plan)))
		found[feasible]++
	}
	t.Log(found)
	assert.Greater(t, min(found[true], found[false]), int(seeds(*tangles)/8))
}

func TestLargeTanglesAreTimed(t *testing.T) {
	for seed := range uint64(4) {
		in, plan := brute.Tangle(seed, 1000, 80, 0)
		require.Empty(t, in.Check(plan), seed)
		require.Empty(t, in.CheckTimes(in.Timetable(plan)), seed)
	}
}

// Each vehicle waits for the other at its first stop. The times would creep on for 1e18 rounds.
func TestCrewsThatCrossAreFoundOutAtOnce(t *testing.T) {
	lift := instance.Node{Crew: 2, Service: 1e-9}
	for _, breaks := range [][]instance.Break{nil, {{Duration: 5, Latest: 1e8}, {Duration: 1, Earliest: 3, Latest: 1e8}}} {
		in := &instance.Instance{Vehicles: 2, MaxDuration: 1e9, Breaks: breaks, Nodes: []instance.Node{{}, lift, lift}}
		assert.Equal(t, "[the crew of 3 cannot meet: route 1 and route 2 cannot begin there together and keep their other times]",
			fmt.Sprint(in.Check(instance.Plan{{1, 2}, {2, 1}})))
		assert.Empty(t, in.Check(instance.Plan{{1, 2}, {1, 2}}))
	}
}

// The break between the two visits is only just too long for their gap, so they push each other on by a hair at a time,
// until they are so late that the break can come before both.
func TestABreakThatMakesACycleMovesOutOfIt(t *testing.T) {
	in := &instance.Instance{
		Vehicles: 1, MaxDuration: 1e9, Breaks: []instance.Break{{Duration: 1000, Earliest: 500, Latest: 2000}},
		Nodes: []instance.Node{{}, {Service: 500}, {Service: 2001, After: &instance.After{Node: 1, MaxGap: new(1000 - 1.001e-6)}}},
	}
	assert.Equal(t, []instance.TakenBreak{{Begin: 500, End: 1500, Before: 1}}, in.Timetable(instance.Plan{{1, 2}})[0].Breaks)
	assert.Empty(t, in.Check(instance.Plan{{1, 2}}))
	in.Nodes[1].Latest = new(1499.0)
	assert.Contains(t, fmt.Sprint(in.Check(instance.Plan{{1, 2}})), "the gap before 3 cannot be kept")
}

// A is earliest if the break comes after it, and B if the break fills the wait for A. No timetable has both at their
// earliest, and a crew at each needs just that.
func TestTimesThatAreEachPossibleButNotTogether(t *testing.T) {
	in := &instance.Instance{
		MaxDuration: 99, Fleet: []instance.Vehicle{{Breaks: []instance.Break{{Duration: 10, Latest: 12}}}, {}, {}},
		Nodes: []instance.Node{{}, {Crew: 2, Earliest: 8, Service: 3}, {Crew: 2, Service: 5}, {Latest: new(11.0)}, {Latest: new(18.0)}},
	}
	both := instance.Plan{{1, 2}, {1, 3}, {2, 4}}
	require.Len(t, in.Check(both), 1)
	assert.Equal(t, instance.CrewApart, in.Check(both)[0].Rule)
	for v := 1; v <= 2; v++ {
		one := slices.Clone(both)
		one[v] = one[v][:1]
		assert.Empty(t, in.Check(one))
	}
}

func BenchmarkCheckOfARound(b *testing.B) {
	in, plan := brute.Tangle(1, 1000, 80, 0)
	b.ReportAllocs()
	for b.Loop() {
		require.Empty(b, in.Check(plan))
	}
}
