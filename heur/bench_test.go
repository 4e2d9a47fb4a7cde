package heur_test

import (
	"testing"

	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
)

// BenchmarkRun gives each search the same work. Its profit measures the method, and the time per unit of work the code.
func BenchmarkRun(b *testing.B) {
	for _, bench := range []struct {
		name string
		in   *instance.Instance
		work int64
	}{
		{"small", day{customers: 30, vehicles: 3, duration: 140, mandatory: 0.05, forbidden: 0.2}.instance(1), 2 * millisecond},
		{"plain", day{customers: 100, vehicles: 2, duration: 250}.instance(1), 20 * millisecond},
		{"conflicts", day{customers: 100, vehicles: 4, duration: 170, mandatory: 0.05, forbidden: 0.2, conflict: 0.1}.instance(1), 20 * millisecond},
		{"asymmetric", day{customers: 100, vehicles: 3, duration: 250, skew: 0.5}.instance(1), 20 * millisecond},
		{"one-route", day{customers: 400, vehicles: 1, duration: 900}.instance(1), 100 * millisecond},
		{"large", day{customers: 1000, vehicles: 10, duration: 200, mandatory: 0.05, forbidden: 0.2, conflict: 0.002}.instance(1), 200 * millisecond},
		{"fleet", roundOfCalls(1), 50 * millisecond},
		{"crews", tangle(1, 150, 15), 100 * millisecond},
		{"tight", tightDay(100, 1), 2000 * millisecond},
	} {
		b.Run(bench.name, func(b *testing.B) {
			net := network(b, bench.in)
			b.ReportAllocs()
			var work int64
			var profit float64
			for b.Loop() {
				s := heur.NewSearch(net, 1)
				work = 0
				s.Run(func(done int64) bool {
					work += done
					return work < bench.work
				})
				_, profit, _ = s.Best()
			}
			b.ReportMetric(profit, "profit")
			b.ReportMetric(float64(work), "work/op")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(work), "ns/work")
		})
	}
}

func BenchmarkNewSearch(b *testing.B) {
	net := network(b, busyDay.instance(1))
	b.ReportAllocs()
	for b.Loop() {
		heur.NewSearch(net, 1)
	}
}
