package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

const sampleTOPTW = `4 2 2 1
0 200
  0 0.00 0.00 0.00 0.00 0 0 0 100
  1 1.00 4.00 10.00 20.00 1 1 1 30 45
  2 2.00 2.00 5.00 15.00 1 3 1 2 4 0 60
`

func TestTOPTW(t *testing.T) {
	in, warnings, err := read(sampleTOPTW, instance.ReadOptions{Vehicles: 3})
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.Equal(t, &instance.Instance{
		Vehicles: 3, MaxDuration: 100,
		Nodes: []instance.Node{
			{ID: instance.NumberID(0)},
			{ID: instance.NumberID(1), X: 1, Y: 4, Service: 10, Profit: 20, Earliest: 30, Latest: new(45.0)},
			{ID: instance.NumberID(2), X: 2, Y: 2, Service: 5, Profit: 15, Latest: new(60.0)},
		},
		TravelTimes: [][]float64{{0, 4.1, 2.8}, {4.1, 0, 2.2}, {2.8, 2.2, 0}},
	}, in)
	for _, saved := range []string{strings.ReplaceAll(sampleTOPTW, " ", "\t"), "\n" + strings.ReplaceAll(sampleTOPTW, "\n", " \n\n")} {
		assert.Equal(t, in, mustRead(t, saved, instance.ReadOptions{Vehicles: 3}))
	}
}

func TestTOPTWCutsOffTwoDecimalsBetweenFractionalPoints(t *testing.T) {
	in := mustRead(t, strings.Replace(sampleTOPTW, "1.00 4.00", "0.00 0.29", 1), instance.ReadOptions{Vehicles: 1})
	assert.Equal(t, []float64{0, 0.29, 2.82}, in.TravelTimes[0])
}

func TestTOPTWDepotThatOpensLate(t *testing.T) {
	shift := mustRead(t, strings.Replace(sampleTOPTW, "0 100", "20 100", 1), instance.ReadOptions{Vehicles: 1}).Shift(0)
	assert.Equal(t, []float64{20, 100}, []float64{shift.From, shift.Until})
}

func TestTOPTWFaults(t *testing.T) {
	with := func(old, changed string) string { return strings.Replace(sampleTOPTW, old, changed, 1) }
	assertRefused(t, instance.ReadOptions{Vehicles: 1}, [][2]string{
		{with("4 2 2", "4 2 3"), "in:5: found the end of the file after 3 nodes, expected the depot and 3 customers"},
		{with("4 2 2", "4 2 1"), "after the last node"},
		{with("30 45", "45 30"), "in:4: latest: the window ends before it begins"},
		{with("20.00", "many"), `in:4: profit: found "many"`},
		{with(" 1 1 1 30 45", ""), "in:4: found"},
		{with("  2 2.00", "  1 2.00"), "in:5: id: found 1 again"},
	})
	assertRefused(t, instance.ReadOptions{}, [][2]string{{sampleTOPTW, "--vehicles"}})
}
