package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/version"
)

const (
	infeasible = `{"vehicles": 1, "max_duration": 9, "conflicts": [[2, 3]], "nodes": [
		{"x": 0, "y": 0}, {"x": 1, "y": 0, "mandatory": true}, {"x": 2, "y": 0, "mandatory": true}, {"x": 3, "y": 0}]}`
	round = `{"max_duration": 30, "start": 1, "end": 1, "fleet": [{}, {"speed_factor": 0.5}], "nodes": [
		{"x": 0, "y": 0}, {"id": "A", "x": 3, "y": 4, "profit": 7, "crew": 2}]}`
)

func save(t *testing.T, path, content string) string {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// suiteOf writes instances i0, i1, … with 6 customers each, and returns their folder.
func suiteOf(t *testing.T, count int) string {
	t.Helper()
	dir := t.TempDir()
	percent := generate.Percentages{Mandatory: 20, Forbidden: 20, Conflicts: 20, Service: 50, ExtraTime: 50}
	for k := range count {
		base, err := generate.Random(8, 2, uint64(k))
		require.NoError(t, err)
		in, err := generate.From(t.Context(), base, generate.Schemes()[5*k%12], generate.Settings{Percentages: &percent})
		require.NoError(t, err)
		var text strings.Builder
		require.NoError(t, in.WriteJSON(&text))
		save(t, filepath.Join(dir, fmt.Sprint("part", k%2), fmt.Sprintf("i%d.json", k)), text.String())
	}
	return dir
}

// exhaustive is a contender that is right, until spoil changes its result.
func exhaustive(spoil func(*bnc.Result) error) Contender {
	return Contender{Label: "brute", Solve: func(_ context.Context, in *instance.Instance, _ bnc.Settings) (bnc.Result, error) {
		profit, plan, feasible := brute.Solve(in)
		result := bnc.Result{Status: bnc.Optimal, Plan: plan, Profit: profit, Bound: profit}
		if !feasible {
			result.Status = bnc.Infeasible
		}
		if spoil == nil {
			return result, nil
		}
		err := spoil(&result)
		return result, err
	}}
}

func campaignOf(t *testing.T, dir string, contenders ...Contender) Campaign {
	return Campaign{Suite: Suite{Paths: []string{dir}}, Contenders: contenders, Log: filepath.Join(t.TempDir(), "log.jsonl")}
}

func logOf(t *testing.T, paths ...string) *record.Log {
	t.Helper()
	log, err := record.Read(paths...)
	require.NoError(t, err)
	return log
}

func TestSolversAgreeWithBruteForce(t *testing.T) {
	for _, solver := range []string{"topstmin", "cbc", "highs"} {
		t.Run(solver, func(t *testing.T) {
			if _, err := exec.LookPath(solver); err != nil && solver != "topstmin" {
				t.Skip(err)
			}
			dir := suiteOf(t, 2)
			save(t, filepath.Join(dir, "none.json"), infeasible)
			contenders, err := Experiment("formulations", Contender{Solver: solver, Settings: bnc.Settings{Threads: 1, TimeLimit: time.Hour}})
			require.NoError(t, err)
			c := campaignOf(t, dir, append(contenders, exhaustive(nil))...)
			require.NoError(t, Run(t.Context(), c))
			log := logOf(t, c.Log)
			require.Len(t, log.Runs, 9)
			for _, run := range log.Runs {
				want := log.Find("brute", run.Instance)
				assert.Equal(t, want.Status, run.Status)
				assert.Equal(t, want.Profit, run.Profit)
			}
			assert.Equal(t, bnc.Infeasible, log.Find("brute", "none").Status)
		})
	}
}

func TestAnInterruptedCampaignResumes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	c := campaignOf(t, suiteOf(t, 5), exhaustive(func(*bnc.Result) error {
		switch calls++; calls {
		case 2:
			return errors.New("out of memory")
		case 4:
			cancel()
		}
		return nil
	}))
	require.ErrorIs(t, Run(ctx, c), context.Canceled)
	assert.Len(t, logOf(t, c.Log).Missing(), 2)

	written, err := os.ReadFile(c.Log)
	require.NoError(t, err)
	save(t, c.Log, string(written)+`{"label":"brute","inst`)
	var progress bytes.Buffer
	c.Progress = &progress
	require.NoError(t, Run(t.Context(), c))
	assert.Equal(t, 4+3, calls, "the failed, the interrupted and the last run are made")
	assert.Contains(t, progress.String(), "2 of 5 runs are in the log already\n[3/5] i1 ")
	log := logOf(t, c.Log)
	assert.Empty(t, log.Missing())
	assert.Empty(t, log.Torn)
	assert.True(t, log.Find("brute", "i1").Proven())

	c.Contenders[0].Settings.Seed = 1
	require.ErrorContains(t, Run(t.Context(), c), `the label "brute" stands for both`)
	c.Contenders[0].Settings.Seed = 0
	c.Suite.Paths = []string{save(t, filepath.Join(t.TempDir(), "i0.txt"), "n 2\nm 1\ntmax 5\n0 0 0\n1 1 0\n")}
	require.ErrorContains(t, Run(t.Context(), c), `two different instances are named "i0"`)
}

