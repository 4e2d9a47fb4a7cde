package cuts

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/simplex"
)

func network(t testing.TB, in *instance.Instance) *instance.Network {
	t.Helper()
	net, err := instance.Preprocess(context.Background(), in)
	require.NoError(t, err)
	return net
}

// coefficient reads a canonical arc's coefficient off a cut as its documentation says.
func coefficient(g *Graph, c *Cut, from, to int32) float64 {
	sum := 0.0
	tail, head := slices.Contains(c.Set, from), slices.Contains(c.Set, to)
	inside, entering, leaving := 1.0, 0.0, 0.0
	if c.Timing != Untimed {
		inside, entering, leaving = g.Times(c.Timing, from, to)
	}
	switch {
	case tail && head:
		sum = inside
	case head:
		sum = entering
	case tail:
		sum = leaving
	}
	for _, a := range c.Arcs {
		if a.From == from && a.To == to {
			sum += a.Value
		}
	}
	return sum
}

func excess(g *Graph, c *Cut, p Point) float64 {
	sum := -c.Limit
	for _, a := range p.Arcs {
		sum += a.Value * coefficient(g, c, a.From, a.To)
	}
	for _, v := range c.Visits {
		sum += v.Value * p.Visits[v.Customer]
	}
	return sum
}

// A trail is a route from the start to the end, or a cycle of customers, with its weight in a point.
type trail struct {
	weight float64
	nodes  []int
	cycle  bool
}

func pointOf(g *Graph, trails ...trail) Point {
	p := Point{Visits: make([]float64, g.size)}
	for _, t := range trails {
		nodes := slices.Concat([]int{0}, t.nodes, []int{g.size - 1})
		if t.cycle {
			nodes = slices.Concat(t.nodes, t.nodes[:1])
		}
		for _, i := range t.nodes {
			p.Visits[i] += t.weight
		}
		for k := 1; k < len(nodes); k++ {
			from, to := g.Canonical(int32(nodes[k-1]), int32(nodes[k]))
			if a := slices.IndexFunc(p.Arcs, func(a Arc) bool { return a.From == from && a.To == to }); a >= 0 {
				p.Arcs[a].Value += t.weight
			} else {
				p.Arcs = append(p.Arcs, Arc{from, to, t.weight})
			}
		}
	}
	return p
}

func planPoint(g *Graph, plan instance.Plan) Point {
	var trails []trail
	for _, route := range plan {
		if len(route) > 0 {
			trails = append(trails, trail{weight: 1, nodes: route})
		}
	}
	return pointOf(g, trails...)
}

// inNetwork translates routes of an instance to its network's numbering.
func inNetwork(net *instance.Network, routes [][]int) [][]int {
	node := map[int]int{}
	for i := 1; i < net.Size()-1; i++ {
		node[net.Original(i)] = i
	}
	translated := make([][]int, len(routes))
	for r, route := range routes {
		for _, i := range route {
			translated[r] = append(translated[r], node[i])
		}
	}
	return translated
}

func feasibleRoutes(in *instance.Instance, net *instance.Network) [][]int {
	return inNetwork(net, brute.Routes(in))
}

// worstExcess returns the most by which any set of disjoint routes, at most one for each vehicle, violates a cut.
func worstExcess(g *Graph, c *Cut, routes [][]int, vehicles int) float64 {
	table := make([]float64, g.size*g.size)
	for i := range g.end {
		for j := int32(1); j <= g.end; j++ {
			from, to := g.Canonical(i, j)
			table[int(i)*g.size+int(j)] = coefficient(g, c, from, to)
		}
	}
	for _, v := range c.Visits {
		for j := range g.size {
			table[int(v.Customer)*g.size+j] += v.Value
		}
	}
	single := slices.Repeat([]float64{math.Inf(-1)}, 1<<(g.size-2))
	for _, route := range routes {
		sum, last, set := 0.0, 0, 0
		for _, i := range route {
			sum, last, set = sum+table[last*g.size+i], i, set|1<<(i-1)
		}
		single[set] = max(single[set], sum+table[last*g.size+g.size-1])
	}
	best := make([]float64, len(single))
	for range vehicles {
		for set := len(best) - 1; set > 0; set-- {
			for part := set; part > 0; part = (part - 1) & set {
				best[set] = max(best[set], best[set&^part]+single[part])
			}
		}
	}
	return best[len(best)-1] - c.Limit
}

