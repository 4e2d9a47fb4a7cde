package checker

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func TestTheCheckerUsesOnlyTheProblemAsItWasRead(t *testing.T) {
	paths, err := filepath.Glob("*.go")
	require.NoError(t, err)
	used := map[string]bool{}
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			assert.Nil(t, spec.Name, "%s renames an import", path)
			if imported := strings.Trim(spec.Path.Value, `"`); imported != "github.com/topstmin/topstmin/instance" {
				assert.NotRegexp(t, `\.|^(C|unsafe|reflect|os|os/exec|plugin)$`, imported, path)
			}
		}
		for n := range ast.Preorder(file) {
			if selector, ok := n.(*ast.SelectorExpr); ok {
				// Any selector with the name of a method counts, whatever it selects from. So Profit, a field, does.
				_, isMethod := reflect.TypeFor[*instance.Instance]().MethodByName(selector.Sel.Name)
				if name, ok := selector.X.(*ast.Ident); isMethod || ok && name.Name == "instance" {
					used[selector.Sel.Name] = true
				}
			}
		}
	}
	assert.Equal(t, []string{"ID", "Instance", "Node", "OpenEnd", "Profit", "Shift", "Tolerance", "Travel", "Validate", "VehicleID"},
		slices.Sorted(maps.Keys(used)))
}

// A new field that allows more plans, or more profit, would let the checker prove a false bound. Before a field is added
// here, the checker must reckon with it or refuse it, unless it only rules plans out.
func TestTheCheckerKnowsEveryFieldOfTheProblem(t *testing.T) {
	for kind, known := range map[reflect.Type]string{
		reflect.TypeFor[instance.Instance](): "Name Vehicles MaxDuration Nodes Start End Coordinates Speed TravelTimes ForbiddenArcs " +
			"Conflicts Fleet ShiftStart ShiftEnd Capacity Capacities MaxStops Breaks ClockTimes Metadata",
		reflect.TypeFor[instance.Node](): "ID X Y Lat Lon Profit Service Mandatory Group Earliest Latest Windows Demand Demands " +
			"Skills Vehicle Vehicles UsualVehicle Crew After Notes Metadata",
		reflect.TypeFor[instance.Vehicle](): "ID Start End ShiftStart ShiftEnd MaxDuration Capacity Capacities MaxStops Breaks " +
			"SpeedFactor Skills Metadata",
	} {
		for _, field := range reflect.VisibleFields(kind) {
			assert.Contains(t, strings.Fields(known), field.Name, kind.Name())
		}
	}
}
