package routes

import (
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/simplex"
)

// A master is the linear program over the routes generated so far.
//
// Its rows are the first vehicle type, each customer (so row i is node i), the other types, the rows of branches and the
// cuts. Its columns are an artificial variable for each row but the first and the cuts, a surplus variable for each
// customer (see box.go), then the routes. It minimises the negated profit, divided by scale.
type master struct {
	net     *instance.Network
	host    Host
	lp      simplex.Solver
	scale   float64
	profits []float64 // by node

	taken    []tour    // by a dive
	left     []float64 // by type: the vehicles that those leave
	required []bool
	demanded []*branchRow
	cuts     []*cut
	cutsOf   [][]int32 // the subset-row cuts of which each customer is a member
	termsOf  [][]term  // the carried cuts and the rows of branches in which each node has a part
	terms    int       // a measure of the work that both cause
	penalty  float64   // the cost of an artificial variable

	routes []*column
	banned []bool // the route is held at zero until it can be dropped
	known  map[uint64]struct{}

	// Scratch space for a column.
	coefficient []float64
	unpaired    []int32 // by cut: one more than the place of an unpaired visit
	index       []int32
	value       []float64
	seen        []bool
}

func newMaster(net *instance.Network, host Host) *master {
	m := &master{net: net, host: host, known: map[uint64]struct{}{}, cutsOf: make([][]int32, net.Size()), termsOf: make([][]term, net.Size())}
	m.profits = profit.Shared(net)
	m.take(nil)
	m.seen = make([]bool, net.Size())
	largest := math.SmallestNonzeroFloat32
	for i := range net.Size() {
		largest = max(largest, net.Profit(i))
	}
	if largest == math.SmallestNonzeroFloat32 {
		largest = 1
	}
	_, exponent := math.Frexp(largest)
	m.scale = math.Ldexp(1, exponent-1)
	return m
}

func (m *master) firstBranchRow() int { return m.net.Size() - 2 + len(m.net.Types()) }
func (m *master) firstCutRow() int    { return m.firstBranchRow() + len(m.demanded) }
func (m *master) rows() int           { return m.firstCutRow() + len(m.cuts) }
func (m *master) artificials() int    { return m.firstCutRow() - 1 + m.net.Size() - 2 }

func (m *master) fleetRow(vehicle int) int {
	if vehicle == 0 {
		return 0
	}
	return m.net.Size() - 2 + vehicle
}

// vehicles returns how many of a type are left.
func (m *master) vehicles(vehicle int) float64 { return m.left[vehicle] }

// take leaves the vehicles and the customers of some routes out of the subproblems that are loaded next.
func (m *master) take(tours []tour) {
	m.taken, m.left = tours, m.left[:0]
	for _, kind := range m.net.Types() {
		m.left = append(m.left, float64(len(kind.Vehicles())))
	}
	for _, t := range tours {
		m.left[t.vehicle]--
	}
}

// mostRoutes returns the number of routes from which the program drops half.
func (m *master) mostRoutes() int { return 4 * (m.rows() + 20) }

// limits returns the least and the most that a plan can give a row.
func (m *master) limits(row int) (lower, upper float64) {
	switch {
	case row == 0:
		return math.Inf(-1), m.vehicles(0)
	case row < m.net.Size()-1 && m.required[row]:
		return 1, 1
	case row < m.net.Size()-1:
		return math.Inf(-1), 1
	case row < m.firstBranchRow():
		return math.Inf(-1), m.vehicles(row - m.net.Size() + 2)
	case row < m.firstCutRow():
		return m.demanded[row-m.firstBranchRow()].least, math.Inf(1)
	}
	return math.Inf(-1), m.cuts[row-m.firstCutRow()].limit
}

// reset starts the program anew, with no routes.
//
// Here and below the simplex can refuse only a bad index or a NaN. Were it to, the dual values would be poor, but a bound
// holds for any dual values.
func (m *master) reset(required []bool, demanded []*branchRow, cuts []*cut, penalty float64) {
	rows, columns := m.lp.Dims()
	_ = m.lp.DropColumns(slices.Repeat([]bool{true}, columns))
	_ = m.lp.DropRows(slices.Repeat([]bool{true}, rows))
	m.required, m.demanded, m.cuts, m.penalty = required, demanded, slices.Clone(cuts), penalty
	m.routes, m.banned = nil, m.banned[:0]
	clear(m.known)
	m.indexCuts()

	newRows := make([]simplex.Row, m.rows())
	for i := range newRows {
		newRows[i].Lower, newRows[i].Upper = m.limits(i)
	}
	_ = m.lp.AddRows(newRows...)
	artificials := make([]simplex.Column, m.artificials())
	one := []float64{1}
	for k := range artificials {
		artificials[k] = simplex.Column{Index: []int32{int32(k + 1)}, Value: one, Cost: penalty / m.scale, Upper: math.Inf(1)}
	}
	for k := range m.net.Size() - 2 {
		artificials[m.firstCutRow()-1+k] = simplex.Column{Index: []int32{int32(k + 1)}, Value: []float64{-1}, Cost: penalty / m.scale, Upper: math.Inf(1)}
	}
	_ = m.lp.AddColumns(artificials...)
	m.host.Spend(int64(200 * m.rows()))
}

func (m *master) setPenalty(penalty float64) {
	m.penalty = penalty
	for k := range m.artificials() {
		_ = m.lp.SetCost(k, penalty/m.scale)
	}
}

func (m *master) has(t tour) bool {
	_, known := m.known[t.key()]
	return known
}

