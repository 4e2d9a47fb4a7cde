package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func withColumns(columns map[string]string) instance.ReadOptions {
	options := fleet()
	options.Columns = columns
	return options
}

// withColumn returns a sheet whose one customer has a cell under a heading.
func withColumn(heading, cell string) string {
	return "id;x;y;profit;" + heading + "\nD;0;0;;" + strings.Repeat(";", strings.Count(heading, ";")) + "\nA;3;4;10;" + cell + "\n"
}

func TestHeadingsWithPrefixesAndUnits(t *testing.T) {
	for _, c := range []struct {
		heading, cell string
		want          instance.Node
	}{
		{"service_min", "20", instance.Node{Service: 20}},
		{"Service (hours)", "0,5", instance.Node{Service: 30}},
		{"Service (hours)", "0:30", instance.Node{Service: 30}},
		{"Service time [s]", "90", instance.Node{Service: 1.5}},
		{"serviceTimeInSeconds", "90", instance.Node{Service: 1.5}},
		{"\"Service\n(min)\"", "20", instance.Node{Service: 20}},
		{"Service (hh:mm)", "1:30", instance.Node{Service: 90}},
		{"Service (mm:ss)", "1:30", instance.Node{Service: 1.5}},
		{"Service time", "20 min", instance.Node{Service: 20}},
		{"Service (hours)", "20Mins.", instance.Node{Service: 20}},
		{"Service (min)", "1,5 hrs", instance.Node{Service: 90}},
		{"Service time", "1 hour 5 mins", instance.Node{Service: 65}},
		{"isMandatory", "yes", instance.Node{Mandatory: true}},
		{"Mandatory (Y/N)", "Y", instance.Node{Mandatory: true}},
		{"Patient group", "flu", instance.Node{Group: "flu"}},
		{"Earliest start", "0:30", instance.Node{Earliest: 30}},
		{"latest_h", "1,5", instance.Node{Latest: new(90.0)}},
		{"Demand (m³)", "2", instance.Node{Demand: 2}},
		{"demand_kg", "2", instance.Node{Demand: 2}},
		{"Required skills", "a|b", instance.Node{Skills: []string{"a", "b"}}},
		{"Vehicle ID", "7", instance.Node{Vehicle: instance.TextID("7")}},
	} {
		in, warnings, err := read(withColumn(c.heading, c.cell), fleet())
		require.NoError(t, err, c.heading)
		c.want.ID, c.want.X, c.want.Y, c.want.Profit = instance.TextID("A"), 3, 4, 10
		assert.Equal(t, c.want, in.Nodes[1], c.heading)
		assertSays(t, warnings, "in:1: reading ", c.heading)
	}
}

func TestSheetWithNoHeadingOfOurs(t *testing.T) {
	options := fleet()
	options.Speed = 30
	in := mustRead(t, "Monday\norder_ID,GPS Latitude,GPS Longitude,Expected profit (€)\nD,52,-1,\nCustomer X,52.1,-1,€7.50\n", options)
	assert.Equal(t, instance.Node{ID: instance.TextID("Customer X"), Lat: 52.1, Lon: -1, Profit: 7.5}, in.Nodes[1])

	const sheet = "Name,Easting,Northing,Score,Time on site (h),Urgent\nD,0,0,,,\nA,3,4,10,0.5,x\n"
	assertRefused(t, fleet(), [][2]string{{sheet,
		`name the columns with --column id=Name --column x=Easting --column y=Northing --column profit=Score --column service="Time on site (h)"`}})
	in = mustRead(t, sheet, withColumns(map[string]string{
		"id": "name", "x": "Easting", "y": "Northing", "profit": "Score", "service": "Time on site (h)", "mandatory": "Urgent",
	}))
	assert.Equal(t, instance.Node{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10, Service: 30, Mandatory: true}, in.Nodes[1])
}

func TestChosenColumns(t *testing.T) {
	node := func(heading, cell string, columns map[string]string) instance.Node {
		return mustRead(t, withColumn(heading, cell), withColumns(columns)).Nodes[1]
	}
	assert.Equal(t, 7.0, node("Reward", "7", map[string]string{"profit": "Reward"}).Profit)
	assert.Equal(t, 1.0, node("Reward", "7", map[string]string{"profit": ""}).Profit)
	assert.Empty(t, node("group", "g", map[string]string{"group": ""}).Group)
	assert.Zero(t, node("Service type", "wash", map[string]string{"service": ""}).Service)
	assert.Zero(t, node("demand", "7", map[string]string{"profit": "demand"}).Demand, "a chosen column holds no other key by itself")
	fixed := node("At", "0:45", map[string]string{"earliest": "At", "latest": "At"})
	assert.Equal(t, []float64{45, 45}, []float64{fixed.Earliest, *fixed.Latest})

	for want, columns := range map[string]map[string]string{
		`in:1: --column profit: found no column "Rewad", expected one of "id", "x", "y", "profit", "Reward"`: {"profit": "Rewad"},
		`--column: found the unknown key "proft": did you mean "profit"?`:                                    {"proft": "Reward"},
		`in:3: latest: found "high"`: {"latest": "Reward"},
	} {
		_, _, err := read(withColumn("Reward", "high"), withColumns(columns))
		assertFault(t, err, want)
	}
	_, warnings, err := read(sampleChao, withColumns(map[string]string{"profit": "Reward"}))
	require.NoError(t, err)
	assertSays(t, warnings, "--column profit has no effect", nil)
}

