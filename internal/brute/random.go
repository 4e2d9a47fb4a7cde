package brute

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/topstmin/topstmin/instance"
)

// Random returns an awkward instance of up to 10 customers. A seed gives the same instance on every machine.
func Random(seed uint64) *instance.Instance {
	sizes := []int{0, 1, 2, 3, 3, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 10, 10}
	return Sized(seed, pick(rand.New(rand.NewPCG(seed, 0)), sizes...))
}

// Sized returns an awkward instance with the given number of customers. Over the seeds come round trips and open
// routes; asymmetric, zero and non-metric times; service at the depots; forbidden arcs; conflicts and groups;
// mandatory sets that cannot be served; fractional, zero and huge profits; idle vehicles; and limits that a route
// meets exactly, or within the tolerance on either side.
func Sized(seed uint64, customers int) *instance.Instance {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 1)), in: &instance.Instance{Name: fmt.Sprintf("random-%d-%d", seed, customers)}}
	g.terminals(customers)
	g.times()
	g.service()
	g.profits()
	g.forbid()
	g.conflicts()
	g.in.Vehicles = pick(g.Rand, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, customers+1, 1_000_000)
	g.limit()
	g.mandatory(pick(g.Rand, 0, 0, 0, 0.1, 0.1, 0.2, 0.2, 0.4, 1))
	return g.in
}

