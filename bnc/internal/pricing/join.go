package pricing

// A route is found as a forward label up to the middle of the horizon, an arc across it, and a backward label
// (Righini and Salani, 2006).

import (
	"cmp"
	"slices"
)

// middle is the time up to which the labels of each direction grow. Moving it towards the side with more labels saved nothing.
const middle = horizon/2 + 1

const (
	slotShift = 25
	timeSlots = horizon>>slotShift + 1
)

// A timeIndex finds the labels of a node that take at most some time.
type timeIndex struct {
	first     [timeSlots]int32 // the first label in or after each slot of time
	last      [timeSlots]int32 // the last label in or before each slot of time
	best      [timeSlots]int64 // the least cost in or before each slot
	cheapest  []int64          // the least cost up to each label
	firstSlot int64            // that holds a label, or timeSlots
}

func slotOf(time int64) int64 { return time >> slotShift & (timeSlots - 1) }

func (x *timeIndex) cheapestBy(time int64) int64 { return x.best[slotOf(time)] }

func (l *Labeller) buildIndex(d int) {
	for i := range l.sides[d].nodes {
		n := &l.sides[d].nodes[i]
		x := &n.index
		if len(n.labels) == 0 && x.firstSlot == timeSlots {
			continue
		}
		for s := range timeSlots {
			x.first[s], x.last[s], x.best[s] = int32(len(n.labels)), -1, unreached
		}
		x.cheapest = resize(x.cheapest, len(n.labels))
		least := int64(unreached)
		x.firstSlot = timeSlots
		for k := range n.labels {
			a := &n.labels[k]
			least = min(least, a.cost)
			s := slotOf(int64(a.time))
			x.firstSlot = min(x.firstSlot, s)
			x.cheapest[k], x.last[s], x.best[s] = least, int32(k), min(x.best[s], a.cost)
			x.first[s] = min(x.first[s], int32(k))
		}
		for s := 1; s < timeSlots; s++ {
			x.last[s], x.best[s] = max(x.last[s], x.last[s-1]), min(x.best[s], x.best[s-1])
			x.first[timeSlots-1-s] = min(x.first[timeSlots-1-s], x.first[timeSlots-s])
		}
		l.work += int64(2*timeSlots + 4*len(n.labels))
	}
}

// bestPartner returns the cheapest label of the other side that completes a over the link at a cost below the ceiling,
// or the first that it meets if any will do. The index is -1 if there is none.
func (w *worker) bestPartner(a *label, link *link, other *node, penalties *nodePenalties, ceiling int64, anyWillDo bool) (cost int64, partner int) {
	left, spare, guard := horizon-max(a.time+link.leg, link.opens), w.graph.full-a.load, w.graph.guard
	base := a.cost + link.cost
	visited, forbidden, unpaired := a.visited&link.remembered, a.forbidden&link.remembered, a.unpaired&link.carried
	room := ceiling - base
	partner = -1
	first := int(other.index.last[left>>slotShift])
	k := first
	for ; k >= 0 && other.index.cheapest[k] < room; k-- {
		b := &other.labels[k]
		if b.cost >= room || b.time > left || !atMost(b.load, spare, guard) || forbidden&b.visited|visited&b.forbidden != 0 {
			continue
		}
		if cost := b.cost + penalties.sum(unpaired&b.unpaired); cost < room {
			room, partner = cost, k
			if anyWillDo {
				break
			}
		}
	}
	w.work += int64(2*(first-k) + 15)
	return base + room, partner
}

// A Route is a sequence of customers with its value.
type Route struct {
	Customers []int
	Value     float64
}

// A Result is what Price found.
type Result struct {
	Ending Ending
	// Routes are worth more than the floor, the best first. For variety, each crosses the middle on another arc.
	Routes []Route
	// Best is the value of the first route, or the floor if there is none. After a Complete search it bounds the value
	// of every feasible route that the arcs allow.
	Best float64
	// Cycle is the path that ended a Cycling search.
	Cycle []int
	// Labels counts the labels that were kept.
	Labels int
}

