// Package mincut finds minimum cuts in the small sparse graphs of fractional solutions.
//
// Flow is pushed from one node at a time along shortest augmenting paths, into sinks, each of which takes a limited
// amount. What is left over is behind a minimum cut, whose near side is the set of nodes that it can still reach. A
// search ends at the first sink with room, so a push costs little where sinks are many.
package mincut

// negligible is the capacity below which an edge or a sink counts as full.
const negligible = 1e-9

type halfEdge struct {
	head, next int32
	room       float64
}

type change struct {
	index int32 // a half edge, or the complement of a node whose sink changed
	room  float64
}

// A Graph is a flow network. The zero value is ready for Reset, and its memory is reused from one Reset to the next.
type Graph struct {
	// Steps counts the edges looked at. The caller may clear it.
	Steps int64

	first    []int32
	edges    []halfEdge // the twin of e is e^1
	sinkRoom []float64
	log      []change

	via   []int32
	seen  []uint64
	stamp uint64
	queue []int32
}

// Reset leaves n nodes with no edges and no sinks.
func (g *Graph) Reset(n int) {
	if len(g.first) != n {
		g.first, g.via = make([]int32, n), make([]int32, n)
		g.sinkRoom, g.seen = make([]float64, n), make([]uint64, n)
	}
	for i := range g.first {
		g.first[i] = -1
	}
	clear(g.sinkRoom)
	g.edges, g.log = g.edges[:0], g.log[:0]
}

// AddEdge joins u and v, with a capacity for each direction.
func (g *Graph) AddEdge(u, v int32, forward, backward float64) {
	e := int32(len(g.edges))
	g.edges = append(g.edges, halfEdge{v, g.first[u], forward}, halfEdge{u, g.first[v], backward})
	g.first[u], g.first[v] = e, e+1
}

// SetSink lets v absorb an amount of flow, which may be +Inf. Call it when no flow is pushed.
func (g *Graph) SetSink(v int32, amount float64) { g.sinkRoom[v] = amount }

// Push sends a finite amount from a node to the sinks, on top of earlier pushes, and returns the part that is stuck.
func (g *Graph) Push(from int32, amount float64) (stuck float64) {
	for amount > negligible {
		sink := g.search(from)
		if sink < 0 {
			return amount
		}
		sent := min(amount, g.sinkRoom[sink])
		for v := sink; v != from; v = g.edges[g.via[v]^1].head {
			sent = min(sent, g.edges[g.via[v]].room)
		}
		g.log = append(g.log, change{^sink, g.sinkRoom[sink]})
		g.sinkRoom[sink] -= sent
		for v := sink; v != from; v = g.edges[g.via[v]^1].head {
			e := g.via[v]
			g.log = append(g.log, change{e, g.edges[e].room}, change{e ^ 1, g.edges[e^1].room})
			g.edges[e].room -= sent
			g.edges[e^1].room += sent
			g.Steps += 2
		}
		amount -= sent
	}
	return 0
}

// Side returns the smallest near side of a minimum cut, for distinct nodes whose pushes got stuck. It is valid until
// the next call of Side or Push.
func (g *Graph) Side(from ...int32) []int32 {
	g.search(from...)
	return g.queue
}

// Undo takes back all flow.
func (g *Graph) Undo() {
	for k := len(g.log) - 1; k >= 0; k-- {
		if c := g.log[k]; c.index < 0 {
			g.sinkRoom[^c.index] = c.room
		} else {
			g.edges[c.index].room = c.room
		}
	}
	g.log = g.log[:0]
}

// search returns the nearest sink with room, or -1 with every reachable node in the queue.
func (g *Graph) search(from ...int32) int32 {
	g.stamp++
	g.queue = append(g.queue[:0], from...)
	for _, v := range from {
		if g.seen[v] = g.stamp; g.sinkRoom[v] > negligible {
			return v
		}
	}
	for k := 0; k < len(g.queue); k++ {
		for e := g.first[g.queue[k]]; e >= 0; e = g.edges[e].next {
			g.Steps++
			edge := &g.edges[e]
			if edge.room <= negligible || g.seen[edge.head] == g.stamp {
				continue
			}
			g.seen[edge.head], g.via[edge.head] = g.stamp, e
			if g.sinkRoom[edge.head] > negligible {
				return edge.head
			}
			g.queue = append(g.queue, edge.head)
		}
	}
	return -1
}
