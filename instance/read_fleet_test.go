package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// The same day as JSON, and as two sheets.
const (
	sampleFleetJSON = `{
  "shift_start": "8:00",
  "shift_end": "12:00",
  "capacity": 5,
  "fleet": [
    {"id": "Ann", "start": "home", "skills": ["nurse", "keys"]},
    {"id": "Bo", "start": "base", "end": "open", "shift_start": "22:00", "max_duration": "8:00", "capacity": 2.5}
  ],
  "nodes": [
    {"id": "base", "x": 0, "y": 0},
    {"id": "home", "x": 9, "y": 0},
    {"id": "A", "x": 3, "y": 4, "profit": 10, "service": "0:20", "earliest": "8:30", "latest": 540, "demand": 2, "skills": ["nurse"]},
    {"id": "B", "x": 6, "y": 8, "profit": 5, "latest": "25:30:30", "vehicle": "Bo"}
  ]
}`
	sampleVisits = `id,x,y,profit,service,earliest,latest,demand,skills,vehicle
base,0,0,,,,,,,
home,9,0,,,,,,,
A,3,4,10,0:20,8:30,540,2,nurse,
B,6,8,5,,,25:30:30,,,Bo
`
	sampleVehicles = `id,start,end,shift_start,max_duration,capacity,skills
Ann,home,,,,,nurse|keys
Bo,base,open,22:00,8:00,2.5,
`
)

func withFleet(vehicles string) instance.ReadOptions {
	return instance.ReadOptions{
		Fleet: strings.NewReader(vehicles), FleetFile: "f", ShiftStart: new(480.0), ShiftEnd: new(720.0), Capacity: new(5.0),
	}
}

func replaced(text string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(text)
}

func sampleDay(end int) *instance.Instance {
	return &instance.Instance{
		ShiftStart: new(480.0), ShiftEnd: new(720.0), Capacity: new(5.0), ClockTimes: true, End: end,
		Fleet: []instance.Vehicle{
			{ID: instance.TextID("Ann"), Start: new(1), End: new(1), Skills: []string{"nurse", "keys"}},
			{ID: instance.TextID("Bo"), Start: new(0), End: new(instance.OpenEnd), ShiftStart: new(1320.0), MaxDuration: new(480.0), Capacity: new(2.5)},
		},
		Nodes: []instance.Node{
			{ID: instance.TextID("base")},
			{ID: instance.TextID("home"), X: 9},
			{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10, Service: 20, Earliest: 510, Latest: new(540.0), Demand: 2, Skills: []string{"nurse"}},
			{ID: instance.TextID("B"), X: 6, Y: 8, Profit: 5, Latest: new(1530.5), Vehicle: instance.TextID("Bo")},
		},
	}
}

func TestFleetInJSON(t *testing.T) {
	in, warnings, err := read(sampleFleetJSON, instance.ReadOptions{})
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.Equal(t, sampleDay(3), in)
	assert.True(t, in.IsCustomer(3), "the last node is no end if nobody ends there")
	assert.Equal(t, in, mustRead(t, written(t, in), instance.ReadOptions{}))
}

func TestNullIsNone(t *testing.T) {
	text := replaced(sampleFleetJSON, `"id": "base",`, `"id": "base", "earliest": null, "latest": null, "skills": null, "vehicle": null,`,
		`"id": "Ann",`, `"id": "Ann", "capacity": null, "shift_start": null,`)
	assert.Equal(t, sampleDay(3), mustRead(t, text, instance.ReadOptions{}))
}

func TestRemarkUnderAFleetEarnsAWarning(t *testing.T) {
	_, warnings, err := read(sampleVisits, withFleet(sampleVehicles+"Printed on Monday,,,,,,\n"))
	require.NoError(t, err)
	assertSays(t, warnings, `f:4: taking the row "Printed on Monday" as a vehicle`, nil)
}

func TestVehicleReturnsHomeUnlessAnEndIsNamed(t *testing.T) {
	named := replaced(sampleFleetJSON, `"capacity": 5`, `"end": "base"`)
	assert.Equal(t, 0, mustRead(t, named, instance.ReadOptions{}).Shift(0).End)
	assert.Equal(t, instance.OpenEnd, mustRead(t, sampleFleetJSON, instance.ReadOptions{End: "open"}).Shift(0).End)

	in := sampleDay(0)
	in.Fleet[0].End = nil
	assert.Equal(t, 1, mustRead(t, written(t, in), instance.ReadOptions{}).Shift(0).End, "writing names the instance's end")
}

