package checker

// These tests hold each step to what it promises of a plan, with cuts, splits and multipliers that no solver chose.

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var cutWords = []string{"reach", "clique", "cycle", "blossom", "tour", "path", "duration", "time", "pairs", "rank"}

// driven is a route of a plan, from the start to the end.
type driven struct {
	class int
	nodes []node
}

// openAny opens a proof of a kind that depends on the seed, and returns the order of its classes.
func openAny(t *testing.T, seed uint64, in *instance.Instance) (d drawer, root *subproblem, order []node) {
	random := rand.New(rand.NewPCG(seed, 1))
	method := []string{"routes", "routes", "arcs 1 |", "arcs 5 |"}[seed%4]
	if seed%4 == 3 {
		for _, i := range random.Perm(len(in.Nodes)) {
			if in.IsCustomer(i) && len(order) < 3 {
				method, order = fmt.Sprint(method, " ", i+1), append(order, node(i+1))
			}
		}
	}
	c, root := open(t, in, method, random)
	return drawer{random, c}, root, order
}

// classify returns the routes of a plan with their classes.
func (c *checker) classify(plan instance.Plan, order []node) (routes []driven) {
	for v, route := range plan {
		if len(route) > 0 {
			routes = append(routes, driven{1, c.whole(route)})
			if c.byRoutes {
				routes[len(routes)-1].class = c.typeOf(v) + 1
			}
		}
	}
	if len(order) > 0 {
		place := func(r driven) uint {
			return uint(slices.IndexFunc(order, func(i node) bool { return slices.Contains(r.nodes, i) }))
		}
		slices.SortStableFunc(routes, func(a, b driven) int { return cmp.Compare(place(a), place(b)) })
		for k := range routes {
			routes[k].class = k + 1
		}
	}
	return routes
}

// counts returns the left side of a pairs or a rank row for one route, and 0 for any other row.
func counts(r *row, nodes []node) (count int64) {
	var sum int64
	for k, i := range nodes {
		switch {
		case r.word == "rank":
			if place := slices.IndexFunc(r.visits, func(term visitTerm) bool { return term.node == i }); place >= 0 {
				sum += int64(r.visits[place].coefficient)
			}
			count = sum / r.parameter
		case r.word == "pairs" && k > 0:
			if !slices.Contains(r.arcs, arcTerm{arc: arc{nodes[k-1], i}}) {
				sum = 0
			}
			if slices.Contains(r.set, i) {
				sum++
				count += 1 - sum%2
			}
		}
	}
	return count
}

// value returns the value of a route, whose arcs the class must have.
func (g *gains) value(p *prices, nodes []node) (value int64) {
	for _, a := range arcsOf(nodes) {
		index, found := g.find(a)
		if !found {
			panic(fmt.Sprint("the class has lost the arc ", a))
		}
		value += g.ofNode[a.tail] + g.ofArc[index]
	}
	for _, r := range p.rows {
		value -= r.multiplier * counts(r.row, nodes)
	}
	return value
}

func TestEveryPlanObeysEveryCut(t *testing.T) {
	tight := map[string]int{}
	for seed := range 200 * *Soak {
		in := awkward(seed, 4)
		d, root, order := openAny(t, seed, in)
		c := d.c
		var plans [][]driven
		for plan := range brute.Plans(in) {
			plans = append(plans, c.classify(plan, order))
		}
		d.Shuffle(len(plans), func(i, j int) { plans[i], plans[j] = plans[j], plans[i] })
		for _, word := range slices.Repeat(cutWords, 4) {
			groups := d.cut(word, 1)
			if c.try(func() { c.addCut(word, groups) }) != nil {
				continue
			}
			r := pricedRow{c.cuts[1], 1 << 40}
			p := &prices{rows: []pricedRow{r}, profits: make([]int64, c.last+1)}
			var all []*gains
			for _, k := range root.classes {
				all = append(all, c.gains(k, p))
			}
			for _, plan := range plans[:min(len(plans), 100)] {
				slack := r.worth()
				for _, route := range plan {
					slack += all[route.class-1].value(p, route.nodes)
				}
				if slack < 0 {
					t.Fatalf("seed %d: the plan %v breaks %s %v", seed, plan, word, groups)
				}
				if len(plan) > 0 && slack < 1<<25 {
					tight[word]++
				}
			}
		}
	}
	assert.Len(t, tight, len(cutWords), "some plan should meet each kind of cut: %v", tight)
}

// split returns the groups of a split, and its count in a plan.
func (d drawer) split(word string, plan []driven) (groups [][]int64, count int64) {
	head := []int64{d.between(0, len(d.c.routes)-1) * d.between(0, 1), d.between(0, 4) / 4}
	numbers := d.customers(d.between(1, 2))
	switch {
	case word == "together":
		head, numbers = []int64{0, 0}, d.customers(2)
	case word == "drives":
		numbers = d.pairs(d.between(1, 2), true)
		if len(plan) > 0 && d.IntN(2) == 0 {
			nodes := plan[d.IntN(len(plan))].nodes
			k := d.IntN(len(nodes) - 1)
			numbers = []int64{int64(nodes[k]), int64(nodes[k+1])}
			if nodes[k+1] == d.c.last {
				numbers[1] = -1
			}
		}
	case word == "visits" && d.IntN(6) == 0:
		numbers = []int64{0}
	}
	named := func(i node) bool { return slices.Contains(numbers, int64(i)) }
	for _, route := range plan {
		if head[0] != 0 && head[0] != int64(route.class) {
			continue
		}
		var visits int64
		for _, a := range arcsOf(route.nodes) {
			if named(a.tail) {
				visits++
			}
			if word == "entries" && named(a.head) && !named(a.tail) || word == "drives" && slices.Contains(d.c.arcList(numbers), a) {
				count++
			}
		}
		count += map[string]int64{"visits": visits, "together": visits / 2}[word]
	}
	if word == "together" {
		return [][]int64{numbers}, count
	}
	return [][]int64{head, numbers}, count
}

