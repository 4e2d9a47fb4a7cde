package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// workingDay returns a shift of eight hours around five towns, with one-way road times and three lengths of service.
func workingDay(customers, vehicles int) *instance.Instance {
	random := rand.New(rand.NewPCG(uint64(customers), 1))
	in := &instance.Instance{Vehicles: vehicles, MaxDuration: 480, Nodes: []instance.Node{{}}}
	for i := range customers {
		angle, service := float64(i%5)*1.3, float64(20+15*random.IntN(3))
		in.Nodes = append(in.Nodes, instance.Node{
			X: 25*math.Cos(angle) + 6*random.NormFloat64(), Y: 25*math.Sin(angle) + 6*random.NormFloat64(),
			Service: service, Profit: service/5 + float64(random.IntN(6)),
		})
	}
	for _, a := range in.Nodes {
		var row []float64
		for _, b := range in.Nodes {
			row = append(row, math.Round(math.Hypot(a.X-b.X, a.Y-b.Y)*(12+2*random.Float64()))/10)
		}
		in.TravelTimes = append(in.TravelTimes, row)
	}
	return in
}

// withWindows gives every customer an appointment of two hours.
func withWindows(in *instance.Instance) *instance.Instance {
	for i := 1; i < len(in.Nodes); i++ {
		in.Nodes[i].Earliest = float64(i * 60 % 420)
		in.Nodes[i].Latest = new(in.Nodes[i].Earliest + 120)
	}
	return in
}

// withFleet gives the vehicles four homes, two shifts, capacities and skills.
func withFleet(in *instance.Instance) *instance.Instance {
	skills := []string{"gas", "wiring", "roofs"}
	for v := range in.Vehicles {
		in.Fleet = append(in.Fleet, instance.Vehicle{
			Start: new(v % 4), MaxDuration: new(float64(480 - v%2*120)), Capacity: new(float64(14 + v%5)),
			Skills: []string{skills[v%3], skills[(v+1)%3]},
		})
	}
	in.Vehicles = 0
	for i := range in.Nodes {
		if i < 4 {
			in.Nodes[i] = instance.Node{X: in.Nodes[i].X, Y: in.Nodes[i].Y}
			continue
		}
		in.Nodes[i].Demand, in.Nodes[i].Skills = float64(1+i%3), skills[i/5%3:][:i%2]
	}
	return in
}

// BenchmarkDays solves days like those of the suites days, toptw, fleets and roomy, on one thread. Not all are proven
// within the work that they get, so the gap and the travel are reported too.
func BenchmarkDays(b *testing.B) {
	for _, c := range []struct {
		kind string
		in   *instance.Instance
	}{
		{"day", workingDay(50, 3)},
		{"day", workingDay(150, 10)},
		{"windows", withWindows(workingDay(100, 1))},
		{"windows", withWindows(workingDay(100, 4))},
		{"fleet", withFleet(withWindows(workingDay(80, 6)))},
		{"fleet", withFleet(withWindows(workingDay(1000, 50)))},
		{"roomy", workingDay(100, 14)},
	} {
		settings := bnc.Settings{Threads: 1, WorkLimit: 3_000_000, Prefer: bnc.PreferNone}
		if c.kind == "roomy" {
			settings.Prefer = bnc.PreferDriving
		}
		b.Run(fmt.Sprintf("kind=%s/nodes=%d/vehicles=%d", c.kind, len(c.in.Nodes), c.in.FleetSize()), func(b *testing.B) {
			var result bnc.Result
			var err error
			b.ReportAllocs()
			for b.Loop() {
				result, err = bnc.Solve(b.Context(), c.in, settings)
				require.NoError(b, err)
			}
			require.True(b, result.Status.HasPlan())
			travel := 0.0
			for v, route := range result.Plan {
				travel += c.in.ScheduleOf(v, route).Travel
			}
			b.ReportMetric(result.Profit, "profit")
			b.ReportMetric(100*(result.Bound-result.Profit)/result.Bound, "gap%")
			b.ReportMetric(travel, "travel")
			b.ReportMetric(float64(result.Stats.Work), "work/op")
		})
	}
}
