package scan

import (
	"slices"
	"strings"
	"unicode"
)

// Fields splits a line of a benchmark format, and drops a comment. A comma is a decimal mark, unless it alone separates the fields.
func Fields(line string) []string {
	line, _, _ = strings.Cut(line, "#")
	fields := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`;:="`, r) })
	if len(fields) == 1 && (strings.Count(fields[0], ",") > 1 || !IsNumber(fields[0])) {
		fields = strings.Split(fields[0], ",")
	}
	for i, field := range fields {
		fields[i] = strings.Trim(field, ",")
	}
	return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
}

// Lines reads the fields of the lines that have any.
type Lines struct {
	text *Text
	line int
	last string
}

// NewLines reads the lines that follow the given number of them.
func NewLines(text *Text, skip int) *Lines {
	text.SkipLines(skip)
	return &Lines{text: text, line: skip}
}

// Next returns the fields of the next line, or nil at the end of the file.
func (r *Lines) Next() ([]string, error) {
	for {
		line, fits := r.text.NextLine()
		if !fits {
			return nil, Line(r.line+1).Errorf("", "found a line longer than the limit of %d MiB", MaxLineSize>>20)
		}
		if line == "" {
			return nil, nil
		}
		r.line++
		r.last = strings.TrimSuffix(line, "\n")
		if fields := Fields(r.last); len(fields) > 0 {
			return fields, nil
		}
	}
}

// Position returns the place of the line that was read last.
func (r *Lines) Position() Position { return Line(r.line) }

// Last returns the text of that line.
func (r *Lines) Last() string { return r.last }
