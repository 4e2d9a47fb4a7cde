package pricing

// A label has two resources, time and load, each counted in ticks of which a vehicle has at most the horizon. Amounts are
// rounded down and limits up, so that every feasible route stays feasible. A backward label's time is the horizon less
// its deadline, which makes the two directions alike: in both, a label that reaches a node too early waits for it to open.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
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

// A ruler converts amounts of a resource to ticks.
type ruler struct{ ticksPerUnit float64 }

func newRuler(limit float64) ruler {
	if limit <= 0 {
		return ruler{}
	}
	return ruler{ticksPerUnit: min((horizon-spareTicks)/limit, math.MaxFloat64)}
}

func (c ruler) ticks(amount float64) int64 {
	if c.ticksPerUnit == 0 {
		return 0
	}
	return int64(min(amount*c.ticksPerUnit, horizon))
}

// resources are the windows and demands of one vehicle type, in ticks. They do not change.
type resources struct {
	vehicle  *instance.VehicleType
	size     int
	clock    ruler
	opens    [2][]int64 // by direction and node: the least time of a label there
	windowed bool       // if not, all nodes open at 0
	demand   []int64
	order    [2][]int // the customers that the type serves, those nearest to the direction's origin first
	stride   int64    // the time that one step of labelling covers
}

func newResources(net *instance.Network, vehicle *instance.VehicleType) *resources {
	n := net.Size()
	r := &resources{vehicle: vehicle, size: n, clock: newRuler(vehicle.Limit()), demand: make([]int64, n)}
	r.opens = [2][]int64{make([]int64, n), make([]int64, n)}
	r.windowed = net.Timed() || len(net.Types()) > 1
	scales := newRuler(vehicle.Capacity())
	for i := 1; i < n-1; i++ {
		if !vehicle.Serves(i) {
			continue
		}
		r.order[forward] = append(r.order[forward], i)
		r.demand[i] = scales.ticks(net.Demand(i))
		if r.windowed && r.clock.ticksPerUnit > 0 {
			r.opens[forward][i] = r.clock.ticks(vehicle.Earliest(i))
			r.opens[backward][i] = max(horizon-r.clock.ticks(vehicle.Latest(i))-spareTicks, 0)
		}
	}
	r.order[backward] = slices.Clone(r.order[forward])
	slices.SortStableFunc(r.order[forward], func(a, b int) int { return cmp.Compare(vehicle.Earliest(a), vehicle.Earliest(b)) })
	slices.SortStableFunc(r.order[backward], func(a, b int) int { return cmp.Compare(vehicle.Latest(b), vehicle.Latest(a)) })
	r.stride = r.typicalLeg(net)
	return r
}

func (r *resources) leg(i, j int) int64 { return r.clock.ticks(r.vehicle.Leg(i, j)) }

// typicalLeg returns the median over the customers of their shortest leg, kept within useful limits.
func (r *resources) typicalLeg(net *instance.Network) int64 {
	const fewestSteps, mostSteps = 8, 128
	shortest := []int64{horizon}
	for _, i := range r.order[forward] {
		if leg := slices.Min(net.Legs(i)); !math.IsInf(leg, 1) {
			shortest = append(shortest, r.clock.ticks(leg))
		}
	}
	slices.Sort(shortest)
	return min(max(shortest[len(shortest)/2], horizon/mostSteps), horizon/fewestSteps)
}
