package result

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/rest"
	"github.com/topstmin/topstmin/instance"
)

// replanned reports whether the file is of a day that had begun, or that had vehicles off.
func (f *File) replanned() bool { return f.Now != nil || len(f.Off) > 0 }

// review judges a replanned file. It returns each route as it is under the instance, a sentence for each rule that
// the plan breaks, and what it earns. Done visits are judged only on whether they can be done by the file's now.
func (f *File) review(in *instance.Instance) (routes []Route, faults []string, earned float64) {
	faultf := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	r := f.newReplan(in, ReplanOptions{Now: f.Now, Off: f.Off})
	e, claimed := r.earlier, *cmp.Or(f.Profit, new(0.0))
	if f.Now != nil {
		e.takeMarks()
		if err := e.checkTimes(true); err != nil {
			return f.Routes, []string{err.Error()}, claimed
		}
		for _, old := range e.routes {
			old.off = has(f.Off, old.id)
		}
		e.findDone(*f.Now)
	}
	for _, old := range e.routes {
		for k := old.first; k < old.last; k++ {
			if stop := old.Stops[k]; stop.Done && k >= old.next {
				faultf("%s has %s as done, which by its times it is not", e.name(old), stop.ID.Quote())
			} else if stop.Done && k > old.first && !old.Stops[k-1].Done {
				faultf("%s has %s as done, but not the visit before it", e.name(old), stop.ID.Quote())
			} else if !stop.Done && f.Now != nil && stop.Departure > 0 && stop.begin() < *f.Now-instance.Tolerance {
				faultf("%s begins %s before the plan was made at %s, but does not have it as done", e.name(old), stop.ID.Quote(), rest.TimeText(in, *f.Now))
			}
		}
	}
	e.takeMarks()
	if _, err := r.derive(); err != nil {
		return f.Routes, append(faults, err.Error()), claimed
	}
	for _, old := range e.routes {
		if old.gone && old.next < old.last {
			faultf("%s has visits to make, but is not in the fleet", e.name(old))
		}
	}
	ahead := make(instance.Plan, len(r.vehicles))
	for k, old := range r.routes {
		if old == nil {
			continue
		}
		for _, stop := range old.Stops[old.next:old.last] {
			if i, known := e.node(stop); known {
				ahead[k] = append(ahead[k], i)
			} else {
				faultf("%s visits %s, which is not in the instance", e.name(old), stop.ID.Quote())
			}
		}
		shift := in.Shift(old.position)
		if first := old.Stops[0].ID; !old.out() && first.String() != in.ID(shift.Start).String() {
			faultf("%s begins at %s, not at the start %s", e.name(old), first.Quote(), in.ID(shift.Start).Quote())
		}
		last := old.Stops[len(old.Stops)-1].ID
		if !r.vehicles[k].Homeward && shift.End != instance.OpenEnd && last.String() != in.ID(shift.End).String() {
			faultf("%s ends at %s, not at the end %s", e.name(old), last.Quote(), in.ID(shift.End).Quote())
		}
	}
	routes, faults = slices.Clone(f.Routes), append(faults, r.day.Check(ahead)...)
	if len(faults) == 0 {
		actual, _ := r.joinRoutes(ahead)
		for _, old := range e.routes {
			if k := slices.IndexFunc(actual, func(route Route) bool { return route.Vehicle.String() == old.id.String() }); k >= 0 {
				routes[old.number] = actual[k]
			}
		}
	}
	return routes, faults, r.day.Profit(ahead)
}
