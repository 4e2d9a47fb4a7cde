// The line of a sheet that names its columns.

package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

const (
	delimiters = ",;\t"
	// maxHeadings is how many cells of a line are searched for headings that are not a key's own name.
	maxHeadings = 200
)

// Header is the line of a CSV file that names its columns.
type Header struct {
	// Line counts from 0.
	Line      int
	title     []string // the lines above it
	delimiter rune
	score     score
	// width, if not 0, says that the sheet has no header, but rows of that many cells from this line on.
	width int
	// unknown says that nothing shows the line to be a header, but that it holds only words.
	unknown bool
}

// score says how much a line looks like a header.
type score struct{ keys, weight int }

// Sure reports whether the line names several known columns, and so can hardly be anything but a header.
func (h Header) Sure() bool { return h.score.keys > 1 }

// Found reports whether there is a line that may be a header.
func (h Header) Found() bool { return h.delimiter != 0 }

// AreHeadings reports whether some cells name several known columns.
func AreHeadings(cells []string) bool { return stopsVocabulary.score(cells, nil).keys > 1 }

// FindHeader returns the header of a sheet of stops, or its first line if the options name columns by position. chosen
// maps keys to the headings that the user gave for them.
func FindHeader(text *scan.Text, lines []string, chosen map[string]string) (h Header, byPosition bool) {
	for key, heading := range chosen {
		byPosition = byPosition || positionOf(heading) >= 0 && stopsVocabulary.has(key)
	}
	return stopsVocabulary.header(text, lines, chosen, byPosition), byPosition
}

// positionOf returns the column, from 0, that a heading such as #2 stands for, or -1.
func positionOf(heading string) int {
	digits, marked := strings.CutPrefix(heading, "#")
	if k, err := strconv.Atoi(digits); marked && err == nil && k > 0 {
		return k - 1
	}
	return -1
}

// header falls back on the first line that has several cells, where findHeader finds none or columns go by position.
func (v vocabulary) header(text *scan.Text, lines []string, chosen map[string]string, byPosition bool) Header {
	if h, found := v.findHeader(lines, chosen); found && (!byPosition || h.Sure()) {
		return h
	}
	delimiter := text.Delimiter(lines)
	if delimiter == ' ' {
		delimiter = ','
	}
	var rows []scan.Record
	width := 0
	for i, line := range lines {
		if cells := scan.Split(lines[i:], delimiter); cells != nil && !scan.IsBlank(line) && !strings.HasPrefix(line, "sep=") {
			rows, width = append(rows, scan.Record{Position: scan.Line(i), Cells: cells}), max(width, len(cells))
		}
	}
	if rows == nil {
		return Header{}
	}
	at := func(k int) Header {
		return Header{Line: int(rows[k].Line), title: lines[:rows[k].Line], delimiter: delimiter, score: v.score(rows[k].Cells, chosen)}
	}
	k := max(0, slices.IndexFunc(rows, func(r scan.Record) bool { return len(r.Filled()) > 1 }))
	h, cells := at(k), rows[k].Cells
	mayHead := !holdsValues(cells) && k+1 < len(rows)
	switch {
	case !byPosition && (!mayHead || len(cells) == 1 && v.scope == ""):
		return Header{}
	case !byPosition:
		h.unknown = true
	case mayHead && (h.score.keys > 0 || len(cells) == width && !slices.Contains(cells[1:], "") && holdsValues(rows[k+1].Cells)):
	case v.scope == "" && cmp.Or(chosen["x"], chosen["lat"]) != "":
		h.width = width
	default: // With no position to miss, a name alone is a row, and no title.
		h = at(0)
		h.width = width
	}
	return h
}

// AdviceByPosition returns the flags that read a line as an id and a position, or "" if it does not begin with those.
func AdviceByPosition(text *scan.Text, line string) string {
	cells := scan.Split([]string{line}, text.Delimiter([]string{line}))
	flags, k := "", 0
	if len(cells) > 0 && !scan.IsNumber(cells[0]) {
		flags, k = "--column id=#1 ", 1
	}
	if len(cells) < k+2 {
		return ""
	}
	position, ok := parsePosition(cells[k] + ";" + cells[k+1])
	switch {
	case !ok:
		return ""
	case math.Abs(position[0]) <= 90 && math.Abs(position[1]) <= 180 && len(cells[k])-strings.IndexAny(cells[k]+".", ".,") > 3:
		return fmt.Sprintf("%s--column lat=#%d --column lon=#%d", flags, k+1, k+2)
	}
	return fmt.Sprintf("%s--column x=#%d --column y=#%d", flags, k+1, k+2)
}

