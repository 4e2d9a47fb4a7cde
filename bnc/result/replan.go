package result

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/internal/rest"
	"github.com/topstmin/topstmin/instance"
)

// ReplanOptions say what a new plan must keep of a stored one. With none of them it is only a plan to start from.
type ReplanOptions struct {
	// Now, if not nil, is the time of a day that has begun. A visit is done if its vehicle, or one of its crew, must
	// have set out for it by then. Done visits keep their vehicle, order and times, and are not judged again. Each
	// vehicle goes on from its last done stop, or from its start, and not before Now.
	Now *float64
	// Off are the vehicles that get nothing more than the visits that they have begun.
	Off []instance.ID
	// Keep leaves on its vehicle every visit that the stored plan still makes, once that is repaired.
	Keep bool
	// Note and Warn, if not nil, are told what was assumed or left out, and what is likely a mistake.
	Note, Warn func(message string)
}

// Replan is a search for a new plan that starts from a stored one. The status and the bound of its results speak of
// the plans that keep what it keeps.
type Replan struct {
	in       *instance.Instance
	options  ReplanOptions
	explains instance.ID
	earlier  *earlier
	initial  instance.Plan // the visits that are not done, by the positions of their routes

	// These are nil unless something is kept.
	day      *rest.Day
	vehicles []rest.Vehicle
	routes   []*oldRoute // of each of those vehicles
	done     map[int]rest.Span
}

// Replan prepares a new plan for an instance, which may have changed since the file was made. Stops and vehicles are
// matched by their ids. The error is an *instance.InputError.
func (f *File) Replan(in *instance.Instance, options ReplanOptions) (*Replan, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if err := f.checkNow(in, options.Now); err != nil {
		return nil, err
	}
	r := f.newReplan(in, options)
	if err := r.checkOff(); err != nil {
		return nil, err
	}
	if options.Now != nil {
		if err := r.earlier.checkTimes(false); err != nil {
			return nil, err
		}
		r.earlier.findDone(*options.Now)
	}
	notes, err := r.derive()
	if err != nil {
		return nil, err
	}
	r.remark(notes)
	return r, nil
}

// ExplainOptions steer [File.Explain].
type ExplainOptions struct {
	// Keep is that of ReplanOptions: the visit displaces only what it must, and no other changes its vehicle.
	Keep bool
}

// Explain prepares the best plan that visits a customer, changed as little as possible. What the file has as done stays
// done, and its vehicles that are off stay off. The error is an *instance.InputError.
func (f *File) Explain(in *instance.Instance, customer instance.ID, options ExplainOptions) (*Replan, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	i, known := in.Indices()[customer.String()]
	if !known || !in.IsCustomer(i) {
		return nil, &instance.InputError{Message: fmt.Sprintf("there is no customer %s: expected the id of one that the plan leaves out", customer.Quote())}
	}
	visited := *in
	visited.Nodes = slices.Clone(in.Nodes)
	visited.Nodes[i].Mandatory = true
	r := f.newReplan(&visited, ReplanOptions{Now: f.Now, Off: f.Off, Keep: options.Keep})
	r.explains = in.ID(i)
	if f.Now != nil {
		r.earlier.takeMarks()
		if err := r.earlier.checkTimes(true); err != nil {
			return nil, err
		}
	}
	if _, err := r.derive(); err != nil {
		return nil, err
	}
	return r, nil
}

func (f *File) checkNow(in *instance.Instance, now *float64) error {
	var message string
	switch {
	case now == nil:
		return nil
	case !(*now >= 0 && *now <= 1e100):
		message = fmt.Sprintf("now is %v, expected a time of 0 or more", *now)
	case f.Status == bnc.Infeasible || f.Status == bnc.Unknown:
		message = fmt.Sprintf("the initial result holds no plan, as its status is %s: expected the plan that the vehicles follow", f.Status)
	case f.Now != nil && *now < *f.Now:
		at := rest.TimeText(in, *f.Now)
		message = fmt.Sprintf("the initial plan was made at %s, after %s: expected --now %s or later, or an earlier plan", at, rest.TimeText(in, *now), at)
	default:
		return nil
	}
	return &instance.InputError{Message: message}
}

