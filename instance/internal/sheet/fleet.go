// A sheet of vehicles: a row for each.

package sheet

import (
	"maps"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// OpenFleet reads the header of a sheet of vehicles, which replaces the draft's fleet. The stops come first.
func (day *Day) OpenFleet(text *scan.Text, w draft.Warner) (err error) {
	head, chosen, byPosition := text.Head(), maps.Clone(day.d.Options.Columns), false
	for key, heading := range chosen {
		switch {
		case positionOf(heading) < 0:
		case day.stops != nil && stopsVocabulary.has(key):
			delete(chosen, key)
		default:
			byPosition = byPosition || fleetVocabulary.has(strings.TrimPrefix(key, fleetVocabulary.scope))
		}
	}
	header := fleetVocabulary.header(text, scan.Preamble(head), chosen, byPosition)
	if first, _, _ := strings.Cut(strings.TrimSpace(head), "\n"); !header.Found() || strings.HasPrefix(first, "{") {
		return scan.Position{}.Errorf("", "found %s, expected a CSV of vehicles with a header row such as %s; "+
			"with no header, name the columns by position, as in --column fleet.id=#1", scan.Quote(first), fleetVocabulary.example)
	}
	day.d.Fleet = draft.Fleet{Warner: w, Typed: true}
	if day.fleet, err = day.open(text, header, fleetVocabulary, w); err == nil {
		// A kind of load that the stops have is needed.
		day.fleet.needs = func(key string) bool {
			kind := fleetVocabulary.kindOf(key)
			return kind != "" && day.stops != nil && day.stops.field("demand."+kind) != nil
		}
	}
	return err
}

func (t *table) readFleet() error {
	if err := t.checkHeader("vehicles", "one"); err != nil {
		return err
	}
	t.warnOfFooter()
	t.setAsideHomes()
	t.setAsideForeign()
	if !t.placed() {
		t.release("x", "y", "lat", "lon")
	}
	t.setCalendar(t.day.stops)
	t.noteReadings()
	t.warnOfOthers("")
	entries, err := t.entries()
	if err != nil {
		return err
	}
	t.compareLoadUnits()
	if err := t.addHomes(entries); err != nil {
		return err
	}
	for i, e := range entries {
		v := e.vehicle
		v.ID, v.Namesake, v.Skills, v.Metadata = e.node.ID, t.text(t.rows[i], "id"), e.node.Skills, e.node.Metadata
		if err := t.day.d.Fleet.Add(v); err != nil {
			return err
		}
	}
	return nil
}

// warnOfFooter points out a last row that may be a remark or a sum, since a name alone makes a vehicle.
func (t *table) warnOfFooter() {
	nameOnly := func(r row) bool {
		return len(slices.DeleteFunc(slices.Clone(r.cells), func(cell scan.Cell) bool { return cell.Text == "" })) == 1
	}
	others, last := t.rows[:len(t.rows)-1], t.rows[len(t.rows)-1]
	id := t.text(last, "id")
	isSentence := strings.Count(id, " ") > 1 || strings.Contains(id, ":")
	if len(others) > 0 && (isTotalWord(id) || isSentence && nameOnly(last) && !slices.ContainsFunc(others, nameOnly)) {
		t.Warnf(last.Position, "taking the row %s as a vehicle: remove it if it is none", scan.Quote(id))
	}
}

// compareLoadUnits tells of capacities that are in another unit than the demands.
func (t *table) compareLoadUnits() {
	c, demands := t.columns["capacity"], t.day.demandUnit()
	switch {
	case c == nil || c.unit.Size == 0 || demands.Size == 0 || c.unit == demands:
	case c.unit.Measures == demands.Measures:
		t.Notef(t.at, "converting the capacities from %s to %s, the unit of the demands", c.unit.Name, demands.Name)
	default:
		t.Warnf(t.at, "comparing capacities in %s with demands in %s: give both in one unit", c.unit.Name, demands.Name)
	}
}
