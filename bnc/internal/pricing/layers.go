package pricing

// Memory and penalties each multiply the labels. A layered search first prices without them, and keeps from then on only
// the labels that this coarser search completes to a good route (after Martinelli, Pecin and Poggi, 2014). Every route
// of a finer layer is one of the coarser, at no less value, so nothing is lost.

// A layer says what a search takes into account.
type layer int

const (
	coarse      layer = iota // the memory as it was at the outset
	unpenalised              // the whole memory
	whole                    // the memory and the penalties
)

func (l *Labeller) setLayer(at layer) {
	if l.layer == at {
		return
	}
	l.layer = at
	for d := range l.directions() {
		for head := range l.sides[d].nodes {
			links := l.sides[d].nodes[head].links
			for k := range links {
				link, pair := &links[k], head*l.size+int(links[k].source)
				link.remembered, link.carried = l.remembered[pair], 0
				if at == coarse {
					link.remembered = l.firstRemembered[pair]
				} else if at == whole {
					link.carried = l.arcCarried[link.arc]
				}
			}
		}
		l.work += int64(4 * len(l.arcs))
	}
}

var Layers = 3
var LayerWork [3]int64

// narrow runs the coarser layers, and leaves in l.bounds the completions of the routes below the ceiling.
func (l *Labeller) narrow(ceiling int64) Ending {
	defer l.setLayer(whole)
	for at := coarse; at < whole; at++ {
		if at == coarse && l.memory.first == l.memory || at == unpenalised && !l.penalised || Layers>>at&1 == 0 {
			continue
		}
		before := l.Work()
		l.setLayer(at)
		if ending := l.growHalves(ceiling, 0, 0); ending != Complete {
			return ending
		}
		if ending := l.growRest(ceiling); ending != Complete {
			return ending
		}
		for d := range l.directions() {
			l.bounds[d] = resize(l.bounds[d], l.size)
			for i := range l.size {
				l.bounds[d][i] = l.opposite(d, i).index.best
			}
		}
		l.arcBound = resize(l.arcBound, len(l.arcs))
		l.eachArcBound(func(link *link, _ int, least int64) { l.arcBound[link.arc] = least })
		l.bounded = true
		LayerWork[at] = l.Work() - before
	}
	return Complete
}

// eachArcBound calls do with a bound on the cost of the routes over each arc. The labels must cover the whole horizon.
func (l *Labeller) eachArcBound(do func(link *link, head int, least int64)) {
	for j := range l.size {
		after := &l.opposite(forward, j).index.best
		links := l.sides[forward].nodes[j].links
		for k := range links {
			link := &links[k]
			before := &l.sides[forward].nodes[link.source].index.best
			slots := slotOf(horizon - link.leg)
			least := int64(unreached)
			for s := range slots + 1 {
				least = min(least, before[s&(timeSlots-1)]+after[(slots-s)&(timeSlots-1)])
			}
			do(link, j, least+link.cost)
			l.work += slots
		}
	}
}

// activate moves the links of a direction that pass the test to the front, where the search in hand uses them.
func (l *Labeller) activate(d int, useful func(arc int32) bool) {
	for i := range l.sides[d].nodes {
		n := &l.sides[d].nodes[i]
		n.active = 0
		for k := range n.links {
			if useful(n.links[k].arc) {
				n.links[k], n.links[n.active] = n.links[n.active], n.links[k]
				n.active++
			}
		}
	}
	l.work += int64(6 * len(l.arcs))
}
