package checker

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// example returns the instance of the format's page, and its proofs by routes and by arcs.
func example(t testing.TB) (in *instance.Instance, byRoutes, byArcs string) {
	t.Helper()
	page, err := os.ReadFile("../../docs/certificates.md")
	require.NoError(t, err)
	blocks := regexp.MustCompile("(?s)```(?:json|text)\r?\n(.*?)```").FindAllStringSubmatch(string(page), 3)
	require.Len(t, blocks, 3)
	header, _, found := strings.Cut(blocks[1][1], "by routes")
	require.True(t, found)
	return parse(t, blocks[0][1]), blocks[1][1], header + blocks[2][1]
}

func TestTheProofsOfThePage(t *testing.T) {
	in, byRoutes, byArcs := example(t)
	for _, text := range []string{byRoutes, byArcs} {
		for _, spelling := range []string{text, regexp.MustCompile("\r?\n").ReplaceAllString(text, "\r\n")} {
			claim, err := check(in, spelling)
			require.NoError(t, err)
			assert.Equal(t, Claim{Bound: 50}, claim)
		}
		claim, err := check(in, strings.Replace(text, "bound 50", "bound 49.9", 1))
		assert.ErrorAs(t, err, new(*StepError))
		assert.Zero(t, claim)
	}
}

// ward has the customers 2 to 6. The first three are in conflict, 5 is far away, and 6 shares a route with any but 5.
// The best plan earns 45.
const ward = `{"vehicles": 2, "max_duration": 20, "end": 1, "conflicts": [[2, 3], [2, 4], [3, 4]], "nodes": [{"x": 0, "y": 0},
	{"x": 1, "y": 0, "profit": 10}, {"x": 2, "y": 0, "profit": 20}, {"x": 3, "y": 0, "profit": 20},
	{"x": -10, "y": 0, "profit": 1}, {"x": 4, "y": 0, "profit": 5}]}`

// vans has three vehicles, of which the last starts later.
const vans = `{"max_duration": 20, "end": 1, "fleet": [{}, {"capacity": 1}, {"shift_start": 5}],
	"nodes": [{"x": 0, "y": 0}, {"x": 1, "y": 0, "profit": 10}]}`

const (
	opening  = "topstmin certificate 1;bound 45;grid 1;clock 5;"
	byArcs   = opening + "by arcs 1 |;"
	byRoutes = opening + "by routes;"
	anyGap   = " 1152921504606846976 "
)

// lines turns semicolons into the ends of lines, and ends the last line.
func lines(text string) string { return strings.ReplaceAll(text, ";", "\n") + "\n" }

