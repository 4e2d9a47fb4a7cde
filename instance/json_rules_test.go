package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

const sampleRulesJSON = `{
  "max_duration": 600,
  "capacity": {"kg": 10, "m3": 4},
  "max_stops": 3,
  "breaks": [{"duration": 30, "earliest": 200, "latest": 300}, {"duration": 10, "earliest": 400, "latest": 450}],
  "speed": 30,
  "start": "base",
  "end": "base",
  "fleet": [
    {"id": "Ann", "capacity": {"kg": 5, "m3": 1}, "max_stops": 0, "breaks": [], "speed_factor": 0.5},
    {"id": 2}
  ],
  "nodes": [
    {"id": "base", "lat": 52, "lon": 0},
    {"id": "A", "lat": 52.1, "lon": 0, "profit": 1, "windows": [[10, 20], [300, null]], "demand": {"kg": 6, "m3": 0.5}, "vehicle": ["Ann", 2], "crew": 2},
    {"id": "B", "lat": 52, "lon": 0.1, "profit": 1, "usual_vehicle": "Ann", "after": {"id": "C", "min_gap": 60, "max_gap": 90, "same_vehicle": true}},
    {"id": "C", "lat": 52, "lon": 0.1, "profit": 1, "after": {"id": "A"}}
  ]
}
`

func rulesWith(t *testing.T, old, changed string) string {
	t.Helper()
	require.Contains(t, sampleRulesJSON, old)
	return strings.Replace(sampleRulesJSON, old, changed, 1)
}

func TestRulesAreWrittenAsTheyWereRead(t *testing.T) {
	in, warnings, err := read(sampleRulesJSON, instance.ReadOptions{})
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.Equal(t, []instance.Window{{Earliest: 10, Latest: 20}, {Earliest: 300, Latest: inf}}, in.Nodes[1].Windows)
	assert.Equal(t, &instance.After{Node: 3, MinGap: 60, MaxGap: new(90.0), SameVehicle: true}, in.Nodes[2].After)
	assert.Equal(t, []instance.Break{}, in.Fleet[0].Breaks)
	assert.Nil(t, in.Fleet[1].Breaks)
	assert.Equal(t, sampleRulesJSON, written(t, in))
	assert.NoError(t, validator(t)(sampleRulesJSON))

	for _, same := range [][2]string{
		{`"speed_factor": 0.5`, `"speed": 15`}, {`{"id": 2}`, `{"id": 2, "speed": 30, "breaks": null, "max_stops": null}`},
		{`{"id": "A"}`, `{"max_gap": null, "id": "A"}`}, {`"lon": 0}`, `"lon": 0, "after": null, "windows": null, "usual_vehicle": null}`},
	} {
		text := rulesWith(t, same[0], same[1])
		assert.Equal(t, sampleRulesJSON, written(t, mustRead(t, text, instance.ReadOptions{})), same)
		assert.NoError(t, validator(t)(text), same)
	}
}

func TestUsualVehicleMayBeAbsent(t *testing.T) {
	in, warnings, err := read(rulesWith(t, `"usual_vehicle": "Ann"`, `"usual_vehicle": "Anne"`), instance.ReadOptions{})
	require.NoError(t, err)
	assert.Zero(t, in.Nodes[2].UsualVehicle)
	assert.Equal(t, []string{`in:16:70: the usual vehicle "Anne" is not in the fleet, so its visits go to any: did you mean "Ann"?`}, warnings)
}

func TestFaultsInRulesNameTheirPlace(t *testing.T) {
	validate := validator(t)
	for _, c := range []struct {
		old, changed, fault string
		schemaSees          bool
	}{
		{`"speed_factor": 0.5`, `"speed_factor": 0`, "in:10:97: fleet[0].speed_factor: found 0, expected a number above 0", true},
		{`"speed_factor": 0.5`, `"speed_factor": 1, "speed": 9`, "fleet[0].speed: found both speed and speed_factor", false},
		{`"crew": 2`, `"crew": 5`, "nodes[1].crew: found 5, expected a whole number from 1 to 4", true},
		{`"crew": 2`, `"crew": 0`, "nodes[1].crew: found 0", true},
		{`"max_stops": 3`, `"max_stops": 1.5`, "in:4:16: max_stops: found 1.5", true},
		{`[10, 20]`, `[10]`, "nodes[1].windows[0]: found fewer than two times", true},
		{`[10, 20]`, `[10, 20, 30]`, "found more than two times", true},
		{`[[10, 20], [300, null]]`, `[10, 20]`, "nodes[1].windows[0]: found 10, expected a pair of times", true},
		{`[[10, 20], [300, null]]`, `[]`, "found no windows", true},
		{`[10, 20], `, strings.Repeat(`[10, 20], `, 16), "limit of 16 windows", true},
		{`["Ann", 2]`, `[]`, "found no vehicles", true},
		{`["Ann", 2]`, `["Ann", 3]`, `in:15:140: nodes[1].vehicle[1]: found the unknown vehicle 3`, false},
		{`"kg": 6`, `"m3": 6`, `found the kind "m3" twice`, false},
		{`{"id": "A"}`, `{"id": "a"}`, `in:17:69: nodes[3].after.id: found the unknown id "a", expected the id of a node: did you mean "A"?`, false},
		{`{"id": "A"}`, `{}`, "nodes[3].after.id: missing", true},
		{`{"id": "A"}`, `"A"`, "expected an object such as", true},
		{`"min_gap"`, `"mingap"`, `did you mean "min_gap"`, true},
		{`, "latest": 450`, ``, "breaks[1].latest: missing", true},
		{`"latest": 450`, `"latest": null`, "breaks[1].latest: found null", true},
	} {
		text := rulesWith(t, c.old, c.changed)
		_, _, err := read(text, instance.ReadOptions{})
		assertFault(t, err, c.fault)
		assert.Equal(t, c.schemaSees, validate(text) != nil, c.changed)
	}
}
