package pricing

// Labels grow in steps of time. In a step each node in turn pulls in the labels that reach it by the step's end, so
// that the labels which may dominate them stay in the cache. A label a dominates a label b at the same node if
//
//	time(a) ≤ time(b),  load(a) ≤ load(b),  memory(a) ⊆ memory(b),  cost(a) + Σ penalties unpaired in a but not in b ≤ cost(b).

import (
	"math/bits"
	"slices"
)

// An Ending says how a search for labels ended.
type Ending int

// Only a Complete search gives a bound.
const (
	Complete  Ending = iota
	Truncated        // the beam dropped labels
	TooLong          // it reached its limit of work
	TooLarge         // it reached its limit of memory
	Circling         // a path has more visits than there are customers
	Stopped          // the search is over
)

// Limits cap one search.
type Limits struct {
	// Beam is the most labels that a node keeps in a step; 0 keeps all.
	Beam int
	// Slack, if positive, follows the guide: a label is kept only if that completes it to within Slack of the floor.
	Slack       float64
	Work, Bytes int64
}

// A pass is the state of one search.
type pass struct {
	limits    Limits
	workLimit int64
	truncated bool
	circle    []int // the path that ended the search as Circling
}

// An interval is the part of the time axis that labels are to cover: after from, and up to until.
type interval struct {
	from, until int64
	// ceiling, unless it is unreached, drops the labels that reach it with the cost in l.completion.
	ceiling int64
	// joining also drops those that no label of the other side completes below the ceiling.
	joining bool
}

func (l *Labeller) begin(limits Limits) {
	l.pass = pass{limits: limits, workLimit: l.Work() + limits.Work}
}

// plant leaves a side with only the label at its origin.
func (l *Labeller) plant(d int) {
	s := &l.sides[d]
	for i := range s.nodes {
		s.nodes[i].labels = s.nodes[i].labels[:0]
		s.nodes[i].front.reset()
	}
	origin := &s.nodes[d*(l.size-1)]
	origin.labels = append(origin.labels, label{parent: -1})
	s.count = 0
}

const (
	crowd          = 24 // labels for each node in a step
	shortestStride = horizon >> 11
)

// grow adds the labels of one direction over an interval.
func (l *Labeller) grow(d int, over interval) Ending {
	s := &l.sides[d]
	for i := range s.nodes {
		for k := range s.nodes[i].links {
			s.nodes[i].links[k].next = 0
		}
	}
	end, work := over.from, int64(0)
	step := func(w *worker, i int) {
		w.pull(d, i, end, over)
		w.keepFresh(&s.nodes[i])
	}
	for stride := l.graph.stride; ; {
		end = min(end+stride, over.until)
		before := s.count
		for batch := range slices.Chunk(l.graph.order[d], batchNodes) {
			work = l.share(batch, work, step)
			switch {
			case !l.pay():
				return Stopped
			case !l.publish(d, batch):
				return Circling
			case l.Work() > l.workLimit:
				return TooLong
			case labelBytes*int64(l.sides[forward].count+l.sides[backward].count) > l.limits.Bytes:
				return TooLarge
			}
		}
		if end == over.until && s.count == before {
			return Complete
		}
		// Entering a label takes time in proportion to the others of its step, so crowded steps are made shorter.
		if l.limits.Beam == 0 && s.count-before > crowd*l.size {
			stride = max(stride*2/3, shortestStride)
		}
	}
}

