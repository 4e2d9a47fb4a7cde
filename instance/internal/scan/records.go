package scan

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"
	"unicode"
)

// Record is a row of a delimited file.
type Record struct {
	Position
	// Cells are trimmed of white space.
	Cells []string
}

// Filled returns the cells up to the last one that is not empty.
func (r Record) Filled() []string {
	cells := r.Cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Records reads a delimited file.
type Records struct {
	csv     *csv.Reader
	budget  io.LimitedReader
	skipped int
	line    int
}

// NewRecords reads the records that follow the given number of lines.
func NewRecords(text *Text, delimiter rune, skip int) *Records {
	text.SkipLines(skip)
	r := &Records{budget: io.LimitedReader{R: text}, skipped: skip, line: skip}
	r.csv = newCSVReader(&r.budget, delimiter)
	return r
}

// newCSVReader is strict about quotes: a lenient reader lets one stray quote swallow the rest of the file.
func newCSVReader(r io.Reader, delimiter rune) *csv.Reader {
	reader := csv.NewReader(r)
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
	return reader
}

// Next returns the next record that is not empty, or one with no cells at the end of the file.
func (r *Records) Next() (Record, error) {
	for {
		r.budget.N = MaxLineSize
		cells, err := r.csv.Read()
		var syntax *csv.ParseError
		switch {
		case r.budget.N == 0:
			return Record{}, Line(r.line+1).Errorf("", "found a row longer than the limit of %d MiB", MaxLineSize>>20)
		case errors.As(err, &syntax):
			return Record{}, Line(r.skipped+syntax.StartLine).Errorf("",
				`found a stray or unclosed quote, expected a cell that holds a quote to be written "like ""this"""`)
		case errors.Is(err, io.EOF):
			return Record{}, nil
		case err != nil:
			return Record{}, err
		}
		line, _ := r.csv.FieldPos(0)
		r.line = r.skipped + line
		if record := (Record{Line(r.line), trimCells(cells)}); len(record.Filled()) > 0 {
			return record, nil
		}
	}
}

// SplitLine returns the cells of one line, or none if it is malformed.
func SplitLine(line string, delimiter rune) []string {
	cells, err := newCSVReader(strings.NewReader(line), delimiter).Read()
	if err != nil {
		return nil
	}
	return trimCells(cells)
}

// Trim removes white space, also of the kinds that have no width, from both ends of a cell.
func Trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' })
}

func trimCells(cells []string) []string {
	for i, cell := range cells {
		cells[i] = Trim(cell)
	}
	return cells
}
