package scan

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Record is a row of a delimited file, or of a sheet.
type Record struct {
	Position
	// Cells are trimmed of white space.
	Cells []string
	// Typed holds the same cells, if they are a workbook's.
	Typed []Cell
	// Hidden says that the workbook does not show the row.
	Hidden bool
}

// Cell returns a cell, which is empty past the end of the row.
func (r Record) Cell(k int) Cell {
	switch {
	case k >= len(r.Cells):
		return Cell{}
	case r.Typed != nil:
		return r.Typed[k]
	}
	return CellOf(r.Cells[k])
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
	hidden    Position // of the first row that does not show
}

// NewRecords reads the records that follow the given number of lines.
func NewRecords(text *Text, delimiter rune, skip int) *Records {
	text.SkipLines(skip)
	return &Records{text: text, delimiter: delimiter, line: skip}
}

// IsSheet reports whether the records are a workbook's, whose rows end at their last value.
func (r *Records) IsSheet() bool { return r.text.sheet != nil }

// Numbers returns a reader of the numbers that these records have as text. mark is the decimal mark, or 0.
func (r *Records) Numbers(mark byte) Numbers {
	if r.IsSheet() {
		return Numbers{Mark: mark}
	}
	return Numbers{Delimiter: r.delimiter, Mark: mark}
}

// WarnOfUnseen tells where a reader of the workbook sees something else than was read: a hidden row, and merged cells
// among those that matter. Call it at the end of the records.
func (r *Records) WarnOfUnseen(warnf func(Position, string, ...any), matters func(Range) bool) {
	if !r.IsSheet() {
		return
	}
	merged := r.text.sheet.Merged()
	if k := slices.IndexFunc(merged, matters); k >= 0 {
		warnf(Position{Line: merged[k].Top}, "the merged cells %s count for their first cell alone: unmerge them, and fill in each cell", merged[k].Name)
	}
	if r.hidden.Line > 0 {
		warnf(r.hidden, "reading the hidden rows too, such as row %d: delete those that are not meant", r.hidden.Line)
	}
}

// Next returns the next record that is not empty, or one with no cells at the end of the file.
func (r *Records) Next() (Record, error) {
	if r.IsSheet() {
		row, err := r.text.sheet.below(r.line)
		if row.Hidden && r.hidden.Line == 0 {
			r.hidden = row.Position
		}
		return row, err
	}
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
		switch record := (Record{Position: at, Cells: cells}); {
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

var quotedCell = regexp.MustCompile(`"[^"]*"`)

// Delimiter returns the first of tab, semicolon and comma that at least half of the lines hold, or else a space.
// Commas come last since they may be decimal ones.
func (t *Text) Delimiter(lines []string) rune {
	if t.sheet != nil {
		return ','
	}
	var bare []string
	for _, line := range lines {
		if !IsBlank(line) {
			bare = append(bare, quotedCell.ReplaceAllString(line, ""))
		}
	}
	for _, delimiter := range "\t;," {
		count := 0
		for _, line := range bare {
			if strings.ContainsRune(line, delimiter) {
				count++
			}
		}
		if 2*count >= len(bare) {
			return delimiter
		}
	}
	return ' '
}
