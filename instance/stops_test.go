package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

const sampleStops = `id,x,y,profit,service,mandatory,group,conflicts
Dépôt,0,0,,,,,
007,1.125,-2.5,1250,5.5,yes,flu,Zoë|7
Zoë,3,4,6.25,5,no,,
7,5,6,20,0,,covid,
`

func stopsWith(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleStops) }

func TestStopsAsPeopleSaveThem(t *testing.T) {
	want := &instance.Instance{
		Vehicles: 2, MaxDuration: 100, Conflicts: [][2]int{{1, 2}, {1, 3}},
		Nodes: []instance.Node{
			{ID: instance.TextID("Dépôt")},
			{ID: instance.TextID("007"), X: 1.125, Y: -2.5, Profit: 1250, Service: 5.5, Mandatory: true, Group: "flu"},
			{ID: instance.TextID("Zoë"), X: 3, Y: 4, Profit: 6.25, Service: 5},
			{ID: instance.TextID("7"), X: 5, Y: 6, Profit: 20, Group: "covid"},
		},
	}
	for name, c := range map[string]struct{ text, warning string }{
		"plain":             {text: sampleStops},
		"tabs":              {text: stopsWith(",", "\t")},
		"semicolons":        {text: stopsWith(",", ";")},
		"decimal commas":    {text: stopsWith(",", ";", ".", ",")},
		"quoted commas":     {text: stopsWith("1.125", `"1,125"`, "-2.5", `"-2,5"`, "5.5", `"5,5"`, "6.25", `"6,25"`)},
		"thousands":         {text: stopsWith("1250", `"1,250"`)},
		"spaced thousands":  {text: stopsWith("1250", "1\u202f250", "-2.5", "\u22122.5")},
		"capitals":          {text: stopsWith("id,x,y,profit", "ID,X,Y,Profit", "yes", "TRUE", "no", "False")},
		"spaces":            {text: stopsWith(",", " , ", "|", " | ")},
		"marks":             {text: stopsWith("yes", "x", "no", "0")},
		"ones":              {text: stopsWith("yes", "1.0", "Zoë|7", "Zoë|7|Zoë|")},
		"empty rows":        {text: "\n,,,\n" + stopsWith("\n", "\n,,,,,,,\n\n")},
		"trailing commas":   {text: stopsWith("\n", ",,\n")},
		"separator line":    {text: "sep=;\n" + stopsWith(",", ";")},
		"title":             {"Monday, group, \"west\n\n" + sampleStops, `in:1: ignoring "Monday, group, \"west", above the header`},
		"numeric title":     {"2026\n" + sampleStops, `in:1: ignoring "2026"`},
		"bracketed title":   {"[draft]\n" + sampleStops, `in:1: ignoring "[draft]"`},
		"other columns":     {stopsWith("conflicts\n", "conflicts,patient id,lot\n", "\n", ",\"a\nb\",c\n"), `in:1: ignoring the unknown columns: "patient id", "lot"`},
		"column of numbers": {stopsWith("id,x", ",id,x", "Dépôt,", "0,Dépôt,", "007,", "1,007,", "Zoë,", "2,Zoë,", "\n7,", "\n3,7,"), "in:2: ignoring the cells"},
		"short rows":        {stopsWith("0,0,,,,,", "0,0"), "in:2: this row has fewer cells"},
		"long rows":         {stopsWith("covid,", "covid,,"), "in:5: this row has more cells"},
		"ruler":             {stopsWith("conflicts\n", "conflicts\n--,-,-,---,,,,\n"), "in:2: ignoring the rows of dashes"},
		"total":             {sampleStops + "Total,9,7.5,1276.25,10.5,,,\n", `in:6: ignoring the row "Total"`},
	} {
		in, warnings, err := read(c.text, fleet())
		require.NoError(t, err, name)
		for i := range in.Nodes {
			in.Nodes[i].Notes = nil
		}
		assert.Equal(t, want, in, name)
		if c.warning == "" {
			assert.Empty(t, warnings, name)
		} else if assert.Len(t, warnings, 1, name) {
			assert.Contains(t, warnings[0], c.warning)
		}
	}
}

