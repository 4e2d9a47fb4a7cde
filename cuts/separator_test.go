package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func weighted(weight float64, nodes ...int) trail { return trail{weight: weight, nodes: nodes} }
func cycle(weight float64, nodes ...int) trail    { return trail{weight, nodes, true} }

func withConflicts(in *instance.Instance, pairs ...[2]int) *instance.Instance {
	in.Conflicts = pairs
	return in
}

// separateAndVerify returns the cuts at a point, having checked that they are violated and remove no plan.
func separateAndVerify(t *testing.T, in *instance.Instance, symmetry Symmetry, families Family, trails ...trail) []*Cut {
	t.Helper()
	net := network(t, in)
	require.Equal(t, len(in.Nodes), net.Size())
	g := NewGraph(net, symmetry, nil)
	point, routes := pointOf(g, trails...), feasibleRoutes(in, net)
	found := NewSeparator(g, net.Vehicles(), nil).Separate(point, families, 100)
	for _, cut := range found {
		assert.NotZero(t, cut.Family&families)
		assert.Positive(t, excess(g, cut, point), "%+v", cut)
		assert.LessOrEqual(t, worstExcess(g, cut, routes, net.Vehicles()), 1e-12, "%+v", cut)
	}
	return found
}

func TestEachFamilyCutsOffAFractionalPoint(t *testing.T) {
	pentagon := [][2]int{{1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 1}}
	tests := []struct {
		name   string
		family Family
		in     *instance.Instance
		trails []trail
	}{
		{"route", Route, roads(6, 2, 1, 3), []trail{weighted(0.5, 1, 2, 3), weighted(0.5, 4)}},
		{"set", Set, roads(6, 2, 1, 3), []trail{weighted(0.5, 1, 2, 3), weighted(0.5, 2, 1, 3)}},
		{"subpath", Subpath, roads(7, 2, 1, 3), []trail{weighted(0.3, 3, 1, 2, 4), weighted(0.3, 5, 1, 2, 3)}},
		{"subtour", Subtour, roads(6, 1, 1, 9), []trail{weighted(0.5, 1, 2, 3, 4), cycle(0.5, 2, 3, 4)}},
		{"logical", Logical, withConflicts(roads(6, 2, 1, 9), [2]int{1, 3}), []trail{weighted(0.5, 1, 2, 3), weighted(0.5, 4)}},
		{
			"clique", Clique, withConflicts(roads(7, 3, 1, 9), [2]int{1, 2}, [2]int{1, 3}, [2]int{2, 3}),
			[]trail{weighted(0.5, 1, 4, 2), weighted(0.5, 2, 5, 3), weighted(0.5, 3, 4, 1)},
		},
		{
			"colour by a clique", Colour, withConflicts(roads(5, 2, 1, 9), [2]int{1, 2}, [2]int{1, 3}, [2]int{2, 3}),
			[]trail{weighted(0.8, 1), weighted(0.8, 2), weighted(0.8, 3)},
		},
		{
			"colour by an odd cycle", Colour, withConflicts(roads(7, 2, 1, 9), pentagon...),
			[]trail{weighted(0.9, 1, 3, 5), weighted(0.9, 2, 4)},
		},
		{"duration", Duration, roads(7, 2, 1, 4), []trail{weighted(0.5, 1, 2, 3, 4), weighted(1, 5)}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			for _, symmetry := range []Symmetry{Directed, Undirected, Reversible} {
				assert.NotEmpty(t, separateAndVerify(t, test.in, symmetry, test.family, test.trails...), "symmetry %d", symmetry)
			}
		})
	}
}

func TestBlossomCutsOffTwoOddCycles(t *testing.T) {
	in := roads(8, 1, 1, 99)
	g := NewGraph(network(t, in), Undirected, nil)
	point := pointOf(g, cycle(0.5, 1, 2, 3), cycle(0.5, 4, 5, 6))
	point.Arcs = append(point.Arcs, Arc{1, 4, 1}, Arc{2, 5, 1}, Arc{0, 3, 1}, Arc{6, 7, 1})
	point.Visits = []float64{0, 1, 1, 1, 1, 1, 1, 0}
	s := NewSeparator(g, 1, nil)
	assert.Empty(t, s.Separate(point, Subtour, 10))
	found := s.Separate(point, Blossom, 10)
	require.NotEmpty(t, found)
	assert.InDelta(t, 0.5, excess(g, found[0], point), 1e-12)
}

func TestRouteWithinTheToleranceIsNotCut(t *testing.T) {
	in := roads(5, 1, 1, 6-5e-7)
	in.Nodes[0].Service, in.Nodes[4].Service = 1, 1
	assert.Empty(t, separateAndVerify(t, in, Directed, All, weighted(1, 1, 2, 3)))
	in.MaxDuration = 6 - 2e-6
	assert.NotEmpty(t, separateAndVerify(t, in, Directed, All, weighted(1, 1, 2, 3)))
}