// pull fills w.fresh with the labels that reach node i by the end of a step and are not dominated.
func (w *worker) pull(d, i int, end int64, over interval) {
	nodes := w.sides[d].nodes
	here, mark, penalties := &nodes[i], w.marks[i], &w.penalties[i]
	last := end == over.until
	w.fresh = w.fresh[:0]
	opens, demand := w.graph.opens[d][i], w.graph.demand[i]
	if opens > end {
		return
	}
	worst := int64(unreached) // what a label must beat to enter a full beam
	// Labels that follow each other over one link tend to lose to the same label, so that one is tried first.
	rival := label{cost: unreached}
	var completion *[timeSlots]int64
	if over.ceiling < unreached {
		completion = &w.completion[i]
	}
	work := 20 + 4*len(here.links)
	for k := range here.links {
		link := &here.links[k]
		source := nodes[link.source].labels
		p := int(link.next)
		for ; p < len(source); p++ {
			parent := &source[p]
			time := max(int64(parent.time)+int64(link.leg), opens)
			if time > end {
				if last {
					continue
				}
				break
			}
			cost := parent.cost + link.cost
			if cost >= worst || parent.time > link.latest || time <= over.from {
				continue
			}
			if completion != nil && cost+completion[slotOf(horizon-time)] >= over.ceiling {
				continue
			}
			visited, barred, load := parent.visited&link.remembered, parent.barred&link.remembered, int64(parent.load)+demand
			if barred&mark.visited|visited&mark.barred != 0 || load > horizon {
				continue
			}
			unpaired := parent.unpaired & link.carried
			next := label{
				cost: cost + penalties.sum(unpaired&penalties.member), time: uint32(time), load: uint32(load),
				visited: visited | mark.visited, barred: barred | mark.barred, unpaired: unpaired ^ penalties.member,
				parent: int32(p), from: uint16(link.source), hops: parent.hops + 1,
			}
			work += 4
			if rival.dominates(&next, penalties) {
				continue
			}
			if winner := w.dominator(here, &next, penalties); winner != nil {
				rival = *winner
				continue
			}
			if over.joining {
				if _, partner := w.bestPartner(parent, link, w.opposite(d, i), penalties, over.ceiling, true); partner < 0 {
					continue
				}
			}
			if w.enter(&next, penalties); len(w.fresh) == w.limits.Beam {
				worst, w.truncated = w.fresh[len(w.fresh)-1].cost, true
			} else {
				worst = unreached
			}
		}
		work += 3 * (p - int(link.next))
		link.next = int32(p)
	}
	w.work += int64(work)
}

func (a *label) dominates(b *label, penalties *nodePenalties) bool {
	if a.cost > b.cost || a.visited&^b.visited|a.barred&^b.barred != 0 || a.time > b.time || a.load > b.load {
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
	winner, work := here.front.dominator(here.labels, b, penalties)
	if w.work += work; winner != nil {
		return winner
	}
	cost, notVisited, notBarred := b.cost, ^b.visited, ^b.barred
	for k := range w.fresh {
		a := &w.fresh[k]
		if a.cost > cost {
			break
		}
		w.work += 2
		if a.visited&notVisited|a.barred&notBarred == 0 && a.time <= b.time && a.load <= b.load &&
			penalties.within(a.unpaired&^b.unpaired, cost-a.cost) {
			return a
		}
	}
	return nil
}

// enter puts a label into w.fresh, and drops those that it dominates or pushes out of the beam.
func (w *worker) enter(a *label, penalties *nodePenalties) {
	at := len(w.fresh)
	for at > 0 && w.fresh[at-1].cost >= a.cost {
		at--
	}
	w.work += int64(5*(len(w.fresh)-at) + 20)
	kept := at
	for k := at; k < len(w.fresh); k++ {
		if !a.dominates(&w.fresh[k], penalties) {
			if kept != k {
				w.fresh[kept] = w.fresh[k]
			}
			kept++
		}
	}
	w.fresh = append(w.fresh[:kept], label{})
	copy(w.fresh[at+1:], w.fresh[at:])
	w.fresh[at] = *a
	if w.limits.Beam > 0 && len(w.fresh) > w.limits.Beam {
		w.fresh = w.fresh[:w.limits.Beam]
	}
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

// publish lets other nodes see the labels that a batch has gained. It returns false if one of them is going round in
// circles, which legs of no time allow for ever.
func (l *Labeller) publish(d int, batch []int) bool {
	s := &l.sides[d]
	for _, i := range batch {
		here := &s.nodes[i]
		for k := range here.coming {
			if a := &here.coming[k]; int(a.hops) > 2*l.size {
				l.circle = append(l.path(d, int(a.from), int(a.parent)), i)
				return false
			}
		}
		here.labels = append(here.labels, here.coming...)
		s.count += len(here.coming)
	}
	return true
}

// path returns the customers of the kth label of node i, from the origin of its direction on.
func (l *Labeller) path(d, i, k int) []int {
	nodes := l.sides[d].nodes
	at := &nodes[i].labels[k]
	path := make([]int, at.hops)
	for p := len(path) - 1; p >= 0; p-- {
		path[p] = i
		i = int(at.from)
		at = &nodes[i].labels[at.parent]
	}
	return path
}
