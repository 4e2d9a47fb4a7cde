package peer

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bnc"
)

func highsArguments(dir string, s bnc.Settings) ([]string, error) {
	const optionsFile = "options.txt"
	// By default HiGHS calls a gap of 0.01% optimal.
	options := fmt.Sprintf("mip_rel_gap = 0\nthreads = %d\nrandom_seed = %s\n", s.Threads, smallSeed(s.Seed))
	if s.TimeLimit > 0 {
		options += fmt.Sprintf("time_limit = %f\n", s.TimeLimit.Seconds())
	}
	err := os.WriteFile(filepath.Join(dir, optionsFile), []byte(options), 0o600)
	return []string{"--options_file", optionsFile, "--solution_file", solutionFile, "--model_file", modelFile}, err
}

// highsStops holds the model statuses of HiGHS that end a run early, with or without a plan.
var highsStops = map[string]bnc.StopReason{
	"Time limit reached":           bnc.TimeLimit,
	"Iteration limit reached":      bnc.WorkLimit,
	"Solution limit reached":       bnc.WorkLimit,
	"Memory limit reached":         bnc.MemoryLimit,
	"Bound on objective reached":   bnc.GapReached,
	"Target for objective reached": bnc.GapReached,
	"Interrupted by user":          bnc.Interrupted,
	"Interrupted by HiGHS":         bnc.Interrupted,
	"Unknown":                      bnc.Numerical,
}

// parseHiGHS reads a solution file that opens with "Model status" and the status, and later holds
// "Feasible", the objective, "# Columns N" and N lines of a name and a value.
func parseHiGHS(log, solution string) (answer, error) {
	a := answer{
		status:     bnc.Unknown,
		bound:      -figure(log, "Dual bound", math.Inf(-1)),
		nodes:      int64(figure(log, "Nodes", 0)),
		iterations: int64(figure(log, "LP iterations", 0)),
	}
	if solution == "" {
		// Its clock runs while it reads the model, and it reports a stop there as a file that it could not load.
		if a.reason = bnc.TimeLimit; strings.Contains(log, "Parser reached timeout") || strings.Contains(log, "reached time_limit") {
			return a, nil
		}
		return a, errNoSolution
	}
	status, rest, _ := strings.Cut(strings.TrimPrefix(solution, "Model status\n"), "\n")
	switch a.reason = highsStops[status]; {
	case status == "Infeasible", status == "Primal infeasible or unbounded": // every column has two bounds
		a.status = bnc.Infeasible
		return a, nil
	case status != "Optimal" && a.reason == "":
		return a, fmt.Errorf("it ended with the status %q", status)
	}
	_, rest, found := strings.Cut(rest, "# Primal solution values\nFeasible\n")
	if !found {
		if status == "Optimal" {
			return a, fmt.Errorf("it ended with the status %q, but without a feasible point", status)
		}
		return a, nil
	}
	a.status, a.values = bnc.Feasible, map[string]float64{}
	if status == "Optimal" {
		a.status = bnc.Optimal
	}
	_, rest, _ = strings.Cut(rest, "# Columns ")
	rest, _, _ = strings.Cut(rest, "#")
	for line := range strings.Lines(rest) {
		if fields := strings.Fields(line); len(fields) == 2 {
			value, err := strconv.ParseFloat(fields[1], 64)
			if err != nil {
				return a, fmt.Errorf("reading its solution: %w", err)
			}
			a.values[fields[0]] = value
		}
	}
	return a, nil
}
