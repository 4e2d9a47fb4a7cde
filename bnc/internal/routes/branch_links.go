package routes

// The choice of a branch where a solution breaks a rule between routes. Nothing here bears on validity but
// contradiction, which rests on the timetable.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/internal/route"
)

const (
	// Of the splits of windows, so many are ranked.
	splitsRanked = 8
	// A window is split at most so often on one path. Crews that cross could otherwise take a split for each few minutes of the day.
	mostSplits = 6
	// A split keeps at least splitMargin of the day from the routes that it rules out, which is far more than pricing's
	// rounding, and lies at splitShare of its range, where round times do not tie with it.
	splitMargin, splitShare = 2e-5, 0.4871
)

// A timedVisit is a visit of a share, with the times at which its route can make it.
type timedVisit struct {
	route.Window
	weight float64
}

// A precedence says that to is visited at least gap after from. A crew has one with itself.
type precedence struct {
	from, to int
	gap      float64
}

// precedences returns those whose first window may still be split.
func (b *brancher) precedences() (list []precedence) {
	m := b.model
	for _, crew := range m.Crews {
		list = append(list, precedence{crew[0], crew[0], 0})
	}
	for _, link := range m.Links {
		if crew := m.CrewOf[link.To]; crew != nil && crew[0] == link.From {
			continue
		}
		list = append(list, precedence{link.From, link.To, link.Min})
		if !math.IsInf(link.Max, 1) {
			list = append(list, precedence{link.To, link.From, -link.Max})
		}
	}
	splits := make([]int, m.Size)
	for _, branch := range b.branches {
		if branch.Kind == visitedAfter {
			splits[branch.A]++
		}
	}
	return slices.DeleteFunc(list, func(p precedence) bool { return splits[p.from] >= mostSplits })
}

// timedVisits returns the visits by customer. Those of a crew are all at its first node, each with its part of the weight.
func (b *brancher) timedVisits(shares []share) [][]timedVisit {
	visits := make([][]timedVisit, b.net.Size())
	var spans []route.Window
	for _, s := range shares {
		var inTime bool
		spans, inTime = b.rules.narrowed(s.vehicle).Spans(spans[:0], s.customers)
		for k := 0; k < len(spans) && inTime; k++ {
			i, weight := s.customers[k], s.weight
			if crew := b.model.CrewOf[i]; crew != nil {
				i, weight = crew[0], weight/float64(len(crew))
			}
			visits[i] = append(visits[i], timedVisit{spans[k], weight})
		}
		b.host.Spend(int64(150 * len(s.customers)))
	}
	return visits
}

// linked returns candidates on the crews that are not whole, the pairs that should share a vehicle and do not, and the
// windows whose splitting rules out routes on both sides.
func (b *brancher) linked(shares []share) (list []tree.Candidate) {
	if len(b.model.Links) == 0 {
		return nil
	}
	visited := make([]float64, b.net.Size())
	for _, s := range shares {
		for _, i := range s.customers {
			visited[i] += s.weight
		}
	}
	for _, crew := range b.model.Crews {
		if !b.rules.required[crew[0]] && slices.ContainsFunc(crew, func(i int) bool { return math.Abs(visited[i]-visited[crew[0]]) > leastFraction }) {
			list = append(list, tree.Candidate{Variable: variable(tree.Visit, crew[0], 0), Value: 0.5})
		}
	}
	for _, link := range b.model.Links {
		if link.SameVehicle && !b.rules.required[link.From] && apart(shares, link.From, link.To) > 1+leastFraction {
			list = append(list, tree.Candidate{Variable: variable(tree.Visit, link.From, 0), Value: 0.5})
		}
	}

	visits := b.timedVisits(shares)
	merit := map[tree.Variable]float64{}
	var splits []tree.Candidate
	for _, p := range b.precedences() {
		if split, worth := b.bestSplit(p, visits[p.from], visits[p.to]); worth > 0 {
			splits, merit[split.Variable] = append(splits, split), worth
		}
	}
	slices.SortStableFunc(splits, func(x, y tree.Candidate) int { return cmp.Compare(merit[y.Variable], merit[x.Variable]) })
	return append(list, splits[:min(len(splits), splitsRanked)]...)
}

// apart returns the weight of the shares that visit one of two customers and not the other.
func apart(shares []share, i, j int) (weight float64) {
	for _, s := range shares {
		if slices.Contains(s.customers, i) != slices.Contains(s.customers, j) {
			weight += s.weight
		}
	}
	return weight
}

// bestSplit returns the split of the first visit of a precedence that rules out most: below it the routes that cannot make
// that visit so early, and above it those that cannot make the second so late.
func (b *brancher) bestSplit(p precedence, first, second []timedVisit) (best tree.Candidate, worth float64) {
	margin := splitMargin * dialSteps * b.dial.step
	for _, late := range first {
		for _, early := range second {
			low, high := early.Latest-p.gap, late.Earliest
			if high-low <= 3*margin {
				continue
			}
			at := low + splitShare*(high-low)
			var down, up float64
			for _, v := range first {
				if v.Earliest > at {
					down += v.weight
				}
			}
			for _, v := range second {
				if v.Latest < at+p.gap {
					up += v.weight
				}
			}
			// Among splits that rule out as much, the widest conflict is the hardest to answer.
			if merit := down * up * math.Sqrt(high-low); merit > worth {
				best, worth = tree.Candidate{Variable: b.dial.after(p.from, at), Value: 0.5}, merit
			}
			b.host.Spend(int64(2 * (len(first) + len(second))))
		}
	}
	return best, worth
}

// contradiction returns some of the routes of a whole solution that cannot be timed together, none of which can be
// spared, or nil.
func (b *brancher) contradiction(shares []share) []share {
	refuted := func(shares []share) bool {
		var tours []tour
		for _, s := range shares {
			tours = append(tours, s.tour)
		}
		_, verdict, work := b.timetable(tours)
		b.host.Spend(work + int64(100*b.net.Size()))
		return verdict == route.No
	}
	if len(b.model.Links) == 0 || !refuted(shares) {
		return nil
	}
	for r := len(shares) - 1; r >= 0; r-- {
		if rest := slices.Delete(slices.Clone(shares), r, r+1); refuted(rest) {
			shares = rest
		}
	}
	return shares
}

// delay returns a split for routes that contradict each other, though no two visits do. Below it a route that holds up a
// linked visit is ruled out, and above it the delay is passed on. It takes the longest delay, if there is one that matters.
func (b *brancher) delay(shares []share) []tree.Candidate {
	margin := splitMargin * dialSteps * b.dial.step
	visits, longest := b.timedVisits(shares), 50*margin
	var best []tree.Candidate
	for _, p := range b.precedences() {
		for _, first := range visits[p.from] {
			for _, second := range visits[p.to] {
				if delay := first.Earliest + p.gap - second.Earliest; delay > longest {
					longest, best = delay, []tree.Candidate{{Variable: b.dial.after(p.from, first.Earliest-margin), Value: 0.5}}
				}
			}
		}
	}
	return slices.DeleteFunc(best, func(c tree.Candidate) bool { return b.rules.forces(c.Variable) })
}
