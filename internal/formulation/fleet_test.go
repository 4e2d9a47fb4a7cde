package formulation

import (
	"flag"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var days = flag.Uint64("days", 60, "awkward days on which CBC is compared with brute force")

// dayForSolvers moves each limit of a day a little later, by an amount that no sum of its times or demands comes near.
func dayForSolvers(in *instance.Instance) *instance.Instance {
	loosen := func(limits ...**float64) {
		for _, limit := range limits {
			if *limit != nil {
				*limit = new(**limit + 0.0371)
			}
		}
	}
	if forSolvers(in); in.ShiftEnd != nil {
		in.MaxDuration = 0
	}
	loosen(&in.ShiftEnd, &in.Capacity)
	for i := range in.Nodes {
		loosen(&in.Nodes[i].Latest)
	}
	for v := range in.Fleet {
		loosen(&in.Fleet[v].ShiftEnd, &in.Fleet[v].MaxDuration, &in.Fleet[v].Capacity)
	}
	return in
}

func TestCBCFindsTheBruteForceOptimumUnderEveryRule(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil || testing.Short() {
		t.Skip("runs CBC")
	}
	met := map[string]bool{}
	for seed := range *days {
		in := dayForSolvers(brute.SizedDay(seed, 3+int(seed%3)))
		readers[0].agrees(t, in, true, []string{"lp", "mps"}[seed%2])
		for _, rule := range build(t, in, Settings{Mixed: true}).net.Rules() {
			met[rule] = true
		}
	}
	assert.Len(t, met, 5, "some rule was not put to the test")
}

func TestTheCompactModelNamesTheRulesThatItCannotState(t *testing.T) {
	in := line(3, 2, 9)
	in.Capacity, in.Nodes[1].Demand, in.Nodes[2].Demand, in.Nodes[3].Earliest = new(3.0), 2, 2, 4
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	_, err = Build(t.Context(), net, Settings{})
	require.ErrorIs(t, err, ErrRules)
	assert.ErrorContains(t, err, "time windows, capacity")
}

func TestAPlanKeepsItsVehicles(t *testing.T) {
	in := line(2, 0, 9)
	in.Fleet, in.Nodes[1].Skills = []instance.Vehicle{{}, {Skills: []string{"gas"}}}, []string{"gas"}
	m := build(t, in, Settings{Mixed: true})
	values := make([]float64, len(m.Columns))
	for j, c := range m.Columns {
		if c.Kind == Travel && (c.Subject == Subject{0, 1, 1} || c.Subject == Subject{1, 3, 1}) {
			values[j] = 1
		}
	}
	plan, ok := m.Plan(values)
	require.True(t, ok)
	assert.Equal(t, instance.Plan{nil, {1}}, plan)
	assert.Equal(t, Absent, m.Y(1, 0))
}
