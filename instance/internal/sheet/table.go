package sheet

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// maxCarried is how many of a sheet's other columns are kept.
const maxCarried = 100

// table is a sheet with its columns assigned, and the cells that are kept of its rows.
type table struct {
	layout
	d       *draft.Draft
	records *scan.Records
	numbers scan.Numbers
	// width is the number of cells of the header, the empty ones at its end included.
	width int
	// slots maps a column of the file to its place in the cells of rows.
	slots  map[int]int
	rows   []scan.Record
	warned map[string]bool
}

// openTable reads the header.
func openTable(text *scan.Text, header Header, v vocabulary, d *draft.Draft, w draft.Warner) (*table, error) {
	w.WarnOfTitle(header.title)
	records := scan.NewRecords(text, header.delimiter, header.Line)
	first, err := records.Next()
	return &table{
		layout: layout{Warner: w, vocabulary: v, at: first.Position, headings: first.Filled()},
		d:      d, records: records, numbers: scan.Numbers{Delimiter: header.delimiter, Mark: d.Options.Mark},
		width: len(first.Cells), slots: map[int]int{}, warned: map[string]bool{},
	}, err
}

func (t *table) warnOnce(at scan.Position, topic, format string, args ...any) {
	if !t.warned[topic] {
		t.warned[topic] = true
		t.Warnf(at, format, args...)
	}
}

// readRows reads all rows, of which there may be so many beside a total.
func (t *table) readRows(limit int, tooMany func(scan.Position) error) error {
	carried := 0
	for k, heading := range t.headings {
		if t.taken[k] || heading != "" && carried < maxCarried {
			if t.slots[k] = len(t.slots); !t.taken[k] {
				carried++
			}
		}
	}
	for {
		row, err := t.records.Next()
		filled := row.Filled()
		switch {
		case err != nil:
			return err
		case len(filled) == 0:
			return nil
		case len(t.rows) > limit:
			return tooMany(row.Position)
		case len(filled) > 1 && slices.Equal(filled, t.headings):
			t.warnOnce(row.Position, "header", "ignoring the header where it is repeated, here and below")
			continue
		case !slices.ContainsFunc(filled, func(cell string) bool { return strings.Trim(cell, "-") != "" }):
			t.warnOnce(row.Position, "rule", "ignoring the rows of dashes, here and below")
			continue
		case len(t.rows) == 0 && t.takeUnits(row):
			continue
		case len(filled) > t.width:
			return row.Errorf("", "found %d cells, expected %d, as in the header: a cell that holds %q must be in double quotes",
				len(filled), t.width, t.numbers.Delimiter)
		case len(row.Cells) > t.width:
			t.warnOnce(row.Position, "long", "this row has more cells than the header: check, here and below, that no number is split at a decimal comma")
		case len(row.Cells) < len(t.headings):
			t.warnOnce(row.Position, "short", "this row has fewer cells than the header: taking the missing ones, here and below, as empty")
		}
		cells := make([]string, len(t.slots))
		for k, cell := range filled {
			if slot, kept := t.slots[k]; kept {
				cells[slot] = strings.Clone(cell) // A cell pins its whole row, dropped columns and all.
			} else if cell != "" && (k >= len(t.headings) || t.headings[k] == "") {
				t.warnOnce(row.Position, "unheaded", "ignoring the cells, here and below, of a column that has no heading")
			}
		}
		t.rows = append(t.rows, scan.Record{Position: row.Position, Cells: cells})
	}
}

// takeUnits reports whether a row holds nothing but the units of the columns, and if so applies them.
func (t *table) takeUnits(row scan.Record) bool {
	cell := func(c *column) string {
		if c.index < len(row.Cells) {
			return row.Cells[c.index]
		}
		return ""
	}
	columns, named := t.inOrder(), false
	for _, c := range columns {
		switch words := cell(c); {
		case words == "" || scan.IsNone(words):
		case c.kind != text && t.plainlyHolds(c.key+" "+words, c.field):
			named = true
		case c.kind == time || bracketed.FindString(words) != words:
			return false
		}
	}
	if !named || holdsValues(row.Cells) {
		return false
	}
	for _, c := range columns {
		if cell(c) != "" && c.kind != text {
			c.heading += " " + cell(c)
			c.unit = c.unitOf(c.heading)
		}
	}
	t.Notef(row.Position, "taking this row as the units of the columns")
	return true
}

