package pricing

import "slices"

// While there are no completion bounds, heuristic pricing keeps to the arcs that waste least time on driving and waiting.

// A nearList holds the near arcs of a graph.
type nearList struct {
	count int
	arcs  []Arc
	graph *Graph
}

// near returns the arcs of the current graph that are among the nearest few out of their tail or into their head, with all
// those of the start and the end.
func (l *Labeller) near(nearArcs int) []Arc {
	at := slices.IndexFunc(l.history.near, func(list nearList) bool { return list.count == nearArcs })
	if at < 0 {
		at, l.history.near = len(l.history.near), append(l.history.near, nearList{count: nearArcs})
	}
	g, graph := &l.history.near[at], l.graph
	if g.graph == graph {
		return g.arcs
	}
	half := make([]int64, l.size)
	for i := range half {
		half[i] = graph.clock.ticks(l.net.Service(i) / 2)
	}
	waste := func(arc Arc) int64 {
		i, j := int(arc.From), int(arc.To)
		return max(graph.leg(i, j), graph.opens[forward][j]-(horizon-graph.opens[backward][i])) - half[i] - half[j]
	}
	// least[d] holds each node's least wastes, in increasing order.
	var least [2][]int64
	for d := range least {
		least[d] = make([]int64, l.size*nearArcs)
		for k := range least[d] {
			least[d][k] = unreached
		}
	}
	for _, arc := range graph.arcs {
		w := waste(arc)
		for d, i := range [2]uint16{arc.From, arc.To} {
			list := least[d][int(i)*nearArcs:][:nearArcs]
			for k := nearArcs - 1; k >= 0 && w < list[k]; k-- {
				if k < nearArcs-1 {
					list[k+1] = list[k]
				}
				list[k] = w
			}
		}
	}
	g.graph, g.arcs = graph, g.arcs[:0]
	for _, arc := range graph.arcs {
		last := func(d int, i uint16) int64 { return least[d][(int(i)+1)*nearArcs-1] }
		if arc.From == 0 || int(arc.To) == l.size-1 || waste(arc) <= max(last(0, arc.From), last(1, arc.To)) {
			g.arcs = append(g.arcs, arc)
		}
	}
	l.work += int64(15 * len(graph.arcs))
	return g.arcs
}
