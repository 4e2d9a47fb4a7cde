package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/result"
	"github.com/topstmin/topstmin/instance"
)

// standardStream is the path that means standard input or standard output.
const standardStream = "-"

// instanceFlags are the flags of every command that reads an instance.
type instanceFlags struct {
	options     instance.ReadOptions
	maxDuration float64
	matrix      string
}

func (f *instanceFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(wholeFlag(&f.options.Vehicles, 1, math.MaxInt32), "vehicles", "the size of the fleet, in place of the file's")
	flags.Var(numberFlag(&f.maxDuration, 0, math.MaxFloat64, "a number of 0 or more, in the instance's unit of time"),
		"max-duration", "the longest that a route may take, in place of the file's")
	flags.StringVar(&f.options.Start, "start", "", "the `id` of the node where routes begin")
	flags.StringVar(&f.options.End, "end", "", "the `id` of the node where routes end, or open")
	flags.Var(numberFlag(&f.options.Speed, math.SmallestNonzeroFloat64, math.MaxFloat64, "a speed above 0, in km/h"),
		"speed", "km/h, to turn lat and lon into minutes")
	flags.StringVar(&f.matrix, "matrix", "", "a `file` of travel times: a square CSV or an OSRM table reply")
	for _, name := range []string{"vehicles", "max-duration", "start", "speed"} {
		completeWords(cmd, name)
	}
	completeWords(cmd, "end", "open")
}

// load reads the instance at path. It gives up when the command's context ends.
func (f *instanceFlags) load(cmd *cobra.Command, path string) (*instance.Instance, error) {
	if err := oneStandardInput(path, f.matrix); err != nil {
		return nil, err
	}
	options := f.options
	options.Warn = func(message string) { warnf(cmd, "%s", message) }
	if cmd.Flags().Changed("max-duration") {
		options.MaxDuration = &f.maxDuration
	}
	return await(cmd.Context(), path, func() (*instance.Instance, error) {
		if f.matrix != "" {
			matrix, err := openInput(cmd, f.matrix)
			if err != nil {
				return nil, err
			}
			defer matrix.Close()
			options.Matrix, options.MatrixFile = matrix, inputName(f.matrix)
		}
		options.File = inputName(path)
		if path == standardStream {
			return instance.Read(cmd.InOrStdin(), options)
		}
		in, err := instance.ReadFile(path, options)
		return in, wrongName(err)
	})
}

// loadWithResult is load, and also reads the result at resultPath unless that is empty.
func (f *instanceFlags) loadWithResult(cmd *cobra.Command, path, resultPath string) (*instance.Instance, *result.File, error) {
	if err := oneStandardInput(path, f.matrix, resultPath); err != nil {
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
