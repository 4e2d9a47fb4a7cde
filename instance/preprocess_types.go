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
	"math"
	"slices"
)

// The names that [Network.Rules] gives.
const (
	ruleWindows       = "time windows"
	ruleCapacity      = "capacity"
	ruleSkills        = "skills"
	ruleNamedVehicles = "named vehicles"
	ruleFleet         = "a fleet of unlike vehicles"
)

// isPlain reports whether the instance has identical vehicles whose one limit is MaxDuration.
func (in *Instance) isPlain() bool {
	return !in.hasFleet() && in.ShiftStart == nil && in.ShiftEnd == nil && in.Capacity == nil &&
		!slices.ContainsFunc(in.Nodes, func(node Node) bool { return node.Earliest != 0 || node.Latest != nil })
}

// describePlainType gives a plain instance its one type, which is the network itself.
func (net *Network) describePlainType(context.Context) {
	end := net.size - 1
	t := &VehicleType{
		net: net, shift: net.in.Shift(0), vehicles: upTo(net.Vehicles()), capacity: math.Inf(1),
		first: net.Legs(0), last: make([]float64, net.size), earliest: slices.Clone(net.fromStart), latest: make([]float64, net.size),
		offClock: net.in.service(net.in.Start) + net.in.service(net.in.End),
	}
	for i := range net.size {
		t.last[i], t.latest[i] = net.Leg(i, end), max(net.limit-net.toEnd[i], t.earliest[i])
	}
	t.latest[0], t.earliest[end], t.latest[end] = 0, 0, net.limit
	net.types = []*VehicleType{t}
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
	in := net.in
	var choosy []int
	for _, index := range net.original[1 : net.size-1] {
		if node := &in.Nodes[index]; len(node.Skills) > 0 || node.Vehicle != (ID{}) {
			choosy = append(choosy, index)
		}
	}
	allDemand := net.widen(in.load(net.original[1 : net.size-1]))
	type likeness struct {
		shift   Shift
		allowed string
	}
	numbers := map[likeness]int{}
	for v := 0; v < max(1, len(in.Fleet)) && ctx.Err() == nil; v++ {
		allowed := make([]byte, (len(choosy)+7)/8)
		for k, index := range choosy {
			if in.mayVisit(v, index) {
				allowed[k/8] |= 1 << (k % 8)
			}
		}
		key := likeness{in.Shift(v), string(allowed)}
		if within(allDemand, key.shift.Capacity) {
			key.shift.Capacity = math.Inf(1)
		}
		number, known := numbers[key]
		if !known {
			number = len(net.types)
			numbers[key] = number
			net.types = append(net.types, &VehicleType{net: net, shift: key.shift})
		}
		net.types[number].vehicles = append(net.types[number].vehicles, v)
		net.typeOf = append(net.typeOf, number)
	}
}

// widen adds the allowance for rounding to a sum.
func (net *Network) widen(sum float64) float64 { return sum + float64(net.rounding*sum) }

