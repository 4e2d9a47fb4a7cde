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

// A move is a route.Move in the ticks of one direction.
type move struct {
	leg, opens, latest uint32
	breaks             uint8
}

func (r *resources) inTicks(d int, m route.Move) move {
	opens, latest := r.clock.ticks(m.Release), r.clock.ticksUp(m.Deadline)
	if d == backward {
		opens, latest = horizon-latest, horizon-opens
	}
	return move{uint32(r.clock.ticks(m.Leg)), uint32(opens), uint32(latest), m.Breaks}
}

func (r *resources) setMoves(arcs []Arc) {
	if r.simple {
		return
	}
	var moves []route.Move
	r.firstMove = make([]uint32, 1, 2*len(arcs)+1)
	for _, arc := range arcs {
		for d := range r.opens {
			_, head := arc.ends(d)
			moves = r.vehicle.Moves(moves[:0], int(arc.From), int(arc.To), head)
			for _, m := range moves {
				r.moves = append(r.moves, r.inTicks(d, m))
			}
			r.firstMove = append(r.firstMove, uint32(len(r.moves)))
		}
	}
}

// moveLink returns the times of a move along an arc, and the breaks that stay owed. It returns false if no label can make it.
func (g *Graph) moveLink(d int, arc Arc, m move) (link, bool) {
	source, head := arc.ends(d)
	opens, latest := max(int64(m.opens), g.opens[d][head]), min(int64(m.latest), g.latest(d, arc, head, int64(m.leg)))
	return link{
		source: int32(source), leg: m.leg, latest: uint32(latest), opens: uint32(opens),
		remembered: g.breaks &^ (uint64(m.breaks) << breakShift),
	}, latest >= g.opens[d][source] && opens+g.opens[1-d][head] <= horizon
}

// appendLinks appends the links of an arc, with their times alone.
func (g *Graph) appendLinks(links []link, d int, arc Arc) []link {
	if g.simple {
		return append(links, g.plainLink(d, arc))
	}
	at := 2*int(arc.id) + d
	for _, m := range g.moves[g.firstMove[at]:g.firstMove[at+1]] {
		if made, possible := g.moveLink(d, arc, m); possible {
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
	g := l.graph
	for d := range l.directions() {
		nodes := l.sides[d].nodes
		for i := range nodes {
			nodes[i].links = nodes[i].links[:0]
		}
		for a, arc := range arcs {
			_, head := arc.ends(d)
			first := len(nodes[head].links)
			links := g.appendLinks(nodes[head].links, d, arc)
			for k := first; k < len(links); k++ {
				links[k].arc, links[k].remembered = int32(a), links[k].remembered|g.needs.survive(d, arc)
				l.value(&links[k], arc)
			}
			nodes[head].links = links
			l.work += int64(10 * (len(links) - first))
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
