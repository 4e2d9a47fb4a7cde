package result

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// roundTrip has nodes on a line, so that its times are whole.
func roundTrip() *instance.Instance {
	return &instance.Instance{Name: "line", Vehicles: 2, MaxDuration: 10, Nodes: []instance.Node{
		{ID: instance.TextID("007"), Service: 1},
		{ID: instance.NumberID(7), X: 2, Profit: 3, Service: 1},
		{X: -4, Profit: 1},
		{X: 50, Profit: 9},
	}}
}

func written(t testing.TB, r bnc.Result) string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, New(roundTrip(), &r, bnc.Settings{}).Write(&out))
	return out.String()
}

var feasible = bnc.Result{Status: bnc.Feasible, StopReason: bnc.TimeLimit, Plan: instance.Plan{nil, {1}}, Profit: 3, Bound: 4, Unreachable: []int{3}}

func TestWriteAndReadBack(t *testing.T) {
	document := written(t, feasible)
	head, _, _ := strings.Cut(document, `"stats"`)
	assert.JSONEq(t, `{"instance": "line", "status": "feasible", "stop_reason": "time_limit", "profit": 3, "bound": 4, "gap": 0.25, "travel": 4,
		"routes": [{"vehicle": 2, "profit": 3, "duration": 7, "travel": 4, "leave_by": 1, "stops": [
			{"id": "007", "arrival": 0, "departure": 1}, {"id": 7, "arrival": 3, "departure": 4, "profit": 3}, {"id": "007", "arrival": 6, "departure": 7}]}],
		"unvisited": [{"id": 3, "reason": "not_selected"},
			{"id": 4, "reason": "unreachable", "detail": "On a route of its own a vehicle takes 102, which is over the limit of 10."}], "stats": 0}`, head+`"stats": 0}`)

	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(document)
	require.NoError(t, err)
	later := strings.ReplaceAll(document, `"profit"`, `"added_later": {"a": [1]}, "profit"`)
	for _, variant := range []string{document, "\ufeff" + document, wide, later} {
		f, err := Read(strings.NewReader(variant))
		require.NoError(t, err)
		assert.Equal(t, New(roundTrip(), &feasible, bnc.Settings{}), f)
		assert.Empty(t, f.Verify(roundTrip()))
		assert.Empty(t, f.Stale(roundTrip()))
	}
}

func TestInfeasibleHasNulls(t *testing.T) {
	document := written(t, bnc.Result{
		Status: bnc.Infeasible, Bound: math.Inf(-1), Stats: bnc.Stats{RootBound: math.Inf(-1)},
		Infeasibility: &bnc.Infeasibility{Reason: "Too far.", Customers: []int{3}},
	})
	for _, want := range []string{`"profit": null`, `"bound": null`, `"gap": null`, `"root_bound": null`, `"routes": []`, `"Too far."`} {
		assert.Contains(t, document, want)
	}
}

func TestReadNamesPlaceAndCause(t *testing.T) {
	for document, want := range map[string]string{
		"":                                       "input:1: unexpected end of JSON input",
		"{\n\"routes\": [\n}":                    "input:3: invalid character '}'",
		"[]":                                     "found a JSON array, expected an object",
		"\ufeffroute,stop,id,status\n":           "found a sheet, expected a result in JSON: keep one with -o",
		"PK\x03\x04":                             "found a sheet",
		"{}":                                     "routes: missing",
		`{"routes": [{}]}`:                       "routes[0].stops: missing",
		`{"routes": [{"stops": ["A"]}]}`:         "routes.stops: found a JSON string, expected an object",
		`{"routes": [{"stops": [{}]}]}`:          "routes[0].stops[0].id: missing",
		`{"routes": [{"stops": [{"id": 1.5}]}]}`: `routes[0].stops[0].id: found the id "1.5"`,
		"{\"routes\": [],\n\"profit\": \"9\"}":   "input:2: profit: found a JSON string, expected a number",
		`{"routes": [{"vehicle": [], "stops": []}]}`:         "routes[0].vehicle: found the id",
		"{\"routes\": [],\n\"Routes\": []}":                  "input:2: routes: found a repeated key",
		`{"routes": [{"stops": [], "stops": []}]}`:           "routes[0].stops: found a repeated key",
		`{"routes": [{"stops": [{"id": 1, "\u0069d": 2}]}]}`: "routes[0].stops[0].id: found a repeated key",
	} {
		_, err := Read(strings.NewReader(document))
		require.ErrorAs(t, err, new(*instance.InputError), document)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(written(f, feasible))
	f.Add(`{"routes": [{"stops": []}, {"stops": [{"id": "007"}]}, {"stops": [{"id": 4}, {"id": "007"}, {"id": "?"}]}]}`)
	f.Add(`{"routes": [{"vehicle": "b", "stops": [{"id": "007"}, {"id": 7}]}, {"vehicle": "b", "stops": [{"id": 3}]}, {"vehicle": 9, "stops": []}]}`)
	f.Fuzz(func(t *testing.T, document string) {
		file, err := Read(strings.NewReader(document))
		if err != nil {
			require.ErrorAs(t, err, new(*instance.InputError))
			return
		}
		for _, fleet := range [][]instance.Vehicle{nil, {{}, {ID: instance.TextID("b"), End: new(instance.OpenEnd)}}} {
			in := roundTrip()
			in.Fleet = fleet
			file.Stale(in)
			for _, now := range []*float64{nil, new(5.0)} {
				_, _ = file.Replan(in, ReplanOptions{Now: now})
			}
			if plan, _ := file.Plan(in); len(file.Verify(in)) == 0 && file.Now == nil {
				assert.Empty(t, in.Check(plan))
			}
		}
	})
}