func TestStopsByLatitudeAndLongitude(t *testing.T) {
	options := fleet()
	options.Speed = 30
	in, warnings, err := read("Longitude;Latitude;Metadata\n-1,125;51,480;ring <twice>\n", options)
	require.NoError(t, err)
	assert.Equal(t, instance.Geographic, in.Coordinates)
	assert.Equal(t, []instance.Node{{Lat: 51.48, Lon: -1.125, Metadata: []byte(`"ring <twice>"`)}}, in.Nodes)
	assert.Equal(t, []string{"in:1: there is no profit column, so each stop is worth 1: name one with --column profit=HEADING"}, warnings)
}

func TestStopsWarnOfDoubts(t *testing.T) {
	for text, want := range map[string]string{
		stopsWith("Dépôt,0,0,", "Dépôt,0,0,5"): `in:2: "Dépôt" looks like a customer`,
		stopsWith("covid", "Flu"):              `in:5: "flu" and "Flu" are different groups`,
		"x;y;profit\n0;0;0\n0;0;1.250\n":       "reading the point in 1.250 as a decimal point",
	} {
		_, warnings, err := read(text, fleet())
		require.NoError(t, err)
		require.Len(t, warnings, 1)
		assert.Contains(t, warnings[0], want)
	}
}

func TestStopCalledTotalIsKept(t *testing.T) {
	assert.Len(t, mustRead(t, sampleStops+"Total,1,1,30,,,,\n", fleet()).Nodes, 5)
}

func TestStopsFaults(t *testing.T) {
	assertRefused(t, fleet(), [][2]string{
		{stopsWith("mandatory", "Mandatroy"), `in:1: found the unknown column "Mandatroy": did you mean "mandatory"?`},
		{stopsWith("mandatory", "not mandatory"), `did you mean "mandatory"`},
		{stopsWith("mandatory", "mandetroy"), `did you mean "mandatory"`},
		{stopsWith("service", "service type"), `did you mean "service"`},
		{stopsWith("conflicts", "conflict"), `did you mean "conflicts"`},
		{stopsWith("group", "gruop"), `did you mean "group"`},
		{stopsWith("id,x", "driver_id,x"), `did you mean "id"`},
		{stopsWith("x,y", "latt,lon"), `did you mean "lat"`},
		{stopsWith("x,y", "x offset,y offset"), `did you mean "x"`},
		{stopsWith("group", "Profit"), "in:1: profit: found it as both column 4 and column 7"},
		{stopsWith("yes", "maybe"), `in:3: mandatory: found "maybe", expected yes`},
		{stopsWith("yes", "2"), `in:3: mandatory: found "2"`},
		{stopsWith("5.5", "5 km"), `in:3: service: found "5 km", expected a finite number`},
		{stopsWith("5.5", "NaN"), `in:3: service: found "NaN"`},
		{stopsWith("5.5", "-5"), "in:3: service: found -5"},
		{stopsWith("5.5", "5,5"), "in:3: found 9 cells, expected 8"},
		{stopsWith("Zoë,3,4", "Zoë,3,"), "in:4: y: missing"},
		{stopsWith("Zoë,3,4", "Zoë,,"), `in:4: found no position for "Zoë"`},
		{stopsWith("Zoë|7", "Zoe"), `in:3: conflicts: found the unknown id "Zoe", expected the id of a node: did you mean "Zoë"?`},
		{stopsWith("Zoë|7", "Zoë;7"), "expected ids separated by |"},
		{stopsWith("Zoë|7", "007"), `in:3: conflicts: found "007" in conflict with itself`},
		{"title\n" + stopsWith("flu", `"flu`), "in:4: found a stray or unclosed quote"},
		{"x,y,profit\n0,0,\"1,250\"\n", `in:2: profit: found "1,250", which is ambiguous in this file: write 1250 for the whole number, or 1,2500 for the fraction`},
		{"x;y;profit\n0,5;0.5;1.250\n", `found "1.250", which is ambiguous`},
		{"id,x,y\n", "found no stops"},
		{"0,0,0,0\n1,1,5,2\n", "CSV with a header row"},
	})
	assertRefused(t, instance.ReadOptions{}, [][2]string{{sampleStops, "--vehicles, and the longest time of a route with --max-duration"}})
}
