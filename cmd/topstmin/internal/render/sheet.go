package render

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

// Widths are in characters.
const (
	// A column is as wide as its cells within these limits, and wraps what is longer.
	narrowest, widest = 5, 32
	// leastWidth is that of a sheet as a whole, which leaves room for its heading.
	leastWidth = 64
	// portraitWidth is the most that prints legibly across an upright page.
	portraitWidth = 125
	// mostHandoutRows print legibly on one page.
	mostHandoutRows = 70
)

// A rowKind chooses the look of a row. Those up to lineRow hold one text, across the whole sheet.
type rowKind int

const (
	titleRow rowKind = iota
	leadRow
	lineRow
	headerRow
	bodyRow
	quietRow
	totalRow
	rowKinds
)

type row struct {
	kind  rowKind
	cells []any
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
	const padding = 2
	widths = []int{narrowest + padding}
	for _, r := range s.rows {
		for x := 0; x < len(r.cells) && r.kind > lineRow; x++ {
			if x == len(widths) {
				widths = append(widths, narrowest+padding)
			}
			widths[x] = max(widths[x], min(cellWidth(r.cells[x]), widest)+padding)
		}
	}
	for _, width := range widths {
		total += width
	}
	if lacking := leastWidth - total; lacking > 0 {
		widths[min(1, len(widths)-1)] += lacking
		total = leastWidth
	}
	return widths, total
}

func cellWidth(cell any) int {
	switch cell := cell.(type) {
	case measure:
		return len(fmt.Sprintf("%.2f", float64(cell)))
	case string:
		width := 0
		for line := range strings.SplitSeq(cell, "\n") {
			width = max(width, utf8.RuneCountInString(line))
		}
		return width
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