// Each text fails on its last line.
func TestWrongStepsFail(t *testing.T) {
	tests := map[string][][2]string{
		vans: {
			{opening + "type 1 2;by routes", "vehicle 3 has no type"},
			{opening + "type 1 2;type 2 3", "vehicle 2 has a type already"},
			{opening + "type 1 3", "vehicles 1 and 3 differ"},
			{opening + "type 4", "the vehicle is 4"},
			{opening + "type", "a type needs one or more vehicles"},
		},
		strings.Replace(vans, `"capacity": 1`, `"speed_factor": 2`, 1): {{"topstmin certificate 1", "vehicle 2 has a speed_factor"}},
		strings.Replace(vans, `"profit": 10`, `"crew": 2`, 1):          {{"topstmin certificate 1", "node 2 has a crew"}},
		`{"vehicles": 1, "max_duration": 1, "end": 1, "nodes": [{"x": 0, "y": 0}, {"x": 0, "y": 0, "profit": 1}, {"x": 0, "y": 0}]}`: {
			{byRoutes + "routes 0 -1 | | |", "a relaxed route makes more than 72 visits"},
		},
		ward: {
			{"topstmin certificate 1;bound 45;grid 1;clock 4", "beyond 2^4"},
			{opening + "type 1", "vehicles of a fleet"},
			{opening + "by arcs 1 | 2", "the number of classes is 1, and must be from 2 to 64"},
			{opening + "by arcs 65 |", "the number of classes is 65"},
			{opening + "by arcs 2 | 2 2", "node 2 is listed twice"},

			{byArcs + "end", "the case is not closed"},
			{byArcs + "visits 2 0 | 2", "the class is 2"},
			{byArcs + "visits 0 -1 | 2", "K is -1"},
			{byArcs + "visits 0 10001 | 2", "K is 10001"},
			{byArcs + "visits 0 0 | 1", "node 1 is no customer"},
			{byArcs + "visits 0 0 | 7", "node 7 is no customer"},
			{byArcs + "visits 0 0 | 65538", "node 65538 is no customer"},
			{byArcs + "visits 0 0 | 0 2", "node 0 is no customer"},
			{byArcs + "visits 0 0 | 3;end;end", "the case is not closed"},
			{byArcs + "visits 0 1 | 3;end", "the case is not closed"},
			{byArcs + "drives 0 0 | 2 2", "is a loop"},
			{byArcs + "drives 0 0 | 2 6 2 6", "listed twice"},
			{byArcs + "drives 0 0 | 2 3;end", "the case is not closed"},
			{byArcs + "entries 0 0 | 2 2", "listed twice"},
			{byRoutes + "together 2 2", "listed twice"},

			{byArcs + "reach 1 0 | 2 6 | 2 6", "customers 2 and 6 are not apart"},
			{byArcs + "reach 1 0 | 2 6 | 2 3", "customer 3 is not in the set"},
			{byArcs + "clique 1 0 | 2 3 5 6", "customers 2 and 6 are not apart"},
			{byArcs + "clique 1 2 | 2 3", "the class is 2"},
			{byArcs + "cycle 1 0 | 2 3", "three or more"},
			{byArcs + "cycle 1 0 | 2 3 5 6", "are not apart"},
			{byArcs + "blossom 1 0 | 2 6 | 2 6", "from the set to a node outside it"},
			{byArcs + "blossom 1 0 | 2 | 3 6", "from the set to a node outside it"},
			{byArcs + "blossom 1 0 | 2 | 2 6 2 6", "listed twice"},
			{byArcs + "tour 1 0 | 2 6", "the route can be driven"},
			{byArcs + "tour 1 0 | 5", "the route can be driven"},
			{byArcs + "tour 1 0 |", "a tour needs a customer"},
			{byArcs + "path 1 0 1 | 2 6 -1", "the path can be driven"},
			{byArcs + "path 1 0 -1 | 2 6 0", "the path can be driven"},
			{byArcs + "path 1 0 0 | 2 0 6", "lies inside the path"},
			{byArcs + "path 1 0 0 | 2", "two or more nodes"},
			{byArcs + "path 1 0 2 | 2 6", "W is 2"},
			{byArcs + "duration 1 0 | -1", "node -1 is no customer"},
			{byArcs + "time 1 0 -1", "A is -1"},
			{byRoutes + "pairs 1 64 | 2 3 4 |", "the slot is 64"},
			{byRoutes + "pairs 1 0 | 2 3 4 | 0 2", "node 0 is no customer"},
			{byRoutes + "rank 1 0 | 2 1", "D is 0"},
			{byRoutes + "rank 1 2 | 2 1001", "a weight is 1001"},
			{byRoutes + "rank 1 2 | 2 1 2 1", "listed twice"},
			{byRoutes + "region 2 0 | 3 |", "does not hold it"},
			{byRoutes + "region 2 -1 | 2 |", "the slot is -1"},
			{byRoutes + "region 2 0 | 2 6 | 6", "partner 6"},
			{byRoutes + "region 2 0 | 2 6 | 3", "partner 3"},

			{byArcs + "arcs 0 -1 | |", "the bound of 56 does not close the case"},
			{byArcs + "arcs 0 9 | |", "the bound of 56 is more than the claimed 9 above the goal of 46"},
			{byArcs + "arcs 1101 0 | |", "U is 1101"},
			{byArcs + "arcs -56 0 | |", "passes 2^60"},
			{byArcs + "arcs 0 0 | 1 1 |", "there is no row 1"},
			{byArcs + "arcs 0 0 | -1 1 |", "there is no row -1"},
			{byArcs + "clique 1 0 | 2 3 4;arcs 0 0 | 1 -1 |", "a multiplier is -1"},
			{byArcs + "clique 1 0 | 2 3 4;arcs 0 0 | 1" + anyGap + "|", "passes 2^60"},
			{byArcs + "arcs 0 0 | | 2" + anyGap + anyGap, "passes 2^60"},
			{byArcs + "arcs 0 0 | | 2 1 1 2 1 1", "listed twice"},
			{byArcs + "arcs 0 0 | | -1 1 1", "node -1"},
			{byArcs + "rank 1 2 | 2 1;arcs 0 0 | 1 1 |", `takes no row of "rank"`},
			{byArcs + "pairs 1 0 | 2 3 4 |;arcs 0 0 | 1 1 |", `takes no row of "pairs"`},
			{byArcs + "together 2 6;arcs 0 0 | -1 1 |", `takes no row of "together"`},
			{byArcs + "routes 0 0 | | |", "does not belong"},
			{byRoutes + "arcs 0 0 | |", "does not belong"},
			{byRoutes + "time 1 0 0;routes 0 0 | 1 1 | |", `takes no row of "time"`},
			{byRoutes + "routes 0 0 | | 2 1 2 1 |", "listed twice"},
			{byRoutes + "routes 0 0 | | | 2", "the class is 2"},
			{byRoutes + "routes 0 0 | | 2 -1152921504606846000 |", "passes 2^60"},
			{byRoutes + "region 2 0 | 2 6 |;region 3 0 | 3 6 |;routes 0 0 | | |", "share slot 0 and customer 6"},
			{byRoutes + "pairs 1 0 | 2 3 |;pairs 2 0 | 4 | 4 2;list 0 0 | 1 1 2 1 |", "share slot 0 and customer 2"},
			{byRoutes + "pool 0 0 | |", "no pool"},
			{byRoutes + "list 0" + anyGap + "| |;reach 1 0 | 2 6 | 2;pool 0 0 | 1 1 |", `takes no row of "reach"`},
			{byRoutes + "list 0" + anyGap + "| |;pool 0 -1 | |", "the bound of 50 does not close the case"},
		},
	}
	for day, steps := range tests {
		in := parse(t, day)
		for _, step := range steps {
			_, err := check(in, lines(step[0]))
			var fault *StepError
			if assert.ErrorAs(t, err, &fault, step[0]) {
				assert.Contains(t, fault.Message, step[1], step[0])
				assert.EqualValues(t, strings.Count(step[0], ";")+1, fault.Line, step[0])
			}
		}
	}
}

