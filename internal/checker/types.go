package checker

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// vehicleType is a set of vehicles with one start, end and shift start. It can drive whatever one of them can.
// Its clock is 0 on leaving the start, and shows the middle of a customer's service.
type vehicleType struct {
	p        *problem
	vehicles []int // indices in the fleet; with no fleet, vehicle 0 stands for all
	count    int64

	has         []bool  // the customers that it serves, the start and the end
	serves      bool    // whether it serves any
	first, last []int64 // the legs from the start, and to the end
	open, close []int64
	limit       int64
	demand      []int64 // in ticks of load, and all 0 if the type ignores loads
	capacity    int64
}

func (p *problem) addType(vehicles []int) {
	shift := p.in.Shift(vehicles[0])
	for _, v := range vehicles {
		own := p.in.Shift(v)
		if own.Start != shift.Start || own.End != shift.End || own.From != shift.From {
			fail("vehicles %d and %d differ in their start, their end or the start of their shift", vehicles[0]+1, v+1)
		}
		shift.Until, shift.Capacity = max(shift.Until, own.Until), max(shift.Capacity, own.Capacity)
	}
	size := int(p.last) + 1
	p.meter.keep(41 * int64(size))
	t := &vehicleType{p: p, vehicles: vehicles, count: int64(len(vehicles)), has: make([]bool, size)}
	if len(p.in.Fleet) == 0 {
		t.count = min(int64(p.in.Vehicles), int64(size))
	}
	t.admit(shift)
	t.setLoads(shift.Capacity)
	t.setLegs(shift)
	t.setWindows(shift)
	t.tighten()
	p.types = append(p.types, t)
}

// admit finds the customers that the type may visit and can carry.
func (t *vehicleType) admit(shift instance.Shift) {
	p := t.p
	t.has[start], t.has[p.last] = true, true
	if _, latest := p.window(node(shift.Start + 1)); shift.From > latest+instance.Tolerance {
		return
	}
	if end := node(shift.End + 1); shift.End != instance.OpenEnd && p.at(end).Earliest+p.at(end).Service > shift.Until+instance.Tolerance {
		return
	}
	for _, i := range p.customers {
		allowed := slices.ContainsFunc(t.vehicles, func(v int) bool { return p.mayVisit(v, i) })
		t.has[i] = allowed && p.at(i).Demand <= shift.Capacity+instance.Tolerance
	}
}

// mayVisit reports whether a vehicle has the skills for a customer, and is among those that the customer names, if any.
func (p *problem) mayVisit(v int, i node) bool {
	if len(p.in.Fleet) == 0 {
		return true
	}
	customer := p.at(i)
	p.meter.work(10 + len(customer.Skills) + len(customer.Vehicles))
	for _, skill := range customer.Skills {
		if !slices.Contains(p.in.Fleet[v].Skills, skill) {
			return false
		}
	}
	isIt := func(id instance.ID) bool { return id.String() == p.in.VehicleID(v).String() }
	if customer.Vehicle != (instance.ID{}) {
		return isIt(customer.Vehicle)
	}
	return len(customer.Vehicles) == 0 || slices.ContainsFunc(customer.Vehicles, isIt)
}

func (t *vehicleType) setLoads(capacity float64) {
	p := t.p
	t.demand = make([]int64, p.last+1)
	sum := 0.0
	for _, i := range p.customers {
		sum += p.at(i).Demand
	}
	if sum <= capacity {
		return
	}
	_, exponent := math.Frexp(capacity + instance.Tolerance)
	t.capacity = p.up(capacity+instance.Tolerance, exponent)
	for _, i := range p.customers {
		t.demand[i] = down(p.at(i).Demand, exponent)
	}
}

// setLegs finds the first and the last legs.
func (t *vehicleType) setLegs(shift instance.Shift) {
	p := t.p
	t.first = slices.Repeat([]int64{never}, int(p.last)+1)
	t.last = slices.Clone(t.first)
	for _, i := range p.customers {
		if travel := p.in.Travel(shift.Start, int(i-1)); !math.IsInf(travel, 1) {
			t.first[i] = down(travel, p.clock) + p.half(i)
		}
		if travel := p.in.Travel(int(i-1), shift.End); !math.IsInf(travel, 1) {
			t.last[i] = p.half(i) + down(travel, p.clock)
		}
	}
	for _, a := range p.in.ForbiddenArcs {
		if a[0] == shift.Start {
			t.first[a[1]+1] = never
		}
		if a[1] == shift.End {
			t.last[a[0]+1] = never
		}
	}
	p.meter.work(len(p.in.ForbiddenArcs))
}

