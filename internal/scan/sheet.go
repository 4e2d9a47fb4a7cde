package scan

import (
	"bytes"
	"io"
	"strings"
)

// Sheet is a sheet of a workbook.
type Sheet interface {
	// Next returns the next row that has a value, with its Typed cells, or one with no cells at the end.
	Next() (Record, error)
	// Merged returns the ranges of merged cells, once the end is reached.
	Merged() []Range
}

// Range is a rectangle of cells. Rows count from 1, and columns from 0.
type Range struct {
	// Name is such as A2:B3.
	Name        string
	Top, Bottom int32
	Left, Right int
}

// SheetReader lets a sheet pass wherever a file's reader does. Its text is a CSV with a line for each row, from which
// the format and the header are recognised. The [Records] of that text are the sheet's own cells.
func SheetReader(sheet Sheet) io.Reader { return &sheetReader{Sheet: sheet} }

type sheetReader struct {
	Sheet
	// shown are the rows that were turned into text, and that Records has yet to return.
	shown []Record
	text  bytes.Buffer
	line  int32
}

func (s *sheetReader) Read(p []byte) (int, error) {
	if s.text.Len() > 0 {
		return s.text.Read(p)
	}
	row, err := s.Next()
	if err != nil {
		return 0, err
	}
	if row.Cells == nil {
		return 0, io.EOF
	}
	s.text.WriteString(strings.Repeat("\n", int(row.Line-s.line-1)))
	for k, cell := range row.Cells {
		if k > 0 {
			s.text.WriteByte(',')
		}
		if strings.ContainsAny(cell, ",;\t\"") {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		s.text.WriteString(cell)
	}
	s.text.WriteByte('\n')
	s.shown, s.line = append(s.shown, row), row.Line
	return s.text.Read(p)
}

// below returns the next row that lies below a line.
func (s *sheetReader) below(line int) (Record, error) {
	for {
		var (
			row Record
			err error
		)
		if len(s.shown) > 0 {
			row, s.shown = s.shown[0], s.shown[1:]
		} else {
			row, err = s.Next()
		}
		if err != nil || row.Cells == nil || int(row.Line) > line {
			return row, err
		}
	}
}
