// Windows, loads and a fleet, in the mixed model. Each vehicle's copy has the legs of its own start and end, and only
// the customers and arcs that its skills, its windows and its capacity allow. Its times are on its own clock, from
// leaving its start. With [e, l] a customer's window on that clock, the rows on times read
//
//	(e_i + leg_ij) x_ij ≤ z_ij ≤ l_j x_ij,    Σ (z_kj − leg_kj x_kj) ≥ Σ z_ik,
//
// where the slack of the second is the waiting at k. The load of a route only grows, so one row limits it.

package formulation

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

func (b *builder) typeOf(vehicle int) *instance.VehicleType {
	return b.net.Types()[b.net.TypeOf(vehicle)]
}

func (b *builder) serves(k, vehicle int) bool { return !b.typed || b.typeOf(vehicle).Serves(k) }

func (b *builder) drives(a int32, vehicle int) bool {
	if !b.typed {
		return true
	}
	from, to := int(b.Arcs[a].From), int(b.Arcs[a].To)
	earliest, latest := b.window(a, vehicle)
	return earliest <= latest && b.net.Demand(from)+b.net.Demand(to) <= b.typeOf(vehicle).Capacity()
}

func (b *builder) addLoad(vehicle int) {
	capacity := b.typeOf(vehicle).Capacity()
	if math.IsInf(capacity, 1) {
		return
	}
	for k := 1; k <= b.customers(); k++ {
		b.term(b.Y(k, vehicle), b.net.Demand(k))
	}
	b.atMost(Load, b.ofNode(Absent, vehicle), capacity)
}
