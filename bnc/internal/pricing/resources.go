package pricing

// A label's time is counted in ticks, of which a vehicle has at most the horizon. Amounts are rounded down and limits up,
// so that every feasible route stays feasible. A backward label's time is the horizon less its deadline, which makes the
// two directions alike: in both, a label that reaches a node too early waits for it to open.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

const (
	horizon = 1<<32 - 1
	// spareTicks of the horizon absorb the rounding of the conversion to ticks.
	spareTicks = 4
)

// The two directions in which labels grow.
const (
	forward = iota
	backward
)

// A ruler converts times to ticks.
type ruler struct{ ticksPerUnit float64 }

func newRuler(limit float64) ruler {
	if limit <= 0 {
		return ruler{}
	}
	return ruler{ticksPerUnit: min((horizon-spareTicks)/limit, math.MaxFloat64)}
}

// ticks rounds down.
func (c ruler) ticks(time float64) int64 {
	if c.ticksPerUnit == 0 || time < 0 {
		return 0
	}
	return int64(min(time*c.ticksPerUnit, horizon))
}

// ticksUp rounds up, to at most the horizon.
func (c ruler) ticksUp(time float64) int64 {
	if c.ticksPerUnit == 0 {
		return horizon
	}
	return min(c.ticks(time)+spareTicks, horizon)
}

// resources are the windows, breaks and loads of one vehicle type, in whole numbers. They do not change.
type resources struct {
	vehicle  *route.Type
	size     int
	clock    ruler
	opens    [2][]int64 // by direction and node: the least time of a label there
	least    [2][]int64 // likewise, but by shortest times also where there are no windows
	shortest []float64  // by pair of customers
	windowed bool       // if not, all nodes open at 0
	simple   bool       // each arc is one link
	loads

	moves     []move   // unless it is simple: by arc, and then by direction
	firstMove []uint32 // by twice the id of an arc plus the direction

	breaks uint64                      // their slots
	due    [2][][route.MaxBreaks]int64 // by direction, node and break: the most time of a label that still owes it

	order  [2][]int // the customers that the type serves, those nearest to the direction's origin first
	stride int64    // the time that one step of labelling covers
}

func newResources(vehicle *route.Type, windowed bool) *resources {
	n := vehicle.Size
	r := &resources{
		vehicle: vehicle, size: n, clock: newRuler(vehicle.Limit()), windowed: windowed, simple: vehicle.Simple(), loads: newLoads(vehicle),
	}
	for i := 1; i < n-1; i++ {
		if vehicle.Serves(i) {
			r.order[forward] = append(r.order[forward], i)
		}
	}
	r.setWindows()
	r.setBreaks()
	r.order[backward] = slices.Clone(r.order[forward])
	slices.SortStableFunc(r.order[forward], func(a, b int) int { return cmp.Compare(vehicle.Earliest[a], vehicle.Earliest[b]) })
	slices.SortStableFunc(r.order[backward], func(a, b int) int { return cmp.Compare(vehicle.Latest[b], vehicle.Latest[a]) })
	r.stride = r.typicalLeg()
	return r
}

func (r *resources) setWindows() {
	r.opens = [2][]int64{make([]int64, r.size), make([]int64, r.size)}
	r.least = r.opens
	for _, i := range r.order[forward] {
		if r.windowed && r.vehicle.Serves(i) {
			r.opens[forward][i] = r.clock.ticks(r.vehicle.Earliest[i])
			r.opens[backward][i] = horizon - r.clock.ticksUp(r.vehicle.Latest[i])
		}
	}
}

func (r *resources) setBreaks() {
	t := r.vehicle
	if len(t.Breaks) == 0 {
		return
	}
	r.breaks = (1<<len(t.Breaks) - 1) << breakShift
	r.due = [2][][route.MaxBreaks]int64{make([][route.MaxBreaks]int64, r.size), make([][route.MaxBreaks]int64, r.size)}
	for _, i := range r.order[forward] {
		for k, b := range t.Breaks {
			r.due[forward][i][k] = r.clock.ticksUp(t.LastWith(i, k))
			r.due[backward][i][k] = horizon - r.clock.ticks(b.Earliest+b.Duration+t.Half[i])
		}
	}
}

func (r *resources) leg(i, j int) int64 { return r.clock.ticks(r.vehicle.Leg(i, j)) }

// typicalLeg returns the median over the customers of their shortest leg, kept within useful limits.
func (r *resources) typicalLeg() int64 {
	const fewestSteps, mostSteps = 8, 128
	shortest := []int64{horizon}
	for _, i := range r.order[forward] {
		if leg := slices.Min(r.vehicle.Legs[i*r.size:][:r.size]); !math.IsInf(leg, 1) {
			shortest = append(shortest, r.clock.ticks(leg))
		}
	}
	slices.Sort(shortest)
	return min(max(shortest[len(shortest)/2], horizon/mostSteps), horizon/fewestSteps)
}
