package scan

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNumbers(t *testing.T) {
	const refused = -1.0
	for _, c := range []struct {
		delimiter   rune
		other, text string
		want        float64
	}{
		{',', "", "1.5e2", 150},
		{',', "", "1.234", 1.234},
		{',', "", "0,125", 0.125},
		{',', "", "1,234.5", 1234.5},
		{',', "", "1,234,567", 1234567},
		{',', "", "1'234.5", 1234.5},
		{',', "", "1,234", refused},
		{',', "2.5", "1,234", 1234},
		{',', "2,5", "1,234", 1.234},
		{';', "", "1,234", 1.234},
		{';', "", "1.234,5", 1234.5},
		{';', "", "1\u00a0234,5", 1234.5},
		{';', "2.5", "1,234", refused},
		{';', "2,5", "1.234", 1234},
		{';', "2.000,5", "1.234", 1234},
		{'\t', "", "1,234", refused},
		{'\t', "", "1,5E+2", 150},
		{',', "", "1,2,3", refused},
		{',', "", "12 5", refused},
		{',', "", "1_000", refused},
		{',', "", "Inf", refused},
		{',', "", "1e999", refused},
		{',', "", "", refused},
	} {
		numbers := Numbers{Delimiter: c.delimiter}
		numbers.Observe(c.other)
		got, err := numbers.Parse(c.text)
		if err != nil {
			got = refused
		}
		assert.Equal(t, c.want, got, "%q beside %q, parted by %q", c.text, c.other, c.delimiter)
	}
}

func TestStreamPastTheSizeLimitIsCutShort(t *testing.T) {
	text, err := NewText(strings.NewReader(strings.Repeat(" ", 4*headSize)))
	require.NoError(t, err)
	text.source.left = headSize
	n, err := io.Copy(io.Discard, text)
	require.NoError(t, err)
	assert.Less(t, n, int64(2*headSize))
	assert.ErrorContains(t, text.Err(), "limit of 512 MiB")
}

func TestQuoteCutsLongText(t *testing.T) {
	assert.Equal(t, `"`+strings.Repeat("é", MaxQuoted)+`"...`, Quote(strings.Repeat("é", MaxQuoted+1)))
}

func FuzzJSONAgreesWithTheStandardLibrary(f *testing.F) {
	for _, text := range []string{
		` {"a": [1, -0.5e+3, true, null, "\u00e9\\\""], "": {}} `, "[1,]", "[1 2]", "-", "01", "1.e1", `{"a" 1}`, `"\x"`, "nul", "{,}", "[]]",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// The parser reads Text, which is UTF-8 and has no CR.
		if !utf8.ValidString(text) || strings.Contains(text, "\r") || strings.Count(text, "[")+strings.Count(text, "{") > MaxDepth {
			t.Skip()
		}
		s := NewJSON(strings.NewReader(text))
		raw, err := s.Raw()
		if err == nil {
			err = s.Finish()
		}
		var want bytes.Buffer
		require.Equal(t, json.Compact(&want, []byte(text)) == nil, err == nil, err)
		if err == nil {
			require.Equal(t, want.String(), string(raw))
		}
	})
}

func TestQuotesInRecords(t *testing.T) {
	for line, want := range map[string][]string{
		`24" ramp, "a, ""b""" ,c`: {`24" ramp`, `a, "b"`, "c"},
		`"Rose" Cottage,1`:        {`"Rose" Cottage`, "1"},
		"\"a\nb\",":               {"a\nb", ""},
		`"open,1`:                 nil,
		`"a,b" c,1`:               nil,
		"\"a,1\n\"b\",2":          nil,
	} {
		assert.Equal(t, want, Split(strings.Split(line, "\n"), ','), line)
	}
}

func FuzzRecordsAgreeWithTheStandardLibrary(f *testing.F) {
	for _, text := range []string{"a,b\n\n\"c\n\"\"\", d\n", " 1  2 \n", "\t\"a\"\t\n;"} {
		for delimiter := range uint8(4) {
			f.Add(text, delimiter)
		}
	}
	f.Fuzz(func(t *testing.T, content string, k uint8) {
		text, err := NewText(strings.NewReader(content))
		if err != nil || text.Head() != content {
			t.Skip("not plain UTF-8")
		}
		delimiter := rune(",;\t "[k%4])
		strict := csv.NewReader(strings.NewReader(content))
		strict.Comma, strict.FieldsPerRecord, strict.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
		records := NewRecords(text, delimiter, 0)
		for {
			cells, err := strict.Read()
			if err != nil {
				return
			}
			for i := range cells {
				cells[i] = Trim(cells[i])
			}
			if line, _ := strict.FieldPos(0); len(Record{Cells: cells}.Filled()) > 0 {
				record, err := records.Next()
				require.NoError(t, err)
				require.Equal(t, Record{Position: Line(line), Cells: cells}, record)
			}
		}
	})
}
