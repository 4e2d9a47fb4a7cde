package prefer

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/sisr"
)

// A rating is what the goals look at.
type rating struct {
	sisr.Totals
	longest, spread float64 // for Balance: the longest duration, and the root of the sum of each route's work squared
}

// A rated plan is feasible, and never changes in place.
type rated struct {
	rating
	plan instance.Plan
}

// changed reports whether a plan differs from the earlier one, which has so many needed customers.
func (r *rating) changed(promised int) bool { return r.Moved+r.Reordered > 0 || r.Kept < promised }

// better reports whether a is to be preferred to b.
func (p *problem) better(a, b *rating) bool {
	if math.Abs(a.Profit-b.Profit) > p.profitRounding {
		return a.Profit > b.Profit
	}
	x, y := p.criteria(a), p.criteria(b)
	for k := range x {
		if math.Abs(x[k]-y[k]) > min(p.timeRounding, 0.5) {
			return x[k] < y[k]
		}
	}
	return false
}

// criteria returns the counts and times that the goal minimises, the weightiest first.
func (p *problem) criteria(r *rating) [7]float64 {
	unusual, driven := -float64(r.Usual), float64(r.Driven)
	switch p.goal {
	case Vehicles:
		return [7]float64{driven, unusual, r.Travel, r.Finish}
	case Balance:
		return [7]float64{r.longest, r.spread, unusual, r.Travel, driven, r.Finish}
	case Initial:
		return [7]float64{float64(r.Moved), -float64(r.Kept), float64(r.Reordered), unusual, r.Travel, driven, r.Finish}
	}
	return [7]float64{unusual, r.Travel, driven, r.Finish}
}

// A clock turns the time at which a route is at its end, on the common clock, into the route's duration.
type clock struct {
	offset  float64 // the service at the end, less the start of the shift
	opens   float64 // when the end opens
	service float64 // at the start and the end
}

func (p *problem) clocks() []clock {
	in := p.task.In
	clocks := make([]clock, p.Net.Vehicles())
	for v := range clocks {
		shift := in.Shift(v)
		start := &in.Nodes[shift.Start]
		// The model's common clock may differ from the user's by a constant.
		ahead := max(shift.From, start.Earliest) + start.Service - p.vehicle(v).Leave
		clocks[v] = clock{offset: ahead - shift.From, opens: math.Inf(-1), service: start.Service}
		if shift.End != instance.OpenEnd {
			end := &in.Nodes[shift.End]
			clocks[v] = clock{clocks[v].offset + end.Service, end.Earliest - ahead, start.Service + end.Service}
		}
	}
	return clocks
}

func (c clock) duration(finish float64) float64 { return c.offset + max(finish, c.opens) }

// deadline returns the latest finish that gives at most a duration, or one far too early if none does.
func (c clock) deadline(duration float64) float64 {
	if c.duration(c.opens) > duration {
		return -c.offset
	}
	return duration - c.offset
}
