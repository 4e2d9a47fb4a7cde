// Package sheet reads a planner's sheets of stops and of vehicles, from a CSV or a workbook.
//
// The header is found among the first lines (header.go). Each key gets a column: the one that the user chose, or else
// the one of its own name, or else the one whose heading plainly means it (columns.go, vocabulary.go). Then all rows
// are read (table.go), since a number such as 1.250 and a date depend on the others. One function reads a cell
// (entry.go). Run on trial, it also tells whether a column can hold a key at all: one that cannot is not advised, and
// is set aside if its heading may mean something else (trial.go).
package sheet

import (
	"maps"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// Day is the sheets of one instance, either of which may be missing. They are read together, since they share the
// choices of columns, the kinds of load and the dates.
type Day struct {
	d            *draft.Draft
	stops, fleet *table
	// valued holds the words of the options' Values that some cell has.
	valued map[string]bool
}

// NewDay returns a day with no sheets yet, that will fill a draft.
func NewDay(d *draft.Draft) *Day { return &Day{d: d, valued: map[string]bool{}} }

// Read adds to the draft the sheets that were opened, and the depot that the options give.
func (day *Day) Read() error {
	d := day.d
	tables := slices.DeleteFunc([]*table{day.stops, day.fleet}, func(t *table) bool { return t == nil })
	day.shareChoices()
	day.findKinds(tables)
	for _, t := range tables {
		if err := t.load(); err != nil {
			return t.Blame(err)
		}
	}
	if day.stops != nil {
		if err := day.stops.readStops(); err != nil {
			return d.Blame(err)
		}
	}
	if err := day.addDepot(); err != nil {
		return err
	}
	if day.fleet != nil {
		if err := day.fleet.readFleet(); err != nil {
			return day.fleet.Blame(err)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(d.Options.Columns)) {
		d.Warnf(scan.Position{}, "--column %s has no effect: no sheet of stops or vehicles has that key", scan.ShellWord(key))
	}
	for _, word := range slices.Sorted(maps.Keys(d.Options.Values)) {
		if !day.valued[word] {
			d.Warnf(scan.Position{}, "--value %s has no effect: no cell of a profit column has that word", scan.ShellWord(word))
		}
	}
	if d.Options.Mark != 0 && len(tables) == 0 && !d.Options.HasMatrix {
		d.Warnf(scan.Position{}, "--decimal-mark has no effect: there is no sheet or table")
	}
	return nil
}
