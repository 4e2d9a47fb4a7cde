package pricing

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/route"
)

// windowShift turns ticks into the coarser unit in which arcs keep their windows.
const windowShift = 16

// An Arc is a leg that routes may use.
type Arc struct {
	From, To uint16
	// latest[d] is the most time that a label of direction d may have when it sets out over the arc.
	latest [2]uint16
	id     uint32 // its place among all arcs of the vehicle type
}

func window(ticks int64) uint16 { return uint16(max(ticks, 0) >> windowShift) }
func windowEnd(w uint16) int64  { return (int64(w)+1)<<windowShift - 1 }

// A Graph holds the arcs that one vehicle type may use. It does not change, so subproblems and workers can share it.
type Graph struct {
	*resources
	arcs     []Arc      // by tail, then by head
	has      bitset.Set // by pair of nodes
	live     [2][]int   // by direction: the customers that some arc leads to, in the resources' order
	mirrored bool
	narrowed bool // its windows are narrower than the type's own
	needs    needs
}

// NewGraph returns all the arcs that a vehicle type can drive.
func NewGraph(net *instance.Network, vehicle *route.Type, shortest []float64) *Graph {
	windowed := net.Timed() || len(vehicle.Types) > 1 || !vehicle.Simple() || len(vehicle.Links) > 0
	r, end := newResources(vehicle, windowed), vehicle.End
	// What a route takes at least before each node and after it.
	before, after := make([]int64, r.size), make([]int64, r.size)
	for _, i := range r.order[forward] {
		before[i], after[i] = r.opens[forward][i], r.opens[backward][i]
		if !r.windowed {
			before[i], after[i] = r.clock.ticks(net.FromStart(i)), r.clock.ticks(net.ToEnd(i))
		}
	}
	r.least, r.shortest = [2][]int64{before, after}, shortest
	served := func(i int) bool { return i == 0 || i == end || vehicle.Serves(i) }
	var arcs []Arc
	for i := range end {
		for j := 1; j <= end && served(i); j++ {
			if !served(j) || math.IsInf(net.Leg(i, j), 1) || vehicle.Earliest[i]+vehicle.Leg(i, j) > vehicle.Latest[j] ||
				!r.roomFor(r.demand[i], r.demand[j]) {
				continue
			}
			if left := horizon - r.leg(i, j); before[i]+after[j] <= left {
				latest := [2]uint16{window(left - after[j]), window(left - before[i])}
				arcs = append(arcs, Arc{From: uint16(i), To: uint16(j), latest: latest, id: uint32(len(arcs))})
			}
		}
	}
	r.setMoves(arcs)
	g := &Graph{resources: r, mirrored: net.Reversible() && !windowed}
	return g.with(arcs)
}

// with returns the graph of some of g's arcs.
func (g *Graph) with(arcs []Arc) *Graph {
	smaller := &Graph{resources: g.resources, arcs: slices.Clip(arcs), has: bitset.New(g.size * g.size), narrowed: g.narrowed, needs: g.needs}
	reached := make([]bool, g.size)
	for _, arc := range arcs {
		smaller.has.Add(int32(int(arc.From)*g.size + int(arc.To)))
		reached[arc.To] = true
	}
	for d, order := range g.order {
		smaller.live[d] = slices.DeleteFunc(slices.Clone(order), func(i int) bool { return !reached[i] })
	}
	smaller.mirrored = g.mirrored && smaller.arcsAreMirrored()
	return smaller
}

// Without returns the graph without the arcs that are forbidden, which is g itself if there are none.
func (g *Graph) Without(forbidden func(Arc) bool) *Graph {
	if !slices.ContainsFunc(g.arcs, forbidden) {
		return g
	}
	return g.with(slices.Clone(slices.DeleteFunc(slices.Clone(g.arcs), forbidden)))
}

// Within returns the graph with its visits held to some spans of the common clock, which is g itself if it keeps to them.
// Only a network with links can be narrowed.
func (g *Graph) Within(spans []route.Window) *Graph {
	t := g.vehicle.Within(spans)
	if t == g.vehicle {
		return g
	}
	narrow := &Graph{resources: new(*g.resources), narrowed: true, needs: g.needs}
	narrow.vehicle = t
	narrow.setWindows()
	return narrow.with(slices.DeleteFunc(slices.Clone(g.arcs), func(arc Arc) bool {
		i, j := int(arc.From), int(arc.To)
		return !t.Serves(i) || !t.Serves(j) || narrow.opens[forward][i]+g.leg(i, j)+narrow.opens[backward][j] > horizon
	}))
}

