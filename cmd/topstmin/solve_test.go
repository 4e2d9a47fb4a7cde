package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

func TestCasesGiveTheirStatedAnswers(t *testing.T) {
	paths, err := filepath.Glob(checkout + "/testdata/cases/*.json")
	require.NoError(t, err)
	fleets, err := filepath.Glob(checkout + "/testdata/cases/fleets/*.json")
	require.NoError(t, err)
	rules, err := filepath.Glob(checkout + "/testdata/cases/rules/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	require.NotEmpty(t, fleets)
	require.NotEmpty(t, rules)
	for _, path := range slices.Concat(paths, fleets, rules) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var stated struct {
				Metadata struct {
					Status bnc.Status
					Profit float64
					Travel *float64
				}
			}
			require.NoError(t, json.Unmarshal([]byte(contentOf(t, path)), &stated))
			got := run(t, "solve", path, "--json", "--quiet")
			assert.Empty(t, got.stderr)
			file := parseResult(t, got.stdout)
			require.Equal(t, stated.Metadata.Status, file.Status)
			assert.Equal(t, bnc.Completed, file.StopReason)
			verified := run(t, "verify", path, tempFile(t, "plan.json", got.stdout))
			if file.Status == bnc.Infeasible {
				assert.Equal(t, exitInfeasible, got.code)
				assert.Equal(t, exitInfeasible, verified.code)
				assert.NotEmpty(t, file.Infeasibility.Customers)
				return
			}
			assert.Equal(t, exitSuccess, got.code)
			assert.InDelta(t, stated.Metadata.Profit, *file.Profit, 1e-9)
			assert.Equal(t, file.Profit, file.Bound)
			if travel := stated.Metadata.Travel; travel != nil {
				assert.InDelta(t, *travel, *file.Travel, 1e-5)
			}
			assert.Equal(t, exitSuccess, verified.code, verified.stdout)
			assert.Empty(t, verified.stderr)
		})
	}
}

func TestReadablePlanAndProgress(t *testing.T) {
	got := succeed(t, "solve", tempFile(t, "day.json", swabs), "--vehicles", "1")
	assert.Equal(t, `swabs: optimal plan, profit 15

Route 1: profit 15, takes 15.12 of 30, travel 13.12
  arrive  depart  stop
    0.00    0.00  depot
    5.00    7.00  A (mandatory)
   13.71   13.71  C
   15.12   15.12  lab

Total travel 13.12 on 1 route

Not selected (1):
  B

Unreachable, even on a route of their own (1):
  far
    On a route of its own a vehicle takes 170, which is over the limit of 30.
`, got.stdout)
	assert.Regexp(t, `^note: 4 customers .*\n +time +nodes +open +profit +bound +gap\n`, got.stderr)
	assert.Regexp(t, ` 15 +15 +0.00%\n\n$`, got.stderr)
}

func TestEveryMethodFromStandardInput(t *testing.T) {
	for _, method := range []string{"auto", "compact", "mixed", "arcs", "routes", "heuristic"} {
		cmd := process(t, executable(t), "solve", "-", "--json", "--method", method, "--cuts", "route,subtour", "--threads", "2",
			"--seed", "7", "--time-limit", "1h", "--memory-limit", "256MiB", "--work-limit", "200000")
		cmd.Stdin = strings.NewReader(swabs)
		got := finish(t, cmd)
		require.Equal(t, exitSuccess, got.code, got.stderr)
		file := parseResult(t, got.stdout)
		assert.Equal(t, 40.0, *file.Profit, method)
		require.Len(t, file.Unvisited, 1)
		assert.Equal(t, []any{instance.TextID("far"), result.Unreachable}, []any{file.Unvisited[0].ID, file.Unvisited[0].Reason})
		assert.Zero(t, file.Stats.Cuts["set"], "a family that was not asked for")
	}
}

func TestLimitsGiveAPlanAndABound(t *testing.T) {
	day := hardDay(t)
	for reason, flag := range map[bnc.StopReason]string{
		bnc.TimeLimit:  "--time-limit=0.05",
		bnc.WorkLimit:  "--work-limit=20000",
		bnc.GapReached: "--gap=0.9",
	} {
		file := parseResult(t, succeed(t, "solve", day, "--json", flag).stdout)
		assert.Equal(t, bnc.Feasible, file.Status)
		assert.Equal(t, reason, file.StopReason)
		assert.Greater(t, *file.Bound, *file.Profit)
	}
}

func TestWorkLimitRepeats(t *testing.T) {
	args := []string{"solve", hardDay(t), "--work-limit", "30000", "--threads", "2", "--seed", "3"}
	assert.Equal(t, succeed(t, args...).stdout, succeed(t, args...).stdout)
}

func TestNoPlanAndNoProofExitsFour(t *testing.T) {
	got := run(t, "solve", homeCare, "--json", "--time-limit", "1ns")
	assert.Equal(t, exitUnknown, got.code)
	assert.Equal(t, bnc.Unknown, parseResult(t, got.stdout).Status)
}

func TestTimeLimitCoversASilentInput(t *testing.T) {
	silent, open, err := os.Pipe()
	require.NoError(t, err)
	defer open.Close()
	defer silent.Close()
	earlier := tempFile(t, "plan.json", "earlier")
	cmd := process(t, executable(t), "solve", "-", "--json", "--time-limit", "0.01", "-o", earlier)
	cmd.Stdin = silent
	got := finish(t, cmd)
	assert.Equal(t, exitUnknown, got.code)
	assert.Equal(t, bnc.TimeLimit, parseResult(t, got.stdout).StopReason)
	assert.Equal(t, "earlier", contentOf(t, earlier))
}

