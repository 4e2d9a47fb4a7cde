package result

import (
	"maps"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// An oracle tries every way to go on with a day, on the instance itself. It shares nothing with the derivation but the
// choice of the done visits.
type oracle struct {
	in, timeless *instance.Instance
	now          float64
	drivers      []driver
	done         map[int]Stop
	// kept has, for some customers, the drivers that must visit them.
	kept map[int][]int
}

type driver struct {
	instance.Shift
	done          []int
	at            int
	leaves, speed float64
	breaks        []instance.Break // still to take
	off, mayStop  bool
}

func newOracle(r *Replan) *oracle {
	in := r.in
	o := &oracle{in: in, done: map[int]Stop{}, kept: map[int][]int{}}
	if r.options.Now != nil {
		o.now = *r.options.Now
	}
	indices := in.Indices()
	for v := range in.FleetSize() {
		d := driver{Shift: in.Shift(v), speed: 1, breaks: in.Breaks, off: has(r.options.Off, in.VehicleID(v)), mayStop: true}
		if len(in.Fleet) > 0 && in.Fleet[v].Breaks != nil {
			d.breaks = in.Fleet[v].Breaks
		}
		if len(in.Fleet) > 0 && in.Fleet[v].SpeedFactor > 0 {
			d.speed = in.Fleet[v].SpeedFactor
		}
		d.breaks = slices.DeleteFunc(slices.Clone(d.breaks), func(b instance.Break) bool { return b.Latest <= d.From })
		d.at, d.leaves = d.Start, max(d.From, in.Nodes[d.Start].Earliest)+in.Nodes[d.Start].Service
		held := o.now > d.leaves
		if k := slices.IndexFunc(r.earlier.routes, func(old *oldRoute) bool { return old.position == v }); k >= 0 {
			old := r.earlier.routes[k]
			for _, stop := range old.Stops[1:old.next] {
				d.at, d.leaves, held = indices[stop.ID.String()], stop.Departure, true
				d.done, o.done[d.at] = append(d.done, d.at), stop
			}
			late := r.day != nil && r.day.Late(slices.Index(r.routes, old))
			d.mayStop = d.done == nil || old.next == old.last && d.leaves <= o.now || late
			for _, b := range old.Breaks {
				if b.Begin < max(o.now, old.Stops[old.next-1].Departure) {
					d.breaks, d.leaves = d.breaks[min(1, len(d.breaks)):], max(d.leaves, b.End)
				}
			}
		}
		for ; held && len(d.breaks) > 0 && d.breaks[0].Latest <= max(o.now, d.leaves); d.breaks = d.breaks[1:] {
			if d.leaves <= d.breaks[0].Latest+instance.Tolerance {
				d.leaves = max(d.leaves, d.breaks[0].Earliest) + d.breaks[0].Duration
			} else if d.done == nil {
				d.off = true
			}
		}
		d.leaves = max(d.leaves, o.now)
		o.drivers = append(o.drivers, d)
	}

	timeless := *in
	timeless.Nodes, timeless.Fleet = slices.Clone(in.Nodes), slices.Clone(in.Fleet)
	timeless.Breaks, timeless.ShiftEnd, timeless.MaxDuration = nil, nil, 1e300
	for i := range timeless.Nodes {
		n := &timeless.Nodes[i]
		n.Windows, n.Latest = nil, nil
		if n.After != nil {
			n.After = &instance.After{Node: n.After.Node, MinGap: -1e9, SameVehicle: n.After.SameVehicle}
		}
	}
	for v := range timeless.Fleet {
		timeless.Fleet[v].Breaks, timeless.Fleet[v].ShiftEnd, timeless.Fleet[v].MaxDuration = nil, nil, nil
	}
	o.timeless = &timeless
	return o
}

// best returns the greatest profit of the whole day, or -Inf if there is no plan.
func (o *oracle) best() float64 {
	best, ahead := math.Inf(-1), make(instance.Plan, len(o.drivers))
	var everyone []int
	for i := range o.in.Nodes {
		everyone = append(everyone, i)
	}
	// place gives customer i so many more vehicles, from v on.
	var next func(i int)
	var place func(i, more, v int)
	place = func(i, more, from int) {
		if more == 0 {
			next(i + 1)
			return
		}
		for v := from; v < len(ahead); v++ {
			if o.drivers[v].off || o.kept[i] != nil && !slices.Contains(o.kept[i], v) {
				continue
			}
			route := ahead[v]
			for k := range len(route) + 1 {
				ahead[v] = slices.Insert(slices.Clone(route), k, i)
				place(i, more-1, v+1)
			}
			ahead[v] = route
		}
	}
	next = func(i int) {
		most := o.in.Profit(append(o.whole(ahead), everyone[i:]))
		if most <= best || i == len(o.in.Nodes) {
			if most > best && o.accepts(ahead) {
				best = most
			}
			return
		}
		_, done := o.done[i]
		open := !done && o.in.IsCustomer(i)
		if open {
			place(i, max(o.in.Nodes[i].Crew, 1), 0)
		}
		if !open || !o.in.Nodes[i].Mandatory && o.kept[i] == nil {
			next(i + 1)
		}
	}
	next(0)
	return best
}

func (o *oracle) whole(ahead instance.Plan) instance.Plan {
	plan := make(instance.Plan, len(ahead))
	for v, d := range o.drivers {
		plan[v] = slices.Concat(d.done, ahead[v])
	}
	return plan
}

func (o *oracle) accepts(ahead instance.Plan) bool {
	// Each round raises every beginning to the earliest that the others allow.
	begin := map[int]float64{}
	for i, stop := range o.done {
		begin[i] = stop.begin()
	}
	for _, i := range slices.Concat(ahead...) {
		begin[i] = 0
	}
	return o.settles(ahead, begin, make([][]int, 0, len(ahead))) && len(o.timeless.Check(o.whole(ahead))) == 0
}

// settles tries each number of breaks on each leg of each route.
func (o *oracle) settles(ahead instance.Plan, begin map[int]float64, breaksOn [][]int) bool {
	v := len(breaksOn)
	if holds := o.raise(ahead, maps.Clone(begin), breaksOn); !holds || v == len(ahead) {
		return holds
	}
	var spread func(legs []int, left int) bool
	spread = func(legs []int, left int) bool {
		if len(legs) > len(ahead[v]) {
			return o.settles(ahead, begin, append(breaksOn, legs))
		}
		for n := range left + 1 {
			if spread(append(slices.Clip(legs), n), left-n) {
				return true
			}
		}
		return false
	}
	if len(ahead[v]) == 0 && o.drivers[v].mayStop {
		return o.settles(ahead, begin, append(breaksOn, nil))
	}
	return spread(nil, len(o.drivers[v].breaks))
}

// raise times the routes that have their breaks placed.
func (o *oracle) raise(ahead instance.Plan, begin map[int]float64, breaksOn [][]int) bool {
	const tolerance, rounds = instance.Tolerance, 400
	in := o.in
	for range rounds {
		moved, broken := false, false
		// atLeast moves a beginning to the first time in a window that is not before t.
		atLeast := func(i int, t float64) {
			if t = opens(&in.Nodes[i], max(t, begin[i])); t > begin[i] {
				begin[i], moved = t, true
			}
			broken = broken || math.IsInf(t, 1)
		}
		for v, d := range o.drivers[:len(breaksOn)] {
			if breaksOn[v] == nil {
				continue
			}
			if start := &in.Nodes[d.Start]; d.done == nil && math.IsInf(opens(start, d.From), 1) {
				return false
			}
			at, t, breaks := d.at, d.leaves, d.breaks
			for k, i := range append(slices.Clip(ahead[v]), d.End) {
				arrival := t + in.Travel(at, i)/d.speed
				if i == instance.OpenEnd && breaksOn[v][k] > 0 {
					return false
				}
				for _, b := range breaks[:breaksOn[v][k]] {
					broken = broken || t > b.Latest+tolerance
					t, arrival = max(t, b.Earliest)+b.Duration, max(arrival, b.Earliest)+b.Duration
				}
				switch breaks = breaks[breaksOn[v][k]:]; {
				case k < len(ahead[v]):
					atLeast(i, arrival)
					at, t = i, begin[i]+in.Nodes[i].Service
				case i != instance.OpenEnd:
					t = opens(&in.Nodes[i], arrival) + in.Nodes[i].Service
				}
			}
			broken = broken || t > d.Until+tolerance || len(breaks) > 0 && t > breaks[0].Latest+tolerance
		}
		for i, node := range in.Nodes {
			if _, visited := begin[i]; !visited || node.After == nil {
				continue
			}
			first, after := node.After.Node, node.After
			_, firstDone := o.done[first]
			_, secondDone := o.done[i]
			if _, visited := begin[first]; !visited || firstDone && secondDone {
				continue
			}
			service := in.Nodes[first].Service
			if due := begin[first] + service + after.MinGap; begin[i] < due-tolerance {
				broken = broken || secondDone
				atLeast(i, due-tolerance)
			}
			if after.MaxGap != nil && begin[i] > begin[first]+service+*after.MaxGap+tolerance {
				broken = broken || firstDone
				atLeast(first, begin[i]-*after.MaxGap-service-tolerance)
			}
		}
		if broken || !moved {
			return !broken
		}
	}
	return false
}

// opens returns the first time from t on at which service may begin, or +Inf.
func opens(node *instance.Node, t float64) float64 {
	windows := node.Windows
	if windows == nil {
		if windows = []instance.Window{{Earliest: node.Earliest, Latest: math.Inf(1)}}; node.Latest != nil {
			windows[0].Latest = *node.Latest
		}
	}
	first := math.Inf(1)
	for _, w := range windows {
		if t <= w.Latest+instance.Tolerance {
			first = min(first, max(t, w.Earliest))
		}
	}
	return first
}
