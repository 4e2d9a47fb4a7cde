package brute

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Day returns an awkward day of up to 9 customers. A seed gives the same day on every machine.
func Day(seed uint64) *instance.Instance {
	sizes := []int{0, 1, 2, 3, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8, 9, 9}
	return SizedDay(seed, pick(rand.New(rand.NewPCG(seed, 2)), sizes...))
}

// SizedDay returns an awkward day with the given number of customers. It has all that [Sized] has and, over the
// seeds: windows, also of no width and at starts and ends; loads; skills; named vehicles; and fleets of up to five
// with their own homes, shifts and capacities, some alike and some of no use. Up to 10 customers, windows, shifts and
// capacities are often drawn in to what the best plan needs, exactly or within the tolerance on either side.
func SizedDay(seed uint64, customers int) *instance.Instance {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 3)), in: &instance.Instance{Name: fmt.Sprintf("day-%d-%d", seed, customers)}}
	if g.chance(0.7) {
		g.fleet(customers)
	} else {
		g.terminals(customers)
		g.in.Vehicles = pick(g.Rand, 1, 1, 2, 2, 2, 3, 3, customers+1)
	}
	g.times()
	g.service()
	g.profits()
	g.forbid()
	g.conflicts()
	g.shifts()
	g.windows()
	g.loads()
	g.skills()
	g.twins()
	if customers <= solvable && g.chance(0.6) {
		g.drawIn()
	}
	g.mandatory(pick(g.Rand, 0, 0, 0, 0, 0.1, 0.1, 0.2, 0.4))
	// Mandatory customers from a plan leave the day feasible, or nearly so.
	if customers <= solvable && g.chance(0.25) {
		_, plan, _ := Solve(g.in)
		for _, i := range slices.Concat(plan...) {
			g.in.Nodes[i].Mandatory = g.chance(0.8)
		}
	}
	return g.in
}

// fleet makes the nodes and the vehicles. A home may be one vehicle's start and another's end.
func (g *generator) fleet(customers int) {
	in, choices := g.in, pick(g.Rand, 1, 1, 2, 3, 4)
	var homes []int
	someHome := func() int {
		home := g.IntN(choices)
		if !slices.Contains(homes, home) {
			homes = append(homes, home)
		}
		return slices.Index(homes, home)
	}
	elsewhere := pick(g.Rand, 0, 0, 0.3, 1)
	for v := range pick(g.Rand, 1, 2, 2, 2, 2, 3, 3, 3, 4) {
		start := someHome()
		end := start
		if g.chance(elsewhere) {
			if end = instance.OpenEnd; g.chance(0.6) {
				end = someHome()
			}
		}
		in.Fleet = append(in.Fleet, instance.Vehicle{ID: pick(g.Rand, instance.ID{}, instance.TextID(fmt.Sprint("v", v))), Start: &start, End: &end})
	}
	in.Nodes = make([]instance.Node, len(homes)+customers)
	order := g.Perm(len(in.Nodes))
	for _, v := range in.Fleet {
		if *v.Start = order[*v.Start]; *v.End != instance.OpenEnd {
			*v.End = order[*v.End]
		}
	}
	in.Start, in.End = *in.Fleet[0].Start, *in.Fleet[0].End
	if g.chance(0.2) { // They may then be customers.
		in.Start, in.End = g.IntN(len(order)), g.IntN(len(order))
	}
	for k := range in.Fleet {
		v := &in.Fleet[k]
		if _, end := terminals(in, instance.Vehicle{Start: v.Start}); end == *v.End {
			v.End = nil
		}
		if *v.Start == in.Start {
			v.Start = nil
		}
	}
	g.customers = customersOf(in)
}

// someDuration returns the time that a vehicle takes for a few customers.
func (g *generator) someDuration(vehicle int) float64 {
	for range 5 {
		if duration := g.in.ScheduleOf(vehicle, g.someRoute()).Duration; duration < math.Inf(1) {
			return pick(g.Rand, duration, math.Ceil(duration), math.Ceil(float64(1.5*duration)), math.Ceil(duration+duration))
		}
	}
	return 20
}

func (g *generator) shifts() {
	in := g.in
	base := pick(g.Rand, 0, 0, 0, 7.3, 480)
	in.ClockTimes = base == 480
	if in.MaxDuration = g.someDuration(0); g.chance(0.04) {
		in.MaxDuration = 1e30
	}
	if base > 0 && g.chance(0.7) {
		in.ShiftStart = &base
	} else {
		for i := range in.Nodes {
			if !in.IsCustomer(i) {
				in.Nodes[i].Earliest = base
			}
		}
	}
	own, delay := pick(g.Rand, 0, 0.5, 0.5, 1), g.amounts(10)
	for k := range in.Fleet {
		if v := &in.Fleet[k]; g.chance(own) {
			from := base + pick(g.Rand, 0, delay())
			v.ShiftStart = &from
			if duration := g.someDuration(k); g.chance(0.5) {
				v.MaxDuration = &duration
			} else {
				v.ShiftEnd = new(from + duration)
			}
		}
	}
	if g.chance(0.3) {
		in.ShiftEnd, in.MaxDuration = new(base+in.MaxDuration), 0
	}
}

