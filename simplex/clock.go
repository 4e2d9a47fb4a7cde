package simplex

import "context"

// reportEvery is the work, in units of about a nanosecond, between two reports to the caller.
const reportEvery = 50_000

// clock counts work from operations, never from time, so that a stop falls on the same pivot in every run.
type clock struct {
	ctx     context.Context
	spend   func(int64) bool
	pending int64
	stopped bool
}

func (c *clock) add(work int) { c.pending += int64(work) }

// running reports the pending work if there is enough of it, and tells whether to go on.
func (c *clock) running() bool {
	if c.pending >= reportEvery {
		c.report()
	}
	return !c.stopped
}

func (c *clock) report() {
	if c.spend != nil && !c.spend(c.pending) || c.ctx.Err() != nil {
		c.stopped = true
	}
	c.pending = 0
}
