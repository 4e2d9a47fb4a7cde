// Fleet cuts: the vehicles have the time and the room for what only they can do. A visit to i takes w_i of its vehicle's
// shift, its service and the shortest drive to it, within an interval that its window gives. Choose for each type t, of
// m_t vehicles, a part U_t of the shift. With o_it the length of i's interval outside U_t,
//
//	Σ_i max(0, w_i − max over the types that serve i of o_it)·y_i ≤ Σ_t m_t·|U_t|,
//
// as in energetic reasoning for machine scheduling. Loads obey the same, with the demand for w and the whole capacity
// for every interval. Shifts are cut into slots, and a maximum flow from the customers to the slots finds the parts that
// are overfull. That covers skills, named vehicles, short shifts and crowded hours at once.

package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/cuts/internal/mincut"
	"github.com/topstmin/topstmin/instance"
)

const (
	shiftSlots = 24
	// maxFleetEdges limits the flow network. Beyond it the slots are fewer, and then only the whole fleet is tried.
	maxFleetEdges = 400_000
	maxOverfull   = 10 // cuts for each resource at one point
)

// A resource is time or load. Its amounts are shares of the most that a vehicle has.
type resource struct {
	weight []float64 // by node
	length []float64 // by type
	slots  int
	// interval returns where in its length a type can spend the weight of a customer that it serves.
	interval func(t, i int) (from, to float64)
}

// findResources prepares the fleet cuts. Without rules of the types, the duration cuts imply them.
func (g *graph) findResources(spend func(int64) bool) {
	if len(g.net.Rules()) == 0 {
		return
	}
	if g.perTime > 0 {
		drive := slices.Repeat([]float64{math.Inf(1)}, g.size)
		for i := range g.size - 1 {
			for j, leg := range g.net.Legs(i) {
				drive[j] = min(drive[j], leg-g.net.Service(i)/2)
			}
			if !spend(int64(3 * g.size)) {
				return
			}
		}
		g.resources = append(g.resources, g.timeResource(drive))
	}
	if load, limited := g.loadResource(); limited {
		g.resources = append(g.resources, load)
	}
}

// timeResource takes the least time from the end of a service to the middle of each customer's.
func (g *graph) timeResource(drive []float64) resource {
	types := g.net.Types()
	r := resource{weight: make([]float64, g.size), slots: 1}
	for i := 1; i < g.size-1; i++ {
		// No arc enters a customer that has lost all its predecessors, and then any weight will do.
		drive[i] = min(drive[i], g.net.Limit())
		r.weight[i] = (drive[i] + g.net.Service(i)/2) * g.perTime
	}
	for _, t := range types {
		r.length = append(r.length, min(t.Limit(), g.net.Limit())*g.perTime)
	}
	if room := maxFleetEdges/len(types) - g.size; g.net.Timed() && room > 0 {
		r.slots = min(shiftSlots, int(math.Cbrt(float64(5*room))))
	}
	r.interval = func(t, i int) (from, to float64) {
		return max(0, (types[t].Earliest(i)-drive[i])*g.perTime), min(r.length[t], (types[t].Latest(i)+g.net.Service(i)/2)*g.perTime)
	}
	return r
}

func (g *graph) loadResource() (r resource, limited bool) {
	total, most := 0.0, 0.0
	for i := range g.size {
		total += g.net.Demand(i)
	}
	for _, t := range g.net.Types() {
		r.length, limited = append(r.length, min(t.Capacity(), total)), limited || t.Capacity() < total
		most = max(most, r.length[len(r.length)-1])
	}
	if !limited || !(most > 1e-300 && most < 1e300) {
		return r, false
	}
	for t := range r.length {
		r.length[t] /= most
	}
	for i := range g.size {
		r.weight = append(r.weight, g.net.Demand(i)/most)
	}
	r.slots, r.interval = 1, func(t, _ int) (from, to float64) { return 0, r.length[t] }
	return r, true
}

// slot returns the slot of a type that holds a place.
func (r *resource) slot(t int, place float64) int {
	if !(place < r.length[t]) {
		return r.slots - 1
	}
	return min(r.slots-1, int(max(0, place)/r.length[t]*float64(r.slots)))
}

// runs returns the number of runs of neighbouring slots in a type.
func (r *resource) runs() int { return r.slots * (r.slots + 1) / 2 }

// node numbers the runs of slots in the flow network, after the customers.
func (r *resource) node(t, first, last int) int32 {
	return int32(len(r.weight) + t*r.runs() + last*(last+1)/2 + first)
}

type fleetSearch struct {
	flow    mincut.Graph
	reached []bool    // by node of the flow network
	chosen  []bool    // by type and slot, the parts U
	choice  []float64 // by customer, the size of all its slots
	before  []float64
}

