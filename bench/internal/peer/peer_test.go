package peer

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
)

func TestEveryEndingOfHiGHS(t *testing.T) {
	const (
		log   = "Solving report\n  Dual bound        -12.5\n  Nodes             3\n"
		point = "\n\n# Primal solution values\nFeasible\nObjective -9\n# Columns 2\nbase 1\ny_2 1\n# Rows 1\nr 4\n"
		none  = "\n\n# Primal solution values\nNone\n"
	)
	parse := func(status, rest string) (answer, error) { return parseHiGHS(log, "Model status\n"+status+rest) }
	for status, reason := range map[string]bnc.StopReason{
		"Time limit reached": bnc.TimeLimit, "Iteration limit reached": bnc.WorkLimit, "Solution limit reached": bnc.WorkLimit,
		"Memory limit reached": bnc.MemoryLimit, "Interrupted by user": bnc.Interrupted, "Interrupted by HiGHS": bnc.Interrupted,
		"Bound on objective reached": bnc.GapReached, "Target for objective reached": bnc.GapReached, "Unknown": bnc.Numerical,
	} {
		a, err := parse(status, point)
		require.NoError(t, err)
		assert.Equal(t, answer{bnc.Feasible, reason, 12.5, 3, 0, map[string]float64{"base": 1, "y_2": 1}}, a)
		a, err = parse(status, none)
		require.NoError(t, err)
		assert.Equal(t, answer{bnc.Unknown, reason, 12.5, 3, 0, nil}, a)
	}
	for status, want := range map[string]bnc.Status{"Optimal": bnc.Optimal, "Infeasible": bnc.Infeasible, "Primal infeasible or unbounded": bnc.Infeasible} {
		a, err := parse(status, point)
		require.NoError(t, err)
		assert.Equal(t, want, a.status)
	}
	for _, status := range []string{
		"Not Set", "Load error", "Model error", "Presolve error", "Solve error", "Postsolve error", "Empty", "Unbounded", "Optimal",
	} {
		_, err := parse(status, none)
		assert.ErrorContains(t, err, status)
	}

	a, err := parseHiGHS("ERROR:   Parser reached timeout\nError loading file\n", "")
	require.NoError(t, err)
	assert.Equal(t, answer{status: bnc.Unknown, reason: bnc.TimeLimit, bound: math.Inf(1)}, a)
	_, err = parseHiGHS("Error loading file\n", "")
	assert.ErrorIs(t, err, errNoSolution)
}

func TestEveryEndingOfCBC(t *testing.T) {
	const (
		found   = "Objective value:                -9.00000000\nLower bound:                    -12.500\n"
		nothing = "No feasible solution found\nLower bound:                    -12.500\n"
		point   = " - objective value -9.00000000\n      0 base   1   0\n**    1 y_2   1   -9\n"
	)
	for status, reason := range map[string]bnc.StopReason{
		"Stopped on time": bnc.TimeLimit, "Stopped on iterations": bnc.TimeLimit,
		"Stopped on difficulties": bnc.Numerical, "Stopped on ctrl-c": bnc.Interrupted,
	} {
		a, err := parseCBC(found, status+point)
		require.NoError(t, err)
		assert.Equal(t, answer{bnc.Feasible, reason, 12.5005, 0, 0, map[string]float64{"base": 1, "y_2": 1}}, a)
		for _, remark := range []string{"", " (no integer solution - continuous used)"} {
			a, err = parseCBC(nothing, status+remark+point)
			require.NoError(t, err)
			assert.Equal(t, answer{bnc.Unknown, reason, 12.5005, 0, 0, nil}, a)
		}
	}
	for status, want := range map[string]bnc.Status{
		"Optimal": bnc.Optimal, "Optimal (within gap tolerance)": bnc.Optimal, "Infeasible": bnc.Infeasible, "Integer infeasible": bnc.Infeasible,
	} {
		a, err := parseCBC(found, status+point)
		require.NoError(t, err)
		assert.Equal(t, want, a.status)
	}
	for _, status := range []string{"Unbounded", "Status unknown"} {
		_, err := parseCBC(nothing, status+point)
		assert.ErrorContains(t, err, status)
	}
	_, err := parseCBC("Unable to open file\n", "")
	assert.ErrorIs(t, err, errNoSolution)
}