// degreeLP is the linear program of the degree rows alone, whose optima are points that violate much.
type degreeLP struct {
	t    testing.TB
	g    *Graph
	lp   *simplex.Solver
	arcs []Arc // the columns after the visits; column 0 counts the routes
}

func newDegreeLP(t testing.TB, g *Graph, vehicles int, cost func(from, to int32) float64) *degreeLP {
	lp, err := simplex.New(simplex.Problem{})
	require.NoError(t, err)
	d := &degreeLP{t: t, g: g, lp: lp}
	require.NoError(t, lp.AddRows(make([]simplex.Row, 2*g.size)...))
	// Row i counts the arcs out of node i, and row size+i those into it. Undirected arcs use the first kind only.
	into := func(i int32) int32 {
		if g.symmetry == Directed {
			return int32(g.size) + i
		}
		return i
	}
	add := func(cost, upper float64, a, b int32, value float64) {
		column := simplex.Column{Index: []int32{a, b}, Value: []float64{value, value}, Cost: cost, Upper: upper}
		if a == b {
			column.Index, column.Value = []int32{a}, []float64{2 * value}
		}
		require.NoError(t, lp.AddColumns(column))
	}
	_, last := g.Canonical(1, g.end)
	if last != g.end {
		last = 0
	}
	add(0, float64(vehicles), 0, into(last), -1)
	for i := int32(1); i < g.end; i++ {
		add(cost(i, i), 1, i, into(i), -1)
	}
	for i := range g.end {
		for j := range g.end + 1 {
			if from, to := g.Canonical(i, j); from == i && to == j && !math.IsInf(g.leg(i, j), 1) {
				d.arcs = append(d.arcs, Arc{From: i, To: j})
				upper := 1.0
				if !g.mayLieOnPath(i) {
					upper = 2
				}
				add(cost(i, j), upper, i, into(j), 1)
			}
		}
	}
	return d
}

func randomLP(t testing.TB, g *Graph, vehicles int, random *rand.Rand) *degreeLP {
	return newDegreeLP(t, g, vehicles, func(from, to int32) float64 {
		if from == to {
			return -0.5 - random.Float64()
		}
		return random.Float64()
	})
}

func (d *degreeLP) solve() (p Point, whole bool) {
	require.Equal(d.t, simplex.Optimal, d.lp.Solve(context.Background(), simplex.Settings{}).Status)
	values := d.lp.Values()
	p.Visits = append(slices.Clone(values[:d.g.end]), 0)
	for k, a := range d.arcs {
		if a.Value = values[int(d.g.end)+k]; a.Value > 1e-7 {
			p.Arcs = append(p.Arcs, a)
		}
	}
	return p, !slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v-math.Round(v)) > 1e-6 })
}

func (d *degreeLP) add(c *Cut) {
	row := simplex.Row{Lower: math.Inf(-1), Upper: c.Limit}
	for _, v := range c.Visits {
		row.Index, row.Value = append(row.Index, v.Customer), append(row.Value, v.Value)
	}
	for k, a := range d.arcs {
		if value := coefficient(d.g, c, a.From, a.To); value != 0 {
			row.Index, row.Value = append(row.Index, d.g.end+int32(k)), append(row.Value, value)
		}
	}
	require.NoError(d.t, d.lp.AddRows(row))
}

// roads returns an instance whose node 0 is the start and whose last node is the end, with every travel time the same.
func roads(nodes, vehicles int, travel, limit float64) *instance.Instance {
	in := &instance.Instance{
		Vehicles: vehicles, MaxDuration: limit, Nodes: make([]instance.Node, nodes), End: nodes - 1,
		Coordinates: instance.NoCoordinates,
	}
	for i := range nodes {
		in.TravelTimes = append(in.TravelTimes, slices.Repeat([]float64{travel}, nodes))
		in.TravelTimes[i][i] = 0
	}
	return in
}

// scattered returns customers at random in a square, with one pair in twenty in conflict.
func scattered(customers, vehicles int, limit float64, seed uint64) *instance.Instance {
	random := rand.New(rand.NewPCG(seed, 1))
	in := &instance.Instance{Vehicles: vehicles, MaxDuration: limit, End: customers + 1}
	for i := range customers + 2 {
		in.Nodes = append(in.Nodes, instance.Node{X: 100 * random.Float64(), Y: 100 * random.Float64(), Profit: 1})
		for j := 1; j < i && i <= customers; j++ {
			if random.IntN(20) == 0 {
				in.Conflicts = append(in.Conflicts, [2]int{i, j})
			}
		}
	}
	return in
}
