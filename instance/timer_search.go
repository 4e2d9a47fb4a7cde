// The search for a timetable. Once no floor rises, the floors are a timetable if there are no breaks. With breaks, one
// visit may be at its floor only if a break comes after it, and another only if that break comes before the first. The
// timer then branches on the number of breaks taken before a linked visit. Once that is fixed for all of them, the floors
// are again a timetable, so the search is complete.

package instance

import (
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// search raises the floors until they are a timetable, or branches.
func (t *timer) search() route.Verdict {
	defer t.clearQueue()
	// Without a cycle, floors keep rising only by jumping to a later window or past a break, which each call can do only
	// so often. Anything more is a cycle that gains a rounding error.
	for jumps := (maxWindows + maxBreaks + 1) * maxCrew * len(t.in.Nodes); jumps > 0; jumps-- {
		switch {
		case !t.propagate():
			return route.No
		case t.limit > 0 && t.work > t.limit:
			return route.Undecided
		case len(t.queue) == 0:
			if r, k := t.offFloors(); r >= 0 {
				return t.branch(r, k)
			}
			return route.Yes
		case t.hasCycle():
			return route.No
		}
		for _, r := range t.queue {
			if k := t.lastChoice(r, len(t.routes[r].calls)-1); k >= 0 {
				return t.branch(r, k)
			}
		}
	}
	return route.No
}

// undo takes back the changes after the first so many.
func (t *timer) undo(changes int) {
	for _, c := range slices.Backward(t.trail[changes:]) {
		t.floors[c.node] = c.floor
		for _, r := range t.routesAt[c.node] {
			t.routes[r].onFloors = false
		}
	}
	t.trail = t.trail[:changes]
}

// offFloors returns a route that cannot have all its linked visits at their floors, and a call to branch on; or -1. It
// prefers the route on which a branch failed last (Gay, Hartert, Lecoutre and Schaus 2015), so that a failure is not
// found anew under every choice that has nothing to do with it.
func (t *timer) offFloors() (r, k int) {
	r = -1
	for other := range t.routes {
		tr := &t.routes[other]
		if tr.onFloors || len(tr.breaks) == 0 || len(tr.calls) == 0 || r >= 0 && tr.failedAt <= t.routes[r].failedAt {
			continue
		}
		if inTime := t.drive(other, true); inTime < len(tr.calls) {
			r, k = other, inTime
		} else {
			tr.onFloors = true
		}
	}
	if r >= 0 {
		k = t.lastChoice(r, k)
	}
	return r, k
}

// lastChoice returns the last linked call of route r, up to the given one, before which the number of breaks is still
// open; or -1.
func (t *timer) lastChoice(r, upTo int) int {
	for k := min(upTo, t.drive(r, false)-1); k > 0; k-- {
		c := &t.routes[r].calls[k]
		if fewest, most := c.choices(); c.linked && fewest < most {
			return k
		}
	}
	return -1
}

// branch tries the fewest possible breaks before call k of route r, which is the earliest way there, and then more.
func (t *timer) branch(r, k int) route.Verdict {
	tr := &t.routes[r]
	c := &tr.calls[k]
	was, changes, unfinished := *c, len(t.trail), len(t.queue) > 0
	fewest, _ := c.choices()
	for _, child := range [][2]int{{fewest, fewest}, {fewest + 1, c.most}} {
		c.fewest, c.most, tr.onFloors = child[0], child[1], false
		if t.enqueue(r); unfinished {
			t.queueAll()
		}
		if !t.propagate() {
			tr.failedAt = t.work
			t.clearQueue()
		} else if verdict := t.search(); verdict != route.No {
			return verdict
		}
		t.undo(changes)
	}
	c.fewest, c.most, tr.onFloors = was.fewest, was.most, false
	return route.No
}

// hasCycle reports whether some visits push each other on for ever, whatever the windows. It is the Bellman–Ford
// algorithm on the legs, the gaps, and the breaks that must lie between two linked visits.
func (t *timer) hasCycle() bool {
	for r := range t.routes {
		if len(t.routes[r].calls) > 0 && t.drive(r, false) < len(t.routes[r].calls) {
			return true
		}
	}
	times, moved := slices.Clone(t.floors), true
	lift := func(j int, least float64) { times[j], moved = least, true }
	for round := 0; round < len(t.visited)+2 && moved; round++ {
		moved = false
		for r := range t.routes {
			tr := &t.routes[r]
			time, takenBefore := -never, len(tr.breaks)
			for k := 1; k < len(tr.calls); k++ {
				c := &tr.calls[k]
				if time = time + t.in.Nodes[tr.calls[k-1].node].Service + c.travel; !c.linked {
					continue
				}
				fewest, most := c.choices()
				for _, b := range tr.breaks[min(takenBefore, fewest):fewest] {
					time += b.Duration
				}
				if time > times[c.node] {
					lift(c.node, time)
				}
				time, takenBefore = times[c.node], most
				t.acrossGaps(c.node, times, lift)
			}
			t.work += int64(workPerCall * len(tr.calls))
		}
	}
	return moved
}
