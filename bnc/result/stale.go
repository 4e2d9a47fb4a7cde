package result

import (
	"fmt"
	"maps"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Stale returns a sentence for each route whose stated times or figures do not hold under the instance, as after an
// edit by hand. That breaks no rule, but the timetable should not be handed out.
func (f *File) Stale(in *instance.Instance) []string {
	var notes []string
	travel, routes := 0.0, f.retimed(in)
	timesHold := !f.replanned() && f.timesHold(in)
	for r, v := range f.assign(in, len(in.Fleet)).position {
		stated, actual := f.Routes[r], routes[r]
		if travel += actual.Travel; len(actual.Stops) != len(stated.Stops) {
			continue
		}
		if timesHold && len(stated.Stops) > 0 { // They need not be the earliest.
			actual.Duration = stated.Stops[len(stated.Stops)-1].Departure - in.Shift(v).From
		}
		if !stated.addsUpTo(actual) || !timesHold && !stated.timedLike(actual) {
			notes = append(notes, fmt.Sprintf("the times or the profit written for %s are out of date: it takes %.10g, travels %.10g and earns %.15g",
				routeName(in, v), actual.Duration, actual.Travel, actual.Profit))
		}
	}
	if notes == nil && f.Travel != nil && differ(*f.Travel, travel) {
		notes = append(notes, fmt.Sprintf("the total travel is out of date: it is %.10g", travel))
	}
	return notes
}

// retimed returns each of the file's routes with the figures that it has under the instance.
func (f *File) retimed(in *instance.Instance) (routes []Route) {
	if f.replanned() {
		routes, _, _ = f.review(in)
		return routes
	}
	plan, _ := f.Plan(in)
	timetable := in.Timetable(plan)
	for _, v := range f.assign(in, len(in.Fleet)).position {
		routes = append(routes, newRoute(in, v, timetable[v]))
	}
	return routes
}

// timedLike does not ask for the waiting, which files may lack.
func (r Route) timedLike(actual Route) bool {
	return slices.EqualFunc(r.Stops, actual.Stops, func(a, b Stop) bool {
		return !differ(a.Arrival, b.Arrival) && !differ(a.Departure, b.Departure) && (a.Wait == 0 || !differ(a.Wait, b.Wait))
	}) && slices.EqualFunc(r.Breaks, actual.Breaks, func(a, b Break) bool { return !differ(a.Begin, b.Begin) && !differ(a.End, b.End) })
}

// addsUpTo does not ask for the travel and the load, which files may lack.
func (r Route) addsUpTo(actual Route) bool {
	sameLoad := r.Load == nil || actual.Load == nil || !differ(r.Load.Amount, actual.Load.Amount) &&
		maps.EqualFunc(r.Load.Kinds, actual.Load.Kinds, func(a, b float64) bool { return !differ(a, b) })
	return sameLoad && !differ(r.Duration, actual.Duration) && !differ(r.Profit, actual.Profit) && (r.Travel == 0 || !differ(r.Travel, actual.Travel))
}
