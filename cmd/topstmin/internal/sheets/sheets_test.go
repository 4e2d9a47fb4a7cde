package sheets

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/topstmin/topstmin/internal/scan"
)

const sheet = "Sheet1"

// rowsOf reads the first sheet of a workbook.
func rowsOf(packed []byte, room int64) (rows []scan.Record, merged []scan.Range, err error) {
	book, err := Open(bytes.NewReader(packed), int64(len(packed)), room)
	if err != nil {
		return nil, nil, err
	}
	sheet, err := book.Rows(book.Tabs[0])
	for err == nil {
		var row scan.Record
		if row, err = sheet.Next(); row.Cells == nil {
			return rows, sheet.Merged(), err
		}
		rows = append(rows, row)
	}
	return nil, nil, err
}

const plenty = 1 << 30

func save(t testing.TB, file *excelize.File) []byte {
	t.Helper()
	packed, err := file.WriteToBuffer()
	require.NoError(t, err)
	return packed.Bytes()
}

func TestCellsAreReadByWhatTheirFormatMeans(t *testing.T) {
	const halfPastEight, day = 8.5 / 24, 20431 // 9 December 2025
	code := func(text string) excelize.Style { return excelize.Style{CustomNumFmt: &text} }
	number := func(text string, v float64, unit string) scan.Cell {
		return scan.Cell{Text: text, Type: scan.NumberCell, Value: v, Unit: unit}
	}
	clock := scan.Cell{Text: "8:30:00", Type: scan.TimeCell, Value: 510, HidesDays: true, HidesSeconds: true}
	cases := []struct {
		value any
		style excelize.Style
		want  scan.Cell
	}{
		{halfPastEight, excelize.Style{NumFmt: 20}, clock},
		{halfPastEight, excelize.Style{NumFmt: 18}, clock},
		{halfPastEight, code(`h"h"mm`), clock},
		{halfPastEight, code(`[$-D07041E]ช:นน`), clock},
		{halfPastEight, excelize.Style{NumFmt: 22}, scan.Cell{Text: "8:30:00", Type: scan.TimeCell, Value: 510, HidesSeconds: true}},
		{halfPastEight, code(`[$-F400]h:mm:ss\ AM/PM`), scan.Cell{Text: "8:30:00", Type: scan.TimeCell, Value: 510, HidesDays: true}},
		{20.0 / 1440, code("[m]"), scan.Cell{Text: "0:20:00", Type: scan.TimeCell, Value: 20}},
		{1.5 / 86400, code("mm:ss.0"), scan.Cell{Text: "0:00:01.500", Type: scan.TimeCell, Value: 0.025}},
		{1.25, code("[hh]:mm:ss"), scan.Cell{Text: "30:00:00", Type: scan.TimeCell, Value: 1800}},
		{46000 + halfPastEight, code("hh:mm"), scan.Cell{Text: "8:30:00", Type: scan.DateTimeCell, Value: 510, Day: day, HidesDays: true, HidesSeconds: true}},
		{46000, code("dd/mm/yyyy hh:mm:ss"), scan.Cell{Text: "2025-12-09", Type: scan.DateTimeCell, Day: day}},
		{46000, excelize.Style{NumFmt: 14}, scan.Cell{Text: "2025-12-09"}},
		{-halfPastEight, code("[h]:mm"), scan.Cell{Text: "-8:30:00"}},
		{830, code(`00\:00`), scan.Cell{Text: "8:30"}},
		{20, code(`0 "mins"`), number("20", 20, "mins")},
		{20, code(`General\ \h;[Red]"late"`), number("20", 20, "h")},
		{20, code(`0" [m]"`), number("20", 20, "[m]")},
		{1234.56, code(`[Red]#,##0\ [$USD]`), number("1234.56", 1234.56, "")},
		{0.5, excelize.Style{NumFmt: 9}, number("0.5", 0.5, "")},
		{7, code("000"), number("007", 7, "")},
		{123456789012, excelize.Style{NumFmt: 11}, number("123456789012", 123456789012, "")},
		{true, excelize.Style{}, scan.Cell{Text: "TRUE"}},
		{"007", excelize.Style{NumFmt: 20}, scan.Cell{Text: "007"}},
		{"=1+1 <&> _x005F_x0041_", excelize.Style{}, scan.Cell{Text: "=1+1 <&> _x0041_"}},
		{"a, \"b\"\nc", excelize.Style{}, scan.Cell{Text: `a, "b" c`, Lines: "a, \"b\"\nc"}},
	}
	file := excelize.NewFile()
	for k, c := range cases {
		cell, _ := excelize.CoordinatesToCellName(1, k+1)
		style, err := file.NewStyle(&c.style)
		require.NoError(t, err)
		require.NoError(t, file.SetCellValue(sheet, cell, c.value))
		require.NoError(t, file.SetCellStyle(sheet, cell, cell, style))
	}
	rows, _, err := rowsOf(save(t, file), plenty)
	require.NoError(t, err)
	require.Len(t, rows, len(cases))
	for k, c := range cases {
		assert.Equal(t, c.want, rows[k].Cell(0), k)
	}
}

func TestTextsCountAgainstTheMemoryLimit(t *testing.T) {
	file := excelize.NewFile()
	for k := range 40 {
		require.NoError(t, file.SetCellValue(sheet, fmt.Sprint("A", k+1), fmt.Sprintf("%5000d", k)))
	}
	_, _, err := rowsOf(save(t, file), 100_000)
	assert.ErrorContains(t, err, "--memory-limit")
	_, _, err = rowsOf(save(t, file), 300_000)
	assert.NoError(t, err)
}

