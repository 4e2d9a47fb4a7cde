package instance

import (
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// Network is a solver's view of an instance. Node 0 is the start and node Size()-1 the end, which are distinct also
// in a round trip or with open routes. The nodes between them are the customers that may fit a route, in the order of
// the instance. A customer with a crew is that many consecutive nodes with one [Network.Original]. They are in conflict
// with each other, the first has the whole profit, and a plan must visit all of them or none.
//
// Where [Network.Rules] is not empty, the legs, the limit and the shortest times are a relaxation: every feasible
// route of every vehicle obeys them, so they give valid bounds, but they do not tell what a vehicle can do.
//
// A Network is read-only, as are the slices that it returns, and so is safe for concurrent use. It refers to its
// instance, which must not change while the network is in use.
type Network struct {
	carrier
	model *route.Model

	in       *Instance
	original []int
	size     int
	legs     []float64 // size × size, by rows

	limit    float64 // no accepted route's legs sum to more
	rounding float64 // the allowance for rounding, as a share of a sum
	speed    float64 // the factor of the fastest vehicle, whose legs these are

	linkAllowance float64    // the allowance for rounding in the difference of two times
	kinds         []loadKind // those of the model's loads

	fromStart, toEnd []float64
	profit, demand   []float64
	mandatory        []bool
	conflict         bitMatrix
	conflicts        [][]int32

	types  []*VehicleType
	typeOf []int
	apart  bitMatrix // empty where conflicts say it all
	rules  []string

	windowed, timed bool // whether a stated window matters, and whether any time does

	symmetric, reversible   bool
	unreachable, unservable []int
}

// carrier hands the model to route.Of.
type carrier = route.Carrier

// Size returns the number of nodes, the start and the end included.
func (net *Network) Size() int { return net.size }

// Vehicles returns the length of the Fleet or, with none, the number of vehicles capped at the number of customers.
func (net *Network) Vehicles() int {
	if net.in.hasFleet() {
		return len(net.in.Fleet)
	}
	return min(net.in.Vehicles, net.size-2)
}

// Types returns the types of vehicle, at least one. With no Fleet there is exactly one.
func (net *Network) Types() []*VehicleType { return net.types }

// TypeOf returns the index in Types of a vehicle's type.
func (net *Network) TypeOf(vehicle int) int {
	if len(net.types) == 1 {
		return 0
	}
	return net.typeOf[vehicle]
}

// Timed reports whether a window, a break, a crew or a gap can make a vehicle wait or be late. If not, a type's legs
// and limit imply its windows.
func (net *Network) Timed() bool { return net.timed }

// Rules names, for people, the rules that matter here and that the network's own methods do not state. A method must
// refuse every name that it does not know how to keep.
//
// The types state "time windows", "capacity", "skills", "named vehicles" and "a fleet of unlike vehicles". Of "several
// windows", "several kinds of load", "max_stops", "breaks" and "vehicles of different speeds" they are a relaxation,
// though Fits keeps them. Only [Instance.Check] keeps "crews" and "visits after others".
func (net *Network) Rules() []string { return net.rules }

// Leg returns the travel time from i to j plus half the service of each end that is a customer, so that symmetric
// travel gives symmetric legs. It is +Inf for an arc that no route can use: one that is forbidden, joins customers in
// conflict or lies on no route in time, a loop, the arc from the start to the end, and any into the start or out of
// the end. A first or last leg is the least of any type, and travel is at the speed of the fastest vehicle.
func (net *Network) Leg(i, j int) float64 { return net.legs[i*net.size+j] }

// Legs returns the legs out of i, indexed by their head.
func (net *Network) Legs(i int) []float64 {
	return net.legs[i*net.size : (i+1)*net.size : (i+1)*net.size]
}

// Limit returns the most that the legs of a route may sum to: MaxDuration plus Tolerance, less the service at the
// start and the end, plus an allowance for rounding. No feasible route exceeds it, in whatever order its legs are
// added, but a route within it may still fail Fits by a rounding error. A MaxDuration that is far longer than any route could be
// is replaced by a moderate one. With unlike vehicles it is the greatest limit of a type that serves anyone.
func (net *Network) Limit() float64 { return net.limit }

// Fits reports whether a route fits some type, as [VehicleType.Fits] says.
func (net *Network) Fits(route []int) bool {
	return slices.ContainsFunc(net.types, func(t *VehicleType) bool { return t.Fits(route) })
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

// Demand returns the demand of a customer, and 0 for the start and the end. Of several kinds it is the scarcest.
func (net *Network) Demand(i int) float64 { return net.demand[i] }

// BaseProfit returns the profit of the starts and the ends, which every plan earns once.
func (net *Network) BaseProfit() float64 { return net.in.Profit(nil) }

// Mandatory reports whether i is a customer that must be visited.
func (net *Network) Mandatory(i int) bool { return net.mandatory[i] }

// Conflict reports whether a stated conflict, their groups or being one crew keep i and j apart.
func (net *Network) Conflict(i, j int) bool { return net.conflict.has(i, j) }

// Conflicts returns the customers in conflict with i, in increasing order.
func (net *Network) Conflicts(i int) []int32 { return net.conflicts[i] }

// Apart reports whether two customers are known to share no route: they are in conflict, or their windows, demands,
// skills or vehicles let no type serve both. A solver that keeps to the types need not test it.
func (net *Network) Apart(i, j int) bool {
	return net.conflict.has(i, j) || net.apart.words != nil && net.apart.has(i, j)
}

// Symmetric reports whether Leg(i, j) == Leg(j, i) for all customers.
func (net *Network) Symmetric() bool { return net.symmetric }

// Reversible reports whether the network is symmetric and Leg(0, i) == Leg(i, Size()-1) for all customers, so that
// a route and its reverse have the same legs. Within rounding of the limit, Fits may still accept only one of the two.
// It is false if the network is Timed or has unlike vehicles.
func (net *Network) Reversible() bool { return net.reversible }

// Original returns the index in the instance of node i. For the end of open routes it is OpenEnd. With a Fleet, the
// start and the end are those of the first vehicle.
func (net *Network) Original(i int) int { return net.original[i] }

// Plan translates a plan from nodes of the network to indices of the instance. With no Fleet it drops the empty
// routes. With one it gives every vehicle a route, and drops only the empty ones that end the plan beyond the fleet.
func (net *Network) Plan(plan Plan) Plan {
	if net.in.hasFleet() {
		for len(plan) > len(net.in.Fleet) && len(plan[len(plan)-1]) == 0 {
			plan = plan[:len(plan)-1]
		}
		translated := make(Plan, max(len(plan), len(net.in.Fleet)))
		for r, route := range plan {
			translated[r] = net.originals(route)
		}
		return translated
	}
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
