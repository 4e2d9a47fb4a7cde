package bnc

// Among a thousand optional customers no tree gets far enough to prove that there is no plan. The mandatory customers
// alone make a small instance, on which it often does at once.

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

const (
	// A search that has no plan after its warm-up, and at least coreAfter of work, tries its core once.
	coreAfter = 300_000_000
	// coreWork is the most that solving a core may take, in the units of Settings.WorkLimit. Building it may take as much.
	coreWork = 3_000_000
	// coreSlack covers the rounding in a sum of legs.
	coreSlack = 1e-9
)

// A core is an instance with only the terminals and the mandatory customers of a network. Its travel times are the
// shortest over the optional customers, so every plan of the network leaves a plan of the core when those are left out.
// It is made from the network alone, which is a relaxation under every rule. So a rule that the core does not know can
// only cost it a proof.
type core struct {
	in    *instance.Instance
	nodes []int // in the network, for each of its own up to the end
}

// newCore returns nil if the context ends.
func newCore(ctx context.Context, net *instance.Network) *core {
	nodes := slices.Concat([]int{0}, mandatoryCustomers(net), []int{net.Size() - 1})
	in := &instance.Instance{
		Vehicles: max(net.Vehicles(), 1), MaxDuration: max(net.Limit(), 0) * (1 + coreSlack), Coordinates: instance.NoCoordinates,
		Nodes: make([]instance.Node, len(nodes)), End: len(nodes) - 1, TravelTimes: make([][]float64, len(nodes)),
	}
	for a, i := range nodes {
		if ctx.Err() != nil {
			return nil
		}
		in.Nodes[a].Mandatory = net.Mandatory(i)
		times := timesOverOptional(net, i)
		for _, j := range nodes {
			in.TravelTimes[a] = append(in.TravelTimes[a], times[j])
		}
		for b := 1; b < a && a < in.End; b++ {
			if net.Conflict(i, nodes[b]) {
				in.Conflicts = append(in.Conflicts, [2]int{b, a})
			}
			if net.Symmetric() {
				// The two sums differ by rounding alone, which would cost the core its symmetry.
				least := min(in.TravelTimes[a][b], in.TravelTimes[b][a])
				in.TravelTimes[a][b], in.TravelTimes[b][a] = least, least
			}
		}
	}
	c := &core{in: in, nodes: nodes}
	if len(net.Rules()) > 0 {
		c.addTypes(net)
	}
	return c
}

// addTypes gives the core the vehicles of a network, with their windows and one kind of load. It is on the route model's
// common clock, where a visit is the middle of the service. Each type gets a home of its own after the other nodes, but
// for the first two, which take the places of the start and the end.
func (c *core) addTypes(net *instance.Network) {
	in, types := c.in, route.Of(net).Types
	widen := func(limit float64) *float64 { return new(min(limit*(1+coreSlack), math.MaxFloat64)) }
	// The customers that the same types serve need one skill, which just those types have.
	skillOf, skills := map[string]string{}, make([][]string, len(types))
	for _, a := range c.customers() {
		i, serving := c.nodes[a], make([]byte, len(types))
		earliest, latest := math.MaxFloat64, 0.0
		for k, t := range types {
			if t.Serves(i) {
				serving[k], earliest, latest = 1, min(earliest, t.Leave+t.Earliest[i]), max(latest, t.Leave+t.Latest[i])
			}
		}
		skill, known := skillOf[string(serving)]
		if !known {
			skill = strconv.Itoa(len(skillOf))
			skillOf[string(serving)] = skill
			for k := range types {
				if serving[k] == 1 {
					skills[k] = append(skills[k], skill)
				}
			}
		}
		node := &in.Nodes[a]
		node.Earliest, node.Latest, node.Demand, node.Skills = min(earliest, latest), widen(latest), net.Demand(i), []string{skill}
	}
	homes := []int{in.Start, in.End}
	for len(homes) < len(types) {
		homes, in.Nodes, in.TravelTimes = append(homes, len(in.Nodes)), append(in.Nodes, instance.Node{}), append(in.TravelTimes, nil)
	}
	for a, row := range in.TravelTimes {
		in.TravelTimes[a] = append(row, slices.Repeat([]float64{math.Inf(1)}, len(in.Nodes)-len(row))...)
	}
	in.Vehicles, in.Fleet = 0, make([]instance.Vehicle, net.Vehicles())
	for k, t := range types {
		start, end := homes[k], homes[k]
		if len(types) == 1 {
			end = in.End
		}
		for _, a := range c.customers() {
			// No route is at a customer before its Earliest, or after its Latest. Both legs are +Inf if it is not served.
			in.TravelTimes[start][a], in.TravelTimes[a][end] = t.Earliest[c.nodes[a]], max(0, t.Limit()-t.Latest[c.nodes[a]])
		}
		vehicle := instance.Vehicle{Start: &start, End: &end, ShiftStart: new(t.Leave), ShiftEnd: widen(t.Leave + t.Limit()), Skills: skills[k]}
		if capacity := net.Types()[k].Capacity(); !math.IsInf(capacity, 1) {
			vehicle.Capacity = &capacity
		}
		for _, v := range t.Vehicles {
			in.Fleet[v] = vehicle
		}
	}
}

