package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// maxCarried is how many of a sheet's other columns are kept.
const maxCarried = 100

// table is a sheet with its columns assigned, and the cells that are kept of its rows.
type table struct {
	layout
	day     *Day
	header  Header
	records *scan.Records
	// slots maps a column of the file to its place in the cells of rows.
	slots map[int]int
	rows  []row
	// ids are those of the rows, with any that repeat numbered, or else the positions. names finds them.
	ids   []string
	names draft.Names

	numbers  scan.Numbers
	calendar calendar
	warned   map[string]bool
	// onTrial says that reading is to have no effect.
	onTrial bool
}

type row struct {
	scan.Position
	cells []scan.Cell
}

// open reads the header.
func (day *Day) open(text *scan.Text, header Header, v vocabulary, w draft.Warner) (*table, error) {
	w.WarnOfTitle(header.title)
	records := scan.NewRecords(text, header.delimiter, header.Line)
	t := &table{
		layout: layout{Warner: w, vocabulary: v, at: scan.Line(header.Line + 1), width: header.width, choices: map[string]string{}},
		day:    day, header: header, records: records, numbers: records.Numbers(day.d.Options.Mark),
		slots: map[int]int{}, warned: map[string]bool{},
	}
	for k := range header.width {
		t.headings = append(t.headings, "#"+strconv.Itoa(k+1))
	}
	if header.width == 0 {
		first, err := records.Next()
		if err != nil {
			return nil, err
		}
		t.at, t.headings, t.width = first.Position, first.Filled(), len(first.Cells)
	}
	if records.IsSheet() {
		t.width = maxColumns
	}
	return t, nil
}

// maxColumns is how many a workbook's sheet has.
const maxColumns = 1 << 14

func (t *table) isFleet() bool { return t.scope != "" }

func (t *table) warnOnce(at scan.Position, topic, format string, args ...any) {
	if !t.warned[topic] {
		t.warned[topic] = true
		t.Warnf(at, format, args...)
	}
}

func (t *table) noteOnce(at scan.Position, topic, format string, args ...any) {
	if !t.warned[topic] {
		t.warned[topic] = true
		t.Notef(at, format, args...)
	}
}

// load assigns the columns, and reads the rows.
func (t *table) load() error {
	if err := t.assign(); err != nil {
		return err
	}
	if err := t.readRows(); err != nil {
		return err
	}
	for _, c := range t.inOrder() {
		if c.key != "after" && t.isStrict(c.field) { // That one depends on the columns of its gaps.
			t.observe(c, &t.numbers)
		}
	}
	t.dropTotal()
	t.numberIDs()
	t.records.WarnOfUnseen(t.Warnf, t.hidesAValue)
	if t.header.width == 0 && t.header.score.keys == 0 && len(t.choices) > 0 {
		t.Notef(t.at, "taking this row as the header")
	}
	return nil
}

// readRows reads all rows, of which there may be one too many, since the last may be a total.
func (t *table) readRows() error {
	carried := 0
	for k, heading := range t.headings {
		if t.taken[k] || heading != "" && carried < maxCarried {
			if t.slots[k] = len(t.slots); !t.taken[k] {
				carried++
			}
		}
	}
	headings := slices.Clone(t.headings)
	for {
		record, err := t.records.Next()
		filled := record.Filled()
		switch at := record.Position; {
		case err != nil:
			return err
		case len(filled) == 0:
			return nil
		case len(t.rows) > draft.MaxFleet && t.isFleet():
			return draft.TooManyVehicles(at)
		case len(t.rows) > draft.MaxNodes:
			return draft.TooManyNodes("", at)
		case len(filled) > 1 && slices.Equal(filled, headings):
			t.warnOnce(at, "header", "ignoring the header where it is repeated, here and below")
			continue
		case !slices.ContainsFunc(filled, func(cell string) bool { return strings.Trim(cell, "-") != "" }):
			t.warnOnce(at, "rule", "ignoring the rows of dashes, here and below")
			continue
		case len(t.rows) == 0 && t.takeUnits(record):
			continue
		case t.records.IsSheet():
		case len(filled) > t.width:
			return at.Errorf("", "found %d cells, expected %d, as in the header: a cell that holds %q must be in double quotes",
				len(filled), t.width, t.numbers.Delimiter)
		case len(record.Cells) > t.width:
			t.warnOnce(at, "long", "this row has more cells than the header: check, here and below, that no number is split at a decimal comma")
		case len(record.Cells) < len(t.headings):
			t.warnOnce(at, "short", "this row has fewer cells than the header: taking the missing ones, here and below, as empty")
		}
		cells := make([]scan.Cell, len(t.slots))
		for k, text := range filled {
			if slot, kept := t.slots[k]; kept {
				cells[slot] = record.Cell(k)
				cells[slot].Text = strings.Clone(text) // A cell pins its whole row, dropped columns and all.
			} else if text != "" && (k >= len(t.headings) || t.headings[k] == "") {
				t.warnOnce(record.Position, "unheaded", "ignoring the cells, here and below, of a column that has no heading: name it with --column KEY=#%d", k+1)
			}
		}
		t.rows = append(t.rows, row{record.Position, cells})
	}
}

