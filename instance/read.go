package instance

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/format"
	"github.com/topstmin/topstmin/instance/internal/matrix"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

// ReadOptions supply what a file lacks, or override what it says. The zero value takes the file as it is.
type ReadOptions struct {
	// File names the input in errors and warnings.
	File string
	// Vehicles, if not 0, is the size of the fleet.
	Vehicles int
	// MaxDuration, if not nil, is the limit on each route. ShiftEnd is the other way to give it, and either replaces
	// both of the instance's. Like ShiftStart and Capacity, they leave a vehicle's own values alone.
	MaxDuration, ShiftEnd *float64
	// ShiftStart, if not nil, is when routes are at their start.
	ShiftStart *float64
	// Capacity, if not nil, is the most that a vehicle carries.
	Capacity *float64
	// ClockTimes sets the instance's ClockTimes, even if the files have none.
	ClockTimes bool
	// Start and End, if not empty, are the ids of nodes. End may be "open".
	Start, End string
	// Speed, if not 0, is in km/h.
	Speed float64
	// Matrix, if not nil, holds the travel times: a square CSV table, or the reply of OSRM's table service.
	Matrix io.Reader
	// MatrixFile names Matrix in errors and warnings.
	MatrixFile string
	// Warn, if not nil, is told of whatever was ignored or assumed. The text is one line, and is safe to print.
	Warn func(string)
	// Note, if not nil, is told in place of Warn of the assumptions that are most likely right.
	Note func(string)
}

// ReadFile is [Read] for the file at a path. An instance that has no name is named after the file.
func ReadFile(path string, options ReadOptions) (*Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if options.File == "" {
		options.File = path
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, inFile(options.File, faultf("", "found a directory, expected a file"))
	}
	in, err := Read(file, options)
	if err == nil && in.Name == "" {
		base := filepath.Base(path)
		in.Name = strings.ToValidUTF8(strings.TrimSuffix(base, filepath.Ext(base)), "?")
	}
	return in, err
}

// Read reads a valid instance from JSON, CSV stops, OPLib, or Chao's or TOPTW's text, which it tells apart by their
// content. The text may be UTF-8, UTF-16 or Windows-1252, of at most 512 MiB. A fault in the content or in the options is an
// [*InputError]; any other error comes from a reader.
func Read(r io.Reader, options ReadOptions) (*Instance, error) {
	d := draft.New(draft.Warner{File: options.File, To: options.Warn, Note: options.Note}, checkDraftNode)
	if err := readText(r, d.Warner, func(text *scan.Text) error { return format.Read(text, d) }); err != nil {
		return nil, err
	}
	if options.Matrix != nil {
		w := draft.Warner{File: cmp.Or(options.MatrixFile, "matrix"), To: options.Warn, Note: options.Note}
		err := readText(options.Matrix, w, func(text *scan.Text) (err error) {
			d.TravelTimes, err = matrix.Read(text, d, w)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	in, err := settle(d, options)
	return in, inFile(options.File, err)
}

// readText decodes a file for a parser, and names the file in any fault.
func readText(r io.Reader, w draft.Warner, parse func(*scan.Text) error) error {
	text, err := scan.NewText(r)
	if err != nil {
		return inFile(w.File, err)
	}
	if err = parse(text); text.Err() != nil {
		err = text.Err()
	}
	if text.Legacy() {
		w.Warnf(scan.Position{}, "the file is not UTF-8, and is read as Windows-1252: if letters come out wrong, save it as UTF-8")
	}
	return inFile(w.File, err)
}
