// Package agendatest holds days for the tests of every output.
package agendatest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

const round = `{"name": "monday", "shift_start": "8:00", "shift_end": "14:00", "capacity": {"kg": 100},
"breaks": [{"duration": 30, "earliest": "10:00", "latest": "11:00"}],
"fleet": [{"id": "Asha", "start": "west"}, {"id": "Ben", "start": "east", "speed_factor": 0.5}, {"id": "Chloe", "start": "east"}, {"id": "Dev", "start": "west"}],
"nodes": [
	{"id": "west", "x": 0, "y": 0},
	{"id": "east", "x": 30, "y": 10},
	{"id": "Ash morning", "x": 10, "y": 0, "profit": 3, "service": 30, "earliest": "8:30", "latest": "9:30", "mandatory": true},
	{"id": "Ash lunch", "x": 10, "y": 0, "profit": 2, "service": 20, "after": {"id": "Ash morning", "min_gap": 150}},
	{"id": "Birch", "x": 10, "y": 10, "profit": 7, "service": 40, "crew": 2, "demand": {"kg": 12, "m3": 0.5}},
	{"id": "Cédar", "x": 20, "y": 10, "profit": 1, "service": 15, "windows": [["8:00", "8:30"], ["11:00", "12:00"]]},
	{"id": "Elm", "x": 22, "y": 2, "profit": 1, "service": 200, "windows": [["9:00", "9:30"], ["10:00", "10:10"]]},
	{"id": "Far", "x": 2, "y": 16, "profit": 4, "skills": ["keys"]}]}`

const replanned = `{"instance": "monday", "status": "optimal", "stop_reason": "completed", "profit": 14, "bound": 14, "gap": 0, "travel": 140,
"now": 530, "off": ["Chloe"], "routes": [
	{"vehicle": "Asha", "colour": 1, "profit": 12, "duration": 240, "travel": 40, "load": {"kg": 12, "m3": 0.5}, "leave_by": 500,
	 "breaks": [{"begin": 610, "end": 640}], "stops": [
		{"id": "west", "arrival": 480, "departure": 480},
		{"id": "Ash morning", "arrival": 490, "wait": 20, "waits_for": "window", "departure": 540, "done": true},
		{"id": "Birch", "arrival": 550, "wait": 20, "waits_for": "crew", "departure": 610},
		{"id": "Ash lunch", "arrival": 650, "wait": 40, "waits_for": "gap", "departure": 710},
		{"id": "west", "arrival": 720, "departure": 720}]},
	{"vehicle": "Ben", "colour": 5, "profit": 1, "duration": 215, "travel": 80, "load": {"kg": 12, "m3": 0.5}, "leave_by": 530,
	 "breaks": [{"begin": 620, "end": 650}], "stops": [
		{"id": "east", "arrival": 480, "departure": 480},
		{"id": "Birch", "arrival": 570, "departure": 610},
		{"id": "Cédar", "arrival": 660, "departure": 675},
		{"id": "east", "arrival": 695, "departure": 695}]},
	{"vehicle": "Chloe", "colour": 3, "profit": 1, "duration": 50, "travel": 20, "leave_by": 480, "stops": [
		{"id": "east", "arrival": 480, "departure": 480},
		{"id": "Dale", "arrival": 490, "departure": 520, "profit": 1, "done": true},
		{"id": "east", "arrival": 530, "departure": 530}]}],
"unvisited": [{"id": "Elm", "reason": "not_selected"}, {"id": "Far", "reason": "unreachable", "detail": "It needs the skill \"keys\", which no vehicle has."}],
"changes": {"added": ["Birch"], "dropped": ["Elm"], "moved": [{"id": "Cédar", "from": "Chloe", "to": "Ben"}],
	"profit": {"before": 8, "after": 14}, "travel": {"before": 65, "after": 140}, "vehicles": [
	{"vehicle": "Asha", "added": ["Birch"], "removed": [], "retimed": [{"id": "Ash lunch", "before": 705, "after": 690}], "travel": {"before": 20, "after": 40}},
	{"vehicle": "Ben", "added": ["Birch", "Cédar"], "removed": [], "retimed": [], "travel": {"before": 0, "after": 80}},
	{"vehicle": "Chloe", "added": [], "removed": ["Elm", "Cédar"], "retimed": [], "travel": {"before": 45, "after": 20}}]}}`

// Round returns a small day after a re-plan, with all that an output has to show. The visit to Dale is done, and has
// left the instance. Pairs of texts replace each other, in the instance, its notes and the result.
func Round(t testing.TB, replacements ...string) (*instance.Instance, *result.File) {
	t.Helper()
	replace := strings.NewReplacer(replacements...).Replace
	in, err := instance.Read(strings.NewReader(replace(round)), instance.ReadOptions{})
	require.NoError(t, err)
	for i, address := range map[int]string{2: "1 Ash Lane", 3: "1 Ash Lane", 4: "Flat 2\n14 Birch Road", 6: "9 Elm Court"} {
		in.Nodes[i].Notes = []instance.Note{{Heading: replace("Address"), Text: replace(address)}}
	}
	care := "Knock twice and wait: she is slow to the door. The sling is in the hall cupboard, and the dog must stay in the kitchen."
	in.Nodes[4].Notes = append(in.Nodes[4].Notes, instance.Note{Heading: "Care", Text: care})
	file, err := result.Read(strings.NewReader(replace(replanned)))
	require.NoError(t, err)
	return in, file
}

// Solved returns the result that a plan would have.
func Solved(in *instance.Instance, plan instance.Plan) *result.File {
	return result.New(in, &bnc.Result{Status: bnc.Optimal, Plan: plan, Profit: in.Profit(plan), Bound: in.Profit(plan)}, bnc.Settings{})
}

// Town returns a day whose vehicles each make so many calls, all over the town, so that their routes cross.
func Town(vehicles, calls int) (*instance.Instance, *result.File) {
	random := rand.New(rand.NewPCG(1, 2))
	in := &instance.Instance{Name: "town", ClockTimes: true, ShiftStart: new(420.0), MaxDuration: math.Max(600, 50*float64(calls)), Nodes: make([]instance.Node, 1)}
	plan := make(instance.Plan, vehicles)
	for v := range plan {
		in.Fleet = append(in.Fleet, instance.Vehicle{ID: instance.TextID(fmt.Sprint("Carer ", v+1))})
		for range calls {
			plan[v] = append(plan[v], len(in.Nodes))
			in.Nodes = append(in.Nodes, instance.Node{
				ID: instance.TextID(fmt.Sprint("Client ", len(in.Nodes))), X: 20*random.Float64() - 10, Y: 20*random.Float64() - 10,
				Profit: 1, Service: 20, Notes: []instance.Note{{Heading: "Address", Text: fmt.Sprint(len(in.Nodes), " High Street")}},
			})
		}
	}
	return in, Solved(in, plan)
}
