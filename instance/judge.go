package instance

import "github.com/topstmin/topstmin/internal/route"

// A judge lets the route model ask the check of a plan, in the numbers of a network.
type judge struct{ net *Network }

func (j judge) HoldsConflict(customers []int) bool {
	for k, i := range customers {
		if len(j.net.conflicts[i]) == 0 {
			continue
		}
		for _, other := range customers[:k] {
			if j.net.conflict.has(i, other) {
				return true
			}
		}
	}
	return false
}

func (j judge) KeepsLimits(vehicle int, customers []int) bool {
	in, indices := j.net.in, j.net.originals(customers)
	for _, kind := range j.net.kinds {
		if !within(in.load(kind, indices), in.capacity(vehicle, kind)) {
			return false
		}
	}
	d := in.driver(vehicle)
	return d.keepsTimes(indices)
}

func (j judge) Accepts(plan [][]int) bool { return len(j.net.in.Check(j.net.Plan(plan))) == 0 }

func (j judge) NewTimetable() route.Timetable {
	return &networkTimer{net: j.net, timer: j.net.in.newTimer()}
}

// A networkTimer is a timer for the routes of a network.
type networkTimer struct {
	net   *Network
	timer *timer
}

func (t *networkTimer) Set(r int, vehicle *route.Type, customers []int) {
	if len(customers) == 0 {
		t.timer.set(r, driver{}, nil)
	} else {
		t.timer.set(r, t.net.in.driver(vehicle.Vehicles[0]), t.net.originals(customers))
	}
}

func (t *networkTimer) Solve(limit int64) (route.Verdict, int64) {
	t.timer.findLinks()
	verdict := route.No
	if !t.timer.parted() {
		verdict = t.timer.start(limit)
	}
	return verdict, t.timer.work
}

func (t *networkTimer) Time(r, k int) float64 {
	calls, nodes := t.timer.timed(r), t.net.in.Nodes
	if k+1 == len(calls) { // An open route ends when its last service does.
		return calls[k].begin() + nodes[calls[k].node].Service
	}
	c := &calls[k+1]
	if k+2 == len(calls) && t.timer.routes[r].End != OpenEnd {
		return c.begin()
	}
	return c.begin() + nodes[c.node].Service/2
}
