package rest

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// A member is one of the state's vehicles, as the derived instance has it.
type member struct {
	Vehicle
	shift instance.Shift
	// vehicle is its index in the derived fleet, or none if it stays home for good. anchor is none unless it is out.
	vehicle, anchor int
	// ready is when it can go on. rested are its breaks up to then, with those that it had to take while it stood idle.
	ready  float64
	rested []Span
}

func speed(v *instance.Vehicle) float64 { return cmp.Or(v.SpeedFactor, 1) }

func (d *Day) addVehicles() {
	origin, copies := none, map[int]int{}
	fromOrigin := func() *int {
		if origin == none {
			origin = d.add(instance.Node{ID: d.newID("now")}, none)
		}
		return new(origin)
	}
	for r, state := range d.state.Vehicles {
		m := member{Vehicle: state, shift: d.in.Shift(state.Index), vehicle: none, anchor: none}
		v := d.inherit(m)
		start := &d.in.Nodes[m.shift.Start]
		free := max(m.shift.From, start.Earliest) + start.Service
		if m.out() {
			free = max(m.Free, m.shift.From)
		}
		held := m.out() || d.state.Now > free
		if m.ready = free; held {
			v.Breaks = m.takeBreaks(v.Breaks, d.state.Now)
		}
		switch closed := start.Latest != nil && m.shift.From > *start.Latest+instance.Tolerance; {
		case m.out():
			v.Start = fromOrigin()
			m.anchor = d.addAnchor(&m, &v)
		case m.Off || held && m.ready > m.shift.Until+instance.Tolerance:
			d.members = append(d.members, m)
			continue
		case held && !closed && (start.Service > 0 || start.Latest != nil):
			// The vehicle has been at its start since its shift began, so the service and the window there are behind it.
			if _, ok := copies[m.shift.Start]; !ok {
				copies[m.shift.Start] = d.add(instance.Node{ID: d.newID(d.in.ID(m.shift.Start).String())}, m.shift.Start)
			}
			v.Start = new(copies[m.shift.Start])
		default:
			v.Start = d.terminal(m.shift.Start)
		}
		if held && !m.out() {
			v.ShiftStart = new(m.ready)
		}
		v.End, v.ShiftEnd = d.terminal(m.shift.End), new(max(m.shift.Until, *v.ShiftStart))
		m.vehicle = len(d.rest.Fleet)
		d.members, d.memberOf, d.rest.Fleet = append(d.members, m), append(d.memberOf, r), append(d.rest.Fleet, v)
	}
	if len(d.rest.Fleet) == 0 { // An instance needs a vehicle. This one has no road.
		d.rest.Fleet = []instance.Vehicle{{Start: fromOrigin(), End: new(instance.OpenEnd)}}
	}
}

// inherit returns a vehicle that has its id, the start of its shift, its limit on stops and the breaks that it may owe.
func (d *Day) inherit(m member) instance.Vehicle {
	var v instance.Vehicle
	if len(d.in.Fleet) > 0 {
		v = d.in.Fleet[m.Index]
	}
	v.ID, v.ShiftStart, v.MaxDuration = d.in.VehicleID(m.Index), new(m.shift.From), nil
	v.MaxStops = cmp.Or(v.MaxStops, d.in.MaxStops)
	if v.Breaks == nil {
		v.Breaks = d.in.Breaks
	}
	v.Breaks = slices.DeleteFunc(slices.Clone(v.Breaks), func(b instance.Break) bool { return b.Latest <= m.shift.From })
	return v
}

// terminal returns the derived node of a start or an end.
func (d *Day) terminal(i int) *int {
	if i == instance.OpenEnd {
		return new(i)
	}
	if _, ok := d.index[i]; !ok {
		node := &d.in.Nodes[i]
		d.index[i] = d.add(instance.Node{ID: d.in.ID(i), Service: node.Service, Earliest: node.Earliest, Latest: node.Latest}, i)
	}
	return new(d.index[i])
}

// takeBreaks moves m.ready on to now, and returns the breaks that are still to come. One that cannot begin any later
// is taken in the time that the vehicle has stood idle. One that the done visits left no room for is let go.
func (m *member) takeBreaks(breaks []instance.Break, now float64) []instance.Break {
	for _, taken := range m.Breaks {
		// If the breaks have been changed, the one that was taken stands for the first.
		k := slices.IndexFunc(breaks, func(b instance.Break) bool {
			return b.Earliest <= taken.Begin+instance.Tolerance && taken.Begin <= b.Latest+instance.Tolerance
		})
		breaks = breaks[min(max(k, 0)+1, len(breaks)):]
		m.ready, m.rested = max(m.ready, taken.End), append(m.rested, taken)
	}
	for ; len(breaks) > 0 && breaks[0].Latest <= max(m.ready, now); breaks = breaks[1:] {
		b := breaks[0]
		if begin := max(m.ready, b.Earliest); begin <= b.Latest+instance.Tolerance {
			if m.ready = begin + b.Duration; m.out() || m.ready > now {
				m.rested = append(m.rested, Span{begin, m.ready})
			}
		} else if !m.out() { // It could never have left its start.
			m.ready = math.Inf(1)
		}
	}
	m.ready = max(m.ready, now)
	return breaks
}

