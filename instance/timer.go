// Timing routes together. Crews and gaps bound the differences of the times of some visits, which are called linked
// here. Each linked visit has a floor, below which it begins in no timetable. The timer drives each route as early as
// the floors allow, raises the floors by what it finds, and repeats that until nothing moves.

package instance

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// noise is the share of a time within which two ways of computing it may differ. A gap that is missed by less is kept,
// so that a gap of fixed length cannot push its two visits on for ever.
const noise = 0x1p-46

// workPerCall is about the nanoseconds that it takes to time one stop for one number of breaks.
const workPerCall = 20

// A call is a stop of a route that is being timed.
type call struct {
	node         int
	travel       float64 // from the stop before
	linked       bool
	fewest, most int // breaks taken before it, as branching has limited them
	at           beginnings
	taken        int // the number in the timetable that was found
}

func (c *call) begin() float64 { return c.at[c.taken] }

// choices returns the fewest and the most breaks with which the call is in time.
func (c *call) choices() (fewest, most int) {
	fewest, most = 0, maxBreaks
	for fewest < most && c.at[fewest] == never {
		fewest++
	}
	for fewest < most && c.at[most] == never {
		most--
	}
	return fewest, most
}

// A timedRoute has the calls of a vehicle, from its start on, and none if it stays home.
type timedRoute struct {
	driver
	calls    []call
	queued   bool  // to be driven again
	onFloors bool  // it is known that one placing of its breaks has all its linked visits at their floors
	placed   bool  // each call's taken is set
	failedAt int64 // the work done when a branch on it last failed at once
}

// A timer seeks times for the routes that it is given.
type timer struct {
	in        *Instance
	routes    []timedRoute
	followers [][]int // by node: the customers whose After names it
	// Only the crews of the nodes below crewsBelow count, and the gaps of those below gapsBelow. To lower them finds the
	// link to blame.
	crewsBelow, gapsBelow int
	slack                 float64 // by which a gap may be missed

	routesAt [][]int // by node, for the visits that can be linked
	visited  []int   // the nodes that have such a list
	repeats  bool    // one of them is twice on a route
	floors   []float64
	queue    []int
	trail    []change

	work, limit int64
}

// A change records the floor that a node had.
type change struct {
	node  int
	floor float64
}

func (in *Instance) newTimer() *timer {
	n := len(in.Nodes)
	t := &timer{
		in: in, followers: make([][]int, n), crewsBelow: n, gapsBelow: n, slack: Tolerance,
		routesAt: make([][]int, n), floors: make([]float64, n),
	}
	for i := range in.Nodes {
		if after := in.Nodes[i].After; after != nil {
			t.followers[after.Node] = append(t.followers[after.Node], i)
		}
	}
	return t
}

// set makes route r visit some customers.
func (t *timer) set(r int, d driver, customers []int) {
	for len(t.routes) <= r {
		t.routes = append(t.routes, timedRoute{})
	}
	calls := t.routes[r].calls[:0]
	add := func(i int) { calls = append(calls, call{node: i, travel: d.travel(calls[len(calls)-1].node, i)}) }
	if len(customers) > 0 {
		calls = append(slices.Grow(calls, len(customers)+2), call{node: d.Start})
		for _, i := range customers {
			add(i)
		}
		if d.End != OpenEnd {
			add(d.End)
		}
	}
	t.routes[r] = timedRoute{driver: d, calls: calls}
}

// solve seeks times, however long that takes.
func (t *timer) solve() route.Verdict {
	t.findLinks()
	return t.start(0)
}

// start follows findLinks. It gives up once its work passes a limit above 0.
func (t *timer) start(limit int64) route.Verdict {
	if t.repeats {
		return route.No
	}
	t.limit, t.trail = limit, t.trail[:0]
	t.queueAll()
	return t.search()
}

func (t *timer) findLinks() {
	for _, i := range t.visited {
		t.routesAt[i] = t.routesAt[i][:0]
	}
	t.visited, t.repeats, t.work = t.visited[:0], false, 0
	for r := range t.routes {
		for k := range t.routes[r].calls {
			i := t.routes[r].calls[k].node
			if node := &t.in.Nodes[i]; node.Crew > 1 || node.After != nil || t.followers[i] != nil {
				if len(t.routesAt[i]) == 0 {
					t.visited, t.floors[i] = append(t.visited, i), -never
				}
				t.repeats = t.repeats || slices.Contains(t.routesAt[i], r)
				t.routesAt[i] = append(t.routesAt[i], r)
			}
		}
	}
	for r := range t.routes {
		tr := &t.routes[r]
		tr.onFloors, tr.placed, tr.failedAt = false, false, 0
		for k := range tr.calls {
			c := &tr.calls[k]
			c.fewest, c.most = 0, len(tr.breaks)
			c.linked = len(t.routesAt[c.node]) > 1 && c.node < t.crewsBelow ||
				t.gapBinds(c.node) || slices.ContainsFunc(t.followers[c.node], t.gapBinds)
		}
		t.work += int64(workPerCall * len(tr.calls))
	}
}

