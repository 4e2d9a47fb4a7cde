package checker

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// relaxed is a relaxed route, with the earliest and the latest time at the tail of each of its arcs.
type relaxed struct {
	nodes []node
	times []window
}

// keepsMemory reports whether no stretch at the end of a path lies in a region, between its customer and that or a partner.
func (c *checker) keepsMemory(path []node) bool {
	for k := range len(path) - 1 {
		for _, ends := range []arc{{path[k], path[len(path)-1]}, {path[len(path)-1], path[k]}} {
			if h := ends.tail; c.isCustomer[h] && (ends.head == h || slices.Contains(c.regions[h].partners, ends.head)) &&
				!slices.ContainsFunc(path[k:], func(i node) bool { return !slices.Contains(c.regions[h].customers, i) }) {
				return false
			}
		}
	}
	return true
}

// enumerate returns every relaxed route of a class, straight from their definition, unless they are too many.
func (c *checker) enumerate(k *class) (routes []relaxed, complete bool) {
	kind, budget := c.types[k.number-1], 3000
	var grow func(path []node, times []window, time, load int64)
	grow = func(path []node, times []window, time, load int64) {
		if budget--; len(path) > 12 {
			budget = 0
		}
		if path[len(path)-1] == c.last {
			route, latest := relaxed{slices.Clone(path), slices.Clone(times)}, kind.limit
			for n := len(times) - 1; n >= 0; n-- {
				latest = min(latest-kind.leg(path[n], path[n+1]), times[n].until, kind.close[path[n]])
				route.times[n].until = latest
			}
			routes = append(routes, route)
		}
		for index, a := range k.arcs {
			if a.tail != path[len(path)-1] || budget <= 0 {
				continue
			}
			w := window{max(time, k.windows[index].from), k.windows[index].until}
			next, longer := max(w.from+kind.leg(a.tail, a.head), kind.open[a.head]), slices.Concat(path, []node{a.head})
			if w.from <= w.until && next <= kind.close[a.head] && load+kind.demand[a.head] <= kind.capacity && c.keepsMemory(longer) {
				grow(longer, append(times, w), next, load+kind.demand[a.head])
			}
		}
	}
	grow([]node{start}, nil, 0, 0)
	return routes, budget > 0
}

// crowded returns a day on which a route holds about four of six customers, and many paths meet at each.
func crowded(seed uint64) *instance.Instance {
	random := rand.New(rand.NewPCG(seed, 2))
	in := &instance.Instance{Vehicles: 2, MaxDuration: 32, Nodes: make([]instance.Node, 7), Conflicts: [][2]int{{1, 2}, {1, 3}, {4, 5}}}
	for i := range in.Nodes[1:] {
		in.Nodes[i+1] = instance.Node{X: 6 * random.Float64(), Y: float64(random.IntN(6)), Service: 3, Demand: float64(random.IntN(4))}
		if random.IntN(4) == 0 {
			in.Nodes[i+1].Earliest, in.Nodes[i+1].Latest = 10, new(12+10*random.Float64())
		}
	}
	if seed%4 == 0 {
		in.Capacity = new(7.0)
	}
	return in
}

func TestLabellingFindsExactlyTheBestAndTheGoodRoutes(t *testing.T) {
	compared := 0
	for seed := range 300 * *Soak {
		in := crowded(seed)
		if seed%2 == 1 {
			in = awkward(seed, 5)
		}
		random := rand.New(rand.NewPCG(seed, 3))
		c, s := open(t, in, "routes", random)
		d, k := drawer{random, c}, s.classes[random.IntN(len(s.classes))]
		for round := range 3 { // The later rounds meet the windows that the earlier ones left.
			d.regions([]float64{0.3, 0.6, 0.8, 1}[d.IntN(4)])
			p := &prices{profits: make([]int64, c.last+1)}
			for number := range d.between(0, 4) {
				c.addCut("pairs", d.cut("pairs", number+1))
				p.rows = append(p.rows, pricedRow{c.cuts[number+1], d.between(0, 30)})
			}
			g := c.gains(k, p)
			for i := range c.last {
				g.ofNode[i] = d.between(-10, 30)
			}
			for index := range g.ofArc {
				g.ofArc[index] = d.between(-5, 5)
			}
			routes, complete := c.enumerate(k)
			if !complete {
				break
			}
			compared += min(1, len(routes))
			compareLabelling(t, fmt.Sprintf("seed %d, round %d", seed, round), c, g, p, routes, d.between(0, 80))
		}
	}
	assert.Greater(t, compared, 400)
}

func compareLabelling(t *testing.T, name string, c *checker, g *gains, p *prices, routes []relaxed, gap int64) {
	var best int64
	for _, route := range routes {
		best = max(best, g.value(p, route.nodes))
	}
	wantWindows, wantSets := map[arc]window{}, map[string]bool{}
	for _, route := range routes {
		if g.value(p, route.nodes) < best-gap {
			continue
		}
		for n, a := range arcsOf(route.nodes) {
			w, known := wantWindows[a]
			if !known {
				w = route.times[n]
			}
			wantWindows[a] = window{min(w.from, route.times[n].from), max(w.until, route.times[n].until)}
		}
		set, proper := slices.Sorted(slices.Values(route.nodes[1:len(route.nodes)-1])), true
		for n, i := range set {
			proper = proper && !slices.ContainsFunc(set[:n], func(j node) bool { return i == j || c.conflicts[i][j] })
		}
		if proper {
			wantSets[fmt.Sprint(set)] = true
		}
	}
	label := func() *labelling {
		l := c.newLabelling(g, p, c.assignSlots(p))
		l.findBest()
		require.Equal(t, best, l.best, name)
		l.good = best - gap
		return l
	}

	var listed pool
	var sets []string
	c.listGood(label(), &listed)
	for _, route := range listed.routes {
		sets = append(sets, fmt.Sprint(route.customers))
	}
	slices.Sort(sets)
	require.Equal(t, slices.Sorted(maps.Keys(wantSets)), sets, name)

	label().narrow()
	windows := map[arc]window{}
	for index, a := range g.arcs {
		windows[a] = g.windows[index]
	}
	require.Equal(t, wantWindows, windows, name)
}
