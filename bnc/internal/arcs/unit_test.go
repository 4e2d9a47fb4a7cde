package arcs

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// workOf returns the work of proving some instances, each changed in the same way.
func workOf(t *testing.T, change func(*instance.Instance)) (work float64) {
	for seed := range uint64(4) {
		in := scattered(seed, 16, 2, 140, 0)
		change(in)
		h := newHost(t, in)
		h.limit = 1e9
		searched := h.search(Settings{Model: Small, Families: cuts.All}, 1)
		require.Less(t, searched.Bound(), h.target, "seed %d is not proven", seed)
		work += float64(h.work)
	}
	return work
}

func profits(of func(i int, profit float64) float64) func(*instance.Instance) {
	return func(in *instance.Instance) {
		for i := in.End + 1; i < len(in.Nodes); i++ {
			in.Nodes[i].Profit = of(i, in.Nodes[i].Profit)
		}
	}
}

func TestWorkDoesNotDependOnTheUnitOfProfitOrTime(t *testing.T) {
	times := func(unit float64) func(*instance.Instance) {
		return func(in *instance.Instance) {
			in.MaxDuration *= unit
			for i := range in.Nodes {
				node := &in.Nodes[i]
				node.X, node.Y, node.Service = unit*node.X, unit*node.Y, unit*node.Service
			}
		}
	}
	usual := workOf(t, times(1))
	for name, change := range map[string]func(*instance.Instance){
		"days":         times(1.0 / 1440),
		"microseconds": times(6e7),
		"cents":        profits(func(_ int, p float64) float64 { return p / 100 }),
		"billions":     profits(func(_ int, p float64) float64 { return p * 1e9 }),
	} {
		assert.InEpsilon(t, usual, workOf(t, change), 0.5, name)
	}
}

// Planners rank visits by profits of very different sizes. Once the ranks are clear, their size must not matter.
func TestWorkDoesNotDependOnHowFarProfitsLieApart(t *testing.T) {
	for name, ranked := range map[string]func(i int) bool{
		"a few": func(i int) bool { return i%6 == 0 },
		"most":  func(i int) bool { return i%6 != 0 },
		"all":   func(int) bool { return true },
	} {
		raised := func(by float64) float64 {
			return workOf(t, profits(func(i int, p float64) float64 {
				if ranked(i) {
					return p + by
				}
				return p
			}))
		}
		assert.Less(t, raised(1e11), 3*raised(1e4), name)
	}
}
