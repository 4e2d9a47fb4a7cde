package heur_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
)

// roomyDay has every customer within reach, so its network is numbered as its instance is.
var roomyDay = day{customers: 120, vehicles: 3, duration: 200, conflict: 0.01}

func goodPlan(t *testing.T, in *instance.Instance) (instance.Plan, float64) {
	t.Helper()
	net := network(t, in)
	require.Empty(t, net.Unreachable())
	s := heur.NewSearch(net, 1)
	s.Run(budget(30 * millisecond))
	plan, profit, found := s.Best()
	require.True(t, found)
	return plan, profit
}

// firstPlan runs a search until it has a plan with a route.
func firstPlan(s *heur.Search) (plan instance.Plan, profit float64) {
	spend := budget(100 * millisecond)
	s.Run(func(work int64) bool {
		plan, profit, _ = s.Best()
		return spend(work) && len(slices.Concat(plan...)) == 0
	})
	return plan, profit
}

// keptArcs returns the share of the earlier plan's pairs of consecutive customers that are still adjacent.
func keptArcs(earlier, later instance.Plan) float64 {
	pairs := func(plan instance.Plan) (list [][2]int) {
		for _, route := range plan {
			for k := 1; k < len(route); k++ {
				list = append(list, [2]int{min(route[k-1], route[k]), max(route[k-1], route[k])})
			}
		}
		return list
	}
	before, after := pairs(earlier), pairs(later)
	total := len(before)
	return float64(len(slices.DeleteFunc(before, func(pair [2]int) bool { return !slices.Contains(after, pair) }))) / float64(total)
}

func TestValidOfferIsBestAtOnce(t *testing.T) {
	in := roomyDay.instance(1)
	plan, profit := goodPlan(t, in)
	s := heur.NewSearch(network(t, in), 2)
	offered := append(instance.Plan{{}}, slices.Clone(plan[0]), plan[1], plan[2])
	s.Offer(offered)
	offered[1][0] = -1
	s.Offer(plan[:2])

	best, bestProfit, found := s.Best()
	assert.True(t, found)
	assert.Equal(t, plan, best)
	assert.Equal(t, profit, bestProfit)
}

func TestRepairsAPlanAfterTheDayChanged(t *testing.T) {
	earlier, _ := goodPlan(t, roomyDay.instance(1))
	// One in a far corner would take a whole route.
	unvisited := 1
	for slices.Contains(slices.Concat(earlier...), unvisited) || roomyDay.instance(1).Travel(0, unvisited) > 35 {
		unvisited++
	}
	for name, test := range map[string]struct {
		change func(in *instance.Instance)
		kept   float64
	}{
		"new mandatory stop": {func(in *instance.Instance) { in.Nodes[unvisited].Mandatory = true }, 0.75},
		"shorter shift":      {func(in *instance.Instance) { in.MaxDuration *= 0.95 }, 0.6},
		"closed road":        {func(in *instance.Instance) { in.ForbiddenArcs = [][2]int{{earlier[0][3], earlier[0][4]}} }, 0.85},
		"one vehicle fewer":  {func(in *instance.Instance) { in.Vehicles-- }, 0.5},
		"new conflict": {func(in *instance.Instance) {
			in.Conflicts = append(in.Conflicts, [2]int{earlier[1][1], earlier[1][6]})
		}, 0.85},
	} {
		t.Run(name, func(t *testing.T) {
			in := roomyDay.instance(1)
			test.change(in)
			require.NotEmpty(t, in.Check(earlier))
			net := network(t, in)
			const seeds = 8
			kept := 0.0
			for seed := range uint64(seeds) {
				s := heur.NewSearch(net, seed)
				s.Offer(earlier)
				repaired, _ := firstPlan(s)
				assert.Positive(t, checkedBest(t, in, net, s))
				kept += keptArcs(earlier, repaired) / seeds
			}
			assert.GreaterOrEqual(t, kept, test.kept)
		})
	}
}

func TestFollowsAGuide(t *testing.T) {
	in := roomyDay.instance(2)
	plan, profit := goodPlan(t, in)
	net := network(t, in)
	var arcs []heur.Arc
	for _, route := range plan {
		nodes := slices.Concat([]int{0}, route, []int{net.Size() - 1})
		for k := 1; k < len(nodes); k++ {
			arcs = append(arcs, heur.Arc{From: nodes[k-1], To: nodes[k], Flow: 0.9}, heur.Arc{From: nodes[k-1], To: k, Flow: 0.1})
		}
	}
	s := heur.NewSearch(net, 2)
	s.Guide(arcs)
	_, guided := firstPlan(s)
	_, alone := firstPlan(heur.NewSearch(net, 2))
	assert.GreaterOrEqual(t, guided, profit)
	assert.Less(t, alone, profit)
}

// A flood of useless starts takes only its share of the work, and leaves the search's own cycles running.
func TestFloodDoesNotStarveTheSearch(t *testing.T) {
	in := roomyDay.instance(3)
	_, profit := goodPlan(t, in)
	s := heur.NewSearch(network(t, in), 1)
	spend := budget(60 * millisecond)
	s.Run(func(work int64) bool {
		s.Offer(instance.Plan{{1}})
		s.Guide([]heur.Arc{{From: 0, To: 2, Flow: 1}})
		return spend(work)
	})
	_, flooded, _ := s.Best()
	assert.GreaterOrEqual(t, flooded, 0.985*profit)
}
