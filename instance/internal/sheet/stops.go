// A sheet of stops: a header row and one row for each node. The first row is the start and the end.

package sheet

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// Spreadsheets translate TRUE and FALSE into the language that they run in.
var (
	yesWords = list("yes, y, x, true, t, 1, ✓, ✔, ☑, ja, wahr, waar, oui, vrai, si, sí, sì, sim, vero, verdadero, verdadeiro")
	noWords  = list("no, n, -, false, f, 0, ☐, nein, falsch, nee, onwaar, non, faux, não, falso")
)

type stopsReader struct {
	*table
	keyed   []*column
	carried []int // the columns that become notes
}

// ReadStops fills a draft from a sheet of stops.
func ReadStops(text *scan.Text, header Header, d *draft.Draft) error {
	d.RoundTrip, d.Typed = true, true
	t, err := openTable(text, header, stopsVocabulary, d, d.Warner)
	if err != nil {
		return err
	}
	r := stopsReader{table: t}
	t.choices, t.needs = stopsChoices(d, t.headings), r.needs
	for _, step := range []func() error{t.assign, r.checkPositions, r.readRows, r.readStops, r.readConflicts} {
		if err := step(); err != nil {
			return err
		}
	}
	r.mergeGroups()
	t.warnOfNumbers()
	if c := t.columns["demand"]; c != nil {
		d.DemandUnit = c.unit
	}
	return nil
}

// needs reports whether the options give the other half of an optional key.
func (r *stopsReader) needs(key string) bool {
	o := r.d.Options
	switch key {
	case "demand":
		return o.HasCapacity || o.HasFleet
	case "earliest", "latest":
		return o.HasShift || o.HasFleet
	}
	return o.HasFleet
}

// checkPositions refuses a sheet that has no column for them, and shows how to name those that it has.
func (r *stopsReader) checkPositions() error {
	if r.d.Options.HasMatrix || slices.ContainsFunc([]string{"x", "y", "lat", "lon"}, r.has) {
		return nil
	}
	flags := r.suggestions()
	if !strings.Contains(flags, "--column x=") && !strings.Contains(flags, "--column lat=") {
		flags = strings.TrimSpace("--column lat=HEADING --column lon=HEADING " + flags)
	}
	return r.at.Errorf("", "found no position among the columns %s, expected x and y, lat and lon, or travel times (--matrix): "+
		"name the columns with %s", quoteAll(r.headings), flags)
}

func (r *stopsReader) readRows() error {
	if err := r.table.readRows(draft.MaxNodes, func(at scan.Position) error { return draft.TooManyNodes("", at) }); err != nil {
		return err
	}
	if len(r.rows) == 0 {
		return r.at.Errorf("", "found no stops under the header, expected at least the start")
	}
	r.observe(func(c *column) bool { return r.isStrict(c.field) })
	r.dropTotal("profit", "demand", "service")
	for _, c := range r.inOrder() {
		if c.kind != text && !r.isStrict(c.field) {
			r.setAsideIfForeign(c)
		}
	}
	r.keyed = r.inOrder()
	for k := range r.headings {
		if _, kept := r.slots[k]; kept && !r.taken[k] {
			r.carried = append(r.carried, k)
		}
	}
	r.noteReadings()
	if len(r.carried) < maxCarried {
		r.warnOfOthers(" (itineraries still show them)")
	} else {
		r.warnOfOthers(fmt.Sprintf(" (itineraries still show the first %d)", maxCarried))
	}
	switch r.d.Unvalued = !r.has("profit") && !r.has("mandatory"); {
	case r.d.Unvalued:
		r.Notef(r.at, "there is no profit column, so each stop is worth 1: name one with --column profit=HEADING")
	case !r.has("profit"):
		r.Warnf(r.at, "there is no profit column, so only mandatory stops are worth a visit")
	}
	return nil
}

// setAsideIfForeign makes an optional column one of the others if its cells show that it means something else: words,
// dates, or loads that are taken on and off. A slip in a time, such as 8:75, shows no such thing.
func (r *stopsReader) setAsideIfForeign(c *column) {
	c.numbers = new(r.numbers) // Its decimal marks must not change the reading of the other columns.
	for _, row := range r.rows {
		c.numbers.Observe(r.cell(row, c))
	}
	for _, row := range r.rows {
		cell := r.cell(row, c)
		v, err := c.numbers.Parse(cell)
		_, notTime := clock.Parse(cell)
		isTime := c.kind == time && !errors.Is(notTime, clock.ErrNotClock)
		if cell == "" || isTime || err == nil && v >= 0 && v <= draft.MaxMagnitude || scan.IsNone(cell) && !isFailure(cell) {
			continue
		}
		expected := "a number that is not negative"
		if c.kind == time {
			expected = "minutes, or a clock time such as 8:30"
		}
		r.Warnf(row.Position, "planning without the column %s: found %s, expected %s", scan.Quote(c.heading), scan.Quote(cell), expected)
		delete(r.columns, c.key)
		delete(r.taken, c.index)
		return
	}
}

