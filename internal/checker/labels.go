package checker

// Bidirectional labelling with dominance. A label is a path from the start, or to the end. The backward side counts its
// time as the limit less the latest time at which it can be at its node, so both sides run the same code.
//
// A side grows one slice of time after another, and keeps this invariant: each relaxed path that ends in a finished
// slice is dominated by a label at its node. Once a side is pruned, that holds for the paths that begin a good route.

import (
	"cmp"
	"iter"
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
	extended          bool // over the edges that end within its slice
}

const labelSize = 2*56 + 8 // It is stored twice, with its peak.

// edge is an arc as one side drives it, with the windows of the arc and of its nodes worked in.
type edge struct {
	head           node
	arc            int32 // its index in the class
	leg, gain      int64
	last, soonest  int64  // the last time at its tail, and the first at its head
	regions, pairs uint64 // the slots that a label keeps
	next           int    // the labels of its tail before this one have been extended over it
}

// site is a node on one side.
type site struct {
	*slots
	gain, demand int64
	edges        []edge
	short        []edge // those that may end in the slice in which they begin

	byTime  []label // the labels of the finished slices
	peak    []int64 // the greatest value up to each of those
	upTo    []int32 // how many there are up to the end of each finished slice
	byValue []label // the same labels, from the least value
	fresh   []label // the labels of the slice in hand
	floor   int64   // a path that is worth no more before it pays for this visit is dominated
	winner  int     // the place in byValue of the last label that dominated a path
}

// side is one direction of a labelling.
type side struct {
	*labelling
	other  *side
	sites  []site
	done   int64 // the number of finished slices
	labels int
	pruned bool // only paths that begin a good route are kept
}

// labelling finds the best and the good relaxed routes of one class.
type labelling struct {
	*meter
	class             *class
	limit, capacity   int64
	shift             int // a slice is 2^shift ticks
	mostVisits        int32
	forward, backward *side
	best, good        int64
}

func (c *checker) newLabelling(g *gains, p *prices, slots []slots) *labelling {
	t := c.types[g.number-1]
	l := &labelling{meter: c.meter, class: g.class, limit: max(0, t.limit), capacity: t.capacity, mostVisits: int32(4*len(c.customers) + 64)}
	c.borrow(300*int64(len(g.arcs)) + 2500*int64(c.last))
	l.forward = &side{labelling: l, sites: make([]site, c.last+1)}
	l.backward = &side{labelling: l, sites: make([]site, c.last+1), other: l.forward}
	l.forward.other = l.backward
	for i := range c.last + 1 {
		l.forward.sites[i] = site{slots: &slots[i], gain: g.ofNode[i], demand: t.demand[i], floor: math.MinInt64}
		l.backward.sites[i] = l.forward.sites[i]
	}
	l.forward.sites[start].fresh = []label{{value: g.ofNode[start]}}
	l.backward.sites[c.last].fresh = []label{{}}

	listed := make([]uint64, len(g.arcs))
	for _, r := range p.rows {
		if r.word == "pairs" {
			for _, term := range r.arcs {
				if index, found := g.find(term.arc); found {
					listed[index] |= 1 << r.parameter
				}
			}
			c.work(10 * len(r.arcs))
		}
	}
	for index, a := range g.arcs {
		leg := t.leg(a.tail, a.head)
		from, until := g.windows[index].from, min(g.windows[index].until, t.close[a.head]-leg)
		if from > until {
			continue
		}
		e := edge{arc: int32(index), leg: leg, gain: g.ofArc[index], regions: sharedRegions(&slots[a.tail], &slots[a.head]), pairs: listed[index]}
		e.head, e.last, e.soonest = a.head, until, max(from+leg, t.open[a.head])
		l.forward.sites[a.tail].edges = append(l.forward.sites[a.tail].edges, e)
		e.head, e.last, e.soonest = a.tail, l.limit-e.soonest, l.limit-until
		l.backward.sites[a.head].edges = append(l.backward.sites[a.head].edges, e)
		c.work(20)
	}
	l.chooseSlices()
	return l
}

