package instance

import (
	"encoding/json"
	"math"
	"strconv"

	"github.com/topstmin/topstmin/instance/internal/geo"
	"github.com/topstmin/topstmin/internal/clock"
)

const (
	// Tolerance is the amount by which a route may exceed its shift, a window or its capacity, so that one planned to
	// the limit on paper is not lost to rounding.
	Tolerance = 1e-6

	// OpenEnd is the End of an instance whose routes end at their last customer.
	OpenEnd = -1

	// MaxNodes is the most nodes that an instance may have. A customer counts once for each vehicle of its crew.
	MaxNodes = 5000

	// The most windows of a customer, kinds of load, vehicles in a crew, and breaks of a vehicle.
	maxWindows, maxKinds, maxCrew, maxBreaks = 16, 8, 4, 4
)

// Coordinates says which fields of a [Node] give its position.
type Coordinates int

// The kinds of coordinates.
const (
	// Planar nodes are at X, Y. Travel time is the Euclidean distance.
	Planar Coordinates = iota
	// Geographic nodes are at Lat, Lon. Travel time is the great-circle distance at the instance's Speed, in minutes.
	Geographic
	// NoCoordinates means that nodes have no position. The instance then needs TravelTimes.
	NoCoordinates
)

// Node is a place: the start, the end or a customer.
type Node struct {
	// ID names the node in files and messages. The zero ID stands for its position, from 1.
	ID ID
	// X and Y are the position under Planar coordinates.
	X, Y float64
	// Lat and Lon are the position under Geographic coordinates, in degrees.
	Lat, Lon float64
	// Profit is earned by a visit. That of the start and the end counts once, whatever the plan.
	Profit float64
	// Service is the time spent at the node. That of the start and the end counts in every driven route.
	Service float64
	// Mandatory customers must be visited.
	Mandatory bool
	// Group keeps customers apart: those of different groups are in conflict. One with no group rides with any.
	Group string
	// Earliest and Latest are the window in which service must begin, also at a start or an end. A vehicle that is
	// early waits. A nil Latest never closes.
	Earliest float64
	Latest   *float64
	// Windows, in place of Earliest and Latest, are up to 16 windows of a customer. Service begins within one.
	Windows []Window
	// Demand adds to the load of the route that visits this customer.
	Demand float64
	// Demands, in place of Demand, holds the demand for each kind of load. An instance has up to 8 kinds.
	Demands map[string]float64
	// Skills are what a vehicle must all have to visit this customer. They have no effect without a Fleet.
	Skills []string
	// Vehicle, unless it is zero, is the id of the only vehicle that may visit. It has no effect without a Fleet.
	Vehicle ID
	// Vehicles, in place of Vehicle, are the ids of all the vehicles that may visit. If it is empty, any may.
	Vehicles []ID
	// UsualVehicle, unless it is zero, is the id of the vehicle that should visit where that costs no profit.
	UsualVehicle ID
	// Crew is the number of vehicles, up to 4, that serve this customer together, or not at all. All begin at the same
	// time, and each bears the demand. The profit counts once. Zero means 1.
	Crew int
	// After, if not nil, ties this visit to an earlier one.
	After *After
	// Notes are for the driver, such as an address. They are carried into itineraries, and never interpreted.
	Notes []Note
	// Metadata is any JSON value. It is kept, and never interpreted.
	Metadata json.RawMessage
}

// Window is a span of time in which service may begin. Latest may be +Inf.
type Window struct {
	Earliest, Latest float64
}

// After ties a visit to that of another customer. It binds only if both are visited, and neither needs the other.
type After struct {
	// Node is the index of the other customer.
	Node int
	// MinGap and MaxGap bound the time from the end of the other service to the beginning of this one. A nil MaxGap is
	// no limit.
	MinGap float64
	MaxGap *float64
	// SameVehicle puts both visits on one route. Neither may then have a crew.
	SameVehicle bool
}

// crew returns the number of vehicles that serve the node.
func (node *Node) crew() int { return max(node.Crew, 1) }

// Note is a cell of a column that means nothing to the solver.
type Note struct {
	Heading, Text string
}