func TestTwoKeysInOneColumn(t *testing.T) {
	options := withColumns(map[string]string{"earliest": "Slot", "latest": "Slot"})
	for cell, want := range map[string][2]float64{
		"9:00-11:00": {540, 660}, "11 am – 1:30 pm": {660, 810}, "20 to 40,5": {20, 40.5},
		"1-3 pm": {780, 900}, "2:00-4:00 PM": {840, 960}, "11-1pm": {660, 780}, "12-2 pm": {720, 840}, "9-11h": {540, 660}, "13:00-4 pm": {780, 960},
		"2026-03-17 9:00-11:00": {540, 660}, "2026-03-17T23:00:00 - 2026-03-18T01:00:00": {1380, 1500},
	} {
		node := mustRead(t, withColumn("Slot", cell), options).Nodes[1]
		assert.Equal(t, want, [2]float64{node.Earliest, *node.Latest}, cell)
	}
	for _, cell := range []string{"9-11:00", "9:00-", "9:00-10:00, 14:00-15:00"} {
		_, _, err := read(withColumn("Slot", cell), options)
		assertFault(t, err, "in:3: earliest: found")
	}
	_, warnings, err := read(withColumn("Time window", "9:00-11:00"), fleet())
	require.NoError(t, err)
	assertSays(t, warnings, `add --column earliest="Time window" --column latest="Time window"`, nil)

	options = withColumns(map[string]string{"lat": "GPS", "lon": "GPS"})
	options.Speed = 30
	sheet := func(cell string) string { return "id\tGPS\nD\t" + cell + "\n" }
	for _, cell := range []string{"52.4, -1.1", "52.4,-1.1", "(52,4; -1,1)", "52.4° N, 1.1° W", "52.4°, -1.1°", "52.4 -1.1", "52.4° N 1.1° W", "[52.4, -1.1]"} {
		node := mustRead(t, sheet(cell), options).Nodes[0]
		assert.Equal(t, [2]float64{52.4, -1.1}, [2]float64{node.Lat, node.Lon}, cell)
	}
	assertRefused(t, options, [][2]string{
		{sheet("52.4"), "needs lon too"}, {sheet("1.1 W, 52.4 N"), `found "1.1 W"`}, {sheet("52.4, -1.1 W"), `found "-1.1 W"`},
	})
	assertRefused(t, fleet(), [][2]string{{sheet("52.4, -1.1"), "--column lat=GPS --column lon=GPS"}})

	options = withFleet("Name,Shift\nAnn,7:00-9:00\n")
	options.Columns = map[string]string{"shift_start": "Shift", "shift_end": "Shift"}
	shift := mustRead(t, withColumn("demand", "1"), options).Shift(0)
	assert.Equal(t, [2]float64{420, 540}, [2]float64{shift.From, shift.Until})
}

func TestHeadingsInDoubtShowWhatToType(t *testing.T) {
	assertRefused(t, fleet(), [][2]string{
		{withColumn("service_min;Service (hours)", "1;1"), `say which with --column service=service_min or --column service="Service (hours)"`},
		{withColumn("service_min;service_max", "1;2"), "--column service=service_max"},
		{"order_ID,customer_ID,x,y\n1,2,0,0\n", "--column id=order_ID or --column id=customer_ID"},
		{withColumn("Blood group", "A"), `add --column group="Blood group" if it is, or --column group= if no column is`},
		{withColumn("non-mandatory", "x"), `did you mean "mandatory"?`},
		{withColumn("servce_min", "1"), `did you mean "service"?`},
		{withColumn("Service ($5!)x", "1"), `--column service='Service ($5!)x'`},
		{withColumn("Customer service", "good"), `to ignore the column "Customer service", add --column service=`},
		{withColumn("latest", "8:75"), `in:3: latest: found "8:75"`},
		{"x,y,lat,lon\n0,0,0,0\n", "--column x= --column y="},
	})
}

