package scan

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Look returns what a name looks like: one spelling for all the kinds of spaces, dashes, apostrophes and accents, and
// nothing for characters that do not show.
func Look(name string) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case r < unicode.MaxASCII:
			return r
		case unicode.Is(unicode.Cf, r):
			return -1
		case unicode.Is(unicode.Dash, r):
			return '-'
		case r == '\u2018', r == '\u2019', r == '\u02BC':
			return '\''
		}
		return narrow(r)
	}, name)
	return strings.Join(strings.Fields(norm.NFC.String(plain)), " ")
}

// narrow returns the ASCII character for its full-width form, as East Asian keyboards type it.
func narrow(r rune) rune {
	if r >= '！' && r <= '～' {
		return r - '！' + '!'
	}
	return r
}

// Fold is Look, whatever the letter case.
func Fold(name string) string { return strings.ToLower(Look(name)) }

// Loose is Fold without accents, punctuation and spaces, but for a gap between two digits.
func Loose(name string) string {
	var loose []rune
	gap := false
	for _, r := range norm.NFD.String(Fold(name)) {
		switch {
		case unicode.Is(unicode.Mn, r):
		case !unicode.IsLetter(r) && !unicode.IsNumber(r):
			gap = true
		case gap && unicode.IsDigit(r) && (loose == nil || unicode.IsDigit(loose[len(loose)-1])):
			loose, gap = append(loose, ' ', r), false
		default:
			loose, gap = append(loose, r), false
		}
	}
	if loose == nil {
		return Fold(name)
	}
	return string(loose)
}

var noneMarks = []string{"n/a", "#n/a", "n.a.", "na", "none", "(none)", "(blank)", "null", "nil", "nan", "/", "."}

// IsNone reports whether a cell holds a mark that people or programs write in place of nothing.
func IsNone(cell string) bool {
	if cell == "" || cell[0]-'0' <= 9 {
		return false
	}
	folded := Fold(cell)
	return strings.Trim(folded, "- ") == "" || slices.Contains(noneMarks, folded)
}
