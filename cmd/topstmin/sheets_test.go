package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const noProfit = -1

// advisedFlag matches the flags that a message advises, and the word or the quoted text of each.
var advisedFlag = regexp.MustCompile(`(--column|--value) ([^ ="]*=|"[^"]*"=)("[^"]*"|[^ ,;\n]*)`)

// advisedIn returns the flags that some messages advise, as a shell would pass them.
func advisedIn(messages string) (args []string) {
	for _, match := range advisedFlag.FindAllStringSubmatch(messages, -1) {
		if match[3] != "HEADING" {
			args = append(args, match[1], strings.ReplaceAll(match[2]+match[3], `"`, ""))
		}
	}
	return args
}

// withCompanions adds the fleet and the road times that are named after the first of some arguments.
func withCompanions(args []string) []string {
	for flag, suffix := range map[string]string{"--fleet": "-fleet.csv", "--matrix": "-times.csv"} {
		if _, err := os.Stat(stem(args[0]) + suffix); err == nil {
			args = append(slices.Clip(args), flag, stem(args[0])+suffix)
		}
	}
	return args
}

func solveSheet(t *testing.T, args ...string) (profit float64, got outcome) {
	t.Helper()
	got = runWith(t, "", append([]string{"solve", "--json", "--quiet", "--threads", "1", "--prefer", "none"}, args...)...)
	if got.code != exitSuccess {
		assert.Equal(t, exitBadInput, got.code, got.stderr)
		return noProfit, got
	}
	var found struct{ Profit float64 }
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &found))
	return found.Profit, got
}

