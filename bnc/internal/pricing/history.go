package pricing

// Dual values change little from one search to the next, so the completion bounds of a complete search tell which labels
// matter in those that follow. A pruned search keeps only these. It proves nothing, but finds nearly the same routes with
// a small part of the labels. Bounds from a search with less ng-memory are cheaper, but lead it to no better routes.

import "math"

// A History holds what a worker has learnt from its searches for one vehicle type. The zero History is empty.
type History struct {
	// completion[d][i][s] is the value of the best way to finish a path of direction d at node i within time slot s.
	completion  [2][][timeSlots]float32
	arcs        []Arc
	loss        []float32 // by arc: how far the best route over it falls short of the best route
	best        float64
	near        []nearList // one for each count that was asked for
	loadPrice   int        // the index of the next price on load; 0 while loads do not bind
	unreachable unreachable
}

// HasBounds reports whether there are completion bounds to prune with.
func (g *History) HasBounds() bool { return g.completion[forward] != nil }

// Bytes returns the memory that the history holds.
func (g *History) Bytes() int64 {
	bytes := 8*timeSlots*len(g.completion[forward]) + 16*cap(g.arcs)
	bytes += 32 * reachSlots * len(g.unreachable.marks[forward])
	for _, near := range g.near {
		bytes += 12 * cap(near.arcs)
	}
	return int64(bytes)
}

// record keeps the completion bounds that the labels give, and the arcs that lose at most the slack. The labels must
// cover the whole horizon.
func (l *Labeller) record(slack float64) {
	g := l.history
	g.best = l.best
	for d := range g.completion {
		g.completion[d] = resize(g.completion[d], l.size)
		for i := range l.size {
			for s, cost := range l.opposite(d, i).index.best {
				g.completion[d][i][s] = float32(-float64(cost) * l.unit)
			}
		}
	}
	g.arcs, g.loss = g.arcs[:0], g.loss[:0]
	ceiling := l.costOf(l.best - slack)
	for j := range l.size {
		after := &l.opposite(forward, j).index.best
		for _, link := range l.sides[forward].nodes[j].links {
			index := &l.sides[forward].nodes[link.source].index
			slots := slotOf(horizon - int64(link.leg))
			least := int64(unreached)
			for s := index.firstSlot; s <= slots; s++ {
				least = min(least, index.best[s&(timeSlots-1)]+after[(slots-s)&(timeSlots-1)])
			}
			if least+link.cost <= ceiling {
				g.keep(l.graph.arcs[link.arc], float32(l.best+float64(least+link.cost)*l.unit))
			}
			l.work += 4 + max(slots-index.firstSlot, 0)
		}
	}
	l.work += int64(4 * timeSlots * l.size)
}

// keep adds an arc, once for all its links.
func (g *History) keep(arc Arc, loss float32) {
	if last := len(g.arcs) - 1; last >= 0 && g.arcs[last] == arc {
		g.loss[last] = min(g.loss[last], loss)
		return
	}
	g.arcs, g.loss = append(g.arcs, arc), append(g.loss, loss)
}

// promisingArcs returns the arcs of the graph that lose at most the slack.
func (l *Labeller) promisingArcs(slack float64) []Arc {
	l.chosen = l.chosen[:0]
	for a, arc := range l.history.arcs {
		if l.history.loss[a] <= float32(slack) && l.graph.Has(int(arc.From), int(arc.To)) {
			l.chosen = append(l.chosen, arc)
		}
	}
	l.work += int64(3 * len(l.history.arcs))
	return l.chosen
}

// pruneByHistory sets up direction d for a search that keeps the labels which the old bounds complete to within slack of the floor.
// It returns the ceiling of their cost.
func (l *Labeller) pruneByHistory(d int, floor, slack float64) (ceiling int64) {
	g := l.history
	// When all dual values have shifted, a completion has its part of the shift, by its time.
	shift := (floor - g.best) / timeSlots
	perUnit := -1 / l.unit
	for _, i := range l.graph.live[d] {
		for s, value := range g.completion[d][i] {
			cost := (float64(value) + shift*float64(s)) * perUnit
			l.completion[i][s] = unreached
			if math.Abs(cost) < unreached {
				l.completion[i][s] = int64(cost)
			}
		}
		l.work += timeSlots
	}
	return min(l.costOf(floor-slack), unreached-1)
}

// prorate sets up direction d for a beam with no completion bounds. It expects a route to gain the floor evenly over its time.
func (l *Labeller) prorate(d int, floor float64) {
	var even [timeSlots]int64
	for s := range even {
		even[s] = l.costOf(max(floor, 0) * float64(s) / timeSlots)
	}
	for _, i := range l.graph.live[d] {
		l.completion[i] = even
	}
	l.work += int64(timeSlots / 4 * len(l.graph.live[d]))
}
