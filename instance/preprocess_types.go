// Preprocessing under windows, loads and a fleet. Vehicles with the same shift that may visit the same customers make
// one type. For each type, with [e, l] the stated windows on its clock,
//
//	Earliest(j) = max(e(j), min over i of Earliest(i) + leg(i, j)),
//	Latest(i)   = min(l(i), max over j of Latest(j) − leg(i, j)),
//
// and the type serves j only if Earliest(j) ≤ Latest(j). The second is the first with time negated, so one search
// makes both. It need only look at the customers to which some detour beats the direct leg, and those are found once
// for each home. Most days have none, and a type then costs time linear in the number of nodes.

package instance

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// isPlain reports whether the instance has identical vehicles whose one limit is MaxDuration.
func (in *Instance) isPlain() bool {
	return !in.hasFleet() && in.ShiftStart == nil && in.ShiftEnd == nil && in.Capacity == nil &&
		len(in.Capacities) == 0 && in.MaxStops == nil && len(in.Breaks) == 0 && !in.hasLinks() &&
		!slices.ContainsFunc(in.Nodes, func(node Node) bool { return node.Earliest != 0 || node.Latest != nil || len(node.Windows) > 0 })
}

// addType adds the type of a vehicle, with its clock but with no legs or windows yet.
func (net *Network) addType(vehicle int) *route.Type {
	in := net.in
	t := &VehicleType{net: net, driver: in.driver(vehicle)}
	leave := in.stop(t.driver.Start, t.driver.From).Departure
	t.model = route.Type{Model: net.model, Leave: leave, OffClock: leave + in.service(t.driver.End), Slower: net.speed/t.driver.speed - 1}
	net.types, net.model.Types = append(net.types, t), append(net.model.Types, &t.model)
	return &t.model
}

// describePlainType gives a plain instance its one type, which is the network itself.
func (net *Network) describePlainType(context.Context) {
	t, end := net.addType(0), net.size-1
	t.Vehicles, t.First, t.Last = upTo(net.Vehicles()), net.Legs(0), make([]float64, net.size)
	t.Earliest, t.Latest = slices.Clone(net.fromStart), make([]float64, net.size)
	for i := range net.size {
		t.Last[i], t.Latest[i] = net.Leg(i, end), max(net.limit-net.toEnd[i], t.Earliest[i])
	}
	t.Latest[0], t.Earliest[end], t.Latest[end], t.EndBy[0] = 0, 0, net.limit, net.limit
}