func TestSheetsAsTheyCome(t *testing.T) {
	t.Chdir(checkout + "/testdata/cases/sheets")
	short := strings.NewReplacer(" V", " --vehicles 1 --max-duration 240", " D", " --vehicles 1 --shift-start 8:00 --shift-end 18:00",
		" N", " --vehicles 1 --shift-start 22:00 --shift-end 30:00")
	for _, c := range []struct {
		line   string
		profit float64
		// says is part of what it says. With none, it warns of nothing. holds is part of the instance as JSON.
		says, holds string
		// advised, if not 0, is the profit with the flags that it advises.
		advised float64
	}{
		{line: "no-depot-row.csv V --capacity 6 --speed 30", profit: 2, says: `warning: no-depot-row.csv:2: "Shop 1" looks like a customer, but the first row is the start: if there is no row for the depot, give its position or its label with --depot`},
		{line: "no-depot-row.csv V --capacity 9 --speed 30 --depot 52.4,-1.1", profit: 3, holds: `{"id": "depot", "lat": 52.4, "lon": -1.1}`},
		{line: "last-node.json", profit: 10, says: `warning: last-node.json:1:103: "b" looks like a customer, but the last node is the end`},
		{line: "last-node.json --end depot --capacity 3", profit: 10},
		{line: "home-becomes-customer.csv --max-duration 240", profit: 3, says: `warning: home-becomes-customer.csv:3: no vehicle starts or ends at "Bo home"`},
		{line: "homes-in-fleet-sheet.csv", profit: 10, holds: `{"id": "Ann's home", "x": 60, "y": 0}`},
		{line: "depot-taken-as-units.csv V --speed 30 --column lat=Position --column lon=Position", profit: 55, says: "--column id=Patient", holds: `{"id": 1, "lat": 52.4, "lon": -1.1}`, advised: 55},
		{line: "two-visits-one-client.csv D", profit: noProfit, says: "add --column place=Client", advised: 3},
		{line: "two-visits-one-client.csv D --column id=Client", profit: 3, says: `note: two-visits-one-client.csv:5: the id "P1" repeats`, holds: `"P1 (2)"`},
		{line: "sheet-names.xlsx --fleet sheet-names.xlsx --max-duration 480", profit: noProfit, says: `the sheets are "Visits", "Carers"; name one as in "sheet-names.xlsx[Carers]"`},
		{line: "sheet-names.xlsx --fleet sheet-names.xlsx[Carers]", profit: 10, holds: `{"id": "Ann", "shift_start": 480, "shift_end": 720}`},
		{line: "sheet-names.xlsx[Calls] V", profit: noProfit, says: `has no sheet "Calls": the sheets are "Visits", "Carers"`},
		{line: "no-header.csv[Calls] V", profit: noProfit, says: "it is no .xlsx workbook"},
		{line: "no-header.csv V --speed 4", profit: noProfit, says: "by position", advised: 2},
		{line: "no-header.csv V --speed 4 --column id=#1 --column lat=#2 --column lon=#3 --column profit=#4", profit: 8},
		{line: "header-not-recognised.csv --max-duration 99", profit: noProfit, says: `among "Technician", "Qualifications"`, advised: 1},
		{line: "night-windows.csv N", profit: 30, says: "note: night-windows.csv:4: the window that closes at 02:00 is over before the shift begins"},
		{line: "next-day.xlsx N", profit: 30, says: "taking 2026-01-05 as the day"},
		{line: "date-and-time.csv D", profit: 10, holds: `"earliest": 780, "latest": 840`},
		{line: "shown-time-differs.xlsx D", profit: 5, says: "the cell shows 09:00, but hides days", holds: `"earliest": 540`},
		{line: "slot-with-one-pm.csv D", profit: 1, says: "--column earliest=Slot --column latest=Slot", advised: 1},
		{line: "slot-with-one-pm.csv D --column earliest=Slot --column latest=Slot", profit: 1, holds: `"earliest": 840, "latest": 960`},
		{line: "seconds-with-speed.csv --vehicles 1 --speed 30 --shift-start 28800 --shift-end 64800", profit: 10, says: "look like seconds, but the travel times are minutes"},
		{line: "advice-already-taken.csv D --speed 30", says: "misses every window, and the windows look like seconds"},
		{line: "flag-without-effect.csv --max-duration 7:00", profit: 20, says: "--max-duration has no effect: no vehicle takes it"},
		{line: "blank-capacity.csv --max-duration 240", profit: 3, says: `warning: blank-capacity-fleet.csv:3: "Van 2" has no capacity`},
		{line: "blank-capacity.csv --max-duration 240 --capacity 500", profit: 2},
		{line: "skill-heading.csv --max-duration 99", profit: 2, says: `add --column skills="Required skill"` + "\n", advised: 2},
		{line: "skills-in-brackets.csv --max-duration 99", profit: 2, holds: `"skills": ["gas", "electric"]`},
		{line: "position-with-space.csv V --speed 30", profit: noProfit, says: "--column lat=coordinates --column lon=coordinates", advised: 5},
		{line: "apostrophe-as-space.csv V", profit: 1, says: `only nearly match (1 of them), such as "L’ETANG" for "L ETANG"`},
		{line: "numfmt59.xlsx V", profit: 10, holds: `"service": 45`},
		{line: "thai-builtin.xlsx V", profit: 10, holds: `"service": 90`},
		{line: "formula-zero.xlsx V", profit: noProfit, says: "[stops]:3: service: found a formula with no stored value"},
		{line: "formula-zero.xlsx V --column service=", profit: 30},
		{line: "mmss-heading.xlsx V", profit: 30, holds: `"service": 2.5`},
		{line: "unit-in-format.xlsx V", profit: 10, says: `show "h"`, holds: `"service": 90`},
		{line: "bracket-literal.xlsx V", profit: 10, holds: `"service": 20}`},
		{line: "strict-time.xlsx --vehicles 1 --max-duration 480", profit: 20, holds: `"latest": 94}`},
		{line: "line-break-skills.xlsx --max-duration 480", profit: 30},
		{line: "error-cell.xlsx V", profit: noProfit, says: `[stops]:3: group: found "#REF!"`},
		{line: "hidden-sheet.xlsx V", profit: 30, says: "warning: hidden-sheet.xlsx[matrix]: reading this sheet although it is hidden"},
		{line: "merged-across.xlsx D", profit: 30, says: "warning: merged-across.xlsx[stops]:3: the merged cells E3:F3"},
		{line: "chart-first.xlsx V", profit: 10},
		{line: "osrm-far.csv V --matrix osrm-far.json", profit: 100, says: `warning: osrm-far.json: the service moved "far" by 18.9 km`},
		{line: "pieces.csv V --matrix pieces-1.json --matrix pieces-2.json", profit: 55},
		{line: "pieces.csv V --matrix pieces-1.json --matrix pieces-1.json", profit: noProfit, says: `from "s9" to "s0": found no time in any of the 2 pieces`},
		{line: "routes-client.csv V --matrix routes-client.json", profit: 30, holds: "[0, 5, null]"},
		{line: "schema-clock.json", profit: 1, holds: `"earliest": 510`},
	} {
		args := withCompanions(strings.Fields(short.Replace(c.line)))
		profit, got := solveSheet(t, args...)
		assert.Equal(t, c.profit, profit, "%s\n%s", c.line, got.stderr)
		assert.Contains(t, got.stderr, c.says, c.line)
		if c.says == "" {
			assert.NotContains(t, got.stderr, "warning", c.line)
		}
		if c.holds != "" {
			assert.Contains(t, runWith(t, "", append([]string{"convert"}, args...)...).stdout, c.holds, c.line)
		}
		if c.advised != 0 {
			profit, again := solveSheet(t, append(args, advisedIn(got.stderr)...)...)
			assert.Equal(t, c.advised, profit, "%s\n%s", c.line, again.stderr)
			assert.NotContains(t, again.stderr, "warning", c.line)
		}
	}
}

