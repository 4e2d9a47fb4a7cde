package render

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda/agendatest"
	"github.com/topstmin/topstmin/instance"
)

func roundAs(t *testing.T, format func(io.Writer, *instance.Instance, *result.File) error, replacements ...string) string {
	t.Helper()
	var out strings.Builder
	in, file := agendatest.Round(t, replacements...)
	require.NoError(t, format(&out, in, file))
	return out.String()
}

func TestRoundAsText(t *testing.T) {
	text := roundAs(t, Text)
	assert.Contains(t, text, `monday: optimal plan, profit 14
Re-planned among the plans that keep what was done by 08:50 and give Chloe no more

Vehicle Asha: profit 12, takes 240.00 of 360, travel 40.00, load 12 of 100 kg, 0.5 m3, leave by 08:20
  arrive   wait  depart       window         demand  stop
   08:00          08:00                              west
   08:10  20.00   09:00  08:30-09:30                 Ash morning (done, mandatory)
   09:10  20.00   10:10               12 kg, 0.5 m3  Birch (with Ben, waits for Ben)
   10:10          10:40                              (break)
   10:50  40.00   11:50                              Ash lunch (waits for the gap after Ash morning)
   12:00          12:00                              west
`)
	assert.Contains(t, text, `Profit 14, was 8; travel 140, was 65

Vehicle Asha: travel 40.00, was 20.00
  New: Birch at 09:30
  New time: Ash lunch at 11:30 (was 11:45)

Vehicle Ben: travel 80.00, was 0.00
  New: Birch at 09:30
  New: Cédar at 11:00 (from Chloe)

Vehicle Chloe: travel 20.00, was 45.00
  No longer: Elm (dropped)
  No longer: Cédar (to Ben)
`)
}

func TestRoundAsItinerary(t *testing.T) {
	rows := strings.Split(roundAs(t, Itinerary), "\n")
	assert.Equal(t, "\uFEFFroute,stop,id,status,arrival,departure,profit,mandatory,group,x,y,vehicle,travel,route_travel,wait,earliest,latest,"+
		"demand.kg,load.kg,demand.m3,load.m3,Address,Care,begin,leave_by,waits_for,with,done,change", rows[0])
	assert.Subset(t, rows, []string{
		"1,0,west,start,08:00,08:00,,,,0,0,Asha,,40,,,,,12,,0.5,,,08:00,08:20,,,,",
		"1,1,Ash morning,visited,08:10,09:00,3,true,,10,0,Asha,10,,20,08:30,09:30,0,,0,,1 Ash Lane,,08:30,,the window,,true,",
		"1,,,break,10:10,10:40,,,,,,Asha,,,,,,,,,,,,,,,,,",
		"2,2,Cédar,visited,11:00,11:15,1,false,,20,10,Ben,20,,,11:00,12:00,0,,0,,,,11:00,,,,,from Chloe",
		"3,1,Dale,visited,08:10,08:40,1,false,,,,Chloe,10,,,,,0,,0,,,,08:10,,,,true,",
		",,Elm,not_selected,,,1,false,,22,2,,,,,,,0,,0,,9 Elm Court,,,,,,,dropped",
	})
	assert.Regexp(t, `^1,2,Birch,visited,09:10,10:10,7,.*,09:30,,Ben,Ben,,new$`, rows[3])
	assert.Regexp(t, `^2,1,Birch,visited,09:30,10:10,,.*,Ben,40,.*,09:30,,,Asha,,new$`, rows[8], "the profit counts once, and Ben is half as fast")
	assert.Contains(t, roundAs(t, Itinerary, "Address", "Done"), ",Done,Care,begin,leave_by,waits_for,with,plan_done,change\n")
}