// findSpeed finds the fastest vehicle. The legs of a slower one are scaled from its legs, and so are their errors.
func (net *Network) findSpeed(context.Context) {
	net.speed = net.in.speedFactor(0)
	slowest := net.speed
	for v := range net.in.Fleet {
		net.speed, slowest = max(net.speed, net.in.speedFactor(v)), min(slowest, net.in.speedFactor(v))
	}
	net.rounding += float64((net.speed/slowest - 1) * 0x1p-48)
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// closeTerminals leaves only the legs between customers. The others come from the types.
func (net *Network) closeTerminals(context.Context) {
	for i := range net.size {
		net.Legs(0)[i], net.Legs(i)[net.size-1] = unusable, unusable
	}
}

// groupVehicles makes the types, in the order of their first vehicles.
func (net *Network) groupVehicles(ctx context.Context) {
	in, customers := net.in, net.original[1:net.size-1]
	restricted := slices.DeleteFunc(slices.Clone(customers), func(index int) bool {
		return len(in.Nodes[index].Skills) == 0 && len(in.Nodes[index].namedVehicles()) == 0
	})
	totals := make([]float64, len(net.kinds))
	for k, kind := range net.kinds {
		totals[k] = net.widen(in.load(kind, customers))
	}
	numbers := map[string]int{}
	for v := 0; v < max(1, len(in.Fleet)) && ctx.Err() == nil; v++ {
		allowed := make([]byte, (len(restricted)+7)/8)
		for k, index := range restricted {
			if in.mayVisit(v, index) {
				allowed[k/8] |= 1 << (k % 8)
			}
		}
		capacities := make([]float64, len(net.kinds))
		for k, kind := range net.kinds {
			if capacities[k] = in.capacity(v, kind); within(totals[k], capacities[k]) {
				capacities[k] = math.Inf(1)
			}
		}
		d := in.driver(v)
		key := string(fmt.Append(allowed, d.Start, d.End, d.From, d.Until, d.speed, d.owed(), capacities))
		number, known := numbers[key]
		if !known {
			number, numbers[key] = len(net.types), len(net.types)
			net.addType(v).Capacity = capacities
		}
		t := net.model.Types[number]
		t.Vehicles, net.typeOf = append(t.Vehicles, v), append(net.typeOf, number)
	}
}

// owed returns the breaks that a route within the shift may come to owe.
func (d *driver) owed() []Break {
	breaks := d.breaks
	for len(breaks) > 0 && breaks[len(breaks)-1].Latest >= d.Until {
		breaks = breaks[:len(breaks)-1]
	}
	return breaks
}

// widen adds the allowance for rounding to a sum.
func (net *Network) widen(sum float64) float64 { return sum + float64(net.rounding*sum) }

// tightenWindows gives each type its legs, its limit, its breaks and its windows.
func (net *Network) tightenWindows(ctx context.Context) {
	homes, longestWay := net.newHomes(), 0.0
	for i := 1; i < net.size-1 && ctx.Err() == nil; i++ {
		longestWay += longest(net.Legs(i))
	}
	for _, t := range net.types {
		if ctx.Err() == nil {
			t.model.First, t.model.Last = homes.start(ctx, t).direct, homes.end(ctx, t).direct
		}
	}
	wait := net.longestWait(longestWay)
	for _, t := range net.types {
		if ctx.Err() != nil {
			return
		}
		start, end := homes.start(ctx, t), homes.end(ctx, t)
		t.tighten(ctx, start, end, float64(longestWay*(1+t.model.Slower))+longest(start.direct)+longest(end.direct)+wait)
		if t.setBreaks(); !t.model.Simple() {
			t.tightenAlone(start, end)
		}
	}
}

// longest returns the longest usable leg, or 0.
func longest(legs []float64) float64 {
	most := 0.0
	for _, leg := range legs {
		if leg > most && leg != unusable {
			most = leg
		}
	}
	return most
}

// tighten sets the windows. No route needs longer than longestWay after the last window has opened.
func (t *VehicleType) tighten(ctx context.Context, start, end *home, longestWay float64) {
	net, m, last := t.net, &t.model, t.net.size-1
	opens, closes, limit := t.statedWindows()
	// A shift of 1e30 means "no limit", and is kept out of the solvers' arithmetic.
	limit = min(limit, net.widen(1+2*(slices.Max(opens)+longestWay)+m.OffClock), math.MaxFloat64)
	for i := range closes {
		closes[i] = min(closes[i], limit)
	}

	arrivals := net.arrivals(ctx, start, 0, opens, closes)
	m.Earliest, m.Latest = make([]float64, net.size), make([]float64, net.size)
	backOpens, backCloses := make([]float64, net.size), make([]float64, net.size)
	for i := 1; i < last; i++ {
		m.Earliest[i] = max(arrivals[i], opens[i])
		backOpens[i], backCloses[i] = -closes[i], -m.Earliest[i]
	}
	backArrivals := net.arrivals(ctx, end, -limit, backOpens, backCloses)
	for i := 1; i < last; i++ {
		setWindow(m, i, m.Earliest[i], min(-backArrivals[i], closes[i]))
		net.windowed = net.windowed || m.Serves(i) && (opens[i] > arrivals[i] || closes[i] < -backArrivals[i])
	}
	m.Latest[last] = max(limit, 0)
}

// statedWindows returns the user's windows, from the first opening to the last closing, and the end of the shift on the
// type's clock. A customer that the type may not visit closes at -Inf. Each bound has an allowance in proportion to its
// own size, so that an endless shift does not blur the windows.
func (t *VehicleType) statedWindows() (opens, closes []float64, limit float64) {
	net, in, m, shift := t.net, t.net.in, &t.model, t.driver.Shift
	limit = min(net.widen(shift.Until+Tolerance)-in.service(shift.End), net.widen(in.latest(shift.End)+Tolerance)) - m.Leave
	drives := !in.late(in.stop(shift.Start, shift.From)) && t.canEndBy(shift.Until)

	opens, closes = make([]float64, net.size), slices.Repeat([]float64{math.Inf(-1)}, net.size)
	for i := 1; i < net.size-1 && drives; i++ {
		index := net.original[i]
		admits := in.mayVisit(m.Vehicles[0], index)
		for kind, capacity := range m.Capacity {
			admits = admits && within(m.Demand[kind][i], capacity)
		}
		if admits {
			opens[i], closes[i] = in.earliest(index)+m.Half[i]-m.Leave, net.widen(in.latest(index)+Tolerance+m.Half[i])-m.Leave
		}
	}
	return opens, closes, limit
}

// canEndBy reports whether the end opens early enough for a route to be over by the given time.
func (t *VehicleType) canEndBy(time float64) bool {
	return t.driver.End == OpenEnd || within(t.net.in.stop(t.driver.End, 0).Departure, time)
}

// setBreaks puts the breaks on the type's clock.
func (t *VehicleType) setBreaks() {
	net, m := t.net, &t.model
	for taken, b := range t.driver.owed() {
		latest := net.widen(b.Latest+Tolerance) - m.Leave
		m.Breaks = append(m.Breaks, route.Break{Duration: b.Duration, Earliest: b.Earliest - m.Leave, Latest: latest})
		if m.EndBy[taken] = min(m.Limit(), latest-net.in.service(t.driver.End)); !t.canEndBy(b.Latest) {
			m.EndBy[taken] = math.Inf(-1)
		}
	}
	m.EndBy[len(m.Breaks)] = m.Limit()
}

// tightenAlone narrows each window to what several windows and the breaks leave of it on the fastest way there and on.
// The stops on those ways count as driving, which a break may interrupt.
func (t *VehicleType) tightenAlone(start, end *home) {
	m := &t.model
	for i := 1; i < m.End; i++ {
		least, greatest := route.Setout(), m.EndBy
		m.Forward(&least, 0, i, start.least[i])
		m.Backward(&greatest, i, m.End, end.least[i])
		earliest, latest := never, -never
		for taken := range len(m.Breaks) + 1 {
			if least[taken] <= greatest[taken] {
				earliest, latest = min(earliest, least[taken]), max(latest, greatest[taken])
			}
		}
		setWindow(m, i, earliest, latest)
	}
}

// relaxTypes gives the network the least first and last legs and the greatest limit of the types.
func (net *Network) relaxTypes(context.Context) {
	end := net.size - 1
	for _, t := range net.types {
		for i := 1; i < end; i++ {
			if t.Serves(i) {
				net.Legs(0)[i], net.Legs(i)[end] = min(net.Leg(0, i), t.Leg(0, i)), min(net.Leg(i, end), t.Leg(i, end))
				net.limit = max(net.limit, t.Limit())
			}
		}
	}
}

// keepInTypes renumbers what the types hold, as the network drops all nodes but the kept ones.
func (net *Network) keepInTypes(kept []int) {
	moved := map[*float64]bool{}
	for _, t := range net.types {
		for _, values := range []*[]float64{&t.model.First, &t.model.Last, &t.model.Earliest, &t.model.Latest} {
			if shared := &(*values)[0]; !moved[shared] {
				moved[shared] = true
				for a, i := range kept {
					(*values)[a] = (*values)[i]
				}
			}
			*values = (*values)[:len(kept)]
		}
	}
}
