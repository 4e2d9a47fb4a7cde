package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// chaoText has a customer at (3, 4) that fits a route, and one at (90, 90) that does not.
const chaoText = "n 4\nm 2\ntmax 12\n0 0 0\n3 4 7\n90 90 9\n6 0 0\n"

// refused runs each command line, which must exit 2 with the message that is its key.
func refused(t *testing.T, lines map[string][]string) {
	t.Helper()
	for message, args := range lines {
		got := run(t, args...)
		assert.Equal(t, exitBadInput, got.code, message)
		assert.Contains(t, got.stderr, message)
		assert.Empty(t, got.stdout)
	}
}

func TestExport(t *testing.T) {
	day := tempFile(t, "day.txt", chaoText)
	assert.Contains(t, succeed(t, "export", day).stdout, "Maximize\n profit: + 0 base + 7 y_2\n")
	assert.Contains(t, succeed(t, "export", day, "--max-duration", "0", "--format", "mps").stdout, "ENDATA")

	model := filepath.Join(t.TempDir(), "day.MPS")
	succeed(t, "export", day, "--method", "mixed", "-o", model)
	assert.Contains(t, contentOf(t, model), " y_2_r1 loss -7\n")

	const loaded = "../../testdata/cases/fleets/exactly-full.json"
	assert.Contains(t, succeed(t, "export", loaded, "--method", "mixed").stdout, " load_r1: ")

	refused(t, map[string][]string{
		"only the mixed model states capacity: use --method mixed": {"export", loaded},
		"expected compact or mixed":                                {"export", day, "--method", "routes"},
		"cannot tell the format":                                   {"export", day, "-o", model + ".json"},
		"does not agree":                                           {"export", day, "-o", model, "--format", "lp"},
	})
}

func TestExportRefusesByNameWhatNoModelStates(t *testing.T) {
	for file, rule := range map[string]string{
		"break-on-the-road": "breaks", "a-crew-waits": "crews", "a-gap-between-calls": "visits after others", "the-second-window": "several windows",
		"weight-and-volume": "several kinds of load", "a-bicycle": "max_stops, vehicles of different speeds",
	} {
		for _, method := range []string{"compact", "mixed"} {
			refused(t, map[string][]string{"no exported model states " + rule + "\n": {"export", "../../testdata/cases/rules/" + file + ".json", "--method", method}})
		}
	}
}

func TestExportWarnsOfNumbersThatPassForInfinite(t *testing.T) {
	day := tempFile(t, "day.txt", strings.Replace(chaoText, "3 4 7", "3 4 1e21", 1))
	assert.Contains(t, succeed(t, "export", day).stderr, "the model holds the number 1e+21")
	assert.NotContains(t, succeed(t, "export", tempFile(t, "day.txt", chaoText)).stderr, "infinite")
}
