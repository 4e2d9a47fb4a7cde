package instance

import (
	"fmt"
	"slices"
	"strings"
)

// Rule names a way in which a plan can be wrong.
type Rule string

// The rules. Each comment says what the Nodes and the Amount of its [Violation] hold.
const (
	// TooManyRoutes has the number of routes beyond the fleet as its amount.
	TooManyRoutes Rule = "too_many_routes"
	// NotACustomer has the start, the end or the index out of range that a route lists.
	NotACustomer Rule = "not_a_customer"
	// RepeatedVisit has the customer, which is twice on a route, or on more routes than its crew has.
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
	// WrongVehicle has the customer, which names other vehicles.
	WrongVehicle Rule = "wrong_vehicle"
	// TooManyStops has the number of customers beyond the limit as its amount.
	TooManyStops Rule = "too_many_stops"
	// BreakMissed has neither: the route has no room for a break that it owes, or takes one at a wrong time.
	BreakMissed Rule = "break_missed"
	// CrewIncomplete has the customer, and the number of vehicles that are missing as its amount.
	CrewIncomplete Rule = "crew_incomplete"
	// CrewApart has the customer, whose vehicles cannot begin together.
	CrewApart Rule = "crew_apart"
	// GapMissed has the earlier customer and the one that comes after it.
	GapMissed Rule = "gap_missed"
	// NotSameVehicle has the same two customers, which must share a route.
	NotSameVehicle Rule = "not_same_vehicle"
	// WrongTime has the node for which a timetable states a time that is too early for its leg or its window.
	WrongTime Rule = "wrong_time"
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
// It seeks times for the breaks, crews and gaps. Of those between routes it names only the first that cannot be kept, and
// only if the plan has no other fault on a route. Where routes with breaks depend on each other, that is a search, which
// takes milliseconds on a thousand visits but has no polynomial bound.
func (in *Instance) Check(plan Plan) []Violation {
	c := in.newChecker()
	c.plan(plan, c.seekTimes)
	if !slices.ContainsFunc(c.found, func(v Violation) bool { return v.Rule != MandatoryMissed }) {
		c.seekJointTimes(plan)
	}
	return c.sorted()
}

func (in *Instance) newChecker() *checker {
	return &checker{in: in, customers: in.customers(), routesOf: make([][]int, len(in.Nodes))}
}

// plan checks all but times, which it leaves to the given function for each route whose arcs all have one.
func (c *checker) plan(plan Plan, times func(r int, d *driver, route []int)) {
	in := c.in
	routes := make(Plan, len(plan))
	for r, route := range plan {
		routes[r] = c.visits(r, route)
	}
	c.fleet(plan)
	forbidden, kinds := in.forbiddenArcs(), in.loadKinds()
	for r, route := range routes {
		if len(route) == 0 {
			continue
		}
		// A route beyond the end of a Fleet has no shift to be held to.
		if !in.hasFleet() || r < len(in.Fleet) {
			if d := in.driver(r); c.arcs(r, d.Shift, route, forbidden) {
				times(r, &d, route)
			}
			c.loads(r, route, kinds)
			c.vehicle(r, route)
		}
		c.groups(r, route)
	}
	c.conflicts()
	for i := range in.Nodes {
		if c.customers[i] {
			c.customer(i)
		}
	}
}

func (c *checker) sorted() []Violation {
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
		} else if len(earlier) >= c.in.Nodes[i].crew() || slices.Contains(earlier, r) {
			c.repeated(r, i)
		}
		if earlier == nil || earlier[len(earlier)-1] != r {
			c.routesOf[i] = append(earlier, r)
		}
	}
	return known
}

func (c *checker) repeated(r, i int) {
	v, earlier := Violation{Rule: RepeatedVisit, Route: r, Nodes: []int{i}}, c.routesOf[i]
	switch crew := c.in.Nodes[i].crew(); {
	case crew == 1:
		c.add(v, "%s visits %s, which %s has already visited", c.route(r), c.name(i), c.route(earlier[0]))
	case slices.Contains(earlier, r):
		c.add(v, "%s visits %s twice, but its crew needs %d different vehicles", c.route(r), c.name(i), crew)
	default:
		c.add(v, "%s visits %s, which already has its crew of %d", c.route(r), c.name(i), crew)
	}
}

// customer checks that a customer has the vehicles that it needs.
func (c *checker) customer(i int) {
	node, routes := &c.in.Nodes[i], c.routesOf[i]
	if routes == nil {
		if node.Mandatory {
			c.add(Violation{Rule: MandatoryMissed, Route: -1, Nodes: []int{i}}, "mandatory customer %s is not visited", c.name(i))
		}
		return
	}
	if missing := node.crew() - len(routes); missing > 0 {
		c.add(Violation{Rule: CrewIncomplete, Route: routes[0], Nodes: []int{i}, Amount: float64(missing)},
			"%s needs a crew of %d, but is visited only by %s", c.name(i), node.Crew, c.routes(routes))
	}
	if after := node.After; after != nil && after.SameVehicle {
		if others := c.routesOf[after.Node]; others != nil && others[0] != routes[0] {
			c.add(Violation{Rule: NotSameVehicle, Route: routes[0], Nodes: []int{after.Node, i}},
				"%s visits %s, which must have the same vehicle as %s on %s", c.route(routes[0]), c.name(i), c.name(after.Node), c.route(others[0]))
		}
	}
}

func (c *checker) routes(routes []int) string {
	names := make([]string, len(routes))
	for k, r := range routes {
		names[k] = c.route(r)
	}
	return series(names, "and")
}

// series joins some words as a sentence would.
func series(words []string, conjunction string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}

// arcs checks the arcs of a route, and reports whether each has a travel time.
func (c *checker) arcs(r int, shift Shift, route []int, forbidden bitMatrix) (timed bool) {
	stops := slices.Concat([]int{shift.Start}, route, []int{shift.End})
	timed = true
	for k := 1; k < len(stops) && stops[k] != OpenEnd; k++ {
		i, j := stops[k-1], stops[k]
		noTime := c.in.TravelTimes != nil && c.in.TravelTimes[i][j] == unusable
		timed = timed && !noTime
		if noTime || forbidden.has(i, j) {
			c.add(Violation{Rule: ForbiddenArc, Route: r, Nodes: []int{i, j}},
				"%s drives from %s to %s, which is forbidden", c.route(r), c.name(i), c.name(j))
		}
	}
	return timed
}

func (c *checker) loads(r int, route []int, kinds []loadKind) {
	for _, kind := range kinds {
		load, capacity := c.in.load(kind, route), c.in.capacity(r, kind)
		v := Violation{Rule: OverCapacity, Route: r, Amount: load - capacity}
		switch {
		case within(load, capacity):
		case kind.stops:
			v.Rule = TooManyStops
			c.add(v, "%s has %d stops, which is %v over its max_stops of %v", c.route(r), len(route), v.Amount, capacity)
		case kind.named:
			c.add(v, "%s carries %.10g of %s, which is %.6g over the capacity of %v", c.route(r), load, quote(kind.name), v.Amount, capacity)
		default:
			c.add(v, "%s carries %.10g, which is %.6g over the capacity of %v", c.route(r), load, v.Amount, capacity)
		}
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
				"%s visits %s, which only vehicle %s may visit", c.route(r), c.name(i), c.in.Nodes[i].namedVehiclesText())
		}
	}
}

func (node *Node) namedVehiclesText() string {
	var names []string
	for _, id := range node.namedVehicles() {
		names = append(names, id.Quote())
	}
	return series(names, "or")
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
