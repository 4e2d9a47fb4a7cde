package heur_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

const millisecond = 1_000_000 // of work

// budget returns a spend function that allows the given work.
func budget(left int64) func(int64) bool {
	return func(work int64) bool {
		left -= work
		return left > 0
	}
}

// scaled shrinks a count of trials for short runs.
func scaled(trials int) int {
	if testing.Short() {
		return max(1, trials/10)
	}
	return trials
}

func network(tb testing.TB, in *instance.Instance) *instance.Network {
	tb.Helper()
	net, err := instance.Preprocess(context.Background(), in)
	require.NoError(tb, err)
	return net
}

// checkedBest returns the profit of the best plan, which must keep every rule of the instance, or -1 if there is none.
func checkedBest(tb testing.TB, in *instance.Instance, net *instance.Network, s *heur.Search) float64 {
	tb.Helper()
	plan, profit, found := s.Best()
	if !found {
		return -1
	}
	require.Empty(tb, in.Check(net.Plan(plan)))
	profit += net.BaseProfit()
	require.InDelta(tb, in.Profit(net.Plan(plan)), profit, 1e-12*profit)
	return profit
}

// A day describes a random instance on a square of side 100, with round trips from its middle.
type day struct {
	customers, vehicles            int
	duration                       float64
	mandatory, forbidden, conflict float64 // shares of the customers, arcs and pairs
	skew                           float64 // the most by which a travel time exceeds the distance, as a share
}

func (d day) instance(seed uint64) *instance.Instance {
	rng := rand.New(rand.NewPCG(seed, 1))
	in := &instance.Instance{Vehicles: d.vehicles, MaxDuration: d.duration, Nodes: []instance.Node{{X: 50, Y: 50}}}
	for range d.customers {
		in.Nodes = append(in.Nodes, instance.Node{
			X: 100 * rng.Float64(), Y: 100 * rng.Float64(), Profit: float64(1 + rng.IntN(30)),
			Service: rng.Float64(), Mandatory: rng.Float64() < d.mandatory,
		})
	}
	for i := range in.Nodes {
		for j := range i {
			if rng.Float64() < d.forbidden {
				in.ForbiddenArcs = append(in.ForbiddenArcs, [2]int{i, j}, [2]int{j, i})
			}
			if j > 0 && rng.Float64() < d.conflict {
				in.Conflicts = append(in.Conflicts, [2]int{i, j})
			}
		}
	}
	if d.skew > 0 {
		times := make([][]float64, len(in.Nodes))
		for i := range times {
			for j := range times {
				times[i] = append(times[i], in.Travel(i, j)*(1+d.skew*rng.Float64()))
			}
		}
		in.TravelTimes = times
	}
	return in
}

var busyDay = day{customers: 80, vehicles: 3, duration: 170, mandatory: 0.05, forbidden: 0.2, conflict: 0.03}

func TestMatchesBruteForce(t *testing.T) {
	t.Run("the paper's rules", func(t *testing.T) { matchBruteForce(t, 1200, brute.Random) })
	t.Run("windows, loads and fleets", func(t *testing.T) { matchBruteForce(t, 1200, brute.Day) })
	t.Run("breaks, crews and gaps", func(t *testing.T) { matchBruteForce(t, 600, brute.Round) })
}

func matchBruteForce(t *testing.T, days int, build func(seed uint64) *instance.Instance) {
	trials, missed := scaled(days), 0
	for seed := range uint64(trials) {
		in := build(seed)
		optimum, _, feasible := brute.Solve(in)
		net := network(t, in)
		s := heur.NewSearch(net, seed)
		s.Run(budget(millisecond))
		profit := checkedBest(t, in, net, s)
		if feasible && profit < optimum-1e-9*optimum {
			t.Logf("seed %d: profit %g, optimum %g", seed, profit, optimum)
			missed++
		}
	}
	assert.LessOrEqual(t, missed, 1+trials/200)
}

// Nonsense from outside, at any moment, leaves every plan and route valid.
func TestSurvivesAnyOfferAndGuide(t *testing.T) {
	for seed := range uint64(scaled(300)) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := brute.Random(seed)
		switch larger := (day{40, 1 + rng.IntN(4), 200, 0.1, 0.9 * rng.Float64(), 0.2 * rng.Float64(), 0}); seed % 5 {
		case 0:
			larger.skew = float64(rng.IntN(2))
			in = larger.instance(seed)
		case 1:
			in = withRules(larger.instance(seed), seed)
		case 2:
			in = brute.Day(seed)
		case 3:
			in = brute.SizedRound(seed, 10)
		}
		net := network(t, in)
		node := func() int { return rng.IntN(net.Size()+2) - 1 }
		s := heur.NewSearch(net, seed)
		spend, best := budget(2*millisecond), -1.0
		s.Run(func(work int64) bool {
			plan := make(instance.Plan, rng.IntN(6))
			for k := 0; k < 3*len(plan); k++ {
				r := rng.IntN(len(plan))
				plan[r] = append(plan[r], node())
			}
			if rng.IntN(8) == 0 {
				s.Offer(plan)
			}
			var arcs []heur.Arc
			for range 30 {
				arcs = append(arcs, heur.Arc{From: node(), To: node(), Flow: []float64{1, 0.5, -1, math.NaN()}[rng.IntN(4)]})
			}
			s.Guide(arcs)
			for _, route := range s.TakeRoutes() {
				require.True(t, net.Fits(route), "seed %d", seed)
			}
			profit := checkedBest(t, in, net, s)
			require.GreaterOrEqual(t, profit, best, "seed %d", seed)
			best = profit
			return spend(work)
		})
	}
}

