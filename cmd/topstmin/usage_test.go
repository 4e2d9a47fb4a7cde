package main

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBadUsageExitsTwo(t *testing.T) {
	day := tempFile(t, "day.json", swabs)
	timesOnly := tempFile(t, "times.json", `{"vehicles": 1, "max_duration": 9, "nodes": [{}, {}], "travel_times": [[0, 1], [1, 0]]}`)
	out := func(name string) string { return filepath.Join(t.TempDir(), name) }
	for want, args := range map[string][]string{
		"a command is missing":             {},
		`unknown command "slove"`:          {"slove"},
		`unknown command "tcsh"`:           {"completion", "tcsh"},
		"the INSTANCE file is missing":     {"solve"},
		"the RESULT file is missing":       {"verify", day},
		"the name of the RESULT file":      {"verify", day, ""},
		`unexpected argument "more"`:       {"solve", day, "more"},
		"unknown flag: --fast":             {"solve", day, "--fast"},
		"expected a time such as 90s":      {"solve", day, "--time-limit", "-1"},
		"expected a fraction from 0 to 1":  {"solve", day, "--gap", "NaN"},
		"expected a size such as 256MiB":   {"solve", day, "--memory-limit", "1,5GiB"},
		"a whole number from 0 to 1024":    {"solve", day, "--threads", "-2"},
		"a whole number from 1":            {"solve", day, "--vehicles", "1.5"},
		"expected a speed above 0":         {"solve", day, "--speed", "0"},
		`unknown method "best"`:            {"solve", day, "--method", "best"},
		`unknown cut family "gomory"`:      {"solve", day, "--cuts", "route,gomory"},
		`"garage"`:                         {"solve", day, "--start", "garage"},
		"cannot read absent.json":          {"solve", "absent.json"},
		"cannot read absent.csv":           {"solve", day, "--matrix", "absent.csv"},
		"it is a folder":                   {"verify", day, t.TempDir()},
		"only one file can be read from":   {"verify", "-", "-"},
		"expected .json, .csv, .xlsx":      {"solve", day, "-o", out("plan.ods")},
		"use --plot for a picture":         {"solve", day, "-o", out("plan.png")},
		"ends in .svg, .png or .pdf":       {"solve", day, "--plot", out("plan.jpg")},
		"would destroy the input":          {"solve", day, "-o", day},
		"GeoJSON needs coordinates":        {"solve", timesOnly, "-o", out("plan.geojson")},
		"convert writes JSON":              {"convert", day, "-o", out("day.csv")},
		"the picture needs a name":         {"plot", day},
		"has no coordinates to map":        {"plot", timesOnly, "-o", out("map.svg")},
		"day.json: routes: missing":        {"solve", day, "--initial", day},
		"is not a plan for this instance:": {"plot", day, planOf(t, "depot Z lab"), "-o", out("map.svg")},
	} {
		got := run(t, args...)
		assert.Equal(t, exitBadInput, got.code, want)
		assert.Contains(t, got.stderr, want)
		assert.NotContains(t, got.stderr, "bound", "the search began")
		assert.Empty(t, got.stdout, want)
	}
	assert.Equal(t, swabs, contentOf(t, day))
}

func TestBadInputNamesPlaceAndCause(t *testing.T) {
	edit := func(from, to string) string { return strings.Replace(swabs, from, to, 1) }
	for name, c := range map[string]struct{ content, want string }{
		"empty":         {"", `day.*empty`},
		"truncated":     {swabs[:150], `day:5\b`},
		"wrong count":   {"n 4\nm 1\ntmax 9\n0 0 0\n1 1 5\n2 2 0\n", `day.*\b4\b`},
		"NaN":           {"n 3\nm 1\ntmax 9\n0 0 0\n1 NaN 5\n2 2 0\n", `day:5.*NaN`},
		"negative time": {edit(`"service": 2`, `"service": -2`), `day.*service.*-2`},
		"unknown id":    {edit(`["A", "B"]`, `["A", "Z"]`), `day.*conflicts.*"Z"`},
		"unknown key":   {edit("mandatory", "mandatroy"), `day:5.*mandatroy.*mandatory`},
		"self-conflict": {edit(`["A", "B"]`, `["A", "A"]`), `day.*conflicts.*"A"`},
	} {
		got := run(t, "solve", tempFile(t, "day", c.content), "--json")
		assert.Equal(t, exitBadInput, got.code, name)
		assert.Regexp(t, "^topstmin: .*"+c.want, got.stderr, name)
		assert.Empty(t, got.stdout, name)
	}
}

func TestSecondsFlag(t *testing.T) {
	for text, want := range map[string]time.Duration{"90": 90 * time.Second, "0.5": time.Second / 2, "1h30m": 90 * time.Minute, "0": 0, "1e-12": 1} {
		var f secondsFlag
		require.NoError(t, f.Set(text))
		assert.Equal(t, want, time.Duration(f), text)
	}
	for _, text := range []string{"", "soon", "NaN", "-5s"} {
		assert.Error(t, new(secondsFlag).Set(text), text)
	}
}

func TestVersionHelpAndCompletion(t *testing.T) {
	assert.Regexp(t, `^topstmin version \S+\n$`, succeed(t, "--version").stdout)
	assert.Regexp(t, `(?s)Examples:.*\nThe instance:\n +--vehicles`, succeed(t, "solve", "--help").stdout)
	assert.Contains(t, succeed(t, "completion", "bash").stdout, "__start_topstmin")
	assert.Contains(t, succeed(t, "__complete", "solve", "--method", "").stdout, "heuristic\n")
}
