package pricing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/route"
)

var unlimited = Limits{Work: 1 << 50, Bytes: 1 << 40}

type clock struct {
	threads int
	refuses bool
}

func (c clock) Spend(int64) bool { return !c.refuses }
func (c clock) Overlap(int64)    {}
func (c clock) Threads() int     { return c.threads }

func graphOf(net *instance.Network, vehicle int) *Graph {
	return NewGraph(net, route.Of(net).Types[vehicle], ShortestTimes(route.Of(net), clock{}.Spend))
}

// A trial is a labeller on an awkward network, beside the list of all its feasible routes.
type trial struct {
	*Labeller
	arcs   *Graph
	past   History
	t      *testing.T
	seed   uint64
	random *rand.Rand
	routes [][]int
}

func eachTrial(t *testing.T, count uint64, do func(*trial)) {
	if testing.Short() {
		count /= 10
	}
	for seed := range count {
		in := brute.Sized(seed, 3+int(seed%5))
		switch seed % 3 {
		case 0:
			in = brute.SizedDay(seed, 3+int(seed%5))
		case 1:
			in = brute.SizedRound(seed, 3+int(seed%4))
			for i := range in.Nodes {
				in.Nodes[i].Crew, in.Nodes[i].After = 0, nil // they are none of pricing's business
			}
		}
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		if net.Size() == 2 {
			continue
		}
		c := &trial{Labeller: New(net, clock{threads: 1}), t: t, seed: seed, random: rand.New(rand.NewPCG(seed, 2))}
		vehicle := int(seed) % max(len(in.Fleet), 1)
		position := map[int]int{}
		for i := 1; i < net.Size()-1; i++ {
			position[net.Original(i)] = i
		}
		for _, route := range brute.RoutesOf(in, vehicle) {
			for k, i := range route {
				route[k] = position[i]
			}
			c.routes = append(c.routes, route)
		}
		memory := NewMemory(net, int(seed/5%4))
		for i := 1; i < net.Size()-1 && seed%2 == 0; i++ {
			for _, j := range net.Conflicts(i) {
				memory = memory.Separated(net, i, int(j), int(seed/2%3))
			}
		}
		c.SetMemory(memory)
		c.arcs = graphOf(net, net.TypeOf(vehicle))
		do(c)
	}
}

func (c *trial) allows(route []int) bool { return c.arcs.Holds(route) && !c.Forbids(route) }

func (c *trial) someCustomers(count int) []int32 {
	var customers []int32
	for _, k := range c.random.Perm(c.size - 2)[:min(count, c.size-2)] {
		customers = append(customers, int32(k+1))
	}
	return customers
}

func (c *trial) drawObjective() Objective {
	p := Objective{Visits: make([]float64, c.size)}
	for i := 1; i < c.size-1; i++ {
		p.Visits[i] = 12*c.random.Float64() - 3
	}
	for range c.random.IntN(3) {
		p.Sets = append(p.Sets, SetGain{Nodes: c.someCustomers(2 + c.random.IntN(3)), Gain: 8*c.random.Float64() - 5})
	}
	taken := make([]uint64, c.size)
	for range c.random.IntN(5) {
		nodes := c.someCustomers(3 + c.random.IntN(3))
		subset := &Subset{Members: nodes[:min(3, len(nodes))], Nodes: nodes, Slot: TakeSlot(taken, nodes)}
		for k, i := range nodes {
			for _, j := range nodes[:k] {
				if c.random.IntN(4) > 0 {
					subset.Edges = append(subset.Edges, [2]int32{i, j})
				}
			}
		}
		p.Penalties = append(p.Penalties, Penalty{Subset: subset, Amount: 6 * c.random.Float64()})
	}
	c.SetObjective(p)
	return p
}

// valueByDefinition follows the comments on the types of Objective.
func valueByDefinition(p Objective, route []int) (value float64) {
	for k, i := range route {
		value += p.Visits[i]
		for _, set := range p.Sets {
			if k > 0 && slices.Contains(set.Nodes, int32(i)) && slices.Contains(set.Nodes, int32(route[k-1])) {
				value += set.Gain
			}
		}
	}
	for _, penalty := range p.Penalties {
		unpaired, last := false, int32(0)
		for _, customer := range route {
			i := int32(customer)
			unpaired = unpaired && (slices.Contains(penalty.Edges, [2]int32{last, i}) || slices.Contains(penalty.Edges, [2]int32{i, last}))
			if slices.Contains(penalty.Members, i) {
				if unpaired {
					value -= penalty.Amount
				}
				unpaired = !unpaired
			}
			last = i
		}
	}
	return value
}

