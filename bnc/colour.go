package bnc

import (
	"math/bits"

	"github.com/topstmin/topstmin/instance"
)

// colouringWork caps the steps of one attempt at colouring: a few milliseconds.
const colouringWork = 2_000_000

func mandatoryCustomers(net *instance.Network) []int {
	var mandatory []int
	for i := range net.Size() {
		if net.Mandatory(i) {
			mandatory = append(mandatory, i)
		}
	}
	return mandatory
}

// uncolourable reports whether it could be proven that the conflicts among some customers need more vehicles than there
// are. It backtracks, always on the customer with the fewest vehicles left (Brélaz, 1979).
func uncolourable(net *instance.Network, customers []int) bool {
	if net.Vehicles() >= min(len(customers), 64) {
		return false
	}
	c := colouring{net: net, customers: customers, work: colouringWork}
	c.barred = make([]uint64, len(customers))
	c.placed = make([]bool, len(customers))
	return !c.extend(0)
}

type colouring struct {
	net       *instance.Network
	customers []int
	barred    []uint64 // the vehicles that carry a customer in conflict with this one
	placed    []bool
	work      int
}

// extend reports whether the customers not yet placed can be, or the work ran out. The vehicles from used on are empty.
func (c *colouring) extend(used int) bool {
	next := -1
	for k, barred := range c.barred {
		if !c.placed[k] && (next < 0 || bits.OnesCount64(barred) > bits.OnesCount64(c.barred[next])) {
			next = k
		}
	}
	if c.work -= 2 * len(c.customers); next < 0 || c.work < 0 {
		return true
	}
	c.placed[next] = true
	for vehicle := range min(used+1, c.net.Vehicles()) {
		bit := uint64(1) << vehicle
		if c.barred[next]&bit != 0 {
			continue
		}
		var changed []int
		for k, customer := range c.customers {
			if !c.placed[k] && c.barred[k]&bit == 0 && c.net.Conflict(c.customers[next], customer) {
				c.barred[k] |= bit
				changed = append(changed, k)
			}
		}
		if c.extend(max(used, vehicle+1)) {
			return true
		}
		for _, k := range changed {
			c.barred[k] &^= bit
		}
	}
	c.placed[next] = false
	return false
}
