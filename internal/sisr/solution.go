package sisr

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/nearby"
	model "github.com/topstmin/topstmin/internal/route"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// None stands for no route, no customer or no place.
const None = -1

// unusable is the leg of an arc that no route may take.
var unusable = math.Inf(1)

// rounding is the share of a sum within which it cannot be told from another.
const rounding = 1e-9

// The work of each basic operation, which TakeWork scales to about a nanosecond. BenchmarkRun in package heur shows how
// well they fit.
const (
	costStep  = 100 // the fixed part of a step
	costEdit  = 30  // beginning a change to a route
	costStop  = 2   // passing over a stop, a neighbour, a customer or a route
	costTime  = 6   // timing a stop, in both directions
	costBreak = 16  // what breaks or several windows add to that, for each number of breaks taken
	costRoute = 20  // beginning to evaluate a change to a route
	costPlace = 5   // evaluating one place for a customer
	costSort  = 25  // ordering one candidate
)

// Costs say what a search minimises. They may change between any two steps, but Value and Breach only with a Load.
type Costs struct {
	Value    []float64 // gained by visiting a customer
	Wanted   []bool    // the others are visited only if they are mandatory, or where that saves time
	Leg      float64   // a unit of travel or service time
	Square   float64   // a unit of the square of a route's travel and service time
	Vehicle  float64   // a route that is driven
	Warp     float64   // a unit of time warp
	Overload float64   // an average customer's demand, past the capacity
	Breach   float64   // the share of an average visit's time or load that a route is charged for breaking a limit at all

	Moved     float64 // a customer on another vehicle than in the earlier plan
	Reordered float64 // a customer out of its order in the earlier plan
	Unusual   float64 // a customer on another vehicle than its usual one

	// KeepProfit forbids swaps that lose profit.
	KeepProfit bool
	// MostRoutes is the number of routes from which no further one is opened.
	MostRoutes int
}

// A Solution is a plan under construction. Its routes never hold a conflict, a customer that their vehicle may not serve,
// or one that belongs with another route. They may be late or overloaded, and leave out mandatory customers. Within a
// step they may also hold unusable arcs and parts of crews.
type Solution struct {
	*nearby.Table
	*splitmix.Random
	Costs

	routes  []route
	members []uint64   // one set of customers per route
	at      []position // per customer
	idle    []int32    // per type, its vehicles that are not driven
	sum     Totals

	timed    bool      // the order of a route matters to more than its length
	meanTime float64   // of a visit, and positive
	perLoad  []float64 // per kind, 1 over the average demand

	absent   []float64 // per mandatory customer, a weight that grows while it is left out
	centre   int32     // of the last ruin
	weighted bool      // the routes have had weights of their own since the last Load

	journal
	links
	wishes
	queue
	scratch
	work int64
}

// scratch holds what single operations use, so that they allocate nothing.
type scratch struct {
	nodes      [2][]int32
	customers  []int
	windows    []model.Window
	ready, due []model.Warped // of the route that was timed last: its heads and tails before each stop's window
	types      nearby.Marks   // those of which an idle vehicle has been evaluated for a customer
	scanned    nearby.Marks   // likewise routes
	paths      nearby.Paths
	timetable  model.Timetable
}

// A position is a customer's route, or None, and its index there.
type position struct{ route, index int32 }

// Totals are counts and sums over all routes.
type Totals struct {
	Sums
	Visited, Driven int
	Missing         int // mandatory customers that are not visited
	Late, Heavy     int // routes with time warp, and with too much load
}

// Feasible reports whether the solution seems to keep every rule. [Solution.Verify] makes sure.
func (t *Totals) Feasible() bool { return t.Missing == 0 && t.Late == 0 && t.Heavy == 0 }

