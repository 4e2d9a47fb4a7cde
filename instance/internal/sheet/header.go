// Package sheet reads a planner's sheets of stops and of vehicles, saved as CSV.
//
// A sheet is read in three steps. The header is found among the first lines (header.go). Each key gets a column: the
// one that the user chose, or else the one of its own name, or else the one whose heading plainly means it
// (columns.go, vocabulary.go). Then all rows are read, since a number such as 1.250 depends on the others (table.go).
package sheet

import (
	"slices"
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
}

// score says how much a line looks like a header.
type score struct{ keys, weight int }

// Sure reports whether the line names several known columns, and so can hardly be anything but a header.
func (h Header) Sure() bool { return h.score.keys > 1 }

// AreHeadings reports whether some cells name several known columns.
func AreHeadings(cells []string) bool { return stopsVocabulary.score(cells, nil).keys > 1 }

// FindHeader returns the header of a sheet of stops. chosen maps keys to the headings that the user gave for them.
func FindHeader(lines []string, chosen map[string]string) (Header, bool) {
	return stopsVocabulary.findHeader(lines, chosen)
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
		return notTime == nil || scan.IsNumber(cell)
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
