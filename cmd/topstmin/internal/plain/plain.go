package plain

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// active reports whether r acts on the display or on the text around it, or is illegal in XML.
// Joiners are left alone: several scripts are spelt with them.
func active(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point)
}

// Line spells out control characters and invalid bytes as Go escapes, such as \x1b and \n.
func Line(s string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if active(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(s[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

// Lines is Line for a message that has line breaks and indents of its own.
func Lines(s string) string {
	lines := strings.Split(strings.ReplaceAll(s, "\t", "  "), "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

var negativeNumber = regexp.MustCompile(`^-[0-9]+$`)

// Cell is Line for a CSV field. What a spreadsheet would take for a formula gets a leading apostrophe.
func Cell(s string) string {
	s = Line(s)
	if strings.IndexAny(strings.TrimSpace(s), "=+-@") == 0 && !negativeNumber.MatchString(s) {
		return "'" + s
	}
	return s
}

// JSON escapes the control characters that encoding/json lets through. The document's value is unchanged.
func JSON(document []byte) []byte {
	out := make([]byte, 0, len(document))
	for _, r := range string(document) {
		if r < '\x7f' || !active(r) {
			out = utf8.AppendRune(out, r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return out
}

// Number writes a profit or a time for people: at most six decimals, or three digits of a tiny one.
func Number(x float64) string {
	if x != 0 && x > -1e-4 && x < 1e-4 {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
}

// Count writes n and a noun that takes an s in the plural.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// Percent writes a gap, and never rounds a positive one to zero.
func Percent(gap float64) string {
	if gap > 0 && gap < 1e-4 {
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*gap)
}
