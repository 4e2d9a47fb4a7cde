// Package sheets reads the sheets of an .xlsx workbook as rows of typed cells.
//
// It reads the parts of the archive itself (ECMA-376, part 1, chapter 18). excelize, which writes our workbooks, unpacks
// every sheet into memory, streams cells without their types, and overlooks a file's own formats 59 to 81.
package sheets

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/internal/scan"
)

// Signature is how a workbook begins, like any zip archive.
const Signature = "PK\x03\x04"

// errorf returns the error for something wrong with the content of a workbook.
func errorf(format string, args ...any) error { return scan.Position{}.Errorf("", format, args...) }

// damaged blames the workbook for an error, unless that is a failure to read the file, or has its own message.
func damaged(cause error) error {
	if cause == nil || errors.As(cause, new(*fs.PathError)) || errors.As(cause, new(*scan.Error)) {
		return cause
	}
	return errorf("found a damaged workbook (%s), expected one that a spreadsheet program opens: save it again as .xlsx or as CSV",
		scan.QuoteLong(cause.Error()))
}

// Book is an open workbook.
type Book struct {
	// Tabs lists the sheets of cells in their order, the hidden ones last. A chart is not among them.
	Tabs []Tab

	parts   map[string]*zip.File
	texts   []string // that cells share
	formats []format // by style
	// in1904 says that dates count from that year. stale says that formulas are to be calculated when the file is opened.
	in1904, stale bool
	// room is how many more bytes may be held in memory.
	room int64
}

// Tab is a sheet of a workbook.
type Tab struct {
	Name   string
	Hidden bool
	part   string
}

// Open reads all of a workbook but its sheets, which are streamed later. It holds about room bytes at most.
func Open(r io.ReaderAt, size, room int64) (*Book, error) {
	if size > scan.MaxFileSize {
		return nil, errorf("the file is larger than the limit of %d MiB", scan.MaxFileSize>>20)
	}
	b := &Book{parts: map[string]*zip.File{}, room: room}
	for _, step := range []func() error{func() error { return b.listParts(r, size) }, b.readContents} {
		if err := step(); err != nil {
			return nil, damaged(err)
		}
	}
	return b, nil
}

// listParts refuses, from its table of contents alone, an archive that is too large or is no .xlsx workbook. A part
// that unpacks to more than it says there fails to unpack.
func (b *Book) listParts(r io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return err
	}
	var unpacked uint64
	for _, part := range archive.File {
		if unpacked += min(part.UncompressedSize64, scan.MaxFileSize+1); unpacked > scan.MaxFileSize {
			return errorf("the workbook unpacks to more than the limit of %d MiB", scan.MaxFileSize>>20)
		}
		b.parts[partName("/", part.Name)] = part
	}
	switch {
	case b.parts["/xl/workbook.xml"] != nil:
		return nil
	case b.parts["/content.xml"] != nil, b.parts["/xl/workbook.bin"] != nil:
		return errorf("found a workbook in another format, expected .xlsx: save it as .xlsx or as CSV")
	}
	return errorf("found a zip archive, expected text or an .xlsx workbook: unpack it first")
}

// partName returns one spelling for the name of a part, as it is seen from a folder.
func partName(folder, name string) string {
	if name = strings.ToLower(strings.ReplaceAll(name, `\`, "/")); path.IsAbs(name) {
		return path.Clean(name)
	}
	return path.Join(folder, name)
}

// hold counts bytes that stay in memory.
func (b *Book) hold(bytes int64) error {
	if b.room -= bytes; b.room < 0 {
		return errorf("the workbook's texts and styles need more memory than --memory-limit allows: raise it, or save the sheet as CSV")
	}
	return nil
}

// open starts to unpack a part, as UTF-8.
func (b *Book) open(name string) (io.Reader, error) {
	if b.parts[name] == nil {
		return nil, errors.New(name + " is missing")
	}
	content, err := b.parts[name].Open() // It holds nothing that needs closing.
	if err != nil {
		return nil, err
	}
	return asUTF8(content)
}

// decode reads one of the small parts.
func (b *Book) decode(name string, into any) error {
	content, err := b.open(name)
	if err == nil {
		err = b.hold(int64(b.parts[name].UncompressedSize64))
	}
	if err != nil {
		return err
	}
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return decoder.Decode(into)
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (b *Book) readContents() error {
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	var contents struct {
		Settings struct {
			In1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := cmp.Or(b.decode("/xl/workbook.xml", &contents), b.decode("/xl/_rels/workbook.xml.rels", &links)); err != nil {
		return err
	}
	b.in1904, b.stale = isTrue(contents.Settings.In1904), isTrue(contents.Calculation.OnLoad)
	targets, kinds := map[string]string{}, map[string]string{}
	byKind := map[string]string{"sharedStrings": "/xl/sharedstrings.xml", "styles": "/xl/styles.xml"}
	for _, link := range links.Relationship {
		target, kind := partName("/xl", link.Target), path.Base(link.Type)
		targets[link.ID], kinds[link.ID], byKind[kind] = target, kind, target
	}
	var hidden []Tab
	for _, sheet := range contents.Sheets {
		switch tab := (Tab{unescape(sheet.Name), sheet.State != "" && sheet.State != "visible", targets[sheet.Link]}); {
		case kinds[sheet.Link] == "chartsheet", kinds[sheet.Link] == "dialogsheet":
		case tab.Hidden:
			hidden = append(hidden, tab)
		default:
			b.Tabs = append(b.Tabs, tab)
		}
	}
	if b.Tabs = append(b.Tabs, hidden...); len(b.Tabs) == 0 {
		return errorf("found no sheet of cells in the workbook, expected one")
	}
	return cmp.Or(b.readStyles(byKind["styles"]), b.readTexts(byKind["sharedStrings"]))
}

func (b *Book) readStyles(name string) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Own   []numberFormat `xml:"numFmts>numFmt"`
		Cells []numberFormat `xml:"cellXfs>xf"`
	}
	if b.parts[name] == nil {
		return nil
	}
	if err := b.decode(name, &styles); err != nil {
		return err
	}
	formats := map[int]format{}
	for _, own := range styles.Own {
		formats[own.ID] = formatOf(own.Code)
	}
	for _, style := range styles.Cells {
		if _, known := formats[style.ID]; !known {
			formats[style.ID] = formatOf(builtIn(style.ID))
		}
		b.formats = append(b.formats, formats[style.ID])
	}
	return nil
}

func (b *Book) readTexts(name string) error {
	if b.parts[name] == nil {
		return nil
	}
	content, err := b.open(name)
	if err != nil {
		return err
	}
	tags := newTags(content)
	for tags.next() {
		if tags.opens("si") {
			text := tags.richText()
			const overhead = 32 // of a string, in a slice that doubles
			if err := b.hold(int64(len(text)) + overhead); err != nil {
				return err
			}
			b.texts = append(b.texts, text)
		}
	}
	return tags.err
}

// Find returns the sheet of a name: as it is written, or else whatever its letter case.
func (b *Book) Find(name string) (Tab, bool) {
	k := slices.IndexFunc(b.Tabs, func(tab Tab) bool { return tab.Name == name })
	if k < 0 {
		k = slices.IndexFunc(b.Tabs, func(tab Tab) bool { return scan.Fold(tab.Name) == scan.Fold(name) })
	}
	if k < 0 {
		return Tab{}, false
	}
	return b.Tabs[k], true
}
