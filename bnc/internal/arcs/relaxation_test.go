package arcs

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// testHost runs a tree with no heuristic beside it, so that the relaxation has to find every plan itself.
type testHost struct {
	t       testing.TB
	in      *instance.Instance
	net     *instance.Network
	lattice profit.Lattice

	best           float64 // -Inf without a plan
	target         float64
	work, limit    int64
	spare          int64
	pivots         int
	bounds         []float64
	cuts           cuts.Family
	largestPortion int64
	debug          *tree.DebugSolution
	worker         *tree.Worker
	plan           instance.Plan // the best one
}

func newHost(t testing.TB, in *instance.Instance) *testHost {
	net, err := instance.Preprocess(context.Background(), in)
	require.NoError(t, err)
	return &testHost{t: t, in: in, net: net, lattice: profit.NewLattice(net), best: math.Inf(-1), limit: math.MaxInt64, spare: 1 << 30}
}

func (h *testHost) Spend(work int64) bool {
	h.work, h.largestPortion = h.work+work, max(h.largestPortion, work)
	return h.work < h.limit
}

func (h *testHost) Offer(plan instance.Plan) bool {
	require.Empty(h.t, h.in.Check(h.net.Plan(plan)))
	if p := profit.Of(h.net, plan); p > h.best {
		h.best, h.target, h.plan = p, max(h.target, h.lattice.Above(p)), plan
	}
	return true
}

func (h *testHost) Observer() tree.Observer {
	if h.worker == nil {
		return nil
	}
	return h.worker.Observer()
}

func (h *testHost) Target() float64                     { return h.target }
func (h *testHost) Hint([]tree.Flow)                    {}
func (h *testHost) Report(bound, _ float64)             { h.bounds = append(h.bounds, bound) }
func (h *testHost) Hold(int64) int64                    { return h.spare }
func (h *testHost) CountPivots(n int)                   { h.pivots += n }
func (h *testHost) CountCuts(family cuts.Family, _ int) { h.cuts |= family }

// relay passes each subproblem to the next of several relaxations, so that every state is taken up by a stranger.
type relay struct {
	relaxations []*Relaxation
	turn        int
}

func (r *relay) Solve(sub tree.Subproblem) tree.Outcome {
	r.turn = (r.turn + 1) % len(r.relaxations)
	return r.relaxations[r.turn].Solve(sub)
}

func (r *relay) Probe(b tree.Branch) (float64, bool) { return r.relaxations[r.turn].Probe(b) }

func (r *relay) Count(v tree.Variable) *tree.Count { return r.relaxations[r.turn].Count(v) }

// watch makes a plan of the instance the debug solution.
func (h *testHost) watch(plan instance.Plan) {
	node := map[int]int{}
	for i := 1; i < h.net.Size()-1; i++ {
		node[h.net.Original(i)] = i
	}
	translated := make(instance.Plan, len(plan))
	for r, route := range plan {
		for _, i := range route {
			translated[r] = append(translated[r], node[i])
		}
	}
	h.debug = tree.NewDebugSolution(h.net, translated, profit.Of(h.net, translated))
}

func (h *testHost) search(settings Settings, workers int) *tree.Tree {
	t := tree.New(h.net, math.Inf(1))
	if h.debug != nil {
		t.Observe(h.debug)
	}
	w := t.NewWorker()
	h.worker = w
	round := func() bool {
		t.Collect(h.target)
		t.Deal([]*tree.Worker{w})
		return t.Bound() >= h.target && (w.Busy() || h.work == 0 || t.Closed() < 1)
	}
	var r relay
	for range workers {
		r.relaxations = append(r.relaxations, New(h.net, h, settings))
	}
	idle := int64(-1)
	w.Run(h, &r, func() bool {
		stalled := idle == h.work
		idle = h.work
		return round() && !stalled
	})
	t.Collect(h.target)
	return t
}

func (h *testHost) root(settings Settings) tree.Outcome {
	return New(h.net, h, settings).Solve(tree.Subproblem{Bound: math.Inf(1)})
}

func seeds(full uint64) uint64 {
	if testing.Short() {
		return full / 10
	}
	return full
}

// scattered returns customers at random in a square, with a share of all pairs in conflict.
func scattered(seed uint64, customers, vehicles int, limit, conflicts float64) *instance.Instance {
	random := rand.New(rand.NewPCG(seed, 1))
	in := &instance.Instance{Vehicles: vehicles, MaxDuration: limit, End: int(seed % 2)}
	for i := range in.End + 1 + customers {
		node := instance.Node{X: 100 * random.Float64(), Y: 100 * random.Float64()}
		if i > in.End {
			node.Profit, node.Service = float64(1+random.IntN(30)), 3*random.Float64()
		}
		in.Nodes = append(in.Nodes, node)
		for j := in.End + 1; j < i && conflicts > 0; j++ {
			if random.Float64() < conflicts {
				in.Conflicts = append(in.Conflicts, [2]int{i, j})
			}
		}
	}
	return in
}

var days = flag.Uint64("days", 1500, "awkward days to compare with brute force")

var models = map[string]Model{"small": Small, "compact": Compact, "mixed": Mixed}

func agreeWithBruteForce(t *testing.T, in *instance.Instance, model Model, seed uint64) (nodes int64) {
	families := append(cuts.All.Split(), cuts.None, cuts.Paper, cuts.All, cuts.All, cuts.All, cuts.All)
	settings := Settings{Model: model, Families: families[seed%uint64(len(families))]}
	settings.Certifying = seed%5 == 4 && len(in.Fleet) == 0
	if len(in.Nodes) > 11 {
		settings.Families = cuts.All
	}
	h := newHost(t, in)
	want, plan, feasible := brute.Solve(in)
	if feasible {
		h.watch(plan)
	}
	searched := h.search(settings, 1+int(seed/3%2))
	require.Less(t, searched.Bound(), h.target, "seed %d is not proven", seed)
	require.Equal(t, feasible, h.best >= 0, "seed %d", seed)
	if feasible {
		require.NoError(t, h.debug.Err(), "seed %d", seed)
		require.InDelta(t, want, h.best+h.net.BaseProfit(), max(1e-6, 1e-14*want), "seed %d", seed)
	}
	return searched.Solved()
}

