package brute

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// solvableRound is the most customers of a round for which a generator looks at the best plan.
const solvableRound = 6

// Round returns an awkward round of care with up to 6 customers. A seed gives the same round on every machine.
func Round(seed uint64) *instance.Instance {
	return SizedRound(seed, pick(rand.New(rand.NewPCG(seed, 4)), 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6))
}

// SizedRound returns an awkward round with the given number of customers. It has all that [SizedDay] has and, over the
// seeds, any mix of: vehicles' own speeds, several windows, kinds of load, limits on stops, lists of vehicles, breaks,
// crews, and gaps. Up to 6 customers, windows, breaks and gaps are often drawn in to what the best plan needs.
func SizedRound(seed uint64, customers int) *instance.Instance {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 5)), in: &instance.Instance{Name: fmt.Sprintf("round-%d-%d", seed, customers)}}
	if g.chance(0.65) {
		g.fleet(customers)
	} else {
		g.terminals(customers)
		g.in.Vehicles = pick(g.Rand, 1, 2, 2, 2, 3, 3, 4)
	}
	g.times()
	g.service()
	g.profits()
	g.shifts()
	// All the older rules at once would leave little for the newer ones to decide.
	for _, rule := range []func(){g.forbid, g.conflicts, g.windows, g.loads, g.skills, g.lengthen, g.twins} {
		if g.chance(0.55) {
			rule()
		}
	}
	for _, rule := range []func(){g.speeds, g.severalWindows, g.kinds, g.maxStops, g.lists} {
		if g.chance(0.3) {
			rule()
		}
	}
	for _, rule := range []func(){g.breaks, g.crews, g.gaps} {
		if g.chance(0.6) {
			rule()
		}
	}
	if customers <= solvableRound && g.chance(0.5) {
		g.drawInRound()
	}
	g.mandatory(pick(g.Rand, 0, 0, 0, 0, 0.1, 0.2, 0.4))
	if customers <= solvableRound && g.chance(0.25) {
		_, plan, _ := Solve(g.in)
		for _, i := range slices.Concat(plan...) {
			g.in.Nodes[i].Mandatory = g.chance(0.8)
		}
	}
	return g.in
}

// lengthen doubles the shifts, to leave time for waiting.
func (g *generator) lengthen() {
	in := g.in
	for v := range in.Fleet {
		shift := in.Shift(v)
		in.Fleet[v].ShiftEnd, in.Fleet[v].MaxDuration = nil, new(float64(2*(shift.Until-shift.From)))
	}
	if shift := in.Shift(0); len(in.Fleet) == 0 {
		in.ShiftEnd, in.MaxDuration = nil, float64(2*(shift.Until-shift.From))
	}
}

// shares returns a source of times that are a share, between two bounds, of a vehicle's shift.
func (g *generator) shares(vehicle int) func(low, high float64) float64 {
	shift := g.in.Shift(vehicle)
	length := min(shift.Until-shift.From, 100)
	round := pick(g.Rand, math.Round, math.Round, func(t float64) float64 { return math.Round(t*10) / 10 }, math.Abs)
	return func(low, high float64) float64 {
		return round(float64(length * (low + float64((high-low)*g.Float64()))))
	}
}

func (g *generator) speeds() {
	for v := range g.in.Fleet {
		g.in.Fleet[v].SpeedFactor = pick(g.Rand, 0, 0, 1, 0.5, 0.7, 2, 3, 1000)
	}
}

// severalWindows may leave them out of order, or overlapping.
func (g *generator) severalWindows() {
	for _, i := range g.customers {
		if node, v := &g.in.Nodes[i], g.someVehicle(); g.chance(0.5) {
			share := g.shares(v)
			node.Earliest, node.Latest = 0, nil
			for range pick(g.Rand, 1, 2, 2, 2, 3) {
				opens := g.in.Shift(v).From + share(0, 0.9)
				node.Windows = append(node.Windows, instance.Window{Earliest: opens, Latest: opens + pick(g.Rand, 0, share(0, 0.1), share(0, 0.3))})
			}
		}
	}
}

func (g *generator) kinds() {
	in, amount := g.in, g.amounts(5)
	some := func(share float64, times int) map[string]float64 {
		amounts := map[string]float64{}
		for _, name := range []string{"kg", "m3", "seats"} {
			for k := 0; k < times && g.chance(share); k++ {
				amounts[name] += amount()
			}
		}
		return amounts
	}
	in.Capacity, in.Capacities = nil, some(0.9, 3)
	for i := range in.Nodes {
		in.Nodes[i].Demand, in.Nodes[i].Demands = 0, some(0.7, 1)
	}
	for v := range in.Fleet {
		if in.Fleet[v].Capacity = nil; g.chance(0.3) {
			in.Fleet[v].Capacities = some(0.8, 3)
		}
	}
}

