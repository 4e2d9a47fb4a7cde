package bench

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bench/internal/record"
)

func TestKnownValuesAreReadAsPeopleWriteThem(t *testing.T) {
	solved, open, none := record.Known{Profit: new(30.0), Optimal: true}, record.Known{Profit: new(30.0)}, record.Known{Infeasible: true}
	for table, want := range map[string]record.Known{
		"instance,best_known,proved\na,30,Yes\n":                     solved,
		"Instance;Best known;Proved\r\na;30;TRUE\r\n":                solved,
		"instance\tprofit\tproved\na\t30\tyes (by labelling)\n":      solved,
		"instance,profit,status\na,30,Optimal (CBC)\n":               solved,
		"instance,profit,status\na,30,proven optimal\n":              solved,
		"instance,profit,status\na,30,not optimal\n":                 open,
		"instance,best_known,proved\na,30,No\n":                      open,
		"instance,best_known,proved\na,20,yes\na,30,-\n":             open,
		"instance,best_known,vehicles\na,99,1\na,30,2\na,98,3\n":     open,
		"instance,best_known,status\na,,infeasible (by HiGHS)\n":     none,
		"instance,best_known,note\na,,INFEASIBLE: too many groups\n": none,
	} {
		known, err := record.ReadKnown(save(t, filepath.Join(t.TempDir(), "known.csv"), table))
		require.NoError(t, err, table)
		got, listed := known.Of(&record.Run{Instance: "a", Vehicles: 2})
		assert.True(t, listed, table)
		assert.Equal(t, want, got, table)
	}
	_, err := record.ReadKnown(save(t, filepath.Join(t.TempDir(), "known.csv"), "instance,best_known,proved\na,30,maybe\n"))
	assert.ErrorContains(t, err, `known.csv:2: proved is "maybe"`)
}

func TestEachNumberOfVehiclesIsAnInstanceWithItsOwnKnownValue(t *testing.T) {
	dir := t.TempDir()
	save(t, filepath.Join(dir, "star.txt"), "n 4\nm 1\ntmax 7\n0 0 0\n3 0 5\n-3 0 4\n0 0 0\n")
	c := campaignOf(t, dir, exhaustive(nil))
	c.Suite.Vehicles = []int{1, 2}
	c.Known = []string{save(t, filepath.Join(t.TempDir(), "known.csv"), "instance,vehicles,best_known,proved,travel\nstar,1,5,yes,6\nstar,2,9,yes,10\n")}
	require.NoError(t, Run(t.Context(), c))
	report, err := Load([]string{c.Log}, nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"brute,2,10.00,20.00"}, rowsOf(t, report, "travel"))
	rows := rowsOf(t, report, "runs")
	require.Len(t, rows, 2)
	assert.True(t, strings.HasPrefix(rows[1], "brute,star-m2,optimal,9,9,0,9,"), rows[1])
}
