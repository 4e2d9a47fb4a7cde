package cuts

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
)

// Symmetry says which arcs share a variable.
type Symmetry int

const (
	// Directed gives every arc its own variable.
	Directed Symmetry = iota
	// Undirected counts (i, j) and (j, i) as the one with i < j. It needs a symmetric network.
	Undirected
	// Reversible also counts (i, end) as (0, i), which a route with one customer so drives twice. It needs a
	// reversible network.
	Reversible
)

// maxClosure is the most nodes for which shortest times between all pairs are worth their cubic cost.
const maxClosure = 600

// A Graph is a network as the cuts see it. It is read-only, and so safe for concurrent use.
type Graph struct{ graph }

// Symmetry returns the symmetry in use.
func (g *Graph) Symmetry() Symmetry { return g.symmetry }

// Canonical returns the arc that stands for (from, to) in points and cuts.
func (g *Graph) Canonical(from, to int32) (int32, int32) { return g.canonical(from, to) }

// Times returns the coefficients of a canonical arc in a timed cut: if both its ends are in the cut's set, if only its
// head is, and if only its tail is. They are shares of the time limit.
func (g *Graph) Times(timing Timing, from, to int32) (inside, entering, leaving float64) {
	return g.timeShares(timing, from, to)
}

// Apart reports whether two customers are known to share no route, by a conflict, for lack of time, or because no
// vehicle can serve both.
func (g *Graph) Apart(i, j int32) bool { return g.areApart(i, j) }

// A graph is a Graph without its exported methods, which a Separator that embeds it would otherwise export too.
type graph struct {
	net      *instance.Network
	symmetry Symmetry
	size     int
	end      int32

	// before and after are the least times to reach a node and to finish from it: +Inf where a route cannot.
	before, after []float64
	closure       []float64    // least times between all pairs, or nil
	apart         []bitset.Set // customers that share no route
	anyApart      bool
	nearest       [][]int32
	resources     []resource

	timings             []Timing // those worth separating
	perTime             float64
	beforeSet, afterSet [Late + 1][]float64 // by timing and node, what an arc from or to there adds to its leg
}

// NewGraph analyses a network, with the most symmetry, up to the given one, that the network has. Time windows leave
// none.
//
// It reports its work to spend, if that is not nil, in units of about a nanosecond. If spend returns false, the graph
// is left with less knowledge, and gives fewer cuts.
func NewGraph(net *instance.Network, symmetry Symmetry, spend func(work int64) bool) *Graph {
	if !net.Reversible() {
		symmetry = min(symmetry, Undirected)
	}
	if !net.Symmetric() || net.Timed() {
		symmetry = Directed
	}
	if spend == nil {
		spend = func(int64) bool { return true }
	}
	n := net.Size()
	g := &Graph{graph{net: net, symmetry: symmetry, size: n, end: int32(n - 1), before: make([]float64, n), after: make([]float64, n)}}
	for i := 1; i < n-1; i++ {
		g.before[i], g.after[i] = net.FromStart(i), net.ToEnd(i)
	}
	g.before[g.end] = math.Inf(1)
	if symmetry != Reversible {
		g.after[0] = math.Inf(1)
	}
	if n <= maxClosure {
		g.closure = shortestTimes(net, spend)
	}
	g.findShares()
	g.findResources(spend)
	g.findApart(spend)
	g.findNearest(spend)
	return g
}

func (g *graph) canonical(from, to int32) (int32, int32) {
	if g.symmetry == Reversible && to == g.end {
		return 0, from
	}
	if g.symmetry != Directed && from > to {
		return to, from
	}
	return from, to
}

func (g *graph) timeShares(timing Timing, from, to int32) (inside, entering, leaving float64) {
	inside = g.net.Leg(int(from), int(to)) * g.perTime
	return inside, inside + g.beforeSet[timing][from], inside + g.afterSet[timing][to]
}