// bound returns the groups of a bound whose multipliers are of about the size of the profits, or smaller.
func (d drawer) bound(word string) [][]int64 {
	most := 0.0
	for _, i := range d.c.customers {
		most = max(most, d.c.at(i).Profit)
	}
	_, unit := math.Frexp(most)
	size := []int{0, 1, 4, 16, 64}[d.IntN(5)]
	var rows []int64
	for number := -int64(len(d.c.splits)); number < 20; number++ {
		if (number < 0 || d.c.cuts[number] != nil) && takes(word, d.c.row(number).word) && d.IntN(4) == 0 {
			rows = append(rows, number, d.between(0, size))
		}
	}
	groups := [][]int64{{int64(unit - 6), maxNumber}, rows}
	if word == "arcs" {
		for range len(d.c.routes) - 1 {
			groups = append(groups, append(d.amounts(2, -size, size), 0, d.between(-size, size), d.between(-size, size)))
		}
		return groups
	}
	var charges []int64
	for _, i := range d.c.customers { // A charge near the profit gives a good bound.
		charges = append(charges, int64(i), int64(math.Ldexp(d.c.at(i).Profit, 6-unit))*min(1, d.between(0, 8))+d.between(-size, size))
	}
	return [][]int64{groups[0], rows, charges, {d.between(0, len(d.c.routes)-1)}}
}

// holds returns why a case has lost a plan, or "".
func (c *checker) holds(s *subproblem, plan []driven) string {
	if s.closed || c.try(func() { c.end(s) }) == nil {
		return "the case is closed"
	}
	missed := slices.Clone(s.required)
	for _, route := range plan {
		k, time := s.classes[route.class-1], int64(0)
		for _, a := range arcsOf(route.nodes) {
			missed[a.tail] = false
			index, found := k.find(a)
			if !found {
				return fmt.Sprint("the arc is lost: ", a)
			}
			if c.byRoutes {
				if time < k.windows[index].from || time > k.windows[index].until {
					return fmt.Sprint("the window is missed: ", a)
				}
				kind := c.types[route.class-1]
				time = max(time+kind.leg(a.tail, a.head), kind.open[a.head])
			}
		}
		set := slices.Sorted(slices.Values(route.nodes[1 : len(route.nodes)-1]))
		if s.pool != nil && !slices.ContainsFunc(s.pool.routes, func(r pooled) bool { return r.class == route.class && slices.Equal(r.customers, set) }) {
			return fmt.Sprint("the pool has lost ", set)
		}
	}
	if slices.Contains(missed, true) {
		return "a customer is required, and not visited"
	}
	return ""
}

func TestNoStepLosesAPlanThatEarnsTheGoal(t *testing.T) {
	narrowed := map[string]int{}
	for seed := range 400 * *Soak {
		in := awkward(seed, 5)
		_, best, feasible := brute.Solve(in)
		if !feasible {
			continue
		}
		d, s, order := openAny(t, seed, in)
		c, plan := d.c, d.c.classify(best, order)
		for _, i := range slices.Concat(best...) {
			c.goal.Add(c.goal, new(big.Rat).SetFloat64(in.Nodes[i].Profit))
		}
		d.regions(1)
		for number := range int64(20) {
			word := cutWords[number%10]
			_ = c.try(func() { c.addCut(word, d.cut(word, number+1)) })
		}
		for step := range 30 {
			word := []string{"visits", "drives", "drives", "entries", "together"}[d.IntN(5)]
			groups, count := d.split(word, plan)
			r := c.readCount(word, groups)
			wreck(s.clone())
			if r.right == 0 && count == 0 {
				c.countIsZero(s, r)
			} else if r.right == 0 {
				c.countIsPositive(s, r)
			}
			if count > r.right {
				r = r.otherwise()
			}
			c.splits = append(c.splits, r)
			require.Empty(t, c.holds(s, plan), "seed %d, step %d: %s %v", seed, step, word, groups)

			word = "arcs"
			if c.byRoutes {
				word = []string{"routes", "list", "pool"}[d.IntN(2+min(1, int(s.pool.size())))]
			}
			groups = d.bound(word)
			before := s.choices()
			require.NoError(t, c.try(func() { c.bound(s, word, groups) }), "seed %d", seed)
			require.Empty(t, c.holds(s, plan), "seed %d, step %d: %s %v", seed, step, word, groups)
			if s.choices() < before {
				narrowed[word]++
			}
		}
	}
	assert.Len(t, narrowed, 4, "each kind of bound should narrow some case: %v", narrowed)
}

// choices counts the arcs and the pooled routes that a case has left.
func (s *subproblem) choices() (count int) {
	for _, k := range s.classes {
		k.keepArcs(func(int, arc) bool { return true })
		count += len(k.arcs)
	}
	if s.pool != nil {
		count += len(s.pool.routes)
	}
	return count
}

// wreck overwrites all that a step may change in a case. That must leave the case's twin as it was.
func wreck(s *subproblem) {
	for i := range s.required {
		s.required[i] = true
	}
	for _, k := range s.classes {
		clear(k.has)
		clear(k.arcs)
		clear(k.windows)
	}
	s.pool.drop(func(pooled) bool { return true })
}
