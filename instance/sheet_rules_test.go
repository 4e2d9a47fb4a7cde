package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// The day of sampleRulesJSON, but for a window that never closes.
const (
	sampleRuleStops = `id,lat,lon,profit,windows,demand.kg,Demand.M3,vehicle,crew,Usual vehicle,after,Min gap (h),max_gap,same_vehicle
base,52,0,,,,,,1,,,,,
A,52.1,0,1,10-20|300-400,6,0.5,ann | 2,2,,,,,
B,52,0.1,1,,,,,,Ann,C,1,90,yes
C,52,0.1,1,,,,,,,A,,,
`
	sampleRuleFleet = "id,capacity.kg,capacity.m3,Max stops,breaks,Speed (km/h)\nAnn,5,1,0,none,15\n2,,,,,\n"
)

func withRules(vehicles string) instance.ReadOptions {
	return instance.ReadOptions{
		Fleet: strings.NewReader(vehicles), FleetFile: "f", MaxDuration: new(600.0), Speed: 30, MaxStops: new(3),
		Capacities: map[string]float64{"kg": 10, "m3": 4},
		Breaks:     []instance.Break{{Duration: 30, Earliest: 200, Latest: 300}, {Duration: 10, Earliest: 400, Latest: 450}},
	}
}

func TestRulesInSheets(t *testing.T) {
	in := mustRead(t, sampleRuleStops, withRules(sampleRuleFleet))
	assert.Equal(t, replaced(sampleRulesJSON, "null", "400", `"id": 2`, `"id": "2"`, `", 2]`, `", "2"]`), written(t, in))

	in = mustRead(t, sampleRuleStops, withRules("id,capacity.m3,breaks,speed_factor\nAnn,1,0:15@9:00-9:30|30 min @ 12-1 pm,2\n2,,,\n"))
	assert.Equal(t, instance.Vehicle{
		ID: instance.TextID("Ann"), Capacities: map[string]float64{"kg": 10, "m3": 1}, SpeedFactor: 2,
		Breaks: []instance.Break{{Duration: 15, Earliest: 540, Latest: 570}, {Duration: 30, Earliest: 720, Latest: 780}},
	}, in.Fleet[0])
}

func TestFaultsInTheRulesOfSheets(t *testing.T) {
	for want, change := range map[string][2]string{
		`in:5: after: found the unknown id "Z"`:           {",A,,,", ",Z,,,"},
		"after: found a cycle":                            {",A,,,", ",B,,,"},
		"in:4: after.max_gap: found 30, which is below":   {",90,", ",30,"},
		"in:3: windows[0]: the window ends before":        {"10-20", "20-10"},
		`in:3: vehicle: found the unknown vehicle "3"`:    {"| 2", "| 3"},
		`in:3: demand.kg: found "six"`:                    {",6,", ",six,"},
		"f:2: speed: found 0, expected a number above 0":  {",15", ",0"},
		"f:2: breaks[1]: the breaks are out of order":     {"none", "5@9:00|5@8:00"},
		`f:2: capacity.m3: found -1, expected a number f`: {"5,1,", "5,-1,"},
	} {
		_, _, err := read(replaced(sampleRuleStops, change[:]...), withRules(replaced(sampleRuleFleet, change[:]...)))
		assertFault(t, err, want)
	}
}