// findShares prepares timeShares. A route that comes from a into a set and goes on to b has the limit, less before(a) and
// after(b), for that. With h = min(before − c, after + c), any c gives h(a) + h(b) ≤ before(a) + after(b), so on
// undirected edges each of the two crossings may count h, and bring half of the limit.
func (g *graph) findShares() {
	direct := math.Inf(1)
	for i := 1; i < g.size-1; i++ {
		direct = min(direct, g.before[i]+g.after[i])
	}
	g.timings = []Timing{Even}
	if g.net.Limit() < 1e-300 {
		g.timings = nil
	} else if g.perTime = 1 / g.net.Limit(); g.symmetry == Undirected && direct*g.perTime > 0.1 {
		g.timings = []Timing{Even, Early, Late}
	}
	for _, timing := range g.timings {
		shift := [...]float64{Even: 0, Early: -direct / 2, Late: direct / 2}[timing]
		before, after := make([]float64, g.size), make([]float64, g.size)
		for i := range before {
			before[i], after[i] = g.before[i]*g.perTime, g.after[i]*g.perTime-1
			if g.symmetry != Directed {
				before[i] = min(g.before[i]-shift, g.after[i]+shift)*g.perTime - 0.5
				after[i] = before[i]
			}
		}
		g.beforeSet[timing], g.afterSet[timing] = before, after
	}
}

func (g *graph) areApart(i, j int32) bool { return g.apart[i].Has(j) }

func (g *graph) isCustomer(i int32) bool { return i != 0 && i != g.end }

// leg returns the time of the variable that stands for (from, to).
func (g *graph) leg(from, to int32) float64 {
	from, to = g.canonical(from, to)
	return g.net.Leg(int(from), int(to))
}

// shortestTimes is the algorithm of Floyd and Warshall. It returns nil if it is stopped.
func shortestTimes(net *instance.Network, spend func(int64) bool) []float64 {
	n := net.Size()
	times := make([]float64, 0, n*n)
	for i := range n {
		times = append(times, net.Legs(i)...)
	}
	for k := 1; k < n-1; k++ {
		onward := times[k*n : (k+1)*n]
		for i := range n - 1 {
			row := times[i*n : (i+1)*n][:len(onward)]
			first := row[k]
			for j, rest := range onward {
				if t := first + rest; t < row[j] {
					row[j] = t
				}
			}
		}
		if !spend(int64(n * n)) {
			return nil
		}
	}
	return times
}

func (g *graph) findApart(spend func(int64) bool) {
	n, words := g.size, bitset.Words(g.size)
	all := make(bitset.Set, n*words)
	g.apart = make([]bitset.Set, n)
	for i := range g.apart {
		g.apart[i] = all[i*words : (i+1)*words]
	}
	limit, typed := g.net.Limit(), len(g.net.Rules()) > 0
	for i := 1; i < n-1 && spend(int64(2*n)); i++ {
		for _, j := range g.net.Conflicts(i) {
			g.separate(int32(i), j)
		}
		for j := 1; j < i && typed; j++ {
			if g.net.Apart(i, j) {
				g.separate(int32(i), int32(j))
			}
		}
		for j := 1; j < i && g.closure != nil; j++ {
			if g.before[i]+g.closure[i*n+j]+g.after[j] > limit && g.before[j]+g.closure[j*n+i]+g.after[i] > limit {
				g.separate(int32(i), int32(j))
			}
		}
	}
}

func (g *graph) separate(i, j int32) {
	g.apart[i].Add(j)
	g.apart[j].Add(i)
	g.anyApart = true
}

// findNearest lists the few nodes closest to each customer, the closest first.
func (g *graph) findNearest(spend func(int64) bool) {
	const count = 12
	g.nearest = make([][]int32, g.size)
	for i := 1; i < g.size-1 && spend(int64(2*g.size)); i++ {
		legs := g.net.Legs(i)
		list := make([]int32, 0, count+1)
		worst := math.Inf(1)
		for j, leg := range legs {
			if leg >= worst {
				continue
			}
			k := len(list)
			list = append(list, 0)
			for ; k > 0 && legs[list[k-1]] > leg; k-- {
				list[k] = list[k-1]
			}
			list[k] = int32(j)
			if len(list) > count {
				list = list[:count]
				worst = legs[list[count-1]]
			}
		}
		g.nearest[i] = list
	}
}
