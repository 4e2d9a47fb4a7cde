package vroom

import (
	"maps"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/scan"
)

// nowhere is the position of a fault of the whole file.
var nowhere scan.Position

// check holds the values of a document against each other.
func (d *document) check() (*Problem, error) {
	switch {
	case len(d.vehicles) == 0:
		return nil, nowhere.Errorf("vehicles", "found none, expected at least one vehicle")
	case len(d.jobs) == 0:
		return nil, nowhere.Errorf("jobs", "found none, expected at least one job")
	}
	p := &Problem{jobs: d.jobs, vehicles: d.vehicles}
	if err := p.takeMatrices(d); err != nil {
		return nil, err
	}
	for _, check := range []func() error{p.checkVehicles, p.checkJobs, p.checkLoads} {
		if err := check(); err != nil {
			return nil, err
		}
	}
	if homes := len(p.homes()); len(p.jobs)+homes > instance.MaxNodes {
		return nil, nowhere.Errorf("jobs", "found %d jobs and %d starts and ends, more than the limit of %d together", len(p.jobs), homes, instance.MaxNodes)
	}
	return p, nil
}

// takeMatrices finds the matrices of the one profile that all vehicles share.
func (p *Problem) takeMatrices(d *document) error {
	name := p.vehicles[0].profile
	for _, v := range p.vehicles {
		if v.profile != name {
			return v.errorf("profile", "%s: found %s, expected %s like the first vehicle's", unsupported("several profiles"), scan.Quote(v.profile), scan.Quote(name))
		}
	}
	if d.profiles == nil {
		d.profiles = map[string]*profile{defaultProfile: {durations: d.matrix}}
	}
	switch chosen := d.profiles[name]; {
	case chosen == nil || chosen.durations == nil:
		return nowhere.Errorf("matrices", "%s: expected a matrix of durations for the profile %s", unsupported("asking a routing server"), scan.Quote(name))
	case chosen.costs != nil:
		return nowhere.Errorf("matrices", "%s: found one for the profile %s, expected only durations and distances", unsupported("a matrix of costs"), scan.Quote(name))
	default:
		p.durations, p.distances = chosen.durations, chosen.distances
	}
	return nil
}

// checkPlace checks the index that an entry has under a key.
func (p *Problem) checkPlace(e *entry, key string, at place) error {
	rows := len(p.durations)
	if p.distances != nil {
		rows = min(rows, len(p.distances))
	}
	switch {
	case at.index == nil:
		return e.errorf(key, "missing, expected a row of the matrix")
	case *at.index >= int64(rows):
		return e.errorf(key, "found %d, expected a row of the matrix, from 0 to %d", *at.index, rows-1)
	}
	return nil
}

func (at place) open() bool { return at.index == nil && at.coordinates == nil }

func (p *Problem) checkVehicles() error {
	for k := range p.vehicles {
		v := &p.vehicles[k]
		if v.start.open() && v.end.open() {
			return v.errorf("start_index", "missing, expected it or end_index")
		}
		if err := p.checkPlace(&v.entry, "start_index", v.start); err != nil && !v.start.open() {
			return err
		}
		if err := p.checkPlace(&v.entry, "end_index", v.end); err != nil && !v.end.open() {
			return err
		}
		for b, fitted := range v.fittedBreaks() {
			taken := &v.breaks[b]
			if fitted.until < fitted.from {
				return taken.errorf("time_windows", "the break does not fit its window and the vehicle's time_window, even on an empty route")
			}
			if slices.ContainsFunc(v.breaks[:b], func(other pause) bool { return other.id == taken.id }) {
				return taken.errorf("id", "found %d again, expected an id that is unique among the vehicle's breaks", taken.id)
			}
		}
	}
	return nil
}

// fittedBreaks returns when each break may begin, so that all of them fit the shift in their order.
func (v *vehicle) fittedBreaks() []window {
	fitted := make([]window, len(v.breaks))
	free := v.shift
	for b, taken := range v.breaks {
		fitted[b].from = max(free.from, taken.from)
		free.from = fitted[b].from + taken.service
	}
	for b, taken := range slices.Backward(v.breaks) {
		fitted[b].until = min(free.until-taken.service, taken.until)
		free.until = fitted[b].until
	}
	return fitted
}

func (p *Problem) checkJobs() error {
	kinds, seen := map[string]bool{}, map[uint64]string{}
	for _, v := range p.vehicles {
		kinds[v.kind] = true
	}
	for k := range p.jobs {
		j := &p.jobs[k]
		if earlier, twice := seen[j.id]; twice {
			return j.errorf("id", "found %d again, expected a unique id: %s has it too", j.id, earlier)
		}
		seen[j.id] = j.key
		if err := p.checkPlace(&j.entry, "location_index", j.place); err != nil {
			return err
		}
		for _, key := range slices.Sorted(maps.Keys(j.perType)) {
			if slices.ContainsFunc(j.perType[key], func(kind string) bool { return kinds[kind] }) {
				return j.errorf(key, "%s", unsupported("times that depend on the type of vehicle"))
			}
		}
	}
	return nil
}

// checkLoads also gives zeros to the jobs that have no delivery or no pickup.
func (p *Problem) checkLoads() error {
	kinds := len(p.vehicles[0].capacity)
	const unlike = "found %d amounts, expected %d like the first vehicle's capacity"
	for _, v := range p.vehicles {
		if len(v.capacity) != kinds {
			return v.errorf("capacity", unlike, len(v.capacity), kinds)
		}
	}
	none := make([]int64, kinds)
	var delivers, picksUp *job
	for k := range p.jobs {
		j := &p.jobs[k]
		for _, load := range []struct {
			key     string
			amounts *[]int64
			last    **job
		}{{j.deliveryKey, &j.delivery, &delivers}, {"pickup", &j.pickup, &picksUp}} {
			switch {
			case *load.amounts == nil:
				*load.amounts = none
			case len(*load.amounts) != kinds:
				return j.errorf(load.key, unlike, len(*load.amounts), kinds)
			case !slices.Equal(*load.amounts, none):
				*load.last = j
			}
		}
		if delivers != nil && picksUp != nil {
			return picksUp.errorf("pickup", "%s: found this one and %s.%s, expected only one of the two keys in a problem",
				unsupported("deliveries mixed with pickups"), delivers.key, delivers.deliveryKey)
		}
	}
	return nil
}

// initialPlan returns the plan that the vehicles' steps give, or nil if they name no job.
func (p *Problem) initialPlan() (instance.Plan, error) {
	nodes := make(map[uint64]int, len(p.jobs))
	for i, j := range p.jobs {
		nodes[j.id] = i
	}
	plan, planned := make(instance.Plan, len(p.vehicles)), false
	for r, v := range p.vehicles {
		for _, step := range v.steps {
			switch i, known := nodes[step.id]; {
			case step.kind == "job" && known:
				plan[r], planned = append(plan[r], i), true
			case step.kind == "job":
				return nil, step.errorf("id", "found %d, expected the id of a job", step.id)
			case step.kind == "break" && !slices.ContainsFunc(v.breaks, func(b pause) bool { return b.id == step.id }):
				return nil, step.errorf("id", "found %d, expected the id of one of the vehicle's breaks", step.id)
			}
		}
	}
	if !planned {
		return nil, nil
	}
	if broken := p.Instance.Check(plan); len(broken) > 0 {
		return nil, p.vehicles[max(broken[0].Route, 0)].errorf("steps", "the starting plan breaks a rule: %s", broken[0].Message)
	}
	return plan, nil
}
