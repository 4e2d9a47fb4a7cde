package sheets

import (
	"archive/zip"
	"bytes"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

const sheet = "Sheet1"

func csvOf(packed []byte) (text string, warnings []string, err error) {
	book, err := Open(bytes.NewReader(packed))
	if err != nil {
		return "", nil, err
	}
	data, warnings, err := book.CSV(book.Names[0])
	return string(data), warnings, err
}

func save(t testing.TB, file *excelize.File) []byte {
	t.Helper()
	packed, err := file.WriteToBuffer()
	require.NoError(t, err)
	return packed.Bytes()
}

func TestCellsAreReadByWhatTheirFormatMeans(t *testing.T) {
	const halfPastEight = 8.5 / 24
	code := func(text string) excelize.Style { return excelize.Style{CustomNumFmt: &text} }
	file, want := excelize.NewFile(), ""
	for k, c := range []struct {
		value any
		style excelize.Style
		want  string
	}{
		{halfPastEight, excelize.Style{NumFmt: 20}, "8:30:00"},
		{halfPastEight, excelize.Style{NumFmt: 18}, "8:30:00"},
		{halfPastEight, excelize.Style{NumFmt: 22}, "8:30:00"},
		{halfPastEight, code(`[$-F400]h:mm:ss\ AM/PM`), "8:30:00"},
		{halfPastEight, code(`h"h"mm`), "8:30:00"},
		{20.0 / 1440, code("[m]"), "0:20:00"},
		{1.5 / 86400, code("mm:ss.0"), "0:00:01.500"},
		{1.25, code("hh:mm"), "30:00:00"},
		{46000 + halfPastEight, code("hh:mm"), "8:30:00"},
		{-halfPastEight, code("[h]:mm"), "-8:30:00"},
		{46000 + halfPastEight, code("dd/mm/yyyy hh:mm"), "2025-12-09 08:30"},
		{46000, excelize.Style{NumFmt: 14}, "2025-12-09"},
		{20, code(`0 "mins"`), "20"},
		{20, code(`General" h"`), "20"},
		{1234.56, code(`[Red]#,##0\ [$USD]`), "1234.56"},
		{0.5, excelize.Style{NumFmt: 9}, "0.5"},
		{7, code("000"), "007"},
		{123456789012, excelize.Style{NumFmt: 11}, "123456789012"},
		{true, excelize.Style{}, "TRUE"},
		{"007", excelize.Style{NumFmt: 20}, "007"},
		{"=1+1", excelize.Style{}, "=1+1"},
		{"a, \"b\"\nc", excelize.Style{}, `"a, ""b"" c"`},
	} {
		cell, _ := excelize.CoordinatesToCellName(1, k+1)
		style, err := file.NewStyle(&c.style)
		require.NoError(t, err)
		require.NoError(t, file.SetCellValue(sheet, cell, c.value))
		require.NoError(t, file.SetCellStyle(sheet, cell, cell, style))
		want += c.want + "\n"
	}
	text, warnings, err := csvOf(save(t, file))
	require.NoError(t, err)
	assert.Equal(t, want, text)
	assert.Empty(t, warnings)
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

var sheets = []struct{ rows, text, warning, fault string }{
	{rows: `<row r="2"><c r="B2"><v>1</v></c></row><row r="4"><c><v>2</v></c><c/><c t="inlineStr"><is><t>a</t></is></c></row>` + end, text: "\n,1,\n\n2,,a\n"},
	{rows: `<row><c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v></v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>` + end, text: "2,,#DIV/0!\n"},
	{rows: `<row><c><v>1.125</v></c><c t="str"><v>2,5</v></c></row>` + end, text: "1.1250,\"2,5\"\n"},
	{rows: `<row hidden="1"><c><v>1</v></c></row>` + end, text: "1\n", warning: "hidden rows"},
	{rows: `<row><c><v>1</v></c></row>` + end + `<mergeCells><mergeCell ref="A2:A3"/></mergeCells>`, text: "1\n", warning: "A2:A3"},
	{rows: `<row><c><v>1</v></c></row>` + end + `<mergeCells><mergeCell ref="A2:F2"/></mergeCells>`, text: "1\n"},
	{rows: `<row r="3"><c r="C3"><f>A1</f><v/></c></row>` + end, fault: "cell C3: found a formula with no stored value"},
	{rows: `<row><c t="str"><f>A1</f></c></row>` + end, fault: "no stored value"},
	{rows: `<row><c><v>1</v></c></row><row><c>`, fault: "damaged"},
	{rows: `<row r="2"/><row r="1"/>` + end, fault: "row 1 follows row 2"},
	{rows: `<row><c t="s"><v>9</v></c></row>` + end, fault: "damaged"},
}

func TestSheets(t *testing.T) {
	for _, c := range sheets {
		text, warnings, err := csvOf(withRows(t, c.rows))
		if c.fault != "" {
			assert.ErrorAs(t, err, new(*Error), c.rows)
			assert.ErrorContains(t, err, c.fault, c.rows)
			continue
		}
		require.NoError(t, err, c.rows)
		assert.Equal(t, c.text, text, c.rows)
		if assert.Len(t, warnings, min(1, len(c.warning)), c.rows) && c.warning != "" {
			assert.Contains(t, warnings[0], c.warning)
		}
	}
}

func TestSheetThatSpreadsTooFarIsRefused(t *testing.T) {
	rows := `<row><c r="XFD1"><v>1</v></c></row>` + string(bytes.Repeat([]byte("<row><c><v>1</v></c></row>"), 2000))
	_, _, err := csvOf(withRows(t, rows+end))
	assert.ErrorContains(t, err, "limit of 26 million cells")
}

func FuzzSheet(f *testing.F) {
	for _, c := range sheets {
		f.Add(c.rows)
	}
	f.Fuzz(func(t *testing.T, rows string) {
		if _, _, err := csvOf(withRows(t, rows)); err != nil {
			require.ErrorAs(t, err, new(*Error))
		}
	})
}

func FuzzWorkbook(f *testing.F) {
	f.Add(withRows(f, sheets[0].rows))
	f.Fuzz(func(t *testing.T, packed []byte) {
		if _, _, err := csvOf(packed); err != nil {
			require.ErrorAs(t, err, new(*Error))
		}
	})
}
