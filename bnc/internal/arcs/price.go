// Pricing. The solver's bound b holds for plans on the arcs in the program. With d the reduced costs under the same
// duals, any plan costs at least
//
//	b + Σ d_a·x_a    over the left-out arcs a,
//
// and only so many arcs leave a node. So any duals give a bound on the whole subproblem, and an arc whose reduced cost
// lifts that bound past the target is dead. A Farkas ray is priced in the same way, with no costs.

package arcs

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/internal/bitset"
)

// A pricer holds the duals of one block in a form that gives any arc's reduced cost quickly.
type pricer struct {
	tail, head []float64 // by node, its part of the reduced cost
	perTime    float64
	margin     float64 // covers all rounding

	// The cuts on sets that have a dual are numbered, and each node has the set of those it is in. A sum over sets
	// can stop early, because the weights that lower a cost (gains) and the timed ones are kept apart.
	sets  [cuts.Late + 1]setDuals // by timing
	gains setDuals

	firstTerm []int32 // by tail, a list of the cuts' single arcs
	terms     []arcDual
	byHead    []float64 // those of the current tail

	entering []pricedArc
}

type setDuals struct {
	weights []float64
	words   int
	member  bitset.Set // by node, then by cut
	sums    []float64  // by node, of the weights
}

type arcDual struct {
	to, next int32
	weight   float64
}

type pricedArc struct {
	column
	cost float64
}

func (s *setDuals) reset(nodes, count int) {
	s.weights, s.words = s.weights[:0], bitset.Words(count)
	s.member = slices.Grow(s.member[:0], nodes*s.words)[:nodes*s.words]
	s.sums = slices.Grow(s.sums[:0], nodes)[:nodes]
	clear(s.member)
	clear(s.sums)
}

func (s *setDuals) of(node int32) bitset.Set {
	return s.member[int(node)*s.words : int(node+1)*s.words]
}

// shared adds the weights of the cuts that hold both nodes to a sum, until that is enough.
func (s *setDuals) shared(i, j int32, sum, enough float64) float64 {
	b := s.of(j)
	for w, word := range s.of(i) {
		for word &= b[w]; word != 0 && sum < enough; word &= word - 1 {
			sum += s.weights[w<<6+bits.TrailingZeros64(word)]
		}
	}
	return sum
}

func (r *Relaxation) loadDuals(duals []float64, block int32) {
	p, n := &r.pricer, int(r.size)
	if p.tail == nil {
		p.tail, p.head, p.byHead = make([]float64, n), make([]float64, n), make([]float64, n)
		p.firstTerm = make([]int32, n)
	}
	for i := range r.size {
		p.tail[i], p.head[i], p.firstTerm[i] = 0, 0, -1
		if i < r.end {
			p.tail[i] = -duals[r.tailRow(block, i)]
		}
		if k := r.headRow(block, i); k >= 0 {
			p.head[i] = -duals[k]
		}
	}
	p.perTime, p.terms, p.margin = -duals[r.timeRow(block)], p.terms[:0], 0
	for _, y := range duals {
		p.margin += dualRounding * math.Abs(y)
	}
	duals = duals[r.fixedRows():]
	var counts [len(p.sets)]int
	gains := 0
	for k, row := range r.rows {
		switch {
		case row.cut == nil:
			p.margin += dualRounding * math.Abs(duals[k]) * (r.net.Limit() + float64(n))
		case duals[k] == 0 || row.side == nil:
		case duals[k] > 0 && row.cut.Timing == cuts.Untimed:
			gains++
		default:
			counts[row.cut.Timing]++
		}
	}
	p.gains.reset(n, gains)
	for timing, count := range counts {
		p.sets[timing].reset(n, count)
	}
	for k, row := range r.rows {
		if row.cut != nil && duals[k] != 0 && row.covers(block) {
			r.work += p.addCut(row, -duals[k])
		}
	}
	r.work += int64(15*n + 5*len(r.rows))
}

func (p *pricer) addCut(r *row, weight float64) (work int64) {
	for _, a := range r.cut.Arcs {
		p.terms = append(p.terms, arcDual{a.To, p.firstTerm[a.From], weight * a.Value})
		p.firstTerm[a.From] = int32(len(p.terms) - 1)
	}
	work = int64(8 * len(r.cut.Arcs))
	if r.side == nil {
		return work
	}
	sets := &p.sets[r.cut.Timing]
	if weight < 0 && r.cut.Timing == cuts.Untimed {
		sets = &p.gains
	}
	for i := range r.side.All() {
		sets.of(i).Add(int32(len(sets.weights)))
		sets.sums[i] += weight
		p.tail[i] -= weight * r.tail
		p.head[i] -= weight * r.head
		work += 5
	}
	sets.weights = append(sets.weights, weight)
	return work
}

