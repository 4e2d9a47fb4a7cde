package vroom

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// crowded has one vehicle and six jobs, of which only some fit.
func crowded(t *testing.T, random *rand.Rand) *Problem {
	t.Helper()
	priorities := [][]int{{0}, {7}, {0, 0, 0, 5}, {0, 1, 2}, {1, 2, 3}}[random.IntN(5)]
	var jobs, rows []string
	for i := range 6 {
		jobs = append(jobs, fmt.Sprintf(`{"id":%d,"location_index":%d,"service":%d,"priority":%d,"skills":[%d]}`,
			i, i, random.IntN(12), priorities[random.IntN(len(priorities))], random.IntN(8)/7))
		rows = append(rows, strings.ReplaceAll(fmt.Sprint(random.Perm(6)), " ", ","))
	}
	p, err := Read(strings.NewReader(fmt.Sprintf(`{"vehicles":[{"id":1,"start_index":0,"skills":[0],"time_window":[0,%d]}],"jobs":[%s],"matrix":[%s]}`,
		10+random.IntN(25), strings.Join(jobs, ","), strings.Join(rows, ","))))
	require.NoError(t, err)
	return p
}

// bestProfit tries every route that begins with the given one.
func bestProfit(p *Problem, route []int) float64 {
	best := p.Instance.Profit(instance.Plan{route})
	for i := range p.jobs {
		if longer := append(slices.Clone(route), i); !slices.Contains(route, i) && len(p.Instance.Check(instance.Plan{longer})) == 0 {
			best = max(best, bestProfit(p, longer))
		}
	}
	return best
}

func TestGoalsInTurnKeepThePlanAndTheBound(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for k := range *problems / 20 {
		p := crowded(t, random)
		best := bestProfit(p, nil)
		found, err := p.Solve(t.Context(), Effort{Explore: MostExplore})
		require.NoError(t, err)
		require.Equal(t, []any{bnc.Optimal, best, best}, []any{found.Status, found.Profit, found.Bound}, "problem %d", k)

		for _, hasty := range []Effort{{}, {Deadline: time.Now()}} {
			found, err = p.Solve(t.Context(), hasty)
			require.NoError(t, err)
			require.Empty(t, p.Instance.Check(found.Plan))
			require.GreaterOrEqual(t, found.Bound, best, "problem %d", k)
			require.Equal(t, best > 0, found.Profit > 0, "problem %d", k)
		}
	}
}

func TestAnInterruptKeepsTheStartingPlan(t *testing.T) {
	p, err := Read(strings.NewReader(everyKey))
	require.NoError(t, err)
	ctx, stop := context.WithCancel(t.Context())
	stop()
	found, err := p.Solve(ctx, Effort{Explore: MostExplore})
	require.NoError(t, err)
	assert.Equal(t, []int{0}, found.Plan[0])
	assert.Equal(t, bnc.Feasible, found.Status)
}