// cell returns a row's text in a column. An amount loses its currency sign, and degrees their hemisphere.
func (t *table) cell(row scan.Record, c *column) string {
	cell := t.half(c, row.Cells[t.slots[c.index]])
	switch c.key {
	case "lat":
		return signedDegrees(cell, "NS")
	case "lon":
		return signedDegrees(cell, "EW")
	case "profit":
		if bare := scan.Trim(strings.TrimFunc(cell, func(r rune) bool { return unicode.Is(unicode.Sc, r) })); bare != "" {
			return bare
		}
	}
	return cell
}

// signedDegrees turns 1.1° W into -1.1. hemispheres are the letters of the positive and the negative one.
func signedDegrees(cell, hemispheres string) string {
	number := strings.TrimRight(cell, "°º "+hemispheres)
	switch letter := strings.Trim(cell[len(number):], "°º "); {
	case number == "", letter != "" && (len(letter) > 1 || !scan.IsDigits(number[:1])):
		return cell
	case letter == hemispheres[1:]:
		return "-" + number
	}
	return number
}

// observe shows the numbers of some columns to the reader of numbers.
func (t *table) observe(wanted func(*column) bool) {
	for _, c := range t.inOrder() {
		c.numbers = &t.numbers
		for i := 0; i < len(t.rows) && c.kind != text && wanted(c); i++ {
			if cell := t.cell(t.rows[i], c); c.key == "lat" || c.key == "lon" {
				t.numbers.ObserveSmall(cell)
			} else {
				t.numbers.Observe(cell)
			}
		}
	}
}

// warnOfNumbers reports a number whose reading was a guess.
func (t *table) warnOfNumbers() {
	for _, c := range t.inOrder() {
		if c.kind == text {
			continue
		}
		cells := make([]string, len(t.rows))
		for i, row := range t.rows {
			cells[i] = t.cell(row, c)
		}
		if doubt := c.numbers.Doubt(cells, false); doubt.Example != "" {
			t.warnOnce(scan.Position{}, "mark", "%s", doubt.Warning())
		}
		if assumed := c.numbers.Assumed(); assumed != "" && !t.warned[assumed] {
			t.warned[assumed] = true
			t.Notef(scan.Position{}, "%s", assumed)
		}
	}
}

// isBlank reports whether a cell is empty, or holds a mark for nothing, which it warns of.
func (t *table) isBlank(row scan.Record, c *column) bool {
	cell := t.cell(row, c)
	none := scan.IsNone(cell)
	switch {
	case c.kind != text && isFailure(cell):
		return false
	case none && c.kind != text && strings.Trim(scan.Look(cell), "-") == "":
		return true // as accounting formats show 0
	case none:
		t.warnOnce(row.Position, "none "+c.key, "%s: taking %s, here and below, as an empty cell", c.key, scan.Quote(cell))
	}
	return none || cell == ""
}

// isFailure reports whether a mark stands for a calculation that failed, where a number was wanted.
func isFailure(cell string) bool {
	return strings.EqualFold(cell, "nan") || strings.HasPrefix(cell, "#")
}

