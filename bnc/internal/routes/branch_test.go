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
)

// crowdedDay takes a customer from a crowded instance, and may give it windows, loads or two unlike vehicles.
func crowdedDay(seed uint64) *instance.Instance {
	in, random := crowded(seed), rand.New(rand.NewPCG(seed, 7))
	in.Nodes = in.Nodes[:in.End+7+int(seed/4%2)]
	in.Conflicts = slices.DeleteFunc(in.Conflicts, func(pair [2]int) bool { return pair[0] >= len(in.Nodes) })
	windows := 0.4 * float64(random.IntN(3)/2)
	for i := in.End + 1; i < len(in.Nodes); i++ {
		if node := &in.Nodes[i]; random.Float64() < windows {
			node.Earliest = 15 * random.Float64()
			node.Latest = new(node.Earliest + 8)
		}
		in.Nodes[i].Demand = float64(1 + random.IntN(5))
	}
	if random.IntN(3) == 0 {
		in.Capacity = new(8.0)
	}
	if random.IntN(3) == 0 {
		in.Vehicles, in.Fleet = 0, []instance.Vehicle{{}, {MaxDuration: new(24.0)}}
	}
	return in
}

// someVariable draws a variable of a kind that the relaxation may branch on in its present state. Unless it is a aggregate,
// the plan counts in it.
func someVariable(r *Relaxation, plan instance.Plan, random *rand.Rand) tree.Variable {
	tours, listed := toursOf(r.net, plan), r.inspector.pool != nil
	for {
		if v := r.groups().aggregates[random.IntN(len(r.groups().aggregates))].Variable; len(tours) == 0 || random.IntN(2) == 0 {
			if !listed || v.Kind != entriesInto {
				return v
			}
			continue
		}
		t := tours[random.IntN(len(tours))]
		nodes, k := slices.Concat([]int{0}, t.customers, []int{r.net.Size() - 1}), random.IntN(len(t.customers)+1)
		i, j := nodes[k], nodes[k+1]
		switch kind, inner := tree.Kind(random.IntN(int(visitsByService))), k > 0 && k < len(t.customers); {
		case kind == tree.Visit && k > 0:
			return variable(kind, i, 0)
		case kind == servedBy && k > 0:
			return variable(kind, i, t.vehicle)
		case kind == tree.Arc && !listed:
			return variable(kind, i, j)
		case inner && (kind == tree.Edge && !listed || kind == together && listed):
			return variable(kind, min(i, j), max(i, j))
		}
	}
}

// requireKept checks that a subproblem which was solved still holds a plan.
func requireKept(t *testing.T, r *Relaxation, plan instance.Plan, seed uint64) {
	keeps := r.report.inGraphs(r.pricer)
	if r.inspector.pool != nil {
		keeps = r.report.inPool(r.inspector.pool)
	}
	require.NoError(t, keeps(plan), "seed %d, %+v", seed, r.branches)
	requireRowsHold(t, r.master, plan, seed)
}

// The search goes down one path of a tree. It draws each branch so that the best plan so far breaks it, and so it binds.
func TestASubproblemKeepsEveryPlanThatObeysItsBranches(t *testing.T) {
	t.Parallel()
	type side struct {
		kind tree.Kind
		up   bool
	}
	binding := map[side]int{}
	for seed := range runs(800) {
		in, random := crowdedDay(seed), rand.New(rand.NewPCG(seed, 8))
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		plans, profits := plansOf(in, net)
		if len(plans) < 2 {
			continue
		}
		host := &fixedHost{target: slices.Max(profits) - float64(2+seed%12), spare: 1 << 30}
		var good []int
		for k, profit := range profits {
			if profit >= host.target {
				good = append(good, k)
			}
		}
		slices.SortStableFunc(good, func(a, b int) int { return int(profits[b] - profits[a]) })

		r := New(net, host, Settings{Nearest: random.IntN(3), Families: cuts.All})
		sub, listFrom := tree.Subproblem{Bound: math.Inf(1)}, random.IntN(5)
		r.assemble(pricing.New(net, r.host))
		for depth := 0; depth < 4 && len(good) > 0; depth++ {
			best := good[0]
			debug := tree.NewDebugSolution(net, plans[best], profits[best])
			host.observer, r.limits = debug, newLimits(1)
			if depth < listFrom {
				r.limits.listed = 0
			}
			out := r.Solve(sub)
			require.NoError(t, debug.Err(), "seed %d, %+v", seed, sub.Branches)
			require.GreaterOrEqual(t, out.Bound, profits[best], "seed %d, %+v", seed, sub.Branches)
			for _, k := range good[:min(len(good), 40)] {
				requireKept(t, r, plans[k], seed)
			}
			if depth > 0 {
				if last := sub.Branches[depth-1]; out.Bound < sub.Bound-0.1 {
					binding[side{last.Kind, last.Up}]++
				}
			}

			other := plans[good[random.IntN(len(good))]]
			v := someVariable(r, [2]instance.Plan{plans[best], other}[random.IntN(2)], random)
			now := r.Count(v).In(net, plans[best])
			branch := tree.Branch{Variable: v, Limit: now - 1}
			if now == 0 || r.Count(v).In(net, other) > now {
				branch.Up, branch.Limit = true, now+1
			}
			good = slices.DeleteFunc(good, func(k int) bool { return !branch.Admits(r.Count(v).In(net, plans[k])) })
			sub = tree.Subproblem{Branches: append(sub.Branches, branch), State: out.State, Bound: out.Bound}
		}
	}
	for kind := tree.Visit; kind <= entriesInto && !testing.Short(); kind++ {
		for _, up := range [2]bool{false, true} {
			assert.Positive(t, binding[side{kind, up}], "kind %d, up %v", kind, up)
		}
	}
}
