package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

const (
	namedStops   = "id,profit\nbase,0\nZoë,1\n007,2\n"
	sampleMatrix = ",base,Zoë,007\nbase,0,1.5,2\nZoë,3,0,null\n007,5,6,0\n"
	sampleOSRM   = `{"code": "Ok", "sources": [{"location": [1, 2]}], "durations": [[0, 90, 120], [180, 0, null], [300, 360, 0]]}`
)

func withMatrix(matrix string) instance.ReadOptions {
	options := fleet()
	options.Matrix, options.MatrixFile = strings.NewReader(matrix), "m"
	return options
}

func matrixWith(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleMatrix) }

func TestMatrixLayouts(t *testing.T) {
	for name, c := range map[string]struct{ text, warning string }{
		"labelled":       {text: sampleMatrix},
		"OSRM":           {text: sampleOSRM},
		"corner":         {text: "from/to" + sampleMatrix},
		"no corner":      {text: sampleMatrix[1:]},
		"any order":      {text: ",007,base,Zoë\nZoë,inf,3,-\n007,0,5,6\nbase,2,,1.5\n"},
		"other stops":    {text: ",base,gone,Zoë,007\nbase,0,9,1.5,2\ngone,9,9,9,9\nZoë,3,9,0,null\n007,5,9,6,0\n"},
		"other spelling": {text: matrixWith("base", "BASE", "ë", "e\u0308")},
		"column labels":  {text: "007,base,Zoë\n0,5,6\n2,0,1.5\nnull,3,0\n"},
		"row labels":     {text: "base,0,1.5,2\n007,5,6,0\nZoë,3,0,null\n"},
		"bare":           {text: "0,1.5,2\n3,0,null\n5,6,0"},
		"spaces":         {text: " 0  1.5 2\n3 0 null\n5 6 0\n"},
		"tabs":           {text: matrixWith(",", "\t")},
		"decimal commas": {text: matrixWith(",", ";", ".", ",", "\n", ";\r\n;;;\r\n")},
		"title":          {"Road times,,,\n" + sampleMatrix, `m:1: ignoring "Road times,,,", above the header`},
		"empty cell":     {matrixWith("null", ""), "m: taking the cells with no time (1 of them) as forbidden arcs"},
	} {
		in, warnings, err := read(namedStops, withMatrix(c.text))
		require.NoError(t, err, name)
		assert.Equal(t, [][]float64{{0, 1.5, 2}, {3, 0, inf}, {5, 6, 0}}, in.TravelTimes, name)
		assert.Equal(t, c.warning, strings.Join(warnings, "\n"), name)
	}
}

func TestMatrixOfNumericIDs(t *testing.T) {
	const times = "0,1,2\n1,0,3\n2,4,0\n"
	for _, matrix := range []string{times, "0,1,2\n" + times, ",0,1,2\n0,0,1,2\n1,1,0,3\n2,2,4,0\n", "0,0,1,2\n0,0,1,2\n1,1,0,3\n2,2,4,0\n"} {
		in := mustRead(t, "id,profit\n0,0\n1,1\n2,1\n", withMatrix(matrix))
		assert.Equal(t, [][]float64{{0, 1, 2}, {1, 0, 3}, {2, 4, 0}}, in.TravelTimes, matrix)
	}
}

func TestMatrixWarnings(t *testing.T) {
	options := withMatrix(matrixWith("3,0", "3,7"))
	options.Speed = 30
	in, warnings, err := read("id,x,y,profit\nbase,1,1,0\nZoë,,,1\n007,2,2,2\n", options)
	require.NoError(t, err)
	assert.Equal(t, instance.NoCoordinates, in.Coordinates)
	assert.Equal(t, []string{
		`m: the time from "Zoë" to "Zoë" is 7 rather than 0: check the order of the rows and columns`,
		`in:3: ignoring all positions, since "Zoë" has none`,
		"in: the speed has no effect: it applies only to lat and lon, with no matrix of travel times",
	}, warnings)
}

func TestMatrixFaults(t *testing.T) {
	for _, c := range [][2]string{
		{"", "m: the file is empty"},
		{matrixWith("007", "7"), `m:1: found no column labelled "007", expected the id of every stop, or no labels: did you mean "7"?`},
		{matrixWith("\n007", "\n7"), `found no row labelled "007"`},
		{sampleMatrix + "base,0,1,2\n", `m:5: found a second row labelled "base"`},
		{matrixWith("007\n", "007,base\n"), `m:1: found two columns labelled "base"`},
		{matrixWith("1.5", "-1"), `m:2: from "base" to "Zoë": found -1`},
		{matrixWith("1.5", "NaN"), `m:2: from "base" to "Zoë": found "NaN"`},
		{matrixWith(",null", ""), "m:3: found 2 times, expected 3"},
		{"0,soon,2\n3,0,4\n5,6,0\n", `m:1: from "base" to "Zoë": found "soon"`},
		{"0,1,2,3\n1,0,2,3\n1,2,0,3\n1,2,3,0\n", "m:1: found 4 times, expected 3"},
		{"0,1,2\n1,0,2\n", "m:2: found 2 rows of times, expected 3"},
		{"0,1,2\n1,0,2\n1,2,0\n1,1,1\n", "m:4: found more than 3 rows"},
		{`{"code": "TooBig", "message": "Too many"}`, `m: code: found "TooBig", with the message "Too many"`},
		{`{"distances": [[0]]}`, "durations: missing"},
		{`{"durations": [[0]]}`, "m:1:2: durations: found 1 rows, expected 3"},
		{`{"durations": [[0], [0], [0]]}`, "found 1 columns, expected 3"},
		{`{"durations": [], "durations": []}`, "twice"},
		{"[\n [0]]", "found an array, expected a CSV table, or an OSRM reply"},
	} {
		_, _, err := read(namedStops, withMatrix(c[0]))
		assertFault(t, err, c[1])
	}
}