// The first release ignored these columns, with a warning.
func TestColumnsThatOnlyResembleNewKeysStayHarmless(t *testing.T) {
	for _, c := range [][2]string{
		{"latest", "call first"}, {"earliest", "2026-01-05"}, {"demand", "high"}, {"demand", "-3"}, {"demand", "NaN"},
		{"lastest", "9:00"}, {"demands", "3"}, {"skill", "a"}, {"vehicles", "2"}, {"Vehicle type", "van"}, {"Latest visit", "5"},
		{"demand 2025", "7"}, {"latest;latest", "1;2"}, {"earliest_h;earliest_min", "1;2"}, {"order_ID", "7"}, {"Profit 2025", "3"},
	} {
		in, warnings, err := read(withColumn(c[0], c[1]), fleet())
		require.NoError(t, err, c)
		assert.NotEmpty(t, in.Nodes[1].Notes, c)
		in.Nodes[1].Notes = nil
		assert.Equal(t, instance.Node{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10}, in.Nodes[1], c)
		assertSays(t, warnings, "ignoring the unknown columns", c)
	}
	in := mustRead(t, "x;y;profit;demand\n0;0;0;\n1.250;0;1;2,5\n", fleet())
	assert.Equal(t, []float64{1.25, 2.5}, []float64{in.Nodes[1].X, in.Nodes[1].Demand}, "its decimal mark changes no other column")
}

func TestOtherColumnsAreCarried(t *testing.T) {
	in := mustRead(t, "Address,id,x,y,profit,Phone\n\"1, Yard\",D,0,0,,\n=2 Mill,A,3,4,10,0123\n", fleet())
	assert.Equal(t, []instance.Note{{Heading: "Address", Text: "1, Yard"}, {Heading: "Phone"}}, in.Nodes[0].Notes)
	assert.Equal(t, []instance.Note{{Heading: "Address", Text: "=2 Mill"}, {Heading: "Phone", Text: "0123"}}, in.Nodes[1].Notes)
}

func TestSheetWithNoProfitsIsWorthOneAStop(t *testing.T) {
	profits := func(in *instance.Instance) (all []float64) {
		for _, node := range in.Nodes {
			all = append(all, node.Profit)
		}
		return all
	}
	const sheet = "id,x,y\nD,0,0\nA,1,0\nB,2,0\nC,3,0\n"
	var notes []string
	options := fleet()
	options.End, options.Note = "B", func(note string) { notes = append(notes, note) }
	in, warnings, err := read(sheet, options)
	require.NoError(t, err)
	assert.Equal(t, []float64{0, 1, 0, 1}, profits(in))
	assert.Empty(t, warnings)
	assertSays(t, notes, "each stop is worth 1", nil)
	assert.Equal(t, []float64{1, 0, 1, 1}, profits(mustRead(t, sheet, withFleet("start\nA\n"))))
	assert.Equal(t, []float64{0, 0}, profits(mustRead(t, "x,y,mandatory\n0,0,\n1,1,yes\n", fleet())))
}

func TestMarksForNothingAndNamesThatLookAlike(t *testing.T) {
	for _, mark := range []string{"-", "–", "--", "n/a", "N/A", "none", "NULL", "#N/A"} {
		in, warnings, err := read("id,x,y,profit,group,conflicts,mandatory\nD,0,0,,,,\nA,3,4,10,"+mark+","+mark+","+mark+"\n", fleet())
		require.NoError(t, err, mark)
		assert.Equal(t, instance.Node{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10}, in.Nodes[1], mark)
		assertSays(t, warnings, "as an empty cell", mark)
	}
	assertRefused(t, fleet(), [][2]string{{withColumn("service", "#N/A"), `found "#N/A"`}})
	for _, names := range [][2]string{{"a b", "a\u00a0b"}, {"a b", "a  b"}, {"é", "e\u0301"}, {"a-b", "a\u2011b"}, {"ab", "a\u00adb"}, {"o'k", "o\u2019k"}} {
		in, warnings, err := read("id,x,y,profit,group,conflicts\nD,0,0,,,\n"+names[0]+",1,1,1,"+names[0]+",\nB,1,1,1,"+names[1]+","+names[1]+"\n", fleet())
		require.NoError(t, err, names)
		assert.Equal(t, in.Nodes[1].Group, in.Nodes[2].Group)
		assert.Equal(t, [][2]int{{2, 1}}, in.Conflicts)
		assertSays(t, warnings, "which look the same, as one group", names)
	}
}

func TestDecimalMarkSettlesNumbers(t *testing.T) {
	for mark, want := range map[rune]float64{'.': 1.25, ',': 1250} {
		options := fleet()
		options.DecimalMark = mark
		in, warnings, err := read("x;y;profit\n0;0;0\n0;0;1.250\n", options)
		require.NoError(t, err)
		assert.Equal(t, want, in.Nodes[1].Profit)
		assert.Empty(t, warnings)
	}
}
