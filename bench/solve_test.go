package bench

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
)

// BenchmarkSolve measures whole solves on one thread. Pivots, nodes and work are the same on every run
// of one build, so they show a change that the noise of a machine would hide.
func BenchmarkSolve(b *testing.B) {
	all := []bnc.Method{bnc.Auto, bnc.Routes, bnc.Arcs, bnc.Compact, bnc.Mixed}
	for _, c := range []struct {
		nodes, vehicles int
		scheme          generate.Scheme
		methods         []bnc.Method
	}{
		{16, 2, "CM-CPI", all},
		{16, 3, "SM-DPI-NLI", all},
		{32, 2, "SM-DPI-FLI", all[:3]},
		{32, 4, "CM-DPI", all[:2]},
		{64, 4, "CM-CPI-NLI", []bnc.Method{bnc.Auto, bnc.Routes, bnc.Heuristic}},
	} {
		base, err := generate.Random(c.nodes, c.vehicles, 1)
		require.NoError(b, err)
		in, err := generate.From(b.Context(), base, c.scheme, generate.Settings{})
		require.NoError(b, err)
		for _, method := range c.methods {
			b.Run(fmt.Sprintf("instance=%s/method=%s", in.Name, method), func(b *testing.B) { benchmarkSolve(b, in, method) })
		}
	}
}

func benchmarkSolve(b *testing.B, in *instance.Instance, method bnc.Method) {
	settings := bnc.Settings{Method: method, Threads: 1, Prefer: bnc.PreferNone}
	var result bnc.Result
	var err error
	b.ReportAllocs()
	for b.Loop() {
		result, err = bnc.Solve(b.Context(), in, settings)
		require.NoError(b, err)
	}
	require.Equal(b, bnc.Completed, result.StopReason)
	b.ReportMetric(float64(result.Stats.SimplexIterations), "pivots/op")
	b.ReportMetric(float64(result.Stats.Nodes), "nodes/op")
	b.ReportMetric(float64(result.Stats.Work), "work/op")
}
