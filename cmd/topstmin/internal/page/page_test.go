package page

import (
	"io"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda/agendatest"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func written(in *instance.Instance, f *result.File) string {
	var out strings.Builder
	if err := Write(&out, agenda.New(in, f)); err != nil {
		panic(err)
	}
	return out.String()
}

func hopeless() (*instance.Instance, *result.File) {
	in := &instance.Instance{
		Vehicles: 1, MaxDuration: 1, Coordinates: instance.NoCoordinates,
		TravelTimes: [][]float64{{0, 5}, {5, 0}}, Nodes: []instance.Node{{}, {Mandatory: true}},
	}
	why := &bnc.Infeasibility{Reason: "The shift is too short.", Customers: []int{1}}
	return in, result.New(in, &bnc.Result{Status: bnc.Infeasible, Infeasibility: why}, bnc.Settings{})
}

var tags = regexp.MustCompile(`(<[^>]*>|\s)+`)

// part returns the words of the element with an id.
func part(page, id, element string) string {
	_, rest, _ := strings.Cut(page, ` id="`+id+`"`)
	inside, _, _ := strings.Cut(rest, "</"+element+">")
	return strings.TrimSpace(tags.ReplaceAllString("<"+inside, " "))
}

func TestDriversPage(t *testing.T) {
	page := part(written(agendatest.Round(t)), "driver-Asha", "article")
	for _, words := range []string{
		"Asha monday, re-planned at 08:50 Next: Birch at 09:30 3 visits, finished at 12:00",
		"New: Birch at 09:30 New time: Ash lunch at 11:30 (was 11:45)",
		"08:30 1 Ash morning under way window 08:30-09:30 30 min Address: 1 Ash Lane then travel 10 min, wait 20 min for Ben",
		"09:30 2 Birch new with Ben load 12 kg, 0.5 m3 40 min",
		"10:10 Break 30 min then travel 10 min, wait 40 min for the gap after Ash morning",
	} {
		assert.Contains(t, page, words)
	}
	assert.NotContains(t, page, "rofit")
}

func TestAPlaceHasAllItsCalls(t *testing.T) {
	assert.Equal(t, "Ash Address: 1 Ash Lane 08:30-09:00 Ash morning Asha under way mandatory window 08:30-09:30 11:30-11:50 Ash lunch Asha was 11:45",
		part(written(agendatest.Round(t)), "place-2", "ul"))
}

func TestControlCharactersAreSpeltOut(t *testing.T) {
	page := written(agendatest.Round(t, "Asha", "A\u202e", "Birch", "B\u202e", "Elm", "E\u202e", "monday", "m\u202e", "Address", "\u202e", "kg", "\u202e", "Dev", "D\u202e"))
	assert.NotContains(t, page, "\u202e")
	assert.Contains(t, page, `A\u202e`)
}

func TestAnchorsDiffer(t *testing.T) {
	assert.NotEqual(t, anchor(agenda.Vehicle{ID: instance.TextID("a b")}), anchor(agenda.Vehicle{ID: instance.TextID("a_20b")}))
}

func TestAwkwardDays(t *testing.T) {
	pages := []string{written(hopeless()), written(new(instance.Instance), &result.File{Status: bnc.Unknown})}
	for seed := range uint64(30) {
		in := brute.Day(seed)
		if _, plan, feasible := brute.Solve(in); feasible {
			pages = append(pages, written(in, agendatest.Solved(in, plan)))
		}
	}
	for _, far := range []instance.Node{{}, {X: 1e100, Y: 1}, {X: 5e-324}, {Service: math.MaxFloat64}} {
		in := &instance.Instance{Vehicles: 1, ClockTimes: true, MaxDuration: 1e300, Nodes: []instance.Node{{}, far}}
		pages = append(pages, written(in, agendatest.Solved(in, instance.Plan{{1}})))
	}
	for _, page := range pages {
		// The last is what html/template writes for a value that it does not trust.
		require.Empty(t, regexp.MustCompile(`.{0,40}(NaN|Inf|%!|ZgotmplZ)`).FindString(strings.ReplaceAll(page, script, "")))
	}
}

func BenchmarkThousandStops(b *testing.B) {
	in, file := agendatest.Town(80, 13)
	for b.Loop() {
		require.NoError(b, Write(io.Discard, agenda.New(in, file)))
	}
}
