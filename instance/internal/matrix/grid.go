// The cells of a table, before anything is known of its layout. Each takes eight bytes, and a stop's row of times is
// made in place, so a table costs about the memory of its times.

package matrix

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/sheet"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// A cell's value is a time in minutes, noRoad, or one of these.
const (
	empty  = -1.0
	marked = -2.0 // a mark for nothing, such as - or n/a
	absent = -3.0 // the row has ended
	word   = -4.0 // anything else: a label, or a mistake
)

const (
	// labelColumns is how far from the left the labels of the rows may stand.
	labelColumns = 3
	// spare is how many rows and columns may hold titles, labels and totals.
	spare = 8
)

var noRoadWords = []string{"null", "inf", "+inf", "infinity", "∞"}

type row struct {
	scan.Position
	values []float64
	// filled is the number of cells up to the last one that is not empty.
	filled int
	// cells is the text of the whole row. Only the first rows and the last keep it. The others keep, in texts, the
	// cells that may be labels and the first few words.
	cells []string
	texts map[int]string
	// endless says that the cells past its last one are empty, as in a workbook.
	endless bool
}

func (r *row) value(k int) float64 {
	switch {
	case k < len(r.values):
		return r.values[k]
	case r.endless:
		return empty
	}
	return absent
}

func (r *row) text(k int) string {
	if k < len(r.cells) {
		return r.cells[k]
	}
	return r.texts[k]
}

// count returns how many cells are times, and how many are words.
func (r *row) count() (times, words int) {
	for _, v := range r.values {
		if v >= 0 {
			times++
		} else if v == word {
			words++
		}
	}
	return times, words
}

// cellReader turns cells into values.
type cellReader struct {
	numbers scan.Numbers
	unit    draft.Unit
}

func (c *cellReader) value(typed scan.Cell) float64 {
	cell := typed.Text
	switch {
	case typed.Type == scan.NumberCell && typed.Value >= 0:
		if shown := sheet.UnitOf(typed.Unit); shown.Measures == draft.Minutes.Measures {
			return shown.Convert(typed.Value, draft.Minutes)
		}
		return c.unit.Convert(typed.Value, draft.Minutes)
	case typed.Type == scan.TimeCell, typed.Type == scan.DateTimeCell && typed.HidesDays:
		return typed.Value
	case cell == "":
		return empty
	case cell[0]-'0' <= 9:
	case slices.Contains(noRoadWords, strings.ToLower(cell)):
		return noRoad
	case strings.EqualFold(cell, "x"), scan.IsNone(cell) && !strings.EqualFold(cell, "nan"):
		return marked
	}
	t, err := c.time(cell)
	if err != nil {
		return word
	}
	return t
}

// spelledUnit tells a time such as 5 mins from a label such as 5H.
var spelledUnit = regexp.MustCompile(`(?i)min|hour|sec`)

// time reads a number in the table's unit, a clock time, or a time that names its unit.
func (c *cellReader) time(cell string) (float64, error) {
	if strings.Contains(cell, ":") {
		minutes, err := clock.Parse(cell)
		if err != nil {
			err = fmt.Errorf("found %s, %w", scan.Quote(cell), err)
		}
		return minutes, err
	}
	t, err := c.numbers.Parse(cell)
	if err != nil && spelledUnit.MatchString(cell) {
		if minutes, ok := sheet.ParseSpan(cell, &c.numbers); ok {
			return minutes, nil
		}
	}
	if err == nil && t < 0 {
		err = fmt.Errorf("found %v, expected a time that is not negative, or null where there is no road", t)
	}
	return c.unit.Convert(t, draft.Minutes), err
}

// whyNot returns why a cell was not read as a time. A number that would be read now, after the rest of the file, was
// ambiguous where it stood.
func (c *cellReader) whyNot(cell string) error {
	if _, err := c.time(cell); err != nil {
		return err
	}
	return scan.Doubt{Example: cell}
}

func lookAhead(records *scan.Records) (ahead []scan.Record, err error) {
	const enoughCells = 100_000
	for cells := 0; cells < enoughCells || len(ahead) < spare; {
		record, err := nextRecord(records)
		if err != nil || record.Cells == nil {
			return ahead, err
		}
		ahead, cells = append(ahead, record), cells+len(record.Cells)
	}
	return ahead, nil
}

func nextRecord(records *scan.Records) (scan.Record, error) {
	record, err := records.Next()
	record.Cells = record.Cells[:min(len(record.Cells), max(len(record.Filled()), draft.MaxNodes+spare))]
	if len(record.Cells) > draft.MaxNodes+1 {
		numbers := 0
		for _, cell := range record.Cells {
			if scan.IsNumber(cell) {
				numbers++
			}
		}
		if numbers > draft.MaxNodes+1 || len(record.Cells) > draft.MaxNodes+spare {
			return record, draft.TooManyNodes("", record.Position)
		}
	}
	return record, err
}

// readGrid reads all rows.
func (t *table) readGrid() error {
	ahead, records := t.ahead, t.records
	// Where ids look like 1.5, the cells that may be labels say nothing of the decimal mark.
	fractionalIDs := slices.ContainsFunc(t.ids, func(id draft.ID) bool { return strings.ContainsAny(id.Text, ".,") && scan.IsNumber(id.Text) })
	mayBeLabel := func(record scan.Record) func(k int) bool {
		isHeader, right := fractionalIDs && t.covers(record.Cells), len(record.Filled())-1
		return func(k int) bool { return fractionalIDs && (isHeader || k < labelColumns || k == right) }
	}
	for _, record := range ahead {
		skips := mayBeLabel(record)
		for k, cell := range record.Cells {
			if !skips(k) {
				t.numbers.Observe(cell)
			}
		}
	}
	for i := 0; ; i++ {
		var record scan.Record
		if i < len(ahead) {
			record = ahead[i]
		} else if next, err := nextRecord(records); err != nil || next.Cells == nil {
			return err
		} else {
			record = next
		}
		if i == draft.MaxNodes+spare {
			return draft.TooManyNodes("", record.Position)
		}
		if i > len(ahead) {
			t.rows[i-1].forgetCells()
		}
		r := row{Position: record.Position, cells: record.Cells, filled: len(record.Filled()), values: make([]float64, len(record.Cells)), endless: records.IsSheet()}
		skips := mayBeLabel(record)
		for k, cell := range record.Cells {
			before := t.numbers
			if r.values[k] = t.value(record.Cell(k)); skips(k) {
				t.numbers = before
			}
			switch {
			case r.values[k] != word || t.unread != nil:
			case record.Cell(k).Fault() != nil:
				t.unread = r.Errorf("", "%v", record.Cell(k).Fault())
			case scan.IsNumber(cell) && errors.As(t.whyNot(cell), new(scan.Doubt)):
				t.unread = r.Errorf("", "%v", t.whyNot(cell))
			}
		}
		t.rows = append(t.rows, r)
	}
}

func (r *row) forgetCells() {
	r.texts = map[int]string{}
	for k, cell := range r.cells[:r.filled] {
		if k < labelColumns || k == r.filled-1 || r.values[k] == word && len(r.texts) < spare {
			r.texts[k] = strings.Clone(cell) // A cell pins its whole line.
		}
	}
	r.cells = nil
}
