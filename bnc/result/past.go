// What has happened by some time, by the times of the stored plan. The instance may have changed since.

package result

import (
	"fmt"
	"maps"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/rest"
	"github.com/topstmin/topstmin/instance"
)

func (s Stop) begin() float64 { return s.Arrival + s.Wait }

// checkTimes finds what keeps the stored plan from saying where the vehicles are. If its marks have been taken, only
// the times of done visits matter.
func (e *earlier) checkTimes(marked bool) error {
	const remedy = "expected a result in JSON as solve writes it; to get one, run solve with --initial, --keep and -o plan.json, and without --now"
	fault := func(format string, args ...any) error {
		return &instance.InputError{Message: fmt.Sprintf(format, args...) + ", so it cannot say what is done: " + remedy}
	}
	seen := map[string]bool{}
	for _, r := range e.routes {
		stops := r.Stops
		if marked {
			stops = stops[:r.next]
		}
		if !r.timed() && r.last > r.first && (!marked || r.out()) && !e.takesNoTime(r) {
			return fault("the plan has no times for %s", e.name(r))
		}
		for k, stop := range stops {
			if stop.Wait < 0 || stop.begin() > stop.Departure+slack(stop.Departure) || k > 0 && stop.Arrival < r.Stops[k-1].Departure-slack(stop.Arrival) {
				return fault("the plan's times for %s run backwards at %s", e.name(r), stop.ID.Quote())
			}
		}
		if seen[r.id.String()] {
			return fault("the plan has two routes for %s", e.name(r))
		}
		seen[r.id.String()] = true
	}
	return nil
}

// takesNoTime reports whether times that are all 0 may be true of a route.
func (e *earlier) takesNoTime(r *oldRoute) bool {
	var route []int
	for _, stop := range r.visits() {
		i, known := e.node(stop)
		if !known {
			return false
		}
		route = append(route, i)
	}
	s := e.in.ScheduleOf(r.position, route)
	return r.first > 0 && s.Stops[len(s.Stops)-1].Departure == 0
}

// slack allows for the rounding in a difference of times.
func slack(t float64) float64 { return max(1e-9, 1e-14*t) }

// leg returns the time of driving to Stops[k]. The stated times overrate it where the vehicle may have stood idle:
// before a break, or until an earlier change of plan. There, today's travel time caps it.
func (e *earlier) leg(r *oldRoute, k int) float64 {
	leg, exact := e.statedLeg(r, k)
	from, fromKnown := e.node(r.Stops[k-1])
	if to, toKnown := e.node(r.Stops[k]); fromKnown && toKnown && !exact {
		today := e.in.Travel(from, to)
		if r.position < len(e.in.Fleet) && e.in.Fleet[r.position].SpeedFactor > 0 {
			today /= e.in.Fleet[r.position].SpeedFactor
		}
		return min(leg, today)
	}
	return leg
}

func (e *earlier) statedLeg(r *oldRoute, k int) (leg float64, exact bool) {
	left, stop := r.Stops[k-1].Departure, r.Stops[k]
	exact = e.file.Now == nil || !stop.Done && k < r.last
	if e.file.Now != nil && exact {
		left = max(left, *e.file.Now)
	}
	leg = stop.Arrival - left
	for _, b := range r.Breaks {
		if overlap := min(b.End, stop.Arrival) - max(b.Begin, left); overlap >= 0 {
			leg, exact = leg-overlap, false
		}
	}
	return max(leg, 0), exact
}

// driven returns the travel up to a route's last done stop. The legs after it are better known than those before.
func (e *earlier) driven(r *oldRoute) float64 {
	sum := func(from, to int) (travel float64) {
		for k := max(from, 1); k < to; k++ {
			travel += e.leg(r, k)
		}
		return travel
	}
	if r.Travel == 0 {
		return sum(1, r.next)
	}
	return max(r.Travel-sum(r.next, len(r.Stops)), 0)
}

// setOut returns when a vehicle must set out for Stops[k]: its beginning, less the leg and any break on the road.
func (e *earlier) setOut(r *oldRoute, k int) float64 {
	t := r.Stops[k].begin()
	if k == 0 {
		return t
	}
	leg := e.leg(r, k)
	if r.Stops[k].Done { // A faster road today must not undo it.
		leg, _ = e.statedLeg(r, k)
	}
	for _, b := range slices.Backward(r.Breaks) {
		if b.End <= t+slack(t) && leg > t-b.End+slack(t) {
			leg, t = leg-(t-b.End), b.Begin
		}
	}
	return t - leg
}

