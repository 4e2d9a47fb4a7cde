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

// parseCBC reads a solution file that opens with the status, and goes on with the index, name, value
// and cost of each column that is not 0.
func parseCBC(log, solution string) (answer, error) {
	const printed = 5e-4 // the bound has three decimals
	a := answer{
		bound:      printed - figure(log, "Lower bound:", math.Inf(-1)),
		nodes:      int64(figure(log, "Enumerated nodes:", 0)),
		iterations: int64(figure(log, "Total iterations:", 0)),
	}
	status, rest, _ := strings.Cut(solution, "\n")
	switch {
	case strings.HasPrefix(status, "Optimal"):
		a.status = bnc.Optimal
	case strings.HasPrefix(status, "Infeasible"), strings.HasPrefix(status, "Integer infeasible"):
		a.status = bnc.Infeasible
		return a, nil
	case strings.HasPrefix(status, "Stopped on time - objective"):
		a.status = bnc.Feasible
	case strings.HasPrefix(status, "Stopped on time"), strings.HasPrefix(status, "Stopped on iterations"):
		a.status = bnc.Unknown
		return a, nil
	default:
		return a, fmt.Errorf("it ended with the status %q", status)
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
