package arcs

import (
	"math"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/internal/bitset"
)

// arcDuals holds the dual values of one block in a form that gives any arc's reduced cost quickly.
type arcDuals struct {
	tail, head []float64 // by node, its part of the reduced cost
	perTime    float64
	margin     float64 // covers all rounding

	// The cuts on sets that have a dual value are numbered, and each node has the set of those it is in. A sum over sets
	// can stop early, because the weights that lower a cost (gains) and the timed ones are kept apart.
	sets  [cuts.Late + 1]setDuals // by timing
	gains setDuals

	firstTerm []int32 // by tail, a list of the cuts' single arcs
	terms     []arcDual
	byHead    []float64 // those of the current tail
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

func (d *arcDuals) load(g *program, duals []float64, block int32) {
	n := int(g.size)
	if d.tail == nil {
		d.tail, d.head, d.byHead = make([]float64, n), make([]float64, n), make([]float64, n)
		d.firstTerm = make([]int32, n)
	}
	for i := range g.size {
		d.tail[i], d.head[i], d.firstTerm[i] = 0, 0, -1
		if i < g.end {
			d.tail[i] = -duals[g.tailRow(block, i)]
		}
		if k := g.headRow(block, i); k >= 0 {
			d.head[i] = -duals[k]
		}
	}
	d.perTime, d.terms, d.margin = -duals[g.timeRow(block)], d.terms[:0], 0
	for _, y := range duals {
		d.margin += dualRounding * math.Abs(y)
	}
	duals = duals[g.fixedRows():]
	var counts [len(d.sets)]int
	gains := 0
	for k, row := range g.rows {
		switch {
		case row.cut == nil:
			d.margin += dualRounding * math.Abs(duals[k]) * (g.net.Limit() + float64(n))
		case duals[k] == 0 || row.side == nil:
		case duals[k] > 0 && row.cut.Timing == cuts.Untimed:
			gains++
		default:
			counts[row.cut.Timing]++
		}
	}
	d.gains.reset(n, gains)
	for timing, count := range counts {
		d.sets[timing].reset(n, count)
	}
	for k, row := range g.rows {
		if row.cut != nil && duals[k] != 0 && row.covers(block) {
			g.meter.add(d.addCut(row, -duals[k]))
		}
	}
	g.meter.add(15*n + 5*len(g.rows))
}

func (d *arcDuals) addCut(r *row, weight float64) (work int) {
	for _, a := range r.cut.Arcs {
		d.terms = append(d.terms, arcDual{a.To, d.firstTerm[a.From], weight * a.Value})
		d.firstTerm[a.From] = int32(len(d.terms) - 1)
	}
	work = 8 * len(r.cut.Arcs)
	if r.side == nil {
		return work
	}
	sets := &d.sets[r.cut.Timing]
	if weight < 0 && r.cut.Timing == cuts.Untimed {
		sets = &d.gains
	}
	for i := range r.side.All() {
		sets.of(i).Add(int32(len(sets.weights)))
		sets.sums[i] += weight
		d.tail[i] -= weight * r.tail
		d.head[i] -= weight * r.head
		work += 5
	}
	sets.weights = append(sets.weights, weight)
	return work
}
