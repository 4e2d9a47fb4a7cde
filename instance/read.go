package instance

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// ReadOptions supply what a file lacks, or override what it says. The zero value takes the file as it is.
type ReadOptions struct {
	// File names the input in errors and warnings.
	File string
	// Vehicles, if not 0, is the size of the fleet.
	Vehicles int
	// MaxDuration, if not nil, is the limit on each route.
	MaxDuration *float64
	// Start and End, if not empty, are the ids of nodes. End may be "open".
	Start, End string
	// Speed, if not 0, is in km/h.
	Speed float64
	// Matrix, if not nil, holds the travel times: a square CSV table, or the reply of OSRM's table service.
	Matrix io.Reader
	// MatrixFile names Matrix in errors and warnings.
	MatrixFile string
	// Warn, if not nil, is told of whatever was ignored or assumed. The text is one line, and is safe to print.
	Warn func(string)
}

// ReadFile is [Read] for the file at a path. An instance that has no name is named after the file.
func ReadFile(path string, options ReadOptions) (*Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if options.File == "" {
		options.File = path
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, inFile(options.File, faultf("", "found a directory, expected a file"))
	}
	in, err := Read(file, options)
	if err == nil && in.Name == "" {
		base := filepath.Base(path)
		in.Name = strings.ToValidUTF8(strings.TrimSuffix(base, filepath.Ext(base)), "?")
	}
	return in, err
}

// Read reads a valid instance from JSON, CSV stops, Chao's text or OPLib, which it tells apart by their content. The
// text may be UTF-8, UTF-16 or Windows-1252, of at most 512 MiB. A fault in the content or in the options is an
// [*InputError]; any other error comes from a reader.
func Read(r io.Reader, options ReadOptions) (*Instance, error) {
	d := newDraft(options)
	if err := readText(r, d.warner, d.parse); err != nil {
		return nil, err
	}
	if options.Matrix != nil {
		w := warner{file: options.MatrixFile, to: options.Warn}
		if w.file == "" {
			w.file = "matrix"
		}
		err := readText(options.Matrix, w, func(text *scan.Text) (err error) {
			d.TravelTimes, err = readMatrix(text, &d.Instance, w)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	in, err := d.finish()
	return in, inFile(options.File, err)
}

// readText decodes a file for a parser, and names the file in any fault.
func readText(r io.Reader, w warner, parse func(*scan.Text) error) error {
	text, err := scan.NewText(r)
	if err != nil {
		return inFile(w.file, err)
	}
	if err = parse(text); text.Err() != nil {
		err = text.Err()
	}
	if text.Legacy() {
		w.warnf(scan.Position{}, "the file is not UTF-8, and is read as Windows-1252: if letters come out wrong, save it as UTF-8")
	}
	return inFile(w.file, err)
}

// maxPreamble is how many lines that are not empty may come before the one that shows a file's format.
const maxPreamble = 50

// parse recognises the format from the head of the text, and reads the text in it.
func (d *draft) parse(text *scan.Text) error {
	head := text.Head()
	first := strings.TrimLeft(head, " \t\n")
	if first == "" && text.Buffered() < text.Size() {
		return faultf("", "the file is empty, expected an instance")
	}
	if first == "" || opensJSON.MatchString(first) {
		return d.readJSON(text)
	}
	lines := preamble(head)
	if slices.ContainsFunc(lines, opensOPLib.MatchString) {
		return d.readOPLib(text)
	}
	header, hasHeader := findHeader(lines)
	for i := range lines {
		switch {
		case hasHeader && header.score > 1 && i == header.line:
			return d.readStops(text, header)
		case opensChao(lines, i):
			return d.readChao(text, lines[:i])
		}
	}
	switch {
	case first[0] == '{' || first[0] == '[' || first[0] == '/':
		return d.readJSON(text)
	case hasHeader:
		return d.readStops(text, header)
	}
	line, _, _ := strings.Cut(first, "\n")
	return scan.Line(1+strings.Count(head[:len(head)-len(first)], "\n")).Errorf("",
		"found %s, expected JSON, Chao's text, OPLib, or CSV with a header row such as id,x,y,profit "+
			"(parted by commas, semicolons or tabs)", quote(line))
}

// preamble returns the first lines of a text, the empty ones included.
func preamble(head string) []string {
	var lines []string
	filled := 0
	for line := range strings.SplitSeq(head, "\n") {
		lines = append(lines, line)
		if !isBlank(line) {
			if filled++; filled > maxPreamble {
				break
			}
		}
	}
	return lines
}

// isBlank reports whether a line is empty, or a row of empty cells.
func isBlank(line string) bool { return scan.Trim(strings.Trim(line, " \t,;\"")) == "" }
