package render

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda/agendatest"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var libreOffice = flag.String("libreoffice", "", "the program with which TestWorkbookOpensInLibreOffice opens a workbook")

// notedDay has text that a spreadsheet would compute, convert or refuse.
func notedDay() (*instance.Instance, *result.File) {
	notes := func(address, phone, status string) []instance.Note {
		return []instance.Note{{Heading: "Address", Text: address}, {Heading: "=Phone", Text: phone}, {Heading: "Status", Text: status}}
	}
	id := instance.TextID
	in := &instance.Instance{
		ShiftStart: new(23 * 60.0), MaxDuration: 200, ClockTimes: true,
		Fleet: []instance.Vehicle{{ID: id("idle")}, {ID: id("'North/East: the long way round [2]'")}, {ID: id("overview")}},
		Nodes: []instance.Node{
			{ID: id("007"), Notes: notes("1 Yard Lane", "", "")},
			{ID: id("=1+1"), X: 9.6, Profit: 2, Earliest: 24*60 + 30, Notes: notes("3 Hill Street, Ely\nrear gate", "+44 20", "_x0041_")},
			{ID: id("Müller"), X: 5, Profit: 1, Notes: notes("", "020", "\x1b[2J")},
			{ID: id("left"), X: 7, Profit: 1, Notes: notes("4 Mill Road", "", "")},
		},
	}
	return in, agendatest.Solved(in, instance.Plan{nil, {1}, {2}})
}

func TestItineraryCarriesOtherColumns(t *testing.T) {
	var out bytes.Buffer
	in, file := notedDay()
	require.NoError(t, Itinerary(&out, in, file))
	rows, err := csv.NewReader(&out).ReadAll()
	require.NoError(t, err)
	first := slices.Index(rows[0], "latest") + 1
	notes := func(row int) []string { return rows[row][first : first+3] }
	assert.Equal(t, []string{"Address", "'=Phone", "Status (2)"}, notes(0))
	assert.Equal(t, []string{"3 Hill Street, Ely rear gate", "'+44 20", "_x0041_"}, notes(2))
	assert.Equal(t, []string{"4 Mill Road", "", ""}, notes(len(rows)-1))
}

// secondSheet is the second sheet of notedDay's workbook, as a spreadsheet shows it.
const secondSheet = `'North/East: the long way round [2]'
"Leave 007 by 24:20. 1 visit, finished at 24:40."

stop,id,begin,minutes,window,Address,=Phone,Status
start,007,24:20,,,1 Yard Lane
1,=1+1,24:30,0,from 24:30,"3 Hill Street, Ely
rear gate",+44 20,_x0041_
end,007,24:40,,,1 Yard Lane
`

func notedWorkbook(t *testing.T) []byte {
	t.Helper()
	var out bytes.Buffer
	in, file := notedDay()
	require.NoError(t, Workbook(&out, in, file))
	return out.Bytes()
}

// shown returns a sheet as CSV.
func shown(t *testing.T, book *excelize.File, sheet string) string {
	t.Helper()
	rows, err := book.GetRows(sheet)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, csv.NewWriter(&text).WriteAll(rows))
	return text.String()
}

func TestWorkbookHasAnOverviewAndASheetForEachRoute(t *testing.T) {
	book, err := excelize.OpenReader(bytes.NewReader(notedWorkbook(t)))
	require.NoError(t, err)
	defer book.Close()
	names := book.GetSheetList()
	require.Equal(t, []string{"Overview", "North-East- the long way round", "overview (2)"}, names)
	assert.Equal(t, secondSheet, shown(t, book, names[1]))
	assert.Contains(t, shown(t, book, names[0]), "overview,1,1,10.00,23:00,23:10,10.00,23:00\nidle,0\nTotal,2,3,29.20\n")
	assert.Contains(t, shown(t, book, names[0]), "left,not_selected,1,4 Mill Road,No plan earns more")
	formula, err := book.GetCellFormula(names[1], "B6")
	require.NoError(t, err)
	assert.Empty(t, formula)
}

func TestWorkbookOpensInLibreOffice(t *testing.T) {
	if *libreOffice == "" {
		t.Skip("takes seconds: -libreoffice soffice runs it")
	}
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "plan.xlsx"), notedWorkbook(t), 0o644))
	const secondSheetAsShown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true,false,false,2"
	cmd := exec.CommandContext(t.Context(), *libreOffice, "-env:UserInstallation=file://"+filepath.ToSlash(folder), "--headless",
		"--convert-to", secondSheetAsShown, "plan.xlsx")
	cmd.Dir = folder
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, string(out))
	paths, err := filepath.Glob(filepath.Join(folder, "*.csv"))
	require.NoError(t, err)
	require.Len(t, paths, 1, string(out))
	converted, err := os.ReadFile(paths[0])
	require.NoError(t, err)
	assert.Equal(t, secondSheet, regexp.MustCompile(`,*\r?\n`).ReplaceAllString(string(converted), "\n"))
}

func TestEveryFormatTakesAwkwardDays(t *testing.T) {
	for seed := range uint64(80) {
		in := brute.Day(seed)
		if seed%2 == 1 {
			in = brute.Round(seed)
		}
		_, plan, feasible := brute.Solve(in)
		if !feasible {
			continue
		}
		file := agendatest.Solved(in, plan)
		require.Empty(t, file.Verify(in), in.Name)
		require.Empty(t, file.Stale(in), in.Name)
		var text, itinerary, geo, workbook bytes.Buffer
		require.NoError(t, Text(&text, in, file))
		require.NoError(t, Itinerary(&itinerary, in, file))
		require.NoError(t, Workbook(&workbook, in, file))
		require.NoError(t, GeoJSON(&geo, in, file))
		require.NotRegexp(t, "NaN|Inf|%!", text.String()+itinerary.String(), in.Name)
		var collection struct{ Features []json.RawMessage }
		require.NoError(t, json.Unmarshal(geo.Bytes(), &collection))
		require.Len(t, collection.Features, len(file.Routes)+len(in.Nodes), "%s: a line for each route and a point for each node", in.Name)
	}
}

func TestLinesAreCutAtTheAntimeridian(t *testing.T) {
	assert.Equal(t, [][]position{{{179, 0}, {180, 1}}, {{-180, 1}, {-177, 4}, {-180, 1}}, {{180, 1}, {179, 0}}},
		cutAtAntimeridian([]position{{179, 0}, {-177, 4}, {179, 0}}))

	random := rand.New(rand.NewPCG(1, 2))
	longitudes := []float64{-180, -179.5, -90, 0, 90, 179.5, 180}
	for range 2000 {
		line, want := make([]position, 2+random.IntN(4)), 0.0
		for k := range line {
			if line[k] = (position{longitudes[random.IntN(len(longitudes))], float64(k)}); k > 0 {
				want += math.Abs(math.Remainder(line[k][0]-line[k-1][0], 360))
			}
		}
		drawn := 0.0
		for _, part := range cutAtAntimeridian(line) {
			require.Greater(t, len(part), 1, line)
			for k := 1; k < len(part); k++ {
				drawn += math.Abs(part[k][0] - part[k-1][0])
			}
		}
		require.Equal(t, want, drawn, "%v goes the short way", line)
	}
}