func (t *vehicleType) setWindows(shift instance.Shift) {
	p := t.p
	up := func(x float64) int64 { return p.up(min(x+instance.Tolerance, p.horizon(shift.Until)), p.clock) }
	home := p.at(node(shift.Start + 1))
	leave := down(max(shift.From, home.Earliest), p.clock) + down(home.Service, p.clock)
	t.limit = up(shift.Until) - leave
	if end := node(shift.End + 1); shift.End != instance.OpenEnd {
		_, latest := p.window(end)
		t.limit = min(up(shift.Until)-down(p.at(end).Service, p.clock), up(latest)) - leave
	}
	t.open, t.close = make([]int64, p.last+1), make([]int64, p.last+1)
	t.close[p.last] = t.limit
	for _, i := range p.customers {
		earliest, latest := p.window(i)
		t.open[i] = max(0, down(earliest, p.clock)+p.half(i)-leave)
		t.close[i] = min(up(latest)+p.half(i)-leave, t.limit)
	}
}

// tighten narrows the windows to the times of paths from the start and to the end, and drops the customers on none.
func (t *vehicleType) tighten() {
	p := t.p
	earliest := p.dijkstra(start, 0, func(i, j node, time int64) int64 {
		if time = max(time+t.leg(i, j), t.open[j]); time <= t.close[j] {
			return time
		}
		return never
	})
	for _, i := range p.customers {
		t.open[i], t.has[i] = earliest[i], earliest[i] < never
	}
	negatedLatest := p.dijkstra(p.last, -t.limit, func(j, i node, time int64) int64 {
		if leg := t.leg(i, j); leg < never && min(-time-leg, t.close[i]) >= t.open[i] {
			return -min(-time-leg, t.close[i])
		}
		return never
	})
	for _, i := range p.customers {
		t.close[i], t.has[i] = -negatedLatest[i], negatedLatest[i] < never
		t.serves = t.serves || t.has[i]
	}
}

// leg returns the leg of an arc, or never if the type does not have it.
func (t *vehicleType) leg(i, j node) int64 {
	leg := t.p.legs[i][j]
	if i == start {
		leg = t.first[j]
	} else if j == t.p.last {
		leg = t.last[i]
	}
	if !t.has[i] || !t.has[j] || t.demand[i]+t.demand[j] > t.capacity || !t.inTime(i, j, leg) {
		return never
	}
	return leg
}

// inTime reports whether the windows allow so long from i to j.
func (t *vehicleType) inTime(i, j node, duration int64) bool { return t.open[i]+duration <= t.close[j] }

// canDrive reports whether a sequence of two or more nodes is drivable. If not, it is part of no route of the type.
func (t *vehicleType) canDrive(nodes []node) bool {
	p := t.p
	p.meter.work(len(nodes))
	time, load := t.open[nodes[0]], t.demand[nodes[0]]
	for k, j := range nodes[1:] {
		time = max(time+t.leg(nodes[k], j), t.open[j])
		load += t.demand[j]
		if time > t.close[j] || load > t.capacity {
			return false
		}
	}
	for k, i := range nodes {
		for _, j := range nodes[:k] {
			if i == j || p.isCustomer[i] && p.isCustomer[j] && p.apart(i, j) {
				return false
			}
		}
	}
	if nodes[0] != start || nodes[len(nodes)-1] != p.last {
		return true
	}
	return slices.ContainsFunc(t.vehicles, func(v int) bool { return p.fits(v, nodes[1:len(nodes)-1]) })
}

// fits is the problem's own test of a route on one vehicle, but for arcs and conflicts. The problem defines it by
// these sums in float64, in this order, so no rounding of them can be wrong.
func (p *problem) fits(v int, customers []node) bool {
	shift := p.in.Shift(v)
	load := 0.0
	for _, i := range customers {
		if !p.mayVisit(v, i) {
			return false
		}
		load += p.at(i).Demand
	}
	stops := append([]node{node(shift.Start + 1)}, customers...)
	if shift.End != instance.OpenEnd {
		stops = append(stops, node(shift.End+1))
	}
	time := shift.From
	for k, j := range stops {
		if k > 0 {
			time += p.in.Travel(int(stops[k-1]-1), int(j-1))
		}
		earliest, latest := p.window(j)
		if time = max(time, earliest); time > latest+instance.Tolerance {
			return false
		}
		time += p.at(j).Service
	}
	return time <= shift.Until+instance.Tolerance && load <= shift.Capacity+instance.Tolerance
}
