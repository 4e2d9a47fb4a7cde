package scan

import (
	"fmt"
	"slices"
)

// Type is what a cell holds. A CSV has only text, and the errors that a spreadsheet has spelt out.
type Type uint8

// The types of cells.
const (
	TextCell Type = iota
	NumberCell
	TimeCell
	DateTimeCell
	// ErrorCell is a calculation that failed, such as #REF!.
	ErrorCell
	// FormulaCell is a formula that was never calculated.
	FormulaCell
)

// Cell is a cell of a table.
type Cell struct {
	// Text is the cell as it would be typed, on one line.
	Text string
	// Lines is the text with its line breaks, if a workbook's cell has any.
	Lines string
	// Unit is the word that a number's format shows after it.
	Unit string
	// Value is a number, or the minutes of a time.
	Value float64
	// Day is the date of a DateTimeCell, in days since 1970.
	Day  int32
	Type Type
	// HidesDays and HidesSeconds say that a time's format shows only the time of day, or only hours and minutes.
	HidesDays, HidesSeconds bool
}

var errorValues = []string{"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"}

// CellOf returns the cell of a CSV that has a text.
func CellOf(text string) Cell {
	if text != "" && text[0] == '#' && slices.Contains(errorValues, text) {
		return Cell{Text: text, Type: ErrorCell}
	}
	return Cell{Text: text}
}

// Fault says why the cell has no value, or is nil if it has one.
func (c Cell) Fault() error {
	switch c.Type {
	case ErrorCell:
		return fmt.Errorf("found %s, a formula that failed, expected its result: mend the formula, or empty the cell", Quote(c.Text))
	case FormulaCell:
		return fmt.Errorf("found a formula with no stored value, %s, expected its result: "+
			"open the workbook in a spreadsheet program, recalculate it (in LibreOffice, Ctrl+Shift+F9), and save it", Quote(c.Text))
	}
	return nil
}
