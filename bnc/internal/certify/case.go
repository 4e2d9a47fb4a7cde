package certify

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// A Case records what is known of a subproblem. It implements tree.Observer.
type Case struct {
	bytes *atomic.Int64 // held by all cases of the search

	steps    []*tree.Duals // those that narrowed it, in order
	best     bound
	least    float64 // the least bound here or above, which a new one must beat to be of use
	splits   []split
	attempts []attempt
}

// A bound, a split and an attempt each build on the first so many steps of their case.
type (
	bound struct {
		steps int
		value float64
		duals *tree.Duals // nil if the checker sees it without
	}
	split struct {
		steps int
		count *tree.Count
		limit int32
		sides [2]*Case
	}
	attempt struct {
		steps int
		again *Case
	}
)

// NewCase returns the case of all plans.
func NewCase() *Case { return (&Case{bytes: new(atomic.Int64), least: math.Inf(1)}).below() }

const caseBytes = 200

func (c *Case) below() *Case {
	c.bytes.Add(caseBytes)
	return &Case{bytes: c.bytes, best: bound{value: math.Inf(1)}, least: c.least}
}

// Bytes estimates the memory that all cases of the search hold.
func (c *Case) Bytes() int64 { return c.bytes.Load() }

// dualsBytes counts a share of each cut's witness too.
func dualsBytes(d *tree.Duals) int64 {
	if d == nil {
		return 0
	}
	bytes := 250 + 60*len(d.Cuts) + 24*len(d.Branches) + 8*len(d.Charges)
	for _, out := range d.Out {
		bytes += 16 * len(out)
	}
	return int64(bytes)
}

// Bound implements tree.Observer.
func (c *Case) Bound(step tree.Step, value float64) {
	if !(value < c.least) {
		return
	}
	found := bound{steps: len(c.steps), value: value}
	if step.Duals != nil {
		found.duals = step.Duals()
	}
	c.keep(found)
}

func (c *Case) keep(b bound) {
	c.bytes.Add(dualsBytes(b.duals) - dualsBytes(c.best.duals))
	c.best, c.least = b, min(c.least, b.value)
}

// Narrow implements tree.Observer.
func (c *Case) Narrow(step tree.Step, _ tree.PlanCheck) {
	if step.Duals == nil {
		return
	}
	duals, last := step.Duals(), len(c.steps)-1
	if duals.Kind == tree.ByListing && last >= 0 && c.steps[last].Kind == tree.ByRoutes && c.steps[last].Bound == duals.Bound {
		// The arcs that were eliminated on the way to a pool no longer matter.
		c.steps = c.steps[:last]
	}
	if duals.Bound <= c.best.value {
		c.keep(bound{value: math.Inf(1)}) // The step gives that bound too.
	}
	c.steps, c.least = append(c.steps, duals), min(c.least, duals.Bound)
	c.bytes.Add(dualsBytes(duals))
}

// Cut implements tree.Observer. A cut is recorded with the first bound that uses it.
func (c *Case) Cut(tree.Step, tree.PlanCheck) {}

// Split implements tree.Observer.
func (c *Case) Split(count *tree.Count, limit int32) [2]tree.Observer {
	if last := len(c.splits) - 1; last >= 0 && !slices.ContainsFunc(c.splits[last].sides[:], (*Case).bounded) {
		c.splits = c.splits[:last]
		c.bytes.Add(-2 * caseBytes)
	}
	s := split{steps: len(c.steps), count: count, limit: limit, sides: [2]*Case{c.below(), c.below()}}
	c.splits = append(c.splits, s)
	return [2]tree.Observer{s.sides[0], s.sides[1]}
}

func (c *Case) bounded() bool { return c.best.value < math.Inf(1) }

// Again implements tree.Observer.
func (c *Case) Again() tree.Observer {
	again := c.below()
	c.attempts = append(c.attempts, attempt{len(c.steps), again})
	return again
}

// An outline is the proof of a case: its steps, of which the last closes it unless a split follows.
type outline struct {
	steps []*tree.Duals
	count *tree.Count
	limit int32
	sides [2]*outline
}

// outline returns a proof that no plan of the case reaches the target, or nil if what was recorded holds none.
func (c *Case) outline(target float64) *outline {
	closing := slices.IndexFunc(c.steps, func(d *tree.Duals) bool { return d.Bound < target })
	switch b := c.best; {
	case closing >= 0 && (closing < b.steps || !(b.value < target)):
		return &outline{steps: c.steps[:closing+1]}
	case b.value < target && b.duals == nil:
		return &outline{steps: c.steps[:b.steps]}
	case b.value < target:
		return &outline{steps: append(c.steps[:b.steps:b.steps], b.duals)}
	}
	for _, a := range slices.Backward(c.attempts) {
		if o := a.again.outline(target); o != nil {
			o.steps = slices.Concat(c.steps[:a.steps], o.steps)
			return o
		}
	}
	for _, s := range c.splits {
		if first := s.sides[0].outline(target); first != nil {
			if second := s.sides[1].outline(target); second != nil {
				return &outline{steps: c.steps[:s.steps], count: s.count, limit: s.limit, sides: [2]*outline{first, second}}
			}
		}
	}
	return nil
}

// each visits an outline and all below it, in the order of the file.
func (o *outline) each(visit func(*outline)) {
	visit(o)
	if o.count != nil {
		o.sides[0].each(visit)
		o.sides[1].each(visit)
	}
}