func (r *stopsReader) readStops() error {
	for _, row := range r.rows {
		node, s := draft.Node{}, draft.Site{Place: draft.Place{Position: row.Position}}
		for _, c := range r.keyed {
			if err := r.readCell(row, c, &node, &s); err != nil {
				return err
			}
		}
		for _, k := range r.carried {
			node.Notes = append(node.Notes, draft.Note{Heading: r.headings[k], Text: row.Cells[r.slots[k]]})
		}
		if s.X && s.Lat {
			return row.Errorf("lat", "found both x, y and lat, lon, expected one kind of position: to ignore x and y, add --column x= --column y=")
		}
		if err := r.d.AddNode(node, s); err != nil {
			return err
		}
	}
	return nil
}

func (r *stopsReader) readCell(row scan.Record, c *column, node *draft.Node, s *draft.Site) (err error) {
	switch cell := r.cell(row, c); {
	case cell == "" || c.key == "conflicts":
	case c.key == "id":
		node.ID = draft.TextID(cell)
	case c.key == "vehicle":
		node.Vehicle = draft.TextID(cell)
	case c.key == "metadata":
		node.Metadata = json.RawMessage(scan.JSONString(cell))
	case c.key == "mandatory":
		var ok bool
		if node.Mandatory, ok = yesOrNo(cell); !ok && !r.isBlank(row, c) {
			return r.errorIn(row, c, "found %s, expected yes, x, true or 1, or else no, false, 0 or nothing", scan.Quote(cell))
		}
	case r.isBlank(row, c):
	case c.key == "group":
		node.Group = cell
	case c.key == "skills":
		node.Skills, err = r.skills(row, c)
	default:
		*node.Number(c.key, s), err = r.number(row, c)
	}
	return err
}

func yesOrNo(cell string) (yes, ok bool) {
	word := scan.Fold(cell)
	if v, isNumber := scan.Plain(strings.Replace(word, ",", ".", 1)); isNumber {
		return v == 1, v == 0 || v == 1
	}
	yes = slices.Contains(yesWords, word)
	return yes, yes || slices.Contains(noWords, word)
}

// readConflicts reads the ids that each stop may not ride with.
func (r *stopsReader) readConflicts() error {
	c, d := r.columns["conflicts"], r.d
	for i := 0; i < len(r.rows) && c != nil; i++ {
		row, listed := r.rows[i], map[int]bool{}
		for id := range strings.SplitSeq(r.cell(row, c), "|") {
			id = scan.Trim(id)
			if _, known := d.Indices[id]; id == "" || !known && scan.IsNone(id) {
				continue
			}
			j, err := d.Index(id, c.key, row.Position)
			if err != nil && strings.ContainsAny(id, ",;") {
				err = r.errorIn(row, c, "found the unknown id %s, expected ids separated by |", scan.Quote(id))
			}
			if err != nil {
				return err
			}
			if !listed[j] {
				listed[j] = true
				d.Conflicts, d.ConflictsAt = append(d.Conflicts, [2]int{i, j}), append(d.ConflictsAt, row.Position)
			}
		}
	}
	return nil
}

// mergeGroups makes one group of those whose names look the same. Names that differ in letter case do not, and so stay
// in conflict with each other.
func (r *stopsReader) mergeGroups() {
	looks, cases := map[string]string{}, map[string]string{}
	for i := range r.d.Nodes {
		group, at := &r.d.Nodes[i].Group, r.d.Sites[i].Position
		look, folded := scan.Look(*group), scan.Fold(*group)
		if first, seen := looks[look]; seen && first != *group {
			r.warnOnce(at, "look", "taking %+q and %+q, which look the same, as one group", clip(first), clip(*group))
			*group = first
		}
		if other, seen := cases[folded]; seen && other != *group {
			r.warnOnce(at, "case", "%s and %s are different groups, and never share a route", scan.Quote(other), scan.Quote(*group))
		}
		looks[look], cases[folded] = *group, *group
	}
}

func clip(name string) string { return name[:min(len(name), scan.MaxQuoted)] }
