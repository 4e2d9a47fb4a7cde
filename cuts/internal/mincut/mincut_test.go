package mincut

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestStuckFlowMeasuresTheMinimumCut(t *testing.T) {
	const n, supply = 7, 20.0
	var g Graph
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var capacity [n][n]float64
		var sink [n]float64
		g.Reset(n)
		for range 10 {
			u, v := random.Int32N(n), random.Int32N(n)
			forward, backward := random.Float64(), float64(random.IntN(2))
			capacity[u][v] += forward
			capacity[v][u] += backward
			g.AddEdge(u, v, forward, backward)
		}
		sink[n-1], sink[random.IntN(n-1)] = math.Inf(1), random.Float64()
		for v, amount := range sink {
			g.SetSink(int32(v), amount)
		}
		cut := func(mask int) (sum float64) {
			for u := range n {
				if mask>>u&1 == 0 {
					continue
				}
				sum += sink[u]
				for v := range n {
					sum += capacity[u][v] * float64(^mask>>v&1)
				}
			}
			return sum
		}
		least := math.Inf(1)
		for mask := 1; mask < 1<<n; mask += 2 {
			least = min(least, cut(mask))
		}

		for range 2 {
			require.InDelta(t, supply-least, g.Push(0, supply), 1e-7, "seed %d", seed)
			side, mask := g.Side(0), 0
			for _, v := range side {
				mask |= 1 << v
			}
			require.False(t, slices.Contains(side, n-1), "seed %d", seed)
			require.InDelta(t, least, cut(mask), 1e-7, "seed %d", seed)
			g.Undo()
		}
	}
}
