package nearby

// A Swap is a proposal to bring a customer beside a neighbour, together with a run of the customers that follow it on
// its route. The run that is there goes the other way. This is the cross-exchange of Taillard et al. (1997).
type Swap struct {
	Customer, Neighbour int32 // the same, if there is nothing to propose
	Given, Taken        int   // the most customers in the customer's run, and in the run that gives way
	// After says that the runs begin with the customer and after the neighbour. Otherwise they end with the customer
	// and before the neighbour.
	After bool
}

// Replaced returns the most customers that give way to a customer who is not visited.
func (s Swap) Replaced() int { return min(s.Given, s.Taken, 2) }

// tail is the length of a run that mostly reaches the end of its route.
const tail = 16

// runLengths are drawn with equal chances. Measured on the days and fleets suites.
var runLengths = [16][2]uint8{
	{1, 1}, {1, 1}, {1, 1}, {1, 1}, {1, 0}, {2, 1}, {2, 1}, {1, 2}, {2, 2}, {3, 2}, {1, 0},
	{tail, tail}, {tail, tail}, {tail, tail}, {tail, tail}, {tail, tail},
}

// Swaps draws proposals. It stays with a customer for a few of them, which then find its lists in the processor's
// cache. The zero value is ready for use, with one table.
type Swaps struct {
	customer int32
	left     int
}

// Draw turns 64 random bits into a proposal. Near neighbours are the likeliest.
func (s *Swaps) Draw(t *Table, bits uint64) Swap {
	if s.left--; s.left < 0 {
		s.customer, s.left = 1+int32((bits&0xffffff)*uint64(t.End-1)>>24), 15
	}
	c, lengths := s.customer, runLengths[bits>>24&15]
	swap := Swap{c, c, int(lengths[0]), int(lengths[1]), bits>>28&1 == 0}
	if near := t.Near[c]; len(near) > 0 {
		swap.Neighbour = near[(bits>>32&0xff)*(bits>>40&0xff)*uint64(len(near))>>16].ID
	}
	return swap
}
