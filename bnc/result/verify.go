package result

import (
	"fmt"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// Plan returns the file's routes as a plan for an instance, each at the index of its vehicle. It leaves out the ids
// that the instance lacks, and has a sentence for each of them, for each route with no vehicle of its own, and for
// each that does not run from its start to its end.
func (f *File) Plan(in *instance.Instance) (plan instance.Plan, mismatches []string) {
	a, indices := f.assign(in, len(in.Fleet)), in.Indices()
	plan = make(instance.Plan, a.size)
	for r, route := range f.Routes {
		v, stops := a.position[r], route.Stops
		if len(stops) == 0 {
			continue
		}
		mismatch := func(format string, args ...any) {
			mismatches = append(mismatches, routeName(in, v)+" "+fmt.Sprintf(format, args...))
		}
		if a.doubt[r] != "" {
			mismatches = append(mismatches, a.doubt[r])
		}
		// terminal reports whether a stop is the given start or end. Any will do for a route with no vehicle.
		terminal := func(stop Stop, node int, format string) bool {
			i, known := indices[stop.ID.String()]
			if len(in.Fleet) > 0 && v >= len(in.Fleet) {
				return known && !in.IsCustomer(i)
			}
			if node != instance.OpenEnd && (!known || i != node) {
				mismatch(format, stop.ID.Quote(), in.ID(node).Quote())
			}
			return known && i == node
		}
		shift := in.Shift(v)
		if terminal(stops[0], shift.Start, "begins at %s, not at the start %s") {
			stops = stops[1:]
		}
		if last := len(stops) - 1; last >= 0 && terminal(stops[last], shift.End, "ends at %s, not at the end %s") {
			stops = stops[:last]
		}
		for _, stop := range stops {
			if i, known := indices[stop.ID.String()]; known {
				plan[v] = append(plan[v], i)
			} else {
				mismatch("visits %s, which is not in the instance", stop.ID.Quote())
			}
		}
	}
	return plan, mismatches
}

// Verify returns a sentence, safe to print, for every rule that the file's plan breaks, and for each claim of the file
// that the plan or another claim refutes. A plan is valid if its stated times keep every rule, or if any others do.
// In a file with Now, the visits that are done are not judged again, and the others are judged from then on.
func (f *File) Verify(in *instance.Instance) []string {
	if len(f.Routes) == 0 && (f.Status == bnc.Infeasible || f.Status == bnc.Unknown) {
		return []string{fmt.Sprintf("the result holds no plan: its status is %s", f.Status)}
	}
	faults, earned := f.judge(in)
	return append(faults, f.falseClaims(in, earned)...)
}

// judge returns a sentence for every rule that the file's plan breaks, and what the plan earns.
func (f *File) judge(in *instance.Instance) (faults []string, earned float64) {
	if f.replanned() {
		_, faults, earned = f.review(in)
		return faults, earned
	}
	plan, faults := f.Plan(in)
	if len(faults) == 0 && f.timesHold(in) {
		return nil, in.Profit(plan)
	}
	position := f.assign(in, len(in.Fleet)).position
	for _, v := range in.Check(plan) {
		switch {
		case v.Rule == instance.TooManyRoutes && len(in.Fleet) > 0: // Plan has named each route with no vehicle.
		case v.Rule == instance.ForbiddenArc && !f.Routes[slices.Index(position, v.Route)].drives(in.ID(v.Nodes[0]), in.ID(v.Nodes[1])):
		default:
			faults = append(faults, v.Message)
		}
	}
	return faults, in.Profit(plan)
}

// timesHold reports whether the plan keeps every rule at the times that the file states.
func (f *File) timesHold(in *instance.Instance) bool {
	a, indices := f.assign(in, len(in.Fleet)), in.Indices()
	stated := make(instance.Timetable, a.size)
	for r, route := range f.Routes {
		s := &stated[a.position[r]]
		for _, stop := range route.Stops {
			i, known := indices[stop.ID.String()]
			if !known {
				return false
			}
			s.Stops = append(s.Stops, instance.Stop{Node: i, Arrival: stop.Arrival, Departure: stop.Departure})
		}
		for _, taken := range route.Breaks {
			s.Breaks = append(s.Breaks, instance.TakenBreak{Begin: taken.Begin, End: taken.End})
		}
	}
	return len(in.CheckTimes(stated)) == 0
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
