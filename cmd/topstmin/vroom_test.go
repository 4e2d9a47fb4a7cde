package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const vroomCases = checkout + "/testdata/cases/vroom/"

// withoutOurs returns an answer without its timings and our addition.
func withoutOurs(t *testing.T, answer string) map[string]any {
	t.Helper()
	var object map[string]any
	require.NoError(t, json.Unmarshal([]byte(answer), &object), answer)
	if summary, ok := object["summary"].(map[string]any); ok {
		require.Len(t, summary["computing_times"], 3)
		delete(summary, "computing_times")
		delete(summary, "topstmin")
	}
	return object
}

func TestVROOMsOwnAnswers(t *testing.T) {
	// For what is refused, and for what VROOM too finds wrong, the key that the error must name.
	keys := map[string]string{
		"costs": "vehicles[0].costs.fixed", "count-before-cost": "vehicles[0].costs.fixed", "steps-do-not-pin": "vehicles[0].costs.fixed",
		"load-along-route": "jobs[0].pickup", "no-start": "jobs[0].setup", "setup-same-place": "jobs[0].setup", "shipment-two-tasks": "shipments[0]",

		"break-outside-shift": "vehicles[0].breaks[0].time_windows", "fraction": "jobs[0].service", "load-without-capacity": "jobs[0].delivery",
		"no-tasks": "jobs", "null": "jobs[0].description", "priority-101": "jobs[0].priority", "steps-invalid": "vehicles[0].steps",
		"windows-empty": "jobs[0].time_windows", "windows-touching": "jobs[0].time_windows",
	}
	answers, err := filepath.Glob(vroomCases + "*.out.json")
	require.NoError(t, err)
	require.NotEmpty(t, answers)
	for _, path := range answers {
		name := strings.TrimSuffix(filepath.Base(path), ".out.json")
		t.Run(name, func(t *testing.T) {
			got := run(t, "vroom", "-i", vroomCases+name+".json")
			ours, theirs := withoutOurs(t, got.stdout), withoutOurs(t, contentOf(t, path))
			assert.Equal(t, 1, strings.Count(got.stdout, "\n"))
			if keys[name] == "" {
				assert.Equal(t, theirs, ours)
				assert.Equal(t, outcome{got.stdout, "", exitSuccess}, got)
				assert.Contains(t, got.stdout, `"topstmin":{"status":"optimal","gap":0}`)
				return
			}
			message, _ := ours["error"].(string)
			assert.Equal(t, map[string]any{"code": 2.0, "error": message}, ours)
			assert.Equal(t, outcome{got.stdout, "[Error] " + message + "\n", exitBadInput}, got)
			assert.Contains(t, message, keys[name]+": ")
			assert.Equal(t, theirs["code"] == 0.0, strings.Contains(message, "does not support"), message)
		})
	}
}

func TestVROOMsWaysToBeCalled(t *testing.T) {
	path := vroomCases + "late-departure.json"
	problem, want := contentOf(t, path), withoutOurs(t, contentOf(t, vroomCases+"late-departure.out.json"))
	assert.Equal(t, want, withoutOurs(t, succeed(t, "vroom", problem, "-l", "0").stdout))

	// These are the flags of vroom-express, which starts the program by VROOM's name.
	cmd := process(t, executable(t), strings.Fields("-r osrm -a car:0.0.0.0 -p car:5000 -a bike:0.0.0.0 -p bike:5001 -l 2.5 -t 4 -x 9")...)
	cmd.Args[0], cmd.Stdin = filepath.Join("bin", "vroom"), strings.NewReader(problem)
	got := finish(t, cmd)
	assert.Empty(t, got.stderr)
	assert.Equal(t, want, withoutOurs(t, got.stdout))

	out := tempFile(t, "solution.json", "")
	assert.Empty(t, succeed(t, "vroom", "--input", path, "-o", out, "-x0").stdout)
	assert.Equal(t, want, withoutOurs(t, contentOf(t, out)))
	assert.Empty(t, run(t, "vroom", "-o", out, "{").stdout)
	assert.Contains(t, contentOf(t, out), `{"code":2,"error":"input:1:2: found the end of the file`)
	assert.Regexp(t, `^vroom 1\.15\.0 `, succeed(t, "vroom", "-v").stdout)
}

func TestVROOMsFlagsGiveErrorObjects(t *testing.T) {
	problem := contentOf(t, vroomCases+"no-end.json")
	path := tempFile(t, "problem.json", problem)
	for want, flags := range map[string][]string{
		"-g (--geometry)": {"-g"}, "-c (--choose-eta)": {"-c"}, "--threads": {"-t", "many"}, "--limit": {"-l", "-1"}, "--router": {"-r", "google"},
		"unknown flag": {"--fast"}, "cannot read absent.json": {"-i", "absent.json"}, "would destroy the input": {"-o", path},
		"cannot write": {"-o", filepath.Join(path, "below")},
	} {
		got := run(t, append([]string{"vroom", "-i", path}, flags...)...)
		assert.Equal(t, exitBadInput, got.code, want)
		assert.Contains(t, withoutOurs(t, got.stdout)["error"], want)
	}
	unchanged, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, problem, string(unchanged))
}

func TestSolveAndConvertReadVROOMsProblems(t *testing.T) {
	path := vroomCases + "priority-before-count.json"
	converted := succeed(t, "convert", path)
	assert.Contains(t, converted.stderr, "a problem of VROOM's")
	solved := succeed(t, "solve", path, "--json").stdout
	assert.Equal(t, 5.0, *parseResult(t, solved).Profit)
	succeed(t, "verify", tempFile(t, "day.json", converted.stdout), tempFile(t, "plan.json", solved))

	got := run(t, "solve", vroomCases+"shipment-two-tasks.json")
	assert.Equal(t, exitBadInput, got.code)
	assert.Regexp(t, `shipment-two-tasks.json:\d+:\d+: shipments\[0\]: topstmin does not support shipments`, got.stderr)
}
