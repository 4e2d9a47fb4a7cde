package rest

import (
	"context"
	"slices"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// repairWork is the work for each node after which a repair settles for the plan that it has.
const repairWork = 2000

// A repair makes the old plan feasible again, on the derived instance.
type repair struct {
	day      *Day
	settings bnc.Settings // with the old plan
	work     int64        // spent
}

// keep returns the repaired plan, and the instance in which each visit that it still makes on its old vehicles must be
// made by those. If there is no repaired plan, there is nothing to keep.
func (r *repair) keep(ctx context.Context) (*instance.Instance, instance.Plan, error) {
	d := r.day
	plan := r.withoutRefused()
	old := r.crews(plan)
	// It may drop optional visits, and move mandatory ones only if it has to.
	for _, mayMove := range []bool{false, true} {
		if len(d.rest.Check(plan)) == 0 {
			break
		}
		found, err := r.solve(ctx, r.among(old, mayMove), plan, mayMove)
		switch {
		case err != nil:
			return nil, nil, err
		case found.Status.HasPlan():
			plan = found.Plan
		case mayMove:
			return d.rest, plan, nil
		}
	}
	in := *d.rest
	in.Nodes = slices.Clone(in.Nodes)
	for k, crew := range r.crews(plan) {
		if len(crew) > 0 && slices.Equal(crew, old[k]) && d.place[k] != none {
			in.Nodes[k].Mandatory = true
			allow(&in.Nodes[k], crew)
		}
	}
	return &in, plan, nil
}

// withoutRefused returns the old plan without the visits that have lost a vehicle, or whose vehicle may not make them.
func (r *repair) withoutRefused() instance.Plan {
	d := r.day
	plan := make(instance.Plan, len(r.settings.Initial))
	for v, member := range d.memberOf {
		plan[v] = slices.DeleteFunc(slices.Clone(r.settings.Initial[v]), func(k int) bool {
			return d.place[k] != none && d.refusal(&d.members[member], d.place[k]) != ""
		})
	}
	crews := r.crews(plan)
	for v := range plan {
		plan[v] = slices.DeleteFunc(plan[v], func(k int) bool { return len(crews[k]) != max(d.rest.Nodes[k].Crew, 1) })
	}
	return d.derive(d.restore(plan)) // which drops an anchor that has become needless
}

// crews returns the vehicles that visit each node.
func (r *repair) crews(plan instance.Plan) [][]instance.ID {
	crews := make([][]instance.ID, len(r.day.rest.Nodes))
	for v, route := range plan {
		for _, k := range route {
			crews[k] = append(crews[k], r.day.rest.VehicleID(v))
		}
	}
	return crews
}

// among returns the instance in which only the old visits earn anything, and only on their old vehicles.
func (r *repair) among(old [][]instance.ID, mayMove bool) *instance.Instance {
	in := *r.day.rest
	in.Nodes = slices.Clone(in.Nodes)
	for k := range in.Nodes {
		node := &in.Nodes[k]
		if len(old[k]) == 0 || r.day.place[k] == none {
			node.Profit = 0
			continue
		}
		const token = 1.0 / 1024 // so that a visit that earns nothing is kept too
		if node.Profit == 0 && !node.Mandatory {
			node.Profit = token
		}
		if !mayMove || !node.Mandatory {
			allow(node, old[k])
		}
	}
	return &in
}

// solve searches for a short while. If it is to persist, it goes on until it has a plan or knows that there is none.
func (r *repair) solve(ctx context.Context, in *instance.Instance, plan instance.Plan, persist bool) (bnc.Result, error) {
	settings := r.settings
	settings.Initial, settings.Prefer, settings.Progress, settings.Gap = plan, bnc.PreferInitial, nil, 0
	for work := repairWork * int64(max(len(in.Nodes), 50)); ; work *= 4 {
		if settings.WorkLimit = work; r.settings.WorkLimit > 0 && r.work+work >= r.settings.WorkLimit {
			settings.WorkLimit, persist = max(r.settings.WorkLimit-r.work, 1), false
		}
		found, err := bnc.Solve(ctx, in, settings)
		r.work += found.Stats.Work
		if err != nil || !persist || found.Status != bnc.Unknown || found.StopReason != bnc.WorkLimit {
			return found, err
		}
	}
}
