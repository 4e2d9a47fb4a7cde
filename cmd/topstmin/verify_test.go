package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// planOf writes the least result that holds the routes, each given as ids parted by spaces.
func planOf(t *testing.T, routes ...string) string {
	t.Helper()
	var objects []string
	for _, route := range routes {
		objects = append(objects, `{"stops": [{"id": "`+strings.ReplaceAll(route, " ", `"}, {"id": "`)+`"}]}`)
	}
	return tempFile(t, "plan.json", `{"profit": 40, "routes": [`+strings.Join(objects, ", ")+`]}`)
}

func TestVerifyListsEveryFault(t *testing.T) {
	got := run(t, "verify", tempFile(t, "day.json", swabs), planOf(t, "depot C B lab", "depot far lab", "B Z C depot"))
	assert.Equal(t, exitInfeasible, got.code)
	for _, fault := range []string{
		`route 3 begins at "B", not at the start "depot"`,
		`route 3 ends at "depot", not at the end "lab"`,
		`route 3 visits "Z", which is not in the instance`,
		"the plan has 3 routes, 1 more than the fleet of 2",
		`mandatory customer "A" is not visited`,
		`route 1 drives from "depot" to "C", which is forbidden`,
		"route 2 takes 170, which is 140 over the limit of 30",
		`route 3 visits "B", which route 1 has already visited`,
		"the result claims a profit of 40, but the plan earns 129",
	} {
		assert.Contains(t, got.stdout, "\n  "+fault+"\n")
	}
	assert.NotContains(t, got.stdout, `from "B" to "C"`, "an arc that the route does not take")
}

func TestVerifyFindsAConflict(t *testing.T) {
	got := run(t, "verify", tempFile(t, "day.json", swabs), planOf(t, "depot B A C lab"))
	assert.Equal(t, outcome{"invalid: 1 fault\n  route 1 visits both \"A\" and \"B\", which are in conflict\n", "", exitInfeasible}, got)
}

func TestVerifyAcceptsAPlanWrittenByHand(t *testing.T) {
	got := succeed(t, "verify", tempFile(t, "day.json", swabs), planOf(t, "depot A C lab", "depot lab", "depot B lab"))
	assert.Equal(t, "valid: profit 40 from 3 customers on 2 routes\n", got.stdout)
	assert.Contains(t, got.stderr, "route 3 are out of date: it takes 20.44")
}

func TestConvertKeepsTheProblem(t *testing.T) {
	stops := []string{checkout + "/examples/stops.csv", "--matrix", checkout + "/examples/road-times.csv", "--vehicles", "2", "--max-duration", "110"}
	converted := tempFile(t, "day.json", succeed(t, append([]string{"convert"}, stops...)...).stdout)
	assert.Equal(t, contentOf(t, converted), succeed(t, "convert", converted).stdout)
	direct := parseResult(t, succeed(t, append([]string{"solve", "--json"}, stops...)...).stdout)
	assert.Equal(t, direct.Routes, parseResult(t, succeed(t, "solve", "--json", converted).stdout).Routes)
}

func TestVerifyReadsAPlanAsItWasSavedOrNotAtAll(t *testing.T) {
	day := tempFile(t, "mueller.csv", "id,x,y,profit\nD,0,0,\nMüller,3,4,10\n")
	verify := func(plan string) outcome {
		return run(t, "verify", day, tempFile(t, "plan.json", plan), "--vehicles", "1", "--max-duration", "60")
	}
	assert.Equal(t, "valid: profit 10 from 1 customer on 1 route\n", verify("{\"routes\":[{\"stops\":[{\"id\":\"D\"},{\"id\":\"M\xfcller\"},{\"id\":\"D\"}]}]}").stdout)
	got := verify(`{"routes":[{"stops":[{"id":"D"},{"id":"Müller"},{"id":"D"}]}],"routes":[]}`)
	assert.Equal(t, exitBadInput, got.code)
	assert.Contains(t, got.stderr, "plan.json:1: routes: found a repeated key")
}

func TestVerifyAsJSON(t *testing.T) {
	day := tempFile(t, "day.json", swabs)
	assert.JSONEq(t, `{"valid": true, "profit": 40, "faults": []}`, succeed(t, "verify", day, planOf(t, "depot A C lab", "depot B lab"), "--json").stdout)
	got := run(t, "verify", day, planOf(t, "depot A lab"), "--json")
	assert.Equal(t, exitInfeasible, got.code)
	assert.JSONEq(t, `{"valid": false, "profit": 10, "faults": ["the result claims a profit of 40, but the plan earns 10"]}`, got.stdout)
	got = run(t, "verify", day, tempFile(t, "none.json", `{"status": "unknown", "routes": []}`), "--json")
	assert.JSONEq(t, `{"valid": false, "profit": null, "faults": ["the result holds no plan: its status is unknown"]}`, got.stdout)
}
