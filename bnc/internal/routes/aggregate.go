package routes

// Where many customers are nearly alike, the program answers a branch on one of them with its neighbour, at no loss. It
// cannot do so with a branch on a whole group: on the visits to the customers of one length of service, or on the
// entries into a town (Silva, Uchoa and Subramanian, 2024). Each is a row on visits and arcs, so it costs pricing nothing.

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// isAggregate reports whether a variable counts in a group: the customers from place A up to, but without, place B in the order
// of its kind.
func isAggregate(v tree.Variable) bool { return v.Kind >= visitsByService && v.Kind <= entriesInto }

// groups holds the orders of the customers, and the groups worth a branch. It depends on the network alone.
type groups struct {
	place      [aggregateKinds][]int32 // by kind and node; -1 at the start and the end
	aggregates []aggregate
}

// An aggregate is such a variable.
type aggregate struct {
	tree.Variable
	weight float64 // how much the group stands apart, among those of its kind
}

const (
	mostLevels   = 16 // of an amount that are told apart
	leastCluster = 3  // customers
)

func newGroups(net *instance.Network) *groups {
	g := new(groups)
	g.addLevels(visitsByService, net, net.Service)
	g.addLevels(visitsByProfit, net, net.Profit)
	g.addClusters(net)
	return g
}

func (g *groups) setOrder(kind tree.Kind, order []int) {
	place := slices.Repeat([]int32{-1}, len(order)+2)
	for k, i := range order {
		place[i] = int32(k)
	}
	g.place[kind-visitsByService] = place
}

// addLevels sorts the customers by an amount. Each level of it is a group, and so are those from each level up.
func (g *groups) addLevels(kind tree.Kind, net *instance.Network, amount func(int) float64) {
	order := make([]int, net.Size()-2)
	for k := range order {
		order[k] = k + 1
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(amount(i), amount(j)) })
	g.setOrder(kind, order)
	for from := 0; from < len(order); {
		to := min(from+len(order)/mostLevels+1, len(order))
		for to < len(order) && amount(order[to]) == amount(order[to-1]) {
			to++
		}
		if from > 0 || kind == visitsByService {
			g.aggregates = append(g.aggregates, aggregate{variable(kind, from, len(order)), 1})
		}
		if to < len(order) && amount(order[from]) == amount(order[to-1]) {
			g.aggregates = append(g.aggregates, aggregate{variable(kind, from, to), 1})
		}
		from = to
	}
}

// addClusters merges the customers by their mean distance, along chains of nearest neighbours. What is merged is a group,
// with the weight of that distance.
func (g *groups) addClusters(net *instance.Network) {
	n := net.Size()
	apart, members := make([]float64, n*n), make([][]int, n)
	for i := 1; i < n-1; i++ {
		members[i] = []int{i}
		for j := 1; j < n-1; j++ {
			apart[i*n+j] = min(net.Leg(i, j), net.Leg(j, i), net.Limit()) - (net.Service(i)+net.Service(j))/2
		}
	}
	var clusters []aggregate // A is the first member, and B the size
	for chain := []int{1}; n > 2 && len(members[1]) < n-2; {
		a, b := chain[len(chain)-1], 0
		if len(chain) > 1 {
			b = chain[len(chain)-2]
		}
		nearest := b
		for j := 1; j < n-1; j++ {
			if j != a && members[j] != nil && (nearest == 0 || apart[a*n+j] < apart[a*n+nearest]) {
				nearest = j
			}
		}
		if nearest != b {
			chain = append(chain, nearest)
			continue
		}
		a, b = min(a, b), max(a, b)
		for _, i := range [2]int{a, b} {
			if len(members[i]) >= leastCluster {
				clusters = append(clusters, aggregate{variable(entriesInto, i, len(members[i])), apart[a*n+b]})
			}
		}
		share := float64(len(members[b])) / float64(len(members[a])+len(members[b]))
		for j := 1; j < n-1; j++ {
			apart[a*n+j] += share * (apart[b*n+j] - apart[a*n+j])
			apart[j*n+a] = apart[a*n+j]
		}
		members[a], members[b] = append(members[a], members[b]...), nil
		chain = chain[:max(len(chain)-2, 1)]
	}
	g.setOrder(entriesInto, members[1])
	for _, c := range clusters {
		c.A = g.place[entriesInto-visitsByService][c.A]
		c.B += c.A
		g.aggregates = append(g.aggregates, c)
	}
}

func (g *groups) holds(v tree.Variable, i int) bool {
	place := g.place[v.Kind-visitsByService][i]
	return v.A <= place && place < v.B
}

// count returns how often a tour counts in an aggregate.
func (g *groups) count(t tour, v tree.Variable) (count int32) {
	inside := false
	for _, i := range t.customers {
		was := inside
		if inside = g.holds(v, i); inside && (!was || v.Kind != entriesInto) {
			count++
		}
	}
	return count
}

// row returns what a branch on an aggregate demands.
func (g *groups) row(b tree.Branch) *branchRow {
	row := &branchRow{variable: b.Variable, place: make([]uint8, len(g.place[0])), perVisit: 1, least: float64(b.Limit)}
	for i := range row.place {
		if g.holds(b.Variable, i) {
			row.set, row.place[i] = append(row.set, int32(i)), 1
		}
	}
	if !b.Up {
		row.perVisit, row.least = -1, -row.least
	}
	if b.Kind == entriesInto {
		row.perArc = -row.perVisit
	}
	return row
}
