package picture

import (
	"bytes"
	"image/png"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/vg"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda/agendatest"
	"github.com/topstmin/topstmin/instance"
)

func smallDay() *instance.Instance {
	return &instance.Instance{Vehicles: 2, MaxDuration: 30, Conflicts: [][2]int{{1, 2}, {2, 1}}, Nodes: []instance.Node{
		{ID: instance.TextID("depot")},
		{ID: instance.TextID("Café"), X: 3, Y: 4, Profit: 10, Service: 2, Mandatory: true},
		{ID: instance.TextID("Łódź 東"), X: 6, Y: 8, Profit: 25},
		{ID: instance.TextID("left out"), X: 9, Y: 1},
	}}
}

func dayOf(in *instance.Instance, plan instance.Plan) *agenda.Day {
	day := agenda.New(in, agendatest.Solved(in, plan))
	day.Verdict = "title"
	return day
}

func drawn(t *testing.T, extension string, in *instance.Instance, plan instance.Plan) string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, Draw(&out, extension, dayOf(in, plan)))
	return out.String()
}

func TestMapLegendAndTimeline(t *testing.T) {
	svg := drawn(t, ".svg", smallDay(), instance.Plan{{1}, {2}})
	for _, text := range []string{"title", "Start and end", "Not visited (1)", "Mandatory (1)", "In a conflict (2)",
		"May not share a route", "Route 2: profit 25", "Route 2", "limit 30", "left out"} {
		assert.True(t, strings.Contains(svg, ">"+text+"<"), text)
	}
	assert.Equal(t, 2, strings.Count(svg, ">Café<"), "on the map and in the timeline")
	assert.True(t, strings.Contains(svg, "sans-serif"))
}

func svgOf(t *testing.T, day *agenda.Day) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, Draw(&out, ".svg", day))
	return out.String()
}

func TestBreaksCrewsWaitsAndChanges(t *testing.T) {
	svg := svgOf(t, agenda.New(agendatest.Round(t)))
	for _, text := range []string{"break", "Birch, waits for Ben (new)", "Birch, with Asha (new)", "Cédar (from Chloe)", "now 08:50", "Done (1)",
		"Ash lunch, waits for the gap after Ash morning (was 11:45)", "12 of 100 kg, 0.5 m3", "Visited (4)", "Dale"} {
		assert.True(t, strings.Contains(svg, ">"+text+"<"), text)
	}
	assert.True(t, strings.Contains(svg, "#56B4E9"), "Ben has the fifth colour, as the result says")
	assert.False(t, strings.Contains(svg, "#E69F00"))
}

func TestCrossingRoutesGetAMapEach(t *testing.T) {
	svg := svgOf(t, agenda.New(agendatest.Town(12, 4)))
	assert.Equal(t, 12, strings.Count(svg, ": 4 visits, profit 4<"))
	assert.Equal(t, 2*12, strings.Count(svg, ">4<"), "each last visit has its number on its map and in the timeline")
	assert.False(t, strings.Contains(svgOf(t, agenda.New(agendatest.Town(2, 4))), " visits, "))
}

func TestTimelineAloneWithoutCoordinates(t *testing.T) {
	in := smallDay()
	in.Coordinates, in.TravelTimes = instance.NoCoordinates, [][]float64{{0, 1, 1, 1}, {1, 0, 1, 1}, {1, 1, 0, 1}, {1, 1, 1, 0}}
	svg := drawn(t, ".svg", in, instance.Plan{{1}})
	assert.True(t, strings.Contains(svg, ">Route 1<"))
	assert.False(t, strings.Contains(svg, "left out"))
}

func TestPNGAndPDF(t *testing.T) {
	image, err := png.Decode(strings.NewReader(drawn(t, ".png", smallDay(), instance.Plan{{1}, {2}})))
	require.NoError(t, err)
	assert.Greater(t, image.Bounds().Dx(), 1000)
	assert.True(t, strings.HasPrefix(drawn(t, ".pdf", smallDay(), instance.Plan{{1}, {2}}), "%PDF-"))
}

func TestAwkwardShapesStayFinite(t *testing.T) {
	for name, in := range map[string]*instance.Instance{
		"one point":  {Nodes: []instance.Node{{}, {}}},
		"one line":   {MaxDuration: 1e15, End: instance.OpenEnd, Nodes: []instance.Node{{}, {Y: 1}}},
		"far out":    {Nodes: []instance.Node{{X: 1e15, Y: -1e15}, {X: 1e15 + 1, Y: -1e15}}},
		"very far":   {MaxDuration: 1e300, Nodes: []instance.Node{{}, {X: 1e100, Y: 1}}},
		"far corner": {Nodes: []instance.Node{{X: -1e100, Y: 1e100}, {X: -1e100, Y: 1e100}}},
		"tiny":       {Nodes: []instance.Node{{}, {X: 5e-324}}},
		"long stay":  {ClockTimes: true, Nodes: []instance.Node{{}, {Service: math.MaxFloat64}}},
		"late":       {ClockTimes: true, ShiftStart: new(1e100), Nodes: []instance.Node{{}, {X: 1, Latest: new(math.MaxFloat64)}}},
		"pole":       {Coordinates: instance.Geographic, Speed: 1, Nodes: []instance.Node{{Lat: 90}, {Lat: 90, Lon: 90}}},
	} {
		for _, plan := range []instance.Plan{nil, {{1}}, {nil, {1}}} {
			assert.NotRegexp(t, "NaN|Inf", drawn(t, ".svg", in, plan), name)
		}
	}
}

func TestDayOnTheDateLineIsOnePiece(t *testing.T) {
	in := &instance.Instance{Coordinates: instance.Geographic, Nodes: []instance.Node{{Lat: 60, Lon: 179.5}, {Lat: 60, Lon: -179.5}}}
	assert.InDelta(t, math.Cos(math.Pi/3), dayOf(in, nil).Frame().Width, 1e-9)
}

func TestNamesNeverOverlap(t *testing.T) {
	space := newSpace(vg.Rectangle{Max: vg.Point{X: 200, Y: 200}})
	var boxes []vg.Rectangle
	for range 2 * len(sides) {
		box, ok := space.place(vg.Point{X: 100, Y: 100}, 4, vg.Point{X: 20, Y: 8})
		if !ok {
			break
		}
		for _, other := range boxes {
			assert.True(t, box.Min.X >= other.Max.X || other.Min.X >= box.Max.X || box.Min.Y >= other.Max.Y || other.Min.Y >= box.Max.Y)
		}
		boxes = append(boxes, box)
	}
	assert.GreaterOrEqual(t, len(boxes), 4)
}

func TestTicksTellNearbyLatitudesApart(t *testing.T) {
	var labels []string
	for _, tick := range roundTicks(52.345, 52.471) {
		labels = append(labels, tick.Label)
	}
	assert.Equal(t, []string{"52.36", "52.38", "52.40", "52.42", "52.44", "52.46"}, labels)
}
