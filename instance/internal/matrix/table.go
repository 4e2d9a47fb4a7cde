// A table of travel times, from the stop of each row to the stop of each column.

package matrix

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// table is a file of delimited cells, and the names by which its labels may call the stops.
type table struct {
	day
	cellReader
	head    string
	lines   []string // of the head
	records *scan.Records
	// ahead are the first records, from which the kind of table and its decimal mark are recognised.
	ahead []scan.Record
	rows  []row
	names draft.Names
	// unread is the error for the first cell that could not be read. Taken for a word, it may hide the layout.
	unread error
}

func (s day) openTable(text *scan.Text, head string) (t *table, err error) {
	t = &table{day: s, head: head, lines: scan.Preamble(head)}
	delimiter, skipped := text.Delimiter(t.lines), 0
	for skipped < len(t.lines)-1 && isComment(t.lines[skipped:], delimiter) {
		skipped++
	}
	t.records = scan.NewRecords(text, delimiter, skipped)
	t.cellReader = cellReader{numbers: t.records.Numbers(s.d.Options.Mark), unit: s.d.Options.MatrixUnit}
	if t.ahead, err = lookAhead(t.records); err == nil && len(t.ahead) == 0 {
		err = scan.Position{}.Errorf("", "the file is empty, expected a table of travel times")
	}
	t.callByTheFirstRows()
	return t, err
}

// whole returns the times between all nodes.
func (t *table) whole() (times [][]float64, err error) {
	if list, isList := t.findPairs(); !isList {
		times, err = t.readSquare()
	} else if times, err = t.readPairs(list); err == nil {
		err = t.completePairs(times)
	}
	if err != nil {
		return nil, err
	}
	t.warnOfDiagonal(times)
	return t.spread(times), nil
}

func (t *table) readSquare() ([][]float64, error) {
	if err := t.readGrid(); err != nil {
		return nil, err
	}
	l, err := t.findLayout()
	if err != nil {
		return nil, cmp.Or(t.unread, err)
	}
	t.records.WarnOfUnseen(t.Warnf, func(merged scan.Range) bool {
		return slices.ContainsFunc(l.rowOf, func(r int) bool { return t.rows[r].Line == merged.Top && t.rows[r].value(merged.Left) >= 0 })
	})
	title := t.titleOf(l, t.lines)
	t.WarnOfTitle(title)
	if l.doubt != "" {
		t.Warnf(scan.Position{}, "%s", l.doubt)
	}
	if err := t.reviewNumbers(t.sample(l)); err != nil {
		return nil, err
	}
	corner := t.rows[max(0, l.first-1)].text(0)
	if l.first == 0 || t.names.Find(corner) >= 0 {
		corner = ""
	}
	t.warnOfUnit(strings.Join(title, " ") + " " + corner)
	times := t.times(l)
	t.warnOfDirection(corner, times)
	return times, nil
}

var destinationsFirst = regexp.MustCompile(`(?i)^(to|dest|destinations?|targets?)($|[^\pL])`)

// warnOfDirection points out a corner that gives the rows to the destinations. People write "to/from" for either way.
func (t *table) warnOfDirection(corner string, times [][]float64) {
	for i := 0; i < t.n && destinationsFirst.MatchString(corner); i++ {
		for j := range i {
			if times[i][j] != times[j][i] {
				t.Warnf(scan.Position{}, "the corner says %s, but times are read from the row's stop to the column's: "+
					`transpose the table if its rows are the destinations, or else write "from/to"`, scan.Quote(corner))
				return
			}
		}
	}
}

// isComment reports whether the first of the lines is no row of a table, whatever the layout.
func isComment(lines []string, delimiter rune) bool {
	return scan.IsBlank(lines[0]) || strings.HasPrefix(strings.Trim(lines[0], `"`), "sep=") || strings.HasPrefix(lines[0], "# ") ||
		scan.Split(lines, delimiter) == nil && !strings.ContainsRune(lines[0], delimiter)
}

// titleOf returns the lines above the table.
func (t *table) titleOf(l layout, lines []string) []string {
	top := slices.Min(l.rowOf)
	for r := range top {
		if row := &t.rows[r]; r >= l.first || t.covers(row.cells) {
			top = r
			break
		}
	}
	return lines[:min(len(lines), int(t.rows[top].Line)-1)]
}

// sample returns the text of the times that the first rows hold.
func (t *table) sample(l layout) (cells []string) {
	for _, r := range l.rowOf {
		for k := 0; k < t.n && t.rows[r].cells != nil && !t.records.IsSheet(); k++ {
			cells = append(cells, t.rows[r].text(l.columnOf[k]))
		}
	}
	return cells
}

// reviewNumbers tells of a number that can be read in two ways, and refuses one that was probably misread.
func (t *table) reviewNumbers(cells []string) error {
	switch doubt := t.numbers.Doubt(cells, true); {
	case doubt.Grave:
		return scan.Position{}.Errorf("", "%v", doubt)
	case doubt.Example != "":
		t.Warnf(scan.Position{}, "%s", doubt.Warning())
	case t.numbers.Assumed() != "":
		t.Warnf(scan.Position{}, "%s", t.numbers.Assumed())
	}
	return nil
}

