package pricing

// Route enumeration (Baldacci, Christofides and Mingozzi, 2008). Once the gap is small, every set of customers that some
// route worth at least a floor visits can be listed. Elementary paths grow from the start, one customer at a time, for as
// long as a backward label completes them to the floor.
//
// Two paths through the same customers to the same node, which owe the same breaks, are merged into one that has the order
// and the time of the faster, and the cost and the unpaired visits of whichever has less.
// It can go wherever either can, at no more cost. Where links tie routes together, a slower order may be the one that meets
// another route, so no paths are merged.

import (
	"slices"

	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/route"
)

// A level holds the paths of one length.
type level struct {
	labels []label   // parent is an index into the level before, and from is the path's last node
	times  []float64 // as the vehicle type adds them up: in ticks, one route in a million would pass that is late
	hashes []uint64
	sets   []uint64 // the customers of each, in words of a bitset
	table  []int32  // open addressing by hash: one more than an index, or 0
}

// A step is what is kept of a path once its level is done with.
type step struct {
	parent int32
	node   uint16
}

// pathBytes is the memory of a path in a level, apart from its set, with the room that the lists keep to grow.
const pathBytes = 100

// An exit is a link whose source is its head, with its move in the model's own numbers.
type exit struct {
	link
	move route.Move
}

type enumeration struct {
	*worker
	ceiling   int64
	ordered   bool // every order is listed
	words     int
	out       [][]exit // by tail
	conflicts []uint64 // by node, in words of a bitset
	steps     [][]step // by length
	stepCount int
}

// Enumerate follows BoundCompletions, for a floor no lower and a part of the same graph. For each set of customers that
// an elementary route without conflicts visits, at a value of at least the floor, it calls list with the fastest order
// that it met, or under links with each order, in a slice that it will use again.
// It ends as TooLarge if list returns false.
func (l *Labeller) Enumerate(graph *Graph, floor float64, limits Limits, list func(customers []int) bool) Ending {
	defer l.settle()
	l.begin(limits)
	e := l.newEnumeration(graph, floor)
	paths, next := &level{labels: []label{graph.origin(forward)}, times: []float64{0}, hashes: []uint64{0}, sets: make([]uint64, e.words)}, new(level)
	perPath := int64(pathBytes + 12*e.words)
	growth := forecast{pathBytes: float64(perPath)}
	for len(paths.labels) > 0 {
		e.keepSteps(paths)
		next.reset(len(paths.labels))
		for p := range paths.labels {
			e.extend(paths, p, next)
			l.gather(1)
			held := int64(len(paths.labels)+len(next.labels))*perPath + int64(8*e.stepCount)
			switch {
			case !l.pay():
				return Stopped
			case l.Work() > l.workLimit:
				return TooLong
			case held > limits.Bytes:
				return TooLarge
			}
		}
		if !e.listFinished(next, list) {
			return TooLarge
		}
		if growth.hopeless(next, l.Work()-l.began, limits) {
			return TooLong
		}
		paths, next = next, paths
	}
	return Complete
}

func (l *Labeller) newEnumeration(graph *Graph, floor float64) *enumeration {
	e := &enumeration{worker: l.workers[0], ceiling: l.ceilingFor(floor), words: bitset.Words(l.size), out: make([][]exit, l.size)}
	e.ordered = len(graph.vehicle.Links) > 0
	var moves []route.Move
	for _, arc := range graph.arcs {
		moves = graph.vehicle.Moves(moves[:0], int(arc.From), int(arc.To), int(arc.To))
		for _, move := range moves {
			if made, possible := graph.moveLink(forward, arc, graph.inTicks(forward, move)); possible {
				l.value(&made, arc)
				made.source = int32(arc.To)
				e.out[arc.From] = append(e.out[arc.From], exit{made, move})
			}
		}
	}
	e.conflicts = make([]uint64, l.size*e.words)
	for i := range l.size {
		forbidden := bitset.Set(e.conflicts[i*e.words:][:e.words])
		forbidden.Add(int32(i))
		for _, j := range l.net.Conflicts(i) {
			forbidden.Add(j)
		}
	}
	l.work += int64(15 * len(graph.arcs))
	return e
}

func (e *enumeration) keepSteps(paths *level) {
	steps := make([]step, len(paths.labels))
	for p := range steps {
		steps[p] = step{paths.labels[p].parent, paths.labels[p].from}
	}
	e.steps, e.stepCount = append(e.steps, steps), e.stepCount+len(steps)
}

