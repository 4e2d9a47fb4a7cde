// The check of a plan's times: those that it seeks, and those that a timetable states.

package instance

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/topstmin/topstmin/internal/route"
)

// seekTimes checks that a route, taken alone, has times that keep its windows, its shift and its breaks.
func (c *checker) seekTimes(r int, d *driver, customers []int) {
	faults := len(c.found)
	c.over(r, d, d.drive(customers, func(stop Stop) {
		if c.in.late(stop) {
			c.late(r, stop.Node, stop.Arrival)
		}
	}))
	if len(c.found) == faults && len(d.breaks) > 0 && !d.keepsTimes(customers) {
		c.add(Violation{Rule: BreakMissed, Route: r}, "%s has no room for %s", c.route(r), c.in.breakText(d.firstMissedBreak(customers)))
	}
}

// firstMissedBreak returns the break to blame for a route that is in time only without its breaks.
func (d *driver) firstMissedBreak(customers []int) Break {
	fewer := *d
	return d.breaks[sort.Search(len(d.breaks)-1, func(k int) bool {
		fewer.breaks = d.breaks[:k+1]
		return !fewer.keepsTimes(customers)
	})]
}

func (c *checker) late(r, i int, time float64) {
	in, latest, which := c.in, c.in.latest(i), c.in.Nodes[i].lastWindow()
	c.add(Violation{Rule: TooLate, Route: r, Nodes: []int{i}, Amount: time - latest},
		"%s is at %s at %s, which is %.6g after its %s closes at %s", c.route(r), c.name(i), in.timeText(time), time-latest, which, in.timeText(latest))
}

// lastWindow is what a message calls the window that closes last.
func (node *Node) lastWindow() string {
	if len(node.Windows) > 1 {
		return "last window"
	}
	return "window"
}

// over checks the time at which a route is over.
func (c *checker) over(r int, d *driver, over float64) {
	switch in, v := c.in, (Violation{Rule: TooLong, Route: r, Amount: over - d.Until}); {
	case within(over, d.Until):
	case d.From == 0 && !in.ClockTimes:
		c.add(v, "%s takes %.10g, which is %.6g over the limit of %v", c.route(r), over, v.Amount, d.Until)
	default:
		c.add(v, "%s is done at %s, which is %.6g after its shift ends at %s", c.route(r), in.timeText(over), v.Amount, in.timeText(d.Until))
	}
}

// hasLinks reports whether some visits depend on each other.
func (in *Instance) hasLinks() bool {
	for i := range in.Nodes {
		if in.Nodes[i].Crew > 1 || in.Nodes[i].After != nil {
			return true
		}
	}
	return false
}

// seekJointTimes checks that routes which are each in time can also keep their crews and gaps. If not, it adds those one
// by one, the crews first, and blames the first that is too much.
func (c *checker) seekJointTimes(plan Plan) {
	in, n := c.in, len(c.in.Nodes)
	if !in.hasLinks() {
		return
	}
	t := in.newTimer()
	for r, customers := range plan {
		t.set(r, in.driver(r), customers)
	}
	if t.solve() == route.Yes {
		return
	}
	blamed := sort.Search(2*n-1, func(link int) bool {
		t.crewsBelow, t.gapsBelow = link+1, link+1-n
		return t.solve() == route.No
	})
	i := blamed % n
	if routes := c.routesOf[i]; blamed < n {
		c.add(Violation{Rule: CrewApart, Route: routes[0], Nodes: []int{i}},
			"the crew of %s cannot meet: %s cannot begin there together and keep their other times", c.name(i), c.routes(routes))
	} else {
		c.add(Violation{Rule: GapMissed, Route: routes[0], Nodes: []int{in.Nodes[i].After.Node, i}},
			"the gap before %s cannot be kept: %s cannot begin there %s and keep all other times", c.name(i), c.routes(routes), in.gapText(i))
	}
}

// gapText says when customer i must begin.
func (in *Instance) gapText(i int) string {
	after := in.Nodes[i].After
	text := "after " + in.ID(after.Node).Quote() + " ends"
	switch {
	case after.MaxGap != nil:
		return fmt.Sprintf("between %v and %v %s", after.MinGap, *after.MaxGap, text)
	case after.MinGap > 0:
		return fmt.Sprintf("at least %v %s", after.MinGap, text)
	}
	return text
}

// CheckTimes is [Instance.Check] for a plan whose times are given, and not sought. It reads each stop's Node, Arrival
// and Departure, and each break's Begin and End. Service begins at the departure less the service time. A vehicle may be
// later than it need be, and may take a break before or after its arrival.
func (in *Instance) CheckTimes(t Timetable) []Violation {
	c, plan := in.newChecker(), make(Plan, len(t))
	for r, s := range t {
		plan[r] = c.statedRoute(r, s.Stops)
	}
	departures := make([][]float64, len(in.Nodes))
	c.plan(plan, func(r int, d *driver, customers []int) {
		if stops := t[r].Stops; len(customers) == len(plan[r]) && len(stops) == len(customers)+d.terminals() {
			c.statedTimes(r, d, t[r])
			for _, stop := range stops {
				departures[stop.Node] = append(departures[stop.Node], stop.Departure)
			}
		}
	})
	for i := range in.Nodes {
		if c.customers[i] && departures[i] != nil {
			c.statedLinks(i, departures)
		}
	}
	return c.sorted()
}

// terminals returns the number of a route's stops that are no customers.
func (s Shift) terminals() int {
	if s.End == OpenEnd {
		return 1
	}
	return 2
}

