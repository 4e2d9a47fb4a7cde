// What crews and gaps do to windows and arcs. A crew begins only at a time when enough vehicles can be there. A gap
// binds only if both of its visits are made, so it narrows the window of one only where the other is mandatory.

package instance

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// narrowingRounds is how far along a chain of gaps a window is sure to be felt. Chains of calls in one day are short.
const narrowingRounds = 6

// longestWait bounds the time that several windows, breaks and links can add to a route that is as early as it can be.
// No route's legs between customers sum to more than longestWay at the fastest speed.
func (net *Network) longestWait(longestWay float64) float64 {
	m := net.model
	var opening, rests float64
	for _, windows := range m.Windows {
		for _, w := range windows {
			opening = max(opening, w.Earliest)
		}
	}
	for _, t := range net.types {
		rest := 0.0
		for _, b := range t.driver.breaks {
			opening, rest = max(opening, b.Earliest), rest+b.Duration
		}
		rests = max(rests, rest)
	}
	if m.Links == nil {
		return opening + rests
	}
	// A visit may wait for a chain of others that runs through every route, and through each customer once.
	chain := float64(float64(m.Size) * rests)
	for i := 1; i < m.End; i++ {
		node := net.node(i)
		opening, chain = max(opening, node.Earliest), chain+node.Service+valueOr(node.After, After{}).MinGap
		for _, w := range node.Windows {
			opening = max(opening, w.Earliest)
		}
	}
	longestDrive := 0.0
	for _, t := range m.Types {
		longestDrive = max(longestDrive, t.Leave+longest(t.First)+float64(longestWay*(1+t.Slower)))
	}
	return opening + chain + longestDrive
}

// allowForLinks gives the links their allowance for rounding, now that the latest time of all is known.
func (net *Network) allowForLinks(context.Context) {
	for _, t := range net.model.Types {
		net.linkAllowance = max(net.linkAllowance, float64((net.rounding+2*noise)*(t.Leave+t.Limit())))
	}
	net.describeLinks()
}

// narrow limits the time of a visit by one type to a span on the common clock.
func narrow(t *route.Type, i int, span route.Window) {
	setWindow(t, i, t.Open(i, span.Earliest-t.Leave), t.Close(i, span.Latest-t.Leave))
}

func setWindow(t *route.Type, i int, earliest, latest float64) {
	if t.Earliest[i], t.Latest[i] = earliest, latest; !t.Serves(i) {
		t.Earliest[i], t.Latest[i] = math.Inf(1), math.Inf(-1)
	}
}

// meetingSpan returns the first and the last time, on the common clock, at which so many vehicles can be at customer i.
func (net *Network) meetingSpan(i, crew int) route.Window {
	type event struct {
		time     float64
		vehicles int // that come, or go if it is negative
	}
	var events []event
	for _, t := range net.model.Types {
		vehicles := len(t.Vehicles)
		if !net.in.hasFleet() {
			vehicles = net.in.Vehicles
		}
		if t.Serves(i) {
			events = append(events,
				event{t.Earliest[i] + t.Leave - net.linkAllowance, vehicles}, event{t.Latest[i] + t.Leave + net.linkAllowance, -vehicles})
		}
	}
	slices.SortFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(b.vehicles, a.vehicles)) })
	span, there := route.Window{Earliest: never, Latest: -never}, 0
	for _, e := range events {
		if max(there, there+e.vehicles) >= crew {
			span = route.Window{Earliest: min(span.Earliest, e.time), Latest: e.time}
		}
		there += e.vehicles
	}
	return span
}

// meetCrews narrows the window of each crew to the times at which it can meet.
func (net *Network) meetCrews(ctx context.Context) {
	for _, crew := range net.model.Crews {
		if ctx.Err() == nil {
			net.narrowAll(crew[0], net.meetingSpan(crew[0], len(crew)))
		}
	}
}

// narrowAll limits the time of the customer whose first node is i, for every type and all its crew.
func (net *Network) narrowAll(i int, span route.Window) {
	for _, t := range net.model.Types {
		for j := i; j < i+net.node(i).crew(); j++ {
			narrow(t, j, span)
		}
	}
}

// dropArcsAgainstGaps removes the arcs between two visits that would break the gap between them.
func (net *Network) dropArcsAgainstGaps(context.Context) {
	for _, link := range net.model.Links {
		if net.original[link.From] == net.original[link.To] {
			continue
		}
		net.eachPair(link.From, link.To, func(i, j int) {
			if net.Leg(i, j) > link.Max {
				net.Legs(i)[j] = unusable
			}
			if net.Leg(j, i) > -link.Min {
				net.Legs(j)[i] = unusable
			}
		})
	}
}

// narrowByGaps passes the windows of mandatory customers on across their gaps. It never closes a window for all types,
// since whether a customer is unreachable must not depend on the others.
func (net *Network) narrowByGaps(ctx context.Context) {
	pass := func(from, to int, least, most float64) {
		if !net.mandatory[from] {
			return
		}
		span := route.Window{Earliest: never, Latest: -never}
		for _, t := range net.model.Types {
			if t.Serves(from) {
				span = route.Window{Earliest: min(span.Earliest, t.Earliest[from]+t.Leave+least), Latest: max(span.Latest, t.Latest[from]+t.Leave+most)}
			}
		}
		if slices.ContainsFunc(net.model.Types, func(t *route.Type) bool {
			return t.Open(to, span.Earliest-t.Leave) <= t.Close(to, span.Latest-t.Leave)
		}) {
			net.narrowAll(to, span)
		}
	}
	for range narrowingRounds {
		for _, link := range net.model.Links {
			if ctx.Err() == nil && net.original[link.From] != net.original[link.To] {
				pass(link.From, link.To, link.Min, link.Max)
				pass(link.To, link.From, -link.Max, -link.Min)
			}
		}
	}
}
