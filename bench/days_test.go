package bench

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
)

func dayOf(b *testing.B, settings generate.DaySettings) *instance.Instance {
	b.Helper()
	in, err := generate.Day(b.Context(), settings)
	require.NoError(b, err)
	return in
}

// BenchmarkDays solves working days on one thread. Not all are proven within the work that they get.
func BenchmarkDays(b *testing.B) {
	for _, c := range []struct {
		day    generate.DaySettings
		prefer bnc.Preference
	}{
		{generate.DaySettings{Kind: "care"}, bnc.PreferNone},
		{generate.DaySettings{Kind: "repairs", Customers: 150}, bnc.PreferNone},
		{generate.DaySettings{Kind: "care", Customers: 100, Vehicles: 16}, bnc.PreferDriving}, // Every visit fits.
		{generate.DaySettings{Kind: "collections", Vehicles: 1}, bnc.PreferNone},
		{generate.DaySettings{Kind: "appointments"}, bnc.PreferNone},
		{generate.DaySettings{Kind: "technicians", Customers: 1000, Vehicles: 50}, bnc.PreferNone},
		{generate.DaySettings{Kind: "nursing"}, bnc.PreferNone},
		{generate.DaySettings{Kind: "agency", Customers: 1000, Vehicles: 80}, bnc.PreferNone},
	} {
		in := dayOf(b, c.day)
		b.Run(fmt.Sprintf("day=%s/prefer=%s", in.Name, c.prefer), func(b *testing.B) {
			benchmarkPlan(b, in, bnc.Settings{Threads: 1, WorkLimit: 3_000_000, Prefer: c.prefer})
		})
	}
}

// BenchmarkExampleRound solves the round of docs/planning.md as a planner would, but on one thread.
func BenchmarkExampleRound(b *testing.B) {
	carers, err := os.Open("../examples/round-carers.csv")
	require.NoError(b, err)
	defer carers.Close()
	in, err := instance.ReadFile("../examples/round.csv", instance.ReadOptions{Fleet: carers, Speed: 30})
	require.NoError(b, err)
	benchmarkPlan(b, in, bnc.Settings{Threads: 1})
}

// benchmarkPlan also reports how good the plan is.
func benchmarkPlan(b *testing.B, in *instance.Instance, settings bnc.Settings) {
	result := benchmarkSolve(b, in, settings)
	require.True(b, result.Status.HasPlan())
	travel := 0.0
	for _, schedule := range in.Timetable(result.Plan) {
		travel += schedule.Travel
	}
	b.ReportMetric(result.Profit, "profit")
	b.ReportMetric(100*(result.Bound-result.Profit)/result.Bound, "gap%")
	b.ReportMetric(travel, "travel")
}