func TestRoundAsWorkbook(t *testing.T) {
	book, err := excelize.OpenReader(strings.NewReader(roundAs(t, Workbook)))
	require.NoError(t, err)
	defer book.Close()
	assert.Equal(t, `Asha
"monday, re-planned at 08:50"
"Next: Birch at 09:30. 3 visits, finished at 12:00."
New: Birch at 09:30
New time: Ash lunch at 11:30 (was 11:45)

stop,id,begin,minutes,window,with,load,note,Address,Care
start,west,8:20
1,Ash morning,8:30,30,08:30-09:30,,,under way,1 Ash Lane
2,Birch,9:30,40,,Ben,"12 kg, 0.5 m3",new; wait 20 min for Ben,"Flat 2
14 Birch Road","Knock twice and wait: she is slow to the door. The sling is in the hall cupboard, and the dog must stay in the kitchen."
break,,10:10,30
3,Ash lunch,11:30,20,,,,was 11:45; wait 40 min for the gap after Ash morning,1 Ash Lane
end,west,12:00
`, shown(t, book, "Asha"))
	height, err := book.GetRowHeight("Asha", 10)
	require.NoError(t, err)
	assert.Greater(t, height, 50.0, "the note takes four lines")

	assert.Contains(t, shown(t, book, "Chloe"), "No more visits. 1 visit, finished at 08:50, and then off.")
	assert.Contains(t, shown(t, book, "Chloe"), "1,Dale,8:10,30,done\n")

	overview := shown(t, book, "Overview")
	assert.Contains(t, overview, "duration,load.kg,load.m3,leave_by,waiting,breaks\nAsha,3,12,40.00,8:00,12:00,240.00,12,0.5,8:20,60.00,10:10-10:40\n")
	assert.Contains(t, overview, "Total,5,14,140.00\n", "a crew's visit counts once")
	assert.Contains(t, overview, "Chloe\n\"No longer: Elm (dropped), Cédar (to Ben)\"\n")
}

func TestRoundAsGeoJSON(t *testing.T) {
	var collection struct {
		Now      float64
		Changes  result.Changes
		Features []struct{ Properties json.RawMessage }
	}
	require.NoError(t, json.Unmarshal([]byte(roundAs(t, GeoJSON, "Address", "A")), &collection))
	assert.Equal(t, 530.0, collection.Now)
	assert.Len(t, collection.Changes.Vehicles, 3)
	require.Len(t, collection.Features, 3+8)
	assert.JSONEq(t, `{"route": 2, "vehicle": "Ben", "profit": 1, "duration": 215, "travel": 80, "leave_by": 530, "stroke": "#56b4e9",
		"load": {"kg": 12, "m3": 0.5}, "breaks": [{"begin": 620, "end": 650}]}`, string(collection.Features[1].Properties))
	var birch map[string]any
	require.NoError(t, json.Unmarshal(collection.Features[6].Properties, &birch))
	assert.Subset(t, birch, map[string]any{"id": "Birch", "vehicle": "Asha", "waits_for": "Ben", "change": "new", "demand": map[string]any{"kg": 12.0, "m3": 0.5},
		"with": []any{map[string]any{"route": 2.0, "vehicle": "Ben", "stop": 1.0, "arrival": 570.0, "departure": 610.0}}})
}

func TestSheetsHaveNamesOfTheirOwn(t *testing.T) {
	long, names := strings.Repeat("x", 40), sheetNames{}
	var got []string
	for _, label := range []string{"a (2)", "a", "A", "a", long + "1", long + "2", "''", "_x0041_x0042_"} {
		got = append(got, names.mend(label))
	}
	assert.Equal(t, []string{"a (2)", "a", "A (3)", "a (4)", long[:31], long[:27] + " (2)", "Vehicle", "-x0041-x0042_"}, got)
}

func TestWorkbookOfManyVehicles(t *testing.T) {
	var out bytes.Buffer
	in, file := agendatest.Town(300, 1)
	require.NoError(t, Workbook(&out, in, file))
	book, err := excelize.OpenReader(&out)
	require.NoError(t, err)
	defer book.Close()
	assert.Len(t, book.GetSheetList(), 301)
	assert.Contains(t, shown(t, book, "Carer 300"), ",Client 300,")
}

func TestCellNames(t *testing.T) {
	assert.Equal(t, []string{"A1", "Z2", "AA3", "ZZ1", "AAA1"}, []string{cellName(0, 0), cellName(25, 1), cellName(26, 2), cellName(701, 0), cellName(702, 0)})
}

// The time for each vehicle should not grow with their number.
func BenchmarkWorkbook(b *testing.B) {
	for _, vehicles := range []int{240, 1917, 4999} {
		b.Run(fmt.Sprint(vehicles, " vehicles"), func(b *testing.B) {
			in, file := agendatest.Town(vehicles, 1)
			for b.Loop() {
				require.NoError(b, Workbook(io.Discard, in, file))
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*vehicles), "µs/vehicle")
		})
	}
}