// hidesAValue reports whether merged cells show a value in a keyed cell that was read as empty.
func (t *table) hidesAValue(merged scan.Range) bool {
	first, _ := slices.BinarySearchFunc(t.rows, merged.Top, func(r row, line int32) int { return cmp.Compare(r.Line, line) })
	if first == len(t.rows) || t.rows[first].Line != merged.Top {
		return false
	}
	if slot, kept := t.slots[merged.Left]; !kept || t.rows[first].cells[slot].Text == "" {
		return false
	}
	if first+1 < len(t.rows) && t.rows[first+1].Line <= merged.Bottom {
		return true
	}
	return slices.ContainsFunc(t.inOrder(), func(c *column) bool { return c.index > merged.Left && c.index <= merged.Right })
}

// takeUnits reports whether a row holds nothing but the units of the columns, and if so applies them.
func (t *table) takeUnits(record scan.Record) bool {
	columns, named := t.inOrder(), false
	for _, c := range columns {
		switch words := record.Cell(c.index).Text; {
		case words == "" || scan.IsNone(words) || c.lenient && c.kind != time:
		case strings.ContainsFunc(numberedUnit.ReplaceAllString(words, ""), unicode.IsDigit):
			return false
		case c.kind != text && t.plainlyHolds(c.key+" "+words, c.field):
			named = true
		case c.kind == time || bracketed.FindString(words) != words:
			return false
		}
	}
	if !named || holdsValues(record.Cells) {
		return false
	}
	for _, c := range columns {
		if words := record.Cell(c.index).Text; words != "" && c.kind != text {
			c.heading += " " + words
			c.unit = c.unitOf(c.heading)
		}
	}
	t.Notef(record.Position, "taking this row as the units of the columns")
	return true
}

// cell returns a row's cell in a column. An amount loses its currency sign, and degrees their hemisphere.
func (t *table) cell(r row, c *column) scan.Cell {
	cell := r.cells[t.slots[c.index]]
	text := cell.Text
	if cell.Fault() != nil {
		return cell
	}
	if c.split != nil {
		text = c.split(text)
	}
	switch c.key {
	case "lat":
		text = signedDegrees(text, "NS")
	case "lon":
		text = signedDegrees(text, "EW")
	case "profit":
		text = cmp.Or(scan.Trim(strings.TrimFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) })), text)
	}
	if text != cell.Text {
		return scan.Cell{Text: text}
	}
	return cell
}

// text returns a row's text under a key, or "" if no column holds that.
func (t *table) text(r row, key string) string {
	if c := t.columns[key]; c != nil {
		return t.cell(r, c).Text
	}
	return ""
}

// says reports whether a row has more under a key than nothing, or a mark for nothing.
func (t *table) says(r row, key string) bool {
	text := t.text(r, key)
	return text != "" && !scan.IsNone(text)
}

