package arcs

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/simplex"
)

const (
	enoughVisits            = 3 // clearly fractional ones, with which no arc is a candidate
	mostCandidates          = 60
	mostProbes, probePivots = 10, 30
)

const (
	// count is a visit column that is no customer's total: A is the column.
	count = tree.Private + iota
	// drive is an arc of a block: A is the block times the number of nodes plus the tail, and B the head.
	drive
	// entries is how often routes enter a set of customers: A and B name the set.
	entries
)

func (s *span) narrow(b tree.Branch) {
	if b.Up {
		s.lower = max(s.lower, int16(b.Limit))
	} else {
		s.upper = min(s.upper, int16(b.Limit))
	}
}

// obey applies a branch, and reports false if it asks for a dead arc.
func (r *Relaxation) obey(b tree.Branch) bool {
	if b.Kind == entries {
		return r.obeyEntries(b)
	}
	if b.Kind != drive {
		r.visits[b.A].narrow(b)
		return true
	}
	block, from := b.A/r.size, b.A%r.size
	id := r.table.id(block, from, b.B)
	switch {
	case id < 0 || r.dead.Has(id):
		return !b.Up || b.Limit <= 0
	case !b.Up && b.Limit == 0:
		r.kill(id)
		return true
	case !r.loaded.Has(id):
		r.addArcs([]column{r.newArc(id, block, from, b.B)})
	}
	if c := &r.columns[r.find(block, from, b.B)]; b.Up {
		c.lower = max(c.lower, int8(b.Limit))
	} else {
		c.upper = min(c.upper, int8(b.Limit))
	}
	return true
}

func fraction(v float64) float64 { return math.Abs(v - math.Round(v)) }

type scoredCandidate struct {
	tree.Candidate
	score float64
}

// listCandidates prefers visits, which decide the profit, to arcs.
func (r *Relaxation) listCandidates() []tree.Candidate {
	values := r.lp.Values()
	scored := r.scored[:0]
	split := 0
	for j, v := range values[:r.visitColumns()] {
		f := fraction(v)
		if f <= integerTolerance {
			continue
		}
		variable, node := tree.Variable{Kind: count, A: int32(j)}, j%int(r.end)
		if j == node && node > 0 {
			variable.Kind = tree.Visit
		}
		weight := 1 + r.scale*r.net.Profit(node)/8
		if node == 0 {
			weight = 4
		}
		if f > 0.1 {
			split++
		}
		scored = append(scored, scoredCandidate{tree.Candidate{Variable: variable, Value: v}, f * weight})
	}
	for k, c := range r.columns {
		if v := values[r.lpColumn(k)]; split < enoughVisits && c.isArc() && fraction(v) > integerTolerance {
			variable := tree.Variable{Kind: drive, A: int32(c.block)*r.size + int32(c.from), B: int32(c.to)}
			weight := 0.25 + min(0.5, 2*r.timeShare(int32(c.from), int32(c.to)))
			scored = append(scored, scoredCandidate{tree.Candidate{Variable: variable, Value: v}, fraction(v) * weight})
		}
	}
	for k, row := range r.rows {
		if !row.isEntries() {
			continue
		}
		if v := -r.lp.Activities()[r.fixedRows()+k]; fraction(v) > 0.01 {
			scored = append(scored, scoredCandidate{tree.Candidate{Variable: row.variable, Value: v}, 10 * fraction(v)})
		}
	}
	slices.SortStableFunc(scored, func(a, b scoredCandidate) int { return cmp.Compare(b.score, a.score) })
	r.scored, r.candidates = scored, r.candidates[:0]
	for _, c := range scored[:min(len(scored), mostCandidates)] {
		r.candidates = append(r.candidates, c.Candidate)
	}
	r.work += int64(5*len(values) + 100*len(scored))
	return r.candidates
}

// Probe implements tree.Relaxation.
func (r *Relaxation) Probe(b tree.Branch) (value float64, proven bool) {
	if !r.saved {
		r.lp.Save()
		r.saved = true
	}
	defer func() { r.check(r.lp.Restore()) }()
	if !r.try(b) {
		return math.NaN(), false
	}
	result := r.solveLP(true, probePivots)
	switch result.Status {
	case simplex.Cutoff, simplex.Infeasible:
		if bound := r.prove(result); bound < r.host.Target() {
			return bound, true
		}
		return r.host.Target(), false
	case simplex.Optimal, simplex.IterationLimit:
		return -result.Objective / r.scale, false
	}
	return math.NaN(), false
}

// try gives a branch to the solver alone, and reports whether its variable is in the program.
func (r *Relaxation) try(b tree.Branch) bool {
	j := int(b.A)
	switch b.Kind {
	case entries:
		k := r.findEntries(b.Variable)
		if k < 0 {
			return false
		}
		lower, upper := r.rows[k].narrowed(b)
		return r.lp.SetRowBounds(r.fixedRows()+k, lower, upper) == nil
	case drive:
		k := r.find(b.A/r.size, b.A%r.size, b.B)
		if k < 0 {
			return false
		}
		j = r.lpColumn(k)
	}
	lower, upper := r.lp.Bounds(j)
	if b.Up {
		return r.lp.SetBounds(j, max(lower, float64(b.Limit)), upper) == nil
	}
	return r.lp.SetBounds(j, lower, min(upper, float64(b.Limit))) == nil
}
