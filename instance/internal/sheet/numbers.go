// Numbers and times, as a cell's type, its text and its column's heading give them.

package sheet

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// number reads a cell that is not blank. Times come back in minutes.
func (t *table) number(at scan.Position, c *column, cell scan.Cell) (float64, error) {
	if word := t.day.wordFor(cell.Text); c.key == "profit" && word != "" {
		t.day.valued[word] = t.day.valued[word] || !t.onTrial
		return t.day.d.Options.Values[word], nil
	}
	if digits := cell.Text; c.kind == time && len(digits) == len("0830") && digits[0] == '0' && scan.IsDigits(digits) {
		t.warnOnce(at, "colon", "reading %s as a number of minutes: for a clock time, write %s:%s", digits, digits[:2], digits[2:])
	}
	if cell.Type == scan.NumberCell {
		return t.inUnit(at, c, cell), nil
	}
	if c.kind == time {
		if minutes, err := t.moment(at, c, cell); !errors.Is(err, clock.ErrNotClock) {
			return minutes, err
		}
	}
	if c.lasts {
		if minutes, ok := ParseSpan(cell.Text, c.numbers); ok {
			return minutes, nil
		}
	}
	v, err := c.numbers.Parse(cell.Text)
	switch {
	case err == nil:
		return c.unit.Convert(v, draft.Minutes), nil
	case scan.IsNumber(cell.Text):
	case c.kind == time:
		err = fmt.Errorf("%w, or a clock time such as 8:30", err)
	case c.key == "profit" && !t.onTrial && cell.Text[0] != '#':
		err = fmt.Errorf("%w: give each word a number, as in %s", err, t.valueFlags(c))
	}
	return 0, err
}

// wordFor returns the word of the options' Values that a cell holds, or "".
func (day *Day) wordFor(cell string) (found string) {
	for word := range day.d.Options.Values {
		if word == cell {
			return word
		}
		if strings.EqualFold(word, scan.Look(cell)) {
			found = max(found, word)
		}
	}
	return found
}

// valueFlags returns a flag for each of the first words of a column that have no number.
func (t *table) valueFlags(c *column) string {
	const most = 8
	var words, flags []string
	for _, r := range t.rows {
		word := scan.Look(t.cell(r, c).Text)
		if t.says(r, c.key) && !scan.IsNumber(word) && t.day.wordFor(word) == "" && len(words) < most && !slices.Contains(words, scan.Fold(word)) {
			words, flags = append(words, scan.Fold(word)), append(flags, "--value "+scan.ShellWord(word[:min(len(word), 4*scan.MaxQuoted)])+"=1")
		}
	}
	return strings.Join(flags, " ")
}

// UnitOf returns the unit that a word names, or the zero unit.
func UnitOf(word string) draft.Unit {
	return units[strings.TrimSpace(cubicMetres.ReplaceAllString(strings.ToLower(word), "cbm"))]
}

// inUnit converts a workbook's number from the unit that it shows, or else from that of its column.
func (t *table) inUnit(at scan.Position, c *column, cell scan.Cell) float64 {
	shown, to := UnitOf(cell.Unit), c.unit
	if !c.takes(shown) {
		return c.unit.Convert(cell.Value, draft.Minutes)
	}
	if c.kind == time {
		to = draft.Minutes
	} else if to.Size == 0 {
		c.unit, to = shown, shown
	}
	if shown != to && shown.Measures == to.Measures {
		t.noteOnce(at, "unit "+c.key, "%s: reading the cells that show %s in that unit, converted to %s", c.key, scan.Quote(cell.Unit), to.Name)
	}
	return shown.Convert(cell.Value, to)
}

// moment reads a clock time, which may have a date. If the cell is none, the error is clock.ErrNotClock.
func (t *table) moment(at scan.Position, c *column, cell scan.Cell) (float64, error) {
	date, rest, dated := cutDate(cell)
	minutes, short := rest.Value, rest.HidesSeconds
	if rest.Type != scan.TimeCell {
		var err error
		switch minutes, err = clock.Parse(rest.Text); {
		case errors.Is(err, clock.ErrNotClock):
			return 0, err
		case err != nil:
			return 0, slip{fmt.Errorf("found %s, %w", scan.Quote(cell.Text), err)}
		}
		short = strings.Count(rest.Text, ":") == 1
	}
	switch shown := math.Mod(minutes, minutesPerDay); {
	case dated && c.lasts && !date.hidden:
		return 0, fmt.Errorf("found %s, expected a duration, with no date", scan.Quote(cell.Text))
	case dated && !c.lasts:
		midnight, err := t.calendar.minutes(date)
		if err != nil {
			return 0, fmt.Errorf("found %s, %w", scan.Quote(cell.Text), err)
		}
		minutes += midnight
	case short && lapFormat.MatchString(c.heading):
		return minutes / 60, nil
	case rest.HidesDays && minutes >= 2*minutesPerDay:
		t.warnOnce(at, "days", "%s: the cell shows %s, but hides days: reading such cells as they are shown; format them as [h]:mm to have all of it",
			c.key, clock.Exact(shown))
		minutes = shown
	case rest.HidesDays && minutes >= minutesPerDay:
		t.noteOnce(at, "day", "%s: the cell shows %s, but hides a day: reading it as %s", c.key, clock.Exact(shown), clock.Exact(minutes))
	case short && rest.Type == scan.TextCell && c.key == "service" && c.unit.Size != 0 && c.unit != draft.Hours:
		t.warnOnce(at, "lap", "reading %s as hours and minutes: for minutes and seconds, head the column \"service (mm:ss)\"", scan.Quote(cell.Text))
	}
	if d := t.day.d; !t.onTrial {
		d.ClockTimes, d.ClockWindows = true, d.ClockWindows || !c.lasts && !t.isFleet()
	}
	return minutes, nil
}

var spanPart = regexp.MustCompile(`^(\d[\d.,]*) ?(\pL+)\.? ?`)

// ParseSpan returns the minutes of a duration that names its units, from the largest down, as in 1.5 h or 1 hour 5 mins.
func ParseSpan(cell string, numbers *scan.Numbers) (minutes float64, ok bool) {
	var last draft.Unit
	for rest := scan.Look(cell); rest != ""; {
		part := spanPart.FindStringSubmatch(rest)
		if part == nil {
			return 0, false
		}
		unit := units[strings.ToLower(part[2])]
		if unit.Measures != "time" || ok && unit.Size >= last.Size {
			return 0, false
		}
		v, err := numbers.Parse(part[1])
		if err != nil {
			return 0, false
		}
		minutes, last, rest, ok = minutes+unit.Convert(v, draft.Minutes), unit, rest[len(part[0]):], true
	}
	return minutes, ok
}