func (s *Separator) findFleetCuts() {
	f := &s.fleet
	for k := range s.resources {
		r := &s.resources[k]
		f.chosen = slices.Grow(f.chosen[:0], len(r.length)*r.slots)[:len(r.length)*r.slots]
		if len(r.length)*s.size <= maxFleetEdges {
			s.findOverfull(r)
			continue
		}
		for k := range f.chosen {
			f.chosen[k] = true
		}
		s.offer(s.fleetCut(r))
	}
}

func (s *Separator) findOverfull(r *resource) {
	f := &s.fleet
	s.loadSlots(r)
	covered, found := make([]bool, s.size), 0
	// Those with the least choice go first, so that few have to make way for others.
	for _, i := range slices.SortedStableFunc(slices.Values(s.visited), func(i, j int32) int { return cmp.Compare(f.choice[i], f.choice[j]) }) {
		if !covered[i] && f.flow.Push(i, r.weight[i]*s.visits[i]) > 0 {
			clear(f.reached)
			for _, v := range f.flow.Side(i) {
				f.reached[v] = true
			}
			for k := range f.chosen {
				f.chosen[k] = f.reached[r.node(k/r.slots, k%r.slots, k%r.slots)]
			}
			cut := s.fleetCut(r)
			s.offer(cut)
			// Whoever lies within these slots would only get stuck on them again.
			for _, v := range cut.Visits {
				covered[v.Customer] = covered[v.Customer] || v.Value >= r.weight[v.Customer]-zero
			}
			found++
		}
		steps := f.flow.Steps
		if f.flow.Steps = 0; !s.charge(150+6*int(steps)) || found == maxOverfull {
			return
		}
	}
}

// loadSlots links each visited customer, for each type, to the run of slots that its interval meets. A run leads to
// its slots, and a slot is a sink for what the type's vehicles have there.
func (s *Separator) loadSlots(r *resource) {
	f := &s.fleet
	nodes := s.size + len(r.length)*r.runs()
	f.flow.Reset(nodes)
	f.reached, f.choice = slices.Grow(f.reached[:0], nodes)[:nodes], slices.Grow(f.choice[:0], s.size)[:s.size]
	clear(f.reached)
	clear(f.choice)
	for t, kind := range s.net.Types() {
		width, links := s.count(kind)*r.length[t]/float64(r.slots), 0
		for k := range r.slots {
			f.flow.SetSink(r.node(t, k, k), width)
		}
		for _, i := range s.visited {
			if !kind.Serves(int(i)) {
				continue
			}
			from, to := r.interval(t, int(i))
			first, last := min(r.slot(t, from), r.slot(t, to)), r.slot(t, to)
			run := r.node(t, first, last)
			f.flow.AddEdge(i, run, math.Inf(1), 0)
			f.choice[i] += float64(last-first+1) * width
			for k := first; k <= last && first < last && !f.reached[run]; k++ {
				f.flow.AddEdge(run, r.node(t, k, k), math.Inf(1), 0)
				links++
			}
			f.reached[run] = true
		}
		s.charge(5*r.runs() + 40*len(s.visited) + 10*links)
	}
}

func (s *Separator) count(t *instance.VehicleType) float64 {
	return float64(min(len(t.Vehicles()), s.vehicles))
}

// fleetCut returns the cut of the chosen slots.
func (s *Separator) fleetCut(r *resource) *Cut {
	f := &s.fleet
	cut, inside := &Cut{Family: Fleet}, slices.Clone(r.weight)
	for t, kind := range s.net.Types() {
		width, chosen := r.length[t]/float64(r.slots), f.chosen[t*r.slots:][:r.slots]
		f.before = append(f.before[:0], 0) // by slot, the length outside U that comes before it
		for k, in := range chosen {
			if f.before = append(f.before, f.before[k]); in {
				cut.Limit += s.count(kind) * width
			} else {
				f.before[k+1] += width
			}
		}
		outside := func(place float64) float64 {
			k := r.slot(t, place)
			if chosen[k] {
				return f.before[k]
			}
			return f.before[k] + place - float64(k)*width
		}
		for i := 1; i < s.size-1; i++ {
			if inside[i] > 0 && kind.Serves(i) {
				from, to := r.interval(t, i)
				inside[i] = min(inside[i], r.weight[i]-(outside(to)-outside(from)))
			}
		}
		s.charge(15 * s.size)
	}
	for i, w := range inside {
		if w > zero {
			cut.Visits = append(cut.Visits, Visit{int32(i), w})
		}
	}
	cut.Limit += roundingMargin * (1 + cut.Limit)
	return cut
}