func TestLeastTimesAllowForDetours(t *testing.T) {
	// The direct roads to 2, and from 3 to the end, are slow; the detours through 1 and 4 are not.
	in := roads(6, 1, 1, 5)
	in.TravelTimes[0][2], in.TravelTimes[3][5] = 50, 50
	assert.Empty(t, separateAndVerify(t, in, Directed, All, weighted(1, 1, 2, 3, 4)))

	// Customers 1 and 3 are far from each other, but not by way of 2.
	in = roads(5, 1, 1, 4)
	in.TravelTimes[1][3], in.TravelTimes[3][1] = 50, 50
	assert.False(t, NewGraph(network(t, in), Directed, nil).Apart(1, 3))
}

func TestSubpathMayGoOnToADepot(t *testing.T) {
	var arcs []Arc
	for _, cut := range separateAndVerify(t, roads(6, 1, 1, 3), Directed, Subpath, weighted(0.5, 1, 2, 3, 4)) {
		arcs = append(arcs, cut.Arcs...)
	}
	assert.Contains(t, arcs, Arc{2, 5, -1}, "after the path 1, 2")
	assert.Contains(t, arcs, Arc{0, 3, -1}, "before the path 3, 4")
}

func TestSetNeedsTwoCustomers(t *testing.T) {
	// Customer 1 alone takes too long by the direct roads, but can be served between 2 and 3.
	in := roads(5, 1, 1, 4)
	in.TravelTimes[0][1], in.TravelTimes[1][4] = 3, 3
	assert.Empty(t, separateAndVerify(t, in, Directed, Set, weighted(1, 1)))
}

func TestSetBoundsAPathOnAsymmetricTimes(t *testing.T) {
	// Only the order 1, 2, 3 is quick, the way back from the end is slow, and the services just fit.
	in := roads(5, 1, 2, 7)
	for i := range 4 {
		in.TravelTimes[i][i+1], in.TravelTimes[4][i] = 1, 100
	}
	for i := 1; i <= 3; i++ {
		in.Nodes[i].Service = 1
	}
	assert.Empty(t, separateAndVerify(t, in, Directed, Set, weighted(1, 1, 2, 3)))
	in.MaxDuration = 6.9
	assert.NotEmpty(t, separateAndVerify(t, in, Directed, Set, weighted(1, 1, 2, 3)))
}

func TestLogicalNeedsAConflictBetweenTheEnds(t *testing.T) {
	in := withConflicts(roads(7, 2, 1, 9), [2]int{2, 4})
	found := separateAndVerify(t, in, Directed, Logical, weighted(1, 1, 2, 3, 4, 5))
	require.Len(t, found, 1)
	assert.Equal(t, []int32{2, 3, 4}, found[0].Set)
	assert.Empty(t, separateAndVerify(t, in, Directed, Logical, weighted(1, 1, 2, 3), weighted(1, 4, 5)))
}

func TestSubtourFindsASetThatIsNoCycle(t *testing.T) {
	// Two cycles share customer 1. Each is entered once, from the other or from the start; together they are not.
	found := separateAndVerify(t, roads(7, 1, 1, 99), Directed, Subtour, weighted(0.2, 1), cycle(0.4, 1, 2, 3), cycle(0.4, 1, 4, 5))
	require.NotEmpty(t, found)
	assert.Equal(t, []int32{1, 2, 3, 4, 5}, found[0].Set)
}

func TestSubtourSeparationIsExact(t *testing.T) {
	violated := 0
	for seed := range seeds(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := NewGraph(network(t, roads(9, 2, 1, 99)), Directed, nil)
		var trails []trail
		for k := range 4 {
			nodes := random.Perm(7)[:2+random.IntN(5)]
			for p := range nodes {
				nodes[p]++
			}
			trails = append(trails, trail{0.25 * random.Float64(), nodes, k > 1})
		}
		point, worst := pointOf(g, trails...), 0.0
		for mask := 1; mask < 1<<7; mask++ {
			cut, heaviest := &Cut{}, 0.0
			for i := int32(1); i <= 7; i++ {
				if mask>>(i-1)&1 != 0 {
					cut.Set, cut.Visits = append(cut.Set, i), append(cut.Visits, Visit{i, -1})
					heaviest = max(heaviest, point.Visits[i])
				}
			}
			worst = max(worst, excess(g, cut, point)+heaviest)
		}
		found := NewSeparator(g, 2, nil).Separate(point, Subtour, 1)
		if worst > minViolation {
			violated++
			require.Len(t, found, 1, "seed %d", seed)
			assert.InDelta(t, worst, excess(g, found[0], point), 1e-6, "seed %d", seed)
		}
	}
	assert.Positive(t, violated)
}

func TestCheckCutsOffACycleOfZeroTime(t *testing.T) {
	for _, symmetry := range []Symmetry{Directed, Undirected, Reversible} {
		g := NewGraph(network(t, roads(6, 1, 0, 0)), symmetry, nil)
		plan, found := NewSeparator(g, 1, nil).Check(pointOf(g, weighted(1, 1), cycle(1, 2, 3, 4)))
		assert.Equal(t, instance.Plan{{1}}, plan)
		require.Len(t, found, 1)
		assert.Equal(t, []int32{2, 3, 4}, found[0].Set)
	}
}

