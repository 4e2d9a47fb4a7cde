package result

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/instance"
)

// An assignment gives each route of a file its own index in a plan, which is that of its vehicle.
type assignment struct {
	position []int
	// doubt says, for each route, why it could not have the vehicle that it names. Such a route has the first free index.
	doubt []string
	size  int // of the plan
}

// assign matches routes to vehicles by id. A route that names none has its own number in the file. With no fleet the
// vehicles are alike, so any name will do as long as no two routes share it.
func (f *File) assign(in *instance.Instance, firstFree int) assignment {
	a := assignment{position: slices.Repeat([]int{-1}, len(f.Routes)), doubt: make([]string, len(f.Routes)), size: len(in.Fleet)}
	byID := make(map[string]int, len(in.Fleet))
	for v := range in.Fleet {
		byID[in.VehicleID(v).String()] = v
	}
	taken, routeOf := map[int]bool{}, map[string]int{}
	place := func(r, v int) { a.position[r], taken[v], a.size = v, true, max(a.size, v+1) }

	for r, route := range f.Routes {
		name := route.Vehicle.String()
		v, known := byID[name]
		if number, err := strconv.Atoi(name); len(in.Fleet) == 0 {
			v, known = number-1, err == nil && number >= 1 && number <= instance.MaxNodes
		}
		switch earlier, twice := routeOf[name]; {
		case name == "":
		case twice:
			a.doubt[r] = fmt.Sprintf("routes %d and %d of the file both belong to vehicle %s", earlier+1, r+1, route.Vehicle.Quote())
		case known && !taken[v]:
			place(r, v)
		case len(in.Fleet) > 0:
			a.doubt[r] = fmt.Sprintf("route %d of the file belongs to vehicle %s, which is not in the fleet", r+1, route.Vehicle.Quote())
		}
		if a.doubt[r] == "" {
			routeOf[name] = r
		}
	}
	for r, route := range f.Routes {
		v, known := byID[strconv.Itoa(r+1)]
		if !known {
			v = r
		}
		switch {
		case route.Vehicle.String() != "":
		case !taken[v] && (len(in.Fleet) == 0 || v < len(in.Fleet)):
			place(r, v)
		case len(in.Fleet) > 0:
			a.doubt[r] = fmt.Sprintf("route %d of the file names no vehicle, and the fleet has no free one with that number", r+1)
		}
	}
	for r, v := range a.position {
		if v < 0 {
			for taken[firstFree] {
				firstFree++
			}
			place(r, firstFree)
		}
	}
	return a
}

// routeName is the name that [instance.Instance.Check] has for a route of a plan.
func routeName(in *instance.Instance, position int) string {
	if position < len(in.Fleet) {
		return "vehicle " + in.VehicleID(position).Quote()
	}
	return fmt.Sprintf("route %d", position+1)
}
