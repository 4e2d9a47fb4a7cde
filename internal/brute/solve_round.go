package brute

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// isRound reports whether an instance has a rule that only the search for rounds knows.
func isRound(in *instance.Instance) bool {
	shared := instance.Vehicle{Capacities: in.Capacities, MaxStops: in.MaxStops, Breaks: in.Breaks}
	return slices.ContainsFunc(append(slices.Clip(in.Fleet), shared), func(v instance.Vehicle) bool {
		return v.Capacities != nil || v.MaxStops != nil || v.Breaks != nil
	}) || slices.ContainsFunc(in.Nodes, func(node instance.Node) bool { return node.Windows != nil || node.Crew > 1 || node.After != nil })
}

// solveRound tries the sets of customers, the most profitable first.
func solveRound(in *instance.Instance) (profit float64, plan instance.Plan, feasible bool) {
	r := newRound(in)
	earned, sets := make([]float64, 1<<len(r.nodes)), []int{}
	for set := range earned {
		for k, node := range r.nodes {
			earned[set] += float64(node.Profit * float64(set>>k&1))
		}
		if set&r.mandatory == r.mandatory {
			sets = append(sets, set)
		}
	}
	slices.SortStableFunc(sets, func(a, b int) int { return cmp.Compare(earned[b], earned[a]) })
	s := r.newSharing(in)
	for _, set := range sets {
		if !s.share(r.needs(set), nil, 0, func(found instance.Plan) bool { plan = found; return false }) {
			return in.Profit(plan), plan, true
		}
	}
	return 0, nil, false
}

// roundPlans is Plans for a round.
func roundPlans(in *instance.Instance, yield func(instance.Plan) bool) {
	r := newRound(in)
	s := r.newSharing(in)
	for set := range 1 << len(r.nodes) {
		if set&r.mandatory == r.mandatory && !s.share(r.needs(set), nil, 0, yield) {
			return
		}
	}
}

// needs holds the number of vehicles that each customer still needs.
type needs [16]int8

func (r *round) needs(set int) (n needs) {
	for k, node := range r.nodes {
		n[k] = int8(node.Crew * (set >> k & 1))
	}
	return n
}

// less returns the needs after a route through a set, and whether each of its customers had one.
func (n needs) less(set int) (needs, bool) {
	for k := 0; set != 0; k, set = k+1, set>>1 {
		if n[k] -= int8(set & 1); n[k] < 0 {
			return n, false
		}
	}
	return n, true
}

// A sharing gives each vehicle in turn one of its routes, or none.
type sharing struct {
	*round
	alike bool
	bySet [][][]order      // by vehicle; the empty set has the one route that stays home
	known []map[needs]bool // by vehicle: what coverable has found
}

func (r *round) newSharing(in *instance.Instance) *sharing {
	s := &sharing{round: r, alike: len(in.Fleet) == 0}
	visits := 0
	for _, node := range r.nodes {
		visits += node.Crew
	}
	for v := range max(len(in.Fleet), min(in.Vehicles, visits)) {
		if s.known = append(s.known, map[needs]bool{}); s.alike && v > 0 {
			s.bySet = append(s.bySet, s.bySet[0])
			continue
		}
		bySet := make([][]order, 1<<len(r.nodes))
		for _, o := range append(newCarer(in, v).orders(), order{}) {
			bySet[o.set] = append(bySet[o.set], o)
		}
		s.bySet = append(s.bySet, bySet)
	}
	return s
}

// coverable reports whether the vehicles from v on can meet the needs, if their routes need not be timed together.
func (s *sharing) coverable(n needs, v int) bool {
	if v == len(s.bySet) {
		return n == needs{}
	}
	can, known := s.known[v][n]
	for set := 0; set < len(s.bySet[v]) && !known && !can; set++ {
		rest, ok := n.less(set)
		can = ok && s.bySet[v][set] != nil && s.coverable(rest, v+1)
	}
	s.known[v][n] = can
	return can
}

// share yields the plans that begin with the chosen routes and meet the needs, and reports whether yield took them all.
// Vehicles that are alike take their routes in order, and last is the place in it of the route chosen last.
func (s *sharing) share(n needs, chosen []order, last int, yield func(instance.Plan) bool) bool {
	v := len(chosen)
	if v == len(s.bySet) {
		return n != needs{} || yield(s.plan(chosen))
	}
	place := 0
	for set, orders := range s.bySet[v] {
		place += len(orders)
		if rest, ok := n.less(set); ok && s.coverable(rest, v+1) {
			for k, o := range orders {
				at, more := place-len(orders)+k, append(slices.Clip(chosen), o)
				if (!s.alike || at >= last) && s.timeable(more, nil) && !s.share(rest, more, at, yield) {
					return false
				}
			}
		}
	}
	return true
}

func (s *sharing) plan(chosen []order) instance.Plan {
	plan := instance.Plan{}
	for _, o := range chosen {
		if o.set != 0 {
			plan = append(plan, o.courses[0].route())
		} else if !s.alike {
			plan = append(plan, nil)
		}
	}
	return plan
}
