package compat

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// mayImport lists, for each top-level folder, the other folders, single packages and the libraries that its packages may import. The
// root's internal packages serve several folders, so they know no more than the problem. Tests may import anything.
var mayImport = map[string][]string{
	"instance": {"internal/clock", "internal/paper", "internal/route", "internal/scan", "github.com/agnivade/levenshtein", "golang.org/x/text"},
	"simplex":  {"gonum.org/v1/gonum"},
	"internal": {"instance", "golang.org/x/text"},
	"cuts":     {"instance", "internal"},
	"heur":     {"instance", "internal"},
	"bnc":      {"instance", "internal", "simplex", "cuts", "heur", "golang.org/x/text"},
	"bench":    {"instance", "internal", "simplex", "cuts", "heur", "bnc", anyLibrary},
	"cmd":      {"instance", "internal", "simplex", "cuts", "heur", "bnc", "bench", anyLibrary},
}

const anyLibrary = "*"

// forTests are the packages that no shipped code may import.
var forTests = []string{"internal/brute", "internal/compat"}

// allowed reports whether one of our packages may import another package. Both are full import paths.
func allowed(importer, imported string) bool {
	folder := func(path string) string { return strings.Split(strings.TrimPrefix(path, module+"/"), "/")[0] }
	rule := mayImport[folder(importer)]
	if ours, ok := strings.CutPrefix(imported, module+"/"); ok {
		named := slices.Contains(rule, folder(imported)) || slices.Contains(rule, ours)
		return !slices.Contains(forTests, ours) && (named || folder(importer) == folder(imported))
	}
	standard := !strings.Contains(folder(imported), ".")
	return standard || slices.ContainsFunc(rule, func(library string) bool {
		return library == anyLibrary || strings.HasPrefix(imported+"/", library+"/")
	})
}

func TestImportsRunOneWay(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the Go toolchain")
	}
	listing := goTool(t, checkout, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	require.Contains(t, listing, module+"/bnc ")
	for line := range strings.Lines(listing) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			assert.True(t, allowed(paths[0], imported), "%s may not import %s", paths[0], imported)
		}
	}
}

func TestImportsAgainstTheDirectionAreCaught(t *testing.T) {
	for importer, imported := range map[string]string{
		"internal/result":   module + "/bnc",
		"cuts":              module + "/simplex",
		"simplex":           module + "/instance",
		"heur":              module + "/internal/brute",
		"bnc/internal/tree": "github.com/spf13/cobra",
		"instance":          "gonum.org/v1/plot",
	} {
		assert.False(t, allowed(module+"/"+importer, imported), "%s imports %s", importer, imported)
	}
}
