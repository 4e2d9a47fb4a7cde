package instance

// VehicleType is a network as it is for a set of vehicles that can stand in for each other. It shares the network's
// node numbers and its legs between customers, and has its own start and end, windows and capacity.
//
// Its clock is that of the legs. T is 0 on leaving the start, and after a leg from i to j
//
//	T(j) = max(T(i) + Leg(i, j), Earliest(j))
//
// is the middle of the service at j. Every feasible route has T(j) ≤ Latest(j) at each stop, the end included, and a
// load of at most Capacity. These bounds include Tolerance and an allowance for rounding, so that this holds in
// whatever order the sums are made. A route within them may still fail by a hair: Fits decides.
//
// Like its network, a VehicleType is read-only.
type VehicleType struct {
	net      *Network
	vehicles []int
	shift    Shift

	first, last      []float64 // the legs from the start and to the end, shared by the types of one home
	earliest, latest []float64 // +Inf and -Inf for a customer that it does not serve
	capacity         float64
	offClock         float64 // the time that T leaves out: all before leaving the start, and the end's service
}

// Vehicles returns the vehicles of this type in increasing order: indices into the Fleet or, with none, the numbers
// below [Network.Vehicles].
func (t *VehicleType) Vehicles() []int { return t.vehicles }

// Serves reports whether customer i may fit a route of this type, by its skills, its vehicle, its demand and its window.
func (t *VehicleType) Serves(i int) bool { return t.earliest[i] <= t.latest[i] }

// Leg is [Network.Leg] with the type's own start and end. A first or last leg is +Inf if the type does not serve the
// customer, or if the leg is too long to be in time. Between customers it is the network's, whomever the type serves.
func (t *VehicleType) Leg(i, j int) float64 {
	switch end := t.net.size - 1; {
	case i == 0:
		if t.first[j] <= t.latest[j] {
			return t.first[j]
		}
	case j == end:
		if t.earliest[i]+t.last[i] <= t.latest[end] {
			return t.last[i]
		}
	default:
		return t.net.Leg(i, j)
	}
	return unusable
}

// Earliest returns the least T of a customer, by its window and the fastest way there. It is 0 for the start and the
// end, and +Inf for a customer that the type does not serve.
func (t *VehicleType) Earliest(i int) float64 { return t.earliest[i] }

// Latest returns the greatest T of a customer, by its window and the fastest way on to the end. It is 0 for the start,
// Limit for the end, and -Inf for a customer that the type does not serve.
func (t *VehicleType) Latest(i int) float64 { return t.latest[i] }

// Limit returns the greatest T of the end, by the shift and the end's window. It is finite.
func (t *VehicleType) Limit() float64 { return t.latest[t.net.size-1] }

// Capacity returns the greatest load, or +Inf if no set of the customers that the type serves is too heavy.
func (t *VehicleType) Capacity() float64 { return t.capacity }

// Fits reports whether a route of distinct customers is feasible for a vehicle of this type, by the same arithmetic
// as [Instance.Check]. An empty route fits.
func (t *VehicleType) Fits(route []int) bool {
	if len(route) == 0 {
		return true
	}
	net := t.net
	// A route that keeps three allowances clear of every bound needs no second look.
	margin, sure := 3*net.rounding, true
	time, load, last := 0.0, 0.0, 0
	for k := 0; k <= len(route); k++ {
		i := net.size - 1
		if k < len(route) {
			i = route[k]
		}
		if time = max(time+t.Leg(last, i), t.earliest[i]); time > t.latest[i] {
			return false
		}
		sure = sure && time+float64(margin*(t.offClock+time)) <= t.latest[i]
		load, last = load+net.demand[i], i
	}
	if !within(load, t.shift.Capacity) || net.holdsConflict(route) {
		return false
	}
	return sure || net.in.keepsLimits(t.shift, net.originals(route))
}