// Price looks for routes of a graph that are worth more than the floor. The history is that of the graph's vehicle type.
func (l *Labeller) Price(graph *Graph, history *History, floor float64, limits Limits) Result {
	defer l.settle()
	l.graph, l.history = graph, history
	l.begin(limits)
	if ending := l.growHalves(floor); ending != Complete {
		return Result{Ending: ending, Best: floor, Cycle: l.cycle}
	}
	result := Result{Best: floor, Labels: l.sides[forward].count + l.sides[backward].count}
	if l.truncated {
		result.Ending = Truncated
	}
	found := make([][]Route, l.size)
	if !l.shareAll(append(slices.Clip(graph.live[forward]), l.size-1), func(w *worker, i int) { found[i] = w.bestAcross(i, l.ceilingFor(floor)) }) {
		return Result{Ending: Stopped, Best: floor}
	}
	result.Routes = slices.Concat(found...)
	for _, route := range result.Routes {
		result.Best = max(result.Best, route.Value)
	}
	l.best = floor
	slices.SortStableFunc(result.Routes, func(a, b Route) int { return cmp.Compare(b.Value, a.Value) })
	l.history.watchLoad(graph, result.Routes)
	return result
}

// growHalves grows the labels of both directions up to the middle; with slack, only those that the history keeps.
func (l *Labeller) growHalves(floor float64) Ending {
	slack := l.limits.Slack
	pruned := slack > 0 && l.history.HasBounds()
	arcs := l.graph.arcs
	if pruned {
		arcs = l.promisingArcs(slack)
	} else if l.limits.Near > 0 {
		arcs = l.near(l.limits.Near)
	}
	l.truncated = pruned || l.limits.Coarse || len(arcs) < len(l.graph.arcs)
	l.linkArcs(arcs)
	l.findUnreachable()
	price := l.loadPrice(floor)
	l.chargeLinks(price)
	l.resetSide(forward)
	l.resetSide(backward)
	for d := range l.directions() {
		over := interval{from: -1, until: middle, ceiling: unreached}
		if pruned {
			over.ceiling = l.pruneByHistory(d, floor, slack)
		} else if l.limits.Beam > 0 {
			over.ceiling = unreached - 1
			l.prorate(d, floor-float64(price)*float64(l.graph.full)*l.unit)
		}
		if ending := l.grow(d, over); ending != Complete {
			return ending
		}
		l.refund(d, price)
		l.buildIndex(d)
	}
	l.chargeLinks(-price)
	return Complete
}

// A junction joins a forward label to a backward one.
type junction struct {
	cost                int64
	from, first, second int
}

// perNode is the most routes that a search returns for each node past the middle.
const perNode = 3

// bestAcross returns the cheapest routes below the ceiling whose first node past the middle is i.
func (w *worker) bestAcross(i int, ceiling int64) []Route {
	nodes := w.sides[forward].nodes
	other, penalties := w.opposite(forward, i), &w.penalties[i]
	best := make([]junction, 0, 8)
	for k := range nodes[i].links {
		link := &nodes[i].links[k]
		source, after := &nodes[link.source], int64(middle)
		if i == w.size-1 || link.opens > middle {
			after = -1
		}
		p := int(source.index.first[slotOf(max(after-int64(link.leg), 0))])
		w.work += int64(3*(len(source.labels)-p) + 8)
		found := junction{cost: ceiling, from: int(link.source)}
		for ; p < len(source.labels); p++ {
			a := &source.labels[p]
			time := int64(a.time) + int64(link.leg)
			if time <= after || a.time > link.latest || a.cost+link.cost+other.index.cheapestBy(horizon-time) >= found.cost {
				continue
			}
			if cost, partner := w.bestPartner(a, link, other, penalties, found.cost, false); partner >= 0 {
				found.cost, found.first, found.second = cost, p, partner
			}
		}
		if found.cost < ceiling {
			at, _ := slices.BinarySearchFunc(best, found.cost, func(j junction, cost int64) int { return cmp.Compare(j.cost, cost) })
			if best = slices.Insert(best, at, found); len(best) >= perNode {
				best = best[:perNode]
				ceiling = best[perNode-1].cost
			}
		}
	}
	d, at := backward, i
	if w.graph.mirrored {
		d, at = forward, w.graph.mirror(i)
	}
	routes := make([]Route, len(best))
	for k, j := range best {
		tail := w.path(d, at, j.second)
		slices.Reverse(tail)
		routes[k] = Route{Customers: append(w.path(forward, j.from, j.first), tail...), Value: w.valueOf(j.cost)}
		w.work += int64(200 + 15*len(routes[k].Customers))
	}
	return routes
}
