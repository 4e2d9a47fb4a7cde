// The times of one route, in the user's own numbers. The order of the additions here is part of the problem's
// definition, since it decides whether a route at the very limit is accepted.

package instance

import (
	"math"
	"slices"
)

// A driver is all that decides the times of a vehicle's route.
type driver struct {
	Shift
	in     *Instance
	speed  float64
	breaks []Break // those that it may come to owe
}

func (in *Instance) driver(vehicle int) driver {
	d := driver{Shift: in.Shift(vehicle), in: in, speed: in.speedFactor(vehicle), breaks: in.breaks(vehicle)}
	for len(d.breaks) > 0 && d.breaks[0].Latest <= d.From {
		d.breaks = d.breaks[1:]
	}
	return d
}

func (d *driver) travel(i, j int) float64 { return d.in.Travel(i, j) / d.speed }

// drive passes each stop of a route to visit, and returns the time at which the route is over. It takes no break, and
// serves at once where it is late.
func (d *driver) drive(route []int, visit func(Stop)) float64 {
	last := d.in.stop(d.Start, d.From)
	visit(last)
	call := func(next int) {
		last = d.in.stop(next, last.Departure+d.travel(last.Node, next))
		visit(last)
	}
	for _, i := range route {
		call(i)
	}
	if d.End != OpenEnd {
		call(d.End)
	}
	return last.Departure
}

// stop returns the call at node i of a vehicle that arrives at the given time.
func (in *Instance) stop(i int, arrival float64) Stop {
	node := &in.Nodes[i]
	if begin := node.open(arrival); arrival < begin && begin < never {
		return Stop{Node: i, Arrival: arrival, Departure: begin + node.Service, Wait: begin - arrival}
	}
	return Stop{Node: i, Arrival: arrival, Departure: arrival + node.Service}
}

// never is the time of what cannot happen.
var never = math.Inf(1)

// open returns when service can begin for a vehicle that is ready at the given time, or never.
func (node *Node) open(ready float64) float64 {
	begin := never
	if len(node.Windows) == 0 && (node.Latest == nil || within(ready, *node.Latest)) {
		begin = max(ready, node.Earliest)
	}
	for _, w := range node.Windows {
		if within(ready, w.Latest) {
			begin = min(begin, max(ready, w.Earliest))
		}
	}
	return begin
}

// within is the one test of a time or a load against its limit.
func within(amount, limit float64) bool { return amount <= limit+Tolerance }

// earliest returns when the first window of node i opens.
func (in *Instance) earliest(i int) float64 { return in.Nodes[i].open(0) }

// latest returns when the last window of node i closes, or +Inf. The node may be OpenEnd.
func (in *Instance) latest(i int) float64 {
	if i == OpenEnd {
		return never
	}
	node := &in.Nodes[i]
	if len(node.Windows) == 0 {
		return valueOr(node.Latest, never)
	}
	latest := 0.0
	for _, w := range node.Windows {
		latest = max(latest, w.Latest)
	}
	return latest
}

// late reports whether a vehicle arrives after the last window of a stop. Waiting never makes it so.
func (in *Instance) late(stop Stop) bool { return !within(stop.Arrival, in.latest(stop.Node)) }

// beginnings holds the earliest beginning of a service for each number of breaks taken before it, or never. For one
// such number, earlier is always better.
type beginnings [maxBreaks + 1]float64

var impossible = beginnings{never, never, never, never, never}

func (b *beginnings) soonest() float64 { return slices.Min(b[:]) }

// ready returns when a vehicle that leaves at the given time is ready at the end of a leg on which it takes some
// breaks, or never if one of them cannot begin in time.
func ready(departure, travel float64, breaks []Break) float64 {
	free, there := departure, departure+travel
	for _, b := range breaks {
		if !within(free, b.Latest) {
			return never
		}
		free, there = max(free, b.Earliest)+b.Duration, max(there, b.Earliest)+b.Duration
	}
	return there
}

// serve returns when a service begins that may not begin before the given time, after so many breaks. That is never if
// the next break would then be owed and could no longer begin, or if the shift would be over.
func (d *driver) serve(node *Node, time float64, taken int) float64 {
	begin := node.open(time)
	if over := begin + node.Service; !within(over, d.Until) || taken < len(d.breaks) && !within(over, d.breaks[taken].Latest) {
		return never
	}
	return begin
}

// setOut returns the beginnings at the start.
func (d *driver) setOut() beginnings {
	at := impossible
	at[0] = d.serve(&d.in.Nodes[d.Start], d.From, 0)
	return at
}

// advance returns the beginnings at a node from those at the one before it. None is before the floor.
func (d *driver) advance(at *beginnings, from, to *Node, travel, floor float64) beginnings {
	next := impossible
	for taken := 0; taken <= len(d.breaks); taken++ {
		there := never
		for before := 0; before <= taken; before++ {
			there = min(there, ready(at[before]+from.Service, travel, d.breaks[before:taken]))
		}
		next[taken] = d.serve(to, max(there, floor), taken)
	}
	return next
}

// keepsTimes reports whether a route, taken alone, can keep its windows, its breaks and its shift.
func (d *driver) keepsTimes(route []int) bool {
	at, last := d.setOut(), d.Start
	call := func(next int) {
		at, last = d.advance(&at, &d.in.Nodes[last], &d.in.Nodes[next], d.travel(last, next), 0), next
	}
	for _, i := range route {
		call(i)
	}
	if d.End != OpenEnd {
		call(d.End)
	}
	return at.soonest() < never
}
