// What the library's stream of values leaves out: the type and the format of each cell, formulas that were never
// calculated, merged cells and hidden rows. Asking it cell by cell would load the whole sheet, at hundreds of bytes a
// cell, and its stream ends silently where a sheet is damaged. So the sheet's XML is passed over once more.

package sheets

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxCells is a little more than the largest table of travel times has, and bounds the rectangle that a sheet fills.
const maxCells = 26_000_000

type marks struct {
	// formats holds, by the number of a row, the format of each cell up to the last that has a value.
	formats map[int][]format
	width   int
	// texts is how many shared texts the sheet needs the workbook to have.
	texts int
	// merged is a range of cells that were merged over several rows, and hidden is a row that does not show.
	merged string
	hidden int
}

// part returns the XML of a sheet.
func (b *Book) part(name string) ([]byte, error) {
	load := func(name string) []byte {
		value, _ := b.file.Pkg.Load(name)
		data, _ := value.([]byte)
		return data
	}
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.Unmarshal(load("xl/_rels/workbook.xml.rels"), &links); err != nil {
		return nil, err
	}
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		for _, link := range links.Relationship {
			if target := strings.ReplaceAll(link.Target, `\`, "/"); sheet.Name == name && link.ID == sheet.ID {
				if !path.IsAbs(target) {
					target = path.Join("/xl", target)
				}
				if data := load(target[1:]); data != nil {
					return data, nil
				}
			}
		}
	}
	return nil, errors.New("a sheet is missing")
}

// markReader follows the elements of a sheet.
type markReader struct {
	marks
	book    *Book
	byStyle map[string]format

	row, column int
	isHidden    bool
	// The cell that is open has this type and style, and these parts so far.
	kind, style                   string
	hasFormula, hasValue, inValue bool
	filled                        bool
}

func (b *Book) readMarks(name string) (*marks, error) {
	data, err := b.part(name)
	if err != nil {
		return nil, damaged(err)
	}
	r := markReader{marks: marks{formats: map[int][]format{}}, book: b, byStyle: map[string]format{}}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = b.file.CharsetReader
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return &r.marks, nil
		}
		if err != nil {
			return nil, damaged(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = r.open(token)
		case xml.CharData:
			if r.filled = r.filled || r.inValue; r.inValue && r.kind == "s" {
				index, _ := strconv.ParseUint(string(bytes.TrimSpace(token)), 10, 30)
				r.texts = max(r.texts, int(index)+1)
			}
		case xml.EndElement:
			if r.inValue = false; token.Name.Local == "c" {
				err = r.closeCell()
			}
		}
		if err != nil {
			return nil, err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *markReader) open(element xml.StartElement) (err error) {
	switch element.Name.Local {
	case "row":
		previous := r.row
		r.row, r.column = r.row+1, 0
		r.isHidden, _ = strconv.ParseBool(attribute(element, "hidden"))
		if number := attribute(element, "r"); number != "" {
			r.row, err = strconv.Atoi(number)
		}
		if err == nil && (r.row <= previous || r.row > excelize.TotalRows) {
			err = fmt.Errorf("row %d follows row %d", r.row, previous)
		}
	case "c":
		previous := r.column
		r.column, r.kind, r.style = r.column+1, attribute(element, "t"), attribute(element, "s")
		r.hasFormula, r.hasValue, r.filled = false, false, false
		if name := attribute(element, "r"); name != "" {
			r.column, _, err = excelize.CellNameToCoordinates(name)
		}
		if err == nil && (r.column <= previous || r.column > excelize.MaxColumns) {
			err = fmt.Errorf("the cells of row %d are out of order", r.row)
		}
	case "f":
		r.hasFormula = true
	case "v", "t":
		r.hasValue, r.inValue = true, true
	case "mergeCell":
		cells := attribute(element, "ref")
		first, last, _ := strings.Cut(cells, ":")
		_, top, _ := excelize.CellNameToCoordinates(first)
		if _, bottom, _ := excelize.CellNameToCoordinates(last); top > 1 && bottom > top && r.merged == "" {
			r.merged = cells
		}
	}
	if err != nil {
		return damaged(err)
	}
	return nil
}

func (r *markReader) closeCell() error {
	// A formula may give an empty text, but no empty number.
	if r.hasFormula && !r.filled && (!r.hasValue || r.kind != "str") {
		name, _ := excelize.CoordinatesToCellName(r.column, r.row)
		return errorf("cell %s: found a formula with no stored value, expected its result: open the workbook in a spreadsheet program, and save it", name)
	}
	if !r.filled {
		return nil
	}
	if r.width = max(r.width, r.column); r.width*(len(r.formats)+1) > maxCells {
		return errorf("the sheet spreads over more than the limit of %d million cells", maxCells/1_000_000)
	}
	if r.isHidden && r.hidden == 0 {
		r.hidden = r.row
	}
	f := asText
	switch r.kind {
	case "b":
		f = asTruth
	case "", "n":
		var known bool
		if f, known = r.byStyle[r.style]; !known {
			f = r.book.formatOf(r.style)
			r.byStyle[r.style] = f
		}
	}
	formats := r.formats[r.row]
	r.formats[r.row] = append(append(formats, make([]format, max(0, r.column-1-len(formats)))...), f)
	return nil
}
