package instance

import (
	"cmp"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/format"
	"github.com/topstmin/topstmin/instance/internal/matrix"
	"github.com/topstmin/topstmin/instance/internal/sheet"
	"github.com/topstmin/topstmin/internal/scan"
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
	// Matrix, if not nil, holds the travel times: a CSV table, or the reply of OSRM, openrouteservice, Valhalla or Google.
	Matrix io.Reader
	// MatrixFile names Matrix in errors and warnings.
	MatrixFile string
	// MatrixUnit, if not 0, is the unit of the table in Matrix, such as time.Second. Its times are converted to minutes.
	MatrixUnit time.Duration
	// Fleet, if not nil, is a CSV with a row for each vehicle. It replaces the file's vehicles or fleet.
	Fleet io.Reader
	// FleetFile names Fleet in errors and warnings.
	FleetFile string
	// Columns maps a key to the heading of the column that holds it, or to "" if none does. A key that both the stops
	// and the fleet have is the fleet's alone after the prefix "fleet.".
	Columns map[string]string
	// DecimalMark, if not 0, is '.' or ','. It settles numbers such as 1.250 in every CSV.
	DecimalMark rune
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
	warner := func(file string) draft.Warner { return draft.Warner{File: file, To: options.Warn, Note: options.Note} }
	d := draft.New(warner(options.File), checkDraftNode)
	var err error
	if d.Options, err = options.forReaders(); err != nil {
		return nil, inFile("", err)
	}
	if err := readText(r, d.Warner, func(text *scan.Text) error { return format.Read(text, d) }); err != nil {
		return nil, err
	}
	for _, other := range []struct {
		r    io.Reader
		file string
		read func(*scan.Text, *draft.Draft, draft.Warner) error
	}{
		{options.Fleet, cmp.Or(options.FleetFile, "fleet"), sheet.ReadFleet},
		{options.Matrix, cmp.Or(options.MatrixFile, "matrix"), matrix.Read},
	} {
		if w := warner(other.file); other.r != nil {
			if err := readText(other.r, w, func(text *scan.Text) error { return other.read(text, d, w) }); err != nil {
				return nil, err
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(d.Options.Columns)) {
		d.Warnf(scan.Position{}, "--column %s has no effect: no sheet of stops or vehicles has that key", key)
	}
	in, err := settle(d, options)
	return in, inFile(options.File, err)
}

// forReaders checks the options that say how to read, and returns what the readers need of them all.
func (o *ReadOptions) forReaders() (draft.Options, error) {
	options := draft.Options{
		Columns: maps.Clone(o.Columns), Mark: byte(o.DecimalMark), HasMatrix: o.Matrix != nil, HasFleet: o.Fleet != nil,
		HasCapacity: o.Capacity != nil, HasShift: o.ShiftStart != nil || o.ShiftEnd != nil,
	}
	switch o.MatrixUnit {
	case 0:
	case time.Second:
		options.MatrixUnit = draft.Seconds
	case time.Minute:
		options.MatrixUnit = draft.Minutes
	case time.Hour:
		options.MatrixUnit = draft.Hours
	default:
		return options, faultf("--matrix-unit", "found %v, expected seconds, minutes or hours", o.MatrixUnit)
	}
	switch {
	case o.MatrixUnit != 0 && o.Matrix == nil:
		return options, faultf("--matrix-unit", "found no table to convert, expected one after --matrix")
	case o.DecimalMark != 0 && o.DecimalMark != '.' && o.DecimalMark != ',':
		return options, faultf("--decimal-mark", "found %+q, expected a point or a comma", o.DecimalMark)
	}
	return options, sheet.CheckChoices(o.Columns)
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
