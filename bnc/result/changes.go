package result

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Changes says how a plan differs from the one that it was made from.
type Changes struct {
	Added   []instance.ID `json:"added"`
	Dropped []instance.ID `json:"dropped"`
	Moved   []Move        `json:"moved"`
	Profit  *Change       `json:"profit,omitempty"`
	Travel  *Change       `json:"travel,omitempty"`
	// Vehicles has each vehicle whose visits or their times differ, also if it is now idle or has left the fleet.
	Vehicles []VehicleChange `json:"vehicles,omitempty"`
}

// Change is a figure of the earlier plan and of the new one.
type Change struct {
	Before float64 `json:"before"`
	After  float64 `json:"after"`
}

// Move is a customer that has gone from one vehicle to another. One with a crew can have several.
type Move struct {
	ID   instance.ID `json:"id"`
	From instance.ID `json:"from"`
	To   instance.ID `json:"to"`
}

// VehicleChange is what a new plan means for one driver. Added and Removed include the visits that have moved.
type VehicleChange struct {
	Vehicle instance.ID   `json:"vehicle"`
	Added   []instance.ID `json:"added"`
	Removed []instance.ID `json:"removed"`
	Retimed []Retiming    `json:"retimed"`
	Travel  Change        `json:"travel"`
}

// Retiming is a visit that stays on its vehicle, and begins at another time.
type Retiming struct {
	ID     instance.ID `json:"id"`
	Before float64     `json:"before"`
	After  float64     `json:"after"`
}

// calls lists the visits of a plan.
type calls struct {
	order    []instance.ID            // of the customers, each once
	vehicles map[string][]instance.ID // for the id of each
}

func (e *earlier) visits() calls {
	c := calls{vehicles: map[string][]instance.ID{}}
	for _, r := range e.routes {
		for _, stop := range r.visits() {
			id := stop.ID.String()
			if c.vehicles[id] == nil {
				c.order = append(c.order, stop.ID)
			}
			if !has(c.vehicles[id], r.id) {
				c.vehicles[id] = append(c.vehicles[id], r.id)
			}
		}
	}
	return c
}

func (r *oldRoute) visits() []Stop { return r.Stops[r.first:r.last] }

// changes compares a new file with the stored one.
func (r *Replan) changes(f *File) *Changes {
	before, after := r.earlier, f.match(r.in, false)
	was, is := before.visits(), after.visits()
	c := &Changes{Added: without(is.order, was.order), Dropped: without(was.order, is.order), Moved: []Move{}}
	for _, id := range is.order {
		old, now := was.vehicles[id.String()], is.vehicles[id.String()]
		from, to := without(old, now), without(now, old)
		for k := range min(len(from), len(to)) {
			c.Moved = append(c.Moved, Move{id, from[k], to[k]})
		}
	}

	// A file that lacks its figures has those of its plan today.
	var visited []int
	for _, id := range was.order {
		if i, known := before.indices[id.String()]; known {
			visited = append(visited, i)
		}
	}
	c.Profit, c.Travel = &Change{Before: r.in.Profit(instance.Plan{visited}), After: *f.Profit}, new(Change)
	if stated := before.file.Profit; stated != nil {
		c.Profit.Before = *stated
	}
	travel := func(old *oldRoute) float64 {
		if before.file.Travel != nil || old.Travel > 0 {
			return old.Travel
		}
		return min(r.in.ScheduleOf(old.position, r.initial[old.position]).Travel, math.MaxFloat64/instance.MaxNodes)
	}
	none, routeOf := &oldRoute{Route: new(Route)}, map[string]*oldRoute{}
	for _, old := range before.routes {
		routeOf[old.id.String()] = old
	}
	add := func(id instance.ID, old, now *oldRoute) {
		v := changeOf(id, old, now)
		if v.Travel.After = now.Travel; old != none {
			v.Travel.Before = travel(old)
		}
		c.Travel.Before, c.Travel.After = c.Travel.Before+v.Travel.Before, c.Travel.After+v.Travel.After
		if len(v.Added)+len(v.Removed)+len(v.Retimed) > 0 {
			c.Vehicles = append(c.Vehicles, v)
		}
	}
	for _, now := range after.routes {
		add(now.id, cmp.Or(routeOf[now.id.String()], none), now)
		delete(routeOf, now.id.String())
	}
	for _, old := range before.routes {
		if routeOf[old.id.String()] == old {
			add(old.id, old, none)
		}
	}
	if stated := before.file.Travel; stated != nil {
		c.Travel.Before = *stated
	}
	return c
}

// leastRetiming is more than the tolerances of a chain of gaps add up to.
const leastRetiming = 100 * instance.Tolerance

func changeOf(vehicle instance.ID, old, now *oldRoute) VehicleChange {
	var was, is []instance.ID
	begin := map[string]float64{}
	for _, stop := range old.visits() {
		was, begin[stop.ID.String()] = append(was, stop.ID), stop.begin()
	}
	retimed, timed := []Retiming{}, old.timed()
	for _, stop := range now.visits() {
		is = append(is, stop.ID)
		if before, kept := begin[stop.ID.String()]; kept && timed && math.Abs(before-stop.begin()) > leastRetiming {
			retimed = append(retimed, Retiming{stop.ID, before, stop.begin()})
		}
	}
	return VehicleChange{Vehicle: vehicle, Added: without(is, was), Removed: without(was, is), Retimed: retimed}
}

// without returns the ids that are not among the others.
func without(ids, others []instance.ID) []instance.ID {
	among := make(map[string]bool, len(others))
	for _, id := range others {
		among[id.String()] = true
	}
	return slices.DeleteFunc(append([]instance.ID{}, ids...), func(id instance.ID) bool { return among[id.String()] })
}
