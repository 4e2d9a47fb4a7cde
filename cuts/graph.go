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
type Graph struct {
	net      *instance.Network
	symmetry Symmetry
	size     int
	end      int32

	// before and after are the least times to reach a node and to finish from it: +Inf where a route cannot.
	before, after []float64
	closure       []float64    // least times between all pairs, or nil
	apart         []bitset.Set // customers that share no route, by a conflict or for lack of time
	anyApart      bool
	nearest       [][]int32
}

// NewGraph analyses a network, with the most symmetry, up to the given one, that the network has.
//
// It reports its work to spend, if that is not nil, in units of about a nanosecond. If spend returns false, the graph
// is left with less knowledge, and gives fewer cuts.
func NewGraph(net *instance.Network, symmetry Symmetry, spend func(work int64) bool) *Graph {
	if !net.Reversible() {
		symmetry = min(symmetry, Undirected)
	}
	if !net.Symmetric() {
		symmetry = Directed
	}
	if spend == nil {
		spend = func(int64) bool { return true }
	}
	n := net.Size()
	g := &Graph{net: net, symmetry: symmetry, size: n, end: int32(n - 1), before: make([]float64, n), after: make([]float64, n)}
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
	g.findApart(spend)
	g.findNearest(spend)
	return g
}

// Symmetry returns the symmetry in use.
func (g *Graph) Symmetry() Symmetry { return g.symmetry }

// Canonical returns the arc that stands for (from, to) in points and cuts.
func (g *Graph) Canonical(from, to int32) (int32, int32) {
	if g.symmetry == Reversible && to == g.end {
		return 0, from
	}
	if g.symmetry != Directed && from > to {
		return to, from
	}
	return from, to
}

// Times returns the coefficients of a canonical arc in a timed cut: if both its ends are in the cut's set, if only its
// head is, and if only its tail is. They are shares of the time limit.
func (g *Graph) Times(from, to int32) (inside, entering, leaving float64) {
	limit := g.net.Limit()
	leg := g.net.Leg(int(from), int(to))
	if g.symmetry == Directed {
		return leg / limit, (leg + g.before[from]) / limit, (leg+g.after[to])/limit - 1
	}
	// The edge may be driven either way, and each of the two crossings of a route brings half of its time.
	return leg / limit, (leg+min(g.before[from], g.after[from]))/limit - 0.5, (leg+min(g.before[to], g.after[to]))/limit - 0.5
}

// Apart reports whether two customers are known to share no route, by a conflict or for lack of time.
func (g *Graph) Apart(i, j int32) bool { return g.apart[i].Has(j) }

func (g *Graph) isCustomer(i int32) bool { return i != 0 && i != g.end }

// leg returns the time of the variable that stands for (from, to).
func (g *Graph) leg(from, to int32) float64 {
	from, to = g.Canonical(from, to)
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

func (g *Graph) findApart(spend func(int64) bool) {
	n, words := g.size, bitset.Words(g.size)
	all := make(bitset.Set, n*words)
	g.apart = make([]bitset.Set, n)
	for i := range g.apart {
		g.apart[i] = all[i*words : (i+1)*words]
	}
	limit := g.net.Limit()
	for i := 1; i < n-1 && spend(int64(2*n)); i++ {
		for _, j := range g.net.Conflicts(i) {
			g.separate(int32(i), j)
		}
		for j := 1; j < i && g.closure != nil; j++ {
			if g.before[i]+g.closure[i*n+j]+g.after[j] > limit && g.before[j]+g.closure[j*n+i]+g.after[i] > limit {
				g.separate(int32(i), int32(j))
			}
		}
	}
}

func (g *Graph) separate(i, j int32) {
	g.apart[i].Add(j)
	g.apart[j].Add(i)
	g.anyApart = true
}

// findNearest lists the few nodes closest to each customer, the closest first.
func (g *Graph) findNearest(spend func(int64) bool) {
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