func TestPathsThatReturnToTheirDepotAreCutOff(t *testing.T) {
	g := NewGraph(network(t, roads(6, 2, 1, 9)), Undirected, nil)
	point := Point{
		Arcs:   []Arc{{0, 1, 1}, {1, 2, 1}, {0, 2, 1}, {3, 5, 1}, {3, 4, 1}, {4, 5, 1}},
		Visits: []float64{0, 1, 1, 1, 1, 0},
	}
	s := NewSeparator(g, 2, nil)
	plan, found := s.Check(point)
	assert.Empty(t, plan)
	assert.Len(t, found, 2)
	assert.Len(t, s.Separate(point, Subtour, 10), 2)
}

func TestPathSearchIsCappedAndPruned(t *testing.T) {
	// A ladder whose rungs are so faint that no bound prunes any of its 2^30 paths.
	const rungs = 30
	g := NewGraph(network(t, roads(2*rungs+2, 2, 1, 999)), Undirected, nil)
	point := Point{Visits: slices.Repeat([]float64{0.01}, g.size)}
	for i := int32(1); i+2 < g.end; i++ {
		point.Arcs = append(point.Arcs, Arc{i, i + 1, 0.5}, Arc{i, i + 2, 0.5})
	}
	work := func() (sum int64) {
		NewSeparator(g, 2, func(w int64) bool { sum += w; return true }).Separate(point, Route|Subpath|Logical, 10)
		return sum
	}
	capped := work()
	assert.Less(t, capped, int64(100*stepsPerSeed*g.size))

	// With whole visits, every path of two arcs has the value 0.
	point.Visits = slices.Repeat([]float64{1}, g.size)
	assert.Less(t, work(), capped/10)
}

func TestPoolDropsDuplicatesAndForgets(t *testing.T) {
	in := withConflicts(roads(6, 2, 1, 9), [2]int{1, 3})
	g := NewGraph(network(t, in), Directed, nil)
	s := NewSeparator(g, 2, nil)
	bad, good := pointOf(g, weighted(1, 1, 2, 3)), pointOf(g, weighted(1, 1, 2))

	first := s.Separate(bad, Clique, 10)
	require.Len(t, first, 1)
	again := s.Separate(bad, Clique, 10)
	require.Len(t, again, 1)
	assert.Same(t, first[0], again[0])
	assert.Empty(t, s.Separate(bad, Blossom, 10), "the pool obeys the choice of families")

	for range poolAge + 1 {
		assert.Empty(t, s.Separate(good, Clique, 10))
	}
	assert.Empty(t, s.pool.entries)
	assert.Empty(t, s.pool.keys)
}

// busyPoint returns a point of a hundred customers that a few rounds of cuts have made fractional.
func busyPoint(t testing.TB) (*Graph, Point) {
	g := NewGraph(network(t, scattered(100, 2, 300, 1)), Undirected, nil)
	lp := newDegreeLP(t, g, 2, func(from, to int32) float64 {
		if from == to {
			return -9
		}
		return g.leg(from, to)
	})
	s := NewSeparator(g, 2, nil)
	for range 3 {
		point, _ := lp.solve()
		for _, cut := range s.Separate(point, All, 30) {
			lp.add(cut)
		}
	}
	point, _ := lp.solve()
	return g, point
}

func TestWorkStopsWhenTold(t *testing.T) {
	g, point := busyPoint(t)
	var full, stopped int64
	NewSeparator(g, 2, func(w int64) bool { full += w; return true }).Separate(point, All, 50)
	NewSeparator(g, 2, func(w int64) bool { stopped += w; return false }).Separate(point, All, 50)
	assert.Less(t, stopped, full/2)

	early := NewGraph(g.net, Undirected, func(int64) bool { return false })
	assert.Nil(t, early.closure)
	assert.NotEmpty(t, NewSeparator(early, 2, nil).Separate(point, All, math.MaxInt))
}

func TestFamilyNames(t *testing.T) {
	for _, f := range append(All.Split(), All, None, Paper) {
		parsed, err := ParseFamily(f.String())
		require.NoError(t, err)
		assert.Equal(t, f, parsed)
	}
	assert.Equal(t, "route,set,subpath,subtour,logical", Paper.String())
	parsed, err := ParseFamily(" Set, ROUTE ")
	require.NoError(t, err)
	assert.Equal(t, Set|Route, parsed)
	_, err = ParseFamily("route,comb")
	assert.ErrorContains(t, err, `"comb"`)
}

func BenchmarkSeparate(b *testing.B) {
	g, point := busyPoint(b)
	for _, family := range All.Split() {
		b.Run(family.String(), func(b *testing.B) {
			var work, found int64
			s := NewSeparator(g, 2, func(w int64) bool { work += w; return true })
			b.ReportAllocs()
			for b.Loop() {
				s.pool = pool{}
				found += int64(len(s.Separate(point, family, 50)))
			}
			b.ReportMetric(float64(work)/float64(b.N), "work/op")
			b.ReportMetric(float64(found)/float64(b.N), "cuts/op")
		})
	}
}
