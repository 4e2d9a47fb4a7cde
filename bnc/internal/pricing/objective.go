package pricing

import (
	"math"
	"math/bits"
)

// gainBits is the size of the largest gain as a whole number. Sums over thousands of legs then stay within int64.
const gainBits = 44

// An Objective gives a route its value: the gains of its visits and of its arcs, less its penalties.
type Objective struct {
	Visits    []float64 // by node; 0 at the start and the end
	Sets      []SetGain
	Penalties []Penalty
}

// A SetGain is earned for each arc with both ends in a set of nodes.
type SetGain struct {
	Nodes []int32
	Gain  float64
}

// A Subset is a set of customers whose visits are counted in pairs. An unpaired visit is forgotten when the route takes
// an edge that is not listed (Pecin, Pessoa, Poggi and Uchoa, 2017).
type Subset struct {
	Members []int32
	Edges   [][2]int32
	Nodes   []int32 // the members and the ends of the edges
	// Slot is the bit that stands for the subset in a label. Subsets that are priced together and share a node must
	// differ in it; see [TakeSlot].
	Slot uint64
}

// A Penalty is paid for each pair of visits to a subset. It is not negative.
type Penalty struct {
	*Subset
	Amount float64
}

// costs are an objective in whole numbers, negated. An arc costs half of each end's visit, and what sets add.
type costs struct {
	unit      float64 // the value of one unit of cost
	halfCost  []int64
	setCost   []int64  // by pair of nodes
	carried   []uint64 // by pair of nodes: the slots of penalties that survive the arc
	penalties []nodePenalties
	hasSets   bool
	hasEdges  bool
}

func newCosts(n int) costs {
	return costs{halfCost: make([]int64, n), setCost: make([]int64, n*n), carried: make([]uint64, n*n), penalties: make([]nodePenalties, n)}
}

// SetObjective sets the objective.
func (l *Labeller) SetObjective(o Objective) {
	largest := math.SmallestNonzeroFloat32
	for _, gain := range o.Visits {
		largest = max(largest, math.Abs(gain))
	}
	for _, set := range o.Sets {
		largest = max(largest, math.Abs(set.Gain))
	}
	for _, penalty := range o.Penalties {
		largest = max(largest, penalty.Amount)
	}
	_, exponent := math.Frexp(largest)
	l.unit = math.Ldexp(1, exponent-gainBits)

	for i, gain := range o.Visits {
		l.halfCost[i] = l.costOf(gain / 2)
	}
	l.setSets(o.Sets)
	l.setPenalties(o.Penalties)
}

func (l *Labeller) setSets(sets []SetGain) {
	if l.hasSets {
		clear(l.setCost)
		l.work += int64(len(l.setCost) / 4)
	}
	l.hasSets = len(sets) > 0
	for _, set := range sets {
		cost := l.costOf(set.Gain)
		for _, i := range set.Nodes {
			from := l.setCost[int(i)*l.size:][:l.size]
			for _, j := range set.Nodes {
				from[j] += cost
			}
		}
		l.work += int64(len(set.Nodes) * len(set.Nodes))
	}
}

// costOf returns the cost that stands for a value: its negative in whole units, rounded down.
func (l *Labeller) costOf(value float64) int64 {
	return int64(min(max(math.Floor(-value/l.unit), -unreached), unreached))
}

// ceilingFor returns a cost above that of every route worth at least the floor.
func (l *Labeller) ceilingFor(floor float64) int64 { return min(l.costOf(floor)+1, unreached-1) }

func (l *Labeller) valueOf(cost int64) float64 {
	value := -float64(cost) * l.unit
	return value + math.Abs(value)*0x1p-52
}

// nodePenalties holds the penalties at one node, by slot.
type nodePenalties struct {
	member uint64 // the slots of the subsets that hold the node
	amount [64]int64
}

func (t *nodePenalties) sum(slots uint64) (sum int64) {
	for ; slots != 0; slots &= slots - 1 {
		sum += t.amount[bits.TrailingZeros64(slots)&63]
	}
	return sum
}

func (l *Labeller) setPenalties(penalties []Penalty) {
	if l.hasEdges {
		clear(l.carried)
		l.work += int64(len(l.carried) / 4)
	}
	l.hasEdges = len(penalties) > 0
	for i := range l.penalties {
		l.penalties[i].member = 0
	}
	for _, penalty := range penalties {
		slot := penalty.Slot
		for _, i := range penalty.Nodes {
			l.penalties[i].amount[bits.TrailingZeros64(slot)] = l.costOf(-penalty.Amount)
		}
		for _, i := range penalty.Members {
			l.penalties[i].member |= slot
		}
		for _, e := range penalty.Edges {
			l.carried[int(e[0])*l.size+int(e[1])] |= slot
			l.carried[int(e[1])*l.size+int(e[0])] |= slot
		}
		l.work += int64(8 * len(penalty.Edges))
	}
}

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
