package main

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// saved solves a day, and returns what -o wrote under that name.
func saved(t *testing.T, day, name string, flags ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	assert.Empty(t, succeed(t, append([]string{"solve", tempFile(t, "day.json", day), "-o", path}, flags...)...).stdout)
	return contentOf(t, path)
}

func TestOutputIsJSONUnlessTheExtensionSaysOtherwise(t *testing.T) {
	assert.Equal(t, 40.0, *parseResult(t, saved(t, swabs, "monday.plan")).Profit)
	assert.Contains(t, saved(t, swabs, "plan.TXT"), "swabs: optimal plan, profit 40\n")

	path := tempFile(t, "plan.json", "earlier")
	printed := succeed(t, "solve", tempFile(t, "day.json", swabs), "-o", path, "--json").stdout
	assert.Equal(t, printed, contentOf(t, path))
}

func TestItinerary(t *testing.T) {
	assert.Equal(t, `route,stop,id,status,arrival,departure,profit,mandatory,group,x,y,travel,route_travel
1,0,depot,start,0,0,,,,0,0,,13.122417
1,1,A,visited,5,7,10,true,,3,4,5,
1,2,C,visited,13.708204,13.708204,5,false,,9,1,6.708204,
1,3,lab,end,15.122417,15.122417,,,,10,0,1.414214,
,,B,not_selected,,,25,false,,6,8,,
,,far,unreachable,,,99,false,,90,0,,
`, saved(t, swabs, "plan.csv", "--vehicles", "1"))
}

func TestItineraryMarksUTF8WhereItMatters(t *testing.T) {
	assert.True(t, strings.HasPrefix(saved(t, strings.ReplaceAll(swabs, `"C"`, `"Müller"`), "plan.csv"), "\uFEFFroute,"))
}

func TestGeoJSON(t *testing.T) {
	const day = `{"vehicles": 1, "max_duration": 9, "start": 7, "end": "open", "travel_times": [[0, 2, 50], [2, 0, 50], [50, 50, 0]], "nodes": [
		{"id": 7, "lat": 51, "lon": 1}, {"id": "a", "lat": 52, "lon": 2, "profit": 3, "group": "g"}, {"id": "b", "lat": 53, "lon": 3}]}`
	assert.JSONEq(t, `{"type": "FeatureCollection", "travel": 2, "features": [
		{"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[1, 51], [2, 52]]},
		 "properties": {"route": 1, "vehicle": 1, "profit": 3, "duration": 2, "travel": 2, "leave_by": 0, "stroke": "#0072b2"}},
		{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 51]},
		 "properties": {"id": 7, "status": "start", "profit": 0, "mandatory": false}},
		{"type": "Feature", "geometry": {"type": "Point", "coordinates": [2, 52]},
		 "properties": {"id": "a", "status": "visited", "profit": 3, "mandatory": false, "group": "g", "route": 1, "vehicle": 1,
		  "stop": 1, "arrival": 2, "departure": 2}},
		{"type": "Feature", "geometry": {"type": "Point", "coordinates": [3, 53]},
		 "properties": {"id": "b", "status": "unreachable", "profit": 0, "mandatory": false,
		  "detail": "On a route of its own a vehicle takes 50, which is over the limit of 9."}}
	]}`, saved(t, day, "plan.geojson"))
}

