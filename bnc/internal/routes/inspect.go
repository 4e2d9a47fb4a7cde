package routes

// Pricing by inspection (Contardo and Martinelli, 2014). Listed routes are valued one by one, so cuts may have
// full memory, and every pricing is exact and drops the routes that lose more than the gap.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// An inspector prices the routes of a subproblem's pool. Its master has no rows on arcs, and only cuts with full memory.
type inspector struct {
	*env
	pool *pool

	// Scratch space.
	values     []float64 // by route of the pool, at the last inspection
	cutsOf     [][]int32 // by customer: the cuts that have a dual value
	unpairedOn []int32   // by cut: one more than the route that has an unpaired visit to it
	leading    []leader
}

// A leader is a route of the pool with its reduced profit.
type leader struct {
	route int32
	gain  float64
}

// restrict drops the routes that break some branches, or visit a customer that the rules exclude.
func (x *inspector) restrict(branches []tree.Branch, rules *rules) {
	end := x.net.Size() - 1
	named := slices.Clone(rules.excluded)
	for _, branch := range branches {
		a, b := customersOf(branch.Variable, end)
		named[a], named[b] = true, true
	}
	if rules.spans != nil && len(branches) > 0 {
		rules.markLinked(named, branches)
		x.host.Spend(int64(x.pool.count) * 100)
	}
	var customers []int
	x.host.Spend(int64(x.pool.count) * 20)
	x.pool = x.pool.without(func(k int32) bool {
		if !slices.ContainsFunc(x.pool.stops(k), func(i uint16) bool { return named[i] }) {
			return false
		}
		t := x.pool.tour(k, customers[:0])
		customers = t.customers
		return excludesListed(t, branches, rules, end)
	})
	x.report.restriction(x.pool)
}

// excludesListed reports whether a listed route is ruled out. It stands for every order of its customers, so of a branch on
// an arc or an edge only this remains: if that is to be driven, its ends are on one route. Under links it stands for itself.
func excludesListed(t tour, branches []tree.Branch, rules *rules, end int) bool {
	if rules.spans != nil {
		return slices.ContainsFunc(branches, func(branch tree.Branch) bool { return t.breaks(branch, end) }) || !rules.admits(t)
	}
	return slices.ContainsFunc(t.customers, func(i int) bool { return rules.excluded[i] }) ||
		slices.ContainsFunc(branches, func(branch tree.Branch) bool {
			if branch.Kind == tree.Arc || branch.Kind == tree.Edge {
				if a, b := customersOf(branch.Variable, end); !branch.Up || a == 0 || b == 0 {
					return false
				}
				branch.Kind = together
			}
			return t.breaks(branch, end)
		})
}

// price values every route, at dual values that it first moves to where the bound is valid. It returns at most that many
// finds, of those whose reduced profit is above the least.
func (x *inspector) price(duals []float64, most int, least float64) priced {
	m, p := x.master, x.pool
	objective, worth := m.objective(duals)
	cutDuals := duals[m.firstCutRow():]
	x.indexCuts(cutDuals)
	x.values, x.leading = slices.Grow(x.values[:0], len(p.vehicles))[:len(p.vehicles)], x.leading[:0]
	out := priced{lagrangian: lagrangian{duals: duals, worth: worth, best: make([]float64, len(x.net.Types()))}}
	var work int64
	for k := range p.all() {
		stops, vehicle := p.stops(k), int(p.vehicles[k])
		value, size, terms := 0.0, 0.0, len(stops)
		for _, i := range stops {
			value += objective.Visits[i]
			size += math.Abs(objective.Visits[i])
			for _, c := range x.cutsOf[i] {
				if x.unpairedOn[c] == k+1 {
					x.unpairedOn[c], value, size = 0, value-cutDuals[c], size+cutDuals[c]
				} else {
					x.unpairedOn[c] = k + 1
				}
			}
			terms += len(x.cutsOf[i])
		}
		value += roundoff * float64(terms) * size
		x.values[k], out.best[vehicle] = value, max(out.best[vehicle], value)
		if gain := value - duals[m.fleetRow(vehicle)]; gain > least {
			if x.leading = append(x.leading, leader{k, gain}); len(x.leading) >= 2*most+64 {
				least = x.keepLeaders(most)
			}
		}
		if work += int64(10 + 3*terms/2); work > 50_000 {
			x.host.Spend(work)
			work = 0
		}
	}
	x.keepLeaders(most)
	for _, l := range x.leading {
		out.finds = append(out.finds, find{p.tour(l.route, nil), l.gain})
	}
	x.host.Spend(work + int64(150*len(out.finds)))
	out.sum(m)
	x.report.pricing(out, nil)
	return out
}

func (x *inspector) indexCuts(duals []float64) {
	if x.cutsOf == nil {
		x.cutsOf = make([][]int32, x.net.Size())
	}
	for i, cuts := range x.master.cutsOf {
		x.cutsOf[i] = slices.DeleteFunc(append(x.cutsOf[i][:0], cuts...), func(c int32) bool { return duals[c] == 0 })
	}
	x.unpairedOn = make([]int32, len(duals))
}

// keepLeaders sorts the leaders and keeps the best few. It returns the gain of the last.
func (x *inspector) keepLeaders(most int) float64 {
	slices.SortFunc(x.leading, func(a, b leader) int { return cmp.Or(cmp.Compare(b.gain, a.gain), cmp.Compare(a.route, b.route)) })
	x.host.Spend(int64(80 * len(x.leading)))
	if x.leading = x.leading[:min(most, len(x.leading))]; len(x.leading) == 0 {
		return math.Inf(1)
	}
	return x.leading[len(x.leading)-1].gain
}

// fix drops the routes that lost more than the gap at the last inspection, from the pool and from the master.
func (x *inspector) fix(proof lagrangian) {
	gap, p, m := proof.gap(x.host.Target()), x.pool, x.master
	x.pool = p.without(func(k int32) bool { return x.values[k] < proof.best[p.vehicles[k]]-gap })
	x.host.Spend(int64(5 * p.count))
	x.report.fixing(proof, p, x.pool)
	// The master's own sum may round otherwise. A ban that is wrong by that much only costs its value a little.
	m.banAll(func(r *column) bool {
		return m.reducedProfit(r.tour, proof.duals)+proof.duals[m.fleetRow(r.vehicle)] < proof.best[r.vehicle]-gap-leastGain*m.scale
	})
}

func (x *inspector) bytes() int64 {
	if x.pool == nil {
		return int64(8 * cap(x.values))
	}
	return int64(8*cap(x.values)) + x.pool.bytes(nil)
}