// addAnchor adds the customer that stands for a vehicle's done visits, and fits the vehicle to it.
func (d *Day) addAnchor(m *member, v *instance.Vehicle) int {
	// The shift keeps its start, so that a route's duration is that of the whole day. The second difference is exact,
	// which makes the service end at m.ready to the last bit. The window keeps breaks from coming before it.
	service := m.ready - m.shift.From
	v.ShiftStart = new(m.ready - service)
	anchor := instance.Node{
		ID: d.newID(d.in.ID(m.Near[0].Node).String()), Service: service, Latest: v.ShiftStart, Vehicle: v.ID, Mandatory: true,
	}
	if v.MaxStops != nil {
		v.MaxStops = new(max(*v.MaxStops-m.Visits, 0) + 1)
	}
	// A load that is over the limit already is not judged again, but leaves no room.
	bearable := func(load, capacity float64) float64 {
		if load > capacity+instance.Tolerance {
			return capacity
		}
		return load
	}
	load, loads := d.load(m.Vehicle, nil)
	anchor.Demand, anchor.Demands = bearable(load, m.shift.Capacity), loads
	capacities := v.Capacities
	if capacities == nil {
		capacities = d.in.Capacities
	}
	for kind, capacity := range capacities {
		if load, ok := loads[kind]; ok {
			loads[kind] = bearable(load, capacity)
		}
	}
	return d.add(anchor, none)
}

// load returns what a vehicle carries after its done visits and a route, as a plain number and by kind.
func (d *Day) load(v Vehicle, route []int) (load float64, loads map[string]float64) {
	loads = maps.Clone(d.noLoads)
	for kind := range loads {
		loads[kind] = v.OtherLoad[kind]
	}
	if loads == nil {
		load = v.OtherLoad[""]
	}
	for _, i := range slices.Concat(v.Done, route) {
		if !d.customer[i] {
			continue
		}
		load += d.in.Nodes[i].Demand
		for kind, amount := range d.in.Nodes[i].Demands {
			loads[kind] += amount
		}
	}
	return load, loads
}

// sendHome decides which vehicles need not visit their anchors. One that cannot drive straight to its end in time has
// to find a way through other customers, unless it is on its way already, or no way can be in time. Its lateness then
// follows from the done visits, which are not judged again.
func (d *Day) sendHome() {
	late, noRoad := map[int]bool{}, map[int]bool{}
	for _, v := range d.rest.Check(d.derive(nil)) {
		late[v.Route], noRoad[v.Route] = true, noRoad[v.Route] || v.Rule == instance.ForbiddenArc
	}
	for _, m := range d.members {
		if m.anchor != none && late[m.vehicle] && (m.Homeward || !noRoad[m.vehicle] && !d.mayShortcut(m)) {
			d.rest.Nodes[m.anchor].Mandatory = false
		}
	}
}

// mayShortcut reports whether a way through customers is shorter than the straight one to a vehicle's end, and might
// be in time. It is Dijkstra's algorithm, and takes no notice of their windows.
func (d *Day) mayShortcut(m member) bool {
	v, nodes := &d.rest.Fleet[m.vehicle], d.rest.Nodes
	end := *v.End
	if end == instance.OpenEnd {
		return false
	}
	arrival := slices.Repeat([]float64{math.Inf(1)}, len(nodes))
	var open []int
	for k, i := range d.place {
		if i != none && d.customer[i] && d.refusal(&m, i) == "" {
			open = append(open, k)
		}
	}
	for at, leaves := m.anchor, m.ready; ; {
		for _, k := range append(open, end) {
			arrival[k] = min(arrival[k], leaves+d.rest.TravelTimes[at][k]/speed(v))
		}
		if len(open) == 0 {
			break
		}
		done := func(k int) float64 { return arrival[k] + nodes[k].Service }
		at = slices.MinFunc(open, func(a, b int) int { return cmp.Compare(done(a), done(b)) })
		leaves, open = done(at), slices.DeleteFunc(open, func(k int) bool { return k == at })
	}
	limit := m.shift.Until - nodes[end].Service
	if latest := nodes[end].Latest; latest != nil {
		limit = min(limit, *latest)
	}
	straight := m.ready + d.rest.TravelTimes[m.anchor][end]/speed(v)
	return arrival[end] < straight && arrival[end] <= limit+2*instance.Tolerance
}

// Late reports whether one of the state's vehicles is out and cannot be at its end in time. It drives straight there.
func (d *Day) Late(r int) bool {
	m := &d.members[r]
	return m.anchor != none && !m.Homeward && !d.rest.Nodes[m.anchor].Mandatory
}
