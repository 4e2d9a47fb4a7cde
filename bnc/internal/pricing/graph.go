package pricing

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const (
	// horizon is the time limit in ticks.
	horizon = 1<<48 - 1
	// spareTicks of the horizon absorb the rounding of the conversion to ticks.
	spareTicks = 1024
	// windowShift turns ticks into the coarser unit in which arcs keep their windows.
	windowShift = 32
)

// The two directions in which labels grow.
const (
	forward = iota
	backward
)

// An Arc is a leg that routes may use.
type Arc struct {
	From, To uint16
	// latest[forward] is the most time that a route may take before the arc, and latest[backward] after it.
	latest [2]uint16
}

// A ruler converts times to ticks.
type ruler struct{ ticksPerUnit float64 }

func newRuler(net *instance.Network) ruler {
	if net.Limit() <= 0 {
		return ruler{}
	}
	return ruler{ticksPerUnit: min((horizon-spareTicks)/net.Limit(), math.MaxFloat64)}
}

func (c ruler) ticks(time float64) int64 { return int64(min(time*c.ticksPerUnit, horizon)) }

func window(ticks int64) uint16 { return uint16(max(ticks, 0) >> windowShift) }
func windowEnd(w uint16) int64  { return (int64(w)+1)<<windowShift - 1 }

// AllArcs returns the usable arcs of a network.
func AllArcs(net *instance.Network) []Arc {
	ruler := newRuler(net)
	var arcs []Arc
	for i := range net.Size() {
		for j, leg := range net.Legs(i) {
			if math.IsInf(leg, 1) {
				continue
			}
			left := horizon - ruler.ticks(leg)
			arcs = append(arcs, Arc{From: uint16(i), To: uint16(j), latest: [2]uint16{
				forward:  window(left - ruler.ticks(net.ToEnd(j))),
				backward: window(left - ruler.ticks(net.FromStart(i))),
			}})
		}
	}
	return arcs
}

// A link is an arc as one direction sees it: it brings the labels of its source to the node that lists it.
type link struct {
	source, arc int32
	next        int32 // the first label of the source that has not crossed it
	leg, latest int64
	cost        int64
	remembered  uint64 // the slots of the memory that survive it
	carried     uint64 // the slots of penalties that survive it
}

// SetArcs sets the arcs that routes may use. The labeller keeps the slice.
func (l *Labeller) SetArcs(arcs []Arc) {
	l.arcs = arcs
	for i := range l.arcIndex {
		l.arcIndex[i] = -1
	}
	for a, arc := range arcs {
		l.arcIndex[int(arc.From)*l.size+int(arc.To)] = int32(a)
	}
	l.mirrored = l.net.Reversible() && l.arcsAreMirrored()
	for d := range l.sides {
		s := &l.sides[d]
		for i := range s.nodes {
			s.nodes[i].links = s.nodes[i].links[:0]
		}
		for a, arc := range arcs {
			source, head := int(arc.From), int(arc.To)
			leg := l.ruler.ticks(l.net.Leg(source, head))
			if d == backward {
				source, head = head, source
			}
			s.nodes[head].links = append(s.nodes[head].links,
				link{source: int32(source), arc: int32(a), leg: leg, latest: min(windowEnd(arc.latest[d]), horizon-leg)})
		}
	}
	l.linkMemory()
	l.work += int64(20*len(arcs) + len(l.arcIndex)/2)
}

// Has reports whether routes may drive from i to j.
func (l *Labeller) Has(i, j int) bool { return l.arcIndex[i*l.size+j] >= 0 }

// Mirrored reports whether every route may be driven in reverse. One direction's labels then serve for both.
func (l *Labeller) Mirrored() bool { return l.mirrored }

// mirror returns the node that takes the place of i when a route is reversed.
func (l *Labeller) mirror(i int) int {
	if i == 0 || i == l.size-1 {
		return l.size - 1 - i
	}
	return i
}

func (l *Labeller) arcsAreMirrored() bool {
	for _, arc := range l.arcs {
		twin := l.arcIndex[l.mirror(int(arc.To))*l.size+l.mirror(int(arc.From))]
		if twin < 0 {
			return false
		}
		// Shortest times from the two ends can differ in their last digit, and so can the windows.
		mine, theirs := arc.latest[forward], l.arcs[twin].latest[backward]
		if mine != theirs {
			return false
		}
	}
	return true
}

// InWindows reports whether a route over the labeller's arcs crosses each of them within its window.
func (l *Labeller) InWindows(route []int) bool {
	nodes := slices.Concat([]int{0}, route, []int{l.size - 1})
	var total, before int64
	for k, j := range nodes[1:] {
		total += l.ruler.ticks(l.net.Leg(nodes[k], j))
	}
	for k, j := range nodes[1:] {
		arc, leg := l.arcs[l.arcIndex[nodes[k]*l.size+j]], l.ruler.ticks(l.net.Leg(nodes[k], j))
		if before > windowEnd(arc.latest[forward]) || total-before-leg > windowEnd(arc.latest[backward]) {
			return false
		}
		before += leg
	}
	return true
}
