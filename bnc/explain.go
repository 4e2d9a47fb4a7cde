package bnc

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// Each trial of a smaller set of mandatory customers may take as much work as the proof did, or minTrialWork if that is
// more, and all trials together trialsWorth times that.
const (
	minTrialWork = 200_000
	trialsWorth  = 10
)

// explain names a small set of mandatory customers that cannot all be served, for an instance whose proof of
// infeasibility took the given work. Every set that it names is proven infeasible; a limit only leaves it larger. If
// the proof came from a core, the set is sought there.
func explain(
	ctx context.Context, in *instance.Instance, net *instance.Network, refuted *core, settings Settings, work int64,
) *Infeasibility {
	if unservable := net.Unservable(); len(unservable) > 0 {
		return &Infeasibility{Reason: outOfReach(in, unservable), Customers: slices.Clone(unservable)}
	}

	trial := trial{in: in, settings: settings, each: max(work, minTrialWork)}
	trial.left = trialsWorth * trial.each
	if settings.WorkLimit > 0 {
		trial.left = min(trial.left, settings.WorkLimit-work)
	}
	customers := mandatoryCustomers(net)
	originals := func(customers []int) []int { return slices.Compact(net.Plan(instance.Plan{customers})[0]) }
	var clash []int
	switch {
	case uncolourable(net, customers):
		clash = shrink(ctx, customers, func(subset []int) bool { return uncolourable(net, subset) })
		if onlyConflictsPart(net, clash) {
			const reason = "These %d mandatory customers have too many conflicts for the fleet: %s cannot keep them apart."
			return &Infeasibility{Reason: fmt.Sprintf(reason, len(clash), fleet(in)), Customers: originals(clash)}
		}
	case refuted != nil:
		clash = refuted.inNetwork(shrink(ctx, refuted.customers(), func(subset []int) bool { return trial.infeasible(ctx, refuted.in, subset) }))
	}
	// Across a gap, a mandatory customer narrows the window of another. It may so be part of a clash that does not name it.
	if clash != nil && (!slices.Contains(net.Rules(), route.Gaps) || trial.infeasible(ctx, in, originals(clash))) {
		customers = originals(clash)
	} else {
		customers = shrink(ctx, originals(customers), func(subset []int) bool { return trial.infeasible(ctx, in, subset) })
	}
	return &Infeasibility{Reason: trial.reason(ctx, customers), Customers: customers}
}

// onlyConflictsPart reports whether every vehicle serves all the customers, each alone, and only conflicts keep any apart.
func onlyConflictsPart(net *instance.Network, customers []int) bool {
	crews := route.Of(net).CrewOf
	return !slices.ContainsFunc(customers, func(i int) bool {
		return crews != nil && crews[i] != nil ||
			slices.ContainsFunc(net.Types(), func(t *instance.VehicleType) bool { return !t.Serves(i) }) ||
			slices.ContainsFunc(customers, func(j int) bool { return net.Apart(i, j) != net.Conflict(i, j) })
	})
}

// shrink is a deletion filter: it drops ever smaller runs of customers for as long as the rest stays infeasible.
func shrink(ctx context.Context, customers []int, infeasible func([]int) bool) []int {
	for run := max(len(customers)/2, 1); run > 0; run /= 2 {
		for first := 0; first < len(customers) && ctx.Err() == nil; {
			rest := slices.Concat(customers[:first], customers[min(first+run, len(customers)):])
			if len(rest) > 0 && infeasible(rest) {
				customers = rest
			} else {
				first += run
			}
		}
	}
	return customers
}

// A trial solves variants of an instance, within a budget of work.
type trial struct {
	in         *instance.Instance
	settings   Settings
	each, left int64
	coreFirst  bool // whether a search begins with its core
}

// status solves an instance for feasibility alone, with only the given customers mandatory.
func (t *trial) status(ctx context.Context, in *instance.Instance, mandatory []int) Status {
	if t.left <= 0 {
		return Unknown
	}
	variant := *in
	variant.Nodes = slices.Clone(in.Nodes)
	for i := range variant.Nodes {
		variant.Nodes[i].Profit, variant.Nodes[i].Mandatory = 0, false
	}
	for _, i := range mandatory {
		variant.Nodes[i].Mandatory = true
	}
	net, err := instance.Preprocess(ctx, &variant)
	if err != nil {
		return Unknown
	}
	settings := Settings{
		Method: Auto, Prefer: PreferNone, Threads: t.settings.Threads, Seed: t.settings.Seed,
		MemoryLimit: t.settings.MemoryLimit, WorkLimit: min(t.each, t.left),
	}
	s := newSearch(&variant, net, settings, time.Now())
	if t.coreFirst {
		s.core.dueAt = 0
	}
	result := s.run(ctx)
	t.left -= result.Stats.Work + int64(len(in.Nodes)*len(in.Nodes))/20
	return result.Status
}

func (t *trial) infeasible(ctx context.Context, in *instance.Instance, mandatory []int) bool {
	return t.status(ctx, in, mandatory) == Infeasible
}
