package scan

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Numbers reads the numbers of one file as a spreadsheet may have written them: with a decimal point or a decimal
// comma, and with or without marks between thousands.
//
// Only the forms 1,234 and 1.234 can be read in two ways. They are settled by the file's other numbers, so show
// those to Observe first.
type Numbers struct {
	// Delimiter separates the file's cells, and is 0 in a workbook. Semicolons suggest decimal commas, and commas
	// suggest decimal points.
	Delimiter rune
	// Mark, if not 0, is the decimal mark that the user stated.
	Mark byte

	point, comma bool   // a number was seen that can only have this decimal mark
	pointGroups  bool   // a number such as 1.234,5 was seen
	commaGuessed bool   // 1,234 was read as a fraction on the word of the semicolons
	assumed      string // a number whose mark was taken for one between thousands, on little evidence
}

var (
	twoWays      = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	pointGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)(\.\d*)?$`)
	commaGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+)(,\d*)?$`)
	typography   = strings.NewReplacer("\u2212", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "\u2019", "'")
	marks        = strings.NewReplacer(".", "", ",", "")
	fromPoint    = strings.NewReplacer(",", "", " ", "", "'", "")
	fromComma    = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
)

func usual(text string) string { return typography.Replace(strings.Map(narrow, text)) }

// Plain reads a finite decimal number as programs write it. Unlike strconv, it takes no NaN, Inf or hexadecimal.
func Plain(text string) (float64, bool) {
	for i := range len(text) {
		if c := text[i]; c-'0' > 9 && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil
}

// PlainAt reads a number of a benchmark format. Those never mark thousands, so a comma is a decimal comma.
func PlainAt(text, key string, at Position) (float64, error) {
	v, ok := Plain(strings.Replace(text, ",", ".", 1))
	if !ok {
		return 0, at.Errorf(key, "found %s, expected a finite number", Quote(text))
	}
	return v, nil
}

// IsDigits reports whether a text is one or more digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// reading is a number's value, and the decimal mark that its spelling implies: '.', ',' or 0 for neither.
type reading struct {
	value    float64
	mark     byte
	twoWays  bool // the mark may separate thousands instead, which would make the value a thousand times larger
	grouped  bool // points separate thousands
	unparsed bool
}

func read(text string) reading {
	value, ok := Plain(text)
	mark := byte('.')
	if !ok {
		text = usual(text)
		plain := text
		switch {
		case isTwoWays(text), !strings.ContainsAny(text, ". '") && strings.Count(text, ",") == 1:
			if plain = strings.Replace(text, ",", ".", 1); plain != text {
				mark = ','
			}
		case pointGrouped.MatchString(text):
			plain = fromPoint.Replace(text)
		case commaGrouped.MatchString(text):
			plain, mark = fromComma.Replace(text), ','
		}
		value, ok = Plain(plain)
	}
	if !strings.ContainsAny(text, ".,") {
		mark = 0
	}
	return reading{value: value, mark: mark, twoWays: isTwoWays(text), grouped: mark == ',' && strings.Contains(text, "."), unparsed: !ok}
}

func isTwoWays(text string) bool {
	return len(text) > 4 && (text[len(text)-4] == '.' || text[len(text)-4] == ',') && twoWays.MatchString(text)
}

// IsNumber reports whether a text is a number under any convention.
func IsNumber(text string) bool { return !read(text).unparsed }

// Observe notes what a cell shows about the file's decimal mark.
func (n *Numbers) Observe(text string) { n.note(read(text)) }

// ObserveSmall is Observe for a number that is below a thousand, such as a latitude.
func (n *Numbers) ObserveSmall(text string) {
	r := read(text)
	r.twoWays = false
	n.note(r)
}

func (n *Numbers) note(r reading) {
	if !r.unparsed && !r.twoWays {
		n.point, n.comma = n.point || r.mark == '.', n.comma || r.mark == ','
		n.pointGroups = n.pointGroups || r.grouped
	}
}

// Parse returns the value of a cell. The error says what was found and what was expected.
func (n *Numbers) Parse(text string) (float64, error) {
	r := read(text)
	n.note(r)
	switch {
	case text == "":
		return 0, errors.New("found nothing, expected a number")
	case r.unparsed:
		return 0, fmt.Errorf("found %s, expected a finite number, with no unit", Quote(text))
	case !r.twoWays:
		return r.value, nil
	case r.mark == n.Mark:
		return r.value, nil
	case n.Mark != 0:
	case r.mark == '.' && !n.comma && !n.commaGuessed:
		return r.value, nil
	case r.mark == ',' && !n.point && (n.comma || n.Delimiter == ';'):
		n.commaGuessed = true
		return r.value, nil
	case r.mark == ',' && !n.comma && n.point && n.Delimiter == ',', r.mark == '.' && !n.point && n.pointGroups:
	case r.mark == ',' && !n.comma && n.point && n.Delimiter != ';', r.mark == '.' && !n.point && n.comma:
		n.assumed = cmp.Or(n.assumed, text)
	default:
		return 0, Doubt{Example: text}
	}
	return strconv.ParseFloat(unmarked(text), 64)
}

// unmarked returns a number that can be read in two ways as the whole number.
func unmarked(text string) string { return marks.Replace(usual(text)) }

// markOf returns the name of the mark in a number that can be read in two ways, and the name of the other mark.
func markOf(text string) (own, other string) {
	if strings.Contains(text, ",") {
		return "comma", "point"
	}
	return "point", "comma"
}

// Assumed says that a mark was taken for one between thousands, or returns "" if there is no need.
func (n *Numbers) Assumed() string {
	if n.assumed == "" {
		return ""
	}
	own, other := markOf(n.assumed)
	return fmt.Sprintf("reading %s as %s, since other numbers have a decimal %s: if it is a fraction, add --decimal-mark %s",
		n.assumed, unmarked(n.assumed), other, own)
}

// Doubt is a number such as 1.234 that may be a fraction or a whole number.
type Doubt struct {
	// Example is empty if there is no doubt.
	Example string
	// Grave says that the fraction is the less likely reading.
	Grave bool
}

func (d Doubt) Error() string {
	own, other := markOf(d.Example)
	return fmt.Sprintf("found %s, which is ambiguous in this file: write %s for the whole number, or %s0 for the fraction; "+
		"or add --decimal-mark %s for the first, or --decimal-mark %s for the second", Quote(d.Example), unmarked(d.Example), d.Example, other, own)
}

// Warning says that the number was read as a fraction.
func (d Doubt) Warning() string {
	own, other := markOf(d.Example)
	return fmt.Sprintf("reading the %s in %s as a decimal %s, not as a mark between thousands: if it is one, add --decimal-mark %s",
		own, d.Example, own, other)
}

// Doubt looks back at numbers of one kind that were read in a file which shows no decimal mark. A number such as 2.460
// was read as a fraction, and is in doubt where the delimiter suggests another country, or where whole numbers stand
// beside it: a format that writes 2.460 for a fraction writes 600.000 too. In a table of times, which are all alike,
// less evidence is needed.
func (n *Numbers) Doubt(cells []string, times bool) Doubt {
	const sentinel = 999 // stands for no road
	var example string
	padded, bare, whole := false, false, 0.0
	for _, cell := range cells {
		switch r := read(cell); {
		case n.Mark != 0 || n.point || n.comma, !r.unparsed && r.value >= 1000 && IsDigits(cell):
			return Doubt{}
		case r.twoWays:
			example, padded = cmp.Or(example, cell), padded || strings.HasSuffix(cell, "0")
		case !r.unparsed && r.value != sentinel:
			bare, whole = true, max(whole, r.value)
		}
	}
	abroad := strings.Contains(example, ".") && n.Delimiter != ','
	switch {
	case example == "":
	case times && whole >= 100 && (padded || n.Delimiter != ','):
		return Doubt{Example: example, Grave: true}
	case padded && (bare || times), abroad && whole > 0, whole >= 100 && (times || n.Delimiter != ','), abroad && (n.Delimiter == ';' || times && n.Delimiter == '\t'):
		return Doubt{Example: example}
	}
	return Doubt{}
}