// Earlier releases only carried these columns along.
func TestColumnsThatCannotBeTheirNewKeysStayHarmless(t *testing.T) {
	for _, c := range [][2]string{
		{"windows", "12"}, {"windows", "9:00-9:75"}, {"crew", "Team A"}, {"crew", "7"}, {"after", "lunch"}, {"min_gap", "5"},
		{"after;min_gap", "lunch;30"}, {"place", "Leeds"}, {"demand.notes", "heavy"}, {"skills", "#REF!"},
		{"latest", "2026-13-45 9:00"}, {"crew;crew", "1;2"},
	} {
		in, warnings, err := read(withColumn(c[0], c[1]), fleet())
		require.NoError(t, err, c)
		assert.NotEmpty(t, in.Nodes[1].Notes, c)
		in.Nodes[1].Notes = nil
		assert.Equal(t, instance.Node{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10}, in.Nodes[1], c)
		assertSays(t, warnings, "ignoring the unknown columns", c)
	}
	for _, c := range [][2]string{
		{"speed", "fast"}, {"speed", "30"}, {"breaks", "yes"}, {"max_stops", "many"}, {"home", "1 High St"}, {"x", "1"}, {"lat,lon", "52,1"},
		{"x,y", "yes,no"}, {"end,end_x", ",1"}, {"x,y,home", "1,,Leeds"},
	} {
		in, warnings, err := read(withColumn("demand", "1"), withFleet("id,"+c[0]+"\nAnn,"+c[1]+"\n"))
		require.NoError(t, err, c)
		assert.Equal(t, []instance.Vehicle{{ID: instance.TextID("Ann")}}, in.Fleet, c)
		assert.NotEmpty(t, warnings, c)
	}
	in := mustRead(t, withColumn("demand.kg", "7"), withFleet("id,capacity.t\nAnn,2\n"))
	assert.Equal(t, []float64{7, 2000}, []float64{in.Nodes[1].Demand, *in.Fleet[0].Capacity}, "a lone kind is a unit")
	in = mustRead(t, withColumn("latest;windows", "9:00;8:00-9:00"), fleet())
	assert.Empty(t, in.Nodes[1].Windows)
	in = mustRead(t, withColumn("after", "D"), fleet())
	assert.Nil(t, in.Nodes[1].After)
}

func TestRepeatedIDs(t *testing.T) {
	const stops = "id,x,y,profit,conflicts,vehicle\nD,0,0,,,\nP,1,0,1,,Ann\nP,1,0,1,,\nP (2),2,0,1,P,\n"
	in := mustRead(t, stops, withFleet("id,shift_start\nAnn,8:00\nAnn,11:00\n"))
	assert.Equal(t, map[string]int{"D": 0, "P": 1, "P (3)": 2, "P (2)": 3}, in.Indices())
	assert.Equal(t, [][2]int{{3, 1}, {3, 2}}, in.Conflicts)
	assert.Equal(t, []instance.ID{instance.TextID("Ann"), instance.TextID("Ann (2)")}, in.Nodes[1].Vehicles)
}

func TestDepotAndHomes(t *testing.T) {
	options := fleet()
	options.Depot = "-1.5,2"
	in := mustRead(t, "x,y,profit,conflicts\n1,1,5,2\n2,2,6,\n", options)
	assert.Equal(t, map[string]int{"depot": 0, "1": 1, "2": 2}, in.Indices())
	assert.Equal(t, [][2]int{{1, 2}}, in.Conflicts)
	assert.Equal(t, []float64{-1.5, 2}, []float64{in.Nodes[0].X, in.Nodes[0].Y})
	assert.Len(t, mustRead(t, "id,x,y,profit\nA,1,1,5\nYard,-1.5,2,\n", options).Nodes, 2, "a row that is there already serves")
	_, _, err := read(sampleJSON, options)
	assertFault(t, err, "travel_times have no times for it")

	in = mustRead(t, "id,x,y\nA,1,1\n", withFleet("id,x,y,end\nAnn,5,5,\nBo,5,5,\nCy,6,6,7 7\n"))
	assert.Equal(t, map[string]int{"A": 0, "base": 1, "Cy's home": 2, "Cy's end": 3}, in.Indices())
	assert.Equal(t, in.Shift(0), in.Shift(1))

	options = withFleet("Vehicle,Start Latitude,Start Longitude,End Latitude,End Longitude\nVan,52,-1,52.5,-1.5\nCar,52.1,-1,52.1,-1\n")
	options.Speed = 30
	in = mustRead(t, "id,lat,lon\nA,52,-1.1\n", options)
	assert.Equal(t, instance.Node{ID: instance.TextID("Van's end"), Lat: 52.5, Lon: -1.5}, in.Nodes[in.Shift(0).End])
	assert.Equal(t, in.Shift(1).Start, in.Shift(1).End)

	options = withFleet("id,x,y\nAnn,5,5\n")
	options.Depot = "9,9"
	in, warnings, err := read("id,x,y\nA,1,1\n", options)
	require.NoError(t, err)
	assert.Zero(t, in.Nodes[0].Profit, "a depot that nobody uses is worth no visit")
	assertSays(t, warnings, "--depot has no effect", nil)

	options = withFleet("id,x,y\nAnn,5,5\n")
	options.Matrix = strings.NewReader(",Ann,A\nAnn,0,3\nA,4,0\n")
	assert.Equal(t, [][]float64{{0, 4}, {3, 0}}, mustRead(t, "id,x,y\nA,1,1\n", options).TravelTimes)

	options = withMatrix("0,3,3\n4,0,5\n4,5,0\n")
	options.Depot = "Yard"
	in, warnings, err = read("id,place\nv1,P\nv2,Q\nv3,P\n", options)
	require.NoError(t, err)
	assert.Equal(t, []float64{4, 0, 5, 0}, in.TravelTimes[3])
	assertSays(t, warnings, "taken to be the depot, then the stops' places as they first appear", nil)
}

