package peer

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bnc"
)

func cbcArguments(_ string, s bnc.Settings) ([]string, error) {
	arguments := []string{modelFile, "-ratioGap", "0", "-timeMode", "elapsed"}
	if s.Threads > 1 {
		// From 100 on, CBC reads the hundreds as a mode.
		arguments = append(arguments, "-threads", strconv.Itoa(min(s.Threads, 99)))
	}
	if s.Seed != 0 { // to CBC, 0 means the time of day
		arguments = append(arguments, "-randomCbcSeed", smallSeed(s.Seed))
	}
	if s.TimeLimit > 0 {
		arguments = append(arguments, "-seconds", fmt.Sprintf("%f", s.TimeLimit.Seconds()))
	}
	return append(arguments, "-solve", "-solution", solutionFile), nil
}

// cbcStops holds the statuses of CBC that end a run early, with or without a plan. It is given no limit on iterations,
// and speaks of them when the clock stops its simplex.
var cbcStops = map[string]bnc.StopReason{
	"Stopped on time":         bnc.TimeLimit,
	"Stopped on iterations":   bnc.TimeLimit,
	"Stopped on difficulties": bnc.Numerical,
	"Stopped on ctrl-c":       bnc.Interrupted,
}

// parseCBC reads a solution file that opens with the status, and goes on with the index, name, value
// and cost of each column that is not 0.
func parseCBC(log, solution string) (answer, error) {
	const printed = 5e-4 // the bound has three decimals
	a := answer{
		bound:      printed - figure(log, "Lower bound:", math.Inf(-1)),
		nodes:      int64(figure(log, "Enumerated nodes:", 0)),
		iterations: int64(figure(log, "Total iterations:", 0)),
	}
	if solution == "" {
		return a, errNoSolution
	}
	heading, rest, _ := strings.Cut(solution, "\n")
	status, _, _ := strings.Cut(heading, " - objective value")
	status, fractional := strings.CutSuffix(status, " (no integer solution - continuous used)")
	switch a.reason = cbcStops[status]; {
	case status == "Optimal", status == "Optimal (within gap tolerance)": // which is 1e-10
		a.status = bnc.Optimal
	case status == "Infeasible", status == "Integer infeasible":
		a.status = bnc.Infeasible
		return a, nil
	case a.reason == "":
		return a, fmt.Errorf("it ended with the status %q", status)
	case fractional || math.IsNaN(figure(log, "Objective value:", math.NaN())):
		// After a stop in the first linear program the file does not say that its point is fractional.
		a.status = bnc.Unknown
		return a, nil
	default:
		a.status = bnc.Feasible
	}
	a.values = map[string]float64{}
	for line := range strings.Lines(rest) {
		// Two stars mark a value that is out of bounds by a hair.
		if fields := strings.Fields(strings.TrimPrefix(line, "**")); len(fields) >= 3 {
			value, err := strconv.ParseFloat(fields[2], 64)
			if err != nil {
				return a, fmt.Errorf("reading its solution: %w", err)
			}
			a.values[fields[1]] = value
		}
	}
	return a, nil
}
