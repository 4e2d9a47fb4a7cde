package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func TestLikelyMistakesEarnAWarningWithTheRemedy(t *testing.T) {
	const town = "id,lat,lon,profit,service\nD,52.4,-1.1,,\nA,52.45,-1.1,1,20\nB,52.4,-1.2,1,20\n"
	day := func(minutes float64) instance.ReadOptions {
		return instance.ReadOptions{Vehicles: 1, MaxDuration: &minutes}
	}
	driven := func(minutes float64) instance.ReadOptions {
		options := day(minutes)
		options.Speed = 30
		return options
	}
	timed := func(minutes float64, matrix string) instance.ReadOptions {
		options := day(minutes)
		options.Matrix = strings.NewReader(matrix)
		return options
	}
	clocked := instance.ReadOptions{Vehicles: 1, ShiftStart: new(480.0), ShiftEnd: new(1020.0), ClockTimes: true}
	loaded := day(60)
	loaded.Capacity = new(5.0)
	const minutes, seconds = "0,10,12\n10,0,15\n12,15,0\n", "0,600,720\n600,0,900\n720,900,0\n"
	for _, c := range []struct {
		text    string
		options instance.ReadOptions
		says    string
	}{
		{town, driven(480), ""},
		{town, timed(480, minutes), ""},
		{replaced(town, "20\n", "1200\n"), timed(28800, seconds), ""},
		{"x,y,profit\n0,0,\n0.25,0.75,1\n0.5,0.125,1\n", day(100), ""},
		{"x,y,profit\n50,50,\n51,50,1\n", day(100), ""},
		{"n 3\nm 1\ntmax 2\n0 0 0\n9 9 1\n0 1 0\n", instance.ReadOptions{}, ""},
		{withColumn("earliest", "0:30"), day(60), ""},

		{town, timed(1440, seconds), "--matrix-unit seconds"},
		{namedStops, timed(120, seconds), "--matrix-unit seconds"},
		{namedStops, timed(9000, "seconds,base,Zoë,007\nbase,0,1,2\nZoë,1,0,3\n007,2,3,0\n"), "the table speaks of seconds"},
		{town, timed(480, "0,0.2,0.25\n0.2,0,0.3\n0.25,0.3,0\n"), "--matrix-unit hours"},
		{town, timed(480, "0,null,12\nnull,0,null\n12,null,0\n"), `no road to or from "A"`},
		{town, timed(480, "0,10,12\n10,0,0\n12,15,0\n"), `from "A" to "B" is 0, but they lie 9 km apart`},
		{town, driven(8), "write it as a clock time, such as 8:00"},
		{replaced(town, "20\n", "1200\n"), driven(480), "service (seconds)"},
		{replaced(town, "lat,lon", "y,x"), day(480), "look like degrees"},
		{replaced(town, "52.45,-1.1", "-1.1,52.45"), driven(480), `in:3: "A" lies 7`},
		{withColumn("earliest", "9:00"), day(480), "the shift, from 00:00 to 08:00, misses every window: say when it begins with --shift-start"},
		{withColumn("earliest", "9:00") + "B;1;1;1;7:00\n", day(480), "the shift begins at midnight"},
		{withColumn("latest", "17"), instance.ReadOptions{Vehicles: 1, ShiftStart: new(480.0), ShiftEnd: new(960.0)}, "if the windows are in hours"},
		{withColumn("earliest;latest", "900;1130"), clocked, "if 1130 means 11:30"},
		{withColumn("earliest;latest", "15:00;18:50"), clocked, ""},
		{withColumn("earliest;latest", "540;1080"), clocked, ""},
		{withColumn("latest", "9,30"), day(480), "if they are times of day, write them as 8:30"},
		{withColumn("latest", "0930"), day(480), "for a clock time, write 09:30"},
		{"x,y,profit\n0,0,\n1,1,1e-7\n", day(60), "no profit is above the tolerance"},
		{"x,y,profit\n0,0,\n1,1,\n", day(60), "no vehicle will leave"},
		{withColumn("skills", "nurse"), day(60), "in:3: skills have no effect without a fleet"},
		{withColumn("vehicle", "Ann"), day(60), "in:3: vehicle has no effect without a fleet"},
		{withColumn("usual_vehicle", "Ann"), day(60), "in:3: usual_vehicle has no effect without a fleet"},
		{withColumn("From;To;Km to base", "9:00;9:30;4"), clocked, "add --column earliest=From --column latest=To"},
		{withColumn("latest", "46098,5"), clocked, ""},
		{withColumn("earliest", "46098,5"), clocked, "a spreadsheet's numbers for dates"},
		{withColumn("demand", "2"), day(60), "in:3: demand has no effect without a capacity"},
		{withColumn("service", "2"), loaded, "no stop has a demand"},
		{withColumn("Weight", "2"), loaded, "add --column demand=Weight"},
		{withColumn("service_min", "1:30"), day(600), `reading "1:30" as hours and minutes`},
		{replaced(sampleFleetJSON, `["nurse"]`, `["Nurse"]`), instance.ReadOptions{}, `no vehicle has the skill "Nurse": did you mean "nurse"?`},
	} {
		_, warnings, err := read(c.text, c.options)
		require.NoError(t, err, c.text)
		assertSays(t, warnings, c.says, c.text)
	}
}

func TestBareTableInAnotherOrderEarnsAWarning(t *testing.T) {
	town := townOf(12)
	for says, order := range map[string][]int{
		"": {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
		"the travel times do not follow the positions": {7, 2, 9, 0, 11, 4, 1, 8, 5, 10, 3, 6},
	} {
		var table strings.Builder
		for _, i := range order {
			for _, j := range order {
				table.WriteString(decimal(town.seconds(i, j)/60) + " ")
			}
			table.WriteString("\n")
		}
		_, warnings, err := read(town.sheet(12), withMatrix(table.String()))
		require.NoError(t, err)
		assertSays(t, warnings, says, order)
	}
}
