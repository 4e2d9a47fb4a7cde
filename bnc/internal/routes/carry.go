package routes

// Cuts on arcs and visits carry over to routes, for a route is the sum of its arcs. Their prices only change what arcs
// are worth, so they cost pricing nothing, and they do much of what memory would.

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/cuts"
)

// carriedFamilies are those whose cuts speak of a set and of visits alone.
const carriedFamilies = cuts.Subtour | cuts.Clique | cuts.Colour

const carriedPerRound = 20

// point returns a solution as arcs and visits.
func (r *Relaxation) point(shares []share) cuts.Point {
	p := cuts.Point{Visits: make([]float64, r.net.Size())}
	place := map[[2]int32]int{}
	for _, arc := range r.arcFlows(shares).list {
		p.Visits[arc.B] += arc.Value
		from, to := r.graph.Canonical(arc.A, arc.B)
		if k, known := place[[2]int32{from, to}]; known {
			p.Arcs[k].Value += arc.Value
			continue
		}
		place[[2]int32{from, to}] = len(p.Arcs)
		p.Arcs = append(p.Arcs, cuts.Arc{From: from, To: to, Value: arc.Value})
	}
	return p
}

// carry adds the cuts on arcs that a solution violates, and reports whether there were any.
func (r *Relaxation) carry(shares []share) bool {
	families := r.settings.Families & carriedFamilies
	if families == cuts.None || !slices.ContainsFunc(shares, func(s share) bool { return !s.proper }) {
		return false
	}
	if r.separator == nil {
		r.graph = cuts.NewGraph(r.net, cuts.Undirected, r.host.Spend)
		r.separator = cuts.NewSeparator(r.graph, r.net.Vehicles(), r.host.Spend)
	}
	p := r.point(shares)
	var added []*cut
	for _, found := range r.separator.Separate(p, families, carriedPerRound) {
		// Pricing may reverse a route, which would move the price of a set with a depot to the other end.
		hasDepot := slices.Contains(found.Set, 0) || slices.Contains(found.Set, int32(r.net.Size()-1))
		if found.Timing != cuts.Untimed || len(found.Arcs) > 0 || hasDepot {
			continue
		}
		c := &cut{carried: found, limit: found.Limit, place: make([]uint8, r.net.Size())}
		for _, i := range found.Set {
			c.place[i] = 1
		}
		violation := -c.limit
		for _, arc := range p.Arcs {
			violation += arc.Value * float64(c.place[arc.From]&c.place[arc.To])
		}
		for _, v := range found.Visits {
			violation += v.Value * p.Visits[v.Customer]
		}
		if violation >= leastViolation {
			added = append(added, c)
			r.host.CountCuts(found.Family, 1)
		}
	}
	if len(added) > 0 {
		r.changeCuts(make([]bool, len(r.master.cuts)), added)
	}
	return len(added) > 0
}

// changeCuts drops the marked cuts and adds others. A subset-row cut that replaces one on the same members takes over
// its price at the centre.
func (r *Relaxation) changeCuts(drop []bool, added []*cut) {
	m := r.master
	centre := slices.Clone(r.centre[:m.firstCutRow()])
	inherited := map[[3]int32]float64{}
	for c, price := range r.centre[m.firstCutRow():] {
		if !drop[c] {
			centre = append(centre, price)
		} else if m.cuts[c].carried == nil {
			inherited[keyOf(m.cuts[c].Members)] = price
		}
	}
	for _, c := range added {
		centre = append(centre, inherited[keyOf(c.Members)])
	}
	m.changeCuts(drop, added)
	r.centre, r.centreBound = centre, math.Inf(1)
}
