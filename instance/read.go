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
	// Capacities, if not nil, is that for each kind of load. Either replaces both of the instance's.
	Capacities map[string]float64
	// MaxStops and Breaks, if not nil, replace the instance's.
	MaxStops *int
	Breaks   []Break
	// ClockTimes sets the instance's ClockTimes, even if the files have none.
	ClockTimes bool
	// Start and End, if not empty, are the ids of nodes. End may be "open".
	Start, End string
	// Depot, if not empty, adds the start and the end, as the first node: a position such as "52.4,-1.1", or a label of
	// the travel times. All the file's own nodes are then customers, unless one of them is that place and asks for nothing.
	Depot string
	// Speed, if not 0, is in km/h.
	Speed float64
	// Matrix, if not nil, holds the travel times: a CSV table, or the reply of OSRM, openrouteservice, Valhalla or Google.
	Matrix io.Reader
	// MatrixFile names Matrix in errors and warnings.
	MatrixFile string
	// MoreMatrices are further pieces of the travel times. All pieces, Matrix too, must then name their places. Where
	// they overlap, the last counts.
	MoreMatrices []NamedReader
	// MatrixUnit, if not 0, is the unit of the table in Matrix, such as time.Second. Its times are converted to minutes.
	MatrixUnit time.Duration
	// Fleet, if not nil, is a CSV with a row for each vehicle. It replaces the file's vehicles or fleet.
	Fleet io.Reader
	// FleetFile names Fleet in errors and warnings.
	FleetFile string
	// Columns maps a key to the heading of the column that holds it, or to "" if none does. A key that both the stops
	// and the fleet have is the fleet's alone after the prefix "fleet.". A heading such as "#2" is a position, from 1.
	Columns map[string]string
	// Values gives numbers to the words of a sheet's profit column, whatever their letter case.
	Values map[string]float64
	// DecimalMark, if not 0, is '.' or ','. It settles numbers such as 1.250 in every CSV.
	DecimalMark rune
	// Warn, if not nil, is told of whatever was ignored or assumed. The text is one line, and is safe to print.
	Warn func(string)
	// Note, if not nil, is told in place of Warn of the assumptions that are most likely right.
	Note func(string)
}

// NamedReader is the content of a file, and its name for errors and warnings.
type NamedReader struct {
	Name    string
	Content io.Reader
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
	d := draft.New(options.warner(options.File), checkDraftNode)
	var err error
	if d.Options, err = options.forReaders(); err != nil {
		return nil, inFile("", err)
	}
	var files openFiles
	if err := files.finish(files.readInto(d, r, &options)); err != nil {
		return nil, inFile(options.File, err)
	}
	in, err := settle(d, options)
	return in, inFile(options.File, err)
}

func (o *ReadOptions) warner(file string) draft.Warner {
	return draft.Warner{File: file, To: o.Warn, Note: o.Note}
}

// openFiles are the files of one instance.
type openFiles []draft.File

func (files *openFiles) open(r io.Reader, w draft.Warner) (*scan.Text, error) {
	text, err := scan.NewText(r)
	if err == nil {
		*files = append(*files, draft.File{Text: text, Warner: w})
	}
	return text, w.Blame(err)
}

// readInto reads the stops, the fleet and the travel times, in that order.
func (files *openFiles) readInto(d *draft.Draft, r io.Reader, o *ReadOptions) error {
	day := sheet.NewDay(d)
	text, err := files.open(r, d.Warner)
	if err == nil {
		err = format.Read(text, d, day)
	}
	if w := o.warner(cmp.Or(o.FleetFile, "fleet")); err == nil && o.Fleet != nil {
		if text, err = files.open(o.Fleet, w); err == nil {
			err = w.Blame(day.OpenFleet(text, w))
		}
	}
	if err != nil {
		return err
	}
	sheets := len(*files)
	for _, piece := range o.matrices() {
		if text, err = files.open(piece.Content, o.warner(cmp.Or(piece.Name, "matrix"))); err != nil {
			return err
		}
		if o.Fleet != nil {
			d.Options.Roads.Add(text)
		}
	}
	if err := day.Read(); err != nil || !d.Options.HasMatrix {
		return err
	}
	return matrix.Read((*files)[sheets:], d)
}

// finish tells of the files' encodings. If one was cut short, that is the cause of whatever its reader said.
func (files *openFiles) finish(err error) error {
	for _, file := range *files {
		if file.Legacy() {
			file.Warnf(scan.Position{}, "the file is not UTF-8, and is read as Windows-1252: if letters come out wrong, save it as UTF-8")
		}
		if file.Err() != nil {
			return file.Blame(file.Err())
		}
	}
	return err
}

func (o *ReadOptions) matrices() []NamedReader {
	all := append([]NamedReader{{o.MatrixFile, o.Matrix}}, o.MoreMatrices...)
	return slices.DeleteFunc(all, func(piece NamedReader) bool { return piece.Content == nil })
}

// forReaders checks the options that say how to read, and returns what the readers need of them all.
func (o *ReadOptions) forReaders() (draft.Options, error) {
	options := draft.Options{
		Columns: maps.Clone(o.Columns), Mark: byte(o.DecimalMark), HasMatrix: len(o.matrices()) > 0, HasFleet: o.Fleet != nil,
		HasCapacity: o.Capacity != nil, HasShift: o.ShiftStart != nil || o.ShiftEnd != nil,
		Values: o.Values, Depot: scan.Trim(o.Depot), Kinds: slices.Sorted(maps.Keys(o.Capacities)),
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
	case o.Depot != "" && o.Start != "":
		return options, faultf("", "found both --depot and --start, expected one of them")
	case o.MatrixUnit != 0 && !options.HasMatrix:
		return options, faultf("--matrix-unit", "found no table to convert, expected one after --matrix")
	case o.DecimalMark != 0 && o.DecimalMark != '.' && o.DecimalMark != ',':
		return options, faultf("--decimal-mark", "found %+q, expected a point or a comma", o.DecimalMark)
	}
	return options, sheet.CheckChoices(o.Columns)
}
