package scan

import (
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// MaxDepth is the most levels that JSON arrays and objects may nest to.
const MaxDepth = 100

// Kind is the type of a JSON value.
type Kind int

// The kinds of JSON values. A Word is anything that JSON does not allow, such as NaN or a stray comma.
const (
	End Kind = iota
	Object
	Array
	String
	Number
	Bool
	Null
	Word
)

// Token is a scalar, or the opening of an array or an object.
type Token struct {
	Position
	Kind Kind
	// Text is a string's content or the spelling of another scalar. It is valid until the next token is read.
	Text []byte
}

// JSON is a streaming parser that knows the line, the column and the path of each value. encoding/json knows none of
// them, overlooks repeated keys, and holds a whole matrix as text before it yields the first number.
type JSON struct {
	r      io.Reader
	buffer []byte
	unread []byte
	at     Position
	text   []byte
	path   []step
	raw    []byte // what Raw has seen so far, or nil outside it
}

// step is one level of the path: a key, an index, or neither between two members.
type step struct {
	key   string
	index int
}

// NewJSON returns a parser of UTF-8 text.
func NewJSON(r io.Reader) *JSON {
	return &JSON{r: r, buffer: make([]byte, 32<<10), at: Position{1, 1}}
}

// Path names the value being read, as in nodes[2].profit.
func (s *JSON) Path() string {
	const shown = 6
	var path strings.Builder
	for _, step := range s.path[:min(len(s.path), shown)] {
		switch {
		case step.index >= 0:
			path.WriteString("[" + strconv.Itoa(step.index) + "]")
		case step.key == "":
		case Quote(step.key) == `"`+step.key+`"`:
			path.WriteString("." + step.key)
		default:
			path.WriteString("." + Quote(step.key))
		}
	}
	return strings.TrimPrefix(path.String(), ".")
}

// Unexpected returns the error for a token that is not what the format wants here.
func (s *JSON) Unexpected(t Token, expected string) error {
	found := Quote(string(t.Text))
	switch {
	case t.Kind == End:
		found = "the end of the file"
	case t.Kind == Object:
		found = "an object"
	case t.Kind == Array:
		found = "an array"
	case t.Kind == String:
		found = "the string " + found
	case t.Kind != Word && len(t.Text) <= MaxQuoted:
		found = string(t.Text)
	case t.Text[0] == '/' || t.Text[0] == '#':
		found = "a comment, which JSON does not allow"
	}
	return t.Errorf(s.Path(), "found %s, expected %s", found, expected)
}

// peek returns the next byte, or -1 at the end.
func (s *JSON) peek() int {
	if len(s.unread) == 0 && !s.fill() {
		return -1
	}
	return int(s.unread[0])
}

func (s *JSON) fill() bool {
	n, _ := io.ReadAtLeast(s.r, s.buffer, 1) // Text keeps any failure.
	s.unread = s.buffer[:n]
	return n > 0
}

// take consumes the byte that peek returned, which is not a line end.
func (s *JSON) take() byte {
	c := s.unread[0]
	s.unread = s.unread[1:]
	if utf8.RuneStart(c) {
		s.at.Column++
	}
	if s.raw != nil {
		s.raw = append(s.raw, c)
	}
	return c
}

// next skips white space and peeks.
func (s *JSON) next() int {
	for {
		switch c := s.peek(); c {
		case '\n':
			s.at = Position{s.at.Line + 1, 1}
		case ' ', '\t':
			s.at.Column++
		default:
			return c
		}
		s.unread = s.unread[1:]
	}
}

// Position returns where the next value begins.
func (s *JSON) Position() Position {
	s.next()
	return s.at
}

// Opens reports whether the next value begins with a character.
func (s *JSON) Opens(c byte) bool { return s.next() == int(c) }

// Token reads a scalar. At an array or an object it reports the kind and consumes nothing.
func (s *JSON) Token() (Token, error) {
	c := s.next()
	t := Token{Position: s.at}
	switch c {
	case -1:
	case '{':
		t.Kind = Object
	case '[':
		t.Kind = Array
	case '"':
		return s.readString(t)
	default:
		return s.readWord(t)
	}
	return t, nil
}

func (s *JSON) readWord(t Token) (Token, error) {
	s.text = append(s.text[:0], s.take())
	for c := s.peek(); c >= 0 && !endsWord[c] && !endsWord[s.text[0]]; c = s.peek() {
		if s.text = append(s.text, s.take()); len(s.text) > MaxLineSize {
			return t, s.tooLong(t)
		}
	}
	t.Text = s.text
	switch {
	case isJSONNumber(s.text):
		t.Kind = Number
	case string(s.text) == "true", string(s.text) == "false":
		t.Kind = Bool
	case string(s.text) == "null":
		t.Kind = Null
	default:
		t.Kind = Word
	}
	return t, nil
}

var endsWord = [256]bool{' ': true, '\t': true, '\n': true, ',': true, ':': true, '"': true, '[': true, ']': true, '{': true, '}': true}

func isJSONNumber(text []byte) bool {
	i := 0
	skip := func(a, b byte) bool {
		if i < len(text) && (text[i] == a || text[i] == b) {
			i++
			return true
		}
		return false
	}
	digits := func() bool {
		from := i
		for i < len(text) && text[i]-'0' <= 9 {
			i++
		}
		return i > from
	}
	skip('-', '-')
	if !skip('0', '0') && !digits() || skip('.', '.') && !digits() {
		return false
	}
	if skip('e', 'E') {
		if skip('+', '-'); !digits() {
			return false
		}
	}
	return i == len(text)
}

func (s *JSON) readString(t Token) (Token, error) {
	s.text = append(s.text[:0], s.take())
	plain := true
	for escaped, closed := false, false; !closed; {
		switch c := s.peek(); {
		case c < 0 || c == '\n':
			return t, t.Errorf(s.Path(), "found a string that is not closed on its line, expected a closing quote")
		case c < ' ':
			return t, s.at.Errorf(s.Path(), `found the control character %q in a string, expected it to be written \u%04x`, rune(c), c)
		case len(s.text) > MaxLineSize && s.raw == nil:
			return t, s.tooLong(t)
		}
		c := s.take()
		s.text = append(s.text, c)
		closed, escaped = c == '"' && !escaped, c == '\\' && !escaped
		plain = plain && !escaped
	}
	t.Kind, t.Text = String, s.text[1:len(s.text)-1]
	if !plain {
		var decoded string
		if json.Unmarshal(s.text, &decoded) != nil {
			return t, t.Errorf(s.Path(), `found a bad escape in %s, expected \\ for a backslash`, Quote(string(t.Text)))
		}
		t.Text = []byte(decoded)
	}
	return t, nil
}

func (s *JSON) tooLong(t Token) error {
	return t.Errorf(s.Path(), "found a value longer than the limit of %d MiB", MaxLineSize>>20)
}

// Expect reads a scalar of the given kind.
func (s *JSON) Expect(kind Kind, expected string) (Token, error) {
	t, err := s.Token()
	if err == nil && t.Kind != kind {
		err = s.Unexpected(t, expected)
	}
	return t, err
}

// Float returns the value of a token that must be a finite number.
func (s *JSON) Float(t Token, expected string) (float64, error) {
	if t.Kind != Number {
		return 0, s.Unexpected(t, expected)
	}
	v, _ := strconv.ParseFloat(string(t.Text), 64) // The syntax is checked, and an overflow gives ±Inf.
	if math.IsInf(v, 0) {
		return 0, s.Unexpected(t, "a finite number")
	}
	return v, nil
}

// punctuation consumes the byte c.
func (s *JSON) punctuation(c byte, expected string) error {
	if s.next() == int(c) {
		s.take()
		return nil
	}
	t, err := s.Token()
	if err != nil {
		return err
	}
	return s.Unexpected(t, expected)
}

// Array reads an array. It calls element to read each value.
func (s *JSON) Array(expected string, element func(index int) error) error {
	return s.container('[', ']', expected, func(index int) error {
		s.path[len(s.path)-1].index = index
		return element(index)
	})
}

// Object reads an object. It calls member to read the value of each key.
func (s *JSON) Object(expected string, member func(key string, at Position) error) error {
	return s.container('{', '}', expected, func(int) error {
		t, err := s.Expect(String, "a key in double quotes")
		if err != nil {
			return err
		}
		key := string(t.Text)
		s.path[len(s.path)-1].key = key
		if err := s.punctuation(':', "a colon"); err != nil {
			return err
		}
		return member(key, t.Position)
	})
}

func (s *JSON) container(opening, closing byte, expected string, item func(index int) error) error {
	if err := s.punctuation(opening, expected); err != nil {
		return err
	}
	if len(s.path) == MaxDepth {
		return s.at.Errorf(s.Path(), "found nesting deeper than the limit of %d levels", MaxDepth)
	}
	s.path = append(s.path, step{index: -1})
	separator := "a comma or ]"
	if closing == '}' {
		separator = "a comma or }"
	}
	for index := 0; s.next() != int(closing); index++ {
		if index > 0 {
			comma := s.at
			if err := s.punctuation(',', separator); err != nil {
				return err
			}
			if s.next() == int(closing) {
				return comma.Errorf(s.Path(), "found a comma before %c, which JSON does not allow", closing)
			}
		}
		if err := item(index); err != nil {
			return err
		}
		s.path[len(s.path)-1] = step{index: -1}
	}
	s.take()
	s.path = s.path[:len(s.path)-1]
	return nil
}

// Skip checks and discards any value.
func (s *JSON) Skip() error {
	t, err := s.Token()
	switch {
	case err != nil:
		return err
	case t.Kind == Object:
		return s.Object("", func(string, Position) error { return s.Skip() })
	case t.Kind == Array:
		return s.Array("", func(int) error { return s.Skip() })
	case t.Kind == End || t.Kind == Word:
		return s.Unexpected(t, "a JSON value")
	}
	return nil
}

// Raw returns any value as it was written, less its white space.
func (s *JSON) Raw() ([]byte, error) {
	s.raw = []byte{}
	err := s.Skip()
	raw := s.raw
	s.raw = nil
	return raw, err
}

// Finish checks that nothing follows the value that was read.
func (s *JSON) Finish() error {
	_, err := s.Expect(End, "the end of the file")
	return err
}
