package heur

import (
	"github.com/topstmin/topstmin/internal/bitset"
	"github.com/topstmin/topstmin/internal/nearby"
	"github.com/topstmin/topstmin/internal/splitmix"
)

// An editor changes a solution. It holds what the moves share: the solution, the weights of time, scratch
// space and the count of work.
type editor struct {
	*solution
	splitmix.Random
	weights
	before *solution // the solution as it was when the step began
	work   int64
	centre int32 // of the last ruin

	detour []float64 // per customer, the time that a visit cost when it was last looked at
	absent []float64 // per mandatory customer, a weight that grows while it is left out

	candidates []candidate
	listed     nearby.Marks // the customers that are, or were in this step, among the candidates
	moved      []int32      // the stops whose arcs may have changed since the routes were last shortened
	queued     []bool       // per stop, whether it is in moved
	ruined     []int32      // the routes that strings were cut from
	one, other []int32
	group      bitset.Set
	paths      nearby.Paths
	swaps      nearby.Swaps
}

// weights turn time into worth.
type weights struct {
	rate         float64 // what the solution earns per unit of time, on average
	penalty      float64 // the cost of a unit of time past the limit
	seekFeasible bool    // profit is ignored, and optional customers are only visited where that saves time
}

// A candidate is a customer that waits to be inserted. The highest key goes first.
type candidate struct {
	id  int32
	key float32
}

func newEditor(t *problem, seed uint64) editor {
	d := newSolution(t)
	e := editor{
		solution: d, Random: splitmix.New(seed),
		detour: make([]float64, t.End), absent: make([]float64, t.End),
		listed: nearby.NewMarks(int(t.End)), queued: make([]bool, len(d.stops)), group: make(bitset.Set, t.Words),
	}
	for _, c := range t.Required {
		e.absent[c] = 1
	}
	return e
}

func (e *editor) count(work int) { e.work += int64(work) }

func (e *editor) anyCustomer() int32 { return 1 + int32(e.Below(e.Customers())) }

// value returns what a visit to c is worth at the present weights.
func (e *editor) value(c int32) float64 {
	if e.seekFeasible {
		return 0
	}
	return e.worth[c]
}

// excess returns the time by which a route of the given length is late.
func (e *editor) excess(length float64) float64 {
	if length > e.limit {
		return length - e.limit
	}
	return 0
}

// touch notes that an arc at stop u has changed.
func (e *editor) touch(u int32) {
	if !e.queued[u] && e.isCustomer(u) {
		e.queued[u] = true
		e.moved = append(e.moved, u)
	}
}

// put inserts customer c after stop u.
func (e *editor) put(c, u int32) {
	e.touch(u)
	e.touch(c)
	e.insert(c, u)
	e.count(costEdit)
}

// drop takes customer c off its route.
func (e *editor) drop(c int32) {
	e.touch(e.stops[c].prev)
	e.detour[c] = e.remove(c)
	e.count(costEdit)
}

// enlist makes c a candidate, unless it has been one in this step.
func (e *editor) enlist(c int32) {
	if !e.listed.Has(c) {
		e.listed.Add(c)
		e.candidates = append(e.candidates, candidate{id: c})
	}
}

// refresh measures the routes that have changed.
func (e *editor) refresh() {
	for r := range e.vehicles() {
		if e.routes[r].stale {
			e.measure(r)
			e.checkExactly(r)
			e.count(costMeasure * int(e.routes[r].size+2))
		}
	}
	e.count(len(e.routes))
}

// The work of each basic operation, in units of about a nanosecond.
const (
	costStep     = 300 // the fixed part of a step
	costEdit     = 25  // inserting or removing a customer
	costMeasure  = 3   // measuring a stop
	costScan     = 2   // passing over a neighbour or a customer
	costPlace    = 5   // evaluating one place for a customer
	costExchange = 10  // evaluating the exchange of two arcs
	costSwap     = 45  // drawing and evaluating a swap
	costSort     = 30  // ordering one candidate
)
