package render

import (
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

// Summary says in one line what was found and what is proven.
func Summary(f *result.File) string { return agenda.Summary(f) }

// Percent writes a gap.
func Percent(gap float64) string { return plain.Percent(gap) }

// Travel says how far a plan drives, and with how many vehicles.
func Travel(f *result.File) string { return totalTravel(f) }

// ChangeCounts says in one line how a plan differs from the initial one.
func ChangeCounts(c *result.Changes) string { return agenda.ChangeCounts(c) }
