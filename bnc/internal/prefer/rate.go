package prefer

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

// A rating is what the goals look at. The changes against the earlier plan count only for the goal Initial.
type rating struct {
	profit, travel, longest   float64
	stops, driven             int
	moved, dropped, reordered int
}

// A rated plan is feasible, and never changes in place.
type rated struct {
	rating
	plan instance.Plan
}

// rate rates a feasible plan by the instance's own arithmetic, but for its changes, which a chain counts.
func (p *problem) rate(plan instance.Plan) rated {
	in := p.task.In
	r := rated{plan: plan, rating: rating{profit: in.Profit(p.Net.Plan(plan))}}
	for v, route := range plan {
		if isDriven(route) {
			schedule := in.ScheduleOf(v, p.originals(route))
			r.travel, r.longest = r.travel+schedule.Travel, max(r.longest, schedule.Duration)
			r.stops, r.driven = r.stops+len(route), r.driven+1
		}
	}
	return r
}

// better reports whether a is to be preferred to b.
func (p *problem) better(a, b *rating) bool {
	if math.Abs(a.profit-b.profit) > p.profitRounding {
		return a.profit > b.profit
	}
	x, y := p.criteria(a), p.criteria(b)
	for k := range x {
		if math.Abs(x[k].value-y[k].value) > x[k].rounding {
			return x[k].value < y[k].value
		}
	}
	return false
}

type criterion struct{ value, rounding float64 }

// criteria returns what the goal minimises, the weightiest first.
func (p *problem) criteria(r *rating) [5]criterion {
	count := func(n int) criterion { return criterion{value: float64(n)} }
	travel := criterion{r.travel, p.timeRounding}
	switch p.goal {
	case Vehicles:
		return [5]criterion{count(r.driven), travel}
	case Balance:
		return [5]criterion{{r.longest, p.timeRounding}, travel, count(r.driven)}
	case Initial:
		return [5]criterion{count(r.moved), count(r.dropped), count(r.reordered), travel, count(r.driven)}
	}
	return [5]criterion{travel, count(r.driven)}
}

// A clock turns the time at which a route is at its end, as its vehicle's type counts it, into the route's duration.
type clock struct {
	offset float64 // the time before leaving the start, and the service at the end
	opens  float64 // when the end opens
}

func (p *problem) clocks() []clock {
	in := p.task.In
	clocks := make([]clock, p.Net.Vehicles())
	for v := range clocks {
		shift := in.Shift(v)
		start := &in.Nodes[shift.Start]
		leaves := max(shift.From, start.Earliest) + start.Service
		clocks[v].offset = leaves - shift.From
		if shift.End != instance.OpenEnd {
			clocks[v].offset += in.Nodes[shift.End].Service
			clocks[v].opens = in.Nodes[shift.End].Earliest - leaves
		}
	}
	return clocks
}

func (c clock) duration(finish float64) float64 { return c.offset + max(finish, c.opens) }

// deadline returns the latest finish that gives at most a duration. It is negative if none does.
func (c clock) deadline(duration float64) float64 {
	if c.duration(0) > duration {
		return -c.duration(0)
	}
	return duration - c.offset
}