var otherUnit = regexp.MustCompile(`(?i)(?:((?:^|[^\pL])(?:seconds|secs?)|[(\[_]s)|((?:^|[^\pL])(?:hours|hrs)|[(\[_]h)|` +
	`(?:^|[^\pL])(km|kilomet(?:re|er)s|miles|met(?:re|er)s))(?:$|[^\pL])`)

// warnOfUnit points out a title or a heading that speaks of another unit than minutes.
func (t *table) warnOfUnit(words string) {
	match := otherUnit.FindStringSubmatch(words)
	switch {
	case match == nil || t.unit.Size != 0:
		return
	case match[1] != "":
		t.Warnf(scan.Position{}, "the table speaks of seconds, but is read as minutes: add --matrix-unit seconds, or --matrix-unit minutes if they are")
	case match[2] != "":
		t.Warnf(scan.Position{}, "the table speaks of hours, but is read as minutes: add --matrix-unit hours, or --matrix-unit minutes if they are")
	default:
		t.Warnf(scan.Position{}, "the table speaks of distances, but is read as times: give minutes, or add --matrix-unit minutes if they are")
	}
	t.d.TableInMinutes = false
}

// checkCells refuses a layout in which a stop's cell is a word, or is missing outside a blank triangle.
func (t *table) checkCells(l layout) error {
	var short *row
	for i, r := range l.rowOf {
		row := &t.rows[r]
		for j, k := range l.columnOf {
			switch v := row.value(k); {
			case v == word && row.text(k) == "":
				return row.Errorf(t.arcKey(i, j), "found text, expected a time")
			case v == word:
				return row.Errorf(t.arcKey(i, j), "%v", t.whyNot(row.text(k)))
			case v == absent && i != j && short == nil:
				short = row
			}
		}
	}
	if order, _ := t.blankTriangle(l); short != nil && order == nil {
		times, _ := short.count()
		return t.wrongTimes(short, times, l.width)
	}
	return nil
}

// blankTriangle finds a table that gives each road once. It returns an order of the stops such that the cells from a
// later stop to an earlier one are all zeros or all blank, and says which; or else nil.
func (t *table) blankTriangle(l layout) (order []int, blanks string) {
	for _, order := range [][]int{l.rowOf, l.columnOf, identity(t.n)} {
		for range 2 {
			if blanks := t.blanksBelow(l, order); blanks != "" {
				return order, blanks
			}
			order = slices.Clone(order)
			for i := range order {
				order[i] = -order[i]
			}
		}
	}
	return nil, ""
}

func (t *table) blanksBelow(l layout, order []int) string {
	zeros, blank, timed := true, true, false
	for i := 0; i < t.n && (zeros || blank); i++ {
		for j := range t.n {
			if v := t.at(l, i, j); order[i] > order[j] {
				// Between two stops, a lone mark is a one-way road.
				zeros, blank = zeros && v == 0, blank && (v == empty || v == absent || v == marked && t.n > 2)
				back := t.at(l, j, i)
				timed = timed || back > 0 && back != noRoad
				blank = blank && back != absent
			}
		}
	}
	switch {
	case timed && zeros:
		return "zeros"
	case timed && blank:
		return "empty"
	}
	return ""
}

// times takes the stops' times out of the grid, which it uses up.
func (t *table) times(l layout) [][]float64 {
	order, blanks := t.blankTriangle(l)
	times, picked := make([][]float64, t.n), make([]float64, t.n)
	for i, r := range l.rowOf {
		for j := range picked {
			picked[j] = t.at(l, i, j)
		}
		if room := t.rows[r].values; len(room) >= t.n && len(room) <= t.n+spare {
			times[i] = room[:0:t.n]
		}
		times[i], t.rows[r].values = append(times[i], picked...), nil
	}
	if order != nil {
		t.Warnf(scan.Position{}, "one side of the diagonal is all %s: taking each time for both directions", blanks)
		for i := range times {
			for j := range times {
				if order[i] > order[j] {
					times[i][j] = times[j][i]
				}
			}
		}
	}
	t.fillBlanks(times, "cells")
	return times
}

// fillBlanks makes a forbidden arc of each time that is not given, and zero of each on the diagonal.
func (s day) fillBlanks(times [][]float64, what string) {
	count := 0
	for i, row := range times {
		for j, v := range row {
			switch {
			case i == j && (v < 0 || v == noRoad):
				row[j] = 0
			case v < 0:
				row[j] = noRoad
				count++
			}
		}
	}
	if count > 0 {
		s.Warnf(scan.Position{}, "taking the %s with no time (%d of them) as forbidden arcs", what, count)
	}
}

// square returns a table in which no time is given yet.
func square(n int) [][]float64 {
	times := make([][]float64, n)
	for i := range times {
		times[i] = slices.Repeat([]float64{absent}, n)
	}
	return times
}
