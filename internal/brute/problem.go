package brute

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// problem numbers the n customers from 0, so that a set of them is a bit mask. Number n is the start as the tail of
// an arc, and the end as its head.
type problem struct {
	n            int
	customers    []int
	travel       [][]float64 // +Inf where forbidden
	service      []float64
	startService float64
	limit        float64
	conflicts    []int
	mandatory    int
}

func newProblem(in *instance.Instance) *problem {
	p := &problem{startService: in.Nodes[in.Start].Service, limit: in.MaxDuration + 1e-6}
	for i := range in.Nodes {
		if i != in.Start && i != in.End {
			p.customers = append(p.customers, i)
		}
	}
	p.n = len(p.customers)
	tails, heads := append(slices.Clone(p.customers), in.Start), append(slices.Clone(p.customers), in.End)
	p.service = make([]float64, p.n+1)
	for k, i := range heads {
		if i != instance.OpenEnd {
			p.service[k] = in.Nodes[i].Service
		}
	}
	for _, i := range tails {
		row := make([]float64, len(heads))
		for k, j := range heads {
			row[k] = in.Travel(i, j)
			if slices.Contains(in.ForbiddenArcs, [2]int{i, j}) {
				row[k] = math.Inf(1)
			}
		}
		p.travel = append(p.travel, row)
	}
	p.conflicts = make([]int, p.n)
	for a, i := range p.customers {
		if in.Nodes[i].Mandatory {
			p.mandatory |= 1 << a
		}
		for b, j := range p.customers {
			g, h := in.Nodes[i].Group, in.Nodes[j].Group
			if g != "" && h != "" && g != h || slices.Contains(in.Conflicts, [2]int{i, j}) {
				p.conflicts[a] |= 1 << b
				p.conflicts[b] |= 1 << a
			}
		}
	}
	return p
}

// leave returns the departure from next of a vehicle that left k at time t.
func (p *problem) leave(k, next int, t float64) float64 {
	return t + p.travel[k][next] + p.service[next]
}

// finishes reports whether a vehicle that leaves k at time t reaches the end in time.
func (p *problem) finishes(k int, t float64) bool { return p.leave(k, p.n, t) <= p.limit }

// admits reports whether customer k may join a route through a set.
func (p *problem) admits(set, k int) bool { return set&(1<<k|p.conflicts[k]) == 0 }
