package result

import (
	"fmt"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Earlier is a stored plan, carried over to today's instance.
type Earlier struct {
	// Plan has each route at the index of its vehicle, without the stops that are no longer customers.
	Plan instance.Plan
	// Notes has a sentence for each such stop, and for each route that has lost its vehicle.
	Notes []string

	vehicleOf map[int]instance.ID // for each customer of Plan
	gone      []instance.ID
}

// CarryOver fits the file's plan to an instance as far as ids allow. A route whose vehicle has left the fleet goes to
// one that is idle.
func (f *File) CarryOver(in *instance.Instance) *Earlier {
	a, indices := f.assign(in, 0), in.Indices()
	e := &Earlier{Plan: make(instance.Plan, a.size), vehicleOf: map[int]instance.ID{}}
	for r, route := range f.Routes {
		v, last := a.position[r], len(route.Stops)-1
		vehicle := in.VehicleID(v)
		if a.doubt[r] != "" {
			e.Notes = append(e.Notes, "in the initial plan, "+a.doubt[r])
			if route.Vehicle.String() != "" {
				vehicle = route.Vehicle
			}
		}
		roundTrip := last > 0 && route.Stops[0].ID.String() == route.Stops[last].ID.String()
		for s, stop := range route.Stops {
			i, known := indices[stop.ID.String()]
			_, twice := e.vehicleOf[i]
			why := ""
			switch customer := known && in.IsCustomer(i); {
			case (s == 0 || s == last) && (roundTrip || known && !customer):
				// The start and the end are today's, whatever they were.
			case !known:
				why, e.gone = "it is no longer in the instance", append(e.gone, stop.ID)
			case !customer:
				why, e.gone = "it is now the start or the end", append(e.gone, stop.ID)
			case twice:
				why = "it is listed twice"
			default:
				e.Plan[v], e.vehicleOf[i] = append(e.Plan[v], i), vehicle
			}
			if why != "" {
				e.Notes = append(e.Notes, fmt.Sprintf("dropped %s from %s of the initial plan: %s", stop.ID.Quote(), routeName(in, v), why))
			}
		}
	}
	return e
}

// Changes compares a file that New made of the instance with the earlier plan.
func (e *Earlier) Changes(in *instance.Instance, f *File) *Changes {
	c := &Changes{Added: []instance.ID{}, Dropped: append([]instance.ID{}, e.gone...), Moved: []Move{}}
	plan, _ := f.Plan(in)
	visited := make([]bool, len(in.Nodes))
	for v, route := range plan {
		for _, i := range route {
			visited[i] = true
			if from, known := e.vehicleOf[i]; !known {
				c.Added = append(c.Added, in.ID(i))
			} else if to := in.VehicleID(v); from.String() != to.String() {
				c.Moved = append(c.Moved, Move{in.ID(i), from, to})
			}
		}
	}
	for _, i := range slices.Concat(e.Plan...) {
		if !visited[i] {
			c.Dropped = append(c.Dropped, in.ID(i))
		}
	}
	return c
}