func TestIdsStayText(t *testing.T) {
	const escape = `\u001b[2J\u009b`
	day := strings.NewReplacer(`"A"`, `"=1+1"`, `"B"`, `"<b>&"`, `"C"`, `"`+escape+`"`, `"swabs"`, `"</text>`+escape+`"`).Replace(swabs)
	path, svg := tempFile(t, "day.json", day), filepath.Join(t.TempDir(), "plan.svg")
	text := succeed(t, "solve", path, "--plot", svg)
	asJSON := succeed(t, "solve", path, "--json").stdout
	itinerary, geo := saved(t, day, "plan.csv"), saved(t, day, "plan.geojson")
	plain := tempFile(t, "plain.json", swabs)
	plan := tempFile(t, "plan.json", asJSON)
	for name, output := range map[string]string{
		"text": text.stdout, "JSON": asJSON, "CSV": itinerary, "GeoJSON": geo, "SVG": contentOf(t, svg),
		"convert": succeed(t, "convert", path).stdout,
		"verify":  run(t, "verify", plain, plan).stdout,
		"notes":   run(t, "solve", plain, "--initial", plan).stderr,
		"error":   run(t, "solve", "\x1b[2J").stderr,
	} {
		assert.Contains(t, output, "[2J", name)
		assert.False(t, strings.ContainsAny(output, "\x1b\u009b"), name)
	}

	rows, err := csv.NewReader(strings.NewReader(itinerary)).ReadAll()
	require.NoError(t, err)
	var ids []string
	for _, row := range rows {
		ids = append(ids, row[2])
	}
	assert.Subset(t, ids, []string{"'=1+1", "<b>&", `\x1b[2J\u009b`})

	var drawing struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(contentOf(t, svg)), &drawing))
	assert.Subset(t, drawing.Texts, []string{"=1+1", "<b>&"})

	var collection struct {
		Features []struct{ Properties struct{ ID string } }
	}
	require.NoError(t, json.Unmarshal([]byte(geo), &collection))
	ids = nil
	for _, feature := range collection.Features {
		ids = append(ids, feature.Properties.ID)
	}
	assert.Subset(t, ids, []string{"=1+1", "<b>&", "\x1b[2J\u009b"})
}

func TestPlot(t *testing.T) {
	day, svg := tempFile(t, "day.json", swabs), filepath.Join(t.TempDir(), "plan.svg")
	succeed(t, "plot", day, "-o", svg)
	assert.Contains(t, contentOf(t, svg), ">Customer (4)<")
	succeed(t, "plot", day, planOf(t, "depot A C lab", "depot B lab"), "-o", svg)
	assert.Contains(t, contentOf(t, svg), ">swabs: profit 40 from 3 customers on 2 routes<")
	got := succeed(t, "plot", day, planOf(t, "depot B A C lab"), "-o", svg)
	assert.Contains(t, got.stderr, "in conflict")
	assert.Contains(t, contentOf(t, svg), ">swabs: not a valid plan<")
}

func TestGeoJSONCrossesTheAntimeridianInPieces(t *testing.T) {
	const fiji = "id,lat,lon,profit\nWaiyevo,-16.79,179.98,\nMatei,-16.69,-179.88,10\n"
	path := filepath.Join(t.TempDir(), "f.geojson")
	succeed(t, "solve", tempFile(t, "fiji.csv", fiji), "--vehicles", "1", "--max-duration", "120", "--speed", "30", "-o", path)
	assert.Contains(t, contentOf(t, path), `"MultiLineString"`)
}

func TestPlotOfAFarStop(t *testing.T) {
	folder := t.TempDir()
	far := tempFile(t, "far.csv", "id,x,y,profit\nD,0,0,\nA,1e90,1,1\n")
	succeed(t, "plot", far, "--vehicles", "1", "--max-duration", "60", "-o", filepath.Join(folder, "f.svg"))
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, left, 1)
	assert.Contains(t, contentOf(t, filepath.Join(folder, "f.svg")), ">A<")
}

func TestEveryCommandWritesToDevStdout(t *testing.T) {
	day := tempFile(t, "day.json", swabs)
	chao := tempFile(t, "p1.2.a.txt", "n 6\nm 2\ntmax 30\n0 0 0\n1 1 5\n2 1 5\n3 2 5\n2 4 5\n0 1 0\n")
	log := tempFile(t, "runs.jsonl", succeed(t, "bench", "run", day).stdout)
	for once, args := range map[string][]string{
		`"stop_reason"`:  {"solve", day, "--json"},
		`"unvisited"`:    {"solve", day},
		"</svg>":         {"plot", day},
		`"max_duration"`: {"convert", day},
		"\nEnd":          {"export", day},
		`"nodes": [`:     {"generate", chao, "--scheme", "CM-CPI"},
		`"status"`:       {"bench", "run", day},
		"Summary":        {"bench", "report", log},
	} {
		got := succeed(t, append(args, "-o", "/dev/stdout")...)
		assert.Equal(t, 1, strings.Count(got.stdout, once), "%v: %s", args, got.stdout)
	}
}
