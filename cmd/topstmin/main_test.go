package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/result"
)

const (
	checkout    = "../.."
	homeCare    = checkout + "/examples/home-care.json"
	asTheBinary = "TOPSTMIN_TEST_IS_THE_COMMAND"

	// patience only turns a hang into a failure. No test depends on how long something takes.
	patience = 3 * time.Minute
)

// TestMain lets the test binary stand in for the command, so that tests meet its real streams, signals and exit codes.
func TestMain(m *testing.M) {
	if os.Getenv(asTheBinary) != "" {
		main()
	}
	os.Exit(m.Run())
}

type outcome struct {
	stdout, stderr string
	code           int
}

// process prepares a program that may start the command.
func process(t *testing.T, program string, args ...string) *exec.Cmd {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(os.Environ(), asTheBinary+"=1", "GORACE=atexit_sleep_ms=0")
	cmd.WaitDelay = patience
	return cmd
}

func executable(t *testing.T) string {
	t.Helper()
	path, err := os.Executable()
	require.NoError(t, err)
	return path
}

// finish runs cmd, and captures the streams that are not yet connected.
func finish(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	cmd.Stderr = &stderr
	if err := cmd.Run(); err != nil {
		require.ErrorAs(t, err, new(*exec.ExitError))
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// run runs the command.
func run(t *testing.T, args ...string) outcome {
	t.Helper()
	return finish(t, process(t, executable(t), args...))
}

// succeed runs the command, which must exit 0.
func succeed(t *testing.T, args ...string) outcome {
	t.Helper()
	got := run(t, args...)
	require.Equal(t, exitSuccess, got.code, got.stderr)
	return got
}

// tempFile writes a file in a folder of its own.
func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

var resultSchema = sync.OnceValues(func() (*jsonschema.Schema, error) {
	return jsonschema.NewCompiler().Compile(checkout + "/schema/result.schema.json")
})

// parseResult also holds the document to the published schema.
func parseResult(t *testing.T, document string) *result.File {
	t.Helper()
	schema, err := resultSchema()
	require.NoError(t, err)
	var value any
	require.NoError(t, json.Unmarshal([]byte(document), &value), document)
	require.NoError(t, schema.Validate(value))
	file, err := result.Read(strings.NewReader(document))
	require.NoError(t, err)
	return file
}

// swabs has the optimum 40: depot, A, C, lab and depot, B, lab.
const swabs = `{
  "name": "swabs", "vehicles": 2, "max_duration": 30,
  "nodes": [
    {"id": "depot", "x": 0, "y": 0},
    {"id": "A", "x": 3, "y": 4, "profit": 10, "service": 2, "mandatory": true},
    {"id": "B", "x": 6, "y": 8, "profit": 25, "service": 1.5},
    {"id": "C", "x": 9, "y": 1, "profit": 5},
    {"id": "far", "x": 90, "y": 0, "profit": 99},
    {"id": "lab", "x": 10, "y": 0}
  ],
  "forbidden_arcs": [["depot", "C"], ["B", "C"]],
  "conflicts": [["A", "B"]]
}`

// hardDay writes an instance whose proof takes far longer than any test waits.
func hardDay(t *testing.T) string {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	text := "n 300\nm 3\ntmax 260\n50 50 0\n"
	for range 298 {
		text += fmt.Sprintf("%.3f %.3f %.3f\n", 100*random.Float64(), 100*random.Float64(), 1+9*random.Float64())
	}
	return tempFile(t, "hard.txt", text+"51 51 0\n")
}
