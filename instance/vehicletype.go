package instance

import (
	"math"

	"github.com/topstmin/topstmin/internal/route"
)

// VehicleType is a network as it is for a set of vehicles that can stand in for each other. It shares the network's
// node numbers and its legs between customers, and has its own start and end, windows and capacity.
//
// Its clock is that of the legs. T is 0 on leaving the start, and after a leg from i to j
//
//	T(j) = max(T(i) + Leg(i, j), Earliest(j))
//
// is the middle of the service at j. Every feasible route has T(j) ≤ Latest(j) at each stop, the end included, and a
// load of at most Capacity. These bounds include Tolerance and an allowance for rounding, so that this holds in
// whatever order the sums are made. A route within them may still fail by a rounding error: Fits decides.
//
// Under the rules that [Network.Rules] says a type does not state, all this still holds, but a route within the bounds
// may fail by more: they know only the first opening and the last closing of a customer, one kind of load, no breaks,
// and the fastest vehicle's legs between customers.
//
// Like its network, a VehicleType is read-only.
type VehicleType struct {
	net    *Network
	model  route.Type
	driver driver // that of its first vehicle
}

// Vehicles returns the vehicles of this type in increasing order: indices into the Fleet or, with none, the numbers
// below [Network.Vehicles].
func (t *VehicleType) Vehicles() []int { return t.model.Vehicles }

// Serves reports whether customer i may fit a route of this type, by its skills, its vehicle, its demand and its window.
func (t *VehicleType) Serves(i int) bool { return t.model.Serves(i) }

// Leg is [Network.Leg] with the type's own start and end. A first or last leg is +Inf if the type does not serve the
// customer, or if the leg is too long to be in time. Between customers it is the network's, whomever the type serves.
func (t *VehicleType) Leg(i, j int) float64 {
	switch end := t.net.size - 1; {
	case i == 0:
		if t.model.First[j] <= t.model.Latest[j] {
			return t.model.First[j]
		}
	case j == end:
		if t.model.Earliest[i]+t.model.Last[i] <= t.model.Latest[end] {
			return t.model.Last[i]
		}
	default:
		return t.net.Leg(i, j)
	}
	return unusable
}

// Earliest returns the least T of a customer, by its window and the fastest way there. It is 0 for the start and the
// end, and +Inf for a customer that the type does not serve.
func (t *VehicleType) Earliest(i int) float64 { return t.model.Earliest[i] }

// Latest returns the greatest T of a customer, by its window and the fastest way on to the end. It is 0 for the start,
// Limit for the end, and -Inf for a customer that the type does not serve.
func (t *VehicleType) Latest(i int) float64 { return t.model.Latest[i] }

// Limit returns the greatest T of the end, by the shift and the end's window. It is finite.
func (t *VehicleType) Limit() float64 { return t.model.Latest[t.net.size-1] }

// Capacity returns the greatest load, or +Inf if no set of the customers that the type serves is too heavy.
func (t *VehicleType) Capacity() float64 {
	if kind := t.net.shownKind(); kind >= 0 {
		return t.model.Capacity[kind]
	}
	return math.Inf(1)
}

// Fits reports whether a route of distinct customers is feasible for a vehicle of this type, by the same arithmetic
// as [Instance.Check]. An empty route fits. It takes no notice of crews and gaps, except that it may refuse a route
// which they keep out of every feasible plan.
func (t *VehicleType) Fits(route []int) bool { return t.model.Fits(route) }
