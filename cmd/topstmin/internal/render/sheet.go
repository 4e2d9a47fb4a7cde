package render

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/width"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

// Widths are in characters.
const (
	// A column is as wide as its cells within these limits, and wraps what is longer.
	narrowest, widest = 5, 34
	padding           = 2
	// leastWidth is that of a sheet as a whole, which leaves room for its heading.
	leastWidth = 64
)

// A rowKind chooses the look of a row.
type rowKind int

const (
	titleRow rowKind = iota
	leadRow
	lineRow
	headerRow
	bodyRow
	quietRow
	strongRow
	rowKinds
)

type row struct {
	kind  rowKind
	cells []any
}

// spills reports whether cell x is a sentence that takes the rest of the row: the last of one that is short of cells.
func (r row) spills(x, columns int) bool {
	_, text := r.cells[x].(string)
	return text && x == len(r.cells)-1 && x < columns-1
}

// A sheet is lines of text and tables, one below the other.
type sheet struct {
	name   string
	colour string // of its tab, as RRGGBB
	// handout asks for one printed page.
	handout bool
	rows    []row
}

func (s *sheet) add(kind rowKind, cells ...any) { s.rows = append(s.rows, row{kind, cells}) }

func empty(cell any) bool { return cell == nil || cell == "" }

// addTable adds a header and its rows. Past the first few, it leaves out the columns that are empty in every row.
func (s *sheet) addTable(table []row, kept int) {
	var shown []int
	for x := range table[0].cells {
		if x < kept || slices.ContainsFunc(table[1:], func(r row) bool { return x < len(r.cells) && !empty(r.cells[x]) }) {
			shown = append(shown, x)
		}
	}
	for _, r := range table {
		cells := make([]any, len(shown))
		for k, x := range shown {
			if x < len(r.cells) {
				cells[k] = r.cells[x]
			}
		}
		s.add(r.kind, cells...)
	}
}

// widths returns that of each column, and their sum.
func (s *sheet) widths() (widths []int, total int) {
	columns := 2
	for _, r := range s.rows {
		columns = max(columns, len(r.cells))
	}
	widths = slices.Repeat([]int{narrowest + padding}, columns)
	for _, r := range s.rows {
		for x, cell := range r.cells {
			if !r.spills(x, columns) {
				widths[x] = max(widths[x], min(cellWidth(cell), widest)+padding)
			}
		}
	}
	for _, width := range widths {
		total += width
	}
	if lacking := leastWidth - total; lacking > 0 {
		widths[1] += lacking
		total = leastWidth
	}
	return widths, total
}

// onPaper returns the orientation in which the sheet prints largest, and whether it prints on one page. A handout does
// unless that would make it too small to read.
func (s *sheet) onPaper() (orientation string, onePage bool) {
	// In points: what Letter and A4 both leave within the margins, and the width of a character.
	const short, long, character = 520.0, 720.0, 5.6
	const leastScale, goodScale = 0.5, 0.85
	widths, total := s.widths()
	width, height := character*float64(total), 0.0
	for _, r := range s.rows {
		height += float64(r.height(widths))
	}
	upright, sideways := min(short/width, long/height), min(long/width, short/height)
	if onePage = s.handout && max(upright, sideways) >= leastScale; !onePage {
		upright, sideways = short/width, long/width
	}
	if upright >= min(sideways, goodScale) {
		return "portrait", onePage
	}
	return "landscape", onePage
}

// height returns that of a row, in points. Spreadsheets fit none to merged cells, and some fit none at all.
func (r row) height(widths []int) int {
	const mostPoints = 409
	points, lines := 13, 1
	if r.kind == titleRow {
		points = 23
	}
	for x, cell := range r.cells {
		width := widths[x]
		for k := x + 1; k < len(widths) && r.spills(x, len(widths)); k++ {
			width += widths[k]
		}
		if text, ok := cell.(string); ok {
			lines = max(lines, wrappedLines(text, (width-1)*13/points))
		}
	}
	return min(points*lines+4, mostPoints)
}

// wrappedLines counts the lines of a text that is broken between words.
func wrappedLines(text string, width int) int {
	lines := 0
	for line := range strings.SplitSeq(text, "\n") {
		used := 0
		for word := range strings.FieldsSeq(line) {
			length := textWidth(word)
			if used > 0 && used+length > width {
				lines, used = lines+1, 0
			}
			lines, used = lines+(used+length-1)/width, (used+length-1)%width+2
		}
		lines++
	}
	return lines
}

// textWidth counts characters, and those of East Asian scripts twice.
func textWidth(text string) int {
	count := 0
	for _, r := range text {
		count++
		if width.LookupRune(r).Kind() == width.EastAsianWide {
			count++
		}
	}
	return count
}

func cellWidth(cell any) int {
	switch cell := cell.(type) {
	case measure:
		return len(fmt.Sprintf("%.2f", float64(cell)))
	case string:
		longest := 0
		for line := range strings.SplitSeq(cell, "\n") {
			longest = max(longest, textWidth(line))
		}
		return longest
	}
	return len(field(cell))
}

// escapeLike matches text that a spreadsheet would decode: _x0041_ is A, unless its underscore is escaped in turn.
var escapeLike = regexp.MustCompile(`_(x[0-9A-Fa-f]{4})`)

// sheetNames hands out names that Excel accepts, and that differ in any letter case. It counts the uses of each.
type sheetNames map[string]int

func (taken sheetNames) mend(label string) string {
	const longest = 31
	label = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) {
			return '-'
		}
		return r
	}, escapeLike.ReplaceAllString(plain.Line(label), "-$1"))
	cut := func(suffix string) (name, key string) {
		letters := []rune(label)
		letters = letters[:min(len(letters), longest)]
		for len(utf16.Encode(letters))+len(suffix) > longest {
			letters = letters[:len(letters)-1]
		}
		name = cmp.Or(strings.Trim(string(letters), "' "), "Vehicle") + suffix
		return name, strings.ToLower(strings.ToUpper(name))
	}
	name, first := cut("")
	key := first
	for taken[key] > 0 {
		taken[first]++
		name, key = cut(fmt.Sprintf(" (%d)", taken[first]))
	}
	taken[key] = 1
	return name
}
