package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/internal/compat"
)

const storedFiles = checkout + "/testdata/compat"

func allCommands(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, child := range cmd.Commands() {
		all = append(all, allCommands(child)...)
	}
	return all
}

func TestRecordOfFlags(t *testing.T) {
	var lines []string
	for _, cmd := range allCommands(newRootCommand()) {
		lines = append(lines, cmd.CommandPath())
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if f.Hidden {
				return
			}
			lines = append(lines, fmt.Sprintf("%s --%s %s, default %q", cmd.CommandPath(), f.Name, f.Value.Type(), f.DefValue))
			if f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), f.Shorthand, f.Name))
			}
		})
	}
	assert.NoError(t, compat.Check(storedFiles+"/flags.txt", lines))
}

func TestFlagsOfSolveAreDocumented(t *testing.T) {
	page := contentOf(t, checkout+"/docs/command.md")
	newSolveCommand().Flags().VisitAll(func(f *pflag.Flag) {
		assert.True(t, strings.Contains(page, "--"+f.Name), "docs/command.md lacks --%s", f.Name)
	})
}

// Each folder holds an instance, the flags that it needs, and the result that a release wrote for it. If reading it
// earns notes or warnings, its file "remarks" has a line with a word from each. A file "solve" has flags for solve alone.
func TestStoredFilesKeepOpening(t *testing.T) {
	results, err := filepath.Glob(storedFiles + "/*/result.json")
	require.NoError(t, err)
	require.NotEmpty(t, results)
	for _, path := range results {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			source := strings.Fields(contentOf(t, filepath.Join(folder, "arguments")))
			inFolder := func(command string, more ...string) outcome {
				cmd := process(t, executable(t), append(append([]string{command}, source...), more...)...)
				cmd.Dir = folder
				return finish(t, cmd)
			}
			stored := parseResult(t, contentOf(t, path))
			more, _ := os.ReadFile(filepath.Join(folder, "solve")) // Most have none.
			solved := inFolder("solve", append([]string{"--json", "--initial", "result.json"}, strings.Fields(string(more))...)...)
			fresh := parseResult(t, solved.stdout)
			assert.Equal(t, stored.Status, fresh.Status)
			assert.Equal(t, stored.Profit, fresh.Profit)
			assert.Subset(t, keysOf(t, solved.stdout), keysOf(t, contentOf(t, path)))
			if stored.Status.HasPlan() {
				verified := inFolder("verify", "result.json")
				assert.Equal(t, exitSuccess, verified.code, verified.stdout)
				remarks, _ := os.ReadFile(filepath.Join(folder, "remarks")) // Most have none.
				assert.Equal(t, strings.Count(string(remarks), "\n"), strings.Count(verified.stderr, "\n"), verified.stderr)
				for words := range strings.Lines(string(remarks)) {
					assert.Contains(t, verified.stderr, strings.TrimSpace(words))
				}
			}
		})
	}
}

// keysOf lists the path to every key of a JSON document.
func keysOf(t *testing.T, document string) []string {
	t.Helper()
	var root any
	require.NoError(t, json.Unmarshal([]byte(document), &root))
	var keys []string
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, member := range value {
				keys = append(keys, path+"."+key)
				walk(path+"."+key, member)
			}
		case []any:
			for _, element := range value {
				walk(path, element)
			}
		}
	}
	walk("", root)
	return keys
}

// A folder's file "runs" has a line for each other output that a release wrote: its file, and the command line. Files of
// events come from standard error.
func TestStoredOutputsKeepTheirKeys(t *testing.T) {
	lists, err := filepath.Glob(storedFiles + "/*/runs")
	require.NoError(t, err)
	require.NotEmpty(t, lists)
	for _, list := range lists {
		for line := range strings.Lines(contentOf(t, list)) {
			words := strings.Fields(line)
			cmd := process(t, executable(t), words[1:]...)
			cmd.Dir = filepath.Dir(list)
			got := finish(t, cmd)
			fresh, stored := got.stdout, contentOf(t, filepath.Join(cmd.Dir, words[0]))
			if filepath.Ext(words[0]) == ".jsonl" {
				asArray := func(lines string) string { return "[" + strings.ReplaceAll(strings.TrimSpace(lines), "\n", ",") + "]" }
				fresh, stored = asArray(got.stderr), asArray(stored)
			}
			assert.Equal(t, strings.HasPrefix(words[0], "error."), got.code != exitSuccess, line)
			assert.Subset(t, keysOf(t, fresh), keysOf(t, stored), line)
		}
	}
}