func (g *generator) someVehicle() int { return g.IntN(max(1, len(g.in.Fleet))) }

func (g *generator) windows() {
	in := g.in
	share, atHomes := pick(g.Rand, 0, 0.3, 0.6, 1, 1), pick(g.Rand, 0, 0, 0, 0.6)
	round := pick(g.Rand, math.Round, func(t float64) float64 { return math.Round(t*10) / 10 }, math.Abs)
	for i := range in.Nodes {
		node, shift := &in.Nodes[i], in.Shift(g.someVehicle())
		length := min(shift.Until-shift.From, 100)
		at := func(low, high float64) float64 {
			return round(shift.From + float64(length*(low+float64((high-low)*g.Float64()))))
		}
		switch customer := in.IsCustomer(i); {
		case customer && g.chance(share):
			opens := at(0, 0.8)
			node.Earliest, node.Latest = opens, new(opens+round(float64(length*pick(g.Rand, 0, 0.1, 0.3, 0.3, 0.6))))
			if g.chance(0.15) {
				node.Earliest = 0
			} else if g.chance(0.15) {
				node.Latest = nil
			}
		case !customer && g.chance(atHomes):
			before := node.Earliest
			if g.chance(0.5) {
				node.Earliest = at(0, pick(g.Rand, 0.2, 0.2, 1.1))
			}
			if in.Validate() != nil { // A shift that begins when its start opens would end before that.
				node.Earliest = before
			}
			if g.chance(0.7) {
				node.Latest = new(max(node.Earliest, at(pick(g.Rand, 0, 0.7, 0.7), 1.1)))
			}
		}
	}
}

func (g *generator) loads() {
	in := g.in
	if g.chance(0.45) {
		return
	}
	amount, share := g.amounts(5), pick(g.Rand, 0.6, 1, 1)
	for i := range in.Nodes {
		if g.chance(share) {
			in.Nodes[i].Demand = amount()
		}
	}
	someLoad := func() *float64 { return new(in.Schedule(g.someRoute()).Load + pick(g.Rand, 0, amount())) }
	if g.chance(0.8) {
		in.Capacity = someLoad()
	}
	own := pick(g.Rand, 0, 0.5, 1)
	for k := range in.Fleet {
		if g.chance(own) {
			in.Fleet[k].Capacity = someLoad()
		}
	}
}

// skills also names vehicles. With no fleet, neither may have any effect.
func (g *generator) skills() {
	in := g.in
	some := func(share float64) []string {
		return slices.DeleteFunc([]string{"lift", "wounds", "keys"}, func(string) bool { return !g.chance(share) })
	}
	needed, named := pick(g.Rand, 0, 0, 0.1, 0.25), pick(g.Rand, 0, 0, 0.15, 0.4)
	for i := range in.Nodes {
		in.Nodes[i].Skills = some(needed)
		if g.chance(named) {
			in.Nodes[i].Vehicle = in.VehicleID(g.someVehicle())
		}
	}
	for k := range in.Fleet {
		in.Fleet[k].Skills = some(0.6)
	}
}

// twins may copy a vehicle, so that some type has more than one.
func (g *generator) twins() {
	if in := g.in; len(in.Fleet) > 0 && len(in.Fleet) < 4 && g.chance(0.35) {
		twin := in.Fleet[g.someVehicle()]
		twin.ID = instance.TextID("twin")
		in.Fleet = append(in.Fleet, twin)
	}
}

// drawIn sets limits to what the best plan needs, so that the answer turns on whether it is accepted.
func (g *generator) drawIn() {
	in := g.in
	_, plan, _ := Solve(in)
	share := pick(g.Rand, 0.2, 0.6)
	var over, load float64
	for r, route := range plan {
		if len(route) == 0 {
			continue
		}
		s := in.ScheduleOf(r, route)
		for _, stop := range s.Stops {
			if node := &in.Nodes[stop.Node]; in.IsCustomer(stop.Node) && g.chance(share) {
				node.Latest = new(max(node.Earliest, stop.Arrival+g.hair()))
			}
		}
		from, until := s.Stops[0].Arrival, s.Stops[len(s.Stops)-1].Departure
		over, load = max(over, until), max(load, s.Load)
		if len(in.Fleet) == 0 {
			continue
		}
		v := &in.Fleet[r]
		if g.chance(share) {
			v.ShiftEnd, v.MaxDuration = new(max(from, until+g.hair())), nil
		} else if g.chance(share) {
			v.ShiftEnd, v.MaxDuration = nil, new(max(0, s.Duration+g.hair()))
		}
		if g.chance(share) {
			v.Capacity = new(max(0, s.Load+g.hair()))
		}
	}
	if len(in.Fleet) == 0 && len(plan) > 0 {
		if g.chance(share) {
			in.ShiftEnd, in.MaxDuration = new(max(in.Shift(0).From, over+g.hair())), 0
		}
		if g.chance(share) {
			in.Capacity = new(max(0, load+g.hair()))
		}
	}
}
