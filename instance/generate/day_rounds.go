// Rounds of home care: a client has several calls in a day, and carers work an early or a late shift from their homes.

package generate

import (
	"fmt"

	"github.com/topstmin/topstmin/instance"
)

const hour = 60.0

// dailyCalls are the calls that a client may have, in order, and the percentage of the clients that have each.
var dailyCalls = []struct {
	name         string
	opens, shuts float64
	percent      int
}{
	{"morning", 7.5 * hour, 10 * hour, 75},
	{"lunch", 11.5 * hour, 13.5 * hour, 55},
	{"tea", 16 * hour, 18 * hour, 45},
	{"bed", 19 * hour, 21 * hour, 45},
}

// leastGap parts two calls to one client.
const leastGap = 2.5 * hour

func (d *day) fillAgency(calls, carers int) {
	d.in.ClockTimes = true
	for v := range carers {
		d.addCarer(v)
	}
	for client := 1; len(d.places) < carers+calls; client++ {
		d.addClient(client)
	}
	d.in.Nodes, d.places = d.in.Nodes[:carers+calls], d.places[:carers+calls]
}

// addCarer puts three carers in five on the early shift, and one in seven on a bicycle.
func (d *day) addCarer(v int) {
	start := []float64{7 * hour, 14.5 * hour}[v%5%2]
	carer := instance.Vehicle{
		ID:         instance.TextID(fmt.Sprint("carer", v+1)),
		Start:      new(d.add(instance.Node{ID: instance.TextID(fmt.Sprint("home", v+1))}, d.address())),
		ShiftStart: new(start), ShiftEnd: new(start + 7.5*hour),
		Breaks: []instance.Break{{Duration: 30, Earliest: start + 3*hour, Latest: start + 5*hour}},
	}
	if v%4 < 2 {
		carer.Skills = []string{"medicines"}
	}
	if v%7 == 2 {
		carer.SpeedFactor = 0.5
	}
	d.in.Fleet = append(d.in.Fleet, carer)
}

func (d *day) addClient(client int) {
	home, needsTwo, needsSkill := d.address(), client%7 == 3, client%8 == 4
	id := func(call string) instance.ID { return instance.TextID(fmt.Sprintf("c%d-%s", client, call)) }
	var after *instance.After
	for _, call := range dailyCalls {
		if !d.random.chance(call.percent) {
			continue
		}
		node := instance.Node{
			ID: id(call.name), Earliest: call.opens, Latest: new(call.shuts), After: after,
			Service: pick(d.random, 20.0, 30, 45), Profit: pick(d.random, 2.0, 2, 3, 5),
		}
		switch {
		case needsTwo:
			node.Crew, node.Profit = 2, 2*node.Profit
		case needsSkill:
			node.Skills = []string{"medicines"}
		}
		after = &instance.After{Node: d.add(node, home), MinGap: leastGap}
	}
	if d.random.chance(20) {
		d.add(instance.Node{ID: id("shopping"), Service: 45, Profit: 1, Windows: []instance.Window{
			{Earliest: 10 * hour, Latest: 11 * hour}, {Earliest: 15 * hour, Latest: 16 * hour},
		}}, home)
	}
}

// fillNursing adds to an agency's day the rules that it lacks.
func (d *day) fillNursing(calls, carers int) {
	d.fillAgency(calls, carers)
	d.in.Capacities = map[string]float64{"meals": 3, "kg": 20}
	for v := range d.in.Fleet {
		if carer := &d.in.Fleet[v]; carer.SpeedFactor != 0 {
			carer.MaxStops, carer.Capacities = new(5), map[string]float64{"meals": 2, "kg": 8}
		}
	}
	for i := carers; i < len(d.in.Nodes); i++ {
		if node := &d.in.Nodes[i]; node.Crew == 0 {
			d.addNursingRule(node)
		}
	}
}

// addNursingRule gives a call one more rule at most, so that they do not contradict each other.
func (d *day) addNursingRule(node *instance.Node) {
	var before instance.Node
	if node.After != nil {
		before = d.in.Nodes[node.After.Node]
	}
	switch sameShift := node.After != nil && node.Earliest-before.Earliest <= 4*hour; {
	case sameShift && d.random.chance(25):
		node.After.MaxGap = new(4 * hour)
	case sameShift && before.Vehicles == nil && d.random.chance(30):
		node.After.SameVehicle = true
	case d.random.chance(40):
		node.Demands = map[string]float64{"meals": 1, "kg": float64(d.random.between(1, 9))}
	case node.Skills == nil && d.random.chance(20):
		// Of any three carers in a row, some work early and some late.
		first := d.random.below(max(1, len(d.in.Fleet)-2))
		for _, carer := range d.in.Fleet[first:min(first+3, len(d.in.Fleet))] {
			node.Vehicles = append(node.Vehicles, carer.ID)
		}
	}
}
