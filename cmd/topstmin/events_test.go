package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// parseEvents holds every line to the published schema, and returns the events by kind.
func parseEvents(t *testing.T, stream string) map[string][]map[string]any {
	t.Helper()
	schema, err := jsonschema.NewCompiler().Compile(checkout + "/schema/event.schema.json")
	require.NoError(t, err)
	events := map[string][]map[string]any{}
	for line := range strings.Lines(stream) {
		var e map[string]any
		require.NoError(t, json.Unmarshal([]byte(line), &e), line)
		require.NoError(t, schema.Validate(e), line)
		kind, _ := e["event"].(string)
		events[kind] = append(events[kind], e)
	}
	return events
}

func TestEventsGiveEachBetterPlanAndEndWithTheResult(t *testing.T) {
	day := hardDay(t)
	got := succeed(t, "solve", day, "--json", "--progress", "json", "--work-limit", "100000", "--threads", "1")
	events := parseEvents(t, got.stderr)
	require.Greater(t, len(events["plan"]), 1)
	document, profit := "", 0.0
	for _, e := range events["plan"] {
		data, err := json.Marshal(e["result"])
		require.NoError(t, err)
		document = string(data)
		file := parseResult(t, document)
		assert.GreaterOrEqual(t, *file.Profit, profit)
		profit = *file.Profit
	}
	assert.JSONEq(t, got.stdout, document)
	assert.Equal(t, profit, events["progress"][len(events["progress"])-1]["profit"])
}

func TestNothingButEventsReachesStandardError(t *testing.T) {
	day, out := tempFile(t, "day.json", swabs), filepath.Join(t.TempDir(), "plan.csv")
	for _, c := range []struct {
		args       []string
		code       int
		kind, text string
	}{
		{[]string{"--fast", day}, exitBadInput, errorEvent, "unknown flag: --fast"},
		{nil, exitBadInput, errorEvent, "the INSTANCE file is missing"},
		{[]string{"absent\x1b.json"}, exitBadInput, errorEvent, `cannot read absent\x1b.json`},
		{[]string{day, "-o", out}, exitSuccess, noteEvent, "optimal plan, profit 40"},
		{[]string{day, "-o", out, "--max-duration", "12"}, exitInfeasible, noteEvent, "cannot all be served"},
		{[]string{day, "-o", out + ".geojson"}, exitSuccess, warningEvent, "longitude and latitude"},
	} {
		got := run(t, append(append([]string{"solve"}, c.args...), "--progress=json")...)
		assert.Equal(t, c.code, got.code, c.text)
		var messages strings.Builder
		for _, e := range parseEvents(t, got.stderr)[c.kind] {
			message, _ := e["message"].(string)
			messages.WriteString(message)
		}
		assert.Contains(t, messages.String(), c.text)
	}
}

func TestQuietEventsKeepThePlans(t *testing.T) {
	events := parseEvents(t, succeed(t, "solve", tempFile(t, "day.json", swabs), "--progress", "json", "--quiet").stderr)
	assert.NotEmpty(t, events["plan"])
	assert.Empty(t, events["progress"])
}

func TestPlansFollowThePreference(t *testing.T) {
	// Every stop fits, so the profit is proven at once and only the travel is left to gain.
	got := succeed(t, "solve", hardDay(t), "--max-duration", "9000", "--progress", "json", "--work-limit", "60000", "--threads", "1")
	var travels []float64
	for _, e := range parseEvents(t, got.stderr)["plan"] {
		if file, _ := e["result"].(map[string]any); file["status"] == "optimal" {
			travel, _ := file["travel"].(float64)
			travels = append(travels, travel)
		}
	}
	require.Greater(t, len(travels), 2)
	assert.Less(t, travels[len(travels)-2], travels[0], "before the final result")
}
