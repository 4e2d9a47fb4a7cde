package instance

import (
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// Timetable holds a schedule for each route of a plan. A vehicle that stays home has one with no stops.
type Timetable []Schedule

// Timetable times all routes of a plan together, so that crews meet and gaps are kept. If the plan is feasible, these
// times keep every rule. If not, they may be those of each route alone. The plan must hold indices of nodes.
func (in *Instance) Timetable(plan Plan) Timetable {
	kinds, t, table := in.kindNames(), in.newTimer(), make(Timetable, len(plan))
	for r, customers := range plan {
		t.set(r, in.driver(r), customers)
	}
	// A gap makes use of the tolerance only where it must.
	t.slack = 0
	together := t.solve() == route.Yes
	if !together {
		t.slack = Tolerance
		together = t.solve() == route.Yes
	}
	counted := make([]bool, len(in.Nodes))
	for r, customers := range plan {
		if len(customers) == 0 {
			continue
		}
		d, s := in.driver(r), &table[r]
		if together {
			*s = t.schedule(r)
		} else {
			*s = d.timeAlone(customers)
		}
		d.addUp(s, customers, kinds)
		s.Profit, s.LeaveBy = 0, d.leaveBy(s)
		for _, i := range customers {
			if node := &in.Nodes[i]; node.Crew <= 1 || !counted[i] {
				s.Profit, counted[i] = s.Profit+node.Profit, true
			}
		}
	}
	return table
}

// timeAlone returns the stops and the breaks of a route that waits for no other visit. One that cannot keep its times
// takes no breaks.
func (d *driver) timeAlone(customers []int) Schedule {
	if len(d.breaks) > 0 {
		t := d.in.newTimer()
		t.gapsBelow = 0
		if t.set(0, *d, customers); t.solve() == route.Yes {
			return t.schedule(0)
		}
	}
	s := Schedule{Stops: make([]Stop, 0, len(customers)+2)}
	d.drive(customers, func(stop Stop) { s.Stops = append(s.Stops, stop) })
	return s
}

// addUp completes a schedule that has its stops.
func (d *driver) addUp(s *Schedule, customers []int, kinds []string) {
	s.Duration, s.Load = s.Stops[len(s.Stops)-1].Departure-d.From, d.in.load(loadKind{}, customers)
	for _, i := range customers {
		s.Profit += d.in.Nodes[i].Profit
	}
	for k := 1; k < len(s.Stops); k++ {
		s.Travel += d.travel(s.Stops[k-1].Node, s.Stops[k].Node)
	}
	if len(kinds) > 0 {
		s.Loads = make(map[string]float64, len(kinds))
	}
	for _, name := range kinds {
		s.Loads[name] = d.in.load(loadKind{name: name, named: true}, customers)
	}
}

// leaveBy returns the latest departure with which the first service still begins when it does, and the breaks before
// it still begin in time.
func (d *driver) leaveBy(s *Schedule) float64 {
	start, first := s.Stops[0], s.Stops[1]
	spare, free := first.Wait, never
	if len(s.Breaks) > 0 && s.Breaks[0].Before == 1 {
		spare += first.Arrival - (start.Departure + d.travel(start.Node, first.Node))
	}
	for k, b := range slices.Backward(s.Breaks) {
		if b.Before == 1 {
			spare, free = spare-d.breaks[k].Duration, min(free-d.breaks[k].Duration, d.breaks[k].Latest)
		}
	}
	return max(start.Departure, min(start.Departure+spare, free))
}

// schedule returns the stops and the breaks of route r in the timetable that solve has found.
func (t *timer) schedule(r int) Schedule {
	calls, d := t.timed(r), &t.routes[r].driver
	s := Schedule{Stops: make([]Stop, len(calls))}
	for k := range calls {
		c, arrival := &calls[k], d.From
		if k > 0 {
			departure, breaks := s.Stops[k-1].Departure, d.breaks[calls[k-1].taken:c.taken]
			arrival = ready(departure, c.travel, breaks)
			s.Breaks = append(s.Breaks, placeBreaks(departure, c.travel, breaks, k)...)
		}
		node := &t.in.Nodes[c.node]
		s.Stops[k] = Stop{Node: c.node, Arrival: arrival, Departure: c.begin() + node.Service, Wait: c.begin() - arrival}
		if c.begin() > node.open(arrival) {
			s.Stops[k].WaitsFor = t.waitCause(c.node)
		}
	}
	return s
}

// placeBreaks times the breaks of the leg before a stop. Each waits until the vehicle is there, if it can.
func placeBreaks(departure, travel float64, breaks []Break, before int) []TakenBreak {
	taken, free := make([]TakenBreak, len(breaks)), departure
	for k, b := range breaks {
		taken[k].Begin = max(free, b.Earliest)
		free = taken[k].Begin + b.Duration
	}
	next := never
	for k, b := range slices.Backward(breaks) {
		next = max(taken[k].Begin, min(ready(departure, travel, breaks[:k]), b.Latest, next-b.Duration))
		taken[k] = TakenBreak{Begin: next, End: next + b.Duration, Before: before}
	}
	return taken
}

// waitCause returns the link that holds a visit back beyond its window.
func (t *timer) waitCause(i int) WaitCause {
	nodes := t.in.Nodes
	holdsBack := func(least float64) bool { return within(t.floors[i], nodes[i].open(least)) }
	if after := nodes[i].After; t.gapBinds(i) && holdsBack(t.floors[after.Node]+nodes[after.Node].Service+after.MinGap) {
		return ForGap
	}
	for _, j := range t.followers[i] {
		if most := nodes[j].After.MaxGap; t.gapBinds(j) && most != nil && holdsBack(t.floors[j]-*most-nodes[i].Service) {
			return ForNextCall
		}
	}
	if len(t.routesAt[i]) > 1 {
		return ForCrew
	}
	return ForWindow
}
