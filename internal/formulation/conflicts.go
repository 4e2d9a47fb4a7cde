// Conflicts. The mixed model forbids them vehicle by vehicle. The compact model has no vehicles, so
// it passes the number of a route's first customer along the route as v, and keeps the v of two
// customers in conflict at least 1 apart. A customer that is not visited can take its own number.

package formulation

func (b *builder) addVehicleConflicts() {
	for k := 1; k <= b.customers() && !b.stopped(); k++ {
		others := b.net.Conflicts(k)
		if len(others) == 0 {
			continue
		}
		for vehicle := range b.Copies {
			if !b.serves(k, vehicle) {
				continue
			}
			for _, i := range others {
				b.term(b.Y(int(i), vehicle), 1)
			}
			b.term(b.Y(k, vehicle), float64(len(others)))
			b.atMost(Conflict, b.ofNode(k, vehicle), float64(len(others)))
		}
	}
}

// conflictCount returns the number of unordered pairs in conflict.
func (b *builder) conflictCount() int {
	ends := 0
	for k := 1; k <= b.customers(); k++ {
		ends += len(b.net.Conflicts(k))
	}
	return ends / 2
}

func (b *builder) addRouteIDs() {
	if b.conflictCount() == 0 {
		return
	}
	n := b.customers()
	big := float64(n)
	offset := len(b.Columns) - 1
	v := func(k int32) int { return offset + int(k) }
	for k := 1; k <= n; k++ {
		b.column(Column{Kind: RouteID, Subject: b.ofNode(k, Absent), Upper: big})
	}
	for _, a := range b.out[0] {
		k, x := b.Arcs[a].To, b.X(int(a), 0)
		b.term(v(k), 1)
		b.term(x, -float64(k))
		b.atLeast(FirstLower, b.ofNode(int(k), Absent), 0)
		b.term(v(k), 1)
		b.term(x, big-float64(k))
		b.atMost(FirstUpper, b.ofNode(int(k), Absent), big)
	}
	for i := int32(1); int(i) <= n && !b.stopped(); i++ {
		for _, a := range b.out[i] {
			j, x := b.Arcs[a].To, b.X(int(a), 0)
			if int(j) > n {
				continue
			}
			b.term(v(j), 1)
			b.term(v(i), -1)
			b.term(x, -big)
			b.atLeast(ForwardLower, b.ofArc(a, Absent), -big)
			b.term(v(j), 1)
			b.term(v(i), -1)
			b.term(x, big)
			b.atMost(ForwardUpper, b.ofArc(a, Absent), big)
		}
		for _, j := range b.net.Conflicts(int(i)) {
			if i < j {
				b.addApart(Subject{i, j, Absent}, v(i), v(j), big+1)
			}
		}
	}
}

func (b *builder) addApart(pair Subject, vi, vj int, big float64) {
	u := b.column(Column{Kind: Above, Subject: pair, Integer: true, Upper: 1})
	difference := func() {
		b.term(vi, 1)
		b.term(vj, -1)
		b.term(u, -big)
	}
	difference()
	b.atLeast(ApartAbove, pair, 1-big)
	difference()
	b.atMost(ApartBelow, pair, -1)
}