func TestAdviceIsFollowed(t *testing.T) {
	for _, c := range []struct {
		sheet, flags string
		profit       float64
	}{
		{sheet: "id,x,y,profit\nD,0,0,\nA,1,0,Very high\nB,2,0,low\nC,3,0,LOW\n", profit: 3},
		{sheet: "Customer,Easting,Northing,Priority,Score\nBase,0,0,,\nA,1,0,high,4\n", profit: 4},
		{sheet: "id,x,y,profit,Required,Must visit\nD,0,0,,,\nA,1,0,2,a ladder,yes\n", profit: 2},
		{sheet: "id,x,y,profit,Weight,Load\nD,0,0,,,\nA,1,0,2,heavy,5\nB,1,0,3,light,5\n", flags: "--capacity 6", profit: 3},
		{sheet: "id,x,y,profit,Carers\nD,0,0,,\nA,1,0,2,2\nB,1,0,3,1\n", profit: 3},
		{sheet: "id,x,y,profit,\nD,0,0,,\nA,1,0,2,\nB,1,0,3,\n", flags: "--column mandatory=#5", profit: 5},
		{sheet: "0;0;0\n1,5;2;7\n", flags: "--column profit=#3 --column x=#1 --column y=#2", profit: 7},
	} {
		args := append([]string{tempFile(t, "day.csv", c.sheet), "--vehicles", "1", "--max-duration", "99"}, strings.Fields(c.flags)...)
		_, first := solveSheet(t, args...)
		profit, got := solveSheet(t, append(args, advisedIn(first.stderr)...)...)
		assert.Equal(t, c.profit, profit, "%s%s", first.stderr, got.stderr)
		assert.NotContains(t, got.stderr, "warning", first.stderr)
	}
}

// The programs whose names they bear wrote these workbooks, from the three CSV files beside them.
func TestWorkbooksOfOtherPrograms(t *testing.T) {
	t.Chdir(checkout + "/testdata/cases/writers")
	want := runWith(t, "", "convert", "stops.csv", "--fleet", "fleet.csv", "--matrix", "times.csv").stdout
	require.Contains(t, want, `{"id": "007 (2)", "profit": 30, "service": 10, "windows": [[1620, 1650], [1710, 1740]], "demand": {"m3": 1}, "after": {"id": "Zoë", "min_gap": 45}}`)
	books, err := filepath.Glob("*.xlsx")
	require.NoError(t, err)
	require.Len(t, books, 9)
	for _, book := range books {
		got := runWith(t, "", "convert", book)
		if book == "xlsxwriter-formula.xlsx" {
			assert.Contains(t, got.stderr, `[stops]:4: profit: found a formula with no stored value, "=15*2"`)
			continue
		}
		assert.Equal(t, want, strings.Replace(got.stdout, stem(book), "stops", 1), book)
		assert.NotContains(t, got.stderr, "warning", book)
	}
}

func TestFlagsForRules(t *testing.T) {
	const (
		day   = "convert five.csv --speed 30 --vehicles 1 --max-duration 900 "
		lunch = `{"duration": 30, "earliest": 690, "latest": 810}`
	)
	for flags, want := range map[string]string{
		"--max-stops 0":                                `"max_stops": 0`,
		"--break 30@11:30-13:30":                       `"breaks": [` + lunch + `]`,
		"--break 0:15@540-600|30@11:30-1:30pm":         `"latest": 600}, ` + lunch,
		"--break 30@11:30-13:30 --break 5@14:00":       lunch + `, {"duration": 5, "earliest": 840, "latest": 840}`,
		"--break 5@14:00 --break 30@11:30-13:30":       "the breaks are out of order",
		"--break 30@15:00-16:00":                       "--break has no effect",
		"--break 30":                                   "such as 30@11:30-13:30",
		"--break 30@11:75-13:30":                       `in "11:75", expected two digits`,
		"--capacity KG=5,m3=0.5":                       `"capacity": {"kg": 5, "m3": 0.5}`,
		"--capacity kg=5 --capacity 3":                 "but not both",
		"--value High":                                 "such as High=10",
		"--value High=1 --value high=2":                "expected each name once",
		"--value High=1":                               "--value High has no effect",
		"--depot 52,1 --start A":                       "both --depot and --start",
		"--depot 95,1":                                 "--depot.lat: found 95",
		"--depot Yard":                                 `--depot: found "Yard", expected a position`,
		"--fleet abc.csv --fleet five.csv":             "has no effect: only the last --fleet is read",
		"--matrix seconds.csv --matrix valhalla.json ": "do not name their places",
	} {
		got := runHere(t, day+flags, "")
		assert.Contains(t, got.stdout+got.stderr, want, flags)
	}
}
