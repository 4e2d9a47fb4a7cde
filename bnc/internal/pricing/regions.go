package pricing

import (
	"math/bits"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// Regions restates a labeller's memory for a certificate. It keeps its last answer, for the memory seldom changes.
type Regions struct {
	memory  *Memory
	regions []tree.Region
}

// Of returns, by node, the regions that a labeller remembers.
func (r *Regions) Of(l *Labeller) []tree.Region {
	if r.memory == l.memory {
		return r.regions
	}
	regions := make([]tree.Region, l.size)
	for h, customers := range l.memory.regions {
		slot := l.marks[h].visited
		if slot == 0 {
			continue
		}
		regions[h] = tree.Region{Slot: bits.TrailingZeros64(slot), Customers: customers}
		for _, i := range customers {
			if int(i) != h && l.marks[i].forbidden&slot != 0 {
				regions[h].Partners = append(regions[h].Partners, i)
			}
		}
		if r.regions != nil && slices.Equal(regions[h].Partners, r.regions[h].Partners) {
			regions[h].Partners = r.regions[h].Partners
		}
	}
	r.memory, r.regions = l.memory, regions
	return regions
}