func TestTableIsReadByPlacesOrElseByIDs(t *testing.T) {
	for places, want := range map[[2]string]struct {
		time float64
		says string
	}{
		{"2", "1"}:        {4, "match both the stops' places and their ids"},
		{"Leeds", "York"}: {3, "the stops' ids, and not their places"},
	} {
		in, warnings, err := read("id,place,profit\n1,"+places[0]+",\n2,"+places[1]+",1\n", withMatrix(",1,2\n1,0,3\n2,4,0\n"))
		require.NoError(t, err)
		assert.Equal(t, want.time, in.Travel(0, 1))
		assertSays(t, warnings, want.says, places)
	}
}

func TestDates(t *testing.T) {
	options := instance.ReadOptions{Vehicles: 1, ShiftStart: new(0.0), ShiftEnd: new(2800.0)}
	for _, dates := range []string{
		"2026-03-31T23:00:00Z;2026-04-01T01:00:00Z", "31/03/2026 23:00;01/04/2026 1:00", "3/4/26 11:00 PM;3/5/26 1:00 AM", "3.4.2026 23:00;4.4.2026 1:00",
		"Tue, 17 Mar 2026 23:00;March 18, 2026 1 am", "2026-12-31 23:00:00+01:00;2027-01-01 01:00:00+01:00", "2026-03-17 23:00;25:00",
	} {
		node := mustRead(t, withColumn("earliest;latest", dates), options).Nodes[1]
		assert.Equal(t, []float64{1380, 1500}, []float64{node.Earliest, *node.Latest}, dates)
	}
	assertRefused(t, options, [][2]string{
		{withColumn("earliest;latest", "2026-03-17 9:00;2026-03-19 9:00"), `in:3: latest: found "2026-03-19 9:00", expected a time on the first date, 2026-03-17, or on the next`},
		{withColumn("earliest;latest", "2026-02-30 9:00;2026-03-01 9:00"), "earliest: found \"2026-02-30 9:00\", expected a date that the calendar has"},
		{withColumn("earliest;latest", "2026-03-17T09:00Z;2026-03-17T11:00+01:00"), "expected the zone of the other times"},
		{withColumn("service", "2026-03-17 0:20"), "expected a duration, with no date"},
	})
	_, warnings, err := read(withColumn("Date", "17/03/2026")+"B;1;1;1;18/03/2026\n", fleet())
	require.NoError(t, err)
	assertSays(t, warnings, "all rows are planned as one day", nil)
}

