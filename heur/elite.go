package heur

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/splitmix"
)

const (
	eliteSize = 6
	likeness  = 0.25 // plans that differ in a smaller share of their arcs compete for one place
)

// elite holds good plans that differ from each other, best first.
type elite struct {
	end     int32
	members []member
}

type member struct {
	plan  instance.Plan
	worth float64
	next  []int32 // per customer: its successor, the end, or 0 if it is not visited
}

// admit adds a plan unless a better one is like it, and returns the work done.
func (p *elite) admit(plan instance.Plan, worth float64) int {
	newcomer := member{plan, worth, make([]int32, p.end+1)}
	for _, route := range plan {
		next := p.end
		for _, c := range slices.Backward(route) {
			newcomer.next[c], next = next, int32(c)
		}
	}
	work := 500 + 4*len(newcomer.next)*(len(p.members)+4)
	for _, m := range p.members {
		if m.worth > worth*(1+1e-12) && newcomer.resembles(m) {
			return work
		}
	}
	p.members = slices.Insert(slices.DeleteFunc(p.members, newcomer.resembles), 0, newcomer)
	slices.SortStableFunc(p.members, func(a, b member) int { return cmp.Compare(b.worth, a.worth) })
	p.members = p.members[:min(len(p.members), eliteSize)]
	return work
}

// resembles reports whether other has most of m's arcs, in either direction.
func (m member) resembles(other member) bool {
	arcs, different := 0, 0
	for _, route := range m.plan {
		for k := 1; k < len(route); k++ {
			if i, j := route[k-1], route[k]; int(other.next[i]) != j && int(other.next[j]) != i {
				different++
			}
		}
		if other.next[route[0]] == 0 {
			different++
		}
		arcs += len(route)
	}
	return float64(different) <= likeness*float64(arcs)
}

// pick returns the index of a member, a good one more often than not.
func (p *elite) pick(r *splitmix.Random) int {
	return min(r.Below(len(p.members)), r.Below(len(p.members)))
}

// crossover returns a start made of two plans: some routes of the donor, and those of the receiver that overlap them least.
// Of a single route, the donor gives a part.
func (e *editor) crossover(receiver, donor instance.Plan) instance.Plan {
	if len(donor) == 0 || len(receiver) == 0 {
		return receiver
	}
	e.count(20 * len(e.stops))
	if len(e.routes) == 1 {
		return instance.Plan{e.splice(receiver[0], donor[0])}
	}
	// The routes given are those nearest to one customer, so that they cover one region.
	e.listed.Reset()
	route := donor[e.Below(len(donor))]
	centre := route[e.Below(len(route))]
	child := slices.Clone(donor)
	sortByKey(child, func(route []int) float64 {
		nearest := unusable
		for _, c := range route {
			if nearest = min(nearest, e.Legs[centre][c]); c == centre {
				return 0
			}
		}
		return nearest
	})
	child = child[:min(len(child), 1+e.Below((len(e.routes)+1)/2))]
	for _, route := range child {
		for _, c := range route {
			e.listed.Add(int32(c))
		}
	}
	rest := slices.Clone(receiver)
	sortByKey(rest, func(route []int) float64 {
		worth := 0.0
		for _, c := range route {
			if !e.listed.Has(int32(c)) {
				worth += e.worth[c]
			}
		}
		return -worth
	})
	rest = rest[:min(len(rest), len(e.routes)-len(child))]
	// A customer on two routes stays on the earlier one.
	if e.Chance(0.5) {
		return append(rest, child...)
	}
	return append(child, rest...)
}

// splice returns the receiver with its way between two customers replaced by the donor's.
func (e *editor) splice(receiver, donor []int) []int {
	position := make([]int, e.End)
	for k, c := range receiver {
		position[c] = k + 1
	}
	from := e.Below(len(donor))
	to := min(len(donor)-1, from+1+e.Below(len(donor)/2+1))
	for from >= 0 && position[donor[from]] == 0 {
		from--
	}
	for to < len(donor) && position[donor[to]] == 0 {
		to++
	}
	head, tail := 0, len(receiver)+1
	if from >= 0 {
		head = position[donor[from]]
	}
	if to < len(donor) {
		tail = position[donor[to]]
	}
	if to <= from {
		return receiver
	}
	part := slices.Clone(donor[from+1 : to])
	if head > tail {
		head, tail = tail, head
		slices.Reverse(part)
	}
	return slices.Concat(receiver[:head], part, receiver[tail-1:])
}

// sortByKey sorts routes by a key that is computed once for each.
func sortByKey(routes [][]int, key func([]int) float64) {
	keys := make(map[int]float64, len(routes))
	for _, route := range routes {
		keys[route[0]] = key(route)
	}
	slices.SortStableFunc(routes, func(a, b []int) int { return cmp.Compare(keys[a[0]], keys[b[0]]) })
}
