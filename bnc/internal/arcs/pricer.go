// Pricing. The solver's bound b holds for plans on the arcs in the program. With d the reduced costs under the same
// dual values, any plan costs at least
//
//	b + Σ d_a·x_a    over the left-out arcs a,
//
// and only so many arcs leave a node. So any dual values give a bound on the whole subproblem, and an arc whose reduced cost
// lifts that bound past the target is eliminated. A Farkas ray is priced in the same way, with no costs.

package arcs

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/simplex"
)

// A pricer prices the live arcs that the program leaves out. Every bound that it returns covers them all.
type pricer struct {
	*problem
	program *program
	live    *liveArcs
	meter   *meter

	duals    arcDuals
	entering []pricedArc
}

type pricedArc struct {
	column
	cost float64
}

// prove prices the left-out arcs, and returns the bound on the profit that the solver's result then gives.
func (p *pricer) prove(result simplex.Result) float64 {
	bound := math.Inf(1)
	if result.Status != simplex.Infeasible {
		bound = p.profitBound(result.Bound + p.price(p.program.lp.Duals()))
	} else if p.price(p.program.lp.Ray()) > -0.5 {
		bound = math.Inf(-1)
	}
	p.program.observeBound(bound)
	return bound
}

// scan calls found with each left-out live arc out of a node, and a lower bound on its reduced cost. The bound is the
// cost itself if that is below enough. With below set, found sees only those arcs, and without it only the others.
func (p *pricer) scan(duals []float64, block, from int32, enough float64, below bool, found func(id, to int32, cost float64)) {
	d, g, eliminated := &p.duals, p.program, p.live.eliminated
	for k := d.firstTerm[from]; k >= 0; k = d.terms[k].next {
		d.byHead[d.terms[k].to] += d.terms[k].weight
	}
	legs, first := p.net.Legs(int(from)), p.live.table.firstID(block, from)
	base, perTime := d.tail[from]-d.margin, d.perTime/p.timeUnit()
	priced := 0
	for k, head := range p.live.table.heads[from] {
		id, to := first+int32(k), int32(head)
		if (eliminated[id>>6]|g.loaded[id>>6])>>(id&63)&1 != 0 || legs[to] > math.MaxFloat64 || g.excluded(block, to) {
			continue
		}
		priced++
		cost := base + d.head[to] + perTime*legs[to] + d.byHead[to]
		for timing := cuts.Even; timing <= cuts.Late; timing++ {
			if timed := &d.sets[timing]; timed.words > 0 {
				both := timed.shared(from, to, 0, math.Inf(1))
				inside, entering, leaving := p.graph.Times(timing, from, to)
				cost += inside*both + entering*(timed.sums[to]-both) + leaving*(timed.sums[from]-both)
				priced += 2
			}
		}
		if d.gains.words > 0 {
			cost = d.gains.shared(from, to, cost, math.Inf(1))
		}
		if p.flow != nil {
			cost += g.flowCost(duals, block, from, to)
			priced += 3
		}
		if cost < enough {
			cost = d.sets[cuts.Untimed].shared(from, to, cost, enough)
			priced += 1 + d.sets[cuts.Untimed].words/2
		}
		if cost < enough == below {
			found(id, to, cost)
		}
	}
	for k := d.firstTerm[from]; k >= 0; k = d.terms[k].next {
		d.byHead[d.terms[k].to] = 0
	}
	p.meter.add(20 + 2*len(p.live.table.heads[from]) + 6*priced)
}

// enteringPerNode is how many arcs out of one node may enter at a time.
const enteringPerNode = 2

// price returns the least that left-out arcs can add to the solver's bound, which is 0 or negative, and lists the
// most promising ones as entering.
func (p *pricer) price(duals []float64) float64 {
	p.entering = p.entering[:0]
	total := 0.0
	for block := p.firstBlock(); block < p.blocks; block++ {
		p.duals.load(p.program, duals, block)
		for from := range p.end {
			if p.program.excluded(block, from) {
				continue
			}
			leaving, keep := 2.0, enteringPerNode
			if from == 0 {
				leaving, keep = 2*float64(p.vehicles(block)), 2*p.vehicles(block)+enteringPerNode
			}
			sum, least, first := 0.0, 0.0, len(p.entering)
			p.scan(duals, block, from, 0, true, func(id, to int32, cost float64) {
				sum, least = sum+cost, min(least, cost)
				if cost+p.duals.margin < -p.negligible {
					p.keep(first, keep, pricedArc{p.program.newArc(id, block, from, to), cost})
				}
			})
			sum *= float64(p.most(from))
			if !p.certifying {
				sum = max(sum, least*leaving)
			}
			total += sum
			if !p.meter.spend(0) {
				return math.Inf(-1)
			}
		}
	}
	return total * (1 + sumRounding)
}

// keep adds an arc to the list from first on, which holds the cheapest few in order.
func (p *pricer) keep(first, most int, arc pricedArc) {
	if len(p.entering)-first == most {
		if arc.cost >= p.entering[len(p.entering)-1].cost {
			return
		}
		p.entering = p.entering[:len(p.entering)-1]
	}
	k := len(p.entering)
	for k > first && p.entering[k-1].cost > arc.cost {
		k--
	}
	p.entering = slices.Insert(p.entering, k, arc)
}

// enter adds the best arcs that the last pricing found, and reports whether there were any.
func (p *pricer) enter() bool {
	entering := p.entering
	if len(entering) == 0 {
		return false
	}
	slices.SortStableFunc(entering, func(a, b pricedArc) int { return cmp.Compare(a.cost, b.cost) })
	arcs := make([]column, min(len(entering), 20+int(p.size)))
	for k := range arcs {
		arcs[k] = entering[k].column
	}
	p.entering = entering[:0]
	p.program.addArcs(arcs)
	return true
}

// firstNeighbours is how many short arcs each customer brings to the first program.
const firstNeighbours = 4

// shortArcs returns the shortest arcs out of and into each node.
func (p *pricer) shortArcs() []column {
	var arcs []column
	for i := range p.size {
		keep := firstNeighbours
		if i == 0 || i == p.end {
			keep += 2 * p.routes
		}
		for _, inward := range []bool{false, true} {
			if inward && i != p.end && !p.directed() {
				continue
			}
			p.entering = p.entering[:0]
			for j := range p.size {
				from, to := i, j
				if inward {
					from, to = j, i
				}
				// Services are in the legs, and the end nearest to each customer is what counts.
				if leg := p.net.Leg(int(from), int(to)); leg <= math.MaxFloat64 {
					p.keep(0, keep, pricedArc{column{from: int16(from), to: int16(to)}, leg})
				}
			}
			for _, a := range p.entering {
				from, to := p.graph.Canonical(int32(a.from), int32(a.to))
				for block := p.firstBlock(); block < p.blocks; block++ {
					if id := p.live.table.id(block, from, to); !p.program.loaded.Has(id) {
						p.program.loaded.Add(id)
						arcs = append(arcs, p.program.newArc(id, block, from, to))
					}
				}
			}
		}
		if !p.meter.spend(12 * int(p.size)) {
			break
		}
	}
	p.entering = p.entering[:0]
	return arcs
}
