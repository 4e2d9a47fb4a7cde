package bnc

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/topstmin/topstmin/instance"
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
		subject := "This mandatory customer is"
		if len(unservable) > 1 {
			subject = "Each of these mandatory customers is"
		}
		return &Infeasibility{
			Reason:    subject + " out of reach: no route over the allowed roads can serve it within the maximum duration.",
			Customers: slices.Clone(unservable),
		}
	}

	customers := mandatoryCustomers(net)
	if uncolourable(net, customers) {
		customers = shrink(ctx, customers, func(subset []int) bool { return uncolourable(net, subset) })
		return &Infeasibility{
			Reason: fmt.Sprintf("These %d mandatory customers have too many conflicts for the fleet: %s cannot keep them apart.",
				len(customers), fleet(in)),
			Customers: net.Plan(instance.Plan{customers})[0],
		}
	}

	trial := trial{in: in, settings: settings, each: max(work, minTrialWork)}
	trial.left = trialsWorth * trial.each
	if settings.WorkLimit > 0 {
		trial.left = min(trial.left, settings.WorkLimit-work)
	}
	if refuted != nil {
		customers = shrink(ctx, refuted.customers(), func(subset []int) bool { return trial.infeasible(ctx, refuted.in, subset) })
		customers = net.Plan(instance.Plan{refuted.inNetwork(customers)})[0]
	} else {
		customers = net.Plan(instance.Plan{customers})[0]
		customers = shrink(ctx, customers, func(subset []int) bool { return trial.infeasible(ctx, in, subset) })
	}
	return &Infeasibility{Reason: trial.reason(ctx, customers), Customers: customers}
}

func fleet(in *instance.Instance) string {
	if in.Vehicles == 1 {
		return "1 vehicle"
	}
	return fmt.Sprintf("%d vehicles", in.Vehicles)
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
		Method: Auto, Threads: t.settings.Threads, Seed: t.settings.Seed,
		MemoryLimit: t.settings.MemoryLimit, WorkLimit: min(t.each, t.left),
	}
	result := newSearch(&variant, net, settings, time.Now()).run(ctx)
	t.left -= result.Stats.Work + int64(len(in.Nodes)*len(in.Nodes))/20
	return result.Status
}

func (t *trial) infeasible(ctx context.Context, in *instance.Instance, mandatory []int) bool {
	return t.status(ctx, in, mandatory) == Infeasible
}

// reason tells whether a longer shift would help, by trying one without end.
func (t *trial) reason(ctx context.Context, customers []int) string {
	subject := fmt.Sprintf("all of these %d mandatory customers", len(customers))
	if len(customers) == 1 {
		subject = "this mandatory customer"
	}
	endless := *t.in
	endless.MaxDuration = 1e300
	t.left = max(t.left, minTrialWork)
	if t.infeasible(ctx, &endless, customers) {
		return fmt.Sprintf("The forbidden arcs and conflicts leave no way for %s to serve %s, however long the routes may be.",
			fleet(t.in), subject)
	}
	return fmt.Sprintf("There is not enough time for %s to serve %s within the maximum duration.", fleet(t.in), subject)
}
