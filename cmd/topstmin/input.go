package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/scan"
)

// standardStream is the path that means standard input or standard output.
const standardStream = "-"

// instanceFlags are the flags of every command that reads an instance.
type instanceFlags struct {
	options       instance.ReadOptions
	matrix, fleet filesFlag
}

// fileFlags are those of them that mean nothing without a file to read.
var fileFlags = strings.Fields("start end speed matrix matrix-unit fleet shift-start shift-end capacity column decimal-mark depot value max-stops break")

func (f *instanceFlags) add(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	flags.Var(wholeFlag(&o.Vehicles, 1, math.MaxInt32), "vehicles", "the size of the fleet, in place of the file's")
	flags.Var(&f.fleet, "fleet", "a `file` with a row for each vehicle, in place of --vehicles")
	flags.Var(optionalFlag{&o.MaxDuration, "number", &o.ClockTimes}, "max-duration", "the longest that a route may take, such as 480 or 8:00")
	flags.Var(optionalFlag{&o.ShiftStart, "time", &o.ClockTimes}, "shift-start", "when routes begin, such as 8:30")
	flags.Var(optionalFlag{&o.ShiftEnd, "time", &o.ClockTimes}, "shift-end", "when routes must be over, in place of --max-duration")
	flags.Var(capacityFlag{optionalFlag{&o.Capacity, "number", nil}, &o.Capacities}, "capacity", "the most that the demands of a route may sum to, or that by kind, as in kg=500,m3=4")
	flags.Var(maxStopsFlag{&o.MaxStops}, "max-stops", "the most customers on a route")
	flags.Var(breaksFlag{&o.Breaks, &o.ClockTimes}, "break", "a break of each vehicle, and when it may begin, such as 30@11:30-13:30; repeatable")
	flags.StringVar(&o.Depot, "depot", "", "the `place` where routes begin and end, if no stop is: LAT,LON or X,Y, or a label of the travel times")
	flags.StringVar(&o.Start, "start", "", "the `id` of the node where routes begin")
	flags.StringVar(&o.End, "end", "", "the `id` of the node where routes end, or open")
	flags.Var(numberFlag(&o.Speed, math.SmallestNonzeroFloat64, math.MaxFloat64, "a speed above 0, in km/h"),
		"speed", "km/h, to turn lat and lon into minutes")
	flags.Var(&f.matrix, "matrix", "a `file` of travel times: a table, or the reply of OSRM, openrouteservice, Valhalla or Google; repeat it to join pieces")
	addWordFlag(cmd, &o.MatrixUnit, "matrix-unit", "the `unit` of that table: seconds, minutes or hours",
		[]string{"seconds", "minutes", "hours"}, []time.Duration{time.Second, time.Minute, time.Hour})
	flags.Var(columnsFlag{&o.Columns}, "column", "the column of a sheet that holds a key, KEY=#2 by position, or KEY= for none; repeatable")
	flags.Var(valuesFlag{&o.Values}, "value", "the number that a word in the profit column stands for; repeatable")
	addWordFlag(cmd, &o.DecimalMark, "decimal-mark", "the `mark` in the sheets' fractions, where 1.250 is in doubt: point or comma",
		[]string{"point", "comma"}, []rune{'.', ','})
	for _, name := range []string{"vehicles", "max-duration", "shift-start", "shift-end", "capacity", "max-stops", "break", "depot", "start", "speed", "column", "value"} {
		completeWords(cmd, name)
	}
	completeWords(cmd, "end", "open")
}

// files returns the files of the given paths, and of those that the flags name.
func (f *instanceFlags) files(paths ...string) []string {
	files := slices.Concat(paths, f.matrix, f.fleet)
	for k, path := range files {
		files[k], _ = splitSheet(path)
	}
	return files
}

// load reads the instance at path. It gives up when the command's context ends. Any --memory-limit holds from here on.
func (f *instanceFlags) load(cmd *cobra.Command, path string) (*instance.Instance, error) {
	if err := oneStandardInput(f.files(path)...); err != nil {
		return nil, err
	}
	limitMemory(cmd)
	return await(cmd.Context(), path, func() (*instance.Instance, error) { return f.read(cmd, path) })
}

func (f *instanceFlags) read(cmd *cobra.Command, path string) (*instance.Instance, error) {
	options := f.options
	options.Warn = func(message string) { warnf(cmd, "%s", message) }
	options.Note = func(message string) { notef(cmd, "%s", message) }
	files := dayFiles{cmd: cmd, named: slices.Concat[[]string]([]string{path}, f.fleet, f.matrix)}
	defer files.close()
	stops, err := files.open(path, stopsSheet)
	if err != nil {
		return nil, err
	}
	fleet, err := files.openAll(f.fleet.last(cmd, "fleet"), fleetSheet)
	if err != nil {
		return nil, err
	}
	matrix, err := files.openAll(f.matrix, matrixSheet)
	if err != nil {
		return nil, err
	}
	options.File = stops.Name
	if len(fleet) > 0 {
		options.Fleet, options.FleetFile = fleet[0].Content, fleet[0].Name
	}
	if len(matrix) > 0 {
		options.Matrix, options.MatrixFile, options.MoreMatrices = matrix[0].Content, matrix[0].Name, matrix[1:]
	}
	in, err := instance.Read(stops.Content, options)
	if file, _ := splitSheet(path); err == nil && in.Name == "" && file != standardStream {
		in.Name = strings.ToValidUTF8(stem(file), "?")
	}
	return in, err
}

