// Mistakes in times of day: shifts and windows that are on different clocks.

package instance

import (
	"math"
	"slices"
)

// opening is all of a customer's windows as one. Its Latest is +Inf if it never closes.
type opening struct {
	Window
	customer int
}

func (r *reviewer) openings() (all []opening) {
	for _, i := range r.stops {
		node := &r.Nodes[i]
		span := Window{node.Earliest, valueOr(node.Latest, math.Inf(1))}
		for k, w := range node.Windows {
			if span = (Window{min(span.Earliest, w.Earliest), max(span.Latest, w.Latest)}); k == 0 {
				span = w
			}
		}
		if span.Earliest > 0 || !math.IsInf(span.Latest, 1) {
			all = append(all, opening{span, i})
		}
	}
	return all
}

// missedBy returns the openings that no shift meets, if they count so many to the minute.
func (r *reviewer) missedBy(openings []opening, perMinute float64) []opening {
	return slices.DeleteFunc(slices.Clone(openings), func(w opening) bool {
		return slices.ContainsFunc(r.shifts, func(s Shift) bool {
			return w.Earliest/perMinute <= s.Until+Tolerance && w.Latest/perMinute+Tolerance >= s.From
		})
	})
}

func (r *reviewer) windows() {
	from, until := math.Inf(1), 0.0
	for _, shift := range r.shifts {
		from, until = min(from, shift.From), max(until, shift.Until)
	}
	const dawn, day = 5 * 60, 24
	windows := r.openings()
	missed := r.missedBy(windows, 1)
	unstated := r.ShiftStart == nil && !slices.ContainsFunc(r.Fleet, func(v Vehicle) bool { return v.ShiftStart != nil })
	atNight := func(w opening) bool { return w.Earliest > 0 && w.Earliest < dawn || w.Latest < dawn }
	inHours := func(w opening) bool { return w.Latest <= day }
	allMissed, shift := len(missed) == len(windows), "the shift, from "+r.timeText(from)+" to "+r.timeText(until)+", misses every window"
	switch {
	case r.countsSeconds(from, windows):
		r.warn("the shift and the windows look like seconds, but the travel times are minutes: write times of day as 8:00, " +
			`and give the other times in minutes, or head their columns as in "service (seconds)"`)
	case len(windows) == 0:
	case r.draft.Typed && r.ClockTimes && !r.draft.ClockWindows && lackColons(windows, until):
		r.warn("the windows are read as minutes since midnight: if 1130 means 11:30, write it with the colon")
	case allMissed && slices.ContainsFunc(windows, inHours):
		r.warn("%s: if the windows are in hours, write them as 8:00", shift)
	case r.draft.Typed && !slices.ContainsFunc(windows, func(w opening) bool { return !inHours(w) }) && r.longest > 10*day && !r.ClockTimes:
		r.warn("every window closes within %d minutes: if they are times of day, write them as 8:30", day)
	case allMissed && !slices.ContainsFunc(windows, func(w opening) bool { return !isSerial(w.Earliest) || !isSerial(w.Latest) }):
		r.warn("%s, and the windows look like a spreadsheet's numbers for dates: format their cells as times, and save the sheet again", shift)
	case allMissed && missed[0].Earliest > 2*minutesPerDay && (unstated || len(r.missedBy(windows, 60)) < len(windows)):
		r.warn(`%s, and the windows look like seconds: write them as 8:00, or head their columns "earliest (seconds)" and "latest (seconds)"`, shift)
	case allMissed && unstated:
		r.warn("%s: say when it begins with --shift-start, such as --shift-start 8:00", shift)
	case allMissed:
		r.warn("%s, such as that of %s: check that both are on the same clock and day", shift, r.ID(missed[0].customer).Quote())
	case r.ClockTimes && unstated && from == 0 && len(missed) > 0 && !slices.ContainsFunc(windows, atNight):
		r.warn("the shift begins at midnight, and ends at %s, before the window of %s opens: say when it begins with --shift-start",
			r.timeText(until), r.ID(missed[0].customer).Quote())
	}
}

// isSerial reports whether a time is not given, or is how spreadsheets count a moment of this century.
func isSerial(t float64) bool {
	return t == 0 || math.IsInf(t, 1) || t > 36_526 && t < 73_051 && t != math.Trunc(t)
}

// countsSeconds reports whether the day begins ten days late and lasts for several, where travel is known to count minutes.
func (r *reviewer) countsSeconds(from float64, windows []opening) bool {
	const fourHours, oneHour = 4 * 3600, 3600 // seconds
	inMinutes := r.Coordinates == Geographic && r.TravelTimes == nil || r.draft.Options.HasMatrix && !r.draft.TableInMinutes
	return inMinutes && !r.ClockTimes && r.longest >= oneHour &&
		(from >= fourHours || len(windows) > 0 && !slices.ContainsFunc(windows, func(w opening) bool { return w.Earliest < fourHours }))
}

// lackColons reports whether all windows could be clock times such as 1130, and as minutes some run past the last shift.
func lackColons(windows []opening, until float64) (late bool) {
	for _, w := range windows {
		for _, t := range []float64{w.Earliest, w.Latest} {
			if math.IsInf(t, 1) {
				continue
			}
			if t != math.Trunc(t) || math.Mod(t, 100) >= 60 || t > 2400 || t > 0 && t < 100 {
				return false
			}
			late = late || t > until
		}
	}
	return late
}
