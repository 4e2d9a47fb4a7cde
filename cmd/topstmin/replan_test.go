package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
)

// twoCarers has the best plan Ann: A, B and Bo: =C, D. E would displace B, and F is out of reach.
const twoCarers = `{
  "start": "base", "end": "base", "shift_start": "8:00", "shift_end": "12:00", "fleet": [{"id": "Ann"}, {"id": "Bo"}],
  "nodes": [
    {"id": "base", "x": 0, "y": 0},
    {"id": "A", "x": 10.3, "y": 0, "profit": 10, "service": 60, "latest": "8:30", "vehicle": "Ann"},
    {"id": "B", "x": 20, "y": 0, "profit": 8, "service": 100, "earliest": "9:50"},
    {"id": "=C", "x": -10, "y": 0, "profit": 10, "service": 60, "latest": "8:30", "vehicle": "Bo"},
    {"id": "D", "x": -20, "y": 0, "profit": 9, "service": 100, "earliest": "9:50"},
    {"id": "E", "x": 15, "y": 0, "profit": 5, "service": 100, "earliest": "9:50"},
    {"id": "F", "x": 500, "y": 0, "profit": 5}
  ]
}`

// planned returns the paths of that day and of its plan, in the format of the extension.
func planned(t *testing.T, extension string) (day, plan string) {
	t.Helper()
	day = tempFile(t, "day.json", twoCarers)
	plan = filepath.Join(filepath.Dir(day), "plan"+extension)
	succeed(t, "solve", day, "-o", plan)
	return day, plan
}

func visitsOf(f *result.File) string {
	var routes []string
	for _, route := range f.Routes {
		text := route.Vehicle.String() + ":"
		for _, stop := range route.Stops[1 : len(route.Stops)-1] {
			text += " " + map[bool]string{true: "*"}[stop.Done] + stop.ID.String()
		}
		routes = append(routes, text)
	}
	return strings.Join(routes, "; ")
}

func TestACarerFallsSick(t *testing.T) {
	day, plan := planned(t, ".json")
	sick := []string{"solve", day, "--initial", plan, "--now", "9:00", "--off", "Bo", "--json"}
	kept := succeed(t, append(sick, "--keep")...)
	assert.Equal(t, "Ann: *A B; Bo: *=C", visitsOf(parseResult(t, kept.stdout)))
	assert.Contains(t, kept.stderr, `dropped "D", which the initial plan visited: its vehicle is off`)

	later := tempFile(t, "later.json", succeed(t, sick...).stdout)
	f := parseResult(t, contentOf(t, later))
	assert.Equal(t, "Ann: *A D; Bo: *=C", visitsOf(f))
	assert.Equal(t, result.Change{Before: 37, After: 29}, *f.Changes.Profit)
	assert.Len(t, f.Changes.Vehicles, 2)
	assert.Empty(t, succeed(t, "verify", day, later).stderr)

	assert.Contains(t, succeed(t, "explain", day, later, "--stop", "B").stdout, "Visiting B costs 1: the best plan that does earns 28 in place of 29.")
	keeping := parseResult(t, succeed(t, "explain", day, later, "--stop", "E", "--keep", "--json").stdout)
	assert.True(t, keeping.Keep)
	assert.Equal(t, "Ann: *A E; Bo: *=C", visitsOf(keeping))
	assert.Contains(t, succeed(t, "solve", day, "--initial", later, "--now", "9:05").stderr, `add --off "Bo" to keep it off`)
	assert.Contains(t, succeed(t, "solve", day, "--initial", later).stderr, "add --now 09:00 or later")
	assert.Contains(t, succeed(t, "solve", day, "--initial", plan, "--now", "10.30").stderr, "no shift has begun")
	assert.Contains(t, run(t, "solve", day, "--initial", later, "--now", "8:00").stderr, "expected --now 09:00 or later")
}

func TestExplain(t *testing.T) {
	day, plan := planned(t, ".json")
	text := succeed(t, "explain", day, plan, "--stop", "E").stdout
	assert.Contains(t, text, "Visiting E costs 3")
	assert.Contains(t, text, "It displaces (1):\n  B (profit 8)\n")
	f := parseResult(t, succeed(t, "explain", day, plan, "--stop", "E", "--json").stdout)
	assert.Equal(t, bnc.Optimal, f.Status)
	assert.Equal(t, "Ann: A E; Bo: =C D", visitsOf(f))

	assert.Equal(t, "B is in the plan already: vehicle Ann at 09:50.\n", succeed(t, "explain", day, plan, "--stop", "B").stdout)
	far := run(t, "explain", day, plan, "--stop", "F")
	assert.Equal(t, exitInfeasible, far.code)
	assert.Contains(t, far.stdout, "after its shift ends at 12:00")
}

