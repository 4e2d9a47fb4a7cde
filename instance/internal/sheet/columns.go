package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// column is where a key's values are.
type column struct {
	*field
	index   int
	heading string
	unit    draft.Unit
	// chosen says that the user named it.
	chosen bool
	// split, if not nil, takes the key's half out of a cell that holds two keys.
	split func(cell string) string
	// numbers reads its numbers. Columns share one, since a file has one decimal mark.
	numbers *scan.Numbers
}

// layout says which column holds each key. It never guesses between two columns, and never passes over one that was
// probably meant for a key without saying so.
type layout struct {
	draft.Warner
	vocabulary
	at       scan.Position
	headings []string
	// width is the number of cells of the header, the empty ones at its end included.
	width int
	// choices maps keys to the headings that the user gave for them.
	choices map[string]string
	// needs reports whether the options show that an optional key is needed.
	needs func(key string) bool

	columns map[string]*column
	taken   map[int]bool
}

func (l *layout) assign() error {
	l.columns, l.taken = map[string]*column{}, map[int]bool{}
	// Once a step has found positions of one kind, the later ones do not look for the other.
	for _, step := range []func(*field) error{l.assignChosen, l.assignNamed, l.assignPlain} {
		placed := l.placed()
		for k := range l.fields {
			f := &l.fields[k]
			if l.columns[f.key] != nil || placed && f.kind == coordinate {
				continue
			}
			if err := step(f); err != nil {
				return err
			}
		}
	}
	l.shareColumns()
	return l.checkNearMisses()
}

// holds reports whether some column holds a key.
func (l *layout) holds(key string) bool { return l.columns[key] != nil }

func (l *layout) placed() bool {
	return l.holds("x") && l.holds("y") || l.holds("lat") && l.holds("lon")
}

// release makes a key's column one of the others, unless the user chose it.
func (l *layout) release(keys ...string) {
	for _, key := range keys {
		if c := l.columns[key]; c != nil && !c.chosen {
			delete(l.columns, key)
			delete(l.taken, c.index)
		}
	}
}

func (l *layout) isChosen(f *field) bool {
	_, chosen := l.choices[f.key]
	return chosen
}

// isStrict reports whether a doubt about a field is an error.
func (l *layout) isStrict(f *field) bool { return !f.optional || l.isChosen(f) || l.needs(f.key) }

// refuse returns an error where the field is strict. Otherwise it warns that the field is left aside.
func (l *layout) refuse(f *field, at scan.Position, format string, args ...any) error {
	if l.isStrict(f) {
		return at.Errorf(f.key, format, args...)
	}
	l.Warnf(at, "planning without %s: %s", f.key, fmt.Sprintf(format, args...))
	return nil
}

func (l *layout) take(f *field, k int) *column {
	c := &column{field: f, index: k, heading: l.headings[k], unit: f.unitOf(l.headings[k])}
	l.columns[f.key], l.taken[k] = c, true
	return c
}

// free returns the columns that hold no key and whose headings pass a test.
func (l *layout) free(test func(heading string) bool) (found []int) {
	for k, heading := range l.headings {
		if heading != "" && !l.taken[k] && test(heading) {
			found = append(found, k)
		}
	}
	return found
}

func (l *layout) assignChosen(f *field) error {
	wanted := l.choices[f.key]
	if wanted == "" {
		return nil
	}
	found := findHeading(l.headings, wanted)
	if k := positionOf(wanted); found == nil && k >= 0 {
		if k >= len(l.headings) && k < l.width {
			l.headings = append(l.headings, make([]string, k+1-len(l.headings))...)
		}
		if k < len(l.headings) {
			found, l.headings[k] = []int{k}, cmp.Or(l.headings[k], wanted)
		}
	}
	switch len(found) {
	case 0:
		return l.at.Errorf("--column "+f.key, "found no column %s, expected one of %s", scan.Quote(wanted), quoteAll(l.headings))
	case 1:
		c := l.take(f, found[0])
		if c.chosen = true; c.converts() {
			l.Notef(l.at, "reading %s", c.describe())
		}
		return nil
	default:
		return l.at.Errorf("--column "+f.key, "found %s as both column %d and column %d, expected it once: say which with %s",
			scan.Quote(wanted), found[0]+1, found[1]+1, l.either(f, found))
	}
}

func (l *layout) assignNamed(f *field) error {
	switch found := l.free(f.isNamed); {
	case len(found) == 0 || l.isChosen(f):
	case len(found) == 1:
		l.take(f, found[0])
	default:
		return l.refuse(f, l.at, "found it as both column %d and column %d, expected it once: say which with %s", found[0]+1, found[1]+1, l.either(f, found))
	}
	return nil
}

