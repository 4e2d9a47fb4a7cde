package scan

import (
	"fmt"
	"strconv"
	"strings"
)

// Position is a place in a file. Both parts count from 1, and are 0 if unknown.
type Position struct{ Line, Column int32 }

// Line returns the position of a whole line.
func Line(line int) Position { return Position{Line: int32(line)} }

// Error is a fault in the content of a file.
type Error struct {
	Position
	Key, Message string
	// File is empty until the error leaves the reader of its file.
	File string
}

func (e *Error) Error() string { return e.Message }

// Errorf returns the error for a fault at a position, in the value of a key.
func (p Position) Errorf(key, format string, args ...any) error {
	return &Error{Position: p, Key: key, Message: fmt.Sprintf(format, args...)}
}

// Locate returns "file:line:column: key: text", without the parts that are not known.
func (p Position) Locate(file, key, text string) string {
	place := file
	if strings.ContainsFunc(place, func(r rune) bool { return !strconv.IsGraphic(r) || r == '\uFFFD' }) {
		place = strconv.Quote(place)
	}
	if p.Line > 0 {
		if place == "" {
			place = "input"
		}
		place += ":" + strconv.Itoa(int(p.Line))
		if p.Column > 0 {
			place += ":" + strconv.Itoa(int(p.Column))
		}
	}
	for _, prefix := range []string{key, place} {
		if prefix != "" {
			text = prefix + ": " + text
		}
	}
	return text
}

// MaxQuoted is the most characters of the user's text that a message repeats.
const MaxQuoted = 60

// Quote makes the user's text safe for a message.
func Quote(s string) string { return quote(s, MaxQuoted) }

// QuoteLong is Quote for a whole sentence, such as a server's message.
func QuoteLong(s string) string { return quote(s, 8*MaxQuoted) }

func quote(s string, most int) string {
	count := 0
	for i := range s {
		if count++; count > most {
			return strconv.Quote(s[:i]) + "..."
		}
	}
	return strconv.Quote(s)
}
