//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
)

// startEndlessSolve returns once the running search has saved a plan.
func startEndlessSolve(t *testing.T) (cmd *exec.Cmd, stdout *bytes.Buffer, day, plan string) {
	t.Helper()
	day, plan, stdout = hardDay(t), filepath.Join(t.TempDir(), "plan.json"), new(bytes.Buffer)
	cmd = process(t, executable(t), "solve", day, "-o", plan, "--json", "--threads", "1")
	cmd.Stdout = stdout
	require.NoError(t, cmd.Start())
	require.Eventually(t, func() bool {
		data, _ := os.ReadFile(plan)
		return bytes.Contains(data, []byte(`"stops"`))
	}, patience, 10*time.Millisecond)
	return cmd, stdout, day, plan
}

func TestSignalsWriteTheBestPlanSoFar(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		cmd, stdout, day, plan := startEndlessSolve(t)
		require.NoError(t, cmd.Process.Signal(signal))
		require.NoError(t, cmd.Wait())
		file := parseResult(t, stdout.String())
		assert.Equal(t, bnc.Feasible, file.Status)
		assert.Equal(t, bnc.Interrupted, file.StopReason)
		assert.Greater(t, *file.Bound, *file.Profit)
		assert.Equal(t, stdout.String(), contentOf(t, plan))
		succeed(t, "verify", day, plan)
	}
}

func TestSuddenDeathLeavesAValidPlan(t *testing.T) {
	cmd, _, day, plan := startEndlessSolve(t)
	require.NoError(t, cmd.Process.Kill())
	require.Error(t, cmd.Wait())
	assert.Equal(t, bnc.Feasible, parseResult(t, contentOf(t, plan)).Status)
	succeed(t, "verify", day, plan)
}

func TestUnwritablePathIsRefusedBeforeSolving(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent", "plan")
	for _, flags := range [][]string{{"-o", absent + ".json"}, {"--plot", absent + ".svg"}} {
		got := run(t, append([]string{"solve", homeCare}, flags...)...)
		assert.Equal(t, outcome{"", "topstmin: cannot write " + flags[1] + ": its folder does not exist\n", exitFailure}, got)
	}
}

// A limit on the size of files makes writes fail part of the way through, as a full disk does.
func TestFullDiskLeavesTheEarlierFileWhole(t *testing.T) {
	plan := tempFile(t, "plan.json", "earlier")
	got := finish(t, process(t, "sh", "-c", `ulimit -f 1 && exec "$@"`, "sh", executable(t), "solve", homeCare, "-o", plan))
	assert.Equal(t, exitFailure, got.code)
	assert.Contains(t, got.stderr, "topstmin: cannot write "+plan+": file too large")
	assert.Contains(t, got.stdout, "Route 1", "the plan is not lost")
	assert.Equal(t, "earlier", contentOf(t, plan))
	files, err := os.ReadDir(filepath.Dir(plan))
	require.NoError(t, err)
	assert.Len(t, files, 1)
}

func TestClosedPipeIsReportedAndTheFileStillSaved(t *testing.T) {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	defer writer.Close()
	require.NoError(t, reader.Close())
	plan := filepath.Join(t.TempDir(), "plan.json")
	cmd := process(t, executable(t), "solve", tempFile(t, "day.json", swabs), "--json", "--quiet", "-o", plan)
	cmd.Stdout = writer
	assert.Equal(t, outcome{"", "topstmin: cannot write to standard output: broken pipe\n", exitFailure}, finish(t, cmd))
	assert.Equal(t, bnc.Optimal, parseResult(t, contentOf(t, plan)).Status)
}

func TestNamedPipeGetsOneResultAndIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	pipe, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	defer pipe.Close()
	succeed(t, "solve", homeCare, "--method", "heuristic", "--work-limit", "200000", "-o", path)
	written, err := io.ReadAll(pipe)
	require.NoError(t, err)
	assert.NotEmpty(t, parseResult(t, string(written)).Routes)
}

func TestStandardOutputByNameKeepsWhatItAppendsTo(t *testing.T) {
	log := tempFile(t, "log", "earlier\n")
	finish(t, process(t, "sh", "-c", `"$@" -o /dev/stdout >> "$0"`, log, executable(t), "solve", tempFile(t, "day.json", swabs)))
	assert.Regexp(t, `^earlier\n\{\n  "instance": "swabs"`, contentOf(t, log))
}

func TestASignalEndsTheWaitForAPipesReader(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	var stdout bytes.Buffer
	cmd := process(t, executable(t), "solve", tempFile(t, "day.json", swabs), "-o", path)
	cmd.Stdout = &stdout
	progress, err := cmd.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	_, err = progress.Read(make([]byte, 1))
	require.NoError(t, err)
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
	stderr, err := io.ReadAll(progress)
	require.NoError(t, err)
	require.Error(t, cmd.Wait())
	assert.Equal(t, exitFailure, cmd.ProcessState.ExitCode())
	assert.Contains(t, string(stderr), "stopped while nobody read it")
	assert.Contains(t, stdout.String(), "swabs: ", "the result is not lost")
}