func TestInfeasibleDayIsExplained(t *testing.T) {
	got := run(t, "solve", tempFile(t, "day.json", swabs), "--max-duration", "12", "--quiet")
	assert.Equal(t, exitInfeasible, got.code)
	assert.Contains(t, got.stdout, "swabs: infeasible")
	assert.Contains(t, got.stdout, "Mandatory customers that cannot all be served (1):\n  A\n")
}

func TestReplanning(t *testing.T) {
	plan := filepath.Join(t.TempDir(), "plan.json")
	for name, c := range map[string]struct {
		from, to string
		profit   float64
		notes    []string
	}{
		"removed stop": {`"C"`, `"D"`, 40, []string{`dropped "C" from route`, "no longer in the instance"}},
		"shorter shift": {`"max_duration": 30`, `"max_duration": 16`, 15,
			[]string{"over the limit of 16", `dropped "B", which the initial plan visited: it no longer fits any route`}},
		"closed road":    {`["B", "C"]`, `["A", "C"]`, 40, []string{`drives from "A" to "C", which is forbidden`}},
		"smaller fleet":  {`"vehicles": 2`, `"vehicles": 1`, 15, []string{"1 more than the fleet", `dropped "B"`, "uses the time for others"}},
		"new mandatory ": {`"x": 90, "y": 0,`, `"x": 9, "y": 0, "mandatory": true,`, 139, []string{`mandatory customer "far" is not visited`}},
	} {
		t.Run(name, func(t *testing.T) {
			succeed(t, "solve", tempFile(t, "day.json", swabs), "-o", plan)
			noon := tempFile(t, "noon.json", strings.ReplaceAll(swabs, c.from, c.to))
			got := succeed(t, "solve", noon, "--initial", plan, "-o", plan, "--quiet")
			for _, note := range c.notes {
				assert.Contains(t, got.stderr, note)
			}
			assert.Equal(t, c.profit, *parseResult(t, contentOf(t, plan)).Profit)
			succeed(t, "verify", noon, plan)
		})
	}
}

func TestAFailedReplanKeepsThePlanAndGivesTheReason(t *testing.T) {
	day, plan := tempFile(t, "day.json", swabs), tempFile(t, "plan.json", "")
	succeed(t, "solve", day, "-o", plan)
	morning := contentOf(t, plan)
	got := run(t, "solve", day, "--max-duration", "12", "--initial", plan, "-o", plan, "--quiet")
	assert.Equal(t, exitInfeasible, got.code)
	assert.Contains(t, got.stderr, "cannot all be served (1):\n  A\n")
	assert.Equal(t, morning, contentOf(t, plan))
}

func TestReplanningFromAnotherDepotDropsNobody(t *testing.T) {
	plan := tempFile(t, "plan.json", `{"routes": [{"stops": [{"id": "depot"}, {"id": "A"}, {"id": "depot"}]}]}`)
	got := succeed(t, "solve", tempFile(t, "day.json", swabs), "--start", "lab", "--initial", plan, "--quiet")
	assert.Empty(t, got.stderr)
}

func TestInitialPlanIsNeverLost(t *testing.T) {
	day := hardDay(t)
	first := succeed(t, "solve", day, "--json", "--method", "heuristic", "--work-limit", "100000").stdout
	second := succeed(t, "solve", day, "--json", "--quiet", "--work-limit", "1", "--initial", tempFile(t, "plan.json", first))
	assert.GreaterOrEqual(t, *parseResult(t, second.stdout).Profit, *parseResult(t, first).Profit)
}

func TestProfilesAreWritten(t *testing.T) {
	cpu, memory := tempFile(t, "cpu.prof", ""), tempFile(t, "memory.prof", "")
	succeed(t, "solve", tempFile(t, "day.json", swabs), "--cpuprofile", cpu, "--memprofile", memory)
	const gzipMagic = "\x1f\x8b"
	assert.True(t, strings.HasPrefix(contentOf(t, cpu), gzipMagic))
	assert.True(t, strings.HasPrefix(contentOf(t, memory), gzipMagic))
}

func TestEveryOutputIsWritten(t *testing.T) {
	itinerary, plan := tempFile(t, "plan.csv", ""), tempFile(t, "plan.json", "")
	got := succeed(t, "solve", tempFile(t, "day.json", swabs), "-o", itinerary, "-o", plan, "-o", plan, "-o", "-")
	assert.Contains(t, contentOf(t, itinerary), "route,stop,")
	assert.Equal(t, 40.0, *parseResult(t, got.stdout).Profit)
	assert.Equal(t, got.stdout, contentOf(t, plan))
}

func TestResultNamesItsSolverAndRepeatsMetadata(t *testing.T) {
	day := tempFile(t, "day.json", `{"max_duration": 9, "end": 1, "fleet": [{"metadata": {"plate": "AB 1"}}],
		"nodes": [{"x": 0, "y": 0}, {"x": 1, "y": 0, "profit": 1, "metadata": [12345678901234567890]}]}`)
	file := parseResult(t, succeed(t, "solve", day, "--json", "--seed", "7", "--threads", "3", "--method", "ROUTES").stdout)
	assert.Equal(t, &result.Solver{Version: newRootCommand().Version, Seed: 7, Threads: 3, Method: bnc.Routes}, file.Solver)
	assert.JSONEq(t, `{"plate": "AB 1"}`, string(file.Routes[0].Metadata))
	assert.Contains(t, string(file.Routes[0].Stops[1].Metadata), "12345678901234567890")
	assert.Nil(t, file.Routes[0].Stops[0].Metadata)
}