func TestNightMovesOnlyWhatNoShiftMeets(t *testing.T) {
	const stops = "id,x,y,profit,earliest,latest\nD,0,0,,,\nA,1,0,1,1:00,2:00\nB,1,0,1,5:30,7:30\nC,1,0,1,,3:00\nE,1,0,1,0:00,0:30\nF,1,0,1,16:00,17:00\n"
	in := mustRead(t, stops, withFleet("id,shift_start,shift_end,breaks\nDay,7:00,15:00,\nNight,22:00,30:00,10@23:00|30@2:00-3:00\n"))
	var windows [][2]float64
	for _, node := range in.Nodes[1:] {
		windows = append(windows, [2]float64{node.Earliest, *node.Latest})
	}
	assert.Equal(t, [][2]float64{{1500, 1560}, {330, 450}, {0, 1620}, {1440, 1470}, {960, 1020}}, windows)
	assert.Equal(t, instance.Break{Duration: 30, Earliest: 1560, Latest: 1620}, in.Fleet[1].Breaks[1])
	in.Nodes[1].Earliest, in.Nodes[1].Latest = 60, new(120.0)
	assert.Equal(t, 60.0, mustRead(t, written(t, in), instance.ReadOptions{}).Nodes[1].Earliest, "plain numbers stay")
}

func TestPieces(t *testing.T) {
	town := townOf(6)
	join := func(pieces ...string) (*instance.Instance, []string, error) {
		options := withMatrix(pieces[0])
		for _, piece := range pieces[1:] {
			options.MoreMatrices = append(options.MoreMatrices, instance.NamedReader{Name: "more", Content: strings.NewReader(piece)})
		}
		return read(town.sheet(6), options)
	}
	all, joined := []int{0, 1, 2, 3, 4, 5}, 0
	for _, service := range services {
		whole := mustRead(t, town.sheet(6), withMatrix(service.write(town, all, all)))
		pieces := []string{service.write(town, []int{5, 1}, all), service.write(town, []int{0, 2, 3, 4}, []int{4, 3, 5}), service.write(town, all, []int{2, 1, 0})}
		in, _, err := join(pieces...)
		if err != nil {
			assert.Regexp(t, "do not name their places|expected pieces that name them", err.Error())
			continue
		}
		joined++
		assert.Equal(t, whole.TravelTimes, in.TravelTimes)
		in, _, err = join(append(pieces, "from,to,minutes\n"+in.ID(1).String()+","+in.ID(2).String()+",77\n")...)
		require.NoError(t, err)
		assert.Equal(t, []float64{77, whole.Travel(2, 1)}, []float64{in.Travel(1, 2), in.Travel(2, 1)}, "the last counts")
	}
	assert.GreaterOrEqual(t, joined, 3)
}

func TestGroupsThatDifferInCaseEarnAWarningInJSON(t *testing.T) {
	_, warnings, err := read(replaced(sampleJSON, `"profit": 0}`, `"group": "Flu"}`), instance.ReadOptions{})
	require.NoError(t, err)
	assertSays(t, warnings, `in:12:5: "flu" and "Flu" are different groups`, nil)
}

func FuzzRulesInSheets(f *testing.F) {
	f.Add(sampleRuleStops, sampleRuleFleet, "", "", "")
	f.Add("id,place,earliest,latest\nP,,17 Mar 2026 23:00,18/3/26 1 am\nP,Q,,2:00\n", "id,home,shift_start,breaks\nAl,H,22:00,5@1-2 am\nAl,,,\n", "Q", "", "from,to,min\nP,Q,1\nH,P,2\n")
	f.Add("a,1,2\nb,3,4\n", "id,x,y\nAl,1,2\n", "0,0", "#2", "")
	f.Fuzz(func(t *testing.T, stops, vehicles, depot, column, matrix string) {
		options := withRules(vehicles)
		if options.Depot = depot; column != "" {
			options.Columns = map[string]string{"x": column, "y": "#3"}
		}
		if matrix != "" {
			options.Matrix = strings.NewReader(matrix)
		}
		checkReading(t, stops, options)
	})
}

func FuzzPieces(f *testing.F) {
	for _, service := range services {
		f.Add(service.write(townOf(3), []int{2}, []int{0, 1, 2}), service.write(townOf(3), []int{0, 1}, []int{2, 1, 0}))
	}
	f.Add(sampleMatrix, "from,to,minutes\nbase,007,1\n")
	f.Fuzz(func(t *testing.T, first, second string) {
		for _, stops := range []string{namedStops, townOf(3).sheet(3)} {
			options := withMatrix(first)
			options.MoreMatrices = []instance.NamedReader{{Content: strings.NewReader(second)}}
			checkReading(t, stops, options)
		}
	})
}
