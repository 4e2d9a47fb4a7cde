package sisr

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// None stands for no route, no customer or no place.
const None = -1

// unusable is the leg of an arc that no route may take.
var unusable = math.Inf(1)

// The work of each basic operation, in units of about a nanosecond.
const (
	costStep    = 150 // the fixed part of a step
	costEdit    = 30  // inserting or removing a customer
	costMeasure = 8   // measuring a stop
	costSave    = 3   // saving or restoring a stop
	costScan    = 3   // passing over a neighbour, a customer or a route
	costRoute   = 25  // beginning to look at the places of a route
	costPlace   = 6   // evaluating one place for a customer
	costDraw    = 22  // drawing a swap
	costJoin    = 26  // evaluating the ends of the runs of a swap
	costSort    = 30  // ordering one candidate
)

// Costs say what a search minimises. They may change between any two moves.
type Costs struct {
	Value    []float64 // gained by visiting a customer
	Leg      float64   // a unit of travel or service time
	Vehicle  float64   // a route that is driven
	Warp     float64   // a unit of time warp
	Overload float64   // a unit of load past the capacity

	Moved     float64 // a customer on another vehicle than in the earlier plan
	Reordered float64 // a customer out of its order in the earlier plan
}

// A Solution is a plan under construction. Its routes never hold a conflict, nor a customer that their vehicle may not
// serve. They may be late or overloaded, leave out mandatory customers and, within a step, hold unusable arcs.
type Solution struct {
	*nearby.Table
	*splitmix.Random
	Costs
	// MostRoutes is the number of routes from which no further one is opened.
	MostRoutes int

	demand               []float64
	meanTime, meanDemand float64 // of a visit: what a route is charged a share of for breaking a rule at all
	earlier              []position

	routes  []route
	members []uint64 // one set of customers per route
	at      []position
	sum     Totals

	touched []int32 // the routes that this step has changed
	saved   []route // and each as it was
	isSaved []bool
	before  Totals

	queue      []candidate
	listed     nearby.Marks // the customers that are, or were in this step, in the queue
	emptyTypes nearby.Marks
	long       []longRoute
	sequences  [4][]int32
	tails      []int32
	paths      nearby.Paths
	swaps      nearby.Swaps
	work       int64
}

// A position is a customer's route, or None, and its index there.
type position struct{ route, index int32 }

// Totals are counts over all routes.
type Totals struct {
	Visited, Driven int
	Missing         int // mandatory customers that are not visited
	Late, Heavy     int // routes with time warp, and with too much load
}

// Feasible reports whether the solution keeps every rule.
func (t Totals) Feasible() bool { return t.Missing == 0 && t.Late == 0 && t.Heavy == 0 }

// New returns a solution with empty routes. The table must be complete.
func New(table *nearby.Table, random *splitmix.Random) *Solution {
	net, vehicles := table.Net, table.Net.Vehicles()
	s := &Solution{
		Table: table, Random: random, MostRoutes: vehicles, demand: make([]float64, table.End),
		routes: make([]route, vehicles), members: make([]uint64, vehicles*table.Words), at: make([]position, table.End),
		saved: make([]route, vehicles), isSaved: make([]bool, vehicles),
		listed: nearby.NewMarks(int(table.End)), emptyTypes: nearby.NewMarks(len(net.Types())),
	}
	for c := range table.End {
		s.at[c].route = None
		if c > 0 {
			s.demand[c] = net.Demand(int(c))
			s.meanDemand += s.demand[c] / float64(s.Customers())
		}
	}
	travel, service := table.TypicalVisit()
	if s.meanTime = travel + service; s.meanTime == 0 {
		s.meanTime = net.Limit() / float64(table.End)
	}
	for r := range s.routes {
		kind := net.TypeOf(r)
		s.routes[r] = newRoute(net.Types()[kind], int32(kind), table.End)
	}
	s.sum.Missing = len(table.Required)
	s.before = s.sum
	s.count(50*len(s.routes) + 10*s.Customers())
	return s
}

// Typical returns the time and the load of an average visit. The time is positive.
func (s *Solution) Typical() (time, load float64) { return s.meanTime, s.meanDemand }

func (s *Solution) count(work int) { s.work += int64(work) }

// TakeWork returns the work done since the last call, in units of about a nanosecond.
func (s *Solution) TakeWork() int64 {
	work := s.work
	s.work = 0
	return work
}

