package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/route"
)

func seeds(full uint64) uint64 {
	if testing.Short() {
		return full / 10
	}
	return full
}

func TestNoCutRemovesAPlan(t *testing.T) {
	counts := map[Family]int{}
	for seed := range seeds(2000) {
		in := brute.Sized(seed, 3+int(seed%5))
		if seed%4 == 0 {
			in = scattered(7, 1+int(seed/4%3), float64(150+seed%100), seed)
			in.End *= int(seed / 8 % 2)
			in.Nodes = in.Nodes[:8+in.End/8]
		}
		net := network(t, in)
		if net.Size() < 4 {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 0))
		g := NewGraph(net, Symmetry(min(2, random.IntN(4))), nil)
		routes := feasibleRoutes(in, net)
		vehicles := 1 + random.IntN(net.Vehicles())
		s, lp := NewSeparator(g, vehicles, nil), randomLP(t, g, vehicles, random)
		for range 8 {
			point, whole := lp.solve()
			var found []*Cut
			if whole {
				_, found = s.Check(point)
			}
			found = append(found, s.Separate(point, All, 12)...)
			for _, cut := range found {
				counts[cut.Family]++
				require.Positive(t, excess(g, cut, point), "seed %d: %+v is not violated", seed, cut)
				require.LessOrEqual(t, worstExcess(g, cut, routes, vehicles), 1e-12, "seed %d: %+v removes a plan", seed, cut)
			}
			if len(found) == 0 {
				break
			}
			// One cut at a time leaves the other families something to find.
			lp.add(found[random.IntN(len(found))])
		}
	}
	for _, family := range (All &^ Fleet).Split() {
		assert.Positive(t, counts[family], "no %v cut was put to the test", family)
	}
}

func TestNoCutRemovesAPlanOfADayWithEveryRule(t *testing.T) {
	counts, plansChecked := map[Family]int{}, 0
	for seed := range seeds(1500) {
		in := brute.SizedDay(seed, 3+int(seed%3))
		if seed%4 == 0 {
			in = brute.SizedRound(seed, 2+int(seed/4%2))
		}
		for i := range in.Nodes {
			in.Nodes[i].Mandatory = false
		}
		net := network(t, in)
		if net.Size() < 4 || len(net.Rules()) == 0 {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 0))
		g := NewGraph(net, Symmetry(seed%3), nil)
		var plans []Point
		for plan := range brute.Plans(in) {
			plans = append(plans, planPoint(g, route.Of(net).Nodes(plan)))
		}
		s, lp := NewSeparator(g, net.Vehicles(), nil), randomLP(t, g, net.Vehicles(), random)
		for range 6 {
			point, whole := lp.solve()
			var found []*Cut
			if whole {
				var plan instance.Plan
				plan, found = s.Check(point)
				require.Empty(t, in.Check(net.Plan(plan)), "seed %d", seed)
				plansChecked++
			}
			found = append(found, s.Separate(point, All, 12)...)
			for _, cut := range found {
				counts[cut.Family]++
				require.Positive(t, excess(g, cut, point), "seed %d: %+v is not violated", seed, cut)
				removes := slices.ContainsFunc(plans, func(p Point) bool { return excess(g, cut, p) > 1e-12 })
				require.False(t, removes, "seed %d: %+v removes a plan", seed, cut)
			}
			if len(found) == 0 {
				break
			}
			lp.add(found[random.IntN(len(found))])
		}
	}
	assert.Positive(t, counts[Fleet])
	assert.Positive(t, plansChecked)
}

// Whatever routes a whole point holds, Check accepts it exactly if the instance does.
func TestCheckAgreesWithTheInstance(t *testing.T) {
	accepted, refused := 0, 0
	for seed := range seeds(3000) {
		in := brute.Sized(seed, 2+int(seed%5))
		net := network(t, in)
		if net.Size() < 3 {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 0))
		g := NewGraph(net, Symmetry(seed%3), nil)
		routes := feasibleRoutes(in, net)
		route := random.Perm(net.Size() - 2)[:1+random.IntN(net.Size()-2)]
		for k := range route {
			route[k]++
		}
		point := planPoint(g, instance.Plan{route})
		plan, found := NewSeparator(g, net.Vehicles(), nil).Check(point)

		feasible := func(route []int) bool {
			return slices.ContainsFunc(routes, func(r []int) bool { return slices.Equal(r, route) })
		}
		reversed := slices.Clone(route)
		slices.Reverse(reversed)
		if feasible(route) || g.Symmetry() == Reversible && feasible(reversed) {
			accepted++
			require.Empty(t, found, "seed %d", seed)
			require.Len(t, plan, 1, "seed %d", seed)
			require.True(t, feasible(plan[0]), "seed %d", seed)
			require.ElementsMatch(t, route, plan[0], "seed %d", seed)
			continue
		}
		refused++
		require.NotEmpty(t, found, "seed %d", seed)
		for _, cut := range found {
			require.GreaterOrEqual(t, excess(g, cut, point), 1.0, "seed %d", seed)
			require.LessOrEqual(t, worstExcess(g, cut, routes, net.Vehicles()), 0.0, "seed %d", seed)
		}
	}
	assert.Positive(t, accepted)
	assert.Positive(t, refused)
}

func TestCustomersThatAreApartShareNoRoute(t *testing.T) {
	byTime := 0
	for seed := range seeds(2000) {
		in := brute.Sized(seed, 5)
		net := network(t, in)
		g := NewGraph(net, Directed, nil)
		for _, route := range feasibleRoutes(in, net) {
			for k, i := range route {
				for _, j := range route[:k] {
					if g.Apart(int32(i), int32(j)) {
						require.Fail(t, "customers of one route are apart", "seed %d, route %v", seed, route)
					}
				}
			}
		}
		if net.Size() > 3 && g.Apart(1, 2) && !net.Conflict(1, 2) {
			byTime++
		}
	}
	assert.Positive(t, byTime)
}
