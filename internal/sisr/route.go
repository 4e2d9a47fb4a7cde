// Time warp (Nagata, Bräysy and Dullaert 2010): a vehicle that is late for a window travels back in time to its end,
// and pays for that. Each stop keeps its time and the warp up to it, and its deadline and the warp from it on. A route
// that joins a head ending at u to a tail beginning at v then has the warp
//
//	warpBefore(u) + max(0, time(u) + leg(u, v) − deadline(v)) + warpAfter(v),
//
// which evaluates an insertion or a removal in constant time.

package sisr

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// rounding is the share of a limit within which sums made here cannot tell whether a route keeps it.
const rounding = 1e-9

// breachShare is the share of an average visit's time or load that a route is charged for breaking a rule at all. One
// that breaks it by very little would otherwise pass for a plan.
const breachShare = 0.2

// A stop is a node on a route. Its times are on the clock of instance.VehicleType.
type stop struct {
	node             int32
	gap              bool    // the arc to the next stop is unusable
	out              float64 // the leg to the next stop; across a gap, its service alone
	earliest, latest float64

	time, warpBefore    float64
	deadline, warpAfter float64
}

// A route is one vehicle's stops, from its start to its end, and what measure has found.
type route struct {
	vehicle  *instance.VehicleType
	kind     int32 // the index of that type
	capacity float64
	stops    []stop

	value, service, load, length float64
	warp, overload               float64 // each with the charge for a breach
	room                         float64 // the longest detour that some place takes without further warp
	gaps                         int
	moved, reordered             int // customers, against the earlier plan
}

func newRoute(vehicle *instance.VehicleType, kind, end int32) route {
	limit := vehicle.Limit()
	return route{
		vehicle: vehicle, kind: kind, capacity: vehicle.Capacity(), room: limit,
		stops: []stop{{}, {node: end, earliest: min(vehicle.Earliest(int(end)), limit), latest: limit, deadline: limit}},
	}
}

func (r *route) size() int { return len(r.stops) - 2 }

func (r *route) customers() []int {
	customers := make([]int, r.size())
	for k := range customers {
		customers[k] = int(r.stops[k+1].node)
	}
	return customers
}

// appendNodes appends the nodes of the stops from…until-1 to a list.
func (r *route) appendNodes(list []int32, from, until int) []int32 {
	for k := from; k < until; k++ {
		list = append(list, r.stops[k].node)
	}
	return list
}

// leg returns the leg from node i to node j for the vehicle of a route.
func (s *Solution) leg(route *route, i, j int32) float64 {
	if i == 0 || j == s.End {
		return route.vehicle.Leg(int(i), int(j))
	}
	return s.Legs[i][j]
}

// link renews the arc out of stop k.
func (s *Solution) link(route *route, k int) {
	from, to := &route.stops[k], route.stops[k+1].node
	from.out = s.leg(route, from.node, to)
	if from.gap = from.out == unusable; from.gap {
		from.out, from.gap = s.HalfService[from.node]+s.HalfService[to], route.size() > 0
	}
}

// enter returns the stop of customer c on route r, and counts c as visited.
func (s *Solution) enter(r, c int32) stop {
	s.at[c].route = r
	s.sum.Visited++
	if s.Mandatory[c] {
		s.sum.Missing--
	}
	if s.Words > 0 {
		s.membersOf(r).Add(c)
	}
	vehicle := s.routes[r].vehicle
	return stop{node: c, earliest: vehicle.Earliest(int(c)), latest: vehicle.Latest(int(c))}
}

// leave counts the customers of some stops of route r as not visited.
func (s *Solution) leave(r int32, stops []stop) {
	for k := range stops {
		c := stops[k].node
		s.at[c].route = None
		if s.Mandatory[c] {
			s.sum.Missing++
		}
		if s.Words > 0 {
			s.membersOf(r).Remove(c)
		}
	}
	s.sum.Visited -= len(stops)
}

// insert puts customer c after stop k of route r.
func (s *Solution) insert(c, r int32, k int) {
	route := s.open(r)
	route.stops = slices.Insert(route.stops, k+1, s.enter(r, c))
	s.link(route, k)
	s.link(route, k+1)
	s.measure(r)
}

// remove takes the stops from…until-1 off route r.
func (s *Solution) remove(r int32, from, until int) {
	route := s.open(r)
	s.leave(r, route.stops[from:until])
	route.stops = append(route.stops[:from], route.stops[until:]...)
	s.link(route, from-1)
	s.measure(r)
}