// number reads a cell that is not blank. Times come back in minutes. A duration may name its own unit.
func (t *table) number(row scan.Record, c *column) (float64, error) {
	cell := t.cell(row, c)
	if c.kind == time {
		minutes, err := clock.Parse(cell)
		switch short := strings.Count(cell, ":") == 1; {
		case len(cell) == len("0830") && cell[0] == '0' && scan.IsDigits(cell):
			t.warnOnce(row.Position, "colon", "reading %s as a number of minutes: for a clock time, write %s:%s", cell, cell[:2], cell[2:])
		case errors.Is(err, clock.ErrNotClock):
		case err != nil:
			return 0, t.errorIn(row, c, "found %s, %v", scan.Quote(cell), err)
		case short && lapFormat.MatchString(c.heading):
			return minutes / 60, nil
		case short && c.key == "service" && c.unit.Size != 0 && c.unit != draft.Hours:
			t.warnOnce(row.Position, "lap", "reading %s as hours and minutes: for minutes and seconds, head the column \"service (mm:ss)\"", scan.Quote(cell))
			fallthrough
		default:
			t.d.ClockTimes = true
			t.d.ClockWindows = t.d.ClockWindows || c.optional
			return minutes, nil
		}
	}
	if c.isDuration() {
		if minutes, ok := ParseSpan(cell, c.numbers); ok {
			return minutes, nil
		}
	}
	v, err := c.numbers.Parse(cell)
	switch {
	case err != nil && c.kind == time && !scan.IsNumber(cell):
		return 0, t.errorIn(row, c, "%v, or a clock time such as 8:30", err)
	case err != nil:
		return 0, t.errorIn(row, c, "%v", err)
	}
	return c.unit.Convert(v, draft.Minutes), nil
}

// errorIn returns the error for a cell. Where the column may not be meant for the key, it says how to leave it out.
func (t *table) errorIn(row scan.Record, c *column, format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	if !c.chosen && (c.optional || !c.isNamed(c.heading)) {
		message += fmt.Sprintf("; to ignore the column %s, add %s", scan.Quote(c.heading), t.flag(c.field, ""))
	}
	return row.Errorf(c.key, "%s", message)
}

// skills reads a list of words.
func (t *table) skills(row scan.Record, c *column) ([]string, error) {
	cell := t.cell(row, c)
	if strings.ContainsAny(cell, ",;") && t.d.Options.HasFleet {
		t.warnOnce(row.Position, "skills", "taking %s as several skills: separate them by |", scan.Quote(cell))
	}
	var skills []string
	for skill := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune("|,;\n", r) }) {
		if len(skills) == draft.MaxSkills {
			return nil, draft.TooMany("skills", draft.MaxSkills, c.key, row.Position)
		}
		if skill = scan.Trim(skill); skill != "" && !slices.Contains(skills, skill) {
			skills = append(skills, skill)
		}
	}
	return skills, nil
}

var totalWords = list("total, totals, grand total, sum, summe, gesamt, totaal, totale")

func isTotalWord(cell string) bool {
	return slices.Contains(totalWords, strings.ToLower(strings.TrimSuffix(cell, ":")))
}

// dropTotal drops a last row that is called a total and holds the sum of the first of the keys that the sheet has. Read
// as a stop, it would be worth as much as all the others together.
func (t *table) dropTotal(keys ...string) {
	k := slices.IndexFunc(keys, t.has)
	if k < 0 || len(t.rows) < 3 {
		return
	}
	c, others, last := t.columns[keys[k]], t.rows[:len(t.rows)-1], t.rows[len(t.rows)-1]
	label := slices.IndexFunc(last.Cells, isTotalWord)
	if label < 0 {
		return
	}
	value := func(row scan.Record) (float64, error) {
		if minutes, err := clock.Parse(t.cell(row, c)); err == nil {
			return minutes, nil
		}
		return t.numbers.Parse(t.cell(row, c))
	}
	sum := 0.0
	for _, row := range others {
		v, _ := value(row) // A bad cell is reported when its row is read.
		sum += v
	}
	const displayRounding = 0.005
	if total, err := value(last); err == nil && math.Abs(total-sum) <= displayRounding*sum {
		t.Warnf(last.Position, "ignoring the row %s, which holds the sum of the column %s", scan.Quote(last.Cells[label]), scan.Quote(c.heading))
		t.rows = others
	}
}
