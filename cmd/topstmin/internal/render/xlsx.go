// A workbook is a zip archive of SpreadsheetML (ECMA-376), which is written here directly. excelize searches the list of
// sheets at every step, so its time grows with the square of their number.

package render

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

const (
	schemas       = "http://schemas.openxmlformats.org/"
	mainSpace     = schemas + "spreadsheetml/2006/main"
	relationSpace = schemas + "officeDocument/2006/relationships"
	contentType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// A book is a workbook that is being written. It stops at its first error.
type book struct {
	archive *zip.Writer
	err     error
	// texts are the distinct strings of all cells, and textIndex finds them.
	texts     []string
	textIndex map[string]int
}

// writeSheets writes an .xlsx file. It mends names that no sheet may have.
func writeSheets(w io.Writer, sheets []*sheet) error {
	b := &book{archive: zip.NewWriter(w), textIndex: map[string]int{}}
	// The default level spends most of its time in clearing its tables for each small sheet.
	packer, _ := flate.NewWriter(nil, flate.BestSpeed)
	b.archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		packer.Reset(w)
		return packer, nil
	})
	var types, relations, list, texts strings.Builder
	declare := func(id, part, kind string) {
		fmt.Fprintf(&types, `<Override PartName="/xl/%s.xml" ContentType="%s%s+xml"/>`, part, contentType, kind)
		fmt.Fprintf(&relations, `<Relationship Id="%s" Type="%s/%s" Target="%s.xml"/>`, id, relationSpace, kind, part)
	}
	names := sheetNames{"history": 1} // Excel keeps that name for itself.
	for k, s := range sheets {
		declare(fmt.Sprint("rId", k+1), fmt.Sprint("worksheets/sheet", k+1), "worksheet")
		fmt.Fprintf(&list, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escaped(names.mend(s.name)), k+1)
	}
	declare(fmt.Sprint("rId", len(sheets)+1), "styles", "styles")
	declare(fmt.Sprint("rId", len(sheets)+2), "sharedStrings", "sharedStrings")

	b.part("[Content_Types].xml", `<Types xmlns="%spackage/2006/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Default Extension="xml" ContentType="application/xml"/>`+
		`<Override PartName="/xl/workbook.xml" ContentType="%ssheet.main+xml"/>%s</Types>`, schemas, contentType, &types)
	const relationList = `<Relationships xmlns="` + schemas + `package/2006/relationships">%s</Relationships>`
	b.part("_rels/.rels", relationList, `<Relationship Id="rId1" Type="`+relationSpace+`/officeDocument" Target="xl/workbook.xml"/>`)
	b.part("xl/_rels/workbook.xml.rels", relationList, &relations)
	b.part("xl/workbook.xml", `<workbook xmlns="%s" xmlns:r="%s"><bookViews><workbookView/></bookViews><sheets>%s</sheets></workbook>`,
		mainSpace, relationSpace, &list)
	b.part("xl/styles.xml", `<styleSheet xmlns="%s">%s</styleSheet>`, mainSpace, styles())
	for k, s := range sheets {
		b.part(fmt.Sprintf("xl/worksheets/sheet%d.xml", k+1), `<worksheet xmlns="%s">%s</worksheet>`, mainSpace, b.worksheet(s))
	}
	for _, text := range b.texts {
		fmt.Fprintf(&texts, `<si><t xml:space="preserve">%s</t></si>`, escaped(escapeLike.ReplaceAllString(text, "_x005F$0")))
	}
	b.part("xl/sharedStrings.xml", `<sst xmlns="%s">%s</sst>`, mainSpace, &texts)
	if b.err != nil {
		return b.err
	}
	return b.archive.Close()
}

func (b *book) part(name, format string, args ...any) {
	var w io.Writer
	if b.err == nil {
		w, b.err = b.archive.Create(name)
	}
	if b.err == nil {
		_, b.err = fmt.Fprintf(w, xml.Header+format, args...)
	}
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // A Builder does not fail.
	return out.String()
}

// The number formats of cells. Each kind of row has a style for each of them.
const (
	general = iota
	asText
	asMeasure
	asMoment
	formats
)

