package mps

import (
	"fmt"
	"strings"
)

// Only the fixed format allows blanks in names, and only the free one allows long names. Most lines read the same in
// both, so a file's format stays open until a line settles it.
type format int

const (
	eitherFormat format = iota
	freeFormat
	fixedFormat
)

func (p *parser) readLine(line string) error {
	if p.line == 1 {
		line = strings.TrimPrefix(line, "\ufeff")
	}
	switch line = strings.TrimRight(line, " \t\r"); {
	case line == "" || line[0] == '*':
		return nil
	case line[0] != ' ' && line[0] != '\t':
		return p.header(line)
	case p.section == "OBJSENSE":
		return p.record(p.splitFree(line))
	case p.format == fixedFormat:
		fields, err := p.splitFixed(line)
		if err != nil {
			return err
		}
		return p.record(fields)
	case p.format == eitherFormat:
		fields, err := p.splitFixed(line)
		if err != nil {
			p.format = freeFormat
		} else if p.fits(fields) && !p.fits(p.splitFree(line)) {
			p.format = fixedFormat
			return p.readLine(line)
		}
	}
	return p.record(p.splitFree(line))
}

// opensComment reports whether a field, after so many others, is a dollar sign's comment and not a name.
func (p *parser) opensComment(field string, before int) bool {
	return before >= 2 && strings.HasPrefix(field, "$") && !p.rowNames.has(field) && !p.columnNames.has(field)
}

// splitFree cuts a line at its blanks. The result lasts until the next split.
func (p *parser) splitFree(line string) []string {
	p.fields = p.fields[:0]
	for field := range strings.FieldsSeq(line) {
		if p.opensComment(field, len(p.fields)) {
			break
		}
		p.fields = append(p.fields, field)
	}
	return p.fields
}

// splitFixed cuts a line at the columns of the fixed format, and leaves out empty fields.
func (p *parser) splitFixed(line string) ([]string, error) {
	p.fields = p.fields[:0]
	end := 0
	for _, field := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {maxLine, maxLine}} {
		from, to := min(field[0], len(line)), min(field[1], len(line))
		if gap := strings.TrimSpace(line[end:from]); gap != "" {
			return nil, fmt.Errorf("%.40q lies outside the fields of the fixed format", gap)
		}
		field := strings.TrimSpace(line[from:to])
		if p.opensComment(field, len(p.fields)) {
			break
		}
		if field != "" {
			p.fields = append(p.fields, field)
		}
		end = to
	}
	return p.fields, nil
}

// fits reports whether a record has as many fields as its section wants, with declared names in their places.
func (p *parser) fits(fields []string) bool {
	n := len(fields)
	namesRows := n >= 2 && n <= 5 && p.rowNames.has(fields[n-2]) && (n < 4 || p.rowNames.has(fields[n-4]))
	switch p.section {
	case "ROWS":
		return n == 2
	case "COLUMNS":
		return n%2 == 1 && namesRows || n == 3 && fields[1] == "'MARKER'"
	case "BOUNDS":
		if n == 0 {
			return false
		}
		_, _, _, err := p.boundFields(strings.ToUpper(fields[0]), fields[1:])
		return err == nil
	}
	return namesRows
}
