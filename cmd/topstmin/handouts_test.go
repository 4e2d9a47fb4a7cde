package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

const outputCases = checkout + "/testdata/cases/outputs/"

func openWorkbook(t *testing.T, path string) *excelize.File {
	t.Helper()
	book, err := excelize.OpenFile(path)
	require.NoError(t, err)
	t.Cleanup(func() { book.Close() })
	return book
}

func TestTheDriverIsToldWhenToLeave(t *testing.T) {
	base := filepath.Join(t.TempDir(), "plan")
	succeed(t, "solve", outputCases+"leaves-too-early.csv", "--vehicles", "1", "--shift-start", "6:00", "--shift-end", "20:00",
		"-o", base+".xlsx", "-o", base+".html", "-o", base+".txt")
	rows, err := openWorkbook(t, base+".xlsx").GetRows("Route 1")
	require.NoError(t, err)
	assert.Equal(t, []string{"Leave Base by 13:40. 2 visits, finished at 15:55."}, rows[2])
	assert.Equal(t, [][]string{{"start", "Base", "13:40"}, {"1", "A", "14:00", "30", "14:00-15:00"}}, rows[5:7])
	assert.Contains(t, contentOf(t, base+".html"), ">Leave Base by 13:40<")
	assert.Contains(t, contentOf(t, base+".txt"), ", leave by 13:40\n")
}

func TestEveryOutputThatIsNamedIsWritten(t *testing.T) {
	base := filepath.Join(t.TempDir(), "a")
	succeed(t, "solve", outputCases+"saved-too-early.json", "--work-limit", "20000", "--threads", "1", "-o", base+".xlsx", "-o", base+".json")
	file := parseResult(t, contentOf(t, base+".json"))
	require.NotEmpty(t, file.Routes)
	assert.Len(t, openWorkbook(t, base+".xlsx").GetSheetList(), 1+len(file.Routes))
}

func TestSheetNamesDoNotDecodeToOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "o.xlsx")
	succeed(t, "solve", outputCases+"vehicle-names.json", "-o", path)
	book := openWorkbook(t, path)
	assert.Equal(t, []string{"Overview", "-x0041_", "A"}, book.GetSheetList())
	title, err := book.GetCellValue("-x0041_", "A1")
	require.NoError(t, err)
	assert.Equal(t, "_x0041_", title)
}

func TestVehiclesKeepTheirColoursWhenTheFleetChanges(t *testing.T) {
	const day = `{"max_duration": 99, "start": "d", "end": "d", "fleet": [{"id": "Ann"}, {"id": "Bo"}, {"id": "Cy"}], "nodes": [{"id": "d", "x": 0, "y": 0},
		{"id": "a", "x": 1, "y": 0, "profit": 1, "vehicle": "Ann"}, {"id": "b", "x": 2, "y": 0, "profit": 1, "vehicle": "Bo"},
		{"id": "c", "x": 3, "y": 0, "profit": 1, "vehicle": "Cy"}]}`
	base := filepath.Join(t.TempDir(), "plan")
	succeed(t, "solve", tempFile(t, "day.json", day), "-o", base+".json")
	noon := tempFile(t, "noon.json", strings.NewReplacer(`{"id": "Ann"}, `, "", `{"id": "Cy"}`, `{"id": "Cy"}, {"id": "Di"}`, `"Ann"`, `"Di"`).Replace(day))
	for _, replan := range []string{"first", "second"} {
		succeed(t, "solve", noon, "--initial", base+".json", "-o", base+".json", "-o", base+".html")
		assert.Equal(t, []string{`c1" id="driver-Bo`, `c2" id="driver-Cy`, `c3" id="driver-Di`},
			regexp.MustCompile(`c\d+" id="driver-\w+`).FindAllString(contentOf(t, base+".html"), -1), replan)
	}
	succeed(t, "plot", noon, base+".json", "-o", base+".svg")
	assert.NotContains(t, contentOf(t, base+".svg"), "#0072B2", "the first colour was Ann's")
}

func TestPlotWritesThePageOfAStoredPlan(t *testing.T) {
	day, path := tempFile(t, "day.json", swabs), filepath.Join(t.TempDir(), "plan.html")
	succeed(t, "plot", day, planOf(t, "depot A C lab", "depot B lab"), "-o", path)
	assert.Contains(t, contentOf(t, path), `id="driver-2"`)
	assert.Contains(t, run(t, "plot", day, "-o", path).stderr, "name a RESULT")
}
