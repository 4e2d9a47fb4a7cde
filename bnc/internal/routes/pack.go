package routes

// The set-packing heuristic. At optimal dual values a plan earns at most the program's value less the reduced costs of its
// routes, so only routes whose reduced costs together stay within the gap can make a better plan. With few vehicles a
// depth-first search over them is quick.

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// A packer keeps feasible routes that pricing and the heuristic have met, one for each set of customers.
type packer struct {
	*env
	items []item
	known map[uint64]struct{}
	heard int // of the heuristic's routes
	// credit is the work that packing may still do; it is earned by all work.
	credit, paidFor int64
}

type item struct {
	*column
	set  []uint64
	loss float64
}

const (
	maxItems  = 4000
	packShare = 0.04 // of all work
)

func (p *packer) bytes() int64 { return int64(400 * len(p.items)) }

func (p *packer) forget() {
	clear(p.known)
	p.items, p.credit = p.items[:0], max(p.credit, 0)
}

func (p *packer) collect(t tour, known *column) {
	hash := t.setKey()
	if _, has := p.known[hash]; has {
		return
	}
	if p.known == nil {
		p.known = map[uint64]struct{}{}
	}
	p.known[hash] = struct{}{}
	if known == nil {
		known = p.master.newRoute(t)
	}
	set := make([]uint64, (p.net.Size()+63)/64)
	for _, i := range t.customers {
		set[i/64] |= 1 << (i % 64)
	}
	p.items = append(p.items, item{column: known, set: set})
}

// pack looks for a better plan, given the master's value and dual values.
func (p *packer) pack(value float64, duals []float64) {
	p.credit += int64(packShare * float64(p.host.spent-p.paidFor))
	p.paidFor = p.host.spent
	if p.credit < 0 {
		return
	}
	for k, route := range p.master.routes {
		if route.proper && (len(p.master.taken) == 0 || !p.master.banned[k]) {
			p.collect(route.tour, route)
		}
	}
	work := int64(200 * len(p.master.routes))
	seen, total := p.host.Seen()
	for _, customers := range seen[max(len(seen)-(total-p.heard), 0):] {
		for vehicle, kind := range p.net.Types() {
			if len(p.net.Types()) == 1 || kind.Fits(customers) {
				p.collect(tour{customers, vehicle}, nil)
			}
			work += 40
		}
	}
	p.heard = total
	for k := range p.items {
		p.items[k].loss = -p.master.reducedProfit(p.items[k].tour, duals)
		p.credit -= p.master.columnWork(len(p.items[k].customers))
	}
	slices.SortStableFunc(p.items, func(a, b item) int { return cmp.Compare(a.loss, b.loss) })
	if len(p.items) > maxItems {
		for _, dropped := range p.items[maxItems/2:] {
			delete(p.known, dropped.setKey())
		}
		p.items = slices.Delete(p.items, maxItems/2, len(p.items))
	}
	work += int64(200 * len(p.items))

	search := packing{packer: p, used: make([]int, len(p.net.Types())), work: max(p.credit, 0) + 200_000}
	budget := search.work
	search.extend(p.items, value, 0)
	work += budget - search.work
	p.credit -= work
	p.host.Spend(work)
}

type packing struct {
	*packer
	plan []tour
	used []int // by type: the vehicles in the plan
	work int64
}

// extend tries each item as the plan's next route. The items fit the plan so far, which could still earn at most reach.
func (p *packing) extend(items []item, reach, profit float64) {
	var rest []item
	for k, next := range items {
		if reach-next.loss < p.host.Target() || p.work < 0 {
			return
		}
		if float64(p.used[next.vehicle]) == p.master.vehicles(next.vehicle) {
			continue
		}
		p.plan = append(p.plan, next.tour)
		p.used[next.vehicle]++
		if p.work -= 5; profit+next.profit >= p.host.Target() {
			p.work -= p.offer(p.plan)
		}
		if len(p.plan)+len(p.master.taken) < p.net.Vehicles() {
			rest = rest[:0]
			slack := reach - next.loss - p.host.Target()
			for _, other := range items[k+1:] {
				if p.work -= 3; other.loss > slack {
					break
				}
				if disjoint(next.set, other.set) {
					rest = append(rest, other)
				}
			}
			p.extend(rest, reach-next.loss, profit+next.profit)
		}
		p.plan = p.plan[:len(p.plan)-1]
		p.used[next.vehicle]--
	}
}

func disjoint(a, b []uint64) bool {
	for w := range a {
		if a[w]&b[w] != 0 {
			return false
		}
	}
	return true
}

// offer hands a plan to the host, with a route reversed where only that is in time. It returns the work done.
func (p *packer) offer(tours []tour) int64 {
	tours = slices.Concat(p.master.taken, tours)
	visited := make([]bool, p.net.Size())
	for _, t := range tours {
		for _, i := range t.customers {
			visited[i] = true
		}
	}
	plan, possible := planOf(p.net, tours)
	for i := range visited {
		possible = possible && (visited[i] || !p.net.Mandatory(i))
	}
	if !possible || p.model.BrokenCrew(func(i int) bool { return visited[i] }) != nil {
		return int64(4 * p.net.Size())
	}
	for vehicle, route := range plan {
		if !p.net.Types()[p.net.TypeOf(vehicle)].Fits(route) {
			plan[vehicle] = reversed(route)
		}
	}
	p.host.Offer(plan)
	return int64(100 * p.net.Size())
}

// offerIfWhole offers the routes that have more than half their weight, which is the solution itself if it is whole.
func (p *packer) offerIfWhole(shares []share) {
	var plan []tour
	for _, s := range shares {
		if s.weight > 0.5 && s.proper {
			plan = append(plan, s.tour)
		}
	}
	p.host.Spend(p.offer(plan))
}

func (p *packer) hint(shares []share) {
	var hint []tree.Flow
	for _, arc := range p.arcFlows(shares).list {
		hint = append(hint, tree.Flow{From: int(arc.A), To: int(arc.B), Value: arc.Value})
	}
	p.host.Hint(hint)
}