// findHeader returns the first of the lines that name the most known columns, under any delimiter. If none names any,
// it returns the first line of words that stands above a row of as many cells.
func (v vocabulary) findHeader(lines []string, chosen map[string]string) (Header, bool) {
	var best, guess Header
	for i, line := range lines {
		width := 0
		for _, delimiter := range delimiters {
			if scan.IsBlank(line) {
				break
			}
			cells := scan.Split(lines[i:], delimiter)
			h := Header{Line: i, title: lines[:i], delimiter: delimiter, score: v.score(cells, chosen)}
			if w := h.score.weight; w > best.score.weight || w > 0 && w == best.score.weight && i == best.Line && len(cells) > width {
				best, width = h, len(cells)
			}
			if guess.delimiter == 0 && headsRows(cells, scan.Split(lines[i+1:], delimiter)) {
				guess = h
			}
		}
	}
	// A lone key below a line of words is a cell of data, such as a stop called Service.
	if guess.delimiter != 0 && (best.delimiter == 0 || !best.Sure() && guess.Line < best.Line && holdsValues(scan.Split(lines[best.Line:], best.delimiter))) {
		best = guess
	}
	return best, best.delimiter != 0
}

func headsRows(cells, below []string) bool {
	return len(cells) > 1 && len(below) == len(cells) && !slices.Contains(cells[1:], "") && !holdsValues(cells) && holdsValues(below)
}

// holdsValues reports whether there is a number or a clock time among some cells.
func holdsValues(cells []string) bool {
	return slices.ContainsFunc(cells[:min(len(cells), maxHeadings)], func(cell string) bool {
		_, notTime := clock.Parse(cell)
		_, isPosition := parsePosition(cell)
		return notTime == nil || scan.IsNumber(cell) || isPosition
	})
}

// score counts the known columns that some cells name. What could as well be a word of a title or of a row counts for
// less, and for nothing beside a number.
func (v vocabulary) score(cells []string, chosen map[string]string) (s score) {
	const sure, plausible = 3, 2
	onlyWords, first := !holdsValues(cells), cells[:min(len(cells), maxHeadings)]
	for k := range v.fields {
		f := &v.fields[k]
		wanted := chosen[v.scope+f.key]
		if wanted == "" {
			wanted = chosen[f.key]
		}
		named := slices.ContainsFunc(cells, f.isNamed)
		switch {
		case f.lenient && wanted == "":
			if onlyWords && named {
				s.weight++
			}
		case named && !f.optional, wanted != "" && len(findHeading(first, wanted)) > 0:
			s = score{s.keys + 1, s.weight + sure}
		case onlyWords && (named || slices.ContainsFunc(first, func(cell string) bool { return v.resembles(cell, f) })):
			s = score{s.keys + 1, s.weight + plausible}
		}
	}
	return s
}

// resembles is plainlyHolds, after a test that is cheap enough for every cell of the first lines.
func (v vocabulary) resembles(cell string, f *field) bool {
	lower := strings.ToLower(cell)
	holds := func(name string) bool { return strings.Contains(lower, name[:min(len(name), 3)]) }
	isJSON := strings.ContainsAny(cell, "{}") || strings.Contains(cell, `":`)
	return !isJSON && (holds(f.key) || slices.ContainsFunc(f.aliases, holds) || slices.ContainsFunc(f.variants, holds)) && v.plainlyHolds(cell, f)
}

// findHeading returns the columns that have a heading: as it is written, or else whatever its case and spaces.
func findHeading(headings []string, wanted string) []int {
	var exact, alike []int
	folded := scan.Fold(wanted)
	for k, heading := range headings {
		if heading == wanted {
			exact = append(exact, k)
		} else if scan.Fold(heading) == folded {
			alike = append(alike, k)
		}
	}
	if exact != nil {
		return exact
	}
	return alike
}
