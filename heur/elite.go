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
		if isDriven(route) && other.next[route[0]] == 0 {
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
