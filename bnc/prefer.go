package bnc

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/topstmin/topstmin/bnc/internal/prefer"
	"github.com/topstmin/topstmin/instance"
)

const (
	// The search for profit leaves the preference one part in so many of a limit on time or work, and at most mostTime.
	preferShare    = 25
	preferMostTime = 4 * time.Second
	// workPerNanosecond is what a slow processor does, so that work which is planned for some time ends within it.
	workPerNanosecond = 0.5
)

var goals = map[Preference]prefer.Goal{
	PreferNone: prefer.None, PreferDriving: prefer.Driving, PreferVehicles: prefer.Vehicles,
	PreferBalance: prefer.Balance, PreferInitial: prefer.Initial,
}

// reserve returns the context and the settings of the search for profit, which leave the preference its share.
func reserve(ctx context.Context, settings Settings) (context.Context, context.CancelFunc, Settings) {
	if settings.Prefer == PreferNone {
		return ctx, func() {}, settings
	}
	settings.WorkLimit -= settings.WorkLimit / preferShare
	deadline, limited := ctx.Deadline()
	if !limited {
		return ctx, func() {}, settings
	}
	ctx, cancel := context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/preferShare, preferMostTime)))
	return ctx, cancel, settings
}

// choose replaces a result's plan by the preferred one, and names its vehicles.
func choose(ctx context.Context, in *instance.Instance, net *instance.Network, settings Settings, result *Result) {
	task := prefer.Task{
		In: in, Net: net, Goal: goals[settings.Prefer], Plan: result.Plan, Earlier: settings.Initial,
		Seed: settings.Seed, Threads: settings.Threads, SearchWork: result.Stats.Work * workUnit, MostWork: math.MaxInt64,
		Work: min(settings.PreferWork, math.MaxInt64/workUnit) * workUnit,
	}
	if limit := settings.WorkLimit; limit > 0 && limit < math.MaxInt64/workUnit {
		task.MostWork = max(limit-result.Stats.Work, limit/preferShare) * workUnit
	}
	// The clock has a say only in a search that it has stopped, which does not repeat anyway.
	if deadline, _ := ctx.Deadline(); result.StopReason == TimeLimit {
		task.SoonWork = int64(workPerNanosecond * float64(max(time.Until(deadline), 1)))
	}
	if settings.Progress != nil {
		task.Report = func(best prefer.Choice, improved bool) {
			settings.Progress(Progress{Result: withChoice(in, *result, best), Improved: improved})
		}
	}
	*result = withChoice(in, *result, prefer.Choose(ctx, task))
}

// withChoice returns a result with the chosen plan, if the instance's own check finds that feasible and no less profitable.
func withChoice(in *instance.Instance, result Result, choice prefer.Choice) Result {
	result.Stats.Work += choice.Work / workUnit
	result.Stats.Span += choice.Span / workUnit
	if in.Profit(choice.Plan) < in.Profit(result.Plan) || len(in.Check(choice.Plan)) > 0 {
		result.Plan, result.Vehicles = driven(in, result.Plan)
		return result
	}
	result.Plan, result.Vehicles = choice.Plan, choice.Vehicles
	if result.Profit = in.Profit(result.Plan); result.Profit > result.Bound+max(2*instance.Tolerance, 1e-12*result.Bound) {
		// This plan refutes the bound, which only rounding errors in the search can explain.
		result.Status, result.StopReason, result.Bound = Feasible, Numerical, profitOfAll(in)
	}
	result.Bound = max(result.Bound, result.Profit)
	result.Stats.RootBound = max(result.Stats.RootBound, result.Bound)
	return result
}

// driven returns a plan in the form of Result.Plan, and the vehicles of its routes.
func driven(in *instance.Instance, plan instance.Plan) (routes instance.Plan, vehicles []int) {
	for v := range max(len(plan), len(in.Fleet)) {
		var route []int
		if v < len(plan) {
			route = slices.Clone(plan[v])
		}
		if len(route) > 0 || v < len(in.Fleet) {
			routes, vehicles = append(routes, route), append(vehicles, v)
		}
	}
	if len(vehicles) > 0 && vehicles[len(vehicles)-1] >= in.FleetSize() {
		for k := range vehicles {
			vehicles[k] = k
		}
	}
	return routes, vehicles
}
