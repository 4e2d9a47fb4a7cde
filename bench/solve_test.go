package bench

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
)

// BenchmarkSolve measures whole solves with each method, on one thread.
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
		in := schemeOf(b, c.nodes, c.vehicles, c.scheme, 0)
		for _, method := range c.methods {
			b.Run(fmt.Sprintf("instance=%s/method=%s", in.Name, method), func(b *testing.B) {
				result := benchmarkSolve(b, in, bnc.Settings{Method: method, Threads: 1, Prefer: bnc.PreferNone})
				require.Equal(b, bnc.Completed, result.StopReason)
			})
		}
	}
}

// BenchmarkSearch measures proofs that do not end at the root, and take a second or two on one thread. The first two
// also enumerate routes. With more threads than cores, read the span and not the time.
func BenchmarkSearch(b *testing.B) {
	for _, in := range []*instance.Instance{
		schemeOf(b, 100, 3, "CM-CPI", 1),
		schemeOf(b, 100, 3, "CM-DPI", 1),
		dayOf(b, generate.DaySettings{Kind: "care", Seed: 1}),
		dayOf(b, generate.DaySettings{Kind: "agency", Customers: 50}),
	} {
		for _, threads := range []int{1, 2, 6} {
			b.Run(fmt.Sprintf("instance=%s/threads=%d", in.Name, threads), func(b *testing.B) {
				result := benchmarkSolve(b, in, bnc.Settings{Threads: threads, Prefer: bnc.PreferNone})
				require.Equal(b, bnc.Optimal, result.Status)
			})
		}
	}
}

func schemeOf(b *testing.B, nodes, vehicles int, scheme generate.Scheme, seed uint64) *instance.Instance {
	b.Helper()
	base, err := generate.Random(nodes, vehicles, 1)
	require.NoError(b, err)
	in, err := generate.From(b.Context(), base, scheme, generate.Settings{Seed: seed})
	require.NoError(b, err)
	return in
}

// benchmarkSolve also reports counts. They are the same on every run of one build, so they show a change that the noise
// of a machine would hide.
func benchmarkSolve(b *testing.B, in *instance.Instance, settings bnc.Settings) (result bnc.Result) {
	b.ReportAllocs()
	for b.Loop() {
		var err error
		result, err = bnc.Solve(b.Context(), in, settings)
		require.NoError(b, err)
	}
	b.ReportMetric(float64(result.Stats.SimplexIterations), "pivots/op")
	b.ReportMetric(float64(result.Stats.Nodes), "nodes/op")
	b.ReportMetric(float64(result.Stats.Work), "work/op")
	b.ReportMetric(float64(result.Stats.Span), "span/op")
	return result
}
