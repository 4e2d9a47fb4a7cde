package bnc

import (
	"context"
	"errors"
	"math"
	"runtime"
	"time"

	"github.com/topstmin/topstmin/bnc/internal/certify"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// Solve finds the most profitable plan for an instance, or proves that there is none.
//
// Reaching a limit is no error, and nor is the end of the context: the result then holds the best plan and bound so
// far. The error is an *instance.InputError for an invalid instance, and wraps ErrSettings for invalid settings.
func Solve(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solveAndChoose(ctx, in, settings, func(*search) {})
}

// solve lets tests adjust the search before it runs. It has no preference, which could make up for a faulty search.
func solve(ctx context.Context, in *instance.Instance, settings Settings, adjust func(*search)) (Result, error) {
	settings.Prefer = PreferNone
	return solveAndChoose(ctx, in, settings, adjust)
}

func solveAndChoose(ctx context.Context, in *instance.Instance, settings Settings, adjust func(*search)) (Result, error) {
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
		searchCtx, cancel, searchSettings := reserve(ctx, settings)
		defer cancel()
		twins := twins{in: in}
		if !settings.Certify {
			twins = findTwins(searchCtx, in, net)
		}
		searched, searchedNet, searchSettings := twins.merge(searchCtx, net, searchSettings)
		s := newSearch(searched, searchedNet, searchSettings, began)
		adjust(s)
		switch result = twins.expand(s.run(searchCtx)); {
		case result.Status == Infeasible:
			result.Infeasibility = explain(ctx, in, net, s.core.refuted, settings, result.Stats.Work)
		case result.Status.HasPlan():
			choose(ctx, in, net, settings, &result)
		}
		if settings.Certify {
			result.Certificate = s.certificate(result.Bound)
		}
	case errors.Is(err, ctx.Err()):
		result = unsearched(in, settings.Initial)
		result.StopReason = reasonFor(ctx)
		if settings.Certify {
			result.Certificate = &certify.Proof{Instance: in, Bound: result.Bound}
		}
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
	if s.Prefer, err = ParsePreference(string(s.Prefer)); err != nil {
		s.Prefer = PreferInitial // which is PreferDriving where there is no initial plan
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

// profitOfAll returns the bound that needs no search.
func profitOfAll(in *instance.Instance) float64 {
	everyone := make([]int, len(in.Nodes))
	for i := range everyone {
		everyone[i] = i
	}
	return math.Min(in.Profit(instance.Plan{everyone}), math.MaxFloat64)
}

// unsearched returns what is known of an instance before any search.
func unsearched(in *instance.Instance, initial instance.Plan) Result {
	bound := profitOfAll(in)
	result := Result{Status: Unknown, Bound: bound, Stats: Stats{RootBound: bound, Cuts: map[cuts.Family]int64{}}}
	for _, plan := range []instance.Plan{nil, initial} {
		if plan, vehicles := driven(in, plan); len(in.Check(plan)) == 0 {
			result.Status, result.Plan, result.Vehicles, result.Profit = Feasible, plan, vehicles, in.Profit(plan)
		}
	}
	return result
}
