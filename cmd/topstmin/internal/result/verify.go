package result

import (
	"fmt"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// Plan returns the file's routes as a plan for an instance, route for route. It leaves out the ids that the instance
// lacks, and has a sentence for each of them and for each route that does not run from the start to the end.
func (f *File) Plan(in *instance.Instance) (plan instance.Plan, mismatches []string) {
	indices := in.Indices()
	for r, route := range f.Routes {
		stops := route.Stops
		if len(stops) == 0 {
			plan = append(plan, nil)
			continue
		}
		first, last := stops[0].ID, stops[len(stops)-1].ID
		if start := in.ID(in.Start); first.String() == start.String() {
			stops = stops[1:]
		} else {
			mismatches = append(mismatches, fmt.Sprintf("route %d begins at %s, not at the start %s", r+1, first.Quote(), start.Quote()))
		}
		if in.End != instance.OpenEnd && len(stops) > 0 {
			if end := in.ID(in.End); last.String() == end.String() {
				stops = stops[:len(stops)-1]
			} else {
				mismatches = append(mismatches, fmt.Sprintf("route %d ends at %s, not at the end %s", r+1, last.Quote(), end.Quote()))
			}
		}
		var customers []int
		for _, stop := range stops {
			if i, known := indices[stop.ID.String()]; known {
				customers = append(customers, i)
			} else {
				mismatches = append(mismatches, fmt.Sprintf("route %d visits %s, which is not in the instance", r+1, stop.ID.Quote()))
			}
		}
		plan = append(plan, customers)
	}
	return plan, mismatches
}

// Verify returns a sentence, safe to print, for every rule that the file's plan breaks and for a profit that it
// claims wrongly. It trusts nothing in the file but the order of the ids.
func (f *File) Verify(in *instance.Instance) []string {
	if len(f.Routes) == 0 && (f.Status == bnc.Infeasible || f.Status == bnc.Unknown) {
		return []string{fmt.Sprintf("the result holds no plan: its status is %s", f.Status)}
	}
	plan, faults := f.Plan(in)
	for _, v := range in.Check(plan) {
		if v.Rule != instance.ForbiddenArc || f.Routes[v.Route].drives(in.ID(v.Nodes[0]), in.ID(v.Nodes[1])) {
			faults = append(faults, v.Message)
		}
	}
	if earned := in.Profit(plan); f.Profit != nil && differ(*f.Profit, earned) {
		faults = append(faults, fmt.Sprintf("the result claims a profit of %.15g, but the plan earns %.15g", *f.Profit, earned))
	}
	return faults
}

// Stale returns a sentence for each route whose stated times or profit are not those under the instance, as after
// an edit by hand. That breaks no rule, but the timetable should not be handed out.
func (f *File) Stale(in *instance.Instance) []string {
	plan, _ := f.Plan(in)
	var notes []string
	for r, stated := range f.Routes {
		actual := newRoute(in, plan[r])
		if len(actual.Stops) != len(stated.Stops) {
			continue
		}
		sameTimes := slices.EqualFunc(stated.Stops, actual.Stops, func(a, b Stop) bool {
			return !differ(a.Arrival, b.Arrival) && !differ(a.Departure, b.Departure)
		})
		if !sameTimes || differ(stated.Duration, actual.Duration) || differ(stated.Profit, actual.Profit) {
			notes = append(notes, fmt.Sprintf("the times or the profit written for route %d are out of date: it takes %.10g and earns %.15g",
				r+1, actual.Duration, actual.Profit))
		}
	}
	return notes
}

// drives tells an arc that is written in the route from one that arose by leaving out an unknown id.
func (r Route) drives(from, to instance.ID) bool {
	for k := 1; k < len(r.Stops); k++ {
		if r.Stops[k-1].ID.String() == from.String() && r.Stops[k].ID.String() == to.String() {
			return true
		}
	}
	return false
}

// differ allows for a sum taken in another order by another program.
func differ(stated, actual float64) bool {
	return math.Abs(stated-actual) > max(1e-6, 1e-14*math.Abs(stated))
}
