package pricing

// A label's loads share one word, in which each kind has a lane with a guard bit on top, the scarcest kind in the highest.
// One subtraction then compares them all. Demands are rounded down, and kinds beyond the lanes are left out, so a route
// that is priced may be a little overloaded. Like one that repeats a customer, it is never part of a plan.

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// mostLanes leaves each kind seven bits.
const mostLanes = 4

// loads are the demands and the capacity of a vehicle type, in lanes.
type loads struct {
	demand      []uint32
	full, guard uint32
}

func newLoads(vehicle *route.Type) loads {
	var kinds []int
	for kind, capacity := range vehicle.Capacity {
		if !math.IsInf(capacity, 1) && len(kinds) < mostLanes {
			kinds = append(kinds, kind)
		}
	}
	l := loads{demand: make([]uint32, vehicle.Size)}
	for lane, kind := range kinds {
		width := 32 / len(kinds)
		shift, most := 32-(lane+1)*width, math.Ldexp(1, width-1)-1
		scale := min((most-1)/vehicle.Capacity[kind], math.MaxFloat64)
		if scale >= 1 && !slices.ContainsFunc(vehicle.Demand[kind], func(d float64) bool { return d != math.Floor(d) }) {
			scale = math.Floor(scale) // whole demands then lose nothing
		}
		full := min(math.Floor(vehicle.Capacity[kind]*scale+1e-3), most)
		l.full, l.guard = l.full|uint32(full)<<shift, l.guard|1<<(shift+width-1)
		for i, demand := range vehicle.Demand[kind] {
			l.demand[i] |= uint32(min(demand*scale, full)) << shift
		}
	}
	return l
}

// atMost reports whether each lane of a is at most that of b.
func atMost(a, b, guard uint32) bool { return ((b|guard)-a)&guard == guard }

// roomFor reports whether a vehicle with one load can take another.
func (l *loads) roomFor(load, more uint32) bool { return atMost(more, l.full-load, l.guard) }