func TestBadUseOfReplanningSaysWhatToType(t *testing.T) {
	day, plan := planned(t, ".json")
	untimed := tempFile(t, "untimed.json", `{"routes": [{"vehicle": "Ann", "stops": [{"id": "base"}, {"id": "A"}, {"id": "base"}]}]}`)
	for want, args := range map[string][]string{
		"--now needs the plan that the vehicles follow: add --initial": {"solve", day, "--now", "10:30"},
		"--keep needs the plan":                                     {"solve", day, "--keep"},
		"run solve with --initial, --keep and -o":                   {"solve", day, "--initial", untimed, "--now", "10:30"},
		`no vehicle "Bob" to take off: expected one of "Ann", "Bo"`: {"solve", day, "--initial", plan, "--off", "Bob"},
		"add --stop ID": {"explain", day, plan},
		`no customer "f": expected one that the plan leaves out, as in --stop "F"`: {"explain", day, plan, "--stop", "f"},
		`no customer "base"`:               {"explain", day, plan, "--stop", "base"},
		"found no plan: expected a result": {"verify", day, tempFile(t, "stops.csv", "id,x,y\nA,1,2\n")},
	} {
		got := run(t, args...)
		assert.Equal(t, exitBadInput, got.code, want)
		assert.Contains(t, got.stderr, want)
	}
}

func TestAnEditedItineraryGoesBack(t *testing.T) {
	day, plan := planned(t, ".csv")
	assert.Empty(t, succeed(t, "verify", day, plan).stderr)
	f := parseResult(t, succeed(t, "solve", day, "--initial", plan, "--now", "9:00", "--json").stdout)
	assert.Equal(t, "Ann: *A B; Bo: *=C D", visitsOf(f))
	assert.Equal(t, result.Change{Before: 37, After: 37}, *f.Changes.Profit)
	assert.InDelta(t, 80, f.Changes.Travel.Before, 1e-9)

	// The rows are the header; base, A, B, base; base, =C, D, base; E and F.
	type rows = [][]string
	var table rows
	for line := range strings.Lines(contentOf(t, plan)) {
		table = append(table, strings.Split(strings.TrimSpace(line), ","))
	}
	vehicle := slices.Index(table[0], "vehicle")
	for name, c := range map[string]struct {
		edit func(rows) rows
		want string
	}{
		"a row deleted":   {func(r rows) rows { return slices.Delete(r, 3, 4) }, "Ann: A; Bo: =C D"},
		"rows swapped":    {func(r rows) rows { r[2], r[3] = r[3], r[2]; return r }, "Ann: B A; Bo: =C D"},
		"numbers swapped": {func(r rows) rows { r[2][1], r[3][1] = "2", "1"; return r }, "Ann: B A; Bo: =C D"},
		"another vehicle": {func(r rows) rows { r[3][vehicle] = "Bo"; return r }, "Ann: A; Bo: =C B D"},
		"another route":   {func(r rows) rows { r[7][0], r[7][1] = "1", ""; return r }, "Ann: A B D; Bo: =C"},
		"a row typed in":  {func(r rows) rows { r[3] = []string{"", "", "E"}; return r }, "Ann: A E; Bo: =C D"},
		"a row pasted in": {func(r rows) rows { r[3] = r[9]; return r[:9] }, "Ann: A E; Bo: =C D"},
		"one left out":    {func(r rows) rows { r[9][vehicle] = "Bo"; return r }, "Ann: A B; Bo: =C D E"},
		"ids alone":       {func(rows) rows { return rows{{"vehicle", "id"}, {"Bo", "D"}, {"Ann", "A"}, {"Bo", "B"}} }, "Bo: D B; Ann: A"},
	} {
		edited := make(rows, len(table))
		for k := range table {
			edited[k] = slices.Clone(table[k])
		}
		text := ""
		for _, row := range c.edit(edited) {
			text += strings.Join(row, ",") + "\n"
		}
		assert.Equal(t, c.want, visitsOf(readBack(t, day, tempFile(t, "edited.csv", text))), name)
	}
}

func readBack(t *testing.T, day, plan string) *result.File {
	t.Helper()
	cmd := newRootCommand()
	cmd.SetContext(t.Context())
	cmd.SetErr(new(strings.Builder))
	_, f, err := new(instanceFlags).loadWithResult(cmd, day, plan)
	require.NoError(t, err)
	return f
}

func TestAnEditedWorkbookGoesBack(t *testing.T) {
	day, plan := planned(t, ".xlsx")
	assert.Empty(t, succeed(t, "verify", day, plan).stderr)

	book, err := excelize.OpenFile(plan)
	require.NoError(t, err)
	replace := func(sheet, id, with string) {
		cells, err := book.SearchSheet(sheet, id)
		require.NoError(t, err)
		require.Len(t, cells, 1)
		require.NoError(t, book.SetCellStr(sheet, cells[0], with))
		require.NoError(t, book.Save())
	}
	replace("Ann", "B", "E")
	edited := succeed(t, "verify", day, plan)
	assert.Contains(t, edited.stdout, "valid: profit 34")
	assert.Regexp(t, `^warning: .*"Ann" are out of date.*\n$`, edited.stderr)
	assert.Equal(t, "Ann: A E; Bo: =C D", visitsOf(parseResult(t, succeed(t, "solve", day, "--initial", plan, "--keep", "--json").stdout)))
	replace("Bo", "D", "F")
	assert.Equal(t, exitInfeasible, run(t, "verify", day, plan).code)
}

func TestAStartThatHasClosedPointsToNow(t *testing.T) {
	const sheet = checkout + "/testdata/cases/day/replan-from-a-patient"
	got := succeed(t, "solve", sheet+".csv", "--fleet", sheet+"-fleet.csv")
	assert.Regexp(t, `warning: .*"Bo" can never leave: its start "Dunn" closes at 10:00.*--now`, got.stderr)
}
