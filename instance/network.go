package instance

// Network is a solver's view of an instance. Node 0 is the start and node Size()-1 the end, which are distinct also
// in a round trip or with open routes. The nodes between them are the customers that may fit a route, in the order of
// the instance.
//
// A Network is read-only, as are the slices that it returns, and so is safe for concurrent use. It refers to its
// instance, which must not change while the network is in use.
type Network struct {
	in       *Instance
	original []int
	size     int
	legs     []float64 // size × size, by rows

	limit  float64 // no accepted route's legs sum to more
	surely float64 // every route whose legs sum to no more is in time

	fromStart, toEnd []float64
	profit           []float64
	mandatory        []bool
	conflict         bitMatrix
	conflicts        [][]int32

	symmetric, reversible   bool
	unreachable, unservable []int
}

// Size returns the number of nodes, the start and the end included.
func (net *Network) Size() int { return net.size }

// Vehicles returns the size of the fleet, capped at the number of customers.
func (net *Network) Vehicles() int { return min(net.in.Vehicles, net.size-2) }

// Leg returns the travel time from i to j plus half the service of each end that is a customer, so that symmetric
// travel gives symmetric legs. It is +Inf for an arc that no route can use: one that is forbidden, joins customers in
// conflict or lies on no route in time, a loop, the arc from the start to the end, and any into the start or out of
// the end.
func (net *Network) Leg(i, j int) float64 { return net.legs[i*net.size+j] }

// Legs returns the legs out of i, indexed by their head.
func (net *Network) Legs(i int) []float64 {
	return net.legs[i*net.size : (i+1)*net.size : (i+1)*net.size]
}

// Limit returns the most that the legs of a route may sum to: MaxDuration plus Tolerance, less the service at the
// start and the end, plus an allowance for rounding. No feasible route exceeds it, in whatever order its legs are
// added, but a route within it may still fail Fits by a hair. A MaxDuration that is far longer than any route could be
// is replaced by a moderate one.
func (net *Network) Limit() float64 { return net.limit }

// Fits reports whether a route of distinct customers is feasible: its arcs are usable, it holds no conflict, and it
// is in time by the same arithmetic as [Instance.Check]. An empty route fits.
func (net *Network) Fits(route []int) bool {
	if len(route) == 0 {
		return true
	}
	sum, last := 0.0, 0
	for _, i := range route {
		sum += net.Leg(last, i)
		last = i
	}
	if sum += net.Leg(last, net.size-1); sum > net.limit {
		return false
	}
	for k, i := range route {
		if len(net.conflicts[i]) == 0 {
			continue
		}
		for _, j := range route[:k] {
			if net.conflict.has(i, j) {
				return false
			}
		}
	}
	return sum <= net.surely || net.in.inTime(net.in.drive(net.originals(route), func(Stop) {}))
}

// FromStart returns the least sum of legs from the start to i.
func (net *Network) FromStart(i int) float64 { return net.fromStart[i] }

// ToEnd returns the least sum of legs from i to the end.
func (net *Network) ToEnd(i int) float64 { return net.toEnd[i] }

// Profit returns the profit of a customer, and 0 for the start and the end.
func (net *Network) Profit(i int) float64 { return net.profit[i] }

// Service returns the service time of a customer, and 0 for the start and the end, whose service Limit accounts for.
func (net *Network) Service(i int) float64 {
	if i == 0 || i == net.size-1 {
		return 0
	}
	return net.in.Nodes[net.original[i]].Service
}

// BaseProfit returns the profit of the start and the end, which every plan earns once.
func (net *Network) BaseProfit() float64 { return net.in.Profit(nil) }

// Mandatory reports whether i is a customer that must be visited.
func (net *Network) Mandatory(i int) bool { return net.mandatory[i] }

// Conflict reports whether a stated conflict or their groups keep i and j apart.
func (net *Network) Conflict(i, j int) bool { return net.conflict.has(i, j) }

// Conflicts returns the customers in conflict with i, in increasing order.
func (net *Network) Conflicts(i int) []int32 { return net.conflicts[i] }

// Symmetric reports whether Leg(i, j) == Leg(j, i) for all customers.
func (net *Network) Symmetric() bool { return net.symmetric }

// Reversible reports whether the network is symmetric and Leg(0, i) == Leg(i, Size()-1) for all customers, so that
// a route and its reverse have the same legs. Within rounding of the limit, Fits may still accept only one of the two.
func (net *Network) Reversible() bool { return net.reversible }

// Original returns the index in the instance of node i. For the end of open routes it is OpenEnd.
func (net *Network) Original(i int) int { return net.original[i] }

// Plan translates a plan from nodes of the network to indices of the instance, and drops its empty routes.
func (net *Network) Plan(plan Plan) Plan {
	translated := make(Plan, 0, len(plan))
	for _, route := range plan {
		if len(route) > 0 {
			translated = append(translated, net.originals(route))
		}
	}
	return translated
}

func (net *Network) originals(route []int) []int {
	indices := make([]int, len(route))
	for k, i := range route {
		indices[k] = net.original[i]
	}
	return indices
}

// Unreachable returns the indices in the instance of the customers that shortest times show to fit no route. They are
// not part of the network.
func (net *Network) Unreachable() []int { return net.unreachable }

// Unservable returns the mandatory customers among the unreachable ones. If there is one, the instance is infeasible.
func (net *Network) Unservable() []int { return net.unservable }
