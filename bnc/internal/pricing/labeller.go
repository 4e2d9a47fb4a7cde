package pricing

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/topstmin/topstmin/instance"
)

// unreached is a cost above that of any route, which can still be added to one.
const unreached = 1 << 61

// A label is a path from the start, or backwards from the end, to the node that holds it.
type label struct {
	cost, time      int64
	visited, barred uint64 // slots of the memory
	unpaired        uint64 // slots of penalties
	parent          int32  // its index among the labels of the node before
	from, hops      uint16
}

// labelBytes is the memory of a label in all lists that hold it, with the room that they keep to grow.
const labelBytes = 80

// A node holds the labels of one direction that end there.
type node struct {
	links  []link
	active int     // the first links, which the search in hand uses
	labels []label // by time, but for those that came over very short legs
	front  front
	coming []label // those of the step in hand, which other nodes do not see yet
	index  timeIndex
}

// A side holds the labels of one direction.
type side struct {
	nodes []node
	order []int // the customers, those nearest to the origin first
	count int
}

// A Labeller prices routes. Set its memory, its arcs and its objective, in that order, and call Price.
type Labeller struct {
	net   *instance.Network
	size  int
	ruler ruler

	arcs     []Arc
	arcIndex []int32 // by pair of nodes; -1 for none
	mirrored bool

	memory     *Memory
	marks      []marks
	remembered []uint64 // by pair of nodes

	unit       float64 // the value of one unit of cost
	halfCost   []int64
	arcCost    []int64
	arcCarried []uint64
	penalties  []nodePenalties

	sides   [2]side
	halves  [2]int // the labels of each side in the last search, before BoundCompletions
	workers []*worker
	job     atomic.Pointer[job] // the latest
	all     []int               // every node
	stride  int64               // the time that one step covers
	middle  int64               // forward labels grow up to this time, and backward ones over the rest

	best       float64 // the value of the best route in the last search
	guide      guide
	completion [][timeSlots]int64 // by node: the costs by which the search in hand prunes

	meter
	pass
}

// New returns a labeller with no memory, arcs or objective yet.
func New(net *instance.Network, clock Clock) *Labeller {
	n := net.Size()
	l := &Labeller{
		net: net, size: n, ruler: newRuler(net), middle: horizon / 2, meter: meter{clock: clock},
		arcIndex: make([]int32, n*n), marks: make([]marks, n), remembered: make([]uint64, n*n),
		halfCost: make([]int64, n), penalties: make([]nodePenalties, n),
	}
	for d, distance := range [2]func(int) float64{forward: net.FromStart, backward: net.ToEnd} {
		s := &l.sides[d]
		s.nodes = make([]node, n)
		for i := 1; i < n-1; i++ {
			s.order = append(s.order, i)
		}
		slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	}
	for i := range n {
		l.all = append(l.all, i)
	}
	l.stride = l.typicalLeg()
	return l
}

// typicalLeg returns the median over the customers of their shortest leg, kept within useful limits.
func (l *Labeller) typicalLeg() int64 {
	const fewestSteps, mostSteps = 8, 128
	shortest := []int64{horizon}
	for i := 1; i < l.size-1; i++ {
		if leg := slices.Min(l.net.Legs(i)); !math.IsInf(leg, 1) {
			shortest = append(shortest, l.ruler.ticks(leg))
		}
	}
	slices.Sort(shortest)
	return min(max(shortest[len(shortest)/2], horizon/mostSteps), horizon/fewestSteps)
}

// directions returns the number of sides that need labels of their own.
func (l *Labeller) directions() int {
	if l.mirrored {
		return 1
	}
	return 2
}

// opposite returns the labels that complete a path of direction d at a node.
func (l *Labeller) opposite(d, i int) *node {
	if l.mirrored {
		return &l.sides[forward].nodes[l.mirror(i)]
	}
	return &l.sides[1-d].nodes[i]
}

// FixedBytes estimates the memory that a labeller for the network takes without any label.
func FixedBytes(net *instance.Network) int64 {
	n := int64(net.Size())
	return n * (170*n + 8192)
}

// Bytes estimates the memory that the labels take, with the room that earlier ones left behind.
func (l *Labeller) Bytes() int64 {
	var room int64
	for d := range l.sides {
		for i := range l.sides[d].nodes {
			n := &l.sides[d].nodes[i]
			room += int64(48*(cap(n.labels)+cap(n.coming))+8*cap(n.index.cheapest)) + n.front.bytes()
		}
	}
	return room
}

// Release frees the labels.
func (l *Labeller) Release() {
	for d := range l.sides {
		for i := range l.sides[d].nodes {
			n := &l.sides[d].nodes[i]
			n.labels, n.coming, n.front, n.index.cheapest = nil, nil, front{}, nil
		}
	}
}

// A meter passes work on in portions.
type meter struct {
	clock       Clock
	work, total int64
	stopped     bool
}

const workPortion = 30_000

// Work returns the work done so far.
func (m *meter) Work() int64 { return m.total + m.work }

// pay reports whether the search may go on.
func (m *meter) pay() bool {
	if m.work < workPortion {
		return !m.stopped
	}
	return m.settle()
}

func (m *meter) settle() bool {
	work := m.work
	m.total, m.work = m.total+work, 0
	m.stopped = !m.clock.Spend(work)
	return !m.stopped
}
