package main

import (
	"archive/zip"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

const (
	plannersFiles = checkout + "/testdata/cases/files/"
	// savedWorkbook was saved by LibreOffice. It has formats for times, money and ids, formulas, and numbers as text.
	savedWorkbook = storedFiles + "/workbook/day.xlsx"
)

// runHere runs the command in this process, which is many times faster. Words that name a planner's file stand for it.
func runHere(t *testing.T, line string, stdin string) outcome {
	t.Helper()
	args := strings.Fields(line)
	for k, arg := range args {
		if _, err := os.Stat(plannersFiles + arg); err == nil {
			args[k] = plannersFiles + arg
		}
	}
	return runWith(t, stdin, args...)
}

// runWith is runHere for arguments as they are.
func runWith(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	root := newRootCommand()
	root.SetArgs(args)
	root.SetIn(strings.NewReader(stdin))
	root.SetOut(&stdout)
	root.SetErr(&stderr)
	code := execute(t.Context(), root)
	return outcome{stdout.String(), stderr.String(), code}
}

func TestPlannersFiles(t *testing.T) {
	const (
		one     = " --vehicles 1 --max-duration 60"
		abc     = "convert abc.csv" + one + " --matrix "
		five    = "convert five.csv" + one + " --matrix "
		table   = `"travel_times":[[0,10,41],[11,0,31],[40,30,0]]`
		minutes = `"travel_times":[[0,5,20,9],[5.166666666666667,0,23.333333333333332,4.333333333333333],` +
			`[19.833333333333332,23,0,26.666666666666668],[9.333333333333334,4.166666666666667,27,0]]`
		a = `{"id":"A","x":3,"y":4,"profit":10}`
	)
	for _, c := range []struct {
		line, prints, says string
		code               int
	}{
		{line: abc + "matrix-left-permuted.csv", prints: table},
		{line: abc + "matrix-left-superset.csv", prints: table},
		{line: abc + "matrix-top-superset-first.csv", prints: table},
		{line: abc + "matrix-leading-col.csv", prints: table},
		{line: abc + "matrix-pivot.csv", prints: table, says: "above the header"},
		{line: abc + "matrix-triangle-zero.csv", prints: "[[0,10,41],[10,0,31],[41,31,0]]", says: "warning: "},
		{line: abc + "matrix-thousands-tab.csv", says: `found "2.460", which is ambiguous`, code: exitBadInput},
		{line: abc + "matrix-thousands-tab.csv --decimal-mark comma --matrix-unit seconds", prints: table},
		{line: "solve three.csv --vehicles 1 --max-duration 30 --matrix osrm-destinations-order.json -q", prints: "optimalplan,profit10", says: "note: "},
		{line: "convert town.csv" + one + " --matrix osrm-town.json", prints: "[[0,25,3],[25,0,22],[3,22,0]]", says: "note: "},
		{line: "convert three.csv" + one + " --matrix osrm-fallback.json", says: "4 of the times are guesses"},
		{line: five + "seconds.csv --matrix-unit seconds", prints: minutes},
		{line: five + "valhalla.json", prints: minutes},
		{line: five + "google.json", prints: minutes},
		{line: five + "ors-error.json", says: "Source point(s) [2] out of bounds", code: exitBadInput},
		{line: five + "osrm-negative.json", prints: "23.333333333333332,0]", says: "warning: "},
		{line: "solve five.csv --vehicles 1 --max-duration 120 --matrix seconds.csv -q", says: "--matrix-unit seconds"},
		{line: "solve degrees-as-xy.csv -q" + one, says: "look like degrees"},
		{line: "solve csv-group-dash.csv -q" + one, prints: "optimalplan,profit30", says: "warning: "},
		{line: "solve csv-group-nbsp.csv -q" + one, prints: "optimalplan,profit30", says: "warning: "},
		{line: "convert csv-title-m.csv" + one, prints: a, says: "above the header"},
		{line: "convert csv-wrapped-heading.csv" + one, prints: a, says: "Notes for"},
		{line: "convert csv-bare-quote-tsv.csv" + one, prints: a, says: "JSON does not keep the other columns"},
		{line: "convert csv-thousands-german.csv --speed 30" + one, prints: `"profit":2000}`, says: "note: "},
		{line: "convert hhmm.csv --speed 30" + one, prints: `"service":20}`},
		{line: "bench lp wide42.mps", prints: "optimalat-1after"},
		{line: "bench lp mps-marker-no-bounds.mps", prints: "optimalat-1after", says: "taken as continuous"},
		{line: "bench lp mps-by-glpk-free.mps", prints: "optimalat-26after", says: "taken as continuous"},
		{line: "bench run plain.json --known known-proved-Yes.csv", says: "the known optimum is 30", code: exitFailure},
		{line: "bench run plain.json --known known-infeasible-prefix.csv", says: "known to be infeasible", code: exitFailure},

		{line: "convert five.csv --speed 30 --vehicles 1 --shift-start 8:30 --shift-end 17:00", prints: `"shift_start":510,"shift_end":1020,"speed":30,"clock_times":true`},
		{line: "convert five.csv --shift-start 8:75", says: `"8:75" for "--shift-start" flag: expected two digits`, code: exitBadInput},
		{line: "convert five.csv --speed 30 --vehicles 1 --shift-start 22:00 --shift-end 6:00", says: "past midnight, write 30:00", code: exitBadInput},
		{line: "convert five.csv --capacity -1", says: "expected a number of 0 or more", code: exitBadInput},
		{line: "convert five.csv --capacity 1:00", says: "expected a number of 0 or more", code: exitBadInput},
		{line: "convert five.csv --column profit", says: "expected KEY=HEADING", code: exitBadInput},
		{line: "convert five.csv --column id=a --column ID=b", says: "expected each key once", code: exitBadInput},
		{line: "convert five.csv --matrix-unit days", says: "expected one of seconds, minutes, hours", code: exitBadInput},
		{line: "convert five.csv --matrix-unit hours", says: "found no table to convert", code: exitBadInput},
		{line: "convert - --fleet -", says: "only one file", code: exitBadInput},
		{line: "solve five.csv --fleet abc.csv -o abc.csv", says: "would destroy the input", code: exitBadInput},
	} {
		got := runHere(t, c.line, "")
		assert.Equal(t, c.code, got.code, "%s\n%s", c.line, got.stderr)
		assert.Contains(t, strings.Join(strings.Fields(got.stdout), ""), c.prints, c.line)
		assert.Contains(t, got.stderr, c.says, c.line)
		assert.Equal(t, c.says == "", got.stderr == "", "%s\n%s", c.line, got.stderr)
	}
}

func TestOwnHeadingsReachTheItinerary(t *testing.T) {
	plan := filepath.Join(t.TempDir(), "plan.csv")
	got := succeed(t, "solve", plannersFiles+"own-headings.csv", "--vehicles", "1", "--max-duration", "120", "--speed", "30",
		"--column", "id=name", "--column", "profit=Reward", "-o", plan, "--json")
	assert.Equal(t, 35.0, *parseResult(t, got.stdout).Profit)
	assert.Regexp(t, `School,visited.*A-18,"3 Hill Street, rear gate"`, contentOf(t, plan))
	assert.NotContains(t, got.stderr, "warning")
}

func TestWorkbookIsReadAsItsSheetsWouldBe(t *testing.T) {
	stops := tempFile(t, "day.csv", "id,profit,service,mandatory,earliest,latest,demand,skills\nDepot,,,,,,,\n"+
		"007,1250.5,20,yes,8:30,13:15,1.125,lift\nZoë,625.25,15,,,9:30,2.5,\nNight,30,10,,23:00,25:30,,\n")
	fleet := tempFile(t, "fleet.csv", "id,shift_start,shift_end,capacity,skills\nAnn,8:00,16:00,4,lift\nBo,22:00,30:00,,\n")
	times := tempFile(t, "times.csv", "0,10,12,20\n11,0,6.5,25\n12,7,0,18\n21,24,19,0\n")
	want := succeed(t, "convert", stops, "--fleet", fleet, "--matrix", times).stdout
	assert.Equal(t, want, succeed(t, "convert", savedWorkbook).stdout)
	assert.Equal(t, want, succeed(t, "convert", stops, "--fleet", savedWorkbook, "--matrix", savedWorkbook).stdout)
	assert.Equal(t, strings.Replace(want, "  \"name\": \"day\",\n", "", 1), runHere(t, "convert -", contentOf(t, savedWorkbook)).stdout)

	var replaced struct{ Fleet []any }
	other := tempFile(t, "other.csv", "id,max_duration\nCy,60\n")
	require.NoError(t, json.Unmarshal([]byte(succeed(t, "convert", savedWorkbook, "--fleet", other).stdout), &replaced))
	assert.Len(t, replaced.Fleet, 1, "a flag replaces the sheet")
}

func TestFirstSheetOfAWorkbook(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetSheetName("Sheet1", "Monday"))
	_, err := book.NewSheet("Tuesday")
	require.NoError(t, err)
	require.NoError(t, book.SetSheetRow("Monday", "B3", &[]any{"x", "y", "profit", "Notes for\nthe driver"}))
	require.NoError(t, book.SetSheetRow("Monday", "B4", &[]any{0, 0}))
	require.NoError(t, book.SetSheetRow("Monday", "B6", &[]any{1, 1, "lots"}))
	saved, err := book.WriteToBuffer()
	require.NoError(t, err)
	got := runHere(t, "convert - --vehicles 1 --max-duration 9", saved.String())
	assert.Equal(t, exitBadInput, got.code)
	assert.Contains(t, got.stderr, `reading the sheet "Monday", and not "Tuesday"`)
	assert.Contains(t, got.stderr, `stdin[Monday]:6: profit: found "lots"`)
}

func TestArchivesThatAreRefused(t *testing.T) {
	archive := func(name string, size uint64) string {
		var packed strings.Builder
		w := zip.NewWriter(&packed)
		_, err := w.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: size})
		require.NoError(t, err)
		require.NoError(t, w.Close())
		return packed.String()
	}
	for want, content := range map[string]string{
		"unpacks to more than the limit of 512 MiB": archive("xl/workbook.xml", 513<<20),
		"save it as .xlsx or as CSV":                archive("content.xml", 0),
		"unpack it first":                           archive("day.csv", 0),
		"found a damaged workbook":                  contentOf(t, savedWorkbook)[:3000],
		"an old .xls workbook":                      "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
	} {
		got := runHere(t, "convert -", content)
		assert.Equal(t, exitBadInput, got.code, want)
		assert.Contains(t, got.stderr, want)
	}
}
