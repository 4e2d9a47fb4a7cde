package checker

// Bidirectional labelling with dominance. A label is a path from the start, or to the end. The backward side counts its
// time as the limit less the latest time at which it can be at its node, so both sides run the same code.
//
// Time is cut into slices. A side finishes a few slices at a time, and keeps this invariant: each relaxed path that ends
// in a finished slice is dominated by a label at its node. Once the side is pruned, that holds for the paths that begin
// a good route.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// label is a path. Its value and load include those of its node.
type label struct {
	time, load, value int64
	seen              uint64 // the regions in which it has stayed since it visited their customer
	barred            uint64 // those in which it has stayed since it visited that or a partner
	odd               uint64 // the pairs rows with an odd number of visits in the current stretch
	visits            int32
	extended          bool // over the edges that end within its own batch
}

const labelSize = 56

// edge is an arc as one side drives it, with the windows of the arc and of its nodes worked in.
type edge struct {
	head           node
	arc            int32 // its index in the class
	leg, gain      int64
	last, soonest  int64  // the last time at its tail, and the first at its head
	regions, pairs uint64 // the slots that a label keeps
	next           int    // the labels of its tail before this one have been extended over it
}

func (e *edge) arrival(from *label) int64 { return max(from.time+e.leg, e.soonest) }

// batch holds the labels of one node in slices that were finished together.
type batch struct {
	labels []label // from the greatest value
	peak   int64   // the greatest value of this batch and the earlier ones
}

// site is a node on one side.
type site struct {
	*slots
	gain, demand int64
	edges        []edge // from the shortest

	fresh   []label // the labels of the slices in hand
	batches []batch // those of the finished slices
	byTime  []label // the same, from the earliest
	floor   int64   // a path that is worth no more before it pays for this visit is dominated
	winner  *label  // the last label that dominated a path
}

// side is one direction of a labelling.
type side struct {
	*labelling
	other   *side
	sites   []site
	batchOf []int // for each finished slice
	stride  int   // how many slices to finish next; any number is correct
	labels  int
	pruned  bool // only paths that begin a good route are kept
}

// labelling finds the best and the good relaxed routes of one class.
type labelling struct {
	*meter
	class             *class
	limit, capacity   int64
	shift, slices     int // a slice is 2^shift ticks, and so many cover the limit
	mostVisits        int32
	forward, backward *side
	best, good        int64
}

func (c *checker) newLabelling(g *gains, p *prices, slots []slots) *labelling {
	c.borrow(200*int64(len(g.arcs)) + 400*int64(c.last))
	t := c.types[g.number-1]
	l := &labelling{meter: c.meter, class: g.class, limit: max(0, t.limit), capacity: t.capacity}
	l.mostVisits = int32(4*len(c.customers) + 64)
	l.shift = bits.Len64(uint64(l.limit) >> 9)
	l.slices = int(l.limit>>l.shift) + 1
	forward, backward := make([]site, c.last+1), make([]site, c.last+1)
	l.forward = &side{labelling: l, sites: forward, stride: 8}
	l.backward = &side{labelling: l, sites: backward, stride: 8, other: l.forward}
	l.forward.other = l.backward
	for i := range forward {
		forward[i] = site{slots: &slots[i], gain: g.ofNode[i], demand: t.demand[i], floor: math.MinInt64}
		backward[i] = forward[i]
	}
	forward[start].fresh = []label{{value: g.ofNode[start]}}
	backward[c.last].fresh = []label{{}}

	listed := c.listedPairs(g, p)
	for index, a := range g.arcs {
		leg := t.leg(a.tail, a.head)
		from, until := g.windows[index].from, min(g.windows[index].until, t.close[a.head]-leg)
		if from > until {
			continue
		}
		e := edge{arc: int32(index), leg: leg, gain: g.ofArc[index], pairs: listed[index]}
		e.regions = sharedRegions(&slots[a.tail], &slots[a.head])
		e.head, e.last, e.soonest = a.head, until, max(from+leg, t.open[a.head])
		forward[a.tail].edges = append(forward[a.tail].edges, e)
		e.head, e.last, e.soonest = a.tail, l.limit-e.soonest, l.limit-until
		backward[a.head].edges = append(backward[a.head].edges, e)
		c.work(20)
	}
	for _, at := range slices.Concat(forward, backward) {
		slices.SortFunc(at.edges, func(a, b edge) int { return cmp.Compare(a.leg, b.leg) })
		c.work(20 * len(at.edges))
	}
	return l
}

