package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBenchRunAndReport(t *testing.T) {
	first, second, dir := tempFile(t, "a.txt", chaoText), tempFile(t, "b.txt", chaoText), t.TempDir()
	log, table, plot := filepath.Join(dir, "log.jsonl"), filepath.Join(dir, "table.tex"), filepath.Join(dir, "proven.svg")
	assert.Contains(t, succeed(t, "bench", "run", first, "--cuts", "none").stdout, `{"label":"auto:none","instance":"a",`)

	assert.NotContains(t, succeed(t, "bench", "run", first).stdout, "prefer")
	assert.Regexp(t, `"label":"auto:driving","instance":"a-m3",.*"prefer":"driving"`,
		succeed(t, "bench", "run", first, "--prefer", "driving", "--vehicles", "3").stdout)
	assert.Contains(t, succeed(t, "bench", "run", first, second, "--shard", "2/2", "-o", log).stderr, "[1/1] b ")
	got := succeed(t, "bench", "report", log, "-o", table, "--plot", plot)
	assert.Contains(t, got.stderr, "runs missing: 1")
	assert.Contains(t, contentOf(t, table), `\caption{Missing runs`)
	assert.Contains(t, contentOf(t, plot), "auto (1 of 1)")

	known := tempFile(t, "known.csv", "instance,best_known\na,8\n")
	for _, args := range [][]string{{"run", first, "-o", log}, {"report", log}} {
		got = run(t, append(append([]string{"bench"}, args...), "--known", known)...)
		assert.Equal(t, exitFailure, got.code)
		assert.Contains(t, got.stdout+got.stderr, "claims the optimum 7, but a plan of 8 is known")
	}

	got = succeed(t, "bench", "run", first, "--experiment", "formulations", "-q", "-o", filepath.Join(dir, "paper.jsonl"))
	assert.True(t, strings.HasPrefix(got.stdout, "Formulations: "), got.stdout)
	assert.Empty(t, got.stderr)

	refused(t, map[string][]string{
		"expected i/n":           {"bench", "run", first, "--shard", "0/2"},
		"--method does not go":   {"bench", "run", first, "--experiment", "cuts", "--method", "arcs"},
		"stands for both":        {"bench", "run", first, "--seed", "1", "-o", log},
		"absent.jsonl":           {"bench", "report", filepath.Join(dir, "absent.jsonl")},
		"would destroy the inpu": {"bench", "report", log, "--format", "csv", "-o", log},
	})
}

func TestBenchLP(t *testing.T) {
	program := func(least string) string {
		return tempFile(t, "program.mps", "NAME P\nROWS\n N COST\n G NEED\nCOLUMNS\n X COST 3 NEED 2\nRHS\n R NEED "+least+
			" COST -1\nBOUNDS\n UP B X 4\nENDATA\n")
	}
	var outcome map[string]any
	require.NoError(t, json.Unmarshal([]byte(succeed(t, "bench", "lp", program("5"), "--json").stdout), &outcome))
	assert.Equal(t, "optimal", outcome["status"])
	assert.InDelta(t, 3*2.5+1, outcome["objective"], 1e-9)
	assert.Contains(t, outcome, "iterations")
	assert.Contains(t, outcome, "seconds")

	got := run(t, "bench", "lp", program("9"), "--json")
	assert.Equal(t, exitInfeasible, got.code)
	assert.Contains(t, got.stdout, `{"status":"infeasible","objective":null,`)
	refused(t, map[string][]string{"program.mps: line 8": {"bench", "lp", program("many")}})
}
