package rest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
)

// A tie binds a customer to a done visit.
type tie struct {
	done            int
	instance.Window // in which the customer's service must begin
	sameVehicle     bool
}

// findTies turns each After between a done visit and another customer, in either direction, into a tie.
func (d *Day) findTies() {
	d.ties = map[int][]tie{}
	for i, node := range d.in.Nodes {
		after := node.After
		if after == nil {
			continue
		}
		most := math.Inf(1)
		if after.MaxGap != nil {
			most = *after.MaxGap
		}
		first, firstDone := d.state.Done[after.Node]
		switch second, secondDone := d.state.Done[i]; {
		case firstDone && !secondDone:
			window := instance.Window{Earliest: first.End + after.MinGap, Latest: first.End + most}
			d.ties[i] = append(d.ties[i], tie{after.Node, window, after.SameVehicle})
		case secondDone && !firstDone:
			begin := second.Begin - d.in.Nodes[after.Node].Service
			window := instance.Window{Earliest: begin - most, Latest: begin - after.MinGap}
			d.ties[after.Node] = append(d.ties[after.Node], tie{i, window, after.SameVehicle})
		}
	}
}

// findConflicts notes, for each customer, the done visits that it is listed as in conflict with.
func (d *Day) findConflicts() {
	d.conflicts = map[int][]int{}
	for _, pair := range d.in.Conflicts {
		for side, i := range pair {
			if _, done := d.state.Done[i]; done {
				d.conflicts[pair[1-side]] = append(d.conflicts[pair[1-side]], i)
			}
		}
	}
}

func (d *Day) addCustomers() {
	d.findTies()
	d.findConflicts()
	first := len(d.place)
	for i, node := range d.in.Nodes {
		if _, done := d.state.Done[i]; done || !d.customer[i] {
			continue
		}
		node.ID = d.in.ID(i)
		if why := cmp.Or(d.narrowWindows(i, &node, instance.Tolerance), d.narrowVehicles(i, &node)); why != "" {
			d.omitted[i] = why
		} else {
			d.index[i] = d.add(node, i)
		}
	}
	for k := first; k < len(d.place); k++ {
		node := &d.rest.Nodes[k]
		if node.After == nil {
			continue
		}
		after := *node.After
		node.After = nil
		if first, ok := d.index[after.Node]; ok {
			after.Node, node.After = first, &after
		}
	}
	for _, pair := range d.in.Conflicts {
		a, hasA := d.index[pair[0]]
		if b, hasB := d.index[pair[1]]; hasA && hasB {
			d.rest.Conflicts = append(d.rest.Conflicts, [2]int{a, b})
		}
	}
}

// narrowWindows fits the windows of customer i to its ties, whose gaps may be off by some slack. If that leaves none
// that is still open, it says why. The closing of a window allows the tolerance by itself.
func (d *Day) narrowWindows(i int, node *instance.Node, slack float64) (why string) {
	windows := node.Windows
	if len(windows) == 0 {
		windows = []instance.Window{{Earliest: node.Earliest, Latest: math.Inf(1)}}
		if node.Latest != nil {
			windows[0].Latest = *node.Latest
		}
	}
	closes := slices.MaxFunc(windows, func(a, b instance.Window) int { return cmp.Compare(a.Latest, b.Latest) }).Latest
	if closes+instance.Tolerance < d.state.Now {
		return fmt.Sprintf("Its window closed at %s, before the plan was changed at %s.", TimeText(d.in, closes), TimeText(d.in, d.state.Now))
	}
	for _, t := range d.ties[i] {
		var open []instance.Window
		for _, w := range windows {
			latest := min(w.Latest, t.Latest)
			earliest := max(w.Earliest, min(t.Earliest-slack, latest))
			if max(w.Earliest, t.Earliest-slack, d.state.Now) <= latest+instance.Tolerance {
				open = append(open, instance.Window{Earliest: max(earliest, 0), Latest: max(earliest, latest, 0)})
			}
		}
		if windows = open; len(open) == 0 {
			return fmt.Sprintf("No time is left for it that keeps its window and its gap to %s, which is done.", d.in.ID(t.done).Quote())
		}
	}
	node.Windows, node.Earliest, node.Latest = windows, 0, nil
	if len(windows) == 1 {
		if node.Windows, node.Earliest = nil, windows[0].Earliest; !math.IsInf(windows[0].Latest, 1) {
			node.Latest = &windows[0].Latest
		}
	}
	return ""
}

// withFullGaps returns the derived instance in which no gap to a done visit leans on the tolerance. Its times are the
// ones to show, where a plan allows them.
func (d *Day) withFullGaps() *instance.Instance {
	in := *d.rest
	in.Nodes = slices.Clone(in.Nodes)
	for i := range d.ties {
		k, ok := d.index[i]
		if !ok {
			continue
		}
		if node := in.Nodes[k]; d.narrowWindows(i, &node, 0) == "" {
			in.Nodes[k] = node
		}
	}
	return &in
}