func TestAFileThatIsNoLogIsLeftAlone(t *testing.T) {
	c := campaignOf(t, suiteOf(t, 1), exhaustive(nil))
	for _, content := range []string{"my notes", "{\n  \"name\": \"day\"\n}\n", `{"name": "day"}`} {
		save(t, c.Log, content)
		require.ErrorContains(t, Run(t.Context(), c), "log.jsonl:1: ")
		after, err := os.ReadFile(c.Log)
		require.NoError(t, err)
		assert.Equal(t, content, string(after))
	}
}

func TestWrongResultsAreFlagged(t *testing.T) {
	dir := suiteOf(t, 1)
	for want, c := range map[string]struct {
		spoil func(*bnc.Result)
		known string
	}{
		"has already visited":       {spoil: func(r *bnc.Result) { r.Plan[0] = append(r.Plan[0], r.Plan[0][0]) }},
		"but its plan earns":        {spoil: func(r *bnc.Result) { r.Profit++ }},
		"is optimal with the profi": {spoil: func(r *bnc.Result) { r.Bound = math.Inf(1) }},
		"is feasible with the prof": {spoil: func(r *bnc.Result) { r.Status, r.Bound = bnc.Feasible, 0 }},
		"claims the optimum":        {known: "instance,best_known,sources\ni0,999,1\n"},
		"claims the bound":          {func(r *bnc.Result) { r.Status = bnc.Unknown }, "instance,best_known\ni0,999\n"},
		"claims infeasibility":      {func(r *bnc.Result) { r.Status = bnc.Infeasible }, "instance,best_known\ni0,0\n"},
		"known to be infeasible":    {known: "instance,best_known,routes,note\ni0,,,infeasible: too many conflicts\n"},
		"the known optimum is 1":    {known: "instance,nodes,best_known,proved\ni0,8,1,yes\n"},
		"the known optimum is 2":    {known: "instance,status,profit,bound,seconds\ni0,optimal,2,2,0.1\n"},
	} {
		campaign := campaignOf(t, dir, exhaustive(func(r *bnc.Result) error {
			if c.spoil != nil {
				c.spoil(r)
			}
			return nil
		}))
		if c.known != "" {
			campaign.Known = []string{save(t, filepath.Join(t.TempDir(), "known.csv"), c.known)}
		}
		require.ErrorIs(t, Run(t.Context(), campaign), ErrFaults, want)
		assert.Contains(t, strings.Join(logOf(t, campaign.Log).Runs[0].Faults, "\n"), want)
		require.ErrorIs(t, Run(t.Context(), campaign), ErrFaults, "resuming does not hide it")
	}

	better := campaignOf(t, dir, exhaustive(nil))
	better.Known = []string{save(t, filepath.Join(t.TempDir(), "known.csv"), "\uFEFFinstance,best_known\r\ni0,1\r\n")}
	require.NoError(t, Run(t.Context(), better), "a best known profit is only a lower bound")
}

func TestShardsPartTheSample(t *testing.T) {
	c := campaignOf(t, suiteOf(t, 12), exhaustive(nil))
	c.Suite.Match, c.Suite.Sample, c.Suite.Shards = regexp.MustCompile(`^i\d$`), 7, 3
	var logs []string
	for shard, missing := range []int{4, 2, 0} {
		c.Suite.Shard, c.Log = shard+1, filepath.Join(t.TempDir(), "shard.jsonl")
		require.NoError(t, Run(t.Context(), c))
		logs = append(logs, c.Log)
		report, err := Load(logs, nil)
		require.NoError(t, err)
		assert.Equal(t, missing, report.Missing())
	}
	assert.Len(t, logOf(t, logs...).Runs, 7)

	sample := func(size int, seed uint64) []member {
		c.Suite.Sample, c.Suite.SampleSeed = size, seed
		members, err := c.Suite.members()
		require.NoError(t, err)
		return members
	}
	assert.Len(t, sample(99, 0), 10)
	assert.Subset(t, sample(6, 1), sample(3, 1))
	assert.NotEqual(t, sample(5, 1), sample(5, 2))
}

