package routes

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/simplex"
)

// Candidates are first ranked by a few pivots on the routes at hand, and the best then probed by rounds of pricing.
const (
	visitsRanked, pairsRanked = 8, 16
	// Of each kind of aggregate so many are ranked, if they are at least leastFraction from a whole number.
	aggregatesRanked, leastFraction = 6, 0.02
	rankPivots                      = 50
	rootProbes, probeRounds         = 5, 8
	// On listed routes a probe is only those few pivots, so there are more.
	listedProbes = 16
)

func variable(kind tree.Kind, a, b int) tree.Variable {
	return tree.Variable{Kind: kind, A: int32(a), B: int32(b)}
}

// flows sums the weights of the shares by variable, in the order in which the variables are first met.
type flows struct {
	list  []tree.Candidate
	place map[tree.Variable]int
}

func (f *flows) add(kind tree.Kind, a, b int, weight float64) {
	v := variable(kind, a, b)
	k, known := f.place[v]
	if !known {
		if f.place == nil {
			f.place = map[tree.Variable]int{}
		}
		k, f.place[v] = len(f.list), len(f.list)
		f.list = append(f.list, tree.Candidate{Variable: v})
	}
	f.list[k].Value += weight
}

// fractional returns at most that many variables that are not whole, those nearest to a half first.
func (f *flows) fractional(most int, weight func(tree.Candidate) float64) []tree.Candidate {
	list := slices.DeleteFunc(f.list, func(c tree.Candidate) bool { return c.Value < integrality || c.Value > 1-integrality })
	merit := func(c tree.Candidate) float64 { return c.Value * (1 - c.Value) * weight(c) }
	slices.SortStableFunc(list, func(a, b tree.Candidate) int { return cmp.Compare(merit(b), merit(a)) })
	return list[:min(most, len(list))]
}

func (e *env) arcFlows(shares []share) *flows {
	var arcs flows
	for _, s := range shares {
		s.eachArc(e.net.Size()-1, func(i, j int) { arcs.add(tree.Arc, i, j, s.weight) })
		e.host.Spend(int64(40 * len(s.customers)))
	}
	return &arcs
}

// A brancher chooses among the variables of a subproblem whose master is solved. It leaves the master's solution as it
// found it, but adds rows, so the master must be loaded anew for anything but estimates.
type brancher struct {
	*env
	rules    *rules
	branches []tree.Branch
	value    float64
	listed   bool
	trial    []tree.Variable // the aggregates that have a free row, after the master's own
}

// candidates returns the variables to branch on, the best first, or false if the branches already force a route that
// is not feasible.
func (b *brancher) candidates() (list []tree.Candidate, possible bool) {
	shares := b.master.support()
	// While the solution breaks a link, that is nearly always the best thing to branch on.
	if list = b.linked(shares); len(list) > 0 {
		list = append(list, b.visits(shares)...)
	} else {
		list = slices.Concat(b.aggregates(shares), b.visits(shares), b.pairs(shares))
	}
	seen := map[tree.Variable]bool{}
	list = slices.DeleteFunc(list, func(c tree.Candidate) (again bool) {
		again, seen[c.Variable] = seen[c.Variable], true
		return again
	})
	b.master.lp.Save()
	switch {
	case b.listed && len(list) > 0:
		return list, true
	case len(list) > 0:
		return b.rank(list), true
	}

	// A whole solution that was not accepted has a route that breaks a rule which pricing relaxes, or routes that
	// contradict each other.
	shares = slices.DeleteFunc(shares, func(s share) bool { return s.weight < 1-integrality })
	for _, s := range shares {
		if !s.proper || !b.model.Types[s.vehicle].Fits(s.customers) {
			return b.exclude([]share{s})
		}
	}
	if shares = b.contradiction(shares); shares == nil {
		return nil, true
	}
	if list = b.delay(shares); len(list) > 0 {
		return list, true
	}
	return b.exclude(shares)
}

// exclude returns a candidate that avoids some routes, which no plan holds together, or else forces more of them: an arc, or
// the type of one. It returns false if they are forced already.
func (b *brancher) exclude(shares []share) (list []tree.Candidate, possible bool) {
	var variables []tree.Variable
	for _, s := range shares {
		s.eachArc(b.net.Size()-1, func(i, j int) { variables = append(variables, variable(tree.Arc, i, j)) })
		if len(b.net.Types()) > 1 {
			variables = append(variables, variable(servedBy, s.customers[0], s.vehicle))
		}
	}
	if variables = slices.DeleteFunc(variables, b.rules.forces); len(variables) == 0 {
		return nil, false
	}
	return []tree.Candidate{{Variable: variables[0], Value: 0.5}}, true
}

// leads reports whether i is the first node of its crew, or has none.
func (e *env) leads(i int) bool {
	return e.model.CrewOf == nil || e.model.CrewOf[i] == nil || e.model.CrewOf[i][0] == i
}

