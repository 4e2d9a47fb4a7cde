package main

import (
	"bufio"
	"bytes"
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
	"github.com/topstmin/topstmin/internal/scan"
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
	text peeked
	book *sheets.Book
	// sheet is the one that the path names, as in day.xlsx[Monday], or "".
	sheet string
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

// splitSheet takes FILE[Sheet] apart, unless a file has that very name. No sheet's name holds a bracket.
func splitSheet(path string) (file, sheet string) {
	k := strings.LastIndexByte(path, '[')
	if _, err := os.Stat(path); err == nil || k < 1 || !strings.HasSuffix(path, "]") {
		return path, ""
	}
	return path[:k], path[k+1 : len(path)-1]
}

func openSource(cmd *cobra.Command, path string) (*source, error) {
	path, sheet := splitSheet(path)
	file, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	s := &source{Closer: file, name: inputName(path), text: peeked{bufio.NewReader(file), file}, sheet: sheet}
	start, err := s.text.Peek(len(sheets.Signature))
	switch {
	case errors.Is(err, io.EOF):
		s.text.Reader, err = bufio.NewReader(bytes.NewReader(start)), nil // A terminal would wait for a second end of file.
	case string(start) == sheets.Signature:
		err = s.openBook(memoryLimitOf(cmd))
	}
	if err == nil && s.book == nil && sheet != "" {
		err = usagef("cannot read the sheet %q of %s: it is no .xlsx workbook", sheet, s.name)
	}
	if err != nil {
		_ = file.Close() // It was only read.
		return nil, inFile(s.name, err)
	}
	return s, nil
}

// openBook leaves a file where it is. A pipe must be held in memory, since an archive is read from its end.
func (s *source) openBook(room int64) error {
	info, err := s.text.Stat()
	if file, ok := s.text.file.(*os.File); ok && err == nil && info.Mode().IsRegular() {
		s.book, err = sheets.Open(file, info.Size(), room)
		return err
	}
	packed, err := io.ReadAll(io.LimitReader(s.text, min(room, scan.MaxFileSize)+1))
	if err != nil {
		return err
	}
	size := int64(len(packed))
	if size > room {
		return usagef("the workbook on %s is larger than --memory-limit: save it to a file, and name that", s.name)
	}
	s.book, err = sheets.Open(bytes.NewReader(packed), size, room-size)
	return err
}

// inFile makes bad input of a fault in the content of a file.
func inFile(name string, err error) error {
	if fault, ok := errors.AsType[*scan.Error](err); ok {
		return &instance.InputError{File: name, Line: int(fault.Line), Key: fault.Key, Message: fault.Message}
	}
	return err
}

// isJSON reports whether the source is text that opens an object.
func (s *source) isJSON() bool {
	start, _ := s.text.Peek(512) // A failure shows again when the text is read.
	return s.book == nil && bytes.HasPrefix(bytes.TrimLeft(start, " \t\r\n\x00\xef\xbb\xbf\xfe\xff"), []byte("{"))
}

// has reports whether the source is a workbook with a sheet of that name, other than the one that its path names.
func (s *source) has(sheet string) bool {
	if s.book == nil {
		return false
	}
	_, found := s.book.Find(sheet)
	return found && scan.Fold(s.sheet) != sheet
}

func (s *source) nameOf(tab sheets.Tab) string { return fmt.Sprintf("%s[%s]", s.name, tab.Name) }

// choices lists the workbook's sheets, and shows how to name one.
func (s *source) choices(example sheets.Tab) string {
	const most = 20
	var names []string
	for _, tab := range s.book.Tabs[:min(len(s.book.Tabs), most)] {
		names = append(names, scan.Quote(tab.Name))
	}
	return fmt.Sprintf("the sheets are %s; name one as in %s", strings.Join(names, ", "), scan.ShellWord(s.nameOf(example)))
}

// namedSheet returns the sheet that the path names.
func (s *source) namedSheet() (sheets.Tab, error) {
	tab, found := s.book.Find(s.sheet)
	if !found {
		return tab, usagef("%s has no sheet %s: %s", s.name, scan.Quote(s.sheet), s.choices(s.book.Tabs[0]))
	}
	return tab, nil
}

// sheetSet holds sheets as paths name them: FILE[Sheet].
type sheetSet []string

func (set sheetSet) has(s *source, tab sheets.Tab) bool {
	return slices.ContainsFunc(set, func(path string) bool {
		file, sheet := splitSheet(path)
		return scan.Fold(sheet) == scan.Fold(tab.Name) && sameFile(file, s.name)
	})
}

// choose returns the sheet that holds a part of the day: the one that the path names, or the one that is named for the
// part, or else the first that neither its name nor a path gives to another part. It must then not be taken already.
func (s *source) choose(cmd *cobra.Command, part string, named, taken sheetSet) (sheets.Tab, error) {
	if s.sheet != "" {
		return s.namedSheet()
	}
	tab, found := s.book.Find(part)
	if !found {
		others := slices.DeleteFunc(slices.Clone(s.book.Tabs), func(tab sheets.Tab) bool {
			return slices.Contains([]string{stopsSheet, fleetSheet, matrixSheet}, scan.Fold(tab.Name)) || named.has(s, tab)
		})
		all := slices.Concat(others, s.book.Tabs)
		switch tab = all[0]; {
		case taken.has(s, tab):
			free := max(0, slices.IndexFunc(all, func(tab sheets.Tab) bool { return !taken.has(s, tab) }))
			return tab, usagef("--%s: %s has no sheet named %s, and %s is read for something else: %s", part, s.name, part, scan.Quote(tab.Name), s.choices(all[free]))
		case len(others) > 1:
			notef(cmd, "%s: reading the sheet %q, and not %q: name another as in %s", s.name, tab.Name, others[1].Name, scan.ShellWord(s.nameOf(others[1])))
		}
	}
	if tab.Hidden {
		warnf(cmd, "%s: reading this sheet although it is hidden: delete or rename it if it is not meant", s.nameOf(tab))
	}
	return tab, nil
}

// table is all rows of a CSV, or of one sheet.
type table struct {
	// name is for messages. sheet is empty for a CSV.
	name, sheet string
	rows        []scan.Record
}

// tables reads the CSV, the sheet that the path names, or every sheet that shows.
func (s *source) tables() ([]table, error) {
	if s.book == nil {
		rows, err := readRows(s.text)
		return []table{{name: s.name, rows: rows}}, inFile(s.name, err)
	}
	tabs := slices.DeleteFunc(slices.Clone(s.book.Tabs), func(tab sheets.Tab) bool { return tab.Hidden })
	if s.sheet != "" {
		tab, err := s.namedSheet()
		if err != nil {
			return nil, err
		}
		tabs = []sheets.Tab{tab}
	}
	tables := make([]table, len(tabs))
	for k, tab := range tabs {
		sheet, err := s.book.Rows(tab)
		if tables[k] = (table{name: s.nameOf(tab), sheet: tab.Name}); err == nil {
			tables[k].rows, err = readRows(scan.SheetReader(sheet))
		}
		if err != nil {
			return nil, inFile(tables[k].name, err)
		}
	}
	return tables, nil
}

func readRows(r io.Reader) (rows []scan.Record, err error) {
	text, err := scan.NewText(r)
	if err != nil {
		return nil, err
	}
	records := scan.NewRecords(text, text.Delimiter(scan.Preamble(text.Head())), 0)
	for cells := 0; ; {
		row, err := records.Next()
		if text.Err() != nil {
			err = text.Err()
		}
		const most = 5_000_000
		if cells += len(row.Cells); cells > most {
			err = row.Errorf("", "found more than the limit of %d million cells", most/1_000_000)
		}
		if err != nil || row.Cells == nil {
			return rows, err
		}
		rows = append(rows, row)
	}
}