// withRows returns a workbook whose sheet has the given XML.
func withRows(t testing.TB, rows string) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, part := range [][2]string{
		{"_rels/.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Target="xl/workbook.xml" Type="` + excelize.SourceRelationshipOfficeDocument + `"/></Relationships>`},
		{"xl/workbook.xml", `<workbook xmlns="` + excelize.NameSpaceSpreadSheet.Value + `" xmlns:r="` + excelize.SourceRelationship.Value +
			`"><sheets><sheet name="s" sheetId="1" r:id="a"/></sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Target="/xl/worksheets/sheet1.xml"/></Relationships>`},
		{"xl/worksheets/sheet1.xml", "<worksheet><sheetData>" + rows + "</worksheet>"},
	} {
		content, err := w.CreateHeader(&zip.FileHeader{Name: part[0]})
		require.NoError(t, err)
		_, err = io.WriteString(content, part[1])
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return packed.Bytes()
}

const end = "</sheetData>"

var sheets = []struct{ rows, text, fault string }{
	{rows: `<row r="2"><c r="B2"><v>1</v></c></row><row r="4"><c><v>2</v></c><c/><c t="inlineStr"><is><t>a</t></is></c></row>` + end, text: "2 [ 1] 4 [2  a] "},
	{rows: `<row><c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v></v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>` + end, text: "1 [2  #DIV/0!] "},
	{rows: `<x:row r = '3' ht=">"><!-- <c> --><x:c t='inlineStr'><x:is><r><t>a&amp;</t></r><r><t><![CDATA[<b>&lt;]]></t></r><rPh><t>c</t></rPh></x:is></x:c></x:row>` + end, text: "3 [a&<b>&lt;] "},
	{rows: `<row><c t="d"><v>PT0H11M</v></c><c t="d"><v>01:34:00.0000015</v></c><c t="d"><v>1899-12-31T08:30:00</v></c><c t="d"><v>2026-03-17T09:00:00Z</v></c></row>` + end,
		text: "1 [0:11:00 1:34:00 8:30:00 2026-03-17 09:00] "},
	{rows: `<row r="3"><c r="C3"><f>A1</f><v/></c><c t="str"><f>B1</f></c></row>` + end, text: "3 [  =A1 =B1] "},
	{rows: `<row><c><v>1</v></c></row><row><c>`, fault: "damaged"},
	{rows: `<row r="2"/><row r="1"/>` + end, fault: "row 1 follows row 2"},
	{rows: `<row><c r="B1"/><c r="A1"><v>1</v></c></row>` + end, fault: "out of order"},
	{rows: `<row><c t="s"><v>9</v></c></row>` + end, fault: "damaged"},
}

func TestSheets(t *testing.T) {
	for _, c := range sheets {
		rows, _, err := rowsOf(withRows(t, c.rows), plenty)
		if c.fault != "" {
			assert.ErrorAs(t, err, new(*scan.Error), c.rows)
			assert.ErrorContains(t, err, c.fault, c.rows)
			continue
		}
		require.NoError(t, err, c.rows)
		text := ""
		for _, row := range rows {
			text += fmt.Sprint(row.Line, row.Cells, " ")
		}
		assert.Equal(t, c.text, text, c.rows)
	}
}

func TestHiddenRowsAndMergedCells(t *testing.T) {
	rows, merged, err := rowsOf(withRows(t, `<row hidden="1"><c><v>1</v></c></row>`+end+`<mergeCells><mergeCell ref="B2:AA3"/></mergeCells>`), plenty)
	require.NoError(t, err)
	assert.True(t, rows[0].Hidden)
	assert.Equal(t, []scan.Range{{Name: "B2:AA3", Top: 2, Bottom: 3, Left: 1, Right: 26}}, merged)
}

func TestEmptyRowsTakeNoMemory(t *testing.T) {
	allocations := func(rows int) float64 {
		packed := withRows(t, strings.Repeat(`<row s="1" customFormat="1"><c s="1"/><c s="1"></c></row>`, rows)+end)
		return testing.AllocsPerRun(1, func() {
			_, _, err := rowsOf(packed, plenty)
			require.NoError(t, err)
		})
	}
	assert.Less(t, allocations(20_000), allocations(1)+100)
}

func TestSheetThatSpreadsTooFarIsRefused(t *testing.T) {
	book, err := Open(bytes.NewReader(withRows(t, end)), int64(len(withRows(t, end))), plenty)
	require.NoError(t, err)
	nearlyFull := rows{tags: newTags(strings.NewReader(`<row><c r="XFD1"><v>1</v></c></row>`)), book: book, cells: maxCells - 1000}
	_, err = nearlyFull.Next()
	assert.ErrorContains(t, err, "limit of 26 million cells")
}

func FuzzSheet(f *testing.F) {
	for _, c := range sheets {
		f.Add(c.rows, `[h]:mm" h"`)
	}
	f.Fuzz(func(t *testing.T, rows, code string) {
		if _, _, err := rowsOf(withRows(t, rows), plenty); err != nil {
			require.ErrorAs(t, err, new(*scan.Error))
		}
		require.NotEmpty(t, formatOf(code).cell(float64(len(rows))*7.25, false).Text)
	})
}

func FuzzWorkbook(f *testing.F) {
	f.Add(withRows(f, sheets[0].rows))
	f.Fuzz(func(t *testing.T, packed []byte) {
		if _, _, err := rowsOf(packed, plenty); err != nil {
			require.ErrorAs(t, err, new(*scan.Error))
		}
	})
}