// underBothKindsOfRule runs a test on a day with the paper's rules alone, and on one with every rule.
func underBothKindsOfRule(t *testing.T, d day, seed uint64, test func(t *testing.T, in *instance.Instance)) {
	t.Run("the paper's rules", func(t *testing.T) { test(t, d.instance(seed)) })
	t.Run("every rule", func(t *testing.T) { test(t, withRules(d.instance(seed), seed)) })
}

func TestSameSeedSamePlan(t *testing.T) { underBothKindsOfRule(t, busyDay, 1, testSameSeedSamePlan) }

func testSameSeedSamePlan(t *testing.T, in *instance.Instance) {
	net := network(t, in)
	// The search is stopped and resumed after every so many calls of spend.
	routes := func(seed uint64, stretch int) [][]int {
		s := heur.NewSearch(net, seed)
		for calls := 0; calls < 200; {
			s.Run(func(int64) bool { calls++; return calls%stretch != 0 })
		}
		return s.TakeRoutes()
	}
	require.NotEmpty(t, routes(1, 200))
	assert.Equal(t, routes(1, 200), routes(1, 200))
	assert.Equal(t, routes(1, 200), routes(1, 1))
	assert.NotEqual(t, routes(1, 200), routes(2, 200))
}

func TestReportsWorkInSmallPiecesAndStops(t *testing.T) {
	underBothKindsOfRule(t, day{customers: 200 + scaled(1300), vehicles: 10, duration: 200, mandatory: 0.02, conflict: 0.002}, 1, testReportsWork)
}

func testReportsWork(t *testing.T, in *instance.Instance) {
	net := network(t, in)
	s := heur.NewSearch(net, 1)
	spend, stopped := budget(int64(scaled(100))*millisecond), false
	s.Run(func(work int64) bool {
		require.False(t, stopped)
		require.Positive(t, work)
		require.Less(t, work, int64(millisecond))
		stopped = !spend(work)
		return !stopped
	})
	assert.True(t, stopped)
	assert.Positive(t, checkedBest(t, in, net, s))
}

func TestEndsWhenThereIsNothingToLookFor(t *testing.T) {
	far := instance.Node{X: 1000, Profit: 1}
	required := instance.Node{X: 1000, Mandatory: true}
	for name, test := range map[string]struct {
		nodes  []instance.Node
		profit float64
	}{
		"no customer":            {[]instance.Node{{}}, 0},
		"none in reach":          {[]instance.Node{{}, far}, 0},
		"no profit":              {[]instance.Node{{}, {X: 1}}, 0},
		"all fit":                {[]instance.Node{{}, {X: 1, Profit: 0.5}, {Y: 1, Mandatory: true}, far}, 0.5},
		"mandatory out of reach": {[]instance.Node{{}, {X: 1, Profit: 1}, required}, -1},
	} {
		t.Run(name, func(t *testing.T) {
			in := &instance.Instance{Vehicles: 1_000_000, MaxDuration: 10, Nodes: test.nodes}
			net := network(t, in)
			s := heur.NewSearch(net, 1)
			s.Run(nil)
			assert.Equal(t, test.profit, checkedBest(t, in, net, s))
		})
	}
}

// Scaling by a power of two is exact, so the search must take the very same way.
func TestIgnoresUnits(t *testing.T) { underBothKindsOfRule(t, busyDay, 2, testIgnoresUnits) }

func testIgnoresUnits(t *testing.T, original *instance.Instance) {
	plan := func(profit, time float64) instance.Plan {
		in := new(*original)
		in.Nodes, in.MaxDuration = slices.Clone(in.Nodes), time*in.MaxDuration
		for i := range in.Nodes {
			node := &in.Nodes[i]
			node.Profit *= profit
			node.X, node.Y, node.Service, node.Earliest = time*node.X, time*node.Y, time*node.Service, time*node.Earliest
			if node.Latest != nil {
				node.Latest = new(time * *node.Latest)
			}
		}
		s := heur.NewSearch(network(t, in), 1)
		s.Run(budget(5 * millisecond))
		plan, _, found := s.Best()
		require.True(t, found)
		return plan
	}
	assert.Equal(t, plan(1, 1), plan(0x1p40, 1))
	assert.Equal(t, plan(1, 1), plan(0x1p-40, 1))
	// The tolerance does not scale with the times, but is lost in the rounding of these.
	assert.Equal(t, plan(1, 0x1p40), plan(1, 0x1p50))
}

func TestTakesEachRouteOnce(t *testing.T) {
	net := network(t, busyDay.instance(3))
	s := heur.NewSearch(net, 1)
	var taken [][]int
	for range 3 {
		s.Run(budget(5 * millisecond))
		for _, route := range s.TakeRoutes() {
			require.True(t, net.Fits(route))
			slices.Sort(route)
			require.NotContains(t, taken, route)
			taken = append(taken, route)
		}
	}
	assert.Empty(t, s.TakeRoutes())
	plan, _, _ := s.Best()
	for _, route := range plan {
		assert.Contains(t, taken, slices.Sorted(slices.Values(route)))
	}
}
