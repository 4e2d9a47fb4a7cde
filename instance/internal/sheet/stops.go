// A sheet of stops: a row for each node. Unless the options say otherwise, the first is the start and the end.

package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// OpenStops reads the header of a sheet of stops.
func (day *Day) OpenStops(text *scan.Text, header Header) (err error) {
	day.d.RoundTrip, day.d.Typed = true, true
	if day.stops, err = day.open(text, header, stopsVocabulary, day.d.Warner); err == nil {
		day.stops.needs = day.stopsNeed
	}
	return err
}

// stopsNeed reports whether the options, or other columns, give the other half of an optional key.
func (day *Day) stopsNeed(key string) bool {
	o, t := day.d.Options, day.stops
	switch key {
	case "demand":
		return o.HasCapacity || o.HasFleet
	case "earliest", "latest":
		return o.HasShift || o.HasFleet
	case "skills", "vehicle":
		return o.HasFleet
	case "after":
		// A gap beside the id of a stop shows what the column is.
		return slices.ContainsFunc(t.rows, func(r row) bool {
			return t.names.Find(t.text(r, key)) >= 0 && slices.ContainsFunc(gapKeys, func(gap string) bool { return t.says(r, gap) })
		})
	}
	kind := t.kindOf(key)
	return kind != "" && (slices.Contains(o.Kinds, kind) || day.fleet != nil && day.fleet.field("capacity."+kind) != nil)
}

func (day *Day) demandUnit() draft.Unit {
	if day.stops == nil || !day.stops.holds("demand") {
		return draft.Unit{}
	}
	return day.stops.columns["demand"].unit
}

func (t *table) readStops() error {
	d := t.day.d
	if err := cmp.Or(t.checkPositions(), t.checkHeader("stops", "the start")); err != nil {
		return err
	}
	if !d.Options.HasMatrix {
		if t.release("place"); t.holds("place") {
			t.Warnf(t.at, "--column place has no effect without --matrix")
		}
	}
	t.setAsideForeign()
	if !t.holds("after") {
		t.release(gapKeys...)
	}
	t.setCalendar(t.day.fleet)
	carried := t.carry()
	switch d.Unvalued = !t.holds("profit") && !t.holds("mandatory"); {
	case d.Unvalued:
		t.Notef(t.at, "there is no profit column, so each stop is worth 1: name one with --column profit=HEADING")
	case !t.holds("profit"):
		t.Warnf(t.at, "there is no profit column, so only mandatory stops are worth a visit")
	}
	entries, err := t.entries()
	for i := 0; i < len(entries) && err == nil; i++ {
		err = t.addStop(t.rows[i], &entries[i], carried)
	}
	if err != nil {
		return err
	}
	t.addConflicts(entries)
	t.mergeGroups()
	return nil
}

// checkPositions refuses a sheet that has no column for them, and shows how to name those that it has.
func (t *table) checkPositions() error {
	if t.day.d.Options.HasMatrix || slices.ContainsFunc(list("x, y, lat, lon"), t.holds) {
		return nil
	}
	flags := t.suggestions()
	if !strings.Contains(flags, "--column x=") && !strings.Contains(flags, "--column lat=") {
		flags = strings.TrimSpace("--column lat=HEADING --column lon=HEADING " + flags)
	}
	return t.at.Errorf("", "found no position among the columns %s, expected x and y, lat and lon, or travel times (--matrix): "+
		"name the columns with %s", quoteAll(t.headings), flags)
}

var dateHeadings = list("date, day, weekday, visit date, delivery date, service date, appointment date")

// carry returns the columns that become notes, and tells how the columns are read. A driver wants to see the place too.
func (t *table) carry() (carried []int) {
	place, id := t.columns["place"], t.columns["id"]
	for k, heading := range t.headings {
		slot, kept := t.slots[k]
		if !kept || t.taken[k] && (place == nil || place.index != k || id != nil && id.index == k) {
			continue
		}
		carried = append(carried, k)
		day := ""
		for i := 0; i < len(t.rows) && slices.Contains(dateHeadings, strings.Join(wordsOf(heading), " ")); i++ {
			own, _, _ := strings.Cut(t.rows[i].cells[slot].Text, " ")
			if day = cmp.Or(day, own); own != "" && own != day {
				t.warnOnce(t.rows[i].Position, "dates", "the column %s has both %s and %s, but all rows are planned as one day: keep only that day's",
					scan.Quote(heading), scan.Quote(day), scan.Quote(own))
			}
		}
	}
	t.noteReadings()
	if len(carried) < maxCarried {
		t.warnOfOthers(" (itineraries still show them)")
	} else {
		t.warnOfOthers(fmt.Sprintf(" (itineraries still show the first %d)", maxCarried))
	}
	return carried
}

func (t *table) addStop(r row, e *entry, carried []int) error {
	for _, k := range carried {
		e.node.Notes = append(e.node.Notes, draft.Note{Heading: t.headings[k], Text: r.cells[t.slots[k]].Text})
	}
	if typed := t.text(r, "id"); e.site.Label == "" && typed != e.node.ID.Text {
		e.site.Label = typed
	}
	switch {
	case e.site.X && e.site.Lat:
		return r.Errorf("lat", "found both x, y and lat, lon, expected one kind of position: to ignore x and y, add --column x= --column y=")
	case e.after.ID != "":
		e.node.After = &e.after
	case e.after.MinGap > 0 || e.after.MaxGap != nil && *e.after.MaxGap > 0 || e.after.SameVehicle:
		t.warnOnce(r.Position, "gap", "a gap and same_vehicle have no effect here: name the earlier visit in the column after")
	}
	return t.day.d.AddNode(e.node, e.site)
}

// addConflicts adds those that the rows name. An id that repeats stands for all its rows.
func (t *table) addConflicts(entries []entry) {
	d, namesakes := t.day.d, map[string][]int{}
	for i, r := range t.rows {
		id := cmp.Or(t.text(r, "id"), t.ids[i])
		namesakes[id] = append(namesakes[id], i)
	}
	for i, e := range entries {
		listed := map[int]bool{}
		for _, named := range e.conflicts {
			rows := namesakes[t.ids[named]]
			if rows == nil {
				rows = []int{named}
			}
			for k := 0; k < len(rows) && !listed[named]; k++ {
				if rows[k] != i || len(rows) == 1 {
					d.Conflicts, d.ConflictsAt = append(d.Conflicts, [2]int{i, rows[k]}), append(d.ConflictsAt, e.site.Position)
				}
			}
			listed[named] = true
		}
	}
}

// mergeGroups makes one group of those whose names look the same.
func (t *table) mergeGroups() {
	d, looks := t.day.d, map[string]string{}
	for i := range d.Nodes {
		group := &d.Nodes[i].Group
		if first, seen := looks[scan.Look(*group)]; seen && first != *group {
			t.warnOnce(d.Sites[i].Position, "look", "taking %+q and %+q, which look the same, as one group", clip(first), clip(*group))
			*group = first
		}
		looks[scan.Look(*group)] = *group
	}
}

func clip(name string) string { return name[:min(len(name), scan.MaxQuoted)] }