func TestAwkwardInstancesAgreeWithBruteForce(t *testing.T) {
	for name, model := range models {
		t.Run(name, func(t *testing.T) {
			for seed := range seeds(700) {
				agreeWithBruteForce(t, brute.Sized(seed, int(seed%8)), model, seed)
			}
		})
	}
}

func TestAwkwardDaysAgreeWithBruteForce(t *testing.T) {
	for seed := range seeds(*days) {
		agreeWithBruteForce(t, brute.SizedDay(seed, int(seed%7)), Small, seed)
	}
}

// These have far more arcs than the first program, so the proof rests on pricing.
func TestPricedInstancesAgreeWithBruteForce(t *testing.T) {
	for name, model := range models {
		t.Run(name, func(t *testing.T) {
			nodes, count := int64(0), seeds(24)
			for seed := range count {
				in := scattered(seed, 11, 1+int(seed/2%2), float64(130+seed%5*15), 0.15*float64(seed/4%2))
				in.Nodes[2].Mandatory = seed%3 == 0
				nodes += agreeWithBruteForce(t, in, model, seed)
			}
			assert.Greater(t, nodes, int64(count), "no instance needed a branch")
		})
	}
}

// A first search finds a best plan. A second one, with a target just below it, must keep that plan at every step.
func TestEveryStepKeepsTheBestPlan(t *testing.T) {
	nodes, count := int64(0), seeds(30)
	for seed := range count {
		in := scattered(seed, 13+int(seed%4), 2+int(seed/2%2), float64(120+seed%5*10), 0.15*float64(seed/4%2))
		settings := Settings{Model: Small, Families: cuts.All}
		first := newHost(t, in)
		first.search(settings, 1)
		h := newHost(t, in)
		h.watch(first.net.Plan(first.plan))
		h.target = first.best - float64(seed%3*2)
		nodes += h.search(settings, 2).Solved()
		require.NoError(t, h.debug.Err(), "seed %d", seed)
		require.Positive(t, h.debug.Checks())
		require.InDelta(t, first.best, h.best, 0, "seed %d", seed)
	}
	assert.Greater(t, nodes, 2*int64(count), "too few instances needed a branch")
}

// Two clusters have no short arc between them or to the depot's side, so the first program is infeasible.
func TestFarkasRayIsPriced(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 500, Nodes: []instance.Node{{}}}
	for i := range 20 {
		in.Nodes = append(in.Nodes, instance.Node{X: float64(i/10*100 + i%10), Y: float64(1 + i%3), Profit: 1, Mandatory: true})
	}
	for name, model := range models {
		h := newHost(t, in)
		h.search(Settings{Model: model, Families: cuts.All}, 1)
		assert.InDelta(t, 20, h.best, 0, name)
	}
}

func TestDurationCutsStandInForAFlowThatIsTooLarge(t *testing.T) {
	tighter := 0
	for seed := range uint64(6) {
		in := scattered(seed, 20, 2, 130, 0)
		flow, projected, plain := newHost(t, in), newHost(t, in), newHost(t, in)
		projected.spare = 0
		want := flow.root(Settings{Model: Compact}).Value
		// Both loops end before the last faint violation is gone.
		assert.InEpsilon(t, want, projected.root(Settings{Model: Compact}).Value, 0.02, "seed %d", seed)
		assert.Zero(t, flow.cuts&cuts.Duration)
		assert.NotZero(t, projected.cuts&cuts.Duration)
		if plain.root(Settings{Model: Small}).Value > 1.05*want {
			tighter++
		}
	}
	assert.Positive(t, tighter)
}

func TestStopLeavesAnHonestBound(t *testing.T) {
	in := scattered(1, 12, 2, 160, 0.1)
	best, _, _ := brute.Solve(in)
	for name, model := range models {
		for limit := int64(1); limit < 3e7; limit *= 3 {
			h := newHost(t, in)
			h.limit = limit
			bound := h.search(Settings{Model: model, Families: cuts.All}, 1).Bound()
			assert.GreaterOrEqual(t, max(bound, h.best), best, "%s after %d", name, limit)
			assert.Less(t, h.work, limit+2e6, name)
		}
	}
}

func TestLargeNetworkIsBoundedInSmallSteps(t *testing.T) {
	if testing.Short() {
		t.Skip("takes half a second")
	}
	h := newHost(t, scattered(0, 700, 2, 300, 0))
	h.limit = 5e8
	h.root(Settings{Model: Compact, Families: cuts.All})
	require.NotEmpty(t, h.bounds)
	assert.Less(t, h.bounds[len(h.bounds)-1], 700*15.0)
	assert.Less(t, h.largestPortion, int64(1e7))
}

func BenchmarkSearch(b *testing.B) {
	for _, name := range []string{"small", "compact", "mixed"} {
		b.Run(name, func(b *testing.B) {
			var h *testHost
			var nodes int64
			b.ReportAllocs()
			for b.Loop() {
				h = newHost(b, scattered(1, 25, 2, 180, 0.05))
				nodes = h.search(Settings{Model: models[name], Families: cuts.All}, 1).Solved()
			}
			b.ReportMetric(float64(nodes), "nodes/op")
			b.ReportMetric(float64(h.pivots), "pivots/op")
			b.ReportMetric(float64(h.work), "work/op")
		})
	}
}
