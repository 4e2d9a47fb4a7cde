package instance

import (
	"fmt"
	"slices"
)

// Rule names a way in which a plan can be wrong.
type Rule string

// The rules. Each comment says what the Nodes and the Amount of its [Violation] hold.
const (
	// TooManyRoutes has the number of routes beyond the fleet as its amount.
	TooManyRoutes Rule = "too_many_routes"
	// NotACustomer has the start, the end or the index out of range that a route lists.
	NotACustomer Rule = "not_a_customer"
	// RepeatedVisit has the customer.
	RepeatedVisit Rule = "repeated_visit"
	// ForbiddenArc has the two ends of the arc.
	ForbiddenArc Rule = "forbidden_arc"
	// ConflictOnRoute has the two customers.
	ConflictOnRoute Rule = "conflict"
	// TooLong has the time beyond the end of the shift as its amount.
	TooLong Rule = "too_long"
	// MandatoryMissed has the customer.
	MandatoryMissed Rule = "mandatory_missed"
	// TooLate has the node, and the time by which service begins after its window as its amount.
	TooLate Rule = "too_late"
	// OverCapacity has the load beyond the capacity as its amount.
	OverCapacity Rule = "over_capacity"
	// MissingSkill has the customer.
	MissingSkill Rule = "missing_skill"
	// WrongVehicle has the customer, which names another vehicle.
	WrongVehicle Rule = "wrong_vehicle"
)

// Violation is one breach of a rule.
type Violation struct {
	Rule Rule
	// Route is an index into the plan, or -1 if the plan as a whole is at fault.
	Route int
	// Nodes are the indices of the nodes concerned.
	Nodes []int
	// Amount is the excess, for the rules that have one.
	Amount float64
	// Message is a sentence for people, safe to print. It numbers routes from 1, or names their vehicles in a Fleet.
	Message string
}

// String returns the message.
func (v Violation) String() string { return v.Message }

// Check returns every rule that the plan breaks, or nil if it is feasible. It accepts any plan, whatever its indices.
func (in *Instance) Check(plan Plan) []Violation {
	c := checker{in: in, customers: in.customers(), routesOf: make([][]int, len(in.Nodes))}
	routes := make(Plan, len(plan))
	for r, route := range plan {
		routes[r] = c.visits(r, route)
	}
	c.fleet(plan)
	forbidden := in.forbiddenArcs()
	for r, route := range routes {
		if len(route) == 0 {
			continue
		}
		// A route beyond the end of a Fleet has no shift to be held to.
		if !in.hasFleet() || r < len(in.Fleet) {
			c.driving(r, in.ScheduleOf(r, route), forbidden)
			c.vehicle(r, route)
		}
		c.groups(r, route)
	}
	c.conflicts()
	for i, node := range in.Nodes {
		if node.Mandatory && c.customers[i] && c.routesOf[i] == nil {
			c.add(Violation{Rule: MandatoryMissed, Route: -1, Nodes: []int{i}}, "mandatory customer %s is not visited", c.name(i))
		}
	}
	slices.SortStableFunc(c.found, func(a, b Violation) int { return a.Route - b.Route })
	return c.found
}

type checker struct {
	in        *Instance
	customers []bool
	routesOf  [][]int // for each node, the distinct routes that list it, in order
	found     []Violation
}

func (c *checker) add(v Violation, format string, args ...any) {
	v.Message = fmt.Sprintf(format, args...)
	c.found = append(c.found, v)
}

func (c *checker) name(i int) string { return c.in.ID(i).Quote() }

func (c *checker) route(r int) string {
	if r < len(c.in.Fleet) {
		return "vehicle " + c.in.VehicleID(r).Quote()
	}
	return fmt.Sprintf("route %d", r+1)
}

// fleet checks that every driven route has a vehicle.
func (c *checker) fleet(plan Plan) {
	driven, size := 0, c.in.FleetSize()
	for _, route := range plan[min(len(plan), len(c.in.Fleet)):] {
		if len(route) > 0 {
			driven++
		}
	}
	if c.in.hasFleet() && driven > 0 {
		c.add(Violation{Rule: TooManyRoutes, Route: -1, Amount: float64(driven)}, "the plan goes on past the fleet of %d, with %d more driven", size, driven)
	} else if driven > size {
		c.add(Violation{Rule: TooManyRoutes, Route: -1, Amount: float64(driven - size)},
			"the plan has %d routes, %d more than the fleet of %d", driven, driven-size, size)
	}
}

