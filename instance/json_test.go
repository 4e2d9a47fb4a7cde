package instance_test

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

const sampleJSON = `{
  "name": "café <b>&",
  "metadata": {"day":[1,2.50,{"a b":null}],"note":"\u001b[2J"},
  "vehicles": 2,
  "max_duration": 30.5,
  "start": "depot",
  "end": "open",
  "nodes": [
    {"id": "depot", "x": 0, "y": 0},
    {"id": "007", "x": 3, "y": 4, "profit": 10, "service": 2, "mandatory": true, "group": "flu"},
    {"id": 12345678901234567890, "x": -6, "y": 1e-07, "profit": 1000000000000, "metadata": "ring twice"},
    {"id": "=1+1\u009b\"", "x": 9, "y": 1, "profit": 0}
  ],
  "travel_times": [
    [0, 1, 2, null],
    [1, 0, 2, 3],
    [1, 2, 0, 0.1],
    [1, 2, 3, 0]
  ],
  "forbidden_arcs": [
    ["depot", "007"]
  ],
  "conflicts": [
    ["007", 12345678901234567890]
  ]
}
`

func caseFiles(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob("../testdata/cases/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func TestCasesHaveTheirStatedAnswers(t *testing.T) {
	for _, path := range caseFiles(t) {
		in, err := instance.ReadFile(path, instance.ReadOptions{})
		require.NoError(t, err)
		var stated struct {
			Status string
			Profit float64
		}
		require.NoError(t, json.Unmarshal(in.Metadata, &stated))
		profit, _, feasible := brute.Solve(in)
		assert.Equal(t, stated.Status == "optimal", feasible, path)
		assert.InDelta(t, stated.Profit, profit, 1e-9, path)
	}
}

func TestJSONIsWrittenAsItWasRead(t *testing.T) {
	in := mustRead(t, sampleJSON, instance.ReadOptions{})
	assert.Equal(t, instance.OpenEnd, in.End)
	assert.Equal(t, inf, in.Travel(0, 3))
	assert.Equal(t, [][2]int{{1, 2}}, in.Conflicts)
	assert.Equal(t, sampleJSON, written(t, in))
}

func TestJSONRoundTripIsLossless(t *testing.T) {
	for seed := range seeds(500) {
		in := brute.Random(seed)
		back := mustRead(t, written(t, in), instance.ReadOptions{})
		for i := range in.Nodes {
			in.Nodes[i].ID = in.ID(i)
		}
		require.Equal(t, in, back)
	}
}

func TestJSONDefaultsAndIDs(t *testing.T) {
	in := mustRead(t, `{"$schema": "s", "conflicts": [["2", 3e0]], "vehicles": 2.0, "max_duration": 0, "nodes": [
		{"x": 0, "y": 0, "group": null}, {"x": 0, "y": 0, "group": 4}, {"id": "3", "x": 0, "y": 0}, {"id": "open", "x": 0, "y": 0}]}`,
		instance.ReadOptions{})
	assert.Equal(t, []int{0, 3}, []int{in.Start, in.End})
	assert.Equal(t, [][2]int{{1, 2}}, in.Conflicts)
	assert.Equal(t, "4", in.Nodes[1].Group)
	assert.Equal(t, []instance.ID{instance.NumberID(2), instance.TextID("3")}, []instance.ID{in.ID(1), in.ID(2)})
	assert.Equal(t, 3, mustRead(t, written(t, in), instance.ReadOptions{End: "open"}).End, "a node's id wins over the word")

	in.End = instance.OpenEnd
	assertFault(t, in.WriteJSON(io.Discard), "open routes cannot be written")
}

func TestIDMarshals(t *testing.T) {
	var ids []instance.ID
	require.NoError(t, json.Unmarshal([]byte(`["007", 7, -1.0]`), &ids))
	assert.Equal(t, []bool{false, true}, []bool{ids[0].IsNumber(), ids[1].IsNumber()})
	text, err := json.Marshal(ids)
	require.NoError(t, err)
	assert.Equal(t, `["007",7,-1]`, string(text))
	for _, bad := range []string{"1.5", "true", "null", "[]"} {
		assert.ErrorContains(t, json.Unmarshal([]byte(bad), new(instance.ID)), "a string or a whole number")
	}
}

func TestJSONFaults(t *testing.T) {
	with := func(old, changed string) string {
		require.Contains(t, sampleJSON, old)
		return strings.Replace(sampleJSON, old, changed, 1)
	}
	assertRefused(t, instance.ReadOptions{}, [][2]string{
		{with("mandatory", "mandatroy"), `in:10:63: nodes[1].mandatroy: found the unknown key "mandatroy": did you mean "mandatory"?`},
		{with("service", "serviceTime"), `did you mean "service"`},
		{with("max_duration", "duration"), `did you mean "max_duration"`},
		{with("vehicles", `\u001b[2J`), `in:4:3: "\x1b[2J": found the unknown key "\x1b[2J"`},
		{with(`"y": 4`, `"x": 4`), `in:10:27: nodes[1].x: found the key "x" twice`},
		{with(`"y": 4, `, ""), "in:10:5: nodes[1].y: missing"},
		{with(`"y": 4`, `"y": 4, "lat": 1, "lon": 1`), "one kind of position"},
		{with(`"x": 3, "y": 4`, `"lat": 1, "lon": 1`), "in:10:5: nodes[1]: found x, y and lat, lon on different nodes"},
		{with(`"profit": 10`, `"profit": NaN`), `in:10:45: nodes[1].profit: found "NaN", expected a number`},
		{with(`"profit": 10`, `"profit": "10"`), `found the string "10", expected a number`},
		{with(`"profit": 10`, `"profit": 1e999`), "found 1e999, expected a finite number"},
		{with(`"profit": 10`, `"profit": 010`), `found "010", expected a number`},
		{with(`"service": 2`, `"service": -2`), "in:10:60: nodes[1].service: found -2, expected a time"},
		{with("true", "1"), "nodes[1].mandatory: found 1, expected true or false"},
		{with(`"flu"`, "[]"), "nodes[1].group: found an array, expected a string"},
		{with(`"id": "007"`, `"id": 1.5`), "nodes[1].id: found 1.5, expected an id"},
		{with(`"id": "007"`, `"id": ""`), `found the string "", expected an id`},
		{with(`"id": "007"`, `"id": "depot"`), `in:10:12: nodes[1].id: found "depot" again, expected a unique id: the node on line 9`},
		{with(`"vehicles": 2`, `"vehicles": 2.5`), "in:4:15: vehicles: found 2.5, expected a whole number"},
		{with(`"vehicles": 2`, `"vehicles": 0`), "in:4:15: vehicles: found 0"},
		{with(`"vehicles": 2`, `"speed": 0`), "speed: found 0"},
		{with(`"vehicles": 2,`, ""), "in: vehicles: missing"},
		{with(`"max_duration": 30.5,`, ""), "in: max_duration: missing"},
		{with("30.5", "-1"), "in:5:19: max_duration: found -1"},
		{`{"instance": "day", "routes": []}`, `found the key "instance" of a result, expected an instance`},
		{sampleOSRM, "an OSRM reply (which goes after --matrix)"},
		{with("30.5", "30,5"), "in:5:22: found 5, expected a key in double quotes"},
		{with(`"start": "depot"`, `"start": "Depot"`), `in:6:12: start: found the unknown id "Depot", expected the id of a node: did you mean "depot"?`},
		{with(`["depot", "007"]`, `["depot", 7]`), `in:21:15: forbidden_arcs[0][1]: found the unknown id "7", expected the id of a node: did you mean "007"?`},
		{with(`"vehicles"`, `"speed": 1, "vehicles"`) + "{}", "found an object, expected the end of the file"},
		{with(`["depot", "007"]`, `["depot"]`), "forbidden_arcs[0]: found fewer than two ids"},
		{with(`["depot", "007"]`, `["depot", "007", "007"]`), "found more than two ids"},
		{with(`["007", 12345678901234567890]`, `["007", "007"]`), `in:24:5: conflicts: found "007" in conflict with itself`},
		{with(`["007", 12345678901234567890]`, `["007", "depot"]`), "which is the start or the end"},
		{with("0.1]", "-0.1]"), "in:17:15: travel_times[2][3]: found -0.1"},
		{with(", 0.1]", "]"), "in:17:5: travel_times[2]: found 3 times, expected 4"},
		{with("[1, 0, 2, 3],", ""), "in:14:19: travel_times: found 3 rows, expected 4"},
		{with("0.1]", "0.1,]"), "in:17:18: travel_times[2]: found a comma before ]"},
		{with(`30.5,`, "30.5"), `in:6:3: found the string "start", expected a comma or }`},
		{with(`"flu"`, `"C:\data"`), "found a bad escape"},
		{with(`"flu"`, "\"a\tb\""), `found the control character '\t'`},
		{with("2.50", "2."), `metadata.day[1]: found "2.", expected a JSON value`},
		{"// day\n" + sampleJSON, "in:1:1: found a comment"},
		{`{"conflicts": [[1, 9]], "nodes": [{}]}`, `in:1:20: conflicts[0][1]: found the unknown id "9"`},
		{`{"vehicles": 1, "max_duration": 1, "nodes": [{"x": 0, "y": 0}, {}]}`, "nodes[1]: found no position for 2"},
		{`{"vehicles": 1, "max_duration": 1, "nodes": [{"lat": 0, "lon": 0}]}`, "speed: missing"},
		{"{}", "found no nodes"},
		{"[1]", "found an array, expected an object"},
		{" \n", "the file is empty"},
		{"\nhello", `in:2: found "hello", expected JSON`},
	})
}

func TestTruncatedJSONIsRefused(t *testing.T) {
	for n := range len(sampleJSON) - 1 {
		_, _, err := read(sampleJSON[:n], instance.ReadOptions{})
		assertFault(t, err, "expected")
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestWriteJSONReportsFailure(t *testing.T) {
	full := errors.New("disk full")
	assert.ErrorIs(t, line().WriteJSON(failingWriter{full}), full)
}

// validator returns what the schema says of a text.
func validator(t *testing.T) func(text string) error {
	schema, err := jsonschema.NewCompiler().Compile("../schema/instance.schema.json")
	require.NoError(t, err)
	return func(text string) error {
		value, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
		require.NoError(t, err)
		return schema.Validate(value)
	}
}

func TestSchemaAndReaderAgreeOnClockTimes(t *testing.T) {
	validate, taken := validator(t), 0
	for _, hour := range []string{"0", "8", "08", "12", "13", "30", "-1", "\u00a08"} {
		for _, minutes := range []string{"", ":30", "h30", ":5", ":75", ":30:15", ":30:15,5", ".30"} {
			for _, suffix := range []string{"", " ", "pm", "\u202fAM", "  p. m.", "h", " UHR", " x"} {
				text := `{"vehicles": 1, "nodes": [{"x": 0, "y": 0}], "max_duration": "` + hour + minutes + suffix + `"}`
				_, _, err := read(text, instance.ReadOptions{})
				require.Equal(t, err == nil, validate(text) == nil, text)
				if err == nil {
					taken++
				}
			}
		}
	}
	assert.Greater(t, taken, 100)
}

func TestSchema(t *testing.T) {
	validate := validator(t)
	for _, sample := range samples {
		assert.NoError(t, validate(written(t, mustRead(t, sample, fleet()))))
	}
	for seed := range seeds(100) {
		assert.NoError(t, validate(written(t, brute.Random(seed))))
	}
	for _, path := range caseFiles(t) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.NoError(t, validate(string(text)), path)
	}
	assert.NoError(t, validate(sampleFleetJSON))
	assert.NoError(t, validate(written(t, mustRead(t, sampleFleetJSON, instance.ReadOptions{}))))
	for _, change := range [][2]string{
		{"8:30", "8:75"}, {`"demand": 2`, `"demand": -2`}, {`"capacity"`, `"vehicles": 1, "capacity"`}, {`"shift_end": "12:00",`, ""},
		{`"skills": ["nurse"]`, `"skills": "nurse"`}, {`"shift_end"`, `"max_duration": 1, "shift_end"`},
	} {
		assert.Error(t, validate(strings.Replace(sampleFleetJSON, change[0], change[1], 1)), change)
	}
	for _, change := range [][2]string{
		{"mandatory", "mandatroy"}, {"30.5", "-1"}, {`"y": 4, `, ""}, {"0.1]", "-1]"}, {`["depot", "007"]`, `["depot"]`}, {"true", `"yes"`},
	} {
		assert.Error(t, validate(strings.Replace(sampleJSON, change[0], change[1], 1)), change)
	}
}
