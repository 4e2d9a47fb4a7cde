// Package mps reads linear programs in fixed or free MPS format, gzipped or not, in one pass.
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
	"io/fs"
	"math"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/simplex"
)

const (
	maxLine  = 1 << 16
	infinite = 1e30 // the format's stand-in for a missing bound
)

// limits bound the memory that a file can ask for.
type limits struct {
	bytes   int64 // after decompression
	names   int   // of rows and columns together
	entries int
}

var fileLimits = limits{bytes: 512 << 20, names: 2_000_000, entries: 10_000_000}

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
	// Warnings name the forms in the file that solvers read in different ways.
	Warnings []string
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
	Line int // 0 for a fault of the whole file
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Err.Error()
	}
	return fmt.Sprintf("line %d: %v", e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Read reads a model. Any fault but one of r itself is reported as an [*Error].
func Read(r io.Reader) (*Model, error) { return read(r, fileLimits) }

func read(r io.Reader, most limits) (*Model, error) {
	tooLarge := &Error{Err: fmt.Errorf("the MPS file is larger than the limit of %d MiB", most.bytes>>20)}
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > most.bytes {
			return nil, tooLarge
		}
	}
	buffered := bufio.NewReader(r)
	text := &io.LimitedReader{R: buffered, N: most.bytes + 1}
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(magic) == "\x1f\x8b" {
		if text.R, err = gzip.NewReader(buffered); err != nil {
			return nil, readFault(err)
		}
	}
	p := parser{most: most, sets: map[string]string{}}
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, maxLine), maxLine)
	// What follows ENDATA is read too, since a gzipped file ends in its checksum.
	for lines.Scan() && lines.Err() == nil && text.N > 0 {
		if p.line++; p.section != "ENDATA" {
			if err := p.readLine(lines.Text()); err != nil {
				return nil, &Error{p.line, err}
			}
		}
	}
	switch err := lines.Err(); {
	case text.N == 0:
		return nil, tooLarge
	case errors.Is(err, bufio.ErrTooLong):
		return nil, &Error{p.line + 1, fmt.Errorf("the line is longer than %d bytes", maxLine)}
	case err != nil:
		return nil, readFault(err)
	case p.section != "ENDATA":
		return nil, &Error{max(p.line, 1), errors.New("the file ends without ENDATA")}
	}
	return p.finish(), nil
}

// readFault tells damaged compression from a failure of the system.
func readFault(err error) error {
	if errors.As(err, new(*fs.PathError)) {
		return err
	}
	return &Error{Err: fmt.Errorf("the gzipped file is damaged: %w", err)}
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
