package scan

import (
	"bytes"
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