func styles() string {
	font := func(size int, more string) string {
		return fmt.Sprintf(`<font>%s<sz val="%d"/><name val="Arial"/><family val="2"/></font>`, more, size)
	}
	fill := func(colour string) string {
		return `<fill><patternFill patternType="solid"><fgColor rgb="` + colour + `"/></patternFill></fill>`
	}
	var cells strings.Builder
	for _, look := range [rowKinds]struct{ font, fill, border int }{
		titleRow: {2, 0, 0}, leadRow: {1, 0, 0}, lineRow: {0, 0, 0},
		headerRow: {1, 2, 1}, bodyRow: {0, 0, 1}, quietRow: {3, 3, 1}, strongRow: {1, 0, 1},
	} {
		for _, format := range [formats]int{general: 0, asText: 49, asMeasure: 2, asMoment: 164} {
			fmt.Fprintf(&cells, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="%d" xfId="0" applyNumberFormat="1" applyFont="1" `+
				`applyFill="1" applyBorder="1" applyAlignment="1"><alignment horizontal="left" vertical="top" wrapText="1"/></xf>`,
				format, look.font, look.fill, look.border)
		}
	}
	const unstyled = `<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>`
	return `<numFmts><numFmt numFmtId="164" formatCode="[hh]:mm"/></numFmts>` +
		`<fonts>` + font(10, "") + font(10, "<b/>") + font(18, "<b/>") + font(10, "<i/>") + `</fonts>` +
		`<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>` +
		fill("FFE2E6EA") + fill("FFF3F4F6") + `</fills>` +
		`<borders><border><left/><right/><top/><bottom/></border>` +
		`<border><left/><right/><top/><bottom style="thin"><color rgb="FFB0B6BD"/></bottom></border></borders>` +
		`<cellStyleXfs>` + unstyled + `</cellStyleXfs><cellXfs>` + unstyled + cells.String() + `</cellXfs>` +
		`<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>`
}

func (b *book) worksheet(s *sheet) []byte {
	out, merges := bytes.NewBufferString("<sheetPr>"), ""
	if s.colour != "" {
		fmt.Fprintf(out, `<tabColor rgb="FF%s"/>`, strings.ToUpper(s.colour))
	}
	widths, _ := s.widths()
	fmt.Fprintf(out, `<pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:%s"/>`, cellName(len(widths)-1, len(s.rows)-1))
	out.WriteString(`<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews><cols>`)
	for x, w := range widths {
		fmt.Fprintf(out, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, x+1, w)
	}
	out.WriteString(`</cols><sheetData>`)
	var merged []string
	for y, r := range s.rows {
		fmt.Fprintf(out, `<row r="%d" ht="%d" customHeight="1">`, y+1, r.height(widths))
		for x, cell := range r.cells {
			b.cell(out, cellName(x, y), r.kind, cell)
			if r.spills(x, len(widths)) {
				merged = append(merged, fmt.Sprintf(`<mergeCell ref="%s:%s"/>`, cellName(x, y), cellName(len(widths)-1, y)))
			}
		}
		out.WriteString(`</row>`)
	}
	if len(merged) > 0 {
		merges = `<mergeCells>` + strings.Join(merged, "") + `</mergeCells>`
	}
	orientation, onePage := s.onPaper()
	pages := 0 // as many as it takes
	if onePage {
		pages = 1
	}
	fmt.Fprintf(out, `</sheetData>%s<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>`+
		`<pageSetup orientation="%s" fitToWidth="1" fitToHeight="%d"/>`, merges, orientation, pages)
	return out.Bytes()
}

// cellName returns such as A1 for column 0 and row 0.
func cellName(x, y int) string {
	name := strconv.Itoa(y + 1)
	for ; x >= 0; x = x/26 - 1 {
		name = string(rune('A'+x%26)) + name
	}
	return name
}

// cell writes one. Text is stored as a string, which no spreadsheet computes.
func (b *book) cell(out *bytes.Buffer, name string, kind rowKind, cell any) {
	const minutesInADay = 24 * 60
	format, cellType := general, "n"
	switch value := cell.(type) {
	case string:
		if value != "" {
			cell, format, cellType = b.text(value), asText, "s"
		}
	case moment:
		// Spreadsheets cut seconds off where the text rounds them.
		cell, format = math.Round(float64(value))/minutesInADay, asMoment
	case measure:
		format = asMeasure
	}
	style := 1 + int(kind)*formats + format
	if empty(cell) {
		fmt.Fprintf(out, `<c r="%s" s="%d"/>`, name, style)
		return
	}
	fmt.Fprintf(out, `<c r="%s" s="%d" t="%s"><v>%v</v></c>`, name, style, cellType, cell)
}

// text returns the index of a string, which is cut to the most that a cell holds.
func (b *book) text(s string) int {
	const longest = 32767
	k, known := b.textIndex[s]
	if !known {
		k = len(b.texts)
		safe := plain.Lines(s)
		b.texts, b.textIndex[s] = append(b.texts, strings.ToValidUTF8(safe[:min(len(safe), longest)], "")), k
	}
	return k
}