// timesOverOptional is Dijkstra's algorithm, on paths whose inner nodes are optional customers.
func timesOverOptional(net *instance.Network, from int) []float64 {
	times := slices.Repeat([]float64{math.Inf(1)}, net.Size())
	times[from] = 0
	var open []int
	for i := 1; i < net.Size()-1; i++ {
		if !net.Mandatory(i) {
			open = append(open, i)
		}
	}
	for at := from; ; {
		for j, leg := range net.Legs(at) {
			if t := times[at] + leg; t < times[j] {
				times[j] = t
			}
		}
		if len(open) == 0 {
			return times
		}
		nearest := 0
		for k, i := range open {
			if times[i] < times[open[nearest]] {
				nearest = k
			}
		}
		at, open[nearest] = open[nearest], open[len(open)-1]
		open = open[:len(open)-1]
	}
}

// A coreTrial records a search's one attempt at its core.
type coreTrial struct {
	dueAt   int64 // the work from which a search with no plan makes it
	refuted *core // set if the core was proven to have no plan
}

// coreIsDue reports whether the search should now try its core.
func (s *search) coreIsDue() bool {
	return s.settings.Method == Auto && !s.standing.best.found && s.scheduler.work >= s.core.dueAt
}

// tryCore ends the search if its core is proven to have no plan.
func (s *search) tryCore(ctx context.Context) {
	sc := s.scheduler
	s.core.dueAt = math.MaxInt64
	size := int64(len(mandatoryCustomers(s.net)) + 2)
	building := 2 * size * sc.squareSize()
	settings := Settings{Threads: s.settings.Threads, Seed: s.settings.Seed}
	t := trial{settings: settings, each: coreWork, left: coreWork}
	if s.settings.WorkLimit > 0 {
		t.left = min(t.left, s.settings.WorkLimit-(sc.work+building)/workUnit)
	}
	if s.memory.limited {
		t.settings.MemoryLimit = max(s.memory.spare, 1)
	}
	// A core that is not much smaller than the network is no easier, and would have a core of its own.
	if 2*size > int64(s.net.Size()) || len(s.net.Types()) > s.net.Size() || building > coreWork*workUnit || t.left <= 0 {
		return
	}
	c := newCore(ctx, s.net)
	if c == nil {
		return
	}
	granted := t.left
	if t.infeasible(ctx, c.in, c.customers()) {
		s.standing.bound, s.core.refuted = math.Inf(-1), c
	}
	sc.otherWork = building + (granted-t.left)*workUnit
	sc.account(false)
}

func (c *core) customers() []int {
	customers := make([]int, len(c.nodes)-2)
	for k := range customers {
		customers[k] = k + 1
	}
	return customers
}

// inNetwork translates customers of the core.
func (c *core) inNetwork(customers []int) []int {
	nodes := make([]int, len(customers))
	for k, i := range customers {
		nodes[k] = c.nodes[i]
	}
	return nodes
}
