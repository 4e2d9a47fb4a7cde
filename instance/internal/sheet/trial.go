// What follows from reading a column on trial: which columns are set aside, and which flags are advised.

package sheet

import (
	"errors"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// slip is the error for a cell that is surely meant for a time, such as 8:75.
type slip struct{ error }

// trial returns a copy of the table that reads to no effect.
func (t *table) trial() *table {
	trial := *t
	trial.Warner, trial.warned, trial.columns, trial.onTrial = draft.Warner{}, map[string]bool{}, map[string]*column{}, true
	for key, c := range t.columns {
		trial.columns[key] = new(*c)
	}
	return &trial
}

// try reads some columns on trial, and returns the first fault that is not passed over.
func (t *table) try(passes func(error) bool, columns ...*column) (scan.Position, error) {
	trial := t.trial()
	for _, c := range columns {
		trial.columns[c.key] = new(*c)
	}
	trial.shareColumns()
	trial.calendar = newCalendar(trial.dates())
	for _, c := range columns {
		c := trial.columns[c.key]
		trial.observe(c, new(t.numbers))
		for _, row := range t.rows {
			if err := trial.read(row, c, &entry{}); err != nil && !passes(err) {
				return row.Position, err
			}
		}
	}
	return scan.Position{}, nil
}

// setAsideForeign makes an optional column one of the others if its cells show that it means something else: words,
// dates, or loads that are taken on and off. Each that stays reads its numbers by itself, so that its decimal marks do not
// change the reading of the other columns.
func (t *table) setAsideForeign() {
	for k := range t.fields {
		c := t.columns[t.fields[k].key]
		if c == nil || c.numbers != nil {
			continue
		}
		t.observe(c, new(t.numbers))
		if t.isStrict(c.field) {
			continue
		}
		if at, err := t.try(func(err error) bool { return !c.lenient && errors.As(err, new(slip)) }, c); err != nil {
			t.Warnf(at, "planning without the column %s: %v", scan.Quote(c.heading), err)
			t.release(c.key)
		}
	}
}

// fits reports whether the column at an index could be read as some keys.
func (t *table) fits(k int, fields ...*field) bool {
	var columns []*column
	for _, f := range fields {
		columns = append(columns, &column{field: f, index: k, heading: t.headings[k], unit: f.unitOf(t.headings[k]), chosen: true})
	}
	if _, kept := t.slots[k]; !kept {
		return false
	}
	_, err := t.try(func(error) bool { return false }, columns...)
	return err == nil
}

// lacks reports whether a column for a field is worth advising.
func (t *table) lacks(f *field) bool {
	switch {
	case f == nil, t.holds(f.key), t.isChosen(f), f.key == "place", strings.HasPrefix(f.key, "end_"), f.kind == coordinate && (t.placed() || t.holds("start")):
		return false
	case f.lenient:
		return t.holds("after") || !slices.Contains(gapKeys, f.key)
	}
	return !f.optional || f.kind == time || t.needs(f.key)
}

// suggestions returns the flags that give missing keys to the free columns whose headings hint at them, and whose cells
// fit them.
func (t *table) suggestions() string {
	columnOf := map[string]int{}
	isOpen := func(f *field) bool { _, given := columnOf[f.key]; return !given }
	for _, k := range t.free(func(string) bool { return true }) {
		heading := t.headings[k]
		if both := t.halvesIn(heading); both != nil && isOpen(both[0]) && isOpen(both[1]) && t.fits(k, both...) {
			columnOf[both[0].key], columnOf[both[1].key] = k, k
			continue
		}
		best, strongest := "", 0
		for j := range t.fields {
			f := &t.fields[j]
			if !t.lacks(f) || !isOpen(f) || f.isNamed(heading) {
				continue
			}
			hint := f.hint(heading)
			if f.optional && (f.isAmong(heading) || t.nearlyNames(heading, f)) {
				hint = max(hint, len(f.key)+1)
			}
			if hint > strongest && t.fits(k, f) {
				best, strongest = f.key, hint
			}
		}
		if best != "" {
			columnOf[best] = k
		}
	}
	var flags []string
	for j := range t.fields {
		f := &t.fields[j]
		k, given := columnOf[f.key]
		// Half a position is none.
		if _, paired := columnOf[partner[f.key]]; given && (f.kind != coordinate || paired || t.holds(partner[f.key])) {
			flags = append(flags, t.flagFor(f, k))
		}
	}
	return strings.Join(flags, " ")
}

// warnOfOthers lists the columns that hold no key, and says what becomes of them. Once the user has chosen columns,
// and none of these looks like a key, that is only a note.
func (t *table) warnOfOthers(fate string) {
	var others []string
	for _, k := range t.free(func(string) bool { return true }) {
		others = append(others, t.headings[k])
	}
	tell, flags := t.Warnf, t.suggestions()
	switch {
	case len(others) == 0:
		return
	case flags != "":
		fate += "; if that is what they mean, add " + flags
	case len(t.choices) > 0:
		tell = t.Notef
	}
	tell(t.at, "ignoring the unknown columns: %s%s", quoteAll(others), fate)
}