// fill makes route r visit those of the given customers that are on no other route, and that it admits.
func (s *Solution) fill(r int32, customers []int32) {
	route := s.open(r)
	end := route.stops[len(route.stops)-1]
	s.leave(r, route.stops[1:len(route.stops)-1])
	route.stops = route.stops[:1]
	for _, c := range customers {
		if !s.Visits(c) && s.admits(r, c) {
			route.stops = append(route.stops, s.enter(r, c))
		}
	}
	route.stops = append(route.stops, end)
	for k := range len(route.stops) - 1 {
		s.link(route, k)
	}
	s.count((2*costMeasure + s.Words) * len(customers))
	s.measure(r)
}

// tally adds a route to the totals, or with the sign -1 takes it out.
func (s *Solution) tally(route *route, sign int) {
	if route.size() > 0 {
		s.sum.Driven += sign
	}
	if route.warp > 0 {
		s.sum.Late += sign
	}
	if route.overload > 0 {
		s.sum.Heavy += sign
	}
}

// measure renews the times and sums of route r after a change that began with open.
func (s *Solution) measure(r int32) {
	route := &s.routes[r]
	stops := route.stops
	var time, warp, value, service, load, length float64
	slack, gaps := unusable, 0
	for k := 1; k < len(stops); k++ {
		from, at := &stops[k-1], &stops[k]
		if from.gap {
			gaps++
		}
		length += from.out
		if time += from.out; time < at.earliest {
			time = at.earliest
		}
		if left := at.latest - time; left < 0 {
			warp, time = warp-left, at.latest
		} else if left < slack {
			slack = left
		}
		at.time, at.warpBefore = time, warp
		if c := at.node; c < s.End {
			value, service, load = value+s.Value[c], service+s.HalfService[c], load+s.demand[c]
			s.at[c].index = int32(k)
		}
	}
	deadline, after, room := stops[len(stops)-1].latest, 0.0, 0.0
	stops[len(stops)-1].deadline = deadline
	for k := len(stops) - 2; k >= 0; k-- {
		at := &stops[k]
		if deadline -= at.out; deadline-at.time > room {
			room = deadline - at.time
		}
		if deadline > at.latest {
			deadline = at.latest
		} else if deadline < at.earliest {
			after, deadline = after+at.earliest-deadline, at.earliest
		}
		at.deadline, at.warpAfter = deadline, after
	}
	route.value, route.service, route.load, route.length = value, 2*service, load, length
	route.room, route.gaps = room, gaps
	route.warp, route.overload = s.chargedWarp(warp), s.chargedOverload(route, load)
	if route.size() == 0 {
		route.warp = 0
	} else if route.warp == 0 && route.overload == 0 && gaps == 0 {
		s.checkExactly(route, slack)
	}
	if s.earlier != nil {
		s.compare(r)
	}
	s.tally(route, 1)
	s.count(costEdit + costMeasure*len(stops))
}

// checkExactly applies the problem's own test to a route that is within rounding of a limit.
func (s *Solution) checkExactly(route *route, slack float64) {
	if slack > rounding*route.vehicle.Limit() && route.load < (1-rounding)*route.capacity {
		return
	}
	s.count(100 + 4*costMeasure*len(route.stops))
	if !route.vehicle.Fits(route.customers()) {
		route.warp = breachShare * s.meanTime
	}
}

func (s *Solution) chargedWarp(warp float64) float64 {
	if warp > 0 {
		return warp + breachShare*s.meanTime
	}
	return 0
}

// chargedOverload returns what a route is charged for carrying the given load.
func (s *Solution) chargedOverload(route *route, load float64) float64 {
	if load > route.capacity {
		return load - route.capacity + breachShare*s.meanDemand
	}
	return 0
}

// Finish returns the time at which route r is at its end.
func (s *Solution) Finish(r int32) float64 { return s.routes[r].stops[len(s.routes[r].stops)-1].time }

// EndBy makes route r late if it is not at its end by the given time, or by its vehicle's limit if that is sooner. The
// step must then be committed.
func (s *Solution) EndBy(r int32, time float64) {
	route := s.open(r)
	end := &route.stops[len(route.stops)-1]
	end.latest = min(time, route.vehicle.Limit())
	s.measure(r)
}