// statedRoute returns the nodes between the start and the end of some stops, or all of them if those are wrong.
func (c *checker) statedRoute(r int, stops []Stop) []int {
	nodes, shift := make([]int, len(stops)), c.in.Shift(r)
	for k, stop := range stops {
		nodes[k] = stop.Node
	}
	if len(nodes) == 0 {
		return nil
	}
	if len(nodes) < shift.terminals() || nodes[0] != shift.Start || shift.End != OpenEnd && nodes[len(nodes)-1] != shift.End {
		c.add(Violation{Rule: WrongTime, Route: r, Nodes: []int{shift.Start}}, "%s has no times for its start and its end", c.route(r))
		return nodes
	}
	return nodes[1 : len(nodes)+1-shift.terminals()]
}

// notAfter compares two stated times, which may have been computed in different ways. It is false for NaN.
func notAfter(a, b float64) bool { return a <= b+float64(4*noise*math.Abs(b)) }

func (c *checker) statedTimes(r int, d *driver, s Schedule) {
	in, breaks := c.in, s.Breaks
	for k, stop := range s.Stops {
		service, there := in.Nodes[stop.Node].Service, d.From
		arrives := there
		if k > 0 {
			free := s.Stops[k-1].Departure
			there = free + d.travel(s.Stops[k-1].Node, stop.Node)
			for arrives = there; len(breaks) > 0 && notAfter(breaks[0].End+service, stop.Departure); breaks = breaks[1:] {
				b := breaks[0]
				c.statedBreak(r, d, len(s.Breaks)-len(breaks), b, free)
				free, there = b.End, there+(b.End-b.Begin)
				arrives += max(0, min(b.End, stop.Arrival)-b.Begin)
			}
		}
		if !notAfter(arrives, stop.Arrival) || !notAfter(max(there, stop.Arrival)+service, stop.Departure) {
			c.add(Violation{Rule: WrongTime, Route: r, Nodes: []int{stop.Node}}, "%s arrives at %s at %s and leaves at %s, which is too soon: it is ready there at %s, and the service takes %v",
				c.route(r), c.name(stop.Node), in.timeText(stop.Arrival), in.timeText(stop.Departure), in.timeText(there), service)
		} else {
			c.statedWindow(r, stop)
		}
	}
	over := s.Stops[len(s.Stops)-1].Departure
	c.over(r, d, over)
	if taken := len(s.Breaks); len(breaks) > 0 {
		c.add(Violation{Rule: BreakMissed, Route: r}, "%s takes a break at %s, which is not between two of its stops", c.route(r), in.timeText(breaks[0].Begin))
	} else if taken < len(d.breaks) && !within(over, d.breaks[taken].Latest) {
		c.add(Violation{Rule: BreakMissed, Route: r}, "%s does not take %s", c.route(r), in.breakText(d.breaks[taken]))
	}
}

func (c *checker) statedWindow(r int, stop Stop) {
	node := &c.in.Nodes[stop.Node]
	begin := stop.Departure - node.Service
	switch opens := node.open(begin - float64(4*noise*stop.Departure)); {
	case opens == never:
		c.late(r, stop.Node, begin)
	case !notAfter(opens+node.Service, stop.Departure):
		c.add(Violation{Rule: WrongTime, Route: r, Nodes: []int{stop.Node}}, "%s begins at %s at %s, before its window opens at %s",
			c.route(r), c.name(stop.Node), c.in.timeText(begin), c.in.timeText(opens))
	}
}

// statedBreak checks the break of a route that has the given number. The vehicle is free for it from the given time on.
func (c *checker) statedBreak(r int, d *driver, number int, b TakenBreak, free float64) {
	in, v := c.in, Violation{Rule: BreakMissed, Route: r}
	took := fmt.Sprintf("%s takes a break from %s to %s", c.route(r), in.timeText(b.Begin), in.timeText(b.End))
	if number >= len(d.breaks) {
		c.add(v, "%s, which is one more than it has", took)
		return
	}
	switch owed := d.breaks[number]; {
	case !notAfter(free, b.Begin):
		c.add(v, "%s, but is busy until %s", took, in.timeText(free))
	case !notAfter(owed.Earliest, b.Begin) || !within(b.Begin, owed.Latest) || !notAfter(b.Begin+owed.Duration, b.End):
		c.add(v, "%s, but owes %s and lasts %v", took, in.breakText(owed), owed.Duration)
	}
}

// statedLinks checks the crew and the gap of customer i, given the departures from each node.
func (c *checker) statedLinks(i int, departures [][]float64) {
	in, node, r := c.in, &c.in.Nodes[i], c.routesOf[i][0]
	first, last := slices.Min(departures[i]), slices.Max(departures[i])
	if node.Crew > 1 && !notAfter(last, first) {
		c.add(Violation{Rule: CrewApart, Route: r, Nodes: []int{i}, Amount: last - first}, "the crew of %s does not meet: one begins at %s, and another at %s",
			c.name(i), in.timeText(first-node.Service), in.timeText(last-node.Service))
	}
	if node.After == nil || departures[node.After.Node] == nil {
		return
	}
	ends := departures[node.After.Node][0]
	if !notAfter(ends+node.After.MinGap+node.Service, first+Tolerance) || !notAfter(first, ends+valueOr(node.After.MaxGap, never)+node.Service+Tolerance) {
		c.add(Violation{Rule: GapMissed, Route: r, Nodes: []int{node.After.Node, i}}, "%s begins at %s at %s, but must begin %s at %s",
			c.route(r), c.name(i), in.timeText(first-node.Service), in.gapText(i), in.timeText(ends))
	}
}
