package draft

import (
	"errors"
	"fmt"
	"strings"

	"github.com/topstmin/topstmin/internal/scan"
)

// Warner passes warnings about one file to the user.
type Warner struct {
	File string
	To   func(string)
	// Note, if not nil, is told in place of To of an assumption that is most likely right.
	Note func(string)
}

// File is an open file.
type File struct {
	*scan.Text
	Warner
}

// Warnf warns of something at a place in the file.
func (w Warner) Warnf(at scan.Position, format string, args ...any) {
	if w.To != nil {
		w.To(at.Locate(w.File, "", fmt.Sprintf(format, args...)))
	}
}

// Notef tells of an assumption that is most likely right.
func (w Warner) Notef(at scan.Position, format string, args ...any) {
	if w.Note != nil {
		w.To = w.Note
	}
	w.Warnf(at, format, args...)
}

// Blame names the file in a fault, unless it has one.
func (w Warner) Blame(err error) error {
	if fault, ok := errors.AsType[*scan.Error](err); ok && fault.File == "" {
		fault.File = w.File
	}
	return err
}

// WarnOfTitle reports the lines above a header, which are not read.
func (w Warner) WarnOfTitle(lines []string) {
	for i, line := range lines {
		if !scan.IsBlank(line) && !strings.HasPrefix(strings.Trim(line, `"`), "sep=") {
			w.Warnf(scan.Line(i+1), "ignoring %s, above the header", scan.Quote(line))
		}
	}
}
