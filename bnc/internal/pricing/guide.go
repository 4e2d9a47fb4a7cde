package pricing

// Dual values change little from one search to the next, so the completions of a complete search tell which labels matter in
// those that follow. A guided search keeps only these. It proves nothing, but finds nearly the same routes with a small
// part of the labels.

import "math"

// A guide holds values from a complete search.
type guide struct {
	// completion[d][i][s] is the value of the best way to finish a path of direction d at node i within time slot s.
	completion [2][][timeSlots]float64
	arcLoss    []float64 // by pair of nodes: how far the best route over the arc falls short of the best route
	best       float64
}

// Guided reports whether there is a guide to follow.
func (l *Labeller) Guided() bool { return l.guide.arcLoss != nil }

// record makes the labels the guide. They must cover the whole horizon.
func (l *Labeller) record() {
	g := &l.guide
	g.best = l.best
	for d := range g.completion {
		g.completion[d] = resize(g.completion[d], l.size)
		for i := range l.size {
			other := l.opposite(forward, i)
			if d == backward {
				other = &l.sides[forward].nodes[i]
			}
			for s, cost := range other.index.best {
				g.completion[d][i][s] = -float64(cost) * l.unit
			}
		}
	}
	g.arcLoss = resize(g.arcLoss, l.size*l.size)
	for pair := range g.arcLoss {
		g.arcLoss[pair] = math.Inf(1)
	}
	for j := range l.size {
		after := &l.opposite(forward, j).index.best
		for _, link := range l.sides[forward].nodes[j].links {
			before := &l.sides[forward].nodes[link.source].index.best
			slots := slotOf(horizon - link.leg)
			least := int64(unreached)
			for s := range slots + 1 {
				least = min(least, before[s&(timeSlots-1)]+after[(slots-s)&(timeSlots-1)])
			}
			g.arcLoss[int(link.source)*l.size+j] = l.best + float64(least+link.cost)*l.unit
			l.work += slots
		}
	}
	l.work += int64(l.size * (4*timeSlots + l.size/4))
}

// follow sets up direction d for a search that keeps the labels which the guide completes to within slack of the floor.
// It returns the ceiling of their cost.
func (l *Labeller) follow(d int, floor, slack float64) (ceiling int64) {
	g := &l.guide
	// When all dual values have shifted, a completion has its part of the shift, by its time.
	shift := (floor - g.best) / timeSlots
	l.completion = resize(l.completion, l.size)
	for i := range l.size {
		for s, value := range g.completion[d][i] {
			cost := -(value + shift*float64(s)) / l.unit
			l.completion[i][s] = unreached
			if math.Abs(cost) < unreached {
				l.completion[i][s] = int64(cost)
			}
		}
		n := &l.sides[d].nodes[i]
		n.active = 0
		for k := range n.links {
			if arc := l.arcs[n.links[k].arc]; g.arcLoss[int(arc.From)*l.size+int(arc.To)] <= slack {
				n.links[k], n.links[n.active] = n.links[n.active], n.links[k]
				n.active++
			}
		}
		l.work += int64(2*timeSlots + 5*len(n.links))
	}
	return min(l.costOf(floor-slack), unreached-1)
}
