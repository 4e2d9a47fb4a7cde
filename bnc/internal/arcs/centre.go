package arcs

import (
	"slices"

	"github.com/topstmin/topstmin/cuts"
)

const (
	// centreInertia is the share of the centre that outlasts a round. From 0.7 to 0.9 made no difference on dang.
	centreInertia = 0.7
	// centreLeast is the value below which the centre forgets an arc.
	centreLeast = 1e-3
)

// A centre is a running mean of the root's points. The program can often satisfy a duration cut at little cost, by one
// more detour across the border of its set. The mean holds all those detours, so a cut that it violates moves the bound more.
type centre struct{ cuts.Point }

// add moves the centre towards a point.
func (c *centre) add(p cuts.Point) {
	weight := 1 - centreInertia
	if c.Visits == nil {
		c.Visits, weight = make([]float64, len(p.Visits)), 1
	}
	for k := range c.Arcs {
		c.Arcs[k].Value *= centreInertia
	}
	for _, a := range p.Arcs {
		c.Arcs = append(c.Arcs, cuts.Arc{From: a.From, To: a.To, Value: weight * a.Value})
	}
	slices.SortStableFunc(c.Arcs, func(a, b cuts.Arc) int { return int(a.From-b.From)*len(c.Visits) + int(a.To-b.To) })
	for k := 1; k < len(c.Arcs); k++ {
		if a, b := &c.Arcs[k-1], &c.Arcs[k]; a.From == b.From && a.To == b.To {
			a.Value, b.Value = 0, a.Value+b.Value
		}
	}
	c.Arcs = slices.DeleteFunc(c.Arcs, func(a cuts.Arc) bool { return a.Value < centreLeast })
	clear(c.Visits)
	for _, a := range c.Arcs {
		c.Visits[a.From] += a.Value / 2
		c.Visits[a.To] += a.Value / 2
	}
}