// visits records the visits of a route, and returns the route without the indices that are out of range.
func (c *checker) visits(r int, route []int) []int {
	known := make([]int, 0, len(route))
	for _, i := range route {
		if i < 0 || i >= len(c.in.Nodes) {
			c.add(Violation{Rule: NotACustomer, Route: r, Nodes: []int{i}}, "%s visits index %d, which is no node", c.route(r), i)
			continue
		}
		known = append(known, i)
		earlier := c.routesOf[i]
		if !c.customers[i] {
			c.add(Violation{Rule: NotACustomer, Route: r, Nodes: []int{i}},
				"%s passes through %s, which is the start or the end", c.route(r), c.name(i))
		} else if earlier != nil {
			c.add(Violation{Rule: RepeatedVisit, Route: r, Nodes: []int{i}},
				"%s visits %s, which %s has already visited", c.route(r), c.name(i), c.route(earlier[0]))
		}
		if earlier == nil || earlier[len(earlier)-1] != r {
			c.routesOf[i] = append(earlier, r)
		}
	}
	return known
}

// driving checks the arcs, the times and the load of a route. One that takes an arc with no travel time has no times.
func (c *checker) driving(r int, s Schedule, forbidden bitMatrix) {
	timed := true
	for k := 1; k < len(s.Stops); k++ {
		i, j := s.Stops[k-1].Node, s.Stops[k].Node
		noTime := c.in.Travel(i, j) == unusable
		timed = timed && !noTime
		if noTime || forbidden.has(i, j) {
			c.add(Violation{Rule: ForbiddenArc, Route: r, Nodes: []int{i, j}},
				"%s drives from %s to %s, which is forbidden", c.route(r), c.name(i), c.name(j))
		}
	}
	shift := c.in.Shift(r)
	if timed {
		c.times(r, s, shift)
	}
	if !within(s.Load, shift.Capacity) {
		excess := s.Load - shift.Capacity
		c.add(Violation{Rule: OverCapacity, Route: r, Amount: excess},
			"%s carries %.10g, which is %.6g over the capacity of %v", c.route(r), s.Load, excess, shift.Capacity)
	}
}

func (c *checker) times(r int, s Schedule, shift Shift) {
	in := c.in
	for _, stop := range s.Stops {
		if latest := in.latest(stop.Node); in.late(stop) {
			c.add(Violation{Rule: TooLate, Route: r, Nodes: []int{stop.Node}, Amount: stop.Arrival - latest},
				"%s is at %s at %s, which is %.6g after its window closes at %s",
				c.route(r), c.name(stop.Node), in.timeText(stop.Arrival), stop.Arrival-latest, in.timeText(latest))
		}
	}
	over := s.Stops[len(s.Stops)-1].Departure
	if within(over, shift.Until) {
		return
	}
	v := Violation{Rule: TooLong, Route: r, Amount: over - shift.Until}
	if shift.From == 0 && !in.ClockTimes {
		c.add(v, "%s takes %.10g, which is %.6g over the limit of %v", c.route(r), over, v.Amount, shift.Until)
	} else {
		c.add(v, "%s is done at %s, which is %.6g after its shift ends at %s", c.route(r), in.timeText(over), v.Amount, in.timeText(shift.Until))
	}
}

// vehicle checks that a route's customers accept its vehicle.
func (c *checker) vehicle(r int, route []int) {
	for _, i := range route {
		if !c.customers[i] {
			continue
		}
		if skill, missing := c.in.missingSkill(r, i); missing {
			c.add(Violation{Rule: MissingSkill, Route: r, Nodes: []int{i}}, "%s visits %s without the skill %s", c.route(r), c.name(i), quote(skill))
		}
		if c.in.namesAnother(r, i) {
			c.add(Violation{Rule: WrongVehicle, Route: r, Nodes: []int{i}},
				"%s visits %s, which only vehicle %s may visit", c.route(r), c.name(i), c.in.Nodes[i].Vehicle.Quote())
		}
	}
}

// groups reports each customer whose group differs from the first one on the route.
func (c *checker) groups(r int, route []int) {
	first := -1
	for _, i := range route {
		group := c.in.Nodes[i].Group
		switch {
		case group == "" || !c.customers[i]:
		case first < 0:
			first = i
		case group != c.in.Nodes[first].Group:
			c.add(Violation{Rule: ConflictOnRoute, Route: r, Nodes: []int{first, i}},
				"%s visits %s of group %s and %s of group %s, which are in conflict",
				c.route(r), c.name(first), quote(c.in.Nodes[first].Group), c.name(i), quote(group))
		}
	}
}

func (c *checker) conflicts() {
	seen := newBitMatrix(len(c.in.Nodes))
	for _, pair := range c.in.Conflicts {
		i, j := min(pair[0], pair[1]), max(pair[0], pair[1])
		if seen.has(i, j) {
			continue
		}
		seen.add(i, j)
		for _, r := range c.routesOf[i] {
			if _, shared := slices.BinarySearch(c.routesOf[j], r); shared {
				c.add(Violation{Rule: ConflictOnRoute, Route: r, Nodes: []int{i, j}},
					"%s visits both %s and %s, which are in conflict", c.route(r), c.name(i), c.name(j))
			}
		}
	}
}
