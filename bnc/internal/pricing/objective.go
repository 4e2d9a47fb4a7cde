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

// SetObjective sets the objective.
func (l *Labeller) SetObjective(p Objective) {
	largest := math.SmallestNonzeroFloat32
	for _, gain := range p.Visits {
		largest = max(largest, math.Abs(gain))
	}
	for _, set := range p.Sets {
		largest = max(largest, math.Abs(set.Gain))
	}
	for _, penalty := range p.Penalties {
		largest = max(largest, penalty.Amount)
	}
	_, exponent := math.Frexp(largest)
	l.unit = math.Ldexp(1, exponent-gainBits)

	l.arcCost = resize(l.arcCost, len(l.arcs))
	l.arcCarried = resize(l.arcCarried, len(l.arcs))
	clear(l.arcCarried)
	for i, gain := range p.Visits {
		l.halfCost[i] = l.costOf(gain / 2)
	}
	for a, arc := range l.arcs {
		l.arcCost[a] = l.halfCost[arc.From] + l.halfCost[arc.To]
	}
	for _, set := range p.Sets {
		cost := l.costOf(set.Gain)
		for _, i := range set.Nodes {
			from := l.arcIndex[int(i)*l.size:][:l.size]
			for _, j := range set.Nodes {
				if a := from[j]; a >= 0 {
					l.arcCost[a] += cost
				}
			}
		}
		l.work += int64(2 * len(set.Nodes) * len(set.Nodes))
	}
	l.setPenalties(p.Penalties)
	for d := range l.directions() {
		for head := range l.sides[d].nodes {
			links := l.sides[d].nodes[head].links
			for k := range links {
				links[k].cost, links[k].carried = l.arcCost[links[k].arc], l.arcCarried[links[k].arc]
			}
		}
	}
	l.work += int64(8 * len(l.arcs))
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

func (l *Labeller) eachArc(i, j int, do func(arc int32)) {
	for _, a := range [2]int32{l.arcIndex[i*l.size+j], l.arcIndex[j*l.size+i]} {
		if a >= 0 {
			do(a)
		}
	}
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
			l.eachArc(int(e[0]), int(e[1]), func(a int32) { l.arcCarried[a] |= slot })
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
