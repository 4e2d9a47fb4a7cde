package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func TestGenerate(t *testing.T) {
	args := []string{"generate", "--random", "22", "--vehicles", "3", "--max-duration", "200", "--scheme", "sm-dpi-fli", "--forbidden-percent", "0"}
	text := succeed(t, args...).stdout
	assert.Equal(t, text, succeed(t, args...).stdout)
	assert.NotEqual(t, text, succeed(t, append(args, "--seed", "1")...).stdout)
	in, err := instance.Read(strings.NewReader(text), instance.ReadOptions{})
	require.NoError(t, err)
	assert.Equal(t, "r22.3.0-SM-DPI-FLI", in.Name)
	assert.Equal(t, 300.0, in.MaxDuration)
	assert.Empty(t, in.ForbiddenArcs)
	assert.NotEmpty(t, in.Conflicts)
	assert.Equal(t, 22, strings.Count(text, `"id"`))
}

func TestGenerateFamily(t *testing.T) {
	base, family := tempFile(t, "p1.2.a.txt", chaoText), t.TempDir()
	folder := filepath.Dir(base)
	got := succeed(t, "generate", folder, "-o", family)
	assert.Contains(t, got.stderr, "gives 1 of the paper's 99 bases")
	assert.Contains(t, got.stderr, "wrote 12 instances")
	assert.Equal(t, succeed(t, "generate", base, "--scheme", "SM-CPI-NLI").stdout,
		contentOf(t, filepath.Join(family, "small", "p1.2.a-SM-CPI-NLI.json")))

	refused(t, map[string][]string{
		"--scheme is missing":       {"generate", base},
		`unknown scheme "CM"`:       {"generate", base, "--scheme", "CM"},
		"either a BASE or --random": {"generate", base, "--random", "9"},
		"name a folder with -o":     {"generate", folder},
		"--vehicles does not go":    {"generate", folder, "-o", family, "--vehicles", "2"},
		"only 1 fit a route":        {"generate", base, "--scheme", "CM-DPI", "--mandatory-percent", "100", "--service-percent", "0"},
	})
}

func TestGenerateDays(t *testing.T) {
	folder := t.TempDir()
	assert.Contains(t, succeed(t, "generate", "--suite", "rounds", "--seed", "1", "-o", folder).stderr, "wrote 6 instances")
	assert.Equal(t, succeed(t, "generate", "--day", "agency", "--customers", "150", "--vehicles", "13", "--seed", "3").stdout,
		contentOf(t, filepath.Join(folder, "rounds", "agency150.13.3.json")), "a day's name tells how to make it alone")

	refused(t, map[string][]string{
		"expected billed, care, ":                {"generate", "--day", "rest"},
		"and only one":                           {"generate", "base.json", "--day", "care"},
		"--customers needs --day":                {"generate", "--random", "9", "--customers", "9"},
		"--random does not go with --day":        {"generate", "--day", "care", "--random", "9"},
		"--break does not go with --day":         {"generate", "--day", "care", "--break", "30@60-120"},
		"--vehicles does not go with --suite":    {"generate", "--suite", "all", "--vehicles", "2", "-o", folder},
		"name a folder with -o":                  {"generate", "--suite", "days"},
		"with homes and crews, expected at most": {"generate", "--day", "agency", "--customers", "4999"},
	})
}
