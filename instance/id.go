package instance

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/topstmin/topstmin/instance/internal/draft"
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
func (id ID) Quote() string { return draft.ID{Text: id.text, Number: id.number}.Quote() }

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
	parsed, ok := draft.WholeNumberID(string(data))
	if !ok {
		return fmt.Errorf("found the id %s, expected a string or a whole number", quote(string(data)))
	}
	*id = idOf(parsed)
	return nil
}

func idOf(id draft.ID) ID { return ID{text: id.Text, number: id.Number} }
