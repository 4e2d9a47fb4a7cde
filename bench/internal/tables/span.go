package tables

import (
	"strconv"

	"github.com/topstmin/topstmin/bench/internal/record"
)

func (d *Data) span() Table {
	t := Table{
		Title: "Span",
		Note: "Span is the work on the longest chain of a search. Busy is the geometric mean of a run's work over its span. " +
			"Speed-up is that of the work on one thread over the span, on the instances that both labels prove: " +
			"what a core for each thread would gain.",
		Header:      []string{"label", "on one thread", "threads", "runs", "busy", "proven by both", "speed-up", "least"},
		TextColumns: 2,
	}
	busy := func(r *record.Run) float64 { return float64(r.Work) / float64(r.Span) }
	for _, label := range d.labels {
		all := d.runs[label].where(func(r *record.Run) bool { return r.Threads > 1 && r.Span > 0 && r.Work > 0 && r.Sound() })
		if len(all) == 0 {
			continue
		}
		for _, single := range d.onOneThread(label) {
			both := all.proven().where(func(r *record.Run) bool {
				twin := d.log.Find(single, r.Instance)
				return twin != nil && twin.Proven() && twin.Work > 0
			})
			speedUp := func(r *record.Run) float64 { return float64(d.log.Find(single, r.Instance).Work) / float64(r.Span) }
			t.add(label, single, strconv.Itoa(d.setup(label).Threads), all.count(), fixed(all.shiftedMean(busy, 0), 2),
				both.count(), fixed(both.shiftedMean(speedUp, 0), 2), fixed(both.least(speedUp), 2))
		}
	}
	return t
}

// onOneThread returns the labels that make the same search on one thread, within whatever limits of time and work.
// If there is none, it returns the empty label, which has no runs.
func (d *Data) onOneThread(label string) []string {
	var singles []string
	for _, other := range d.labels {
		want, setup := d.setup(label), d.setup(other)
		want.Threads, want.TimeLimit, want.WorkLimit = 1, setup.TimeLimit, setup.WorkLimit
		if setup == want {
			singles = append(singles, other)
		}
	}
	if singles == nil {
		return []string{""}
	}
	return singles
}
