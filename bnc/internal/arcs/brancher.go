package arcs

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

const (
	enoughVisits   = 3 // clearly fractional ones, with which no arc is a candidate
	mostCandidates = 60
)

const (
	// count is a visit column that is no customer's total: A is the column.
	count = tree.Private + iota
	// drive is an arc of a block: A is the block times the number of nodes plus the tail, and B the head.
	drive
	// entries is how often routes enter a set of customers: A and B name the set.
	entries
)

// A brancher lists the variables to branch on, and gives branches their meaning in the program. Each variable is whole
// in every plan, so the two branches on it lose none.
type brancher struct {
	*problem
	program *program
	live    *liveArcs
	meter   *meter

	scored     []scoredCandidate
	candidates []tree.Candidate
}

func (s *interval) narrow(b tree.Branch) {
	if b.Up {
		s.lower = max(s.lower, int16(b.Limit))
	} else {
		s.upper = min(s.upper, int16(b.Limit))
	}
}

// obey applies a branch, and reports false if it asks for an eliminated arc.
func (br *brancher) obey(b tree.Branch) bool {
	if b.Kind == entries {
		return br.program.obeyEntries(b)
	}
	if b.Kind != drive {
		br.program.visits[b.A].narrow(b)
		return true
	}
	block, from := b.A/br.size, b.A%br.size
	id := br.live.table.id(block, from, b.B)
	switch {
	case !br.live.has(id):
		return !b.Up || b.Limit <= 0
	case !b.Up && b.Limit == 0:
		br.live.eliminate(id)
		return true
	case !br.program.loaded.Has(id):
		br.program.addArcs([]column{br.program.newArc(id, block, from, b.B)})
	}
	if c := &br.program.columns[br.program.find(block, from, b.B)]; b.Up {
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
func (br *brancher) listCandidates() []tree.Candidate {
	values := br.program.lp.Values()
	scored := br.scored[:0]
	split := 0
	for j, v := range values[:br.visitColumns()] {
		f := fraction(v)
		if f <= integerTolerance {
			continue
		}
		variable, node := tree.Variable{Kind: count, A: int32(j)}, j%int(br.end)
		if j == node && node > 0 {
			variable.Kind = tree.Visit
		}
		weight := 1 + br.scale*br.net.Profit(node)/8
		if node == 0 {
			weight = 4
		}
		if f > 0.1 {
			split++
		}
		scored = append(scored, scoredCandidate{tree.Candidate{Variable: variable, Value: v}, f * weight})
	}
	for k, c := range br.program.columns {
		if v := values[br.program.lpColumn(k)]; split < enoughVisits && c.isArc() && fraction(v) > integerTolerance {
			variable := tree.Variable{Kind: drive, A: int32(c.block)*br.size + int32(c.from), B: int32(c.to)}
			weight := 0.25 + min(0.5, 2*br.timeShare(int32(c.from), int32(c.to)))
			scored = append(scored, scoredCandidate{tree.Candidate{Variable: variable, Value: v}, fraction(v) * weight})
		}
	}
	for k, row := range br.program.rows {
		if !row.isEntries() {
			continue
		}
		if v := -br.program.lp.Activities()[br.fixedRows()+k]; fraction(v) > 0.01 {
			scored = append(scored, scoredCandidate{tree.Candidate{Variable: row.variable, Value: v}, 10 * fraction(v)})
		}
	}
	slices.SortStableFunc(scored, func(a, b scoredCandidate) int { return cmp.Compare(b.score, a.score) })
	br.scored, br.candidates = scored, br.candidates[:0]
	for _, c := range scored[:min(len(scored), mostCandidates)] {
		br.candidates = append(br.candidates, c.Candidate)
	}
	br.meter.add(5*len(values) + 100*len(scored))
	return br.candidates
}

// try gives a branch to the solver alone, and reports whether its variable is in the program.
func (br *brancher) try(b tree.Branch) bool {
	j := int(b.A)
	switch b.Kind {
	case entries:
		k := br.program.findEntries(b.Variable)
		if k < 0 {
			return false
		}
		lower, upper := br.program.rows[k].narrowed(b)
		return br.program.lp.SetRowBounds(br.fixedRows()+k, lower, upper) == nil
	case drive:
		k := br.program.find(b.A/br.size, b.A%br.size, b.B)
		if k < 0 {
			return false
		}
		j = br.program.lpColumn(k)
	}
	lower, upper := br.program.lp.Bounds(j)
	if b.Up {
		return br.program.lp.SetBounds(j, max(lower, float64(b.Limit)), upper) == nil
	}
	return br.program.lp.SetBounds(j, lower, min(upper, float64(b.Limit))) == nil
}
