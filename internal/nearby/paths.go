package nearby

import (
	"slices"

	"github.com/topstmin/topstmin/internal/splitmix"
)

const none = -1

// Paths finds ways round unusable arcs. The zero value is ready for use, with one table.
type Paths struct {
	reached      Marks
	time         []float64
	parent       []int32
	open, result []int32
}

// Find returns the customers of a short path between two nodes, last first, and the work done. They are all `free`,
// and in no conflict with each other. The path is empty if none was found, and valid until the next call.
//
// This is Dijkstra's algorithm on the neighbour lists, which gives up early on most calls.
func (p *Paths) Find(t *Table, source, target int32, random *splitmix.Random, free func(int32) bool) ([]int32, int) {
	if p.time == nil {
		*p = Paths{reached: NewMarks(int(t.End)), time: make([]float64, t.End), parent: make([]int32, t.End)}
	}
	expansions, work := 6, 0
	if t.Mandatory[source] || t.Mandatory[target] || random.Chance(0.1) {
		expansions = 1 << random.Below(11)
	}
	p.reached.Reset()
	p.open, p.result = p.open[:0], p.result[:0]
	p.time[source] = 0
	via, shortest := int32(none), 2*t.Net.Limit()
	for i := source; i != none && expansions > 0 && p.time[i] < shortest; i, expansions = p.nearestOpen(), expansions-1 {
		if via != none {
			expansions = min(expansions, 2)
		}
		for _, near := range t.Near[i] {
			j := near.ID
			time := p.time[i] + t.Legs[i][j]
			if time >= shortest || p.reached.Has(j) && time >= p.time[j] || !free(j) || p.clashes(t, j, i, source) {
				continue
			}
			if !p.reached.Has(j) {
				p.reached.Add(j)
				p.open = append(p.open, j)
			}
			p.time[j], p.parent[j] = time, i
			if time += t.Legs[j][target]; time < shortest && !random.Chance(0.1) {
				via, shortest = j, time
			}
		}
		work += 5*len(t.Near[i]) + len(p.open)
	}
	for c := via; c != none && c != source; c = p.parent[c] {
		// A customer's path may have changed since it was found to be free of conflicts.
		if p.clashes(t, c, p.parent[c], source) {
			return nil, work
		}
		p.result = append(p.result, c)
	}
	return p.result, work
}

// nearestOpen takes the customer with the least time off the open list.
func (p *Paths) nearestOpen() int32 {
	if len(p.open) == 0 {
		return none
	}
	nearest := 0
	for k, c := range p.open {
		if p.time[c] < p.time[p.open[nearest]] {
			nearest = k
		}
	}
	c := p.open[nearest]
	p.open = slices.Delete(p.open, nearest, nearest+1)
	return c
}

// clashes reports whether c is in conflict with a customer on the path from the source to i.
func (p *Paths) clashes(t *Table, c, i, source int32) bool {
	for ; t.Words > 0 && i != source; i = p.parent[i] {
		if t.Net.Conflict(int(c), int(i)) {
			return true
		}
	}
	return false
}