// findDone marks the visits that are done by now.
//
// A visit that one of its crew has set out for is done for all, and so is all that they do before it. A vehicle that
// is off makes only the visits that it has begun, so what would have waited for it is not done either.
func (e *earlier) findDone(now float64) {
	type call struct {
		route *oldRoute
		stop  int
	}
	crews := map[string][]call{}
	for _, r := range e.routes {
		for k := r.first; k < r.last; k++ {
			crews[r.Stops[k].ID.String()] = append(crews[r.Stops[k].ID.String()], call{r, k})
		}
	}
	reached := func(t float64) bool { return t <= now+slack(now) }
	cancelled := map[call]bool{}
	var cancel func(c call)
	cancel = func(c call) {
		for ; c.stop < c.route.last && !cancelled[c]; c.stop++ {
			if stop := c.route.Stops[c.stop]; !reached(stop.begin()) {
				cancelled[c] = true
				for _, mate := range crews[stop.ID.String()] {
					cancel(mate)
				}
			}
		}
	}
	var commit func(c call)
	commit = func(c call) {
		for r := c.route; r.next <= c.stop; {
			r.next++
			for _, mate := range crews[r.Stops[r.next-1].ID.String()] {
				commit(mate)
			}
		}
	}
	for _, r := range e.routes {
		if r.next = r.first; r.off {
			cancel(call{r, r.first})
		}
	}
	for _, r := range e.routes {
		for k := r.first; k < r.last; k++ {
			if !cancelled[call{r, k}] && reached(e.setOut(r, k)) {
				commit(call{r, k})
			}
		}
	}
}

// takeMarks takes the visits up to the last that the file marks as done.
func (e *earlier) takeMarks() {
	for _, r := range e.routes {
		r.next = r.first
		for k := r.first; k < r.last; k++ {
			if r.Stops[k].Done {
				r.next = k + 1
			}
		}
	}
}

// state returns where the day stands for some vehicles, with the old route of each or nil.
func (e *earlier) state(now float64, vehicles []rest.Vehicle) (rest.State, []*oldRoute) {
	state := rest.State{Now: now, Vehicles: vehicles, Done: map[int]rest.Span{}}
	routeAt, counted := map[int]*oldRoute{}, map[string]bool{}
	for _, r := range e.routes {
		routeAt[r.position] = r
		for _, stop := range r.Stops[r.first:r.next] {
			if i, known := e.node(stop); known {
				state.Done[i] = rest.Span{Begin: stop.begin(), End: stop.Departure}
			} else if !counted[stop.ID.String()] {
				state.OtherProfit, counted[stop.ID.String()] = state.OtherProfit+max(stop.Profit, 0), true
			}
		}
	}
	routes := make([]*oldRoute, len(vehicles))
	for k := range vehicles {
		if routes[k] = routeAt[vehicles[k].Index]; routes[k] != nil {
			e.describe(&vehicles[k], routes[k], now)
		}
	}
	return state, routes
}

// describe fills in what a vehicle has behind it.
func (e *earlier) describe(v *rest.Vehicle, r *oldRoute, now float64) {
	if r.out() {
		v.Visits, v.Free, v.Near = r.next-r.first, r.Stops[r.next-1].Departure, e.whereabouts(r)
		ends := r.last < len(r.Stops) || e.in.Shift(r.position).End == instance.OpenEnd
		v.Homeward = ends && r.next == r.last && v.Free <= now
	}
	for _, b := range r.Breaks {
		if b.Begin < max(now, v.Free) {
			v.Breaks = append(v.Breaks, rest.Span{Begin: b.Begin, End: b.End})
		}
	}
	for _, stop := range r.Stops[r.first:r.next] {
		if i, known := e.node(stop); known {
			v.Done = append(v.Done, i)
		}
	}
	if len(v.Done) < v.Visits && r.Load != nil {
		v.OtherLoad = e.unknownLoad(r)
	}
}

// whereabouts returns a vehicle's last done stop. If the instance has lost that, it returns the known stops before and
// after it, so that the time by way of either errs on the safe side, and the old route still holds.
func (e *earlier) whereabouts(r *oldRoute) []rest.Waypoint {
	back := rest.Waypoint{Node: e.in.Shift(r.position).Start}
	for k := r.next - 1; k >= 0; k-- {
		if i, known := e.node(r.Stops[k]); known {
			if back.Node = i; k == r.next-1 {
				return []rest.Waypoint{back}
			}
			break
		} else if k > 0 {
			back.Time += e.leg(r, k)
		}
	}
	time := 0.0
	for k := r.next; k < len(r.Stops); k++ {
		time += e.leg(r, k)
		if i, known := e.node(r.Stops[k]); known {
			return []rest.Waypoint{back, {Node: i, Time: time}}
		}
	}
	return []rest.Waypoint{back}
}

// unknownLoad returns the part of a route's stated load that its known visits do not account for.
func (e *earlier) unknownLoad(r *oldRoute) map[string]float64 {
	load := map[string]float64{"": r.Load.Amount}
	maps.Copy(load, r.Load.Kinds)
	for _, stop := range r.Stops[r.first:r.last] {
		if i, known := e.node(stop); known && e.in.IsCustomer(i) {
			load[""] -= e.in.Nodes[i].Demand
			for kind, amount := range e.in.Nodes[i].Demands {
				load[kind] -= amount
			}
		}
	}
	maps.DeleteFunc(load, func(_ string, amount float64) bool { return amount < 0 })
	return load
}
