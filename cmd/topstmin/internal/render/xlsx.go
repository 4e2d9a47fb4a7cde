package render

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

// Columns are as wide as their cells, within these numbers of characters.
const narrowest, widest = 7, 60

// A sheet is a table of cells. Some of its rows are headings.
type sheet struct {
	name     string
	rows     [][]any
	headings []int
}

func (s *sheet) add(cells ...any) { s.rows = append(s.rows, cells) }

func (s *sheet) addHeadings(cells ...any) {
	s.headings = append(s.headings, len(s.rows))
	s.add(cells...)
}

func (s *sheet) addTable(columns []column, visits []visit) {
	var headings []any
	for _, c := range columns {
		headings = append(headings, c.heading)
	}
	s.addHeadings(headings...)
	for _, v := range visits {
		var row []any
		for _, c := range columns {
			row = append(row, c.cell(v))
		}
		s.add(row...)
	}
}

// writeSheets writes an .xlsx file. It mends names that no sheet may have.
func writeSheets(w io.Writer, sheets []*sheet) error {
	b := &book{File: excelize.NewFile(), styles: map[look]int{}}
	taken := map[string]bool{"history": true} // Excel keeps that name for itself.
	for _, s := range sheets {
		s.name = sheetName(s.name, taken)
		if err := b.add(s); err != nil {
			return errors.Join(err, b.Close())
		}
	}
	return errors.Join(b.Write(w), b.Close())
}

// sheetName returns a name that Excel accepts and that is not yet taken, in any letter case.
func sheetName(label string, taken map[string]bool) string {
	label = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) {
			return '-'
		}
		return r
	}, plain.Line(label))
	for n := 1; ; n++ {
		suffix := ""
		if n > 1 {
			suffix = fmt.Sprintf(" (%d)", n)
		}
		letters := []rune(label)
		letters = letters[:min(len(letters), excelize.MaxSheetNameLength)]
		for len(utf16.Encode(letters))+len(suffix) > excelize.MaxSheetNameLength {
			letters = letters[:len(letters)-1]
		}
		name := cmp.Or(strings.Trim(string(letters), "' "), "Vehicle") + suffix
		if key := strings.ToLower(strings.ToUpper(name)); !taken[key] {
			taken[key] = true
			return name
		}
	}
}

// A book is a workbook that is being written.
type book struct {
	*excelize.File
	styles map[look]int
	sheets int
}

// A look is all that differs between the styles of cells.
type look struct {
	format string
	bold   bool
}

func (b *book) add(s *sheet) error {
	var err error
	if b.sheets++; b.sheets == 1 {
		err = b.SetSheetName(b.GetSheetName(0), s.name)
	} else {
		_, err = b.NewSheet(s.name)
	}
	if err != nil {
		return err
	}
	// Each sheet prints across one page, to be handed out.
	err = errors.Join(
		b.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(s.name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	var widths []int
	for y, row := range s.rows {
		for x, cell := range row {
			if x == len(widths) {
				widths = append(widths, narrowest)
			}
			if len(row) > 1 { // A title runs on over the empty cells beside it.
				widths[x] = max(widths[x], utf8.RuneCountInString(field(cell)))
			}
			if cell != nil && cell != "" && err == nil {
				err = b.set(s.name, x, y, cell, slices.Contains(s.headings, y))
			}
		}
	}
	for x := 0; x < len(widths) && err == nil; x++ {
		var name string
		if name, err = excelize.ColumnNumberToName(x + 1); err == nil {
			err = b.SetColWidth(s.name, name, name, float64(min(widths[x], widest)+2))
		}
	}
	return err
}

// escapeLike matches text that a spreadsheet would decode: _x0041_ is A, unless its underscore is escaped in turn.
var escapeLike = regexp.MustCompile(`_x[0-9A-Fa-f]{4}`)

// set writes one cell. Text is stored as a string, which no spreadsheet computes.
func (b *book) set(sheet string, x, y int, cell any, bold bool) error {
	const minutesInADay = 24 * 60
	style := look{"General", bold}
	switch value := cell.(type) {
	case string:
		cell, style.format = escapeLike.ReplaceAllString(plain.Line(value), "_x005F$0"), "@"
	case moment:
		// Spreadsheets cut seconds off where the text rounds them.
		cell, style.format = math.Round(float64(value))/minutesInADay, "[hh]:mm"
	case measure:
		cell, style.format = float64(value), "0.00"
	}
	name, err := excelize.CoordinatesToCellName(x+1, y+1)
	if _, known := b.styles[style]; !known && err == nil {
		b.styles[style], err = b.NewStyle(&excelize.Style{
			CustomNumFmt: &style.format, Font: &excelize.Font{Bold: bold}, Alignment: &excelize.Alignment{Horizontal: "left"},
		})
	}
	if err != nil {
		return err
	}
	return errors.Join(b.SetCellValue(sheet, name, cell), b.SetCellStyle(sheet, name, name, b.styles[style]))
}
