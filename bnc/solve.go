package bnc

import (
	"context"
	"errors"
	"math"
	"runtime"
	"time"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// Solve finds the most profitable plan for an instance, or proves that there is none.
//
// Reaching a limit is no error, and nor is the end of the context: the result then holds the best plan and bound so
// far. The error is an *instance.InputError for an invalid instance, and wraps ErrSettings for invalid settings.
func Solve(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solve(ctx, in, settings, func(*search) {})
}

// solve lets tests adjust the search before it runs.
func solve(ctx context.Context, in *instance.Instance, settings Settings, adjust func(*search)) (Result, error) {
	began := time.Now()
	if in == nil {
		return Result{}, &instance.InputError{Message: "the instance is nil"}
	}
	if err := settings.validate(in); err != nil {
		return Result{}, err
	}
	settings = settings.withDefaults()
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, settings.TimeLimit)
		defer cancel()
	}

	net, err := instance.Preprocess(ctx, in)
	var result Result
	switch {
	case err == nil:
		if err := checkRules(settings.Method, net); err != nil {
			return Result{}, err
		}
		s := newSearch(in, net, settings, began)
		adjust(s)
		result = s.run(ctx)
		if result.Status == Infeasible {
			result.Infeasibility = explain(ctx, in, net, s.core.refuted, settings, result.Stats.Work)
		}
	case errors.Is(err, ctx.Err()):
		result = unsearched(in, settings.Initial)
		result.StopReason = reasonFor(ctx)
	default:
		return Result{}, err
	}
	result.Stats.Elapsed = time.Since(began)
	return result, nil
}

func (s Settings) withDefaults() Settings {
	var err error
	if s.Method, err = ParseMethod(string(s.Method)); err != nil {
		s.Method = Auto
	}
	if s.Threads == 0 {
		s.Threads = runtime.GOMAXPROCS(0)
	}
	return s
}

func reasonFor(ctx context.Context) StopReason {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Interrupted
}

// unsearched returns what is known of an instance before any search.
func unsearched(in *instance.Instance, initial instance.Plan) Result {
	var everyone []int
	for i := range in.Nodes {
		if in.IsCustomer(i) {
			everyone = append(everyone, i)
		}
	}
	bound := math.Min(in.Profit(instance.Plan{everyone}), math.MaxFloat64)
	result := Result{Status: Unknown, Bound: bound, Stats: Stats{RootBound: bound, Cuts: map[cuts.Family]int64{}}}
	for _, plan := range []instance.Plan{nil, initial} {
		if len(in.Check(plan)) == 0 {
			result.Status, result.Plan, result.Profit = Feasible, copyPlan(in, plan), in.Profit(plan)
		}
	}
	return result
}
