package rest

import (
	"context"
	"slices"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// Work for each node. Somebody waits for the answer, and with most visits on their vehicles the preference has little
// to choose. Measured on rounds of 120 to 150 calls with one vehicle off.
const (
	repairWork = 2000 // after which a repair settles for the plan that it has
	preferWork = 1000 // of the preference, and a quarter of it in a repair
)

// A licence is what a repair may do. It takes the next only if it finds no plan with the one before.
type licence int

const (
	mayAdd  licence = iota // add mandatory visits
	mayDrop                // and drop optional ones
	mayMove                // and move mandatory ones to other vehicles
)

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
	for _, may := range []licence{mayAdd, mayDrop, mayMove} {
		faults := d.rest.Check(plan)
		if len(faults) == 0 {
			break
		}
		if may == mayAdd && slices.ContainsFunc(faults, func(v instance.Violation) bool { return v.Rule != instance.MandatoryMissed }) {
			continue
		}
		found, err := r.solve(ctx, r.among(old, may), plan, may == mayMove)
		switch {
		case err != nil:
			return nil, nil, err
		case found.Status.HasPlan():
			plan = found.Plan
		case may == mayMove:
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
func (r *repair) among(old [][]instance.ID, may licence) *instance.Instance {
	in := *r.day.rest
	in.Nodes = slices.Clone(in.Nodes)
	for k := range in.Nodes {
		node := &in.Nodes[k]
		if len(old[k]) == 0 || r.day.place[k] == none {
			node.Profit = 0
			continue
		}
		const token = 1.0 / 1024 // so that a visit that earns nothing is kept too
		if node.Mandatory = node.Mandatory || may == mayAdd; node.Profit == 0 && !node.Mandatory {
			node.Profit = token
		}
		if may != mayMove || !node.Mandatory {
			allow(node, old[k])
		}
	}
	return &in
}

// solve searches for a short while. If it is to persist, it goes on until it has a plan or knows that there is none.
func (r *repair) solve(ctx context.Context, in *instance.Instance, plan instance.Plan, persist bool) (bnc.Result, error) {
	settings := r.settings
	settings.Initial, settings.Prefer, settings.Progress, settings.Gap = plan, bnc.PreferInitial, nil, 0
	settings.PreferWork = preferWork / 4 * int64(len(in.Nodes))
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
