package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/atomicfile"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

// isStandardOutput also knows the names that systems have for it. To open those anew would fail for a socket, and
// would write a second time what is printed anyway.
func isStandardOutput(path string) bool {
	return path == "" || slices.Contains([]string{standardStream, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"}, path)
}

// checkOutput refuses, before any work is spent, a path that cannot be written or that is one of the inputs.
func checkOutput(path string, inputs ...string) error {
	if isStandardOutput(path) {
		return nil
	}
	for _, input := range inputs {
		if isReadFrom(path, input) {
			return usagef("writing %s would destroy the input %s: choose another name", path, inputName(input))
		}
	}
	return atomicfile.Check(path)
}

// sameFile reports whether two paths name one regular file.
func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// writeOutput replaces the file at path atomically, or writes to standard output if path is empty or "-".
func writeOutput(cmd *cobra.Command, path string, content func(io.Writer) error) error {
	if !isStandardOutput(path) {
		return writeFile(cmd.Context(), path, content)
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	err := content(out)
	if err == nil {
		err = out.Flush()
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write to standard output: %w", cause.Err)
	}
	return err
}

// writeFile gives up on a named pipe that has no reader soon after the context ends. To open one cannot be
// cancelled, so the attempt is left behind.
func writeFile(ctx context.Context, path string, content func(io.Writer) error) error {
	if !atomicfile.IsStream(path) {
		return atomicfile.Write(path, content)
	}
	opened, done := make(chan struct{}), make(chan error, 1)
	go func() {
		done <- atomicfile.Write(path, func(w io.Writer) error {
			close(opened)
			return content(w)
		})
	}()
	var givenUp <-chan time.Time
	for stopped := ctx.Done(); ; {
		select {
		case err := <-done:
			return err
		case <-opened:
			return <-done
		case <-stopped:
			stopped, givenUp = nil, time.After(windDown)
		case <-givenUp:
			return fmt.Errorf("cannot write %s: stopped while nobody read it", path)
		}
	}
}

// inertJSON makes the JSON that content writes safe to show on a terminal.
func inertJSON(content func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		var document bytes.Buffer
		if err := content(&document); err != nil {
			return err
		}
		_, err := w.Write(plain.JSON(document.Bytes()))
		return err
	}
}
