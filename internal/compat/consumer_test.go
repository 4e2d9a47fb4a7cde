package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

const consumer = `package main

import (
	"context"
	"log"
	"os"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

func main() {
	day := &instance.Instance{Vehicles: 1, MaxDuration: 3, Nodes: []instance.Node{{}, {X: 1, Profit: 2}, {X: -1, Profit: 5}}}
	found, err := bnc.Solve(context.Background(), day, bnc.Settings{})
	if err == nil {
		err = result.New(day, &found, bnc.Settings{}).Write(os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}
`

func TestAnotherModuleGetsTheSolverAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the Go toolchain")
	}
	source, err := filepath.Abs(checkout)
	require.NoError(t, err)
	folder := t.TempDir()
	// Our own requirements and sums spare the test any download.
	for _, name := range []string{"go.mod", "go.sum"} {
		data, err := os.ReadFile(filepath.Join(source, name))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), data, 0o644))
	}
	require.NoError(t, os.WriteFile(filepath.Join(folder, "main.go"), []byte(consumer), 0o644))
	t.Setenv("CGO_ENABLED", "0")
	t.Setenv("GOWORK", "off")
	goTool(t, folder, "mod", "edit", "-module=example.org/consumer", "-require="+module+"@v0.0.0", "-replace="+module+"="+source)

	written := goTool(t, folder, "run", ".")
	schema, err := jsonschema.NewCompiler().Compile(checkout + "/schema/result.schema.json")
	require.NoError(t, err)
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(written))
	require.NoError(t, err)
	require.NoError(t, schema.Validate(document))
	file, err := result.Read(strings.NewReader(written))
	require.NoError(t, err)
	assert.Equal(t, 5.0, *file.Profit)
	assert.Equal(t, "v0.0.0", file.Solver.Version, "the version that the module requires")
	assert.Empty(t, file.Verify(&instance.Instance{Vehicles: 1, MaxDuration: 3, Nodes: []instance.Node{{}, {X: 1, Profit: 2}, {X: -1, Profit: 5}}}))

	compiled := strings.Fields(goTool(t, folder, "list", "-deps", "."))
	require.Contains(t, compiled, module+"/heur")
	for _, path := range compiled {
		assert.NotRegexp(t, `spf13|gonum.org/v1/plot|x/image|x/term|testify|excelize|topstmin/(cmd|bench)`, path)
	}
}