func (g *generator) maxStops() {
	most := func() *int { return new(pick(g.Rand, 0, 1, 2, 2, 2, 3, 3, 4) * max(1, len(g.customers)/6)) }
	if g.chance(0.7) {
		g.in.MaxStops = most()
	}
	for v := range g.in.Fleet {
		if g.chance(0.3) {
			g.in.Fleet[v].MaxStops = most()
		}
	}
}

func (g *generator) lists() {
	for _, i := range g.customers {
		if node := &g.in.Nodes[i]; g.chance(0.5) {
			node.Vehicle, node.Vehicles = instance.ID{}, []instance.ID{g.in.VehicleID(g.someVehicle()), g.in.VehicleID(g.someVehicle())}
		}
	}
}

func (g *generator) breaks() {
	some := func(vehicle int) []instance.Break {
		share, from := g.shares(vehicle), g.in.Shift(vehicle).From
		breaks, last := []instance.Break{}, instance.Break{}
		for range pick(g.Rand, 0, 1, 1, 1, 1, 1, 2, 2, 3) {
			opens := max(last.Earliest, from+share(0, 0.6))
			closes := max(last.Latest, opens+pick(g.Rand, 0, share(0, 0.2), share(0, 0.5), share(0.2, 0.5)))
			last = instance.Break{Duration: share(0, 0.25), Earliest: opens, Latest: closes}
			breaks = append(breaks, last)
		}
		return breaks
	}
	g.in.Breaks = some(g.someVehicle())
	for v := range g.in.Fleet {
		if g.chance(0.4) {
			g.in.Fleet[v].Breaks = some(v)
		}
	}
}

func (g *generator) crews() {
	share := pick(g.Rand, 0.2, 0.4, 0.6)
	for _, i := range g.customers {
		if node := &g.in.Nodes[i]; g.chance(share) {
			if node.Crew = pick(g.Rand, 1, 2, 2, 2, 2, 2, 2, 3); g.chance(0.8) {
				node.Vehicle, node.Skills = instance.ID{}, nil
			}
		}
	}
}

func (g *generator) gaps() {
	order, share := g.Perm(len(g.customers)), pick(g.Rand, 0.3, 0.6, 1)
	for k := 1; k < len(order); k++ {
		if !g.chance(share) {
			continue
		}
		node, part := &g.in.Nodes[g.customers[order[k]]], g.shares(g.someVehicle())
		after := &instance.After{Node: g.customers[order[g.IntN(k)]], MinGap: pick(g.Rand, 0, part(0, 0.1), part(0, 0.4))}
		if g.chance(0.5) {
			after.MaxGap = new(after.MinGap + pick(g.Rand, 0, part(0, 0.1), part(0, 0.4)))
		}
		after.SameVehicle = g.chance(0.25) && node.Crew <= 1 && g.in.Nodes[after.Node].Crew <= 1
		node.After = after
	}
}

// drawInRound sets limits to what the best plan needs, so that the answer turns on whether it is accepted.
func (g *generator) drawInRound() {
	in := g.in
	_, plan, _ := Solve(in)
	// Several tolerances can add up along a chain of gaps, and no sum of them should decide by its last bit.
	hair := func() float64 { return pick(g.Rand, 0, 0, 0, 0, 1.1e-6, -0.83e-6, -1.27e-6, -1e-4) }
	share, begins := pick(g.Rand, 0.2, 0.6), map[int]float64{}
	for r, s := range in.Timetable(plan) {
		for _, stop := range s.Stops {
			node := &in.Nodes[stop.Node]
			if begins[stop.Node] = stop.Arrival + stop.Wait; in.IsCustomer(stop.Node) && node.Windows == nil && g.chance(share) {
				node.Latest = new(max(node.Earliest, begins[stop.Node]+hair()))
			}
		}
		if len(s.Stops) == 0 || len(in.Fleet) == 0 {
			continue
		}
		v, over := &in.Fleet[r], s.Stops[len(s.Stops)-1].Departure
		if g.chance(share) {
			v.ShiftEnd, v.MaxDuration = new(max(s.Stops[0].Arrival, over+hair())), nil
		}
		if len(v.Breaks) == 1 && g.chance(share) { // It must begin at some departure, or is only just not owed.
			v.Breaks = []instance.Break{v.Breaks[0]}
			v.Breaks[0].Latest = max(v.Breaks[0].Earliest, pick(g.Rand, s.Stops...).Departure+hair())
		}
	}
	for _, i := range g.customers {
		after := in.Nodes[i].After
		if _, visited := begins[i]; !visited || after == nil || !g.chance(share) {
			continue
		}
		if gap := begins[i] - begins[after.Node] - in.Nodes[after.Node].Service + hair(); g.chance(0.5) {
			after.MaxGap = new(max(gap, after.MinGap))
		} else {
			after.MinGap = max(0, min(gap, first(after.MaxGap, &gap)))
		}
	}
}
