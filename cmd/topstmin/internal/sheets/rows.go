package sheets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/internal/scan"
)

const (
	maxRows, maxColumns = 1 << 20, 1 << 14
	// maxCells is a little more than the largest table of travel times has.
	maxCells = 26_000_000
	// maxMerged is how many merged ranges are kept. One is enough for a warning.
	maxMerged = 10_000
)

// rows streams a sheet.
type rows struct {
	*tags
	book        *Book
	row, column int
	typed       []scan.Cell // of the row so far
	merged      []scan.Range
	// cells and size count what was returned. A short workbook can repeat one long text in every cell.
	cells, size int
}

// Rows starts to read a sheet.
func (b *Book) Rows(tab Tab) (scan.Sheet, error) {
	content, err := b.open(tab.part)
	if err != nil {
		return nil, damaged(err)
	}
	return &rows{tags: newTags(content), book: b}, nil
}

func (r *rows) Merged() []scan.Range { return r.merged }

func (r *rows) Next() (scan.Record, error) {
	for r.next() {
		switch {
		case r.opens("mergeCell"):
			r.readMerged()
		case r.opens("row"):
			if record := r.readRow(); record.Cells != nil && r.err == nil {
				return record, nil
			}
		}
	}
	return scan.Record{}, damaged(r.err)
}

// whole reads up to nine digits, or returns -1.
func whole(digits []byte) int {
	n := 0
	for _, c := range digits {
		if c-'0' > 9 || len(digits) > 9 {
			return -1
		}
		n = 10*n + int(c-'0')
	}
	return n
}

// coordinates returns the column and the row, both from 1, of a name such as B7.
func coordinates(name []byte) (column, row int) {
	for ; len(name) > 0 && name[0]|0x20-'a' < 26 && column <= maxColumns; name = name[1:] {
		column = 26*column + int(name[0]|0x20-'a') + 1
	}
	return column, whole(name)
}

func (r *rows) readMerged() {
	for name, value := r.attribute(); name != nil; name, value = r.attribute() {
		first, last, _ := bytes.Cut(value, []byte(":"))
		left, top := coordinates(first)
		right, bottom := coordinates(last)
		if string(name) == "ref" && min(left, top, right, bottom) > 0 && len(r.merged) < maxMerged {
			r.merged = append(r.merged, scan.Range{Name: string(value), Top: int32(top), Bottom: int32(bottom), Left: left - 1, Right: right - 1})
		}
	}
}

func (r *rows) readRow() (record scan.Record) {
	previous := r.row
	r.row, r.column, r.typed = r.row+1, 0, r.typed[:0]
	for name, value := r.attribute(); name != nil; name, value = r.attribute() {
		switch string(name) {
		case "r":
			r.row = whole(value)
		case "hidden":
			record.Hidden = isTrue(string(value))
		}
	}
	if r.row <= previous || r.row > maxRows {
		r.err = fmt.Errorf("row %d follows row %d", r.row, previous)
	}
	r.skipEmptyCells()
	for range r.inside {
		if r.opens("c") {
			r.readCell()
		}
	}
	if len(r.typed) == 0 {
		return record
	}
	if r.cells += len(r.typed); r.cells > maxCells {
		r.err = errorf("the sheet spreads over more than the limit of %d million cells", maxCells/1_000_000)
	}
	record.Position, record.Typed, record.Cells = scan.Line(r.row), slices.Clone(r.typed), make([]string, len(r.typed))
	for k, cell := range r.typed {
		record.Cells[k] = cell.Text
	}
	return record
}

// stored is a cell as the file has it.
type stored struct {
	kind, value, formula string
	style                int
	hasValue, hasFormula bool
}

func (r *rows) readCell() {
	var s stored
	previous := r.column
	r.column++
	for name, value := r.attribute(); name != nil; name, value = r.attribute() {
		switch string(name) {
		case "r":
			r.column, _ = coordinates(value)
		case "t":
			s.kind = string(value)
		case "s":
			s.style = whole(value)
		}
	}
	if r.column <= previous || r.column > maxColumns {
		r.err = fmt.Errorf("the cells of row %d are out of order", r.row)
	}
	for range r.inside {
		switch string(r.name) {
		case "v":
			s.value, s.hasValue = r.text(), true
		case "is":
			s.value, s.hasValue = r.richText(), true
		case "f":
			s.formula, s.hasFormula = r.text(), true
		}
	}
	if r.err != nil || !s.hasValue && !s.hasFormula {
		return
	}
	cell, err := r.book.cell(s)
	if r.size += len(cell.Text); r.size > scan.MaxFileSize {
		err = errorf("the sheet's text is larger than the limit of %d MiB", scan.MaxFileSize>>20)
	}
	if r.err = err; cell.Text != "" {
		r.typed = append(append(r.typed, make([]scan.Cell, r.column-1-len(r.typed))...), cell)
	}
}

// cell returns what a stored cell means.
func (b *Book) cell(s stored) (scan.Cell, error) {
	var f format
	if s.style >= 0 && s.style < len(b.formats) {
		f = b.formats[s.style]
	}
	value := strings.TrimSpace(s.value)
	// A formula may give an empty text, but no empty number. A program that cannot calculate may store a 0.
	if s.hasFormula && (value == "" && (!s.hasValue || s.kind != "str") || b.stale && value == "0" && cmp.Or(s.kind, "n") == "n") {
		return scan.Cell{Text: textCell("=" + s.formula).Text, Type: scan.FormulaCell}, nil
	}
	switch {
	case value == "":
	case s.kind == "s":
		k := whole([]byte(value))
		if k < 0 || k >= len(b.texts) {
			return scan.Cell{}, errors.New("the text of a cell is missing")
		}
		return textCell(b.texts[k]), nil
	case s.kind == "b":
		return textCell(strings.ToUpper(strconv.FormatBool(isTrue(value)))), nil
	case s.kind == "e" && value != "#N/A": // That one is what a lookup gives for nothing.
		return scan.Cell{Text: textCell(value).Text, Type: scan.ErrorCell}, nil
	case s.kind == "d":
		if days, ok := daysOf(value, b.in1904); ok {
			f.date = f.date || !f.time
			return f.cell(days, b.in1904), nil
		}
	case s.kind == "" || s.kind == "n":
		if v, ok := scan.Plain(value); ok {
			return f.cell(v, b.in1904), nil
		}
	case s.kind == "str":
		value = unescape(value)
	}
	return textCell(value), nil
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")

func textCell(text string) scan.Cell {
	cell := scan.CellOf(scan.Trim(text))
	if strings.ContainsAny(cell.Text, "\r\n") {
		cell.Text, cell.Lines = oneLine.Replace(cell.Text), cell.Text
	}
	return cell
}
