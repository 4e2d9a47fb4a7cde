package instance

import (
	"slices"

	"github.com/topstmin/topstmin/internal/scan"
)

const minutesPerDay = 24 * 60

// settleNights moves to the next morning each window and break that is over before a shift begins that passes midnight.
// One that some shift meets as it is written stays. Only clock times are known to be times of day.
func (d *settler) settleNights() {
	shifts := d.shifts()
	if !d.draft.ClockTimes && !d.options.ClockTimes || !slices.ContainsFunc(shifts, func(s Shift) bool { return s.Until > minutesPerDay }) {
		return
	}
	told := map[string]bool{}
	move := func(earliest, latest *float64, shifts []Shift, what string, tell func(string)) {
		meets := func(later float64) bool {
			return slices.ContainsFunc(shifts, func(s Shift) bool { return *earliest+later <= s.Until && *latest+later >= s.From })
		}
		if *latest >= minutesPerDay || *earliest > *latest || meets(0) || !meets(minutesPerDay) {
			return
		}
		if !told[what] {
			tell("the " + what + " that closes at " + d.timeText(*latest) + " is over before the shift begins: taking it, and any like it, as the next morning's")
		}
		*earliest, *latest, told[what] = *earliest+minutesPerDay, *latest+minutesPerDay, true
	}
	for i, isCustomer := range d.customers() {
		node := &d.Nodes[i]
		tell := func(text string) { d.Notef(d.draft.Sites[i].Position, "%s", text) }
		if isCustomer && node.Latest != nil {
			opens := &node.Earliest
			if *opens == 0 && !d.draft.Sites[i].Opens {
				opens = new(0.0) // "By 2:00" allows the evening too.
			}
			move(opens, node.Latest, shifts, "window", tell)
		}
		for k := range node.Windows {
			move(&node.Windows[k].Earliest, &node.Windows[k].Latest, shifts, "window", tell)
		}
	}
	moveBreaks := func(breaks []Break, shifts []Shift) {
		for k := range breaks {
			move(&breaks[k].Earliest, &breaks[k].Latest, shifts, "break", func(text string) { d.draft.Fleet.Notef(scan.Position{}, "%s", text) })
		}
	}
	moveBreaks(d.Breaks, shifts)
	for v := range d.Fleet {
		moveBreaks(d.Fleet[v].Breaks, shifts[v:v+1])
	}
}

// shifts returns that of each vehicle of the fleet, or the one that all have.
func (in *Instance) shifts() []Shift {
	shifts := make([]Shift, max(1, len(in.Fleet)))
	for v := range shifts {
		shifts[v] = in.Shift(v)
	}
	return shifts
}
