package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/result"
)

const planCases = checkout + "/testdata/cases/plans/"

func solveCase(t *testing.T, name string, flags ...string) (*result.File, string) {
	t.Helper()
	got := succeed(t, append([]string{"solve", planCases + name, "--json", "--quiet"}, flags...)...)
	return parseResult(t, got.stdout), got.stderr
}

// customersOf gives the customers of each vehicle's round trip, in order.
func customersOf(file *result.File) map[string][]string {
	routes := map[string][]string{}
	for _, route := range file.Routes {
		for _, stop := range route.Stops[1 : len(route.Stops)-1] {
			routes[route.Vehicle.String()] = append(routes[route.Vehicle.String()], stop.ID.String())
		}
	}
	return routes
}

func TestNobodyDrivesWithoutNeed(t *testing.T) {
	for name, travel := range map[string]float64{"three-neighbours.csv": 24.0, "spare-carers.csv": 95.0} {
		file, _ := solveCase(t, name, "--vehicles", "3", "--max-duration", "480")
		assert.Len(t, file.Routes, 1, name)
		assert.InDelta(t, travel, *file.Travel, 0.05, name)
	}
}

func TestPreferChoosesAmongEqualPlans(t *testing.T) {
	file, _ := solveCase(t, "three-neighbours.csv", "--vehicles", "3", "--max-duration", "480", "--prefer", "balance")
	assert.Len(t, file.Routes, 3)
	assert.Equal(t, 3.0, *file.Profit)
	for want, preference := range map[string]string{"expected --initial": "initial", "balance": "fair"} {
		got := run(t, "solve", homeCare, "--prefer", preference)
		assert.Equal(t, exitBadInput, got.code)
		assert.Contains(t, got.stderr, want)
	}
}

func TestStopsThatEarnNothingAreNoted(t *testing.T) {
	flags := []string{"--vehicles", "2", "--max-duration", "480"}
	file, stderr := solveCase(t, "zero-priority.csv", flags...)
	require.Len(t, file.Routes, 1)
	assert.ElementsMatch(t, []string{"s1", "s2"}, customersOf(file)["1"])
	assert.Contains(t, stderr, "note: 4 stops earn nothing")
	text := succeed(t, append([]string{"solve", planCases + "zero-priority.csv"}, flags...)...).stdout
	assert.Contains(t, text, "Not selected, as they earn nothing (4):\n  s3, s4, s5, s6\n")
}

func TestAnAddedStopMovesNoOther(t *testing.T) {
	flags := []string{"--vehicles", "3", "--max-duration", "200", "--initial", planCases + "replan-old.json"}
	file, _ := solveCase(t, "replan-add.csv", flags...)
	assert.Equal(t, 21.0, *file.Profit)
	assert.JSONEq(t, `{"added": ["new"], "dropped": [], "moved": []}`, stopChangesOf(t, file))

	old := parseResult(t, contentOf(t, planCases+"replan-old.json"))
	require.Len(t, file.Routes, len(old.Routes))
	for r := range old.Routes {
		old.Routes[r].Vehicle = file.Routes[r].Vehicle
	}
	kept := customersOf(file)
	for vehicle, ids := range kept {
		kept[vehicle] = slices.DeleteFunc(ids, func(id string) bool { return id == "new" })
	}
	assert.Equal(t, customersOf(old), kept)

	text := succeed(t, append([]string{"solve", planCases + "replan-add.csv"}, flags...)...).stdout
	assert.Contains(t, text, "Changes from the initial plan: 1 added, 0 dropped, 0 moved\nProfit 21, was 20; travel ")
	assert.Contains(t, text, "\n  New: new at ")
}

func TestVehiclesKeepTheirNumbersWhenOthersFallIdle(t *testing.T) {
	flags := []string{"--vehicles", "3", "--max-duration", "480", "--initial"}
	file, _ := solveCase(t, "three-neighbours.csv", append(flags, fleetPlan(t, "- base gone base", "- base C base", "- base B A base"))...)
	want := map[string][]string{"2": {"C"}, "3": {"B", "A"}}
	assert.Equal(t, want, customersOf(file))
	assert.JSONEq(t, `{"added": [], "dropped": ["gone"], "moved": []}`, stopChangesOf(t, file))

	stored, err := json.Marshal(file)
	require.NoError(t, err)
	flags = append(flags, tempFile(t, "plan.json", string(stored)))
	file, _ = solveCase(t, "three-neighbours.csv", flags...)
	assert.Equal(t, want, customersOf(file), "and in the next re-plan")

	text := succeed(t, slices.Concat([]string{"solve", planCases + "three-neighbours.csv", "--prefer", "driving"}, flags)...).stdout
	assert.Equal(t, 1, strings.Count(text, "arrive  depart"))
	assert.Regexp(t, `  New: \w at [\d.]+ \(from Route \d\)\n`, text)
}

// stopChangesOf returns the stops that were added, dropped and moved, as JSON.
func stopChangesOf(t *testing.T, file *result.File) string {
	t.Helper()
	c := file.Changes
	return changesOf(t, &result.File{Changes: &result.Changes{Added: c.Added, Dropped: c.Dropped, Moved: c.Moved}})
}
