package routes

// Stabilisation. A master with few routes, or a degenerate one, has wild dual values, and at those all the best routes
// visit the same few customers. So each customer's dual value is held in a box around a centre (Marsten, Hogan and
// Blankenship, 1975): in the primal, two artificial variables buy or sell the visit at the box's ends. The centre follows
// the dual values, and a box widens for as long as it holds its value back on the same side, and narrows otherwise.
//
// With no artificial variable in use, the master's solution is a true one. A required visit that no route can make drives
// its box down without end, and the bound with it.

import (
	"slices"
)

const (
	// A centre moves by followShare of the way to the master's dual values. Pricing between the two, as
	// Wentges does, took 8% more work than pricing at the master's own.
	followShare         = 0.5
	widening, narrowing = 1.5, 0.9
	// The first and the usual width are shares of what a visit's time is worth, and the least is a share of the usual.
	firstWidth, usualWidth, leastWidth = 0.05, 0.01, 0.25
)

// A centre is the stabilisation centre, with a dual value for each row of the master, and the box around it.
type centre struct {
	duals []float64
	width []float64 // by customer, on each side
	side  []int8    // by customer: where the box held its value back last
	usual float64   // the width to which boxes return when the program changes
}

// begin puts the centre at some dual values.
func (c *centre) begin(duals []float64, size int) {
	c.duals, c.width, c.side = duals, slices.Repeat([]float64{c.usual}, size), make([]int8, size)
}

// loosen makes room for the move that a change of the program will cause.
func (c *centre) loosen() {
	for i := range c.width {
		c.width[i] = max(c.width[i], c.usual)
	}
}

// follow moves the centre and the boxes after a solve of the master. If pricing has stalled, a box that binds jumps to its value.
func (c *centre) follow(m *master, duals []float64, stalled bool) {
	next := slices.Clone(duals)
	for row := range next {
		next[row] += (1 - followShare) * (c.duals[row] - next[row])
	}
	for i := 1; i < m.net.Size()-1; i++ {
		side := m.heldBack(i)
		switch {
		case side == 0 || side == -c.side[i]:
			c.width[i] = max(c.width[i]*narrowing, leastWidth*c.usual)
		case stalled:
			next[i], c.width[i] = duals[i], min(c.width[i]*widening*2, maxPenalty*m.scale)
		case side == c.side[i]:
			c.width[i] = min(c.width[i]*widening, maxPenalty*m.scale)
		}
		c.side[i] = side
	}
	c.duals = next
}

// holdsBack reports whether the last solve used a box that can still widen.
func (c *centre) holdsBack(m *master) bool {
	for i := 1; i < m.net.Size()-1; i++ {
		if m.heldBack(i) != 0 && c.width[i] < maxPenalty*m.scale {
			return true
		}
	}
	return false
}

// surplus returns the column that sells a visit. The one that buys it is i-1.
func (m *master) surplus(i int) int { return m.firstCutRow() - 2 + i }

// box holds the dual values in the centre's boxes.
func (m *master) box(c *centre) {
	for i := 1; i < m.net.Size()-1; i++ {
		_ = m.lp.SetCost(i-1, (c.width[i]-c.duals[i])/m.scale)
		_ = m.lp.SetCost(m.surplus(i), (c.width[i]+c.duals[i])/m.scale)
	}
	m.host.Spend(int64(20 * m.net.Size()))
}

// heldBack returns 1 if the last solve held a customer's dual value at the top of its box, -1 at the bottom, or else 0.
func (m *master) heldBack(i int) int8 {
	switch values := m.lp.Values(); {
	case values[m.surplus(i)] > integrality:
		return 1
	case values[i-1] > integrality:
		return -1
	}
	return 0
}
