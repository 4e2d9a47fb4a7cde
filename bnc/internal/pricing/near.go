package pricing

// Where there is no guide yet, heuristic pricing keeps to the arcs that waste least time on driving and waiting.

// nearArcs is how many arcs out of each customer, and into it, are near.
const nearArcs = 10

// near returns the near arcs of the current graph, with all those of the start and the end.
func (l *Labeller) near() []Arc {
	g, graph := l.guide, l.graph
	if g.nearOf == graph {
		return g.near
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
	g.nearOf, g.near = graph, g.near[:0]
	for _, arc := range graph.arcs {
		last := func(d int, i uint16) int64 { return least[d][(int(i)+1)*nearArcs-1] }
		if arc.From == 0 || int(arc.To) == l.size-1 || waste(arc) <= max(last(0, arc.From), last(1, arc.To)) {
			g.near = append(g.near, arc)
		}
	}
	l.work += int64(15 * len(graph.arcs))
	return g.near
}