func bestOf(p Objective, routes [][]int) float64 {
	best := 0.0
	for _, route := range routes {
		best = max(best, valueByDefinition(p, route))
	}
	return best
}

func (c *trial) violationsOf(route []int) (violations [][]int) {
	for last, j := range route {
		for first, i := range route[:last] {
			if i == j || c.net.Conflict(i, j) {
				violations = append(violations, route[first:last+1])
			}
		}
	}
	return violations
}

func (c *trial) remember(violations [][]int) {
	grown := c.memory.Grown(c.net, violations)
	require.NotSame(c.t, c.memory, grown, "seed %d: pricing met a violation that its memory forbids", c.seed)
	c.SetMemory(grown)
}

// priceFully prices exactly, with as much more memory as it takes to stop labels from cycling.
func (c *trial) priceFully() Result {
	for {
		found := c.Price(c.arcs, &c.past, 0, unlimited)
		if found.Ending != Cycling {
			require.Equal(c.t, Complete, found.Ending, "seed %d", c.seed)
			return found
		}
		c.remember(c.violationsOf(found.Cycle))
	}
}

func TestPricingBoundsEveryRouteAndMeetsTheBestOnceItRemembers(t *testing.T) {
	met := 0
	eachTrial(t, 3000, func(c *trial) {
		p := c.drawObjective()
		want := bestOf(p, c.routes)
		for {
			found := c.priceFully()
			require.GreaterOrEqual(t, found.Best, want-1e-13, "seed %d", c.seed)
			for _, route := range found.Routes {
				require.InDelta(t, valueByDefinition(p, route.Customers), route.Value, 1e-9, "seed %d", c.seed)
				require.True(t, c.allows(route.Customers), "seed %d", c.seed)
			}
			if len(found.Routes) == 0 {
				return
			}
			if violations := c.violationsOf(found.Routes[0].Customers); len(violations) > 0 {
				c.remember(violations)
				continue
			}
			// Pricing may also admit a route that is late by a rounding error.
			if c.arcs.vehicle.Fits(found.Routes[0].Customers) {
				require.InDelta(t, want, found.Best, 1e-9, "seed %d", c.seed)
				met++
			}
			return
		}
	})
	require.Greater(t, met, 150)
}

func TestEliminationKeepsEveryRouteAboveTheFloor(t *testing.T) {
	removed := 0
	eachTrial(t, 3000, func(c *trial) {
		// Each round removes arcs and narrows windows, and the next must still see the routes that were to be kept.
		for range 3 {
			p := c.drawObjective()
			found := c.priceFully()
			require.GreaterOrEqual(t, found.Best, bestOf(p, c.routes)-1e-13, "seed %d", c.seed)
			floor := bestOf(p, c.routes) * c.random.Float64()
			if c.BoundCompletions(floor, unlimited) != Complete {
				return
			}
			useful := c.UsefulArcs(floor)
			removed += len(c.arcs.arcs) - len(useful.arcs)
			c.arcs = useful
			c.routes = slices.DeleteFunc(c.routes, func(route []int) bool { return valueByDefinition(p, route) < floor })
			for _, route := range c.routes {
				require.True(t, c.allows(route) && c.arcs.InWindows(route), "seed %d, route %v", c.seed, route)
			}
		}
	})
	require.Positive(t, removed)
}

func TestEnumerationListsEverySetAboveTheFloorOnce(t *testing.T) {
	listed, left := 0, 0
	eachTrial(t, 3000, func(c *trial) {
		p := c.drawObjective()
		c.priceFully()
		floor := bestOf(p, c.routes) * c.random.Float64()
		if c.BoundCompletions(floor, unlimited) != Complete {
			return
		}
		setOf := func(route []int) (set uint) {
			for _, i := range route {
				set |= 1 << i
			}
			return set
		}
		sets := map[uint]bool{}
		require.Equal(t, Complete, c.Enumerate(c.UsefulArcs(floor), floor, unlimited, func(route []int) bool {
			require.Empty(t, c.violationsOf(route), "seed %d", c.seed)
			require.True(t, c.arcs.Holds(route) && c.arcs.InWindows(route), "seed %d, route %v", c.seed, route)
			require.False(t, sets[setOf(route)], "seed %d, route %v", c.seed, route)
			sets[setOf(route)] = true
			return true
		}))
		for _, route := range c.routes {
			if sets[setOf(route)] {
				listed++
			} else {
				left++
				require.Less(t, valueByDefinition(p, route), floor, "seed %d, route %v", c.seed, route)
			}
		}
	})
	require.Positive(t, listed)
	require.Positive(t, left)
}

