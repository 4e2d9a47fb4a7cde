package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/sheets"
	"github.com/topstmin/topstmin/instance"
)

// The sheets that make a whole day.
const (
	stopsSheet  = "stops"
	fleetSheet  = "fleet"
	matrixSheet = "matrix"
)

// source is an open input: text, or a workbook.
type source struct {
	io.Closer
	name string
	text io.Reader
	book *sheets.Book
}

// peeked is a file whose beginning has been looked at. It still tells its size, so that a large one is refused at once.
type peeked struct {
	*bufio.Reader
	file io.Reader
}

func (p peeked) Stat() (fs.FileInfo, error) {
	if file, ok := p.file.(*os.File); ok {
		return file.Stat()
	}
	return nil, errors.ErrUnsupported
}

func openSource(cmd *cobra.Command, path string) (*source, error) {
	file, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	text := peeked{bufio.NewReader(file), file}
	s := &source{Closer: file, name: inputName(path), text: text}
	start, err := text.Peek(len(sheets.Signature))
	switch {
	case errors.Is(err, io.EOF):
		s.text, err = bytes.NewReader(start), nil // A terminal would wait for a second end of file.
	case string(start) == sheets.Signature:
		s.book, err = sheets.Open(text)
	}
	if err != nil {
		_ = file.Close() // It was only read.
		return nil, inWorkbook(s.name, err)
	}
	return s, nil
}

func inWorkbook(name string, err error) error {
	if content, ok := errors.AsType[*sheets.Error](err); ok {
		return &instance.InputError{File: name, Message: content.Message}
	}
	return err
}

// has reports whether the source is a workbook with a sheet of that name.
func (s *source) has(sheet string) bool { return s.book != nil && s.book.Find(sheet) != "" }

// read returns the source's text and its name. Of a workbook that is the sheet of the given name, or else the first
// that is not named for another part of the day.
func (s *source) read(cmd *cobra.Command, sheet string) (io.Reader, string, error) {
	if s.book == nil {
		return s.text, s.name, nil
	}
	others := slices.DeleteFunc(slices.Clone(s.book.Names), func(name string) bool {
		return slices.Contains([]string{stopsSheet, fleetSheet, matrixSheet}, strings.ToLower(strings.TrimSpace(name)))
	})
	chosen := cmp.Or(s.book.Find(sheet), append(others, s.book.Names...)[0])
	if !s.has(sheet) && len(others) > 1 {
		notef(cmd, "%s: reading the sheet %q, and not %q: name a sheet %s to have it read", s.name, chosen, others[1], sheet)
	}
	name := fmt.Sprintf("%s[%s]", s.name, chosen)
	text, warnings, err := s.book.CSV(chosen)
	for _, warning := range warnings {
		warnf(cmd, "%s: %s", name, warning)
	}
	return bytes.NewReader(text), name, inWorkbook(name, err)
}