func TestBadCampaignsFailBeforeAnyRun(t *testing.T) {
	dir := suiteOf(t, 2)
	file := func(name, content string) []string {
		return []string{save(t, filepath.Join(t.TempDir(), name), content)}
	}
	for want, change := range map[string]func(*Campaign){
		"found no .json":        func(c *Campaign) { c.Suite.Paths = []string{t.TempDir()} },
		"no instance has a nam": func(c *Campaign) { c.Suite.Match = regexp.MustCompile("z") },
		"the shard is 3/2":      func(c *Campaign) { c.Suite.Shard, c.Suite.Shards = 3, 2 },
		"have the same name":    func(c *Campaign) { c.Suite.Paths = append(file("i1.txt", ""), dir) },
		"z.json":                func(c *Campaign) { c.Suite.Paths = append(file("z.json", "{"), dir) },
		"two contenders":        func(c *Campaign) { c.Contenders = append(c.Contenders, c.Contenders[0]) },
		`unknown solver "x"`:    func(c *Campaign) { c.Contenders = append(c.Contenders, Contender{Solver: "x"}) },
		"k.csv:1: found the co": func(c *Campaign) { c.Known = file("k.csv", "name,value\n") },
		"k.csv:3: best_known i": func(c *Campaign) { c.Known = file("k.csv", "instance,best_known\na,1\nb,many\n") },
	} {
		c := campaignOf(t, dir, exhaustive(func(*bnc.Result) error { t.Error("a run was made"); return nil }))
		change(&c)
		err := Run(t.Context(), c)
		require.ErrorContains(t, err, want)
		require.ErrorAs(t, err, new(*instance.InputError))
	}
}

func TestEachExperimentFillsItsTable(t *testing.T) {
	dir := suiteOf(t, 2)
	save(t, filepath.Join(dir, "p1.2.a.txt"), "n 3\nm 2\ntmax 5\n0 0 0\n1 1 7\n2 2 0\n")
	for name, want := range map[string]string{
		"formulations": "mixed:none against compact:none", "cuts": "PL       logical  1    1",
		"results": "Results of compact:paper on PL", "mip": "auto against cbc:compact on P ", "chao": "auto           all  1    1",
	} {
		base := Contender{Settings: bnc.Settings{Threads: 1}}
		if name == "mip" {
			if _, err := exec.LookPath("cbc"); err != nil {
				continue
			}
			base.Solver = "cbc"
		}
		contenders, err := Experiment(name, base)
		require.NoError(t, err)
		c := campaignOf(t, dir, contenders...)
		require.NoError(t, Run(t.Context(), c))
		report, err := Load([]string{c.Log}, nil)
		require.NoError(t, err)
		var text strings.Builder
		require.NoError(t, report.Write(&text, "", name))
		assert.Contains(t, text.String(), want)
		assert.Zero(t, report.Faulty())
	}
}

func TestARoundIsRunAndChecked(t *testing.T) {
	dir := filepath.Dir(save(t, filepath.Join(t.TempDir(), "round.json"), round))
	alone := exhaustive(func(r *bnc.Result) error { r.Plan[1] = nil; return nil })
	c := campaignOf(t, dir, Contender{Settings: bnc.Settings{Threads: 1}}, alone)
	require.ErrorIs(t, Run(t.Context(), c), ErrFaults)
	log := logOf(t, c.Log)
	run := log.Find("auto", "round")
	assert.True(t, run.Proven())
	assert.Equal(t, new(7.0), run.Profit, "a crew's profit counts once")
	assert.Equal(t, new(10.0+20), run.Travel, "each vehicle drives at its own speed")
	assert.Equal(t, [][]string{{"A"}, {"A"}}, run.Routes)
	assert.NotEmpty(t, log.Find("brute", "round").Faults, "half a crew")
}

func TestARunSaysWhereItWasMade(t *testing.T) {
	c := campaignOf(t, suiteOf(t, 2), Contender{Settings: bnc.Settings{Threads: 2}})
	c.Suite.Match = regexp.MustCompile("i0")
	require.NoError(t, Run(t.Context(), c))
	run := logOf(t, c.Log).Runs[0]
	assert.Equal(t, version.String(), run.Build)
	assert.Contains(t, run.Platform, runtime.GOARCH)
	assert.Equal(t, runtime.NumCPU(), run.Cores)
	assert.Positive(t, run.Span)
	assert.LessOrEqual(t, run.Span, run.Work)

	var progress bytes.Buffer
	c.Progress = &progress
	require.NoError(t, Run(t.Context(), c))
	assert.NotContains(t, progress.String(), "another build")

	// A log of an earlier release has neither an origin nor a span, and is resumed.
	run.Origin, run.Span = record.Origin{}, 0
	var old strings.Builder
	require.NoError(t, record.WriteRun(&old, run))
	assert.NotRegexp(t, "build|platform|processor|cores|span", old.String())
	save(t, c.Log, old.String())
	c.Suite.Match = nil
	require.NoError(t, Run(t.Context(), c))
	assert.Contains(t, progress.String(), "1 of them come from another build or machine")
	report, err := Load([]string{c.Log}, nil)
	require.NoError(t, err)
	rows := rowsOf(t, report, "machines")
	require.Len(t, rows, 2)
	assert.Equal(t, "auto,,,,,1", rows[0])
	assert.Contains(t, rows[1], version.String())
}