// gapBinds reports whether customer i and the one that it comes after are both visited.
func (t *timer) gapBinds(i int) bool {
	if len(t.routesAt[i]) == 0 || i >= t.gapsBelow {
		return false
	}
	after := t.in.Nodes[i].After
	return after != nil && len(t.routesAt[after.Node]) > 0
}

// parted reports whether two visits that must share a vehicle do not. It follows findLinks.
func (t *timer) parted() bool {
	return slices.ContainsFunc(t.visited, func(i int) bool {
		after := t.in.Nodes[i].After
		return t.gapBinds(i) && after.SameVehicle && t.routesAt[i][0] != t.routesAt[after.Node][0]
	})
}

func (t *timer) enqueue(r int) {
	if tr := &t.routes[r]; !tr.queued && len(tr.calls) > 0 {
		tr.queued, t.queue = true, append(t.queue, r)
	}
}

func (t *timer) queueAll() {
	for r := range t.routes {
		t.enqueue(r)
	}
}

func (t *timer) clearQueue() {
	for _, r := range t.queue {
		t.routes[r].queued = false
	}
	t.queue = t.queue[:0]
}

// propagate drives the routes in the queue, and reports whether all were in time. It leaves some in the queue if the
// floors still rise after more rounds than a chain of links without a cycle needs.
func (t *timer) propagate() bool {
	for round := 0; round < len(t.visited)+2 && len(t.queue) > 0 && (t.limit == 0 || t.work <= t.limit); round++ {
		waiting := len(t.queue)
		for _, r := range t.queue[:waiting] {
			tr := &t.routes[r]
			tr.queued = false
			if t.drive(r, false) < len(tr.calls) {
				return false
			}
			for k := range tr.calls {
				if c := &tr.calls[k]; c.linked && c.at.soonest() > t.floors[c.node] {
					t.raise(c.node, c.at.soonest(), r)
				}
			}
		}
		t.queue = slices.Delete(t.queue, 0, waiting)
	}
	return true
}

// drive finds the beginnings along route r, and returns the number of calls that are in time. If pinned, a linked visit
// must begin at its floor.
func (t *timer) drive(r int, pinned bool) int {
	tr, nodes := &t.routes[r], t.in.Nodes
	t.work += int64(workPerCall * len(tr.calls) * (1 + len(tr.breaks)))
	tr.calls[0].at = tr.setOut()
	for k := 1; k < len(tr.calls); k++ {
		from, c := &tr.calls[k-1], &tr.calls[k]
		floor := 0.0
		if c.linked {
			floor = t.floors[c.node]
		}
		c.at = tr.advance(&from.at, &nodes[from.node], &nodes[c.node], c.travel, floor)
		for taken := 0; c.linked && taken <= len(tr.breaks); taken++ {
			if taken < c.fewest || taken > c.most || pinned && c.at[taken] > floor {
				c.at[taken] = never
			}
		}
		if c.at.soonest() == never {
			return k
		}
	}
	return len(tr.calls)
}

// raise lifts the floor of a node, and those that its gaps tie to it. The route that found the floor, if there is one,
// keeps its times.
func (t *timer) raise(i int, floor float64, finder int) {
	t.trail, t.floors[i] = append(t.trail, change{i, t.floors[i]}), floor
	t.work += workPerCall
	for _, r := range t.routesAt[i] {
		if t.routes[r].onFloors = false; r != finder {
			t.enqueue(r)
		}
	}
	t.acrossGaps(i, t.floors, func(j int, least float64) { t.raise(j, least, -1) })
}

// acrossGaps calls lift for each visit that begins too early for its gap to or from node i.
func (t *timer) acrossGaps(i int, times []float64, lift func(j int, least float64)) {
	nodes, begin := t.in.Nodes, times[i]
	for _, j := range t.followers[i] {
		if least := begin + nodes[i].Service + nodes[j].After.MinGap - t.slack; t.gapBinds(j) && least-float64(noise*math.Abs(least)) > times[j] {
			lift(j, least)
		}
	}
	if after := nodes[i].After; t.gapBinds(i) && after.MaxGap != nil {
		j := after.Node
		if least := begin - t.slack - *after.MaxGap - nodes[j].Service; least-float64(noise*math.Abs(begin)) > times[j] {
			lift(j, least)
		}
	}
}

// timed returns the calls of route r in the timetable that solve has found. The route ends as early as it can, with no
// break that it need not take, and each service begins as early as that allows.
func (t *timer) timed(r int) []call {
	tr := &t.routes[r]
	if tr.placed || len(tr.calls) == 0 {
		return tr.calls
	}
	t.drive(r, true)
	last := &tr.calls[len(tr.calls)-1]
	last.taken, tr.placed = slices.Index(last.at[:], last.at.soonest()), true
	for k := len(tr.calls) - 1; k > 0; k-- {
		from, c := &tr.calls[k-1], &tr.calls[k]
		from.taken = -1
		for before, begin := range from.at[:c.taken+1] {
			there := ready(begin+t.in.Nodes[from.node].Service, c.travel, tr.breaks[before:c.taken])
			if there <= c.begin() && (from.taken < 0 || begin < from.begin()) {
				from.taken = before
			}
		}
	}
	return tr.calls
}
