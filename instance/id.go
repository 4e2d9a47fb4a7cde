package instance

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// ID names a node. It is a string or a whole number, and is written back as it was given. Ids compare as text, so
// 7 and "7" name the same node: compare their String values.
type ID struct {
	text   string
	number bool
}

// TextID returns the id that is the string s.
func TextID(s string) ID { return ID{text: s} }

// NumberID returns the id that is the whole number n.
func NumberID(n int64) ID { return ID{text: strconv.FormatInt(n, 10), number: true} }

// String returns the text of the id, as it is. Use Quote for a terminal.
func (id ID) String() string { return id.text }

// IsNumber reports whether the id is a whole number rather than a string.
func (id ID) IsNumber() bool { return id.number }

// Quote returns the id as messages show it: a number bare, and a string in quotes, with control characters escaped
// and a very long one cut short.
func (id ID) Quote() string {
	if id.number && len(id.text) <= scan.MaxQuoted {
		return id.text
	}
	return quote(id.text)
}

// MarshalJSON writes the id as a JSON number or string.
func (id ID) MarshalJSON() ([]byte, error) {
	if id.number {
		return []byte(id.text), nil
	}
	return json.Marshal(id.text)
}

// UnmarshalJSON reads a JSON string or whole number.
func (id *ID) UnmarshalJSON(data []byte) error {
	if len(data) > 0 && data[0] == '"' {
		*id = ID{}
		return json.Unmarshal(data, &id.text)
	}
	parsed, ok := wholeNumberID(string(data))
	if !ok {
		return fmt.Errorf("found the id %s, expected a string or a whole number", quote(string(data)))
	}
	*id = parsed
	return nil
}

// wholeNumberID reads a JSON number as an id. Plain digits are kept at any length, since ids are not computed with.
// Forms such as 7.0 and 1e3 are taken where a float64 holds them exactly.
func wholeNumberID(literal string) (ID, bool) {
	if isDigits(strings.TrimPrefix(literal, "-")) {
		return ID{text: literal, number: true}, true
	}
	const exact = 1 << 53
	v, err := strconv.ParseFloat(literal, 64)
	if err != nil || !(v > -exact && v < exact) || v != float64(int64(v)) {
		return ID{}, false
	}
	return NumberID(int64(v)), true
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}