// observe gives a column its reader of numbers, and shows that the column's cells.
func (t *table) observe(c *column, numbers *scan.Numbers) {
	c.numbers = numbers
	for i := 0; i < len(t.rows) && c.kind != text; i++ {
		if cell := t.cell(t.rows[i], c); c.key == "lat" || c.key == "lon" {
			numbers.ObserveSmall(cell.Text)
		} else {
			numbers.Observe(cell.Text)
		}
	}
}

// warnOfNumbers reports a number whose reading was a guess.
func (t *table) warnOfNumbers() {
	for _, c := range t.inOrder() {
		if c.kind == text {
			continue
		}
		var texts []string
		for _, r := range t.rows {
			if cell := t.cell(r, c); cell.Type == scan.TextCell {
				texts = append(texts, cell.Text)
			}
		}
		if doubt := c.numbers.Doubt(texts, false); doubt.Example != "" {
			t.warnOnce(scan.Position{}, "mark", "%s", doubt.Warning())
		}
		if assumed := c.numbers.Assumed(); assumed != "" {
			t.noteOnce(scan.Position{}, assumed, "%s", assumed)
		}
	}
}

var totalWords = list("total, totals, grand total, sum, summe, gesamt, totaal, totale")

func isTotalWord(cell string) bool {
	return slices.Contains(totalWords, strings.ToLower(strings.TrimSuffix(cell, ":")))
}

// dropTotal drops a last row that is called a total and holds the sum of the first amount that the sheet has. Read as a
// stop, it would be worth as much as all the others together.
func (t *table) dropTotal() {
	keys := list("profit, demand, service, capacity, max_duration")
	for _, c := range t.inOrder() {
		if c.isKind() {
			keys = append(keys, c.key)
		}
	}
	k := slices.IndexFunc(keys, t.holds)
	if k < 0 || len(t.rows) < 3 {
		return
	}
	c, others, last := *t.columns[keys[k]], t.rows[:len(t.rows)-1], t.rows[len(t.rows)-1]
	label := slices.IndexFunc(last.cells, func(cell scan.Cell) bool { return isTotalWord(cell.Text) })
	if label < 0 {
		return
	}
	trial, sum := t.trial(), 0.0
	trial.observe(&c, new(t.numbers))
	for _, r := range others {
		v, _ := trial.number(r.Position, &c, t.cell(r, &c)) // A bad cell is reported when its row is read.
		sum += v
	}
	const displayRounding = 0.005
	cell := t.cell(last, &c)
	if total, err := trial.number(last.Position, &c, cell); cell.Type == scan.FormulaCell || err == nil && math.Abs(total-sum) <= displayRounding*sum {
		t.Warnf(last.Position, "ignoring the row %s, which holds the sum of the column %s", scan.Quote(last.cells[label].Text), scan.Quote(c.heading))
		t.rows = others
	}
}

// numberIDs gives each row its id. One that repeats gets a number that no other row has, as in P1 (2).
func (t *table) numberIDs() {
	taken, last := map[string]bool{}, map[string]int{}
	for _, r := range t.rows {
		taken[t.text(r, "id")] = true
	}
	for i, r := range t.rows {
		typed := t.text(r, "id")
		id := cmp.Or(typed, strconv.Itoa(i+1))
		if last[typed]++; typed != "" && last[typed] > 1 {
			numbered := func() string { return fmt.Sprintf("%s (%d)", typed, last[typed]) }
			for taken[numbered()] {
				last[typed]++
			}
			id = numbered()
			taken[id] = true
			t.noteOnce(r.Position, "repeat", "the id %s repeats: numbering such rows, as in %s; remove any that is there by mistake", scan.Quote(typed), scan.Quote(id))
		}
		t.ids = append(t.ids, id)
	}
	t.names = draft.NewNames(t.ids, scan.Look)
}

// checkHeader refuses a sheet that has no known heading, or no rows.
func (t *table) checkHeader(things, least string) error {
	switch {
	case t.header.unknown:
		return t.at.Errorf("", "found no known heading among %s, expected a header row such as %s: name the columns with %s",
			quoteAll(t.headings), t.example, cmp.Or(t.suggestions(), t.flag(t.field("id"), "HEADING")))
	case len(t.rows) == 0:
		return t.at.Errorf("", "found no %s under the header, expected at least %s", things, least)
	}
	return nil
}
