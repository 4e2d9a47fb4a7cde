// The times of a route, with the time warp of package route, and its overload.

package sisr

import (
	"slices"

	model "github.com/topstmin/topstmin/internal/route"
)

// UsualBreach is the [Costs.Breach] of a new solution. Without one, a route that breaks a limit by very little would pass
// for a plan.
const UsualBreach = 0.25

// A timing is the least and the greatest time of a stop. With breaks, they span those numbers of breaks taken that give
// the least warp, and so give an estimate from below of the warp after a change.
type timing struct{ head, tail model.Warped }

// settle renews the times of the routes that have changed, and then of those that their crews and gaps reach.
func (s *Solution) settle() {
	if len(s.unsettled) > 0 {
		s.settleAll()
	}
}

func (s *Solution) settleAll() {
	// Crews that cross raise each other's times until their windows close, and two visits on one route with a narrow gap
	// lower each other's in small steps. Either could take very long, and only the first is a fault.
	most := 4*len(s.unsettled) + 24
	for k := 0; k < len(s.unsettled); k++ {
		r := s.unsettled[k]
		s.routes[r].unsettled = false
		s.retime(r)
		if s.linked() && s.publishTimes(r, k < most) {
			s.markLate(r)
		}
	}
	s.unsettled = s.unsettled[:0]
}

// retime renews the times, the warp and the overload of route r.
func (s *Solution) retime(r int32) {
	route := &s.routes[r]
	warp := route.length - route.limit
	switch {
	case !s.timed:
		route.room = max(-warp, 0)
	case route.vehicle.Simple():
		warp = s.timeSimply(route)
	default:
		warp = s.timeWithChoices(route)
	}
	if route.size() == 0 {
		warp = 0
	}
	s.charge(route, s.chargedWarp(route, warp), s.overloadWith(route, 0, 0))
}

// markLate charges route r for a breach that its own times do not show.
func (s *Solution) markLate(r int32) {
	route := s.save(r)
	s.charge(route, max(route.warp, UsualBreach*s.meanTime), route.overload)
}

func (s *Solution) charge(route *route, warp, overload float64) {
	s.sum.Late += positive(warp) - positive(route.warp)
	s.sum.Heavy += positive(overload) - positive(route.overload)
	route.warp, route.overload = warp, overload
}

func positive(x float64) int {
	if x > 0 {
		return 1
	}
	return 0
}

// window returns when a vehicle may visit c, by its own windows and by the visits that it is linked to.
func (s *Solution) window(vehicle *model.Type, c int32) model.Window {
	w := model.Window{Earliest: vehicle.Earliest[c], Latest: vehicle.Latest[c]}
	if s.allowed != nil {
		w = intersect(w, shift(s.allowed[c], -vehicle.Leave, -vehicle.Leave))
	}
	return w
}

func resized[T any](list []T, size int) []T { return slices.Grow(list[:0], size)[:size] }

// timeSimply times a route of a simple type, and returns its warp.
func (s *Solution) timeSimply(route *route) float64 {
	stops, last := route.stops, len(route.stops)-1
	times, windows := resized(route.times, len(stops)), s.windowsOf(route)
	var head model.Warped
	times[0].head = head
	for k := 1; k <= last; k++ {
		head = head.Forward(stops[k-1].out, windows[k])
		times[k].head = head
	}
	tail, room := model.Warped{Time: route.limit}, 0.0
	times[last].tail = tail
	for k := last - 1; k >= 0; k-- {
		if spare := tail.Time - stops[k].out - times[k].head.Time; spare > room {
			room = spare
		}
		tail = tail.Backward(stops[k].out, windows[k])
		times[k].tail = tail
	}
	route.times, route.room = times, room
	s.count(costRoute + costTime*len(stops))
	return head.Warp
}

// windowsOf returns the window of each stop of a route. They are valid until the next call.
func (s *Solution) windowsOf(route *route) []model.Window {
	windows := resized(s.windows, len(route.stops))
	for k := range windows {
		windows[k] = s.window(route.vehicle, route.stops[k].node)
	}
	windows[len(windows)-1].Latest, s.windows = route.limit, windows
	return windows
}

// at returns the part of a route's heads or tails that belongs to stop k.
func (r *route) at(all []model.Warped, k int) []model.Warped {
	layers := len(r.vehicle.Breaks) + 1
	return all[k*layers : (k+1)*layers]
}

// breakWork returns the work that a route's breaks and windows add to the timing of a stop.
func (s *Solution) breakWork(route *route) int {
	if route.vehicle.Simple() {
		return 0
	}
	return costBreak * (len(route.vehicle.Breaks) + 1)
}

