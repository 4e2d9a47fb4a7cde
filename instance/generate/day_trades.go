package generate

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// A trade makes days on which each customer has one visit.
type trade struct {
	shift    int // minutes
	services []float64
	profit   func(random source, service float64) float64
	grouped  int // percent of the customers, in two groups that ride apart

	// starts, if set, makes a fleet, whose vehicles take these beginnings of a shift in turn.
	starts []int
	// booked is the percentage of the customers with a window, and slots are its widths.
	booked int
	slots  []int
	// skilled is the percentage that need a skill.
	skilled int
	// capacities, if set, are taken in turn, and every customer has a demand.
	capacities []float64
	// homes has every second vehicle set out from its own home.
	homes bool
}

func one(source, float64) float64                   { return 1 }
func byTheMinute(_ source, service float64) float64 { return service }
func priority(random source, _ float64) float64     { return pick(random, 1.0, 1, 2, 2, 3, 5) }
func price(random source, _ float64) float64        { return float64(random.between(40, 400)) }

// skills are held by every second vehicle and every third.
var skills = []string{"senior", "lifting"}

func skillsOf(vehicle int) (held []string) {
	for k, skill := range skills {
		if vehicle%(k+2) == 0 {
			held = append(held, skill)
		}
	}
	return held
}

func (t trade) fill(d *day, customers, vehicles int) {
	d.in.MaxDuration = float64(t.shift)
	d.add(instance.Node{}, place{})
	for range customers {
		d.add(t.customer(d.random), d.address())
	}
	if t.starts == nil {
		d.in.Vehicles = vehicles
		return
	}
	d.in.ClockTimes = true
	for v := range vehicles {
		vehicle := instance.Vehicle{ShiftStart: new(float64(t.starts[v%len(t.starts)]))}
		if t.skilled > 0 {
			vehicle.Skills = skillsOf(v)
		}
		if t.capacities != nil {
			vehicle.Capacity = new(t.capacities[v%len(t.capacities)])
		}
		if t.homes && v%2 == 1 {
			vehicle.Start = new(d.add(instance.Node{}, d.address()))
		}
		d.in.Fleet = append(d.in.Fleet, vehicle)
	}
}

func (t trade) customer(random source) instance.Node {
	node := instance.Node{Service: pick(random, t.services...)}
	node.Profit = t.profit(random, node.Service)
	if random.chance(t.grouped) {
		node.Group = pick(random, "infectious", "vulnerable")
	}
	if random.chance(t.booked) {
		// A window opens on the half hour, and leaves half an hour at each end of the day to drive.
		first, last, width := slices.Min(t.starts)+30, slices.Max(t.starts)+t.shift-30, pick(random, t.slots...)
		opens := first + 30*random.between(0, (last-first-max(width, int(node.Service)))/30)
		node.Earliest, node.Latest = float64(opens), new(float64(opens+width))
	}
	if random.chance(t.skilled) {
		node.Skills = []string{pick(random, skills...)}
	}
	if t.capacities != nil {
		node.Demand = float64(random.between(1, 6))
	}
	return node
}