// findBest sets best to the greatest value of a relaxed route, or to 0. The sides grow until their slices cover the
// limit together. A route then ends within the forward slices, or has an arc that leaves them for the backward ones.
func (l *labelling) findBest() {
	f, b := l.forward, l.backward
	f.advance(1)
	b.advance(1)
	for len(f.batchOf)+len(b.batchOf) < l.slices {
		smaller := f
		if b.labels < f.labels {
			smaller = b
		}
		smaller.advance(l.slices - len(f.batchOf) - len(b.batchOf))
	}
	for _, route := range f.sites[len(f.sites)-1].byTime {
		l.best = max(l.best, route.value)
	}
	middle := int64(len(f.batchOf)) << l.shift
	for _, at := range f.sites {
		for n := range at.edges {
			e := &at.edges[n]
			for k := e.next; k < len(at.byTime) && at.byTime[k].time <= e.last; k++ {
				for from := &at.byTime[k]; e.arrival(from) >= middle; {
					value, found := f.join(from, e, l.best+1)
					if !found {
						break
					}
					l.best = bounded(value)
				}
			}
		}
	}
}

// finish grows a side to the limit, with only the paths that begin a good route. The rest of such a route lies in the
// slices that the other side finished in findBest.
func (s *side) finish() {
	s.pruned = true
	for len(s.batchOf) < s.slices {
		s.advance(s.slices - len(s.batchOf))
	}
}

// firstGood returns the earliest label of a node that begins a good route over one of its edges, or nil.
// Both sides must be finished.
func (s *side) firstGood(at *site, e *edge) *label {
	for k := 0; k < len(at.byTime) && at.byTime[k].time <= e.last; k++ {
		if _, found := s.join(&at.byTime[k], e, s.good); found {
			return &at.byTime[k]
		}
	}
	return nil
}

// advance finishes one or more slices, up to a number.
func (s *side) advance(most int) {
	count := min(s.stride, most)
	begin, end := int64(len(s.batchOf))<<s.shift, int64(len(s.batchOf)+count)<<s.shift
	s.extendSettled(begin, end)
	for s.extendFresh(end) {
	}
	s.batchOf = append(s.batchOf, slices.Repeat([]int{len(s.sites[start].batches)}, count)...)
	fresh := 0
	for i := range s.sites {
		fresh += len(s.sites[i].fresh)
		s.sites[i].settle()
	}
	s.labels += fresh
	s.borrow(32 * int64(len(s.sites)))

	// A batch costs a pass over the edges, and its labels are compared in pairs.
	if fresh > 16*len(s.sites) {
		s.stride = max(1, s.stride/2)
	} else if fresh < 4*len(s.sites) {
		s.stride = min(2*s.stride, 32)
	}
}

// extendSettled extends the labels of the finished slices over the edges that they leave from begin to before end.
func (s *side) extendSettled(begin, end int64) {
	for i := range s.sites {
		at := &s.sites[i]
		for n := range at.edges {
			for e := &at.edges[n]; e.next < len(at.byTime); e.next++ {
				from := &at.byTime[e.next]
				arrival := e.arrival(from)
				if arrival >= end || from.time > e.last {
					break
				}
				if arrival >= begin { // Otherwise extendFresh has done it.
					s.extend(from, e)
				}
			}
		}
		s.work(len(at.edges))
	}
}

// extendFresh extends the new labels over the edges that they leave before end, and reports whether there were any.
func (s *side) extendFresh(end int64) (found bool) {
	for i := range s.sites {
		at := &s.sites[i]
		for k := range at.fresh { // No edge is a loop, so these stay in place.
			from := &at.fresh[k]
			if from.extended {
				continue
			}
			from.extended, found = true, true
			for n := 0; n < len(at.edges) && from.time+at.edges[n].leg < end; n++ {
				if e := &at.edges[n]; e.soonest < end && from.time <= e.last {
					s.extend(from, e)
				}
			}
		}
	}
	return found
}

// follow returns the path that goes on from a label over an edge, unless that breaks the load or the ng-memory.
func (s *side) follow(from *label, e *edge) (path label, allowed bool) {
	to := &s.sites[e.head]
	seen, barred, odd := from.seen&e.regions, from.barred&e.regions, from.odd&e.pairs
	if barred&to.own != 0 || seen&to.bars != 0 || from.load+to.demand > s.capacity {
		return label{}, false
	}
	return label{
		time: e.arrival(from), load: from.load + to.demand,
		value: bounded(from.value + e.gain + to.gain - to.pay(odd&to.member)),
		seen:  seen | to.own, barred: barred | to.bars, odd: odd ^ to.member,
		visits: from.visits + 1,
	}, true
}