func TestOnlyACompleteSearchSaysSo(t *testing.T) {
	endings := map[Ending]int{}
	eachTrial(t, 1500, func(c *trial) {
		c.drawObjective()
		c.BoundCompletions(c.priceFully().Best-1, Limits{Slack: 1, Work: unlimited.Work, Bytes: unlimited.Bytes})
		p := c.drawObjective()
		limits := []Limits{
			{Beam: 1, Work: unlimited.Work, Bytes: unlimited.Bytes},
			{Slack: 0.5, Work: unlimited.Work, Bytes: unlimited.Bytes},
			{Work: 2000, Bytes: unlimited.Bytes},
			{Work: unlimited.Work, Bytes: 1000},
		}[c.seed%4]
		found := c.Price(c.arcs, &c.past, 0, limits)
		if endings[found.Ending]++; found.Ending == Complete {
			require.GreaterOrEqual(t, found.Best, bestOf(p, c.routes)-1e-13, "seed %d", c.seed)
		}
	})
	for _, ending := range []Ending{Complete, Truncated, TooLong, TooLarge} {
		require.Positive(t, endings[ending], ending)
	}
}

func onALattice(t *testing.T, c clock) (*Labeller, *Graph) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 150}
	for i := range 60 {
		in.Nodes = append(in.Nodes, instance.Node{X: 10 * math.Mod(float64(i), 8), Y: float64(i)})
	}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	l := New(net, c)
	l.SetMemory(NewMemory(net, 6))
	visits := make([]float64, net.Size())
	for i := 1; i < net.Size()-1; i++ {
		visits[i] = 1 + float64(i%7)/10
	}
	l.SetObjective(Objective{Visits: visits})
	return l, graphOf(net, 0)
}

func TestThreadsChangeNothing(t *testing.T) {
	one, graph := onALattice(t, clock{threads: 1})
	many, _ := onALattice(t, clock{threads: 4})
	found := one.Price(graph, new(History), 0, unlimited)
	require.Equal(t, found, many.Price(graph, new(History), 0, unlimited))
	var arcs [2][]Arc
	for k, l := range []*Labeller{one, many} {
		require.Equal(t, Complete, l.BoundCompletions(found.Best-3, unlimited))
		arcs[k] = l.UsefulArcs(found.Best - 3).Arcs()
	}
	require.Equal(t, arcs[0], arcs[1])
	require.Equal(t, one.Work(), many.Work())
	require.Len(t, many.workers, 4)
}

func TestPricingEndsWhenItsWorkIsRefused(t *testing.T) {
	l, graph := onALattice(t, clock{threads: 1, refuses: true})
	require.Equal(t, Stopped, l.Price(graph, new(History), 0, unlimited).Ending)
	require.Less(t, l.Work(), int64(10*workPortion))
}

func TestCompletionBoundsThatDropALabelSaySo(t *testing.T) {
	l, graph := onALattice(t, clock{threads: 1})
	endings := map[Ending]int{}
	for _, depth := range []float64{0.1, 3} {
		floor := l.Price(graph, new(History), 0, unlimited).Best - depth
		require.Equal(t, Complete, l.BoundCompletions(floor, unlimited))
		want, history := l.UsefulArcs(floor).Arcs(), new(History)
		l.Price(graph, history, 0, unlimited)
		ending := l.BoundCompletions(floor, Limits{Work: 1, Bytes: unlimited.Bytes})
		require.True(t, history.HasBounds())
		if endings[ending]++; ending == Complete {
			require.Equal(t, want, l.UsefulArcs(floor).Arcs())
		}
	}
	require.Equal(t, map[Ending]int{Complete: 1, Truncated: 1}, endings)
}

func TestShortestTimesEndWhenTheirWorkIsRefused(t *testing.T) {
	l, _ := onALattice(t, clock{threads: 1})
	calls := 0
	times := ShortestTimes(route.Of(l.net), func(int64) bool {
		calls++
		return calls < 3
	})
	require.Equal(t, 3, calls)
	require.Zero(t, slices.Max(times))
}