// dayFiles opens the files of one instance, the stops first.
type dayFiles struct {
	cmd     *cobra.Command
	sources []*source
	// named are the sheets that the paths name, and taken those that are read so far.
	named, taken sheetSet
}

func (d *dayFiles) close() {
	for _, s := range d.sources {
		_ = s.Close() // It was only read.
	}
}

// openAll opens the paths of a flag. With none, the stops' workbook may have a sheet for that part of the day.
func (d *dayFiles) openAll(paths []string, part string) ([]instance.NamedReader, error) {
	if day := *d.sources[0]; len(paths) == 0 && day.has(part) {
		day.sheet = ""
		sheet, err := d.read(&day, part)
		return []instance.NamedReader{sheet}, err
	}
	all := make([]instance.NamedReader, len(paths))
	for k, path := range paths {
		var err error
		if all[k], err = d.open(path, part); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (d *dayFiles) open(path, part string) (instance.NamedReader, error) {
	s, err := openSource(d.cmd, path)
	if err != nil {
		return instance.NamedReader{}, err
	}
	d.sources = append(d.sources, s)
	return d.read(s, part)
}

func (d *dayFiles) read(s *source, part string) (instance.NamedReader, error) {
	if s.book == nil {
		text, err := io.Reader(s.text), error(nil)
		if part == stopsSheet {
			text, err = translateVROOM(d.cmd, text, s.name)
		}
		return instance.NamedReader{Name: s.name, Content: text}, err
	}
	tab, err := s.choose(d.cmd, part, d.named, d.taken)
	if err != nil {
		return instance.NamedReader{}, err
	}
	d.taken = append(d.taken, s.nameOf(tab))
	rows, err := s.book.Rows(tab)
	return instance.NamedReader{Name: s.nameOf(tab), Content: scan.SheetReader(rows)}, inFile(s.nameOf(tab), err)
}

// loadWithResult is load, and also reads the result at resultPath unless that is empty.
func (f *instanceFlags) loadWithResult(cmd *cobra.Command, path, resultPath string) (*instance.Instance, *result.File, error) {
	if err := oneStandardInput(f.files(path, resultPath)...); err != nil {
		return nil, nil, err
	}
	in, err := f.load(cmd, path)
	if err != nil || resultPath == "" {
		return in, nil, err
	}
	stored, err := await(cmd.Context(), resultPath, func() (*result.File, error) { return readResult(cmd, resultPath, in) })
	if fault, ok := errors.AsType[*instance.InputError](err); ok && fault.File == "" {
		fault.File = inputName(resultPath)
	}
	return in, stored, err
}

func readResult(cmd *cobra.Command, path string, in *instance.Instance) (*result.File, error) {
	src, err := openSource(cmd, path)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	if !isItinerary(src) {
		return result.Read(src.text)
	}
	tables, err := src.tables()
	if err != nil {
		return nil, err
	}
	return readItinerary(cmd, src.name, tables, in)
}

// await returns what read returns, unless the context ends first. A read from a silent pipe cannot be cancelled,
// so it is left behind.
func await[T any](ctx context.Context, path string, read func() (*T, error)) (*T, error) {
	var value *T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return nil, fmt.Errorf("stopped while reading %s: %w", inputName(path), ctx.Err())
	}
}

func openInput(cmd *cobra.Command, path string) (io.ReadCloser, error) {
	if path == standardStream {
		return io.NopCloser(cmd.InOrStdin()), nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, usagef("cannot read %s: it is a folder, expected a file", path)
	}
	file, err := os.Open(path)
	return file, wrongName(err)
}

// wrongName makes bad usage of a file that does not open. A failure further on stays one of I/O.
func wrongName(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok && cause.Op == "open" {
		return usagef("cannot read %s: %w", cause.Path, cause.Err)
	}
	return err
}

func inputName(path string) string {
	if path == standardStream {
		return "stdin"
	}
	return path
}

// isReadFrom reports whether a path names the regular file that an input comes from, which may be standard input.
func isReadFrom(path, input string) bool {
	if input != standardStream {
		return sameFile(path, input)
	}
	file, errFile := os.Stat(path)
	stream, errStream := os.Stdin.Stat()
	return errFile == nil && errStream == nil && file.Mode().IsRegular() && os.SameFile(file, stream)
}

func oneStandardInput(paths ...string) error {
	taken := false
	for _, path := range paths {
		if path == standardStream {
			if taken {
				return usagef("only one file can be read from standard input (-)")
			}
			taken = true
		}
	}
	return nil
}
