package vroom

import (
	"context"
	"runtime"
	"time"

	"github.com/topstmin/topstmin/bnc"
)

// MostExplore is the highest level of effort.
const MostExplore = 5

// Effort is how hard Solve searches.
type Effort struct {
	Threads, Explore int
	// Deadline, unless it is zero, is when the search must be over.
	Deadline time.Time
}

// Solve seeks the most priority, then the most jobs, then the least travel.
func (p *Problem) Solve(ctx context.Context, e Effort) (bnc.Result, error) {
	jobs := int64(len(p.jobs))
	settings := bnc.Settings{
		Threads: min(max(e.Threads, 1), runtime.GOMAXPROCS(0)), Initial: p.initial, Prefer: bnc.PreferDriving,
		WorkLimit: (20000 + 150*jobs*jobs) >> (MostExplore - min(e.Explore, MostExplore)),
	}
	if !e.Deadline.IsZero() {
		settings.TimeLimit = max(time.Until(e.Deadline), 1)
		settings.WorkLimit *= 10
	}
	return bnc.Solve(ctx, p.Instance, settings)
}
