package scan

import (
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
	// Delimiter parts the file's cells. Semicolons suggest decimal commas, and commas suggest decimal points.
	Delimiter rune

	point, comma bool // a number was seen that can only have this decimal mark
	pointGroups  bool // a number such as 1.234,5 was seen
	doubtful     string
}

var (
	twoWays      = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	pointGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)(\.\d*)?$`)
	commaGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+)(,\d*)?$`)
	typography   = strings.NewReplacer("\u2212", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "\u2019", "'")
	fromPoint    = strings.NewReplacer(",", "", " ", "", "'", "")
	fromComma    = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
)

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
	twoWays  bool // the mark may part thousands instead, which would make the value a thousand times larger
	grouped  bool // points part thousands
	unparsed bool
}

func read(text string) reading {
	value, ok := Plain(text)
	mark := byte('.')
	if !ok {
		text = typography.Replace(text)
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
	case r.mark == '.' && !n.comma:
		if n.Delimiter == ';' && !n.point && n.doubtful == "" {
			n.doubtful = text
		}
		return r.value, nil
	case r.mark == ',' && !n.point && (n.comma || n.Delimiter == ';'):
		n.comma = true
		return r.value, nil
	}
	whole := strings.Replace(typography.Replace(text), string(r.mark), "", 1)
	if r.mark == ',' && !n.comma && n.point && n.Delimiter == ',' || r.mark == '.' && !n.point && n.pointGroups {
		return strconv.ParseFloat(whole, 64)
	}
	return 0, fmt.Errorf("found %s, which is ambiguous in this file: write %s for the whole number, or %s0 for the fraction",
		Quote(text), whole, text)
}

// Doubtful returns a number such as 1.234 that was read as a fraction although the file's semicolons hint at a
// country where it is a whole number, or "" if there was none.
func (n *Numbers) Doubtful() string {
	if n.point {
		return ""
	}
	return n.doubtful
}
