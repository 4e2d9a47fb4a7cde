package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/result"
)

// rounds has one best plan: Ann visits A and then C, and Bo visits B.
const rounds = `{
  "name": "rounds", "shift_start": "8:00", "shift_end": "12:00",
  "fleet": [
    {"id": "Cy", "start": "west", "shift_end": "8:05"},
    {"id": "Ann", "start": "west", "capacity": 5, "skills": ["lift"]},
    {"id": "Bo", "start": "east", "shift_start": "9:00"}
  ],
  "nodes": [
    {"id": "west", "x": 0, "y": 0},
    {"id": "east", "x": 300, "y": 0},
    {"id": "A", "x": 10, "y": 0, "profit": 1, "service": 20, "earliest": "8:30", "latest": "8:40", "demand": 4, "skills": ["lift"]},
    {"id": "B", "x": 290, "y": 0, "profit": 2, "service": 30, "vehicle": "Bo"},
    {"id": "C", "x": 20, "y": 0, "profit": 4, "service": 15, "earliest": "9:00"},
    {"id": "D", "x": 5, "y": 0, "profit": 8, "skills": ["keys"]}
  ]
}`

func TestFleetIsShownByNameAndByTheClock(t *testing.T) {
	assert.Equal(t, `rounds: optimal plan, profit 7

Vehicle Ann: profit 5, takes 95.00 of 240, travel 40.00, load 4 of 5, leave by 08:20
  arrive   wait  depart       window  demand  stop
   08:00          08:00                       west
   08:10  20.00   08:50  08:30-08:40       4  A
   09:00          09:15   from 09:00          C
   09:35          09:35                       west

Vehicle Bo: profit 2, takes 50.00 of 180, travel 20.00, load 0
  arrive  depart  stop
   09:00   09:00  east
   09:10   09:40  B
   09:50   09:50  east

Total travel 60.00 on 2 routes

Staying home (1):
  Cy

Unreachable, even on a route of their own (1):
  D
    It needs the skill "keys", which no vehicle has.
`, saved(t, rounds, "plan.txt"))

	assert.Equal(t, `route,stop,id,status,arrival,departure,profit,mandatory,group,x,y,vehicle,travel,route_travel,wait,earliest,latest,demand,load,begin,leave_by,waits_for
2,0,west,start,08:00,08:00,,,,0,0,Ann,,40,,,,,4,08:00,08:20,
2,1,A,visited,08:10,08:50,1,false,,10,0,Ann,10,,20,08:30,08:40,4,,08:30,,the window
2,2,C,visited,09:00,09:15,4,false,,20,0,Ann,10,,,09:00,,0,,09:00,,
2,3,west,end,09:35,09:35,,,,0,0,Ann,20,,,,,,,09:35,,
3,0,east,start,09:00,09:00,,,,300,0,Bo,,20,,,,,0,09:00,09:00,
3,1,B,visited,09:10,09:40,2,false,,290,0,Bo,10,,,,,0,,09:10,,
3,2,east,end,09:50,09:50,,,,300,0,Bo,10,,,,,,,09:50,,
,,D,unreachable,,,8,false,,5,0,,,,,,,0,,,,
`, saved(t, rounds, "plan.csv"))

	svg := filepath.Join(t.TempDir(), "plan.svg")
	stored := saved(t, rounds, "plan.json")
	succeed(t, "plot", tempFile(t, "day.json", rounds), tempFile(t, "plan.json", stored), "-o", svg)
	for _, text := range []string{"Bo: profit 2", "travel 20.0", "total travel 60.0", "09:00", "east", "west"} {
		assert.Contains(t, contentOf(t, svg), ">"+text+"<")
	}

	var file struct{ Routes []json.RawMessage }
	require.NoError(t, json.Unmarshal([]byte(stored), &file))
	assert.JSONEq(t, `{"vehicle": "Ann", "colour": 2, "profit": 5, "duration": 95, "travel": 40, "load": 4, "leave_by": 500, "stops": [
		{"id": "west", "arrival": 480, "departure": 480}, {"id": "A", "arrival": 490, "wait": 20, "waits_for": "window", "departure": 530, "profit": 1},
		{"id": "C", "arrival": 540, "departure": 555, "profit": 4}, {"id": "west", "arrival": 575, "departure": 575}]}`, string(file.Routes[0]))
	assert.NotContains(t, string(file.Routes[1]), "load")
}

