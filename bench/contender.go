package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/topstmin/topstmin/bench/internal/peer"
	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// Contender is a solver under fixed settings. The zero value is topstmin with its defaults.
type Contender struct {
	// Label names the contender in logs and tables. By default it is made of the solver, the method
	// and the cuts, as in "auto", "compact:none" or "highs:mixed".
	Label string
	// Solver is "topstmin" (the default), "highs" or "cbc". The last two must be on the PATH. They
	// get the compact or the mixed model, and heed only the threads, the seed and the time limit.
	Solver string
	// Settings are as for bnc.Solve, but that the default preference is none.
	Settings bnc.Settings
	// Solve, if set, is called in place of the solver, which may then have any other name.
	Solve func(context.Context, *instance.Instance, bnc.Settings) (bnc.Result, error)
}

// resolve returns the contender with every default filled in.
func (c Contender) resolve() (Contender, error) {
	s := &c.Settings
	if s.Threads < 0 || s.TimeLimit < 0 || s.WorkLimit < 0 || s.MemoryLimit < 0 {
		return c, inputErrorf("the threads and the limits must not be negative")
	}
	s.Threads = cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
	switch {
	case c.Solve != nil:
		c.Solver = cmp.Or(c.Solver, "custom")
		c.Label = cmp.Or(c.Label, c.Solver)
	case c.Solver == "" || c.Solver == record.Own:
		c.Solver, c.Solve = record.Own, bnc.Solve
		s.Method, s.Prefer = cmp.Or(s.Method, bnc.Auto), cmp.Or(s.Prefer, bnc.PreferNone)
		label := string(s.Method)
		if name := cutsName(s.WithoutCuts); name != "all" {
			label += ":" + name
		}
		if s.Prefer != bnc.PreferNone {
			label += ":" + string(s.Prefer)
		}
		if s.Certify {
			label += ":certified"
		}
		c.Label = cmp.Or(c.Label, label)
	default:
		solver, err := peer.Find(c.Solver)
		if err != nil {
			return c, inputErrorf("%v", err)
		}
		if s.Method == "" || s.Method == bnc.Auto {
			s.Method = bnc.Compact
		}
		if s.Method != bnc.Compact && s.Method != bnc.Mixed {
			return c, inputErrorf("the method for %s is %q, expected compact or mixed", c.Solver, s.Method)
		}
		if s.Prefer != "" && s.Prefer != bnc.PreferNone {
			return c, inputErrorf("%s takes no preference among equally profitable plans", c.Solver)
		}
		if s.Certify {
			return c, inputErrorf("%s writes no certificate", c.Solver)
		}
		if s.WorkLimit != 0 || s.MemoryLimit != 0 {
			return c, inputErrorf("%s takes a time limit, but no work or memory limit", c.Solver)
		}
		c.Solve, s.WithoutCuts = solver.Solve, cuts.All
		c.Label = cmp.Or(c.Label, c.Solver+":"+string(s.Method))
	}
	return c, nil
}

func cutsName(without cuts.Family) string {
	if with := cuts.All &^ without; with != cuts.Paper {
		return with.String()
	}
	return "paper"
}

// describe puts the contender's label and setup, and this build and machine, into a run.
func (c Contender) describe(run record.Run) *record.Run {
	s := c.Settings
	run.Label, run.Origin = c.Label, record.Here()
	run.Setup = record.Setup{
		Solver: c.Solver, Method: string(s.Method), Cuts: cutsName(s.WithoutCuts), Threads: s.Threads, Seed: s.Seed,
		TimeLimit: s.TimeLimit.Seconds(), WorkLimit: s.WorkLimit, MemoryLimit: s.MemoryLimit, Certify: s.Certify,
	}
	if s.Prefer != bnc.PreferNone {
		run.Prefer = string(s.Prefer)
	}
	return &run
}

