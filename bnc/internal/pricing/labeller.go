package pricing

import (
	"sync/atomic"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// unreached is a cost above that of any route, which can still be added to one.
const unreached = 1 << 61

// A label is a path from the start, or backwards from the end, to the node that holds it.
type label struct {
	cost               int64
	time, load         uint32
	visited, forbidden uint64 // slots of the memory
	unpaired           uint64 // slots of penalties
	parent             int32  // its index among the labels of the node before
	from, hops         uint16
}

// labelBytes is the memory of a label in all lists that hold it, with the room that they keep to grow.
const labelBytes = 100

// A node holds the labels of one direction that end there.
type node struct {
	links  []link
	labels []label // by time, but for those that came over very short legs
	heads  []head
	front  front
	coming []label // those of the current step, which other nodes do not see yet
	index  timeIndex

	thresholds [buckets]int64 // a path must cost less than that of its bucket of time
	nextBucket int64          // the first bucket that begins after the steps so far
	plainCost  int64          // the least cost at which a label so far dominates all later ones
}

// A side holds the labels of one direction.
type side struct {
	nodes  []node
	count  int
	stride int64 // the time that its next step covers
}

// A Labeller prices routes, on one graph at a time. Set its memory and its objective, and call Price.
type Labeller struct {
	net  *instance.Network
	size int

	memory     *Memory
	marks      []marks
	remembered []uint64 // by pair of nodes

	costs

	// Those of the last search.
	graph   *Graph
	history *History
	sides   [2]side
	best    float64 // the floor

	workers    []*worker
	job        atomic.Pointer[job] // the latest
	all        []int               // every node
	chosen     []Arc               // the arcs of a pruned search
	completion [][timeSlots]int64  // by node: the costs by which the current search prunes

	meter
	pass
}

// New returns a labeller with no memory or objective yet.
func New(net *instance.Network, clock Clock) *Labeller {
	n := net.Size()
	l := &Labeller{
		net: net, size: n, meter: meter{clock: clock}, marks: make([]marks, n), remembered: make([]uint64, n*n),
		costs: newCosts(n), completion: make([][timeSlots]int64, n),
	}
	for d := range l.sides {
		l.sides[d].nodes = make([]node, n)
	}
	for i := range n {
		l.all = append(l.all, i)
	}
	return l
}

// directions returns the number of sides that need labels of their own.
func (l *Labeller) directions() int {
	if l.graph.mirrored {
		return 1
	}
	return 2
}

// opposite returns the labels that complete a path of direction d at a node.
func (l *Labeller) opposite(d, i int) *node {
	if l.graph.mirrored {
		return &l.sides[forward].nodes[l.graph.mirror(i)]
	}
	return &l.sides[1-d].nodes[i]
}

// FixedBytes estimates the memory that a labeller for the network takes without any label, with a graph
// for each vehicle type.
func FixedBytes(net *instance.Network) int64 {
	n := int64(net.Size())
	links, graphs := int64(1), int64(0)
	for _, t := range route.Of(net).Types {
		links, graphs = max(links, 1+int64(len(t.Breaks))), graphs+10
		if !t.Simple() {
			graphs += 10 // windows leave few arcs, but each has its moves
		}
	}
	return n * ((64+96*links+graphs)*n + 12288)
}

// Bytes estimates the memory that the labels take, with the room that earlier ones left behind.
func (l *Labeller) Bytes() int64 {
	var room int64
	for d := range l.sides {
		for i := range l.sides[d].nodes {
			n := &l.sides[d].nodes[i]
			room += int64(48*(cap(n.labels)+cap(n.coming))+16*cap(n.heads)+8*cap(n.index.cheapest)) + n.front.bytes()
		}
	}
	return room
}

// Release frees the labels.
func (l *Labeller) Release() {
	for d := range l.sides {
		for i := range l.sides[d].nodes {
			n := &l.sides[d].nodes[i]
			n.labels, n.heads, n.coming, n.front, n.index.cheapest = nil, nil, nil, front{}, nil
		}
	}
}

// A meter passes work on in portions.
type meter struct {
	clock       Clock
	work, total int64
	overlap     int64 // of the work that is not yet passed on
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
	m.clock.Overlap(m.overlap)
	m.total, m.work, m.overlap = m.total+work, 0, 0
	m.stopped = !m.clock.Spend(work)
	return !m.stopped
}
