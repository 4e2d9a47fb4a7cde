package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/cuts/internal/mincut"
	"github.com/topstmin/topstmin/internal/bitset"
)

const (
	// zero is the value below which a variable counts as unused: well above the error of a simplex method.
	zero = 1e-6
	// minViolation is the least violation that is worth a row in a linear program.
	minViolation = 0.02
	// minTimeViolation is the same for timed cuts and fleet cuts, whose unit is a whole route's time or load.
	minTimeViolation = 5e-4
	// roundingMargin covers, as a share of the time limit, the rounding in bounds that are not plain sums of legs.
	roundingMargin = 1e-9
	// spendEvery is the work that gathers before it is reported.
	spendEvery = 50_000
)

// A Separator finds violated cuts. It remembers the cuts that its heuristics may not find again, and tries them on later points. It is
// not safe for concurrent use.
type Separator struct {
	support
	vehicles int
	spend    func(int64) bool
	work     int64
	stopped  bool
	calls    int

	found []candidate
	seen  map[uint64]bool // the keys of the cuts and sets met at this point
	pool  pool

	flow     mincut.Graph
	growth   growth
	walk     walk
	tours    tours
	colours  colours
	fleet    fleetSearch
	common   bitset.Set
	cliqueOf []int32
}

type candidate struct {
	cut       *Cut
	violation float64
	rank      int // within its family
}

// NewSeparator returns a separator for points of at most that many routes. With one vehicle it so serves for each
// vehicle of a model that tells them apart. It reports its work to spend as [NewGraph] does, and returns early once
// that says false.
func NewSeparator(g *Graph, vehicles int, spend func(work int64) bool) *Separator {
	return &Separator{
		support: newSupport(g), vehicles: vehicles, spend: spend, seen: map[uint64]bool{}, common: bitset.New(g.size),
	}
}

// Separate returns at most limit distinct cuts of the given families that the point violates. The families take turns,
// each with its most violated cut first.
func (s *Separator) Separate(p Point, families Family, limit int) []*Cut {
	s.begin(p)
	s.calls++
	s.searchPool(families)
	if families&Subtour != 0 {
		s.findSubtours()
	}
	if families&Duration != 0 {
		for _, timing := range s.timings {
			s.findDurations(timing)
		}
	}
	if families&(Clique|Set) != 0 {
		s.growSets(families)
	}
	if families&Colour != 0 {
		s.findColourings()
	}
	if families&(Route|Subpath|Logical) != 0 {
		s.findPaths(families)
	}
	if families&Blossom != 0 {
		s.findBlossoms()
	}
	if families&Fleet != 0 {
		s.findFleetCuts()
	}
	chosen := s.choose(limit)
	s.report()
	return chosen
}

func (s *Separator) begin(p Point) {
	s.load(p)
	s.found, s.stopped = s.found[:0], false
	clear(s.seen)
	s.charge(60*s.size + 40*len(p.Arcs))
}

// charge counts work, and reports whether to go on.
func (s *Separator) charge(work int) bool {
	s.work += int64(work) + 6*s.flow.Steps
	s.flow.Steps = 0
	if s.work >= spendEvery {
		s.report()
	}
	return !s.stopped
}

func (s *Separator) report() {
	if s.spend != nil && !s.spend(s.work) {
		s.stopped = true
	}
	s.work = 0
}

// firstTime reports whether the key is new at this point.
func (s *Separator) firstTime(key uint64) bool {
	if s.seen[key] {
		return false
	}
	s.seen[key] = true
	return true
}

// offer keeps a valid cut if it is new and violated enough.
func (s *Separator) offer(c *Cut) {
	s.charge(200 + 50*len(c.Set) + 20*len(c.Arcs))
	least := minViolation
	if c.Timing != Untimed || c.Family == Fleet {
		least = minTimeViolation
	}
	if violation := s.violation(c); violation > least && s.firstTime(c.key()) {
		s.found = append(s.found, candidate{cut: c, violation: violation})
	}
}

func (s *Separator) choose(limit int) []*Cut {
	slices.SortStableFunc(s.found, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.cut.Family, b.cut.Family), cmp.Compare(b.violation, a.violation))
	})
	for k := 1; k < len(s.found); k++ {
		if s.found[k].cut.Family == s.found[k-1].cut.Family {
			s.found[k].rank = s.found[k-1].rank + 1
		}
	}
	slices.SortStableFunc(s.found, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	chosen := make([]*Cut, max(0, min(limit, len(s.found))))
	for k := range chosen {
		chosen[k] = s.found[k].cut
		if chosen[k].Family&pooled != 0 {
			s.pool.add(chosen[k], s.calls)
		}
	}
	return chosen
}

// loadFlow makes the support graph the flow network, with the start and the end as sinks. A cut around a set S of
// customers then has capacity 2·r(S).
func (s *Separator) loadFlow() {
	s.flow.Reset(s.size)
	for i, links := range s.around {
		for _, l := range links {
			if int32(i) < l.node {
				s.flow.AddEdge(int32(i), l.node, l.value, l.value)
			}
		}
	}
	s.flow.SetSink(0, math.Inf(1))
	s.flow.SetSink(s.end, math.Inf(1))
	s.charge(4*s.size + 10*len(s.arcs))
}
