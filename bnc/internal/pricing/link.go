package pricing

// Breaks and several windows make parallel links, one for each route.Move. The breaks that a path has not yet taken are
// slots of its memory, which a link forgets when it takes them: forbidden ones in a forward label, and visited ones in a
// backward label. So a label that owes fewer breaks may dominate, and two paths join only if one has taken each.

import (
	"math/bits"

	"github.com/topstmin/topstmin/internal/route"
)

// breakShift is the slot of the first break.
const breakShift = 64 - route.MaxBreaks

// A link is an arc as one direction sees it, under one objective: it brings the labels of its source to the node that
// lists it. Links are made anew for each search, so that one labeller serves every graph.
type link struct {
	source, arc int32
	next        int32 // the first label of the source that has not crossed it
	// A label of at most the latest time may cross, and has at least the opening time after it.
	leg, latest, opens uint32
	cost               int64
	remembered         uint64 // the slots of the memory that survive it
	carried            uint64 // the slots of penalties that survive it
}

// ends returns the node from which a label of direction d crosses the arc, and the one that it reaches.
func (arc Arc) ends(d int) (source, head int) {
	if d == backward {
		return int(arc.To), int(arc.From)
	}
	return int(arc.From), int(arc.To)
}

// plainLink returns the times of an arc that has no breaks and no second window.
func (g *Graph) plainLink(d int, arc Arc) link {
	source, head := arc.ends(d)
	leg := g.leg(int(arc.From), int(arc.To))
	return link{source: int32(source), leg: uint32(leg), latest: uint32(max(g.latest(d, arc, head, leg), 0)), opens: uint32(g.opens[d][head])}
}

// moveLink returns the times of a move along an arc, and the breaks that stay owed. It returns false if no label can make it.
func (g *Graph) moveLink(d int, arc Arc, move route.Move) (link, bool) {
	source, head := arc.ends(d)
	leg, opens, latest := g.clock.ticks(move.Leg), g.clock.ticks(move.Release), g.clock.ticksUp(move.Deadline)
	if d == backward {
		opens, latest = horizon-latest, horizon-opens
	}
	opens, latest = max(opens, g.opens[d][head]), min(latest, g.latest(d, arc, head, leg))
	return link{
		source: int32(source), leg: uint32(leg), latest: uint32(latest), opens: uint32(opens),
		remembered: g.breaks &^ (uint64(move.Breaks) << breakShift),
	}, latest >= 0 && opens+g.opens[1-d][head] <= horizon
}

// appendLinks appends the links of an arc, with their times alone. moves is scratch space.
func (g *Graph) appendLinks(links []link, d int, arc Arc, moves *[]route.Move) []link {
	if g.simple {
		return append(links, g.plainLink(d, arc))
	}
	_, head := arc.ends(d)
	*moves = g.vehicle.Moves((*moves)[:0], int(arc.From), int(arc.To), head)
	for _, move := range *moves {
		if made, possible := g.moveLink(d, arc, move); possible {
			links = append(links, made)
		}
	}
	return links
}

// value gives a link of an arc its cost and its memory.
func (l *Labeller) value(made *link, arc Arc) {
	pair := int(arc.From)*l.size + int(arc.To)
	made.cost = l.halfCost[arc.From] + l.halfCost[arc.To] + l.setCost[pair]
	made.remembered, made.carried = made.remembered|l.remembered[pair], l.carried[pair]
}

// linkArcs gives the nodes of each direction their links. Those of one arc follow each other.
func (l *Labeller) linkArcs(arcs []Arc) {
	const plainWork, movesWork = 10, 70
	for d := range l.directions() {
		nodes := l.sides[d].nodes
		for i := range nodes {
			nodes[i].links = nodes[i].links[:0]
		}
		for a, arc := range arcs {
			_, head := arc.ends(d)
			first := len(nodes[head].links)
			links := l.graph.appendLinks(nodes[head].links, d, arc, &l.moves)
			for k := first; k < len(links); k++ {
				links[k].arc = int32(a)
				l.value(&links[k], arc)
			}
			nodes[head].links = links
		}
		if l.graph.simple {
			l.work += int64(plainWork * len(arcs))
		} else {
			l.work += int64(movesWork * len(arcs))
		}
	}
}

// overdue reports whether a label of direction d, at a node and a time, can no longer take one of the breaks that it owes.
func (r *resources) overdue(d, i int, time int64, owed uint64) bool {
	for ; owed != 0; owed &= owed - 1 {
		if time > r.due[d][i][bits.TrailingZeros64(owed)-breakShift] {
			return true
		}
	}
	return false
}
