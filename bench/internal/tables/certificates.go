package tables

import (
	"math"

	"github.com/topstmin/topstmin/bench/internal/record"
)

func (d *Data) certificates() Table {
	t := Table{
		Title: "Certificates",
		Note: "Over the runs with a certificate, of which checked counts those without a fault. Solve includes writing the file. " +
			"Solve, check and kB are geometric means, in which no time is less than 1 ms.",
		Header:      []string{"label", "size", "runs", "checked", "proofs", "solve s", "check s", "slowest check s", "kB", "largest kB"},
		TextColumns: 2,
	}
	solving := func(r *record.Run) float64 { return math.Max(r.Seconds+r.Certificate.WriteSeconds, shortest) }
	checking := func(r *record.Run) float64 { return math.Max(r.Certificate.CheckSeconds, shortest) }
	kilobytes := func(r *record.Run) float64 { return float64(r.Certificate.Bytes) / 1000 }
	for _, label := range d.labels {
		for _, g := range d.runs[label].where(func(r *record.Run) bool { return r.Certificate != nil }).bySize() {
			if all := g.runs; len(all) > 0 {
				t.add(label, g.name, all.count(), all.where((*record.Run).Sound).count(), all.proven().count(),
					fixed(all.shiftedMean(solving, 0), 3), fixed(all.shiftedMean(checking, 0), 3), fixed(all.most(checking), 3),
					fixed(all.shiftedMean(kilobytes, 0), 1), fixed(all.most(kilobytes), 1))
			}
		}
	}
	return t
}
