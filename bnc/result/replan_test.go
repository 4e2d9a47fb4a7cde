package result

import (
	"bytes"
	"flag"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var replans = flag.Uint64("replans", 60, "the number of awkward days to plan, store and plan again")

// solved returns the file for a day as it reads back, with its changes to an earlier one if there is one.
func solved(t *testing.T, in *instance.Instance, stored *File) *File {
	t.Helper()
	replan, err := stored.Replan(in, ReplanOptions{})
	require.NoError(t, err, in.Name)
	r, err := replan.Solve(t.Context(), bnc.Settings{Threads: 1})
	require.NoError(t, err, in.Name)
	file := replan.File(&r, bnc.Settings{})
	var document bytes.Buffer
	require.NoError(t, file.Write(&document))
	file, err = Read(&document)
	require.NoError(t, err, in.Name)
	profit, _, feasible := brute.Solve(in)
	if require.Equal(t, feasible, file.Status.HasPlan(), in.Name); feasible {
		require.InDelta(t, profit, *file.Profit, max(1e-6, 1e-14*profit), in.Name)
		require.Empty(t, file.Verify(in), in.Name)
		require.Empty(t, file.Stale(in), in.Name)
	}
	return file
}

func TestReplansOfAwkwardDays(t *testing.T) {
	for seed := range *replans {
		in := brute.Day(seed)
		morning := solved(t, in, new(File))
		if len(morning.Routes) == 0 {
			continue
		}
		again := solved(t, in, morning)
		require.Empty(t, again.Changes.Moved, in.Name)

		// The order of a fleet means nothing once its vehicles have names.
		for v := range in.Fleet {
			in.Fleet[v].ID = in.VehicleID(v)
		}
		slices.Reverse(in.Fleet)
		require.Empty(t, morning.Verify(in), in.Name)
		require.Empty(t, solved(t, in, morning).Changes.Moved, in.Name)

		// A vehicle breaks down.
		if len(in.Fleet) > 1 {
			in.Fleet = in.Fleet[1:]
			for i := range in.Nodes {
				in.Nodes[i].Vehicle = instance.ID{}
			}
		} else if len(in.Fleet) == 0 {
			in.Vehicles = max(1, len(morning.Routes)-1)
		}
		solved(t, in, morning)
	}
}
