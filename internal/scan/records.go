package scan

import (
	"errors"
	"strings"
	"unicode"
)

// Record is a row of a delimited file.
type Record struct {
	Position
	// Cells are trimmed of white space.
	Cells []string
}

// Filled returns the cells up to the last one that is not empty.
func (r Record) Filled() []string {
	cells := r.Cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Records reads a delimited file.
//
// A quote means something only at the beginning of a cell, so 24" stays as it is. A cell that opens a quote must close
// it. encoding/csv offers neither half alone: its strict mode refuses the inches, and its lenient mode lets one stray
// quote swallow the rest of the file.
type Records struct {
	text      *Text
	delimiter rune
	line      int
}

// NewRecords reads the records that follow the given number of lines.
func NewRecords(text *Text, delimiter rune, skip int) *Records {
	text.SkipLines(skip)
	return &Records{text: text, delimiter: delimiter, line: skip}
}

// Next returns the next record that is not empty, or one with no cells at the end of the file.
func (r *Records) Next() (Record, error) {
	for {
		at, size := Line(r.line+1), 0
		cells, err := splitRecord(r.delimiter, func() (string, bool) {
			line, fits := r.text.NextLine()
			if size += len(line); !fits {
				size = MaxLineSize + 1
			}
			r.line++
			return strings.TrimSuffix(line, "\n"), line != "" && size <= MaxLineSize
		})
		switch record := (Record{at, cells}); {
		case size > MaxLineSize:
			return Record{}, at.Errorf("", "found a row longer than the limit of %d MiB", MaxLineSize>>20)
		case err != nil:
			return Record{}, at.Errorf("", "%v", err)
		case cells == nil:
			return Record{}, nil
		case len(record.Filled()) > 0 && !isFence(cells):
			return record, nil
		}
	}
}

// isFence reports whether a line only marks the edge of text that was copied from Markdown.
func isFence(cells []string) bool { return len(cells) == 1 && strings.HasPrefix(cells[0], "```") }

// Split returns the cells of the record that begins with the first of the lines, or none if it is malformed.
func Split(lines []string, delimiter rune) []string {
	cells, _ := splitRecord(delimiter, func() (line string, ok bool) {
		if ok = len(lines) > 0; ok {
			line, lines = lines[0], lines[1:]
		}
		return line, ok
	})
	return cells
}

var errQuote = errors.New(`found a stray or unclosed quote, expected a cell that holds a quote to be written "like ""this"""`)

// splitRecord reads one record from as many lines as it takes. It returns nil if there is no line.
func splitRecord(delimiter rune, nextLine func() (string, bool)) ([]string, error) {
	line, more := nextLine()
	if !more {
		return nil, nil
	}
	separator := string(delimiter)
	isPadding := func(r rune) bool { return unicode.IsSpace(r) && (r != '\t' || delimiter != '\t') }
	cells := make([]string, 0, 1+strings.Count(line, separator))
	for more {
		var quoted, rest string
		line = strings.TrimLeftFunc(line, isPadding)
		if !strings.HasPrefix(line, `"`) {
			rest, line, more = strings.Cut(line, separator)
			cells = append(cells, Trim(rest))
			continue
		}
		quoted, line, more = unquote(line[1:], nextLine)
		if !more {
			return nil, errQuote
		}
		rest, line, more = strings.Cut(line, separator)
		if Trim(rest) != "" {
			// As in "Rose" Cottage. If the quotes hid a boundary, there is no telling where the cell ends.
			if strings.ContainsAny(quoted, "\n"+separator) || strings.Count(rest, `"`)%2 == 1 {
				return nil, errQuote
			}
			quoted = `"` + quoted + `"` + rest
		}
		cells = append(cells, Trim(quoted))
	}
	return cells, nil
}

// unquote reads up to the quote that closes a cell, and returns the cell's text and the rest of that line.
func unquote(line string, nextLine func() (string, bool)) (text, rest string, closed bool) {
	var cell strings.Builder
	for {
		part, after, found := strings.Cut(line, `"`)
		cell.WriteString(part)
		switch {
		case !found:
			cell.WriteByte('\n')
			if line, found = nextLine(); !found {
				return "", "", false
			}
		case strings.HasPrefix(after, `"`):
			cell.WriteByte('"')
			line = after[1:]
		default:
			return cell.String(), after, true
		}
	}
}

// Trim removes white space, also of the kinds that have no width, from both ends of a cell.
func Trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' })
}