// scan calls found with each left-out live arc out of a node, and a lower bound on its reduced cost. The bound is the
// cost itself if that is below enough. With below set, found sees only those arcs, and without it only the others.
func (r *Relaxation) scan(duals []float64, block, from int32, enough float64, below bool, found func(id, to int32, cost float64)) {
	p := &r.pricer
	for k := p.firstTerm[from]; k >= 0; k = p.terms[k].next {
		p.byHead[p.terms[k].to] += p.terms[k].weight
	}
	legs, first := r.net.Legs(int(from)), r.table.firstID(block, from)
	base, perTime := p.tail[from]-p.margin, p.perTime/r.timeUnit()
	priced := 0
	for k, head := range r.table.heads[from] {
		id, to := first+int32(k), int32(head)
		if (r.dead[id>>6]|r.loaded[id>>6])>>(id&63)&1 != 0 || legs[to] > math.MaxFloat64 || r.excluded(block, to) {
			continue
		}
		priced++
		cost := base + p.head[to] + perTime*legs[to] + p.byHead[to]
		for timing := cuts.Even; timing <= cuts.Late; timing++ {
			if timed := &p.sets[timing]; timed.words > 0 {
				both := timed.shared(from, to, 0, math.Inf(1))
				inside, entering, leaving := r.graph.Times(timing, from, to)
				cost += inside*both + entering*(timed.sums[to]-both) + leaving*(timed.sums[from]-both)
				priced += 2
			}
		}
		if p.gains.words > 0 {
			cost = p.gains.shared(from, to, cost, math.Inf(1))
		}
		if r.flow != nil {
			cost += r.flowCost(duals, block, from, to)
			priced += 3
		}
		if cost < enough {
			cost = p.sets[cuts.Untimed].shared(from, to, cost, enough)
			priced += 1 + p.sets[cuts.Untimed].words/2
		}
		if cost < enough == below {
			found(id, to, cost)
		}
	}
	for k := p.firstTerm[from]; k >= 0; k = p.terms[k].next {
		p.byHead[p.terms[k].to] = 0
	}
	r.work += int64(20 + 2*len(r.table.heads[from]) + 6*priced)
}

// excluded reports whether a block cannot visit a node.
func (r *Relaxation) excluded(block, node int32) bool {
	return node != r.end && r.visits[r.visit(block, node)].upper == 0
}

// enteringPerNode is how many arcs out of one node may enter at a time.
const enteringPerNode = 2

// price returns the least that left-out arcs can add to the solver's bound, which is 0 or negative, and lists the
// most promising ones in the pricer.
func (r *Relaxation) price(duals []float64) float64 {
	p := &r.pricer
	p.entering = p.entering[:0]
	total := 0.0
	for block := r.firstBlock(); block < r.blocks; block++ {
		r.loadDuals(duals, block)
		for from := range r.end {
			if r.excluded(block, from) {
				continue
			}
			leaving, keep := 2.0, enteringPerNode
			if from == 0 {
				leaving, keep = 2*float64(r.vehicles(block)), 2*r.vehicles(block)+enteringPerNode
			}
			sum, least, first := 0.0, 0.0, len(p.entering)
			r.scan(duals, block, from, 0, true, func(id, to int32, cost float64) {
				sum, least = sum+cost, min(least, cost)
				if cost+p.margin < -priceTolerance {
					p.keep(first, keep, pricedArc{r.newArc(id, block, from, to), cost})
				}
			})
			total += max(sum*float64(r.most(from)), least*leaving)
			if !r.spend(0) {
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
func (r *Relaxation) enter() bool {
	entering := r.pricer.entering
	if len(entering) == 0 {
		return false
	}
	slices.SortStableFunc(entering, func(a, b pricedArc) int { return cmp.Compare(a.cost, b.cost) })
	arcs := make([]column, min(len(entering), 20+int(r.size)))
	for k := range arcs {
		arcs[k] = entering[k].column
	}
	r.pricer.entering = entering[:0]
	r.addArcs(arcs)
	return true
}

// firstNeighbours is how many short arcs each customer brings to the first program.
const firstNeighbours = 4

// shortArcs returns the shortest arcs out of and into each node.
func (r *Relaxation) shortArcs() []column {
	p := &r.pricer
	var arcs []column
	for i := range r.size {
		keep := firstNeighbours
		if i == 0 || i == r.end {
			keep += 2 * r.net.Vehicles()
		}
		for _, inward := range []bool{false, true} {
			if inward && i != r.end && !r.directed() {
				continue
			}
			p.entering = p.entering[:0]
			for j := range r.size {
				from, to := i, j
				if inward {
					from, to = j, i
				}
				// Services are in the legs, and the end nearest to each customer is what counts.
				if leg := r.net.Leg(int(from), int(to)); leg <= math.MaxFloat64 {
					p.keep(0, keep, pricedArc{column{from: int16(from), to: int16(to)}, leg})
				}
			}
			for _, a := range p.entering {
				from, to := r.graph.Canonical(int32(a.from), int32(a.to))
				for block := r.firstBlock(); block < r.blocks; block++ {
					if id := r.table.id(block, from, to); !r.loaded.Has(id) {
						r.loaded.Add(id)
						arcs = append(arcs, r.newArc(id, block, from, to))
					}
				}
			}
		}
		if !r.spend(12 * int(r.size)) {
			break
		}
	}
	p.entering = p.entering[:0]
	return arcs
}
