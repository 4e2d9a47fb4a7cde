package arcs

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// point returns the solution of one block, and whether it is whole. It is valid until the next call.
func (r *Relaxation) point(block int32) (point cuts.Point, whole bool) {
	values := r.lp.Values()
	p := &r.current
	p.Arcs = p.Arcs[:0]
	p.Visits = append(append(p.Visits[:0], values[r.visit(block, 0):r.visit(block+1, 0)]...), 0)
	for from, list := range r.byTail {
		first := len(p.Arcs)
	arcs:
		for _, k := range list {
			c, v := &r.columns[k], values[r.lpColumn(int(k))]
			if v <= zeroTolerance || block != 0 && int32(c.block) != block {
				continue
			}
			for a := first; a < len(p.Arcs) && r.blocks > 1; a++ {
				if p.Arcs[a].To == int32(c.to) {
					p.Arcs[a].Value += v
					continue arcs
				}
			}
			p.Arcs = append(p.Arcs, cuts.Arc{From: int32(from), To: int32(c.to), Value: v})
		}
	}
	whole = !slices.ContainsFunc(p.Visits, func(v float64) bool { return fraction(v) > integerTolerance })
	for _, a := range p.Arcs {
		whole = whole && fraction(a.Value) <= integerTolerance
	}
	r.work += int64(4*len(r.columns) + 10*len(p.Arcs))
	return *p, whole
}

// checkWhole offers a whole point to the host, or returns the rows that cut it off.
func (r *Relaxation) checkWhole(point cuts.Point) []*row {
	plan, found := r.separators[0].Check(point)
	if len(found) == 0 {
		r.host.Offer(plan)
	}
	return r.cutRows(nil, found, 0)
}

// separate returns violated cuts: those on all routes together, and those on each vehicle's.
func (r *Relaxation) separate() []*row {
	if r.families == cuts.None {
		return nil
	}
	var rows []*row
	limit := 20 + int(r.size)/4
	for block := range r.blocks {
		point, _ := r.point(block)
		rows = r.cutRows(rows, r.separators[min(block, 1)].Separate(point, r.families, limit), block)
	}
	return rows
}

func (r *Relaxation) cutRows(rows []*row, found []*cuts.Cut, block int32) []*row {
	for _, cut := range found {
		rows = append(rows, r.newRow(cut, block))
		r.host.CountCuts(cut.Family, 1)
		r.spend(0)
	}
	return rows
}

// hint shows the solution to the heuristic.
func (r *Relaxation) hint() {
	point, _ := r.point(0)
	flows := make([]tree.Flow, len(point.Arcs))
	for k, a := range point.Arcs {
		flows[k] = tree.Flow{From: int(a.From), To: int(a.To), Value: min(1, a.Value)}
	}
	r.host.Hint(flows)
}
