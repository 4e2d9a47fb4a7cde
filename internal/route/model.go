package route

const (
	// MaxBreaks is the most breaks that a vehicle has.
	MaxBreaks = 4
	// MaxKinds is the most kinds of load: eight of the user's, and the count of stops.
	MaxKinds = 9
)

// A Model holds what all vehicles share. It is read-only, and so is safe for concurrent use.
type Model struct {
	// Size is the number of nodes, and End the last of them.
	Size, End int
	// Types are in the order of the network's.
	Types []*Type
	// NodeOf is by index of the instance: the node of that customer, the first of its crew, or 0 if it has none.
	NodeOf []int
	// Legs are those of the fastest vehicle, Size × Size by rows. An arc that no route can use has +Inf.
	Legs []float64
	// Half is half the service of each customer, and 0 for the start and the end.
	Half []float64
	// Windows is nil unless some customer has several. It then holds those of each such customer, on the common clock,
	// in order and disjoint.
	Windows [][]Window
	// Demand is by kind and then by node. It has only the kinds that can fill some vehicle, the scarcest first. A limit
	// on the number of stops is a kind of which every customer needs 1.
	Demand [][]float64

	// Crews lists the customers that several vehicles serve together. Each is that many consecutive nodes, which are in
	// conflict with each other and are visited all or none. The first has the whole profit.
	Crews [][]int
	// Links ties the first node of each crew to the others, and each visit to the one that it comes after. A link of the
	// second sort names a crew by its first node.
	Links []Link
	// CrewOf and LinksAt are nil if there are no links. Otherwise they hold, for each node, its crew or nil, and the
	// indices of the links that name it.
	CrewOf  [][]int
	LinksAt [][]int32

	// Rounding is the allowance for rounding that the limits include, as a share of a sum.
	Rounding float64
	// Judge holds the problem in the user's own numbers.
	Judge Judge
}

// Nodes translates a plan from indices of the instance. The visits to a crew's customer get its nodes in turn. It drops
// whatever has no node, or no node left.
func (m *Model) Nodes(plan [][]int) [][]int {
	translated, visits := make([][]int, len(plan)), make([]int, m.Size)
	for r, indices := range plan {
		for _, index := range indices {
			if index < 0 || index >= len(m.NodeOf) || m.NodeOf[index] == 0 {
				continue
			}
			first := m.NodeOf[index]
			if visits[first] == 0 || m.CrewOf != nil && visits[first] < len(m.CrewOf[first]) {
				translated[r] = append(translated[r], first+visits[first])
				visits[first]++
			}
		}
	}
	return translated
}

// A Window is a span in which the time of a visit may lie.
type Window struct{ Earliest, Latest float64 }

// A Link binds two customers if both are visited. On the common clock,
//
//	Min ≤ time(To) − time(From) ≤ Max,
//
// where Max may be +Inf. A crew's links have Min and Max within the allowance of 0.
type Link struct {
	From, To    int
	Min, Max    float64
	SameVehicle bool
}

// A Break begins between Earliest and Latest on its vehicle's clock, and lies on a leg.
type Break struct{ Duration, Earliest, Latest float64 }

// A Type is the model for a set of vehicles that can stand in for each other.
type Type struct {
	*Model
	// Vehicles are the indices of its vehicles, in increasing order.
	Vehicles []int
	// Leave is when it leaves its start, on the common clock.
	Leave float64
	// First and Last are the legs from its start and to its end, at its own speed.
	First, Last []float64
	// Slower is the share by which it takes longer to travel than the fastest vehicle.
	Slower float64
	// Earliest and Latest bound the time of each visit, by its windows and the fastest ways there and on. They are +Inf
	// and -Inf for a customer that the type does not serve, 0 and 0 for the start, and 0 and the limit for the end.
	Earliest, Latest []float64
	// Capacity is by kind, as Demand is. It is +Inf for a kind that cannot fill this type.
	Capacity []float64
	// Breaks are those that it may come to owe, in order.
	Breaks []Break
	// EndBy is the latest time at the end, by the number of breaks taken. A route that ends later owes another.
	EndBy Times
	// OffClock is the time that its clock leaves out: all before leaving the start, and the end's service.
	OffClock float64
}

// Leg returns the leg from i to j at the type's own speed. Whether the type serves them is for the windows to say.
func (t *Type) Leg(i, j int) float64 {
	if i == 0 {
		return t.First[j]
	}
	if j == t.End {
		return t.Last[i]
	}
	return t.AtOwnSpeed(i, j, t.Legs[i*t.Size+j])
}

// AtOwnSpeed turns the fastest vehicle's leg between two customers into this type's.
func (t *Type) AtOwnSpeed(i, j int, leg float64) float64 {
	if t.Slower > 0 {
		leg += float64(t.Slower * (leg - (t.Half[i] + t.Half[j])))
	}
	return leg
}

// Serves reports whether customer i may fit a route of this type.
func (t *Type) Serves(i int) bool { return t.Earliest[i] <= t.Latest[i] }

// Limit returns the latest time at the end. It is finite.
func (t *Type) Limit() float64 { return t.Latest[t.End] }

// Simple reports whether [Type.Wait] and Latest say all about the times of one route: there are no breaks, and no
// customer has several windows.
func (t *Type) Simple() bool { return len(t.Breaks) == 0 && t.Windows == nil }

// A Carrier lets a network hand its model to [Of] without exporting a name. The network embeds it.
type Carrier struct{ model *Model }

// Carry returns the carrier of a model.
func Carry(m *Model) Carrier { return Carrier{m} }

func (c Carrier) carried() *Model { return c.model }

// Of returns the model of an *instance.Network.
func Of(network interface{ carried() *Model }) *Model { return network.carried() }
