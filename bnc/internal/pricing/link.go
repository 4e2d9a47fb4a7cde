package pricing

// A link is an arc as one direction sees it, under one objective: it brings the labels of its source to the node that
// lists it. Links are made anew for each search, so that one labeller serves every graph.
type link struct {
	source, arc int32
	next        int32 // the first label of the source that has not crossed it
	leg, latest uint32
	cost        int64
	remembered  uint64 // the slots of the memory that survive it
	carried     uint64 // the slots of penalties that survive it
}

// linkOf returns an arc of the current graph as a link, with the node that is to list it.
func (l *Labeller) linkOf(d int, arc Arc) (made link, head int) {
	source, head := int(arc.From), int(arc.To)
	pair, leg := source*l.size+head, l.graph.leg(source, head)
	if d == backward {
		source, head = head, source
	}
	return link{
		source: int32(source), leg: uint32(leg), latest: uint32(max(l.graph.latest(d, arc, head, leg), 0)),
		cost: l.halfCost[source] + l.halfCost[head] + l.setCost[pair], remembered: l.remembered[pair], carried: l.carried[pair],
	}, head
}

// linkArcs gives the nodes of each direction their links.
func (l *Labeller) linkArcs(arcs []Arc) {
	for d := range l.directions() {
		nodes := l.sides[d].nodes
		for i := range nodes {
			nodes[i].links = nodes[i].links[:0]
		}
		for a, arc := range arcs {
			made, head := l.linkOf(d, arc)
			made.arc = int32(a)
			nodes[head].links = append(nodes[head].links, made)
		}
		l.work += int64(10 * len(arcs))
	}
}
