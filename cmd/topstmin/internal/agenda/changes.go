package agenda

import (
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

// VehicleChanges is what a re-plan means to one driver.
type VehicleChanges struct {
	Driver  Vehicle
	Route   *Route // nil if it has none
	Changes []Change
	Travel  result.Change
}

// A Change lists the visits to which one kind of thing has happened.
type Change struct {
	Label string
	Items []string
}

func (c Change) String() string { return c.Label + ": " + strings.Join(c.Items, ", ") }

// ChangeCounts says in one line how a plan differs from the initial one.
func ChangeCounts(c *result.Changes) string {
	return fmt.Sprintf("Changes from the initial plan: %d added, %d dropped, %d moved", len(c.Added), len(c.Dropped), len(c.Moved))
}

// BeforeAndAfter compares the profit and the travel with those of the initial plan. It is empty if the result does not.
func BeforeAndAfter(c *result.Changes) string {
	if c.Profit == nil || c.Travel == nil {
		return ""
	}
	return fmt.Sprintf("Profit %s, was %s; travel %s, was %s",
		plain.Number(c.Profit.After), plain.Number(c.Profit.Before), rounded(c.Travel.After), rounded(c.Travel.Before))
}

// Off reports whether the re-plan gave a vehicle no more visits.
func (d *Day) Off(v Vehicle) bool {
	return slices.ContainsFunc(d.File.Off, func(id instance.ID) bool { return id.String() == v.ID.String() })
}

// sortChanges words the changes for each driver, and marks the visits that they concern.
func (d *Day) sortChanges() {
	c := d.File.Changes
	if c == nil {
		return
	}
	dropped := map[string]bool{}
	for _, id := range c.Dropped {
		dropped[id.String()] = true
	}
	for _, v := range d.Left {
		if dropped[v.ID.String()] {
			v.Change = "dropped"
		}
	}
	routes := map[string]*Route{}
	for _, r := range d.Routes {
		routes[r.Driver.ID.String()] = r
	}
	// A visit of a crew may have moved twice, so a move is known by the visit and by one of its vehicles.
	from, to := map[[2]string]string{}, map[[2]string]string{}
	for _, move := range c.Moved {
		from[[2]string{move.ID.String(), move.To.String()}] = "from " + d.vehicle(move.From, 0).Name
		to[[2]string{move.ID.String(), move.From.String()}] = "to " + d.vehicle(move.To, 0).Name
	}
	for k, vehicle := range c.Vehicles {
		changes := VehicleChanges{Driver: d.vehicle(vehicle.Vehicle, k), Travel: vehicle.Travel}
		r := routes[vehicle.Vehicle.String()]
		added, removed, retimed := Change{Label: "New"}, Change{Label: "No longer"}, Change{Label: "New time"}
		for _, id := range vehicle.Removed {
			fate := to[[2]string{id.String(), vehicle.Vehicle.String()}]
			if fate == "" {
				fate = "dropped"
			}
			removed.Items = append(removed.Items, id.String()+" ("+fate+")")
		}
		if r != nil {
			added.Items, retimed.Items = d.markChanges(r, vehicle, from)
		}
		changes.Changes = slices.DeleteFunc([]Change{added, removed, retimed}, func(c Change) bool { return len(c.Items) == 0 })
		if r != nil {
			changes.Driver, changes.Route, r.Changes = r.Driver, r, changes.Changes
		}
		if len(changes.Changes) > 0 {
			d.Changes = append(d.Changes, changes)
		}
	}
}

// markChanges marks the visits that are new to a route and those whose time has changed, and words each of them.
func (d *Day) markChanges(r *Route, c result.VehicleChange, from map[[2]string]string) (added, retimed []string) {
	isNew, before := map[string]bool{}, map[string]string{}
	for _, id := range c.Added {
		isNew[id.String()] = true
	}
	for _, retiming := range c.Retimed {
		before[retiming.ID.String()] = d.Time(retiming.Before)
	}
	for _, v := range r.Customers() {
		id, begin := v.ID.String(), d.Time(v.Begin())
		origin, was := from[[2]string{id, c.Vehicle.String()}], before[id]
		switch {
		case isNew[id] && origin == "":
			v.Change, added = "new", append(added, id+" at "+begin)
		case isNew[id]:
			v.Change, added = origin, append(added, id+" at "+begin+" ("+origin+")")
		case was != "" && was != begin:
			v.Change, retimed = "was "+was, append(retimed, id+" at "+begin+" (was "+was+")")
		}
	}
	return added, retimed
}