// aggregates returns the best candidates on groups, and gives each a free row.
func (b *brancher) aggregates(shares []share) (list []tree.Candidate) {
	groups, m := b.groups(), b.master
	var counted [aggregateKinds][]tree.Candidate
	merit := map[tree.Variable]float64{}
	for _, t := range groups.aggregates {
		if b.listed && t.Kind == entriesInto {
			continue
		}
		value := 0.0
		for _, s := range shares {
			value += s.weight * float64(groups.count(s.tour, t.Variable))
		}
		if part := value - math.Floor(value); part > leastFraction && part < 1-leastFraction {
			counted[t.Kind-visitsByService] = append(counted[t.Kind-visitsByService], tree.Candidate{Variable: t.Variable, Value: value})
			merit[t.Variable] = part * (1 - part) * t.weight
		}
	}
	b.host.Spend(int64(3 * len(groups.aggregates) * len(shares) * b.net.Size() / b.net.Vehicles()))
	for _, kind := range counted {
		slices.SortStableFunc(kind, func(x, y tree.Candidate) int { return cmp.Compare(merit[y.Variable], merit[x.Variable]) })
		list = append(list, kind[:min(len(kind), aggregatesRanked)]...)
	}
	for _, c := range list {
		row := simplex.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
		for k, route := range m.routes {
			if count := groups.count(route.tour, c.Variable); count > 0 {
				row.Index, row.Value = append(row.Index, int32(m.artificials()+k)), append(row.Value, float64(count))
			}
		}
		_ = m.lp.AddRows(row)
		b.trial = append(b.trial, c.Variable)
		b.host.Spend(int64(100 * len(m.routes)))
	}
	if len(list) > 0 {
		m.solve(0)
	}
	return list
}

// visits returns the best candidates on whether a customer is visited, and by which type of vehicle.
func (b *brancher) visits(shares []share) []tree.Candidate {
	var visits, types flows
	for _, s := range shares {
		for _, i := range s.customers {
			if !b.master.required[i] && b.leads(i) {
				visits.add(tree.Visit, i, 0, s.weight)
			}
			if len(b.net.Types()) > 1 {
				types.add(servedBy, i, s.vehicle, s.weight)
			}
		}
		b.host.Spend(int64(40 * len(s.customers)))
	}
	types.list = slices.DeleteFunc(types.list, func(c tree.Candidate) bool { return b.rules.forces(c.Variable) })
	profit := func(c tree.Candidate) float64 { return b.master.profits[c.A] + leastGain*b.master.scale }
	return slices.Concat(visits.fractional(visitsRanked, profit), types.fractional(visitsRanked, profit))
}

// pairs returns the best candidates on two customers: that they share a listed route, or else an edge or an arc.
func (b *brancher) pairs(shares []share) []tree.Candidate {
	var pairs flows
	for _, s := range shares {
		for k, i := range s.customers {
			if b.listed {
				for _, j := range s.customers[:k] {
					pairs.add(together, min(i, j), max(i, j), s.weight)
				}
				b.host.Spend(int64(40 * k))
			} else if k > 0 && b.net.Symmetric() {
				if low, high := min(s.customers[k-1], i), max(s.customers[k-1], i); !b.rules.forces(variable(tree.Edge, low, high)) {
					pairs.add(tree.Edge, low, high, s.weight)
				}
			}
		}
		b.host.Spend(int64(40 * len(s.customers)))
	}
	if b.listed {
		return pairs.fractional(pairsRanked, func(c tree.Candidate) float64 {
			return b.net.Profit(int(c.A)) + b.net.Profit(int(c.B)) + leastGain*b.master.scale
		})
	}
	length := func(c tree.Candidate) float64 { return b.net.Leg(int(c.A), int(c.B)) + leastGain*b.net.Limit() }
	if edges := pairs.fractional(pairsRanked, length); len(edges) > 0 {
		return edges
	}
	arcs := b.arcFlows(shares)
	arcs.list = slices.DeleteFunc(arcs.list, func(c tree.Candidate) bool { return b.rules.forces(c.Variable) })
	return arcs.fractional(pairsRanked, length)
}

// rank orders candidates by what their branches cost the program with the routes that it has, and keeps the best few.
func (b *brancher) rank(list []tree.Candidate) []tree.Candidate {
	gap := max(b.value-b.host.Target(), leastGain*b.master.scale)
	score := make(map[tree.Variable]float64, len(list))
	for _, c := range list {
		score[c.Variable] = 1
		for side := range 2 {
			value := b.estimate(c.Branch(side))
			if math.IsNaN(value) {
				value = b.value
			}
			score[c.Variable] *= min(max(b.value-value, 1e-4*gap), 3*gap)
		}
	}
	slices.SortStableFunc(list, func(x, y tree.Candidate) int { return cmp.Compare(score[y.Variable], score[x.Variable]) })
	return list[:min(len(list), b.probes())]
}

// estimate returns the master's value after a few pivots under a branch: without the routes that it rules out, and with
// the visits that it implies.
func (b *brancher) estimate(branch tree.Branch) float64 {
	m, end := b.master, b.net.Size()-1
	if k := slices.Index(b.trial, branch.Variable); k >= 0 && branch.Up {
		_ = m.lp.SetRowBounds(m.rows()+k, float64(branch.Limit), math.Inf(1))
	} else if k >= 0 {
		_ = m.lp.SetRowBounds(m.rows()+k, math.Inf(-1), float64(branch.Limit))
	}
	first, second := customersOf(branch.Variable, end)
	for _, i := range [2]int{first, second} {
		if branch.Up && i > 0 {
			_ = m.lp.SetRowBounds(i, 1, 1)
		}
	}
	var linked *rules
	if len(b.model.Links) > 0 {
		linked = b.rulesOf(append(slices.Clip(b.branches), branch))
		for i, required := range linked.required[:end] {
			if required && i > 0 {
				_ = m.lp.SetRowBounds(i, 1, 1)
			}
		}
		b.host.Spend(int64(len(m.routes) * 300))
	}
	for k, route := range m.routes {
		if route.breaks(branch, end) || linked != nil && !linked.admits(route.tour) {
			_ = m.lp.SetBounds(m.artificials()+k, 0, 0)
		}
	}
	b.host.Spend(int64(len(m.routes) * 30))
	value, _ := m.solve(rankPivots)
	_ = m.lp.Restore()
	return value
}

// probes returns how many candidates are worth probing: more near the root, where a choice matters most.
func (b *brancher) probes() int {
	if b.listed {
		return listedProbes
	}
	return max(rootProbes-len(b.branches)/3, 1)
}
