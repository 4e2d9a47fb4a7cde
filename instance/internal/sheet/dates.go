// Times with dates. The first date is the day, and the next one is 24 hours later.

package sheet

import (
	"errors"
	"fmt"
	"slices"

	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

const minutesPerDay = 24 * 60

// date is that of a cell.
type date struct {
	clock.Date
	// hidden says that the cell shows only its time.
	hidden bool
}

// cutDate returns a cell's date, if it has one, and the cell without it.
func cutDate(cell scan.Cell) (date, scan.Cell, bool) {
	if cell.Type == scan.DateTimeCell {
		d := date{clock.Date{Days: [2]int32{cell.Day, cell.Day}}, cell.HidesDays}
		cell.Type = scan.TimeCell
		return d, cell, true
	}
	d, rest, found := clock.CutDate(cell.Text)
	cell.Text = rest
	return date{Date: d}, cell, found
}

// dates returns those of the sheet's times of day.
func (t *table) dates() (all []date) {
	for _, c := range t.inOrder() {
		for i := 0; i < len(t.rows) && (c.isMoment() || c.key == "windows" || c.key == "breaks"); i++ {
			cells := []scan.Cell{t.cell(t.rows[i], c)}
			if !c.isMoment() {
				cells = momentsIn(cells[0])
			}
			for _, cell := range cells {
				if d, _, found := cutDate(cell); found {
					all = append(all, d)
				}
			}
		}
	}
	return all
}

// calendar turns dates into minutes.
type calendar struct {
	// order is which of a date's Days counts.
	order       int
	first, last int32
	zone        string
	// ignored says that the dates are hidden and far apart, and so mean nothing.
	ignored bool
}

// newCalendar reads dates such as 3/4/2026 with the day first, unless they lie closer together the other way.
func newCalendar(dates []date) calendar {
	var best calendar
	for order := 0; order < 2 && len(dates) > 0; order++ {
		c := calendar{order: order, first: dates[0].Days[order], last: dates[0].Days[order]}
		for _, d := range dates {
			c.first, c.last = min(c.first, d.Days[order]), max(c.last, d.Days[order])
			if c.zone == "" {
				c.zone = d.Zone
			}
		}
		if order == 0 || c.first != clock.NoDay && (best.first == clock.NoDay || c.last-c.first < best.last-best.first) {
			best = c
		}
	}
	best.ignored = best.last-best.first > 1 && !slices.ContainsFunc(dates, date.shows)
	return best
}

func (d date) shows() bool { return !d.hidden }

// setCalendar settles the sheet's dates. Those that show count together with the other sheet's.
func (t *table) setCalendar(other *table) {
	dates := t.dates()
	if other != nil && slices.ContainsFunc(dates, date.shows) {
		dates = append(dates, slices.DeleteFunc(other.dates(), func(d date) bool { return d.hidden })...)
	}
	switch t.calendar = newCalendar(dates); {
	case t.calendar.ignored:
		t.Warnf(scan.Position{}, "the times hide dates from %s to %s: ignoring the dates, and reading the times as they are shown",
			clock.FormatDay(t.calendar.first), clock.FormatDay(t.calendar.last))
	case t.calendar.last == t.calendar.first+1:
		t.Notef(scan.Position{}, "taking %s as the day, and the times of the next as 24:00 and later", clock.FormatDay(t.calendar.first))
	}
	if t.calendar.zone != "" {
		t.Notef(scan.Position{}, "reading the times as they are written, in the zone %s: give all other times in it too", t.calendar.zone)
	}
}

// minutes returns when a date begins. An error says what was expected.
func (c calendar) minutes(d date) (float64, error) {
	switch day := d.Days[c.order]; {
	case c.ignored:
		return 0, nil
	case day == clock.NoDay:
		return 0, errors.New("expected a date that the calendar has, written like the others")
	case c.first == clock.NoDay:
		return 0, nil // The wrong date earns its error.
	case d.Zone != "" && d.Zone != c.zone:
		return 0, fmt.Errorf("expected the zone of the other times, %s", c.zone)
	case day > c.first+1:
		return 0, fmt.Errorf("expected a time on the first date, %s, or on the next: plan one day at a time", clock.FormatDay(c.first))
	default:
		return float64(day-c.first) * minutesPerDay, nil
	}
}