func TestFlagsReplaceTheInstancesValuesButNotAVehicles(t *testing.T) {
	in := mustRead(t, sampleFleetJSON, instance.ReadOptions{ShiftStart: new(400.0), MaxDuration: new(60.0), Capacity: new(9.0)})
	assert.Equal(t, instance.Shift{Start: 1, End: 1, From: 400, Until: 460, Capacity: 9}, in.Shift(0))
	assert.Equal(t, instance.Shift{End: instance.OpenEnd, From: 1320, Until: 1800, Capacity: 2.5}, in.Shift(1))
	assert.Equal(t, 7.0, mustRead(t, sampleChao, instance.ReadOptions{ShiftEnd: new(7.0)}).Shift(0).Until)
	assert.Equal(t, 3, mustRead(t, sampleChao, withFleet("id\na\nb\nc\n")).FleetSize())
}

func TestFleetInJSONFaults(t *testing.T) {
	with := func(old, changed string) string {
		require.Contains(t, sampleFleetJSON, old)
		return strings.Replace(sampleFleetJSON, old, changed, 1)
	}
	assertRefused(t, instance.ReadOptions{}, [][2]string{
		{with("8:30", "8:75"), `in:12:78: nodes[2].earliest: found "8:75", expected two digits from 00 to 59`},
		{with(`"8:30"`, `"510"`), `found the string "510", expected a number, or a clock time`},
		{with("540", `"8:00"`), "in:12:96: nodes[2].latest: the window ends before it begins"},
		{with(`"demand": 2`, `"demand": -2`), "in:12:111: nodes[2].demand: found -2"},
		{with(`"vehicle": "Bo"`, `"vehicle": "bo"`), `in:13:79: nodes[3].vehicle: found the unknown vehicle "bo", expected the id of one in the fleet: did you mean "Bo"?`},
		{with(`["nurse"]`, `"nurse"`), `nodes[2].skills: found the string "nurse", expected an array of words`},
		{with(`"keys"`, `""`), `fleet[0].skills[1]: found the string "", expected a word`},
		{with(`"max_duration": "8:00"`, `"shift_end": "6:00"`), "in:7:87: fleet[1].shift_end: the shift ends before it begins: found the end 06:00, expected 22:00 or later; past midnight, write 30:00"},
		{with(`"capacity": 2.5`, `"shift_end": 1400`), "fleet[1].shift_end: found both"},
		{with(`"capacity": 5`, `"max_duration": 5`), "in:3:16: shift_end: found both"},
		{with(`"12:00"`, `"7:00"`), "in:3:16: shift_end: the shift ends before it begins"},
		{with(`"shift_end": "12:00",`, ""), `in:6:5: fleet[0]: found no end to the shift of vehicle "Ann"`},
		{with(`"capacity": 5`, `"vehicles": 2`), "in:4:15: vehicles: found both vehicles and fleet"},
		{with("2.5", "-1"), "in:7:110: fleet[1].capacity: found -1"},
		{with(`"id": "Ann"`, `"id": "Bo"`), `in:7:12: fleet[1].id: found "Bo" again`},
		{with(`"start": "home"`, `"start": "hom"`), `in:6:28: fleet[0].start: found the unknown id "hom"`},
		{with(`"start": "home"`, `"stat": "home"`), `did you mean "start"?`},
		{with(`"capacity": 5`, `"conflicts": [["A", "home"]]`), "which is the start or the end"},
		{`{"fleet": [], "nodes": [{}]}`, "in:1:11: fleet: found no vehicles"},
	})
	assertRefused(t, instance.ReadOptions{Vehicles: 2}, [][2]string{{sampleFleetJSON, "--vehicles: found it beside a fleet"}})
	assertRefused(t, instance.ReadOptions{MaxDuration: new(1.0), ShiftEnd: new(1.0)}, [][2]string{{sampleChao, "both --max-duration and --shift-end"}})
}