// Arcs returns the arcs, which are read-only.
func (g *Graph) Arcs() []Arc { return g.arcs }

// Bytes returns the memory that the graph holds beyond what it shares with others of its type.
func (g *Graph) Bytes() int64 { return int64(12*len(g.arcs) + 8*len(g.has) + 48*g.size) }

// Has reports whether routes may drive from i to j.
func (g *Graph) Has(i, j int) bool { return g.has.Has(int32(i*g.size + j)) }

// Holds reports whether a route keeps to the arcs, and to what Within and Needing have added. It leaves out the windows of
// arcs: a joined route keeps each in one direction only, and the program must be able to take what pricing finds.
func (g *Graph) Holds(customers []int) bool {
	last := 0
	for _, i := range customers {
		if !g.Has(last, i) {
			return false
		}
		last = i
	}
	return g.Has(last, g.size-1) && g.needs.met(customers) && (!g.narrowed || g.follows(forward, customers, false))
}

// Mirrored reports whether every route may be driven in reverse. One direction's labels then serve for both.
func (g *Graph) Mirrored() bool { return g.mirrored }

// mirror returns the node that takes the place of i when a route is reversed.
func (g *Graph) mirror(i int) int {
	if i == 0 || i == g.size-1 {
		return g.size - 1 - i
	}
	return i
}

// twins returns, for each arc of a graph that has the reverse of each, the index of that reverse.
func (g *Graph) twins() []int32 {
	// The arcs out of a node are in the order of their heads, the end last. Their twins come into the node in the order of
	// their tails, the start first.
	next := make([]int32, g.size+1)
	for _, arc := range g.arcs {
		next[arc.From+1]++
	}
	for i := range g.size {
		next[i+1] += next[i]
	}
	first, twins := slices.Clone(next), make([]int32, len(g.arcs))
	for a, arc := range g.arcs {
		if tail := g.mirror(int(arc.To)); arc.From == 0 {
			twins[a] = first[tail+1] - 1
		} else {
			twins[a] = next[tail]
			next[tail]++
		}
	}
	return twins
}

func (g *Graph) arcsAreMirrored() bool {
	if slices.ContainsFunc(g.arcs, func(arc Arc) bool { return !g.Has(g.mirror(int(arc.To)), g.mirror(int(arc.From))) }) {
		return false
	}
	for a, twin := range g.twins() {
		// Shortest times from the two ends can differ in their last digit, and so can the windows.
		if g.arcs[a].latest[forward] != g.arcs[twin].latest[backward] {
			return false
		}
	}
	return true
}

// InWindows reports whether labels of both directions can follow a route that keeps to the arcs.
func (g *Graph) InWindows(customers []int) bool {
	var load uint32
	for _, i := range customers {
		if !g.roomFor(load, g.demand[i]) {
			return false
		}
		load += g.demand[i]
	}
	return g.follows(forward, customers, true) && g.follows(backward, customers, true)
}

// follows reports whether a label of direction d can cross all arcs of a route in time, with or without their own windows.
func (g *Graph) follows(d int, customers []int, arcWindows bool) bool {
	// The least time, by the breaks that are owed.
	type times [1 << route.MaxBreaks]int64
	var none times
	for owed := range none {
		none[owed] = horizon + 1
	}
	now := none
	now[g.breaks>>breakShift] = 0
	var links []link
	for step := range len(customers) + 1 {
		k, i, j := step, 0, g.size-1
		if d == backward {
			k = len(customers) - step
		}
		if k > 0 {
			i = customers[k-1]
		}
		if k < len(customers) {
			j = customers[k]
		}
		a, _ := slices.BinarySearchFunc(g.arcs, i*g.size+j, func(arc Arc, pair int) int {
			return cmp.Compare(int(arc.From)*g.size+int(arc.To), pair)
		})
		arc := g.arcs[a]
		if !arcWindows {
			arc.latest[d] = window(horizon)
		}
		links = g.appendLinks(links[:0], d, arc)
		next := none
		for _, link := range links {
			for owed, time := range now[:g.breaks>>breakShift+1] {
				if left := owed & int(link.remembered>>breakShift); time <= int64(link.latest) {
					next[left] = min(next[left], max(time+int64(link.leg), int64(link.opens)))
				}
			}
		}
		now = next
	}
	return now[0] <= horizon
}

// latest returns the most time with which a label of direction d may cross an arc, of the given leg, to its head.
func (g *Graph) latest(d int, arc Arc, head int, leg int64) int64 {
	return min(windowEnd(arc.latest[d]), horizon-leg-g.opens[1-d][head])
}
