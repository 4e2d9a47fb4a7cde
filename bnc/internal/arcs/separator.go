package arcs

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// A separator reads the program's solution as a point, and finds rows that cut it off. They hold for every plan, in
// every subproblem.
type separator struct {
	*problem
	program *program
	host    tree.Host
	meter   *meter

	cuts     [2]*cuts.Separator // for all routes together, and for one
	current  cuts.Point
	centre   centre
	atCentre *cuts.Separator
}

func newSeparator(g *program, host tree.Host) *separator {
	s := &separator{problem: g.problem, program: g, host: host, meter: g.meter}
	s.cuts[0] = cuts.NewSeparator(g.graph, g.net.Vehicles(), host.Spend)
	if g.blocks > 1 {
		s.cuts[1] = cuts.NewSeparator(g.graph, 1, host.Spend)
	}
	return s
}

// point returns the solution of one block, and whether it is whole. It is valid until the next call.
func (s *separator) point(block int32) (point cuts.Point, whole bool) {
	values := s.program.lp.Values()
	p := &s.current
	p.Arcs = p.Arcs[:0]
	p.Visits = append(append(p.Visits[:0], values[s.visit(block, 0):s.visit(block+1, 0)]...), 0)
	for from, list := range s.program.byTail {
		first := len(p.Arcs)
	arcs:
		for _, k := range list {
			c, v := &s.program.columns[k], values[s.program.lpColumn(int(k))]
			if v <= zeroTolerance || block != 0 && int32(c.block) != block {
				continue
			}
			for a := first; a < len(p.Arcs) && s.blocks > 1; a++ {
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
	s.meter.add(4*len(s.program.columns) + 10*len(p.Arcs))
	return *p, whole
}

// checkWhole offers a whole point to the host, or returns the rows that cut it off.
func (s *separator) checkWhole(point cuts.Point) []*row {
	plan, found := s.cuts[0].Check(point)
	if len(found) == 0 {
		s.host.Offer(plan)
	}
	return s.cutRows(nil, found, 0)
}

// separate returns violated cuts: those on all routes together, and those on each vehicle's.
func (s *separator) separate(families cuts.Family) []*row {
	if families == cuts.None {
		return nil
	}
	var rows []*row
	for block := range s.blocks {
		point, _ := s.point(block)
		rows = s.cutRows(rows, s.cuts[min(block, 1)].Separate(point, families, s.cutLimit()), block)
	}
	return rows
}

func (s *separator) cutLimit() int { return 20 + int(s.size)/4 }

// separateAtCentre moves the centre towards the solution, and returns the duration cuts that it then violates.
func (s *separator) separateAtCentre() []*row {
	if s.families&cuts.Duration == 0 {
		return nil
	}
	if s.atCentre == nil {
		s.atCentre = cuts.NewSeparator(s.graph, s.routes, s.host.Spend)
	}
	point, _ := s.point(0)
	s.centre.add(point)
	s.meter.add(100 * len(s.centre.Arcs))
	return s.cutRows(nil, s.atCentre.Separate(s.centre.Point, cuts.Duration, s.cutLimit()), 0)
}

func (s *separator) cutRows(rows []*row, found []*cuts.Cut, block int32) []*row {
	for _, cut := range found {
		r := s.program.newRow(cut, block)
		if s.certifying {
			var stated bool
			r.witness, stated = s.witness(cut, block)
			if !stated {
				continue
			}
		}
		rows = append(rows, r)
		s.program.observeCut(r)
		s.host.CountCuts(cut.Family, 1)
		s.meter.spend(0)
	}
	return rows
}

// hint shows the solution to the heuristic.
func (s *separator) hint() {
	point, _ := s.point(0)
	flows := make([]tree.Flow, len(point.Arcs))
	for k, a := range point.Arcs {
		flows[k] = tree.Flow{From: int(a.From), To: int(a.To), Value: min(1, a.Value)}
	}
	s.host.Hint(flows)
}