// timeWithChoices times a route with breaks or several windows, and returns its warp.
func (s *Solution) timeWithChoices(route *route) float64 {
	stops, last, vehicle, layers := route.stops, len(route.stops)-1, route.vehicle, len(route.vehicle.Breaks)+1
	size, windows := len(stops)*layers, s.windowsOf(route)
	heads, tails, times := resized(route.heads, size), resized(route.tails, size), resized(route.times, len(stops))
	ready, due := resized(s.ready, size), resized(s.due, size)
	model.WarpSetout(heads[:layers])
	for k, at := 1, layers; k <= last; k, at = k+1, at+layers {
		c := int(stops[k].node)
		vehicle.WarpReady(ready[at:at+layers], heads[at-layers:at], int(stops[k-1].node), c, stops[k-1].out)
		vehicle.WarpOpen(heads[at:at+layers], ready[at:at+layers], c, windows[k])
	}
	for taken := range layers {
		tails[size-layers+taken] = model.Warped{Time: min(route.limit, vehicle.EndBy[taken])}
	}
	warp, room := span(&times[last], heads[size-layers:], tails[size-layers:]), 0.0
	for k, at := last-1, size-2*layers; k >= 0; k, at = k-1, at-layers {
		c, next := int(stops[k].node), at+layers
		vehicle.WarpDue(due[at:next], tails[next:next+layers], c, int(stops[k+1].node), stops[k].out)
		vehicle.WarpClose(tails[at:next], due[at:next], c, windows[k])
		if least := span(&times[k], heads[at:next], tails[at:next]); least < warp {
			warp = least
		}
		if spare := times[k+1].tail.Time - stops[k].out - times[k].head.Time; spare > room {
			room = spare
		}
	}
	route.heads, route.tails, route.times, route.room, s.ready, s.due = heads, tails, times, room, ready, due
	s.count(costRoute + (costTime+s.breakWork(route))*len(stops))
	return warp
}

// span sets a stop's timing from its heads and tails, and returns the route's warp as seen from there.
func span(t *timing, heads, tails []model.Warped) float64 {
	least := unusable
	for taken, head := range heads {
		tail := tails[taken]
		switch warp := head.Join(0, tail); {
		case warp < least:
			*t, least = timing{head, tail}, warp
		case warp == least:
			if head.Time < t.head.Time {
				t.head = head
			}
			if tail.Time > t.tail.Time {
				t.tail = tail
			}
		}
	}
	return least
}

// warpWith returns the time warp of a timed route if some customers take the place of the stops from…until-1, and the
// legs from the stop before them to the stop after. It may give up with +Inf once the warp exceeds `most`.
func (s *Solution) warpWith(route *route, from, until int, nodes []int32, most float64) (warp, legs float64) {
	vehicle, i, last := route.vehicle, route.stops[from-1].node, route.stops[until].node
	if vehicle.Simple() {
		head := route.times[from-1].head
		for _, c := range nodes {
			leg := route.leg(i, c)
			if head, i, legs = head.Forward(leg, s.window(vehicle, c)), c, legs+leg; head.Warp > most {
				return unusable, legs
			}
			s.count(costTime)
		}
		leg := route.leg(i, last)
		return head.Join(leg, route.times[until].tail), legs + leg
	}
	var buffer [model.MaxBreaks + 1]model.Warped
	heads, ready := route.at(route.heads, from-1), buffer[:len(vehicle.Breaks)+1]
	for _, c := range nodes {
		leg := route.leg(i, c)
		vehicle.WarpReady(ready, heads, int(i), int(c), leg)
		vehicle.WarpOpen(ready, ready, int(c), s.window(vehicle, c))
		s.count(costTime + s.breakWork(route)/2)
		// Breaks only add to the warp.
		if heads, i, legs = ready, c, legs+leg; ready[0].Warp > most && vehicle.Windows == nil || leg == unusable {
			return unusable, legs
		}
	}
	leg := route.leg(i, last)
	vehicle.WarpReady(ready, heads, int(i), int(last), leg)
	s.count(s.breakWork(route) / 2)
	return model.WarpAt(ready, route.at(route.tails, until)), legs + leg
}

func (s *Solution) chargedWarp(route *route, warp float64) float64 {
	if warp > 0 {
		return route.warpWeight * (warp + s.Breach*s.meanTime)
	}
	return 0
}

// overloadWith returns what a route is charged for its load, with the demand of c added so many times.
func (s *Solution) overloadWith(route *route, c int32, times float64) float64 {
	overload := 0.0
	for kind, perLoad := range s.perLoad {
		if excess := route.load[kind] + times*s.Model.Demand[kind][c] - route.vehicle.Capacity[kind]; excess > 0 {
			overload += excess*perLoad + s.Breach
		}
	}
	return route.loadWeight * overload
}