func TestEachReasonToEndACase(t *testing.T) {
	// The only route is late by less than the allowance for rounding.
	hairline := fmt.Sprintf(`{"vehicles": 1, "max_duration": 2, "end": 1, "nodes": [{"id": 1}, {"id": 2, "mandatory": true}],
		"travel_times": [[0, 1], [%v, 0]]}`, 1+1e-6+5e-16)
	mandatory := strings.NewReplacer(`"profit": 10`, `"mandatory": true`, `"profit": 20`, `"mandatory": true`).Replace(ward)
	const infeasible = "topstmin certificate 1;infeasible;grid 0;clock 5;"
	for name, test := range map[string][2]string{
		"a bound":             {ward, byArcs + "clique 1 0 | 2 3 4;clique 2 0 | 2 3 4 5;arcs 0 -1 | 2 10 |;end"},
		"the skipped bounds":  {ward, byArcs + "clique 1 0 | 2 3 4 5;arcs 0 -1 | 1 10 |;visits 0 0 | 2;arcs 0 -1 | 9 9 |;end;end"},
		"a pool":              {ward, byRoutes + "list 0" + anyGap + "| |;pool 0 -1 | | 6 5;end"},
		"too little profit":   {ward, "topstmin certificate 1;bound 56;grid 0;clock 5;by routes;end"},
		"propagation":         {mandatory, infeasible + "by arcs 2 | 2;end"},
		"an arc that is lost": {ward, byArcs + "clique 1 0 | 2 3 4 5;drives 0 0 | 2 3 3 4 5 6;arcs 0 -1 | 1 10 |;end;end"},
		"a late tour":         {hairline, infeasible + "by arcs 1 |;tour 1 0 | 2;arcs 0 -1 | 1 1 | 2 -1 -1;end"},
		"a forced route": {hairline, infeasible + "by routes;drives 0 0 | 0 2;routes 0 -1 | | 2 -1 |;end;" +
			"drives 0 0 | 2 -1;routes 0 -1 | | 2 -1 |;end;end"},
	} {
		_, err := check(parse(t, test[0]), lines(test[1]))
		assert.NoError(t, err, name)
	}
}