// measure solves the instance and fills in the run. It takes nothing in the result on trust.
func (c Contender) measure(ctx context.Context, in *instance.Instance, run *record.Run) error {
	runtime.GC() // so that no run pays for the garbage of the one before
	started := time.Now()
	result, err := c.Solve(ctx, in, c.Settings)
	run.Seconds = cmp.Or(result.Stats.Elapsed, time.Since(started)).Seconds()
	if err != nil {
		run.Status, run.Error = bnc.Unknown, err.Error()
		return err
	}
	run.Status, run.StopReason = cmp.Or(result.Status, bnc.Unknown), result.StopReason
	run.Bound, run.RootBound = finite(result.Bound), finite(result.Stats.RootBound)
	run.Nodes, run.Iterations = result.Stats.Nodes, result.Stats.SimplexIterations
	run.Work, run.Span = result.Stats.Work, result.Stats.Span
	run.CutCounts = map[string]int64{}
	for family, count := range result.Stats.Cuts {
		run.CutCounts[family.String()] = count
	}
	if result.Status == bnc.Infeasible {
		run.Bound, run.RootBound = nil, nil
	}
	if result.Status.HasPlan() {
		verify(in, &result, run)
	}
	if c.Settings.Certify {
		if err := checkCertificate(ctx, in, &result, run); err != nil {
			run.Error = err.Error()
		}
	}
	return nil
}

func verify(in *instance.Instance, result *bnc.Result, run *record.Run) {
	profit := in.Profit(result.Plan)
	run.Profit = &profit
	for _, violation := range in.Check(result.Plan) {
		run.Faults = append(run.Faults, violation.Message)
	}
	if record.Exceeds(profit, result.Profit) || record.Exceeds(result.Profit, profit) {
		run.Faults = append(run.Faults, fmt.Sprintf("claims the profit %v, but its plan earns %v", result.Profit, profit))
	}
	if record.Exceeds(profit, result.Bound) || result.Status == bnc.Optimal && record.Exceeds(result.Bound, profit) {
		run.Faults = append(run.Faults, fmt.Sprintf("is %s with the profit %v and the bound %v", result.Status, profit, result.Bound))
	}
	travel := 0.0
	for r, route := range result.Plan {
		if len(run.Faults) == 0 {
			travel += in.ScheduleOf(r, route).Travel
			run.Travel = &travel
		}
		ids := []string{}
		for _, i := range route {
			if in.IsCustomer(i) {
				ids = append(ids, in.ID(i).String())
			}
		}
		run.Routes = append(run.Routes, ids)
	}
}

func finite(v float64) *float64 {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		return nil
	}
	return &v
}

// Experiment returns the contenders of one of the paper's experiments. The table of the same name
// reports it.
//
//	formulations  the mixed and the compact model, without cuts
//	cuts          the compact model with each of the paper's families alone, with all five, and with none
//	results       the paper's algorithm, and the method auto
//	mip           those two, and a general MIP solver on the compact model
//	chao          the same two as results, for Chao's instances
//
// The threads, the seed and the limits come from base. Its solver is the one that runs "formulations",
// and the MIP solver of "mip", which is HiGHS by default.
func Experiment(name string, base Contender) ([]Contender, error) {
	with := func(solver string, method bnc.Method, families cuts.Family) Contender {
		c := Contender{Solver: solver, Settings: base.Settings}
		c.Settings.Method, c.Settings.WithoutCuts = method, cuts.All&^families
		return c
	}
	own := base.Solver == "" || base.Solver == record.Own
	paper, auto := with("", bnc.Compact, cuts.Paper), with("", bnc.Auto, cuts.All)
	var contenders []Contender
	switch name {
	case "formulations":
		return []Contender{with(base.Solver, bnc.Mixed, cuts.None), with(base.Solver, bnc.Compact, cuts.None)}, nil
	case "mip":
		if own {
			base.Solver = "highs"
		}
		return []Contender{paper, auto, with(base.Solver, bnc.Compact, cuts.None)}, nil
	case "cuts":
		for _, families := range append(cuts.Paper.Split(), cuts.Paper, cuts.None) {
			contenders = append(contenders, with("", bnc.Compact, families))
		}
	case "results", "chao":
		contenders = []Contender{paper, auto}
	default:
		return nil, inputErrorf("unknown experiment %q: expected formulations, cuts, results, mip or chao", name)
	}
	if !own {
		return nil, inputErrorf("the experiment %s runs topstmin alone, not %q", name, base.Solver)
	}
	return contenders, nil
}