// Instance is one problem. Nodes are referred to by their index in Nodes. Every node where no vehicle starts or
// ends is a customer. Methods other than Validate expect a valid instance.
type Instance struct {
	Name string
	// Vehicles is the most routes that a plan may have. Leave it zero with a Fleet.
	Vehicles int
	// MaxDuration limits the travel, waiting and service time of each route. Leave it zero with a ShiftEnd.
	MaxDuration float64
	Nodes       []Node
	// Start and End are where routes begin and end. Left at zero, they make round trips from the first node.
	// End may be OpenEnd.
	Start, End  int
	Coordinates Coordinates
	// Speed is in km/h. Geographic coordinates need it, unless there are TravelTimes.
	Speed float64
	// TravelTimes, if not nil, is a square matrix that wins over the coordinates. +Inf forbids an arc.
	TravelTimes [][]float64
	// ForbiddenArcs are directed pairs of nodes that no route may drive between.
	ForbiddenArcs [][2]int
	// Conflicts are pairs of customers that may not share a route.
	Conflicts [][2]int
	// Fleet, in place of Vehicles, lists vehicles that may differ from each other. It has at most 5,000.
	Fleet []Vehicle
	// ShiftStart is when a route is at its start. If nil, it is the start's Earliest.
	ShiftStart *float64
	// ShiftEnd, in place of MaxDuration, is when a route must be over.
	ShiftEnd *float64
	// Capacity, if not nil, is the most that the demands of a route may sum to.
	Capacity *float64
	// Capacities, in place of Capacity, holds the limit for each kind of load. A kind that it does not name has none.
	Capacities map[string]float64
	// MaxStops, if not nil, is the most customers on a route.
	MaxStops *int
	// Breaks are up to 4 breaks of each vehicle, in the order of time.
	Breaks []Break
	// ClockTimes says that times are minutes after midnight, to be shown as 8:30. It changes no plan.
	ClockTimes bool
	// Metadata is any JSON value. It is kept, and never interpreted.
	Metadata json.RawMessage
}

// ID returns the id of node i: the one that it was given, or else its position, from 1.
func (in *Instance) ID(i int) ID {
	if id := in.Nodes[i].ID; id != (ID{}) {
		return id
	}
	return NumberID(int64(i) + 1)
}

// Indices maps the text of each node's id to its index.
func (in *Instance) Indices() map[string]int {
	indices := make(map[string]int, len(in.Nodes))
	for i := range in.Nodes {
		indices[in.ID(i).String()] = i
	}
	return indices
}

// IsCustomer reports whether i is the index of a node where no vehicle starts or ends.
func (in *Instance) IsCustomer(i int) bool {
	for v := range max(1, len(in.Fleet)) {
		if start, end := in.terminalsOf(in.vehicle(v)); i == start || i == end {
			return false
		}
	}
	return i >= 0 && i < len(in.Nodes)
}

// Travel returns the travel time from node i to node j, which is 0 if j is OpenEnd. It is +Inf where TravelTimes
// says so, and takes no notice of ForbiddenArcs or of a vehicle's SpeedFactor.
func (in *Instance) Travel(i, j int) float64 {
	if j == OpenEnd {
		return 0
	}
	if in.TravelTimes != nil {
		return in.TravelTimes[i][j]
	}
	a, b := &in.Nodes[i], &in.Nodes[j]
	if in.Coordinates == Geographic {
		return in.minutes(geo.FromDegrees(a.Lat, a.Lon), geo.FromDegrees(b.Lat, b.Lon))
	}
	return geo.Length(a.X-b.X, a.Y-b.Y, 0)
}

// travelFunc returns the same function as Travel, made fast for a sweep over all pairs of nodes.
func (in *Instance) travelFunc() func(i, j int) float64 {
	if in.TravelTimes != nil || in.Coordinates != Geographic {
		return in.Travel
	}
	points := make([]geo.Point, len(in.Nodes))
	for i, node := range in.Nodes {
		points[i] = geo.FromDegrees(node.Lat, node.Lon)
	}
	return func(i, j int) float64 {
		if j == OpenEnd {
			return 0
		}
		return in.minutes(points[i], points[j])
	}
}

func (in *Instance) minutes(a, b geo.Point) float64 {
	return float64(earthRadius * geo.Angle(a, b) / in.Speed * 60)
}

// service returns the service time of node i, which may be OpenEnd.
func (in *Instance) service(i int) float64 {
	if i == OpenEnd {
		return 0
	}
	return in.Nodes[i].Service
}

func (in *Instance) forbiddenArcs() bitMatrix {
	forbidden := newBitMatrix(len(in.Nodes))
	for _, arc := range in.ForbiddenArcs {
		forbidden.add(arc[0], arc[1])
	}
	return forbidden
}

// timeText writes a point in time for a message, as the user would.
func (in *Instance) timeText(t float64) string {
	if in.ClockTimes {
		return clock.Exact(t)
	}
	return strconv.FormatFloat(t, 'g', 10, 64)
}

// unusable is the time of an arc that no route may take.
var unusable = math.Inf(1)

const earthRadius = 6371.0088 // km
