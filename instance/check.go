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
	// TooLong has the time beyond MaxDuration as its amount.
	TooLong Rule = "too_long"
	// MandatoryMissed has the customer.
	MandatoryMissed Rule = "mandatory_missed"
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
	// Message is a sentence for people, safe to print. It numbers routes from 1.
	Message string
}

// String returns the message.
func (v Violation) String() string { return v.Message }

// Check returns every rule that the plan breaks, or nil if it is feasible. It accepts any plan, whatever its indices.
func (in *Instance) Check(plan Plan) []Violation {
	c := checker{in: in, routesOf: make([][]int, len(in.Nodes))}
	driven := 0
	routes := make(Plan, len(plan))
	for r, route := range plan {
		if len(route) > 0 {
			driven++
		}
		routes[r] = c.visits(r, route)
	}
	if driven > in.Vehicles {
		c.add(Violation{Rule: TooManyRoutes, Route: -1, Amount: float64(driven - in.Vehicles)},
			"the plan has %d routes, %d more than the fleet of %d", driven, driven-in.Vehicles, in.Vehicles)
	}
	forbidden := newBitMatrix(len(in.Nodes))
	for _, arc := range in.ForbiddenArcs {
		forbidden.add(arc[0], arc[1])
	}
	for r, route := range routes {
		if len(route) > 0 {
			c.driving(r, in.Schedule(route), forbidden)
			c.groups(r, route)
		}
	}
	c.conflicts()
	for i, node := range in.Nodes {
		if node.Mandatory && in.IsCustomer(i) && c.routesOf[i] == nil {
			c.add(Violation{Rule: MandatoryMissed, Route: -1, Nodes: []int{i}}, "mandatory customer %s is not visited", c.name(i))
		}
	}
	slices.SortStableFunc(c.found, func(a, b Violation) int { return a.Route - b.Route })
	return c.found
}

type checker struct {
	in       *Instance
	routesOf [][]int // for each node, the distinct routes that list it, in order
	found    []Violation
}

func (c *checker) add(v Violation, format string, args ...any) {
	v.Message = fmt.Sprintf(format, args...)
	c.found = append(c.found, v)
}

func (c *checker) name(i int) string { return c.in.ID(i).Quote() }

// visits records the visits of a route, and returns the route without the indices that are out of range.
func (c *checker) visits(r int, route []int) []int {
	known := make([]int, 0, len(route))
	for _, i := range route {
		if i < 0 || i >= len(c.in.Nodes) {
			c.add(Violation{Rule: NotACustomer, Route: r, Nodes: []int{i}}, "route %d visits index %d, which is no node", r+1, i)
			continue
		}
		known = append(known, i)
		earlier := c.routesOf[i]
		if !c.in.IsCustomer(i) {
			c.add(Violation{Rule: NotACustomer, Route: r, Nodes: []int{i}},
				"route %d passes through %s, which is the start or the end", r+1, c.name(i))
		} else if earlier != nil {
			c.add(Violation{Rule: RepeatedVisit, Route: r, Nodes: []int{i}},
				"route %d visits %s, which route %d has already visited", r+1, c.name(i), earlier[0]+1)
		}
		if earlier == nil || earlier[len(earlier)-1] != r {
			c.routesOf[i] = append(earlier, r)
		}
	}
	return known
}

// driving checks the arcs and the duration of a route. One that takes an arc with no travel time has no duration.
func (c *checker) driving(r int, s Schedule, forbidden bitMatrix) {
	timed := true
	for k := 1; k < len(s.Stops); k++ {
		i, j := s.Stops[k-1].Node, s.Stops[k].Node
		noTime := c.in.Travel(i, j) == unusable
		timed = timed && !noTime
		if noTime || forbidden.has(i, j) {
			c.add(Violation{Rule: ForbiddenArc, Route: r, Nodes: []int{i, j}},
				"route %d drives from %s to %s, which is forbidden", r+1, c.name(i), c.name(j))
		}
	}
	if timed && !c.in.inTime(s.Duration) {
		excess := s.Duration - c.in.MaxDuration
		c.add(Violation{Rule: TooLong, Route: r, Amount: excess},
			"route %d takes %.10g, which is %.6g over the limit of %v", r+1, s.Duration, excess, c.in.MaxDuration)
	}
}

// groups reports each customer whose group differs from the first one on the route.
func (c *checker) groups(r int, route []int) {
	first := -1
	for _, i := range route {
		group := c.in.Nodes[i].Group
		switch {
		case group == "" || !c.in.IsCustomer(i):
		case first < 0:
			first = i
		case group != c.in.Nodes[first].Group:
			c.add(Violation{Rule: ConflictOnRoute, Route: r, Nodes: []int{first, i}},
				"route %d visits %s of group %s and %s of group %s, which are in conflict",
				r+1, c.name(first), quote(c.in.Nodes[first].Group), c.name(i), quote(group))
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
					"route %d visits both %s and %s, which are in conflict", r+1, c.name(i), c.name(j))
			}
		}
	}
}
