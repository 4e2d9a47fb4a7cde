package routes

// Robust cuts. Cuts on arcs and visits carry over to routes, for a route is the sum of its arcs. Their dual values only change what arcs
// are worth, so they cost pricing nothing, and they do much of what memory would.

import (
	"slices"

	"github.com/topstmin/topstmin/cuts"
)

// carriedFamilies are those whose cuts speak of a set and of visits alone.
const carriedFamilies = cuts.Subtour | cuts.Clique | cuts.Colour

const carriedPerRound = 20

// point returns a solution as arcs and visits.
func (x *cutter) point(shares []share) cuts.Point {
	p := cuts.Point{Visits: make([]float64, x.net.Size())}
	place := map[[2]int32]int{}
	for _, arc := range x.arcFlows(shares).list {
		p.Visits[arc.B] += arc.Value
		from, to := x.graph.Canonical(arc.A, arc.B)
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
func (x *cutter) carry(shares []share) bool {
	families := x.families & carriedFamilies
	if families == cuts.None || !slices.ContainsFunc(shares, func(s share) bool { return !s.proper }) {
		return false
	}
	if x.separator == nil {
		x.graph = cuts.NewGraph(x.net, cuts.Undirected, x.host.Spend)
		x.separator = cuts.NewSeparator(x.graph, x.net.Vehicles(), x.host.Spend)
	}
	p := x.point(shares)
	var added []*cut
	for _, found := range x.separator.Separate(p, families, carriedPerRound) {
		// Pricing may reverse a route, which would move the dual value of a set with a depot to the other end.
		hasDepot := slices.Contains(found.Set, 0) || slices.Contains(found.Set, int32(x.net.Size()-1))
		if found.Timing != cuts.Untimed || len(found.Arcs) > 0 || hasDepot {
			continue
		}
		c := &cut{carried: found, limit: found.Limit, place: make([]uint8, x.net.Size())}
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
		if violation >= leastViolation && !x.hasFreeLeg(c) {
			added = append(added, c)
			x.host.CountCuts(found.Family, 1)
		}
	}
	if len(added) > 0 {
		x.changeCuts(make([]bool, len(x.master.cuts)), added)
	}
	return len(added) > 0
}

// hasFreeLeg reports whether a leg from a cut's set takes no time. The cut's dual value, or only its rounding, would make
// that leg earn something, and labels would circle on it for ever.
func (x *cutter) hasFreeLeg(c *cut) bool {
	x.host.Spend(int64(len(c.carried.Set) * x.net.Size()))
	return slices.ContainsFunc(c.carried.Set, func(i int32) bool { return slices.Contains(x.net.Legs(int(i))[:x.net.Size()-1], 0) })
}
