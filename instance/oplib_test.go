package instance_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/topstmin/topstmin/instance"
)

const sampleOPLib = `NAME : three towns
COMMENT : id, x, y
TYPE: OP
DIMENSION : 3
COST_LIMIT : 40
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
3 1.0e1 10
2 1.5 2
NODE_SCORE_SECTION
1 1
2 5
3 7
DEPOT_SECTION
2
-1
EOF
`

func TestOPLib(t *testing.T) {
	assert.Equal(t, &instance.Instance{
		Name: "three towns", Vehicles: 1, MaxDuration: 40, Start: 1, End: 1,
		Nodes: []instance.Node{
			{ID: instance.NumberID(1), Profit: 1},
			{ID: instance.NumberID(2), X: 1.5, Y: 2, Profit: 5},
			{ID: instance.NumberID(3), X: 10, Y: 10, Profit: 7},
		},
		TravelTimes: [][]float64{{0, 3, 14}, {3, 0, 12}, {14, 12, 0}},
	}, mustRead(t, sampleOPLib, instance.ReadOptions{}))
}

func TestTSPLIBRounding(t *testing.T) {
	for _, c := range []struct {
		kind, a, b string
		want       float64
	}{
		{"EUC_2D", "0 0", "1 1", 1},
		{"CEIL_2D", "0 0", "1 1", 2},
		{"MAN_2D", "0 0", "1.3 -1.3", 3},
		{"MAX_2D", "0 0", "1.3 -4.5", 5},
		{"EUC_3D", "0 0 0", "2 3 6.1", 7},
		{"MAN_3D", "0 0 0", "2 3 6.1", 11},
		{"MAX_3D", "0 0 0", "2 3 6.1", 6},
		{"ATT", "0 0", "10 0", 4},
		{"ATT", "0 0", "30 10", 10},
		{"GEO", "0.00 0.00", "0.00 1.30", 167},  // 1.5° of a circle of radius 6378.388 is 166.99
		{"GEO", "-0.59 5.00", "0.59 5.00", 219}, // 118′ is 218.94
		{"GEO", "9.10 9.10", "9.10 9.10", 1},
	} {
		text := fmt.Sprintf("DIMENSION: 2\nEDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n1 %s\n2 %s\nNODE_SCORE_SECTION\n1 0 2 0", c.kind, c.a, c.b)
		in := mustRead(t, text, fleet())
		assert.Equal(t, [][]float64{{0, c.want}, {c.want, 0}}, in.TravelTimes, c)
		assert.Equal(t, c.kind == "GEO", in.Coordinates == instance.Geographic)
	}
}

func explicitOPLib(format, weights string) string {
	return "DIMENSION: 4\nCOST_LIMIT: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + format +
		" \nEDGE_WEIGHT_SECTION\n" + weights + "\nNODE_SCORE_SECTION\n1 0\n2 1\n3 1\n4 1\n"
}

func TestTSPLIBLayouts(t *testing.T) {
	for format, weights := range map[string]string{
		"FULL_MATRIX":    "0 1 2 3 1 0\n4 5 2 4 0 6 3 5 6 0",
		"UPPER_ROW":      "1 2 3\n4 5\n6",
		"LOWER_ROW":      "1 2 4 3 5 6",
		"UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
		"LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
		"UPPER_COL":      "1 2 4 3 5 6",
		"LOWER_COL":      "1 2 3 4 5 6",
		"UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
		"LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
	} {
		in := mustRead(t, explicitOPLib(format, weights), instance.ReadOptions{})
		assert.Equal(t, [][]float64{{0, 1, 2, 3}, {1, 0, 4, 5}, {2, 4, 0, 6}, {3, 5, 6, 0}}, in.TravelTimes, format)
		assert.Equal(t, instance.NoCoordinates, in.Coordinates)
	}
	in := mustRead(t, explicitOPLib("UPPER_ROW", "1 2 3 4 5 6\nDISPLAY_DATA_SECTION\n1 0 0 2 0 0 3 0 0 4 8 9"), instance.ReadOptions{})
	assert.Equal(t, instance.Node{ID: instance.NumberID(4), X: 8, Y: 9, Profit: 1}, in.Nodes[3])
}

func TestOPLibFaults(t *testing.T) {
	with := func(old, changed string) string { return strings.Replace(sampleOPLib, old, changed, 1) }
	assertRefused(t, instance.ReadOptions{}, [][2]string{
		{with("DIMENSION : 3", "DIMENSION : 4"), `in:11: NODE_COORD_SECTION: found "NODE_SCORE_SECTION", expected a finite number`},
		{with("DIMENSION : 3", "DIMENSION : 2"), "in:9: NODE_COORD_SECTION: found 3, expected the number of a node, from 1 to 2"},
		{with("DIMENSION : 3\n", ""), "DIMENSION: missing"},
		{with("TYPE: OP", "DIMENSION: 3"), "in:4: DIMENSION: found it twice"},
		{with("COST_LIMIT : 40\n", ""), "max_duration: missing"},
		{with("EUC_2D", "XRAY1"), `in:6: EDGE_WEIGHT_TYPE: found "XRAY1", expected EXPLICIT or one of ATT`},
		{with("3 7", "2 7"), "in:14: NODE_SCORE_SECTION: found node 2 twice"},
		{with("3 7", "3 -7"), "in:14: profit: found -7"},
		{with("3 7", "3 7\n4 1"), "in:15: DIMENSION: found the number"},
		{with("-1", "3"), "expected -1 after the one depot"},
		{with("DEPOT", "DEMAND"), `found the section "DEMAND_SECTION"`},
		{strings.Split(sampleOPLib, "NODE_SCORE")[0], "NODE_SCORE_SECTION: missing"},
		{strings.Split(sampleOPLib, "3 7")[0], "found the end of the file"},
		{explicitOPLib("DIAGONAL", "1"), `EDGE_WEIGHT_FORMAT: found "DIAGONAL"`},
		{explicitOPLib("UPPER_ROW", "1 2 -3"), "in:6: EDGE_WEIGHT_SECTION: found -3"},
	})
}
