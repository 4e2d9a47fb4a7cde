package checker

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// node is a position in the instance, from 1, or the start or the end of a route. An instance has at most 5,000.
type node int16

const start node = 0

// arc is a drive from one node to the next.
type arc struct{ tail, head node }

// never is the leg of an arc that does not exist, and the time of a node that cannot be reached. It is far beyond any
// limit, and three of it can be added.
const never int64 = 1 << 61

// problem is what holds for every feasible plan. Its times are in ticks.
type problem struct {
	in    *instance.Instance
	meter *meter

	last       node // stands for the end, and follows the positions
	customers  []node
	isCustomer []bool
	conflicts  [][]bool // those that are stated, and those of groups
	clock      int      // a tick is 2^(clock−58)
	reach      float64  // no route lasts beyond it
	types      []*vehicleType

	// legs has the legs between customers. After unite it has those of the union, with the start's and the end's.
	legs       [][]int64
	served     []node    // by some type
	longest    int64     // L
	mostRoutes int64     // m
	shortest   [][]int64 // d: each row is made when it is first needed
	toEnd      []int64   // d(·, end), likewise
}

// newProblem derives what does not depend on the types.
func newProblem(in *instance.Instance, clock int, m *meter) *problem {
	p := &problem{in: in, meter: m, last: node(len(in.Nodes) + 1), clock: clock}
	size := int(p.last) + 1
	m.keep(9 * int64(size*size))
	p.isCustomer = slices.Repeat([]bool{true}, size)
	p.isCustomer[start], p.isCustomer[p.last] = false, false
	var lastStart, lastEnd float64
	for v := range max(1, len(in.Fleet)) {
		shift := in.Shift(v)
		p.isCustomer[shift.Start+1], p.isCustomer[shift.End+1] = false, false // An open end is −1, and marks node 0.
		lastStart, lastEnd = max(lastStart, shift.From), max(lastEnd, shift.Until)
	}
	for i := range p.last + 1 {
		if p.isCustomer[i] {
			p.customers = append(p.customers, i)
		}
		p.legs = append(p.legs, slices.Repeat([]int64{never}, size))
		p.conflicts = append(p.conflicts, make([]bool, size))
	}
	p.shortest = make([][]int64, size)
	p.setConflicts()
	p.setLegs(lastStart)
	if horizon := p.horizon(lastEnd); math.Ldexp(horizon, -clock) > 1 {
		fail("a route may last until %g, which is beyond 2^%d", horizon, clock)
	}
	return p
}

// at returns what the instance says of a position.
func (p *problem) at(i node) *instance.Node { return &p.in.Nodes[i-1] }

func (p *problem) setConflicts() {
	for _, i := range p.customers {
		for _, j := range p.customers {
			a, b := p.at(i).Group, p.at(j).Group
			p.conflicts[i][j] = a != "" && b != "" && a != b
		}
		p.meter.work(len(p.customers))
	}
	for _, pair := range p.in.Conflicts {
		i, j := pair[0]+1, pair[1]+1
		p.conflicts[i][j], p.conflicts[j][i] = true, true
	}
}

// setLegs finds the legs between customers, and the reach. Each sum for that is rounded, but the reach is twice enough.
func (p *problem) setLegs(lastStart float64) {
	halves := make([]int64, p.last)
	for _, i := range p.customers {
		halves[i] = p.half(i)
	}
	lastOpening, sum := lastStart, 0.0
	for i := node(1); i < p.last; i++ {
		longest := 0.0
		for j := node(1); j < p.last; j++ {
			travel := p.in.Travel(int(i-1), int(j-1))
			if math.IsInf(travel, 1) {
				continue
			}
			longest = max(longest, travel)
			if i != j && p.isCustomer[i] && p.isCustomer[j] && !p.conflicts[i][j] {
				p.legs[i][j] = halves[i] + down(travel, p.clock) + halves[j]
			}
		}
		earliest, _ := p.window(i)
		lastOpening = max(lastOpening, earliest)
		sum += float64(2*p.at(i).Service) + longest
		p.meter.work(10 * int(p.last))
	}
	p.reach = float64(2*(lastOpening+sum)) + 1
	for _, a := range p.in.ForbiddenArcs {
		p.legs[a[0]+1][a[1]+1] = never
	}
}

