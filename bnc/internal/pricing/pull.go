package pricing

// One node's part of a step. Most paths that reach a node are of no use, so each is first filtered on its cost and time
// alone, against a threshold for each bucket of time. The threshold is the lower of what the completion bounds allow, and
// the cost of an earlier label that remembers nothing and so dominates every dearer one.

import (
	"math/bits"
	"slices"
)

const (
	bucketShift = 24
	buckets     = horizon>>bucketShift + 1
)

// A head is the cost and the time of a label, kept apart from the rest so that filtering stays in the cache.
type head struct{ cost, time int64 }

// resetThresholds sets the thresholds of a direction's nodes for an interval.
func (l *Labeller) resetThresholds(d int, over interval) {
	for _, i := range l.graph.live[d] {
		here := &l.sides[d].nodes[i]
		here.nextBucket = (over.from + 1<<bucketShift) >> bucketShift
		for s := max(over.from, 0) >> bucketShift; s <= over.until>>bucketShift; s++ {
			here.thresholds[s] = unreached
			if over.ceiling < unreached {
				here.thresholds[s] = over.ceiling - l.completion[i][slotOf(horizon-s<<bucketShift)]
			}
		}
	}
	l.work += int64(len(l.graph.live[d]) * buckets / 2)
}

// lowerThresholds caps the thresholds from a bucket up to a time at the cost of a label that dominates all dearer ones.
func (n *node) lowerThresholds(from, end, cost int64) {
	for s := from; s <= end>>bucketShift && n.thresholds[s&(buckets-1)] > cost; s++ {
		n.thresholds[s&(buckets-1)] = cost
	}
}

// pull fills w.fresh with the labels that reach node i by the end of a step and are not dominated.
func (w *worker) pull(d, i int, end int64, over interval) {
	nodes := w.sides[d].nodes
	here := &nodes[i]
	w.fresh = w.fresh[:0]
	if w.graph.opens[d][i] > end {
		return
	}
	here.lowerThresholds(here.nextBucket, end, here.plainCost)
	x := extension{
		worker: w, d: d, i: i, here: here, end: end, over: over, ceiling: over.ceiling, lastDominator: label{cost: unreached},
		mark: w.marks[i], penalties: &w.penalties[i], demand: w.graph.demand[i],
		spare: w.graph.full - w.graph.demand[i], guard: w.graph.guard, breaks: w.graph.breaks,
		unreachable: &w.history.unreachable.marks[d][i],
	}
	if needs := &w.graph.needs; needs.slots != 0 {
		x.mark.visited |= needs.of[i]
	}
	// Labels that came over very short legs are out of order, so the last step looks at all.
	last, thresholds := end == over.until, &here.thresholds
	work := 30 + 3*len(here.links)
	for k := range here.links {
		link := &here.links[k]
		heads := nodes[link.source].heads
		p, leg, opens, cost := int(link.next), int64(link.leg), int64(link.opens), link.cost
		for ; p < len(heads); p++ {
			time := max(heads[p].time+leg, opens)
			if time > end {
				if last {
					continue
				}
				break
			}
			if heads[p].cost+cost < thresholds[time>>bucketShift&(buckets-1)] && time > over.from {
				x.extend(link, p, time)
			}
		}
		work += 3 * (p - int(link.next)) / 2
		link.next = int32(p)
	}
	here.nextBucket = end>>bucketShift + 1
	if w.limits.Coarse {
		w.fresh = slices.DeleteFunc(w.fresh, func(a label) bool { return a.cost > thresholds[a.time>>bucketShift] })
	}
	w.work += int64(work)
}

// An extension is what pull knows of its node.
type extension struct {
	*worker
	d, i                 int
	here                 *node
	end                  int64
	over                 interval
	mark                 marks
	penalties            *nodePenalties
	demand, spare, guard uint32 // spare is the most load with which a label may come
	unreachable          *[reachSlots]marks
	breaks               uint64
	ceiling              int64 // that of the interval, or what a label must beat to enter a full beam
	// Labels that follow each other over one link tend to lose to the same label, so that one is tried first.
	lastDominator label
}

