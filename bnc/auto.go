package bnc

// Auto races arcs against routes. The length of a route says beforehand which is likely to win. As they run, each
// tree's bound says how much work it still needs, for a gap tends to shrink by the same amount whenever the work doubles.

import (
	"math"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

const (
	// lengthBias is the odds for routes, in doublings, that halving the length of a route brings. It has halved when both
	// trees have done biasWork.
	lengthBias, biasWork = 5, 3e9
	// Beyond maxRouteNodes pricing does not finish, so it does not start.
	maxRouteNodes = 600
	// leastShare of the work goes to a tree that is behind, in case the forecast is wrong.
	leastShare = 0.07

	// A tree is expected to need unknownDoublings of its work until its trend is known, and never more than
	// mostDoublings.
	unknownDoublings, mostDoublings = 4, 10
	// The trend is noisy, so the gap itself counts too: gapBias doublings of the odds for each halving, down to
	// leastGap of the first bound. A root is expected to leave usualGap of it, and twice that after rootWork of work.
	gapBias, leastGap, usualGap, rootWork = 2, 5e-4, 0.008, 15e9
)

// For up to two, three and more vehicles: the customers on a route at which the two relaxations are about as fast, and
// beyond which pricing does not start. Each further vehicle weakens the arcs' bound. Measured on the paper's medium and large
// instances, by each method alone. Beyond their size a route counts as longer, by the root of the number of nodes.
var evenLength, hopelessLength = [...]float64{17, 42, 46}, [...]float64{34, 56, 60}

const measuredNodes = 100

// A trend follows a tree's bound as its work grows.
type trend struct {
	firstBound float64 // the bound before any work
	marks      []mark  // those since it fell, back to a quarter of the work
}

// A mark is a tree's bound after some work.
type mark struct {
	work  int64
	bound float64
}

// weigh sets each tree's share of the threads.
func (p *portfolio) weigh(best incumbent) {
	if p.alive() < 2 {
		for _, t := range p.trees {
			t.weight = 1
		}
		return
	}
	routes, arcs := p.trees[0], p.trees[1]
	fleet := min(max(p.net.Vehicles(), 2), 4) - 2
	length := p.routeLength(best) * math.Sqrt(max(float64(p.net.Size())/measuredNodes, 1))
	if p.net.Vehicles() == 1 {
		length *= 2
	}
	if p.net.Timed() {
		// Windows keep pricing cheap on long routes, and the arc program leaves them out.
		length = min(length, evenLength[fleet])
	}
	if routes.work == 0 && (length > hopelessLength[fleet] || p.net.Size() > maxRouteNodes) {
		routes.weight, arcs.weight = 0, 1
		return
	}
	lead := arcs.trend.forecast(arcs.tree, arcs.work, best.target) - routes.trend.forecast(routes.tree, routes.work, best.target)
	bias := lengthBias * math.Log2(length/evenLength[fleet]) / (1 + float64(min(routes.work, arcs.work))/biasWork)
	odds := math.Exp2(lead - bias)
	routes.weight = min(max(odds/(1+odds), leastShare), 1-leastShare)
	arcs.weight = 1 - routes.weight
}

// routeLength returns the customers on the best plan's longest route, or a fair share of all if there is no plan.
func (p *portfolio) routeLength(best incumbent) float64 {
	if !best.found {
		return max(1, float64(p.net.Size()-2)/float64(max(1, p.net.Vehicles())))
	}
	longest := 1
	for _, route := range best.plan {
		longest = max(longest, len(route))
	}
	return float64(longest)
}

// forecast rates the work that the tree will need, in doublings from an arbitrary origin.
func (p *trend) forecast(t *tree.Tree, work int64, target float64) float64 {
	now := mark{work: max(work, minQuantum), bound: t.Estimate()}
	last := len(p.marks) - 1
	if now.bound < p.firstBound && (last < 0 || now.work > p.marks[last].work*5/4) {
		p.marks = append(p.marks, now)
	}
	for len(p.marks) > 1 && p.marks[1].work <= now.work/4 {
		p.marks = p.marks[1:]
	}
	doublings := float64(unknownDoublings)
	if len(p.marks) > 0 && p.marks[0].work <= now.work/2 {
		then := p.marks[0]
		fall := (then.bound - now.bound) / math.Log2(float64(now.work)/float64(then.work))
		if doublings = mostDoublings; fall > 0 {
			doublings = min(max(now.bound-target, 0)/fall, mostDoublings)
		}
	}
	gap := now.bound - target
	if t.Solved() == 0 {
		// Early bounds at the root are poor, so assume the usual gap at first, and more as the root goes on.
		growth := 1 + float64(work)/rootWork
		gap, doublings = min(gap, growth*usualGap*p.firstBound), min(doublings, growth*unknownDoublings)
	}
	gap = max(gap, leastGap*p.firstBound, math.SmallestNonzeroFloat32)
	return (math.Log2(float64(now.work))+doublings)/2 + gapBias*math.Log2(gap)
}
