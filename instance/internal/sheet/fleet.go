// A sheet of vehicles: a header row and one row for each vehicle.

package sheet

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// ReadFleet replaces the fleet of a draft with the vehicles of a sheet.
func ReadFleet(text *scan.Text, d *draft.Draft, w draft.Warner) error {
	d.Fleet = draft.Fleet{Warner: w, Typed: true}
	head := text.Head()
	header, found := fleetVocabulary.findHeader(scan.Preamble(head), d.Options.Columns)
	if first, _, _ := strings.Cut(strings.TrimSpace(head), "\n"); !found || strings.HasPrefix(first, "{") {
		return scan.Position{}.Errorf("", "found %s, expected a CSV of vehicles with a header row such as id,start,shift_start,shift_end,capacity,skills",
			scan.Quote(first))
	}
	t, err := openTable(text, header, fleetVocabulary, d, w)
	if err != nil {
		return err
	}
	t.choices = fleetChoices(d, t.headings)
	if err := t.assign(); err != nil {
		return err
	}
	if err := t.readRows(draft.MaxFleet, draft.TooManyVehicles); err != nil {
		return err
	}
	if len(t.rows) == 0 {
		return t.at.Errorf("", "found no vehicles under the header, expected at least one")
	}
	t.observe(func(*column) bool { return true })
	t.dropTotal("capacity", "max_duration")
	t.warnOfFooter()
	t.noteReadings()
	t.warnOfOthers("")
	t.compareLoadUnits()
	columns := t.inOrder()
	for _, row := range t.rows {
		if err := t.readVehicle(row, columns); err != nil {
			return err
		}
	}
	t.warnOfNumbers()
	return nil
}

// warnOfFooter points out a last row that may be a remark or a sum, since a name alone makes a vehicle.
func (t *table) warnOfFooter() {
	nameOnly := func(row scan.Record) bool {
		return len(slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })) == 1
	}
	others, last := t.rows[:len(t.rows)-1], t.rows[len(t.rows)-1]
	if len(others) == 0 || !t.has("id") {
		return
	}
	id := t.cell(last, t.columns["id"])
	isSentence := strings.Count(id, " ") > 1 || strings.Contains(id, ":")
	if isTotalWord(id) || isSentence && nameOnly(last) && !slices.ContainsFunc(others, nameOnly) {
		t.Warnf(last.Position, "taking the row %s as a vehicle: remove it if it is none", scan.Quote(id))
	}
}

// compareLoadUnits tells of capacities that are in another unit than the demands.
func (t *table) compareLoadUnits() {
	c, demands := t.columns["capacity"], t.d.DemandUnit
	switch {
	case c == nil || c.unit.Size == 0 || demands.Size == 0 || c.unit == demands:
	case c.unit.Measures == demands.Measures:
		t.Notef(t.at, "converting the capacities from %s to %s, the unit of the demands", c.unit.Name, demands.Name)
	default:
		t.Warnf(t.at, "comparing capacities in %s with demands in %s: give both in one unit", c.unit.Name, demands.Name)
	}
}

func (t *table) isTimeForPlace(cell string) bool {
	if _, notTime := clock.Parse(cell); notTime != nil {
		return false
	}
	_, unknown := t.d.Index(cell, "", scan.Position{})
	return unknown != nil
}

func (t *table) readVehicle(row scan.Record, columns []*column) (err error) {
	v := draft.Vehicle{Place: draft.Place{Position: row.Position}}
	for _, c := range columns {
		switch cell := t.cell(row, c); {
		case cell == "":
		case c.key == "id":
			v.ID = draft.TextID(cell)
		case (c.key == "start" || c.key == "end") && t.isTimeForPlace(cell):
			return row.Errorf(c.key, "found the time %s, expected the id of a stop: for the shift's %s, add %s",
				scan.Quote(cell), c.key, ColumnFlag("shift_"+c.key, c.heading))
		case c.key == "start":
			v.Start = cell
		case c.key == "end":
			v.End = cell
		case c.key == "metadata":
			v.Metadata = json.RawMessage(scan.JSONString(cell))
		case t.isBlank(row, c):
		case c.key == "skills":
			v.Skills, err = t.skills(row, c)
		default:
			var value float64
			value, err = t.number(row, c)
			if c.key == "capacity" {
				value = c.unit.Convert(value, t.d.DemandUnit)
			}
			*v.Number(c.key) = value
		}
		if err != nil {
			return err
		}
	}
	return t.d.Fleet.Add(v)
}