// add appends routes that the program does not have.
func (m *master) add(routes []*column) {
	columns := make([]simplex.Column, len(routes))
	var indices []int32
	var values []float64
	ends := make([]int, len(routes))
	var work int64
	for k, r := range routes {
		index, value := m.entries(r.tour)
		indices, values = append(indices, index...), append(values, value...)
		ends[k] = len(indices)
		m.known[r.hash] = struct{}{}
		m.banned = append(m.banned, false)
		work += 2*m.columnWork(len(r.customers)) + 200
	}
	start := 0
	for k, end := range ends {
		columns[k] = simplex.Column{
			Index: indices[start:end], Value: values[start:end], Cost: -routes[k].profit / m.scale, Upper: math.Inf(1),
		}
		start = end
	}
	m.routes = append(m.routes, routes...)
	_ = m.lp.AddColumns(columns...)
	m.host.Spend(work)
}

// ban holds the kth route at zero.
func (m *master) ban(k int) {
	if !m.banned[k] {
		m.banned[k] = true
		delete(m.known, m.routes[k].hash)
		_ = m.lp.SetBounds(m.artificials()+k, 0, 0)
	}
}

// banAll holds at zero the routes that are forbidden.
func (m *master) banAll(forbidden func(*column) bool) {
	var work int64
	for k, route := range m.routes {
		if !m.banned[k] && forbidden(route) {
			m.ban(k)
		}
		work += int64(5 * len(route.customers))
	}
	m.host.Spend(work)
}

// usefulRoutes marks the routes that are basic, and as many others as given: those that the last solve priced best.
func (m *master) usefulRoutes(basis simplex.Basis, others int) []bool {
	costs := m.lp.ReducedCosts()[m.artificials():]
	useful := make([]bool, len(m.routes))
	var rest []float64
	for k := range m.routes {
		if useful[k] = basis.Columns[m.artificials()+k] == simplex.Basic; !useful[k] && !m.banned[k] {
			rest = append(rest, costs[k])
		}
	}
	dearest := math.Inf(1)
	if len(rest) > others {
		slices.Sort(rest)
		dearest = rest[others]
	}
	for _, ties := range [2]bool{false, true} {
		for k := len(m.routes) - 1; k >= 0 && others > 0; k-- {
			if !useful[k] && !m.banned[k] && (costs[k] < dearest || ties && costs[k] == dearest) {
				useful[k] = true
				others--
			}
		}
	}
	m.host.Spend(int64(80 * len(m.routes)))
	return useful
}

// trim drops all routes but the basic ones and that many others.
func (m *master) trim(others int) {
	useful := m.usefulRoutes(m.lp.Basis(), others)
	drop := make([]bool, m.artificials()+len(m.routes))
	kept := 0
	for k, r := range m.routes {
		if useful[k] {
			m.routes[kept], m.banned[kept] = r, m.banned[k]
			kept++
			continue
		}
		drop[m.artificials()+k] = true
		if !m.banned[k] {
			delete(m.known, r.hash)
		}
	}
	clear(m.routes[kept:])
	m.routes, m.banned = m.routes[:kept], m.banned[:kept]
	_ = m.lp.DropColumns(drop)
}

// changeCuts drops the marked cuts and appends new ones.
func (m *master) changeCuts(drop []bool, added []*cut) {
	_ = m.lp.DropRows(append(make([]bool, m.firstCutRow()), drop...))
	kept := m.cuts[:0]
	for c, cut := range m.cuts {
		if !drop[c] {
			kept = append(kept, cut)
		}
	}
	m.cuts = slices.Concat(kept, added)
	m.indexCuts()

	first := m.rows() - len(added)
	rows := make([]simplex.Row, len(added))
	for c := range rows {
		rows[c].Lower, rows[c].Upper = m.limits(first + c)
	}
	for k, r := range m.routes {
		index, value := m.entries(r.tour)
		for e, row := range index {
			if c := int(row) - first; c >= 0 {
				rows[c].Index = append(rows[c].Index, int32(m.artificials()+k))
				rows[c].Value = append(rows[c].Value, value[e])
			}
		}
		m.host.Spend(m.columnWork(len(r.customers)))
	}
	_ = m.lp.AddRows(rows...)
}

// solve returns the program's profit, and whether that is optimal.
func (m *master) solve(maxPivots int) (value float64, optimal bool) {
	result := m.lp.Solve(context.Background(), simplex.Settings{Spend: m.host.Spend, MaxIterations: maxPivots})
	m.host.CountPivots(result.Iterations)
	return -result.Objective * m.scale, result.Status == simplex.Optimal
}

// duals returns what a unit of each row is worth in profit.
func (m *master) duals(into []float64) []float64 {
	into = into[:0]
	for _, dual := range m.lp.Duals() {
		into = append(into, -dual*m.scale)
	}
	return into
}

// A share is a route with its weight in a solution.
type share struct {
	*column
	weight float64
}

// support returns the routes that the last solve used.
func (m *master) support() (shares []share) {
	for k, weight := range m.lp.Values()[m.artificials():] {
		if weight > integrality {
			shares = append(shares, share{m.routes[k], weight})
		}
	}
	return shares
}

// artificial returns the sum of the artificial variables in the last solve.
func (m *master) artificial() (sum float64) {
	values := m.lp.Values()
	for _, amount := range values[:min(m.artificials(), len(values))] {
		sum += amount
	}
	return sum
}

func (m *master) bytes() int64 {
	bytes := int64(m.rows() * (2000 + 16*m.rows()))
	for _, r := range m.routes {
		bytes += 8 * r.bytes()
	}
	return bytes
}
