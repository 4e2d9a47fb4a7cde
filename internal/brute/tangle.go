package brute

import (
	"fmt"
	"math/rand/v2"

	"github.com/topstmin/topstmin/instance"
)

// Tangle returns a day for two or more carers on which most calls have a crew or a gap, and a plan that makes them all.
// Windows, gaps and breaks are drawn around a timetable of that plan, each at most tooTight too tight for it. So with 0
// the plan is feasible, and with 2 it is so about half the time. Where a break lies often decides.
func Tangle(seed uint64, calls, carers, tooTight int) (*instance.Instance, instance.Plan) {
	r := rand.New(rand.NewPCG(seed, 8))
	in := &instance.Instance{Name: fmt.Sprintf("tangle-%d-%d", seed, calls), Fleet: make([]instance.Vehicle, carers), Nodes: make([]instance.Node, calls+1)}
	plan, free, begins := make(instance.Plan, carers), make([]float64, carers), make([]float64, calls+1)
	some := func(most int) float64 { return float64(r.IntN(most + 1)) }
	room := func(most int) float64 { return some(most+tooTight) - float64(tooTight) }
	for i := 1; i <= calls; i++ {
		node := &in.Nodes[i]
		node.X, node.Service, node.Crew, node.Profit = some(4), some(6), 1+r.IntN(2), float64(1+i%4)
		crew := r.Perm(carers)[:node.Crew]
		for _, v := range crew {
			if own := &in.Fleet[v]; len(own.Breaks) < 2 && r.IntN(3) == 0 {
				b := instance.Break{Duration: 1 + some(8), Earliest: max(0, free[v]-room(25)), Latest: free[v] + some(25)}
				for _, before := range own.Breaks {
					b.Earliest, b.Latest = max(b.Earliest, before.Earliest), max(b.Latest, before.Latest)
				}
				b.Latest = max(b.Latest, b.Earliest)
				own.Breaks, free[v] = append(own.Breaks, b), free[v]+b.Duration
			}
			begins[i] = max(begins[i], free[v]+in.Travel(append([]int{0}, plan[v]...)[len(plan[v])], i))
		}
		for _, v := range crew {
			plan[v], free[v] = append(plan[v], i), begins[i]+node.Service
		}
		if opens := max(0, begins[i]-room(6)); r.IntN(3) == 0 {
			node.Windows = []instance.Window{{Earliest: opens, Latest: max(opens, begins[i]+room(9))}, {Earliest: opens + 20, Latest: opens + 22}}
		}
		j := max(1, i-1-r.IntN(2*carers))
		if gap := begins[i] - begins[j] - in.Nodes[j].Service; j < i && gap >= 0 && r.IntN(2) == 0 {
			node.After = &instance.After{Node: j, MinGap: max(0, gap-room(5))}
			node.After.MaxGap = new(max(node.After.MinGap, gap+room(5)))
		}
	}
	for v := range in.Fleet {
		in.Fleet[v].ShiftEnd = new(free[v] + 4 + []float64{0, some(9), 1e9}[r.IntN(3)])
	}
	return in, plan
}
