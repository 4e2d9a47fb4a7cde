package formulation

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

// Absent stands for a column that the model does not have.
const Absent = -1

// ColumnKind says what a variable means.
type ColumnKind uint8

// The variables, with the paper's names.
const (
	Visit   ColumnKind = iota // y: customer I is visited
	Travel                    // x: arc (I, J) is driven
	Time                      // z: time used on reaching J from I; w in a shifted model
	RouteID                   // v: the first customer of I's route
	Above                     // u: v_I > v_J, for a conflict
	Rank                      // o: grows along arcs of tiny time
)

// RowKind says what a constraint is for.
type RowKind uint8

// The constraints. An integer point that meets them all is a plan, but for cycles of zero time,
// which only Ordering rows exclude, and for the tolerance of the solver that found it.
const (
	Departures   RowKind = iota // Σ x_0j ≤ m, or ≤ 1 for each vehicle
	Enter                       // Σ x_ik = y_k
	Leave                       // Σ x_kj = y_k
	Once                        // mixed: Σ_r y_kr ≤ 1, or = 1 if k is mandatory
	Flow                        // Σ z_kj − Σ z_ik = Σ leg_kj x_kj, or ≥ where routes may wait
	TimeUpper                   // z_ij ≤ latest_j x_ij
	TimeLower                   // z_ij ≥ (earliest_i + leg_ij) x_ij, an equation at the start
	FirstLower                  // compact: v_k ≥ k x_0k
	FirstUpper                  // compact: v_k ≤ k x_0k + N (1 − x_0k), with N customers
	ForwardLower                // compact: v_j ≥ v_i − N (1 − x_ij)
	ForwardUpper                // compact: v_j ≤ v_i + N (1 − x_ij)
	ApartAbove                  // compact: v_i ≥ v_j + 1 − (N+1)(1 − u_ij)
	ApartBelow                  // compact: v_i ≤ v_j − 1 + (N+1) u_ij
	Conflict                    // mixed: Σ_{i ∈ C_k} y_ir ≤ |C_k| (1 − y_kr)
	Load                        // mixed: Σ demand_k y_kr ≤ capacity_r
	Ordering                    // o_j ≥ o_i + 1 − N (1 − x_ij)
	Unservable                  // 0 ≥ 1: a mandatory customer fits no route
)

// Subject names the nodes and the vehicle that a column or row is about. Fields that do not apply
// are Absent.
type Subject struct{ I, J, Vehicle int32 }

// Column is a variable. Its bounds are finite.
type Column struct {
	Kind ColumnKind
	Subject
	Integer              bool
	Profit, Lower, Upper float64
}

// Row is the constraint Lower ≤ Σ Value[k]·column[Index[k]] ≤ Upper. It is an equation, or one of
// its sides is infinite.
type Row struct {
	Kind RowKind
	Subject
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// Arc is a usable arc, in the network's numbering.
type Arc struct{ From, To int32 }

// Model is a program that maximises the profit of its columns plus the network's base profit.
type Model struct {
	Columns []Column
	Rows    []Row
	// Arcs lists the usable arcs by tail, then by head.
	Arcs []Arc
	// Copies is 1 in the compact model and the number of vehicles in the mixed one.
	Copies int

	net         *instance.Network
	settings    Settings
	out, in     [][]int32 // indices into Arcs, by node
	visit       []int32   // by copy, then by customer
	drive, time []int32   // by copy, then by arc
}

func (m *Model) customers() int { return m.net.Size() - 2 }

// Y returns the column of customer k in a copy, or Absent. The y columns come first, then the x columns.
func (m *Model) Y(k, vehicle int) int { return int(m.visit[vehicle*m.customers()+k-1]) }

// X returns the column of Arcs[arc] in a copy, or Absent if that vehicle cannot drive it.
func (m *Model) X(arc, vehicle int) int { return int(m.drive[vehicle*len(m.Arcs)+arc]) }

// Z returns the time column of Arcs[arc] in a copy, or Absent.
func (m *Model) Z(arc, vehicle int) int { return int(m.time[vehicle*len(m.Arcs)+arc]) }

// Out returns the indices into Arcs of the arcs that leave node i. The slice is read-only.
func (m *Model) Out(i int) []int32 { return m.out[i] }

// In returns the indices into Arcs of the arcs that enter node i. The slice is read-only.
func (m *Model) In(i int) []int32 { return m.in[i] }

// Plan follows the driven arcs of an integer point from the start, and returns the routes in the
// network's numbering. Where vehicles are unlike, route r is that of vehicle r. It reports false if
// those routes do not use up the driven arcs. It checks neither durations nor conflicts.
func (m *Model) Plan(values []float64) (instance.Plan, bool) {
	end := m.net.Size() - 1
	next := make([]int, end)
	var first []int
	driven := 0
	for vehicle := range m.Copies {
		for a, arc := range m.Arcs {
			if x := m.X(a, vehicle); x == Absent || values[x] < 0.5 {
				continue
			}
			driven++
			if arc.From == 0 {
				first = append(first, int(arc.To))
			} else {
				next[arc.From] = int(arc.To)
			}
		}
		if len(m.net.Types()) > 1 && len(first) == vehicle {
			first = append(first, end) // it stays home
			driven++
		}
	}
	plan := instance.Plan{}
	for _, k := range first {
		var route []int
		for k != end {
			if next[k] == 0 {
				return nil, false
			}
			route = append(route, k)
			k, next[k] = next[k], 0
		}
		plan = append(plan, route)
		driven -= len(route) + 1
	}
	return plan, driven == 0
}

// Largest returns the greatest magnitude of a finite number in the model.
func (m *Model) Largest() float64 {
	largest := m.net.BaseProfit()
	see := func(values ...float64) {
		for _, v := range values {
			if !math.IsInf(v, 0) {
				largest = max(largest, math.Abs(v))
			}
		}
	}
	for _, c := range m.Columns {
		see(c.Profit, c.Upper)
	}
	for _, r := range m.Rows {
		see(r.Lower, r.Upper)
		see(r.Value...)
	}
	return largest
}
