package checker

import (
	"math/big"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance"
)

// readHeader reads the lines before the proof, derives all that holds for every plan, and returns the case of all plans.
func (c *checker) readHeader(in *instance.Instance) (Claim, *subproblem) {
	word, rest := c.readLine()
	version, found := strings.CutPrefix(rest, "certificate ")
	if word != "topstmin" || !found {
		refuse(`a certificate begins with "topstmin certificate"`)
	}
	if version = strings.Trim(version, " "); version != "1" {
		refuse("the certificate has version %.20q, and only version 1 is known", version)
	}
	requireCoveredRules(in)

	var claim Claim
	switch word, rest = c.readLine(); word {
	case "bound":
		claim.Bound = parseFloat(rest)
	case "infeasible":
		parseGroups(word, rest, 0)
		claim.Infeasible = true
	default:
		refuse(`expected "bound" or "infeasible", and found %.20q`, word)
	}
	grid := parseFloat(c.expect("grid"))
	if grid < 0 {
		refuse("the grid is negative")
	}
	clock := parseGroups("clock", c.expect("clock"), 1)[0][0]
	if clock < -20 || clock > 1030 {
		refuse("the clock is %d, and must be from -20 to 1030", clock)
	}
	c.problem = newProblem(in, int(clock), c.meter)
	c.regions = make([]region, c.last)

	typed := make([]bool, len(in.Fleet))
	for word, rest = c.readLine(); word == "type"; word, rest = c.readLine() {
		c.addType(c.readVehicles(parseGroups(word, rest, list)[0], typed))
	}
	if word != "by" {
		refuse(`expected "type" or "by", and found %.20q`, word)
	}
	classes, order := c.readMethod(rest)
	if v := slices.Index(typed, false); v >= 0 {
		fail("vehicle %d has no type", v+1)
	}
	if len(in.Fleet) == 0 {
		c.addType([]int{0})
	}
	c.unite()
	c.setGoal(claim, grid)
	c.setClasses(classes, len(order) > 0)
	return claim, c.allPlans(c.customerList(order))
}

// expect reads a line that must begin with a word, and returns the rest.
func (c *checker) expect(want string) string {
	word, rest := c.readLine()
	if word != want {
		refuse("expected %q, and found %.20q", want, word)
	}
	return rest
}

// requireCoveredRules fails on the rules that allow plans which the steps do not reckon with. Every other rule that
// the checker ignores only rules plans out.
func requireCoveredRules(in *instance.Instance) {
	for i := range in.Nodes {
		if in.Nodes[i].Crew > 1 {
			fail("node %d has a crew, which certificates do not cover", i+1)
		}
	}
	for v := range in.Fleet {
		if factor := in.Fleet[v].SpeedFactor; factor != 0 && factor != 1 {
			fail("vehicle %d has a speed_factor, which certificates do not cover", v+1)
		}
	}
}

// readVehicles returns the indices of the vehicles of a type line, and marks them as typed.
func (c *checker) readVehicles(numbers []int64, typed []bool) []int {
	if len(numbers) == 0 || len(typed) == 0 {
		fail("a type needs one or more vehicles of a fleet")
	}
	var vehicles []int
	for _, x := range numbers {
		v := int(within("the vehicle", x, 1, int64(len(typed)))) - 1
		if typed[v] {
			fail("vehicle %d has a type already", x)
		}
		typed[v] = true
		vehicles = append(vehicles, v)
	}
	return vehicles
}

// readMethod reads what follows "by". A proof by arcs has a number of classes, and customers that put them in order.
func (c *checker) readMethod(text string) (classes int64, order []int64) {
	method, rest, _ := strings.Cut(text, " ")
	switch method {
	case "routes":
		parseGroups("by routes", rest, 0)
		c.byRoutes = true
	case "arcs":
		groups := parseGroups("by arcs", rest, 1, list)
		classes, order = groups[0][0], groups[1]
	default:
		refuse(`a proof is by "routes" or by "arcs", and not by %.20q`, method)
	}
	return classes, order
}

// setClasses sets m(c) for each class.
func (c *checker) setClasses(classes int64, ordered bool) {
	c.routes = []int64{c.mostRoutes}
	switch {
	case c.byRoutes:
		for _, t := range c.types {
			c.routes = append(c.routes, min(t.count, c.mostRoutes))
		}
	case classes == 1 && !ordered:
		c.routes = append(c.routes, c.mostRoutes)
	default:
		for range within("the number of classes", classes, max(1, c.mostRoutes), 64) {
			c.routes = append(c.routes, 1)
		}
	}
}

// setGoal finds what the customers of a plan that beats the claim earn at least.
func (c *checker) setGoal(claim Claim, grid float64) {
	c.goal = new(big.Rat)
	if claim.Infeasible {
		return
	}
	bound := exact(claim.Bound)
	relative := new(big.Rat).Mul(bound, big.NewRat(1, 1e14))
	c.goal.Add(bound, greater(big.NewRat(1, 1e6), relative))
	for i := node(1); i < c.last; i++ {
		if !c.isCustomer[i] {
			c.goal.Sub(c.goal, exact(c.at(i).Profit))
		}
	}
	if grid == 0 {
		return
	}
	// A plan earns a multiple of the grid, give or take the deviation. Here both are measured in steps of the grid.
	step, deviation := exact(grid), new(big.Rat)
	for _, i := range c.served {
		steps := new(big.Rat).Quo(exact(c.at(i).Profit), step)
		nearest := floor(new(big.Rat).Add(steps, big.NewRat(1, 2)))
		deviation.Add(deviation, steps.Abs(steps.Sub(steps, nearest)))
	}
	next := new(big.Rat).Quo(c.goal, step)
	next = floor(next.Sub(next, deviation))
	next.Add(next, big.NewRat(1, 1)).Sub(next, deviation).Mul(next, step)
	c.goal = greater(c.goal, next)
}

func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func floor(x *big.Rat) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) // Div rounds down, as the divisor is positive.
}

func greater(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) > 0 {
		return a
	}
	return b
}
