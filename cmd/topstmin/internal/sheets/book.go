// Package sheets reads the sheets of an .xlsx workbook as CSV, so that a workbook serves wherever a CSV does and is
// understood in the same way. A line of the CSV has the number of its row.
package sheets

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxSize is the most bytes that a workbook may have, packed or unpacked: the limit on any file.
const maxSize = 512 << 20

// Signature is how a workbook begins, like any zip archive.
const Signature = "PK\x03\x04"

// Error is something wrong with the content of a workbook. Any other error is a failure to read it.
type Error struct{ Message string }

func (e *Error) Error() string { return e.Message }

func errorf(format string, args ...any) error { return &Error{fmt.Sprintf(format, args...)} }

func damaged(cause error) error {
	return errorf("found a damaged workbook (%.200s), expected one that a spreadsheet program opens: save it again as .xlsx or as CSV", cause)
}

// Book is an open workbook.
type Book struct {
	file *excelize.File
	// Names lists the sheets in their order, the hidden ones last.
	Names []string
}

// Open reads a workbook.
func Open(r io.Reader) (book *Book, err error) {
	packed, err := io.ReadAll(io.LimitReader(r, maxSize+1))
	if err != nil {
		return nil, err
	}
	if err := checkArchive(packed); err != nil {
		return nil, err
	}
	defer recoverDamage(&err)
	// With the second limit as high as the first, nothing is unpacked into temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxSize, UnzipXMLSizeLimit: maxSize})
	if err != nil {
		return nil, damaged(err)
	}
	book = &Book{file: file}
	var hidden []string
	for _, name := range file.GetSheetList() {
		if visible, _ := file.GetSheetVisible(name); visible {
			book.Names = append(book.Names, name)
		} else {
			hidden = append(hidden, name)
		}
	}
	if book.Names = append(book.Names, hidden...); len(book.Names) == 0 {
		return nil, damaged(errors.New("it has no sheets"))
	}
	return book, nil
}

// recoverDamage turns a panic into an error: the library trusts some of the indices in a file.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}

// checkArchive refuses, from its table of contents alone, an archive that is too large or is no .xlsx workbook. A part
// that unpacks to more than it says there fails to unpack.
func checkArchive(packed []byte) error {
	if len(packed) > maxSize {
		return errorf("the file is larger than the limit of %d MiB", maxSize>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return damaged(err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxSize+1); size > maxSize {
			return errorf("the workbook unpacks to more than the limit of %d MiB", maxSize>>20)
		}
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.EqualFold(strings.ReplaceAll(part.Name, `\`, "/"), name) })
	}
	switch {
	case has("xl/workbook.xml"):
		return nil
	case has("content.xml"), has("xl/workbook.bin"):
		return errorf("found a workbook in another format, expected .xlsx: save it as .xlsx or as CSV")
	}
	return errorf("found a zip archive, expected text or an .xlsx workbook: unpack it first")
}

// Find returns the sheet of a name, whatever its letter case, or "".
func (b *Book) Find(name string) string {
	for _, own := range b.Names {
		if strings.EqualFold(strings.TrimSpace(own), name) {
			return own
		}
	}
	return ""
}
