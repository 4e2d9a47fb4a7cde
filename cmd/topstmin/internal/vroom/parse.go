package vroom

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/scan"
)

const (
	// These are the limits of an instance.
	mostWindows, mostKinds, mostBreaks = 16, 8, 4
	mostVehicles, mostSkills           = 5000, 5000

	mostPriority = 100
	// The least speed factor is that of an instance.
	leastSpeed, mostSpeed = 0.001, 5
	defaultProfile        = "car"
	defaultCostPerHour    = 3600
)

// A document is a problem whose values have been checked one by one, but not against each other.
type document struct {
	jobs     []job
	vehicles []vehicle
	profiles map[string]*profile // nil without the key matrices
	matrix   matrix
}

// A profile holds the matrices of one kind of vehicle.
type profile struct{ durations, distances, costs matrix }

func (s parser) document() (*document, error) {
	d := new(document)
	err := s.object(map[string]reader{
		"jobs":     list(s, &d.jobs, instance.MaxNodes, s.job),
		"vehicles": list(s, &d.vehicles, mostVehicles, s.vehicle),
		"shipments": func() error {
			return s.Array("an array", func(int) error { return s.refuse("shipments")() })
		},
		"matrix": s.matrix(&d.matrix),
		"matrices": func() error {
			d.profiles = map[string]*profile{}
			return s.Object("an object", func(name string, at scan.Position) error {
				if d.profiles[name] != nil {
					return at.Errorf(s.Path(), "found a repeated key, expected each profile once")
				}
				p := new(profile)
				d.profiles[name] = p
				return s.object(map[string]reader{"durations": s.matrix(&p.durations), "distances": s.matrix(&p.distances), "costs": s.matrix(&p.costs)})
			})
		},
	}, "vehicles")
	if err != nil {
		return nil, err
	}
	return d, s.Finish()
}

// entry reads an object with the given keys, an id and a description.
func (s parser) entry(e *entry, keys map[string]reader, required ...string) error {
	e.key, e.at = s.Path(), s.Position()
	keys["description"] = s.text(&e.description)
	keys["id"] = func() (err error) {
		e.id, err = s.unsigned(math.MaxUint64)
		return err
	}
	return s.object(keys, required...)
}

func (s parser) job(j *job) error {
	j.windows, j.deliveryKey = []window{always}, "delivery"
	var amount []int64
	perType := func(key string) reader {
		return func() error {
			if j.perType == nil {
				j.perType = map[string][]string{}
			}
			return s.Object("an object", func(kind string, _ scan.Position) error {
				j.perType[key] = append(j.perType[key], kind)
				return s.whole(new(int64))()
			})
		}
	}
	err := s.entry(&j.entry, map[string]reader{
		"location":         s.coordinates(&j.coordinates),
		"location_index":   s.optional(&j.index),
		"service":          s.whole(&j.service),
		"setup":            s.only(0, "setup times"),
		"service_per_type": perType("service_per_type"),
		"setup_per_type":   perType("setup_per_type"),
		"delivery":         s.wholes(&j.delivery, mostKinds),
		"amount":           s.wholes(&amount, mostKinds),
		"pickup":           s.wholes(&j.pickup, mostKinds),
		"skills":           s.wholes(&j.skills, mostSkills),
		"priority":         s.upTo(mostPriority, &j.priority),
		"time_windows":     s.windows(&j.windows),
	}, "id")
	if j.delivery == nil && j.pickup == nil && amount != nil {
		j.delivery, j.deliveryKey = amount, "amount"
	}
	return err
}

// windows reads windows in any order, and sorts them.
func (s parser) windows(into *[]window) reader {
	return func() error {
		at := s.Position()
		if err := list(s, into, mostWindows, s.window)(); err != nil {
			return err
		}
		all := *into
		if len(all) == 0 {
			return at.Errorf(s.Path(), "found an empty array, expected at least one window")
		}
		slices.SortFunc(all, window.compare)
		for k, w := range all[1:] {
			if w.from <= all[k].until {
				return at.Errorf(s.Path(), "the windows [%d, %d] and [%d, %d] overlap or touch, expected them apart", all[k].from, all[k].until, w.from, w.until)
			}
		}
		return nil
	}
}

func (w window) compare(other window) int {
	return cmp.Or(cmp.Compare(w.from, other.from), cmp.Compare(w.until, other.until))
}

func (s parser) vehicle(v *vehicle) error {
	v.shift, v.pace = always, hundredths
	const costs = "costs other than the travel time"
	err := s.entry(&v.entry, map[string]reader{
		"start":       s.coordinates(&v.start.coordinates),
		"start_index": s.optional(&v.start.index),
		"end":         s.coordinates(&v.end.coordinates),
		"end_index":   s.optional(&v.end.index),
		"profile":     s.text(&v.profile),
		"type":        s.text(&v.kind),
		"capacity":    s.wholes(&v.capacity, mostKinds),
		"skills":      s.wholes(&v.skills, mostSkills),
		"time_window": func() error { return s.window(&v.shift) },
		"max_tasks":   s.optional(&v.maxTasks),
		"breaks":      list(s, &v.breaks, mostBreaks, s.pause),
		"steps":       list(s, &v.steps, 2*instance.MaxNodes, s.plannedStep),
		"speed_factor": func() error {
			factor, err := s.number("a factor from 0.001 to 5", func(x float64) bool { return x >= leastSpeed && x <= mostSpeed })
			if err == nil {
				v.pace = int64(math.Round(1 / factor * hundredths))
			}
			return err
		},
		"max_travel_time": s.refuse("a limit on the travel time"),
		"max_distance":    s.refuse("a limit on the distance"),
		"costs": func() error {
			return s.object(map[string]reader{
				"fixed": s.only(0, costs), "per_hour": s.only(defaultCostPerHour, costs),
				"per_km": s.only(0, costs), "per_task_hour": s.only(0, costs),
			})
		},
	}, "id")
	v.profile = cmp.Or(v.profile, defaultProfile)
	slices.SortStableFunc(v.breaks, func(a, b pause) int { return a.compare(b.window) })
	return err
}

func (s parser) pause(b *pause) error {
	windows := []window{always}
	err := s.entry(&b.entry, map[string]reader{
		"service":      s.whole(&b.service),
		"time_windows": s.windows(&windows),
		"max_load":     s.refuse("a limit on the load during a break"),
	}, "id")
	switch {
	case err != nil:
		return err
	case len(windows) > 1:
		return b.errorf("time_windows", "%s: found %d, expected one", unsupported("a break with several windows"), len(windows))
	}
	b.window = windows[0]
	return nil
}

// plannedStep skips the times of a step, which only VROOM's flag -c reads.
func (s parser) plannedStep(step *plannedStep) error {
	step.key, step.at = s.Path(), s.Position()
	named := false
	err := s.object(map[string]reader{
		"type": s.text(&step.kind),
		"id": func() (err error) {
			step.id, err = s.unsigned(math.MaxUint64)
			named = true
			return err
		},
	}, "type")
	switch {
	case err != nil, step.kind == "start", step.kind == "end":
		return err
	case step.kind != "job" && step.kind != "break":
		return step.errorf("type", "found %s, expected start, job, break or end", scan.Quote(step.kind))
	case !named:
		return step.at.Errorf(step.key, "the key id is missing")
	}
	return nil
}