func TestFleetInSheets(t *testing.T) {
	for name, c := range map[string]struct {
		stops, vehicles []string
		columns         map[string]string
		says            string
	}{
		"plain":          {},
		"semicolons":     {stops: []string{",", ";"}, vehicles: []string{",", ";", ".", ","}},
		"half days":      {stops: []string{"8:30", "08:30:00 AM"}, vehicles: []string{"22:00", "10:00 PM"}},
		"spaced":         {vehicles: []string{"shift_start,max_duration", "Shift start,MaxDuration", "|", " | ", "open", "Open"}},
		"marks":          {stops: []string{"0,0,,,,,,,", "0,0,-,-,-,-,-,,-", "nurse,", "nurse,any"}, vehicles: []string{"home,,,", "home,-,-,"}},
		"other case":     {stops: []string{"nurse", "Nurse", "Bo", "BO"}, says: `taking the skills "nurse" and "Nurse" as one`},
		"commas":         {vehicles: []string{"nurse|keys", `"nurse, keys"`}, says: "separate them by |"},
		"plain headings": {vehicles: []string{"id,", "Driver,", "shift_start", "Start time"}, says: `f:1: reading "Driver" as id, "Start time" as shift_start`},
		"hours":          {vehicles: []string{"max_duration", "Max duration (h)", "8:00", "8"}, says: "(hours, converted to minutes)"},
		"tonnes":         {stops: []string{"demand", "demand (kg)"}, vehicles: []string{"capacity", "Capacity (t)", "2.5", "0.0025"}, says: "from t to kg"},
		"own headings":   {vehicles: []string{"id,start", "Who,Lives at"}, columns: map[string]string{"fleet.id": "who", "start": "Lives at"}},
		"shared key":     {vehicles: []string{"skills", "Can"}, columns: map[string]string{"skills": "Can"}},
		"shared heading": {stops: []string{"skills", "Tags"}, vehicles: []string{"skills", "Tags"}, columns: map[string]string{"skills": "Tags"}},
		"other column":   {vehicles: []string{"skills\n", "skills,Phone\n", "\n", ",1\n"}, says: `f:1: ignoring the unknown columns: "Phone"`},
		"full width":     {vehicles: []string{"open", "ｏｐｅｎ", "2.5", "２．５"}},
		"fenced":         {vehicles: []string{"id,", "```csv\nid,", "2.5,\n", "2.5,\n```\n"}, says: "above the header"},
		"row of units":   {vehicles: []string{"skills\n", "skills\n,,,hh:mm,(h),kg,\n", "8:00", "8"}, says: "f:2: taking this row as the units"},
		"total":          {vehicles: []string{"2.5,\n", "2.5,\nTotal,,,,,2.5,\n"}, says: `f:4: ignoring the row "Total"`},
	} {
		options := withFleet(replaced(sampleVehicles, c.vehicles...))
		options.Columns = c.columns
		in, warnings, err := read(replaced(sampleVisits, c.stops...), options)
		require.NoError(t, err, name)
		assert.Equal(t, sampleDay(0), in, name)
		assertSays(t, warnings, c.says, name)
	}
}

// assertSays expects a warning that holds some words, or none at all if there are no words.
func assertSays(t *testing.T, warnings []string, words string, about any) {
	t.Helper()
	if words == "" {
		assert.Empty(t, warnings, about)
	} else {
		assert.Contains(t, strings.Join(warnings, "\n"), words, about)
	}
}

func TestFleetInSheetsFaults(t *testing.T) {
	for want, vehicles := range map[string]string{
		`f:3: shift_start: found "22:75"`:                         replaced(sampleVehicles, "22:00", "22:75"),
		`f:3: shift_start: found "late"`:                          replaced(sampleVehicles, "22:00", "late"),
		"f:3: capacity: found -2.5":                               replaced(sampleVehicles, "2.5", "-2.5"),
		"f:3: shift_end: the shift ends before it begins":         replaced(sampleVehicles, "max_duration", "shift_end"),
		`f:2: start: found the unknown id "hom"`:                  replaced(sampleVehicles, "home", "hom"),
		"for the shift's start, add --column shift_start=start":   replaced(sampleVehicles, "home", "8:00"),
		`f:1: found the unknown column "capacty": did you mean`:   replaced(sampleVehicles, "capacity", "capacty"),
		"or --column fleet.skills= if no column is":               replaced(sampleVehicles, "skills", "skill"),
		`in:5: vehicle: found the unknown vehicle "Bo", expected`: replaced(sampleVehicles, "Bo", "Cy"),
		"f:1: found no vehicles":                                  "id,start\n",
		"expected a CSV of vehicles":                              sampleFleetJSON,
		`f: found ""`:                                             "",
		"limit of 5000 vehicles":                                  "capacity\n" + strings.Repeat("1\n", 5001),
	} {
		_, _, err := read(sampleVisits, withFleet(vehicles))
		assertFault(t, err, want)
	}
	for want, stops := range map[string]string{
		`in:4: earliest: found "soon"`:                   replaced(sampleVisits, "8:30", "soon"),
		"in:4: demand: found -2":                         replaced(sampleVisits, ",2,", ",-2,"),
		"in:4: latest: the window ends before it begins": replaced(sampleVisits, "540", "8:00"),
		`did you mean "latest"?`:                         replaced(sampleVisits, "latest", "lastest"),
	} {
		_, _, err := read(stops, withFleet(sampleVehicles))
		assertFault(t, err, want)
	}
}
