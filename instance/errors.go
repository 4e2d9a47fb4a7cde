package instance

import (
	"errors"
	"fmt"

	"github.com/topstmin/topstmin/internal/scan"
)

// InputError is a fault in what the user supplied: a file's content, an option or an instance built in code. Any
// other error from this package is a failure to read or write, or a context's error.
type InputError struct {
	// File is the name of the file at fault, if there is one.
	File string
	// Line and Column count from 1, and are 0 where they are not known. Column counts characters.
	Line, Column int
	// Key is the value at fault, such as nodes[2].profit or the heading of a CSV column. It may be empty.
	Key string
	// Message says what was found and what was expected. The user's text is quoted and escaped in it.
	Message string
}

// Error returns "file:line:column: key: message", without the parts that are not known.
func (e *InputError) Error() string {
	return scan.Position{Line: int32(e.Line), Column: int32(e.Column)}.Locate(e.File, e.Key, e.Message)
}

// faultf returns the error for a fault in the value of a key.
func faultf(key, format string, args ...any) *InputError {
	return &InputError{Key: key, Message: fmt.Sprintf(format, args...)}
}

// quote makes the user's text safe for a message.
func quote(s string) string { return scan.Quote(s) }

// at places the fault in a file.
func (e *InputError) at(p scan.Position) *InputError {
	e.Line, e.Column = int(p.Line), int(p.Column)
	return e
}

// inFile names the file in an error from a reader. A failure to read stays what it is.
func inFile(file string, err error) error {
	var lexical *scan.Error
	if errors.As(err, &lexical) {
		err = (&InputError{File: lexical.File, Key: lexical.Key, Message: lexical.Message}).at(lexical.Position)
	}
	var fault *InputError
	if errors.As(err, &fault) && fault.File == "" {
		fault.File = file
	}
	return err
}