// extend adds the ways in which a path can go on to the next level. Those that reach the end join it too.
func (e *enumeration) extend(paths *level, p int, next *level) {
	a, set := &paths.labels[p], bitset.Set(paths.sets[p*e.words:][:e.words])
	links := e.out[a.from]
	e.work += int64(20 + 4*len(links))
	for k := range links {
		link, move := &links[k].link, &links[k].move
		j := int(link.source)
		other, penalties, mark := e.opposite(forward, j), &e.penalties[j], e.marks[j]
		time := int64(a.time) + int64(link.leg)
		if a.time > link.latest || a.cost+link.cost+other.index.cheapestBy(horizon-time) >= e.ceiling ||
			paths.times[p] > move.Deadline || !e.graph.roomFor(a.load, e.graph.demand[j]) || set.Meets(e.conflicts[j*e.words:][:e.words]) {
			continue
		}
		if _, partner := e.bestPartner(a, link, other, penalties, e.ceiling, true); partner < 0 {
			continue
		}
		unpaired := a.unpaired & link.carried
		e.work += 90
		b := label{
			cost: a.cost + link.cost + penalties.sum(unpaired&penalties.member),
			time: max(uint32(time), link.opens), load: a.load + e.graph.demand[j],
			visited: a.visited&link.remembered | mark.visited, forbidden: a.forbidden&link.remembered | mark.forbidden,
			unpaired: unpaired ^ penalties.member, parent: int32(p), from: uint16(j),
		}
		hash := paths.hashes[p] + scramble(uint64(j))
		if e.ordered {
			hash = scramble(hash)
		}
		next.add(e, b, max(paths.times[p]+move.Leg, move.Release), hash, set)
	}
}

// sameOrder reports whether two paths of the last level differ only in where they take their breaks and windows.
func (e *enumeration) sameOrder(p, q int32) bool {
	for length := len(e.steps) - 1; p != q; length-- {
		a, b := e.steps[length][p], e.steps[length][q]
		if a.node != b.node {
			return false
		}
		p, q = a.parent, b.parent
	}
	return true
}

// listFinished lists the paths of a level that have reached the end, and reports whether list took them all.
func (e *enumeration) listFinished(paths *level, list func([]int) bool) bool {
	route := make([]int, len(e.steps)-1)
	for p := range paths.labels {
		if a := &paths.labels[p]; int(a.from) == e.size-1 {
			for length, at := len(route), a.parent; length > 0; length-- {
				route[length-1], at = int(e.steps[length][at].node), e.steps[length][at].parent
			}
			if e.work += int64(10 * len(route)); !list(route) {
				return false
			}
		}
	}
	return true
}

func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

func (v *level) reset(expected int) {
	v.labels, v.times, v.hashes, v.sets = v.labels[:0], v.times[:0], v.hashes[:0], v.sets[:0]
	v.rehash(expected)
}

// rehash makes the table large enough for that many paths.
func (v *level) rehash(paths int) {
	size := 64
	for size < 2*paths {
		size *= 2
	}
	v.table = resize(v.table, size)
	clear(v.table)
	for p := range v.labels {
		at := v.home(v.hashes[p], v.labels[p].from)
		for v.table[at] != 0 {
			at = (at + 1) & (size - 1)
		}
		v.table[at] = int32(p + 1)
	}
}

func (v *level) home(hash uint64, node uint16) int {
	return int(scramble(hash^uint64(node)) & uint64(len(v.table)-1))
}

// add enters a path whose customers are those of the set and its last node, or merges it into its like.
func (v *level) add(e *enumeration, b label, time float64, hash uint64, before bitset.Set) {
	words := len(before)
	v.sets = append(v.sets, before...)
	set := bitset.Set(v.sets[len(v.sets)-words:])
	set.Add(int32(b.from))
	at := v.home(hash, b.from)
	for ; v.table[at] != 0; at = (at + 1) & (len(v.table) - 1) {
		p := int(v.table[at] - 1)
		if a := &v.labels[p]; v.hashes[p] == hash && a.from == b.from && (a.forbidden^b.forbidden)&e.graph.breaks == 0 &&
			slices.Equal(v.sets[p*words:][:words], set) && (!e.ordered || e.sameOrder(a.parent, b.parent)) {
			if time < v.times[p] {
				v.times[p], a.parent = time, b.parent
			}
			a.time, a.cost, a.unpaired = min(a.time, b.time), min(a.cost, b.cost), a.unpaired&b.unpaired
			v.sets = v.sets[:len(v.sets)-words]
			return
		}
	}
	v.labels, v.times, v.hashes = append(v.labels, b), append(v.times, time), append(v.hashes, hash)
	if v.table[at] = int32(len(v.labels)); 3*len(v.labels) > 2*len(v.table) {
		v.rehash(len(v.labels))
	}
}