// New returns a solution with empty routes. The table must be complete.
func New(table *nearby.Table, random *splitmix.Random) *Solution {
	m, vehicles := table.Model, table.Net.Vehicles()
	s := &Solution{
		Table: table, Random: random, Costs: Costs{Breach: UsualBreach, MostRoutes: vehicles},
		routes: make([]route, vehicles), members: make([]uint64, vehicles*table.Words),
		at: slices.Repeat([]position{{route: None}}, m.Size), idle: make([]int32, len(m.Types)),
		timed:   table.Net.Timed() || len(m.Links) > 0,
		journal: journal{saved: make([]route, vehicles)}, links: newLinks(m), queue: newQueue(table),
		scratch: scratch{types: nearby.NewMarks(len(m.Types)), scanned: nearby.NewMarks(vehicles)},
	}
	travel, service := table.TypicalVisit()
	if s.meanTime = travel + service; s.meanTime == 0 {
		s.meanTime = table.Net.Limit() / float64(table.End)
	}
	for _, demands := range m.Demand {
		sum := 0.0
		for _, demand := range demands {
			sum += demand
		}
		s.perLoad = append(s.perLoad, min(float64(s.Customers())/sum, math.MaxFloat64))
	}
	for r := range s.routes {
		kind := table.Net.TypeOf(r)
		vehicle := m.Types[kind]
		s.routes[r] = route{warpWeight: 1, loadWeight: 1, vehicle: vehicle, kind: int32(kind), limit: vehicle.Limit(), stops: []stop{{}, {node: s.End}}}
		s.idle[kind]++
		s.timed = s.timed || !vehicle.Simple()
	}
	for r := range s.Vehicles() {
		s.retime(r)
	}
	s.sum.Missing, s.absent = len(table.Required), make([]float64, table.End)
	for _, c := range table.Required {
		s.absent[c] = 1
	}
	s.before = s.sum
	s.count(100*len(s.routes) + 20*s.Customers())
	return s
}

// MeanTime returns the travel and service of an average visit. It is positive.
func (s *Solution) MeanTime() float64 { return s.meanTime }

// Count adds to the work done.
func (s *Solution) Count(work int) { s.count(work) }

func (s *Solution) count(work int) { s.work += int64(work) }

// TakeWork returns the work done since the last call, in units of about a nanosecond.
func (s *Solution) TakeWork() int64 {
	work := s.work
	s.work = 0
	// Each operation takes longer as the legs outgrow the processor's caches.
	return work * int64(2000+min(s.Customers(), 3000)) / 1300
}

// Before returns the totals at the beginning of the step.
func (s *Solution) Before() *Totals { return &s.before }

// Totals returns the totals as they are now. They are valid until the next change.
func (s *Solution) Totals() *Totals {
	s.refresh()
	return &s.sum
}

// Vehicles returns the number of routes, driven or not.
func (s *Solution) Vehicles() int32 { return int32(len(s.routes)) }

// RouteOf returns the route that visits c, or None.
func (s *Solution) RouteOf(c int32) int32 { return s.at[c].route }

// Visits reports whether some route visits c.
func (s *Solution) Visits(c int32) bool { return s.at[c].route != None }

// IsFirst reports whether the visited customer c is the first of its route.
func (s *Solution) IsFirst(c int32) bool { return s.at[c].index == 1 }

func (s *Solution) anyCustomer() int32 { return 1 + int32(s.Below(s.Customers())) }

// AnyRoute returns a route at random.
func (s *Solution) AnyRoute() int32 { return int32(s.Below(len(s.routes))) }

// Pick returns a customer at random that is, or is not, visited. Where those are rare it may return another.
func (s *Solution) Pick(visited bool) int32 {
	c := s.anyCustomer()
	for tries := 0; tries < 30 && s.Visits(c) != visited; tries++ {
		c = s.anyCustomer()
		s.count(costPlace)
	}
	return c
}

// pickMissing returns a mandatory customer that is not visited. There must be one.
func (s *Solution) pickMissing() int32 {
	k := s.Below(len(s.Required))
	for s.Visits(s.Required[k]) {
		k = (k + 1) % len(s.Required)
		s.count(costStop)
	}
	return s.Required[k]
}

// Size returns the number of customers of route r.
func (s *Solution) Size(r int32) int { return s.routes[r].size() }