// fleetPlan writes the least result that holds the routes, each given as its vehicle and its ids. "-" is no vehicle.
func fleetPlan(t *testing.T, routes ...string) string {
	t.Helper()
	var objects []string
	for _, route := range routes {
		vehicle, stops, _ := strings.Cut(route, " ")
		object := `{"vehicle": "` + vehicle + `", "stops": [{"id": "` + strings.ReplaceAll(stops, " ", `"}, {"id": "`) + `"}]}`
		objects = append(objects, strings.Replace(object, `"vehicle": "-", `, "", 1))
	}
	return tempFile(t, "plan.json", `{"routes": [`+strings.Join(objects, ", ")+`]}`)
}

func TestVerifyHoldsEachRouteToItsVehicle(t *testing.T) {
	day := tempFile(t, "day.json", rounds)
	succeed(t, "verify", day, fleetPlan(t, "Bo east B east", "Ann west A C west"))
	succeed(t, "verify", day, fleetPlan(t, "- west west", "- west A west", "- east B east"))
	for want, routes := range map[string][]string{
		`vehicle "Ann" is at "A" at 09:25, which is 45 after its window closes at 08:40`: {"Ann west C A west"},
		`vehicle "Ann" visits "D" without the skill "keys"`:                              {"Ann west D west"},
		`vehicle "Cy" is done at 09:35, which is 90 after its shift ends at 08:05`:       {"- west C west"},
		`route 1 of the file belongs to vehicle "Di", which is not in the fleet`:         {"Di west C west"},
		`routes 1 and 2 of the file both belong to vehicle "Ann"`:                        {"Ann west A west", "Ann west C west"},
		`route 2 of the file names no vehicle, and the fleet has no free one with that number`: {
			"Ann west A west", "- west C west",
		},
	} {
		assert.Equal(t, outcome{"invalid: 1 fault\n  " + want + "\n", "", exitInfeasible}, run(t, "verify", day, fleetPlan(t, routes...)))
	}
	assert.Contains(t, run(t, "verify", day, fleetPlan(t, "Bo west B east")).stdout, `vehicle "Bo" begins at "west", not at the start "east"`)
}

func TestReplanningAFleet(t *testing.T) {
	morning := tempFile(t, "plan.json", saved(t, rounds, "plan.json"))
	noon := strings.NewReplacer(`"Ann"`, `"Di"`, `["keys"]`, `["lift"]`, `"latest": "8:40"`, `"latest": "8:05"`, `"earliest": "8:30", `, "").Replace(rounds)
	got := succeed(t, "solve", tempFile(t, "noon.json", noon), "--initial", morning, "--json", "--quiet")
	assert.Contains(t, got.stderr, `belongs to vehicle "Ann", which is not in the fleet`)
	assert.Contains(t, got.stderr, `dropped "A", which the initial plan visited: it no longer fits any route`)
	assert.JSONEq(t, `{"added": ["D"], "dropped": ["A"], "moved": [{"id": "C", "from": "Ann", "to": "Di"}],
		"profit": {"before": 7, "after": 14}, "travel": {"before": 60, "after": 60}, "vehicles": [
		{"vehicle": "Di", "added": ["C", "D"], "removed": [], "retimed": [], "travel": {"before": 0, "after": 40}},
		{"vehicle": "Ann", "added": [], "removed": ["A", "C"], "retimed": [], "travel": {"before": 40, "after": 0}}]}`, changesOf(t, parseResult(t, got.stdout)))
}

func changesOf(t *testing.T, file *result.File) string {
	t.Helper()
	text, err := json.Marshal(file.Changes)
	require.NoError(t, err)
	return string(text)
}

func TestAMethodNamesTheRuleThatItCannotTake(t *testing.T) {
	for _, method := range []string{"compact", "mixed", "arcs"} {
		got := run(t, "solve", tempFile(t, "day.json", rounds), "--method", method)
		assert.Equal(t, exitBadInput, got.code, method)
		assert.Contains(t, got.stderr, "time windows", method)
	}
}

func TestAMandatoryCustomerOutOfReachHasItsCause(t *testing.T) {
	got := run(t, "solve", tempFile(t, "day.json", strings.Replace(rounds, `"profit": 8`, `"mandatory": true`, 1)), "--quiet")
	assert.Equal(t, exitInfeasible, got.code)
	assert.Contains(t, got.stdout, "(1):\n  D\n    It needs the skill \"keys\", which no vehicle has.\n")
}
