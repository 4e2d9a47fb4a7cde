package pricing

import (
	"math"
	"slices"
)

// BoundCompletions grows the labels of a Complete search, under the same objective, over the whole horizon, as far as they
// lie on routes worth at least the floor. Their bounds go into the history, for searches with at most the given slack. Once the work
// is about to run out it goes on with a beam, and ends as Truncated. If it is Complete, UsefulArcs and Enumerate may follow.
func (l *Labeller) BoundCompletions(floor float64, limits Limits) Ending {
	defer l.settle()
	l.begin(Limits{Work: limits.Work, Bytes: limits.Bytes})
	l.workLimit = math.MaxInt64
	if ending := l.growRest(l.ceilingFor(floor)); ending != Complete {
		return ending
	}
	if l.record(limits.Slack); l.truncated {
		return Truncated
	}
	return Complete
}

// completionBeam is the beam with which completion bounds that cost too much are finished, to serve heuristic pricing.
const completionBeam = 24

// overBudget reports whether completion bounds that have covered a share of direction d will need more than their work.
// Most of it falls on the first part, for labels thin out as they near the end.
func (l *Labeller) overBudget(d int, share float64) bool {
	done := (float64(d) + min(0.1+2.5*share, 1+share/2)) / float64(l.directions())
	return float64(l.Work()-l.began) > done*float64(l.limits.Work)
}

// growRest grows the labels beyond the middle, as far as they lie on routes below the ceiling.
func (l *Labeller) growRest(ceiling int64) Ending {
	for d := range l.directions() {
		for i := range l.completion {
			l.completion[i] = l.opposite(d, i).index.best
		}
		if ending := l.grow(d, interval{from: middle, until: horizon, ceiling: ceiling, joining: true}); ending != Complete {
			return ending
		}
	}
	for d := range l.directions() {
		l.buildIndex(d)
	}
	return Complete
}

// UsefulArcs returns the graph of the arcs that lie on some route worth at least the floor, each with the window in which it does
// (after Irnich, Desaulniers, Desrosiers and Hadjar, 2010). The floor must not be below that of BoundCompletions. It
// returns nil if the search is over.
func (l *Labeller) UsefulArcs(floor float64) *Graph {
	defer l.settle()
	g, ceiling := l.graph, l.ceilingFor(floor)
	// earliest[d][a] is the least time that a good route takes on side d of arc a, or unreached if none uses it.
	var earliest [2][]int64
	for d := range l.directions() {
		earliest[d] = slices.Repeat([]int64{unreached}, len(g.arcs))
		more := l.shareAll(l.all, func(w *worker, i int) {
			for k := range l.sides[d].nodes[i].links {
				if link := &l.sides[d].nodes[i].links[k]; d == forward || earliest[forward][link.arc] < unreached {
					earliest[d][link.arc] = min(earliest[d][link.arc], w.earliestUse(d, i, link, ceiling))
				}
			}
		})
		if !more {
			return nil
		}
	}

	if g.mirrored {
		earliest[backward] = make([]int64, len(g.arcs))
		for a, twin := range g.twins() {
			earliest[backward][a] = earliest[forward][twin]
		}
	}
	var kept []Arc
	for a, arc := range g.arcs {
		before, after := earliest[forward][a], earliest[backward][a]
		if max(before, after) == unreached {
			continue
		}
		left := horizon - g.leg(int(arc.From), int(arc.To))
		arc.latest[forward] = min(arc.latest[forward], window(left-after))
		arc.latest[backward] = min(arc.latest[backward], window(left-before))
		kept = append(kept, arc)
	}
	return g.with(kept)
}

// earliestUse returns the least time of a label that crosses the link into node i on a route below the ceiling, or unreached.
func (w *worker) earliestUse(d, i int, link *link, ceiling int64) int64 {
	other, penalties := w.opposite(d, i), &w.penalties[i]
	source := w.sides[d].nodes[link.source].labels
	earliest, latest := int64(unreached), int64(link.latest)
	for p := range source {
		a := &source[p]
		time := int64(a.time)
		if time > latest || a.cost+link.cost+other.index.cheapestBy(horizon-time-int64(link.leg)) >= ceiling {
			continue
		}
		if _, partner := w.bestPartner(a, link, other, penalties, ceiling, true); partner >= 0 {
			earliest, latest = time, time-1
		}
	}
	w.work += int64(2*len(source) + 10)
	return earliest
}
