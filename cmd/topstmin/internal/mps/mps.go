// Package mps reads linear programs in fixed or free MPS format, gzipped or not.
//
// The first N row is the objective, and further N rows become rows without bounds. Integrality is read and counted,
// but the result is the linear relaxation.
package mps

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/simplex"
)

const (
	maxBytes = 512 << 20 // after decompression
	maxLine  = 1 << 16
	infinite = 1e30 // the format's stand-in for a missing bound
)

// Model is the content of a file.
type Model struct {
	Name string
	// Problem always minimises: the costs of a file that maximises are negated.
	Problem  simplex.Problem
	Maximise bool
	// Constant is added to the file's objective.
	Constant float64
	// Integers counts the columns whose integrality was dropped.
	Integers int
}

// Objective converts an objective value of Problem into the file's own terms.
func (m *Model) Objective(minimum float64) float64 {
	if m.Maximise {
		return m.Constant - minimum
	}
	return m.Constant + minimum
}

// Error is a fault in a file's content.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Read reads a model. A fault in the text is reported as an [*Error].
func Read(r io.Reader) (*Model, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	// Only fixed columns allow blanks in names, and only free format allows long ones. If neither reading works,
	// the one that got further has the more telling fault.
	model, free := parse(text, false)
	if free == nil {
		return model, nil
	}
	model, fixed := parse(text, true)
	switch {
	case fixed == nil:
		return model, nil
	case fixed.Line > free.Line:
		return nil, fixed
	default:
		return nil, free
	}
}

func readText(r io.Reader) (string, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return "", fmt.Errorf("reading the gzip header: %w", err)
		}
		r = unzipped
	}
	var text strings.Builder
	if _, err := io.Copy(&text, io.LimitReader(r, maxBytes+1)); err != nil {
		return "", fmt.Errorf("reading the MPS file: %w", err)
	}
	if text.Len() > maxBytes {
		return "", fmt.Errorf("the MPS file is larger than the limit of %d MiB", maxBytes>>20)
	}
	return strings.TrimPrefix(text.String(), "\ufeff"), nil
}

func parse(text string, fixed bool) (*Model, *Error) {
	p := parser{rowIndex: map[string]int{}, columnIndex: map[string]int{}, sets: map[string]string{}}
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimRight(line, " \t\r\n")
		var err error
		switch {
		case len(line) > maxLine:
			err = fmt.Errorf("the line is longer than %d bytes", maxLine)
		case line == "" || line[0] == '*':
		case line[0] != ' ' && line[0] != '\t':
			err = p.header(line)
		case fixed && p.section != "OBJSENSE":
			if err = p.splitFixed(line); err == nil {
				err = p.record(p.fields)
			}
		default:
			p.fields = p.fields[:0]
			for field := range strings.FieldsSeq(line) {
				p.fields = append(p.fields, field)
			}
			err = p.record(p.fields)
		}
		if err == nil && p.section == "ENDATA" {
			if err = p.finish(); err == nil {
				return &p.model, nil
			}
		}
		if err != nil {
			return nil, &Error{number, err}
		}
	}
	return nil, &Error{max(number, 1), errors.New("the file ends without ENDATA")}
}

// splitFixed cuts a line at the columns of the fixed format, and leaves out empty fields.
func (p *parser) splitFixed(line string) error {
	p.fields = p.fields[:0]
	end := 0
	for _, field := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {maxLine, maxLine}} {
		from, to := min(field[0], len(line)), min(field[1], len(line))
		if gap := strings.TrimSpace(line[end:from]); gap != "" {
			return fmt.Errorf("%.40q lies outside the fields of the fixed format", gap)
		}
		if field := strings.TrimSpace(line[from:to]); field != "" {
			p.fields = append(p.fields, field)
		}
		end = to
	}
	return nil
}

// parseBound reads a number that may be infinite. Fortran's exponent letter D is accepted.
func parseBound(field string) (float64, error) {
	x, err := strconv.ParseFloat(field, 64)
	if err != nil {
		x, err = strconv.ParseFloat(strings.Replace(strings.ToUpper(field), "D", "E", 1), 64)
	}
	if err != nil || math.IsNaN(x) {
		return 0, fmt.Errorf("%.40q is not a number", field)
	}
	if math.Abs(x) >= infinite {
		x = math.Copysign(math.Inf(1), x)
	}
	return x, nil
}

func parseFinite(field string) (float64, error) {
	x, err := parseBound(field)
	if math.IsInf(x, 0) {
		return 0, fmt.Errorf("%.40q is too large; want a magnitude below 1e30", field)
	}
	return x, err
}
