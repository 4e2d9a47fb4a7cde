package routes

// The Lagrangian bound. For any dual values of the right signs, a plan earns at most
//
//	Σ dual(row)·limit(row) + Σ vehicles(k)·max(0, best(k)),
//
// where the first sum leaves out the rows of the fleet, and best(k) is the most that a route of type k is worth: its profit
// less the dual values of its entries in those rows. A plan that holds a route worth best(k) − loss earns at most the bound
// less that loss, on which arc elimination, enumeration and the fixing of routes all rest.

import (
	"math"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

type lagrangian struct {
	duals []float64
	worth float64   // the first sum, rounded up
	best  []float64 // by type, and not negative
	bound float64
}

// sum sets the bound from its parts.
func (l *lagrangian) sum(m *master) {
	routes := 0.0
	for vehicle, best := range l.best {
		routes += m.vehicles(vehicle) * best
	}
	l.bound = l.worth + routes*(1+roundoff*float64(len(l.best)))
}

// gap returns the most that a route may lose against the best of its type, in a plan that reaches the target.
func (l *lagrangian) gap(target float64) float64 {
	return l.bound - target + 4*roundoff*(math.Abs(l.worth)+math.Abs(l.bound)+math.Abs(target))
}

// objective returns what routes are worth at the dual values, and the first sum. It first zeroes the dual values that have
// the wrong sign.
func (m *master) objective(duals []float64) (o pricing.Objective, worth float64) {
	noise := dualNoise * m.scale
	for row, dual := range duals {
		lower, upper := m.limits(row)
		if !(math.Abs(dual) > noise) || dual > 0 && math.IsInf(upper, 1) || dual < 0 && math.IsInf(lower, -1) {
			duals[row] = 0
		}
	}
	o.Visits = make([]float64, m.net.Size())
	magnitude := 0.0
	for i := 1; i < m.net.Size()-1; i++ {
		if math.Abs(m.profits[i]-duals[i]) <= noise && duals[i] > 0 {
			duals[i] = m.profits[i]
		}
		o.Visits[i] = m.profits[i] - duals[i]
		worth += duals[i]
		magnitude += m.profits[i] + math.Abs(duals[i])
	}
	for k, row := range m.demanded {
		dual := duals[m.firstBranchRow()+k]
		if dual*row.perArc != 0 {
			o.Sets = append(o.Sets, pricing.SetGain{Nodes: row.set, Gain: -dual * row.perArc})
		}
		for _, i := range row.set {
			o.Visits[i] -= dual * row.perVisit
		}
		worth += dual * row.least
		magnitude -= dual * (math.Abs(row.least) + float64(len(row.set)))
	}
	for c, dual := range duals[m.firstCutRow():] {
		if dual == 0 {
			continue
		}
		cut := m.cuts[c]
		worth += dual * cut.limit
		magnitude += dual * math.Abs(cut.limit)
		if cut.carried == nil {
			o.Penalties = append(o.Penalties, pricing.Penalty{Subset: &cut.Subset, Amount: dual})
			continue
		}
		o.Sets = append(o.Sets, pricing.SetGain{Nodes: cut.carried.Set, Gain: -dual})
		for _, v := range cut.carried.Visits {
			o.Visits[v.Customer] -= dual * v.Value
			magnitude += dual * math.Abs(v.Value)
		}
	}
	return o, worth + roundoff*float64(len(duals))*magnitude
}