// extend makes a fresh label of the path over an edge, unless it is of no use.
func (s *side) extend(from *label, e *edge) {
	s.work(1)
	to := &s.sites[e.head]
	if from.value+e.gain+to.gain <= to.floor {
		return
	}
	path, allowed := s.follow(from, e)
	if !allowed || to.winner != nil && to.dominates(to.winner, &path) {
		return
	}
	if s.pruned {
		if _, found := s.join(from, e, s.good); !found {
			return
		}
	}
	before := len(to.fresh)
	s.work(before)
	if s.dominatedBySettled(to, &path) || !to.insert(&to.fresh, &path) {
		return
	}
	if path.visits > s.mostVisits {
		fail("a relaxed route makes more than %d visits", s.mostVisits)
	}
	s.borrow(2 * labelSize * int64(len(to.fresh)-before)) // settle stores it twice.
}

// dominates reports whether each way to go on from b is open to a too, and is worth as much after it.
func (s *slots) dominates(a, b *label) bool {
	return a.seen&^b.seen|a.barred&^b.barred == 0 && a.value >= b.value && a.time <= b.time && a.load <= b.load &&
		a.value-s.pay(a.odd&^b.odd) >= b.value
}

func (s *side) dominatedBySettled(at *site, path *label) bool {
	for b := len(at.batches) - 1; b >= 0 && at.batches[b].peak >= path.value; b-- {
		labels := at.batches[b].labels
		s.work(1 + len(labels)/4)
		for k := 0; k < len(labels) && labels[k].value >= path.value; k++ {
			if at.dominates(&labels[k], path) {
				at.winner = &labels[k]
				return true
			}
		}
	}
	return false
}

// insert adds a path to labels that are sorted from the greatest value, unless one of them dominates it. It drops those
// that the path dominates.
func (s *slots) insert(labels *[]label, path *label) (added bool) {
	all, place := *labels, 0
	for ; place < len(all) && all[place].value >= path.value; place++ {
		if s.dominates(&all[place], path) {
			return false
		}
	}
	for place > 0 && all[place-1].value == path.value {
		place--
	}
	kept := place
	for k := place; k < len(all); k++ {
		if !s.dominates(path, &all[k]) {
			all[kept] = all[k]
			kept++
		}
	}
	*labels = slices.Insert(all[:kept], place, *path)
	return true
}

// settle makes a batch of the fresh labels.
func (at *site) settle() {
	b := batch{labels: slices.Clone(at.fresh), peak: math.MinInt64}
	if len(at.batches) > 0 {
		b.peak = at.batches[len(at.batches)-1].peak
	}
	for _, l := range at.fresh {
		b.peak = max(b.peak, l.value)
		// Every path has the slots and the load of its node. A label with no others dominates a later path once it has
		// paid for its odd slots. It need not pay for those of this node: the path has them too, or pays on arrival.
		if l.seen == at.own && l.barred == at.bars && l.load == at.demand {
			at.floor = max(at.floor, l.value-at.pay(l.odd&^at.member))
		}
	}
	slices.SortFunc(at.fresh, func(a, b label) int { return cmp.Compare(a.time, b.time) })
	at.batches, at.byTime, at.fresh = append(at.batches, b), append(at.byTime, at.fresh...), at.fresh[:0]
}

// join seeks a relaxed route of at least some value that consists of a label, an edge that it is in time for, and a
// label of the other side. That side must have finished the slices of all labels that fit.
func (s *side) join(from *label, e *edge, least int64) (value int64, found bool) {
	s.work(1)
	at := &s.other.sites[e.head]
	time, load, need := s.limit-e.arrival(from), s.capacity-from.load, least-from.value-e.gain
	seen, barred, odd := from.seen&e.regions, from.barred&e.regions, from.odd&e.pairs
	for b := s.other.batchOf[time>>s.shift]; b >= 0 && at.batches[b].peak >= need; b-- {
		labels := at.batches[b].labels
		s.work(1 + len(labels)/4)
		for k := 0; k < len(labels) && labels[k].value >= need; k++ {
			rest := &labels[k]
			if rest.seen&barred|rest.barred&seen != 0 || rest.time > time || rest.load > load {
				continue
			}
			if paid := rest.value - at.pay(rest.odd&odd); paid >= need {
				return from.value + e.gain + paid, true
			}
		}
	}
	return 0, false
}
