package brute

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const tolerance = 1e-6

// problem is an instance as one vehicle sees it. It numbers the n customers from 0, so that a set of them is a bit
// mask. Number n is the start as the tail of an arc, and the end as its head.
type problem struct {
	n             int
	customers     []int
	travel        [][]float64 // +Inf where forbidden
	service       []float64
	opens, closes []float64
	demand        []float64
	setOut        float64 // the departure from the start, or +Inf if its window is missed
	limit         float64
	capacity      float64
	conflicts     []int
	barred        int // by skills or a named vehicle
	mandatory     int
}

// first returns the first value that is given.
func first[T any](values ...*T) T {
	return *values[slices.IndexFunc(values, func(p *T) bool { return p != nil })]
}

func member(in *instance.Instance, vehicle int) instance.Vehicle {
	if len(in.Fleet) == 0 {
		return instance.Vehicle{}
	}
	return in.Fleet[vehicle]
}

func terminals(in *instance.Instance, v instance.Vehicle) (start, end int) {
	if v.Start != nil && in.Start == in.End {
		return *v.Start, first(v.End, v.Start)
	}
	return first(v.Start, &in.Start), first(v.End, &in.End)
}

func customersOf(in *instance.Instance) []int {
	var homes, customers []int
	for v := range max(1, len(in.Fleet)) {
		start, end := terminals(in, member(in, v))
		homes = append(homes, start, end)
	}
	for i := range in.Nodes {
		if !slices.Contains(homes, i) {
			customers = append(customers, i)
		}
	}
	return customers
}

func newProblem(in *instance.Instance, vehicle int) *problem {
	v, endless := member(in, vehicle), new(math.Inf(1))
	start, end := terminals(in, v)
	home := in.Nodes[start]
	from := first(v.ShiftStart, in.ShiftStart, &home.Earliest)
	until := first(v.ShiftEnd, in.ShiftEnd, new(from+in.MaxDuration))
	if v.MaxDuration != nil {
		until = from + *v.MaxDuration
	}
	p := &problem{
		customers: customersOf(in), setOut: max(from, home.Earliest) + home.Service,
		limit: until + tolerance, capacity: first(v.Capacity, in.Capacity, endless) + tolerance,
	}
	if from > first(home.Latest, endless)+tolerance {
		p.setOut = math.Inf(1)
	}
	p.n = len(p.customers)
	tails, heads := append(slices.Clone(p.customers), start), append(slices.Clone(p.customers), end)
	for _, i := range heads {
		var node instance.Node
		if i != instance.OpenEnd {
			node = in.Nodes[i]
		}
		p.service, p.demand = append(p.service, node.Service), append(p.demand, node.Demand)
		p.opens, p.closes = append(p.opens, node.Earliest), append(p.closes, first(node.Latest, endless)+tolerance)
	}
	for _, i := range tails {
		row := make([]float64, len(heads))
		for k, j := range heads {
			row[k] = in.Travel(i, j) / cmp.Or(v.SpeedFactor, 1)
			if slices.Contains(in.ForbiddenArcs, [2]int{i, j}) {
				row[k] = math.Inf(1)
			}
		}
		p.travel = append(p.travel, row)
	}
	p.findSets(in, vehicle)
	return p
}

func (p *problem) findSets(in *instance.Instance, vehicle int) {
	lacks := func(skill string) bool { return !slices.Contains(in.Fleet[vehicle].Skills, skill) }
	isOwn := func(id instance.ID) bool { return id.String() == in.VehicleID(vehicle).String() }
	p.conflicts = make([]int, p.n)
	for a, i := range p.customers {
		node := in.Nodes[i]
		if node.Mandatory {
			p.mandatory |= 1 << a
		}
		named := slices.DeleteFunc(append(slices.Clone(node.Vehicles), node.Vehicle), func(id instance.ID) bool { return id.String() == "" })
		if len(in.Fleet) > 0 && (slices.ContainsFunc(node.Skills, lacks) || len(named) > 0 && !slices.ContainsFunc(named, isOwn)) {
			p.barred |= 1 << a
		}
		for b, j := range p.customers {
			g, h := node.Group, in.Nodes[j].Group
			if g != "" && h != "" && g != h || slices.Contains(in.Conflicts, [2]int{i, j}) {
				p.conflicts[a] |= 1 << b
				p.conflicts[b] |= 1 << a
			}
		}
	}
}

// leave returns the departure from next of a vehicle that left k at time t, or +Inf if it misses the window.
func (p *problem) leave(k, next int, t float64) float64 {
	begin := max(t+p.travel[k][next], p.opens[next])
	if begin > p.closes[next] {
		return math.Inf(1)
	}
	return begin + p.service[next]
}

// finishes reports whether a vehicle that leaves k at time t reaches the end in time.
func (p *problem) finishes(k int, t float64) bool { return p.leave(k, p.n, t) <= p.limit }

// admits reports whether customer k may join a route through a set.
func (p *problem) admits(set, k int) bool {
	return set&(1<<k|p.conflicts[k]) == 0 && p.barred&(1<<k) == 0
}