// window returns the span from the first opening of a position to its last closing.
func (p *problem) window(i node) (earliest, latest float64) {
	n := p.at(i)
	if len(n.Windows) > 0 && p.isCustomer[i] {
		earliest = math.Inf(1)
		for _, w := range n.Windows {
			earliest, latest = min(earliest, w.Earliest), max(latest, w.Latest)
		}
		return earliest, latest
	}
	if n.Latest == nil {
		return n.Earliest, math.Inf(1)
	}
	return n.Earliest, *n.Latest
}

func (p *problem) horizon(shiftEnd float64) float64 { return min(shiftEnd+instance.Tolerance, p.reach) }

func (p *problem) half(i node) int64 { return down(p.at(i).Service, p.clock) / 2 }

// down converts a duration, an opening or a demand to ticks of 2^(exponent−58).
func down(x float64, exponent int) int64 {
	return int64(min(math.Ldexp(x, 58-exponent), 1<<59))
}

// up converts a limit of at most 2^exponent, its tolerance included. It allows for the rounding of two sums a stop.
func (p *problem) up(limit float64, exponent int) int64 {
	u := int64(math.Ceil(math.Ldexp(limit, 58-exponent)))
	return u + int64(len(p.customers)+4)*(u>>52+1)
}

// unite leaves in legs the union of the types' arcs, and counts the routes.
func (p *problem) unite() {
	for i := range p.last {
		for j := range p.last + 1 {
			least := never
			for _, t := range p.types {
				least = min(least, t.leg(i, j))
			}
			p.legs[i][j] = least
			p.meter.work(len(p.types))
		}
		if p.isCustomer[i] && slices.ContainsFunc(p.types, func(t *vehicleType) bool { return t.has[i] }) {
			p.served = append(p.served, i)
		}
	}
	for _, t := range p.types {
		if t.serves {
			p.longest = max(p.longest, t.limit)
			p.mostRoutes = min(p.mostRoutes+t.count, int64(len(p.served)))
		}
	}
}

// dijkstra returns the least time at each node of a path from the source, or never. Next gives the time at j of a path
// that is at i at a time, which is no less than that time, and is never or more where the path cannot go on.
func (p *problem) dijkstra(source node, time int64, next func(i, j node, time int64) int64) []int64 {
	times := slices.Repeat([]int64{never}, int(p.last)+1)
	times[source] = time
	open := slices.DeleteFunc(append([]node{start, p.last}, p.customers...), func(i node) bool { return i == source })
	for i := source; len(open) > 0 && times[i] < never; {
		nearest := 0
		for k, j := range open {
			times[j] = min(times[j], next(i, j, times[i]))
			if times[j] < times[open[nearest]] {
				nearest = k
			}
		}
		i = open[nearest]
		open = slices.Delete(open, nearest, nearest+1)
		p.meter.work(len(open))
	}
	return times
}

// distances returns d(i, ·): the least sums of legs in the union.
func (p *problem) distances(i node) []int64 {
	if p.shortest[i] == nil {
		p.meter.keep(8 * int64(p.last))
		p.shortest[i] = p.dijkstra(i, 0, func(i, j node, time int64) int64 { return time + p.legs[i][j] })
	}
	return p.shortest[i]
}

// distancesToEnd returns d(·, end).
func (p *problem) distancesToEnd() []int64 {
	if p.toEnd == nil {
		p.toEnd = p.dijkstra(p.last, 0, func(i, j node, time int64) int64 { return time + p.legs[j][i] })
	}
	return p.toEnd
}

// apart reports whether two customers share no route.
func (p *problem) apart(i, j node) bool {
	p.meter.work(len(p.types))
	if p.conflicts[i][j] {
		return true
	}
	for _, t := range p.types {
		if !t.has[i] || !t.has[j] || t.demand[i]+t.demand[j] > t.capacity {
			continue
		}
		// The legs are no shorter than the distances, and mostly spare the search for those.
		if t.inTime(i, j, p.legs[i][j]) || t.inTime(j, i, p.legs[j][i]) ||
			t.inTime(i, j, p.distances(i)[j]) || t.inTime(j, i, p.distances(j)[i]) {
			return false
		}
	}
	return true
}

// drivable reports whether some type can drive a sequence of nodes.
func (p *problem) drivable(nodes []node) bool {
	return slices.ContainsFunc(p.types, func(t *vehicleType) bool { return t.canDrive(nodes) })
}
