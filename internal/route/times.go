// Time along a route. A vehicle that leaves at t ≤ latest on a leg of d, and takes a break on it, is ready at
//
//	max(t + d, earliest) + duration.
//
// For a given number of breaks taken, earlier is always better, also with several windows. So the beginning of a route
// is known by its least time for each such number, and the end of a route by its greatest.

package route

import "math"

var never = math.Inf(1)

// Wait returns the time of a visit to j for a vehicle that is ready at the given time. It is late if that is past
// Latest[j]. Of several windows it knows only the first opening and the last closing.
func (t *Type) Wait(j int, ready float64) float64 {
	if opens := t.Earliest[j]; ready < opens {
		return opens
	}
	return ready
}

// Open returns the least time of a visit to j that is not before the given one, or +Inf if there is none.
func (t *Type) Open(j int, ready float64) float64 {
	time := t.Wait(j, ready)
	if t.Windows != nil {
		for _, w := range t.Windows[j] {
			if time <= w.Latest-t.Leave {
				time = max(time, w.Earliest-t.Leave)
				break
			}
		}
	}
	if time > t.Latest[j] {
		return never
	}
	return time
}

// Close returns the greatest time of a visit to i that is not after the given one, or -Inf if there is none.
func (t *Type) Close(i int, deadline float64) float64 {
	time := min(deadline, t.Latest[i])
	if t.Windows != nil {
		for k := len(t.Windows[i]) - 1; k >= 0; k-- {
			if w := t.Windows[i][k]; time >= w.Earliest-t.Leave {
				time = min(time, w.Latest-t.Leave)
				break
			}
		}
	}
	if time < t.Earliest[i] {
		return -never
	}
	return time
}

// Times holds a time at a node for each number of breaks taken before it, from 0 to len(Type.Breaks). Where a number
// is impossible, a least time is +Inf and a greatest time is -Inf. The rest of the array means nothing.
type Times [MaxBreaks + 1]float64

// Setout returns the least times at the start.
func Setout() Times { return Times{0, never, never, never, never} }

// Ready returns when a vehicle that was at i at the given time is ready at j, if it takes Breaks[from:until] on the
// leg. It is +Inf if one of them cannot begin in time.
func (t *Type) Ready(i, j int, time, leg float64, from, until int) float64 {
	free, ready := time+t.Half[i], time+leg
	for _, b := range t.Breaks[from:until] {
		if free > b.Latest {
			return never
		}
		free, ready = max(free, b.Earliest)+b.Duration, max(ready, b.Earliest+t.Half[j])+b.Duration
	}
	return ready
}

// Due is the inverse of [Type.Ready]: the greatest time at i with which a vehicle is ready at j by the deadline, or -Inf.
func (t *Type) Due(i, j int, deadline, leg float64, from, until int) float64 {
	free := never
	for k := until - 1; k >= from; k-- {
		b := &t.Breaks[k]
		if deadline, free = deadline-b.Duration, free-b.Duration; b.Earliest+t.Half[j] > deadline || b.Earliest > free {
			return -never
		}
		free = min(free, b.Latest)
	}
	return min(deadline-leg, free-t.Half[i])
}

// LastWith returns the greatest time at j for a vehicle that has taken so many breaks, by the next one alone: it must
// still be able to begin after the service, or else the route must be over.
func (t *Type) LastWith(j, taken int) float64 {
	switch {
	case j == t.End:
		return t.EndBy[taken]
	case taken < len(t.Breaks):
		return t.Breaks[taken].Latest - t.Half[j]
	}
	return never
}

// Forward turns the least times at i into those at j, which follows over the given leg. It reports whether j is in time.
func (t *Type) Forward(times *Times, i, j int, leg float64) (inTime bool) {
	for until := len(t.Breaks); until >= 0; until-- {
		ready := times[until] + leg
		for from := range until {
			ready = min(ready, t.Ready(i, j, times[from], leg, from, until))
		}
		if times[until] = t.Open(j, ready); times[until] > t.LastWith(j, until) {
			times[until] = never
		}
		inTime = inTime || times[until] < never
	}
	return inTime
}

// Backward turns the greatest times at j into those at i, which comes before it over the given leg. It reports whether
// any time at i will do. The greatest times at the end are EndBy.
func (t *Type) Backward(times *Times, i, j int, leg float64) (inTime bool) {
	for from := 0; from <= len(t.Breaks); from++ {
		due := times[from] - leg
		for until := from + 1; until <= len(t.Breaks); until++ {
			due = max(due, t.Due(i, j, times[until], leg, from, until))
		}
		times[from] = t.Close(i, min(due, t.LastWith(i, from)))
		inTime = inTime || times[from] > -never
	}
	return inTime
}

// Meets reports whether a vehicle with the least times at i can keep the greatest times at j, over the given leg.
func (t *Type) Meets(least, greatest *Times, i, j int, leg float64) bool {
	for until := 0; until <= len(t.Breaks); until++ {
		for from := 0; from <= until; from++ {
			if t.Ready(i, j, least[from], leg, from, until) <= greatest[until] {
				return true
			}
		}
	}
	return false
}
