// Package peer solves an instance's exported model with a general MIP solver that is installed on
// the machine, for comparison.
package peer

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/formulation"
)

// The files of a run, in its own folder.
const (
	modelFile    = "model.mps"
	solutionFile = "solution.txt"
)

// grace is how long a solver may overrun its time limit before it is killed. Some do not look at
// the clock during the root node.
const grace = 30 * time.Second

// answer is what a solver reported, in terms of profit.
type answer struct {
	status            bnc.Status
	reason            bnc.StopReason // of a status that is no proof
	bound             float64
	nodes, iterations int64
	values            map[string]float64 // by column name; one that is missing is 0
}

var errNoSolution = errors.New("it wrote no solution")

// dialect knows one solver's command line and output.
type dialect struct {
	// arguments may leave files in dir, where the solver runs.
	arguments func(dir string, s bnc.Settings) ([]string, error)
	// parse gets an empty solution if the solver wrote none.
	parse func(log, solution string) (answer, error)
}

// Solver is an installed MIP solver.
type Solver struct {
	name, path string
	dialect
}

// Find looks for "highs" or "cbc" on the PATH.
func Find(name string) (*Solver, error) {
	s := &Solver{name: name}
	switch name {
	case "highs":
		s.dialect = dialect{highsArguments, parseHiGHS}
	case "cbc":
		s.dialect = dialect{cbcArguments, parseCBC}
	default:
		return nil, fmt.Errorf("unknown solver %q: expected topstmin, highs or cbc", name)
	}
	var err error
	if s.path, err = exec.LookPath(name); err != nil {
		return nil, fmt.Errorf("the solver %s is not installed: %w", name, err)
	}
	return s, nil
}

// Solve heeds the method (compact unless it is mixed), the threads, the seed and the time limit.
// The elapsed time is that of the solver's process, so it leaves out the writing of the model. The
// plan is as the solver gave it, unchecked.
func (s *Solver) Solve(ctx context.Context, in *instance.Instance, settings bnc.Settings) (bnc.Result, error) {
	net, err := instance.Preprocess(ctx, in)
	if err != nil {
		return bnc.Result{}, err
	}
	model, err := formulation.Build(ctx, net, formulation.Settings{Mixed: settings.Method == bnc.Mixed, Ordering: true})
	if errors.Is(err, formulation.ErrRules) {
		return bnc.Result{}, fmt.Errorf("%w: %w", bnc.ErrSettings, err)
	} else if err != nil {
		return bnc.Result{}, err
	}
	dir, err := os.MkdirTemp("", "topstmin-"+s.name+"-")
	if err != nil {
		return bnc.Result{}, err
	}
	defer os.RemoveAll(dir)
	file, err := os.Create(filepath.Join(dir, modelFile))
	if err != nil {
		return bnc.Result{}, err
	}
	if err := errors.Join(model.WriteMPS(file, in), file.Close()); err != nil {
		return bnc.Result{}, err
	}

	started := time.Now()
	a, err := s.run(ctx, dir, settings)
	if err != nil {
		return bnc.Result{}, fmt.Errorf("%s: %w", s.name, err)
	}
	result := bnc.Result{Status: a.status, StopReason: a.reason, Bound: a.bound, Stats: bnc.Stats{
		Elapsed: time.Since(started), Nodes: a.nodes, SimplexIterations: a.iterations, RootBound: math.Inf(1),
	}}
	late := settings.TimeLimit > 0 && result.Stats.Elapsed >= settings.TimeLimit
	if a.status == bnc.Infeasible && late {
		// CBC calls a model infeasible when the clock stops its preprocessing.
		result.Status, result.StopReason, result.Bound = bnc.Unknown, bnc.TimeLimit, math.Inf(1)
	}
	if a.reason == bnc.Numerical || !(result.Bound > math.Inf(-1)) {
		result.Bound = math.Inf(1)
	}
	if a.status.HasPlan() {
		values := make([]float64, len(model.Columns))
		for j := range values {
			values[j] = a.values[model.ColumnName(j)]
		}
		plan, ok := model.Plan(values)
		if !ok {
			return bnc.Result{}, fmt.Errorf("%s: the arcs of its solution do not form routes", s.name)
		}
		result.Plan = net.Plan(plan)
		result.Profit = in.Profit(result.Plan)
		result.Bound = max(result.Bound, result.Profit)
	}
	switch result.Status {
	case bnc.Optimal:
		result.StopReason, result.Bound = bnc.Completed, result.Profit
	case bnc.Infeasible:
		result.StopReason, result.Bound = bnc.Completed, math.Inf(-1)
	}
	return result, nil
}

func (s *Solver) run(ctx context.Context, dir string, settings bnc.Settings) (answer, error) {
	arguments, err := s.arguments(dir, settings)
	if err != nil {
		return answer{}, err
	}
	limited := ctx
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, settings.TimeLimit+grace)
		defer cancel()
	}
	command := exec.CommandContext(limited, s.path, arguments...)
	command.Dir = dir
	command.WaitDelay = time.Second
	log, runErr := command.CombinedOutput()
	if ctx.Err() != nil {
		return answer{}, ctx.Err()
	}
	if errors.Is(limited.Err(), context.DeadlineExceeded) {
		return answer{status: bnc.Unknown, reason: bnc.TimeLimit, bound: math.Inf(1)}, nil
	}
	// HiGHS exits with 1 at its time limit, so the solution file decides whether a run failed.
	solution, err := os.ReadFile(filepath.Join(dir, solutionFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return answer{}, err
	}
	a, err := s.parse(strings.ReplaceAll(string(log), "\r", ""), strings.ReplaceAll(string(solution), "\r", ""))
	if err != nil {
		const shown = 300
		return answer{}, errors.Join(fmt.Errorf("%w; its output ends in %q", err, log[max(0, len(log)-shown):]), runErr)
	}
	return a, nil
}

// figure returns the number after the last heading of that name at the start of a line of the log.
func figure(log, heading string, otherwise float64) float64 {
	matches := regexp.MustCompile(`(?m)^\s*`+regexp.QuoteMeta(heading)+` +(\S+)`).FindAllStringSubmatch(log, -1)
	if len(matches) == 0 {
		return otherwise
	}
	v, err := strconv.ParseFloat(matches[len(matches)-1][1], 64)
	if err != nil {
		return otherwise
	}
	return v
}

// smallSeed folds a seed into the range that both solvers take.
func smallSeed(seed uint64) string { return strconv.FormatUint(seed%math.MaxInt32, 10) }