func (l *layout) assignPlain(f *field) error {
	if l.isChosen(f) || len(l.free(f.isNamed)) > 0 {
		return nil
	}
	found := l.free(func(heading string) bool { return l.resembles(heading, f) })
	if len(found) == 1 && slices.Contains(wordsOf(l.headings[found[0]]), "min") {
		// Beside service_max, service_min is no number of minutes.
		found = append(found, l.free(func(heading string) bool { return slices.Contains(wordsOf(heading), "max") && f.isAmong(heading) })...)
	}
	switch len(found) {
	case 0:
		return nil
	case 1:
		l.take(f, found[0])
		return nil
	}
	return l.refuse(f, l.at, "found both %s and %s, expected one column: say which with %s",
		scan.Quote(l.headings[found[0]]), scan.Quote(l.headings[found[1]]), l.either(f, found))
}

// either returns the flags that choose the first or the second of some columns.
func (l *layout) either(f *field, found []int) string {
	return l.flagFor(f, found[0]) + " or " + l.flagFor(f, found[1])
}

// converts reports whether the column's times are in another unit than minutes.
func (c *column) converts() bool {
	return c.kind == time && (c.unit.Size != 0 && c.unit != draft.Minutes || lapFormat.MatchString(c.heading))
}

func (c *column) describe() string {
	text := scan.Quote(c.heading) + " as " + c.key
	switch {
	case c.converts() && c.unit.Size == 0:
		text += " (in minutes and seconds)"
	case c.converts():
		text += " (" + c.unit.Name + ", converted to minutes)"
	}
	return text
}

// noteReadings tells which headings were taken for keys.
func (l *layout) noteReadings() {
	var readings []string
	for _, c := range l.inOrder() {
		if !c.chosen && !c.isNamed(c.heading) {
			readings = append(readings, c.describe())
		}
	}
	if len(readings) > 0 {
		l.Notef(l.at, "reading %s", strings.Join(readings, ", "))
	}
}

// inOrder returns the columns that hold keys, from left to right.
func (l *layout) inOrder() []*column {
	return slices.SortedFunc(maps.Values(l.columns), func(a, b *column) int {
		if a.index == b.index {
			return strings.Compare(a.key, b.key)
		}
		return a.index - b.index
	})
}

func (l *layout) checkNearMisses() error {
	for _, k := range l.free(func(string) bool { return true }) {
		for j := range l.fields {
			if f, heading := &l.fields[j], l.headings[k]; !f.lenient && !l.isChosen(f) && l.isStrict(f) && l.nearlyNames(heading, f) {
				return l.at.Errorf("", "found the unknown column %s: did you mean %q? Correct it, or add %s if it is, or %s if no column is",
					scan.Quote(heading), f.key, l.flagFor(f, k), l.flag(f, l.headingOf(f)))
			}
		}
	}
	return nil
}

func (l *layout) headingOf(f *field) string {
	if c := l.columns[f.key]; c != nil {
		return c.heading
	}
	return ""
}

// nearlyNames reports whether a heading that holds no key was probably meant for one. One slip of the finger is a near
// miss even beside the right spelling. More slips, or the key among other words, are one only where the sheet lacks
// that column, so that "patient id" may stand next to "id".
func (l *layout) nearlyNames(heading string, f *field) bool {
	edits, lacks := draft.EditDistance(heading, f.key), !l.holds(f.key)
	switch f.key {
	case "x", "y":
		return lacks && !l.placed() && f.isAmong(heading)
	case "lat", "lon":
		return lacks && !l.placed() && (f.isAmong(heading) || edits == 1)
	case "id":
		return lacks && (f.isAmong(heading) || strings.EqualFold(heading, "ids"))
	case "end":
		return lacks && (f.isAmong(heading) || edits == 1)
	}
	if f.optional {
		return lacks && edits <= len(f.key)/4
	}
	return edits == 1 || lacks && (f.isAmong(heading) || edits <= len(f.key)/3)
}

// flag returns what to type to give a field a column, or none.
func (l *layout) flag(f *field, heading string) string {
	return ColumnFlag(l.flagKey(f.key), heading)
}

// flagFor is flag for the column at an index. It goes by position where the heading would not find just that one.
func (l *layout) flagFor(f *field, k int) string {
	heading := l.headings[k]
	if len(findHeading(l.headings, scan.Look(heading))) > 1 || len(heading) > 4*scan.MaxQuoted ||
		strings.ContainsFunc(scan.Look(heading), func(r rune) bool { return !strconv.IsGraphic(r) }) {
		heading = "#" + strconv.Itoa(k+1)
	}
	return l.flag(f, heading)
}

// ColumnFlag returns what to type in a shell to give a key the column with a heading.
func ColumnFlag(key, heading string) string {
	return "--column " + scan.ShellWord(key) + "=" + scan.ShellWord(scan.Look(heading[:min(len(heading), 4*scan.MaxQuoted)]))
}

func quoteAll(texts []string) string {
	const shown = 20
	var quoted []string
	for _, text := range texts {
		if len(quoted) == shown {
			quoted = append(quoted, "...")
			break
		}
		if text != "" {
			quoted = append(quoted, scan.Quote(text))
		}
	}
	return strings.Join(quoted, ", ")
}
