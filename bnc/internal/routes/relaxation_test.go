package routes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// fixedHost holds the target where it is, so that every plan that reaches it must stay within the relaxation.
type fixedHost struct {
	target   float64
	spare    int64
	observer tree.Observer
}

func (h *fixedHost) Spend(int64) bool           { return true }
func (h *fixedHost) Threads() int               { return 1 }
func (h *fixedHost) Overlap(int64)              {}
func (h *fixedHost) Target() float64            { return h.target }
func (h *fixedHost) Offer(instance.Plan) bool   { return false }
func (h *fixedHost) Hint([]tree.Flow)           {}
func (h *fixedHost) Report(_, _ float64)        {}
func (h *fixedHost) Hold(bytes int64) int64     { return h.spare - bytes }
func (h *fixedHost) CountPivots(int)            {}
func (h *fixedHost) Observer() tree.Observer    { return h.observer }
func (h *fixedHost) CountCuts(cuts.Family, int) {}
func (h *fixedHost) Best() instance.Plan        { return nil }
func (h *fixedHost) Seen() ([][]int, int)       { return nil, 0 }
func (h *fixedHost) Overflow() bool             { return false }

// runs scales a number of runs down for -short.
func runs(n uint64) uint64 {
	if testing.Short() {
		return n / 4
	}
	return n
}

// crowded returns customers of which a route serves two or three, so that the root is often fractional.
func crowded(seed uint64) *instance.Instance {
	random := rand.New(rand.NewPCG(seed, 3))
	in := &instance.Instance{Vehicles: 2 + int(seed%2), MaxDuration: 30, End: int(seed / 2 % 2)}
	for i := range in.End + 8 {
		node := instance.Node{X: 6 * random.Float64(), Y: 6 * random.Float64()}
		if i > in.End {
			node.Profit, node.Service, node.Mandatory = float64(5+random.IntN(10)), 12*random.Float64(), random.IntN(10) == 0
		}
		in.Nodes = append(in.Nodes, node)
		for j := in.End + 1; j < i; j++ {
			if random.IntN(6) == 0 {
				in.Conflicts = append(in.Conflicts, [2]int{i, j})
			}
		}
	}
	return in
}

// plansOf returns every feasible plan, in the network's numbering.
func plansOf(in *instance.Instance, net *instance.Network) (plans []instance.Plan, profits []float64) {
	position := map[int]int{}
	for i := 1; i < net.Size()-1; i++ {
		position[net.Original(i)] = i
	}
	for plan := range brute.Plans(in) {
		profits = append(profits, in.Profit(plan))
		for k, route := range plan {
			plan[k] = slices.Clone(route)
			for at, i := range route {
				plan[k][at] = position[i]
			}
		}
		plans = append(plans, plan)
	}
	return plans, profits
}

func requireRowsHold(t *testing.T, m *master, plan instance.Plan, seed uint64) {
	activity := make([]float64, m.rows())
	for _, route := range toursOf(m.net, plan) {
		index, value := m.entries(route)
		for k, row := range index {
			activity[row] += value[k]
		}
	}
	for row, sum := range activity {
		if lower, upper := m.limits(row); sum < lower || sum > upper {
			require.Failf(t, "a row cuts off a plan", "seed %d: row %d has %v under %v", seed, row, sum, plan)
		}
	}
}

func TestCutsAndEliminationKeepEveryPlanThatReachesTheTarget(t *testing.T) {
	t.Parallel()
	var subsetRows, carried, eliminated, listed int
	for seed := range runs(400) {
		in := crowded(seed)
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		plans, profits := plansOf(in, net)
		if len(plans) == 0 || net.Size() == 2 {
			continue
		}
		best := slices.Max(profits)
		host := &fixedHost{target: best - float64(seed%3), spare: 1 << 30}
		r := New(net, host, Settings{Nearest: int(seed / 4 % 3), Families: cuts.All, WithoutListing: seed%5 > 1})
		if r.assemble(pricing.New(net, r.host)); seed/3%2 == 0 {
			// Cuts are carried over only where routes with ng-violations reach the master.
			r.ng.eagerLegs = 0
		}
		out := r.Solve(tree.Subproblem{Bound: math.Inf(1)})
		require.GreaterOrEqual(t, out.Bound, best, "seed %d", seed)

		for _, c := range r.master.cuts {
			if c.carried == nil {
				subsetRows++
			} else {
				carried++
			}
		}
		eliminated += len(r.parent.graphs[0].Arcs()) - r.pricer.arcs()
		for k, plan := range plans {
			requireRowsHold(t, r.master, plan, seed)
			if pool := r.inspector.pool; pool != nil && profits[k] >= host.target {
				require.NoError(t, r.report.inPool(pool)(plan), "seed %d", seed)
				listed++
			}
			for _, route := range plan {
				if profits[k] >= host.target {
					require.True(t, r.pricer.allows(tour{customers: route}), "seed %d, plan %v", seed, plan)
				}
			}
		}
	}
	assert.Positive(t, subsetRows)
	assert.Positive(t, carried)
	assert.Positive(t, eliminated)
	assert.Positive(t, listed)
}

func TestWithoutMemoryTheBoundStaysAsItWas(t *testing.T) {
	net, err := instance.Preprocess(t.Context(), crowded(0))
	require.NoError(t, err)
	out := New(net, &fixedHost{spare: 1000}, Settings{}).Solve(tree.Subproblem{Bound: 1000})
	assert.Equal(t, tree.Outcome{Bound: 1000}, out)
}