// extend brings the pth label of a link's source to the node, unless its memory forbids that or it is dominated there.
func (x *extension) extend(link *link, p int, time int64) {
	parent, penalties := &x.sides[x.d].nodes[link.source].labels[p], x.penalties
	cost, beam := parent.cost+link.cost, x.limits.Beam
	x.work += 3
	if parent.time > link.latest || beam > 0 && cost+x.completion[x.i][slotOf(horizon-time)] >= x.ceiling {
		return
	}
	visited, forbidden := parent.visited&link.remembered, parent.forbidden&link.remembered
	if forbidden&x.mark.visited|visited&x.mark.forbidden != 0 || !atMost(parent.load, x.spare, x.guard) {
		return
	}
	if owed := (visited | forbidden) & x.breaks; owed != 0 && x.graph.overdue(x.d, x.i, time, owed) {
		return
	}
	unpaired := parent.unpaired & link.carried
	var next label
	next.cost, next.time, next.load = cost+penalties.sum(unpaired&penalties.member), uint32(time), parent.load+x.demand
	moot := x.unreachable[time>>reachShift&(reachSlots-1)]
	next.visited, next.forbidden = visited|x.mark.visited|moot.visited, forbidden|x.mark.forbidden|moot.forbidden
	next.unpaired = unpaired ^ penalties.member
	x.work += 5
	if x.lastDominator.dominates(&next, penalties, x.guard) {
		return
	}
	if winner := x.dominator(x.here, &next, penalties); winner != nil {
		x.lastDominator = *winner
		return
	}
	if x.over.joining && beam == 0 {
		if _, partner := x.bestPartner(parent, link, x.opposite(x.d, x.i), penalties, x.over.ceiling, true); partner < 0 {
			return
		}
	}
	next.visited, next.forbidden = next.visited&^moot.visited, next.forbidden&^moot.forbidden
	next.parent, next.from, next.hops = int32(p), uint16(link.source), parent.hops+1
	x.enter(&next, penalties)
	// A visit that the label leaves unpaired in a subset that holds the node is one that the other has just paid for.
	if x.limits.Coarse {
		x.here.plainCost = min(x.here.plainCost, next.cost)
		x.here.lowerThresholds(time>>bucketShift, x.end, next.cost)
	} else if next.visited&^x.mark.visited|next.forbidden&^x.mark.forbidden == 0 && parent.load == 0 {
		plain := next.cost + penalties.sum(next.unpaired&^penalties.member)
		x.here.plainCost = min(x.here.plainCost, plain)
		x.here.lowerThresholds(time>>bucketShift+1, x.end, plain)
	}
	if x.ceiling = x.over.ceiling; beam > 0 && len(x.fresh) >= beam {
		x.ceiling = min(x.ceiling, x.narrow(&x.completion[x.i]))
	}
}

func (a *label) dominates(b *label, penalties *nodePenalties, guard uint32) bool {
	if a.cost > b.cost || a.visited&^b.visited|a.forbidden&^b.forbidden != 0 || a.time > b.time || !atMost(a.load, b.load, guard) {
		return false
	}
	return penalties.within(a.unpaired&^b.unpaired, b.cost-a.cost)
}

// within reports whether the penalties in some slots add up to at most the slack.
func (t *nodePenalties) within(slots uint64, slack int64) bool {
	for ; slots != 0; slots &= slots - 1 {
		if slack -= t.amount[bits.TrailingZeros64(slots)&63]; slack < 0 {
			return false
		}
	}
	return true
}

// dominator returns a label of the node's front or of w.fresh that dominates b, or nil.
func (w *worker) dominator(here *node, b *label, penalties *nodePenalties) *label {
	winner, work := here.front.dominator(here.labels, b, penalties, w.graph.guard)
	if w.work += work; winner != nil {
		return winner
	}
	cost, notVisited, notForbidden := b.cost, ^b.visited, ^b.forbidden
	for k := range w.fresh {
		a := &w.fresh[k]
		if a.cost > cost {
			break
		}
		w.work += 2
		if a.visited&notVisited|a.forbidden&notForbidden == 0 && a.time <= b.time && atMost(a.load, b.load, w.graph.guard) &&
			penalties.within(a.unpaired&^b.unpaired, cost-a.cost) {
			return a
		}
	}
	return nil
}

// enter puts a label into w.fresh, and drops those that it dominates.
func (w *worker) enter(a *label, penalties *nodePenalties) {
	at := len(w.fresh)
	for at > 0 && w.fresh[at-1].cost >= a.cost {
		at--
	}
	w.work += int64(5*(len(w.fresh)-at) + 20)
	kept := at
	for k := at; k < len(w.fresh); k++ {
		if !a.dominates(&w.fresh[k], penalties, w.graph.guard) {
			if kept != k {
				w.fresh[kept] = w.fresh[k]
			}
			kept++
		}
	}
	w.fresh = append(w.fresh[:kept], label{})
	copy(w.fresh[at+1:], w.fresh[at:])
	w.fresh[at] = *a
}

// narrow keeps w.fresh to the beam, and returns the completed cost of the worst label that stays.
func (w *worker) narrow(completion *[timeSlots]int64) int64 {
	w.truncated, w.work = true, w.work+int64(2*len(w.fresh))
	at, worst, second := 0, int64(-unreached), int64(-unreached)
	for k := range w.fresh {
		cost := w.fresh[k].cost + completion[slotOf(horizon-int64(w.fresh[k].time))]
		if cost >= worst {
			at, worst, second = k, cost, worst
		} else {
			second = max(second, cost)
		}
	}
	if len(w.fresh) == w.limits.Beam {
		return worst
	}
	w.fresh = slices.Delete(w.fresh, at, at+1)
	return second
}

// keepFresh moves w.fresh to a node.
func (w *worker) keepFresh(here *node) {
	here.coming = here.coming[:0]
	if len(w.fresh) == 0 {
		return
	}
	// A label's time and its place in w.fresh make one number, which sorts faster than the label would.
	w.byTime = w.byTime[:0]
	for k := range w.fresh {
		w.byTime = append(w.byTime, uint64(w.fresh[k].time)<<placeBits|uint64(k))
	}
	slices.Sort(w.byTime)
	w.places = slices.Grow(w.places[:0], len(w.fresh))[:len(w.fresh)]
	for at, key := range w.byTime {
		k := key & (1<<placeBits - 1)
		here.coming, w.places[k] = append(here.coming, w.fresh[k]), int32(len(here.labels)+at)
	}
	w.work += here.front.merge(w.fresh, w.places)
}

// placeBits hold the place of a label among those of one step. Entering as many would take days.
const placeBits = 24
