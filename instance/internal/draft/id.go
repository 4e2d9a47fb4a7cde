package draft

import (
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/internal/scan"
)

// ID is an id as a file writes it. The zero ID is none.
type ID struct {
	Text   string
	Number bool
}

// TextID returns the id that is the string s.
func TextID(s string) ID { return ID{Text: s} }

// NumberID returns the id that is the whole number n.
func NumberID(n int64) ID { return ID{Text: strconv.FormatInt(n, 10), Number: true} }

// Quote returns the id as messages show it.
func (id ID) Quote() string {
	if id.Number && len(id.Text) <= scan.MaxQuoted {
		return id.Text
	}
	return scan.Quote(id.Text)
}

// WholeNumberID reads a JSON number as an id. Plain digits are kept at any length, since ids are not computed with.
// Forms such as 7.0 and 1e3 are taken where a float64 holds them exactly.
func WholeNumberID(literal string) (ID, bool) {
	if scan.IsDigits(strings.TrimPrefix(literal, "-")) {
		return ID{Text: literal, Number: true}, true
	}
	const exact = 1 << 53
	v, err := strconv.ParseFloat(literal, 64)
	if err != nil || !(v > -exact && v < exact) || v != float64(int64(v)) {
		return ID{}, false
	}
	return NumberID(int64(v)), true
}
