package bnc

// Auto races arcs against routes. The length of a route says beforehand which is likely to win. As they run, each
// lane's bound says how much work it still needs, for a gap tends to shrink by the same amount whenever the work doubles.

import (
	"math"
	"slices"
)

const (
	// evenLength is the number of customers on a route at which the two relaxations are about as fast, for two
	// vehicles. Each further vehicle up to four weakens the arcs' bound, and adds evenStep to it.
	evenLength, evenStep = 12, 6
	// lengthBias is the odds for routes, in doublings, that halving that number of customers brings.
	// It has halved when both lanes have done biasFades of work.
	lengthBias, biasFades = 5, 3e9
	// Beyond hopelessLength times evenLength, or maxRouteNodes, pricing does not finish, so it does not start.
	hopelessLength, maxRouteNodes = 2.2, 600
	// leastShare of the work goes to a lane that is behind, in case the forecast is wrong.
	leastShare = 0.07

	// A lane is expected to need unknownDoublings of its work until its pace is known, and never more than
	// mostDoublings.
	unknownDoublings, mostDoublings = 4, 10
	// The pace is a noisy guide, so the gap itself counts too: gapBias doublings of the odds for each halving, down to
	// leastGap of the first bound. A root is expected to leave usualGap of it, and twice that after doubtFades of work.
	gapBias, leastGap, usualGap, doubtFades = 2, 5e-4, 0.008, 15e9
)

// A mark is a lane's bound after some work.
type mark struct {
	work  int64
	bound float64
}

// weighLanes sets each lane's share of the threads.
func (s *search) weighLanes() {
	if len(s.lanes) < 2 || slices.ContainsFunc(s.lanes, func(l *lane) bool { return !l.alive() }) {
		for _, l := range s.lanes {
			l.weight = 1
		}
		return
	}
	routes, arcs := s.lanes[0], s.lanes[1]
	length := s.routeLength() / float64(evenLength+evenStep*(min(s.net.Vehicles(), 4)-2))
	if routes.work == 0 && (length > hopelessLength || s.net.Size() > maxRouteNodes) {
		routes.weight, arcs.weight = 0, 1
		return
	}
	lead := arcs.forecast(s.best.target) - routes.forecast(s.best.target)
	bias := lengthBias * math.Log2(length) / (1 + float64(min(routes.work, arcs.work))/biasFades)
	odds := math.Exp2(lead - bias)
	routes.weight = min(max(odds/(1+odds), leastShare), 1-leastShare)
	arcs.weight = 1 - routes.weight
}

// routeLength returns the customers on the best plan's longest route, or a fair share of all if there is no plan.
func (s *search) routeLength() float64 {
	if !s.best.found {
		return max(1, float64(s.net.Size()-2)/float64(max(1, s.net.Vehicles())))
	}
	longest := 1
	for _, route := range s.best.plan {
		longest = max(longest, len(route))
	}
	return float64(longest)
}

// forecast rates the work that the lane will need, in doublings from an arbitrary origin.
func (l *lane) forecast(target float64) float64 {
	now := mark{work: max(l.work, minQuantum), bound: l.tree.Estimate()}
	last := len(l.marks) - 1
	if now.bound < l.firstBound && (last < 0 || now.work > l.marks[last].work*5/4) {
		l.marks = append(l.marks, now)
	}
	for len(l.marks) > 1 && l.marks[1].work <= now.work/4 {
		l.marks = l.marks[1:]
	}
	doublings := float64(unknownDoublings)
	if len(l.marks) > 0 && l.marks[0].work <= now.work/2 {
		then := l.marks[0]
		pace := (then.bound - now.bound) / math.Log2(float64(now.work)/float64(then.work))
		if doublings = mostDoublings; pace > 0 {
			doublings = min(max(now.bound-target, 0)/pace, mostDoublings)
		}
	}
	gap := now.bound - target
	if l.tree.Solved() == 0 {
		// A root's first values say little of its last, so it is given the benefit of a doubt that fades.
		doubt := 1 + float64(l.work)/doubtFades
		gap, doublings = min(gap, doubt*usualGap*l.firstBound), min(doublings, doubt*unknownDoublings)
	}
	gap = max(gap, leastGap*l.firstBound, math.SmallestNonzeroFloat32)
	return (math.Log2(float64(now.work))+doublings)/2 + gapBias*math.Log2(gap)
}