func (o ReplanOptions) restrict() bool { return o.Now != nil || len(o.Off) > 0 || o.Keep }

func (f *File) newReplan(in *instance.Instance, options ReplanOptions) *Replan {
	r := &Replan{in: in, options: options, earlier: f.match(in, !options.restrict())}
	if !options.restrict() {
		return r
	}
	fleet, surplus := r.fleet()
	for _, v := range fleet {
		r.vehicles = append(r.vehicles, rest.Vehicle{Index: v, Off: slices.Contains(surplus, v) || has(options.Off, in.VehicleID(v))})
	}
	for _, old := range r.earlier.routes {
		old.gone = len(in.Fleet) > 0 && old.position >= len(in.Fleet)
		old.off = old.gone || slices.Contains(surplus, old.position) || has(options.Off, old.id)
	}
	return r
}

func has(ids []instance.ID, id instance.ID) bool {
	return slices.ContainsFunc(ids, func(other instance.ID) bool { return other.String() == id.String() })
}

// fleet returns the index of each vehicle. Alike vehicles keep their old numbers, and no more are listed than the
// customers could use. If they have become too few for the old routes, it lists a surplus, which is to be off.
func (r *Replan) fleet() (fleet, surplus []int) {
	if len(r.in.Fleet) > 0 {
		for v := range r.in.Fleet {
			fleet = append(fleet, v)
		}
		return fleet, nil
	}
	var beyond []int
	for _, old := range r.earlier.routes {
		if old.position < r.in.Vehicles {
			fleet = append(fleet, old.position)
		} else {
			beyond = append(beyond, old.position)
		}
	}
	for _, id := range r.options.Off {
		if v, ok := r.number(id); ok && !slices.Contains(fleet, v) {
			fleet = append(fleet, v)
		}
	}
	slices.Sort(beyond)
	fleet, surplus = append(fleet, beyond...), beyond[min(len(beyond), r.in.Vehicles-len(fleet)):]
	most := len(fleet)
	for _, node := range r.in.Nodes {
		most += max(node.Crew, 1)
	}
	for v := 0; len(fleet) < min(most, r.in.Vehicles, instance.MaxNodes); v++ {
		if !slices.Contains(fleet, v) {
			fleet = append(fleet, v)
		}
	}
	slices.Sort(fleet)
	return fleet, surplus
}

// number returns the index of the vehicle with some number, where there is no fleet.
func (r *Replan) number(id instance.ID) (v int, ok bool) {
	n, err := strconv.Atoi(id.String())
	return n - 1, err == nil && strconv.Itoa(n) == id.String() && n >= 1 && n <= r.in.Vehicles
}

// checkOff finds an unknown vehicle, and gives the others their ids as the instance writes them.
func (r *Replan) checkOff() error {
	var known, off []instance.ID
	for _, v := range r.vehicles {
		known = append(known, r.in.VehicleID(v.Index))
	}
	for _, old := range r.earlier.routes {
		known = append(known, old.id)
	}
	for _, id := range r.options.Off {
		k := slices.IndexFunc(known, func(other instance.ID) bool { return other.String() == id.String() })
		if k < 0 {
			expected := fmt.Sprintf("a number from 1 to %d", r.in.Vehicles)
			if len(r.in.Fleet) > 0 {
				expected = "one of " + some(known[:len(r.in.Fleet)])
			}
			return &instance.InputError{Message: fmt.Sprintf("there is no vehicle %s to take off: expected %s", id.Quote(), expected)}
		}
		if !has(off, id) {
			off = append(off, known[k])
		}
	}
	r.options.Off = off
	return nil
}

// some lists ids for a message.
func some(ids []instance.ID) string {
	const most = 20
	text := ""
	for k, id := range ids[:min(len(ids), most)] {
		if k > 0 {
			text += ", "
		}
		text += id.Quote()
	}
	if len(ids) > most {
		text += fmt.Sprintf(" and %d more", len(ids)-most)
	}
	return text
}