// narrowVehicles lists the vehicles that may still visit customer i, if not all may. If they are too few, it says why.
func (d *Day) narrowVehicles(i int, node *instance.Node) (why string) {
	var allowed []instance.ID
	var refusals []string
	list, subject := false, "No vehicle may still visit it"
	if node.Crew > 1 {
		subject = fmt.Sprintf("Fewer vehicles than its crew of %d may still visit it", node.Crew)
	}
	for r := range d.members {
		m := &d.members[r]
		switch refusal, first := d.refusal(m, i), d.madeByAnother(m, i); {
		case first != none:
			list, subject = true, fmt.Sprintf("It needs the same vehicle as %s, which is done", d.in.ID(first).Quote())
		case refusal == "":
			allowed = append(allowed, d.in.VehicleID(m.Index))
		case refusal == notMeant:
			list = true
		default:
			refusals = append(refusals, fmt.Sprintf("vehicle %s %s", d.in.VehicleID(m.Index).Quote(), refusal))
			list = list || m.vehicle != none && !m.Off // Those have no road to it.
		}
	}
	const most = 3
	switch {
	case len(allowed) >= max(node.Crew, 1):
	case len(refusals) == 0:
		return cmp.Or(d.in.Obstacles([]int{i})[0].Message, subject+".")
	case len(refusals) > most:
		return subject + ": " + strings.Join(refusals[:most], "; ") + "; and so on."
	default:
		return subject + ": " + strings.Join(refusals, "; ") + "."
	}
	if len(d.in.Fleet) == 0 {
		node.Skills = nil
	}
	if usual := node.UsualVehicle.String(); !slices.ContainsFunc(allowed, func(id instance.ID) bool { return id.String() == usual }) {
		node.UsualVehicle = instance.ID{}
	}
	if node.Vehicle, node.Vehicles = (instance.ID{}), nil; list {
		allow(node, allowed)
	}
	return ""
}

// allow leaves a customer to some vehicles.
func allow(node *instance.Node, vehicles []instance.ID) {
	if node.Vehicle, node.Vehicles = (instance.ID{}), vehicles; len(vehicles) == 1 {
		node.Vehicle, node.Vehicles = vehicles[0], nil
	}
}

// notMeant is the refusal that the original instance has too.
const notMeant = "lacks a skill for it, or is not among the vehicles that it names"

// refusal says why a vehicle may not visit customer i, as the end of a sentence about the vehicle, or is empty.
func (d *Day) refusal(m *member, i int) string {
	node := &d.in.Nodes[i]
	switch {
	case len(d.in.Fleet) > 0 && !admits(node, d.in.VehicleID(m.Index), d.in.Fleet[m.Index].Skills):
		return notMeant
	case m.Off:
		return "is off"
	case m.vehicle == none:
		return "has no time left in its shift"
	}
	if j := d.madeByAnother(m, i); j != none {
		return fmt.Sprintf("did not visit %s, which needs the same vehicle", d.in.ID(j).Quote())
	}
	for _, j := range m.Done {
		group := d.in.Nodes[j].Group
		if d.customer[j] && group != "" && node.Group != "" && group != node.Group || slices.Contains(d.conflicts[i], j) {
			return fmt.Sprintf("has visited %s, which is in conflict with it", d.in.ID(j).Quote())
		}
	}
	return ""
}

// madeByAnother returns a done visit of another vehicle that must share its vehicle with customer i, or none.
func (d *Day) madeByAnother(m *member, i int) int {
	for _, t := range d.ties[i] {
		if t.sameVehicle && !slices.Contains(m.Done, t.done) {
			return t.done
		}
	}
	return none
}

// admits reports whether a customer's skills and named vehicles allow a vehicle of a fleet.
func admits(node *instance.Node, vehicle instance.ID, skills []string) bool {
	is := func(id instance.ID) bool { return id.String() == vehicle.String() }
	return (node.Vehicle == instance.ID{} || is(node.Vehicle)) && (len(node.Vehicles) == 0 || slices.ContainsFunc(node.Vehicles, is)) &&
		!slices.ContainsFunc(node.Skills, func(skill string) bool { return !slices.Contains(skills, skill) })
}

// Obstacles has a sentence for each of some customers that fit no route in the rest of the day.
func (d *Day) Obstacles(customers []int) []string {
	// Here each vehicle starts at its anchor, so that "going straight there" means what it says.
	view := *d.rest
	view.Fleet = nil
	for _, m := range d.members {
		if m.vehicle == none || m.Off {
			continue
		}
		v := d.rest.Fleet[m.vehicle]
		if m.anchor != none {
			v.Start = &m.anchor
		}
		view.Fleet = append(view.Fleet, v)
	}
	var derived []int
	for _, i := range customers {
		if k, ok := d.index[i]; ok {
			derived = append(derived, k)
		}
	}
	obstacles := view.Obstacles(derived)
	sentences := make([]string, len(customers))
	for c, i := range customers {
		if sentences[c] = d.omitted[i]; sentences[c] == "" {
			sentences[c] = cmp.Or(obstacles[0].Message, "The visits that are done leave no vehicle the room for it.")
			obstacles = obstacles[1:]
		}
	}
	return sentences
}

// TimeText writes a point in time for a message, as the user would.
func TimeText(in *instance.Instance, t float64) string {
	if in.ClockTimes {
		return clock.Exact(t)
	}
	return strconv.FormatFloat(t, 'g', 10, 64)
}
