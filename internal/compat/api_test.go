package compat

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	checkout = "../.."
	module   = "github.com/topstmin/topstmin"
)

// goTool runs go in a folder, and returns its standard output.
func goTool(t *testing.T, folder string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = folder, &stderr
	out, err := cmd.Output()
	require.NoError(t, err, stderr.String())
	return string(out)
}

func TestRecordOfAPI(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the Go toolchain")
	}
	public := slices.DeleteFunc(strings.Fields(goTool(t, checkout, "list", "-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "./...")),
		func(path string) bool { return strings.Contains(path, "/internal/") })
	require.Contains(t, public, module+"/bnc")

	var lines []string
	for entry := range strings.Lines(goTool(t, checkout, append([]string{"list", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, public...)...)) {
		path, compiled, _ := strings.Cut(strings.TrimSpace(entry), " ")
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", func(string) (io.ReadCloser, error) { return os.Open(compiled) }).Import(path)
		require.NoError(t, err)
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				lines = append(lines, promises(pkg.Name()+"."+name, object)...)
			}
		}
	}
	assert.NoError(t, Check(checkout+"/testdata/compat/api.txt", lines))
}

// promises lists what a program may rely on in an exported object.
func promises(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		// Its promise is to hold every family, so its value grows with them.
		if name == "cuts.All" {
			return []string{name + " const " + spell(object.Type())}
		}
		return []string{fmt.Sprintf("%s const %s = %s", name, spell(object.Type()), object.Val().ExactString())}
	case *types.TypeName:
		return typePromises(name, object.Type())
	case *types.Var:
		return []string{name + " var " + spell(object.Type())}
	}
	return []string{name + " " + spell(object.Type())}
}

func typePromises(name string, named types.Type) []string {
	lines := []string{name + " type " + spell(named.Underlying())}
	if record, ok := named.Underlying().(*types.Struct); ok {
		lines[0] = name + " type struct"
		if types.Comparable(named) { // Programs may use it with == and as the key of a map.
			lines = append(lines, name+" is comparable")
		}
		for i := range record.NumFields() {
			if field := record.Field(i); field.Exported() {
				lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s.%s field %s %s", name, field.Name(), spell(field.Type()), record.Tag(i))))
			}
		}
	}
	onValue := types.NewMethodSet(named)
	for selection := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		if method := selection.Obj(); method.Exported() {
			kind := "pointer method"
			if onValue.Lookup(nil, method.Name()) != nil {
				kind = "method"
			}
			lines = append(lines, fmt.Sprintf("%s.%s %s %s", name, method.Name(), kind, spell(method.Type())))
		}
	}
	return lines
}

// spell writes a type without the names of a function's parameters, which are free to change.
func spell(t types.Type) string {
	if f, ok := t.(*types.Signature); ok {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var vars []*types.Var
			for v := range tuple.Variables() {
				vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(vars...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}
