package pricing

// Labels grow in steps of time. In a step each node in turn pulls in the labels that reach it by the step's end, so
// that the labels which may dominate them stay in the cache. A label a dominates a label b at the same node if
//
//	time(a) ≤ time(b),  load(a) ≤ load(b),  memory(a) ⊆ memory(b),  cost(a) + Σ penalties unpaired in a but not in b ≤ cost(b).

import "slices"

// An Ending says how a search for labels ended.
type Ending int

// Only a Complete search gives a bound.
const (
	Complete  Ending = iota
	Truncated        // the beam dropped labels
	TooLong          // it reached its limit of work
	TooLarge         // it reached its limit of memory
	Cycling          // a path has more visits than there are customers
	Stopped          // the search is over
)

// Limits cap one search.
type Limits struct {
	// Beam is the most labels that a node keeps in a step, those that promise most; 0 keeps all.
	Beam int
	// Coarse lets a label dominate all that cost as much in its bucket of time and later, whatever they remember.
	Coarse bool
	// Near, if positive, keeps a search that is not pruned to so many arcs out of each customer, and into it.
	Near int
	// Slack, if positive, prunes by the history: a label is kept only if its completion bound comes within Slack of the floor.
	Slack       float64
	Work, Bytes int64
}

// A pass is the state of one search.
type pass struct {
	limits           Limits
	began, workLimit int64
	truncated        bool
	cycle            []int // the path that ended the search as Cycling
}

// An interval is the part of the time axis that labels are to cover: after from, and up to until.
type interval struct {
	from, until int64
	// ceiling, unless it is unreached, drops the labels that reach it with the cost in l.completion.
	ceiling int64
	// joining also drops those that no label of the other side completes below the ceiling.
	joining bool
}

func (l *Labeller) begin(limits Limits) {
	l.pass = pass{limits: limits, began: l.Work(), workLimit: l.Work() + limits.Work}
}

// resetSide leaves a side with only the label at its origin.
func (l *Labeller) resetSide(d int) {
	s := &l.sides[d]
	for i := range s.nodes {
		s.nodes[i].labels, s.nodes[i].heads, s.nodes[i].plainCost = s.nodes[i].labels[:0], s.nodes[i].heads[:0], unreached
		s.nodes[i].front.reset()
	}
	origin := &s.nodes[d*(l.size-1)]
	origin.labels, origin.heads = append(origin.labels, l.graph.origin(d)), append(origin.heads, head{})
	s.count, s.stride = 0, l.graph.stride
}

// origin returns the first label of a direction, which owes every break and has met no need.
func (g *Graph) origin(d int) label {
	if d == backward {
		return label{parent: -1, visited: g.breaks}
	}
	return label{parent: -1, forbidden: g.breaks | g.needs.slots}
}

const (
	labelsPerStep  = 24 // labels for each node in a step
	shortestStride = horizon >> 11
)

// grow adds the labels of one direction over an interval.
func (l *Labeller) grow(d int, over interval) Ending {
	s := &l.sides[d]
	for i := range s.nodes {
		for k := range s.nodes[i].links {
			s.nodes[i].links[k].next = 0
		}
	}
	l.resetThresholds(d, over)
	end, work := over.from, int64(0)
	step := func(w *worker, i int) {
		w.pull(d, i, end, over)
		w.keepFresh(&s.nodes[i])
	}
	for {
		end = min(end+s.stride, over.until)
		before := s.count
		for batch := range slices.Chunk(l.graph.live[d], batchNodes) {
			work = l.share(batch, work, step)
			switch {
			case !l.pay():
				return Stopped
			case !l.publish(d, batch):
				return Cycling
			case l.Work() > l.workLimit:
				return TooLong
			case labelBytes*int64(l.sides[forward].count+l.sides[backward].count) > l.limits.Bytes:
				return TooLarge
			}
		}
		if over.joining && l.limits.Beam == 0 && l.overBudget(d, float64(end-over.from)/float64(over.until-over.from+1)) {
			l.limits.Beam = completionBeam
		}
		if end == over.until && s.count == before {
			return Complete
		}
		// Entering a label takes time in proportion to the others of its step, so steps with many labels are made shorter.
		// With a fixed stride the sample of docs/benchmarks.md takes 1.14 times the work.
		switch many := labelsPerStep * len(l.graph.live[d]); {
		case l.limits.Beam > 0 || l.limits.Coarse:
			s.stride = l.graph.stride
		case s.count-before > many:
			s.stride = max(s.stride*2/3, shortestStride)
		case s.count-before < many/4:
			s.stride = min(s.stride*3/2, l.graph.stride)
		}
	}
}

// publish lets other nodes see the labels that a batch has gained. It returns false if one of them repeats a cycle,
// which legs of no time allow for ever.
func (l *Labeller) publish(d int, batch []int) bool {
	s := &l.sides[d]
	for _, i := range batch {
		here := &s.nodes[i]
		for k := range here.coming {
			a := &here.coming[k]
			if here.heads = append(here.heads, head{a.cost, int64(a.time)}); int(a.hops) > 2*l.size {
				l.cycle = append(l.path(d, int(a.from), int(a.parent)), i)
				return false
			}
		}
		here.labels = append(here.labels, here.coming...)
		s.count += len(here.coming)
	}
	return true
}

// path returns the customers of the kth label of node i, from the origin of its direction on.
func (l *Labeller) path(d, i, k int) []int {
	nodes := l.sides[d].nodes
	at := &nodes[i].labels[k]
	path := make([]int, at.hops)
	for p := len(path) - 1; p >= 0; p-- {
		path[p] = i
		i = int(at.from)
		at = &nodes[i].labels[at.parent]
	}
	return path
}
