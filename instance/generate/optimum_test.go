package generate

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func rounds(full uint64) uint64 {
	if testing.Short() {
		return full / 10
	}
	return full
}

func never() bool { return false }

func TestHeaviestSetMatchesBruteForce(t *testing.T) {
	swapMisses := 0
	for seed := range rounds(600) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 2 + r.IntN(11)
		k, sign := 2+r.IntN(n-1), float64(2*r.IntN(2)-1)
		table := make([]float64, n*n)
		for a := range n {
			for b := range a {
				table[a*n+b] = sign * float64(r.IntN(100))
				table[b*n+a] = table[a*n+b]
			}
		}
		weight := func(a, b int) float64 { return table[a*n+b] }
		sum := func(set []int) (sum float64) {
			for i, a := range set {
				for _, b := range set[:i] {
					sum += weight(a, b)
				}
			}
			return sum
		}
		best := math.Inf(-1)
		for mask := range uint(1) << n {
			var set []int
			for rest := mask; rest != 0 && bits.OnesCount(mask) == k; rest &= rest - 1 {
				set = append(set, bits.TrailingZeros(rest))
			}
			if set != nil {
				best = max(best, sum(set))
			}
		}
		chosen, proven := heaviest(n, k, weight, never)
		require.True(t, proven)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(chosen))), k)
		require.Equal(t, best, sum(chosen), "seed %d", seed)
		if sum(swapSearch(n, k, weight, never)) < best {
			swapMisses++
		}
	}
	require.Positive(t, swapMisses, "the cases must need the branch and bound")
}

func TestHeaviestSetIsProvenAtThePapersSize(t *testing.T) {
	in, err := Random(102, 2, 1)
	require.NoError(t, err)
	for _, sign := range []float64{1, -1} {
		_, proven := heaviest(100, 5, func(a, b int) float64 { return sign * in.Travel(a+1, b+1) }, never)
		require.True(t, proven)
	}
}

func (p balance) level(f quota) (level int) {
	for k, degree := range f.degrees() {
		level = max(level, (p.load[k]-degree+p.weight[k]-1)/p.weight[k])
	}
	return level
}

func TestBalanceMatchesBruteForce(t *testing.T) {
	for seed := range rounds(1000) {
		r := rand.New(rand.NewPCG(seed, 0))
		var p balance
		for b := range p.room {
			p.room[b] = r.IntN(6) * min(1, r.IntN(4))
		}
		for k, most := range p.room.degrees() {
			p.load[k], p.weight[k] = most+r.IntN(4), 1+r.IntN(2)*r.IntN(3)
		}
		best := slices.Repeat([]int{math.MaxInt}, p.room.total()+1)
		var try func(f quota, b int)
		try = func(f quota, b int) {
			if b == len(f) {
				best[f.total()] = min(best[f.total()], p.level(f))
				return
			}
			for f[b] = 0; f[b] <= p.room[b]; f[b]++ {
				try(f, b+1)
			}
		}
		try(quota{}, 0)
		for pairs, level := range best {
			f := p.solve(pairs)
			require.Equal(t, pairs, f.total())
			require.Equal(t, level, p.level(f), "%+v, %d pairs", p, pairs)
			for b := range f {
				require.True(t, 0 <= f[b] && f[b] <= p.room[b])
			}
		}
	}
}

// program is one of the paper's integer programs on a few nodes, stated arc by arc.
type program struct {
	in        *instance.Instance
	objective func(kept func(i, j int) bool) int
}

func (p program) protected(i, j int) bool {
	return !p.in.IsCustomer(i) && p.in.Nodes[j].Mandatory || !p.in.IsCustomer(j) && p.in.Nodes[i].Mandatory
}

// check compares what forbid chooses, for each number of pairs, with the best of all choices.
func (p program) check(t *testing.T, forbid func(pairs int) pairSet) {
	t.Helper()
	n := len(p.in.Nodes)
	var free [][2]int
	for i := range n {
		for j := range i {
			if !p.protected(i, j) {
				free = append(free, [2]int{i, j})
			}
		}
	}
	value := func(s pairSet) int { return p.objective(func(i, j int) bool { return i != j && !s.holds(i, j) }) }
	best, set := slices.Repeat([]int{math.MaxInt}, len(free)+1), newPairSet(n)
	for mask := range uint(1) << len(free) {
		for k, pair := range free {
			set.setBoth(pair[0], pair[1], mask>>k&1 == 1)
		}
		best[bits.OnesCount(mask)] = min(best[bits.OnesCount(mask)], value(set))
	}
	for pairs, optimum := range best {
		chosen, arcs := forbid(pairs), 0
		for i := range n {
			for j := range n {
				if chosen.holds(i, j) {
					arcs++
					require.True(t, i != j && chosen.holds(j, i) && !p.protected(i, j))
				}
			}
		}
		require.Equal(t, 2*pairs, arcs)
		require.Equal(t, optimum, value(chosen), "%d pairs", pairs)
	}
}

func tiny(t *testing.T, seed uint64) *generator {
	r := rand.New(rand.NewPCG(seed, 0))
	in, err := Random(3+r.IntN(4), 1, seed)
	require.NoError(t, err)
	in.End = []int{in.End, 0, instance.OpenEnd}[r.IntN(3)]
	for i := range in.Nodes {
		in.Nodes[i].Mandatory = in.IsCustomer(i) && r.IntN(3) == 0
	}
	return newGenerator(t.Context(), in, seed)
}

func TestDegreeProgramMatchesBruteForce(t *testing.T) {
	for seed := range rounds(120) {
		g := tiny(t, seed)
		roles, size := g.roles()
		program{g.in, func(kept func(i, j int) bool) (alpha int) {
			for i := range roles {
				degree := 0
				for j := range roles {
					if kept(i, j) {
						degree++
					}
				}
				alpha = max(alpha, degree)
			}
			return alpha
		}}.check(t, func(pairs int) pairSet { return g.forbidByDegree(pairs, roles, size) })
	}
}

func TestClusterProgramMatchesBruteForce(t *testing.T) {
	for seed := range rounds(120) {
		g := tiny(t, seed)
		cluster, apart := g.clusters(), g.incompatible()
		program{g.in, func(kept func(i, j int) bool) int {
			const first = 1000 // more than σ can be
			crossing, out := 0, [classes]int{}
			for _, i := range g.customers {
				for _, j := range g.customers {
					if kept(i, j) {
						out[cluster[i]]++
						if apart[blockOf[cluster[i]][cluster[j]]] {
							crossing++
						}
					}
				}
			}
			return first*crossing + max(out[0], out[1], out[2])
		}}.check(t, func(pairs int) pairSet { return g.forbidByCluster(pairs, cluster, apart) })
	}
}