// derive states the rest of the day, once it is known what is done. It returns notes on the stored plan.
func (r *Replan) derive() (notes []string, err error) {
	r.initial, notes = r.earlier.plan()
	if !r.options.restrict() {
		return notes, nil
	}
	now := 0.0
	if r.options.Now != nil {
		now = *r.options.Now
	}
	state, routes := r.earlier.state(now, r.vehicles)
	r.done, r.routes = state.Done, routes
	r.day, err = rest.New(r.in, state)
	return notes, err
}

// ahead returns the visits of a plan that are not done, for each of r.vehicles.
func (r *Replan) ahead(plan instance.Plan) instance.Plan {
	ahead := make(instance.Plan, len(r.vehicles))
	for k, v := range r.vehicles {
		if v.Index < len(plan) {
			ahead[k] = slices.DeleteFunc(slices.Clone(plan[v.Index]), func(i int) bool {
				_, done := r.done[i]
				return done
			})
		}
	}
	return ahead
}

// remaining returns what is ahead of the stored plan, without the visits that needed a vehicle that is off.
func (r *Replan) remaining() instance.Plan {
	lost := map[int]bool{}
	for _, old := range r.earlier.routes {
		for _, i := range r.initial[old.position] {
			lost[i] = lost[i] || old.off
		}
	}
	plan := r.ahead(r.initial)
	for k := range plan {
		plan[k] = slices.DeleteFunc(plan[k], func(i int) bool { return lost[i] })
	}
	return plan
}

// Solve is bnc.Solve, with the stored plan in place of settings.Initial. Results, also in progress reports, are of the
// whole day: their plans hold the done visits of the instance's vehicles, and their profits those of all.
func (r *Replan) Solve(ctx context.Context, settings bnc.Settings) (bnc.Result, error) {
	if settings.Certify && (r.day != nil || r.explains != instance.ID{}) {
		return bnc.Result{}, fmt.Errorf("%w: a certificate speaks of all plans, and cannot take done visits, vehicles that are off, or visits that are kept or forced", bnc.ErrSettings)
	}
	if settings.Initial = nil; r.day == nil {
		if len(r.earlier.routes) > 0 {
			settings.Initial = r.initial
		}
		return bnc.Solve(ctx, r.in, settings)
	}
	settings.Initial = r.remaining()
	if report := settings.Progress; report != nil {
		settings.Progress = func(p bnc.Progress) {
			p.Result = r.whole(p.Result)
			report(p)
		}
	}
	found, err := r.day.Solve(ctx, settings, r.options.Keep)
	return r.whole(found), err
}

// whole puts the done visits before the others.
func (r *Replan) whole(found bnc.Result) bnc.Result {
	ahead := found.Plan
	found.Plan = nil
	for k, route := range ahead {
		v := r.vehicles[k]
		route = slices.Concat(slices.DeleteFunc(slices.Clone(v.Done), func(i int) bool { return !r.in.IsCustomer(i) }), route)
		if len(route) > 0 || len(r.in.Fleet) > 0 {
			found.Plan, found.Vehicles = append(found.Plan, route), append(found.Vehicles, v.Index)
		}
	}
	return found
}

// File is [New] for what Solve found or reported. It has the changes from the stored plan, if that has a plan too.
func (r *Replan) File(found *bnc.Result, settings bnc.Settings) *File {
	var f *File
	if r.day == nil {
		f = New(r.in, found, settings)
	} else {
		f = r.join(found, settings)
	}
	f.keepColours(r.earlier.file)
	f.Now, f.Off, f.Keep, f.Explains = r.options.Now, r.options.Off, r.options.Keep, r.explains
	if found.Status.HasPlan() && (len(r.earlier.routes) > 0 || r.earlier.file.Status.HasPlan()) {
		f.Changes = r.changes(f)
	}
	return f
}