// Before returns the totals at the beginning of the step.
func (s *Solution) Before() Totals { return s.before }

// Totals returns the counts over all routes.
func (s *Solution) Totals() Totals { return s.sum }

// Vehicles returns the number of routes, driven or not.
func (s *Solution) Vehicles() int32 { return int32(len(s.routes)) }

// RouteOf returns the route that visits c, or None.
func (s *Solution) RouteOf(c int32) int32 { return s.at[c].route }

// Visits reports whether some route visits c.
func (s *Solution) Visits(c int32) bool { return s.at[c].route != None }

// AnyCustomer returns a customer at random.
func (s *Solution) AnyCustomer() int32 { return 1 + int32(s.Below(s.Customers())) }

// Pick returns a customer at random that is, or is not, visited. Where those are rare it may return another.
func (s *Solution) Pick(visited bool) int32 {
	c := s.AnyCustomer()
	for tries := 0; tries < 30 && s.Visits(c) != visited; tries++ {
		c = s.AnyCustomer()
		s.count(costPlace)
	}
	return c
}

// PickMissing returns a mandatory customer that is not visited, or None.
func (s *Solution) PickMissing() int32 {
	if s.sum.Missing == 0 {
		return None
	}
	s.count(costScan * len(s.Required))
	k := s.Below(len(s.Required))
	for s.Visits(s.Required[k]) {
		k = (k + 1) % len(s.Required)
	}
	return s.Required[k]
}

// Size returns the number of customers of route r.
func (s *Solution) Size(r int32) int { return s.routes[r].size() }

// Keeps reports whether route r keeps every rule.
func (s *Solution) Keeps(r int32) bool { return s.routes[r].warp == 0 && s.routes[r].overload == 0 }

// Route returns the customers of route r.
func (s *Solution) Route(r int32) []int { return s.routes[r].customers() }

// Plan returns all routes, the empty ones too.
func (s *Solution) Plan() instance.Plan {
	plan := make(instance.Plan, len(s.routes))
	for r := range plan {
		plan[r] = s.routes[r].customers()
	}
	s.count(30*len(plan) + costScan*s.sum.Visited)
	return plan
}

// Sums are the value, service and demand of the visited customers, and the length of all legs.
type Sums struct{ Value, Service, Load, Length float64 }

// Sums adds up the routes.
func (s *Solution) Sums() (sums Sums) {
	for r := range s.routes {
		route := &s.routes[r]
		sums = Sums{sums.Value + route.value, sums.Service + route.service, sums.Load + route.load, sums.Length + route.length}
	}
	s.count(2 * len(s.routes))
	return sums
}

func (s *Solution) membersOf(r int32) bitset.Set {
	return s.members[int(r)*s.Words : int(r+1)*s.Words]
}

// clashes reports whether route r holds a customer in conflict with c.
func (s *Solution) clashes(c, r int32) bool {
	return s.Words > 0 && s.ConflictsOf(c).Meets(s.membersOf(r))
}

// admits reports whether c may join route r, time and load aside.
func (s *Solution) admits(r, c int32) bool {
	return s.routes[r].vehicle.Serves(int(c)) && !s.clashes(c, r)
}

// Load makes route r follow route r of a plan, as far as it can, and commits that. It skips what is not a customer,
// repeats, customers that the vehicle may not serve, and those in conflict with a mandatory or an earlier one of their
// route. Load also takes in a change of Costs.Value.
func (s *Solution) Load(plan instance.Plan) {
	for r := range s.Vehicles() {
		s.fill(r, nil)
	}
	for r, nodes := range plan[:min(len(plan), len(s.routes))] {
		sequence := s.sequences[0][:0]
		for _, node := range nodes {
			if s.Knows(node) && !s.displaced(node, nodes) {
				sequence = append(sequence, int32(node))
			}
		}
		s.fill(int32(r), sequence)
		s.sequences[0] = sequence
	}
	s.CloseGaps()
	s.Commit()
}

// displaced reports whether c is optional, and in conflict with a mandatory customer among the given nodes.
func (s *Solution) displaced(c int, nodes []int) bool {
	if s.Mandatory[c] || len(s.Net.Conflicts(c)) == 0 {
		return false
	}
	s.count(len(nodes))
	for _, other := range nodes {
		if s.Knows(other) && s.Mandatory[other] && s.Net.Conflict(c, other) {
			return true
		}
	}
	return false
}
