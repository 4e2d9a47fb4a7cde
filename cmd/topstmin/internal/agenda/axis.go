package agenda

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

// Hours returns the times that a timeline of the routes spans. There must be some.
func (d *Day) Hours() (first, last float64) {
	first = math.Inf(1)
	for _, r := range d.Routes {
		first, last = min(first, r.Shift.From, r.Stops[0].Arrival), max(last, r.Over())
	}
	// A limit far beyond every route would squeeze them into a corner.
	farthest := first + 3*(last-first)
	for _, r := range d.Routes {
		if r.Shift.Until <= farthest {
			last = max(last, r.Shift.Until)
		}
	}
	return first, first + max(1.02*(last-first), instance.Tolerance, 1e-9*first)
}

// RoundStep returns the least of 1, 2 or 5 times a power of ten that parts a length into at most so many steps.
func RoundStep(length, most float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(length/most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if length/step > most {
			step *= factor
		}
	}
	return step
}

// ClockStep is RoundStep for the minutes of a clock. It returns 0 if the day has no clock, or no clock shows the times.
func (d *Day) ClockStep(first, last, most float64) float64 {
	for _, step := range []float64{1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720, 1440} {
		if d.In.ClockTimes && (last-first)/step <= most && last <= 1e6 {
			return step
		}
	}
	return 0
}