// chooseSlices makes a slice about as long as a short leg. Any length is correct.
func (l *labelling) chooseSlices() {
	var shortest []int64
	for _, at := range l.forward.sites {
		if len(at.edges) > 0 {
			shortest = append(shortest, slices.MinFunc(at.edges, func(a, b edge) int { return cmp.Compare(a.leg, b.leg) }).leg)
		}
	}
	length := l.limit
	if len(shortest) > 0 {
		slices.Sort(shortest)
		length = max(shortest[len(shortest)/2], l.limit/128)
	}
	l.shift = bits.Len64(uint64(length / 2))
	for _, s := range []*side{l.forward, l.backward} {
		for i := range s.sites {
			for _, e := range s.sites[i].edges {
				if e.leg>>l.shift == 0 {
					s.sites[i].short = append(s.sites[i].short, e)
				}
			}
		}
	}
}

// findBest sets best to the greatest value of a relaxed route, or to 0. The sides grow until their slices cover the
// limit together. A route then ends within the forward slices, or has an arc that leaves them for the backward ones.
func (l *labelling) findBest() {
	f, b := l.forward, l.backward
	f.advance()
	b.advance()
	for f.done+b.done <= l.limit>>l.shift {
		if f.labels <= b.labels {
			f.advance()
		} else {
			b.advance()
		}
	}
	for _, route := range f.sites[len(f.sites)-1].byTime {
		l.best = max(l.best, route.value)
	}
	for i := range f.sites {
		at := &f.sites[i]
		for n := range at.edges {
			e := &at.edges[n]
			for k := e.next; k < len(at.byTime) && at.byTime[k].time <= e.last; k++ {
				for e.arrival(&at.byTime[k])>>l.shift >= f.done {
					value, found := f.join(&at.byTime[k], e, l.best+1)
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
	for s.done <= s.limit>>s.shift {
		s.advance()
	}
}

// firstGood yields each wanted edge out of a node that lies on a good route, with the earliest label that begins one
// over it. Both sides must be finished.
func (s *side) firstGood(i node, wanted func(arc int32) bool) iter.Seq2[*edge, *label] {
	return func(yield func(*edge, *label) bool) {
		at := &s.sites[i]
		for n := range at.edges {
			e := &at.edges[n]
			for k := 0; wanted(e.arc) && k < len(at.byTime) && at.byTime[k].time <= e.last; k++ {
				if _, found := s.join(&at.byTime[k], e, s.good); found {
					if !yield(e, &at.byTime[k]) {
						return
					}
					break
				}
			}
		}
	}
}

func (e *edge) arrival(from *label) int64 { return max(from.time+e.leg, e.soonest) }

// advance finishes one more slice.
func (s *side) advance() {
	begin, end := s.done<<s.shift, (s.done+1)<<s.shift
	for i := range s.sites {
		at := &s.sites[i]
		for n := range at.edges {
			e := &at.edges[n]
			for ; e.next < len(at.byTime); e.next++ {
				from := &at.byTime[e.next]
				arrival := e.arrival(from)
				if arrival >= end || from.time > e.last {
					break
				}
				if arrival >= begin { // Otherwise it was extended while it was fresh.
					s.extend(from, e)
				}
			}
		}
		s.work(len(at.edges))
	}
	for again := true; again; {
		again = false
		for i := range s.sites {
			at := &s.sites[i]
			for k := range at.fresh { // No edge is a loop, so these stay in place.
				from := &at.fresh[k]
				if from.extended {
					continue
				}
				from.extended, again = true, true
				for n := range at.short {
					if e := &at.short[n]; e.arrival(from) < end && from.time <= e.last {
						s.extend(from, e)
					}
				}
			}
		}
	}
	for i := range s.sites {
		s.labels += len(s.sites[i].fresh)
		s.sites[i].settle()
	}
	s.done++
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
	if s.pruned {
		if _, found := s.join(from, e, s.good); !found {
			return
		}
	}
	path, allowed := s.follow(from, e)
	if !allowed || s.dominatedBySettled(to, &path) {
		return
	}
	before := len(to.fresh)
	s.work(before)
	if !to.insert(&to.fresh, &path) {
		return
	}
	if path.visits > s.mostVisits {
		fail("a relaxed route makes more than %d visits", s.mostVisits)
	}
	s.borrow(labelSize * int64(len(to.fresh)-before))
}

// dominates reports whether each way to go on from b is open to a too, and is worth as much after it.
func (s *slots) dominates(a, b *label) bool {
	return a.seen&^b.seen|a.barred&^b.barred == 0 && a.value >= b.value && a.time <= b.time && a.load <= b.load &&
		a.value-s.pay(a.odd&^b.odd) >= b.value
}

func (s *side) dominatedBySettled(at *site, path *label) bool {
	labels := at.byValue
	if at.winner < len(labels) && at.dominates(&labels[at.winner], path) {
		return true
	}
	k := len(labels) - 1
	for ; k >= 0 && labels[k].value >= path.value; k-- {
		if at.dominates(&labels[k], path) {
			at.winner = k
			s.work(len(labels) - k)
			return true
		}
	}
	s.work(len(labels) - k)
	return false
}

// insert adds a path to labels of which none dominates another, and keeps them so. It reports whether it did.
func (s *slots) insert(labels *[]label, path *label) bool {
	all := *labels
	for k := range all {
		if s.dominates(&all[k], path) {
			return false
		}
	}
	for k := len(all) - 1; k >= 0; k-- {
		if s.dominates(path, &all[k]) {
			all[k] = all[len(all)-1]
			all = all[:len(all)-1]
		}
	}
	all = append(all, *path)
	*labels = all
	return true
}

// settle files the fresh labels at the end of their slice.
func (at *site) settle() {
	slices.SortFunc(at.fresh, func(a, b label) int { return cmp.Compare(a.time, b.time) })
	for _, l := range at.fresh {
		peak := l.value
		if len(at.peak) > 0 {
			peak = max(peak, at.peak[len(at.peak)-1])
		}
		at.byTime, at.peak = append(at.byTime, l), append(at.peak, peak)
		// Every path has the slots and the load of its node. A label with no others dominates a later path once it has
		// paid for its odd slots. It need not pay for those of this node: the path has them too, or pays on arrival.
		if l.seen == at.own && l.barred == at.bars && l.load == at.demand {
			at.floor = max(at.floor, l.value-at.pay(l.odd&^at.member))
		}
	}
	at.upTo = append(at.upTo, int32(len(at.byTime)))

	slices.SortFunc(at.fresh, func(a, b label) int { return cmp.Compare(a.value, b.value) })
	old := len(at.byValue) - 1
	at.byValue = append(at.byValue, at.fresh...)
	for k := len(at.fresh) - 1; k >= 0; { // Merge from the top.
		if old >= 0 && at.byValue[old].value > at.fresh[k].value {
			at.byValue[old+k+1] = at.byValue[old]
			old--
		} else {
			at.byValue[old+k+1] = at.fresh[k]
			k--
		}
	}
	at.fresh = at.fresh[:0]
}

// join seeks a relaxed route of at least some value that consists of a label, an edge that it is in time for, and a
// label of the other side. That side must have finished the slices of all labels that fit.
func (s *side) join(from *label, e *edge, least int64) (value int64, found bool) {
	at := &s.other.sites[e.head]
	time, load, value := s.limit-e.arrival(from), s.capacity-from.load, from.value+e.gain
	seen, barred, odd := from.seen&e.regions, from.barred&e.regions, from.odd&e.pairs
	need := least - value
	count := int(at.upTo[time>>s.shift])
	k := count - 1
	for ; k >= 0 && at.peak[k] >= need; k-- {
		rest := &at.byTime[k]
		if rest.value < need || rest.time > time || rest.load > load || rest.seen&barred|rest.barred&seen != 0 {
			continue
		}
		if paid := rest.value - at.pay(rest.odd&odd); paid >= need {
			s.work(count - k)
			return value + paid, true
		}
	}
	s.work(count - k)
	return 0, false
}