// tightenWindows gives each type its legs, its limit, its windows and its capacity.
func (net *Network) tightenWindows(ctx context.Context) {
	homes, longestWay := net.newHomes(), 0.0
	for i := 1; i < net.size-1 && ctx.Err() == nil; i++ {
		longestWay += longest(net.Legs(i))
	}
	for _, t := range net.types {
		if ctx.Err() != nil {
			return
		}
		start, end := homes.start(ctx, t.shift.Start), homes.end(ctx, t.shift.End)
		t.first, t.last = start.direct, end.direct
		t.tighten(ctx, start, end, longestWay+longest(t.first)+longest(t.last))
		t.setCapacity()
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

// tighten sets the windows. No route's legs sum to more than longestWay.
func (t *VehicleType) tighten(ctx context.Context, start, end *home, longestWay float64) {
	net, last := t.net, t.net.size-1
	opens, closes, limit := t.statedWindows()
	// A shift of 1e30 means "no limit", and is kept out of the solvers' arithmetic.
	limit = min(limit, net.widen(1+2*(slices.Max(opens)+longestWay)+t.offClock), math.MaxFloat64)
	for i := range closes {
		closes[i] = min(closes[i], limit)
	}

	arrivals := net.arrivals(ctx, start, 0, opens, closes)
	t.earliest, t.latest = make([]float64, net.size), make([]float64, net.size)
	backOpens, backCloses := make([]float64, net.size), make([]float64, net.size)
	for i := 1; i < last; i++ {
		t.earliest[i] = max(arrivals[i], opens[i])
		backOpens[i], backCloses[i] = -closes[i], -t.earliest[i]
	}
	backArrivals := net.arrivals(ctx, end, -limit, backOpens, backCloses)
	for i := 1; i < last; i++ {
		t.latest[i] = min(-backArrivals[i], closes[i])
		if !t.Serves(i) {
			t.earliest[i], t.latest[i] = math.Inf(1), math.Inf(-1)
		} else if opens[i] > arrivals[i] || closes[i] < -backArrivals[i] {
			net.timed = true
		}
	}
	t.latest[last] = max(limit, 0)
}

// statedWindows returns the user's windows and the end of the shift on the type's clock. A customer that the type may
// not visit closes at -Inf. Each bound has an allowance in proportion to its own size, so that an endless shift does
// not blur the windows.
func (t *VehicleType) statedWindows() (opens, closes []float64, limit float64) {
	net, in, shift := t.net, t.net.in, t.shift
	atStart := in.stop(shift.Start, shift.From)
	leave, endService := atStart.Departure, in.service(shift.End)
	t.offClock = leave + endService
	limit = min(net.widen(shift.Until+Tolerance)-endService, net.widen(in.latest(shift.End)+Tolerance)) - leave
	drives := !in.late(atStart) && (shift.End == OpenEnd || within(in.stop(shift.End, 0).Departure, shift.Until))

	opens, closes = make([]float64, net.size), slices.Repeat([]float64{math.Inf(-1)}, net.size)
	for i := 1; i < net.size-1 && drives; i++ {
		index := net.original[i]
		if node := &in.Nodes[index]; within(node.Demand, shift.Capacity) && in.mayVisit(t.vehicles[0], index) {
			half := float64(node.Service / 2)
			opens[i], closes[i] = node.Earliest+half-leave, net.widen(in.latest(index)+Tolerance+half)-leave
		}
	}
	return opens, closes, limit
}

func (t *VehicleType) setCapacity() {
	net, demand := t.net, 0.0
	for i := 1; i < net.size-1; i++ {
		if t.Serves(i) {
			demand += net.in.Nodes[net.original[i]].Demand
		}
	}
	t.capacity = math.Inf(1)
	if !within(net.widen(demand), t.shift.Capacity) {
		t.capacity = net.widen(t.shift.Capacity + Tolerance)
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
		for _, values := range []*[]float64{&t.first, &t.last, &t.earliest, &t.latest} {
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

// describeRules finds the rules that the network's own methods do not state.
func (net *Network) describeRules(context.Context) {
	in := net.in
	if !in.hasFleet() {
		net.types[0].vehicles = upTo(net.Vehicles())
	}
	var loaded, skilled, named bool
	for _, t := range net.types {
		loaded = loaded || !math.IsInf(t.capacity, 1)
		for _, index := range net.original[1 : net.size-1] {
			_, missing := in.missingSkill(t.vehicles[0], index)
			skilled, named = skilled || missing, named || in.namesAnother(t.vehicles[0], index)
		}
	}
	unlike := len(net.types) > 1
	for _, rule := range []struct {
		name    string
		matters bool
	}{{ruleWindows, net.timed}, {ruleCapacity, loaded}, {ruleSkills, skilled}, {ruleNamedVehicles, named}, {ruleFleet, unlike}} {
		if rule.matters {
			net.rules = append(net.rules, rule.name)
		}
	}
	net.reversible = net.reversible && !net.timed && !unlike
}
