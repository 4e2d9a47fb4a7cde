package rest

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/topstmin/topstmin/bnc"
)

// Solve is bnc.Solve for the rest of the day. With keep, every visit that the repaired settings.Initial still makes
// stays on its vehicle. Results have no Vehicles.
func (d *Day) Solve(ctx context.Context, settings bnc.Settings, keep bool) (bnc.Result, error) {
	began := time.Now()
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, settings.TimeLimit)
		defer cancel()
	}
	if lost := d.unservable(); len(lost) > 0 {
		return d.translate(bnc.Result{
			Status: bnc.Infeasible, StopReason: bnc.Completed, Bound: math.Inf(-1), Stats: bnc.Stats{RootBound: math.Inf(-1)},
			Infeasibility: &bnc.Infeasibility{},
		}), nil
	}
	in, spent := d.rest, int64(0)
	settings.Initial = d.derive(settings.Initial)
	if keep {
		r := repair{day: d, settings: settings}
		var err error
		if in, settings.Initial, err = r.keep(ctx); err != nil {
			return bnc.Result{}, err
		}
		settings.PreferWork = cmp.Or(settings.PreferWork, preferWork*int64(len(in.Nodes)))
		if spent = r.work; settings.WorkLimit > 0 {
			settings.WorkLimit = max(settings.WorkLimit-spent, 1)
		}
	}
	finish := func(r bnc.Result) bnc.Result {
		r.Stats.Work, r.Stats.Span, r.Stats.Elapsed = r.Stats.Work+spent, r.Stats.Span+spent, time.Since(began)
		return d.translate(r)
	}
	if report := settings.Progress; report != nil {
		settings.Progress = func(p bnc.Progress) {
			p.Result = finish(p.Result)
			report(p)
		}
	}
	r, err := bnc.Solve(ctx, in, settings)
	if err != nil {
		return r, err
	}
	return finish(r), nil
}

// unservable returns the mandatory customers that the derived instance omits.
func (d *Day) unservable() []int {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.omitted)), func(i int) bool { return !d.in.Nodes[i].Mandatory })
}

// translate restates a result of the derived instance.
func (d *Day) translate(r bnc.Result) bnc.Result {
	r.Unreachable = slices.AppendSeq(d.originals(r.Unreachable), maps.Keys(d.omitted))
	slices.Sort(r.Unreachable)
	if r.Status.HasPlan() {
		// The sum in the original's order may differ in its last digits.
		r.Plan, r.Vehicles = d.restore(r.Plan), nil
		closed := r.Bound <= r.Profit
		if r.Profit = d.Profit(r.Plan); closed || r.Bound < r.Profit {
			r.Bound = r.Profit
		}
		r.Stats.RootBound = max(r.Stats.RootBound, r.Bound)
	}
	if r.Infeasibility != nil {
		r.Infeasibility = d.blame(r.Infeasibility, r.Unreachable)
	}
	return r
}

// blame rewords an infeasibility. To the solver an anchor is a mandatory customer like any other.
func (d *Day) blame(why *bnc.Infeasibility, unreachable []int) *bnc.Infeasibility {
	blamed := &bnc.Infeasibility{Reason: why.Reason, Customers: append(d.originals(why.Customers), d.unservable()...)}
	var stranded []string
	for _, m := range d.members {
		if slices.Contains(why.Customers, m.anchor) {
			stranded = append(stranded, "vehicle "+d.in.VehicleID(m.Index).Quote())
		}
	}
	switch {
	case len(stranded) > 0:
		blamed.Reason = fmt.Sprintf("No open road takes %s from the last done visit to the end in time", strings.Join(stranded, " and "))
		if len(blamed.Customers) > 0 {
			blamed.Reason += ", if these mandatory customers are served"
		}
		blamed.Reason += "."
	case !slices.ContainsFunc(blamed.Customers, func(i int) bool { return !slices.Contains(unreachable, i) }):
		blamed.Reason = "This mandatory customer is"
		if len(blamed.Customers) > 1 {
			blamed.Reason = "Each of these mandatory customers is"
		}
		blamed.Reason += " out of reach of the vehicles that are left, in the time that is left."
	case d.state.Now > 0:
		blamed.Reason += fmt.Sprintf(" That is from %s on, with the done visits as they are.", TimeText(d.in, d.state.Now))
	}
	return blamed
}
