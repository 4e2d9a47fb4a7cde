package main

import (
	"math"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func TestWhatWasUnderstood(t *testing.T) {
	const nodes = `"nodes": [{"x": 0, "y": 0}, {"x": 0, "y": 0}, {"x": 0, "y": 0}, {"x": 0, "y": 0}, {"id": "A", "x": 0, "y": 0}]}`
	for text, want := range map[string]string{
		swabs: `4 customers (1 mandatory), 2 vehicles from "depot" to "lab", within 30`,
		`{"vehicles": 1, "end": "open", "shift_start": "8:00", "max_duration": 90, ` + nodes: "4 customers, 1 vehicle from 1 to the last stop, from 08:00 until 09:30",
		`{"max_duration": 9, "fleet": [{"start": 1}, {"start": 2, "shift_start": 5}, {"start": 3}, {"start": 4}], ` + nodes: "1 customer, 4 vehicles " +
			"from 1, 2 or 2 other places and back, in shifts between 0 and 14",
	} {
		in, err := instance.Read(strings.NewReader(text), instance.ReadOptions{})
		require.NoError(t, err)
		assert.Equal(t, want, understood(in))
	}
}

func TestMemoryLimitOnlyLowersTheSoftLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for _, command := range []string{"solve", "bench run"} {
		for before, want := range map[int64]int64{math.MaxInt64: 1500 << 20, 1 << 30: 1 << 30} {
			debug.SetMemoryLimit(before)
			got := runHere(t, command+" plain.json -q --memory-limit 1600MiB", "")
			require.Equal(t, exitSuccess, got.code, got.stderr)
			assert.Equal(t, want, debug.SetMemoryLimit(-1), command)
		}
	}
}

func TestOutputMayNotReplaceStandardInput(t *testing.T) {
	path := tempFile(t, "day.json", swabs)
	for _, command := range []string{"solve", "convert"} {
		file, err := os.Open(path)
		require.NoError(t, err)
		cmd := process(t, executable(t), command, "-", "-o", path)
		cmd.Stdin = file
		got := finish(t, cmd)
		require.NoError(t, file.Close())
		assert.Equal(t, exitBadInput, got.code, command)
		assert.Contains(t, got.stderr, "would destroy the input")
		assert.Equal(t, swabs, contentOf(t, path))
	}
}

func TestSolveFirstSaysWhatItUnderstood(t *testing.T) {
	const line = "note: 4 customers (1 mandatory), 2 vehicles from"
	assert.True(t, strings.HasPrefix(runHere(t, "solve -", swabs).stderr, line))
	assert.Empty(t, runHere(t, "solve - -q", swabs).stderr)
}