type generator struct {
	*rand.Rand
	in        *instance.Instance
	customers []int
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (g *generator) chance(p float64) bool { return g.Float64() < p }

// amounts returns a source of numbers up to top, all whole, all tenths or all arbitrary.
func (g *generator) amounts(top int) func() float64 {
	return pick(g.Rand,
		func() float64 { return float64(g.IntN(top + 1)) },
		func() float64 { return float64(g.IntN(10*top+1)) / 10 },
		func() float64 { return float64(g.Float64() * float64(top)) })
}

func (g *generator) terminals(customers int) {
	in := g.in
	shape := pick(g.Rand, "path", "path", "path", "anywhere", "round", "round", "open")
	n := customers + 2
	if shape == "round" || shape == "open" {
		n--
	}
	in.Nodes = make([]instance.Node, n)
	switch order := g.Perm(n); shape {
	case "path":
		in.End = n - 1
	case "anywhere":
		in.Start, in.End = order[0], order[1]
	case "round":
		in.Start, in.End = order[0], order[0]
	case "open":
		in.Start, in.End = order[0], instance.OpenEnd
	}
	for i := range n {
		if in.IsCustomer(i) {
			g.customers = append(g.customers, i)
		}
	}
}

func (g *generator) times() {
	in := g.in
	switch pick(g.Rand, "plane", "plane", "plane", "crowded", "sphere", "matrix", "matrix", "matrix") {
	case "plane":
		g.place(g.amounts(10))
	case "crowded": // Nodes coincide or line up, which gives zero times and ties.
		g.place(func() float64 { return float64(3 * g.IntN(3)) })
	case "sphere":
		in.Coordinates, in.Speed = instance.Geographic, 60
		for i := range in.Nodes {
			in.Nodes[i].Lat, in.Nodes[i].Lon = 50+g.Float64()/10, g.Float64()/10-0.05
		}
	case "matrix":
		g.matrix()
	}
}

func (g *generator) place(coordinate func() float64) {
	for i := range g.in.Nodes {
		g.in.Nodes[i].X, g.in.Nodes[i].Y = coordinate(), coordinate()
	}
}

func (g *generator) matrix() {
	in, n := g.in, len(g.in.Nodes)
	in.Coordinates = instance.NoCoordinates
	amount, symmetric := g.amounts(10), g.chance(0.4)
	zeros, gaps, detours := pick(g.Rand, 0, 0, 0.2, 0.6), pick(g.Rand, 0, 0, 0.15), pick(g.Rand, 0, 0.2)
	nought := pick(g.Rand, 0, 0, 0, 1e-9)
	for i := range n {
		in.TravelTimes = append(in.TravelTimes, make([]float64, n))
		for j := range n {
			t := amount()
			switch {
			case symmetric && j < i:
				t = in.TravelTimes[j][i]
			case g.chance(zeros):
				t = nought
			case g.chance(gaps):
				t = math.Inf(1)
			case g.chance(detours):
				t += 50
			}
			in.TravelTimes[i][j] = t
		}
	}
}

func (g *generator) service() {
	amount, share, atDepots := g.amounts(4), pick(g.Rand, 0, 0.5, 1), g.chance(0.3)
	for i := range g.in.Nodes {
		if customer := g.in.IsCustomer(i); customer && g.chance(share) || !customer && atDepots {
			g.in.Nodes[i].Service = amount()
		}
	}
}

func (g *generator) profits() {
	small := g.amounts(20)
	amount := pick(g.Rand, small, small, small, small, small, small,
		func() float64 { return 1 },
		func() float64 { return float64(5 * g.IntN(5)) },
		func() float64 { return 1 + float64(g.IntN(10))/1e5 },
		func() float64 { return float64(float64(g.IntN(10)) * 1e11) },
		func() float64 { return pick(g.Rand, 0, 1e12) + float64(g.IntN(10)) })
	zeros, atDepots := pick(g.Rand, 0, 0, 0, 0, 0, 0.2, 0.2, 0.2, 0.5, 1), g.chance(0.2)
	for i := range g.in.Nodes {
		if (atDepots || g.in.IsCustomer(i)) && !g.chance(zeros) {
			g.in.Nodes[i].Profit = amount()
		}
	}
}

func (g *generator) forbid() {
	share, inPairs := pick(g.Rand, 0, 0, 0, 0.1, 0.2, 0.45), g.chance(0.5)
	for i := range g.in.Nodes {
		for j := range g.in.Nodes {
			if inPairs && j < i || !g.chance(share) {
				continue
			}
			g.in.ForbiddenArcs = append(g.in.ForbiddenArcs, [2]int{i, j})
			if inPairs {
				g.in.ForbiddenArcs = append(g.in.ForbiddenArcs, [2]int{j, i})
			}
		}
	}
}

func (g *generator) conflicts() {
	share := pick(g.Rand, 0, 0, 0, 0.05, 0.1, 0.2, 0.4)
	for _, i := range g.customers {
		for _, j := range g.customers {
			if i != j && g.chance(share) {
				g.in.Conflicts = append(g.in.Conflicts, [2]int{i, j})
			}
		}
	}
	if g.chance(0.2) {
		for i := range g.in.Nodes {
			g.in.Nodes[i].Group = pick(g.Rand, "", "", "a", "a", "b", "c")
		}
	}
}

func (g *generator) mandatory(share float64) {
	for i := range g.in.Nodes {
		g.in.Nodes[i].Mandatory = g.chance(share)
	}
}

// someRoute returns a few customers in any order.
func (g *generator) someRoute() []int {
	route := g.Perm(len(g.customers))
	route = route[:min(len(route), 1+g.IntN(2+len(route)/3))]
	for k := range route {
		route[k] = g.customers[route[k]]
	}
	return route
}

// solvable is the most customers for which a generator looks at the best plan.
const solvable = 10

// hair returns what to add to a limit that is met exactly, to bring it to either side of the tolerance.
func (g *generator) hair() float64 {
	return pick(g.Rand, 0, 0, 0, 1e-6, -0.9e-6, -1e-6, -1.1e-6, -2e-6)
}

// limit sets the limit by the duration of some route: half the time, by that of a route of the best plan, so that
// the answer turns on whether it is accepted.
func (g *generator) limit() {
	in := g.in
	in.MaxDuration = 10
	for range 5 {
		if duration := in.Schedule(g.someRoute()).Duration; duration < math.Inf(1) {
			in.MaxDuration = duration
			break
		}
	}
	if g.chance(0.5) {
		in.MaxDuration = pick(g.Rand, in.MaxDuration, math.Ceil(in.MaxDuration), math.Floor(in.MaxDuration))
		if g.chance(0.04) {
			in.MaxDuration = pick(g.Rand, 0, 1e9)
		}
		return
	}
	if len(g.customers) <= solvable {
		if _, plan, _ := Solve(in); len(plan) > 0 {
			in.MaxDuration = 0
			for _, route := range plan {
				in.MaxDuration = max(in.MaxDuration, in.Schedule(route).Duration)
			}
		}
	}
	in.MaxDuration = max(0, in.MaxDuration+g.hair())
}
