package bnc

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const (
	// colouringWork caps the steps of one attempt at colouring: a few milliseconds.
	colouringWork = 2_000_000
	// mostColours is the number of vehicles that a bit mask holds.
	mostColours = 64
)

func mandatoryCustomers(net *instance.Network) []int {
	var mandatory []int
	for i := range net.Size() {
		if net.Mandatory(i) {
			mandatory = append(mandatory, i)
		}
	}
	return mandatory
}

// uncolourable reports whether it could be proven that some customers cannot each be given a vehicle that serves them,
// with those that are apart on different ones. That is list colouring. It backtracks, always on the customer with the
// fewest vehicles left (Brélaz, 1979).
func uncolourable(net *instance.Network, customers []int) bool {
	c := newColouring(net, customers)
	return !c.extend(0)
}

// A colouring numbers vehicles so that those of one type are adjacent. They are interchangeable, so they are filled in order.
type colouring struct {
	net       *instance.Network
	customers []int
	open      []uint64 // the vehicles that serve this customer and carry none that is apart from it
	placed    []bool
	firsts    uint64 // the first vehicle of each type
	work      int
}

// newColouring takes the customers with the least choice, for as long as their vehicles fit a mask. It leaves out
// those with a vehicle to spare whatever the others do. To leave out a customer never makes a proof wrong.
func newColouring(net *instance.Network, customers []int) *colouring {
	choice := make(map[int]int, len(customers))
	for _, t := range net.Types() {
		for _, i := range customers {
			if t.Serves(i) {
				choice[i] += len(t.Vehicles())
			}
		}
	}
	c := &colouring{net: net, work: colouringWork}
	masks, colours := map[*instance.VehicleType]uint64{}, 0
	for _, i := range slices.SortedStableFunc(slices.Values(customers), func(i, j int) int { return cmp.Compare(choice[i], choice[j]) }) {
		if choice[i] >= len(customers) || choice[i] > mostColours {
			break
		}
		serving := slices.DeleteFunc(slices.Clone(net.Types()), func(t *instance.VehicleType) bool { return !t.Serves(i) })
		needed := colours
		for _, t := range serving {
			if masks[t] == 0 {
				needed += len(t.Vehicles())
			}
		}
		if needed > mostColours {
			continue
		}
		open := uint64(0)
		for _, t := range serving {
			if masks[t] == 0 {
				masks[t] = (uint64(1)<<len(t.Vehicles()) - 1) << colours
				c.firsts |= 1 << colours
				colours += len(t.Vehicles())
			}
			open |= masks[t]
		}
		c.customers, c.open = append(c.customers, i), append(c.open, open)
	}
	c.placed = make([]bool, len(c.customers))
	return c
}

// extend reports whether the customers not yet placed can be, or the work ran out. Only the used vehicles carry any.
func (c *colouring) extend(used uint64) bool {
	next := -1
	for k, open := range c.open {
		if !c.placed[k] && (next < 0 || bits.OnesCount64(open) < bits.OnesCount64(c.open[next])) {
			next = k
		}
	}
	if c.work -= 2 * len(c.customers); next < 0 || c.work < 0 {
		return true
	}
	c.placed[next] = true
	for choices := c.open[next] & (c.firsts | used | used<<1); choices != 0; choices &= choices - 1 {
		bit := choices & -choices
		var changed []int
		for k, customer := range c.customers {
			if !c.placed[k] && c.open[k]&bit != 0 && c.net.Apart(c.customers[next], customer) {
				c.open[k] &^= bit
				changed = append(changed, k)
			}
		}
		if c.extend(used | bit) {
			return true
		}
		for _, k := range changed {
			c.open[k] |= bit
		}
	}
	c.placed[next] = false
	return false
}
