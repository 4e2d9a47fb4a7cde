package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

// standardStream is the path that means standard input or standard output.
const standardStream = "-"

// instanceFlags are the flags of every command that reads an instance.
type instanceFlags struct {
	options       instance.ReadOptions
	matrix, fleet string
}

// fileFlags are those of them that mean nothing without a file to read.
var fileFlags = strings.Fields("start end speed matrix matrix-unit fleet shift-start shift-end capacity column decimal-mark")

func (f *instanceFlags) add(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	flags.Var(wholeFlag(&o.Vehicles, 1, math.MaxInt32), "vehicles", "the size of the fleet, in place of the file's")
	flags.StringVar(&f.fleet, "fleet", "", "a `file` with a row for each vehicle, in place of --vehicles")
	flags.Var(optionalFlag{&o.MaxDuration, "number", &o.ClockTimes}, "max-duration", "the longest that a route may take, such as 480 or 8:00")
	flags.Var(optionalFlag{&o.ShiftStart, "time", &o.ClockTimes}, "shift-start", "when routes begin, such as 8:30")
	flags.Var(optionalFlag{&o.ShiftEnd, "time", &o.ClockTimes}, "shift-end", "when routes must be over, in place of --max-duration")
	flags.Var(optionalFlag{&o.Capacity, "number", nil}, "capacity", "the most that the demands of a route may sum to")
	flags.StringVar(&o.Start, "start", "", "the `id` of the node where routes begin")
	flags.StringVar(&o.End, "end", "", "the `id` of the node where routes end, or open")
	flags.Var(numberFlag(&o.Speed, math.SmallestNonzeroFloat64, math.MaxFloat64, "a speed above 0, in km/h"),
		"speed", "km/h, to turn lat and lon into minutes")
	flags.StringVar(&f.matrix, "matrix", "", "a `file` of travel times: a table, or the reply of OSRM, openrouteservice, Valhalla or Google")
	addWordFlag(cmd, &o.MatrixUnit, "matrix-unit", "the `unit` of that table: seconds, minutes or hours",
		[]string{"seconds", "minutes", "hours"}, []time.Duration{time.Second, time.Minute, time.Hour})
	flags.Var(columnsFlag{&o.Columns}, "column", "the column of a sheet that holds a key, or KEY= for none; repeatable")
	addWordFlag(cmd, &o.DecimalMark, "decimal-mark", "the `mark` in the sheets' fractions, where 1.250 is in doubt: point or comma",
		[]string{"point", "comma"}, []rune{'.', ','})
	for _, name := range []string{"vehicles", "max-duration", "shift-start", "shift-end", "capacity", "start", "speed", "column"} {
		completeWords(cmd, name)
	}
	completeWords(cmd, "end", "open")
}

// files returns the given paths and those that the flags name.
func (f *instanceFlags) files(paths ...string) []string { return append(paths, f.matrix, f.fleet) }

// load reads the instance at path. It gives up when the command's context ends.
func (f *instanceFlags) load(cmd *cobra.Command, path string) (*instance.Instance, error) {
	if err := oneStandardInput(f.files(path)...); err != nil {
		return nil, err
	}
	return await(cmd.Context(), path, func() (*instance.Instance, error) { return f.read(cmd, path) })
}

func (f *instanceFlags) read(cmd *cobra.Command, path string) (*instance.Instance, error) {
	options := f.options
	options.Warn = func(message string) { warnf(cmd, "%s", message) }
	options.Note = func(message string) { notef(cmd, "%s", message) }
	day, err := openSource(cmd, path)
	if err != nil {
		return nil, err
	}
	defer day.Close()
	var stops io.Reader
	if stops, options.File, err = day.read(cmd, stopsSheet); err != nil {
		return nil, err
	}
	for _, part := range []struct {
		sheet, path string
		text        *io.Reader
		name        *string
	}{
		{fleetSheet, f.fleet, &options.Fleet, &options.FleetFile},
		{matrixSheet, f.matrix, &options.Matrix, &options.MatrixFile},
	} {
		from := day
		switch {
		case part.path != "":
			if from, err = openSource(cmd, part.path); err != nil {
				return nil, err
			}
			defer from.Close()
		case !day.has(part.sheet):
			continue
		}
		if *part.text, *part.name, err = from.read(cmd, part.sheet); err != nil {
			return nil, err
		}
	}
	in, err := instance.Read(stops, options)
	if err == nil && in.Name == "" && path != standardStream {
		in.Name = strings.ToValidUTF8(stem(path), "?")
	}
	return in, err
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
	stored, err := await(cmd.Context(), resultPath, func() (*result.File, error) {
		file, err := openInput(cmd, resultPath)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		return result.Read(file)
	})
	if fault, ok := errors.AsType[*instance.InputError](err); ok {
		fault.File = inputName(resultPath)
	}
	return in, stored, err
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