// Keeps reports whether route r seems to keep every rule.
func (s *Solution) Keeps(r int32) bool {
	s.settle()
	return s.routes[r].warp == 0 && s.routes[r].overload == 0
}

// RouteSums returns the sums of route r.
func (s *Solution) RouteSums(r int32) *Sums {
	s.refresh()
	return &s.routes[r].sums
}

// Route returns the customers of route r. They are valid until the next call.
func (s *Solution) Route(r int32) []int {
	s.customers = s.appendRoute(s.customers[:0], r)
	return s.customers
}

func (s *Solution) appendRoute(list []int, r int32) []int {
	stops := s.routes[r].stops
	list = slices.Grow(list, len(stops)-2)
	for k := 1; k < len(stops)-1; k++ {
		list = append(list, int(stops[k].node))
	}
	s.count(costPlace + len(stops))
	return list
}

// Plan returns all routes, the empty ones too. It reuses the memory of an old plan, which may be nil.
func (s *Solution) Plan(old instance.Plan) instance.Plan {
	if old == nil {
		old = make(instance.Plan, len(s.routes))
		s.count(costEdit * s.sum.Driven)
	}
	for r := range s.Vehicles() {
		old[r] = s.appendRoute(old[r][:0], r)
	}
	return old
}

// Load makes route r follow route r of a plan, as far as it can, and commits that. It skips what is not a customer,
// repeats, parts of crews, and customers that their route does not admit. Of two in conflict, a mandatory one stays.
func (s *Solution) Load(plan instance.Plan) {
	s.weighted = false
	for r := range s.Vehicles() {
		s.routes[r].warpWeight, s.routes[r].loadWeight = 1, 1
		if size := s.Size(r); size > 0 {
			s.splice(r, 1, size+1, nil)
		}
	}
	for r, customers := range plan[:min(len(plan), len(s.routes))] {
		nodes := s.nodes[0][:0]
		for _, c := range customers {
			if s.Knows(c) && !s.Visits(int32(c)) && !s.listed.Has(int32(c)) && s.routes[r].vehicle.Serves(c) {
				s.listed.Add(int32(c))
				nodes = append(nodes, int32(c))
			}
		}
		if s.nodes[0] = nodes; len(nodes) > 0 {
			s.splice(int32(r), 1, 1, nodes)
			s.evict(int32(r))
		}
	}
	s.Mend()
	s.count(2 * costStop * len(s.routes))
	s.Commit()
}

// Verify applies the problem's own test to a solution that seems feasible, and reports whether it is. A route that fails
// counts as late until it next changes. That happens within rounding of a limit, and where the breaks or windows that
// each route chooses for itself keep a crew or a gap from being met.
func (s *Solution) Verify() bool {
	if !s.Totals().Feasible() {
		return false
	}
	for r := range s.Vehicles() {
		if route := &s.routes[r]; !route.verified && route.size() > 0 {
			s.count(costEdit + (2*costTime+4*s.breakWork(route))*len(route.stops))
			if route.verified = route.vehicle.Fits(s.Route(r)); !route.verified {
				s.markLate(r)
			}
		}
	}
	s.count(len(s.routes))
	if s.sum.Late == 0 && s.linked() && !s.keepsLinks() {
		blamed := s.at[s.Pick(true)].route
		if len(s.touched) > 0 {
			blamed = s.touched[0]
		}
		s.markLate(max(blamed, 0))
	}
	return s.sum.Late == 0
}

func (s *Solution) membersOf(r int32) bitset.Set {
	return s.members[int(r)*s.Words : int(r+1)*s.Words]
}

// Clashes reports whether route r holds a customer in conflict with c.
func (s *Solution) Clashes(c, r int32) bool {
	return s.Words > 0 && s.ConflictsOf(c).Meets(s.membersOf(r))
}

// admits reports whether c may be on route r, time and load aside.
func (s *Solution) admits(r, c int32) bool {
	return s.routes[r].vehicle.Serves(int(c)) && !s.Clashes(c, r) && (!s.linked() || s.companionOff(c, r) == None)
}
