package vroom

// VROOM times a route in hundredths of a second. The route ends as early as it can, with all its breaks, and leaves as
// late as still gives that end. A pass forwards finds the end, and a pass backwards the departure and the leg of each break.

import (
	"math"
	"slices"
)

const hundredths = 100

// These times stand for what cannot be done, going forwards and going backwards.
const tooLate, tooEarly = math.MaxInt64, -1

// A trip is a route to be timed. Leg k leads to job k, and the last leg to the end.
type trip struct {
	*vehicle
	jobs []*job
	legs []int64
}

func (p *Problem) newTrip(v *vehicle, route []int) *trip {
	t := &trip{vehicle: v}
	for _, i := range route {
		t.jobs = append(t.jobs, &p.jobs[i])
	}
	for k := range len(route) + 1 {
		t.legs = append(t.legs, v.pace*p.durations.between(t.ends(k)))
	}
	return t
}

// ends returns the two places of leg k.
func (t *trip) ends(k int) (from, to place) {
	from, to = t.start, t.end
	if k > 0 {
		from = t.jobs[k-1].place
	}
	if k < len(t.jobs) {
		to = t.jobs[k].place
	}
	return from, to
}

// A drive is a vehicle on a leg: the time, and the travel that is left.
type drive struct{ now, left int64 }

// take drives on until a break opens, and takes it. It returns when the vehicle stopped, and when the break began.
func (d *drive) take(b *pause) (arrival, begin int64) {
	begin = max(d.now, b.from*hundredths)
	driven := min(begin-d.now, d.left)
	arrival = d.now + driven
	d.now, d.left = begin+b.service*hundredths, d.left-driven
	return arrival, begin
}

// arrivalAfter returns the earliest arrival over a leg with the given breaks.
func arrivalAfter(departure, leg int64, breaks []pause) int64 {
	if departure == tooLate {
		return tooLate
	}
	d := drive{departure, leg}
	for b := range breaks {
		if _, begin := d.take(&breaks[b]); begin > breaks[b].until*hundredths {
			return tooLate
		}
	}
	return d.now + d.left
}

// departureFor returns the latest departure over a leg with the given breaks that is in time for an arrival.
func departureFor(arrival, leg int64, breaks []pause) int64 {
	for _, b := range slices.Backward(breaks) {
		latest := arrival - b.service*hundredths
		if latest < b.from*hundredths {
			return tooEarly
		}
		arrival = min(latest, b.until*hundredths)
		leg -= min(latest-arrival, leg)
	}
	return max(arrival-leg, tooEarly)
}

// firstBeginning returns when service begins after an arrival.
func (j *job) firstBeginning(arrival int64) int64 {
	for _, w := range j.windows {
		if arrival <= w.until*hundredths {
			return max(arrival, w.from*hundredths)
		}
	}
	return tooLate
}

// lastBeginning returns the latest that service may begin, to be over by a departure.
func (j *job) lastBeginning(departure int64) int64 {
	latest := departure - j.service*hundredths
	for _, w := range slices.Backward(j.windows) {
		if latest >= w.from*hundredths {
			return min(latest, w.until*hundredths)
		}
	}
	return tooEarly
}

// earliestEnd returns tooLate if the route cannot keep its windows and breaks.
func (t *trip) earliestEnd() int64 {
	// ready[b] is the earliest time at the current stop with b breaks taken.
	ready := slices.Repeat([]int64{tooLate}, len(t.breaks)+1)
	ready[0] = t.shift.from * hundredths
	for k, leg := range t.legs {
		for b := len(t.breaks); b >= 0; b-- {
			arrival := int64(tooLate)
			for a := range b + 1 {
				arrival = min(arrival, arrivalAfter(ready[a], leg, t.breaks[a:b]))
			}
			if ready[b] = arrival; k == len(t.jobs) {
				continue
			}
			if ready[b] = t.jobs[k].firstBeginning(arrival); ready[b] != tooLate {
				ready[b] += t.jobs[k].service * hundredths
			}
		}
	}
	return ready[len(t.breaks)]
}

// schedule returns the departure from the start and the breaks of each leg. It reports false if there are none that
// keep the rules.
func (t *trip) schedule() (departure int64, breaks [][]pause, ok bool) {
	end := t.earliestEnd()
	if end > t.shift.until*hundredths {
		return 0, nil, false
	}
	// due[a] is the latest time at the current stop with a breaks taken, and takenBy[k][a] the count after leg k then.
	due := slices.Repeat([]int64{tooEarly}, len(t.breaks)+1)
	due[len(t.breaks)] = end
	takenBy := make([][mostBreaks + 1]int, len(t.legs))
	for k, leg := range slices.Backward(t.legs) {
		for a := range due {
			latest := int64(tooEarly)
			for b := a; b < len(due); b++ {
				if leaving := departureFor(due[b], leg, t.breaks[a:b]); leaving > latest {
					latest, takenBy[k][a] = leaving, b
				}
			}
			if due[a] = latest; k > 0 {
				due[a] = t.jobs[k-1].lastBeginning(latest)
			}
		}
	}
	taken := 0
	for _, after := range takenBy {
		breaks, taken = append(breaks, t.breaks[taken:after[taken]]), after[taken]
	}
	return due[0], breaks, true
}
